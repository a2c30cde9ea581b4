//! One run of the filter is a *round*: some steps of the ascent, an exact solve, and the deductions from it.
//! The cheap filters and the stop callback get their turn between rounds.

use super::ascent::Stride;
use super::core::Core;
use super::priced::Capacity;
use super::pricing::{NEAREST, Pricing};
use super::state::{Cost, State};
use super::sums::Terms;
use super::{Depth, Relaxation, Traits, Trial};
use crate::arena::Carver;
use crate::engine::Pace;
use crate::store::{Method, Step, Store};

/// The steps of a round, and those without a gain that shorten the stride, at the root and below.
const ROOT_STEPS: u32 = 100;
const ROOT_PATIENCE: u32 = 10;
const STEPS: u32 = 64;
pub const PATIENCE: u32 = 6;
const ROOT_ROUNDS: u32 = 200;
const ROUNDS: u32 = 3;
/// A round ends early after this much work, some tens of milliseconds.
const ROUND_WORK: u64 = 1 << 24;
/// On more edges than this, a sum that is neither limited nor minimised gets no bound.
const MOST_UNASKED: u32 = 1 << 16;
/// After deciding an edge, the filter runs at so many more nodes of the search without being put off.
const HEAT: u32 = 8;

/// The rounds since the last decision.
#[derive(Clone, Copy)]
struct Node {
    level: u32,
    limit: i128,
    rounds: u32,
    /// The rounds in a row that gained next to nothing.
    quiet: u32,
    value: Option<i128>,
    stride: Stride,
}

pub struct Rounds<'a> {
    pub state: State<'a>,
    most: Capacity,
    pub traits: Traits,
    node: Option<Node>,
    is_seeded: bool,
    pub heat: u32,
    pub pace: Pace,
}

impl<'a> Rounds<'a> {
    pub fn new(state: State<'a>, most: Capacity, traits: Traits) -> Self {
        Self { state, most, traits, node: None, is_seeded: false, heat: 0, pace: Pace::Adaptive }
    }

    pub fn pop_to(&mut self, level: u32) {
        self.state.live.pop_to(level);
        self.state.frames.pop_to(level);
        self.node = None;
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
    fn is_limited(&self, store: &mut Store) -> bool {
        let State { edges, live, sums, .. } = &self.state;
        store.work += live.edges().len() as u64;
        sums.all.iter().any(|sum| {
            let Terms::Weights(weights) = sum.terms else { return true };
            let reach = live.edges().iter().fold([0; 2], |[least, most], &edge| {
                let (weight, value) = (edges.weight(weights, edge), store.value(edges.literal(edge)));
                let [a, b] = [false, true].map(|open| if value.unwrap_or(open) { weight } else { 0 });
                [least + a.min(b), most + a.max(b)]
            });
            reach != [store.min(weights.total), store.max(weights.total)]
        })
    }

    pub fn propagate(
        &mut self,
        relaxation: &mut dyn Relaxation,
        store: &mut Store,
        scratch: &mut Carver,
    ) -> Step {
        self.pace = Pace::Adaptive;
        let objective = self.state.sums.weights().find(|(_, weights)| Some(weights.total) == store.objective);
        if let Some((sum, _)) = objective.filter(|&(sum, _)| sum != self.state.aim) {
            self.state.aim_at(sum);
            (self.node, self.is_seeded) = (None, false);
        }
        let is_small = self.traits.is_exact || self.state.edges.count <= MOST_UNASKED;
        if !relaxation.applies(store) || !(is_small || objective.is_some() || self.is_limited(store)) {
            return Ok(());
        }
        let limit = self.state.cost.limit(store);
        self.node = self.node.filter(|node| (node.level, node.limit) == (store.level, limit));
        self.heat = self.heat.saturating_sub(self.node.is_none().into());
        let mut step = Ok(());
        if !self.has_rows() || self.traits.bounds_each && objective.is_none() && self.node.is_none() {
            step = self.plain_rounds(relaxation, store, scratch, objective.is_some());
        }
        if step.is_ok() && self.has_rows() {
            step = self.round(relaxation, store, scratch);
        }
        if step.is_err() {
            self.heat = HEAT;
        }
        if self.heat > 0 && self.pace == Pace::Adaptive {
            self.pace = Pace::Always;
        }
        step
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
        core.is_partial = live.survey(store, edges, &mut core.fixed)? > (NEAREST + 2) * ports;
        Some(core)
    }

    /// Solves for each sum of weights on its own, from below and from above.
    fn plain_rounds(
        &mut self,
        relaxation: &dyn Relaxation,
        store: &mut Store,
        scratch: &mut Carver,
        only_aim: bool,
    ) -> Step {
        let scratch = &mut scratch.lend();
        let Some(mut core) = self.open(relaxation, store, scratch) else { return store.fail() };
        core.is_partial = false;
        for sum in 0..self.state.sums.weights().count().max(1) {
            let cost = self.state.scaled(sum);
            let cost = Cost { shift: if self.traits.is_exact { 0 } else { cost.shift.min(0) }, ..cost };
            self.plain_round(store, &mut core, scratch, cost)?;
            if !self.has_rows() {
                self.state.offer(store, &core.fixed, core.taken());
                core.ensure_means();
                core.save_means(&mut self.state, false);
            }
            let is_pressed = |total| store.level == 0 || store.min(total) > cost.least(core.ascent.value);
            if !only_aim && cost.weights.is_some_and(|weights| is_pressed(weights.total)) {
                self.plain_round(store, &mut core, scratch, Cost { is_negated: true, ..cost })?;
            }
        }
        Ok(())
    }

    fn plain_round(&mut self, store: &mut Store, core: &mut Core, scratch: &mut Carver, cost: Cost) -> Step {
        let fits = self.state.live.survey(store, &self.state.edges, &mut core.fixed).is_some();
        if !fits || !core.load_edges(&mut self.state, store, cost) || core.settle(store).is_none() {
            return store.fail();
        }
        core.certify();
        self.deduce(store, core, scratch, cost)
    }

    /// Loads the core with its rows, and solves it. Returns whether that keeps them all, or `None` if there is no solution.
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
        core.ensure_means();
        core.weigh(state);
        keeps_rows
    }

