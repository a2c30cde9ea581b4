//! Tying a graph's characteristics to integers.

use core::mem::MaybeUninit;

use super::copy::record;
use super::error::{ErrorKind, Result};
use super::model::IntegerRecord;
use super::size::sample::{Args, On, PASSED, Sample};
use super::{Direction, Solver};
use crate::engine::Effort;
use crate::propagators::integers::comparison::Relation;
use crate::search::Outcome;
use crate::store::{Graph, Integer, Literal};
use crate::structure::{ALL, Characteristic, Measure, MeasurePropagators};

record!(Measure<'a> { graph, characteristic, count, propagators } in measures);

impl Solver<'_> {
    /// Requires that a characteristic of a graph has a relation to an integer.
    ///
    /// It counts in the graph that the chosen arcs and their ends form, so from now on a node without a chosen arc is
    /// not chosen. Strong components, sinks and sources need a directed graph. Several characteristics of one graph
    /// also bound each other.
    ///
    /// ```
    /// use secateur::{Characteristic, Direction, Relation, Solver};
    ///
    /// let mut solver = Solver::with_allocator(&std::alloc::System, usize::MAX);
    /// let square = solver.graph(Direction::Undirected, 4, &[0, 1, 2, 3], &[1, 2, 3, 0])?;
    /// let two = solver.integer(2, 2)?;
    /// solver.characteristic(square, Characteristic::Components, Relation::AtLeast, two)?;
    /// solver.seal()?;
    /// solver.count([])?;
    /// assert_eq!(solver.statistic("solutions")?, 2);
    /// # Ok::<(), secateur::Error>(())
    /// ```
    pub fn characteristic(
        &mut self,
        graph: Graph,
        characteristic: Characteristic,
        relation: Relation,
        integer: Integer,
    ) -> Result {
        self.measure(graph, (characteristic, MeasurePropagators::of(characteristic)), relation, integer)
    }

    /// The same on a graph whose arcs follow from other variables. It links no other characteristic.
    #[inline(always)]
    pub(super) fn describe(
        &mut self,
        graph: Graph,
        characteristic: Characteristic,
        relation: Relation,
        integer: Integer,
    ) -> Result {
        self.measure(graph, (characteristic, MeasurePropagators::derived(characteristic)), relation, integer)
    }

    fn measure(
        &mut self,
        graph: Graph,
        (characteristic, propagators): (Characteristic, MeasurePropagators),
        relation: Relation,
        integer: Integer,
    ) -> Result {
        self.build(|model, arena| {
            let posted = *model.graph(graph)?;
            model.integer(integer)?;
            ErrorKind::BadArgument
                .because("strong components, sinks and sources need a directed graph")
                .unless(posted.var.directed || !characteristic.needs_direction())?;
            let known = Measure::counts(posted.measures)[characteristic as usize];
            let max = characteristic.most(&posted.var).into();
            let count = match known {
                Some(count) => count,
                None if relation == Relation::Equal => integer,
                None => model.add_integer(arena, IntegerRecord::between(0, max))?,
            };
            if count != integer || relation != Relation::Equal {
                model.compare(arena, count, relation, integer)?;
            }
            if known.is_none() {
                let measure = model.post(
                    arena,
                    Measure { graph, characteristic, count, propagators, older: posted.measures },
                )?;
                model.amend(graph, |posted| posted.measures = Some(measure));
            }
            Ok(())
        })
    }
}

/// Bounds a characteristic over all ways to decide the open nodes and arcs of a graph, without a model.
///
/// Arc `i` joins `tails[i]` to `heads[i]`. In `nodes` and `arcs`, `Some(true)` is chosen, `Some(false)` is not, and
/// `None` is open. Gives `None` if a chosen node can get no arc, or a chosen arc has lost an end.
///
/// Both bounds on arcs and on components are reached, and so are the upper ones on nodes and on strong components.
/// `workspace` suffices if [`buffer_size`](crate::buffer_size) gave its size for these `nodes` and `arcs`, and a count
/// of 1 for the characteristic's key, such as `narc`.
///
/// ```
/// use core::mem::MaybeUninit;
/// use secateur::{Characteristic, Direction, characteristic_bounds};
///
/// let workspace = &mut [MaybeUninit::uninit(); 16 * 1024];
/// let (nodes, tails, heads, arcs) = (&[Some(true); 4], &[0, 1, 2], &[1, 2, 3], &[None; 3]);
/// let bounds = characteristic_bounds(workspace, Characteristic::Arcs, Direction::Directed, nodes, tails, heads, arcs);
/// assert_eq!(bounds, Ok(Some((2, 3))));
/// ```
pub fn characteristic_bounds(
    workspace: &mut [MaybeUninit<u8>],
    characteristic: Characteristic,
    direction: Direction,
    nodes: &[Option<bool>],
    tails: &[u32],
    heads: &[u32],
    arcs: &[Option<bool>],
) -> Result<Option<(i64, i64)>> {
    ErrorKind::BadArgument.because("there must be a state for each arc").unless(arcs.len() == tails.len())?;
    let mut solver = Solver::with_buffer(workspace);
    let graph = solver.graph(direction, nodes.len().try_into().unwrap_or(u32::MAX), tails, heads)?;
    let count = solver.integer(0, i64::MAX)?;
    solver.characteristic(graph, characteristic, Relation::Equal, count)?;
    solver.seal()?;
    let [of_nodes, of_arcs] = solver.runs(graph)?;
    let states = (0..)
        .map(|node| of_nodes.literal(node))
        .zip(nodes)
        .chain((0..).map(|arc| of_arcs.literal(arc)).zip(arcs));
    let fact =
        |(literal, state): (Literal, &Option<bool>)| Some(if (*state)? { literal } else { !literal }.into());
    solver.assign(states.filter_map(fact))?;
    let is_consistent = solver.propagate(Effort::Full)? == Outcome::Consistent;
    is_consistent.then(|| solver.bounds(count)).transpose()
}

fn at_most<const PLACE: usize>(solver: &mut Solver, a: &Args) -> Result {
    solver.characteristic(a.graph, ALL[PLACE], Relation::AtMost, PASSED)
}

pub const SAMPLES: &[Sample] = &[
    Sample(On::GraphOnce, "narc passed_values", at_most::<0>),
    Sample(On::GraphOnce, "nvertex passed_values", at_most::<1>),
    Sample(On::GraphOnce, "ncc passed_values", at_most::<2>),
    Sample(On::GraphOnce, "nscc passed_values", at_most::<3>),
    Sample(On::GraphOnce, "nsink passed_values", at_most::<4>),
    Sample(On::GraphOnce, "nsource passed_values", at_most::<5>),
];
