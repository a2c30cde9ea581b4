//! The benchmarks. Together they run each propagator that deduces above the root, and a comment
//! names those that a case is there for.

use secateur::Characteristic::{Arcs, Components, Nodes, Sinks, Sources, StrongComponents};
use secateur::Direction::{Directed, Undirected};
use secateur::{
    Consistency, CustomFilter, Degree, Effort, Fact, Growth, Halted, Literal, Relation, Scope, Visit,
};

use crate::Result;
use crate::model::{Build, Limit, Model};

const LARGE: [u32; 2] = [100, 10_000];
/// For a filter that would take about a second a cycle at the large size.
const HEAVY: [u32; 2] = [100, 900];
/// For a constraint with an arc for each pair of variables.
pub const SQUARED: [u32; 2] = [10, 100];

const BOTH: &[Effort] = &[Effort::Full, Effort::Adaptive];
/// With no pass over the whole graph, all efforts do the same.
const FULL: &[Effort] = &[Effort::Full];

pub const FREE: Limit = |min, max| [min, max];
const LEAST: Limit = |min, _| [min, min];
const MOST: Limit = |_, max| [max, max];
const NEAR_LEAST: Limit = |min, _| [min, min + 2];
const NEAR_MOST: Limit = |_, max| [max - 1, max];
const TENTH_MORE: Limit = |min, _| [min, min + min / 10];
const HALF_MORE: Limit = |min, _| [min, min + min / 2];

