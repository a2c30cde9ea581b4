//! Counts of the graph that the chosen arcs and their ends form, after Beldiceanu, Petit and Rochart (2005).
//!
//! Each has a lower and an upper bound, and rules that prune where one is tight. They assume that no chosen node is
//! left without an arc, which `normal` sees to.

mod invariants;
mod nodes;
mod normal;
mod pairing;
mod proposal;
mod sinks;

use super::connectivity::{cuts, cycles, strong};
use super::steiner::{self, Span};
use super::sum::{self, Total};
use super::{Constraint, Graphs};
use crate::engine::Installer;
use crate::store::{Graph, GraphVar, Integer};
use pairing::Extreme;

/// A count of the graph that the chosen arcs and their ends form.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Characteristic {
    /// Its arcs: NARC.
    Arcs,
    /// Its nodes: NVERTEX.
    Nodes,
    /// Its connected components, with direction ignored: NCC.
    Components,
    /// Its strongly connected components: NSCC.
    StrongComponents,
    /// Its nodes with no arc out, and so no loop: NSINK.
    Sinks,
    /// Its nodes with no arc in, and so no loop: NSOURCE.
    Sources,
}

pub const ALL: [Characteristic; 6] = {
    use Characteristic::*;
    [Arcs, Nodes, Components, StrongComponents, Sinks, Sources]
};

/// The integer of each characteristic that is in use.
pub type Counts = [Option<Integer>; ALL.len()];

impl Characteristic {
    pub(crate) fn most(self, graph: &GraphVar) -> u32 {
        if self == Self::Arcs { graph.arcs } else { graph.nodes }
    }

    pub(crate) fn needs_direction(self) -> bool {
        matches!(self, Self::StrongComponents | Self::Sinks | Self::Sources)
    }
}

/// What is known of how a graph's arcs come to be chosen.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Origin {
    Free,
    /// They are all ordered pairs, and free.
    Clique,
    /// Some follow from other variables, so that guessing them is of no use.
    Conditions,
    /// They are all ordered pairs, and tell which variables are equal.
    Equivalence,
}

impl Origin {
    fn is_free(self) -> bool {
        matches!(self, Self::Free | Self::Clique)
    }
}

/// An integer that equals a characteristic. A graph has one such record for each at most.
pub struct Measure<'a> {
    pub graph: Graph,
    pub characteristic: Characteristic,
    pub count: Integer,
    pub older: Option<&'a Measure<'a>>,
}

impl Measure<'_> {
    pub fn counts(newest: Option<&Self>) -> Counts {
        let mut counts = [None; _];
        let all = core::iter::successors(newest, |measure| measure.older);
        all.for_each(|measure| counts[measure.characteristic as usize] = Some(measure.count));
        counts
    }
}

impl<'a> Constraint<'a> for Measure<'a> {
    fn install(&self, graphs: Graphs<'_, 'a>, into: &mut Installer<'_, 'a>) {
        let posted = graphs(self.graph);
        let (graph, count, is_free) = (posted.var, Total::Equal(self.count), posted.origin.is_free());
        match self.characteristic {
            Characteristic::Arcs => {
                sum::install(into, sum::Arcs(graph, &[1]), &[], count);
                pairing::install(into, graph, count, Extreme::FewestArcs);
            }
            Characteristic::Nodes => {
                sum::install(into, sum::Nodes(graph), &[], count);
                nodes::install_fewest(into, graph, count);
            }
            Characteristic::Components => {
                cuts::install(into, graph, count);
                pairing::install(into, graph, count, Extreme::MostComponents);
            }
            Characteristic::StrongComponents => {
                strong::install(into, graph, count, false);
                cycles::install(into, graph, count);
            }
            Characteristic::Sinks => sinks::install(into, graph, count, false),
            Characteristic::Sources => sinks::install(into, graph, count, true),
        }
        match self.characteristic {
            Characteristic::Components if is_free => steiner::install(into, posted, Span::Connected, count),
            Characteristic::StrongComponents if is_free => {
                steiner::install(into, posted, Span::Strong, count)
            }
            _ => {}
        }
        // The newest record installs what they share, so that its proposal is the first to be asked for.
        if posted.measures.is_none_or(|newest| newest.characteristic == self.characteristic) {
            install_shared(into, graphs, (graph, posted.origin), Measure::counts(posted.measures));
        }
    }
}

/// Installs what a graph needs once, however many of its characteristics are in use.
pub fn install_shared<'a>(
    into: &mut Installer<'_, 'a>,
    graphs: Graphs<'_, 'a>,
    (graph, origin): (GraphVar<'a>, Origin),
    counts: Counts,
) {
    normal::install(into, graph, graphs);
    if counts.iter().flatten().count() > 1 {
        invariants::install(into, graph, counts, origin == Origin::Equivalence);
    }
    if origin.is_free() {
        proposal::install(into, graph, counts);
    }
}
