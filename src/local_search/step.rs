//! One step of the local search: a random change of one part or two, and then a place for each node that this has left out.

use super::rows::Owner;
use super::{LocalSearch, Pending, Score, Setting};
use crate::arena::{Carver, Stack};
use crate::store::Literal;

/// The most free Booleans that one step flips.
const FLIPS: usize = 32;
const STAND_INS: usize = 32;
const STEP_WORK: u64 = 16;

pub struct Step<'a> {
    pub is_open: bool,
    /// The first cannot be taken back.
    pub is_first: bool,
    /// The score of the whole before the step.
    pub current: Score,
    /// Its sum over the parts and the free Booleans, and how many parts are infeasible.
    parts: Score,
    infeasible: usize,
    /// The parts that it has changed, with their new scores.
    changed: Stack<'a, (u16, Score)>,
    /// The changes of free Booleans, and what they cost.
    flips: Stack<'a, Literal>,
    flipped: f64,
    /// The cost of all free Booleans before the step.
    free: f64,
    /// If the objective is unknown, whether it is minimised.
    pub blind: Option<bool>,
    /// Where the next step had best be.
    focus: Option<Literal>,
}

impl<'a> Step<'a> {
    pub fn new(carver: &mut Carver<'a>, parts: usize, terms: usize) -> Self {
        Self {
            is_open: false,
            is_first: false,
            current: Score::default(),
            parts: Score::default(),
            infeasible: 0,
            changed: carver.stack(parts),
            flips: carver.stack(terms.min(FLIPS)),
            flipped: 0.0,
            free: 0.0,
            blind: None,
            focus: None,
        }
    }

    fn note(&mut self, part: u16) {
        if !self.is_first && self.changed.iter().all(|changed| changed.0 != part) {
            self.changed.push((part, Score::default()));
        }
    }
}

