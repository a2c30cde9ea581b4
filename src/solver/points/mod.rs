//! The shortest trip through points, which needs no model of all their pairs.

mod proof;

use super::error::{Error, ErrorKind, Result};
use super::options::Options;
use super::size::Count;
use super::{Solver, State};
use crate::arena::{Arena, Carver};
use crate::graph::NONE;
use crate::graph::points::{Metric, Point, Ruler, Site};
use crate::graph::stop::Stop;
use crate::search::Outcome;
use crate::search::points::{Event, PointSearch};
use proof::Proof;

pub const KEYS: &str = "tour.points tour.edges";

const MOST_POINTS: usize = 10_000_000;
/// No length is larger, nor the longest one times the points. So the edges of a proof can be added up.
const LONGEST_LEG: i64 = 1 << 42;
const LONGEST_TRIP: i64 = 1 << 58;
/// On the globe, no coordinate is further from 0.
const MOST_DEGREES: f64 = 3600.0;

const NO_TOUR: Error = ErrorKind::WrongPhase.because("there is no tour to read");

/// The job that a solver has been used up for.
pub struct Tour<'a> {
    search: PointSearch<'a>,
    proof: Proof<'a>,
    stop: Stop<'a>,
    /// A pointer, so that only a program that begins a tour links the code.
    run: fn(&mut Self, &mut Arena<'a>, &Options) -> Result<Outcome>,
}

fn layout<'a>(carver: &mut Carver<'a>, ruler: Ruler, inner: usize) -> Option<&'a mut Tour<'a>> {
    let search = PointSearch::new(carver, ruler, inner);
    carver.place(Tour { search, proof: Proof::default(), stop: Stop::new(None), run: Tour::advance })
}

/// The memory for these counts.
pub fn bytes(count: Count) -> Result<usize> {
    let points = count("tour.points");
    if points == 0 {
        return Ok(0);
    }
    let search = Carver::measure(|carver| layout(carver, Ruler::new(Metric::Euclidean, 1.0), points));
    Ok(search.saturating_add(proof::room(points + 2, count("tour.edges"))?))
}

impl<'a> Tour<'a> {
    pub fn length(&self) -> Option<i64> {
        self.search.length
    }

    pub fn bound(&self) -> i64 {
        self.search.bound
    }

    pub fn work(&self) -> u64 {
        self.search.work + self.proof.work
    }

    fn is_optimal(&self) -> bool {
        self.length() == Some(self.bound())
    }

    fn advance(&mut self, arena: &mut Arena<'a>, options: &Options) -> Result<Outcome> {
        let last = self.work().saturating_add(options.work);
        while !self.is_optimal() {
            let (before, stop) = (self.work(), &mut self.stop);
            if before >= last || stop.is_asked() {
                return Ok(Outcome::Stopped);
            }
            if self.proof.is_due() {
                let (seed, budget) = (options.search.seed, last - before);
                if self.proof.advance(&mut self.search, arena, (seed, budget, stop.callback))? {
                    return Ok(Outcome::Stopped);
                }
            } else {
                let event = self.search.advance(stop);
                if let (Ok(()), Ok(Event::Cycle(work))) = (stop.end_step(), event) {
                    self.proof.allow(&self.search, work);
                }
            }
            self.stop.pass(self.work() - before);
        }
        Ok(Outcome::Optimal)
    }
}

impl State<'_> {
    /// Goes on with the tour, if there is one that is not known to be the shortest.
    pub(super) fn resume_tour(&mut self) -> Option<Result<Outcome>> {
        self.tour.as_ref().filter(|tour| !tour.is_optimal())?;
        Some(self.run_tour())
    }

    fn run_tour(&mut self) -> Result<Outcome> {
        let tour = self.tour.as_mut().ok_or(NO_TOUR)?;
        tour.stop.callback = self.stop;
        tour.stop.go_on();
        (tour.run)(tour, &mut self.arena, &self.options)
    }

    /// An end is a point's index, or [`NONE`] if it is open.
    fn begin_tour(
        &mut self,
        ruler: Ruler,
        count: usize,
        point: &dyn Fn(usize) -> Point,
        ends: [u32; 2],
    ) -> Result {
        let is_new = self.build(|model, _| Ok(model.is_empty()))?;
        ErrorKind::WrongPhase.because("a tour needs a solver without a model").unless(is_new)?;
        ErrorKind::BadArgument.because("a tour needs a point").unless(count > 0)?;
        ErrorKind::TooLarge
            .because("the most points of a tour are")
            .at(MOST_POINTS)
            .unless(count <= MOST_POINTS)?;
        ErrorKind::BadArgument.because("the scale must be above 0, and finite").unless(ruler.has_scale())?;
        for end in ends.into_iter().filter(|&end| end != NONE) {
            ErrorKind::BadHandle.because("no such point").at(end).unless((end as usize) < count)?;
        }
        let most = if ruler.is_on_globe() { MOST_DEGREES } else { f64::MAX };
        let mut reach = 0;
        let place = |index: usize| ruler.place(point(index));
        let mut first = None;
        for index in 0..count {
            let error = ErrorKind::BadArgument.because("a coordinate is not finite, or no angle, in point");
            error.at(index).unless(point(index).iter().all(|coordinate| coordinate.abs() <= most))?;
            reach = ruler.length(*first.get_or_insert_with(|| place(0)), place(index)).max(reach);
        }
        let longest = reach.saturating_add(1).saturating_mul(2);
        ErrorKind::TooLarge
            .because("the points are too far apart to add up their distances; use a larger unit")
            .unless(longest <= LONGEST_LEG && longest.saturating_mul(count as i64) <= LONGEST_TRIP)?;

        let inner = (0..count as u32).filter(|id| !ends.contains(id));
        let size = inner.clone().count();
        let tour = self.arena.carve(|carver| layout(carver, ruler, size))?.expect("it is not measuring");
        let site = |id: u32| Site { place: if id == NONE { [0.0; 3] } else { place(id as usize) }, id };
        tour.search.load(inner.chain(ends).map(site), longest, self.options.search.seed);
        self.tour = Some(tour);
        Ok(())
    }
}

