//! The filter itself: which sum it takes for the cost, when it runs, and how it loads its core.

use super::core::Core;
use super::dive::Dive;
use super::edges::Edges;
use super::manner::{HASTY_BRANCHINGS, Manner, THOROUGH};
use super::priced::Capacity;
use super::pricing::{NEAREST, Pricing};
use super::proposals::Narrowing;
use super::round::{Node, Pause};
use super::state::{Cost, State};
use super::sums::{Sums, Terms};
use super::{Relaxation, Traits};
use crate::arena::Carver;
use crate::engine::Pace;
use crate::filters::posted::{MOST_UNASKED, Weights};
use crate::store::{Method, Purpose, Step, Store};

/// After deciding an edge, the filter runs at so many more nodes of the search without being put off.
pub const HEAT: u32 = 8;

/// The payload of a deduction that holds in every solution.
pub const ALWAYS: u32 = 1;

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

pub struct Bound<'a> {
    pub state: State<'a>,
    pub most: Capacity,
    pub traits: Traits,
    pub node: Option<Node>,
    is_seeded: bool,
    pub readiness: Readiness,
    pub dive: Dive<'a>,
    pub narrowing: Narrowing,
    pub pause: Pause,
    /// The search's branchings here, since it began.
    pub branchings: u32,
    /// Whether the base has lost only edges that the root's ascent had no use for, so that it would climb no higher.
    pub is_base_settled: bool,
    pub heat: u32,
    pub pace: Pace,
}

impl<'a> Bound<'a> {
    pub fn new(
        carver: &mut Carver<'a>,
        edges: Edges<'a>,
        sums: Sums<'a>,
        most: Capacity,
        traits: Traits,
    ) -> Self {
        Self {
            state: State::new(carver, edges, sums, traits.slots),
            dive: Dive::new(carver, most.taken),
            most,
            traits,
            node: None,
            is_seeded: false,
            readiness: if edges.nodes > MANY_NODES { Readiness::Waiting } else { Readiness::Warm },
            narrowing: Narrowing::FIRST,
            pause: Pause::default(),
            branchings: 0,
            is_base_settled: false,
            heat: 0,
            pace: Pace::Adaptive,
        }
    }

    pub fn pop_to(&mut self, level: u32) {
        self.state.live.pop_to(level);
        self.state.frames.pop_to(level);
        self.state.proofs.pop_to(level);
        self.dive.clear();
        self.dive.is_followed &= level > 1;
        self.pause.kept.take_if(|kept| kept.0 > level);
        self.node = None;
        if level == 0 {
            (self.branchings, self.is_base_settled) = (0, false);
        }
    }

    pub fn is_hasty(&self, store: &Store) -> bool {
        self.branchings < HASTY_BRANCHINGS && self.is_objective(store)
    }

