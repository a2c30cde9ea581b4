//! Tells whether a cut below some capacity parts two nodes, by shortest augmenting paths (Edmonds and Karp 1972).

use super::rows::Rows;
use super::stop::{Stop, Stoppable};
use super::{Link, NONE};
use crate::arena::{Carver, Stack};

pub struct MinCut<'a> {
    /// Arc `2a` is arc `a` forwards, and `2a + 1` the same backwards.
    at: Rows<'a, Link>,
    arcs: Stack<'a, ([u32; 2], i32)>,
    residual: Stack<'a, i32>,
    via: &'a mut [Link],
    reached: Stack<'a, u32>,
    pub work: u64,
}

/// The ways in which the arcs carry flow.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Way {
    Forwards,
    Backwards,
    Both,
}

const UNREACHED: Link = Link::NONE;

impl<'a> MinCut<'a> {
    pub fn new(carver: &mut Carver<'a>, nodes: usize, arcs: usize) -> Self {
        Self {
            at: Rows::new(carver, nodes, 2 * arcs),
            arcs: carver.stack(arcs),
            residual: carver.stack(2 * arcs),
            via: carver.filled(nodes, UNREACHED),
            reached: carver.stack(nodes),
            work: 0,
        }
    }

    /// Takes arcs with their capacities, as many as fit.
    pub fn load(&mut self, arcs: impl Iterator<Item = ([u32; 2], i32)>) {
        self.arcs.clear();
        let room = self.arcs.spare();
        self.arcs.extend(arcs.take(room));
        let both = |(arc, &([tail, head], _)): (u32, &([u32; 2], i32))| {
            [(tail, Link { arc: 2 * arc, node: head }), (head, Link { arc: 2 * arc + 1, node: tail })]
        };
        self.at.fill(self.via.len(), UNREACHED, (0u32..).zip(self.arcs.iter()).flat_map(both));
    }

    pub fn capacity_out(&self, node: u32) -> i32 {
        self.at
            .row(node)
            .iter()
            .filter(|link| link.arc % 2 == 0)
            .map(|link| self.arcs[link.arc as usize / 2].1)
            .fold(0, i32::saturating_add)
    }

    /// Returns the sink that it has reached.
    fn search(
        &mut self,
        source: u32,
        (is_sink, is_barred): &(impl Fn(u32) -> bool, impl Fn(u32) -> bool),
        stop: &Stop,
    ) -> Stoppable<Option<u32>> {
        self.reached.iter().for_each(|&node| self.via[node as usize] = UNREACHED);
        self.reached.refill(1, source);
        self.via[source as usize].node = source;
        let mut next = 0;
        while let Some(&node) = self.reached.get(next) {
            self.work += 2 * self.at.row(node).len() as u64;
            for &link in self.at.row(node) {
                if self.residual[link.arc as usize] > 0
                    && self.via[link.node as usize] == UNREACHED
                    && !is_barred(link.node)
                {
                    self.via[link.node as usize] = Link { node, ..link };
                    self.reached.push(link.node);
                    if is_sink(link.node) {
                        return Ok(Some(link.node));
                    }
                }
            }
            next += 1;
            stop.visit()?;
        }
        Ok(None)
    }

    /// Takes all flow away.
    pub fn reset(&mut self, way: Way) {
        self.residual.clear();
        let both = |&(_, capacity): &(_, i32)| {
            [Way::Backwards, Way::Forwards].map(|not| if way == not { 0 } else { capacity })
        };
        self.residual.extend(self.arcs.iter().flat_map(both));
        self.work += self.arcs.len() as u64;
    }

    /// Whether less than `demand` can flow from a node to the sinks, around the barred nodes. Any flow that is there already
    /// must run between sinks.
    pub fn lacks(
        &mut self,
        source: u32,
        mut demand: i32,
        sinks_and_barred: (impl Fn(u32) -> bool, impl Fn(u32) -> bool),
        stop: &Stop,
    ) -> Stoppable<bool> {
        while demand > 0
            && let Some(sink) = self.search(source, &sinks_and_barred, stop)?
        {
            let via = |node: u32| Some(self.via[node as usize]).filter(|link| link.arc != NONE);
            let path = core::iter::successors(via(sink), |link| via(link.node)).map(|link| link.arc as usize);
            let amount = path.clone().map(|arc| self.residual[arc]).fold(demand, i32::min);
            for arc in path {
                self.residual[arc] -= amount;
                self.residual[arc ^ 1] += amount;
            }
            demand -= amount;
        }
        Ok(demand > 0)
    }

    /// The same from the first node to the second, with no flow to begin with.
    pub fn separates(
        &mut self,
        [source, sink]: [u32; 2],
        way: Way,
        demand: i32,
        is_barred: impl Fn(u32) -> bool,
        stop: &Stop,
    ) -> Stoppable<bool> {
        if demand > 0 {
            self.reset(way);
            stop.poll(self.arcs.len() as u64)?;
        }
        self.lacks(source, demand, (|node| node == sink, is_barred), stop)
    }

    /// The source's side of the cut that was found, with the source first.
    pub fn source_side(&self) -> &[u32] {
        &self.reached
    }
}
