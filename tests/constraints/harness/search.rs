//! Runs the built-in search in every mode, one search after another on the same solver.

use std::ops::ControlFlow;

use secateur::{Error, Fact, Integer, Outcome, Solver};

use super::{Dice, Truth, Variable};

/// One solver runs each call through. The other is stopped at every decision and failure, and must do the same.
struct Twins<'t>([Solver<'static>; 2], &'t Truth);

impl Twins<'_> {
    fn run(&mut self, call: impl Fn(&mut Solver) -> Result<Outcome, Error>) -> Outcome {
        let [straight, halting] = self.0.each_mut().map(|solver| {
            let mut outcome = call(solver).unwrap();
            while outcome == Outcome::Stopped {
                // No clause comes and goes between two stops.
                if let Some(clause) = solver.learnt_clauses().unwrap().last() {
                    let opposite: Vec<_> = clause.map(|fact| fact.negated().unwrap()).collect();
                    assert!(
                        self.1.given(&opposite).is_empty(),
                        "a solution has {opposite:?}, which is learnt"
                    );
                }
                outcome = solver.resume().unwrap();
            }
            (outcome, ["decisions", "failures", "solutions"].map(|key| solver.statistic(key).unwrap()))
        });
        assert_eq!(straight, halting, "resuming changes the search");
        straight.0
    }

    fn check_cores(&mut self, assumptions: &[Fact]) {
        let is_core = |facts: &[Fact]| self.1.given(facts).is_empty();
        let (solver, mut core, mut least) = (&mut self.0[0], Vec::new(), assumptions.to_vec());
        if solver.solve(assumptions.iter().copied()).unwrap() == Outcome::Infeasible {
            solver.core(|fact| core.push(fact)).unwrap();
            assert!(
                is_core(&core) && core.iter().all(|fact| assumptions.contains(fact)),
                "{core:?} is no core"
            );
        }
        match solver.minimal_core(&mut least).unwrap() {
            (Outcome::Infeasible, Some(len)) => least.truncate(len),
            answer => return assert!(answer == (Outcome::Feasible, None) && !is_core(assumptions)),
        }
        let without = |place| [&least[..place], &least[place + 1..]].concat();
        assert!(is_core(&least) && !(0..least.len()).any(|place| is_core(&without(place))), "{least:?}");
    }

    fn solution(&self, truth: &Truth) -> Vec<i64> {
        solution(&self.0[0], truth)
    }
}

fn solution(solver: &Solver, truth: &Truth) -> Vec<i64> {
    truth.variables.iter().map(|variable| variable.value(solver)).collect()
}

/// A solution as the hint comes first, and each that the callback sees is better than the last.
fn start_from_a_solution(solver: &mut Solver, truth: &Truth, dice: &mut Dice) {
    let Some(start) = truth.solutions.get(dice.below(truth.solutions.len())) else { return };
    let facts = truth.variables.iter().zip(start).flat_map(|(variable, &value)| variable.equals(value));
    solver.set_hint(facts).unwrap();
    assert_eq!((solver.solve([]), &solution(solver, truth)), (Ok(Outcome::Feasible), start));

    let Some(last) = (truth.variables.len() - truth.booleans).checked_sub(1) else { return };
    let (objective, place) = (Integer::from_index(last as u32), truth.booleans + last);
    let (mut seen, breaks) = (Vec::new(), dice.below(2) == 0);
    let mut improved = |solver: &Solver| {
        seen.push(solution(solver, truth));
        if breaks { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
    };
    let (mut outcome, mut stops) = (solver.minimize_with(objective, [], &mut improved), 0);
    while outcome == Ok(Outcome::Stopped) {
        // A late hint, which may be better or worse, and may lack some facts.
        let late = truth.variables.iter().zip(&truth.solutions[dice.below(truth.solutions.len())]);
        let late = late.flat_map(|(variable, &value)| variable.equals(value)).skip(dice.below(3));
        solver.set_hint(late).unwrap();
        (outcome, stops) = (solver.resume_with(&mut improved), stops + 1);
    }
    assert_eq!(
        (outcome, &seen[0], stops),
        (Ok(Outcome::Optimal), start, if breaks { seen.len() } else { 0 })
    );
    assert!(seen.iter().all(|seen| truth.solutions.contains(seen)));
    assert!(seen.is_sorted_by(|earlier, later| earlier[place] > later[place]));
    assert_eq!(seen.last().map(|best| best[place]), truth.solutions.iter().map(|other| other[place]).min());
}

pub fn compare(sealed: impl Fn() -> Solver<'static>, truth: &Truth, dice: &mut Dice) {
    let mut twins = Twins([sealed(), sealed()], truth);
    twins.0[1].set_option("budget.decisions", 1).unwrap();
    twins.0[1].set_option("budget.failures", 1).unwrap();
    let assumed: Vec<Fact> = (0..2).filter_map(|_| truth.some_fact(&truth.posted, dice)).collect();
    for assumptions in [&assumed[..], &[]] {
        let (proposals, learning) = (dice.below(4).min(1), dice.below(5).min(2));
        for (key, value) in
            [("seed", dice.below(100)), ("search.proposals", proposals), ("search.learning", learning)]
        {
            twins.0.iter_mut().for_each(|solver| solver.set_option(key, value as u64).unwrap());
        }
        let cuts = 1 + dice.below(2) as u64;
        twins.0.iter_mut().for_each(|solver| solver.set_option("search.cuts", cuts).unwrap());
        let hint: Vec<Fact> =
            (0..3 * dice.below(3)).filter_map(|_| truth.some_fact(&truth.posted, dice)).collect();
        twins.0.iter_mut().for_each(|solver| solver.set_hint(hint.iter().copied()).unwrap());
        let (mut expected, assumptions) = (truth.given(assumptions), assumptions.iter().copied());
        let verdict = |found| if expected.is_empty() { Outcome::Infeasible } else { found };

        assert_eq!(twins.run(|solver| solver.count(assumptions.clone())), verdict(Outcome::Feasible));
        assert_eq!(twins.0[0].statistic("solutions").unwrap(), expected.len() as u64);

        for (place, &variable) in truth.variables.iter().enumerate().rev().take(3) {
            let Variable::Integer(objective) = variable else { break };
            let (values, is_maximised) =
                (expected.iter().map(|solution| solution[place]), dice.below(3) == 0);
            let (outcome, bounds) = if is_maximised {
                (twins.run(|solver| solver.maximize(objective, assumptions.clone())), [None, values.max()])
            } else {
                (twins.run(|solver| solver.minimize(objective, assumptions.clone())), [values.min(), None])
            };
            let (solver, best) = (&twins.0[0], bounds[usize::from(is_maximised)]);
            assert_eq!((outcome, solver.value(objective).ok()), (verdict(Outcome::Optimal), best));
            assert_eq!([solver.lower_bound(), solver.upper_bound()], bounds);
            assert!(best.is_none() || expected.contains(&&twins.solution(truth)));
        }

        let (mut found, mut outcome) = (Vec::new(), twins.run(|solver| solver.solve(assumptions.clone())));
        while outcome == Outcome::Feasible {
            found.push(twins.solution(truth));
            outcome = twins.run(|solver| solver.next_solution());
        }
        found.sort();
        expected.sort();
        assert!(found.iter().eq(expected), "the solutions one by one are {found:?}");
    }
    twins.check_cores(&(0..5).filter_map(|_| truth.some_fact(&truth.posted, dice)).collect::<Vec<_>>());
    start_from_a_solution(&mut twins.0[0], truth, dice);
}
