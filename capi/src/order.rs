//! Posting constraints on the order of a path, of routes or of a tree.

use secateur::Growth;

use crate::arguments::{array, output};
use crate::handle::{Solver, call};
use crate::ids::{GraphId, Id, IntegerId, id_array};
use crate::refusal::{Refusal, Result};
use crate::status::Status;

/// A growth: a quantity is the one before it plus the arc's amount, as for a load or a depth.
pub const SECATEUR_GROWTH_EXACT: i32 = 0;
/// A growth: a quantity is the one before it plus the arc's amount, or more, as for a time with waiting.
pub const SECATEUR_GROWTH_AT_LEAST: i32 = 1;

fn growth_of(growth: i32) -> Result<'static, Growth> {
    match growth {
        SECATEUR_GROWTH_EXACT => Ok(Growth::Exact),
        SECATEUR_GROWTH_AT_LEAST => Ok(Growth::AtLeast),
        _ => Err(Refusal::UnknownConstant("growth", growth)),
    }
}

/// Sets `*directed` to a directed graph that tells which way the graph's tree, path, circuit or routes use
/// each edge. Call it after posting one of those, and before sealing.
///
/// With m edges, arc e is edge e from tail to head, and arc m + e is the same edge back. The nodes and the
/// shape are the same. A directed graph is its own orientation.
///
/// An undirected graph's is made once: by this call, or by the first of secateur_precedences(),
/// secateur_ancestor(), secateur_incomparable(), secateur_accumulate() and secateur_subtree_loads(). It takes
/// the next graph number, and the two directions of a circuit or a route are then two solutions.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn secateur_orientation(
    solver: *mut Solver,
    graph: GraphId,
    directed: *mut GraphId,
) -> Status {
    // SAFETY: the header's contract.
    unsafe {
        call(solver, "secateur_orientation", |core| {
            output(directed, "directed")?.set(core.orientation(graph.get("graph")?)?.into())
        })
    }
}

/// Requires that the node `before[i]` comes before the node `after[i]`, if both are on the graph's path. Call
/// it after secateur_path(), and before sealing.
///
/// Both arrays have `count` items. The two nodes of a pair differ. Give all pairs in one call: they are
/// stronger together.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn secateur_precedences(
    solver: *mut Solver,
    graph: GraphId,
    before: *const u32,
    after: *const u32,
    count: usize,
) -> Status {
    // SAFETY: the header's contract.
    unsafe {
        call(solver, "secateur_precedences", |core| {
            let (before, after) = (array(before, count, "before")?, array(after, count, "after")?);
            Ok(core.precedences(graph.get("graph")?, before.iter().copied().zip(after.iter().copied()))?)
        })
    }
}

/// Requires that the node `ancestor` lies between the node `descendant` and its root, or is that root. The
/// two differ. Call it after secateur_tree(), and before sealing.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn secateur_ancestor(
    solver: *mut Solver,
    graph: GraphId,
    ancestor: u32,
    descendant: u32,
) -> Status {
    // SAFETY: the header's contract.
    unsafe {
        call(solver, "secateur_ancestor", |core| {
            Ok(core.ancestor(graph.get("graph")?, ancestor, descendant)?)
        })
    }
}

/// Requires that neither of two different nodes is the other's ancestor. They may be in one tree or in two.
/// Call it after secateur_tree(), and before sealing.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn secateur_incomparable(
    solver: *mut Solver,
    graph: GraphId,
    a: u32,
    b: u32,
) -> Status {
    // SAFETY: the header's contract.
    unsafe { call(solver, "secateur_incomparable", |core| Ok(core.incomparable(graph.get("graph")?, a, b)?)) }
}

/// Requires that the integers `quantities`, one for each node, grow by the amount of each chosen arc: along
/// the graph's path or routes, or from parent to child in its tree. It models arrival times, loads on a
/// route, and depths. Call it after secateur_path(), secateur_routes() or secateur_tree(), and before sealing.
///
/// `growth` is SECATEUR_GROWTH_EXACT or SECATEUR_GROWTH_AT_LEAST. `amount_count` is the number of arcs, or 1
/// for one amount that all arcs have. An edge has the same amount both ways; for two amounts, post this on
/// the graph of secateur_orientation().
///
/// The integers' own bounds are the limits at each node, and give the value at a start, a depot or a root. A
/// loop and an arc back to the depot carry nothing, and the quantity of a node that is not chosen is free.
/// A circuit has no start, and is refused: post routes, with a count of 1.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn secateur_accumulate(
    solver: *mut Solver,
    graph: GraphId,
    growth: i32,
    amounts: *const i64,
    amount_count: usize,
    quantities: *const IntegerId,
    quantity_count: usize,
) -> Status {
    // SAFETY: the header's contract.
    unsafe {
        call(solver, "secateur_accumulate", |core| {
            let amounts = array(amounts, amount_count, "amounts")?;
            let quantities = id_array(quantities, quantity_count, "quantities")?;
            Ok(core.accumulate(graph.get("graph")?, growth_of(growth)?, amounts, quantities)?)
        })
    }
}

/// Requires that the integer `loads[i]` is the demand of node i plus the loads of its children. Call it after
/// secateur_tree(), and before sealing.
///
/// `demand_count` is the number of nodes, or 1 for one demand that all nodes have. No demand is negative.
/// `load_count` is the number of nodes. `loads` has an integer for each node, whose own bounds are the
/// capacities.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn secateur_subtree_loads(
    solver: *mut Solver,
    graph: GraphId,
    demands: *const i64,
    demand_count: usize,
    loads: *const IntegerId,
    load_count: usize,
) -> Status {
    // SAFETY: the header's contract.
    unsafe {
        call(solver, "secateur_subtree_loads", |core| {
            let loads = id_array(loads, load_count, "loads")?;
            Ok(core.subtree_loads(graph.get("graph")?, array(demands, demand_count, "demands")?, loads)?)
        })
    }
}
