//! A *round*: some steps of the ascent, an exact solve, and the deductions from it.
//!
//! The first ascent, at the *root*, goes on while it gains. Each later node gets a few rounds. The cheap propagators
//! have their turn in between.

use core::ops::RangeInclusive;

use super::bound::Lagrangian;
use super::core::Core;
use super::parameters::Schedule;
use super::pricing::Pricing;
use super::{Depth, Trial};
use crate::arena::Carver;
use crate::engine::{Method, Mode, Pace};
use crate::graph::Random;
use crate::graph::stop::Stoppable;
use crate::relaxation::volume::StepSize;
use crate::store::{Step, Store};

/// A round ends early after this much work, or thrice that if it is not the first and has had fewer steps.
const ROUND_WORK: u64 = 1 << 23;
const LEAST_STEPS: u32 = 16;
/// After this much without an exact solve, the root makes one, since only that gives a bound.
const MOST_INEXACT: u64 = 1 << 25;

// These are parts of the core's scale.
/// The most that a step aims for.
const WIDEST_GAP: i64 = 20;
/// After such a gain, a partial core is out of date.
const TRUSTED_GAIN: i64 = 10;
/// After such a loss, the multipliers go back.
const GREAT_LOSS: i64 = 50;
/// At the root, a round that gains less looks for rows.
const SLOW_GAIN: i64 = 200;
/// Below the root, a round is quiet if it gains less than this part of the slack.
const NO_GAIN_AT_NODE: i128 = 16;

const ANY_VALUE: RangeInclusive<i128> = i128::MIN..=i128::MAX;

/// The rounds since the last decision.
#[derive(Clone, Copy)]
pub struct Node {
    pub level: u32,
    pub limit: i128,
    is_root: bool,
    rounds: u32,
    /// The rounds in a row that gained next to nothing.
    quiet: u32,
    value: Option<i128>,
    schedule: Schedule,
    step_size: StepSize,
}

