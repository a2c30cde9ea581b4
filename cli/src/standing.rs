//! How far a search has come.

use secateur::{Integer, Solver};

use crate::args::{Mode, RunFlags};
use crate::measure::Measure;
use crate::wording::gap;

pub const BUDGETS: [&str; 3] = ["budget.decisions", "budget.failures", "budget.work"];

#[derive(Clone, Copy, Default)]
pub struct Standing {
    pub has_solution: bool,
    /// The objective of that solution.
    pub best: Option<i64>,
    pub bound: Option<i64>,
    pub solutions: u64,
    pub decisions: u64,
    pub failures: u64,
    pub work: u64,
    pub arena_bytes: u64,
}

impl Standing {
    pub fn of(solver: &Solver, objective: Option<Integer>) -> Self {
        let statistic = |key| solver.statistic(key).expect("a statistic of the solver's");
        Self {
            has_solution: solver.has_solution(),
            best: objective.and_then(|objective| solver.value(objective).ok()),
            bound: solver.lower_bound(),
            solutions: statistic("solutions"),
            decisions: statistic("decisions"),
            failures: statistic("failures"),
            work: statistic("work"),
            arena_bytes: statistic("arena_bytes"),
        }
    }

    /// The solver's budgets are for one call, and the user's are for all calls and threads together.
    pub fn budgets_left(&self, flags: &RunFlags) -> [u64; 3] {
        let left = |place: usize| match flags.set.iter().rfind(|(key, _)| key == BUDGETS[place]) {
            Some(&(_, budget @ 1..)) => {
                budget.saturating_sub([self.decisions, self.failures, self.work][place])
            }
            _ => u64::MAX,
        };
        [0, 1, 2].map(left)
    }

    pub fn work_left(&self, flags: &RunFlags) -> u64 {
        let [.., work] = self.budgets_left(flags);
        work
    }

    /// The progress line.
    pub fn line(&self, mode: Mode, measure: Measure) -> String {
        if mode == Mode::Filter {
            return "filtering".into();
        }
        let mut parts = Vec::new();
        let [best, bound] = [self.best, self.bound].map(|cost| cost.map(|cost| measure.show(cost)));
        parts.extend(best.map(|best| format!("best {best}")));
        parts.extend(bound.map(|bound| format!("bound {bound}")));
        parts.extend(best.zip(bound).map(|(best, bound)| gap(best, bound)));
        parts.extend((mode == Mode::Count).then(|| format!("{} solutions", self.solutions)));
        parts.push(format!("{} decisions, {} failures", self.decisions, self.failures));
        parts.join(", ")
    }
}
