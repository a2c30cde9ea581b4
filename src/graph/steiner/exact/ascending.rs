//! The step that bounds an instance by a dual ascent, builds a tree along it, and chooses what comes next.

use super::excess::Excess;
use super::{Exact, Stage, Task};
use crate::arena::{Carver, Stack};
use crate::graph::NONE;
use crate::graph::shortest::{FAR, SOURCE, Shortest};
use crate::graph::steiner::Network;
use crate::graph::steiner::ascent::Ascent;
use crate::graph::steiner::heuristic::{Tree, guided};
use crate::graph::stop::{Stop, Stoppable};

/// Before any branching there are so many ascents after each reduction, and local moves with so many sweeps' patience.
const FIRST_ASCENTS: u32 = 3;
const PATIENCE: u64 = 8;
/// Without a root, which a branching gives for less, an ascent is cut short after so many sweeps' work.
const ROOTLESS_SWEEPS: u64 = 16;
/// An instance is reduced again once this part of its edges has gone.
const SHRUNK: usize = 10;
/// A trial of all edges gets so much work for each, and so many times that as it gets on.
const TRIAL_WORK: u64 = 4000;
const REWARD: u64 = 16;
/// A trial of the likeliest edges, the primal heuristic, gets so many sweeps' work and this part of all so far.
/// The next is due after so many times that.
const HEURISTIC_SWEEPS: u64 = 200;
const HEURISTIC_PART: u64 = 16;
const HEURISTIC_PAUSE: u64 = 4;

pub struct Workspace<'s> {
    pub ascent: Ascent<'s>,
    pub tree: Tree<'s>,
    pub excess: Excess<'s>,
    /// With room for an item for each dart and node.
    pub numbers: Stack<'s, i64>,
    /// The same for the nodes alone, and for the darts.
    pub lists: [Stack<'s, u32>; 2],
}

impl<'s> Workspace<'s> {
    pub fn new(carver: &mut Carver<'s>, nodes: usize, edges: usize) -> Self {
        Self {
            ascent: Ascent::new(carver, nodes, edges),
            tree: Tree::new(carver, nodes),
            excess: Excess::new(carver, nodes, edges),
            numbers: carver.stack(2 * edges + nodes),
            lists: [carver.stack(nodes), carver.stack(2 * edges)],
        }
    }

    /// Its searches are mostly in a heap.
    pub fn work(&mut self, network: &Network) -> u64 {
        3 * network.size() + self.ascent.parts().0.work * 3 / 2
    }

    /// The open node with the most edges in the tree, and then with the most darts that the ascent has paid for.
    fn busiest(&mut self, network: &Network, is_open: impl Fn(u32) -> bool) -> Option<u32> {
        let degrees = &mut self.lists[0];
        degrees.refill(network.nodes() as usize, 0);
        self.tree
            .darts()
            .flat_map(|(node, link)| [node, link.node])
            .for_each(|end| degrees[end as usize] += 1);
        (0..network.nodes()).filter(|&node| is_open(node)).max_by_key(|&node| {
            (degrees[node as usize], self.ascent.paid_darts(network, node), network.entering(node).len())
        })
    }
}

