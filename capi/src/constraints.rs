//! Posting constraints.

use secateur::Degree;

use crate::arguments::{array, output};
use crate::facts::{Fact, fact_array};
use crate::handle::{Solver, call};
use crate::ids::{GraphId, Id, IntegerId, Literal, id_array, terms};
use crate::refusal::{Refusal, Result};
use crate::status::Status;

/// A degree: the chosen arcs to other nodes. In an undirected graph, the same as SECATEUR_DEGREE_TOTAL.
pub const SECATEUR_DEGREE_OUT: i32 = 0;
/// A degree: the chosen arcs from other nodes. In an undirected graph, the same as SECATEUR_DEGREE_TOTAL.
pub const SECATEUR_DEGREE_IN: i32 = 1;
/// A degree: the chosen arcs or edges to and from other nodes.
pub const SECATEUR_DEGREE_TOTAL: i32 = 2;
/// A degree: the node's children under secateur_tree(). In a directed graph, the same as
/// SECATEUR_DEGREE_IN. In an undirected one, the total less the edge to the parent, which a root lacks.
pub const SECATEUR_DEGREE_CHILDREN: i32 = 3;

fn degree_of(degree: i32) -> Result<'static, Degree> {
    match degree {
        SECATEUR_DEGREE_OUT => Ok(Degree::Out),
        SECATEUR_DEGREE_IN => Ok(Degree::In),
        SECATEUR_DEGREE_TOTAL => Ok(Degree::Total),
        SECATEUR_DEGREE_CHILDREN => Ok(Degree::Children),
        _ => Err(Refusal::UnknownConstant("degree", degree)),
    }
}

/// Requires that at least one of `facts` holds. With one fact, that fixes it. With none, the model has no
/// solution. Call it before sealing.
///
/// Unlike other constraints, a clause may also be added after sealing, at level 0. That ends a search in
/// progress, and takes room from the reserve for clauses.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn secateur_clause(solver: *mut Solver, facts: *const Fact, count: usize) -> Status {
    // SAFETY: the header's contract.
    unsafe { call(solver, "secateur_clause", |core| Ok(core.clause(fact_array(facts, count, "facts")?)?)) }
}

/// Requires that a weighted sum of literals and integers lies from `min` to `max`. Call it before sealing.
///
/// `literals` and `literal_weights` have `literal_count` items, and likewise for the integers. A literal
/// counts 1 when true and 0 when false. For a limit on one side, give INT64_MIN or INT64_MAX for the other:
/// those are no limit, even for a sum that passes 64 bits.
/// To equate a sum with an integer, give that the weight -1, and 0 for both limits.
///
/// The absolute values of the weights must add up to less than 2^62, or the status is
/// SECATEUR_ERROR_TOO_LARGE. Each limit is kept bounds consistent, unless a literal stands beside its
/// negation.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn secateur_linear(
    solver: *mut Solver,
    literals: *const Literal,
    literal_weights: *const i64,
    literal_count: usize,
    integers: *const IntegerId,
    integer_weights: *const i64,
    integer_count: usize,
    min: i64,
    max: i64,
) -> Status {
    // SAFETY: the header's contract.
    unsafe {
        call(solver, "secateur_linear", |core| {
            let literals = terms(literals, literal_weights, literal_count, ["literals", "literal_weights"])?;
            let integers = terms(integers, integer_weights, integer_count, ["integers", "integer_weights"])?;
            Ok(core.linear(literals, integers, min, max)?)
        })
    }
}

/// Sets `*total` to a new integer that is the total weight of a graph's chosen arcs. Call it before sealing.
///
/// `count` is the number of arcs, or 1 for one weight that all arcs have. Weights may be negative. Their
/// absolute values must add up to less than 2^62, or the status is SECATEUR_ERROR_TOO_LARGE.
///
/// A tree, spanning tree, path, circuit or directed routes on the graph, posted before or after, bound the
/// total from below by Lagrangian relaxation, and decide arcs by its upper bound. Of several weights, that
/// serves the one being minimised, or else that with the least room below its upper bound, and the others
/// are priced into it. On an undirected path or circuit it starts once every node is decided.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn secateur_weight(
    solver: *mut Solver,
    graph: GraphId,
    weights: *const i64,
    count: usize,
    total: *mut IntegerId,
) -> Status {
    // SAFETY: the header's contract.
    unsafe {
        call(solver, "secateur_weight", |core| {
            output(total, "total")?
                .set(core.weight(graph.get("graph")?, array(weights, count, "weights")?)?.into())
        })
    }
}

