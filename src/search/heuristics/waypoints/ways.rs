//! Joins the chains by ways that share no node, by negotiation (McMurchie and Ebeling 1995).
//!
//! Each leg takes its shortest way. A node where several cross gets a toll, which grows until all have found a way of their own.

use super::Chain;
use super::order::Order;
use crate::arena::{Carver, Stack};
use crate::graph::shortest::{FAR, Shortest};
use crate::graph::stop::Stoppable;
use crate::graph::{Link, NONE, Random};
use crate::store::Store;
use crate::structure::walk::Walk;

const ROUNDS: u32 = 24;
/// A crossing costs one part of the walk's length at first, in about 2 to this power. That grows by half each round.
const FIRST_CROWDING: u32 = 7;
/// It gives up when the ways are longer than the best solution by this part.
const HOPELESS: i64 = 16;
/// The distances to so many chains are kept, and guide the searches for them (Hart, Nilsson and Raphael 1968).
const GUIDED: usize = 8;
/// No simple path is longer.
const LONGEST: i64 = 1 << 56;

#[derive(Clone, Copy)]
struct Node {
    toll: i64,
    /// The set of the legs that pass it, and the arc by which the latest does.
    legs: u64,
    entry: u32,
    chain: Option<u8>,
    is_listed: bool,
}

#[derive(Clone, Copy)]
struct Leg {
    length: i64,
    last_arc: u32,
}

pub struct Ways<'s, 'a> {
    walk: Walk<'a>,
    lengths: Stack<'s, i64>,
    nodes: &'s mut [Node],
    /// The nodes that some leg has passed.
    passed: Stack<'s, u32>,
    legs: Stack<'s, Leg>,
    /// For each guided chain, the distance to it from each node.
    guides: Stack<'s, i64>,
    shortest: Shortest<'s>,
    work: u64,
}

impl<'s, 'a> Ways<'s, 'a> {
    pub fn new(carver: &mut Carver<'s>, walk: Walk<'a>, most: usize) -> Self {
        let nodes = walk.graph.nodes as usize;
        Self {
            walk,
            lengths: carver.stack(walk.graph.arcs as usize),
            nodes: carver
                .filled(nodes, Node { toll: 0, legs: 0, entry: NONE, chain: None, is_listed: false }),
            passed: carver.stack(nodes),
            legs: carver.stack(most),
            guides: carver.stack(GUIDED.min(most) * nodes),
            shortest: Shortest::new(carver, nodes),
            work: 0,
        }
    }

    pub fn work(&self) -> u64 {
        self.work + 2 * self.shortest.work
    }

    pub fn chain_of(&self, node: u32) -> Option<usize> {
        self.nodes[node as usize].chain.map(usize::from)
    }

    pub fn set_chain(&mut self, node: u32, chain: usize) {
        self.nodes[node as usize].chain = Some(chain as u8);
    }

    /// Adds to the arcs' lengths, which are 0 at first and never less.
    pub fn lengthen(&mut self, more: impl Fn(u32) -> i128) {
        let (graph, longest) = (&self.walk.graph, LONGEST / i64::from(self.walk.graph.nodes));
        if self.lengths.is_empty() {
            self.lengths.refill(graph.arcs as usize, 0);
        }
        for (arc, length) in (0..).zip(self.lengths.iter_mut()) {
            *length = (i128::from(*length) + more(arc)).clamp(0, longest.into()) as i64;
        }
        self.work += 2 * u64::from(graph.arcs);
    }

    /// Finds the distances between the chains, through nodes that are in none.
    pub fn measure(&mut self, store: &Store, chains: &[Chain], order: &mut Order) -> Stoppable {
        self.guides.clear();
        for (to, chain) in chains.iter().enumerate() {
            self.shortest.reset();
            let mut next = Some((chain.first, 0));
            while let Some((node, distance)) = next {
                store.stop.visit()?;
                for link in self.walk.backward(store, node) {
                    self.shortest.offer(link.node, distance + self.lengths[link.arc as usize], link);
                }
                next = core::iter::from_fn(|| self.shortest.settle())
                    .find(|&(node, _)| self.nodes[node as usize].chain.is_none());
            }
            for (from, chain) in chains.iter().enumerate() {
                order.set_distance(from, to, self.shortest.distance(chain.last));
            }
            if to < GUIDED {
                self.guides.extend((0..self.walk.graph.nodes).map(|node| self.shortest.distance(node)));
            }
        }
        Ok(())
    }

