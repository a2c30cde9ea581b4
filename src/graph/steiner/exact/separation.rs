//! Finds the cuts that the relaxation's values break, by a flow to each wanted node (Dinitz 1970).
//!
//! A cut is enforced at once, which widens it, and the flow goes on. A required node that has had its flow is a source for
//! the later ones, so that most searches are short (Hao and Orlin 1994).

use super::cuts::Cuts;
use crate::arena::{Carver, Stack};
use crate::graph::shortest::{SOURCE, Shortest};
use crate::graph::steiner::Network;
use crate::graph::{Link, NONE};

/// A flow may fall short by this part of a unit, and a dart with no more than that part has no room.
const TOLERANCE: i64 = 32;
const NO_ROOM: i64 = 256;
/// One sink gets so many cuts at a time.
const MOST_CUTS: u32 = 20;

#[derive(Clone, Copy)]
struct Node {
    /// Its place in the search from the sink, or `NONE`, and how many of its darts have been tried since.
    rank: u32,
    tried: u32,
    is_source: bool,
}

pub struct Separator<'s> {
    nodes: &'s mut [Node],
    reached: Stack<'s, u32>,
    /// The darts of a way to the sink, from there back.
    path: Stack<'s, u32>,
    /// Along each dart, less that against it.
    flows: &'s mut [i64],
    /// The edges that have had flow to this sink.
    touched: Stack<'s, u32>,
    is_touched: &'s mut [bool],
    sinks: Stack<'s, u32>,
    search: Shortest<'s>,
    pub work: u64,
}

impl<'s> Separator<'s> {
    pub fn new(carver: &mut Carver<'s>, nodes: usize, edges: usize) -> Self {
        Self {
            nodes: carver.filled(nodes, Node { rank: NONE, tried: 0, is_source: false }),
            reached: carver.stack(nodes),
            path: carver.stack(nodes),
            flows: carver.filled(2 * edges, 0),
            touched: carver.stack(edges),
            is_touched: carver.filled(edges, false),
            sinks: carver.stack(nodes),
            search: Shortest::new(carver, nodes),
            work: 0,
        }
    }

    /// Lists the wanted nodes. The next node is always the one with the most value from those before, which keeps flows short.
    fn order(&mut self, network: &Network, cuts: &Cuts) {
        self.search.offer(network.root, 0, SOURCE);
        while let Some((node, _)) = self.search.settle() {
            if network.is_wanted(node) && node != network.root {
                self.sinks.push(node);
            }
            for link in network.entering(node) {
                if !self.search.is_settled(link.node) {
                    let known = self.search.distance(link.node).min(0);
                    self.search.offer(link.node, known - cuts.value(link.arc ^ 1), SOURCE);
                }
            }
        }
    }

    /// Serves the sinks but for the first, which are `served`, until `budget` work is done. Returns how far it has come, or
    /// 0 at their end.
    pub fn run(&mut self, network: &Network, cuts: &mut Cuts, served: usize, budget: u64) -> usize {
        self.order(network, cuts);
        self.work = self.search.work;
        self.nodes[network.root as usize].is_source = true;
        for turn in 0..self.sinks.len() {
            let sink = self.sinks[turn];
            if self.work >= budget && turn > served {
                return turn;
            } else if turn >= served {
                self.serve(network, cuts, sink);
            }
            self.nodes[sink as usize].is_source = network.is_required[sink as usize];
            while let Some(edge) = self.touched.pop() {
                self.flows[2 * edge as usize..][..2].fill(0);
                self.is_touched[edge as usize] = false;
            }
        }
        0
    }

    fn room(&self, cuts: &Cuts, dart: u32) -> i64 {
        cuts.value(dart) - self.flows[dart as usize]
    }

    fn serve(&mut self, network: &Network, cuts: &mut Cuts, sink: u32) {
        let loss = Cuts::loss(network, sink);
        let (mut flow, mut nested) = (0, 0);
        let demand = cuts.unit - cuts.unit / TOLERANCE;
        let least = cuts.unit / NO_ROOM;
        while let missing @ 1.. = demand - flow - cuts.value(loss)
            && nested < MOST_CUTS
        {
            if self.search(network, cuts, sink, least) {
                flow += self.augment(network, cuts, (sink, missing), least);
                continue;
            }
            self.fill_holes(network, cuts);
            let darts = self.reached.iter().flat_map(|&node| network.entering(node));
            let border = darts
                .filter(|link| self.nodes[link.node as usize].rank == NONE)
                .map(|link| link.arc)
                .chain([loss]);
            self.work += 6 * self.reached.len() as u64;
            if border.clone().map(|column| cuts.value(column)).sum::<i64>() >= demand || !cuts.enforce(border)
            {
                return;
            }
            nested += 1;
        }
    }

