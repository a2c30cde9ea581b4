//! Improves a tree by local moves: cut some nearby nodes off their parents, and hang each orphan on again by its
//! shortest way. A move stands unless the tree is then heavier.

use super::Network;
use crate::arena::{Carver, Stack};
use crate::graph::shortest::{FAR, SOURCE, Shortest};
use crate::graph::stop::{Stop, Stoppable};
use crate::graph::{Link, NONE, Random};

/// A move cuts off 1 to so many nodes.
const MOST_CUTS: u32 = 10;
/// An orphan may also hang by any of so many nodes below it, where edges can be turned.
const MOST_TURNED: u32 = 24;

#[derive(Clone, Copy)]
struct Node {
    is_in: bool,
    is_logged: bool,
    /// The dart from the parent. The root and an orphan have `SOURCE`.
    parent: Link,
    children: u32,
    /// The exclusive or of the children, which is the child if there is just one.
    child: u32,
}

const OUT: Node = Node { is_in: false, is_logged: false, parent: SOURCE, children: 0, child: 0 };

pub struct Rebuild<'a> {
    nodes: &'a mut [Node],
    /// The nodes that the move has changed, as they were, and what it has added to the weight.
    log: Stack<'a, (u32, Node)>,
    change: i64,
    orphans: Stack<'a, u32>,
}

impl<'a> Rebuild<'a> {
    pub fn new(carver: &mut Carver<'a>, nodes: usize) -> Self {
        Self {
            nodes: carver.filled(nodes, OUT),
            log: carver.stack(nodes),
            change: 0,
            orphans: carver.stack(MOST_CUTS as usize),
        }
    }

    /// Takes a tree: its nodes but the root, each with the dart from its parent.
    pub fn load(&mut self, network: &Network, darts: impl Iterator<Item = (u32, Link)>) {
        self.nodes.fill(OUT);
        self.nodes[network.root as usize].is_in = true;
        darts.for_each(|(node, parent)| self.attach(network, node, parent));
        self.end_move(true);
    }

    /// Gives the tree back, with each node before its parent.
    pub fn unload(&mut self, mut visit: impl FnMut(u32, Link)) {
        for mut node in 0..self.nodes.len() as u32 {
            while let Node { parent, children: 0, .. } = self.nodes[node as usize]
                && parent != SOURCE
            {
                visit(node, parent);
                self.nodes[node as usize] = OUT;
                self.nodes[parent.node as usize].children -= 1;
                node = parent.node;
            }
        }
    }

    fn edit(&mut self, node: u32) -> &mut Node {
        let state = &mut self.nodes[node as usize];
        if !state.is_logged {
            self.log.push((node, *state));
            state.is_logged = true;
        }
        state
    }

    fn end_move(&mut self, stands: bool) {
        while let Some((node, old)) = self.log.pop() {
            let state = &mut self.nodes[node as usize];
            *state = if stands { Node { is_logged: false, ..*state } } else { old };
        }
        self.change = 0;
    }

    fn attach(&mut self, network: &Network, node: u32, parent: Link) {
        let state = self.edit(node);
        let is_new = !state.is_in;
        (state.is_in, state.parent) = (true, parent);
        let above = self.edit(parent.node);
        (above.children, above.child) = (above.children + 1, above.child ^ node);
        self.change += network.edge(parent.arc).weight + i64::from(is_new) * network.weights[node as usize];
    }

    fn leave_out(&mut self, network: &Network, node: u32) {
        self.edit(node).is_in = false;
        self.change -= network.weights[node as usize];
    }

    /// Returns the parent, or `NONE` if there is none.
    fn detach(&mut self, network: &Network, node: u32) -> u32 {
        let parent = core::mem::replace(&mut self.edit(node).parent, SOURCE);
        if parent != SOURCE {
            let above = self.edit(parent.node);
            (above.children, above.child) = (above.children - 1, above.child ^ node);
            self.change -= network.edge(parent.arc).weight;
        }
        parent.node
    }

    /// Whether a node of the tree is there only to lead to so many children.
    fn is_passed(&self, network: &Network, node: u32, children: u32) -> bool {
        self.nodes[node as usize].children == children && !network.is_wanted(node) && node != network.root
    }

    /// Cuts a node off, with the nodes that only led to it.
    fn cut(&mut self, network: &Network, node: u32) {
        let mut above = self.detach(network, node);
        while above != NONE && self.is_passed(network, above, 0) {
            self.leave_out(network, above);
            above = self.detach(network, above);
        }
    }

