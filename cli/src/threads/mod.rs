//! One search, on one thread or several.
//!
//! The first thread searches the whole, as it would alone. After a head start, the others get copies of the model. While
//! better solutions keep coming, they search the whole too, each with its own seed, and now and then all go on from the best.
//! Otherwise they split the search and take its parts from a queue, the largest first. Whichever way ends first gives the
//! answer. Once the parts prove to end, the first thread gives up the whole and takes parts too. All work in short slices,
//! and share what they have found in between.

mod assignment;
mod board;
#[cfg(test)]
mod tests;

use std::alloc::System;
use std::cmp::Reverse;
use std::sync::{Mutex, MutexGuard, OnceLock, PoisonError};
use std::thread;

use secateur::{Error, Fact, Integer, Outcome, Part, Solver};

use crate::args::{Mode, RunFlags};
use crate::standing::{BUDGETS, Standing};
use crate::watch::Watch;
use assignment::Assignment;
use board::Board;

const MOST_THREADS: usize = 256;
const PARTS_A_THREAD: usize = 16;
/// The work between two looks at the board and at the progress line. Unlike a stop, a budget loses no work.
pub const SLICE: u64 = 1 << 19;
/// The work that the first thread does alone. What it counts meanwhile is counted again, so a count gets less.
const HEAD_START: u64 = 1 << 24;
const HEAD_START_OF_A_COUNT: u64 = 1 << 20;
/// It has this much more for each variable of each copy, which takes its time to make them.
const HEAD_START_A_VARIABLE: u64 = 64;
/// Taking over a solution costs a sweep over the variables, so a thread does this much work for each in between.
const HAND_OVER_A_VARIABLE: u64 = 64;
/// Searches that follow each other closely end in one local optimum. So they go apart for this long, and then for as long
/// as they have run.
const LEAST_APART: u64 = 1 << 26;

/// Takes a solution out of a solver, which will go on to other parts.
pub type Reader<'r, S> = &'r (dyn Fn(&Solver) -> Result<S, Error> + Sync);

pub struct Team<'t, S> {
    flags: &'t RunFlags,
    watch: &'t Watch,
    objective: Option<Integer>,
    read: Reader<'t, S>,
    threads: usize,
    /// The assumptions of each part, or nothing if the split has failed.
    parts: OnceLock<Option<Vec<Vec<Fact>>>>,
    board: Mutex<Board<S>>,
}

/// The search of one part, or of the whole.
#[derive(Default)]
struct Task {
    part: Option<usize>,
    /// What the board has been told, once it has begun.
    told: Option<Standing>,
    /// The solver's work at its start, and its own when it last compared its solution with the best.
    began: u64,
    compared_at: u64,
    /// The least cost that it has been told of.
    known: Option<i64>,
}

impl<'t, S: Send> Team<'t, S> {
    pub fn new(
        flags: &'t RunFlags,
        watch: &'t Watch,
        objective: Option<Integer>,
        read: Reader<'t, S>,
    ) -> Self {
        let threads = MOST_THREADS.min(flags.threads as usize);
        let board = Mutex::new(Board::new(flags.mode()));
        Self { flags, watch, objective, read, threads, parts: OnceLock::new(), board }
    }

    /// Searches the sealed model of `solver`.
    pub fn search(&self, solver: &mut Solver) -> (Result<Outcome, Error>, Standing, Option<S>) {
        let variables: u64 = ["booleans", "integers"].iter().flat_map(|key| solver.statistic(key)).sum();
        let head_start = if self.flags.mode() == Mode::Count { HEAD_START_OF_A_COUNT } else { HEAD_START }
            + HEAD_START_A_VARIABLE * variables * self.threads as u64;
        self.board().total.arena_bytes = Standing::of(solver, None).arena_bytes;
        let mut whole = Task::default();
        while self.step(solver, &mut whole) {
            if self.threads > 1 && whole.told.is_some_and(|told| told.work >= head_start) {
                self.share(solver, whole);
                break;
            }
        }
        self.board().conclude()
    }

    fn board(&self) -> MutexGuard<'_, Board<S>> {
        self.board.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn is_over(&self) -> bool {
        self.watch.limit().is_some() || self.board().is_over()
    }

    /// Starts the other threads, as many as memory and the system allow, and goes on with the whole.
    fn share(&self, solver: &mut Solver, mut whole: Task) {
        // A solver takes somewhat more than it uses.
        let (cap, used) = (self.flags.memory.unwrap_or(usize::MAX), Standing::of(solver, None).arena_bytes);
        let threads = self.threads.min(cap / (used as usize / 2 * 3 + (1 << 13)));
        let is_over = || self.is_over();
        self.board().is_shared = threads > 1;
        if let Err(error) = self.publish(solver) {
            return self.board().stop(Some(error));
        }
        thread::scope(|scope| {
            for index in (1..threads).take_while(|_| !is_over()) {
                let mut copy = Solver::with_allocator(&System, cap / threads);
                copy.set_stop_callback(Some(&is_over));
                if solver.copy_into(&mut copy).is_err()
                    || thread::Builder::new().spawn_scoped(scope, move || self.help(copy, index)).is_err()
                {
                    break;
                }
            }
            while self.step(solver, &mut whole) {
                let part = self.board().take_instead_of_the_whole();
                if part.is_some() {
                    self.work_off(solver, part);
                    break;
                }
            }
        });
    }

