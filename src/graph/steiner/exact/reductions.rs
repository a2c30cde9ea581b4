//! Reductions by dominance. Each keeps a lightest tree, unless that is one node, and loses others.
//!
//! Edges weigh 0 or more, and nodes anything. The tests are those of Duin and Volgenant (1989), with the prizes and implied
//! profits of Rehfeldt and Koch (2023).

use super::bundles::Bundles;
use super::minor::{Dart, Minor};
use super::two_least::TwoLeast;
use crate::arena::{Carver, Stack};
use crate::graph::shortest::{FAR, SOURCE, Shortest};
use crate::graph::stop::{Stop, Stoppable};
use crate::graph::union_find::UnionFind;
use crate::graph::{Link, NONE, sort};

/// A search round one node ends after this much work.
const NEARBY: u64 = 200;

pub struct Reducer<'s> {
    pub minor: Minor<'s>,
    search: Shortest<'s>,
    /// The edges that leave each node or region.
    exits: &'s mut [TwoLeast],
    /// For a region that Kruskal's method has joined to another: that one, and the length of the way.
    joins: &'s mut [(u32, i64)],
    /// The nearest required node.
    bases: &'s mut [u32],
    /// The edges between regions, each with the length of its way from base to base.
    bridges: Stack<'s, (i64, u32)>,
    regions: UnionFind<'s>,
}

impl<'s> Reducer<'s> {
    pub fn new(carver: &mut Carver<'s>, nodes: usize, edges: usize) -> Self {
        Self {
            minor: Minor::new(carver, nodes, edges),
            search: Shortest::new(carver, nodes),
            exits: carver.filled(nodes, TwoLeast::NONE),
            joins: carver.filled(nodes, (NONE, FAR)),
            bases: carver.filled(nodes, NONE),
            bridges: carver.stack(edges),
            regions: UnionFind::new(carver, nodes),
        }
    }

    pub fn work(&self) -> u64 {
        self.minor.work + self.search.work
    }

    /// Runs the tests by degree and, if it `is_thorough`, one round of the others. It is called once.
    pub fn run(&mut self, is_thorough: bool, bundles: &mut Bundles, stop: &Stop) -> Stoppable {
        self.test_degrees(bundles, stop)?;
        if !is_thorough {
            return Ok(());
        }
        for node in self.minor.all_nodes() {
            self.test_nearest(node, bundles, stop)?;
        }
        self.test_degrees(bundles, stop)?;
        if self.minor.required > 1 {
            self.find_regions(stop)?;
            self.test_bottlenecks(stop)?;
            self.test_short_links(bundles);
            self.test_degrees(bundles, stop)?;
        }
        self.minor.all_nodes().for_each(|node| self.exits[node as usize] = self.exits_of(node));
        for node in self.minor.all_nodes() {
            self.test_detours(node, stop)?;
        }
        self.test_degrees(bundles, stop)
    }

    fn exits_of(&self, node: u32) -> TwoLeast {
        self.minor.leaving(node).fold(TwoLeast::NONE, |exits, (id, dart)| exits.with(id, dart.weight))
    }

    /// What a tree gains by a node, if it can do without.
    fn prize(&self, node: u32) -> i64 {
        let node = self.minor.node(node);
        if node.is_required { FAR } else { -node.weight }
    }

    /// What a way through a node adds at most.
    fn toll(&self, node: u32) -> i64 {
        self.minor.node(node).weight.max(0)
    }

    /// A leaf goes with its neighbour or not at all, and a node of two edges that does not pay as a leaf is only passed.
    fn test_degrees(&mut self, bundles: &mut Bundles, stop: &Stop) -> Stoppable {
        while let Some(node) = self.minor.next_waiting() {
            stop.visit()?;
            let darts = {
                let mut darts = self.minor.leaving(node);
                [(); 3].map(|()| darts.next())
            };
            let prize = self.prize(node);
            match darts {
                [None, ..] if prize != FAR => self.minor.delete_node(node),
                [Some((_, dart)), None, _] if prize <= dart.weight => self.minor.delete_node(node),
                [Some((dart, _)), None, _] => self.minor.contract(dart, false, bundles),
                [Some((a, first)), Some((b, second)), None] if first.head == second.head => {
                    self.minor.delete_edge(if first.weight < second.weight { b } else { a });
                }
                [Some((a, first)), Some((b, second)), None] if prize <= first.weight.min(second.weight) => {
                    self.minor.bypass(node, [a, b], bundles);
                }
                _ => {}
            }
        }
        Ok(())
    }

    /// Contracts a node's lightest edge if each end pays for it, or if it begins a way from one required node to another
    /// that is no longer than the second lightest.
    fn test_nearest(&mut self, node: u32, bundles: &mut Bundles, stop: &Stop) -> Stoppable {
        let prize = self.prize(node);
        if prize < 0 || self.minor.degree(node) == 0 {
            return Ok(());
        }
        let TwoLeast { dart, weights: [first, second] } = self.exits_of(node);
        let head = self.minor.dart(dart).head;
        self.minor.work += u64::from(self.minor.degree(node));
        let mut is_safe = prize.min(self.prize(head)) >= first;
        if !is_safe && prize == FAR {
            let end = self.search.work + NEARBY;
            self.search.reset();
            self.search.offer(head, first, SOURCE);
            while let Some((near, distance)) =
                self.search.settle().filter(|_| !is_safe && self.search.work < end)
            {
                let distance = distance + self.toll(near);
                for (_, dart) in self
                    .minor
                    .leaving(near)
                    .filter(|it| it.1.head != node && distance + it.1.weight <= second)
                {
                    is_safe |= self.minor.node(dart.head).is_required;
                    self.search.offer(dart.head, distance + dart.weight, SOURCE);
                }
                self.search.work += u64::from(self.minor.degree(near));
            }
        }
        if is_safe {
            self.minor.contract(dart, false, bundles);
        }
        stop.poll(64)
    }

