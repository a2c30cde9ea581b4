//! Models on one graph, each with the counts that the size query takes for it.

use secateur::{
    Characteristic, Degree, Error, Fact, Graph, Growth, Integer, Literal, Relation, Solver, Visit,
};

use super::Counts;
use crate::graphs::planted;
use crate::harness::Dice;

/// Adds to a model on a graph of so many nodes, and returns the counts of what it added.
pub type Part = fn(&mut Solver, Graph, u32) -> Result<Counts, Error>;

fn integers(solver: &mut Solver, count: u32) -> Result<Vec<Integer>, Error> {
    (0..count).map(|_| solver.integer(0, 2)).collect()
}

fn arcs(solver: &Solver, graph: Graph, count: u32) -> Vec<Literal> {
    (0..count).map(|arc| solver.arc(graph, arc).unwrap()).collect()
}

pub fn tree(solver: &mut Solver, graph: Graph, _: u32) -> Result<Counts, Error> {
    let trees = solver.integer(1, 1)?;
    solver.tree(graph, trees).map(|()| vec![("integer", 1), ("tree", 1)])
}

fn tree_with_values(solver: &mut Solver, graph: Graph, nodes: u32) -> Result<Counts, Error> {
    let trees = solver.integer_with_values(&Vec::from_iter(1..=nodes.into()))?;
    solver
        .tree(graph, trees)
        .map(|()| vec![("integer_with_values", 1), ("values", nodes.into()), ("tree", 1)])
}

fn degree_limits(solver: &mut Solver, graph: Graph, nodes: u32) -> Result<Counts, Error> {
    let (min, max) = (vec![0; nodes as usize], vec![2; nodes as usize]);
    solver.degree_limits(graph, Degree::Children, &min, &max).map(|()| vec![("degree_limits", 1)])
}

fn degrees(solver: &mut Solver, graph: Graph, nodes: u32) -> Result<Counts, Error> {
    let integers = integers(solver, nodes)?;
    solver.degrees(graph, Degree::Total, integers).map(|()| vec![("integer", nodes.into()), ("degrees", 1)])
}

fn weight(solver: &mut Solver, graph: Graph, _: u32) -> Result<Counts, Error> {
    solver.weight(graph, &vec![3; solver.arc_count(graph)? as usize]).map(|_| vec![("weight", 1)])
}

fn clauses(solver: &mut Solver, graph: Graph, nodes: u32) -> Result<Counts, Error> {
    for pair in arcs(solver, graph, nodes).windows(2) {
        solver.clause([pair[0].into(), (!pair[1]).into(), pair[1].into()])?;
    }
    Ok(vec![("clause", u64::from(nodes) - 1), ("facts", 3 * (u64::from(nodes) - 1))])
}

fn short_sums(solver: &mut Solver, graph: Graph, nodes: u32) -> Result<Counts, Error> {
    for arc in arcs(solver, graph, nodes) {
        let (other, integer) = (solver.boolean()?, solver.integer(0, 5)?);
        solver.linear([(arc, 2), (other, 3)], [(integer, -1)], 0, 0)?;
    }
    Ok(["boolean", "integer", "linear", "terms", "terms", "terms"].map(|key| (key, nodes.into())).into())
}

fn successors(solver: &mut Solver, graph: Graph, nodes: u32) -> Result<Counts, Error> {
    let made = (0..nodes).try_for_each(|node| {
        if node % 2 == 0 { solver.successor(graph, node) } else { solver.successor_or_self(graph, node) }
            .map(drop)
    });
    made.map(|()| vec![("successor", nodes.into())])
}

/// Each is a model by itself. The last needs a directed graph.
const PARTS: [Part; 8] =
    [tree, tree_with_values, degree_limits, degrees, weight, clauses, short_sums, successors];

fn path(solver: &mut Solver, graph: Graph, nodes: u32) -> Result<Counts, Error> {
    solver.path(graph, Visit::Chosen, &[0], &[nodes - 1]).map(|_| vec![("path", 1)])
}

fn routes(solver: &mut Solver, graph: Graph, _: u32) -> Result<Counts, Error> {
    let count = solver.integer(0, 2)?;
    solver.routes(graph, Visit::Chosen, 0, count).map(|()| vec![("integer", 1), ("routes", 1)])
}

