//! Random routing models, each built round a solution so that every side constraint is tight there.

use secateur::{Direction, Fact, Graph, Growth, Integer, Literal, Solver, Visit};

use crate::harness::Dice;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Form {
    Routes,
    Path,
    Circuit,
}

/// Declares the enum, and lists its variants.
macro_rules! sides {
    ($($side:ident)*) => {
        #[derive(Clone, Copy, Debug, PartialEq)]
        pub enum Side { $($side),* }

        const SIDES: &[Side] = &[$(Side::$side),*];
    };
}

sides!(Loads Pickups Windows Lags TimeSums TimeClauses Precedences Clauses SoftClauses Budget Prizes Assumptions);

#[derive(Debug)]
pub struct Planted {
    pub seed: u64,
    pub nodes: u32,
    pub form: Form,
    pub directed: bool,
    pub sides: Vec<Side>,
    /// Costs are multiples of this, and times count from as much.
    pub scale: i64,
}

pub struct Posted {
    pub objective: Integer,
    pub assumptions: Vec<Fact>,
    /// That of the planted solution.
    pub cost: i64,
}

struct Builder<'b> {
    solver: &'b mut Solver<'static>,
    dice: Dice,
    graph: Graph,
    nodes: u32,
    /// The planted legs come first.
    arcs: Vec<(u32, u32)>,
    planted: usize,
    /// The planted stops in order, without the depot.
    stops: Vec<u32>,
    /// The objective's terms, and their sum in the planted solution.
    literals: Vec<(Literal, i64)>,
    cost: i64,
}

impl Planted {
    pub fn random(seed: u64, nodes: u32) -> Self {
        let dice = &mut Dice(seed);
        let form = [Form::Routes, Form::Routes, Form::Path, Form::Circuit][dice.below(4)];
        let suits = |side: &Side| match side {
            Side::Precedences => form == Form::Path,
            Side::Clauses | Side::SoftClauses | Side::Budget | Side::Prizes | Side::Assumptions => true,
            _ => form != Form::Circuit,
        };
        let sides = SIDES.iter().copied().filter(|side| suits(side) && dice.below(3) == 0).collect();
        Self { seed, nodes, form, directed: dice.below(3) > 0, sides, scale: [1, 1, 1 << 40][dice.below(3)] }
    }

    fn has(&self, side: Side) -> bool {
        self.sides.contains(&side)
    }

    /// The planted legs, and their stops.
    fn plant(&self, dice: &mut Dice) -> (Vec<(u32, u32)>, Vec<u32>, i64) {
        let mut stops = Vec::from_iter(1..self.nodes);
        dice.shuffle(&mut stops);
        stops.truncate(if self.has(Side::Prizes) { stops.len() * 3 / 4 } else { stops.len() });
        let (mut legs, length) =
            (Vec::new(), if self.form == Form::Routes { 2 + dice.below(7) } else { stops.len() });
        for trip in stops.chunks(length) {
            let trip = [&[0], trip, &[0][..usize::from(self.form != Form::Path)]].concat();
            legs.extend(trip.windows(2).map(|leg| (leg[0], leg[1])));
        }
        let trips = stops.len().div_ceil(length) as i64;
        (legs, stops, trips)
    }

