//! A good tree: join the nearest wanted node again and again (Takahashi and Matsuyama 1980), span the nodes met anew,
//! and cut off the branches that do not pay.

use super::Network;
use super::rebuild::Rebuild;
use crate::arena::{Carver, Stack};
use crate::graph::shortest::{FAR, SOURCE, Shortest};
use crate::graph::stop::{Stop, Stoppable};
use crate::graph::{Link, NONE, Random};

/// Local moves end after so many for each node of the tree have gained nothing.
const MOST_MOVES: usize = 8;
/// They also end after this much work, so that the search has its turn.
const MOST_WORK: u64 = 1 << 24;

/// A dart's length is its cost times this and 0 to 3 more, and its reduced cost times the guidance: for the first tree,
/// and in the moves after it.
const NOISE: i64 = 6;
const FIRST_GUIDANCE: i64 = 64;
const LATER_GUIDANCE: i64 = 12;

/// Lengths for [`Tree::find`] by which the darts that a bound has paid for, if there is one, are the likely ones.
pub fn guided(network: &Network, reduced: &[i64]) -> impl Fn(u32, i64, bool) -> i64 {
    move |dart, noise, is_first| {
        let guidance = if is_first { FIRST_GUIDANCE } else { LATER_GUIDANCE };
        let reduced = reduced.get(dart as usize).map_or(0, |reduced| reduced.saturating_mul(guidance));
        network.cost(dart).saturating_mul(NOISE + noise).saturating_add(reduced)
    }
}

#[derive(Clone, Copy)]
struct Node {
    is_in: bool,
    /// The dart from the parent.
    parent: Link,
    /// The weight of the branch that starts with that dart, and whether it holds a required node.
    branch: i64,
    is_needed: bool,
}

const OUT: Node = Node { is_in: false, parent: SOURCE, branch: 0, is_needed: false };

pub struct Tree<'a> {
    nodes: &'a mut [Node],
    /// Its nodes, each after its parent.
    order: Stack<'a, u32>,
    rebuild: Rebuild<'a>,
}

impl<'a> Tree<'a> {
    pub fn new(carver: &mut Carver<'a>, nodes: usize) -> Self {
        Self {
            nodes: carver.filled(nodes, OUT),
            order: carver.stack(nodes),
            rebuild: Rebuild::new(carver, nodes),
        }
    }

    /// Its nodes but the root, each with the dart from its parent.
    pub fn darts(&self) -> impl Iterator<Item = (u32, Link)> + Clone {
        self.order[1..].iter().map(|&node| (node, self.nodes[node as usize].parent))
    }

    /// Builds a tree, and returns its weight unless a required node is out of reach. Local moves go on while they gain within
    /// `patience` work, and it weighs more than `least`.
    ///
    /// A dart's `length` is given some noise from 0 to 3, and whether it is for the first tree.
    pub fn find(
        &mut self,
        network: &Network,
        search: &mut Shortest,
        (random, patience, least): (&mut Random, u64, i128),
        length: impl Fn(u32, i64, bool) -> i64,
        stop: &Stop,
    ) -> Stoppable<Option<i64>> {
        let noise = random.noise();
        self.join_wanted(network, search, |dart| length(dart, noise(dart / 2), true), stop)?;
        if network
            .is_required
            .iter()
            .zip(self.nodes.iter())
            .any(|(&is_required, node)| is_required && !node.is_in)
        {
            return Ok(None);
        }
        let weight = self.settle(network, search, stop)?;
        if patience == 0 {
            return Ok(Some(weight));
        }
        let effort = (random, patience, i128::from(weight) - least);
        self.improve(network, search, effort, |dart, noise| length(dart, noise, false), stop).map(Some)
    }

