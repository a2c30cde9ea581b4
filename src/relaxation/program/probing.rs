//! Strong branching: a few fractional columns are tried both ways for some pivots, and the one that raises the bound most is taken.

use super::Program;
use crate::arena::Carver;
use crate::engine::Mode;
use crate::simplex::Status;
use crate::store::{Step, Store};

/// The most columns to try, of which so many in a row may fail to be the best, and the pivots for each way.
const CANDIDATES: usize = 32;
const PATIENCE: usize = 6;
const PIVOTS: usize = 30;
/// One that was never tried is taken to gain so many times the mean. One that was is tried again only among the first few.
const OPTIMISM: f32 = 1.5;
const TRUSTED_FROM: usize = 4;
/// A value that is nearer to a whole number is one.
const WHOLE: f64 = 1e-4;

#[derive(Default)]
pub struct Probing {
    /// The columns that are still to be tried, the most promising first.
    candidates: [Option<(f32, usize)>; CANDIDATES],
    tried: usize,
    idle: usize,
    /// The column to decide, with its score.
    pub best: Option<(f32, usize)>,
    pub is_whole: bool,
    /// A running mean of the gains for each unit.
    gains: [f32; 2],
}

fn score([down, up]: [f32; 2]) -> f32 {
    let least = 1e-6 + down.max(up) / 64.0;
    down.max(least) * up.max(least)
}

impl Program<'_> {
    /// Chooses a first decision, and returns whether others are to be tried.
    pub(super) fn list_candidates(&mut self, store: &Store) -> bool {
        let probing = &mut self.probing;
        (probing.candidates, probing.tried, probing.idle, probing.best) = ([None; CANDIDATES], 0, 0, None);
        for (index, column) in self.columns.iter().enumerate() {
            let value = self.simplex.value(index) - self.simplex.bounds(index)[0];
            if value < WHOLE || self.columns.open_literal(index, store).is_none() {
                continue;
            }
            let is_fraction = value < 1.0 - WHOLE && self.simplex.bounds(index)[0] == 0.0;
            let key = value.min(1.0) as f32 + f32::from(u8::from(is_fraction));
            probing.best = probing.best.filter(|best| best.0 >= key).or(Some((key, index)));
            let (value, last) = (value as f32, &mut probing.candidates[CANDIDATES - 1]);
            let [down, up] = column.gains.unwrap_or(probing.gains.map(|gain| 1e-3 + OPTIMISM * gain));
            let promise = score([down * value, up * (1.0 - value)]);
            if is_fraction && last.is_none_or(|last| promise > last.0) {
                *last = Some((promise, index));
                probing
                    .candidates
                    .sort_unstable_by_key(|it| it.map_or((u32::MAX, 0), |it| (!it.0.to_bits(), it.1)));
            }
        }
        self.work += 3 * self.columns.len() as u64;
        probing.is_whole = probing.candidates[0].is_none();
        let tries = !probing.is_whole && self.aim.mode == Mode::Proof;
        if tries {
            probing.best = probing.candidates[0].map(|(_, column)| (0.0, column));
        }
        tries
    }

    /// Tries the next candidate, and returns whether there may be more to try. One way may turn out to have no solution.
    pub(super) fn probe_next(&mut self, store: &mut Store, scratch: &mut Carver) -> Step<bool> {
        let next = self.probing.candidates.get(self.probing.tried).copied().flatten();
        let Some((_, column)) = next.filter(|_| self.probing.idle < PATIENCE) else {
            return Ok(false);
        };
        self.probing.tried += 1;
        // A column that has been tried before is believed, unless it comes early.
        if self.columns[column].gains.is_some() && self.probing.tried > TRUSTED_FROM {
            return Ok(true);
        }
        self.simplex.save();
        let (value, [_, high], cutoff) =
            (self.simplex.value(column), self.simplex.bounds(column), self.cutoff());
        let (objective, mut gains) = (self.simplex.objective(), [0.0; 2]);
        if !(WHOLE..1.0 - WHOLE).contains(&value) {
            return Ok(true);
        }
        for (gain, bounds) in gains.iter_mut().zip([[0.0; 2], [1.0, high]]) {
            let status = self.simplex.probe(column, bounds, cutoff, PIVOTS);
            let (fails, before) = (matches!(status, Status::Beyond | Status::Infeasible), store.now());
            *gain = if fails { cutoff - objective } else { self.simplex.objective() - objective }
                .clamp(0.0, 1e9) as f32;
            let step = if fails {
                self.price(store, scratch, status == Status::Infeasible, false)
            } else {
                Ok(false)
            };
            self.simplex.restore();
            if step.map(|_| store.now() > before)? && self.columns.bounds(column, store) != [0.0, high] {
                return Ok(true);
            }
        }
        let (probing, rates) =
            (&mut self.probing, [gains[0] / value as f32, gains[1] / (1.0 - value) as f32]);
        self.columns.note_gains(column, rates);
        probing.gains = [0, 1].map(|way| probing.gains[way] + (rates[way] - probing.gains[way]) / 16.0);
        let is_best = probing.best.is_none_or(|best| score(gains) > best.0);
        (probing.best, probing.idle) =
            if is_best { (Some((score(gains), column)), 0) } else { (probing.best, probing.idle + 1) };
        Ok(true)
    }
}