fn accumulate(solver: &mut Solver, graph: Graph, nodes: u32) -> Result<Counts, Error> {
    let quantities = integers(solver, nodes)?;
    solver.accumulate(graph, Growth::Exact, &vec![1; 3 * nodes as usize + 1], quantities)?;
    Ok(vec![("integer", nodes.into()), ("accumulate", 1)])
}

fn circuit(solver: &mut Solver, graph: Graph, _: u32) -> Result<Counts, Error> {
    solver.circuit(graph, Visit::Chosen).map(|()| vec![("circuit", 1)])
}

fn precedences(solver: &mut Solver, graph: Graph, _: u32) -> Result<Counts, Error> {
    solver.precedences(graph, [(1, 2), (0, 1)]).map(|()| vec![("precedences", 1), ("precedence_pairs", 2)])
}

fn spanning_tree(solver: &mut Solver, graph: Graph, _: u32) -> Result<Counts, Error> {
    solver.spanning_tree(graph).map(|()| vec![("spanning_tree", 1)])
}

fn long_sum(solver: &mut Solver, graph: Graph, nodes: u32) -> Result<Counts, Error> {
    let terms = arcs(solver, graph, 3 * nodes).into_iter().map(|arc| (arc, 2));
    solver
        .linear(terms, [], 0, 2 * i64::from(nodes))
        .map(|()| vec![("linear", 1), ("terms", 3 * u64::from(nodes))])
}

/// Models that need an undirected graph.
const SPANNING: [&[Part]; 5] = [
    &[spanning_tree],
    &[spanning_tree, weight],
    &[spanning_tree, weight, degree_limits],
    &[spanning_tree, weight, weight, weight, long_sum, long_sum],
    &[spanning_tree, weight, degrees, short_sums],
];

/// Models of a shape and what is posted on it.
const SHAPES: [&[Part]; 20] = [
    &[tree, weight],
    &[tree, weight, weight, degree_limits, long_sum],
    &[circuit, weight],
    &[circuit, weight, weight, long_sum],
    &[routes, weight],
    &[path, weight, precedences],
    &[path, weight, weight, weight, precedences, long_sum],
    &[path],
    &[path, weight, weight, weight],
    &[|solver, graph, nodes| {
        solver
            .path(graph, Visit::All, &[], &[])
            .map(|_| vec![("path", 1), ("path.ends", 2 * u64::from(nodes))])
    }],
    &[circuit],
    &[routes],
    &[|solver, graph, _| {
        solver.paths(graph, &[0, 1, 2], &[2, 2, 0], &[2]).map(|_| vec![("paths", 1), ("paths.count", 3)])
    }],
    &[path, precedences],
    &[path, accumulate],
    &[routes, accumulate],
    &[tree, accumulate],
    &[tree, |solver, graph, _| {
        solver
            .ancestor(graph, 1, 0)
            .and(solver.incomparable(graph, 0, 2))
            .map(|()| vec![("ancestor", 1), ("incomparable", 1)])
    }],
    &[tree, |solver, graph, nodes| {
        let loads = integers(solver, nodes)?;
        solver
            .subtree_loads(graph, &[0], loads)
            .map(|()| vec![("integer", nodes.into()), ("subtree_loads", 1)])
    }],
    &[path, |solver, graph, _| {
        let orientation = solver.orientation(graph)?;
        solver.weight(orientation, &[1]).map(|_| vec![("orientation", 1), ("weight", 1)])
    }],
];

pub const CHARACTERISTICS: [(Characteristic, &str); 6] = [
    (Characteristic::Arcs, "narc"),
    (Characteristic::Nodes, "nvertex"),
    (Characteristic::Components, "ncc"),
    (Characteristic::StrongComponents, "nscc"),
    (Characteristic::Sinks, "nsink"),
    (Characteristic::Sources, "nsource"),
];

fn equal_to<const PLACE: usize>(solver: &mut Solver, graph: Graph, _: u32) -> Result<Counts, Error> {
    let ((characteristic, key), count) = (CHARACTERISTICS[PLACE], solver.integer(0, 2)?);
    solver
        .characteristic(graph, characteristic, Relation::Equal, count)
        .map(|()| vec![("integer", 1), (key, 1)])
}

fn at_most<const PLACE: usize>(solver: &mut Solver, graph: Graph, _: u32) -> Result<Counts, Error> {
    let ((characteristic, key), limit) = (CHARACTERISTICS[PLACE], solver.integer_with_values(&[1, 2])?);
    solver.characteristic(graph, characteristic, Relation::AtMost, limit)?;
    Ok(vec![("integer_with_values", 1), ("values", 2), ("passed_values", 2), (key, 1)])
}

