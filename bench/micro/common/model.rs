//! The seeded parts from which the cases are built.
//!
//! A graph is like a road map: a square grid of shifted points with about four edges each, some of them diagonal. It
//! always has a Hamiltonian cycle, and an arc weighs its length. Node 0 and the last one are opposite corners.
//! A scattered graph has as many edges and such a cycle too, but between random points, so that no cache helps.

use secateur::Direction::Directed;
use secateur::{
    Characteristic, Direction, Effort, Fact, Graph, Integer, Literal, Outcome, Relation, Solver, Visit,
};

use crate::Result;

pub type Build = fn(&mut Model) -> Result;
/// Gives an integer's new bounds from those that it has at the root.
pub type Limit = fn(i64, i64) -> [i64; 2];

/// The distance between two rows of the grid.
const PITCH: u32 = 100;

pub struct Model {
    pub solver: Solver<'static>,
    /// The nodes or variables. For a graph, the square of an even number.
    pub size: u32,
    /// What the host may decide. If empty, either side of any open Boolean.
    pub decisions: Vec<Fact>,
    /// Whether a decision may deduce nothing.
    pub is_baseline: bool,
    /// Those of the latest graph.
    pub arcs: Vec<[u32; 2]>,
    /// The weights and counts.
    pub limits: Vec<(Integer, Limit)>,
    pub is_scattered: bool,
    points: Vec<[i64; 2]>,
    random: u64,
}

impl Model {
    pub fn new(size: u32) -> Self {
        let solver = Solver::with_allocator(&std::alloc::System, usize::MAX);
        let (decisions, arcs, points, limits) = Default::default();
        let mut model = Self {
            solver,
            size,
            decisions,
            is_baseline: false,
            is_scattered: false,
            arcs,
            points,
            limits,
            random: 1,
        };
        for node in 0..size {
            let place = [node % size.isqrt(), node / size.isqrt()];
            let point = place.map(|line| (line * PITCH + model.below(PITCH)).into());
            model.points.push(point);
        }
        model
    }

    /// Propagates at the root before and after the limits.
    pub fn settle(&mut self) -> Result<Outcome> {
        let outcome = self.solver.propagate(Effort::Full)?;
        if outcome != Outcome::Consistent {
            return Ok(outcome);
        }
        for &(integer, limit) in &self.limits {
            let (min, max) = self.solver.bounds(integer)?;
            let [min, max] = limit(min, max);
            self.solver.assign([Fact::AtLeast(integer, min), Fact::AtMost(integer, max)])?;
        }
        self.solver.propagate(Effort::Full)
    }

