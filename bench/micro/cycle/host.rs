//! A host that takes turns through a list of decisions, each from the root.

use std::hint::black_box;

use secateur::{Effort, Fact, Literal, Outcome, Solver};

use crate::Result;
use crate::model::{Build, Model};

/// The list has so many decisions, unless fewer turn up in so many draws.
const DECISIONS: usize = 16;
const DRAWS: usize = 1000;

pub struct Host {
    solver: Solver<'static>,
    decisions: Vec<Fact>,
    turn: usize,
}

impl Host {
    /// Draws open facts, and keeps those that prune at full effort and do not fail.
    pub fn new(size: u32, build: Build) -> Result<Self> {
        let mut model = Model::new(size);
        build(&mut model)?;
        model.solver.seal()?;
        assert_eq!(model.settle()?, Outcome::Consistent, "the root fails");
        model.solver.deductions()?.for_each(drop);
        let mut facts = std::mem::take(&mut model.decisions);
        if facts.is_empty() {
            let booleans = model.solver.statistic("booleans")? as i32;
            let literals = (-booleans..=booleans).filter_map(Literal::from_dimacs);
            facts.extend(literals.filter(|&literal| model.solver.state(literal) == Ok(None)).map(Fact::from));
        }
        assert!(!facts.is_empty(), "nothing is open at the root");
        let mut decisions = Vec::new();
        for _ in 0..DRAWS {
            let fact = facts[model.below(facts.len() as u32) as usize];
            let (outcome, changes) = cycle(&mut model.solver, fact, Effort::Full)?;
            if outcome == Outcome::Consistent && (changes > 0 || model.is_baseline) {
                decisions.push(fact);
            }
            if decisions.len() == DECISIONS {
                break;
            }
        }
        assert!(!decisions.is_empty(), "no decision prunes");
        Ok(Self { solver: model.solver, decisions, turn: 0 })
    }

    /// Makes and undoes the next decision, and returns the number of its deductions.
    pub fn cycle(&mut self, effort: Effort) -> Result<usize> {
        self.turn = if self.turn + 1 < self.decisions.len() { self.turn + 1 } else { 0 };
        Ok(cycle(&mut self.solver, self.decisions[self.turn], effort)?.1)
    }
}

fn cycle(solver: &mut Solver, decision: Fact, effort: Effort) -> Result<(Outcome, usize)> {
    solver.push()?;
    solver.assign([decision])?;
    let outcome = solver.propagate(effort)?;
    let changes = solver.deductions()?.map(black_box).count();
    solver.pop_to(0)?;
    Ok((outcome, changes))
}