    /// Gives each node to its nearest required one. Its distance includes its own toll.
    fn find_regions(&mut self, stop: &Stop) -> Stoppable {
        self.search.reset();
        for node in self.minor.all_nodes().filter(|&node| self.minor.node(node).is_required) {
            self.search.offer(node, 0, Link { arc: NONE, node });
        }
        while let Some((node, distance)) = self.search.settle() {
            stop.visit()?;
            let base = self.search.via(node).node;
            self.bases[node as usize] = base;
            for (arc, dart) in self.minor.leaving(node) {
                self.search.offer(
                    dart.head,
                    distance + dart.weight + self.toll(dart.head),
                    Link { arc, node: base },
                );
            }
        }
        self.bridges.clear();
        for dart in self.minor.all_edges() {
            let [a, b] = self.minor.ends(dart);
            if self.bases[a as usize] != self.bases[b as usize] {
                self.bridges.push((
                    self.search.distance(a) + self.minor.dart(dart).weight + self.search.distance(b),
                    dart,
                ));
            }
        }
        self.minor.work += 4 * u64::from(self.minor.edges);
        Ok(())
    }

    /// Deletes an edge if its ends are joined by a chain of shorter ways between required nodes.
    fn test_bottlenecks(&mut self, stop: &Stop) -> Stoppable {
        sort::sort_by_key(&mut self.bridges, |&bridge| bridge, stop)?;
        for &(length, dart) in self.bridges.iter() {
            let [a, b] = self.minor.ends(dart).map(|end| self.bases[end as usize]);
            if let Some(union) = self.regions.join(a, b) {
                self.joins[union.absorbed as usize] = (union.kept, length);
            }
        }
        self.minor.work += 12 * self.bridges.len() as u64;
        for node in self.minor.all_nodes().filter(|&node| self.bases[node as usize] != NONE) {
            stop.visit()?;
            self.minor.delete_edges(node, |_, Dart { head, weight, .. }| {
                let mut tops = [node, head].map(|end| self.bases[end as usize] as usize);
                let mut longest = self.search.distance(node).max(self.search.distance(head));
                while longest < weight && tops[0] != tops[1] {
                    let side = usize::from(self.joins[tops[1]].1 < self.joins[tops[0]].1);
                    let (above, length) = self.joins[tops[side]];
                    (tops[side], longest) = (above as usize, longest.max(length));
                }
                longest < weight
            });
        }
        Ok(())
    }

    /// Contracts the lightest edge out of a region if its way from base to base is no longer than the second lightest.
    fn test_short_links(&mut self, bundles: &mut Bundles) {
        self.bridges.retain(|(_, dart)| self.minor.dart(dart).head != NONE);
        for (bridge, &(_, dart)) in (0..).zip(self.bridges.iter()) {
            for base in self.minor.ends(dart).map(|end| self.bases[end as usize] as usize) {
                self.exits[base] = self.exits[base].with(bridge, self.minor.dart(dart).weight);
            }
        }
        for base in 0..self.exits.len() {
            let TwoLeast { dart: bridge, weights: [_, second] } = self.exits[base];
            if let Some(&(_, dart)) = self.bridges.get(bridge as usize).filter(|bridge| bridge.0 <= second) {
                // Neither region is a cut any more.
                self.minor
                    .ends(dart)
                    .into_iter()
                    .for_each(|end| self.exits[self.bases[end as usize] as usize] = TwoLeast::NONE);
                self.minor.contract(dart, true, bundles);
            }
        }
    }

    /// Deletes each edge of `start` that has a detour, of which no stretch weighs more than the edge.
    ///
    /// A label is twice the weight of the heaviest stretch that ends there. The edges themselves have one more, and so lose ties.
    fn test_detours(&mut self, start: u32, stop: &Stop) -> Stoppable {
        let Some(most) = self.minor.leaving(start).map(|(_, dart)| dart.weight).max() else { return Ok(()) };
        self.search.reset();
        for (arc, dart) in self.minor.leaving(start) {
            self.search.offer(dart.head, 2 * dart.weight + 1, Link { arc, node: start });
        }
        let (began, end) = (self.search.work, self.search.work + NEARBY);
        while let Some((node, label)) = self.search.settle().filter(|_| self.search.work < end) {
            let (before, prize) = (self.search.via(node).node, self.prize(node));
            // A tree that comes by here can hang a required neighbour on more cheaply.
            let profits = self.minor.leaving(node).filter_map(|(_, Dart { head, weight, .. })| {
                let is_free = self.minor.node(head).is_required && head != before && head != start;
                is_free.then(|| (self.exits[head as usize].weights[1] - weight, head))
            });
            let (profit, served) = profits.filter(|_| prize != FAR).max().unwrap_or((0, NONE));
            for (arc, Dart { head, weight, .. }) in self.minor.leaving(node) {
                let profit = if head == served { 0 } else { profit.max(0) };
                let stretch = (label / 2 - prize).saturating_sub(profit).max(0) + weight;
                if stretch <= most && head != start && !self.search.is_settled(head) {
                    self.search.offer(head, 2 * stretch, Link { arc, node });
                }
            }
            self.search.work += 2 * u64::from(self.minor.degree(node));
        }
        self.minor.delete_edges(start, |arc, dart| self.search.via(dart.head).arc != arc);
        stop.poll(self.search.work - began + u64::from(self.minor.degree(start)))
    }
}
