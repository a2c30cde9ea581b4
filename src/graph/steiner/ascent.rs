//! Dual ascent (Wong 1984): a lower bound, and how far above it the trees with each node or edge are.
//!
//! A set of nodes that holds a required one but not the root has a dart into it. So the least cost on that border can be
//! taken off all its darts and added to the bound. Growing the set along the darts that then cost nothing, again and
//! again, is a search for shortest paths. The set with the fewest darts on its border goes first (Pajor, Uchoa and
//! Werneck 2018).

use super::Network;
use crate::arena::{Carver, Stack};
use crate::graph::shortest::{FAR, SOURCE, Shortest};
use crate::graph::stop::{Stop, Stoppable};
use crate::graph::{Link, NONE, Random};

/// A set grows until its border is longer than the next one's by a quarter, or from this length on until it is double.
const LONG_BORDER: i64 = 512;

/// An ascent is cut short after so many sweeps' work, and this much more: with a root, and without.
const MOST_SWEEPS: u64 = 16;
const LEAST_WORK: [u64; 2] = [1 << 25, 1 << 22];

#[derive(Clone, Copy)]
struct Node {
    /// A node from which darts that cost nothing lead here, or `NONE`. The root has itself, and so has each required node
    /// that has no such way from the root or from another yet.
    source: u32,
    /// What is left of the prize.
    prize: i64,
    from_root: i64,
    to_wanted: i64,
    excess: i64,
}

pub struct Ascent<'a> {
    /// What is left of each dart's cost.
    reduced: Stack<'a, i64>,
    nodes: &'a mut [Node],
    search: Shortest<'a>,
    queue: Shortest<'a>,
}

impl<'a> Ascent<'a> {
    pub fn new(carver: &mut Carver<'a>, nodes: usize, edges: usize) -> Self {
        let blank = Node { source: NONE, prize: 0, from_root: 0, to_wanted: 0, excess: 0 };
        Self {
            reduced: carver.stack(2 * edges),
            nodes: carver.filled(nodes, blank),
            search: Shortest::new(carver, nodes),
            queue: Shortest::new(carver, nodes),
        }
    }

    pub fn reduced(&self, dart: u32) -> i64 {
        self.reduced[dart as usize]
    }

    /// How many darts into and out of a node are paid for.
    pub fn paid_darts(&self, network: &Network, node: u32) -> usize {
        let darts = network.entering(node).iter().flat_map(|link| [link.arc, link.arc ^ 1]);
        darts.filter(|&dart| self.reduced(dart) == 0).count()
    }

    /// The work that is enough for nearly all ascents.
    pub fn budget(network: &Network) -> u64 {
        LEAST_WORK[usize::from(network.root == NONE)] + MOST_SWEEPS * network.size()
    }

    /// Drops the reduced costs, when the network changes.
    pub fn forget(&mut self) {
        self.reduced.clear();
    }

    /// Lends the search, which also counts the work, beside the reduced costs.
    pub fn parts(&mut self) -> (&mut Shortest<'a>, &[i64]) {
        (&mut self.search, &self.reduced)
    }

