//! Models on 200 nodes or variables that together use every propagator.
//!
//! Graphs join random points of a square to their nearest neighbours, and an arc weighs its length.

use secateur::Direction::{Directed, Undirected};
use secateur::{
    Characteristic, Consistency, Degree, Direction, Effort, Error, Fact, Graph, Growth, Integer, Relation,
    Solver, Visit,
};

use crate::harness::{Dice, solver};

type Result<T = ()> = std::result::Result<T, Error>;

const NODES: u32 = 200;
const SIDE: u32 = 1000;
const NEIGHBOURS: usize = 6;
/// The nodes nearest to two opposite corners, and to the middle.
const FIRST: u32 = 0;
const LAST: u32 = 1;
const MIDDLE: u32 = 2;

pub struct Model {
    pub solver: Solver<'static>,
    pub dice: Dice,
    /// The integers that a dive splits, before it turns to the Booleans.
    pub decided: Vec<Integer>,
    /// More than 1 where a decision takes much work, or deductions come late.
    pub patience: u64,
    points: Vec<[i64; 2]>,
    /// Those of the latest graph.
    arcs: Vec<[u32; 2]>,
    /// The weights, and by how many percent each may pass its bound at the root.
    pub totals: Vec<Integer>,
    percents: Vec<i64>,
}

impl Model {
    pub fn new(seed: u64) -> Self {
        let mut dice = Dice(seed);
        let mut points: Vec<[i64; 2]> =
            (0..NODES).map(|_| [(); 2].map(|()| dice.below(SIDE as usize) as i64)).collect();
        points[..3].copy_from_slice(&[0, SIDE, SIDE / 2].map(|place| [place.into(); 2]));
        Self {
            solver: solver(),
            dice,
            decided: Vec::new(),
            patience: 1,
            points,
            arcs: Vec::new(),
            totals: Vec::new(),
            percents: Vec::new(),
        }
    }

    pub fn seal(&mut self) -> Result {
        self.solver.seal()?;
        self.solver.propagate(Effort::Full)?;
        let limit =
            |(&total, percent)| Ok(Fact::AtMost(total, self.solver.bounds(total)?.0 * (100 + percent) / 100));
        let limits = self.totals.iter().zip(&self.percents).map(limit).collect::<Result<Vec<_>>>()?;
        self.solver.assign(limits)
    }

    fn between(&mut self, low: u32, high: u32) -> i64 {
        i64::from(low) + self.dice.below((high - low + 1) as usize) as i64
    }

    fn distance(&self, ends: [u32; 2]) -> i64 {
        let [a, b] = ends.map(|end| self.points[end as usize]);
        ((a[0] - b[0]).pow(2) + (a[1] - b[1]).pow(2)).isqrt()
    }

    fn lengths(&self) -> Vec<i64> {
        self.arcs.iter().map(|&ends| self.distance(ends)).collect()
    }

    /// A directed graph has both ways of each edge. `more` are further edges.
    fn graph_with(
        &mut self,
        direction: Direction,
        more: impl IntoIterator<Item = [u32; 2]>,
    ) -> Result<Graph> {
        let mut arcs: Vec<_> = more.into_iter().collect();
        for node in 0..NODES {
            let mut others: Vec<_> = (0..NODES).filter(|&other| other != node).collect();
            others.sort_by_cached_key(|&other| self.distance([node, other]));
            arcs.extend(others[..NEIGHBOURS].iter().map(|&other| [node, other]));
        }
        self.arcs = arcs.iter().flat_map(|&[a, b]| [[a, b], [b, a]]).collect();
        self.arcs.retain(|&[a, b]| direction == Directed || a <= b);
        self.arcs.sort_unstable();
        self.arcs.dedup();
        let [tails, heads] = [0, 1].map(|end| self.arcs.iter().map(|arc| arc[end]).collect::<Vec<_>>());
        self.solver.graph(direction, NODES, &tails, &heads)
    }

    fn graph(&mut self, direction: Direction) -> Result<Graph> {
        self.graph_with(direction, [])
    }

    /// Each of the first `roots` nodes may be one.
    fn forest(&mut self, direction: Direction, roots: u32, [fewest, most]: [i64; 2]) -> Result<Graph> {
        let graph = self.graph_with(direction, (MIDDLE..MIDDLE + roots).map(|node| [node; 2]))?;
        let trees = self.solver.integer(fewest, most)?;
        self.solver.tree(graph, trees).map(|()| graph)
    }