impl Exact<'_> {
    pub(super) fn ascend(&mut self, task: &mut Task, scratch: &mut Carver, stop: &Stop) -> Stoppable {
        let mut network = self.instances.network(scratch, false);
        let mut space = Workspace::new(scratch, network.nodes() as usize, network.edges.len());
        stop.poll(network.size())?;
        let required = || (0..network.nodes()).filter(|&node| network.is_required[node as usize]);
        let root = required().nth(self.random.below(required().count() as u32) as usize);
        network.root = root.unwrap_or(NONE);
        let has_cuts = task.stage == Stage::Cut && self.cuts.begin(&network);
        let mut observe = |search: &Shortest, dual| {
            if has_cuts {
                self.cuts.add_nested(&network, (search, dual), &mut space.lists);
            }
        };
        let budget = if root.is_some() { Ascent::budget(&network) } else { ROOTLESS_SWEEPS * network.size() };
        let bound = space.ascent.run(&network, &mut self.random, budget, &mut observe, stop)?;
        let bound = bound.map_or(FAR, |bound| bound as i64 + self.instances.top.fixed);
        task.bound = task.bound.max(bound);
        if task.bound >= self.limit {
            self.work += space.work(&network);
            return Ok(());
        }

        let likeliest = || {
            (0..network.nodes())
                .min_by_key(|&node| (space.ascent.with_node(node), network.weights[node as usize]))
        };
        network.root = root.or_else(likeliest).expect("a node");
        let (is_first, (search, reduced)) = (task.depth == 0 && self.trial.is_none(), space.ascent.parts());
        let fixed = self.instances.top.fixed + network.weights[network.root as usize];
        let effort =
            (&mut self.random, u64::from(is_first) * PATIENCE * network.size(), (task.bound - fixed).into());
        let weight = space.tree.find(&network, search, effort, guided(&network, reduced), stop)?;
        // An ascent that is cut short may not notice that a required node is out of reach.
        let Some(weight) = weight.map(|weight| weight + fixed) else {
            task.bound = FAR;
            return Ok(());
        };
        let slack = self.limit.min(weight) - 1 - bound;
        if root.is_some() {
            space.excess.find(&network, search, (reduced, slack), stop)?;
        }
        self.work += space.work(&network);
        self.keep(&network, &space.tree, weight);
        if task.stage == Stage::Cut {
            task.wants_cuts = has_cuts && !self.cuts.is_full;
            if task.wants_cuts {
                self.begin_relaxing(task, &network, &space.tree);
                return Ok(());
            }
        }

        let is_dear = |node| space.ascent.with_node(node) > slack;
        let left = match root {
            Some(_) => self.instances.fix(&space.excess, |node| space.ascent.without_node(node), slack),
            None => self.instances.retain_edges(|_, edge| !edge.ends.into_iter().any(is_dear)),
        };
        (task.stage, task.ascents) = (Stage::Ascend, task.ascents + 1);
        if task.tested.is_none() || left + task.reduced / SHRUNK < task.reduced {
            (task.stage, task.tested) = (Stage::Reduce, task.tested.or(Some(usize::MAX)));
        } else if root.is_none() {
            let greatest =
                (0..network.nodes()).min_by_key(|&node| (is_dear(node), network.weights[node as usize]));
            self.choose_root(task, &network, greatest.expect("a node"), space.ascent.parts().0);
        } else if !is_first || task.ascents >= FIRST_ASCENTS {
            self.go_on(task, &network, &mut space, left);
        }
        Ok(())
    }

    /// Chooses what follows on the ascents of a rooted instance, which has so many edges `left`.
    fn go_on(&mut self, task: &mut Task, network: &Network, space: &mut Workspace, left: usize) {
        if self.trial.is_none() && self.work >= self.next_heuristic && left > 0 {
            self.try_likeliest(task, network, space);
        } else if task.wants_cuts {
            task.stage = Stage::Cut;
            self.try_all(task, left, TRIAL_WORK);
        } else {
            task.stage = Stage::Reduce;
            match space.busiest(network, |node| !self.instances.nodes()[node as usize].is_required) {
                Some(node) => self.branch(task, node),
                None => task.tested = Some(usize::MAX),
            }
        }
    }

    /// Branches on a first node. A tree that could reach it at no loss is no better than one that has it, so the other
    /// branch also loses the nodes from which that can be done.
    pub(super) fn choose_root(
        &mut self,
        task: &mut Task,
        network: &Network,
        root: u32,
        search: &mut Shortest,
    ) {
        search.start(root);
        while let Some((node, loss)) = search.settle() {
            for link in network.entering(node) {
                let loss = loss + network.weights[node as usize] + network.edge(link.arc).weight;
                if loss <= 0 && !search.is_settled(link.node) {
                    search.offer(link.node, loss, SOURCE);
                }
            }
        }
        let others = (0..network.nodes()).filter(|&node| !search.is_reached(node));
        let least =
            self.instances.top.fixed + others.map(|node| network.weights[node as usize].min(0)).sum::<i64>();
        task.stage = Stage::Reduce;
        self.split(root, Task { bound: task.bound.max(least), ..*task }, |node| search.is_reached(node));
    }

    /// Tries to do without cuts, for some work an edge, unless that has failed with fewer than twice the edges `left`.
    pub(super) fn try_all(&mut self, task: &mut Task, left: usize, work: u64) -> bool {
        left < task.tried / 2 && {
            task.tried = left;
            self.try_out(task, work * left as u64, Some(REWARD * work * left as u64))
        }
    }

    /// Tries the edges of the tree, and up to twice as many more of the least excess.
    fn try_likeliest(
        &mut self,
        task: &mut Task,
        network: &Network,
        Workspace { tree, excess, numbers, .. }: &mut Workspace,
    ) {
        let (size, budget) =
            (tree.darts().count(), HEURISTIC_SWEEPS * network.size() + self.work / HEURISTIC_PART);
        let rank = (size + size * (1 + self.random.below(8) as usize) / 4).min(network.edges.len() / 2);
        self.next_heuristic = self.work + HEURISTIC_PAUSE * budget;
        if self.try_out(task, budget, None) {
            tree.darts().for_each(|(_, link)| excess.of_edge[link.arc as usize / 2] = 0);
            numbers.replace(excess.of_edge);
            let most = *numbers.select_nth_unstable(rank).1;
            self.instances.retain_edges(|edge, _| excess.of_edge[edge as usize] <= most);
        }
    }
}
