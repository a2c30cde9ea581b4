//! Lagrangian relaxation over a shape that is easy to optimise, with filtering by reduced cost (Brongniart, Dhaenens and
//! Talbi 2007).
//!
//! One sum is the cost: the objective, or else the weight with the least room. Degree limits, the other
//! sums and rows that it finds are priced into it. The cheapest solution of the shape then bounds the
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
mod repair;
mod replacements;
mod round;
mod separators;
mod shape;
mod shapes;
pub mod state;
mod sums;

pub use bound::{Demand, Lagrangian};
pub use repair::{Repair, Solved, Trial};
pub use shape::{Depth, Shape, Traits, is_leaf};
pub use shapes::trees::install as install_for_tree;
pub use shapes::walks::{install_for_cycle, install_for_routes};
pub use sums::hook_of;

use self::core::Core;
use crate::arena::Carver;
use crate::engine::{Delivery, Handle, InstallProgram, Installer, on};
use crate::structure::{Graphs, Posted};
use edges::{Counted, Edges};
use priced::Capacity;
use pricing::Pricing;
use reason::Reason;
use replacements::Replacements;
use state::State;
use sums::Sums;

/// What installs a shape's relaxations. A shape gets this from its graph's sums, so that by itself it links none of them.
#[derive(Clone, Copy)]
pub struct Hook {
    /// Adds the relaxation, with its branchers and heuristics for solutions of so many edges at most.
    pub lagrangian: for<'a> fn(&mut Installer<'_, 'a>, Handle<'a, Lagrangian<'a>>, usize),
    pub program: InstallProgram,
}

/// What presolve has chosen for a shape's relaxation.
pub struct Setup {
    pub hook: Hook,
    pub repair: &'static dyn Repair,
    /// Whether the linear program has the shape too.
    pub has_rival: bool,
}

/// The caller goes on to watch what the relaxation reads besides the graph.
fn install<'a>(
    into: &mut Installer<'_, 'a>,
    (posted, graphs): (&Posted<'a>, Graphs<'_, 'a>),
    (shape, edges, traits): (impl Shape + 'a, Edges<'a>, Traits),
    Setup { hook, repair, has_rival }: Setup,
) {
    let sums = Sums::new(into, &edges, posted, graphs);
    let count = edges.count as usize;
    let members = count
        .min(pricing::NEAREST * 2 * edges.nodes as usize)
        .saturating_mul(traits.overlap)
        .min(count + (1 << 19));
    // The relaxation of routes may take any number of parallel arcs out of the depot.
    let is_routes = edges.counted == Counted::AtHead && !edges.diverts_loops;
    let taken = if is_routes { count } else { edges.most_taken() };
    let most =
        Capacity { edges: count, taken, sums: sums.count, terms: sums.terms, slots: traits.slots, members };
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
    let is_plain = traits.is_exact && !traits.has_rows && sums.count <= 1 && into.uses.levels;
    let replacements = is_plain.then(|| Replacements::new(into, edges.graph));
    let following = replacements.as_ref().map(Replacements::scratch);
    let replacements = replacements.and_then(|replacements| into.carver.place(replacements));
    let lagrangian = into.share(lagrangian.map(|it| Lagrangian { has_rival, replacements, ..it }));
    (hook.lagrangian)(into, lagrangian, most.taken);
    if let Some(scratch) = following {
        into.follows(scratch);
    }
    into.watch_graph(&edges.graph, on::ARCS | on::NODE_CHOSEN, Delivery::Wake)
        .bound_changes(4 * edges.nodes as usize)
        .scratch(|carver| carver.uninit::<u8>(lasting.saturating_add(passing)))
        .scratch(|carver| carver.uninit::<u8>(reason));
    Sums::watch(into, &edges, posted, graphs);
}