    /// From the high bits of a linear congruential generator.
    pub fn below(&mut self, limit: u32) -> u32 {
        self.random = self.random.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1);
        (((self.random >> 32) * u64::from(limit)) >> 32) as u32
    }

    pub fn amounts(&mut self, count: usize, most: u32) -> Vec<i64> {
        (0..count).map(|_| (1 + self.below(most)).into()).collect()
    }

    pub fn distance(&self, ends: [u32; 2]) -> i64 {
        let [a, b] = ends.map(|end| self.points[end as usize]);
        ((a[0] - b[0]).pow(2) + (a[1] - b[1]).pow(2)).isqrt()
    }

    pub fn lengths(&self) -> Vec<i64> {
        self.arcs.iter().map(|&ends| self.distance(ends)).collect()
    }

    fn roads(&mut self) -> Vec<[u32; 2]> {
        let (side, mut edges) = (self.size.isqrt(), Vec::new());
        for node in 0..self.size {
            let (column, has_next_row) = (node % side, node + side < self.size);
            // The cycle winds along the rows, turns in the second and the last column, and returns by the first.
            let is_on_cycle = column < 2 || column == side - 1;
            let steps = [
                (1, column + 1 < side),
                (side, has_next_row && (is_on_cycle || self.below(3) == 0)),
                (side + 1, has_next_row && column + 1 < side && self.below(3) == 0),
                (side - 1, has_next_row && column > 0 && self.below(3) == 0),
            ];
            edges.extend(steps.iter().filter(|step| step.1).map(|step| [node, node + step.0]));
        }
        edges
    }

    fn scattered(&mut self) -> Vec<[u32; 2]> {
        let mut order = Vec::from_iter(0..self.size);
        (2..self.size - 1).for_each(|place| order.swap(place as usize, 1 + self.below(place) as usize));
        let next = order.iter().cycle().skip(1);
        let edges = order.iter().zip(next).flat_map(|(&a, &b)| [[a, b], [a, self.below(self.size)]]);
        edges.filter(|[a, b]| a != b).collect()
    }

    /// Draws the edges, and returns tails and heads. A directed graph has both ways of each. `more` are further edges.
    pub fn ends(&mut self, direction: Direction, more: impl IntoIterator<Item = [u32; 2]>) -> [Vec<u32>; 2] {
        let mut edges = if self.is_scattered { self.scattered() } else { self.roads() };
        edges.extend(more);
        self.arcs = edges.iter().flat_map(|&[a, b]| [[a, b], [b, a]]).collect();
        self.arcs.retain(|&[a, b]| direction == Directed || a <= b);
        self.arcs.sort_unstable();
        self.arcs.dedup();
        [0, 1].map(|end| self.arcs.iter().map(|arc| arc[end]).collect())
    }

    fn graph_with(&mut self, direction: Direction, more: impl Iterator<Item = [u32; 2]>) -> Result<Graph> {
        let [tails, heads] = self.ends(direction, more);
        self.solver.graph(direction, self.size, &tails, &heads)
    }

    pub fn graph(&mut self, direction: Direction) -> Result<Graph> {
        self.graph_with(direction, [].into_iter())
    }

    /// A graph in which one node in `step` is required.
    pub fn terminals(&mut self, direction: Direction, step: usize) -> Result<Graph> {
        let graph = self.graph(direction)?;
        for node in (0..self.size).step_by(step) {
            self.solver.clause([self.solver.node(graph, node)?.into()])?;
        }
        Ok(graph)
    }

    /// Chooses a third of the edges along the rows, as a search would have, so that one more can come near a cycle.
    pub fn midway(&mut self, graph: Graph) -> Result {
        for (arc, [tail, head]) in (0..).zip(self.arcs.clone()) {
            if head == tail + 1 && tail % self.size.isqrt() > 0 && self.below(3) == 0 {
                self.solver.clause([self.solver.arc(graph, arc)?.into()])?;
            }
        }
        Ok(())
    }

    /// One node in `step` may be a root.
    pub fn forest(&mut self, direction: Direction, step: u32) -> Result<Graph> {
        let graph =
            self.graph_with(direction, (0..self.size).step_by(step as usize).map(|node| [node; 2]))?;
        let trees = self.solver.integer(1, (self.size / step).into())?;
        self.solver.tree(graph, trees).map(|()| graph)
    }

    /// From corner to corner.
    pub fn path(&mut self, graph: Graph) -> Result<Graph> {
        self.solver.path(graph, Visit::Chosen, &[0], &[self.size - 1]).map(|_| graph)
    }

    /// The depot is node 0, and is joined to all others.
    pub fn routes(&mut self, most: u32) -> Result<Graph> {
        let graph = self.graph_with(Directed, (1..self.size).map(|node| [0, node]))?;
        let count = self.solver.integer(1, most.into())?;
        self.solver.routes(graph, Visit::All, 0, count).map(|()| graph)
    }

    pub fn weight(&mut self, graph: Graph, weights: &[i64], limit: Limit) -> Result {
        self.limits.push((self.solver.weight(graph, weights)?, limit));
        Ok(())
    }

    pub fn length(&mut self, graph: Graph, limit: Limit) -> Result {
        self.weight(graph, &self.lengths(), limit)
    }

    /// An integer that counts something.
    pub fn count(&mut self, limit: Limit) -> Result<Integer> {
        let count = self.solver.integer(0, i64::from(self.size).pow(2))?;
        self.limits.push((count, limit));
        Ok(count)
    }

    /// Limits a characteristic of a directed graph in which one node in `step` is required.
    pub fn characteristic(&mut self, step: usize, characteristic: Characteristic, limit: Limit) -> Result {
        let (graph, count) = (self.terminals(Directed, step)?, self.count(limit)?);
        self.solver.characteristic(graph, characteristic, Relation::Equal, count)
    }

    pub fn booleans(&mut self) -> Result<Vec<Literal>> {
        (0..self.size).map(|_| self.solver.boolean()).collect()
    }

    pub fn integers(&mut self, mut range: impl FnMut(&mut Self, u32) -> [i64; 2]) -> Result<Vec<Integer>> {
        let size = self.size;
        let integer = |place| {
            let [min, max] = range(self, place);
            self.solver.integer(min, max)
        };
        (0..size).map(integer).collect()
    }

    /// Each has up to `each` of the numbers below `values`, and among them its own place's remainder.
    pub fn with_values(&mut self, values: u32, each: usize) -> Result<Vec<Integer>> {
        let size = self.size;
        let integer = |place| {
            let mut own: Vec<i64> = (1..each).map(|_| self.below(values).into()).collect();
            own.push(i64::from(place % values));
            own.sort_unstable();
            own.dedup();
            self.solver.integer_with_values(&own)
        };
        (0..size).map(integer).collect()
    }

    /// Has the host fix one of these integers at either end.
    pub fn decide_ends(&mut self, integers: &[Integer]) -> Result {
        for &integer in integers {
            let (min, max) = self.solver.bounds(integer)?;
            self.decisions.extend([Fact::AtMost(integer, min), Fact::AtLeast(integer, max)]);
        }
        Ok(())
    }
}