    /// Lifts a leg and lays it again. Another leg's node costs `crowding` and its toll more, or without that is barred.
    /// Returns false if there is no way.
    fn lay(
        &mut self,
        store: &Store,
        chains: &[Chain],
        order: &Order,
        leg: usize,
        crowding: Option<i64>,
    ) -> Stoppable<bool> {
        self.passed.iter().for_each(|&node| self.nodes[node as usize].legs &= !(1 << leg));
        self.work += self.passed.len() as u64 / 2;
        let [from, to] = order.ends(leg);
        let (start, goal, guide) =
            (chains[from].last, chains[to].first, self.guides.chunks(self.nodes.len()).nth(to));
        let rest = |node: u32| guide.filter(|_| node != goal).map_or(0, |guide| guide[node as usize]);
        let (mut node, mut distance) = (start, 0i64);
        self.shortest.reset();
        loop {
            store.stop.visit()?;
            for link in self.walk.forward(store, node) {
                let Node { toll, legs, chain, .. } = self.nodes[link.node as usize];
                let extra = match crowding {
                    _ if chain.is_some() && link.node != goal || rest(link.node) == FAR => continue,
                    None if legs != 0 => continue,
                    None => 0,
                    Some(crowding) => toll + if legs != 0 { crowding } else { 0 },
                };
                let label =
                    distance.saturating_add(self.lengths[link.arc as usize] + extra + rest(link.node));
                self.shortest.offer(link.node, label, Link { node, ..link });
            }
            let Some((next, label)) = self.shortest.settle() else { return Ok(false) };
            if next == goal {
                break;
            }
            (node, distance) = (next, label - rest(next));
        }
        let mut link = self.shortest.via(goal);
        self.legs[leg] = Leg { length: self.lengths[link.arc as usize], last_arc: link.arc };
        while link.node != start {
            let node = &mut self.nodes[link.node as usize];
            self.passed.extend((!node.is_listed).then_some(link.node));
            link = self.shortest.via(link.node);
            (node.legs, node.entry, node.is_listed) = (node.legs | 1 << leg, link.arc, true);
            self.legs[leg].length += self.lengths[link.arc as usize];
        }
        Ok(true)
    }

    /// Raises the tolls where legs cross, and returns the set of those legs.
    fn raise_tolls(&mut self, step: i64) -> u64 {
        let mut crossing = 0;
        for &node in self.passed.iter() {
            let node = &mut self.nodes[node as usize];
            if node.legs.count_ones() > 1 {
                (node.toll, crossing) = (node.toll + step, crossing | node.legs);
            }
        }
        crossing
    }

    /// Joins the chains in their order. Returns whether it has, by ways that are shorter than `bar` together.
    pub fn join(
        &mut self,
        store: &Store,
        chains: &[Chain],
        order: &Order,
        bar: i64,
        random: &mut Random,
    ) -> Stoppable<bool> {
        while let Some(node) = self.passed.pop() {
            let node = &mut self.nodes[node as usize];
            (node.toll, node.legs, node.is_listed) = (0, 0, false);
        }
        self.legs.refill(chains.len(), Leg { length: 0, last_arc: NONE });
        let (count, mut crossing) = (chains.len(), u64::MAX);
        let mut crowding = 1 + (order.shortest() >> (FIRST_CROWDING + random.below(4)));
        for _ in 0..ROUNDS {
            let first = random.below(count as u32) as usize;
            for leg in (first..count).chain(0..first).filter(|leg| crossing >> leg & 1 == 1) {
                if !self.lay(store, chains, order, leg, Some(crowding))? {
                    return Ok(false);
                }
            }
            crossing = self.raise_tolls(crowding / 2);
            if crossing == 0 || self.length() - bar / HOPELESS >= bar {
                break;
            }
            crowding = (crowding + crowding / 2 + 1).min(LONGEST);
        }
        // Tolls leave needless detours. Laying each leg again also gives each node its one entry.
        let mut before = i64::MAX;
        while crossing == 0 && self.length() < before {
            before = self.length();
            for leg in 0..count {
                self.lay(store, chains, order, leg, None)?;
            }
        }
        Ok(crossing == 0 && self.length() < bar)
    }

    pub fn length(&self) -> i64 {
        self.legs.iter().map(|leg| leg.length).sum()
    }

    /// The arcs of the ways, once they are joined.
    pub fn arcs(&self) -> impl Iterator<Item = u32> {
        let nodes = self.passed.iter().map(|&node| self.nodes[node as usize]).filter(|node| node.legs != 0);
        nodes.map(|node| node.entry).chain(self.legs.iter().map(|leg| leg.last_arc))
    }
}
