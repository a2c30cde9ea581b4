//! The cheapest cycle cover: each node has one arc out and one in, which may be a loop.
//!
//! It keeps the cover and its potentials from one solve to the next, and repairs them by shortest
//! augmenting paths (Tomizawa 1971). O(m), and O(m log n) at worst for each arc that has to change.

use super::{Cheapest, NEVER, Relief, WEIGHT_ROOM};
use crate::arena::{Carver, Stack};
use crate::graph::rows::Rows;
use crate::graph::shortest::Shortest;
use crate::graph::stop::{Stop, Stoppable};
use crate::graph::{Link, NONE};

/// Stands for the partner of a node whose arc is fixed.
const FIXED: u32 = NONE - 1;

#[derive(Clone, Copy)]
struct Tail {
    potential: i64,
    /// Its arc and that arc's head.
    link: Link,
}

/// What is worth keeping of a node from one graph to the next.
#[derive(Clone, Copy)]
pub struct Head {
    potential: i64,
    tail: u32,
}

impl Head {
    pub const COLD: Self = Self { potential: 0, tail: NONE };
}

const FREE: Link = Link::NONE;

pub struct Cover<'a> {
    rows: Rows<'a, Link>,
    /// The nodes whose arc out is not fixed.
    open: Stack<'a, u32>,
    free: Stack<'a, u32>,
    tails: &'a mut [Tail],
    heads: &'a mut [Head],
    /// No head's potential is below this.
    lowest: i64,
    shortest: Shortest<'a>,
    work: u64,
}

impl<'a> Cover<'a> {
    pub fn new(carver: &mut Carver<'a>, nodes: usize, arcs: usize) -> Self {
        Self {
            rows: Rows::new(carver, nodes, arcs),
            open: carver.stack(nodes),
            free: carver.stack(nodes),
            tails: carver.filled(nodes, Tail { potential: 0, link: FREE }),
            heads: carver.filled(nodes, Head::COLD),
            lowest: 0,
            shortest: Shortest::new(carver, nodes),
            work: 0,
        }
    }

    fn pair(&mut self, tail: u32, link: Link) {
        self.tails[tail as usize].link = link;
        self.heads[link.node as usize].tail = tail;
    }

    /// Gives a tail the potential of its cheapest arc. It keeps its arc if that is as cheap.
    fn retighten(&mut self, tail: u32, weights: &[i64]) {
        let price = |link: Link| weights[link.arc as usize] - self.heads[link.node as usize].potential;
        let least = self.rows.row(tail).iter().map(|&link| price(link)).min().unwrap_or(0);
        let own = self.tails[tail as usize].link;
        self.tails[tail as usize].potential = least;
        if own == FREE || price(own) > least {
            self.free.push(tail);
            if own != FREE {
                self.heads[own.node as usize].tail = NONE;
                self.tails[tail as usize].link = FREE;
            }
        }
    }

    fn augment(&mut self, source: u32, weights: &[i64], stop: &Stop) -> Stoppable<bool> {
        self.shortest.reset();
        let (mut tail, mut distance, mut nearest_free) = (source, 0, i64::MAX);
        let mut head = loop {
            stop.visit()?;
            let start = distance - self.tails[tail as usize].potential;
            for &link in self.rows.row(tail) {
                let head = self.heads[link.node as usize];
                let offer = start + weights[link.arc as usize] - head.potential;
                if offer < nearest_free {
                    // At equal distance a free head is settled first, since nothing more is offered.
                    nearest_free = if head.tail == NONE { offer } else { nearest_free };
                    self.shortest.offer(
                        link.node,
                        2 * offer + i64::from(head.tail != NONE),
                        Link { node: tail, ..link },
                    );
                }
            }
            self.work += self.rows.row(tail).len() as u64;
            let Some((head, key)) = self.shortest.settle() else { return Ok(false) };
            (tail, distance) = (self.heads[head as usize].tail, key / 2);
            if tail == NONE {
                break head;
            }
        };
        self.tails[source as usize].potential += distance;
        for &reached in self.shortest.reached() {
            let shift = distance - self.shortest.distance(reached) / 2;
            if shift > 0 {
                self.heads[reached as usize].potential -= shift;
                self.lowest = self.lowest.min(self.heads[reached as usize].potential);
                self.tails[self.heads[reached as usize].tail as usize].potential += shift;
            }
        }
        while head != NONE {
            let Link { arc, node: tail } = self.shortest.via(head);
            let released = self.tails[tail as usize].link.node;
            self.pair(tail, Link { arc, node: head });
            head = released;
        }
        Ok(true)
    }

