//! Lagrangian relaxation over a shape that is easy to optimise, with filtering by reduced cost (Brongniart, Dhaenens and
//! Talbi 2007).
//!
//! One sum of weights is the cost: the one being minimised, or else the last posted. Degree limits, the other
//! sums and rows that the propagator finds are priced into it. The cheapest solution of the shape then bounds the
//! cost, and an edge is decided when deciding it the other way would pass the limit.
//!
//! Sound, whatever the multipliers. With no rows, a spanning tree is arc consistent for a limit on its cost.

mod backup;
mod bound;
mod candidate;
mod certificates;
pub mod core;
mod deductions;
pub mod edges;
mod history;
mod loading;
pub mod order;
pub mod parameters;
mod pool;
mod prefixes;
mod priced;
mod pricing;
mod probing;
mod reason;
mod round;
mod separators;
mod shapes;
pub mod state;
mod sums;

pub use bound::Lagrangian;
pub use shapes::trees::install as install_for_tree;
pub use shapes::walks::{install_for_cycle, install_for_routes};

use self::core::Core;
use crate::arena::Carver;
use crate::engine::{Delivery, Handle, Installer, on};
use crate::graph::Random;
use crate::graph::cheapest::Cheapest;
use crate::graph::stop::Stoppable;
use crate::store::{Step, Store, View};
use crate::structure::{Graphs, Posted};
use edges::{Counted, Edges};
use order::Order;
use parameters::Parameters;
use priced::Capacity;
use pricing::Pricing;
use reason::Reason;
use state::State;
use sums::Sums;

/// How hard to look for rows.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Depth {
    /// Those that the last solution breaks.
    Solution,
    /// Those that the average breaks.
    Average,
    Root,
}

/// What differs from one shape to the next, apart from its algorithms.
#[derive(Clone, Copy)]
pub struct Traits {
    /// Whether it has rows even if the graph has no other sums.
    has_rows: bool,
    /// Whether every sum of weights is worth a solve of its own, from both sides.
    bounds_each: bool,
    /// Whether it is the constraint's only whole-graph rule. It then always runs, and solves without rounding.
    is_exact: bool,
    /// No solution has more edges than this for each node.
    edges_a_node: i64,
    /// Its parameters for an objective.
    for_objective: &'static Parameters,
    /// It looks for rows every so many steps, unless this is 0.
    separates_every: u32,
    /// The rows that it may keep, and how many of them an edge is in.
    slots: usize,
    overlap: usize,
}

/// A shape without the rows that make it hard.
pub trait Shape: Send {
    fn start(&mut self, _store: &Store) {}

    /// Whether it is a relaxation of what is left.
    fn fits(&self, _store: &dyn View) -> bool {
        true
    }

    /// The same before a run, for which it may prepare.
    fn applies(&mut self, store: &Store) -> bool {
        self.fits(store)
    }

    /// The most edges at each node in any solution, where that is known.
    fn caps(&self) -> &[u32] {
        &[]
    }

    /// The precedences that every solution keeps.
    fn order(&self) -> Option<&Order<'_>> {
        None
    }

    /// Carves its solver. There is no store while measuring.
    fn solver<'s>(
        &self,
        carver: &mut Carver<'s>,
        edges: &Edges,
        store: Option<&dyn View>,
    ) -> Option<&'s mut dyn Cheapest>;

    /// The scratch space of the methods below.
    fn scratch(&self, edges: &Edges) -> usize;

    /// The range of a node's row.
    fn degree(&self, store: &dyn View, node: u32) -> [i64; 2];

    /// Whether the last solution, which keeps every row, has the constraint's shape.
    fn is_whole(&self, _core: &Core, _scratch: &mut Carver) -> bool {
        true
    }

    /// Adds broken rows to the pool.
    fn separate(
        &mut self,
        _state: &mut State,
        _store: &mut Store,
        _core: &Core,
        _scratch: &mut Carver,
        _depth: Depth,
    ) -> Stoppable {
        Ok(())
    }

    /// Solves the shape with its own rows exactly, where that is within reach, and deduces from it. The core is certified.
    fn exhaust(
        &mut self,
        _state: &mut State,
        _store: &mut Store,
        _core: &Core,
        _scratch: &mut Carver,
    ) -> Step {
        Ok(())
    }
}