    /// A lower bound on the weight of any tree, or `None` if there is none. It is weaker if `budget` work is too little.
    /// The root may be `NONE` if no node is required.
    ///
    /// `observe` is told of each set's dual value, with the search from the wanted node that has earned it.
    pub fn run(
        &mut self,
        network: &Network,
        random: &mut Random,
        budget: u64,
        observe: &mut dyn FnMut(&Shortest, i64),
        stop: &Stop,
    ) -> Stoppable<Option<i128>> {
        self.reduced.clear();
        self.reduced.extend((0..2 * network.edges.len() as u32).map(|dart| network.cost(dart)));
        self.queue.reset();
        stop.poll(network.size())?;
        let (mut bound, deadline) = (0, self.search.work + budget);
        for (node, state) in (0..).zip(self.nodes.iter_mut()) {
            (state.source, state.prize) = match network.is_required[node as usize] {
                _ if node == network.root => (node, 0),
                true => (node, FAR),
                false => (NONE, network.prize(node)),
            };
            state.excess = network.tolls[node as usize];
            if state.prize > 0 {
                bound -= i128::from(network.prize(node));
                // The order decides much, so each run has another.
                let border = network.entering(node).len() as u32;
                self.queue.offer(node, (border + random.below(2 + border / 2)).into(), SOURCE);
            }
        }
        // No root ends the growth of a set, so each would take in all that the others have paid for.
        let share =
            if network.root == NONE { budget / (1 + self.queue.reached().len() as u64) } else { budget };
        while let Some((node, _)) = self.queue.settle().filter(|_| self.search.work < deadline) {
            let Some(dual) = self.grow(network, node, share, stop)? else { return Ok(None) };
            self.pay(network, dual, stop)?;
            observe(&self.search, dual);
            bound += i128::from(dual);
            if self.nodes[node as usize].prize != FAR {
                self.nodes[node as usize].prize -= dual;
            }
        }
        self.search.work += network.size();
        Ok(Some(if network.root == NONE { self.choose_root(bound) } else { bound }))
    }

    /// Any node of a tree can be its root, which pays its toll and does without the sets that hold it. So each node has a
    /// bound of its own. Returns the least, or 0 for the empty tree, and leaves the rest as the nodes' excesses.
    fn choose_root(&mut self, bound: i128) -> i128 {
        let own = |node: &Node| bound + i128::from(node.excess);
        let least = self.nodes.iter().map(own).fold(0, i128::min);
        self.nodes.iter_mut().for_each(|node| node.excess = (own(node) - least).min(FAR.into()) as i64);
        least
    }

    /// Searches back from a wanted node for as long as it is its turn, and returns how far that is. After `budget` work it has
    /// no more turns.
    fn grow(&mut self, network: &Network, start: u32, budget: u64, stop: &Stop) -> Stoppable<Option<i64>> {
        let longest =
            self.queue.nearest().map_or(FAR, |next| next + if next < LONG_BORDER { next / 4 } else { next });
        let prize = self.nodes[start as usize].prize;
        let (mut reach, mut border, deadline) = (0, 0, self.search.work + budget);
        self.search.start(start);
        while let Some((node, distance)) = self.search.settle().filter(|&(_, distance)| distance <= prize) {
            stop.visit()?;
            if distance > reach && border > longest {
                self.queue.requeue(start, border);
                return Ok(Some(reach));
            }
            reach = distance;
            if self.search.work > deadline {
                return Ok(Some(reach));
            }
            // Another's way from the root will serve both.
            let source = self.first_source(node);
            if source != NONE && source != start {
                self.search.path_to(node).for_each(|link| self.nodes[link.node as usize].source = source);
                return Ok(Some(reach));
            }
            for link in network.entering(node) {
                let reduced = self.reduced[link.arc as usize];
                if self.search.is_settled(link.node) {
                    border -= i64::from(network.is_two_way || reduced == FAR);
                    self.search.work += 1;
                } else if reduced != FAR {
                    border += 1;
                    self.search.offer(link.node, distance.saturating_add(reduced), Link { node, ..*link });
                }
            }
        }
        Ok((prize != FAR).then_some(prize))
    }

    fn first_source(&mut self, mut node: u32) -> u32 {
        while node != NONE && self.nodes[node as usize].source != node {
            let source = self.nodes[node as usize].source;
            self.nodes[node as usize].source =
                self.nodes.get(source as usize).map_or(NONE, |above| above.source);
            node = self.nodes[node as usize].source;
        }
        node
    }

    /// The nodes whose darts in pay for a dual value.
    pub fn inside(search: &Shortest, dual: i64) -> impl Iterator<Item = u32> {
        search.reached().iter().copied().filter(move |&node| search.distance(node) < dual)
    }

    /// What a dart pays for a dual value.
    #[inline]
    pub fn used(search: &Shortest, dual: i64, [tail, head]: [u32; 2]) -> i64 {
        (search.distance(tail).min(dual) - search.distance(head)).max(0)
    }

