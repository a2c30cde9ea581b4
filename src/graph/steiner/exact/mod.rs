//! The lightest tree of an undirected network, by reductions and branch and bound (Polzin and Vahdati Daneshmand 2001).
//!
//! It loses solutions, so it works on copies of its own, and gives only a bound and a tree. It goes in steps, each of which
//! takes the top instance through one [`Stage`], or a part of one. A step that is stopped changes nothing.

mod ascending;
mod bundles;
mod cuts;
mod excess;
mod instances;
mod minor;
mod reductions;
mod relaxing;
mod separation;
#[cfg(test)]
#[path = "../../../../tests/internal/steiner.rs"]
mod tests;
mod two_least;

use super::Network;
use super::heuristic::Tree;
use crate::arena::{Carver, Stack};
use crate::graph::shortest::FAR;
use crate::graph::stop::{Stop, Stoppable};
use crate::graph::{NONE, Random};
use bundles::Bundles;
use cuts::Cuts;
use instances::{Extent, Instances};
use reductions::Reducer;
use relaxing::Progress;
use separation::Separator;

/// There is room for three copies of the network, and for so many more while those have no more than so many edges in all.
const COPIES: usize = 48;
const COPIED_EDGES: usize = 1 << 19;
const MOST_WAITING: usize = 1 << 10;
/// All tests run again at once if they have removed this part of the edges, and otherwise when that part has gone.
const FRUITFUL: usize = 16;
const WORTH_TESTING: usize = 8;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Stage {
    Reduce,
    Ascend,
    /// An ascent whose sets become the first cuts.
    Cut,
    Relax,
}

/// What is known of an instance, and what comes next.
#[derive(Clone, Copy)]
struct Task {
    stage: Stage,
    bound: i64,
    /// The branchings that have led to it since it has had a root.
    depth: u32,
    /// The ascents since it was last reduced.
    ascents: u32,
    /// Its edges when it was last reduced, when all the tests last found little, and when a trial last had them all.
    reduced: usize,
    tested: Option<usize>,
    tried: usize,
    /// Whether cuts may still be worth their work.
    wants_cuts: bool,
}

/// A search by ascents alone, on a copy of an instance or of its likeliest edges, which is dropped if it takes too long.
#[derive(Clone, Copy)]
struct Trial {
    /// The tasks that wait below it, and the depth of its first.
    floor: usize,
    depth: u32,
    deadline: u64,
    /// If it has all edges: the deadline moves by this times the share of its search that is done.
    reward: Option<u64>,
}

pub struct Exact<'a> {
    instances: Instances<'a>,
    bundles: Bundles<'a>,
    /// The task of the top instance.
    task: Option<Task>,
    /// The others, each with the bundles that it had.
    waiting: Stack<'a, (Task, Extent, usize)>,
    trial: Option<Trial>,
    /// The work at which a trial of the likeliest edges is due.
    next_heuristic: u64,
    cuts: Cuts<'a>,
    progress: Progress,
    /// Only trees that weigh less are sought. The caller may lower it.
    pub limit: i64,
    /// The best tree that it has found: its weight, the names of its edges, and one of its nodes unless it is empty.
    pub best_weight: i64,
    pub best_edges: Stack<'a, u32>,
    pub best_node: u32,
    has_room: bool,
    random: Random,
    /// Since it began.
    pub work: u64,
}

impl<'a> Exact<'a> {
    /// The edges' names are below their number.
    pub fn new(carver: &mut Carver<'a>, nodes: usize, edges: usize) -> Self {
        let room = |len: usize, most: usize| {
            len.saturating_mul(COPIES.min(nodes)).min(most).saturating_add(len.saturating_mul(3))
        };
        Self {
            instances: Instances::new(carver, room(nodes, COPIED_EDGES / 2), room(edges, COPIED_EDGES)),
            bundles: Bundles::new(carver, nodes, edges),
            task: None,
            waiting: carver.stack(MOST_WAITING.min(nodes + 1)),
            trial: None,
            next_heuristic: 0,
            cuts: Cuts::new(carver, nodes, edges),
            progress: Progress::default(),
            limit: FAR,
            best_weight: FAR,
            best_edges: carver.stack(2 * nodes),
            best_node: NONE,
            has_room: true,
            random: Random::new(0),
            work: 0,
        }
    }

    /// The most scratch space that a step takes.
    pub fn scratch(nodes: usize, edges: usize) -> usize {
        let with_network =
            |bytes| Carver::measure(|carver| Network::new(carver, nodes, edges)).saturating_add(bytes);
        let bounding = Carver::measure(|carver| ascending::Workspace::new(carver, nodes, edges));
        let separating = Carver::measure(|carver| Separator::new(carver, nodes, edges));
        with_network(bounding.max(separating))
            .max(Carver::measure(|carver| Reducer::new(carver, nodes, edges)))
    }

    /// Starts on a network whose trees weigh `fixed` more. No edge is negative, and the required nodes weigh nothing.
    pub fn begin(&mut self, network: &Network, fixed: i64) {
        self.instances.begin(network, fixed, &self.bundles);
        self.bundles.pairs.clear();
        self.waiting.clear();
        self.best_edges.clear();
        self.task = Some(Task {
            stage: Stage::Reduce,
            bound: network.weights.iter().map(|&weight| weight.min(0)).sum::<i64>() + fixed,
            depth: 0,
            ascents: 0,
            reduced: 0,
            tested: None,
            tried: usize::MAX,
            wants_cuts: true,
        });
        (self.trial, self.next_heuristic, self.has_room, self.work) = (None, 0, true, 0);
        self.limit = if network.is_required.contains(&true) { FAR } else { fixed };
        (self.best_weight, self.best_node) = (self.limit, NONE);
    }

