//! The cheapest path with time windows, a load and prizes, however it is written, against the list of all such paths.

use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use secateur::{Direction, Effort, Error, Fact, Graph, Growth, Integer, Outcome, Solver, Visit};

use crate::harness::{Dice, seeds, solver};

/// Node 0 is the depot.
const NODES: usize = 50;
const CAPACITY: i64 = 24;
const SERVICE: i64 = 25;
/// What a proof may take.
const WORK: u64 = 1 << 23;

#[derive(Clone, Copy, Debug, PartialEq)]
enum Form {
    /// The load is a weight, and the prizes are taken off the lengths.
    Weights,
    Quantities,
    /// The load and the prizes are sums over the nodes.
    NodeSums,
    /// The load is a falling sum over the arcs, and the gain is maximised.
    Negated,
    Route,
    Undirected,
}

struct Job {
    points: Vec<[i64; 2]>,
    windows: Vec<[i64; 2]>,
    demands: Vec<i64>,
    prizes: Vec<i64>,
    /// Costs are multiples of this.
    unit: i64,
}

impl Job {
    fn new(seed: u64) -> Self {
        let mut dice = Dice(seed);
        let mut draw =
            |end| Vec::from_iter((0..NODES).map(|node| dice.below(end) as i64 * i64::from(node > 0)));
        let points = draw(50).into_iter().zip(draw(50)).map(|(x, y)| [x, y]).collect();
        let windows = draw(250).into_iter().map(|start| [start, start + 45 * i64::from(start > 0)]).collect();
        Self { points, windows, demands: draw(10), prizes: draw(45), unit: 1 << (40 * (seed % 2)) }
    }

    fn distance(&self, [a, b]: [usize; 2]) -> i64 {
        (0..2).map(|axis| (self.points[a][axis] - self.points[b][axis]).pow(2)).sum::<i64>().isqrt()
    }

    /// Lists the trips that go on from one, each with its cost.
    fn list(&self, trip: &mut Vec<usize>, [time, load, cost]: [i64; 3], all: &mut Vec<(i64, u64)>) {
        let last = trip.last().copied().unwrap_or(0);
        if last > 0 {
            let visited = trip.iter().fold(0, |set, node| set | 1 << node);
            all.push(((cost + self.distance([last, 0])) * self.unit, visited));
        }
        for next in 1..NODES {
            let (distance, [start, end]) = (self.distance([last, next]), self.windows[next]);
            let (time, load) = (start.max(time + distance + SERVICE), load + self.demands[next]);
            if time <= end && load <= CAPACITY && !trip.contains(&next) {
                trip.push(next);
                self.list(trip, [time, load, cost + distance - self.prizes[next]], all);
                trip.pop();
            }
        }
    }

    /// On a path, one more node is the depot again.
    fn post(&self, solver: &mut Solver, form: Form) -> Result<(Graph, Integer), Error> {
        let nodes = NODES + usize::from(form != Form::Route);
        let pairs = (0..nodes).flat_map(|tail| (0..nodes).map(move |head| [tail, head]));
        let is_arc = |&[a, b]: &[usize; 2]| a % NODES != b % NODES && (a < b || form != Form::Undirected);
        let arcs = Vec::from_iter(pairs.filter(is_arc));
        let [tails, heads] = [0, 1].map(|side| Vec::from_iter(arcs.iter().map(|arc| arc[side] as u32)));
        let table = |of: &dyn Fn([usize; 2]) -> i64| {
            Vec::from_iter(arcs.iter().map(|arc| of(arc.map(|end| end % NODES))))
        };
        let direction = if form == Form::Undirected { Direction::Undirected } else { Direction::Directed };
        let graph = solver.graph(direction, nodes as u32, &tails, &heads)?;
        if form == Form::Route {
            let one = solver.integer(1, 1)?;
            solver.routes(graph, Visit::Chosen, 0, one)?;
        } else {
            solver.path(graph, Visit::Chosen, &[0], &[NODES as u32])?;
        }
        let windows = self.windows.iter().chain([&[0, 1000]]).take(nodes);
        let times: Vec<_> = windows.map(|it| solver.integer(it[0], it[1])).collect::<Result<_, _>>()?;
        solver.accumulate(graph, Growth::AtLeast, &table(&|arc| self.distance(arc) + SERVICE), times)?;

        let (demands, costs) = (
            table(&|arc| self.demands[arc[1]]),
            table(&|arc| (self.distance(arc) - self.prizes[arc[1]]) * self.unit),
        );
        let cost = match form {
            Form::Weights | Form::Route => {
                let load = solver.weight(graph, &demands)?;
                solver.clause([Fact::AtMost(load, CAPACITY)])?;
                solver.weight(graph, &costs)?
            }
            Form::Quantities => {
                let loads = (0..nodes).map(|node| solver.integer(0, CAPACITY * i64::from(node > 0)));
                let loads: Vec<_> = loads.collect::<Result<_, _>>()?;
                solver.accumulate(graph, Growth::Exact, &demands, loads)?;
                solver.weight(graph, &costs)?
            }
            Form::Negated => {
                let terms = (0..).zip(demands).map(|(arc, demand)| Ok((solver.arc(graph, arc)?, -demand)));
                solver.linear(terms.collect::<Result<Vec<_>, Error>>()?, [], -CAPACITY, i64::MAX)?;
                solver.weight(graph, &Vec::from_iter(costs.iter().map(|cost| -cost)))?
            }
            Form::NodeSums | Form::Undirected => {
                let literals: Vec<_> =
                    (0..NODES).map(|node| solver.node(graph, node as u32)).collect::<Result<_, _>>()?;
                solver.linear(literals.iter().copied().zip(self.demands.clone()), [], 0, CAPACITY)?;
                let length = solver.weight(graph, &table(&|arc| self.distance(arc) * self.unit))?;
                let cost = solver.integer(-1 << 60, 1 << 60)?;
                let prizes = literals.into_iter().zip(self.prizes.iter().map(|prize| prize * self.unit));
                solver.linear(prizes, [(cost, 1), (length, -1)], 0, 0)?;
                cost
            }
        };
        solver.seal().map(|()| (graph, cost))
    }