impl Solver<'_> {
    /// Looks for the shortest round trip through `count` points, of which `point` gives each by its index. Returns `Optimal`
    /// or `Stopped`.
    ///
    /// This takes a solver without a model, for its memory, seed, `budget.work` and stop callback, and uses it up. Memory is
    /// linear in the points, which are 10 million at most. Afterwards:
    ///
    /// - if [`has_solution`](Self::has_solution), [`tour_order`](Self::tour_order) and [`tour_length`](Self::tour_length)
    ///   give the best trip so far;
    /// - no trip is shorter than [`lower_bound`](Self::lower_bound), whichever pairs it joins;
    /// - after a stop, [`resume`](Self::resume) goes on.
    ///
    /// Once the bound leaves few enough pairs, and there is memory for them, a complete search of those takes turns with the
    /// heuristic. Proofs rarely go beyond a few hundred points, so give a larger set a limit.
    ///
    /// ```
    /// use secateur::{Metric, Outcome, Ruler, Solver};
    ///
    /// let points = [[0.0, 0.0, 0.0], [3.0, 4.0, 0.0], [3.0, 0.0, 0.0], [0.0, 4.0, 0.0]];
    /// let mut solver = Solver::with_allocator(&std::alloc::System, usize::MAX);
    /// let outcome = solver.tour(Ruler::new(Metric::Euclidean, 1.0), points.len(), |index| points[index])?;
    /// assert_eq!((outcome, solver.tour_length()?), (Outcome::Optimal, 14));
    /// assert_eq!(solver.tour_order()?.nth(2), Some(1));
    /// # Ok::<(), secateur::Error>(())
    /// ```
    pub fn tour(&mut self, ruler: Ruler, count: usize, point: impl Fn(usize) -> Point) -> Result<Outcome> {
        self.open_tour(ruler, count, point, [Some(0); 2])
    }

    /// [`tour`](Self::tour) for a path with these ends, of which either may be left open. If they are the same point, it is a
    /// round trip from there.
    pub fn open_tour(
        &mut self,
        ruler: Ruler,
        count: usize,
        point: impl Fn(usize) -> Point,
        ends: [Option<u32>; 2],
    ) -> Result<Outcome> {
        ErrorKind::BadHandle.because("no such point").at(NONE).unless(!ends.contains(&Some(NONE)))?;
        self.write(|state| {
            state.begin_tour(ruler, count, &point, ends.map(|end| end.unwrap_or(NONE)))?;
            state.run_tour()
        })
    }

    /// Each point of the best [`tour`](Self::tour) once, in order. A round trip begins at point 0, or at the end that it was given.
    pub fn tour_order(&self) -> Result<impl Iterator<Item = u32>> {
        let search: &PointSearch = self
            .read(|state| Some(&state.tour.as_ref().filter(|tour| tour.length().is_some())?.search))
            .ok_or(NO_TOUR)?;
        let (start, first) = (search.nodes() - 2, search.id(search.nodes() - 2));
        let is_listed =
            move |&node: &u32| search.id(node) != NONE && (node == start || search.id(node) != first);
        Ok(search.trip().filter(is_listed).map(|node| search.id(node)))
    }

    /// The length of that trip.
    pub fn tour_length(&self) -> Result<i64> {
        self.read(|state| state.tour.as_ref().and_then(|tour| tour.length())).ok_or(NO_TOUR)
    }
}
