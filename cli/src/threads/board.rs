//! What the threads of one search know together.

use std::sync::Arc;

use secateur::{Error, Outcome};

use super::PARTS_A_THREAD;
use super::assignment::Assignment;
use crate::args::Mode;
use crate::standing::Standing;

/// The first thread joins in once one part in so many has ended. Those are the largest, so the rest should end too.
const CONVINCING: usize = 4;
/// The best solution is far from the bound if they differ by more than the first part of it, and near within the second.
const FAR: u64 = 32;
const NEAR: u64 = 512;
/// Better solutions are hoped for until the work is so many times that at the last one: far from the bound, and less far.
const FAR_PATIENCE: u64 = 16;
const PATIENCE: u64 = 2;
/// Far from the bound, only a small model is ever proved. So its parts also wait for this work for each pair of variables.
const PATIENCE_A_PAIR: u64 = 32;

pub struct Board<S> {
    mode: Mode,
    /// The best solution's marks, and the sums of all that was spent. The bound and the count are those of the whole.
    pub total: Standing,
    solution: Option<S>,
    /// The work when it was found.
    found_at: u64,
    /// Whether other threads have begun, and then the best solution as they can take it.
    pub is_shared: bool,
    assignment: Option<Arc<Assignment>>,
    /// What each part has proved of its own solutions: `i64::MAX` when it has ended.
    bounds: Vec<Option<i64>>,
    /// The solutions that the parts have counted.
    counted: u64,
    /// The parts that nobody has, the next one last.
    queue: Vec<usize>,
    ended: usize,
    is_complete: bool,
    is_stopped: bool,
    error: Option<Error>,
}

impl<S> Board<S> {
    pub fn new(mode: Mode) -> Self {
        Self {
            mode,
            total: Standing::default(),
            solution: None,
            found_at: 0,
            is_shared: false,
            assignment: None,
            bounds: Vec::new(),
            counted: 0,
            queue: Vec::new(),
            ended: 0,
            is_complete: false,
            is_stopped: false,
            error: None,
        }
    }

    pub fn is_over(&self) -> bool {
        self.is_complete || self.is_stopped
    }

    pub fn stop(&mut self, error: Option<Error>) {
        (self.is_stopped, self.error) = (true, self.error.or(error));
    }

    /// Fills the queue with so many parts, which took `work` to make.
    pub fn open(&mut self, parts: usize, work: u64) {
        (self.bounds, self.queue) = (vec![None; parts], (0..parts).rev().collect());
        self.total.work += work;
        self.is_complete |= parts == 0;
    }

    pub fn take(&mut self) -> Option<usize> {
        if self.is_over() { None } else { self.queue.pop() }
    }

    pub fn put_back(&mut self, part: usize) {
        self.queue.push(part);
    }

    fn is_beyond(&self, part: u64) -> bool {
        let Standing { best, bound, .. } = self.standing();
        best.zip(bound).is_none_or(|(best, bound)| best.abs_diff(bound) > bound.unsigned_abs() / part)
    }

    /// Whether another search of the whole may well find a better solution, while the parts show no sign of ending. To give
    /// up a part for that, the solution must be far from the bound.
    pub fn wants_solutions(&self, is_in_part: bool) -> bool {
        let Some(variables) = self.assignment.as_ref().map(|best| best.variables()) else { return false };
        let end = if self.is_beyond(FAR) {
            self.found_at
                .saturating_mul(FAR_PATIENCE)
                .max(variables.saturating_pow(2).saturating_mul(PATIENCE_A_PAIR))
        } else if self.is_beyond(NEAR) && !is_in_part {
            self.found_at.saturating_mul(PATIENCE)
        } else {
            0
        };
        self.total.work < end && PARTS_A_THREAD * self.ended < self.bounds.len().max(1)
    }

    pub fn publish(&mut self, assignment: Assignment) {
        if self.assignment.as_ref().is_none_or(|known| assignment.cost < known.cost) {
            self.assignment = Some(Arc::new(assignment));
        }
    }

    /// The solution to go on from. There is none near the bound, where a limit does more, since it breaks no proof off.
    pub fn assignment(&self) -> Option<Arc<Assignment>> {
        self.assignment.clone().filter(|_| self.is_beyond(FAR) || self.wants_solutions(false))
    }

    /// The whole has the better bound and the better heuristics, so it goes on while the parts may never end. A count has
    /// neither.
    pub fn take_instead_of_the_whole(&mut self) -> Option<usize> {
        (self.mode == Mode::Count || CONVINCING * self.ended >= self.bounds.len()).then(|| self.take())?
    }

    pub fn is_better(&self, standing: &Standing) -> bool {
        standing.has_solution && (!self.total.has_solution || standing.best < self.total.best)
    }

    /// Takes in one slice of the search of a part, or of the whole.
    pub fn note(
        &mut self,
        part: Option<usize>,
        [before, now]: [Standing; 2],
        solution: Option<S>,
        has_ended: bool,
    ) {
        if solution.is_some() && self.is_better(&now) {
            (self.solution, self.total.has_solution, self.total.best) = (solution, true, now.best);
            self.found_at = self.total.work + now.work - before.work;
        }
        let total = &mut self.total;
        total.decisions += now.decisions - before.decisions;
        total.failures += now.failures - before.failures;
        total.work += now.work - before.work;
        if let Some(part) = part {
            self.bounds[part] = if has_ended { Some(i64::MAX) } else { now.bound.max(self.bounds[part]) };
            self.counted += now.solutions - before.solutions;
            self.ended += usize::from(has_ended);
        } else {
            (total.bound, total.solutions) = (now.bound.max(total.bound), now.solutions);
        }
        let Standing { has_solution, best, bound, .. } = self.standing();
        self.is_complete |= has_ended && (part.is_none() || self.ended == self.bounds.len());
        // A solution that needs no better one. Without an objective, both sides are `None`.
        self.is_complete |= has_solution && best == bound;
    }

    pub fn standing(&self) -> Standing {
        let Standing { best, bound, solutions, .. } = self.total;
        // Each bound is of the solutions that are better than the best.
        let proved = bound.max(self.bounds.iter().copied().min().flatten());
        let bound =
            proved.filter(|_| self.mode == Mode::Minimize).map(|bound| bound.min(best.unwrap_or(bound)));
        let bound = if self.is_complete { best } else { bound };
        Standing { bound, solutions: solutions.max(self.counted), ..self.total }
    }

    pub fn conclude(&mut self) -> (Result<Outcome, Error>, Standing, Option<S>) {
        let standing = self.standing();
        let outcome = match self.mode {
            _ if !self.is_complete => self.error.map_or(Ok(Outcome::Stopped), Err),
            Mode::Count if standing.solutions > 0 => Ok(Outcome::Feasible),
            _ if !standing.has_solution => Ok(Outcome::Infeasible),
            Mode::Minimize => Ok(Outcome::Optimal),
            _ => Ok(Outcome::Feasible),
        };
        (outcome, standing, self.solution.take())
    }
}
