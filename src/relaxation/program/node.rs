//! What the program does at one node of the search: it solves, cuts and prices in rounds while those gain, and then chooses a decision.

use super::Program;
use crate::arena::Carver;
use crate::engine::Mode;
use crate::rows::{Call, Draft};
use crate::simplex::Status;
use crate::store::{Literal, Step, Store};

/// The most work of one step of the simplex method.
const STEP: u64 = 1 << 20;
/// A solve ends after so many pivots a row, in case it cycles.
const MOST_PIVOTS: u64 = 64;
/// Between two rounds, it prices once the other work has come to so many times that.
const PRICING_RATIO: u64 = 3;
/// A round takes in so many rows, and one more for so many nodes.
const NEW_ROWS: [usize; 2] = [8, 4];
/// A separator may take half of the last round's other work, and at least so much a node.
const LEAST_SEPARATION: u64 = 512;

/// How hard to cut.
struct Parameters {
    /// A round is *quiet* if it gains less than this part of the gap. So many more of those than of others end the node.
    part: f64,
    quiet: u32,
    rounds: u32,
    /// The rounds for which a row may be slack.
    age: u32,
}

const AT_BASE: Parameters = Parameters { part: 1.0 / 250.0, quiet: 7, rounds: u32::MAX, age: 3 };
const IN_PROOF: Parameters = Parameters { part: 1.0 / 8.0, quiet: 1, rounds: 40, age: 6 };
const IN_DIVE: Parameters = Parameters { part: 1.0, quiet: 1, rounds: 8, age: 6 };

#[derive(Clone, Copy, Default, PartialEq, Eq)]
enum Phase {
    /// Nothing is known of the node.
    #[default]
    Entering,
    Solving,
    /// Looking for broken rows in the store.
    Recalling,
    /// With the next separator.
    Separating(usize),
    /// The rounds are over.
    Closing,
    Probing,
    /// With whether the point is optimal.
    Done(bool),
}

#[derive(Default)]
pub struct Node {
    phase: Phase,
    pub level: u32,
    limit: i128,
    rounds: u32,
    quiet: u32,
    base_quiet: u32,
    /// The objective at the last round.
    objective: Option<f64>,
    /// The pivots before this solve.
    pivots: u64,
    /// Whether the point has been priced, and whether its objective has passed the limit to no avail.
    is_priced: bool,
    ignores_limit: bool,
    /// Whether the last pricing has added columns. Until one adds none, its bound is weak.
    pub is_pricing: bool,
    /// The work since the last pricing, that of the last pricing, and that since the last round.
    unpriced: u64,
    pricing: u64,
    unseparated: u64,
    /// The other work of the last round.
    budget: u64,
}

impl Node {
    pub fn leave(&mut self) {
        self.phase = Phase::Entering;
    }

    pub fn is_done(&self) -> bool {
        matches!(self.phase, Phase::Done(_))
    }

    pub fn has_point(&self) -> bool {
        self.phase == Phase::Done(true)
    }

    pub fn book(&mut self, work: u64) {
        self.unpriced += work;
        self.unseparated +=
            if matches!(self.phase, Phase::Separating(_) | Phase::Closing) { 0 } else { work };
    }
}

