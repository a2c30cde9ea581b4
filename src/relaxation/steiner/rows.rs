//! The model's sums on a graph's arcs and nodes, and a cost with those priced in.
//!
//! A row says that a sum is at most some limit. So the cost times a scale, plus a multiple of the sum, is at most the cost's
//! limit times the scale, plus that multiple of the row's. A negative multiplier goes with a lower limit. Both sides are
//! exact integers, so any multipliers are sound.

use crate::arena::{Carver, Stack};
use crate::store::{GraphVar, Integer, Literal, Step, Store, View};
use crate::structure::total::Total;
use crate::structure::{Cost, Posted, Weights};

/// Only the sums with the most terms count.
pub const MOST_ROWS: usize = 6;
/// What the weights of one row may add up to, in absolute value and times its multiplier.
const MOST_NORM: i128 = 1 << 58;

#[derive(Clone, Copy)]
pub struct Row<'a> {
    /// Its terms: those of a weight, or else of a linear sum.
    weights: Option<&'a Weights<'a>>,
    literals: &'a [(Literal, i64)],
    pub integers: &'a [(Integer, i64)],
    total: Total,
    /// The least and the greatest sum of the terms on the graph, and of the other literals.
    reach: [i128; 2],
    rest: [i128; 2],
    count: usize,
}

/// The graph's arcs, and then its nodes.
fn index_of(graph: &GraphVar, literal: Literal) -> Option<u32> {
    graph.arc_of(literal).or_else(|| Some(graph.arcs + graph.node_by(literal)?))
}

fn widen(range: &mut [i128; 2], term: i128) {
    range[usize::from(term > 0)] = range[usize::from(term > 0)].saturating_add(term);
}

impl<'a> Row<'a> {
    fn new(posted: &Posted<'a>, mut row: Self) -> Self {
        let (mut reach, mut count) = ([0; 2], 0);
        row.terms(posted, |_, weight| {
            widen(&mut reach, weight);
            count += usize::from(weight != 0);
        });
        for &(literal, weight) in row.literals {
            if index_of(&posted.var, literal).is_none() {
                widen(&mut row.rest, weight.into());
            } else if !literal.is_positive() {
                row.rest = row.rest.map(|rest| rest + i128::from(weight));
            }
        }
        Self { reach, count, ..row }
    }

    /// Visits the terms on the graph. An integer that is the total of one of its weights stands for that one's.
    fn terms(&self, posted: &Posted<'a>, mut visit: impl FnMut(u32, i128)) {
        for &(literal, weight) in self.literals {
            let weight = if literal.is_positive() { weight } else { -weight };
            index_of(&posted.var, literal).into_iter().for_each(|index| visit(index, weight.into()));
        }
        let totals = self
            .integers
            .iter()
            .filter_map(|&(integer, factor)| Some((weights_of(posted, integer)?, factor)));
        for (weights, factor) in totals.chain(self.weights.map(|weights| (weights, 1))) {
            (0..posted.var.arcs).for_each(|arc| visit(arc, i128::from(weights.of(arc)) * i128::from(factor)));
        }
    }

    /// The limit on the terms on the graph, from below or above. It is within their reach, or just past it.
    fn limit(&self, posted: &Posted<'a>, view: &impl View, is_upper: bool) -> i128 {
        let side = usize::from(is_upper);
        let end =
            |integer, is_upper| i128::from(if is_upper { view.max(integer) } else { view.min(integer) });
        let total = match self.total {
            Total::Equal(total) => Some(end(total, is_upper)),
            total => total.limits(view)[side].map(i128::from),
        };
        let others = self.integers.iter().filter(|term| weights_of(posted, term.0).is_none());
        let others =
            others.map(|&(integer, weight)| i128::from(weight) * end(integer, is_upper != (weight > 0)));
        let limit =
            total.map_or(self.reach[side], |total| total - self.rest[1 - side] - others.sum::<i128>());
        limit.clamp(self.reach[0] - i128::from(is_upper), self.reach[1] + i128::from(!is_upper))
    }

    /// What its weights on the graph add up to, in absolute value.
    pub fn norm(&self) -> i128 {
        self.reach[1].saturating_sub(self.reach[0])
    }

    /// The multipliers that can raise a bound on an objective. A sum in which that stands has none but 0.
    pub fn multipliers(&self, posted: &Posted<'a>, store: &Store, objective: Integer) -> [i64; 2] {
        let is_own = self.weights.is_some_and(|it| it.total == objective)
            || self.integers.iter().any(|it| it.0 == objective);
        let most = if is_own { 0 } else { (MOST_NORM / self.norm()) as i64 };
        [(false, -most), (true, most)].map(|(is_upper, end)| {
            if self.limit(posted, store, is_upper) == self.reach[usize::from(is_upper)] { 0 } else { end }
        })
    }
}

