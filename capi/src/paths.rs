//! Posting paths, circuits and routes.

use secateur::Visit;

use crate::arguments::{array, optional_output, output};
use crate::handle::{Solver, call};
use crate::ids::{GraphId, Id, IntegerId};
use crate::refusal::{Refusal, Result};
use crate::status::Status;

/// The nodes to visit: all of the graph's.
pub const SECATEUR_VISIT_ALL: i32 = 0;
/// The nodes to visit: any. The literal of secateur_node() tells whether one is visited, and a clause or an
/// assumption can require or forbid that.
pub const SECATEUR_VISIT_CHOSEN: i32 = 1;

fn visit_of(visit: i32) -> Result<'static, Visit> {
    match visit {
        SECATEUR_VISIT_ALL => Ok(Visit::All),
        SECATEUR_VISIT_CHOSEN => Ok(Visit::Chosen),
        _ => Err(Refusal::UnknownConstant("visit", visit)),
    }
}

/// Requires that the chosen arcs form one path, which repeats no node and holds all chosen nodes. Call it
/// before sealing, on a graph with at least one node.
///
/// `visit` is SECATEUR_VISIT_ALL, for a Hamiltonian path, or SECATEUR_VISIT_CHOSEN. The path starts at one of
/// the nodes `starts` and ends at one of `ends`; an empty list allows every node. It sets `*start` and `*end`
/// to new integers that tell which. Either pointer may be NULL.
///
/// A path that starts where it ends has no arc, and no path takes a loop. An undirected path that could run
/// either way is two solutions.
///
/// A directed path is arc consistent where the possible arcs are acyclic. Each secateur_weight() of the
/// graph, posted before or after, is also bounded by shortest distances.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn secateur_path(
    solver: *mut Solver,
    graph: GraphId,
    visit: i32,
    starts: *const u32,
    start_count: usize,
    ends: *const u32,
    end_count: usize,
    start: *mut IntegerId,
    end: *mut IntegerId,
) -> Status {
    // SAFETY: the header's contract.
    unsafe {
        call(solver, "secateur_path", |core| {
            let (starts, ends) = (array(starts, start_count, "starts")?, array(ends, end_count, "ends")?);
            let (start, end) = (optional_output(start, "start")?, optional_output(end, "end")?);
            let (first, last) = core.path(graph.get("graph")?, visit_of(visit)?, starts, ends)?;
            start.map_or(Ok(()), |start| start.set(first.into()))?;
            end.map_or(Ok(()), |end| end.set(last.into()))
        })
    }
}

/// Requires that the chosen arcs form one cycle, which repeats no node and holds all chosen nodes. Call it
/// before sealing.
///
/// `visit` is SECATEUR_VISIT_ALL, for a Hamiltonian circuit, or SECATEUR_VISIT_CHOSEN. A cycle of one node is
/// its loop, and one of two nodes has two arcs, also in an undirected graph. With no node chosen there is no
/// cycle, and that is allowed.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn secateur_circuit(solver: *mut Solver, graph: GraphId, visit: i32) -> Status {
    // SAFETY: the header's contract.
    unsafe {
        call(solver, "secateur_circuit", |core| Ok(core.circuit(graph.get("graph")?, visit_of(visit)?)?))
    }
}

/// Requires that the chosen arcs form cycles through the node `depot`, that the integer `routes` counts them,
/// and that each other chosen node is on one of them, once. Call it before sealing.
///
/// `visit` is SECATEUR_VISIT_ALL or SECATEUR_VISIT_CHOSEN. No route takes a loop, and the depot is chosen
/// even with no route. In an undirected graph a route to a single node needs two parallel edges.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn secateur_routes(
    solver: *mut Solver,
    graph: GraphId,
    visit: i32,
    depot: u32,
    routes: IntegerId,
) -> Status {
    // SAFETY: the header's contract.
    unsafe {
        call(solver, "secateur_routes", |core| {
            Ok(core.routes(graph.get("graph")?, visit_of(visit)?, depot, routes.get("routes")?)?)
        })
    }
}

/// Requires that the chosen part of `network` is the union of one path from each `starts[i]` to `ends[i]`,
/// and that no arc is on more paths than its capacity. Call it before sealing.
///
/// There is at least one path. `starts` and `ends` have `count` items. `capacity_count` is the number of
/// arcs, or 1 for one capacity that all arcs have. For no limit, give UINT32_MAX. An edge's capacity is for
/// both directions together.
///
/// It gives a new graph for each path, with the network's nodes and arcs but literals of its own. That of
/// path i is `*first` + i. Each has a secateur_path() already, and takes weights and other constraints like
/// any graph.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn secateur_paths(
    solver: *mut Solver,
    network: GraphId,
    starts: *const u32,
    ends: *const u32,
    count: usize,
    capacities: *const u32,
    capacity_count: usize,
    first: *mut GraphId,
) -> Status {
    // SAFETY: the header's contract.
    unsafe {
        call(solver, "secateur_paths", |core| {
            let (starts, ends) = (array(starts, count, "starts")?, array(ends, count, "ends")?);
            let capacities = array(capacities, capacity_count, "capacities")?;
            let first = output(first, "first")?;
            let mut graphs = core.paths(network.get("network")?, starts, ends, capacities)?;
            first.set(graphs.next().expect("at least one path").into())
        })
    }
}