impl Program<'_> {
    fn parameters(&self, store: &Store) -> Parameters {
        match self.aim.mode {
            _ if store.level <= self.aim.base => AT_BASE,
            Mode::Dive => IN_DIVE,
            _ => IN_PROOF,
        }
    }

    /// The objective beyond which a node fails, with a margin for the noise.
    pub(super) fn cutoff(&self) -> f64 {
        let limit = (self.node.limit as f64 + 0.1 - self.columns.offset) / self.columns.unit;
        limit + 1e-9 * limit.abs() + self.columns.noise * self.nodes as f64
    }

    /// Takes in the store's bounds, and finds the phase to go on with.
    fn catch_up(&mut self, store: &Store) {
        let columns = 0..self.columns.len();
        let broken =
            columns.filter(|&it| !self.simplex.set_bounds(it, self.columns.bounds(it, store))).count();
        self.work += 2 * self.columns.len() as u64;
        let (node, limit) = (&mut self.node, self.costs.map_or(0, |costs| costs.limit(store).0));
        let is_new = node.phase == Phase::Entering || node.level != store.level;
        let is_changed = core::mem::replace(&mut node.limit, limit) != limit || broken > 0;
        if is_new {
            // The base is come back to often, and goes on where it was.
            node.base_quiet = if node.level <= self.aim.base { node.quiet } else { node.base_quiet };
            node.quiet =
                if store.level <= self.aim.base { node.base_quiet.min(AT_BASE.quiet - 2) } else { 0 };
            (node.level, node.rounds, node.objective, node.unseparated) = (store.level, 0, None, 0);
        }
        if node.phase != Phase::Solving
            && (is_changed || matches!(node.phase, Phase::Entering | Phase::Done(false)))
        {
            self.begin_solve();
        } else if node.phase == Phase::Done(true) && self.decision(store).is_none() {
            self.node.phase = self.begin_probing(store);
        }
    }

    fn begin_solve(&mut self) -> Phase {
        let node = &mut self.node;
        (node.phase, node.pivots, node.is_priced, node.ignores_limit) =
            (Phase::Solving, self.simplex.pivots, false, false);
        self.broken.clear();
        Phase::Solving
    }

    fn begin_probing(&mut self, store: &Store) -> Phase {
        if self.list_candidates(store) { Phase::Probing } else { Phase::Done(true) }
    }

    fn price_point(&mut self, store: &mut Store, scratch: &mut Carver, is_ray: bool) -> Step<bool> {
        let before = self.work;
        let has_added = self.price(store, scratch, is_ray, true)?;
        let node = &mut self.node;
        let earlier = if core::mem::replace(&mut node.is_pricing, has_added) { node.pricing } else { 0 };
        (node.is_priced, node.pricing, node.unpriced) = (true, earlier + self.work - before, 0);
        Ok(has_added)
    }

    fn solve(&mut self, store: &mut Store, scratch: &mut Carver) -> Step<Phase> {
        let status = self.simplex.solve(if self.node.ignores_limit { f64::MAX } else { self.cutoff() }, STEP);
        let is_endless =
            self.simplex.pivots - self.node.pivots > MOST_PIVOTS * (8 + self.active.len() as u64);
        let is_due = self.node.is_pricing
            || self.node.unpriced + self.simplex.work > PRICING_RATIO * self.node.pricing;
        let prices = match status {
            Status::Unfinished => is_endless,
            Status::Optimal => is_due && store.level <= self.aim.base,
            Status::Beyond | Status::Infeasible => true,
        };
        if prices && self.price_point(store, scratch, status == Status::Infeasible)? && !is_endless {
            let pivots = self.node.pivots;
            self.begin_solve();
            self.node.pivots = if status == Status::Infeasible { pivots } else { self.node.pivots };
            return Ok(Phase::Solving);
        }
        self.node.ignores_limit |= status == Status::Beyond;
        Ok(match status {
            Status::Optimal => self.end_round(store),
            Status::Unfinished | Status::Beyond if !is_endless => Phase::Solving,
            _ => Phase::Done(false),
        })
    }

    /// Judges the gain of the last cuts.
    fn end_round(&mut self, store: &Store) -> Phase {
        let (parameters, objective) = (self.parameters(store), self.simplex.objective());
        let gap = (self.cutoff() - objective).min(self.nodes as f64);
        let node = &mut self.node;
        let is_quiet = node
            .objective
            .replace(objective)
            .is_some_and(|before| objective - before < gap * parameters.part);
        node.quiet =
            if is_quiet { node.quiet + 1 } else { node.quiet.saturating_sub((node.rounds > 0).into()) };
        (node.rounds, node.budget) =
            (node.rounds + 1, core::mem::take(&mut node.unseparated) + self.simplex.work);
        let goes_on = node.quiet < parameters.quiet && node.rounds <= parameters.rounds;
        self.age_rows();
        let value = |column: usize| Some(self.simplex.value(column) as f32).filter(|&value| value > 1e-5);
        self.support.fill(self.nodes, self.columns.spokes(&self.rows.parts, value));
        self.work += 4 * self.columns.len() as u64;
        if goes_on { Phase::Recalling } else { Phase::Closing }
    }

    fn new_rows(&self) -> usize {
        NEW_ROWS[0] + self.nodes / NEW_ROWS[1]
    }

    fn recall(&mut self, store: &mut Store, scratch: &mut Carver) -> Step<Phase> {
        self.forget();
        self.find_broken(0, store);
        if self.broken.len() < self.new_rows() / 2 {
            Ok(Phase::Separating(0))
        } else {
            self.add_cuts(store, scratch)
        }
    }

    fn separate(&mut self, turn: usize, store: &mut Store, scratch: &mut Carver) -> Step<Phase> {
        if let Some((part, separator)) = self.separators.get(turn) {
            let (first, view) = (self.rows.all.len(), self.view(store));
            let value = |literal: Literal| match self.columns.of[literal.boolean() as usize] as usize {
                column if column < self.columns.len() => self.simplex.value(column) as f32,
                _ => u8::from(store.is_true(literal)).into(),
            };
            let own = self.rows.parts[*part as usize];
            let cost = |arc| self.costs.map_or(0, |costs| costs.of_arc(&own, arc));
            let budget = self.node.budget / 2 * u64::from(own.graph.nodes) / self.nodes as u64;
            let budget = budget.max(LEAST_SEPARATION * u64::from(own.graph.nodes)).min(4 * STEP);
            let (support, random, scratch) = (&self.support, &mut self.random, scratch.lend());
            let mut call = Call {
                part: own,
                view,
                support,
                value: &value,
                cost: &cost,
                core: &self.core,
                reduced: &|column| self.simplex.reduced_cost(column as usize).unwrap_or(0.0) as f32,
                scratch,
                random,
                budget,
                work: 0,
            };
            let mut draft = Draft::new(&mut self.rows, *part);
            separator.separate(&mut call, &mut draft);
            self.work += call.work + draft.work;
            self.find_broken(first, store);
        }
        if turn + 1 < self.separators.len() {
            Ok(Phase::Separating(turn + 1))
        } else {
            self.add_cuts(store, scratch)
        }
    }

    fn add_cuts(&mut self, store: &mut Store, scratch: &mut Carver) -> Step<Phase> {
        if !self.broken.is_empty() {
            self.retire(self.parameters(store).age);
            self.activate_broken(self.new_rows(), store);
            return Ok(self.begin_solve());
        }
        // The separators draw random numbers, so another try may find something.
        if store.level <= self.aim.base && self.node.quiet + 1 < self.parameters(store).quiet {
            self.node.quiet += 1;
            return Ok(Phase::Separating(0));
        }
        self.close(store, scratch)
    }

    fn close(&mut self, store: &mut Store, scratch: &mut Carver) -> Step<Phase> {
        if !self.node.is_priced && self.price_point(store, scratch, false)? {
            return Ok(self.begin_solve());
        }
        Ok(self.begin_probing(store))
    }

    pub(super) fn step(&mut self, store: &mut Store, scratch: &mut Carver) -> Step {
        if !self.is_loaded {
            self.load(store, scratch);
            self.node = Node::default();
            return Ok(());
        }
        self.catch_up(store);
        // After a failure a pop comes, but a reserve may be full instead.
        let phase = core::mem::take(&mut self.node.phase);
        self.node.phase = match phase {
            Phase::Solving => self.solve(store, scratch)?,
            Phase::Recalling => self.recall(store, scratch)?,
            Phase::Separating(turn) => self.separate(turn, store, scratch)?,
            Phase::Closing => self.close(store, scratch)?,
            Phase::Probing if !self.probe_next(store, scratch)? => Phase::Done(true),
            phase => phase,
        };
        Ok(())
    }
}
