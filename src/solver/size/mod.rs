//! A buffer size from counts alone. It runs the posting functions themselves, on the samples that stand beside them.

pub(super) mod abridged;
mod estimate;
mod plain;
pub(super) mod sample;
mod timetable;
mod usage;

use super::census::Shares;
use super::error::{Error, ErrorKind, Result};
use super::options::{Options, UNKNOWN_KEY};
use super::seal::Sealed;
use super::{
    arithmetic, catalogue, characteristics, connectivity, constraints, custom, description, distinct, order,
    paths, points, reified, tables, variables,
};
use crate::arena::ALIGN;
use crate::store::MOST_VARIABLES;
use estimate::Estimate;
use sample::Sample;

pub(super) type Count<'c> = &'c dyn Fn(&str) -> usize;

fn samples() -> impl Iterator<Item = &'static Sample> {
    const ALL: &[&[Sample]] = &[
        characteristics::SAMPLES,
        connectivity::SAMPLES,
        description::SAMPLES,
        order::SAMPLES,
        paths::SAMPLES,
        catalogue::SAMPLES,
        constraints::SAMPLES,
        custom::SAMPLES,
        distinct::SAMPLES,
        variables::SAMPLES,
        arithmetic::SAMPLES,
        reified::SAMPLES,
        tables::SAMPLES,
    ];
    ALL.iter().copied().flatten()
}

/// All keys but those of options.
fn keys() -> impl Iterator<Item = &'static str> {
    let others = ["nodes arcs directed undirected only_if", timetable::KEYS, points::KEYS, plain::KEYS];
    samples().map(|sample| sample.1).chain(others).flat_map(|keys| keys.split(' '))
}

/// There are no more.
const MOST_KEYS: usize = 160;

const TOO_LARGE: Error = ErrorKind::TooLarge.because("the counts are past what a model can hold");

