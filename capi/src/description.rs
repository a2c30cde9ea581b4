//! Describing a constraint by a graph.

use secateur::Generator;

use crate::arguments::output;
use crate::facts::{Fact, fact_array};
use crate::handle::{Solver, call, read};
use crate::ids::{GraphId, Id, IntegerId, id_array};
use crate::refusal::{Refusal, Result};
use crate::relation::relation_of;
use crate::status::Status;

/// A generator: an arc from each node to each, itself included.
pub const SECATEUR_GENERATOR_CLIQUE: i32 = 0;
/// A generator: an arc from each node to each later one.
pub const SECATEUR_GENERATOR_PAIRS: i32 = 1;
/// A generator: an arc from each node to the next.
pub const SECATEUR_GENERATOR_PATH: i32 = 2;
/// A generator: an arc from each node to the next, and a loop at each node.
pub const SECATEUR_GENERATOR_PATH_WITH_LOOPS: i32 = 3;
/// A generator: an arc from each of so many first nodes to each of the others.
pub const SECATEUR_GENERATOR_PRODUCT: i32 = 4;

fn generator_of(generator: i32, first: u32) -> Result<'static, Generator> {
    match generator {
        SECATEUR_GENERATOR_CLIQUE => Ok(Generator::Clique),
        SECATEUR_GENERATOR_PAIRS => Ok(Generator::Pairs),
        SECATEUR_GENERATOR_PATH => Ok(Generator::Path),
        SECATEUR_GENERATOR_PATH_WITH_LOOPS => Ok(Generator::PathWithLoops),
        SECATEUR_GENERATOR_PRODUCT => Ok(Generator::Product(first)),
        _ => Err(Refusal::UnknownConstant("generator", generator)),
    }
}

/// Adds a directed graph on the nodes 0 to `nodes` - 1 whose arcs follow a pattern, before sealing, and sets
/// `*graph` to it.
///
/// `generator` is one of the SECATEUR_GENERATOR_ constants. For SECATEUR_GENERATOR_PRODUCT, `first` is the
/// number of first nodes, and at most `nodes`; the others ignore it. The arcs are numbered by rising tail,
/// and then by rising head.
///
/// To describe a constraint, make a graph with a node for each variable, by this or by secateur_graph().
/// Say when its arcs are chosen, by secateur_compare_ends() or by a secateur_condition() on each. Then
/// limit a secateur_characteristic() of what is chosen.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn secateur_generate(
    solver: *mut Solver,
    generator: i32,
    nodes: u32,
    first: u32,
    graph: *mut GraphId,
) -> Status {
    // SAFETY: the header's contract.
    unsafe {
        call(solver, "secateur_generate", |core| {
            output(graph, "graph")?.set(core.generate(generator_of(generator, first)?, nodes)?.into())
        })
    }
}

/// Sets `*count` to the number of a graph's nodes, at any time.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn secateur_node_count(solver: *mut Solver, graph: GraphId, count: *mut u32) -> Status {
    // SAFETY: the header's contract.
    unsafe {
        read(solver, "secateur_node_count", |core| {
            output(count, "count")?.set(core.node_count(graph.get("graph")?)?)
        })
    }
}

/// Sets `*count` to the number of a graph's arcs, at any time.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn secateur_arc_count(solver: *mut Solver, graph: GraphId, count: *mut u32) -> Status {
    // SAFETY: the header's contract.
    unsafe {
        read(solver, "secateur_arc_count", |core| {
            output(count, "count")?.set(core.arc_count(graph.get("graph")?)?)
        })
    }
}

/// Sets `*tail` and `*head` to the tail and the head of an arc, at any time.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn secateur_arc_ends(
    solver: *mut Solver,
    graph: GraphId,
    arc: u32,
    tail: *mut u32,
    head: *mut u32,
) -> Status {
    // SAFETY: the header's contract.
    unsafe {
        read(solver, "secateur_arc_ends", |core| {
            let (tail, head) = (output(tail, "tail")?, output(head, "head")?);
            let [from, to] = core.arc_ends(graph.get("graph")?, arc)?;
            tail.set(from).and(head.set(to))
        })
    }
}

/// Requires that an arc is chosen exactly when the integer of its tail has the relation to that of its
/// head. Call it before sealing.
///
/// `integers[i]` is that of node i. `count` is the number of nodes. `relation` is one of the
/// SECATEUR_RELATION_ constants. An edge is taken the way it was given. Each arc is kept arc consistent with
/// its two integers.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn secateur_compare_ends(
    solver: *mut Solver,
    graph: GraphId,
    integers: *const IntegerId,
    count: usize,
    relation: i32,
) -> Status {
    // SAFETY: the header's contract.
    unsafe {
        call(solver, "secateur_compare_ends", |core| {
            let integers = id_array(integers, count, "integers")?;
            Ok(core.compare_ends(graph.get("graph")?, integers, relation_of(relation)?)?)
        })
    }
}

/// Requires that an arc is chosen exactly when all `facts` hold. With none, it is chosen. Call it before
/// sealing.
///
/// For "x equals 5", give the literal of secateur_equals(), or else the two facts that x is at least 5 and
/// at most 5.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn secateur_condition(
    solver: *mut Solver,
    graph: GraphId,
    arc: u32,
    facts: *const Fact,
    count: usize,
) -> Status {
    // SAFETY: the header's contract.
    unsafe {
        call(solver, "secateur_condition", |core| {
            Ok(core.condition(graph.get("graph")?, arc, fact_array(facts, count, "facts")?)?)
        })
    }
}
