//! Shortest paths (Dijkstra 1959) with a binary heap. O(m log n).
//!
//! The caller drives the search: it takes the next settled node and offers labels to that node's
//! neighbours. So a label may be any function that does not fall along an arc, such as a time with waiting.

use super::stop::{Stop, Stoppable};
use super::{Link, NONE};
use crate::arena::{Carver, Stack};

/// The distance of a node that is not reached.
pub const FAR: i64 = i64::MAX;

/// How a source is reached.
pub const SOURCE: Link = Link::NONE;

#[derive(Clone, Copy)]
struct Label {
    distance: i64,
    /// The arc that leads here, with the node that it comes from.
    via: Link,
    /// The place in the heap, or `NONE`.
    place: u32,
    is_reached: bool,
}

const UNREACHED: Label = Label { distance: FAR, via: SOURCE, place: NONE, is_reached: false };

pub struct Shortest<'a> {
    labels: &'a mut [Label],
    heap: Stack<'a, (i64, u32)>,
    reached: Stack<'a, u32>,
    pub work: u64,
}

impl<'a> Shortest<'a> {
    pub fn new(carver: &mut Carver<'a>, nodes: usize) -> Self {
        let labels = carver.filled(nodes, UNREACHED);
        Self { labels, heap: carver.stack(nodes), reached: carver.stack(nodes), work: 0 }
    }

    pub fn reset(&mut self) {
        self.reached.iter().for_each(|&node| self.labels[node as usize] = UNREACHED);
        self.reached.clear();
        self.heap.clear();
    }

    /// Begins anew from one source.
    #[inline]
    pub fn start(&mut self, source: u32) {
        self.reset();
        self.offer(source, 0, SOURCE);
    }

    /// Lowers a node's label. A settled node is then settled again.
    #[inline]
    pub fn offer(&mut self, node: u32, distance: i64, via: Link) {
        self.work += 1;
        let label = &mut self.labels[node as usize];
        if distance >= label.distance && label.is_reached {
            return;
        }
        if !label.is_reached {
            self.reached.push(node);
        }
        (label.distance, label.via, label.is_reached) = (distance, via, true);
        let mut place = label.place as usize;
        if label.place == NONE {
            place = self.heap.len();
            self.heap.push((distance, node));
        }
        while place > 0 && self.heap[(place - 1) / 2].0 > distance {
            self.put(place, self.heap[(place - 1) / 2]);
            place = (place - 1) / 2;
        }
        self.put(place, (distance, node));
    }

    /// Gives a node a lower label or, if it is settled, any below `FAR`.
    pub fn requeue(&mut self, node: u32, distance: i64) {
        let via = self.via(node);
        self.labels[node as usize].distance = FAR;
        self.offer(node, distance, via);
    }

    fn put(&mut self, place: usize, item: (i64, u32)) {
        self.heap[place] = item;
        self.labels[item.1 as usize].place = place as u32;
    }

    /// Takes the nearest node that is not settled, with its distance.
    pub fn settle(&mut self) -> Option<(u32, i64)> {
        let (distance, node) = *self.heap.first()?;
        let last = self.heap.pop()?;
        if !self.heap.is_empty() {
            let mut place = 0;
            while 2 * place + 1 < self.heap.len() {
                let left = 2 * place + 1;
                let child = left
                    + usize::from(self.heap.get(left + 1).is_some_and(|right| right.0 < self.heap[left].0));
                if self.heap[child].0 >= last.0 {
                    break;
                }
                self.put(place, self.heap[child]);
                place = child;
            }
            self.put(place, last);
        }
        self.labels[node as usize].place = NONE;
        self.work += 4;
        Some((node, distance))
    }

    /// Searches from `start` until `is_goal`, and returns that node. `steps` gives links with their lengths.
    pub fn find<I: Iterator<Item = (Link, i64)>>(
        &mut self,
        start: u32,
        mut is_goal: impl FnMut(u32) -> bool,
        steps: impl Fn(u32) -> I,
        stop: &Stop,
    ) -> Stoppable<Option<u32>> {
        self.start(start);
        while let Some((node, distance)) = self.settle() {
            stop.visit()?;
            if is_goal(node) {
                return Ok(Some(node));
            }
            steps(node)
                .for_each(|(link, length)| self.offer(link.node, distance + length, Link { node, ..link }));
        }
        Ok(None)
    }

    /// Asks [`uphold`](Self::uphold) to show that a node is at least so far from the sources.
    pub fn demand(&mut self, node: u32, distance: i64) {
        if distance > 0 {
            self.offer(node, -distance, SOURCE);
        }
    }

    /// The nodes that must be far, and how far.
    pub fn demands(&self) -> impl Iterator<Item = (u32, i64)> {
        self.reached.iter().map(|&node| (node, -self.distance(node)))
    }

    /// Works back from the demands to the arcs that must stay absent for them to hold, and hands those to `bar`.
    ///
    /// `steps` gives the links into a node, absent ones too, with lengths that are not negative. `known` is the distance
    /// without the absent arcs. It only picks the arcs: any function will do that is 0 at the sources.
    pub fn uphold<I: Iterator<Item = (Link, i64)>>(
        &mut self,
        steps: impl Fn(u32) -> I,
        known: impl Fn(u32) -> i64,
        mut bar: impl FnMut(u32) -> Option<()>,
        stop: &Stop,
    ) -> Option<()> {
        while let Some((node, label)) = self.settle() {
            stop.visit().ok()?;
            (known(node) >= -label).then_some(())?;
            for (link, length) in steps(node) {
                let rest = -label - length;
                if known(link.node) >= rest { self.demand(link.node, rest) } else { bar(link.arc)? }
            }
        }
        Some(())
    }

    pub fn is_reached(&self, node: u32) -> bool {
        self.labels[node as usize].is_reached
    }

    pub fn is_settled(&self, node: u32) -> bool {
        let label = &self.labels[node as usize];
        label.is_reached && label.place == NONE
    }

    /// The distance of the node that is settled next.
    pub fn nearest(&self) -> Option<i64> {
        self.heap.first().map(|&(distance, _)| distance)
    }

    pub fn reached(&self) -> &[u32] {
        &self.reached
    }

    /// The arc that leads to a node, with the node that it comes from.
    pub fn via(&self, node: u32) -> Link {
        self.labels[node as usize].via
    }

    pub fn distance(&self, node: u32) -> i64 {
        self.labels[node as usize].distance
    }

    /// The arcs from `node` back to its source, each with the node that it comes from.
    pub fn path_to(&self, node: u32) -> impl Iterator<Item = Link> + Clone {
        let via = |node: u32| Some(self.via(node)).filter(|&via| via != SOURCE);
        core::iter::successors(via(node), move |link| via(link.node))
    }
}