impl LocalSearch<'_> {
    pub(super) fn open_first_step(&mut self) {
        let step = &mut self.step;
        (step.is_open, step.is_first, step.focus, step.flipped, step.free) = (true, true, None, 0.0, 0.0);
        step.changed.clear();
        step.flips.clear();
        self.active.iter().for_each(|&part| self.parts[part as usize].moves.construct(&mut self.trial));
        self.sort_pending();
    }

    fn sort_pending(&mut self) {
        let order = |a: &Pending, b: &Pending| a.priority.total_cmp(&b.priority).then(a.node.cmp(&b.node));
        self.trial.pending.sort_unstable_by(order);
    }

    fn perturb(&mut self, part: u16, near: Option<Literal>) {
        let moves = &mut self.parts[part as usize].moves;
        let near = near.and_then(|literal| {
            let (graph, edges) = moves.graph();
            let end = self.trial.random.below(2) as usize;
            let arc = graph.arc_of(literal).or(edges.index_of(literal));
            graph.node_by(literal).or(arc.map(|arc| graph.ends(arc)[end]))
        });
        moves.perturb(near, &mut self.trial);
        self.step.note(part);
    }

    pub(super) fn open_step(&mut self) {
        (self.step.is_open, self.trial.work) = (true, self.trial.work + STEP_WORK);
        let focus = self.step.focus.take().map(|literal| (literal, self.trial.rows.owner(literal)));
        let (first, near) = match focus {
            Some((literal, Owner::Arc(part) | Owner::Node(part))) => (part, Some(literal)),
            _ => (self.active[self.trial.random.below(self.active.len() as u32) as usize], None),
        };
        self.perturb(first, near);
        // Where graphs share out the nodes, another makes room at the same place.
        if self.active.len() > 1
            && let Some(&Pending { node, .. }) = self.trial.pending.first()
        {
            let (rows, random) = (&self.trial.rows, &mut self.trial.random);
            let other = rows.stand_ins(node).max_by_key(|_| random.word());
            if let Some((other, Owner::Node(part))) = other.map(|other| (other, rows.owner(other)))
                && part != first
            {
                self.perturb(part, Some(other));
            }
        }
        self.sort_pending();
    }

    /// Inserts a pending node or one that stands in for it, whichever is cheapest, if that is needed or pays.
    pub(super) fn place(&mut self, Pending { node, is_forced, .. }: Pending) {
        let (mut options, mut count) = ([node; STAND_INS], 0);
        for (option, stand_in) in options.iter_mut().zip(self.trial.rows.stand_ins(node)) {
            (*option, count) = (stand_in, count + 1);
        }
        let mut best = None;
        let mut least = if is_forced || count > 1 { f64::INFINITY } else { 0.0 };
        for &option in &options[..count.max(1)] {
            let Some((part, node)) = self.find(option) else { continue };
            if let Some((price, place)) = self.parts[part as usize].moves.price(node, &mut self.trial)
                && price < least
            {
                (least, best) = (price, Some((part, node, place)));
            }
        }
        if let Some((part, node, place)) = best {
            self.parts[part as usize].moves.insert(node, place, &mut self.trial);
            self.step.note(part);
        }
    }

    /// The part that has a node, and its number there. The active parts are in falling order.
    fn find(&self, literal: Literal) -> Option<(u16, u32)> {
        let node = |part: u16| Some((part, self.parts[part as usize].moves.graph().0.node_by(literal)?));
        match self.trial.rows.owner(literal) {
            Owner::Node(part) => node(part),
            _ => self.step.changed.iter().map(|it| it.0).chain(self.active.iter().copied()).find_map(node),
        }
    }

    fn relieve(&mut self, setting: &Setting) {
        let (flips, flipped) = (&mut self.step.flips, &mut self.step.flipped);
        self.trial.rows.relieve(|flip, price| {
            let cost = setting.cost_of(flip);
            let accepts = price + cost < 0.0 && flips.spare() > 0;
            if accepts {
                flips.push(flip);
                *flipped += cost;
            }
            accepts
        });
    }

    /// Sets the free Booleans to suit a solution that has come from elsewhere.
    pub(super) fn relieve_all(&mut self, setting: &Setting) {
        for row in 0..self.trial.rows.len() as u32 {
            self.trial.rows.touch(row);
            self.relieve(setting);
            self.step.flips.clear();
        }
        self.trial.work += 4 * self.trial.rows.len() as u64;
        self.step.free += core::mem::take(&mut self.step.flipped);
    }

    fn whole(&mut self, parts: Score, infeasible: usize) -> Score {
        let rows = &self.trial.rows;
        let mut score = Score {
            cost: parts.cost + self.step.free + self.step.flipped,
            penalty: parts.penalty + rows.charge,
            is_feasible: infeasible == 0 && rows.are_kept(),
        };
        if let Some(is_minimised) = self.step.blind {
            score.cost += rows.overshoot(is_minimised);
            self.trial.work += rows.len() as u64;
        }
        self.conditions.add_to(&mut score, rows, |part, index| self.parts[part as usize].moves.span(index));
        self.trial.work += 3 * self.conditions.size();
        score
    }

    /// Asks all parts for their scores, between steps.
    pub(super) fn rescore(&mut self) {
        let (mut sum, mut infeasible) = (Score::default(), 0);
        for &index in self.active.iter() {
            let part = &mut self.parts[index as usize];
            part.score = part.moves.score(&mut self.trial);
            (sum.cost, sum.penalty) = (sum.cost + part.score.cost, sum.penalty + part.score.penalty);
            infeasible += usize::from(!part.score.is_feasible);
        }
        (self.step.parts, self.step.infeasible) = (sum, infeasible);
        self.step.current = self.whole(sum, infeasible);
    }

    /// The sums over the parts, with the step's changes.
    fn sums(&self) -> (Score, usize) {
        let (mut sum, mut infeasible) = (self.step.parts, self.step.infeasible);
        for &(part, new) in self.step.changed.iter() {
            let old = self.parts[part as usize].score;
            (sum.cost, sum.penalty) =
                (sum.cost - old.cost + new.cost, sum.penalty - old.penalty + new.penalty);
            infeasible = infeasible + usize::from(old.is_feasible) - usize::from(new.is_feasible);
        }
        (sum, infeasible)
    }

    /// The score of the whole after the step.
    pub(super) fn evaluate(&mut self, setting: &Setting) -> Score {
        if self.step.is_first {
            self.relieve_all(setting);
            self.rescore();
            return self.step.current;
        }
        self.relieve(setting);
        for (part, score) in self.step.changed.iter_mut() {
            *score = self.parts[*part as usize].moves.score(&mut self.trial);
        }
        let (parts, infeasible) = self.sums();
        self.whole(parts, infeasible)
    }

    pub(super) fn conclude(&mut self, keeps: bool, score: Score) {
        if core::mem::take(&mut self.step.is_first) {
            self.active
                .iter()
                .for_each(|&part| self.parts[part as usize].moves.conclude(true, &mut self.trial));
        }
        if keeps {
            (self.step.parts, self.step.infeasible) = self.sums();
            (self.step.current, self.step.free) = (score, self.step.free + self.step.flipped);
        }
        while let Some((part, score)) = self.step.changed.pop() {
            let part = &mut self.parts[part as usize];
            part.moves.conclude(keeps, &mut self.trial);
            // The next step may ask for its quantities without changing it.
            let is_read = self.conditions.size() > 0 && self.active.len() > 1;
            part.score = if keeps {
                score
            } else if is_read {
                part.moves.score(&mut self.trial)
            } else {
                part.score
            };
        }
        while let Some(flip) = self.step.flips.pop() {
            if !keeps {
                self.trial.rows.set(!flip);
            }
        }
        self.trial.rows.relieve(|_, _| false);
        (self.step.is_open, self.step.flipped) = (false, 0.0);
    }

    pub(super) fn reweigh(&mut self) {
        let is_feasible = self.step.current.is_feasible;
        if self.conditions.size() > 0 {
            self.rescore();
            self.conditions.reweigh(is_feasible);
        }
        self.active
            .iter()
            .for_each(|&part| self.parts[part as usize].moves.reweigh(is_feasible, &mut self.trial));
        self.step.focus = self.trial.rows.reweigh(is_feasible, &mut self.trial.random);
        self.trial.work += 2 * self.trial.rows.len() as u64;
        self.rescore();
    }
}