/// A buffer size that suffices to build and seal a model with its full reserves.
///
/// Each count is an upper bound. One that is left out is 0, and those of one key are added up. The name of each method of
/// [`Solver`](crate::Solver) that adds to a model, such as `integer`, `clause` or `tree`, is a key that counts its calls,
/// but for those that are named below. The other keys are:
///
/// | Key | Counts |
/// | --- | --- |
/// | `nodes`, `arcs` | those of the largest graph, generated or not; with either, `graph` is at least 1 |
/// | `directed` | 1 if every graph is, which saves the room for orientations |
/// | `undirected` | 1 if every graph is, which saves the room for directed shapes |
/// | `values` | the values of all calls of `integer_with_values` |
/// | `successor` | the calls of `successor` and `successor_or_self`, of which each node has one at most |
/// | `facts` | the facts of all clauses added before sealing |
/// | `terms` | the terms of all linear sums |
/// | `path.ends` | the most starts and ends of one `path`, together, if more than 2; an empty list is all nodes |
/// | `paths.count` | the most paths of one call of `paths` |
/// | `precedence_pairs` | the pairs of all precedences |
/// | `narc`, `nvertex`, `ncc`, `nscc`, `nsink`, `nsource` | the calls of `characteristic` for each [`Characteristic`](crate::Characteristic) |
/// | `only_if` | the sections, which are its calls with a literal |
/// | `watched`, `watched_graphs` | the literals and integers, and the graphs, that all custom filters watch |
/// | `reified_terms` | the terms of all calls of `linear_if` and `linear_iff` |
/// | `table`, `table_cells` | the columns of all tables, and their cells |
/// | `minimum.variables`, `maximum.variables`, `element.variables`, `cumulative.tasks` | the longest list of one such call |
/// | `condition_facts` | the facts of all conditions |
/// | `passed_values` | the value literals of the integers passed to `compare_ends`, `characteristic`, `affine`, `integer_with_literals`, `element` and the named constraints, each time; one that equals a characteristic counts again in each later call for that |
///
/// The named constraints are `nvalue`, `not_all_equal`, `soft_alldifferent_var`, `soft_alldifferent_ctr`, `change`,
/// `common`, `disjoint`, `inverse`, `group`, `cutset` and `cycle`. Each name counts calls, whose own graphs
/// need no other count than these:
///
/// | Key | Counts, for the largest call |
/// | --- | --- |
/// | `nvalue.variables`, and so for each name | the length of the first list |
/// | `common.others`, `disjoint.others` | the length of the second list |
/// | `cutset.arcs` | the arcs |
///
/// `alldifferent` counts its calls with [`Bounds`](crate::Consistency::Bounds), `alldifferent_domain` those with
/// [`Domain`](crate::Consistency::Domain), and `cardinality` its own. They need no `passed_values`, but these:
///
/// | Key | Counts, for the largest call |
/// | --- | --- |
/// | `alldifferent.variables`, `alldifferent_domain.variables`, `cardinality.variables` | the integers |
/// | `alldifferent_domain.values`, `cardinality.values` | the value literals of those integers together |
/// | `cardinality.counts` | the values that have a count |
///
/// A solver for a [`timetable`](crate::Solver::timetable) needs only these:
///
/// | Key | Counts |
/// | --- | --- |
/// | `timetable.teachers`, `timetable.classes` | the largest number of one, and 1 more |
/// | `timetable.lessons` | the lessons |
/// | `timetable.unavailable` | the pairs of both lists of unavailable hours |
/// | `timetable.search_hours` | the limit on hours, to leave room for the complete search; without it, a timetable that needs the search runs out of memory |
/// | `timetable.rooms` | 1 if the rooms are limited, which the search needs more room for |
/// | `timetable.pairs` | for that search, the pairs of a teacher and a class that meet; left out, it is the most there can be |
///
/// And one for a [`tour`](crate::Solver::tour) through points:
///
/// | Key | Counts |
/// | --- | --- |
/// | `tour.points` | the points |
/// | `tour.edges` | the pairs to leave room for in the complete search of more than 198 points; while the bound leaves more than there is room for, only the heuristic runs |
///
/// The size also serves as the workspace of a plain function:
///
/// | Key | Counts |
/// | --- | --- |
/// | `alldifferent_bounds.intervals` | the intervals of [`alldifferent_bounds`](crate::alldifferent_bounds) |
/// | `colouring.nodes`, `colouring.edges` | those of [`colour_bipartite`](crate::colour_bipartite), [`colour_simple`](crate::colour_simple) or [`balance_colours`](crate::balance_colours) |
/// | `colouring.colours` | the colours to balance over, if more than the edges |
///
/// The keys of [`set_option`](crate::Solver::set_option) are allowed too, so that reserves can be given.
///
/// ```
/// let counts = [("nodes", 100), ("arcs", 500), ("integer", 1), ("tree", 1)];
/// assert!(secateur::buffer_size(counts)? < 300_000);
/// # Ok::<(), secateur::Error>(())
/// ```
pub fn buffer_size<'k>(counts: impl IntoIterator<Item = (&'k str, u64)>) -> Result<usize> {
    let (mut given, mut sums, mut options) = ([""; MOST_KEYS], [0; MOST_KEYS], Options::new());
    let unknown = ErrorKind::BadArgument.because("unknown key, in the count whose index is");
    for (index, (key, value)) in counts.into_iter().enumerate() {
        let Some(key) = keys().find(|&known| known == key) else {
            options
                .set(key, value)
                .map_err(|error| if error == UNKNOWN_KEY { unknown.at(index) } else { error })?;
            continue;
        };
        let place = given.iter().position(|&it| it == key || it.is_empty()).expect("a place for each key");
        let sum = value.saturating_add(sums[place] as u64);
        TOO_LARGE.unless(sum <= MOST_VARIABLES.into())?;
        (given[place], sums[place]) = (key, sum as usize);
    }
    let given = || given.iter().zip(&sums).take_while(|it| !it.0.is_empty());
    size(&|key| given().find(|it| *it.0 == key).map_or(0, |it| *it.1), &options)
}

fn size(given: Count, options: &Options) -> Result<usize> {
    let has_graph = usize::from(given("nodes") + given("arcs") > 0 && given("generate") == 0);
    let count = |key: &str| given(key).max(if key == "graph" { has_graph } else { 0 });
    let largest = count("nodes") + count("arcs") + count("path.ends");
    TOO_LARGE.unless(largest.saturating_mul(1 + count("paths.count")) <= MOST_VARIABLES as usize)?;
    TOO_LARGE.unless(timetable::meetings(&count) <= MOST_VARIABLES as usize)?;
    let mut uses = options.reserves.uses();
    uses.reductions &= count("graph") + count("generate") == 1 && count("only_if") == 0;
    let usage = Estimate::worst_case(&count, uses, count("integer") > 0)
        .map_err(|error| if error.kind() == ErrorKind::TooLarge { TOO_LARGE } else { error })?;
    TOO_LARGE.unless(usage.census.booleans.max(usage.census.integers) <= MOST_VARIABLES as usize)?;
    let sealed = Sealed::bytes(&usage.census.sizes(&options.reserves, Shares::WHOLE));
    let model = usage.bytes.saturating_add(usage.list_bytes()).saturating_add(sealed);
    let before_search = timetable::before_search(&count);
    let solver = if timetable::meetings(&count) > 0 {
        model.saturating_add(before_search)
    } else {
        model.max(before_search)
    };
    solver.max(plain::workspace(&count)).max(points::bytes(&count)?).checked_add(ALIGN).ok_or(TOO_LARGE)
}
