//! A buffer size from counts alone.

mod catalogue;
mod custom;
mod descriptions;
mod distinct;
mod lists;
mod plain;
mod plan;
mod sections;
mod shapes;
mod timetable;

use super::error::{ErrorKind, Result};
use super::options::{Options, UNKNOWN_KEY};
use super::seal::{Sealed, WHOLE};
use crate::arena::ALIGN;
use crate::store::MOST_VARIABLES;

const KEYS: &[&str] = &[
    "boolean",
    "integer",
    "integer_with_values",
    "values",
    "graph",
    "nodes",
    "arcs",
    "directed",
    "undirected",
    "successor",
    "clause",
    "facts",
    "linear",
    "terms",
    "weight",
    "degree_limits",
    "degrees",
    "tree",
    "spanning_tree",
    "path",
    "path.ends",
    "circuit",
    "routes",
    "paths",
    "paths.count",
    "orientation",
    "precedences",
    "precedence_pairs",
    "ancestor",
    "incomparable",
    "accumulate",
    "subtree_loads",
    "connected",
    "strongly_connected",
    "reachable",
    "acyclic",
    "steiner_tree",
    "narc",
    "nvertex",
    "ncc",
    "nscc",
    "nsink",
    "nsource",
    "generate",
    "compare_ends",
    "condition",
    "condition_facts",
    "passed_values",
    "only_if",
    "nvalue",
    "nvalue.variables",
    "not_all_equal",
    "not_all_equal.variables",
    "soft_alldifferent_var",
    "soft_alldifferent_var.variables",
    "soft_alldifferent_ctr",
    "soft_alldifferent_ctr.variables",
    "change",
    "change.variables",
    "common",
    "common.variables",
    "common.others",
    "disjoint",
    "disjoint.variables",
    "disjoint.others",
    "inverse",
    "inverse.variables",
    "element",
    "element.variables",
    "group",
    "group.variables",
    "cutset",
    "cutset.variables",
    "cutset.arcs",
    "cycle",
    "cycle.variables",
    "alldifferent",
    "alldifferent.variables",
    "alldifferent_domain",
    "alldifferent_domain.variables",
    "alldifferent_domain.values",
    "cardinality",
    "cardinality.variables",
    "cardinality.values",
    "cardinality.counts",
    "custom_filter",
    "watched",
    "watched_graphs",
    "branching_rule",
    "timetable.teachers",
    "timetable.classes",
    "timetable.lessons",
    "timetable.unavailable",
    "timetable.search_hours",
    "timetable.rooms",
    "timetable.pairs",
    "alldifferent_bounds.intervals",
    "colouring.nodes",
    "colouring.edges",
    "colouring.colours",
];

/// A buffer size that suffices to build and seal a model with its full reserves.
///
/// Each count is an upper bound. One that is left out is 0, and those of one key are added up. Most keys are the name
/// of a method of [`Solver`](crate::Solver), and count its calls: `boolean`, `integer`, `integer_with_values`, `graph`,
/// `clause`, `linear`, `weight`, `degree_limits`, `degrees`, `tree`, `spanning_tree`, `path`, `circuit`, `routes`,
/// `paths`, `orientation`, `precedences`, `ancestor`, `incomparable`, `accumulate`, `subtree_loads`, `connected`,
/// `strongly_connected`, `reachable`, `acyclic`, `steiner_tree`, `generate`, `compare_ends` and `condition`. The others
/// are:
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
/// | `custom_filter`, `branching_rule` | the calls of each |
/// | `watched`, `watched_graphs` | the literals and integers, and the graphs, that all custom filters watch |
/// | `condition_facts` | the facts of all conditions |
/// | `passed_values` | the value literals of the integers passed to `compare_ends`, `characteristic` and the named constraints, each time; one that equals a characteristic counts again in each later call for that |
///
/// The named constraints are `nvalue`, `not_all_equal`, `soft_alldifferent_var`, `soft_alldifferent_ctr`, `change`,
/// `common`, `disjoint`, `inverse`, `element`, `group`, `cutset` and `cycle`. Each name counts calls, whose own graphs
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
    let too_large = ErrorKind::TooLarge.because("the counts are past what a model can hold");
    let place = |key: &str| KEYS.iter().position(|&known| known == key);
    let (mut known, mut options) = ([0; KEYS.len()], Options::new());
    let unknown = ErrorKind::BadArgument.because("unknown key, in the count whose index is");
    for (index, (key, value)) in counts.into_iter().enumerate() {
        match place(key) {
            Some(place) => {
                let sum = value.saturating_add(known[place] as u64);
                known[place] = too_large.unless(sum <= MOST_VARIABLES.into()).map(|()| sum as usize)?
            }
            None => options
                .set(key, value)
                .map_err(|error| if error == UNKNOWN_KEY { unknown.at(index) } else { error })?,
        }
    }
    let count = |key: &str| known[place(key).expect("a listed key")];
    let largest = count("nodes") + count("arcs") + count("path.ends");
    too_large.unless(largest.saturating_mul(1 + count("paths.count")) <= MOST_VARIABLES as usize)?;
    too_large.unless(timetable::meetings(&count) <= MOST_VARIABLES as usize)?;
    let (records, census) = plan::worst_case(&count, options.reserves.uses());
    too_large.unless(census.booleans.max(census.integers) <= MOST_VARIABLES as usize)?;
    let model = records.saturating_add(Sealed::bytes(&census.sizes(&options.reserves, [WHOLE; 2])));
    let before_search = timetable::before_search(&count);
    let solver = if timetable::meetings(&count) > 0 {
        model.saturating_add(before_search)
    } else {
        model.max(before_search)
    };
    solver.max(plain::workspace(&count)).checked_add(ALIGN).ok_or(too_large)
}