impl Lagrangian<'_> {
    /// How far above the value to aim.
    pub fn gap(&mut self, store: &Store, core: &Core) -> i64 {
        let cost = self.state.cost;
        let limit = cost.limit(store) + i128::from(cost.unit());
        let margin =
            self.state.frames.frame().root.map_or(0, |root| (limit - root) / 5).max((cost.unit() / 2).into());
        (limit - core.ascent.value + margin).clamp(1, (core.scale / WIDEST_GAP).max(cost.unit()).into())
            as i64
    }

    /// Whether the candidate could be assigned here, and weighs `enough` at most.
    fn has_candidate(&self, store: &Store, enough: i64) -> bool {
        self.state.candidate.weight.is_some_and(|weight| weight <= enough) && self.state.is_ready(store)
    }

    fn ascend(
        &mut self,
        store: &mut Store,
        core: &mut Core,
        scratch: &mut Carver,
        node: &mut Node,
    ) -> Stoppable {
        self.state.frames.keep();
        let (last, every) = (store.work + ROUND_WORK, self.traits.separates_every);
        let least_steps = if node.is_root && node.value.is_none() { 0 } else { LEAST_STEPS };
        let trusted = if core.is_partial {
            core.ascent.value + i128::from(core.scale / TRUSTED_GAIN)
        } else {
            i128::MAX
        };
        for step in 0..node.schedule.steps {
            // Below the root, any solution within the limit shows that no bound can fail.
            let enough = if node.is_root { self.state.cost.least(core.ascent.value) } else { i64::MAX };
            if core.ascent.value > node.limit.min(trusted)
                || store.work > last + if step < least_steps { 2 * ROUND_WORK } else { 0 }
                || self.has_candidate(store, enough)
            {
                break;
            }
            if every > 0 && step % every == 0 {
                self.shape.separate(&mut self.state, store, core, &mut scratch.lend(), Depth::Solution)?;
                core.poll(store)?;
                core.load_pool(&mut self.state, store);
            }
            let gap = self.gap(store, core);
            if core.step(store, &mut node.step_size, gap)? == Some(true) {
                self.consider(store, core, scratch);
            }
        }
        core.save_multipliers(&mut self.state);
        core.settle(store)?;
        Ok(())
    }

    /// Enlarges a partial core until its solution is the cheapest of all. Then it removes the edges outside that
    /// cannot keep the limit. Returns false, after one enlargement, if the value is then outside `worth`.
    fn certify(
        &mut self,
        store: &mut Store,
        core: &mut Core,
        scratch: &mut Carver,
        worth: RangeInclusive<i128>,
    ) -> Step<bool> {
        core.certify(store)?;
        if !core.is_partial {
            core.save_means(&mut self.state, false);
            return Ok(true);
        }
        let (scratch, cost) = (&mut scratch.lend(), self.state.cost);
        let has_linears = self.state.sums.weights().count() < self.state.sums.count;
        let mut pricing = Pricing::new(scratch, &self.state.edges, has_linears);
        while !pricing.run(&mut self.state, store, core)? {
            if self.load(store, core, scratch)?.is_none() {
                return store.fail();
            }
            core.certify(store)?;
            if !worth.contains(&core.ascent.value) && core.ascent.value <= cost.limit(store) {
                return Ok(false);
            }
        }
        if core.ascent.value <= cost.limit(store) && self.method() != Method::Simple {
            let edges = self.state.edges;
            for &edge in pricing.removable.iter().filter(|&&edge| core.place(&self.state, edge).is_none()) {
                store.set_if_open(!edges.literal(edge));
            }
        }
        Ok(true)
    }

    /// The node that this round belongs to. The root is opened again if it has proved far too low, or was
    /// ascended quickly for a search that has grown long.
    fn enter_node(&mut self, store: &Store) -> Node {
        let (cost, parameters, is_quick) = (self.state.cost, self.parameters(), self.is_quick());
        let is_base = self.is_at_base(store) && self.is_objective;
        self.state.frames.enter(store.level);
        let frame = self.state.frames.frame();
        let is_too_low = |root: i128| cost.floor(store) - root > root.abs() / 8 + i128::from(cost.unit());
        if is_base && (frame.root.is_some_and(is_too_low) || frame.was_quick && !is_quick) {
            (frame.root, frame.seen, self.node) = (None, None, None);
        }
        let (is_root, limit) = (frame.root.is_none(), cost.limit(store));
        if is_root {
            frame.was_quick = is_quick;
        }
        let schedule = if is_root { parameters.root } else { parameters.node };
        let (level, step_size) = (store.level, schedule.step_size);
        self.node.unwrap_or(Node {
            level,
            limit,
            is_root,
            rounds: 0,
            quiet: 0,
            value: None,
            schedule,
            step_size,
        })
    }

    /// After an ascent that gained so much: renews the pool, and returns whether to ascend on.
    fn review(
        &mut self,
        store: &mut Store,
        core: &Core,
        scratch: &mut Carver,
        node: &mut Node,
        gain: i128,
    ) -> Stoppable<bool> {
        node.rounds += 1;
        if gain < -i128::from(core.scale / GREAT_LOSS) && node.rounds < self.parameters().root.rounds {
            // The core lacked edges, and has them now.
            self.state.frames.go_back();
            node.step_size.length = node.step_size.length.min(node.schedule.step_size.length) / 2 + 1;
            return Ok(true);
        }
        node.value = Some(core.ascent.value);
        core.drop_idle_rows(&mut self.state);
        let known = self.state.pool.used;
        if !node.is_root || gain < (core.scale / SLOW_GAIN).into() {
            let depth = if node.is_root { Depth::Root } else { Depth::Average };
            self.shape.separate(&mut self.state, store, core, scratch, depth)?;
        }
        let has_new_rows = known != self.state.pool.used;
        let least_gain = match node.is_root {
            true => (core.scale / self.parameters().no_gain).max(self.state.cost.unit() / 2).into(),
            false => (node.limit - core.ascent.value) / NO_GAIN_AT_NODE,
        };
        node.quiet = if gain.abs() < least_gain { node.quiet + 1 } else { 0 };
        let is_patient = has_new_rows && (!node.is_root || self.parameters().awaits_rows);
        Ok(node.quiet <= u32::from(is_patient) && node.rounds < node.schedule.rounds)
    }

    /// The values that are worth an exact solve, after an ascent from `start`. At the root, a great change is followed by
    /// another round anyway.
    fn worth(&mut self, core: &Core, node: &Node, start: i128) -> RangeInclusive<i128> {
        let is_overdue = self.state.frames.frame().inexact >= MOST_INEXACT;
        if !node.is_root || is_overdue || node.rounds + 1 >= node.schedule.rounds {
            return ANY_VALUE;
        }
        let slow = (core.scale / SLOW_GAIN.min(self.parameters().no_gain)).max(self.state.cost.unit());
        start - i128::from(slow)..=start + i128::from(slow)
    }

    /// Ends the rounds at a node. The last began with the limit and the open edges of `seen`, and reached `value`.
    fn close(&mut self, store: &Store, node: &mut Node, seen: (i128, usize), value: i128) {
        let (floor, frame) = (self.state.cost.floor(store), self.state.frames.frame());
        (frame.root, frame.seen) = (frame.root.or(Some(value.max(floor))), Some(seen));
        (node.rounds, node.is_root) = (u32::MAX, false);
    }

    pub fn round(&mut self, store: &mut Store, scratch: &mut Carver) -> Step {
        let began = store.work;
        let Some(mut core) = self.open(store, scratch) else { return store.fail() };
        let (cost, is_objective, mut node) = (self.state.cost, self.is_objective, self.enter_node(store));
        let (now, seen) = ((node.limit, core.open), self.state.frames.frame().seen);
        if seen == Some(now) && is_objective {
            self.is_tight = true;
            return Ok(());
        }
        if !self.load_and_consider(store, &mut core, scratch)? {
            return store.fail();
        }

        let start = node.value.unwrap_or(core.ascent.value);
        self.is_tight = node.limit - core.ascent.value < core.scale.into();
        // A new limit may remove most edges at once, and the steps are then far cheaper.
        let is_cut =
            self.is_tight && node.value.is_none() && seen.is_some_and(|(limit, _)| node.limit < limit);
        let has_rounds = node.rounds < node.schedule.rounds && self.method() != Method::Primal;
        let ascends = has_rounds && !is_cut && (node.is_root || self.is_tight || self.aim.mode == Mode::Dive);
        let mut worth = ANY_VALUE;
        if ascends {
            self.ascend(store, &mut core, scratch, &mut node)?;
            worth = self.worth(&core, &node, start);
        }
        let is_exact = self.prove((store, &mut core, cost), |this, store, core| {
            let is_exact = this.certify(store, core, scratch, worth)?;
            if is_exact {
                this.deduce(store, core, scratch, cost)?;
            }
            Ok(is_exact)
        })?;

        let frame = self.state.frames.frame();
        frame.inexact = if is_exact { 0 } else { frame.inexact + store.work - began };
        let (value, gain) = (core.ascent.value, core.ascent.value - start);
        // The bound may be as high as it gets, and a solution shows that soonest.
        if ascends && node.is_root && is_objective && (0..(core.scale / SLOW_GAIN).into()).contains(&gain) {
            let trial = Trial { random: &mut Random::new(node.rounds.into()), budget: None };
            self.run_repair(store, &core, scratch, trial)?;
        }
        let mut goes_on = (ascends || is_cut) && !(is_exact && self.has_candidate(store, cost.least(value)));
        if goes_on && ascends {
            goes_on = self.review(store, &core, scratch, &mut node, gain)? || !is_exact;
        } else {
            node.value = Some(value);
        }
        if goes_on && (node.is_root || self.aim.mode == Mode::Proof) {
            self.pace = Pace::Again;
        } else {
            self.close(store, &mut node, now, value);
        }
        self.node = Some(node);
        Ok(())
    }
}
