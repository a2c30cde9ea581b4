//! The relaxation itself: which sum it takes for the cost, and when it runs.

use super::Traits;
use super::backup::is_large;
use super::edges::Edges;
use super::loading::Readiness;
use super::parameters::{Parameters, THOROUGH};
use super::priced::Capacity;
use super::reason::Reason;
use super::round::{Node, Pause};
use super::state::State;
use super::sums::{Sums, Terms};
use super::{Repair, Shape};
use crate::arena::Carver;
use crate::engine::{Aim, Method, Mode, Relaxation, Visitor};
use crate::engine::{Pace, Propagator, Why};
use crate::graph::stop::Stoppable;
use crate::store::{Goal, Objective};
use crate::store::{Step, Store};
use crate::structure::{MOST_UNASKED, Weights};

/// After deciding an edge, the propagator runs at so many more nodes of the search without being put off.
pub const HEAT: u32 = 8;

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
    pub repair: &'a mut dyn Repair,
    pub aim: Aim<'a>,
    pub state: State<'a>,
    /// Only on a large graph.
    pub backup: Option<&'a mut State<'a>>,
    pub most: Capacity,
    pub traits: Traits,
    pub node: Option<Node>,
    /// Whether a partial core has had each node's cheapest edges, by this cost.
    pub is_seeded: bool,
    pub readiness: Readiness,
    pub demand: Demand,
    pub pause: Pause,
    /// Whether the base has lost only edges that the root's ascent had no use for, so that it would ascend no higher.
    pub is_base_settled: bool,
    /// At so many more nodes it runs without being put off, and branches with care.
    pub heat: u32,
    pub pace: Pace,
}

impl<'a> Lagrangian<'a> {
    /// Gives `None` while measuring, when there is no shape either.
    pub fn new(
        carver: &mut Carver<'a>,
        parts: Option<(&'a mut dyn Shape, &'a mut dyn Repair)>,
        edges: Edges<'a>,
        sums: Sums<'a>,
        most: Capacity,
        traits: Traits,
    ) -> Option<Self> {
        let mut state = || State::new(carver, edges, sums, traits.slots);
        let (state, backup) = (state(), is_large(&edges, most.edges).then(state));
        let (backup, (shape, repair)) = (backup.and_then(|backup| carver.place(backup)), parts?);
        Some(Self {
            shape,
            repair,
            aim: Aim::default(),
            state,
            backup,
            most,
            traits,
            node: None,
            is_seeded: false,
            readiness: Readiness::first(edges.nodes),
            demand: Demand::AsItPays,
            pause: Pause::default(),
            is_base_settled: false,
            heat: 0,
            pace: Pace::Adaptive,
        })
    }

    pub fn is_quick(&self) -> bool {
        self.aim.is_quick && self.is_objective()
    }

