//! What follows from a certified solution, and the solves that need no multipliers.

use super::bound::Lagrangian;
use super::core::Core;
use super::priced::Priced;
use super::state::Scaled;
use crate::arena::{Carver, Stack};
use crate::engine::Method;
use crate::store::{Step, Store};
use crate::structure::Cost;

/// The edges that `Method::Simple` decides. It takes the best partner in the whole graph, whether or not the two
/// can be exchanged.
fn decided_simply(priced: &Priced, slack: i64) -> impl Iterator<Item = usize> {
    let weights = |taken| {
        (0..priced.weights.len())
            .filter(move |&place| priced.is_taken(place) == taken)
            .map(|place| priced.weights[place])
    };
    let (dearest, spare) = (weights(true).max(), weights(false).min());
    (0..priced.weights.len()).filter(move |&place| {
        let weight = priced.weights[place];
        let reduced = if priced.is_taken(place) {
            spare.map(|spare| spare - weight)
        } else {
            dearest.map(|dearest| weight - dearest)
        };
        reduced.is_none_or(|reduced| reduced > slack)
    })
}

impl<'a> Lagrangian<'a> {
    /// Makes deductions, and keeps for their reasons the cost and the core's best multipliers.
    pub fn prove<'c, T>(
        &mut self,
        (store, core, cost): (&mut Store, &mut Core<'c>, Scaled<'a>),
        deduce: impl FnOnce(&mut Self, &mut Store, &mut Core<'c>) -> Step<T>,
    ) -> Step<T> {
        let before = store.now();
        let step = deduce(self, store, core);
        if store.level > 0 && !store.stop.has_given_up() && (step.is_err() || store.now() > before) {
            let multipliers = core.rows.iter().map(|&row| core.ascent.rows[row as usize].best());
            self.state.certificates.push([before, store.level], cost, multipliers);
        }
        step
    }

    /// Bounds the total by the value, and decides the edges of the core. Only a whole core can require one.
    pub fn deduce(&mut self, store: &mut Store, core: &mut Core, scratch: &mut Carver, cost: Scaled) -> Step {
        let value = core.ascent.value;
        if value > cost.limit(store) {
            return store.fail();
        }
        cost.raise(store, value)?;
        let (slack, is_simple) = (cost.slack(store, value), self.method() == Method::Simple);
        let (priced, edges, mut lent) = (&mut core.priced, &self.state.edges, scratch.lend());
        let mut decided: Stack<u32> = lent.stack(core.ids.len());
        if is_simple && priced.has_ports {
            decided.extend(
                decided_simply(priced, slack)
                    .filter(|&place| !(core.is_partial && priced.is_taken(place)))
                    .map(|place| place as u32),
            );
        } else {
            let is_too_dear = |place: usize| {
                !priced.is_taken(place)
                    && priced.shape.reduced_cost(core.ends[place], priced.weights[place]) > slack
            };
            for place in 0..core.ids.len() {
                store.stop.poll(1)?;
                if is_too_dear(place) {
                    decided.push(place as u32);
                }
            }
            // With rows and a loose limit, it would find little more than bridges.
            if !core.is_partial && (!priced.has_ports || slack < core.scale) {
                priced.shape.indispensable(
                    &priced.weights,
                    &priced.taken,
                    slack,
                    &mut decided,
                    &store.stop,
                )?;
            }
        }
        for &place in decided.iter() {
            let literal = edges.literal(core.ids[place as usize]);
            store.set_if_open(if priced.is_taken(place as usize) { literal } else { !literal });
        }
        store.work += 4 * core.ids.len() as u64 + priced.shape.work();
        Ok(())
    }

    fn solve_plainly(
        &mut self,
        store: &mut Store,
        core: &mut Core,
        scratch: &mut Carver,
        cost: Scaled<'a>,
    ) -> Step {
        let fits = self.state.live.survey(store, &self.state.edges, &mut core.fixed).is_some();
        if !fits || !core.load_edges(&mut self.state, store, cost)? || core.settle(store)?.is_none() {
            return store.fail();
        }
        core.certify(store)?;
        self.prove((store, core, cost), |this, store, core| this.deduce(store, core, scratch, cost))
    }

    /// Solves for each sum of weights on its own: from below, and from above too unless one is the objective.
    pub fn bound_each(&mut self, store: &mut Store, scratch: &mut Carver) -> Step {
        let scratch = &mut scratch.lend();
        let Some(mut core) = self.open(store, scratch) else { return store.fail() };
        core.is_partial = false;
        for sum in 0..self.state.sums.weights().count().max(1) {
            let is_own = sum == self.state.aim || !self.has_rows();
            let cost = if is_own { self.state.cost } else { self.state.scaled(sum, false) };
            let cost = Scaled { shift: if self.traits.is_exact { 0 } else { cost.shift.min(0) }, ..cost };
            self.solve_plainly(store, &mut core, scratch, cost)?;
            if !self.has_rows() {
                self.state.offer(store, &core.fixed, core.taken());
            }
            let is_pressed =
                |exact: &Cost| store.level == 0 || exact.min(store) > cost.least(core.ascent.value);
            if let Some(exact) = cost.exact.filter(|exact| !self.is_objective && is_pressed(exact)) {
                let negated = Scaled { exact: Some(exact.negated()), ..cost };
                self.solve_plainly(store, &mut core, scratch, negated)?;
            }
        }
        Ok(())
    }
}
