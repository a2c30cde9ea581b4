//! Closes the gap between the bound on a timetable's hours and the best one found. Exchanges work from above, and the
//! complete search from below. They take turns, with twice the work each time.

use super::counting::Counts;
use super::model::Meetings;
use super::{Improved, Progress, School};
use crate::graph::colouring::Edges;
use crate::graph::colouring::repair::Repair;
use crate::graph::stop::Stop;
use crate::search::{Outcome, Settings, Task};
use crate::solver::State;
use crate::solver::error::Result;
use crate::solver::host::FULL_RESERVE;

/// The work of the first turn, besides so much for each lesson.
const FIRST_TURN: u64 = 1 << 12;
const FIRST_TURN_EACH: u64 = 16;
/// The search joins in once a turn has so much work for each lesson and hour, which is about what its model costs.
const MODEL_WORK: u64 = 64;
/// The exchanges ask whether to stop after so much work.
const POLL_INTERVAL: u64 = 1 << 14;

/// The two kinds of work.
const EXCHANGES: usize = 0;
const SEARCH: usize = 1;

/// The budgets and the stop callback, over both kinds of work.
struct Limits<F> {
    stop: F,
    work: [u64; 2],
    next_poll: u64,
    is_reached: bool,
}

impl<F: FnMut(u64) -> bool> Limits<F> {
    fn poll(&mut self, kind: usize, work: u64) -> bool {
        self.work[kind] = work;
        let total = self.work[EXCHANGES] + self.work[SEARCH];
        if total >= self.next_poll {
            self.next_poll = total + POLL_INTERVAL;
            self.is_reached |= (self.stop)(total);
        }
        self.is_reached
    }
}

/// The search for a timetable of as many hours as the bound, or of more while it refutes one number after another.
struct Attempt {
    meetings: Meetings,
    stride: u32,
    /// The hours of the search that is under way.
    begun: Option<u32>,
}

impl State<'_> {
    /// `hours` comes in with a timetable that may have lessons for those who are away.
    pub(super) fn narrow_hours(
        &mut self,
        (school, edges, counts): (&School, &Edges, Counts),
        hours: &mut [u32],
        progress: &mut Progress,
        improved: Improved,
    ) -> Result<Outcome> {
        counts.away.iter().for_each(|&[node, _]| counts.degrees[node as usize] += 1);
        // In so many hours, each lesson finds one that has a room and suits both.
        let fullest = counts.degrees.iter().copied().max().unwrap_or(0);
        let mut bound = progress.bound.unwrap_or(0);
        let most = (2 * fullest + edges.count() / school.rooms).max(bound).min(school.most_hours);
        let (given, sizes) = (
            (*edges, school.rooms, self.options.search.seed),
            [hours.len(), counts.away.len(), most as usize],
        );
        let mut repair = self.arena.carve(|carver| Repair::new(carver, given, sizes))?;
        let stop = &Stop::new(self.stop);
        if repair.start(counts.degrees, &counts.away, hours, stop).is_err() {
            return Ok(Outcome::Stopped);
        }
        counts.away.iter().for_each(|&[node, _]| counts.degrees[node as usize] -= 1);

        let mut limits = Limits {
            stop: self.stopper(self.begin_call()),
            work: [0; 2],
            next_poll: POLL_INTERVAL,
            is_reached: false,
        };
        let (mut turn, mut wanted, mut attempt) =
            (FIRST_TURN + FIRST_TURN_EACH * hours.len() as u64, bound, None);
        let mut told = None;
        while bound <= most && progress.best != Some(bound) {
            let is_better = core::mem::replace(&mut told, progress.best) != progress.best;
            if is_better && improved(hours, bound).is_break() || limits.is_reached {
                return Ok(Outcome::Stopped);
            }
            let last = progress.best.map_or(most, |best| best - 1);
            if repair.run(wanted.clamp(bound, last), turn, |work| limits.poll(EXCHANGES, work)) {
                hours.copy_from_slice(repair.colours());
                progress.best = hours.iter().max().map(|&hour| hour + 1);
            } else if wanted < last {
                wanted = last.min(wanted + (wanted - bound) + 1);
            } else if turn < MODEL_WORK * hours.len() as u64 * u64::from(last) || limits.is_reached {
                turn *= 2;
            } else {
                if attempt.is_none() {
                    let meetings = self.build(|model, arena| {
                        model.add_timetable(arena, (edges, &counts), [last, school.rooms], stop)
                    })?;
                    let Some(meetings) = meetings else { return Ok(Outcome::Stopped) };
                    self.seal()?;
                    attempt = Some(Attempt { meetings, stride: 0, begun: None });
                }
                let attempt = attempt.as_mut().expect("just made");
                let tried = last.min(bound + attempt.stride);
                match self.try_hours(attempt, (tried, turn), &mut limits)? {
                    Outcome::Infeasible => (bound, attempt.stride) = (tried + 1, 2 * (tried - bound) + 1),
                    Outcome::Stopped => turn = turn.saturating_mul(2),
                    _ => {
                        self.read_hours(attempt.meetings, &counts, hours)?;
                        (progress.best, attempt.stride) = (hours.iter().max().map(|&hour| hour + 1), 0);
                    }
                }
                progress.bound = Some(bound).filter(|&bound| bound <= most);
            }
        }
        Ok(if progress.best.is_some() { Outcome::Optimal } else { Outcome::Infeasible })
    }

    /// Goes on with the search within so many hours, for about so much work. Its counts include all earlier ones.
    fn try_hours(
        &mut self,
        attempt: &mut Attempt,
        (hours, work): (u32, u64),
        limits: &mut Limits<impl FnMut(u64) -> bool>,
    ) -> Result<Outcome> {
        let all = self.options.search;
        let (search, (engine, model)) = self.search()?;
        let spent = search.counts;
        let settings = Settings {
            decisions: all.decisions.saturating_sub(spent.decisions),
            failures: all.failures.saturating_sub(spent.failures),
            ..all
        };
        let end = engine.store.work.saturating_add(work);
        let stop = &mut |work| limits.poll(SEARCH, work) || work >= end;
        let outcome = if attempt.begun == Some(hours) {
            search.resume((engine, model), &settings, stop)
        } else {
            let unused = attempt.meetings.from(hours).map(|meeting| (!meeting).into());
            let outcome = search.start((engine, model), (Task::Find, None), unused, &settings, stop);
            search.counts.decisions += spent.decisions;
            search.counts.failures += spent.failures;
            search.counts.restarts += spent.restarts;
            outcome
        };
        attempt.begun = (outcome == Ok(Outcome::Stopped)).then_some(hours);
        limits.is_reached |= engine.store.stop.is_asked()
            || search.counts.decisions >= all.decisions
            || search.counts.failures >= all.failures;
        outcome.map_err(|_| FULL_RESERVE)
    }

    fn read_hours(&self, meetings: Meetings, counts: &Counts, hours: &mut [u32]) -> Result {
        let solution = &self.sealed()?.search.solution;
        for (pair, lessons) in (0..).zip(counts.pairs()) {
            let met = (0..meetings.hours).filter(|&hour| solution.holds(meetings.literal(pair, hour)));
            lessons.iter().zip(met).for_each(|(&[.., lesson], hour)| hours[lesson as usize] = hour);
        }
        Ok(())
    }
}