    /// All that another thread does. If it cannot begin, the rest manage without it.
    fn help(&self, mut solver: Solver, index: usize) {
        let set = self.flags.set.iter().rfind(|(key, _)| key == "seed").map(|&(_, seed)| seed);
        let seed = set.or(self.flags.seed).unwrap_or(0).wrapping_add(index as u64);
        if solver.set_option("seed", seed).and_then(|()| solver.seal()).is_err() {
            return;
        }
        self.board().total.arena_bytes += Standing::of(&solver, None).arena_bytes;
        loop {
            let mut whole = Task::default();
            while self.wants_solutions(false) && self.step(&mut solver, &mut whole) {}
            if self.is_over() {
                return;
            }
            self.parts.get_or_init(|| self.split(&mut solver).ok());
            let part = self.board().take();
            if self.work_off(&mut solver, part) {
                return;
            }
        }
    }

    fn wants_solutions(&self, is_in_part: bool) -> bool {
        self.board().wants_solutions(is_in_part)
    }

    /// Shows the solver's solution to the other threads, if it has one and they have use for it.
    fn publish(&self, solver: &Solver) -> Result<(), Error> {
        if let Some(objective) = self.objective.filter(|_| solver.has_solution() && self.board().is_shared) {
            let assignment = Assignment::read(solver, objective)?;
            self.board().publish(assignment);
        }
        Ok(())
    }

    /// The assumption that only a better solution is of interest.
    fn improvement(&self) -> Option<Fact> {
        self.objective.zip(self.board().total.best).map(|(objective, best)| Fact::AtMost(objective, best - 1))
    }

    fn split(&self, solver: &mut Solver) -> Result<Vec<Vec<Fact>>, Error> {
        let mut room = vec![Part::default(); PARTS_A_THREAD * self.threads];
        let work = self.board().total.work_left(self.flags);
        solver.set_option("budget.work", work.max(1))?;
        let (_, parts) = solver.split(self.objective, self.improvement(), &mut room)?;
        let mut order: Vec<_> = (0..parts.len()).collect();
        order.sort_by_key(|&index| Reverse(parts[index].size));
        self.board().open(parts.len(), solver.statistic("work")?);
        order.into_iter().map(|index| Part::facts(parts, index).map(Vec::from_iter)).collect()
    }

    /// Searches the part, and then each next one of the queue. Returns false if it has given one back, for the whole.
    fn work_off(&self, solver: &mut Solver, mut next: Option<usize>) -> bool {
        while let Some(part) = next {
            let mut task = Task { part: next, ..Task::default() };
            while self.step(solver, &mut task) {
                if self.wants_solutions(true) {
                    self.board().put_back(part);
                    return false;
                }
            }
            next = self.board().take();
        }
        true
    }

    /// Does one slice of a task, and returns whether more is to be done.
    fn step(&self, solver: &mut Solver, task: &mut Task) -> bool {
        let left = self.board().total.budgets_left(self.flags);
        if left.contains(&0) || self.is_over() {
            self.board().stop(None);
            return false;
        }
        let goes_on = self.slice(solver, task, left).unwrap_or_else(|error| {
            self.board().stop(Some(error));
            false
        });
        self.watch.show(|| self.board().standing().line(self.flags.mode(), self.watch.measure()));
        goes_on
    }

    fn slice(
        &self,
        solver: &mut Solver,
        task: &mut Task,
        [decisions, failures, work]: [u64; 3],
    ) -> Result<bool, Error> {
        for (key, left) in BUDGETS.into_iter().zip([decisions, failures, work.min(SLICE)]) {
            solver.set_option(key, left)?;
        }
        let before = task.told.unwrap_or(Standing { work: solver.statistic("work")?, ..Standing::default() });
        let outcome = if task.told.is_some() { self.resume(solver, task) } else { self.begin(solver, task) };
        // A search that has run out of memory still has its solution.
        let now = *task.told.insert(Standing::of(solver, self.objective));
        let is_better = self.board().is_better(&now);
        let solution = is_better.then(|| (self.read)(solver)).transpose()?;
        is_better.then(|| self.publish(solver)).transpose()?;
        let has_ended = outcome.is_ok_and(|outcome| outcome != Outcome::Stopped);
        self.board().note(task.part, [before, now], solution, has_ended);
        outcome.map(|_| !has_ended)
    }

    /// Tells a search of the whole of the best solution, by a hint if that is due. Returns false if a limit is the better way.
    fn hand_over(&self, solver: &mut Solver, task: &mut Task) -> Result<bool, Error> {
        let Some(best) = self.board().assignment().filter(|_| task.part.is_none()) else { return Ok(false) };
        let (work, own) = task.told.map_or((0, None), |told| (told.work - task.began, told.best));
        let apart = if self.wants_solutions(false) { LEAST_APART.max(task.compared_at) } else { 0 };
        if work - task.compared_at >= apart.max(HAND_OVER_A_VARIABLE * best.variables()) {
            task.compared_at = work;
            if task.known.into_iter().chain(own).all(|known| best.cost < known) {
                solver.set_hint(best.facts())?;
                task.known = Some(best.cost);
            }
        }
        Ok(true)
    }

    fn begin(&self, solver: &mut Solver, task: &mut Task) -> Result<Outcome, Error> {
        solver.set_hint([])?;
        task.began = solver.statistic("work")?;
        let facts = task.part.map_or(&[][..], |part| &self.parts.wait().as_ref().expect("a split")[part]);
        let assumptions = facts.iter().copied().chain(task.part.and_then(|_| self.improvement()));
        match self.objective {
            Some(objective) => solver.minimize(objective, assumptions),
            None if self.flags.mode() == Mode::Count => solver.count(assumptions),
            None => solver.solve(assumptions),
        }
    }

    fn resume(&self, solver: &mut Solver, task: &mut Task) -> Result<Outcome, Error> {
        // The limit would refuse the solution itself.
        if !self.hand_over(solver, task)?
            && let Some(Fact::AtMost(_, limit)) = self.improvement()
        {
            solver.cut_off(limit)?;
            task.known = Some(limit + 1);
        }
        solver.resume()
    }
}
