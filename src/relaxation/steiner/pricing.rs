//! Chooses the multipliers of the rows. An ascent has no solution to take a subgradient from, so it is a pattern search: one
//! multiplier takes a step, which stands if the same ascent then gives a higher bound.

use super::rows::{MOST_ROWS, Prices, Row};
use crate::arena::{Carver, Stack};
use crate::store::{Objective, Store};
use crate::structure::{Cost, Posted};

/// A cost is scaled until its weights add up to about so many bits. With more than so many it is not priced.
const SCALED_BITS: u32 = 52;
const MOST_BITS: u32 = 60;
/// The shortest step is this part of the one that makes a row as heavy as the cost.
const FINEST: i64 = 32;
/// A new cost has so many steps for each row at once, and then one for each bound.
const FIRST_STEPS: u32 = 12;
/// The prices of so many ascents are kept for their reasons.
const KEPT: usize = 16;

/// What a step that is given up must leave as it was.
#[derive(Clone, Copy, Default)]
pub struct Pattern {
    /// The cost that is priced, and the sum of its scaled weights in absolute value, or 0 if that is too much.
    objective: Option<Objective>,
    norm: i128,
    prices: Prices,
    steps: [i64; MOST_ROWS],
    /// The row that has had the last step, and how many steps there have been.
    turn: usize,
    tried: u32,
    pub is_eager: bool,
    noted: usize,
}

pub struct Pricing<'a> {
    pub rows: Stack<'a, Row<'a>>,
    pub pattern: Pattern,
    /// A ring, by the payloads of the ascents.
    history: &'a mut [Option<(u32, Objective, Prices)>],
}

impl<'a> Pricing<'a> {
    pub fn new(carver: &mut Carver<'a>, is_used: bool) -> Self {
        let [rows, kept] = if is_used { [MOST_ROWS, KEPT] } else { [0; 2] };
        Self { rows: carver.stack(rows), pattern: Pattern::default(), history: carver.filled(kept, None) }
    }

    pub fn prices(&self, cost: Cost) -> Prices {
        if self.pattern.objective == Some(cost.objective) { self.pattern.prices } else { Prices::default() }
    }

    /// Whether any row has a limit that could raise the bound on a cost, or a price from when it had one.
    pub fn has_limits(&self, posted: &Posted<'a>, store: &Store, cost: Cost) -> bool {
        !self.prices(cost).is_zero()
            || self.rows.iter().any(|row| row.multipliers(posted, store, cost.objective.integer) != [0; 2])
    }

    /// Makes this the cost that is priced.
    pub fn take_up(&mut self, posted: &Posted<'a>, cost: Cost) {
        if self.pattern.objective != Some(cost.objective) {
            let graph = &posted.var;
            let nodes = (0..graph.nodes).map(|node| cost.of_node(graph.node(node)));
            let norm = (0..graph.arcs).map(|arc| cost.of(arc)).chain(nodes).map(i64::abs).sum::<i64>().max(1);
            let shift = SCALED_BITS.saturating_sub(norm.ilog2() + 1);
            self.pattern = Pattern {
                objective: Some(cost.objective),
                norm: if norm.ilog2() < MOST_BITS { (norm << shift).into() } else { 0 },
                prices: Prices { shift, ..Prices::default() },
                is_eager: true,
                noted: self.pattern.noted,
                ..Pattern::default()
            };
        }
    }

    /// The prices after the next step, if any row can take one. A multiplier whose limit has gone steps to 0.
    pub fn step(&mut self, posted: &Posted<'a>, store: &Store) -> Option<Prices> {
        let (pattern, rows) = (&mut self.pattern, &self.rows);
        let (objective, mut prices, last) =
            (pattern.objective.filter(|_| pattern.norm > 0)?, pattern.prices, pattern.turn);
        let turns = (1..=rows.len()).map(|later| (last + later) % rows.len());
        let mut open = turns
            .map(|turn| (turn, rows[turn].multipliers(posted, store, objective.integer)))
            .filter(|&(turn, range)| range != [0; 2] || pattern.prices.multipliers[turn] != 0);
        let (turn, [low, high]) = open.next()?;
        pattern.is_eager = pattern.tried < FIRST_STEPS * (1 + open.count() as u32);
        let (even, multiplier) = ((pattern.norm / rows[turn].norm()) as i64, prices.multipliers[turn]);
        let step = &mut pattern.steps[turn];
        let size = if *step == 0 { even } else { step.abs().max(even / FINEST) }.max(1);
        *step = if multiplier == low || *step >= 0 && multiplier != high { size } else { -size };
        prices.multipliers[turn] = (multiplier + *step).clamp(low, high);
        (pattern.turn, pattern.tried) = (turn, pattern.tried.saturating_add(1));
        Some(prices)
    }

    /// Goes further if the last step has raised the bound, and otherwise less far the other way.
    pub fn judge(&mut self, stepped: Prices, has_gained: bool) {
        let Pattern { prices, steps, turn, .. } = &mut self.pattern;
        if has_gained {
            steps[*turn] = (stepped.multipliers[*turn] - prices.multipliers[*turn]) * 3 / 2;
            *prices = stepped;
        } else {
            steps[*turn] = -(steps[*turn] / 2) | 1;
        }
    }

    /// Keeps the prices of an ascent.
    pub fn note(&mut self, payload: u32, cost: Cost, prices: Prices) {
        if !prices.is_zero() {
            self.history[self.pattern.noted] = Some((payload, cost.objective, prices));
            self.pattern.noted = (self.pattern.noted + 1) % KEPT;
        }
    }

    /// Those of an ascent, if it had any and is not too old.
    pub fn recall(&self, payload: u32, cost: Cost) -> Option<Prices> {
        self.history.iter().flatten().find(|it| (it.0, it.1) == (payload, cost.objective)).map(|it| it.2)
    }
}