    /// Improves the tree by local moves, until `patience` work has gained nothing or `gap` is gained. Returns its weight.
    fn improve(
        &mut self,
        network: &Network,
        search: &mut Shortest,
        (random, patience, mut gap): (&mut Random, u64, i128),
        length: impl Fn(u32, i64) -> i64,
        stop: &Stop,
    ) -> Stoppable<i64> {
        self.rebuild
            .load(network, self.order[1..].iter().map(|&node| (node, self.nodes[node as usize].parent)));
        let (end, mut last_gain, mut idle_moves) = (search.work + MOST_WORK, search.work, 0);
        while gap > 0
            && search.work < end.min(last_gain + patience)
            && idle_moves < MOST_MOVES * self.order.len()
        {
            let (centre, noise) =
                (self.order[random.below(self.order.len() as u32) as usize], random.noise());
            let change = self.rebuild.step(
                network,
                search,
                (centre, random),
                |dart| length(dart, noise(dart / 2)),
                stop,
            )?;
            (last_gain, idle_moves) = if change < 0 { (search.work, 0) } else { (last_gain, idle_moves + 1) };
            gap += i128::from(change);
        }
        self.nodes.fill(OUT);
        self.order.clear();
        self.rebuild.unload(|node, parent| {
            self.nodes[node as usize] = Node { is_in: true, parent, ..OUT };
            self.order.push(node);
        });
        self.add(network.root, SOURCE);
        self.order.reverse();
        self.settle(network, search, stop)
    }

    /// Spans and prunes for as long as that helps, and returns the weight.
    fn settle(&mut self, network: &Network, search: &mut Shortest, stop: &Stop) -> Stoppable<i64> {
        stop.poll(self.order.len() as u64)?;
        let mut weight = self.prune(network);
        let mut may_gain = network.is_two_way;
        while may_gain {
            self.span(network, search, stop)?;
            may_gain = core::mem::replace(&mut weight, self.prune(network)) > weight;
        }
        Ok(weight)
    }

    fn add(&mut self, node: u32, parent: Link) {
        self.nodes[node as usize] = Node { is_in: true, parent, ..OUT };
        self.order.push(node);
    }

    fn join_wanted(
        &mut self,
        network: &Network,
        search: &mut Shortest,
        length: impl Fn(u32) -> i64,
        stop: &Stop,
    ) -> Stoppable {
        self.nodes.fill(OUT);
        self.order.clear();
        self.add(network.root, SOURCE);
        let mut missing =
            (0..network.nodes()).filter(|&node| network.is_wanted(node) && node != network.root).count();
        search.start(network.root);
        search.work += u64::from(network.nodes());
        while let Some((node, distance)) = search.settle().filter(|_| missing > 0) {
            stop.visit()?;
            if network.is_wanted(node) && !self.nodes[node as usize].is_in {
                let (first, mut last) = (self.order.len(), node);
                while !self.nodes[last as usize].is_in {
                    self.add(last, search.via(last));
                    missing -= usize::from(network.is_wanted(last));
                    last = search.via(last).node;
                }
                self.order[first..].reverse();
                self.order[first..].iter().for_each(|&added| search.requeue(added, 0));
                continue;
            }
            for link in network.entering(node).iter().filter(|link| !self.nodes[link.node as usize].is_in) {
                let dart = link.arc ^ 1;
                if network.cost(dart) != FAR {
                    search.offer(link.node, distance.saturating_add(length(dart)), Link { arc: dart, node });
                }
            }
        }
        Ok(())
    }

    /// Replaces the tree by the cheapest one on the same nodes (Prim 1957).
    fn span(&mut self, network: &Network, search: &mut Shortest, stop: &Stop) -> Stoppable {
        self.order.clear();
        search.start(network.root);
        while let Some((node, _)) = search.settle() {
            stop.visit()?;
            self.add(node, search.via(node));
            for link in network.entering(node) {
                if self.nodes[link.node as usize].is_in && !search.is_settled(link.node) {
                    search.offer(link.node, network.edge(link.arc).weight, Link { arc: link.arc ^ 1, node });
                }
            }
            search.work += network.entering(node).len() as u64;
        }
        Ok(())
    }

    /// Keeps the branches that hold a required node or weigh less than nothing. Returns the weight.
    fn prune(&mut self, network: &Network) -> i64 {
        for &node in self.order[1..].iter().rev() {
            let Node { parent, branch, is_needed, .. } = self.nodes[node as usize];
            let branch = branch + network.edge(parent.arc).weight + network.weights[node as usize];
            let is_needed = is_needed || network.is_required[node as usize];
            self.nodes[node as usize].is_in = is_needed || branch < 0;
            if is_needed || branch < 0 {
                self.nodes[parent.node as usize].branch += branch;
                self.nodes[parent.node as usize].is_needed |= is_needed;
            }
        }
        self.order.retain(|node| {
            let parent = self.nodes[node as usize].parent.node;
            self.nodes[node as usize].is_in &= parent == NONE || self.nodes[parent as usize].is_in;
            self.nodes[node as usize].is_in
        });
        self.nodes[network.root as usize].branch
    }
}