    /// Takes off the darts what the search has used of them, up to the distance `dual`.
    fn pay(&mut self, network: &Network, dual: i64, stop: &Stop) -> Stoppable {
        let mut work = 0;
        for node in Self::inside(&self.search, dual) {
            for link in network.entering(node) {
                let used = Self::used(&self.search, dual, [link.node, node]);
                let reduced = &mut self.reduced[link.arc as usize];
                *reduced -= if *reduced == FAR { 0 } else { used };
            }
            if network.root == NONE {
                self.nodes[node as usize].excess -= dual - self.search.distance(node);
            }
            stop.visit()?;
            work += network.entering(node).len() as u64;
        }
        self.search.work += work;
        Ok(())
    }

    /// Spreads the offered labels along darts, or against them, as far as `most`.
    pub(super) fn spread(
        search: &mut Shortest,
        network: &Network,
        (flip, most): (u32, i64),
        length: impl Fn(u32) -> i64,
        stop: &Stop,
    ) -> Stoppable {
        while let Some((node, distance)) = search.settle() {
            for link in network.entering(node) {
                let distance = distance.saturating_add(length(link.arc ^ flip));
                if distance <= most {
                    search.offer(link.node, distance, SOURCE);
                }
            }
            search.work += network.entering(node).len() as u64;
            stop.visit()?;
        }
        Ok(())
    }

    /// Works out by how much the trees with each node pass the bound at least, where that is at most `slack`.
    ///
    /// The darts on the way to a wanted node add their reduced costs. Any other dart is on no border that the tree
    /// needs it for, so it adds all of its cost.
    pub fn find_excesses(&mut self, network: &Network, slack: i64, stop: &Stop) -> Stoppable {
        let Self { reduced, nodes, search, .. } = self;
        search.start(network.root);
        Self::spread(search, network, (1, slack), |dart| reduced[dart as usize], stop)?;
        (0..).zip(nodes.iter_mut()).for_each(|(node, state)| state.from_root = search.distance(node));

        search.reset();
        let wanted = (0..network.nodes()).filter(|&node| network.is_wanted(node));
        wanted.for_each(|node| search.offer(node, 0, SOURCE));
        Self::spread(search, network, (0, slack), |dart| reduced[dart as usize], stop)?;
        (0..).zip(nodes.iter_mut()).for_each(|(node, state)| state.to_wanted = search.distance(node));

        search.reset();
        let useful = (0..).zip(nodes.iter().map(|state| state.from_root.saturating_add(state.to_wanted)));
        useful
            .filter(|&(_, excess)| excess <= slack)
            .for_each(|(node, excess)| search.offer(node, excess, SOURCE));
        Self::spread(search, network, (1, slack), |dart| network.cost(dart), stop)?;
        (0..).zip(nodes.iter_mut()).for_each(|(node, state)| state.excess = search.distance(node));
        search.work += 2 * network.size();
        Ok(())
    }

    /// A node's distances by reduced costs: from the root, and to a wanted node.
    pub fn distances(&self, node: u32) -> [i64; 2] {
        let Node { from_root, to_wanted, .. } = self.nodes[node as usize];
        [from_root, to_wanted]
    }

    /// The excess of the trees with a node.
    pub fn with_node(&self, node: u32) -> i64 {
        self.nodes[node as usize].excess
    }

    /// The excess of the trees without a node.
    pub fn without_node(&self, node: u32) -> i64 {
        self.nodes[node as usize].prize
    }

    /// The excess of the trees with an edge, or of those to which it can be added.
    pub fn with_edge(&self, network: &Network, edge: u32) -> i64 {
        let [a, b] = network.edges[edge as usize].ends.map(|end| &self.nodes[end as usize]);
        let with_dart = |dart, tail: &Node, head: &Node| {
            let on_the_way = tail.from_root.saturating_add(self.reduced(dart)).saturating_add(head.to_wanted);
            on_the_way.min(tail.excess.saturating_add(network.surplus(dart)))
        };
        with_dart(2 * edge, a, b).min(with_dart(2 * edge + 1, b, a))
    }
}
