//! Making variables.

use secateur::Direction;

use crate::arguments::{array, output};
use crate::handle::{Solver, call, read};
use crate::ids::{GraphId, Id, IntegerId, Literal};
use crate::refusal::{Refusal, Result};
use crate::status::Status;

/// A direction: each arc is an edge, with one Boolean, and may be used either way.
pub const SECATEUR_UNDIRECTED: i32 = 0;
/// A direction: each arc leads from its tail to its head.
pub const SECATEUR_DIRECTED: i32 = 1;

pub(crate) fn direction_of(direction: i32) -> Result<'static, Direction> {
    match direction {
        SECATEUR_UNDIRECTED => Ok(Direction::Undirected),
        SECATEUR_DIRECTED => Ok(Direction::Directed),
        _ => Err(Refusal::UnknownConstant("direction", direction)),
    }
}

/// Adds a Boolean, before sealing, and sets `*literal` to the literal that says it is true.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn secateur_boolean(solver: *mut Solver, literal: *mut Literal) -> Status {
    // SAFETY: the header's contract.
    unsafe {
        call(solver, "secateur_boolean", |core| output(literal, "literal")?.set(core.boolean()?.into()))
    }
}

/// Adds an integer from `min` to `max`, both included, before sealing, and sets `*integer` to it. Only its
/// bounds are kept.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn secateur_integer(
    solver: *mut Solver,
    min: i64,
    max: i64,
    integer: *mut IntegerId,
) -> Status {
    // SAFETY: the header's contract.
    unsafe {
        call(solver, "secateur_integer", |core| {
            output(integer, "integer")?.set(core.integer(min, max)?.into())
        })
    }
}

/// Adds an integer that takes one of `values`, before sealing, and sets `*integer` to it. There is at least
/// one value. They may come in any order, and a repeat counts once.
///
/// Each value gets a Boolean, which secateur_equals() gives, so constraints see the holes between them.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn secateur_integer_with_values(
    solver: *mut Solver,
    values: *const i64,
    count: usize,
    integer: *mut IntegerId,
) -> Status {
    // SAFETY: the header's contract.
    unsafe {
        call(solver, "secateur_integer_with_values", |core| {
            output(integer, "integer")?.set(core.integer_with_values(array(values, count, "values")?)?.into())
        })
    }
}

/// Sets `*literal` to the literal that says `integer` equals `value`, at any time.
///
/// The integer comes from secateur_integer_with_values(), secateur_integer_with_literals(), secateur_successor()
/// or secateur_successor_or_self(), is an end of a secateur_path() with several candidates, or is a
/// secateur_affine() of one of those. Unless exactly one literal stands for the value (parallel arcs have one
/// each), the status is SECATEUR_ERROR_BAD_ARGUMENT. secateur_equality() makes a literal for any integer.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn secateur_equals(
    solver: *mut Solver,
    integer: IntegerId,
    value: i64,
    literal: *mut Literal,
) -> Status {
    // SAFETY: the header's contract.
    unsafe {
        read(solver, "secateur_equals", |core| {
            output(literal, "literal")?.set(core.equals(integer.get("integer")?, value)?.into())
        })
    }
}

/// Adds a graph on the nodes 0 to `nodes` - 1, before sealing, and sets `*graph` to it. Arc i joins
/// `tails[i]` to `heads[i]`. Both arrays have `arcs` items. `direction` is SECATEUR_DIRECTED or
/// SECATEUR_UNDIRECTED.
///
/// Loops and parallel arcs are allowed. Each node and each arc gets a Boolean that says whether it is
/// chosen: see secateur_node() and secateur_arc(). The ends of a chosen arc are chosen.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn secateur_graph(
    solver: *mut Solver,
    direction: i32,
    nodes: u32,
    tails: *const u32,
    heads: *const u32,
    arcs: usize,
    graph: *mut GraphId,
) -> Status {
    // SAFETY: the header's contract.
    unsafe {
        call(solver, "secateur_graph", |core| {
            let (tails, heads) = (array(tails, arcs, "tails")?, array(heads, arcs, "heads")?);
            output(graph, "graph")?.set(core.graph(direction_of(direction)?, nodes, tails, heads)?.into())
        })
    }
}

/// Sets `*literal` to the literal that says a node is chosen, at any time. `*literal` for node i is that for
/// node 0 plus i.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn secateur_node(
    solver: *mut Solver,
    graph: GraphId,
    node: u32,
    literal: *mut Literal,
) -> Status {
    // SAFETY: the header's contract.
    unsafe {
        read(solver, "secateur_node", |core| {
            output(literal, "literal")?.set(core.node(graph.get("graph")?, node)?.into())
        })
    }
}

/// Sets `*literal` to the literal that says an arc is chosen, at any time. `*literal` for arc i is that for
/// arc 0 plus i.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn secateur_arc(
    solver: *mut Solver,
    graph: GraphId,
    arc: u32,
    literal: *mut Literal,
) -> Status {
    // SAFETY: the header's contract.
    unsafe {
        read(solver, "secateur_arc", |core| {
            output(literal, "literal")?.set(core.arc(graph.get("graph")?, arc)?.into())
        })
    }
}

/// Requires that exactly one arc out of `node` is chosen, a loop included, and sets `*head` to a new
/// integer that is its head. Call it before sealing, on a directed graph.
///
/// The literals of the integer's values are those of the arcs themselves.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn secateur_successor(
    solver: *mut Solver,
    graph: GraphId,
    node: u32,
    head: *mut IntegerId,
) -> Status {
    // SAFETY: the header's contract.
    unsafe {
        call(solver, "secateur_successor", |core| {
            output(head, "head")?.set(core.successor(graph.get("graph")?, node)?.into())
        })
    }
}

/// Sets `*head` to a new integer as secateur_successor() does, but the node may be left out, and is then its
/// own successor. That is how a circuit over optional nodes is usually stated. Call it before sealing.
///
/// If the node has a loop, that gives the same value: the literal of secateur_node() tells the two apart.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn secateur_successor_or_self(
    solver: *mut Solver,
    graph: GraphId,
    node: u32,
    head: *mut IntegerId,
) -> Status {
    // SAFETY: the header's contract.
    unsafe {
        call(solver, "secateur_successor_or_self", |core| {
            output(head, "head")?.set(core.successor_or_self(graph.get("graph")?, node)?.into())
        })
    }
}