    /// No tree weighs less. It is `FAR` if there is none.
    pub fn bound(&self) -> i64 {
        let tasks = self.waiting.iter().map(|it| it.0).chain(self.task);
        tasks
            .take(self.trial.map_or(usize::MAX, |trial| trial.floor))
            .map(|task| task.bound)
            .fold(self.limit, i64::min)
    }

    /// Whether it has neither come to its end, where the bound is the limit, nor run out of room.
    pub fn can_go_on(&self) -> bool {
        self.task.is_some() && self.has_room
    }

    pub fn step(&mut self, scratch: &mut Carver, stop: &Stop) -> Stoppable {
        let Some(mut task) = self.task else { return Ok(()) };
        if let Some(trial) = self.trial.take_if(|trial| self.work >= trial.deadline) {
            (trial.floor..=self.waiting.len()).for_each(|_| self.pop());
        } else if task.bound >= self.limit || self.instances.nodes().is_empty() {
            self.close(task);
        } else {
            stop.poll(self.instances.edges().len() as u64)?;
            let random = self.random;
            let step = match task.stage {
                Stage::Reduce => self.reduce(&mut task, scratch, stop),
                Stage::Ascend | Stage::Cut => self.ascend(&mut task, scratch, stop),
                Stage::Relax => self.relax(&mut task, scratch, stop),
            };
            step.inspect_err(|_| self.random = random)?;
            self.task = Some(task);
        }
        Ok(())
    }

    /// Lets a task wait, and puts a copy of its instance on top. Returns where the original lies, if there is room.
    fn push(&mut self, task: Task) -> Option<Extent> {
        let below = (self.waiting.spare() > 0).then(|| self.instances.duplicate())??;
        self.waiting.push((task, below, self.bundles.pairs.len()));
        self.work += self.instances.edges().len() as u64;
        Some(below)
    }

    fn pop(&mut self) {
        self.progress.turn_to_task();
        self.task = self.waiting.pop().map(|(task, extent, pairs)| {
            self.instances.pop(extent);
            self.bundles.pairs.truncate(pairs);
            task
        });
    }

    /// Drops a task that holds no better tree. The last of a trial of all edges settles the task below it too.
    fn close(&mut self, task: Task) {
        if let Some(Trial { deadline, reward: Some(reward), depth, .. }) = &mut self.trial {
            *deadline += reward.unbounded_shr(task.depth - *depth);
        }
        let ended = self.trial.take_if(|trial| trial.floor == self.waiting.len());
        self.pop();
        if ended.is_some_and(|trial| trial.reward.is_some()) {
            self.pop();
        }
    }

    /// Goes on with the trees that have a node. The `rest` wait, without the nodes that are excluded.
    fn split(&mut self, node: u32, rest: Task, is_excluded: impl Fn(u32) -> bool) {
        match (self.push(rest), &mut self.trial) {
            (Some(below), _) => {
                self.instances.exclude(below, is_excluded);
                self.instances.require(node);
            }
            (None, Some(trial)) => trial.deadline = 0,
            (None, None) => self.has_room = false,
        }
    }

    fn branch(&mut self, task: &mut Task, node: u32) {
        task.depth += 1;
        self.split(node, *task, |other| other == node);
    }

    /// Begins a trial, for which the task waits. Returns false if there is no room.
    fn try_out(&mut self, task: &mut Task, budget: u64, reward: Option<u64>) -> bool {
        let has_room = self.push(*task).is_some();
        if has_room {
            self.trial = Some(Trial {
                floor: self.waiting.len(),
                depth: task.depth,
                deadline: self.work + budget,
                reward,
            });
            (task.stage, task.wants_cuts) = (Stage::Reduce, false);
        }
        has_room
    }

    /// Makes the best tree of the bundles in `best_edges`.
    fn unpack_best(&mut self, weight: i64) {
        (self.limit, self.best_weight) = (weight, weight);
        self.best_node = self.bundles.unpack(&mut self.best_edges);
        self.work += 4 * self.best_edges.len() as u64;
    }

    /// Keeps a tree of the top instance, if it is the best so far.
    fn keep(&mut self, network: &Network, tree: &Tree, weight: i64) {
        if weight < self.limit {
            let bundle = |node: u32| self.instances.nodes()[node as usize].bundle;
            self.best_edges.refill(1, bundle(network.root));
            self.best_edges
                .extend(tree.darts().flat_map(|(node, link)| [bundle(node), network.edge(link.arc).name]));
            self.unpack_best(weight);
        }
    }

    /// Only the tests by degree come before the first ascent, which may remove most of a dense network for less.
    fn reduce(&mut self, task: &mut Task, scratch: &mut Carver, stop: &Stop) -> Stoppable {
        let mut reducer = Reducer::new(scratch, self.instances.nodes().len(), self.instances.edges().len());
        let (edges, pairs) = (reducer.minor.load(&self.instances, stop)?, self.bundles.pairs.len());
        let is_thorough = task.tested.is_some_and(|tested| edges + edges / WORTH_TESTING < tested);
        reducer
            .run(is_thorough, &mut self.bundles, stop)
            .inspect_err(|_| self.bundles.pairs.truncate(pairs))?;
        reducer.minor.save(&mut self.instances);
        self.work += reducer.work();
        let (weight, bundle) = reducer.minor.single;
        if weight < self.limit {
            self.best_edges.refill(1, bundle);
            self.unpack_best(weight);
        }
        let left = self.instances.edges().len();
        if !is_thorough || left + edges / FRUITFUL >= edges {
            (task.stage, task.ascents, task.reduced) = (Stage::Ascend, 0, left);
            task.tested = if is_thorough { Some(left) } else { task.tested };
        }
        Ok(())
    }
}
