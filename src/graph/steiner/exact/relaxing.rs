//! The steps that bound an instance by cuts. Its branches keep the numbers of their nodes and edges, and so share the cuts.
//!
//! A *round* separates, and then sweeps. After a few rounds the bound is assessed.

use super::ascending::Workspace;
use super::cuts::Cuts;
use super::separation::Separator;
use super::{Exact, Stage, Task};
use crate::arena::Carver;
use crate::graph::shortest::FAR;
use crate::graph::steiner::Network;
use crate::graph::steiner::heuristic::Tree;
use crate::graph::stop::{Stop, Stoppable};

/// A step that changes the cuts cannot be taken back, so it ends after about this much work.
const STEP: u64 = 1 << 20;
/// A round separates for so many steps at most.
const SLICES: u32 = 4;
const SWEEPS: u32 = 20;
/// The unit begins as so many times the gap for each edge of a tree. A larger one moves the dual values faster, and overdraws
/// more, so it is then steered to where they overdraw by this part of the gap.
const FIRST_UNIT: i128 = 20;
const OVERDRAFT: i128 = 10;
/// Local moves have so many sweeps' patience.
const PATIENCE: u64 = 16;
/// An instance counts as shrunk with so many edges in 100 left: while the bound rises, and once it has stalled.
const SHRUNK: [usize; 2] = [25, 60];
/// A trial of all its edges then gets so much work for each.
const TRIAL_WORK: u64 = 1000;
/// Values are compared in so many parts of the unit.
const PARTS: i64 = 64;

/// The rounds between two assessments, and in all. The bound has stalled once it moves by less than one part of the gap.
struct Schedule {
    rounds: u32,
    most_rounds: u32,
    parts: i128,
}

/// For the task that has begun the cuts, and for its branches.
const FIRST: Schedule = Schedule { rounds: 4, most_rounds: 200, parts: 20 };
const LATER: Schedule = Schedule { rounds: 2, most_rounds: 40, parts: 8 };

#[derive(Clone, Copy, Default)]
enum Phase {
    #[default]
    Begin,
    /// With the steps, or the sweeps, that are done.
    Separate(u32),
    Sweep(u32),
    Assess,
}

/// How the cuts have fared. Its bounds are as [`Cuts::certify`] gives them.
#[derive(Clone, Copy, Default)]
pub struct Progress {
    root: u32,
    /// The depth of the task that has begun them, and the bound of its ascent.
    pub depth: u32,
    pub ascended: i128,
    /// The rest is of the present task.
    phase: Phase,
    rounds: u32,
    /// The sinks that the separation has come past.
    served: usize,
    best: i128,
    /// The sum of the dual values at the last assessment.
    duals: i128,
    lightest: i64,
}

impl Progress {
    pub fn turn_to_task(&mut self) {
        *self = Self {
            root: self.root,
            depth: self.depth,
            ascended: self.ascended,
            lightest: FAR,
            ..Self::default()
        };
    }
}