    /// Offers the last solution as the plan, if it is a solution of the constraint.
    fn consider(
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

    /// How far above the value to aim.
    pub fn gap(&mut self, store: &Store, core: &Core) -> i64 {
        let (cost, value) = (self.state.cost, core.ascent.value);
        let limit = cost.limit(store) + i128::from(cost.unit());
        let margin = self.state.frames.frame().root.map_or(0, |root| (limit - root) / 5);
        (limit - value + margin.max((cost.unit() / 2).into()))
            .clamp(1, (core.mass / 20).max(cost.unit()).into()) as i64
    }

    fn climb(
        &mut self,
        relaxation: &mut dyn Relaxation,
        store: &mut Store,
        core: &mut Core,
        scratch: &mut Carver,
        node: &mut Node,
    ) {
        let is_root = self.state.frames.frame().root.is_none();
        let (last, every) = (store.work + ROUND_WORK, self.traits.separates_every);
        for step in 0..if is_root { ROOT_STEPS } else { STEPS } {
            // Below the root, a solution within the limit shows that no bound can fail here.
            let enough = if is_root { self.state.cost.least(core.ascent.value) } else { i64::MAX };
            let is_done =
                self.state.plan.weight.is_some_and(|weight| weight <= enough) && self.state.is_ready(store);
            if is_done || core.ascent.value > node.limit || store.work > last {
                break;
            }
            if every > 0 && step % every == 0 {
                relaxation.separate(&mut self.state, store, core, &mut scratch.lend(), Depth::Solution);
                core.load_pool(&mut self.state, store);
            }
            let gap = self.gap(store, core);
            if core.step(store, &mut node.stride, gap) == Some(true) {
                self.consider(relaxation, store, core, scratch);
            }
        }
    }

    /// Solves at the best multipliers, and enlarges a partial core until that is the cheapest solution of all.
    /// Then it removes the edges outside that cannot keep the limit.
    fn certify(
        &mut self,
        relaxation: &dyn Relaxation,
        store: &mut Store,
        core: &mut Core,
        scratch: &mut Carver,
    ) -> Step {
        let (scratch, has_linears) =
            (&mut scratch.lend(), self.state.sums.weights().count() < self.state.sums.count);
        core.certify();
        if !core.is_partial {
            core.save_means(&mut self.state, false);
            return Ok(());
        }
        let mut pricing = Pricing::new(scratch, &self.state.edges, has_linears);
        loop {
            let slack = self.state.cost.slack(store, core.ascent.value);
            if pricing.run(&mut self.state, store, core, slack) {
                break;
            }
            if self.load(relaxation, store, core, scratch).is_none() {
                return store.fail();
            }
            core.certify();
        }
        if core.ascent.value <= self.state.cost.limit(store) && self.method(store) != Method::Simple {
            pricing.doomed.iter().for_each(|&edge| store.set_if_open(!self.state.edges.literal(edge)));
            self.heat = if pricing.doomed.is_empty() { self.heat } else { HEAT };
        }
        Ok(())
    }

    fn round(&mut self, relaxation: &mut dyn Relaxation, store: &mut Store, scratch: &mut Carver) -> Step {
        let Some(mut core) = self.open(relaxation, store, scratch) else { return store.fail() };
        self.state.frames.enter(store.level);
        let (cost, is_root) = (self.state.cost, self.state.frames.frame().root.is_none());
        let stride = Stride::new(if is_root { ROOT_PATIENCE } else { PATIENCE });
        let mut node = self.node.unwrap_or(Node {
            level: store.level,
            limit: cost.limit(store),
            rounds: 0,
            quiet: 0,
            value: None,
            stride,
        });
        let Some(keeps_rows) = self.load(relaxation, store, &mut core, scratch) else { return store.fail() };
        if keeps_rows {
            self.consider(relaxation, store, &core, scratch);
        }
        let start = node.value.unwrap_or(core.ascent.value);
        let is_tight = node.limit - core.ascent.value < core.mass.into();
        let climbs = self.method(store) != Method::Primal && (is_root || node.rounds < ROUNDS && is_tight);
        if climbs {
            self.climb(relaxation, store, &mut core, scratch, &mut node);
            core.save_multipliers(&mut self.state);
            core.settle(store);
        }
        self.certify(relaxation, store, &mut core, scratch)?;
        self.deduce(store, &mut core, scratch, cost)?;

        let (value, mass) = (core.ascent.value, i128::from(core.mass));
        let (gain, is_solved) =
            (value - start, self.state.plan.weight.is_some_and(|weight| weight <= cost.least(value)));
        if gain < -mass / 50 && node.value.is_some() {
            node.stride.length = node.stride.length / 4 + 1;
        }
        core.drop_idle_rows(&mut self.state);
        let known = self.state.pool.used;
        if climbs && !is_solved && (!is_root || gain < mass / 200) {
            relaxation.separate(
                &mut self.state,
                store,
                &core,
                &mut scratch.lend(),
                if is_root { Depth::Root } else { Depth::Average },
            );
        }
        let has_new_rows = known != self.state.pool.used;
        let least_gain =
            if is_root { (mass >> 15).max((cost.unit() / 2).into()) } else { (node.limit - value) / 8 };
        node.quiet = if gain.abs() < least_gain { node.quiet + 1 } else { 0 };
        (node.rounds, node.value) = (node.rounds + 1, Some(value));
        let goes_on = climbs && !is_solved && node.quiet <= u32::from(has_new_rows);
        if goes_on && node.rounds < if is_root { ROOT_ROUNDS } else { ROUNDS } {
            self.pace = Pace::Again;
        } else {
            self.state.frames.frame().root.get_or_insert(value);
            node.rounds = node.rounds.max(ROUNDS);
        }
        if has_new_rows {
            node.stride.length = node.stride.length.max(stride.length / 8);
        }
        if is_tight && self.is_objective(store) {
            self.heat = HEAT;
        }
        self.node = Some(node);
        Ok(())
    }

    /// Bounds the total by the certified value, and decides the edges of the core.
    fn deduce(&mut self, store: &mut Store, core: &mut Core, scratch: &mut Carver, cost: Cost) -> Step {
        let value = core.ascent.value;
        if value > cost.limit(store) {
            return store.fail();
        }
        match cost.weights {
            Some(weights) if cost.is_negated => store.set_max(weights.total, -cost.least(value))?,
            Some(weights) => store.set_min(weights.total, cost.least(value))?,
            None => {}
        }
        let (slack, before, is_simple) =
            (cost.slack(store, value), store.now(), self.method(store) == Method::Simple);
        let (priced, edges) = (&mut core.priced, &self.state.edges);
        let untaken = || (0..core.ids.len()).filter(|&place| !priced.is_taken(place));
        let mut lent = scratch.lend();
        let mut needed = lent.stack(self.most.taken);
        // The simple filter takes the best partner in the whole graph, whether or not the two can be exchanged.
        let dearest =
            priced.taken.iter().map(|&place| priced.weights[place as usize]).max().filter(|_| is_simple);
        for place in untaken() {
            let weight = priced.weights[place];
            if dearest.map_or_else(|| priced.shape.rise(core.ends[place], weight), |dearest| weight - dearest)
                > slack
            {
                store.set_if_open(!edges.literal(core.ids[place]));
            }
        }
        if is_simple && !core.is_partial {
            let spare = untaken().map(|place| priced.weights[place]).min();
            needed.extend(
                priced.taken.iter().copied().filter(|&place| {
                    spare.is_none_or(|spare| spare - priced.weights[place as usize] > slack)
                }),
            );
        } else if !core.is_partial {
            priced.shape.indispensable(&priced.weights, &priced.taken, slack, &mut needed);
        }
        needed.iter().for_each(|&place| store.set_if_open(edges.literal(core.ids[place as usize])));
        store.work += 4 * core.ids.len() as u64 + priced.shape.work();
        self.heat = if store.now() > before { HEAT } else { self.heat };
        Ok(())
    }

    /// Has the heuristic look for a plan, unless one is ready, and assigns it.
    pub fn propose(
        &mut self,
        relaxation: &mut dyn Relaxation,
        store: &mut Store,
        scratch: &mut Carver,
        trial: Trial,
    ) {
        let is_wanted = self.is_objective(store) || self.state.sums.count > 0 && self.is_limited(store);
        if !self.state.is_ready(store) {
            self.state.plan.weight = None;
        }
        if trial.budget != Some(0)
            && is_wanted
            && relaxation.applies(store)
            && let Some(mut core) = self.open(relaxation, store, scratch)
            && let Some(keeps_rows) = self.load(relaxation, store, &mut core, scratch)
        {
            if keeps_rows {
                self.consider(relaxation, store, &core, scratch);
            }
            if self.state.plan.weight.is_none_or(|weight| weight > self.state.cost.least(core.ascent.value)) {
                core.certify();
                relaxation.improvise(&mut self.state, store, &mut core, scratch, trial);
            }
        }
        self.state.carry_out(store);
    }
}