    fn path(&mut self, direction: Direction, visit: Visit) -> Result<Graph> {
        let graph = self.graph(direction)?;
        self.solver.path(graph, visit, &[FIRST], &[LAST]).map(|_| graph)
    }

    fn routes(&mut self, most: i64) -> Result<Graph> {
        let graph =
            self.graph_with(Directed, (0..NODES).filter(|&node| node != MIDDLE).map(|node| [MIDDLE, node]))?;
        let count = self.solver.integer(1, most)?;
        self.solver.routes(graph, Visit::All, MIDDLE, count).map(|()| graph)
    }

    fn require(&mut self, graph: Graph, nodes: impl IntoIterator<Item = u32>) -> Result {
        nodes.into_iter().try_for_each(|node| self.solver.clause([self.solver.node(graph, node)?.into()]))
    }

    fn limit(&mut self, graph: Graph, weights: &[i64], percent: i64) -> Result {
        self.totals.push(self.solver.weight(graph, weights)?);
        self.percents.push(percent);
        Ok(())
    }

    fn limit_length(&mut self, graph: Graph, percent: i64) -> Result {
        self.limit(graph, &self.lengths(), percent)
    }

    fn integers(&mut self, mut range: impl FnMut(&mut Self, u32) -> [i64; 2]) -> Result<Vec<Integer>> {
        let integer = |node| {
            let [min, max] = range(self, node);
            self.solver.integer(min, max)
        };
        (0..NODES).map(integer).collect()
    }

    /// Each has some of the numbers below `values`, and among them its own place's remainder.
    fn with_values(&mut self, values: u32, each: usize) -> Result<Vec<Integer>> {
        let integer = |place| {
            let mut own: Vec<_> = (1..each).map(|_| self.between(0, values - 1)).collect();
            own.push(i64::from(place % values));
            own.sort_unstable();
            own.dedup();
            self.solver.integer_with_values(&own)
        };
        (0..NODES).map(integer).collect()
    }

    fn count(&mut self, characteristic: Characteristic, [min, max]: [i64; 2]) -> Result {
        let (graph, count) = (self.graph(Directed)?, self.solver.integer(min, max)?);
        self.solver.characteristic(graph, characteristic, Relation::Equal, count)
    }
}

type Build = fn(&mut Model) -> Result;