fn compare_ends(solver: &mut Solver, graph: Graph, nodes: u32) -> Result<Counts, Error> {
    let integers = integers(solver, nodes)?;
    solver.compare_ends(graph, integers, Relation::Less)?;
    Ok(vec![("integer", nodes.into()), ("compare_ends", 1)])
}

/// With `BOUNDS`, the facts are those of integers.
fn conditions<const BOUNDS: bool>(solver: &mut Solver, graph: Graph, nodes: u32) -> Result<Counts, Error> {
    let mut fact = || {
        if BOUNDS {
            solver.integer(0, 1).map(|x| Fact::AtLeast(x, 1))
        } else {
            solver.boolean().map(Fact::from)
        }
    };
    let facts = (0..nodes).map(|_| fact()).collect::<Result<Vec<_>, _>>()?;
    let arcs = solver.arc_count(graph)?;
    for arc in 0..arcs {
        solver.condition(graph, arc, solver.arc_ends(graph, arc)?.map(|end| facts[end as usize]))?;
    }
    let (arcs, variable) = (u64::from(arcs), if BOUNDS { "integer" } else { "boolean" });
    Ok(vec![(variable, nodes.into()), ("condition", arcs), ("condition_facts", 2 * arcs)])
}

const CONNECTED: Part = |solver, graph, _| solver.connected(graph).map(|()| vec![("connected", 1)]);
const STRONG: Part =
    |solver, graph, _| solver.strongly_connected(graph).map(|()| vec![("strongly_connected", 1)]);
const REACHABLE: Part = |solver, graph, _| solver.reachable(graph, 0).map(|()| vec![("reachable", 1)]);
const STEINER: Part = |solver, graph, _| solver.steiner_tree(graph).map(|()| vec![("steiner_tree", 1)]);

/// Models without a shape, for either kind of graph.
const SUBGRAPHS: &[&[Part]] = &[
    &[CONNECTED],
    &[CONNECTED, weight, weight, weight],
    &[REACHABLE],
    &[REACHABLE, weight],
    &[|solver, graph, _| solver.acyclic(graph).map(|()| vec![("acyclic", 1)])],
    &[equal_to::<0>],
    &[equal_to::<1>],
    &[equal_to::<2>],
    &[at_most::<0>],
    &[at_most::<2>, at_most::<2>, weight, weight],
    &[equal_to::<0>, at_most::<1>, equal_to::<2>],
    &[compare_ends],
    &[compare_ends, equal_to::<0>],
    &[compare_ends, equal_to::<2>],
    &[conditions::<true>, equal_to::<1>],
    &[conditions::<false>],
    &[conditions::<false>, equal_to::<2>],
];

const DIRECTED_SUBGRAPHS: &[&[Part]] = &[
    &[STRONG],
    &[STRONG, weight, weight],
    &[equal_to::<3>],
    &[equal_to::<4>],
    &[at_most::<5>],
    &[compare_ends, equal_to::<3>],
    &[equal_to::<0>, equal_to::<1>, equal_to::<2>, at_most::<3>, at_most::<4>, at_most::<5>, weight],
];

const UNDIRECTED_SUBGRAPHS: &[&[Part]] =
    &[&[STEINER], &[STEINER, weight], &[STEINER, weight, weight, weight]];

/// Builds and seals a model of some parts, and returns its counts.
pub fn build(solver: &mut Solver, directed: bool, nodes: u32, parts: &[Part]) -> Result<Counts, Error> {
    build_in_sections(solver, (directed, nodes), parts, 0)
}

/// The same, with all parts in each of so many sections, if there are any.
pub fn build_in_sections(
    solver: &mut Solver,
    (directed, nodes): (bool, u32),
    parts: &[Part],
    sections: u64,
) -> Result<Counts, Error> {
    let mut plain = planted(directed, nodes, 3, 1);
    plain.arcs.push((nodes - 1, nodes - 1));
    let graph = plain.post(solver)?;
    let mut counts =
        std::collections::BTreeMap::from([("nodes", nodes.into()), ("arcs", plain.arcs.len() as u64)]);
    counts.insert(if directed { "directed" } else { "undirected" }, 1);
    counts.extend([("only_if", sections), ("boolean", sections)]);
    for _ in 0..sections.max(1) {
        let switch = (sections > 0).then(|| solver.boolean()).transpose()?;
        solver.only_if(switch)?;
        for part in parts {
            for (key, count) in part(solver, graph, nodes)? {
                // Two keys tell of the largest call.
                let total = counts.entry(key).or_default();
                *total = if ["path.ends", "paths.count"].contains(&key) {
                    count.max(*total)
                } else {
                    count + *total
                };
            }
        }
    }
    solver.only_if(None)?;
    solver.seal().map(|()| counts.into_iter().collect())
}

