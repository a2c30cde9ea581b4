//! Reductions of Steiner trees lose solutions. None may be missed where anything else minds, or by any later call.

use secateur::{
    Consistency, Degree, Direction, Effort, Error, Fact, Graph, Integer, Literal, Outcome, Part, Solver,
};

use crate::connectivity::{Joined, Span};
use crate::graphs::{Plain, board};
use crate::harness::{Dice, seeds, solver};
use crate::steiner::best_piece;

/// The terminals 0 and 1 are joined by a light edge, by a heavy one, and through node 2. Node 3 is a leaf. Reductions leave
/// only the light edge.
const EDGES: [(u32, u32, i64); 5] = [(0, 1, 1), (0, 1, 9), (0, 2, 2), (2, 1, 2), (1, 3, 5)];

struct Model {
    solver: Solver<'static>,
    graph: Graph,
    cost: Integer,
}

impl Model {
    fn new(span: Span) -> Result<Self, Error> {
        let mut solver = solver();
        let graph = solver.graph(Direction::Undirected, 4, &EDGES.map(|it| it.0), &EDGES.map(|it| it.1))?;
        (0..2).try_for_each(|node| solver.clause([solver.node(graph, node)?.into()]))?;
        span.post(&mut solver, graph)?;
        let cost = solver.weight(graph, &EDGES.map(|it| it.2))?;
        Ok(Self { solver, graph, cost })
    }

    fn arc(&self, arc: u32) -> Literal {
        self.solver.arc(self.graph, arc).unwrap()
    }

    fn node(&self, node: u32) -> Literal {
        self.solver.node(self.graph, node).unwrap()
    }

    fn least(&mut self, assumptions: &[Fact]) -> Option<i64> {
        let outcome = self.solver.minimize(self.cost, assumptions.iter().copied()).unwrap();
        (outcome == Outcome::Optimal).then(|| self.solver.value(self.cost).unwrap())
    }

    fn count(&mut self) -> u64 {
        self.solver.count([]).unwrap();
        self.solver.statistic("solutions").unwrap()
    }
}

/// Adds something before sealing, and seals. Returns the assumptions.
type Side = fn(&mut Model) -> Result<Vec<Fact>, Error>;

fn sealed(model: &mut Model, posted: Result<(), Error>) -> Result<Vec<Fact>, Error> {
    posted.and_then(|()| model.solver.seal()).map(|()| Vec::new())
}

/// Each with the optimum that it leaves.
const SIDES: &[(&str, i64, Side)] = &[
    ("nothing", 1, |it| sealed(it, Ok(()))),
    ("a removed edge", 4, |it| {
        let posted = it.solver.clause([(!it.arc(0)).into()]);
        sealed(it, posted)
    }),
    ("a chosen edge", 9, |it| {
        let posted = it.solver.clause([it.arc(1).into()]);
        sealed(it, posted)
    }),
    ("a clause", 3, |it| {
        let posted = it.solver.clause([it.node(2).into(), it.node(3).into()]);
        sealed(it, posted)
    }),
    ("a sum on nodes", 3, |it| {
        let posted = it.solver.linear([(it.node(2), 1), (it.node(3), 1)], [], 1, 2);
        sealed(it, posted)
    }),
    ("a sum on one edge and a Boolean", 4, |it| {
        let other = it.solver.boolean()?;
        it.solver.linear([(it.arc(0), 1), (other, -1)], [], 0, 0)?;
        let posted = it.solver.linear([(it.arc(0), 1), (other, 1)], [], 0, 1);
        sealed(it, posted)
    }),
    ("a limited weight", 9, |it| {
        let toll = it.solver.weight(it.graph, &[7, 1, 3, 3, 0])?;
        let posted = it.solver.clause([Fact::AtMost(toll, 5)]);
        sealed(it, posted)
    }),
    ("a floor under the cost", 6, |it| {
        let posted = it.solver.clause([Fact::AtLeast(it.cost, 6)]);
        sealed(it, posted)
    }),
    ("different values", 3, |it| {
        let one = it.solver.integer(1, 1)?;
        let posted = it.solver.alldifferent([it.cost, one], Consistency::Bounds);
        sealed(it, posted)
    }),
    ("limits on degrees", 3, |it| {
        let posted = it.solver.degree_limits(it.graph, Degree::Total, &[2, 0, 0, 0], &[9]);
        sealed(it, posted)
    }),
    ("a second shape", 8, |it| {
        let posted = it.solver.spanning_tree(it.graph);
        sealed(it, posted)
    }),
    ("a switch that must be on", 4, |it| {
        let switch = it.solver.boolean()?;
        it.solver.clause([switch.into()])?;
        it.solver.only_if(Some(switch))?;
        it.solver.linear([(it.arc(0), 1), (it.arc(1), 1)], [], 0, 0)?;
        let posted = it.solver.only_if(None);
        sealed(it, posted)
    }),
    ("a switch that is an edge", 4, |it| {
        it.solver.only_if(Some(it.arc(0)))?;
        it.solver.linear([(it.node(3), 1)], [], 1, 1)?;
        let posted = it.solver.only_if(None);
        sealed(it, posted)
    }),
    ("an assumed leaf", 6, |it| it.solver.seal().map(|()| vec![it.node(3).into()])),
    ("an assumed edge", 9, |it| it.solver.seal().map(|()| vec![it.arc(1).into()])),
    ("an assumed floor", 3, |it| it.solver.seal().map(|()| vec![Fact::AtLeast(it.cost, 2)])),
    ("a clause after a search", 3, |it| {
        it.solver.seal()?;
        assert_eq!(it.least(&[]), Some(1));
        it.solver.clause([it.node(2).into(), it.node(3).into()]).map(|()| Vec::new())
    }),
    ("a host's facts after a search", 9, |it| {
        it.solver.seal()?;
        assert_eq!(it.least(&[]), Some(1));
        it.solver.assign([(!it.arc(0)).into(), (!it.node(2)).into()]).map(|()| Vec::new())
    }),
];