    /// The cost and the set of nodes of each trip, the cheapest first.
    fn trips(&self) -> Vec<(i64, u64)> {
        let mut all = Vec::new();
        self.list(&mut Vec::new(), [0; 3], &mut all);
        all.sort_unstable();
        all
    }
}

#[test]
fn each_form_is_proved_at_once_even_with_a_required_node() {
    use Form::*;
    for seed in seeds(2) {
        let job = Job::new(seed);
        let trips = job.trips();
        let missed = trips.iter().map(|trip| trip.1 & !trips[0].1).find(|&set| set != 0).unwrap().ilog2();
        let second = trips.iter().find(|trip| trip.1 >> missed & 1 == 1).unwrap();
        for form in [Weights, Quantities, NodeSums, Negated, Route, Undirected] {
            let mut solver = solver();
            let (graph, cost) = job.post(&mut solver, form).unwrap();
            solver.set_option("budget.work", WORK).unwrap();
            let required = Fact::from(solver.node(graph, missed).unwrap());
            for (assumed, optimum) in [(Some(required), second.0), (None, trips[0].0)] {
                let (outcome, sign) = match form {
                    Negated => (solver.maximize(cost, assumed), -1),
                    _ => (solver.minimize(cost, assumed), 1),
                };
                assert_eq!(
                    (outcome, solver.value(cost)),
                    (Ok(Outcome::Optimal), Ok(sign * optimum)),
                    "{form:?}, seed {seed}"
                );
            }
        }
    }
}

#[test]
fn a_clause_that_labels_cannot_see_loses_no_solution_even_in_slices() {
    for seed in seeds(2) {
        let job = Job::new(seed);
        let trips = job.trips();
        let pair = [trips[0].1.trailing_zeros(), trips[0].1.ilog2()];
        let optimum = trips.iter().find(|trip| pair.iter().any(|node| trip.1 >> node & 1 == 0)).unwrap().0;
        let polls = AtomicU64::new(0);
        let stop = || polls.fetch_add(1, Relaxed).is_multiple_of(3);
        let [whole, sliced] = [false, true].map(|is_sliced| {
            let mut solver = solver();
            let (graph, cost) = job.post(&mut solver, Form::Weights).unwrap();
            solver.clause(pair.map(|node| Fact::from(!solver.node(graph, node).unwrap()))).unwrap();
            solver.propagate(Effort::Cheap).unwrap();
            solver.set_stop_callback(is_sliced.then_some(&stop));
            let mut outcome = solver.minimize(cost, []).unwrap();
            while outcome == Outcome::Stopped {
                assert!(solver.lower_bound().is_none_or(|bound| bound <= optimum), "seed {seed}");
                outcome = solver.resume().unwrap();
            }
            assert_eq!((outcome, solver.value(cost)), (Outcome::Optimal, Ok(optimum)), "seed {seed}");
            solver.statistic("work").unwrap()
        });
        assert_eq!(whole, sliced, "seed {seed}");
    }
}