    pub fn post(&self, solver: &mut Solver<'static>) -> Posted {
        let (mut dice, nodes) = (Dice(!self.seed), self.nodes);
        let (mut arcs, stops, trips) = self.plant(&mut dice);
        let (planted, density) = (arcs.len(), 5 + dice.below(6));
        let pairs = (0..nodes).flat_map(|a| (0..nodes).map(move |b| (a, b)));
        arcs.extend(pairs.filter(|(a, b)| (self.directed || a <= b) && dice.below(10) < density));
        let (tails, heads): (Vec<_>, Vec<_>) = arcs.iter().copied().unzip();
        let direction = if self.directed { Direction::Directed } else { Direction::Undirected };
        let graph = solver.graph(direction, nodes, &tails, &heads).unwrap();
        let visit = if self.has(Side::Prizes) { Visit::Chosen } else { Visit::All };
        match self.form {
            Form::Routes => {
                let count = solver.integer([1, trips][dice.below(2)], trips).unwrap();
                solver.routes(graph, visit, 0, count).unwrap();
            }
            Form::Path => {
                _ = solver.path(graph, visit, &[0], &stops[stops.len() - 1..][..dice.below(2)]).unwrap()
            }
            Form::Circuit => solver.circuit(graph, visit).unwrap(),
        }
        // A few other arcs are as cheap as the planted ones, and mislead the bound.
        let costs = (0..arcs.len())
            .map(|arc| dice.below(10) + if arc < planted || dice.below(nodes as usize) < 2 { 0 } else { 30 });
        let costs = Vec::from_iter(costs.map(|cost| cost as i64 * self.scale));
        let (weight, cost) = (solver.weight(graph, &costs).unwrap(), costs[..planted].iter().sum());
        let mut builder =
            Builder { solver, dice, graph, nodes, arcs, planted, stops, literals: Vec::new(), cost };
        let assumptions = self.post_sides(&mut builder);
        let Builder { solver, literals, cost, .. } = builder;
        let objective = solver.integer(i64::MIN, i64::MAX).unwrap();
        solver.linear(literals, [(weight, 1), (objective, -1)], 0, 0).unwrap();
        Posted { objective, assumptions, cost }
    }

    fn post_sides(&self, builder: &mut Builder) -> Vec<Fact> {
        let has_times =
            [Side::Windows, Side::Lags, Side::TimeSums, Side::TimeClauses].iter().any(|&side| self.has(side));
        let times = if has_times { builder.times(self.scale, self.has(Side::Windows)) } else { Vec::new() };
        let mut assumptions = Vec::new();
        for (&side, round) in
            self.sides.iter().flat_map(|side| (0..self.nodes / 4).map(move |round| (side, round)))
        {
            let ([a, b, c], slack) = (builder.three_stops(), builder.dice.below(20) as i64);
            let [x, y, z] = [a, b, c].map(|stop| times.get(stop as usize).copied());
            match (side, x.zip(y).zip(z)) {
                (Side::Loads | Side::Pickups, _) if round == 0 => {
                    builder.loads(side == Side::Pickups, self.directed)
                }
                (Side::Budget, _) if round == 0 => builder.budget(),
                (Side::Prizes, _) if round == 0 => builder.prizes(self.scale),
                (Side::Precedences, _) => {
                    builder.solver.precedences(builder.graph, [(a, b), (b, c)]).unwrap()
                }
                (Side::Clauses, _) => builder.clause(None),
                (Side::SoftClauses, _) => builder.clause(Some(slack * self.scale)),
                (Side::Assumptions, _) if round < 3 => {
                    let (literal, holds) = builder.some_arc();
                    assumptions.push(if holds { literal } else { !literal }.into());
                }
                (Side::Lags, Some(((x, y), _))) => builder
                    .solver
                    .linear([], [(y.0, 1), (x.0, -1)], y.1 - x.1 - slack, y.1 - x.1 + 40)
                    .unwrap(),
                (Side::TimeSums, Some(((x, y), z))) => {
                    let terms = [(x.0, 1), (y.0, 2), (z.0, 1)];
                    builder.solver.linear([], terms, i64::MIN, x.1 + 2 * y.1 + z.1 + slack).unwrap()
                }
                (Side::TimeClauses, Some(((x, y), _))) => builder
                    .solver
                    .clause([Fact::AtMost(x.0, x.1 + slack), Fact::AtMost(y.0, y.1 - slack)])
                    .unwrap(),
                _ => {}
            }
        }
        assumptions
    }
}

