//! `connected`, `strongly_connected`, `reachable`, `acyclic` and `steiner_tree`, over the chosen nodes.
//!
//! Each is arc consistent. All but `reachable` are a bound on the number of components, held tight, and the
//! characteristics of a graph use the same passes. Unlike those, these allow a node without arcs.

mod acyclic;
mod apart;
mod chosen_cycles;
pub mod cuts;
pub mod cycles;
pub mod neighbours;
mod passage;
pub mod reachable;
mod rooted;
pub mod strong;

use super::tree::no_cycle;
use crate::engine::Installer;
use crate::propagators::common::once;
use crate::store::{Graph, GraphVar};
use crate::structure::{Constraint, Graphs};

pub struct Connected(pub Graph);

pub struct StronglyConnected(pub Graph);

pub struct Reachable {
    pub graph: Graph,
    pub root: u32,
}

#[derive(Clone, Copy)]
pub struct Acyclic<'a>(pub GraphVar<'a>);

impl<'a> Constraint<'a> for Acyclic<'a> {
    fn install(&self, _: Graphs<'_, 'a>, into: &mut Installer<'_, 'a>) {
        once::forbid_loops(into, self.0);
        if self.0.directed { acyclic::install(into, self.0) } else { no_cycle::install(into, self.0) }
    }
}

pub struct SteinerTree(pub Graph);