#[test]
fn nothing_that_minds_a_reduction_misses_its_solutions() {
    for (span, &(name, optimum, side)) in
        SIDES.iter().flat_map(|side| [(Span::Tree, side), (Span::Connected, side)])
    {
        let mut model = Model::new(span).unwrap();
        let assumptions = side(&mut model).unwrap();
        assert_eq!(model.least(&assumptions), Some(optimum), "{name}, {span:?}");
    }
}

#[test]
fn each_part_of_a_split_has_its_own_optimum() {
    let (mut model, mut room) = (Model::new(Span::Tree).unwrap(), [Part::default(); 64]);
    model.solver.seal().unwrap();
    let parts = model.solver.split(Some(model.cost), [], &mut room).unwrap().1;
    let optima =
        (0..parts.len()).filter_map(|part| model.least(&Vec::from_iter(Part::facts(parts, part).unwrap())));
    let mut optima = Vec::from_iter(optima);
    optima.sort();
    assert_eq!(optima, [1, 3, 3, 4, 6, 8, 8, 9, 9, 11, 11, 14, 16, 16]);
}

#[test]
fn a_search_leaves_every_solution_to_a_host_and_a_count() {
    for budget in (0..40).map(|step| 1 + 25 * step).chain([0]) {
        let mut model = Model::new(Span::Tree).unwrap();
        model.solver.set_option("search.learning", 2).unwrap();
        model.solver.set_option("budget.work", budget).unwrap();
        model.solver.seal().unwrap();
        model.least(&[]);
        model.solver.set_option("budget.work", 0).unwrap();
        assert_eq!(model.solver.propagate(Effort::Full), Ok(Outcome::Consistent));
        assert!((0..5).all(|arc| model.solver.state(model.arc(arc)) == Ok(None)), "after {budget} work");
        assert_eq!(model.count(), 14, "after {budget} work");
    }
}

/// Terminals, prizes and tolls, with ties and huge weights. One solver then takes more and more facts of the root.
#[test]
fn the_best_piece_is_found_as_facts_are_added() {
    for seed in seeds(400) {
        let dice = &mut Dice(seed);
        let (span, nodes) = ([Span::Tree, Span::Connected][dice.below(2)], 5 + dice.below(7));
        let (arcs, is_directed) = (nodes + dice.below(2 * nodes), dice.below(4) == 0);
        let model = Joined::bare(Plain::random(dice, is_directed, nodes, arcs), span);
        let (unit, [below, width]) =
            ([1, 1, 1 << 52][dice.below(3)], [[0, 1], [0, 3], [0, 12], [1, 15]][dice.below(4)]);
        let mut weights = Vec::from_iter((0..arcs).map(|_| (dice.below(width) as i64 - below as i64) * unit));
        let spread = [0, 2, 15][dice.below(3)];
        weights.extend((0..nodes).map(|_| (dice.below(2 * spread + 1) as i64 - spread as i64) * unit));

        let (mut solver, sign) = (solver(), [1, -1][dice.below(2)]);
        let graph = model.graph.post(&mut solver).unwrap();
        span.post(&mut solver, graph).unwrap();
        let (literals, total) =
            (model.graph.literals(&solver, graph), solver.integer(i64::MIN, i64::MAX).unwrap());
        solver
            .linear(literals.iter().copied().zip(weights.iter().copied()), [(total, -sign)], -7, -7)
            .unwrap();
        solver.seal().unwrap();
        let (mut barred, mut terminals) = (Vec::new(), 0);
        for round in 0..6 {
            let outcome = if sign > 0 { solver.minimize(total, []) } else { solver.maximize(total, []) };
            let found = (outcome == Ok(Outcome::Optimal)).then(|| sign * solver.value(total).unwrap() - 7);
            let optimum = best_piece(&model, &weights, &barred, |set| set & terminals == terminals);
            assert_eq!(found, optimum, "seed {seed}, round {round}");
            let (node, arc) = (dice.below(nodes), dice.below(arcs));
            solver.assign([literals[arcs + node].into(), (!literals[arc]).into()]).unwrap();
            terminals |= 1 << node;
            barred.push(arc);
        }
    }
}

/// Ascents alone leave a gap of many small ones here, which no branching closes in time.
#[test]
fn many_terminals_in_a_grid_are_proved() {
    let (plain, mut solver, dice) = (board(false, 24, &[(0, 1), (1, 0)]), solver(), &mut Dice(1));
    let graph = plain.post(&mut solver).unwrap();
    for node in (0..plain.nodes).filter(|_| dice.below(6) == 0) {
        solver.clause([solver.node(graph, node).unwrap().into()]).unwrap();
    }
    solver.steiner_tree(graph).unwrap();
    let cost = solver
        .weight(graph, &Vec::from_iter(plain.arcs.iter().map(|_| 100 + dice.below(30) as i64)))
        .unwrap();
    solver.set_option("budget.work", 1 << 28).unwrap();
    solver.seal().unwrap();
    assert_eq!(solver.minimize(cost, []), Ok(Outcome::Optimal));
}