impl Builder<'_> {
    /// In their planted order.
    fn three_stops(&mut self) -> [u32; 3] {
        let mut places = Vec::from_iter(0..self.stops.len());
        self.dice.shuffle(&mut places);
        places[..3].sort();
        [0, 1, 2].map(|place| self.stops[places[place]])
    }

    /// An arc, and whether it is planted.
    fn some_arc(&mut self) -> (Literal, bool) {
        let arc = [self.planted, self.arcs.len()].map(|end| self.dice.below(end))[self.dice.below(2)];
        (self.solver.arc(self.graph, arc as u32).unwrap(), arc < self.planted)
    }

    /// What some amounts add up to at each node.
    fn reached(&self, amounts: &[i64]) -> Vec<i64> {
        let mut values = vec![0; self.nodes as usize];
        for (&(tail, head), amount) in self.arcs[..self.planted].iter().zip(amounts).filter(|it| it.0.1 != 0)
        {
            values[head as usize] = values[tail as usize] + amount;
        }
        values
    }

    fn accumulate(&mut self, growth: Growth, amounts: &[i64], bounds: Vec<(i64, i64)>) -> Vec<Integer> {
        let integers =
            Vec::from_iter(bounds.into_iter().map(|(low, high)| self.solver.integer(low, high).unwrap()));
        self.solver.accumulate(self.graph, growth, amounts, integers.iter().copied()).unwrap();
        integers
    }

    /// Each node's time, and its planted value.
    fn times(&mut self, origin: i64, has_windows: bool) -> Vec<(Integer, i64)> {
        let amounts = Vec::from_iter(self.arcs.iter().map(|_| 1 + self.dice.below(20) as i64));
        let values = Vec::from_iter(self.reached(&amounts).into_iter().map(|value| origin + value));
        let mut window = |&value: &i64| match has_windows {
            true => (value - self.dice.below(40) as i64, value + self.dice.below(40) as i64),
            false => (origin, i64::MAX),
        };
        let bounds = [(origin, origin)].into_iter().chain(values[1..].iter().map(&mut window)).collect();
        self.accumulate(Growth::AtLeast, &amounts, bounds).into_iter().zip(values).collect()
    }

    fn loads(&mut self, has_pickups: bool, directed: bool) {
        let demands = Vec::from_iter(
            (0..self.nodes).map(|_| self.dice.below(9) as i64 - if has_pickups { 4 } else { 0 }),
        );
        let amount = |&(tail, head): &(u32, u32)| {
            demands[head as usize] + if directed { 0 } else { demands[tail as usize] }
        };
        let amounts = Vec::from_iter(self.arcs.iter().map(amount));
        let values = self.reached(&amounts);
        let range = (*values.iter().min().unwrap(), *values.iter().max().unwrap());
        self.accumulate(
            Growth::Exact,
            &amounts,
            (0..self.nodes).map(|node| if node == 0 { (0, 0) } else { range }).collect(),
        );
    }

    fn budget(&mut self) {
        let lengths = Vec::from_iter(self.arcs.iter().map(|_| self.dice.below(50) as i64));
        let length = self.solver.weight(self.graph, &lengths).unwrap();
        self.solver.clause([Fact::AtMost(length, lengths[..self.planted].iter().sum())]).unwrap();
    }

    fn prizes(&mut self, scale: i64) {
        for node in 0..self.nodes {
            let (literal, prize) =
                (self.solver.node(self.graph, node).unwrap(), self.dice.below(25) as i64 * scale);
            self.literals.push((literal, -prize));
            self.cost -= if node == 0 || self.stops.contains(&node) { prize } else { 0 };
        }
    }

    /// With a price it may be broken, also by the planted solution.
    fn clause(&mut self, price: Option<i64>) {
        let [(first, first_holds), (second, second_holds)] = [self.some_arc(), self.some_arc()];
        let mut facts = vec![if first_holds || price.is_some() { first } else { !first }, !second];
        if let Some(price) = price {
            let excuse = self.solver.boolean().unwrap();
            self.literals.push((excuse, price));
            self.cost += if !first_holds && second_holds { price } else { 0 };
            facts.push(excuse);
        }
        self.solver.clause(facts.into_iter().map(Fact::from)).unwrap();
    }
}