/// Whether a tree has a node as a leaf. The relaxation keeps that limit without a multiplier.
pub fn is_leaf(caps: &[u32], node: u32) -> bool {
    caps.len() > 2 && caps[node as usize] == 1
}

/// A Lagrangian heuristic, which turns the relaxation's solution into one of the constraint.
pub trait Repair: Sync {
    /// The scratch space that it needs.
    fn scratch(&self, edges: &Edges) -> usize;

    /// Looks for a good solution near the certified one, and offers it to the state.
    fn repair(&self, solved: Solved, store: &mut Store, scratch: &mut Carver, trial: Trial) -> Stoppable;
}

/// For a shape that has none.
impl Repair for () {
    fn scratch(&self, _: &Edges) -> usize {
        0
    }

    fn repair(&self, _: Solved, _: &mut Store, _: &mut Carver, _: Trial) -> Stoppable {
        Ok(())
    }
}

/// A relaxation with its certified core.
pub struct Solved<'r, 'a, 's> {
    pub shape: &'r dyn Shape,
    pub state: &'r mut State<'a>,
    pub core: &'r Core<'s>,
}

/// What a heuristic may spend.
pub struct Trial<'r> {
    pub random: &'r mut Random,
    /// The work, or `None` for a quick look at a node of the search.
    pub budget: Option<u64>,
}

/// Adds the relaxation, with its branchers and heuristics. A shape gets this from its graph's weights, so that by itself
/// it links none of them.
#[derive(Clone, Copy)]
pub struct Hook(pub for<'a> fn(&mut Installer<'_, 'a>, Handle<'a, Lagrangian<'a>>));

/// The caller goes on to watch what the relaxation reads besides the graph.
fn install<'a>(
    into: &mut Installer<'_, 'a>,
    (shape, repair, hook): (impl Shape + 'a, &'static dyn Repair, Hook),
    (edges, traits): (Edges<'a>, Traits),
    (posted, graphs): (&Posted<'a>, Graphs<'_, 'a>),
) {
    let sums = Sums::new(into, &edges, posted, graphs);
    let count = edges.count as usize;
    let members = count
        .min(pricing::NEAREST * 2 * edges.nodes as usize)
        .saturating_mul(traits.overlap)
        .min(count + (1 << 19));
    let most = Capacity {
        edges: count,
        // The relaxation of routes may take any number of parallel arcs out of the depot.
        taken: if edges.counted == Counted::AtHead && !edges.diverts_loops {
            count
        } else {
            edges.most_taken()
        },
        sums: sums.count,
        terms: sums.terms,
        slots: traits.slots,
        members,
    };
    let lasting = Carver::measure(|carver| {
        shape.solver(carver, &edges, None);
        Core::new(carver, most, State::degree_rows(&edges), None)
    });
    let passing = Carver::measure(|carver| Pricing::new(carver, &edges, posted.linears.is_some()))
        .max(Carver::size_of::<(i64, u32)>(count))
        .max(shape.scratch(&edges))
        .max(repair.scratch(&edges));
    let reason = Carver::measure(|carver| {
        shape.solver(carver, &edges, None);
        (
            Reason::new(carver, most, edges.nodes),
            carver.uninit::<i64>(State::degree_rows(&edges) + most.sums + most.slots),
        )
    });
    let shape = into.carver.place(shape).map(|placed| placed as _);
    let lagrangian = Lagrangian::new(into.carver, shape, repair, edges, sums, most, traits);
    let lagrangian = into.share(lagrangian);
    hook.0(into, lagrangian);
    into.watch_graph(&edges.graph, on::ARCS | on::NODE_CHOSEN, Delivery::Wake)
        .bound_changes(4 * edges.nodes as usize)
        .scratch(|carver| carver.uninit::<u8>(lasting.saturating_add(passing)))
        .scratch(|carver| carver.uninit::<u8>(reason));
    Sums::watch(into, &edges, posted, graphs);
}
