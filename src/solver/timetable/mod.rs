//! Timetables: a colouring where nobody is ever away, and otherwise exchanges and a complete search in turns.

pub(super) mod counting;
pub(super) mod model;
mod narrowing;
mod school;

pub use school::{Culprit, School, Shortage};

use core::ops::ControlFlow;

use super::error::{ErrorKind, Result};
use super::model::{Model, check_count};
use super::{Solver, State};
use crate::arena::Carver;
use crate::graph::colouring::Edges;
use crate::graph::colouring::balance::Balance;
use crate::graph::colouring::bipartite::Bipartite;
use crate::graph::stop::{Stop, Stoppable};
use crate::search::Outcome;
use counting::Counts;

/// What is known of the solver's timetable.
#[derive(Clone, Copy, Default)]
pub struct Progress {
    /// No timetable has fewer hours. `None` if there is none.
    pub bound: Option<u32>,
    /// The hours of the best one so far.
    pub best: Option<u32>,
    shortage: Option<Shortage>,
}

type Improved<'f> = &'f mut dyn FnMut(&[u32], u32) -> ControlFlow<()>;

/// The room in which a timetable is first coloured and then balanced.
pub(super) fn construction_bytes(nodes: usize, lessons: usize) -> usize {
    Carver::measure(|carver| Bipartite::new(carver, nodes, lessons))
        .max(Carver::measure(|carver| Balance::new(carver, nodes, lessons, lessons)))
}

/// Spreads the lessons evenly over so many hours, as if nobody were ever away.
fn construct(room: &mut Carver, edges: &Edges, count: u32, hours: &mut [u32], stop: &Stop) -> Stoppable {
    let nodes = edges.nodes as usize;
    Bipartite::new(&mut room.lend(), nodes, hours.len()).colour(
        edges,
        |node| node >= edges.offset,
        hours,
        stop,
    )?;
    let mut balance = Balance::new(room, nodes, hours.len(), count as usize);
    balance.load(hours, count);
    balance.run(edges, hours, stop)
}

impl Solver<'_> {
    /// Gives each lesson an hour, so that no teacher and no class has two at once, in as few hours as can be. Returns
    /// `Optimal`, `Infeasible` or `Stopped`.
    ///
    /// This takes a solver without a model, for its memory, options and stop callback, and uses it up. Afterwards:
    ///
    /// - if [`has_solution`](Self::has_solution), `hours[i]` is the hour of lesson `i` in the best timetable found, even
    ///   after a stop or a lack of memory, and otherwise `hours` may hold anything;
    /// - [`lower_bound`](Self::lower_bound) is the number of hours that is proved to be needed;
    /// - [`shortage`](Self::shortage) may say why there is no timetable.
    ///
    /// If nobody is unavailable there is no search. The number of hours is the most lessons of one teacher or class, or
    /// the lessons over the rooms if that is more, and the hours' loads differ by 1 at most. Otherwise the problem is
    /// NP-complete.
    ///
    /// ```
    /// use secateur::{Outcome, School, Solver};
    ///
    /// let school = School::new(&[0, 0, 1], &[0, 1, 1]).teachers_away(&[[1, 0]]).classes_away(&[[0, 0]]);
    /// let (mut solver, mut hours) = (Solver::with_allocator(&std::alloc::System, usize::MAX), [0; 3]);
    /// assert_eq!(solver.timetable(&school, &mut hours)?, Outcome::Optimal);
    /// assert_eq!(hours, [1, 0, 1]);
    /// # Ok::<(), secateur::Error>(())
    /// ```
    pub fn timetable(
        &mut self,
        school: &School,
        hours: &mut (impl AsMut<[u32]> + ?Sized),
    ) -> Result<Outcome> {
        self.timetable_with(school, hours, |_, _| ControlFlow::Continue(()))
    }

    /// [`timetable`](Self::timetable), which calls `improved` at each timetable that is better than those before, but is
    /// not yet proved to be the best.
    ///
    /// That gets the lessons' hours, and the lower bound. If it breaks, the answer is `Stopped`.
    pub fn timetable_with(
        &mut self,
        school: &School,
        hours: &mut (impl AsMut<[u32]> + ?Sized),
        mut improved: impl FnMut(&[u32], u32) -> ControlFlow<()>,
    ) -> Result<Outcome> {
        self.write(|state| {
            let is_new = state.build(|model, _| Ok(model.is_empty()))?;
            ErrorKind::WrongPhase.because("a timetable needs a solver without a model").unless(is_new)?;
            let lessons = school.teachers.len();
            let unequal = ErrorKind::BadArgument
                .because("there must be a teacher, a class and a place for the hour of each lesson");
            unequal.unless(school.classes.len() == lessons)?;
            ErrorKind::BadArgument.because("a timetable needs a room").unless(school.rooms > 0)?;
            let [teachers, classes] = [school.teachers, school.classes]
                .map(|side| side.iter().max().map_or(0, |&last| u64::from(last) + 1));
            let (nodes, away) =
                (teachers + classes, school.away[0].len() as u64 + school.away[1].len() as u64);
            check_count(
                nodes.max(away).max(lessons as u64),
                "the most lessons, unavailable hours, or teachers and classes together is",
            )?;
            // This comes last, so that the C layer may initialise the output when it is asked for.
            let hours = hours.as_mut();
            unequal.unless(hours.len() == lessons)?;
            let edges = Edges {
                nodes: nodes as u32,
                tails: school.teachers,
                heads: school.classes,
                offset: teachers as u32,
            };

            let mut progress = Progress { bound: Some(0), ..Progress::default() };
            let outcome = state.schedule((school, &edges), hours, &mut progress, &mut improved);
            state.timetable = Some(progress);
            // The variables of the complete search are not the caller's to read.
            state.model = Model::new();
            outcome
        })
    }

    /// After a [`timetable`](Self::timetable) that is `Infeasible`: the count that shows it, unless it took a search.
    pub fn shortage(&self) -> Option<Shortage> {
        self.read(|state| state.timetable?.shortage)
    }
}

impl State<'_> {
    fn schedule(
        &mut self,
        (school, edges): (&School, &Edges),
        hours: &mut [u32],
        progress: &mut Progress,
        improved: Improved,
    ) -> Result<Outcome> {
        let (nodes, away) = (edges.nodes as usize, school.away[0].len() + school.away[1].len());
        let mut counts = self.arena.carve(|carver| Counts::new(carver, nodes, hours.len(), away))?;
        let stop = &Stop::new(self.stop);
        let Ok(degree) = counts.load(school, edges, stop) else { return Ok(Outcome::Stopped) };
        let plain = degree.max(edges.count().div_ceil(school.rooms));
        let least = counts.least_hours(school, edges, stop);
        (progress.bound, progress.shortage) = (least.ok(), least.err());
        if least.is_err() {
            return Ok(Outcome::Infeasible);
        }
        let mut room = self.arena.take(construction_bytes(nodes, hours.len()))?;
        if construct(&mut room, edges, plain, hours, stop).is_err() {
            return Ok(Outcome::Stopped);
        }
        if counts.away.is_empty() {
            progress.best = Some(plain);
            return Ok(Outcome::Optimal);
        }
        self.narrow_hours((school, edges, counts), hours, progress, improved)
    }
}