    pub fn parameters(&self) -> &'static Parameters {
        if self.is_quick() { self.traits.quick } else { &THOROUGH }
    }

    pub fn is_objective(&self) -> bool {
        self.state.cost.signed().is_some_and(|signed| Some(signed.objective()) == self.objective())
    }

    fn objective(&self) -> Option<Objective> {
        self.aim.goal.map(|goal| goal.objective)
    }

    pub fn is_at_base(&self, store: &Store) -> bool {
        store.level <= self.aim.base
    }

    pub fn has_rows(&self) -> bool {
        self.traits.has_rows || self.state.side_sums().next().is_some()
    }

    pub fn method(&self) -> Method {
        if self.traits.is_exact { self.aim.method } else { Method::Fastest }
    }

    /// Renews the heat, if anything has been deduced from the place `before` on.
    pub fn heat_up(&mut self, store: &Store, before: u32) {
        if store.now() > before {
            self.heat = HEAT;
        }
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
    fn take_aim(&mut self, store: &mut Store) -> bool {
        let weights = || self.state.sums.weights();
        let objective =
            self.objective().and_then(|it| weights().find(|(_, weights)| weights.total == it.integer));
        let room = |&(sum, weights): &(usize, &Weights)| {
            let room = store.max(weights.total).abs_diff(store.min(weights.total))
                >> self.state.sums.all[sum].bits.saturating_sub(8);
            // A change of aim loses the multipliers, so it has to be worth it.
            room.saturating_mul(if sum == self.state.aim { 1 } else { 4 })
        };
        let tightest = weights().min_by_key(room).filter(|_| self.is_at_base(store));
        let is_objective = objective.is_some();
        let sum = objective.or(tightest).map_or(self.state.aim, |(sum, _)| sum);
        let is_negated = is_objective && self.objective().is_some_and(|objective| objective.is_maximised);
        if (sum, is_negated) != (self.state.aim, self.state.cost.is_negated) {
            self.back_up(store);
            self.state.aim_at(sum, is_negated);
            (self.node, self.pause.kept, self.is_seeded) = (None, None, false);
        }
        is_objective
    }

    fn run(&mut self, store: &mut Store, scratch: &mut Carver) -> Step {
        let demand = if self.aim.mode == Mode::Dive { self.demand } else { Demand::AsItPays };
        self.pace = if demand != Demand::AsItPays { Pace::Always } else { Pace::Adaptive };
        if self.aim.mode == Mode::Off || demand == Demand::Later {
            return Ok(());
        }
        let is_objective = self.take_aim(store);
        let is_small = self.traits.is_exact || self.state.edges.count <= MOST_UNASKED;
        if !self.shape.applies(store) || !(is_small || is_objective || self.is_limited(store)) {
            return Ok(());
        }
        if self.readiness != Readiness::Warm && !self.warm_up(store, &mut scratch.lend())? {
            return Ok(());
        }
        if let Some(signed) = self.state.cost.signed().filter(|_| is_objective) {
            // Rows that cannot be kept drive the bound up, and this is the limit that it then passes.
            let dearest = (1i64 << self.state.sums.all[self.state.aim].bits) - 1;
            store.cause.payload = ALWAYS;
            let edges = self.traits.edges_a_node * i64::from(self.state.edges.nodes);
            store.assert(signed.at_most(dearest.saturating_mul(edges)))?;
            store.cause.payload = 0;
        }
        let limit = self.state.cost.limit(store);
        self.node = self.node.filter(|node| (node.level, node.limit) == (store.level, limit));
        self.heat = self.heat.saturating_sub(self.node.is_none().into());
        let mut step = Ok(());
        if !self.has_rows() || self.traits.bounds_each && !is_objective && self.node.is_none() {
            step = self.bound_each(store, scratch);
        }
        if step.is_ok() && self.has_rows() {
            step = self.round(store, scratch);
        }
        if step.is_err() {
            self.heat = HEAT;
        }
        if self.heat > 0 && self.pace == Pace::Adaptive && self.aim.mode == Mode::Proof {
            self.pace = Pace::Always;
        }
        step
    }
}

impl Propagator for Lagrangian<'_> {
    fn start(&mut self, store: &Store) {
        self.shape.start(store);
        self.state.aim_at(0, false);
    }

    fn propagate(&mut self, store: &mut Store, scratch: &mut Carver) -> Step {
        self.attempt(store, |bound, store| bound.run(store, scratch))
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
    fn bounds(&self, goal: &Goal) -> bool {
        self.state.sums.weights().any(|(_, weights)| weights.total == goal.objective.integer)
    }

    fn aim(&mut self, aim: &Aim<'a>) {
        self.aim = *aim;
    }

    fn pop_to(&mut self, level: u32) {
        self.state.live.pop_to(level);
        self.state.frames.pop_to(level);
        self.state.certificates.pop_to(level);
        let is_followed = self.demand != Demand::AsItPays && level > self.aim.base;
        self.demand = if is_followed { Demand::EachNode } else { Demand::AsItPays };
        self.pause.kept.take_if(|kept| kept.0 > level);
        self.node = None;
        self.is_base_settled &= level > 0;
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
