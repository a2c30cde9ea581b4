//! The parts alone must give the answer. Through the command, the whole would answer such small models first.

use clap::Parser;
use secateur::{Degree, Direction};

use super::*;

#[derive(Parser)]
struct Flags {
    #[command(flatten)]
    run: RunFlags,
}

/// Spanning trees of a random graph with few edges at a node, whose cost must reach a target.
fn model(seed: u64) -> (Solver<'static>, Integer) {
    let mut state = seed;
    let mut below = |end: u64| {
        state = state.wrapping_mul(6364136223846793005).wrapping_add(1442695040888963407);
        (state >> 33) % end
    };
    let [tails, heads] = [(); 2].map(|()| (0..18).map(|_| below(8) as u32).collect::<Vec<_>>());
    let weights: Vec<_> = tails.iter().map(|_| below(1000) as i64).collect();
    let mut solver = Solver::with_allocator(&System, usize::MAX);
    let graph = solver.graph(Direction::Undirected, 8, &tails, &heads).unwrap();
    solver.spanning_tree(graph).unwrap();
    solver.degree_limits(graph, Degree::Total, &[0], &[2 + below(2) as u32]).unwrap();
    let cost = solver.weight(graph, &weights).unwrap();
    solver.clause([Fact::AtLeast(cost, 2500 + below(3000) as i64)]).unwrap();
    (solver, cost)
}

/// What three threads make of the parts. A solution is given as its cost.
fn by_parts(seed: u64, flags: &str, watch: &Watch) -> (Outcome, Standing, Option<i64>) {
    let line = format!("secateur --threads 3 {flags}");
    let flags = Flags::parse_from(line.split_whitespace());
    let cost = model(seed).1;
    let read = |solver: &Solver| solver.value(cost);
    let team = Team::new(&flags.run, watch, (flags.run.mode() == Mode::Minimize).then_some(cost), &read);
    thread::scope(|scope| (0..3).for_each(|_| drop(scope.spawn(|| team.help(model(seed).0, 0)))));
    let (outcome, standing, solution) = team.board().conclude();
    (outcome.unwrap(), standing, solution)
}

#[test]
fn the_parts_give_the_answers_of_the_whole() {
    let (watch, mut seen) = (Watch::start(None, |_, _| {}), Vec::new());
    for seed in 0..12 {
        let (mut solver, cost) = model(seed);
        solver.seal().unwrap();
        let (verdict, count) = (solver.count([]).unwrap(), solver.statistic("solutions").unwrap());
        let (proof, least) = (solver.minimize(cost, []).unwrap(), solver.lower_bound());

        let (outcome, standing, _) = by_parts(seed, "--count", &watch);
        assert_eq!((outcome, standing.solutions), (verdict, count), "seed {seed}");
        let (outcome, _, solution) = by_parts(seed, "--any", &watch);
        assert!(
            outcome == verdict && solution.is_some() == least.is_some() && solution >= least,
            "seed {seed}"
        );
        let (outcome, standing, solution) = by_parts(seed, "--minimize", &watch);
        assert_eq!((outcome, standing.bound, solution), (proof, least, least), "seed {seed}");
        let (outcome, standing, solution) = by_parts(seed, "--minimize --set budget.decisions=30", &watch);
        assert!(
            least.is_none() || standing.bound <= least && solution.is_none_or(|cost| Some(cost) >= least)
        );
        assert!(outcome == Outcome::Stopped || (outcome, solution) == (proof, least), "seed {seed}");
        seen.push(outcome);
    }
    assert!(seen.contains(&Outcome::Stopped) && seen.contains(&Outcome::Infeasible));
}

#[test]
fn the_bound_is_that_of_the_whole_or_of_the_weakest_part() {
    let mut board = Board::new(Mode::Minimize);
    board.open(2, 0);
    let mut note = |part, bound, best: Option<i64>, has_ended| {
        let now = Standing { has_solution: best.is_some(), best, bound, ..Standing::default() };
        board.note(part, [Standing::default(), now], best, has_ended);
        (board.standing().bound, board.is_over())
    };
    assert_eq!(note(Some(0), Some(7), None, false), (None, false));
    assert_eq!(note(None, Some(3), Some(20), false), (Some(3), false));
    assert_eq!(note(Some(1), Some(12), Some(25), false), (Some(7), false));
    assert_eq!(note(Some(0), None, None, true), (Some(12), false));
    assert_eq!(note(None, Some(4), Some(11), false), (Some(11), true));
    assert!(matches!(board.conclude(), (Ok(Outcome::Optimal), _, Some(11))));
}

#[test]
fn threads_that_hand_over_solutions_give_the_answer_of_one() {
    let watch = Watch::start(None, |_, _| {});
    let flags = Flags::parse_from(["secateur", "--threads", "3", "--minimize"]);
    for seed in 0..12 {
        let ((mut alone, cost), (mut solver, _)) = (model(seed), model(seed));
        let proof = alone.seal().and_then(|()| alone.minimize(cost, [])).unwrap();
        let read = |solver: &Solver| solver.value(cost);
        let (team, mut whole) = (Team::new(&flags.run, &watch, Some(cost), &read), Task::default());
        solver.seal().unwrap();
        let mut goes_on = true;
        while goes_on && !solver.has_solution() {
            goes_on = team.slice(&mut solver, &mut whole, [1, 1, SLICE]).unwrap();
        }
        team.share(&mut solver, whole);
        let (outcome, standing, solution) = team.board().conclude();
        let least = alone.lower_bound();
        assert_eq!((outcome, standing.bound, solution), (Ok(proof), least, least), "seed {seed}");
    }
}

#[test]
fn a_search_in_progress_goes_on_from_a_solution_of_another() {
    let watch = Watch::start(None, |_, _| {});
    let flags = Flags::parse_from(["secateur", "--threads", "2", "--minimize"]);
    let mut handed = 0;
    for seed in 0..12 {
        let ((mut other, cost), (mut solver, _)) = (model(seed), model(seed));
        other.seal().and_then(|()| other.minimize(cost, [])).unwrap();
        let read = |solver: &Solver| solver.value(cost);
        let (team, mut whole) = (Team::new(&flags.run, &watch, Some(cost), &read), Task::default());
        solver.seal().unwrap();
        if !team.slice(&mut solver, &mut whole, [1, 1, 1]).unwrap() || !other.has_solution() {
            continue;
        }
        team.board().is_shared = true;
        team.publish(&other).unwrap();
        // As if it had run for long.
        whole.told.as_mut().unwrap().work += LEAST_APART;
        assert_eq!(team.hand_over(&mut solver, &mut whole), Ok(true));
        BUDGETS.into_iter().for_each(|key| solver.set_option(key, 0).unwrap());
        solver.resume_with(|_| std::ops::ControlFlow::Break(())).unwrap();
        let first = (solver.value(cost), solver.statistic("solutions"));
        assert_eq!(first, (other.value(cost), Ok(1)), "seed {seed}");
        handed += 1;
    }
    assert!(handed > 3);
}