    /// Returns whether there is a cover, or `None` if the work has passed `budget` before that is known.
    fn repair(&mut self, weights: &[i64], budget: u64, stop: &Stop) -> Stoppable<Option<bool>> {
        // Potentials only fall, and one repair moves them by a few times the sum of the weights at most.
        if self.lowest < -2 * WEIGHT_ROOM / self.tails.len().max(1) as i64 {
            self.heads.iter_mut().for_each(|head| head.potential = 0);
            self.lowest = 0;
        }
        self.free.clear();
        for place in 0..self.open.len() {
            self.retighten(self.open[place], weights);
        }
        self.work += weights.len() as u64;
        stop.poll(weights.len() as u64)?;
        let last = self.work.saturating_add(budget);
        while let Some(tail) = self.free.pop() {
            if !self.augment(tail, weights, stop)? {
                return Ok(Some(false));
            }
            if self.work >= last {
                return Ok(None);
            }
        }
        Ok(Some(true))
    }
}

impl Cheapest for Cover<'_> {
    fn load(&mut self, fixed: &[[u32; 2]], open: &[[u32; 2]]) -> bool {
        self.tails.fill(Tail { potential: 0, link: FREE });
        self.heads.fill(Head::COLD);
        self.lowest = 0;
        for &[tail, head] in fixed {
            if self.tails[tail as usize].link != FREE || self.heads[head as usize].tail != NONE {
                return false;
            }
            (self.tails[tail as usize].link.arc, self.heads[head as usize].tail) = (FIXED, FIXED);
        }
        let is_free = |&(_, &[tail, head]): &(u32, &[u32; 2])| {
            self.tails[tail as usize].link == FREE && self.heads[head as usize].tail == NONE
        };
        let links = (0..).zip(open).filter(is_free).map(|(arc, &[tail, node])| (tail, Link { arc, node }));
        self.rows.fill(self.tails.len(), FREE, links);
        self.open.clear();
        self.open.extend((0..self.tails.len() as u32).filter(|&node| self.tails[node as usize].link == FREE));
        self.work += (self.tails.len() + 2 * open.len()) as u64;
        true
    }

    fn recall(&mut self, memory: &[Head]) {
        for (node, known) in (0..).zip(memory) {
            if self.heads[node as usize].tail == NONE {
                self.heads[node as usize].potential = known.potential;
                self.lowest = self.lowest.min(known.potential);
                let is_free = self.tails.get(known.tail as usize).is_some_and(|tail| tail.link == FREE);
                if let Some(&link) =
                    is_free.then(|| self.rows.row(known.tail).iter().find(|link| link.node == node)).flatten()
                {
                    self.pair(known.tail, link);
                }
            }
        }
    }

    fn remember(&self, memory: &mut [Head]) {
        memory
            .iter_mut()
            .zip(self.heads.iter())
            .filter(|(_, head)| head.tail != FIXED)
            .for_each(|(known, &head)| *known = head);
    }

    fn warm_up(&mut self, weights: &[i64], budget: u64, stop: &Stop) -> Stoppable<bool> {
        Ok(self.repair(weights, budget, stop)?.is_some())
    }

    fn solve(&mut self, weights: &[i64], taken: &mut Stack<u32>, stop: &Stop) -> Stoppable<bool> {
        let is_solved = self.repair(weights, u64::MAX, stop)? == Some(true);
        taken.extend(self.open.iter().filter(|_| is_solved).map(|&tail| self.tails[tail as usize].link.arc));
        Ok(is_solved)
    }

    fn reduced_cost(&self, [tail, head]: [u32; 2], weight: i64) -> i64 {
        let (tail, head) = (self.tails[tail as usize], self.heads[head as usize]);
        if tail.link.arc == FIXED || head.tail == FIXED {
            NEVER
        } else {
            weight - tail.potential - head.potential
        }
    }

    fn relief(&self, node: u32, is_head: bool) -> Relief {
        let (tail, head) = (self.tails[node as usize], self.heads[node as usize]);
        Relief { own: if is_head { head.potential } else { tail.potential }, shared: 0 }
    }

    fn work(&mut self) -> u64 {
        core::mem::take(&mut self.work) + core::mem::take(&mut self.shortest.work)
    }
}
