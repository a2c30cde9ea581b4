//! What the threads of one search know together.

use secateur::{Error, Outcome};

use crate::args::Mode;
use crate::standing::Standing;

/// The first thread joins in once one part in so many has ended. Those are the largest, so the rest should end too.
const CONVINCING: usize = 4;

pub struct Board<S> {
    mode: Mode,
    /// The best solution's marks, and the sums of all that was spent. The bound and the count are those of the whole.
    pub total: Standing,
    solution: Option<S>,
    /// What each part has proved of its own solutions: `i64::MAX` when it has ended.
    bounds: Vec<Option<i64>>,
    /// The solutions that the parts have counted.
    counted: u64,
    taken: usize,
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
            bounds: Vec::new(),
            counted: 0,
            taken: 0,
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
        self.bounds = vec![None; parts];
        self.total.work += work;
        self.is_complete |= parts == 0;
    }

    pub fn take(&mut self) -> Option<usize> {
        (self.taken < self.bounds.len() && !self.is_over()).then(|| {
            self.taken += 1;
            self.taken - 1
        })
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
        }
        let total = &mut self.total;
        total.decisions += now.decisions - before.decisions;
        total.failures += now.failures - before.failures;
        total.work += now.work - before.work;
        if let Some(part) = part {
            self.bounds[part] = if has_ended { Some(i64::MAX) } else { now.bound };
            self.counted += now.solutions - before.solutions;
            self.ended += usize::from(has_ended);
        } else {
            (total.bound, total.solutions) = (now.bound, now.solutions);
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