pub const ALL: &[(&str, Build)] = &[
    ("spanning tree with degrees", |model| {
        model.patience = 2;
        let graph = model.graph(Undirected)?;
        model.solver.spanning_tree(graph)?;
        model.solver.degree_limits(graph, Degree::Total, &[1], &[3])?;
        model.limit_length(graph, 10)
    }),
    ("cheap arborescence", |model| {
        model.patience = 2;
        let graph = model.forest(Directed, 1, [1, 1])?;
        model.limit_length(graph, 10)
    }),
    ("directed forest", |model| {
        model.patience = 2;
        let graph = model.forest(Directed, 20, [8, 10])?;
        model.solver.degree_limits(graph, Degree::Children, &[0], &[1])
    }),
    ("undirected forest", |model| {
        let graph = model.forest(Undirected, 20, [8, 10])?;
        model.solver.degree_limits(graph, Degree::Children, &[0], &[3])
    }),
    ("ancestors", |model| {
        model.patience = 8;
        let graph = model.forest(Directed, 1, [1, 1])?;
        (1..4).try_for_each(|pair| {
            model.solver.ancestor(graph, 10 * pair, 10 * pair + 1)?;
            model.solver.incomparable(graph, 10 * pair + 2, 10 * pair + 3)
        })
    }),
    ("shallow tree", |model| {
        let graph = model.forest(Undirected, 1, [1, 1])?;
        let depths = model.integers(|_, node| [0, if node == MIDDLE { 0 } else { 16 }])?;
        model.solver.accumulate(graph, Growth::Exact, &[1], depths)
    }),
    ("capacitated tree", |model| {
        let graph = model.forest(Directed, 1, [1, 1])?;
        let loads = model.integers(|_, node| [0, if node == MIDDLE { NODES.into() } else { 50 }])?;
        model.solver.subtree_loads(graph, &[1], loads)
    }),
    ("tour", |model| {
        model.patience = 8;
        let graph = model.graph(Undirected)?;
        model.solver.circuit(graph, Visit::All)?;
        model.limit_length(graph, 10)
    }),
    ("directed circuit", |model| {
        model.patience = 2;
        let graph = model.graph(Directed)?;
        model.solver.circuit(graph, Visit::All)
    }),
    ("path with resources", |model| {
        let graph = model.path(Directed, Visit::Chosen)?;
        let tolls: Vec<_> = (0..model.arcs.len()).map(|_| model.between(1, 100)).collect();
        model.limit_length(graph, 30)?;
        model.limit(graph, &tolls, 100)
    }),
    ("path through nodes", |model| {
        let graph = model.path(Undirected, Visit::Chosen)?;
        model.require(graph, 2..8)?;
        model.limit_length(graph, 100)
    }),
    ("path with precedences", |model| {
        model.patience = 2;
        let graph = model.path(Directed, Visit::Chosen)?;
        model.require(graph, 2..22)?;
        let pairs: Vec<_> =
            (0..100).map(|_| (model.between(2, 100) as u32, model.between(101, NODES - 1) as u32)).collect();
        model.solver.precedences(graph, pairs.into_iter().chain((2..12).map(|node| (node, node + 10))))
    }),
    ("routes with time windows", |model| {
        model.patience = 2;
        let graph = model.routes(40)?;
        let times = model.integers(|model, node| {
            let opens = model.distance([MIDDLE, node]) + model.between(0, 1000);
            if node == MIDDLE { [0, 0] } else { [opens, opens + 500] }
        })?;
        model.solver.accumulate(graph, Growth::AtLeast, &model.lengths(), times)
    }),
    ("routes with capacities", |model| {
        model.patience = 2;
        let graph = model.routes(20)?;
        let demands: Vec<_> = (0..NODES).map(|_| model.between(1, 9)).collect();
        let capacity = demands.iter().sum::<i64>() * 105 / 100 / 20;
        let amounts: Vec<_> = model.arcs.iter().map(|&[_, head]| demands[head as usize]).collect();
        let loads = model.integers(|_, node| [0, if node == MIDDLE { 0 } else { capacity }])?;
        model.solver.accumulate(graph, Growth::Exact, &amounts, loads)
    }),
    ("disjoint paths", |model| {
        let graph = model.graph(Undirected)?;
        model.solver.paths(graph, &[3, 4, 5], &[6, 7, 8], &[1]).map(drop)
    }),
    ("Steiner tree", |model| {
        let graph = model.graph(Undirected)?;
        model.solver.steiner_tree(graph)?;
        model.require(graph, 0..20)?;
        model.limit_length(graph, 30)
    }),
    ("Steiner arborescence", |model| {
        let graph = model.graph(Directed)?;
        model.solver.reachable(graph, MIDDLE)?;
        model.require(graph, 0..20)?;
        model.limit_length(graph, 30)
    }),
    ("one of two paths", |model| {
        let (graph, choice) = (model.graph(Directed)?, model.solver.integer_with_values(&[0, 1])?);
        model.decided.push(choice);
        for (value, end) in [(0, MIDDLE), (1, LAST)] {
            model.solver.only_if(Some(model.solver.equals(choice, value)?))?;
            model.solver.path(graph, Visit::Chosen, &[FIRST], &[end])?;
        }
        model.solver.only_if(None)
    }),
    ("connected", |model| {
        let graph = model.graph(Undirected)?;
        model.solver.connected(graph)
    }),
    ("strongly connected", |model| {
        let graph = model.graph(Directed)?;
        model.solver.strongly_connected(graph)
    }),
    ("acyclic", |model| {
        let graph = model.graph(Directed)?;
        model.solver.acyclic(graph)
    }),
    ("arcs", |model| model.count(Characteristic::Arcs, [100, 100])),
    ("nodes", |model| model.count(Characteristic::Nodes, [30, 30])),
    ("components", |model| model.count(Characteristic::Components, [40, 40])),
    ("strong components", |model| model.count(Characteristic::StrongComponents, [150, 150])),
    ("few strong components", |model| model.count(Characteristic::StrongComponents, [1, 3])),
    ("sinks", |model| model.count(Characteristic::Sinks, [60, 60])),
    ("few sources", |model| model.count(Characteristic::Sources, [0, 2])),
    ("several counts", |model| {
        model.patience = 2;
        let graph = model.graph(Directed)?;
        let counts = [
            (Characteristic::Arcs, 50, 100),
            (Characteristic::Nodes, 80, 120),
            (Characteristic::Components, 5, 30),
        ];
        counts.into_iter().try_for_each(|(characteristic, min, max)| {
            let count = model.solver.integer(min, max)?;
            model.solver.characteristic(graph, characteristic, Relation::Equal, count)
        })
    }),
    ("alldifferent on bounds", |model| {
        model.decided = model.integers(|model, place| {
            [-1, 1]
                .map(|side| i64::from(place) + side * model.between(0, 8))
                .map(|end| end.clamp(0, NODES.into()))
        })?;
        model.solver.alldifferent(model.decided.clone(), Consistency::Bounds)
    }),
    ("alldifferent on domains", |model| {
        let integers = model.with_values(NODES, 6)?;
        model.solver.alldifferent(integers, Consistency::Domain)
    }),
    ("cardinality", |model| {
        let integers = model.with_values(40, 4)?;
        let counts =
            (0..40).map(|value| Ok((value, model.solver.integer(4, 6)?))).collect::<Result<Vec<_>>>()?;
        model.solver.cardinality(integers, counts)
    }),
    ("knapsack", |model| {
        model.decided = model.integers(|_, _| [0, 3])?;
        let terms: Vec<_> =
            model.decided.clone().into_iter().map(|item| (item, model.between(1, 100))).collect();
        model.solver.linear([], terms, 0, 5000)
    }),
    ("changes", |model| {
        let (integers, count) = (model.with_values(5, 4)?, model.solver.integer(0, 120)?);
        model.solver.change(integers, Relation::NotEqual, count)
    }),
    ("colouring", |model| {
        let (graph, colours) = (model.graph(Undirected)?, model.with_values(6, 6)?);
        model.solver.compare_ends(graph, colours, Relation::Equal)?;
        model.solver.degree_limits(graph, Degree::Total, &[0], &[1])
    }),
    ("inverse", |model| {
        let (all, successors): (Vec<_>, _) = ((0..NODES.into()).collect(), model.with_values(NODES, 6)?);
        let predecessors =
            (0..NODES).map(|_| model.solver.integer_with_values(&all)).collect::<Result<Vec<_>>>()?;
        model.solver.inverse(successors, predecessors)
    }),
    ("element", |model| {
        let places: Vec<_> = (0..NODES.into()).collect();
        let (index, value) =
            (model.solver.integer_with_values(&places)?, model.solver.integer_with_values(&places)?);
        let table = model.with_values(NODES, 4)?;
        model.solver.element(index, table, value)
    }),
    ("tables", |model| {
        let integers = model.with_values(6, 6)?;
        let cells: Vec<_> = (0..3 * 150).map(|_| model.between(0, 5)).collect();
        integers.windows(3).step_by(2).try_for_each(|three| model.solver.table(three.to_vec(), &cells))
    }),
    ("cumulative", |model| {
        model.decided = model.integers(|_, task| [0, 20].map(|slack| i64::from(task) + slack))?;
        let [durations, demands] = [8, 3].map(|most| model.integers(|model, _| [model.between(1, most); 2]));
        let tasks = model.decided.iter().zip(durations?).zip(demands?);
        let capacity = model.solver.integer(11, 11)?;
        model.solver.cumulative(tasks.map(|((&start, duration), demand)| [start, duration, demand]), capacity)
    }),
    ("arithmetic", |model| {
        model.decided = model.integers(|_, _| [-20, 20])?;
        model.decided.clone().as_chunks().0.iter().try_for_each(|&[a, b, c, d, e]| {
            let (condition, solver) = (model.solver.boolean()?, &mut model.solver);
            solver.product(a, b, c)?;
            solver.maximum([b, c], d)?;
            solver.compare_iff(condition, d, Relation::Equal, e)?;
            solver.linear_iff(condition, [], [(a, 1), (e, 2)], -9, 9)
        })
    }),
];
