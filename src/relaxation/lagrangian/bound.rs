//! The relaxation itself: which sum it takes for the cost, and when it runs.

use super::backup::is_large;
use super::edges::Edges;
use super::loading::Readiness;
use super::parameters::{Parameters, THOROUGH};
use super::priced::Capacity;
use super::reason::Reason;
use super::replacements::Replacements;
use super::round::Node;
use super::state::{Scaled, State};
use super::sums::{Sums, Terms};
use super::{Repair, Shape, Traits};
use crate::arena::Carver;
use crate::engine::{
    Aim, Changes, Followed, Method, Mode, Pace, Propagator, Relaxation, Setback, Visitor, Why,
};
use crate::graph::stop::Stoppable;
use crate::store::{Step, Store};
use crate::structure::{Cost, MOST_UNASKED, Weights};

/// The payload of a deduction that holds in every solution.
const ALWAYS: u32 = 1;

/// When a dive wants it solved.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Demand {
    /// The dive has not followed it yet.
    AsItPays,
    EachNode,
    /// Not in the middle of a batch of decisions.
    Later,
}

pub struct Lagrangian<'a> {
    pub shape: &'a mut dyn Shape,
    pub repair: &'static dyn Repair,
    pub aim: Aim<'a>,
    /// Whether the cost is the aim's objective.
    pub is_objective: bool,
    /// Whether the linear program has its shape too. It then rests once that has taken over.
    pub has_rival: bool,
    pub state: State<'a>,
    /// Only on a large graph.
    pub backup: Option<&'a mut State<'a>>,
    /// Only for a spanning tree that may have no rows.
    pub replacements: Option<&'a mut Replacements<'a>>,
    pub most: Capacity,
    pub traits: Traits,
    pub node: Option<Node>,
    /// Whether a partial core has had each node's cheapest edges, by this cost.
    pub is_seeded: bool,
    pub readiness: Readiness,
    pub demand: Demand,
    /// Whether the limit was near the bound at the last round. It then runs at every node, and strong branching pays.
    pub is_tight: bool,
    pub pace: Pace,
}

impl<'a> Lagrangian<'a> {
    /// Gives `None` while measuring, when there is no shape either.
    pub fn new(
        carver: &mut Carver<'a>,
        shape: Option<&'a mut dyn Shape>,
        repair: &'static dyn Repair,
        edges: Edges<'a>,
        sums: Sums<'a>,
        most: Capacity,
        traits: Traits,
    ) -> Option<Self> {
        let mut state = || State::new(carver, edges, sums, traits.slots);
        let (state, backup) = (state(), is_large(&edges, most.edges).then(state));
        let backup = backup.and_then(|backup| carver.place(backup));
        Some(Self {
            shape: shape?,
            repair,
            aim: Aim::default(),
            is_objective: false,
            has_rival: false,
            state,
            backup,
            replacements: None,
            most,
            traits,
            node: None,
            is_seeded: false,
            readiness: Readiness::first(edges.nodes),
            demand: Demand::AsItPays,
            is_tight: false,
            pace: Pace::Adaptive,
        })
    }

    /// Whether it bounds the objective, and has not left that to the linear program.
    pub fn leads(&self) -> bool {
        self.is_objective && !self.aim.is_taken
    }

    pub fn is_quick(&self) -> bool {
        self.is_objective && !self.aim.is_long
    }