/// The name, the sizes, the efforts and the model.
pub const ALL: &[(&str, [u32; 2], &[Effort], Build)] = &[
    ("no constraint", LARGE, FULL, |model| {
        model.is_baseline = true;
        model.booleans().map(drop)
    }),
    // ends::Ends
    ("graph", LARGE, FULL, |model| model.graph(Directed).map(drop)),
    // values::Domain
    ("integer_with_values", LARGE, FULL, |model| model.with_values(20, 6).map(drop)),
    ("clause", LARGE, FULL, |model| {
        let literals = model.booleans()?;
        model.ends(Undirected, []);
        model
            .arcs
            .iter()
            .try_for_each(|ends| model.solver.clause(ends.map(|end| literals[end as usize].into())))
    }),
    // sum::Sum<&[(Literal, i64)]>
    ("linear on literals", LARGE, FULL, |model| {
        let (items, weights) = (model.booleans()?, model.amounts(model.size as usize, 1000));
        model.solver.linear(items.into_iter().zip(weights), [], 0, 1950)
    }),
    ("linear on integers", LARGE, FULL, |model| {
        let (items, weights) = (model.integers(|_, _| [0, 3])?, model.amounts(model.size as usize, 1000));
        model.decide_ends(&items)?;
        model.solver.linear([], items.into_iter().zip(weights), 0, 5850)
    }),
    // sum::Sum<Arcs>
    ("weight", LARGE, FULL, |model| {
        let graph = model.terminals(Undirected, 1)?;
        model.length(graph, FREE)
    }),
    // degree::DegreeFilter
    ("degree_limits", LARGE, FULL, |model| {
        let graph = model.terminals(Directed, 1)?;
        model.solver.degree_limits(graph, Degree::Out, &[1], &[1])
    }),
    ("degrees", LARGE, FULL, |model| {
        let (graph, degrees) = (model.terminals(Undirected, 1)?, model.integers(|_, _| [1, 3])?);
        model.solver.degrees(graph, Degree::Total, degrees)
    }),
    ("custom_filter", LARGE, FULL, |model| {
        let literals = model.booleans()?;
        literals.windows(2).try_for_each(|pair| {
            model.solver.custom_filter(NotBoth([pair[0], pair[1]]), pair.iter().copied(), [], [])
        })
    }),
    // tree::dominance::Dominance, tree::no_cycle::NoCycle, sum::Sum<Loops>
    ("tree, directed", LARGE, BOTH, |model| model.forest(Directed, 10).map(drop)),
    // tree::bridges::Bridges
    ("tree, undirected", LARGE, BOTH, |model| model.forest(Undirected, model.size).map(drop)),
    // tree::children::Children
    ("tree, few children", LARGE, BOTH, |model| {
        let graph = model.forest(Directed, 10)?;
        model.solver.degree_limits(graph, Degree::Children, &[0], &[1])
    }),
    // cost::Relaxed, by arborescences
    ("tree, weight", LARGE, BOTH, |model| {
        let graph = model.forest(Directed, model.size)?;
        model.length(graph, TENTH_MORE)
    }),
    // order::lineage::Lineage
    ("ancestor, incomparable", LARGE, BOTH, |model| {
        let (graph, size) = (model.forest(Directed, model.size)?, model.size);
        model.solver.ancestor(graph, size / 2 + 5, size - 1)?;
        model.solver.incomparable(graph, size / 4, size / 4 + 2)
    }),
    // order::accumulate::Accumulate
    ("accumulate, depths", LARGE, BOTH, |model| {
        let (graph, most) = (model.forest(Undirected, model.size)?, 2 * i64::from(model.size.isqrt()));
        let depths = model.integers(|_, node| [0, if node == 0 { 0 } else { most }])?;
        model.solver.accumulate(graph, Growth::Exact, &[1], depths)
    }),
    // order::loads::LoadFilter
    ("subtree_loads", LARGE, BOTH, |model| {
        let (graph, all) = (model.forest(Directed, 10)?, i64::from(model.size));
        let loads = model.integers(|_, node| [0, if node == 0 { all } else { 20 }])?;
        model.solver.subtree_loads(graph, &[1], loads)
    }),
    ("spanning_tree", LARGE, BOTH, |model| {
        let graph = model.graph(Undirected)?;
        model.midway(graph)?;
        model.solver.spanning_tree(graph)
    }),
    // cost::Relaxed, by spanning trees
    ("spanning_tree, weight", LARGE, BOTH, |model| {
        let graph = model.graph(Undirected)?;
        model.solver.spanning_tree(graph)?;
        model.length(graph, |min, _| [min, min + 100])
    }),
    ("spanning_tree, degrees, CPD", LARGE, BOTH, |model| bounded_tree(model, 3)),
    ("spanning_tree, degrees, CPS", LARGE, BOTH, |model| bounded_tree(model, 2)),
    ("spanning_tree, degrees, CDS", LARGE, BOTH, |model| bounded_tree(model, 1)),
    // circuit::chains::Chains, circuit::matching::Matching, circuit::reach::Reach
    ("circuit, directed", LARGE, BOTH, |model| {
        let graph = model.graph(Directed)?;
        model.solver.circuit(graph, Visit::All)
    }),
    ("circuit, undirected", LARGE, BOTH, |model| {
        let graph = model.graph(Undirected)?;
        model.solver.circuit(graph, Visit::All)
    }),
    // cost::Relaxed, by cycle covers and by 1-trees
    ("circuit, directed, weight", HEAVY, BOTH, |model| {
        let graph = model.graph(Directed)?;
        model.solver.circuit(graph, Visit::All)?;
        model.length(graph, TENTH_MORE)
    }),
    ("circuit, undirected, weight", HEAVY, BOTH, |model| {
        let graph = model.graph(Undirected)?;
        model.solver.circuit(graph, Visit::All)?;
        model.length(graph, TENTH_MORE)
    }),
    ("path, directed", LARGE, BOTH, |model| {
        let graph = model.terminals(Directed, 13)?;
        model.path(graph).map(drop)
    }),
    ("path, acyclic", LARGE, BOTH, |model| {
        let [tails, heads] = model.ends(Undirected, []);
        let graph = model.solver.graph(Directed, model.size, &tails, &heads)?;
        model.path(graph).map(drop)
    }),
    // circuit::distances::Distances
    ("path, undirected, weight", LARGE, BOTH, |model| {
        let graph = model.graph(Undirected)?;
        model.path(graph)?;
        model.length(graph, HALF_MORE)
    }),
    ("path, two weights", HEAVY, BOTH, |model| {
        let (graph, tolls) = (model.graph(Directed)?, model.amounts(model.arcs.len(), 100));
        model.path(graph)?;
        model.length(graph, HALF_MORE)?;
        model.weight(graph, &tolls, HALF_MORE)
    }),
    // order::precedences::PrecedenceFilter
    ("precedences", LARGE, BOTH, |model| {
        let graph = model.terminals(Directed, 13)?;
        model.path(graph)?;
        model.solver.precedences(graph, (13..model.size).step_by(13).map(|node| (node - 13, node)))
    }),
    // sharing::SharingFilter
    ("paths", LARGE, BOTH, |model| {
        let (graph, size) = (model.graph(Undirected)?, model.size);
        model.solver.paths(graph, &[0, 4, 8], &[size - 9, size - 5, size - 1], &[1]).map(drop)
    }),
    // sum::Sum<Leaving>
    ("routes", LARGE, BOTH, |model| model.routes(model.size).map(drop)),
    // cost::Relaxed, by arborescences to the depot
    ("routes, weight", HEAVY, BOTH, |model| {
        let graph = model.routes(model.size / 10)?;
        model.length(graph, TENTH_MORE)
    }),
    // order::accumulate::earliest::Earliest
    ("accumulate, time windows", LARGE, BOTH, |model| {
        let graph = model.routes(model.size)?;
        let times = model.integers(|model, node| {
            let opens = model.distance([0, node]) + i64::from(model.below(500));
            if node == 0 { [0, 0] } else { [opens, opens + 300] }
        })?;
        model.solver.accumulate(graph, Growth::AtLeast, &model.lengths(), times)
    }),
    // order::accumulate::fleet::Fleet
    ("accumulate, capacities", LARGE, BOTH, |model| {
        let (graph, demands) = (model.routes(model.size / 10)?, model.amounts(model.size as usize, 9));
        let capacity = demands.iter().sum::<i64>() / i64::from(model.size / 10) + 2;
        let amounts: Vec<_> = model.arcs.iter().map(|&[_, head]| demands[head as usize]).collect();
        let loads = model.integers(|_, node| [0, if node == 0 { 0 } else { capacity }])?;
        model.solver.accumulate(graph, Growth::Exact, &amounts, loads)
    }),
    // connectivity::cuts::install
    ("connected", LARGE, BOTH, |model| {
        let graph = model.terminals(Undirected, 1)?;
        model.solver.connected(graph)
    }),
    // connectivity::strong::install
    ("strongly_connected", LARGE, BOTH, |model| {
        let graph = model.terminals(Directed, 1)?;
        model.solver.strongly_connected(graph)
    }),
    // connectivity::reachable::install
    ("reachable", LARGE, BOTH, |model| {
        let graph = model.terminals(Directed, 1)?;
        model.solver.reachable(graph, 0)
    }),
    // connectivity::cycles::forbid
    ("acyclic, directed", LARGE, BOTH, |model| {
        let graph = model.terminals(Directed, 1)?;
        model.solver.acyclic(graph)
    }),
    ("acyclic, undirected", LARGE, FULL, |model| {
        let graph = model.terminals(Undirected, 1)?;
        model.midway(graph)?;
        model.solver.acyclic(graph)
    }),
    ("steiner_tree", LARGE, BOTH, |model| {
        let graph = model.terminals(Undirected, 13)?;
        model.solver.steiner_tree(graph)
    }),
    // steiner::Steiner
    ("steiner_tree, weight", LARGE, BOTH, |model| {
        let graph = model.terminals(Undirected, 13)?;
        model.solver.steiner_tree(graph)?;
        model.length(graph, TENTH_MORE)
    }),
    // characteristics::pairing::Pairing, characteristics::normal::OnlyNeighbour
    ("fewest arcs", LARGE, BOTH, |model| model.characteristic(3, Arcs, LEAST)),
    ("most components", LARGE, BOTH, |model| model.characteristic(3, Components, MOST)),
    // characteristics::nodes::install_fewest, sum::Sum<Nodes>
    ("fewest nodes", LARGE, BOTH, |model| model.characteristic(23, Nodes, NEAR_LEAST)),
    ("fewest components", LARGE, BOTH, |model| model.characteristic(3, Components, LEAST)),
    // connectivity::cycles::install
    ("most strong components", LARGE, BOTH, |model| model.characteristic(3, StrongComponents, MOST)),
    ("fewest strong components", LARGE, BOTH, |model| model.characteristic(3, StrongComponents, LEAST)),
    // characteristics::sinks::install_most
    ("most sinks", LARGE, BOTH, |model| model.characteristic(3, Sinks, |_, max| [max / 3, max])),
    // characteristics::sinks::install_fewest
    ("fewest sources", LARGE, BOTH, |model| model.characteristic(1, Sources, LEAST)),
    // compared_ends::Reviser
    ("compare_ends", LARGE, FULL, |model| {
        let (graph, colours) = (model.graph(Undirected)?, model.with_values(6, 6)?);
        model.solver.compare_ends(graph, colours, Relation::Equal)
    }),
    // comparison::Comparison, characteristics::invariants::Invariants
    ("several counts", LARGE, BOTH, |model| {
        let graph = model.graph(Directed)?;
        [Arcs, Nodes, Components].into_iter().try_for_each(|characteristic| {
            let count = model.count(FREE)?;
            model.solver.characteristic(graph, characteristic, Relation::AtMost, count)
        })
    }),
    // alldifferent::Bounds
    ("alldifferent, bounds", LARGE, BOTH, |model| {
        let range = |model: &mut Model, place| {
            [-1, 1].map(|side| i64::from(place) + side * i64::from(model.below(5)))
        };
        let integers = model.integers(range)?;
        model.decide_ends(&integers)?;
        model.solver.alldifferent(integers, Consistency::Bounds)
    }),
    // cardinality::Counters, cardinality::FlowPropagator
    ("alldifferent, domains", LARGE, BOTH, |model| {
        let integers = model.with_values(model.size, 4)?;
        model.solver.alldifferent(integers, Consistency::Domain)
    }),
    ("cardinality", LARGE, BOTH, |model| {
        let (integers, values) = (model.with_values(model.size / 5, 4)?, 0..i64::from(model.size / 5));
        let counts =
            values.map(|value| Ok((value, model.solver.integer(4, 6)?))).collect::<Result<Vec<_>>>()?;
        model.solver.cardinality(integers, counts)
    }),
    // lookup::Supports
    ("element", HEAVY, BOTH, |model| {
        let index = model.solver.integer_with_values(&Vec::from_iter(0..model.size.into()))?;
        let value = model.solver.integer_with_values(&Vec::from_iter(0..model.size.into()))?;
        let table = model.with_values(model.size, 2)?;
        model.solver.element(index, table, value)
    }),
    // The other named constraints combine the filters above.
    ("change", LARGE, BOTH, |model| {
        let (integers, count) = (model.with_values(5, 4)?, model.count(NEAR_MOST)?);
        model.solver.change(integers, Relation::NotEqual, count)
    }),
    ("group", LARGE, BOTH, |model| {
        let (members, runs, count) = (model.booleans()?, model.count(FREE)?, model.count(FREE)?);
        model.solver.group(members, runs, count)
    }),
    ("cutset", LARGE, BOTH, |model| {
        let (kept, [tails, heads], count) = (model.booleans()?, model.ends(Directed, []), model.count(FREE)?);
        model.solver.cutset(kept, &tails, &heads, count)
    }),
    ("nvalue", SQUARED, BOTH, |model| {
        let (integers, count) = (model.with_values(model.size, 4)?, model.count(NEAR_MOST)?);
        model.solver.nvalue(integers, count)
    }),
    ("not_all_equal", LARGE, BOTH, |model| {
        let integers = model.with_values(5, 4)?;
        model.solver.not_all_equal(integers)
    }),
    ("soft_alldifferent_var", SQUARED, BOTH, |model| {
        let (integers, cost) = (model.with_values(model.size, 4)?, model.count(NEAR_LEAST)?);
        model.solver.soft_alldifferent_var(integers, cost)
    }),
    ("soft_alldifferent_ctr", SQUARED, BOTH, |model| {
        let (integers, cost) = (model.with_values(model.size, 4)?, model.count(LEAST)?);
        model.solver.soft_alldifferent_ctr(integers, cost)
    }),
    ("disjoint", SQUARED, BOTH, |model| {
        let (integers, others) = (model.with_values(model.size, 4)?, model.with_values(model.size, 4)?);
        model.solver.disjoint(integers, others)
    }),
    ("common", SQUARED, BOTH, |model| {
        let (integers, others) = (model.with_values(model.size, 4)?, model.with_values(model.size, 4)?);
        let (count, other_count) = (model.count(NEAR_MOST)?, model.count(FREE)?);
        model.solver.common(integers, others, count, other_count)
    }),
    ("inverse", SQUARED, BOTH, |model| {
        let (successors, all) = (model.with_values(model.size, 6)?, Vec::from_iter(0..model.size.into()));
        let predecessors =
            all.iter().map(|_| model.solver.integer_with_values(&all)).collect::<Result<Vec<_>>>()?;
        model.solver.inverse(successors, predecessors)
    }),
    ("cycle", SQUARED, BOTH, |model| {
        let (successors, count) = (model.with_values(model.size, 4)?, model.count(FREE)?);
        model.solver.cycle(successors, count)
    }),
    // switched::Switched, switch::Rest
    ("only_if, turning the switch", LARGE, BOTH, |model| {
        let (graph, switch) = (model.graph(Directed)?, model.solver.boolean()?);
        model.decisions.extend([switch, !switch].map(Fact::from));
        model.solver.only_if(Some(switch))?;
        model.path(graph)?;
        model.solver.only_if(None)
    }),
];

/// A spanning tree with limits on its degrees and its length, under one value of `spanning.method`.
fn bounded_tree(model: &mut Model, method: u64) -> Result {
    let graph = model.graph(Undirected)?;
    model.solver.set_option("spanning.method", method)?;
    model.solver.spanning_tree(graph)?;
    model.solver.degree_limits(graph, Degree::Total, &[1], &[3])?;
    model.length(graph, |min, _| [min, min + min / 50])
}

#[derive(Clone, Copy)]
struct NotBoth([Literal; 2]);

impl CustomFilter for NotBoth {
    fn propagate(&self, scope: &mut Scope) -> std::result::Result<(), Halted> {
        for side in 0..2 {
            if scope.state(self.0[side])? == Some(true) {
                scope.deduce(!self.0[1 - side], 0)?;
            }
        }
        Ok(())
    }
}