    /// Drops an orphan for its only child, for as long as it is not wanted. Returns the new orphan.
    fn trim(&mut self, network: &Network, mut orphan: u32) -> u32 {
        while self.nodes[orphan as usize].is_in && self.is_passed(network, orphan, 1) {
            self.leave_out(network, orphan);
            orphan = self.nodes[orphan as usize].child;
            self.detach(network, orphan);
        }
        orphan
    }

    /// The top of a node's tree, and how far up that is.
    fn top(&self, mut node: u32) -> (u32, u64) {
        let mut depth = 0;
        while self.nodes[node as usize].parent != SOURCE {
            (node, depth) = (self.nodes[node as usize].parent.node, depth + 1);
        }
        (node, depth)
    }

    /// Makes orphans of the `count` nodes nearest to `centre` at which the tree branches or is wanted.
    fn ruin(
        &mut self,
        network: &Network,
        search: &mut Shortest,
        (centre, count): (u32, usize),
        stop: &Stop,
    ) -> Stoppable {
        self.orphans.clear();
        search.start(centre);
        while let Some((node, distance)) = search.settle().filter(|_| self.orphans.len() < count) {
            stop.visit()?;
            if self.nodes[node as usize].parent != SOURCE && !self.is_passed(network, node, 1) {
                self.orphans.push(node);
            }
            for link in network.entering(node) {
                search.offer(link.node, distance.saturating_add(network.cost(link.arc & !1)), SOURCE);
            }
        }
        (0..self.orphans.len()).for_each(|place| self.cut(network, self.orphans[place]));
        (0..self.orphans.len())
            .for_each(|place| self.orphans[place] = self.trim(network, self.orphans[place]));
        Ok(())
    }

    /// Hangs an orphan on by the shortest way from any other tree. Fails if that would undo the whole gain, or on a stop.
    fn hang(
        &mut self,
        network: &Network,
        search: &mut Shortest,
        orphan: u32,
        length: impl Fn(u32) -> i64,
        stop: &Stop,
    ) -> Option<()> {
        let mut turns = if network.is_two_way { MOST_TURNED } else { 0 };
        search.start(orphan);
        let mut last = loop {
            let (node, distance) = search.settle()?;
            stop.visit().ok()?;
            let state = self.nodes[node as usize];
            let is_own = node == orphan || state.is_in && state.parent.arc == search.via(node).arc ^ 1;
            if state.is_in && !is_own {
                let (top, depth) = self.top(node);
                search.work += depth;
                stop.poll(depth).ok()?;
                if top != orphan {
                    break node;
                }
                continue;
            }
            for link in network.entering(node) {
                let is_child =
                    is_own && turns > 0 && self.nodes[link.node as usize].parent.arc == link.arc ^ 1;
                turns -= u32::from(is_child);
                if is_child || network.cost(link.arc) != FAR && network.edge(link.arc).weight <= -self.change
                {
                    let length = if is_child { 0 } else { length(link.arc) };
                    search.offer(link.node, distance.saturating_add(length), Link { node, ..*link });
                }
            }
            search.work += network.entering(node).len() as u64;
        };
        for link in search.path_to(last) {
            self.detach(network, link.node);
            self.attach(network, link.node, Link { node: last, ..link });
            last = link.node;
        }
        Some(())
    }

    /// Makes one move round `centre`, and returns what it has added to the weight.
    pub fn step(
        &mut self,
        network: &Network,
        search: &mut Shortest,
        (centre, random): (u32, &mut Random),
        length: impl Fn(u32) -> i64,
        stop: &Stop,
    ) -> Stoppable<i64> {
        self.ruin(network, search, (centre, 1 + random.below(MOST_CUTS) as usize), stop)?;
        random.shuffle(&mut self.orphans);
        let stands = (0..self.orphans.len()).all(|place| {
            let orphan = self.orphans[place];
            // One that was dropped may be back, on the way to another.
            let Node { is_in, parent, .. } = self.nodes[orphan as usize];
            !is_in || parent != SOURCE || self.hang(network, search, orphan, &length, stop).is_some()
        });
        stop.visit()?;
        let change = Some(self.change).filter(|&change| stands && change <= 0);
        self.end_move(change.is_some());
        Ok(change.unwrap_or(0))
    }
}