    pub fn parameters(&self) -> &'static Parameters {
        if self.is_quick() { self.traits.quick } else { &THOROUGH }
    }

    pub fn is_at_base(&self, store: &Store) -> bool {
        store.level <= self.aim.base
    }

    /// Without a cost, only a shape that has no other rule on the whole graph needs it.
    pub fn applies(&mut self, store: &Store) -> bool {
        (self.traits.is_exact || self.state.cost.exact.is_some()) && self.shape.applies(store)
    }

    pub fn has_rows(&self) -> bool {
        self.traits.has_rows || self.state.side_sums().next().is_some()
    }

    /// Whether a run solves the shape alone, and for a host.
    fn is_plain(&self) -> bool {
        self.aim.goal.is_none() && self.aim.mode == Mode::Proof && !self.has_rows()
    }

    fn only_weights(&self) -> Option<&'a Weights<'a>> {
        self.state.sums.weights().next().map(|(_, weights)| weights)
    }

    pub fn method(&self) -> Method {
        if self.traits.is_exact { self.aim.method } else { Method::Fastest }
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

    fn set_cost(&mut self, cost: (usize, Scaled<'a>)) {
        self.state.aim_at(cost);
        (self.node, self.is_seeded) = (None, false);
    }

    /// Without an objective, the cost is the weight that has the least room within its limit.
    fn choose_cost(&mut self, store: &mut Store) {
        let room = |&(sum, weights): &(usize, &Weights)| {
            let room = store.max(weights.total).abs_diff(store.min(weights.total))
                >> self.state.sums.all[sum].bits.saturating_sub(8);
            // A change loses the multipliers, so it has to be worth it.
            room.saturating_mul(if sum == self.state.aim { 1 } else { 4 })
        };
        let tightest = self.state.sums.weights().min_by_key(room);
        if let Some((sum, _)) = tightest.filter(|&(sum, _)| sum != self.state.aim) {
            self.back_up(store);
            self.set_cost((sum, self.state.scaled(sum, false)));
        }
    }

    fn run(&mut self, store: &mut Store, scratch: &mut Carver) -> Step {
        let demand = if self.aim.mode == Mode::Dive { self.demand } else { Demand::AsItPays };
        self.pace = if demand != Demand::AsItPays { Pace::Always } else { Pace::Adaptive };
        if self.aim.mode == Mode::Rest || demand == Demand::Later {
            return Ok(());
        }
        let is_objective = self.is_objective;
        if !is_objective && self.is_at_base(store) {
            self.choose_cost(store);
        }
        let is_small = self.traits.is_exact || self.state.edges.count <= MOST_UNASKED;
        if !self.applies(store) || !(is_small || is_objective || self.is_limited(store)) {
            return Ok(());
        }
        if self.readiness != Readiness::Warm && !self.warm_up(store, &mut scratch.lend())? {
            return Ok(());
        }
        if let Some(cost) = self.state.cost.exact.filter(|cost| is_objective && cost.is_exact()) {
            // Rows that cannot be kept drive the bound up, and this is the limit that it then passes.
            store.cause.payload = ALWAYS;
            store.assert(cost.at_most(self.state.cost.dearest))?;
            store.cause.payload = 0;
        }
        let limit = self.state.cost.limit(store);
        self.node = self.node.filter(|node| (node.level, node.limit) == (store.level, limit));
        if !self.has_rows() || self.traits.bounds_each && !is_objective && self.node.is_none() {
            self.is_tight = is_objective;
            self.bound_each(store, scratch)?;
        }
        if self.has_rows() {
            self.round(store, scratch)?;
        }
        if self.is_tight && self.pace == Pace::Adaptive && self.aim.mode == Mode::Proof {
            self.pace = Pace::Always;
        }
        Ok(())
    }
}

impl Propagator for Lagrangian<'_> {
    fn start(&mut self, store: &Store) {
        self.shape.start(store);
        self.state.aim_at((0, self.state.scaled(0, false)));
    }

    fn propagate(&mut self, store: &mut Store, scratch: &mut Carver) -> Step {
        self.attempt(store, |this, store| this.run(store, scratch))?;
        match &self.replacements {
            Some(replacements) if self.is_plain() => replacements.renew(store, self.only_weights()),
            Some(replacements) => replacements.fall_behind(store),
            None => {}
        }
        Ok(())
    }

    fn follow(&mut self, store: &mut Store, scratch: &mut Carver, changes: &Changes) -> Followed<u32> {
        let (weights, is_plain) = (self.only_weights(), self.is_plain());
        let replacements = self.replacements.as_mut().filter(|_| is_plain).ok_or(Setback::TooFar)?;
        replacements.follow(weights, (store, scratch, changes)).map(|()| store.now())
    }

    fn explain(&self, why: &mut Why, scratch: &mut Carver) -> Option<()> {
        if why.payload == ALWAYS {
            return Some(());
        }
        Reason::new(scratch, self.most, self.state.edges.nodes).refute(why, &self.state, self.shape, scratch)
    }

    fn pace(&self) -> Pace {
        self.pace
    }
}

impl<'a> Relaxation<'a> for Lagrangian<'a> {
    fn aim(&mut self, aim: &Aim<'a>) -> bool {
        let is_taken = aim.is_taken && self.has_rival;
        let aim = &Aim { mode: if is_taken { Mode::Rest } else { aim.mode }, is_taken, ..*aim };
        if core::mem::replace(&mut self.aim, *aim).objective() != aim.objective() {
            let wanted = aim.goal.and_then(|goal| self.state.scaled_objective(goal));
            self.is_objective = wanted.is_some();
            let weight = |cost: Scaled| cost.exact.filter(Cost::is_weight).map(|it| it.objective);
            let known = weight(self.state.cost);
            let sum = if known.is_some() { self.state.aim } else { 0 };
            let (sum, cost) = wanted.unwrap_or((sum, self.state.scaled(sum, false)));
            // The multipliers of a weight serve the next search too.
            if known.is_none() || weight(cost) != known {
                self.set_cost((sum, cost));
            }
        }
        self.is_objective
    }

    fn pop_to(&mut self, level: u32) {
        self.state.live.pop_to(level);
        self.state.frames.pop_to(level);
        self.state.certificates.pop_to(level);
        let is_followed = self.demand != Demand::AsItPays && level > self.aim.base;
        self.demand = if is_followed { Demand::EachNode } else { Demand::AsItPays };
        self.node = None;
    }

    fn point(&mut self, store: &mut Store, scratch: &mut Carver, visit: Visitor) -> Stoppable {
        let Some(core) = self.attempt(store, |it, store| it.prepare(store, scratch))? else { return Ok(()) };
        for (&place, edge) in core.priced.taken.iter().zip(core.taken()) {
            if edge < self.state.edges.graph.arcs {
                visit(self.state.edges.literal(edge), core.priced.means[place as usize]);
            }
        }
        Ok(())
    }
}
