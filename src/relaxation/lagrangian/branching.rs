//! What a bound tells the search. For a proof it tries a few edges both ways (strong branching).

use super::Trial;
use super::ascent::ONE;
use super::bound::Bound;
use super::core::Core;
use super::manner::{Schedule, THOROUGH};
use crate::arena::Carver;
use crate::engine::{Hint, Request};
use crate::graph::stop::Stoppable;
use crate::store::{Literal, Method, Purpose, Step, Store};

/// The most edges to try.
const TRIED: usize = THOROUGH.probe.rounds as usize;

impl Bound<'_> {
    /// The next arc of a dive, while the cost is minimised.
    pub fn dive_on(&mut self, store: &mut Store, scratch: &mut Carver) -> Option<Literal> {
        (self.is_objective(store) && store.purpose != Purpose::Roam).then_some(())?;
        self.dive.next(store, &self.state.edges).or_else(|| {
            let core = self.prepare(store, scratch).ok()??;
            self.dive.plan(&core, &self.state.edges);
            self.dive.next(store, &self.state.edges)
        })
    }

    /// Fractional edges: those never tried first, and then those that gained most.
    fn candidates(&self, core: &Core) -> [Option<usize>; TRIED] {
        let mut best = [(i32::MIN, None); TRIED];
        for (place, (&edge, &mean)) in core.ids.iter().zip(core.priced.means.iter()).enumerate() {
            let (balance, gain) = (mean.min(ONE - mean), self.state.marks[edge as usize].gain);
            let promise = if gain == 0 { 256 } else { i32::from(gain) };
            let score = balance + if balance > ONE / 5 { promise * ONE } else { 0 };
            if score > best[TRIED - 1].0 && (balance > 0 || core.priced.is_taken(place)) {
                best[TRIED - 1] = (score, Some(place));
                best.sort_unstable_by_key(|&(score, place)| (!score, place));
            }
        }
        best.map(|(_, place)| place)
    }

    /// A lower bound on the cost with an edge decided. That is one more row, with a multiplier too large to ignore.
    fn probe(&mut self, store: &mut Store, core: &mut Core, place: usize, is_taken: bool) -> Stoppable<i128> {
        let (limit, mean) = (self.state.cost.limit(store), core.priced.means[place]);
        let price = self.gap(store, core).saturating_mul(8).min(self.state.cap);
        let (shift, constant) = if is_taken { (-price, i128::from(price)) } else { (price, 0) };
        core.priced.costs[place] += shift;
        core.priced.fixed_cost += constant;
        core.priced.means[place] = if is_taken { ONE } else { 0 };
        core.set_means();
        core.settle(store)?;
        let Schedule { steps, mut stride, .. } = self.manner(store).probe;
        for _ in 0..if self.method(store) == Method::Primal { 0 } else { steps } {
            if core.ascent.value <= limit {
                let gap = self.gap(store, core);
                core.step(store, &mut stride, gap)?;
            }
        }
        core.priced.costs[place] -= shift;
        core.priced.fixed_cost -= constant;
        core.priced.means[place] = mean;
        Ok(core.ascent.value)
    }

    fn branch(&mut self, store: &mut Store, core: &mut Core) -> Step<Option<Hint>> {
        let (value, limit) = (core.ascent.value, self.state.cost.limit(store));
        let least_gain = ((limit - value) / 1024).max(1);
        let mut best = None;
        core.save_multipliers(&mut self.state);
        core.priced.averages = false;
        for place in
            self.candidates(core).into_iter().flatten().take(self.manner(store).probe.rounds as usize)
        {
            let (edge, mut score) = (core.ids[place], 0);
            let literal = self.state.edges.literal(edge);
            for is_taken in [true, false] {
                let side = self.probe(store, core, place, is_taken)?;
                if side > limit && !core.is_partial {
                    self.node = None;
                    let deduce = |_: &mut _, store: &mut Store, _: &mut _| {
                        store.set(if is_taken { !literal } else { literal })
                    };
                    return self.prove((store, core, self.state.cost), deduce).map(|()| None);
                }
                core.restore_multipliers(&mut self.state);
                core.ascent.value = value;
                score += log((side.min(limit) - value).max(least_gain));
            }
            self.state.marks[edge as usize].gain = (score / 8).clamp(1, 255) as u8;
            if best.is_none_or(|(known, _)| score > known) {
                best = Some((score, literal));
            }
        }
        Ok(best.map(|(_, literal)| Hint::Try(literal.into())))
    }

    pub fn look_for_hint(
        &mut self,
        store: &mut Store,
        scratch: &mut Carver,
        request: &mut Request,
    ) -> Step<Option<Hint>> {
        self.stop_waiting();
        self.is_base_settled &= store.level > 1 || !request.is_proving;
        if request.proposes && self.state.is_ready(store) {
            return Ok(Some(Hint::Propose));
        }
        if !request.is_proving || self.heat == 0 || !self.has_rows() {
            return Ok(None);
        }
        let Some(mut core) = self.prepare(store, scratch)? else { return Ok(None) };
        let before = store.now();
        self.relaxation.exhaust(&mut self.state, store, &core, &mut scratch.lend())?;
        if store.now() > before {
            return Ok(None);
        }
        if request.proposes {
            self.relaxation.improvise(
                &mut self.state,
                store,
                &core,
                &mut scratch.lend(),
                Trial { random: request.random, budget: None },
            )?;
            if self.state.is_ready(store) {
                return Ok(Some(Hint::Propose));
            }
        }
        self.branchings = self.branchings.saturating_add(1);
        self.branch(store, &mut core)
    }
}

/// 16 times the binary logarithm of a positive number, roughly.
fn log(number: i128) -> u32 {
    let whole = number.ilog2();
    16 * whole + ((number << 4 >> whole) & 15) as u32
}