fn weights_of<'a>(posted: &Posted<'a>, total: Integer) -> Option<&'a Weights<'a>> {
    posted.all_weights().find(|weights| weights.total == total)
}

/// Fills `rows` with the longest sums on a graph.
pub fn gather<'a>(rows: &mut Stack<Row<'a>>, posted: &Posted<'a>) {
    let blank = |total| Row {
        weights: None,
        literals: &[],
        integers: &[],
        total,
        reach: [0; 2],
        rest: [0; 2],
        count: 0,
    };
    let weights = posted.all_weights().map(|it| Row { weights: Some(it), ..blank(Total::Equal(it.total)) });
    let linears = posted.all_linears().chain(posted.all_node_linears());
    let linears = linears.map(|it| Row { literals: it.literals, integers: it.integers, ..blank(it.total) });
    for row in weights
        .chain(linears)
        .map(|row| Row::new(posted, row))
        .filter(|row| (1..=MOST_NORM).contains(&row.norm()))
    {
        if rows.spare() > 0 {
            rows.push(row);
        } else if let Some(shortest) =
            rows.iter_mut().min_by_key(|it| it.count).filter(|it| it.count < row.count)
        {
            *shortest = row;
        }
    }
}

/// The multipliers of the rows, for a cost that is scaled by 2 to the power `shift`.
#[derive(Clone, Copy, Default)]
pub struct Prices {
    pub shift: u32,
    pub multipliers: [i64; MOST_ROWS],
}

impl Prices {
    pub fn is_zero(&self) -> bool {
        self.multipliers == [0; MOST_ROWS]
    }
}

/// A cost with rows priced in. Its weights add up to less than 2⁶², in absolute value.
#[derive(Clone, Copy)]
pub struct Priced<'p> {
    pub cost: Cost<'p>,
    graph: &'p GraphVar<'p>,
    /// The weights of the arcs and the nodes. It is empty if they are the cost's own.
    table: &'p [i64],
    shift: u32,
    /// The limits of the rows, times their multipliers.
    charge: i128,
}

impl<'p> Priced<'p> {
    pub fn table(carver: &mut Carver<'p>, graph: &GraphVar) -> Stack<'p, i64> {
        carver.stack(graph.arcs as usize + graph.nodes as usize)
    }

    pub fn plain(cost: Cost<'p>, graph: &'p GraphVar<'p>) -> Self {
        Self { cost, graph, table: &[], shift: 0, charge: 0 }
    }

    /// Reads the limits of the rows from `view`.
    pub fn new<'a: 'p>(
        cost: Cost<'a>,
        (posted, rows): (&'p Posted<'a>, &[Row<'a>]),
        prices: &Prices,
        view: &impl View,
        table: &'p mut Stack<i64>,
    ) -> Self {
        let (graph, shift) = (&posted.var, prices.shift);
        let plain = Self::plain(cost, graph);
        if prices.is_zero() {
            return plain;
        }
        let weights =
            (0..graph.arcs).map(|arc| plain.of(arc)).chain((0..graph.nodes).map(|node| plain.of_node(node)));
        table.clear();
        table.extend(weights.map(|weight| weight << shift));
        let mut charge = 0;
        for (row, multiplier) in rows.iter().zip(prices.multipliers).filter(|it| it.1 != 0) {
            row.terms(posted, |index, weight| table[index as usize] += multiplier * weight as i64);
            charge += i128::from(multiplier) * row.limit(posted, view, multiplier > 0);
        }
        Self { table, shift, charge, ..plain }
    }

    pub fn is_plain(&self) -> bool {
        self.table.is_empty()
    }

    pub fn of(&self, arc: u32) -> i64 {
        if self.is_plain() { self.cost.of(arc) } else { self.table[arc as usize] }
    }

    pub fn of_node(&self, node: u32) -> i64 {
        if self.is_plain() {
            self.cost.of_node(self.graph.node(node))
        } else {
            self.of(self.graph.arcs + node)
        }
    }

    /// The weight that stands for a cost.
    pub fn weigh(&self, cost: i64) -> i128 {
        (i128::from(cost) << self.shift) + self.charge
    }

    /// The most that a solution can weigh.
    pub fn max(&self, view: &impl View) -> i128 {
        self.weigh(self.cost.max(view))
    }

    /// What a bound on the weight says of the cost, times 2 to the power `shift`, which is no less than its own.
    pub fn cost_at(&self, bound: i128, shift: u32) -> i128 {
        (bound - self.charge) << (shift - self.shift)
    }

    pub fn set_min(&self, store: &mut Store, bound: i128) -> Step {
        let least = -((self.charge - bound) >> self.shift);
        self.cost.set_min(store, least.clamp(i64::MIN.into(), i64::MAX.into()) as i64)
    }
}
