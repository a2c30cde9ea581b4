//! Posting `alldifferent` and `cardinality`, and narrowing intervals without a model.

use core::mem::MaybeUninit;

use super::Solver;
use super::copy::{Plain, record};
use super::error::{ErrorKind, Result};
use super::model::{Model, check_count, check_range, keep};
use super::size::sample::{INTEGER, On, Sample};
use crate::arena::Arena;
use crate::graph::NONE;
use crate::graph::intervals::Intervals;
use crate::propagators::integers::alldifferent::AllDifferent;
use crate::propagators::integers::cardinality::{Cardinality, Choice, Row};
use crate::search::branching::smallest_domain::Smallest;
use crate::store::{Integer, Literal};
use crate::structure::domain::Domain;

record!(AllDifferent<'a> { integers, has_literals });
record!(Cardinality<'a> { sizes, rows, choices, most });
record!(Smallest<'a> { domains });

impl Plain for Choice {}
impl Plain for Row {}

/// How much of its integers a constraint reasons on.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Consistency {
    /// Their least and greatest values.
    Bounds,
    /// All their values, each of which must have a literal.
    Domain,
}

impl Solver<'_> {
    /// Requires that `integers` all differ. If one is listed twice, there is no solution.
    ///
    /// At full effort it is bounds consistent, in O(n log n) whatever the ranges, or arc consistent, in time linear in
    /// the number of values.
    ///
    /// ```
    /// use secateur::{Consistency, Effort, Solver};
    ///
    /// let mut solver = Solver::with_allocator(&std::alloc::System, usize::MAX);
    /// let values: [&[i64]; 3] = [&[1, 3], &[1, 3], &[1, 2, 3]];
    /// let integers = values.map(|values| solver.integer_with_values(values).unwrap());
    /// solver.alldifferent(integers, Consistency::Domain)?;
    /// solver.seal()?;
    /// solver.propagate(Effort::Full)?;
    /// assert_eq!(solver.bounds(integers[2])?, (2, 2));
    /// # Ok::<(), secateur::Error>(())
    /// ```
    pub fn alldifferent(
        &mut self,
        integers: impl IntoIterator<Item = Integer, IntoIter: Clone>,
        consistency: Consistency,
    ) -> Result {
        let integers = integers.into_iter();
        self.build(|model, arena| {
            model.check_integers(integers.clone())?;
            let sorted = keep(arena, integers)?;
            sorted.sort_unstable();
            if sorted.windows(2).any(|pair| pair[0] == pair[1]) {
                model.add_clause(arena, core::iter::empty())?;
            }
            if consistency == Consistency::Bounds {
                let has_literals = sorted.iter().any(|integer| model.integers[integer.0 as usize].is_view);
                return model.post(arena, AllDifferent { integers: sorted, has_literals }).map(drop);
            }
            let domains = model.with_brancher(arena, sorted.iter().copied())?;
            model.add_cardinality(arena, domains.iter().map(|domain| domain.values), core::iter::empty(), 1)
        })
    }

    /// Requires that each value in `counts` is taken by as many of `integers` as its integer says: the global
    /// cardinality constraint. Any other value may be taken any number of times. For fixed limits, give a new integer
    /// with that range.
    ///
    /// Each of `integers` must have a literal for each value. At full effort they are arc consistent with the bounds of
    /// the counts, if none is listed twice or is a count. A count is kept between the numbers of its value's literals that
    /// are true and that can be.
    pub fn cardinality(
        &mut self,
        integers: impl IntoIterator<Item = Integer, IntoIter: Clone>,
        counts: impl IntoIterator<Item = (i64, Integer), IntoIter: Clone>,
    ) -> Result {
        let counts = counts.into_iter();
        self.build(|model, arena| {
            model.check_integers(counts.clone().map(|(_, count)| count))?;
            let domains = model.with_brancher(arena, integers.into_iter())?;
            model.add_cardinality(arena, domains.iter().map(|domain| domain.values), counts, u32::MAX)
        })
    }
}

/// A value's literal or, with no variable, its count.
type Entry = (i64, u32, u32);

impl<'a> Model<'a> {
    /// Checks that integers have value literals, and has the search branch on them.
    pub(super) fn with_brancher(
        &mut self,
        arena: &mut Arena<'a>,
        integers: impl Iterator<Item = Integer> + Clone,
    ) -> Result<&'a [Domain<'a>]> {
        for integer in integers.clone() {
            let error = ErrorKind::BadArgument.because(
                "this needs a literal for each value, as from integer_with_values; an integer without is",
            );
            error.at(integer.0).unless(self.integer(integer)?.is_view)?;
        }
        let domains = self.keep_domains(arena, integers)?;
        self.post(arena, Smallest { domains }).map(|_| domains)
    }

    /// Takes each variable as the literals of its values. `most` is the limit of each value without a count.
    pub(super) fn add_cardinality(
        &mut self,
        arena: &mut Arena<'a>,
        domains: impl Iterator<Item = &'a [(i64, Literal)]> + Clone,
        counts: impl Iterator<Item = (i64, Integer)> + Clone,
        most: u32,
    ) -> Result {
        let variables = domains.clone().count();
        let literals = domains.clone().map(<[_]>::len).fold(0, usize::saturating_add);
        check_count(literals.max(variables), "the most values of one constraint's integers together is")?;
        let entries = (0..).zip(domains.clone()).flat_map(|(variable, values)| {
            values.iter().map(move |&(value, literal)| (value, variable, literal.0))
        });
        let entries: &mut [Entry] =
            keep(arena, entries.chain(counts.map(|(value, count)| (value, NONE, count.0))))?;
        entries.sort_unstable();
        if let Some(pair) = entries.windows(2).find(|pair| pair[0].0 == pair[1].0 && pair[0].1 == NONE) {
            return Err(ErrorKind::BadArgument.because("a value has two counts").at(pair[0].0));
        }
        let groups = || entries.chunk_by(|a, b| a.0 == b.0);
        let is_choice = |entry: &&Entry| entry.1 != NONE;
        let rows = groups().scan(0, |end, group| {
            *end += group.iter().filter(is_choice).count() as u32;
            Some(Row {
                end: *end,
                count: group.last().filter(|last| !is_choice(last)).map(|last| Integer(last.2)),
            })
        });
        let choices = (0..).zip(groups()).flat_map(|(row, group)| {
            group.iter().filter(is_choice).map(move |&(_, variable, literal)| Choice {
                literal: Literal(literal),
                variable,
                row,
            })
        });
        let (rows, choices) = (keep(arena, rows)?, keep(arena, choices)?);
        let sizes = [variables, rows.len(), choices.len()];
        self.post(arena, Cardinality { sizes, rows, choices, most }).map(drop)
    }
}