    pub fn manner(&self, store: &Store) -> &'static Manner {
        if self.is_hasty(store) { self.traits.haste } else { &THOROUGH }
    }

    pub fn is_objective(&self, store: &Store) -> bool {
        self.state.cost.weights.is_some_and(|weights| Some(weights.total) == store.objective)
    }

    pub fn has_rows(&self) -> bool {
        self.traits.has_rows || self.state.side_sums().next().is_some()
    }

    pub fn method(&self, store: &Store) -> Method {
        if self.traits.is_exact { store.method } else { Method::Fastest }
    }

    /// Whether anything but its own terms narrows a sum.
    fn is_narrowed(&self, store: &mut Store, sum: usize) -> bool {
        let State { edges, live, sums, .. } = &self.state;
        let Terms::Weights(weights) = sums.all[sum].terms else { return true };
        store.work += live.edges().len() as u64;
        let [least, most] = live.edges().iter().fold([0; 2], |[least, most], &edge| {
            let (weight, value) = (edges.weight(weights, edge), store.value(edges.literal(edge)));
            let [a, b] = [false, true].map(|open| if value.unwrap_or(open) { weight } else { 0 });
            [least + a.min(b), most + a.max(b)]
        });
        [least, most] != [store.min(weights.total), store.max(weights.total)]
    }

    pub fn is_limited(&self, store: &mut Store) -> bool {
        (0..self.state.sums.count).any(|sum| self.is_narrowed(store, sum))
    }

    /// Makes the objective the cost, and returns whether it is one of the weights. Otherwise the cost is the weight
    /// that has the least room within its limit.
    fn take_aim(&mut self, store: &Store) -> bool {
        let weights = || self.state.sums.weights();
        let objective = weights().find(|(_, weights)| Some(weights.total) == store.objective);
        let room = |&(sum, weights): &(usize, &Weights)| {
            let room = store.max(weights.total).abs_diff(store.min(weights.total))
                >> self.state.sums.all[sum].bits.saturating_sub(8);
            // A change of aim loses the multipliers, so it has to be worth it.
            room.saturating_mul(if sum == self.state.aim { 1 } else { 4 })
        };
        let tightest = weights().min_by_key(room).filter(|_| store.level <= 1);
        if let Some((sum, _)) = objective.or(tightest).filter(|&(sum, _)| sum != self.state.aim) {
            self.state.aim_at(sum);
            (self.node, self.pause.kept, self.is_seeded) = (None, None, false);
        }
        objective.is_some()
    }

    pub fn propagate(
        &mut self,
        relaxation: &mut dyn Relaxation,
        store: &mut Store,
        scratch: &mut Carver,
    ) -> Step {
        self.pace = if store.purpose == Purpose::Dive && self.dive.is_followed {
            Pace::Always
        } else {
            Pace::Adaptive
        };
        if store.purpose == Purpose::Roam || store.purpose == Purpose::Dive && self.dive.is_under_way() {
            return Ok(());
        }
        let is_objective = self.take_aim(store);
        let is_small = self.traits.is_exact || self.state.edges.count <= MOST_UNASKED;
        if !relaxation.applies(store) || !(is_small || is_objective || self.is_limited(store)) {
            return Ok(());
        }
        if self.readiness != Readiness::Warm && !self.warm_up(relaxation, store, &mut scratch.lend()) {
            return Ok(());
        }
        if let Some(weights) = self.state.cost.weights.filter(|_| is_objective) {
            // Rows that cannot be kept drive the bound up, and this is the limit that it then passes.
            let dearest = (1i64 << self.state.sums.all[self.state.aim].bits) - 1;
            store.cause.payload = ALWAYS;
            store.set_max(
                weights.total,
                dearest.saturating_mul(self.traits.edges_a_node * i64::from(self.state.edges.nodes)),
            )?;
            store.cause.payload = 0;
        }
        let limit = self.state.cost.limit(store);
        self.node = self.node.filter(|node| (node.level, node.limit) == (store.level, limit));
        self.heat = self.heat.saturating_sub(self.node.is_none().into());
        let mut step = Ok(());
        if !self.has_rows() || self.traits.bounds_each && !is_objective && self.node.is_none() {
            step = self.bound_each(relaxation, store, scratch);
        }
        if step.is_ok() && self.has_rows() {
            step = self.round(relaxation, store, scratch);
        }
        if step.is_err() {
            self.heat = HEAT;
        }
        if self.heat > 0 && self.pace == Pace::Adaptive && store.purpose == Purpose::Proof {
            self.pace = Pace::Always;
        }
        step
    }

    /// Works towards the first solve on a large graph. Returns whether that can be made now.
    fn warm_up(&mut self, relaxation: &dyn Relaxation, store: &mut Store, scratch: &mut Carver) -> bool {
        if self.readiness == Readiness::Waiting && self.is_objective(store) && self.has_rows() {
            return false;
        }
        self.readiness = Readiness::Warm;
        if !self.state.memory.is_empty()
            && let Some(mut core) = self.open(relaxation, store, scratch).filter(|core| !core.is_partial)
            && let cost = self.state.cost
            && core.load_edges(&mut self.state, store, cost)
        {
            if !core.priced.shape.warm_up(&core.priced.costs, WARM_UP_WORK.max(4 * core.ids.len() as u64)) {
                (self.readiness, self.pace) = (Readiness::Cold, Pace::Again);
            }
            core.priced.shape.remember(self.state.memory);
            store.work += core.priced.shape.work();
        }
        self.readiness == Readiness::Warm
    }

    /// The core, solved and certified, for the search's questions. `None` if there is no solution or no bound yet.
    pub fn prepare<'s>(
        &mut self,
        relaxation: &mut dyn Relaxation,
        store: &mut Store,
        scratch: &mut Carver<'s>,
    ) -> Option<Core<'s>> {
        (self.readiness == Readiness::Warm && relaxation.applies(store)).then_some(())?;
        let mut core = self.open(relaxation, store, scratch)?;
        if self.load(relaxation, store, &mut core, scratch)? {
            self.consider(relaxation, store, &core, scratch);
        }
        core.certify();
        Some(core)
    }

    /// The search has had its chance at a first solution.
    pub fn stop_waiting(&mut self) {
        if self.readiness == Readiness::Waiting {
            self.readiness = Readiness::Cold;
        }
    }

    /// Carves a core, with its chosen edges. `None` if there are too many of those.
    pub fn open<'s>(
        &mut self,
        relaxation: &dyn Relaxation,
        store: &mut Store,
        scratch: &mut Carver<'s>,
    ) -> Option<Core<'s>> {
        let State { edges, live, .. } = &mut self.state;
        let solver = relaxation.solver(scratch, edges, Some(store));
        let mut core = Core::new(scratch, self.most, State::degree_rows(edges), solver)?;
        let ports = (edges.nodes as usize) << u32::from(edges.graph.directed);
        core.open = live.survey(store, edges, &mut core.fixed)?;
        core.is_partial = core.open > (NEAREST + 2) * ports;
        Some(core)
    }

    /// Loads the core with its rows, and solves it. Returns whether that keeps them all, or `None` if there is
    /// no solution.
    pub fn load(
        &mut self,
        relaxation: &dyn Relaxation,
        store: &mut Store,
        core: &mut Core,
        scratch: &mut Carver,
    ) -> Option<bool> {
        let state = &mut self.state;
        if core.is_partial && !core::mem::replace(&mut self.is_seeded, true) {
            Pricing::new(&mut scratch.lend(), &state.edges, false).seed(state, store);
        }
        let mut solve = |state: &mut State, core: &mut Core| {
            core.load_edges(state, store, state.cost).then_some(())?;
            core.load_rows(state, store, relaxation);
            core.settle(store)
        };
        let mut keeps_rows = solve(state, core);
        if keeps_rows.is_none() && core.is_partial {
            core.is_partial = false;
            solve(state, core)?;
            core.taken().for_each(|edge| state.marks[edge as usize].mean |= 1);
            core.is_partial = true;
            keeps_rows = solve(state, core);
        }
        keeps_rows?;
        core.priced.shape.remember(state.memory);
        core.ensure_means();
        core.weigh(state, store);
        keeps_rows
    }

    /// Makes deductions, and keeps for their reasons the cost and the core's best multipliers.
    pub fn prove<'c>(
        &mut self,
        (store, core, cost): (&mut Store, &mut Core<'c>, Cost),
        deduce: impl FnOnce(&mut Self, &mut Store, &mut Core<'c>) -> Step,
    ) -> Step {
        let before = store.now();
        let step = deduce(self, store, core);
        if store.level > 0 && (step.is_err() || store.now() > before) {
            let multipliers = core.rows.iter().map(|&row| core.ascent.rows[row as usize].best());
            self.state.proofs.push([before, store.level], cost, multipliers);
        }
        step
    }

    /// Offers the last solution as the plan, if it is a solution of the constraint.
    pub fn consider(
        &mut self,
        relaxation: &dyn Relaxation,
        store: &mut Store,
        core: &Core,
        scratch: &mut Carver,
    ) {
        let weight = self.state.cost.least(core.priced.cost);
        let may_serve = self.state.plan.weight.is_none_or(|known| weight < known)
            || core.priced.cost <= self.state.cost.limit(store);
        if may_serve && relaxation.is_whole(core, &mut scratch.lend()) {
            self.state.offer(store, &core.fixed, core.taken());
        }
    }
}