/// Gives the secateur_weight() on `graph` whose integer is `total` other weights, as column generation does. Call it
/// before sealing, or afterwards at level 0.
///
/// `count` is the number of arcs, or 1 for one weight that all arcs have. A weight that was posted with one number
/// for all arcs can only get one again. A sealed solver takes no more memory, and is then as if it had just been
/// sealed: without a solution, a hint, learnt clauses or statistics.
///
/// What holds for good since sealing is mixed with what followed from the old weights. So the status is
/// SECATEUR_ERROR_WRONG_PHASE after a late clause or an assignment at level 0, and in a copy that has taken such
/// facts or deductions from a sealed solver. Use assumptions instead, and copy an unsealed solver.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn secateur_set_weight(
    solver: *mut Solver,
    graph: GraphId,
    total: IntegerId,
    weights: *const i64,
    count: usize,
) -> Status {
    // SAFETY: the header's contract.
    unsafe {
        call(solver, "secateur_set_weight", |core| {
            Ok(core.set_weight(
                graph.get("graph")?,
                total.get("total")?,
                array(weights, count, "weights")?,
            )?)
        })
    }
}

/// Requires that each chosen node i has a degree from `min[i]` to `max[i]`. Call it before sealing.
///
/// `degree` is one of the SECATEUR_DEGREE_ constants, none of which counts a loop. Each of `min_count` and
/// `max_count` is the number of nodes, or 1 for one limit that all nodes have. For no upper limit, give
/// UINT32_MAX.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn secateur_degree_limits(
    solver: *mut Solver,
    graph: GraphId,
    degree: i32,
    min: *const u32,
    min_count: usize,
    max: *const u32,
    max_count: usize,
) -> Status {
    // SAFETY: the header's contract.
    unsafe {
        call(solver, "secateur_degree_limits", |core| {
            let (min, max) = (array(min, min_count, "min")?, array(max, max_count, "max")?);
            Ok(core.degree_limits(graph.get("graph")?, degree_of(degree)?, min, max)?)
        })
    }
}

/// Requires that `integers[i]` is the degree of node i, for each node. Call it before sealing.
///
/// `degree` is one of the SECATEUR_DEGREE_ constants, none of which counts a loop. `count` is the number of
/// nodes. A node that is not chosen has no chosen arcs.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn secateur_degrees(
    solver: *mut Solver,
    graph: GraphId,
    degree: i32,
    integers: *const IntegerId,
    count: usize,
) -> Status {
    // SAFETY: the header's contract.
    unsafe {
        call(solver, "secateur_degrees", |core| {
            let integers = id_array(integers, count, "integers")?;
            Ok(core.degrees(graph.get("graph")?, degree_of(degree)?, integers)?)
        })
    }
}

/// Requires that the chosen edges form one tree over all nodes. Call it before sealing, on an undirected graph
/// with at least one node.
///
/// The tree has no root, and takes no loop. To limit the edges at a node, use SECATEUR_DEGREE_TOTAL.
///
/// At full effort it is arc consistent, also together with an upper limit on one secateur_weight(), whose
/// lower bound is then exact. Degree limits, more weights and secateur_linear() sums on its edges, posted
/// before or after, are priced into that bound.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn secateur_spanning_tree(solver: *mut Solver, graph: GraphId) -> Status {
    // SAFETY: the header's contract.
    unsafe { call(solver, "secateur_spanning_tree", |core| Ok(core.spanning_tree(graph.get("graph")?)?)) }
}

/// Requires that the chosen arcs partition all nodes into rooted trees, and that the integer `trees` counts
/// them. Call it before sealing.
///
/// An arc points from a child to its parent, and a root takes a loop, so only a node with a loop can be a
/// root. In an undirected graph the other edges form a forest, with one chosen loop in each tree.
///
/// At full effort it is arc consistent, also on holes in `trees`. Limits and integers for
/// SECATEUR_DEGREE_CHILDREN, posted before or after, add a flow that reasons over all nodes at once.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn secateur_tree(solver: *mut Solver, graph: GraphId, trees: IntegerId) -> Status {
    // SAFETY: the header's contract.
    unsafe { call(solver, "secateur_tree", |core| Ok(core.tree(graph.get("graph")?, trees.get("trees")?)?)) }
}