impl Exact<'_> {
    pub(super) fn begin_relaxing(&mut self, task: &mut Task, network: &Network, tree: &Tree) {
        (self.progress.root, self.progress.depth, self.progress.ascended) =
            (network.root, task.depth, self.cuts.duals());
        self.progress.turn_to_task();
        let gap = i128::from(self.limit - task.bound) << self.cuts.shift;
        self.cuts.set_unit(gap * FIRST_UNIT / (1 + tree.darts().count() as i128));
        self.cuts.centre_on(network, tree);
        task.stage = Stage::Relax;
    }

    pub(super) fn relax(&mut self, task: &mut Task, scratch: &mut Carver, stop: &Stop) -> Stoppable {
        let schedule = if task.depth == self.progress.depth { &FIRST } else { &LATER };
        match self.progress.phase {
            Phase::Begin | Phase::Separate(_) => self.separate(scratch),
            Phase::Sweep(done) => self.sweep(done, schedule),
            Phase::Assess => self.assess(task, schedule, scratch, stop)?,
        }
        self.work += core::mem::take(&mut self.cuts.work);
        Ok(())
    }

    /// A cut has the edges that a branch has dropped too, so that it holds in the others.
    fn separate(&mut self, scratch: &mut Carver) {
        let (mut network, progress) = (self.instances.network(scratch, true), &mut self.progress);
        network.root = progress.root;
        let done = if let Phase::Separate(done) = progress.phase {
            done + 1
        } else {
            self.cuts.set_costs(&network);
            1
        };
        let mut separator = Separator::new(scratch, network.nodes() as usize, network.edges.len());
        progress.served = separator.run(&network, &mut self.cuts, progress.served, STEP);
        progress.phase =
            if progress.served > 0 && done < SLICES { Phase::Separate(done) } else { Phase::Sweep(0) };
        self.work += separator.work + 2 * network.size();
    }

    fn sweep(&mut self, mut done: u32, schedule: &Schedule) {
        if done == 0 && self.progress.rounds.is_multiple_of(schedule.rounds) {
            self.cuts.begin_means();
        }
        while done < SWEEPS && self.cuts.work < STEP {
            self.cuts.recentre();
            self.cuts.sweep();
            done += 1;
        }
        self.progress.phase = Phase::Sweep(done);
        if done == SWEEPS {
            self.cuts.forget();
            self.progress.rounds += 1;
            let is_last = self.progress.rounds.is_multiple_of(schedule.rounds);
            self.progress.phase = if is_last { Phase::Assess } else { Phase::Separate(0) };
        }
    }

    /// Takes the bound, builds a tree along the values, and chooses what comes next.
    fn assess(
        &mut self,
        task: &mut Task,
        schedule: &Schedule,
        scratch: &mut Carver,
        stop: &Stop,
    ) -> Stoppable {
        let mut network = self.instances.network(scratch, false);
        network.root = self.progress.root;
        let mut space = Workspace::new(scratch, network.nodes() as usize, network.edges.len());
        let (fixed, shift) = (self.instances.top.fixed, self.cuts.shift);
        let [duals, bound] = self.cuts.certify(&mut space.numbers);
        let base = i128::from(fixed - (0..network.nodes()).map(|node| network.prize(node)).sum::<i64>());
        let scaled = |weight: i64| (i128::from(weight) - base) << shift;
        task.bound = (base - (-bound >> shift)).clamp(task.bound.into(), FAR.into()) as i64;
        if task.bound >= self.limit {
            return Ok(());
        }

        let ([_, factors], search) = (&mut space.lists, space.ascent.parts().0);
        factors.extend(
            (0..2 * network.edges.len() as u32).map(|dart| 1 + 16 * (PARTS - self.parts(dart)) as u32),
        );
        let length = |dart, noise, _| {
            network.cost(dart).saturating_mul(i64::from(factors[dart as usize]) * (12 + noise))
        };
        let effort = (&mut self.random, PATIENCE * network.size(), (task.bound - fixed).into());
        let Some(weight) =
            space.tree.find(&network, search, effort, length, stop)?.map(|weight| weight + fixed)
        else {
            task.bound = FAR;
            return Ok(());
        };
        let target = scaled(self.limit.min(weight) - 1);
        let slack = (target - bound).clamp(-1, (FAR - 1).into()) as i64;
        space.excess.find(&network, search, (&space.numbers, slack), stop)?;
        self.work += space.work(&network) + self.cuts.entries() / 2;
        self.keep(&network, &space.tree, weight);

        let progress = &mut self.progress;
        let (moved, overdrawn, is_first) =
            ((duals - progress.duals).abs(), duals - bound, task.depth == progress.depth);
        (progress.best, progress.duals, progress.phase) =
            (progress.best.max(bound), duals, Phase::Separate(0));
        let is_stalled = (moved + overdrawn) * schedule.parts < target - progress.best
            || progress.rounds > schedule.most_rounds;
        let left = space.excess.of_edge.iter().filter(|&&excess| excess <= slack).count();
        let has_shrunk = 100 * left < SHRUNK[usize::from(is_stalled)] * network.edges.len();
        // What is still fractional after this is where the gap lies, and no mere tie.
        let is_lighter = weight < progress.lightest;
        if is_lighter {
            progress.lightest = weight;
            self.cuts.centre_on(&network, &space.tree);
        }
        let is_worth_reducing = has_shrunk && (is_first || left < task.tried / 2);
        if is_stalled && !is_lighter || is_worth_reducing {
            // Cuts that have closed less than half of the ascent's gap are not worth their work.
            let is_weak = is_stalled && progress.best - progress.ascended < target - progress.best;
            self.instances.fix(
                &space.excess,
                |node| space.numbers[Cuts::loss(&network, node) as usize],
                slack,
            );
            self.progress.turn_to_task();
            match self.most_fractional(&network).filter(|_| !(is_first && (has_shrunk || is_weak))) {
                Some(node) if !self.try_all(task, left, TRIAL_WORK) => self.branch(task, node),
                Some(_) => {}
                None => (task.stage, task.wants_cuts) = (Stage::Reduce, is_first && !is_weak),
            }
        } else if !is_stalled {
            let (gap, unit) =
                (scaled(self.limit) - scaled(task.bound - 1).max(progress.best), i128::from(self.cuts.unit));
            self.cuts.set_unit((unit * gap / (OVERDRAFT * overdrawn).max(1)).clamp(unit / 2, 2 * unit));
        }
        Ok(())
    }

    fn parts(&self, dart: u32) -> i64 {
        (self.cuts.value(dart) / (self.cuts.unit / PARTS)).min(PARTS)
    }

    /// The open node that is nearest to half in, with the most on its edges.
    fn most_fractional(&self, network: &Network) -> Option<u32> {
        let is_open = |&node: &u32| {
            !self.instances.nodes()[node as usize].is_required && !network.entering(node).is_empty()
        };
        (0..network.nodes()).filter(is_open).max_by_key(|&node| {
            let [into, out] = [0, 1].map(|flip| {
                network.entering(node).iter().map(|link| self.parts(link.arc ^ flip)).sum::<i64>()
            });
            into.min(PARTS - into) * (into + out)
        })
    }
}
