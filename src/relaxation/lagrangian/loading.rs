//! How the relaxation comes by a solved core.

use super::bound::Lagrangian;
use super::core::Core;
use super::pricing::{NEAREST, Pricing};
use super::state::State;
use super::{Solved, Trial};
use crate::arena::Carver;
use crate::engine::Pace;
use crate::graph::stop::Stoppable;
use crate::store::Store;

/// On more nodes than this, the first solve takes long.
const MANY_NODES: u32 = 1 << 12;
/// It is made in parts of this much work.
const WARM_UP_WORK: u64 = 1 << 21;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Readiness {
    /// While its weight is minimised, it lets the search look for any solution first.
    Waiting,
    Cold,
    Warm,
}

impl Readiness {
    pub fn first(nodes: u32) -> Self {
        if nodes > MANY_NODES { Self::Waiting } else { Self::Warm }
    }
}

impl Lagrangian<'_> {
    /// Works towards the first solve on a large graph. Returns whether that can be made now.
    pub fn warm_up(&mut self, store: &mut Store, scratch: &mut Carver) -> Stoppable<bool> {
        if self.readiness == Readiness::Waiting && self.is_objective && self.has_rows() {
            return Ok(false);
        }
        self.readiness = Readiness::Warm;
        if !self.state.memory.is_empty()
            && let Some(mut core) = self.open(store, scratch).filter(|core| !core.is_partial)
            && let cost = self.state.cost
            && core.load_edges(&mut self.state, store, cost)?
        {
            let budget = WARM_UP_WORK.max(4 * core.ids.len() as u64);
            if !core.priced.shape.warm_up(&core.priced.costs, budget, &store.stop)? {
                (self.readiness, self.pace) = (Readiness::Cold, Pace::Again);
            }
            core.priced.shape.remember(self.state.memory);
            store.work += core.priced.shape.work();
        }
        Ok(self.readiness == Readiness::Warm)
    }

    /// The core, solved and certified, for the search's questions. `None` if there is no solution or no bound yet.
    pub fn prepare<'s>(
        &mut self,
        store: &mut Store,
        scratch: &mut Carver<'s>,
    ) -> Stoppable<Option<Core<'s>>> {
        let is_ready = self.readiness == Readiness::Warm && self.applies(store);
        let Some(mut core) = is_ready.then(|| self.open(store, scratch)).flatten() else { return Ok(None) };
        if !self.load_and_consider(store, &mut core, scratch)? {
            return Ok(None);
        }
        core.certify(store)?;
        Ok(Some(core))
    }

    /// Has the heuristic offer a solution near that of a certified core.
    pub fn run_repair(
        &mut self,
        store: &mut Store,
        core: &Core,
        scratch: &mut Carver,
        trial: Trial,
    ) -> Stoppable {
        let solved = Solved { shape: self.shape, state: &mut self.state, core };
        self.repair.repair(solved, store, &mut scratch.lend(), trial)
    }

    /// The search has had its chance at a first solution.
    pub fn stop_waiting(&mut self) {
        if self.readiness == Readiness::Waiting {
            self.readiness = Readiness::Cold;
        }
    }

    /// Carves a core, with its chosen edges. `None` if there are too many of those.
    pub fn open<'s>(&mut self, store: &mut Store, scratch: &mut Carver<'s>) -> Option<Core<'s>> {
        self.back_up(store);
        let State { edges, live, .. } = &mut self.state;
        let solver = self.shape.solver(scratch, edges, Some(store));
        let mut core = Core::new(scratch, self.most, State::degree_rows(edges), solver)?;
        core.open = live.survey(store, edges, &mut core.fixed)?;
        core.is_partial = core.open > (NEAREST + 2) * edges.ports();
        Some(core)
    }

    /// Loads the core with its rows, and solves it. Returns whether that keeps them all, or `None` if there is
    /// no solution.
    pub fn load(
        &mut self,
        store: &mut Store,
        core: &mut Core,
        scratch: &mut Carver,
    ) -> Stoppable<Option<bool>> {
        let state = &mut self.state;
        if core.is_partial && !core::mem::replace(&mut self.is_seeded, true) {
            Pricing::new(&mut scratch.lend(), &state.edges, false).seed(state, store);
        }
        let mut solve = |state: &mut State, core: &mut Core| {
            if !core.load_edges(state, store, state.cost)? {
                return Ok(None);
            }
            core.load_rows(state, store, self.shape)?;
            core.settle(store)
        };
        let mut keeps_rows = solve(state, core)?;
        if keeps_rows.is_none() && core.is_partial {
            core.is_partial = false;
            if solve(state, core)?.is_none() {
                return Ok(None);
            }
            core.taken().for_each(|edge| state.marks[edge as usize].mean |= 1);
            core.is_partial = true;
            keeps_rows = solve(state, core)?;
        }
        if keeps_rows.is_some() {
            core.priced.shape.remember(state.memory);
            core.ensure_means();
            core.weigh(state, store);
            core.poll(store)?;
        }
        Ok(keeps_rows)
    }

    /// The same, and a solution that keeps the rows may become the candidate. Returns whether there is any solution.
    pub fn load_and_consider(
        &mut self,
        store: &mut Store,
        core: &mut Core,
        scratch: &mut Carver,
    ) -> Stoppable<bool> {
        let keeps_rows = self.load(store, core, scratch)?;
        if keeps_rows == Some(true) {
            self.consider(store, core, scratch);
        }
        Ok(keeps_rows.is_some())
    }

    /// Offers the last solution as the candidate, if it is a solution of the constraint.
    pub fn consider(&mut self, store: &mut Store, core: &Core, scratch: &mut Carver) {
        let weight = self.state.cost.least(core.priced.cost);
        let may_serve = self.state.candidate.weight.is_none_or(|known| weight < known)
            || core.priced.cost <= self.state.cost.limit(store);
        if may_serve && self.shape.is_whole(core, &mut scratch.lend()) {
            self.state.offer(store, &core.fixed, core.taken());
        }
    }
}
