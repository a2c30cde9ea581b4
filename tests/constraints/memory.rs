//! The size query and short buffers.

use std::fmt::Debug;
use std::mem::MaybeUninit;

use secateur::{
    Characteristic, Consistency, CustomFilter, Degree, Direction, Effort, Error, ErrorKind, Fact, Generator,
    Graph, Growth, Halted, Integer, Literal, Outcome, Relation, Scope, Solver, Visit, alldifferent_bounds,
    balance_colours, buffer_size, characteristic_bounds, colour_bipartite, colour_simple,
};

use crate::harness::{Dice, seeds, solver};
use crate::large::planted;
use crate::misuse::refused;
use crate::timetables::{Lessons, has_searched};

type Counts = Vec<(&'static str, u64)>;
/// Adds to a model on a graph of so many nodes, and returns the counts of what it added.
type Part = fn(&mut Solver, Graph, u32) -> Result<Counts, Error>;

fn integers(solver: &mut Solver, count: u32) -> Result<Vec<Integer>, Error> {
    (0..count).map(|_| solver.integer(0, 2)).collect()
}

fn arcs(solver: &Solver, graph: Graph, count: u32) -> Vec<Literal> {
    (0..count).map(|arc| solver.arc(graph, arc).unwrap()).collect()
}

const PARTS: [Part; 8] = [
    |solver, graph, _| {
        let trees = solver.integer(1, 1)?;
        solver.tree(graph, trees).map(|()| vec![("integer", 1), ("tree", 1)])
    },
    |solver, graph, nodes| {
        let trees = solver.integer_with_values(&Vec::from_iter(1..=nodes.into()))?;
        solver
            .tree(graph, trees)
            .map(|()| vec![("integer_with_values", 1), ("values", nodes.into()), ("tree", 1)])
    },
    |solver, graph, nodes| {
        let (min, max) = (vec![0; nodes as usize], vec![2; nodes as usize]);
        solver.degree_limits(graph, Degree::Children, &min, &max).map(|()| vec![("degree_limits", 1)])
    },
    |solver, graph, nodes| {
        let integers = integers(solver, nodes)?;
        solver
            .degrees(graph, Degree::Total, integers)
            .map(|()| vec![("integer", nodes.into()), ("degrees", 1)])
    },
    |solver, graph, nodes| {
        solver.weight(graph, &vec![3; 3 * nodes as usize + 1]).map(|_| vec![("weight", 1)])
    },
    |solver, graph, nodes| {
        for pair in arcs(solver, graph, nodes).windows(2) {
            solver.clause([pair[0].into(), (!pair[1]).into(), pair[1].into()])?;
        }
        Ok(vec![("clause", u64::from(nodes) - 1), ("facts", 3 * (u64::from(nodes) - 1))])
    },
    |solver, graph, nodes| {
        for arc in arcs(solver, graph, nodes) {
            let (other, integer) = (solver.boolean()?, solver.integer(0, 5)?);
            solver.linear([(arc, 2), (other, 3)], [(integer, -1)], 0, 0)?;
        }
        Ok(["boolean", "integer", "linear", "terms", "terms", "terms"].map(|key| (key, nodes.into())).into())
    },
    |solver, graph, nodes| {
        let made = (0..nodes).try_for_each(|node| {
            if node % 2 == 0 { solver.successor(graph, node) } else { solver.successor_or_self(graph, node) }
                .map(drop)
        });
        made.map(|()| vec![("successor", nodes.into())])
    },
];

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

const WEIGHT: Part = PARTS[4];

/// Models that need an undirected graph.
const SPANNING: [&[Part]; 5] = [
    &[spanning_tree],
    &[spanning_tree, WEIGHT],
    &[spanning_tree, WEIGHT, PARTS[2]],
    &[spanning_tree, WEIGHT, WEIGHT, WEIGHT, long_sum, long_sum],
    &[spanning_tree, WEIGHT, PARTS[3], PARTS[6]],
];

/// Models of a shape and what is posted on it.
const SHAPES: [&[Part]; 20] = [
    &[PARTS[0], WEIGHT],
    &[PARTS[0], WEIGHT, WEIGHT, PARTS[2], long_sum],
    &[circuit, WEIGHT],
    &[circuit, WEIGHT, WEIGHT, long_sum],
    &[routes, WEIGHT],
    &[path, WEIGHT, precedences],
    &[path, WEIGHT, WEIGHT, WEIGHT, precedences, long_sum],
    &[path],
    &[path, WEIGHT, WEIGHT, WEIGHT],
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
    &[PARTS[0], accumulate],
    &[PARTS[0], |solver, graph, _| {
        solver
            .ancestor(graph, 1, 0)
            .and(solver.incomparable(graph, 0, 2))
            .map(|()| vec![("ancestor", 1), ("incomparable", 1)])
    }],
    &[PARTS[0], |solver, graph, nodes| {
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

const CHARACTERISTICS: [(Characteristic, &str); 6] = [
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
    &[CONNECTED, WEIGHT, WEIGHT, WEIGHT],
    &[REACHABLE],
    &[REACHABLE, WEIGHT],
    &[|solver, graph, _| solver.acyclic(graph).map(|()| vec![("acyclic", 1)])],
    &[equal_to::<0>],
    &[equal_to::<1>],
    &[equal_to::<2>],
    &[at_most::<0>],
    &[at_most::<2>, at_most::<2>, WEIGHT, WEIGHT],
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
    &[STRONG, WEIGHT, WEIGHT],
    &[equal_to::<3>],
    &[equal_to::<4>],
    &[at_most::<5>],
    &[compare_ends, equal_to::<3>],
    &[equal_to::<0>, equal_to::<1>, equal_to::<2>, at_most::<3>, at_most::<4>, at_most::<5>, WEIGHT],
];

const UNDIRECTED_SUBGRAPHS: &[&[Part]] =
    &[&[STEINER], &[STEINER, WEIGHT], &[STEINER, WEIGHT, WEIGHT, WEIGHT]];

/// Builds and seals a model of some parts, and returns its counts.
fn build(solver: &mut Solver, directed: bool, nodes: u32, parts: &[Part]) -> Result<Counts, Error> {
    build_in_sections(solver, (directed, nodes), parts, 0)
}

/// The same, with all parts in each of so many sections, if there are any.
fn build_in_sections(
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

/// Each part alone, all together, and the shapes. The last part needs a directed graph.
fn models() -> impl Iterator<Item = (bool, &'static [Part])> {
    let of =
        |directed, parts: &'static [Part]| parts.chunks(1).chain([parts]).map(move |parts| (directed, parts));
    let shapes = SHAPES.into_iter().flat_map(|parts| [(true, parts), (false, parts)]);
    of(true, &PARTS)
        .chain(of(false, &PARTS[..PARTS.len() - 1]))
        .chain(shapes)
        .chain(SPANNING.map(|parts| (false, parts)))
}

fn subgraphs() -> impl Iterator<Item = (bool, &'static [Part])> {
    let directed = SUBGRAPHS.iter().chain(DIRECTED_SUBGRAPHS).map(|&parts| (true, parts));
    directed.chain(SUBGRAPHS.iter().chain(UNDIRECTED_SUBGRAPHS).map(|&parts| (false, parts)))
}

/// Checks the query on a model that `build` seals and counts.
fn assert_query_fits(name: &str, build: impl Fn(&mut Solver) -> Result<Counts, Error>) {
    let mut unlimited = solver();
    let counts = build(&mut unlimited).unwrap();
    // The query must suppose that a walk and its sums are outside the sections, with room for labels and a linear program.
    let has = |keys: &[&str]| counts.iter().any(|count| keys.contains(&count.0) && count.1 > 0);
    let may_bound = has(&["only_if"]) && has(&["path", "circuit", "routes"]) && has(&["weight"]);
    let size = buffer_size(counts).unwrap();
    let used = unlimited.statistic("arena_bytes").unwrap();
    assert!(may_bound || size as u64 <= 2 * used, "{name}: {size} for {used}");

    let mut buffer = vec![MaybeUninit::new(0xA5); size + 1];
    let mut solver = Solver::with_buffer(&mut buffer[1..]);
    build(&mut solver).unwrap();
    assert_eq!(solver.statistic("arena_bytes"), Ok(used), "{name} has shrunk");

    drop(solver);
    let mut copy = Solver::with_buffer(&mut buffer[1..]);
    if name == "callbacks" {
        return refused(unlimited.copy_into(&mut copy), ErrorKind::BadArgument, "cannot be copied");
    }
    if name.contains("timetable.") {
        return refused(unlimited.copy_into(&mut copy), ErrorKind::WrongPhase, "used up");
    }
    unlimited.copy_into(&mut copy).unwrap();
    copy.seal().unwrap();
    // A bound that has moved at level 0 is one more clause in the copy.
    assert!(copy.statistic("arena_bytes").unwrap().abs_diff(used) <= 256, "the copy of {name}");
}

#[test]
fn the_query_suffices_and_is_at_most_twice_the_need() {
    for (index, (directed, parts)) in models().chain(subgraphs()).enumerate() {
        for nodes in [3, 40, 3000] {
            assert_query_fits(&format!("model {index} on {nodes} nodes"), |solver| {
                build(solver, directed, nodes, parts)
            });
        }
    }
}

#[test]
fn the_query_suffices_for_a_sum_on_both_literals_of_one_arc() {
    assert_query_fits("one arc", |solver| {
        let graph = solver.graph(Direction::Directed, 50, &[0], &[0])?;
        let (arc, total) = (solver.arc(graph, 0)?, solver.integer(0, 2)?);
        solver.circuit(graph, Visit::All)?;
        solver.linear([(arc, 1), (!arc, 2)], [(total, -1)], 0, 0)?;
        solver.seal()?;
        Ok(vec![("nodes", 50), ("arcs", 1), ("circuit", 1), ("integer", 1), ("linear", 1), ("terms", 3)])
    });
}

#[test]
fn the_query_fits_sections() {
    for (index, (directed, parts)) in models().chain(subgraphs()).enumerate() {
        for (nodes, sections) in [(3, 1), (3, 9), (40, 1), (40, 3)] {
            assert_query_fits(&format!("model {index} on {nodes} nodes in {sections} sections"), |solver| {
                build_in_sections(solver, (directed, nodes), parts, sections)
            });
        }
    }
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
    let counts = [WEIGHT_OF_ALL, PARTS[3], long_sum].map(|part| part(solver, oriented, nodes).unwrap());
    Ok(counts.concat().into_iter().chain([("orientation", 1)]).collect())
}

const WEIGHT_OF_ALL: Part = |solver, graph, _| solver.weight(graph, &[1]).map(|_| vec![("weight", 1)]);

/// The query extrapolates from short lists, and measures each key by itself.
#[test]
fn the_query_suffices_for_any_mixture() {
    for mut dice in seeds(150).map(Dice) {
        let (directed, nodes) = (dice.below(2) == 0, [3, 7, 19, 37, 150, 700][dice.below(6)]);
        let known = Vec::from_iter(models().chain(subgraphs()).filter(|model| model.0 == directed));
        // These may be posted any number of times, and before a shape or after it.
        let sides: [Part; 7] = [WEIGHT, PARTS[2], PARTS[3], long_sum, mixed_sum, total, weighed_paths];
        let mut parts = Vec::from(known[dice.below(known.len())].1);
        for _ in 0..dice.below(4) {
            let (side, place) = (dice.below(sides.len()), dice.below(2) * parts.len());
            let times = if side < 6 { 1 + dice.below(12) } else { 1 };
            parts.splice(place..place, vec![sides[side]; times]);
        }
        parts.extend(SUBGRAPHS[dice.below(SUBGRAPHS.len())].iter().chain(SHAPES[dice.below(SHAPES.len())]));
        if dice.below(3) == 0 {
            parts.extend([[circuit, path, routes, PARTS[0]][dice.below(4)], on_the_orientation]);
        }
        let mut solver = solver();
        let sections = [0, 0, 2][dice.below(3)];
        let counts = build_in_sections(&mut solver, (directed, nodes), &parts, sections).unwrap();
        let (size, used) =
            (buffer_size(counts.clone()).unwrap() as u64, solver.statistic("arena_bytes").unwrap());
        assert!(used < size, "{counts:?}: {size} for {used}");
    }
}

/// The methods in `src/solver` that change a solver, but for those of the files that add nothing to a model.
fn posting_functions() -> Vec<String> {
    let others = ["cores", "host", "mod", "options", "rows", "seal", "solve", "split", "stateless"];
    let files = std::fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/src/solver")).unwrap();
    let files = files.map(|file| file.unwrap().path());
    let mut names = Vec::new();
    for file in
        files.filter(|file| file.is_file() && !others.iter().any(|it| file.ends_with(format!("{it}.rs"))))
    {
        let text = std::fs::read_to_string(file).unwrap();
        let blocks = text.split("\nimpl").filter(|block| block.lines().next().unwrap().contains(" Solver<"));
        for function in blocks.flat_map(|block| block.split("\n    pub fn ").skip(1)) {
            let (name, rest) = function.split_once('(').unwrap();
            names.extend(
                rest.trim_start().starts_with("&mut self").then(|| name.split('<').next().unwrap().into()),
            );
        }
    }
    names
}

#[test]
fn each_posting_function_has_a_key_that_takes_memory() {
    let names = posting_functions();
    assert!(names.len() > 40 && names.contains(&"custom_filter".into()), "{names:?}");
    let model = [("nodes", 9), ("arcs", 30), ("graph", 1), ("tree", 1), ("path", 1), ("only_if", 1)];
    for name in &names {
        let key = match &name[..] {
            "characteristic" => "narc",
            "successor_or_self" => "successor",
            "set_weight" => continue,
            name => name,
        };
        let size = buffer_size(model.into_iter().chain([(key, 50)]))
            .unwrap_or_else(|error| panic!("{key}: {error}"));
        assert!(size > buffer_size(model).unwrap(), "{key} takes nothing");
    }
}

#[test]
fn the_query_takes_lists_that_no_sample_could_hold() {
    let many = 100_000_000;
    for (key, list) in
        [("change", "change.variables"), ("linear", "terms"), ("degrees", "nodes"), ("weight", "arcs")]
    {
        let [short, long] = [1000, many].map(|len| buffer_size([(key, 1), (list, len)]).unwrap() as u64);
        assert!(short < many && long > 8 * many, "{key}");
    }
}

#[test]
fn the_query_takes_all_keys_at_once_on_a_small_stack() {
    let promised = include_str!("../../ffi-tests/promised.txt").lines();
    let promised = promised.filter_map(|line| line.strip_prefix("key ").map(String::from));
    let posted = posting_functions().into_iter().flat_map(|name| [format!("{name}.variables"), name]);
    // An option takes any number, or only a few.
    let is_count = |key: &str| buffer_size([(key, 17)]).is_ok() && buffer_size([(key, 1 << 29)]).is_err();
    let keys = promised.chain(posted).filter(|key| is_count(key) && !key.ends_with("directed"));
    let keys = std::collections::BTreeSet::from_iter(keys);
    assert!(keys.len() > 90, "{keys:?}");
    // These make the longest samples.
    let query = || [17, 37].map(|count| buffer_size(keys.iter().map(|key| (&key[..], count))).unwrap());
    std::thread::scope(|scope| {
        let sizes = std::thread::Builder::new().stack_size(96 << 10).spawn_scoped(scope, query).unwrap();
        assert!(sizes.join().unwrap().is_sorted());
    });
}

/// Posts a named constraint on a list with two more integers, or on as many literals. Returns its counts but the
/// calls, how often it has passed the list, and how many of the two.
type Named = fn(&mut Solver, Vec<Integer>, [Integer; 2], &[Literal]) -> Result<(Counts, [u64; 2]), Error>;

const NAMED: [(&str, &str, Named); 12] = [
    ("nvalue", "nvalue.variables", |solver, x, k, _| solver.nvalue(x, k[0]).map(|()| (vec![], [1, 1]))),
    ("not_all_equal", "not_all_equal.variables", |solver, x, _, _| {
        solver.not_all_equal(x).map(|()| (vec![], [1, 0]))
    }),
    ("soft_alldifferent_var", "soft_alldifferent_var.variables", |solver, x, k, _| {
        solver.soft_alldifferent_var(x, k[0]).map(|()| (vec![], [1, 1]))
    }),
    ("soft_alldifferent_ctr", "soft_alldifferent_ctr.variables", |solver, x, k, _| {
        solver.soft_alldifferent_ctr(x, k[0]).map(|()| (vec![], [1, 1]))
    }),
    ("change", "change.variables", |solver, x, k, _| {
        solver.change(x, Relation::Less, k[0]).map(|()| (vec![], [1, 1]))
    }),
    ("common", "common.variables", |solver, x, k, _| {
        solver
            .common(x.clone(), x.clone(), k[0], k[1])
            .map(|()| (vec![("common.others", x.len() as u64)], [2, 2]))
    }),
    ("disjoint", "disjoint.variables", |solver, x, k, _| {
        solver.disjoint(x, k).map(|()| (vec![("disjoint.others", 2)], [1, 2]))
    }),
    ("inverse", "inverse.variables", |solver, x, _, _| {
        solver.inverse(x.clone(), x).map(|()| (vec![], [2, 0]))
    }),
    ("element", "element.variables", |solver, x, k, _| {
        solver.element(k[0], x, k[1]).map(|()| (vec![], [1, 2]))
    }),
    ("group", "group.variables", |solver, _, k, members| {
        solver.group(members.iter().copied(), k[0], k[1]).map(|()| (vec![], [0, 2]))
    }),
    ("cutset", "cutset.variables", |solver, _, k, kept| {
        let nodes = kept.len() as u32;
        let (tails, heads): (Vec<_>, Vec<_>) = (0..3 * nodes).map(|arc| (arc / 3, arc % nodes)).unzip();
        solver.cutset(kept.iter().copied(), &tails, &heads, k[0])?;
        Ok((vec![("cutset.arcs", tails.len() as u64)], [0, 1]))
    }),
    ("cycle", "cycle.variables", |solver, x, k, _| solver.cycle(x, k[0]).map(|()| (vec![], [1, 1]))),
];

/// Builds and seals so many calls on one list, whose integers have literals for so many values, if for any.
fn build_named(
    solver: &mut Solver,
    (name, variables, post): (&'static str, &'static str, Named),
    [length, values, calls]: [u64; 3],
) -> Result<Counts, Error> {
    let all = Vec::from_iter(0..values as i64);
    let mut integer = || if values == 0 { solver.integer(0, 2) } else { solver.integer_with_values(&all) };
    let (two, list) =
        ([integer()?, integer()?], (0..length).map(|_| integer()).collect::<Result<Vec<_>, _>>()?);
    let literals = (0..length).map(|_| solver.boolean()).collect::<Result<Vec<_>, _>>()?;
    (1..calls).try_for_each(|_| post(solver, list.clone(), two, &literals).map(drop))?;
    let (mut counts, [lists, alone]) = post(solver, list, two, &literals)?;
    counts.extend([
        (name, calls),
        (variables, length),
        ("boolean", length),
        (if values == 0 { "integer" } else { "integer_with_values" }, length + 2),
        ("values", values * (length + 2)),
        ("passed_values", calls * values * (lists * length + alone)),
    ]);
    solver.only_if(None)?;
    solver.seal().map(|()| counts)
}

#[test]
fn the_query_fits_each_named_constraint() {
    for named in NAMED {
        for sizes in
            [[0, 0, 1], [1, 0, 9], [3, 0, 1], [3, 40, 9], [40, 0, 1], [40, 3, 3], [40, 40, 1], [150, 0, 1]]
        {
            assert_query_fits(&format!("{} of {sizes:?}", named.0), |solver| {
                build_named(solver, named, sizes)
            });
        }
    }
}

#[test]
fn the_query_fits_the_general_integers() {
    type Post = fn(&mut Solver, &[Integer], Literal) -> Result<Counts, Error>;
    let posts: [(&str, Post); 8] = [
        ("table", |solver, x, _| {
            let cells = Vec::from_iter((0..7 * x.len() as i64).map(|cell| cell % 1000));
            solver.table(x.to_vec(), &cells)?;
            Ok(vec![("table", x.len() as u64), ("table_cells", cells.len() as u64)])
        }),
        ("cumulative", |solver, x, _| {
            solver.cumulative(x.iter().map(|&it| [it; 3]), x[0]).map(|()| vec![("cumulative", 1)])
        }),
        ("maximum", |solver, x, _| solver.maximum(x.to_vec(), x[0]).map(|()| vec![("maximum", 1)])),
        ("product", |solver, x, _| solver.product(x[0], x[0], x[0]).map(|()| vec![("product", 1)])),
        ("affine", |solver, x, _| solver.affine(x[0], 2, 1).map(|_| vec![("affine", 1)])),
        ("equality", |solver, x, _| solver.equality(x[0], 1).map(|_| vec![("equality", 1)])),
        ("compare_iff", |solver, x, on| {
            solver.compare_iff(on, x[0], Relation::Equal, x[0]).map(|()| vec![("compare_iff", 1)])
        }),
        ("linear_iff", |solver, x, on| {
            solver.linear_iff(on, [], x.iter().map(|&it| (it, 1)), 0, 5)?;
            Ok(vec![("linear_iff", 1), ("reified_terms", x.len() as u64)])
        }),
    ];
    for ((name, post), [length, calls]) in
        posts.into_iter().flat_map(|it| [[1, 99], [7, 9], [300, 1]].map(|sizes| (it, sizes)))
    {
        assert_query_fits(&format!("{calls} of {name} on {length}"), |solver| {
            let integers = Result::<Vec<_>, _>::from_iter((0..length).map(|_| solver.integer(0, 999)))?;
            let (on, longest) =
                (solver.boolean()?, ["cumulative.tasks", "maximum.variables"].map(|key| (key, length)));
            let mut counts = [vec![("integer", length), ("boolean", 1)], longest.into()].concat();
            (0..calls).try_for_each(|_| post(solver, &integers, on).map(|own| counts.extend(own)))?;
            solver.seal().map(|()| counts)
        });
    }
}

#[derive(Clone, Copy)]
struct Idle;

impl CustomFilter for Idle {
    fn propagate(&self, _: &mut Scope) -> Result<(), Halted> {
        Ok(())
    }
}

#[test]
fn the_query_fits_the_callers_filters_and_rules() {
    for (calls, each, graphs) in [(1, 1, 0), (300, 0, 0), (300, 1, 1), (3, 500, 0), (1, 0, 300)] {
        assert_query_fits("callbacks", |solver| {
            let (graph, integer) = (solver.graph(Direction::Directed, 2, &[0], &[1])?, solver.integer(0, 1)?);
            let (literal, filter) = (solver.node(graph, 0)?, &Idle as &dyn CustomFilter);
            for _ in 0..calls {
                solver.custom_filter(
                    filter,
                    vec![literal; each],
                    vec![integer; each],
                    vec![graph; graphs],
                )?;
                solver.branching_rule(move |scope| scope.state(literal).map(|_| None))?;
            }
            let counts = [
                ("nodes", 2),
                ("arcs", 1),
                ("integer", 1),
                ("custom_filter", calls),
                ("branching_rule", calls),
            ];
            let watched = [("watched", 2 * calls * each), ("watched_graphs", calls * graphs)];
            solver.seal()?;
            Ok(counts.into_iter().chain(watched).map(|(key, count)| (key, count as u64)).collect())
        });
    }
}

#[test]
fn the_query_fits_each_named_constraint_under_a_switch() {
    for named in NAMED {
        for sizes in [[1, 0, 9], [3, 40, 1], [40, 3, 3]] {
            assert_query_fits(&format!("{} of {sizes:?}", named.0), |solver| {
                let switch = solver.boolean()?;
                solver.only_if(Some(switch))?;
                let mut counts = build_named(solver, named, sizes)?;
                counts.extend([("only_if", 1), ("boolean", sizes[0] + 1)]);
                Ok(counts)
            });
        }
    }
}

#[test]
fn the_query_fits_many_generated_graphs() {
    assert_query_fits("twenty paths", |solver| {
        let limit = solver.integer(0, 5)?;
        for _ in 0..20 {
            let graph = solver.generate(Generator::PathWithLoops, 30)?;
            let days =
                (0..30).map(|_| solver.integer_with_values(&[0, 1, 2])).collect::<Result<Vec<_>, _>>()?;
            solver.compare_ends(graph, days, Relation::Equal)?;
            solver.characteristic(graph, Characteristic::Components, Relation::AtMost, limit)?;
            solver.characteristic(graph, Characteristic::Arcs, Relation::AtLeast, limit)?;
        }
        let mut counts = vec![("nodes", 30), ("arcs", 59), ("directed", 1), ("integer", 1)];
        counts.extend(["generate", "compare_ends", "ncc", "narc"].map(|key| (key, 20)));
        counts.extend([("integer_with_values", 600), ("values", 1800), ("passed_values", 1800)]);
        solver.seal().map(|()| counts)
    });
}

#[test]
fn a_named_constraint_that_runs_out_of_memory_leaves_nothing() {
    for named in NAMED {
        let mut refusals = 0;
        for size in (512..6000).step_by(48) {
            let mut buffer = vec![MaybeUninit::uninit(); size];
            let mut solver = Solver::with_buffer(&mut buffer);
            let (x, literal) = (solver.integer(0, 2).unwrap(), solver.boolean().unwrap());
            let Err(error) = named.2(&mut solver, vec![x; 3], [x; 2], &[literal; 3]) else { continue };
            assert_eq!(error.kind(), ErrorKind::OutOfMemory);
            assert_eq!(solver.boolean().map(Literal::to_dimacs), Ok(2));
            assert!(
                solver.bounds(Integer::from_index(1)).is_err()
                    && solver.arc_count(Graph::from_index(0)).is_err()
            );
            refusals += 1;
        }
        assert!(refusals > 5 || named.0 == "element", "{}", named.0);
    }
}

#[test]
fn the_query_sizes_the_workspace_of_characteristic_bounds() {
    for ((characteristic, key), place) in CHARACTERISTICS.into_iter().zip(0..) {
        for (direction, nodes) in
            [(Direction::Directed, 2), (Direction::Directed, 900), (Direction::Undirected, 900)]
        {
            if direction == Direction::Undirected && place >= 3 {
                continue;
            }
            // A ring, of which all nodes and the first arc are chosen.
            let (tails, heads): (Vec<_>, Vec<_>) = (0..nodes).map(|node| (node, (node + 1) % nodes)).unzip();
            let arcs = Vec::from_iter((0..nodes).map(|arc| (arc == 0).then_some(true)));
            let bounds = |size| {
                let (buffer, chosen) =
                    (&mut vec![MaybeUninit::new(0xA5); size + 1], vec![Some(true); arcs.len()]);
                characteristic_bounds(
                    &mut buffer[1..],
                    characteristic,
                    direction,
                    &chosen,
                    &tails,
                    &heads,
                    &arcs,
                )
            };
            let size = buffer_size([
                ("nodes", nodes.into()),
                ("arcs", nodes.into()),
                (key, 1),
                ("reserve.learning_bytes", 0),
            ])
            .unwrap();
            assert!(
                matches!(bounds(size), Ok(Some(_))) && bounds(size) == bounds(9 * size),
                "{key} on {nodes}"
            );
            assert_eq!(bounds(size / 20).unwrap_err().kind(), ErrorKind::OutOfMemory);
        }
    }
}

/// Runs a job in dirty buffers of so many sizes up to `enough`, at odd places.
fn sweep<T: PartialEq + Debug>(
    name: &str,
    [enough, sizes]: [usize; 2],
    expected: &T,
    job: impl Fn(&mut [MaybeUninit<u8>]) -> Result<T, Error>,
) {
    let mut buffer = vec![MaybeUninit::new(0xFF); enough];
    for size in (0..=enough).rev().step_by((enough / sizes) | 1) {
        match job(&mut buffer[enough - size..]) {
            Ok(answer) => assert_eq!(&answer, expected, "{name} in {size} bytes"),
            Err(error) => {
                assert!(error.kind() == ErrorKind::OutOfMemory && size < enough, "{name} in {size}: {error}")
            }
        }
    }
}

/// The same for a job of a solver, in a buffer and under a cap. A long job gets fewer sizes. Returns what it takes unasked.
fn sweep_solver<T: PartialEq + Debug>(name: &str, job: impl Fn(&mut Solver) -> Result<T, Error>) -> usize {
    let mut unlimited = solver();
    let expected = job(&mut unlimited).unwrap();
    let [used, work] = ["arena_bytes", "work"].map(|key| unlimited.statistic(key).unwrap() as usize);
    sweep(name, [used + 16, (200_000 / (1 + work)).clamp(6, 100)], &expected, |buffer| {
        match job(&mut Solver::with_allocator(&std::alloc::System, buffer.len())) {
            Ok(answer) => assert_eq!(answer, expected, "{name} under a cap of {}", buffer.len()),
            Err(error) => assert_eq!(error.kind(), ErrorKind::OutOfMemory, "{name}"),
        }
        job(&mut Solver::with_buffer(buffer))
    });
    used
}

/// Sweeps a model's count of solutions and the minima of its first integers. Its reserves must shrink to fit.
fn sweep_model(name: &str, build: impl Fn(&mut Solver) -> Result<Counts, Error>) {
    let used = sweep_solver(name, |solver| {
        build(solver)?;
        solver.solve([])?;
        solver.count([])?;
        let (count, mut minima) = (solver.statistic("solutions")?, Vec::new());
        for integer in (0..3).map(Integer::from_index) {
            if solver.bounds(integer).is_ok() {
                minima.push((solver.minimize(integer, [])?, solver.value(integer).ok()));
            }
        }
        Ok((count, minima))
    });
    let buffer = &mut vec![MaybeUninit::uninit(); used - 1000];
    assert!(build(&mut Solver::with_buffer(buffer)).is_ok(), "{name} does not shrink");
}

#[test]
fn every_buffer_size_gives_a_graph_model_its_answers_or_is_short() {
    for (index, (directed, parts)) in models().chain(subgraphs()).enumerate() {
        sweep_model(&format!("model {index}"), |solver| build(solver, directed, 3, parts));
    }
}

#[test]
fn every_buffer_size_gives_a_model_of_lists_its_answers_or_is_short() {
    for named in NAMED {
        for values in [0, 3] {
            sweep_model(named.0, |solver| build_named(solver, named, [2, values, 1]));
        }
    }
    for name in ["alldifferent", "alldifferent_domain", "cardinality"] {
        sweep_model(name, |solver| build_distinct(solver, name, [3, 3, 1, 1]));
    }
}

#[test]
fn every_buffer_size_gives_a_timetable_its_hours_or_is_short() {
    let plain = Lessons::new((0..12).map(|lesson| (lesson % 3, lesson % 4)));
    let hard = Lessons { most_hours: 6, ..plain.clone().with_rivals(5) };
    for lessons in [Lessons { rooms: 2, ..plain.clone() }, plain, Lessons { rooms: 3, ..hard.clone() }, hard]
    {
        sweep_solver("a timetable", |solver| {
            let (outcome, best) = lessons.run(solver);
            Ok((outcome?, best.map(|(hours, _)| hours)))
        });
    }
}

#[test]
fn every_workspace_gives_a_plain_function_its_answer_or_is_short() {
    fn sweep_plain<T: PartialEq + Debug>(
        counts: &[(&str, u64)],
        job: impl Fn(&mut [MaybeUninit<u8>]) -> Result<T, Error>,
    ) {
        let size = buffer_size(counts.iter().copied()).unwrap();
        let expected = job(&mut vec![MaybeUninit::new(0); 9 * size]).unwrap();
        sweep(&format!("{counts:?}"), [size, 400], &expected, job);
    }
    let (tails, heads): (Vec<_>, Vec<_>) = (0..12).map(|edge| (edge / 4, 3 + edge % 4)).unzip();
    let graph = [("colouring.nodes", 7), ("colouring.edges", 12)];
    for colour in [colour_bipartite, colour_simple] {
        sweep_plain(&graph, |workspace| {
            let mut colours = [0; 12];
            colour(workspace, 7, &tails, &heads, &mut colours).map(|count| (count, colours))
        });
    }
    sweep_plain(&graph, |workspace| {
        let mut colours = [0, 1, 2, 3, 1, 2, 3, 0, 2, 3, 0, 1];
        balance_colours(workspace, 7, &tails, &heads, &mut colours, 6).map(|()| colours)
    });
    sweep_plain(&[("alldifferent_bounds.intervals", 4)], |workspace| {
        let (mut min, mut max) = ([1, 1, 1, 2], [2, 2, 4, 9]);
        alldifferent_bounds(workspace, &mut min, &mut max).map(|overfull| (overfull, min, max))
    });
    for (characteristic, key) in CHARACTERISTICS {
        sweep_plain(&[("nodes", 7), ("arcs", 12), (key, 1)], |workspace| {
            characteristic_bounds(
                workspace,
                characteristic,
                Direction::Directed,
                &[Some(true); 7],
                &tails,
                &heads,
                &[None; 12],
            )
        });
    }
}

#[test]
fn a_model_that_is_sealed_without_proposals_or_levels_takes_less_and_knows_as_much() {
    for (index, (directed, parts)) in models().chain(subgraphs()).enumerate() {
        let options = [("seed", 0), ("search.proposals", 0), ("reserve.levels", 0)];
        let [(full, known), (plain, without_proposals), (least, at_root)] = options.map(|(key, value)| {
            let build = |solver: &mut Solver| {
                solver.set_option(key, value)?;
                build(solver, directed, 12, parts).map(|counts| [counts, vec![(key, value)]].concat())
            };
            assert_query_fits(&format!("model {index} with {key}"), build);
            let mut solver = solver();
            build(&mut solver).unwrap();
            let outcome = solver.propagate(Effort::Full).unwrap();
            (
                solver.statistic("arena_bytes").unwrap(),
                (outcome, Vec::from_iter(solver.deductions().unwrap())),
            )
        });
        assert!(known == without_proposals && known == at_root, "model {index}");
        assert!(least < plain && plain <= full && (index > 0 || plain < full), "model {index}");
    }
}

#[test]
fn a_section_leaves_out_the_same() {
    for key in ["search.proposals", "reserve.levels"] {
        let mut solver = solver();
        solver.set_option(key, 0).unwrap();
        let (graph, switch) = (planted(true, 12, 3, 1).post(&mut solver).unwrap(), solver.boolean().unwrap());
        solver.only_if(Some(switch)).unwrap();
        solver.circuit(graph, Visit::All).unwrap();
        solver.only_if(None).unwrap();
        solver.seal().unwrap();
        assert_eq!(solver.propagate(Effort::Full), Ok(Outcome::Consistent));
    }
}

#[test]
fn proposals_that_were_left_out_cannot_be_turned_on() {
    for at_sealing in [0, 1] {
        let mut solver = solver();
        solver.set_option("search.proposals", at_sealing).unwrap();
        build(&mut solver, true, 12, &PARTS[..1]).unwrap();
        solver.set_option("search.proposals", 0).unwrap();
        match solver.set_option("search.proposals", 1) {
            Ok(()) => assert_eq!(at_sealing, 1),
            late if at_sealing == 0 => refused(late, ErrorKind::WrongPhase, "sealed without proposals"),
            Err(error) => panic!("{error}"),
        }
        assert_eq!(solver.solve([]), Ok(Outcome::Feasible));
    }
}

#[test]
fn a_model_that_cannot_be_sealed_can_be_with_a_smaller_reserve() {
    let mut buffer = vec![MaybeUninit::uninit(); 4000];
    let mut solver = Solver::with_buffer(&mut buffer);
    let x = solver.integer(3, 9).unwrap();
    assert_eq!(
        solver.integer_with_values(&Vec::from_iter(0..999)).unwrap_err().kind(),
        ErrorKind::OutOfMemory
    );
    solver.set_option("reserve.levels", 100_000).unwrap();
    assert_eq!(solver.seal().unwrap_err().kind(), ErrorKind::OutOfMemory);
    solver.set_option("reserve.levels", 10).unwrap();
    solver.seal().unwrap();
    assert_eq!((solver.count([]), solver.statistic("solutions")), (Ok(Outcome::Feasible), Ok(7)));
    assert_eq!((solver.minimize(x, []), solver.value(x)), (Ok(Outcome::Optimal), Ok(3)));
}

/// Builds and seals so many calls on one list, whose integers have so many values each, shifted by `step` from the last.
fn build_distinct(
    solver: &mut Solver,
    name: &str,
    [length, values, step, calls]: [u64; 4],
) -> Result<Counts, Error> {
    let mut integer = |first: u64| match name {
        "alldifferent" => solver.integer(0, values as i64),
        _ => solver.integer_with_values(&Vec::from_iter((first..first + values).map(|value| value as i64))),
    };
    let list = (0..length).map(|place| integer(place * step)).collect::<Result<Vec<_>, _>>()?;
    let (count, literals) = (solver.integer(0, 9)?, length * values);
    for _ in 0..calls {
        match name {
            "alldifferent" => solver.alldifferent(list.clone(), Consistency::Bounds)?,
            "alldifferent_domain" => solver.alldifferent(list.clone(), Consistency::Domain)?,
            _ => solver.cardinality(list.clone(), (0..values as i64).map(|value| (2 * value - 9, count)))?,
        }
    }
    let mut counts = match name {
        "alldifferent" => {
            vec![("alldifferent", calls), ("alldifferent.variables", length), ("integer", length + 1)]
        }
        "alldifferent_domain" => vec![
            ("alldifferent_domain", calls),
            ("alldifferent_domain.variables", length),
            ("alldifferent_domain.values", literals),
        ],
        _ => vec![
            ("cardinality", calls),
            ("cardinality.variables", length),
            ("cardinality.values", literals),
            ("cardinality.counts", values),
        ],
    };
    if name != "alldifferent" {
        counts.extend([("integer", 1), ("integer_with_values", length), ("values", literals)]);
    }
    solver.seal().map(|()| counts)
}

#[test]
fn the_query_fits_alldifferent_and_cardinality() {
    for name in ["alldifferent", "alldifferent_domain", "cardinality"] {
        for [length, values, calls] in
            [[0, 1, 1], [1, 1, 99], [3, 40, 9], [9, 9, 99], [40, 40, 1], [3000, 2, 1]]
        {
            for sizes in [0, values].map(|step| [length, values, step, calls]) {
                assert_query_fits(&format!("{name} of {sizes:?}"), |solver| {
                    build_distinct(solver, name, sizes)
                });
            }
        }
    }
    assert_query_fits("repeated integers", |solver| {
        let x = solver.integer(0, 1)?;
        (0..99).try_for_each(|_| solver.alldifferent([x, x], Consistency::Bounds))?;
        solver.seal().map(|()| vec![("integer", 1), ("alldifferent", 99), ("alldifferent.variables", 2)])
    });
}

#[test]
fn a_call_for_distinct_values_that_runs_out_of_memory_leaves_nothing() {
    for consistency in [Consistency::Bounds, Consistency::Domain] {
        let mut refusals = 0;
        for size in (1200..4000).step_by(16) {
            let mut buffer = vec![MaybeUninit::new(0xFF); 9 * size];
            let mut solver = Solver::with_buffer(&mut buffer);
            let x = solver.integer_with_values(&[1, 2]).unwrap();
            let Err(error) = solver.alldifferent(vec![x; 3000], consistency) else { continue };
            assert_eq!(error.kind(), ErrorKind::OutOfMemory);
            if solver.seal().is_ok() && solver.count([]).is_ok() {
                assert_eq!(solver.statistic("solutions"), Ok(2));
                refusals += 1;
            }
        }
        assert!(refusals > 5);
    }
}

/// Checks the query on a timetable, with or without room for the complete search, which it then must need.
fn assert_query_fits_timetable(lessons: &Lessons, searches: bool) {
    let [teachers, classes] =
        lessons.people.each_ref().map(|side| side.iter().max().map_or(0, |&last| last + 1));
    let mut counts = vec![
        ("timetable.teachers", teachers.into()),
        ("timetable.classes", classes.into()),
        ("timetable.lessons", lessons.count() as u64),
        ("timetable.unavailable", lessons.away.concat().len() as u64),
    ];
    if searches {
        let mut buffer = vec![MaybeUninit::new(0xA5); buffer_size(counts.clone()).unwrap()];
        assert_eq!(
            lessons.run(&mut Solver::with_buffer(&mut buffer)).0.unwrap_err().kind(),
            ErrorKind::OutOfMemory
        );
        counts.push(("timetable.search_hours", lessons.most_hours.into()));
        counts.push(("timetable.rooms", (lessons.rooms < teachers.min(classes)).into()));
        let without_pairs = buffer_size(counts.clone()).unwrap();
        let pairs: std::collections::BTreeSet<_> = lessons.people[0].iter().zip(&lessons.people[1]).collect();
        counts.push(("timetable.pairs", pairs.len() as u64));
        assert!(buffer_size(counts.clone()).unwrap() <= without_pairs);
    }
    assert_query_fits(&format!("{counts:?}"), |solver| {
        lessons.run(solver).0?;
        assert_eq!(has_searched(solver), searches, "{counts:?}");
        Ok(counts.clone())
    });
}

#[test]
fn the_query_fits_timetables() {
    for [teachers, classes, count] in [[1, 1, 30], [5, 7, 30], [30, 1, 300], [40, 33, 3000], [900, 900, 900]]
    {
        let mut lessons = Lessons::new((0..count).map(|lesson| (lesson % teachers, lesson % classes)));
        for rooms in [1, u32::MAX] {
            assert_query_fits_timetable(&Lessons { rooms, ..lessons.clone() }, false);
        }
        lessons.away[0].extend((0..count).map(|hour| [0, 2 * count + hour]));
        for rooms in [1, u32::MAX] {
            assert_query_fits_timetable(&Lessons { rooms, ..lessons.clone() }, false);
        }
    }
    for [teachers, classes, count, hours] in
        [[1, 1, 0, 2], [1, 1, 20, 21], [5, 7, 30, 8], [12, 1, 12, 13], [90, 90, 90, 3]]
    {
        let lessons = Lessons::new((0..count).map(|lesson| (lesson % teachers, lesson % classes)));
        assert_query_fits_timetable(&Lessons { most_hours: hours, ..lessons.with_rivals(hours) }, true);
    }
}

/// The other tests of these functions show that the size suffices.
#[test]
fn half_the_workspace_of_the_query_is_too_little_for_intervals_and_colourings() {
    let half = |counts: &[(&str, u64)]| {
        vec![MaybeUninit::uninit(); buffer_size(counts.iter().copied()).unwrap() / 2]
    };
    let (tails, heads): (Vec<_>, Vec<_>) = (0..900).map(|edge| (edge / 30, 30 + edge % 30)).unzip();
    let colours = &mut Vec::from_iter(0..900);
    let graph = [("colouring.nodes", 60), ("colouring.edges", 900), ("colouring.colours", 90_000)];
    for result in [
        alldifferent_bounds(
            &mut half(&[("alldifferent_bounds.intervals", 900)]),
            &mut [0; 900],
            &mut [900; 900],
        )
        .map(drop),
        colour_bipartite(&mut half(&graph[..2]), 60, &tails, &heads, colours).map(drop),
        colour_simple(&mut half(&graph[..2]), 60, &tails, &heads, colours).map(drop),
        balance_colours(&mut half(&graph), 60, &tails, &heads, colours, 90_000),
    ] {
        refused(result, ErrorKind::OutOfMemory, "bytes that suffice");
    }
}
