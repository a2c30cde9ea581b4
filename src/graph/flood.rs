//! Breadth-first search, for the set that some nodes reach and a way to each. O(n + m).

use super::stop::{Stop, Stoppable};
use super::{Link, NONE};
use crate::arena::{Carver, Stack};

pub struct Flood<'a> {
    /// The place of each node in `reached`, or `NONE`.
    places: &'a mut [u32],
    /// Each node with the link back to where it was reached from.
    reached: Stack<'a, (u32, Link)>,
    next: usize,
}

impl<'a> Flood<'a> {
    pub fn new(carver: &mut Carver<'a>, nodes: usize) -> Self {
        Self { places: carver.filled(nodes, NONE), reached: carver.stack(nodes), next: 0 }
    }

    pub fn clear(&mut self) {
        self.reached.iter().for_each(|&(node, _)| self.places[node as usize] = NONE);
        self.reached.clear();
        self.next = 0;
    }

    pub fn start(&mut self, node: u32) {
        self.reach(node, Link::NONE);
    }

    fn reach(&mut self, node: u32, back: Link) {
        if !self.has(node) {
            self.places[node as usize] = self.reached.len() as u32;
            self.reached.push((node, back));
        }
    }

    /// Goes on from the starts until `goal` is reached, which may be `NONE`. Returns whether it is.
    pub fn spread<I: Iterator<Item = Link>>(
        &mut self,
        goal: u32,
        steps: impl Fn(u32) -> I,
        stop: &Stop,
    ) -> Stoppable<bool> {
        while let Some(&(node, _)) = self.reached.get(self.next).filter(|_| !self.has(goal)) {
            steps(node).for_each(|link| self.reach(link.node, Link { arc: link.arc, node }));
            self.next += 1;
            stop.visit()?;
        }
        Ok(self.has(goal))
    }

    /// The same from one node alone.
    pub fn run<I: Iterator<Item = Link>>(
        &mut self,
        start: u32,
        goal: u32,
        steps: impl Fn(u32) -> I,
        stop: &Stop,
    ) -> Stoppable<bool> {
        self.clear();
        self.start(start);
        self.spread(goal, steps, stop)
    }

    pub fn has(&self, node: u32) -> bool {
        self.places.get(node as usize).is_some_and(|&place| place != NONE)
    }

    pub fn nodes(&self) -> impl Iterator<Item = u32> + Clone {
        self.reached.iter().map(|&(node, _)| node)
    }

    /// A reached node and those reached after it.
    pub fn since(&self, node: u32) -> impl Iterator<Item = u32> + Clone {
        self.reached[self.places[node as usize] as usize..].iter().map(|&(node, _)| node)
    }

    /// The links from a reached node back to its start.
    pub fn path_to(&self, node: u32) -> impl Iterator<Item = Link> + Clone {
        let back = |node: u32| Some(self.reached[self.places[node as usize] as usize].1);
        let first = back(node).filter(|link| link.node != NONE);
        core::iter::successors(first, move |link| back(link.node).filter(|link| link.node != NONE))
    }
}
