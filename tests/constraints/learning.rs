//! Learning on models that fail hundreds of times, against the search without it.

use secateur::{Degree, Direction, ErrorKind, Fact, Integer, Literal, Outcome, Solver, Visit};

use crate::harness::{Dice, seeds, solver};

struct Model {
    solver: Solver<'static>,
    literals: Vec<Literal>,
    integers: Vec<Integer>,
}

/// One of four shapes on a random graph, with a cost that no bound helps, two integers and random clauses over all.
fn model(seed: u64, options: &[(&str, u64)]) -> Model {
    let (mut solver, mut dice) = (solver(), Dice(seed));
    options.iter().for_each(|&(key, value)| solver.set_option(key, value).unwrap());
    let (is_tree, is_directed) = (seed.is_multiple_of(2), seed % 4 < 2);
    let (nodes, arcs) = if is_tree {
        (9, if is_directed { 34 } else { 19 })
    } else {
        (13, if is_directed { 62 } else { 36 })
    };
    let [mut tails, mut heads] =
        [(); 2].map(|()| (0..arcs).map(|_| dice.below(nodes) as u32).collect::<Vec<_>>());
    (tails[0], heads[0]) = (0, 0);
    let direction = if is_directed { Direction::Directed } else { Direction::Undirected };
    let graph = solver.graph(direction, nodes as u32, &tails, &heads).unwrap();
    if is_tree {
        let trees = solver.integer(1, 2).unwrap();
        solver.tree(graph, trees).unwrap();
        solver.degree_limits(graph, Degree::Children, &[0], &[2]).unwrap();
    } else {
        solver.circuit(graph, Visit::Chosen).unwrap();
    }
    let literals: Vec<_> = (0..arcs).map(|arc| solver.arc(graph, arc).unwrap()).collect();
    let integers = [(); 2].map(|()| solver.integer(-40, 40).unwrap()).to_vec();
    for &integer in &integers {
        let terms: Vec<_> = literals.iter().map(|&literal| (literal, dice.below(9) as i64 - 4)).collect();
        solver.linear(terms, [(integer, -1)], 0, 0).unwrap();
    }
    let mut model = Model { solver, literals, integers };
    for _ in 0..arcs / 2 + 4 {
        let clause = [(); 3].map(|()| model.some_fact(&mut dice));
        model.solver.clause(clause).unwrap();
    }
    model.solver.seal().unwrap();
    model
}

impl Model {
    fn some_fact(&self, dice: &mut Dice) -> Fact {
        let (literal, integer) =
            (self.literals[dice.below(self.literals.len())], self.integers[dice.below(2)]);
        match dice.below(8) {
            0 => Fact::AtLeast(integer, dice.below(9) as i64 - 2),
            1 => Fact::AtMost(integer, dice.below(9) as i64 - 6),
            2..5 => literal.into(),
            _ => (!literal).into(),
        }
    }

    fn statistic(&self, key: &str) -> u64 {
        self.solver.statistic(key).unwrap()
    }

    /// The count, the optimum and the number of solutions listed, up to 50.
    fn answers(&mut self, assumptions: &[Fact]) -> (u64, Option<i64>, usize) {
        let assumptions = assumptions.iter().copied();
        self.solver.minimize(self.integers[0], assumptions.clone()).unwrap();
        let least = self.solver.value(self.integers[0]).ok();
        let mut outcome = self.solver.solve(assumptions.clone()).unwrap();
        let mut listed = std::collections::BTreeSet::new();
        while outcome == Outcome::Feasible && listed.len() < 50 {
            let solution: Vec<_> =
                self.literals.iter().map(|&arc| self.solver.is_true(arc).unwrap()).collect();
            assert!(listed.insert(solution), "a solution comes twice");
            outcome = self.solver.next_solution().unwrap();
        }
        self.solver.count(assumptions).unwrap();
        (self.statistic("solutions"), least, listed.len())
    }
}

#[test]
fn answers_are_the_same_with_any_reserve() {
    let mut learnt = [0; 4];
    for seed in seeds(24) {
        let mut plain = model(seed, &[("search.learning", 0)]);
        let mut others = [0, 100, 600, 1 << 20]
            .map(|bytes| model(seed, &[("search.learning", 2), ("reserve.learning_bytes", bytes)]));
        let mut dice = Dice(!seed);
        for len in [3, 1, 0, 2] {
            let assumptions: Vec<_> = (0..len).map(|_| plain.some_fact(&mut dice)).collect();
            let expected = plain.answers(&assumptions);
            for (other, learnt) in others.iter_mut().zip(&mut learnt) {
                assert_eq!(other.answers(&assumptions), expected, "seed {seed} under {assumptions:?}");
                *learnt += other.statistic("learnt");
            }
        }
        for clause in others[3].solver.learnt_clauses().unwrap().step_by(5) {
            let opposite: Vec<_> = clause.map(|fact| fact.negated().unwrap()).collect();
            assert_eq!(plain.solver.solve(opposite), Ok(Outcome::Infeasible), "seed {seed}");
        }
    }
    assert!(learnt[0] == 0 && learnt[1] > 10 && learnt[2] > 1000 && learnt[3] > 1000, "{learnt:?}");
}