/// Each part alone, all together, the shapes and the subgraphs, each with whether its graph is directed.
pub fn models() -> impl Iterator<Item = (bool, &'static [Part])> {
    let of =
        |directed, parts: &'static [Part]| parts.chunks(1).chain([parts]).map(move |parts| (directed, parts));
    let shapes = SHAPES.into_iter().flat_map(|parts| [(true, parts), (false, parts)]);
    of(true, &PARTS)
        .chain(of(false, &PARTS[..PARTS.len() - 1]))
        .chain(shapes)
        .chain(SPANNING.map(|parts| (false, parts)))
        .chain(subgraphs())
}

fn subgraphs() -> impl Iterator<Item = (bool, &'static [Part])> {
    let directed = SUBGRAPHS.iter().chain(DIRECTED_SUBGRAPHS).map(|&parts| (true, parts));
    directed.chain(SUBGRAPHS.iter().chain(UNDIRECTED_SUBGRAPHS).map(|&parts| (false, parts)))
}

/// The paths of a network, each with a weight.
fn weighed_paths(solver: &mut Solver, graph: Graph, _: u32) -> Result<Counts, Error> {
    for path in solver.paths(graph, &[0; 7], &[2; 7], &[7])? {
        solver.weight(path, &[1])?;
    }
    Ok(vec![("paths", 1), ("paths.count", 7), ("weight", 7)])
}

/// A sum with terms on arcs and on nodes.
fn mixed_sum(solver: &mut Solver, graph: Graph, nodes: u32) -> Result<Counts, Error> {
    let others = (0..nodes).map(|node| solver.node(graph, node).unwrap());
    let terms = Vec::from_iter(arcs(solver, graph, 2 * nodes).into_iter().chain(others).map(|it| (it, 1)));
    solver.linear(terms, [], 0, 9).map(|()| vec![("linear", 1), ("terms", 3 * u64::from(nodes))])
}

/// A sum that may define an objective.
fn total(solver: &mut Solver, graph: Graph, nodes: u32) -> Result<Counts, Error> {
    let (terms, total) = (arcs(solver, graph, nodes).into_iter().map(|arc| (arc, 2)), solver.integer(0, 99)?);
    solver.linear(terms, [(total, -1)], 0, 0)?;
    Ok(vec![("integer", 1), ("linear", 1), ("terms", u64::from(nodes) + 1)])
}

/// It needs a shape.
fn on_the_orientation(solver: &mut Solver, graph: Graph, nodes: u32) -> Result<Counts, Error> {
    let oriented = solver.orientation(graph)?;
    let counts = [weight, degrees, long_sum].map(|part| part(solver, oriented, nodes).unwrap());
    Ok(counts.concat().into_iter().chain([("orientation", 1)]).collect())
}

/// Some model with sums before or after it, a shape, and constraints on a subgraph.
pub fn mixture(dice: &mut Dice, directed: bool) -> Vec<Part> {
    let known = Vec::from_iter(models().filter(|model| model.0 == directed));
    // These may be posted any number of times, and before a shape or after it.
    let sides: [Part; 7] = [weight, degree_limits, degrees, long_sum, mixed_sum, total, weighed_paths];
    let mut parts = Vec::from(known[dice.below(known.len())].1);
    for _ in 0..dice.below(4) {
        let (side, place) = (dice.below(sides.len()), dice.below(2) * parts.len());
        let times = if side < 6 { 1 + dice.below(12) } else { 1 };
        parts.splice(place..place, vec![sides[side]; times]);
    }
    parts.extend(SUBGRAPHS[dice.below(SUBGRAPHS.len())].iter().chain(SHAPES[dice.below(SHAPES.len())]));
    if dice.below(3) == 0 {
        parts.extend([[circuit, path, routes, tree][dice.below(4)], on_the_orientation]);
    }
    parts
}
