//! Filtering by cost: Lagrangian relaxation over a shape that is easy to optimise (Brongniart, Dhaenens and
//! Talbi 2007).
//!
//! One sum of weights is the cost: the one being minimised, or else the last posted. Degree limits, the other
//! sums and rows that the propagator finds are priced into it. The cheapest solution of the shape then bounds the
//! cost, and an edge is decided when deciding it the other way would pass the limit.
//!
//! Sound, whatever the multipliers. With no rows, a spanning tree is arc consistent for a limit on its cost.

mod ascent;
mod backup;
mod blossoms;
mod bound;
mod branching;
mod core;
mod cuts;
mod deductions;
mod dive;
mod edges;
mod exchange;
mod greedy;
mod history;
mod loading;
mod manner;
mod order;
mod plan;
mod pool;
mod prefixes;
mod priced;
mod pricing;
mod proofs;
mod proposals;
mod reason;
mod rooted;
mod round;
mod state;
mod sums;
mod tour;
mod trees;
mod trip;
mod walks;
mod waypoints;

pub use ascent::{Ascent, Row, Stride, Subproblem, UNLIMITED};
pub use trees::install as install_for_tree;
pub use walks::{install_for_cycle, install_for_routes};

use self::core::Core;
use crate::arena::Carver;
use crate::engine::{Delivery, Installer, Needs, Tier, on};
use crate::graph::Random;
use crate::graph::cheapest::Cheapest;
use crate::graph::stop::Stoppable;
use crate::store::{Step, Store, View};
use crate::structure::{Graphs, Posted};
use bound::Bound;
use edges::{Counted, Edges};
use manner::Manner;
use priced::Capacity;
use pricing::Pricing;
use reason::Reason;
use state::State;
use sums::Sums;

/// How hard to look for rows.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Depth {
    /// Those that the last solution breaks.
    Solution,
    /// Those that the average breaks.
    Average,
    Root,
}

/// What differs from one shape to the next, apart from its algorithms.
#[derive(Clone, Copy)]
struct Traits {
    /// Whether it has rows even if the graph has no other sums.
    has_rows: bool,
    /// Whether every sum of weights is worth a solve of its own, from both sides.
    bounds_each: bool,
    /// Whether it is the constraint's only whole-graph rule. It then always runs, and solves without rounding.
    is_exact: bool,
    /// No solution has more edges than this for each node.
    edges_a_node: i64,
    /// How it starts to minimise.
    haste: &'static Manner,
    /// It looks for rows every so many steps, unless this is 0.
    separates_every: u32,
    /// The rows that it may keep, and how many of them an edge is in.
    slots: usize,
    overlap: usize,
    /// Whether its heuristic keeps a tour.
    has_tour: bool,
}

/// A shape without the rows that make it hard.
trait Relaxation: Send {
    fn start(&mut self, _store: &Store) {}

    /// Whether it is a relaxation of what is left.
    fn fits(&self, _store: &dyn View) -> bool {
        true
    }

    /// The same before a run, for which it may prepare.
    fn applies(&mut self, store: &Store) -> bool {
        self.fits(store)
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

    /// Looks for a good solution near the certified one, and offers it as the plan.
    fn improvise(
        &mut self,
        state: &mut State,
        store: &mut Store,
        core: &Core,
        scratch: &mut Carver,
        trial: Trial,
    ) -> Stoppable;
}

/// What a heuristic may spend.
struct Trial<'r> {
    random: &'r mut Random,
    /// The work, or `None` for a quick look at a node of the search.
    budget: Option<u64>,
}

/// Adds the propagator. A shape gets this from its graph's weights, so that by itself it links only its relaxation.
#[derive(Clone, Copy)]
pub struct Hook(for<'a> fn(&mut Installer<'_, 'a>, Option<Bound<'a>>));

pub const HOOK: Hook = Hook(|into, bound| {
    into.add_carved(Tier::Pass, bound);
});

/// The caller goes on to watch what the relaxation reads besides the graph.
fn install<'a>(
    into: &mut Installer<'_, 'a>,
    (relaxation, hook): (impl Relaxation + 'a, Hook),
    (edges, traits): (Edges<'a>, Traits),
    (posted, graphs): (&Posted<'a>, Graphs<'_, 'a>),
) {
    let sums = Sums::new(into.carver, &edges, posted, graphs);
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
        relaxation.solver(carver, &edges, None);
        Core::new(carver, most, State::degree_rows(&edges), None)
    });
    let passing = Carver::measure(|carver| Pricing::new(carver, &edges, posted.linears.is_some()))
        .max(Carver::size_of::<(i64, u32)>(count))
        .max(relaxation.scratch(&edges));
    let reason = Carver::measure(|carver| {
        relaxation.solver(carver, &edges, None);
        (
            Reason::new(carver, most, edges.nodes),
            carver.uninit::<i64>(State::degree_rows(&edges) + most.sums + most.slots),
        )
    });
    let relaxation = into.carver.place(relaxation).map(|placed| placed as _);
    let bound = Bound::new(into.carver, relaxation, edges, sums, most, traits);
    hook.0(into, bound);
    into.watch_graph(&edges.graph, on::ARCS | on::NODE_CHOSEN, Delivery::Wake)
        .bound_changes(4 * edges.nodes as usize)
        .guides()
        .scratch(|carver| carver.uninit::<u8>(lasting.saturating_add(passing).max(reason)));
    Sums::watch(into, &edges, posted, graphs);
}

/// The most that a bound on so many nodes takes for further sums, which have `terms` terms together.
pub fn side_rows(nodes: usize, sums: usize, terms: usize) -> Needs {
    // The state has a backup, unless the graph is small.
    let states = 1 + usize::from(backup::may_be_large(nodes));
    let frames = states * (history::Frames::most(nodes as u32) + proofs::Proofs::most(nodes as u32));
    let most = Capacity { edges: 0, taken: 0, sums, terms, slots: 0, members: 0 };
    Needs {
        bytes: Carver::measure(|carver| {
            (carver.uninit::<sums::Sum>(sums), carver.uninit::<i64>(frames.saturating_mul(sums)))
        }),
        scratch: Carver::measure(|carver| (Core::new(carver, most, 0, None), carver.uninit::<i128>(sums))),
        ..Needs::default()
    }
}