/// Seven pigeons in six holes, each of which is open to any number if its literal is false.
fn pigeons() -> (Solver<'static>, Vec<Fact>) {
    let mut solver = solver();
    let limits: Vec<_> = (0..8).map(|_| solver.boolean().unwrap()).collect();
    let places = [(); 7].map(|()| [(); 6].map(|()| solver.boolean().unwrap()));
    for (pigeon, holes) in places.iter().enumerate() {
        solver.clause(holes.map(Fact::from)).unwrap();
        for (other, hole) in (0..pigeon).flat_map(|other| (0..6).map(move |hole| (other, hole))) {
            solver.clause([!limits[1 + hole], !holes[hole], !places[other][hole]].map(Fact::from)).unwrap();
        }
    }
    solver.set_option("search.learning", 2).unwrap();
    solver.set_option("reserve.learning_bytes", 1 << 20).unwrap();
    solver.seal().unwrap();
    (solver, limits.into_iter().map(Fact::from).collect())
}

#[test]
fn what_is_learnt_serves_under_other_assumptions() {
    let (mut solver, limits) = pigeons();
    assert_eq!(solver.solve(limits[..7].iter().copied()), Ok(Outcome::Infeasible));
    let failures = solver.statistic("failures").unwrap();
    assert_eq!(solver.solve(limits[2..].iter().copied()), Ok(Outcome::Feasible));
    assert_eq!(solver.solve(limits[1..].iter().copied()), Ok(Outcome::Infeasible));
    assert!(failures > 100 && solver.statistic("failures").unwrap() < 10, "{failures}");
}

#[test]
fn a_core_leaves_out_what_had_no_part() {
    let (mut solver, limits) = pigeons();
    let mut core = Vec::new();
    assert_eq!(solver.core(drop).unwrap_err().kind(), ErrorKind::WrongPhase);
    assert_eq!(solver.solve(limits.iter().copied()), Ok(Outcome::Infeasible));
    solver.core(|fact| core.push(fact)).unwrap();
    core.sort();
    assert_eq!(core, limits[1..7]);
    assert_eq!(solver.solve([]), Ok(Outcome::Feasible));
    assert_eq!(solver.core(drop).unwrap_err().kind(), ErrorKind::WrongPhase);
}

#[test]
fn a_cut_off_ends_a_search_that_cannot_reach_it() {
    for seed in seeds(8) {
        let mut model = model(seed, &[]);
        let (objective, Some(least)) = (model.integers[0], model.answers(&[]).1) else { continue };
        for (limit, expected) in [(least, Outcome::Optimal), (least - 2, Outcome::Infeasible)] {
            model.solver.set_option("budget.decisions", 1).unwrap();
            if model.solver.minimize(objective, []) == Ok(Outcome::Stopped) {
                model.solver.set_option("budget.decisions", 0).unwrap();
                model.solver.cut_off(limit).unwrap();
                assert_eq!(model.solver.resume(), Ok(expected), "seed {seed}");
                assert!(model.solver.lower_bound().is_none_or(|bound| bound <= least));
            }
        }
    }
}

#[test]
fn shortening_a_clause_takes_little_work_when_its_lists_are_full() {
    let mut solver = solver();
    let [first, second] = [(); 2].map(|()| !solver.boolean().unwrap());
    // The first decision leads to `end` in 2¹⁶ ways, and the second fills the lists with a long chain.
    let [end, last] = [(first, 16, 2), (second, 60, 1)].map(|(start, len, width)| {
        (0..len).fold(start, |before, _| {
            let ways: Vec<_> = (0..width).map(|_| solver.boolean().unwrap()).collect();
            let after = solver.boolean().unwrap();
            ways.iter().for_each(|&way| solver.clause([!before, way].map(Fact::from)).unwrap());
            solver.clause(ways.iter().map(|&way| !way).chain([after]).map(Fact::from)).unwrap();
            after
        })
    });
    solver.clause([!first, !second, !end, !last].map(Fact::from)).unwrap();
    solver.set_option("search.learning", 2).unwrap();
    solver.set_option("reserve.learning_bytes", 1000).unwrap();
    solver.seal().unwrap();
    assert_eq!(solver.solve([]), Ok(Outcome::Feasible));
    let [learnt, work] = ["learnt", "work"].map(|key| solver.statistic(key).unwrap());
    assert!(learnt > 0 && work < 10_000, "{learnt} clauses in {work}");
}
