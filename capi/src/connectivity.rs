//! Posting the constraints on how the chosen nodes hang together.

use crate::handle::{Solver, call};
use crate::ids::{GraphId, Id};
use crate::status::Status;

/// Requires that the chosen arcs join all chosen nodes, whatever their direction. Call it before sealing.
///
/// One node will do, and so will none. To require a node, fix the literal of secateur_node() by a clause.
///
/// At full effort it is arc consistent. Each secateur_weight() of the graph, posted before or after, is
/// bounded from below.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn secateur_connected(solver: *mut Solver, graph: GraphId) -> Status {
    // SAFETY: the header's contract.
    unsafe { call(solver, "secateur_connected", |core| Ok(core.connected(graph.get("graph")?)?)) }
}

/// Requires that the chosen arcs lead from each chosen node to each other. Call it before sealing, on a
/// directed graph.
///
/// One node will do, and so will none. At full effort it is arc consistent. Each secateur_weight() of the
/// graph, posted before or after, is bounded from below.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn secateur_strongly_connected(solver: *mut Solver, graph: GraphId) -> Status {
    // SAFETY: the header's contract.
    unsafe {
        call(solver, "secateur_strongly_connected", |core| Ok(core.strongly_connected(graph.get("graph")?)?))
    }
}

/// Requires that the node `root` is chosen, and that the chosen arcs lead from it to each chosen node. Call
/// it before sealing.
///
/// At full effort it is arc consistent. Each secateur_weight() of the graph, posted before or after, is
/// bounded from below, so that minimising positive weights gives the cheapest Steiner arborescence.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn secateur_reachable(solver: *mut Solver, graph: GraphId, root: u32) -> Status {
    // SAFETY: the header's contract.
    unsafe { call(solver, "secateur_reachable", |core| Ok(core.reachable(graph.get("graph")?, root)?)) }
}

/// Requires that the chosen arcs hold no cycle. Call it before sealing.
///
/// In a directed graph a cycle follows the arcs. A loop is a cycle, and so are two parallel edges of an
/// undirected graph. At full effort it is arc consistent.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn secateur_acyclic(solver: *mut Solver, graph: GraphId) -> Status {
    // SAFETY: the header's contract.
    unsafe { call(solver, "secateur_acyclic", |core| Ok(core.acyclic(graph.get("graph")?)?)) }
}

/// Requires that the chosen nodes and edges form one tree. Call it before sealing, on an undirected graph.
///
/// One node will do, and so will none. To make a node a terminal, fix the literal of secateur_node() by a
/// clause. Any other node may be in the tree, even as a leaf.
///
/// At full effort it is arc consistent. Each secateur_weight() of the graph, posted before or after, is
/// bounded from below, whatever the signs, and the nodes and edges that would pass its upper bound are
/// removed.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn secateur_steiner_tree(solver: *mut Solver, graph: GraphId) -> Status {
    // SAFETY: the header's contract.
    unsafe { call(solver, "secateur_steiner_tree", |core| Ok(core.steiner_tree(graph.get("graph")?)?)) }
}