    /// Takes in the nodes that make the border no longer and no heavier. The shorter a cut, the harder it is to get round.
    fn fill_holes(&mut self, network: &Network, cuts: &Cuts) {
        let mut next = 0;
        while let Some(&inside) = self.reached.get(next) {
            next += 1;
            for &Link { node, .. } in network.entering(inside) {
                if !matches!(self.nodes[node as usize], Node { rank: NONE, is_source: false, .. }) {
                    continue;
                }
                let (mut longer, mut heavier) = (0, 0);
                for link in network.entering(node) {
                    let is_outside = self.nodes[link.node as usize].rank == NONE;
                    longer += if is_outside { 1 } else { -1 };
                    heavier += if is_outside { cuts.value(link.arc) } else { -cuts.value(link.arc ^ 1) };
                }
                self.work += 1 + network.entering(node).len() as u64;
                if longer <= 0 && heavier <= 0 {
                    self.nodes[node as usize].rank = self.reached.len() as u32;
                    self.reached.push(node);
                }
            }
        }
    }

    /// Searches back from the sink along the darts that have room, for a while after the first source. Returns whether
    /// there is one.
    fn search(&mut self, network: &Network, cuts: &Cuts, sink: u32, least: i64) -> bool {
        self.reached.iter().for_each(|&node| self.nodes[node as usize].rank = NONE);
        self.reached.refill(1, sink);
        self.nodes[sink as usize] = Node { rank: 0, tried: 0, is_source: false };
        let (mut next, mut end) = (0, usize::MAX);
        while let Some(&node) = self.reached.get(next).filter(|_| next < end) {
            next += 1;
            if self.nodes[node as usize].is_source {
                end = end.min(next + next / 4);
                continue;
            }
            self.work += 1 + network.entering(node).len() as u64;
            for link in network.entering(node) {
                if self.room(cuts, link.arc) > least && self.nodes[link.node as usize].rank == NONE {
                    let tail = &mut self.nodes[link.node as usize];
                    (tail.rank, tail.tried) = (self.reached.len() as u32, 0);
                    self.reached.push(link.node);
                }
            }
        }
        end < usize::MAX
    }

    /// Sends flow along ways whose ranks fall towards the sink, until none is left or `missing` is sent. Returns how much.
    fn augment(&mut self, network: &Network, cuts: &Cuts, (sink, missing): (u32, i64), least: i64) -> i64 {
        let mut sent = 0;
        self.path.clear();
        while sent < missing {
            let node = self.path.last().map_or(sink, |&dart| network.head(dart ^ 1));
            let Node { rank, tried, is_source } = self.nodes[node as usize];
            if is_source {
                let amount = self.path.iter().map(|&dart| self.room(cuts, dart)).fold(cuts.unit, i64::min);
                for &dart in self.path.iter() {
                    self.flows[dart as usize] += amount;
                    self.flows[dart as usize ^ 1] -= amount;
                    if !core::mem::replace(&mut self.is_touched[dart as usize / 2], true) {
                        self.touched.push(dart / 2);
                    }
                }
                (sent, self.work) = (sent + amount, self.work + 2 * self.path.len() as u64);
                let open = self.path.iter().take_while(|&&dart| self.room(cuts, dart) > least).count();
                self.path.truncate(open);
                continue;
            }
            let links = &network.entering(node)[tried as usize..];
            let skipped = links
                .iter()
                .take_while(|link| {
                    self.room(cuts, link.arc) <= least
                        || !(rank + 1..NONE).contains(&self.nodes[link.node as usize].rank)
                })
                .count();
            self.nodes[node as usize].tried += skipped as u32;
            self.work += 2 + skipped as u64;
            if let Some(link) = links.get(skipped) {
                self.path.push(link.arc);
            } else if self.path.pop().is_some() {
                self.nodes[node as usize].rank = NONE;
            } else {
                break;
            }
        }
        sent
    }
}
