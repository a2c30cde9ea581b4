//! What a bound proposes: a whole solution, or else a narrower graph.
//!
//! Where its own heuristic finds nothing, it keeps the edges of the least rise and removes the others. Any
//! solution of what is left is then a good one, so the constraint's own proposal and the search may go on there.

use super::Trial;
use super::ascent::ONE;
use super::bound::Bound;
use super::core::Core;
use crate::arena::Carver;
use crate::graph::sort::sort_by_key;
use crate::graph::stop::Stoppable;
use crate::store::Store;

/// The narrowest graph has one spare edge for so many nodes.
const NARROWEST: usize = 32;
/// It is not narrowed once the limit is within this part of the bound.
const FAR: i64 = 50;
/// Until then, a plan within this part is good enough, unless the graph is so dense that each proposal is dear.
const NEAR: i64 = 500;

#[derive(Clone, Copy)]
pub struct Narrowing {
    /// The spare edges are doubled so many times.
    doublings: u32,
    /// The limit on the cost at the last proposal, if there was one.
    limit: Option<i128>,
}

impl Narrowing {
    pub const FIRST: Self = Self { doublings: 4, limit: None };
}

impl Bound<'_> {
    /// Removes all open edges but those in recent solutions and a few more. Those are fewer after a success.
    fn narrow(&mut self, store: &mut Store, core: &Core, scratch: &mut Carver) -> Stoppable {
        let (state, priced, limit) = (&self.state, &core.priced, self.state.cost.limit(store));
        let Narrowing { doublings, limit: last } = &mut self.narrowing;
        // The first solution is sought in the whole graph, where it is easiest.
        let Some(last) = last.replace(limit) else { return Ok(()) };
        let spare = (state.edges.nodes as usize / NARROWEST + 1) << *doublings;
        *doublings = if limit < last { doublings.saturating_sub(1) } else { *doublings + 1 };
        let mut rises = scratch.stack(core.ids.len());
        let rare =
            (0..core.ids.len()).filter(|&place| priced.means[place] < ONE / 64 && !priced.is_taken(place));
        for place in rare {
            store.stop.poll(1)?;
            rises.push((priced.shape.rise(core.ends[place], priced.weights[place]), core.ids[place]));
        }
        store.work += 8 * core.ids.len() as u64;
        if spare >= 2 * rises.len() {
            *doublings = 0;
            return Ok(());
        }
        sort_by_key(&mut rises, |&rise| rise, &store.stop)?;
        let outside = state.live.edges().iter().copied().filter(|&edge| core.place(state, edge).is_none());
        for edge in rises.iter().skip(spare).map(|&(_, edge)| edge).chain(outside) {
            store.set_if_open(!state.edges.literal(edge));
        }
        Ok(())
    }

    /// Assigns the plan, after a search for one unless the budget is 0.
    pub fn assign_plan(&mut self, store: &mut Store, scratch: &mut Carver, trial: Trial) -> Stoppable {
        let is_wanted = self.is_objective(store) || self.state.sums.count > 0 && self.is_limited(store);
        if !self.state.is_ready(store) {
            self.state.plan.weight = None;
        }
        if trial.budget != Some(0)
            && is_wanted
            && let Some(core) = self.prepare(store, scratch)?
        {
            let is_far = self.state.cost.limit(store) - core.ascent.value > (core.mass / FAR).into();
            let margin = if is_far && !core.is_partial { core.mass / NEAR } else { 0 };
            let enough = self.state.cost.least(core.ascent.value + i128::from(margin));
            if self.state.plan.weight.is_none_or(|weight| weight > enough) {
                self.relaxation.improvise(&mut self.state, store, &core, &mut scratch.lend(), trial)?;
            }
            core.poll(store)?;
            if self.is_objective(store) && is_far && !self.state.is_ready(store) {
                self.narrow(store, &core, scratch)?;
            }
        }
        self.stop_waiting();
        self.state.carry_out(store);
        Ok(())
    }
}