/// Why intervals cannot all differ: more of them lie from `min` to `max` than there are values.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Overfull {
    /// The least of those values.
    pub min: i64,
    /// The greatest.
    pub max: i64,
}

/// Narrows the intervals from `min[i]` to `max[i]` to the least and the greatest value that each can take while all
/// differ, without a model. O(n log n).
///
/// If they cannot all differ, it changes nothing and the inner result is an [`Overfull`]. `workspace` suffices if
/// [`buffer_size`](crate::buffer_size) gave its size for `alldifferent_bounds.intervals`.
///
/// ```
/// let workspace = &mut [core::mem::MaybeUninit::uninit(); 1024];
/// let (mut min, mut max) = ([1, 1, 1], [2, 2, 9]);
/// assert_eq!(secateur::alldifferent_bounds(workspace, &mut min, &mut max)?, Ok(()));
/// assert_eq!(min, [1, 1, 3]);
/// let overfull = secateur::alldifferent_bounds(workspace, &mut [4, 0, 4], &mut [4, 9, 4])?.unwrap_err();
/// assert_eq!((overfull.min, overfull.max), (4, 4));
/// # Ok::<(), secateur::Error>(())
/// ```
pub fn alldifferent_bounds(
    workspace: &mut [MaybeUninit<u8>],
    min: &mut [i64],
    max: &mut [i64],
) -> Result<core::result::Result<(), Overfull>> {
    ErrorKind::BadArgument
        .because("there must be as many maxima as minima")
        .unless(min.len() == max.len())?;
    check_count(min.len(), "the most intervals is")?;
    min.iter().zip(&*max).try_for_each(|(&min, &max)| check_range(min, max))?;
    let mut intervals = super::carve(workspace, |carver| Intervals::new(carver, min.len()))?;
    for (sorted, ends) in intervals.ends.iter_mut().zip([&*min, &*max]) {
        sorted.load(0..ends.len() as u32, |interval| ends[interval as usize]);
    }
    let swept = intervals
        .sweep(|interval, _, raised| raised.into_iter().for_each(|raised| min[interval as usize] = raised));
    let overfull = |(min, max)| Overfull { min, max };
    if swept.is_err() {
        (0..min.len())
            .for_each(|place| min[intervals.ends[0].number(place) as usize] = intervals.ends[0].value(place));
        return Ok(swept.map_err(overfull));
    }
    intervals.mirror();
    Ok(intervals
        .sweep(|interval, _, raised| raised.into_iter().for_each(|raised| max[interval as usize] = !raised))
        .map_err(overfull))
}

pub const SAMPLES: &[Sample] = &[
    // An integer that is listed twice takes a clause.
    Sample(On::Nothing, "alldifferent alldifferent.variables", |solver, a| {
        solver.alldifferent(a.integers("alldifferent.variables").map(|_| INTEGER), Consistency::Bounds)
    }),
    Sample(
        On::Nothing,
        "alldifferent_domain alldifferent_domain.variables alldifferent_domain.values",
        |solver, a| {
            solver.alldifferent(
                a.integers("alldifferent_domain.variables").chain([INTEGER]),
                Consistency::Domain,
            )
        },
    ),
    Sample(
        On::Nothing,
        "cardinality cardinality.variables cardinality.values cardinality.counts",
        |solver, a| {
            let counts = a.values("cardinality.counts").iter().map(|value| (!value.0, INTEGER));
            solver.cardinality(a.integers("cardinality.variables"), counts)
        },
    ),
];
