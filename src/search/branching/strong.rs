//! Strong branching: in a proof, tries a few fractional edges both ways, and takes the one that raises the bound most.

use crate::engine::{Branch, Brancher, Context, Handle};
use crate::relaxation::lagrangian::core::Core;
use crate::relaxation::lagrangian::parameters::THOROUGH;
use crate::relaxation::lagrangian::{Lagrangian, Trial};
use crate::relaxation::volume::ONE;
use crate::store::{Step, Store};

/// The most edges to try.
const TRIED: usize = THOROUGH.probe.rounds as usize;

pub struct StrongBranching<'a> {
    pub relaxation: Handle<'a, Lagrangian<'a>>,
    /// The heuristic that assigns the relaxation's candidate.
    pub rounding: u32,
}

impl Brancher for StrongBranching<'_> {
    fn decide(&mut self, store: &mut Store, context: &mut Context) -> Option<Branch> {
        let step =
            self.relaxation.borrow_mut().attempt(store, |it, store| self.look_ahead(it, store, context));
        step.unwrap_or_else(|halt| Some(Branch::Halted(halt)))
    }
}

impl StrongBranching<'_> {
    fn look_ahead(
        &self,
        relaxation: &mut Lagrangian,
        store: &mut Store,
        context: &mut Context,
    ) -> Step<Option<Branch>> {
        let Context { scratch, random, request } = context;
        relaxation.stop_waiting();
        if relaxation.aim.is_taken {
            return Ok(None);
        }
        if request.takes_candidates && relaxation.state.is_ready(store) {
            return Ok(Some(Branch::Candidate(self.rounding)));
        }
        if !request.is_proving || !relaxation.is_tight || !relaxation.has_rows() {
            return Ok(None);
        }
        let Some(mut core) = relaxation.prepare(store, scratch)? else { return Ok(None) };
        let before = store.now();
        relaxation.shape.exhaust(&mut relaxation.state, store, &core, &mut scratch.lend())?;
        if store.now() > before {
            return Ok(None);
        }
        if request.takes_candidates {
            relaxation.run_repair(store, &core, scratch, Trial { random, budget: None })?;
            if relaxation.state.is_ready(store) {
                return Ok(Some(Branch::Candidate(self.rounding)));
            }
        }
        branch(relaxation, store, &mut core)
    }
}

/// Fractional edges: those never tried first, and then those that gained most.
fn candidates(relaxation: &Lagrangian, core: &Core) -> [Option<usize>; TRIED] {
    let mut best = [(i32::MIN, None); TRIED];
    for (place, (&edge, &mean)) in core.ids.iter().zip(core.priced.means.iter()).enumerate() {
        let (balance, gain) = (mean.min(ONE - mean), relaxation.state.marks[edge as usize].gain);
        let promise = if gain == 0 { 256 } else { i32::from(gain) };
        let score = balance + if balance > ONE / 5 { promise * ONE } else { 0 };
        if score > best[TRIED - 1].0 && (balance > 0 || core.priced.is_taken(place)) {
            best[TRIED - 1] = (score, Some(place));
            best.sort_unstable_by_key(|&(score, place)| (!score, place));
        }
    }
    best.map(|(_, place)| place)
}

fn branch(relaxation: &mut Lagrangian, store: &mut Store, core: &mut Core) -> Step<Option<Branch>> {
    let (value, limit) = (core.ascent.value, relaxation.state.cost.limit(store));
    let least_gain = ((limit - value) / 1024).max(1);
    let mut best = None;
    core.save_multipliers(&mut relaxation.state);
    core.priced.averages = false;
    for place in
        candidates(relaxation, core).into_iter().flatten().take(relaxation.parameters().probe.rounds as usize)
    {
        let (edge, mut score) = (core.ids[place], 0);
        let literal = relaxation.state.edges.literal(edge);
        for is_taken in [true, false] {
            let side = relaxation.probe(store, core, place, is_taken)?;
            if side > limit && !core.is_partial {
                relaxation.node = None;
                let deduce = |_: &mut _, store: &mut Store, _: &mut _| {
                    store.set(if is_taken { !literal } else { literal })
                };
                return relaxation.prove((store, core, relaxation.state.cost), deduce).map(|()| None);
            }
            core.restore_multipliers(&mut relaxation.state);
            core.ascent.value = value;
            score += log((side.min(limit) - value).max(least_gain));
        }
        relaxation.state.marks[edge as usize].gain = (score / 8).clamp(1, 255) as u8;
        if best.is_none_or(|(known, _)| score > known) {
            best = Some((score, literal));
        }
    }
    Ok(best.map(|(_, literal)| literal.into()))
}

/// 16 times the binary logarithm of a positive number, roughly.
fn log(number: i128) -> u32 {
    let whole = number.ilog2();
    16 * whole + ((number << 4 >> whole) & 15) as u32
}
