//! The objective as a sum to keep low.

use crate::rows::{Part, RowStore, Sum, Variable};
use crate::store::{Fact, Goal, Objective, Terms, View};

/// Pricing has room for this, beside the multipliers.
const MOST_COST: u64 = 1 << 58;
/// So many arcs of one node tell whether the costs are symmetric.
const SAMPLE: usize = 16;

#[derive(Clone, Copy)]
enum Source<'a> {
    Weight(Sum<'a>),
    Terms(Terms<'a>),
}

/// The objective, negated if it is maximised, is at least the sum and the `offset`.
#[derive(Clone, Copy)]
pub struct Costs<'a> {
    source: Source<'a>,
    pub objective: Objective,
    offset: i128,
    booleans: u32,
    /// No cost is larger in absolute value.
    pub largest: u64,
}

impl<'a> Costs<'a> {
    /// Gives `None` unless some cost lies on a part.
    pub fn new(goal: Goal<'a>, rows: &RowStore<'a>) -> Option<Self> {
        let (objective, booleans) = (goal.objective, rows.booleans);
        let weight = rows.sums.iter().find(|sum| sum.total == Some(objective.integer) && sum.run.0.len > 0);
        let source = goal.estimate().terms.map(Source::Terms).or(weight.copied().map(Source::Weight))?;
        let mut costs = Self { source, objective, offset: 0, booleans, largest: 0 };
        let mut largest = 0;
        costs.each(|_, cost| largest = cost.unsigned_abs().max(largest));
        if let Source::Terms(terms) = source {
            costs.offset = costs.signed(terms.constant).into();
        }
        let is_on_part = rows.parts.iter().any(|part| costs.lie_on(part));
        (is_on_part && largest <= MOST_COST).then_some(Self { largest, ..costs })
    }

    pub fn lie_on(&self, part: &Part) -> bool {
        let runs = part.graph.node_runs.into_iter().chain(part.graph.arc_runs).chain([part.edges]);
        runs.flat_map(|run| run.first..run.first + run.len).any(|variable| self.of(variable) != 0)
    }

    /// Whether a part is dense and directed, and a sample of its arcs cost what their ways back do. It only times the
    /// takeover, and is asked in every search. The full test in `loading.rs` reads all arcs, and waits until that has come.
    pub fn seem_symmetric_on(&self, part: &Part) -> bool {
        let (graph, real) = (&part.graph, part.graph.arc_runs[0].len);
        let is_mirrored = |node| {
            let entering = graph.entering(node);
            let mut sample = graph.leaving(node).iter().filter(|link| link.arc < real).take(SAMPLE);
            entering.len() > SAMPLE
                && sample.all(|link| {
                    let back = entering.iter().find(|back| back.node == link.node);
                    back.is_some_and(|back| self.of_arc(part, back.arc) == self.of_arc(part, link.arc))
                })
        };
        graph.directed && is_mirrored(graph.nodes / 2)
    }

    fn signed(&self, value: i64) -> i64 {
        if self.objective.is_maximised { value.saturating_neg() } else { value }
    }

    pub fn of(&self, variable: Variable) -> i64 {
        self.signed(match (&self.source, variable.checked_sub(self.booleans)) {
            (Source::Terms(terms), None) => terms.of_boolean[variable as usize].get(),
            (Source::Terms(terms), Some(integer)) => terms.of_integer[integer as usize].get(),
            (Source::Weight(sum), _) => {
                let index = variable.wrapping_sub(sum.run.0.first);
                if index < sum.run.0.len { sum.weight(index) } else { 0 }
            }
        })
    }

    /// With that of its edge.
    pub fn of_arc(&self, part: &Part, arc: u32) -> i64 {
        self.of(part.graph.arc(arc).boolean()) + part.edge(arc).map_or(0, |edge| self.of(edge.boolean()))
    }

    /// Visits at least the variables whose cost is not 0.
    #[inline]
    pub fn each(&self, mut visit: impl FnMut(Variable, i64)) {
        match &self.source {
            Source::Terms(terms) => {
                let all = terms.of_boolean.iter().chain(terms.of_integer.iter());
                all.enumerate().for_each(|(variable, cost)| visit(variable as u32, self.signed(cost.get())));
            }
            Source::Weight(sum) => {
                (0..sum.run.0.len)
                    .for_each(|index| visit(sum.run.0.first + index, self.signed(sum.weight(index))));
            }
        }
    }

    /// The most that the sum may be, with the fact that says so.
    pub fn limit(&self, view: &impl View) -> (i128, Fact) {
        let Objective { integer, is_maximised } = self.objective;
        match if is_maximised { view.min(integer) } else { view.max(integer) } {
            min if is_maximised => (-i128::from(min) - self.offset, Fact::AtLeast(integer, min)),
            max => (i128::from(max) - self.offset, Fact::AtMost(integer, max)),
        }
    }

    /// What follows if the sum is so large, which is within the limit.
    pub fn at_least(&self, sum: i128) -> Fact {
        let (Objective { integer, is_maximised }, least) = (self.objective, sum + self.offset);
        let clamp = |value: i128| value.clamp(i64::MIN.into(), i64::MAX.into()) as i64;
        if is_maximised { Fact::AtMost(integer, clamp(-least)) } else { Fact::AtLeast(integer, clamp(least)) }
    }
}
