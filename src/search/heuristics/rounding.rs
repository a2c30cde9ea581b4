//! Assigns the best solution that a Lagrangian relaxation has met, after having its [`Repair`] look for a better one.
//!
//! [`Repair`]: crate::relaxation::lagrangian::Repair

use crate::engine::{Context, Handle, Heuristic};
use crate::graph::stop::Stoppable;
use crate::relaxation::lagrangian::{Lagrangian, Trial};
use crate::store::{Goal, Store};

pub struct Rounding<'a>(pub Handle<'a, Lagrangian<'a>>);

fn improve(relaxation: &mut Lagrangian, store: &mut Store, context: &mut Context, budget: u64) -> Stoppable {
    let is_wanted =
        relaxation.is_objective || relaxation.state.sums.count > 0 && relaxation.is_limited(store);
    // Solving the core again takes some sweeps of the graph.
    let state = &relaxation.state;
    let is_best = relaxation.is_objective
        && state
            .candidate
            .weight
            .zip(state.cost.exact)
            .is_some_and(|(weight, cost)| weight <= cost.min(store));
    if is_wanted
        && !is_best
        && let Some(core) = relaxation.prepare(store, &mut context.scratch)?
    {
        let enough = relaxation.state.cost.least(core.ascent.value);
        if relaxation.state.candidate.weight.is_none_or(|weight| weight > enough) {
            let trial = Trial { random: context.random, budget: Some(budget) };
            relaxation.run_repair(store, &core, &mut context.scratch, trial)?;
        }
    }
    Ok(())
}

impl Heuristic for Rounding<'_> {
    fn run(&mut self, store: &mut Store, context: &mut Context, budget: u64) -> Stoppable {
        self.0.borrow_mut().attempt(store, |relaxation, store| {
            if !relaxation.state.is_ready(store) {
                relaxation.state.candidate.weight = None;
            }
            if budget > 0 {
                improve(relaxation, store, context, budget)?;
            }
            relaxation.stop_waiting();
            relaxation.state.assign_candidate(store);
            Ok(())
        })
    }

    fn optimises(&self, _: &Goal) -> bool {
        self.0.borrow().leads()
    }
}
