//! The options that leave the heuristics or the levels out of a sealed model.

use secateur::{Effort, ErrorKind, Outcome, Solver};

use super::graph_models::{build, models, tree};
use super::query::assert_query_fits;
use crate::harness::{refused, solver};

#[test]
fn a_model_that_is_sealed_without_proposals_or_levels_takes_less_and_knows_as_much() {
    for (index, (directed, parts)) in models().enumerate() {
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
fn proposals_that_were_left_out_cannot_be_turned_on() {
    for at_sealing in [0, 1] {
        let mut solver = solver();
        solver.set_option("search.proposals", at_sealing).unwrap();
        build(&mut solver, true, 12, &[tree]).unwrap();
        solver.set_option("search.proposals", 0).unwrap();
        let turned_on = solver.set_option("search.proposals", 1);
        if at_sealing == 1 {
            assert_eq!(turned_on, Ok(()));
        } else {
            refused(turned_on, ErrorKind::WrongPhase, "sealed without proposals");
        }
        assert_eq!(solver.solve([]), Ok(Outcome::Feasible));
    }
}
