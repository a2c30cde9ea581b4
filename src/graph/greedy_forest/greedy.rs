//! The first forest. Forced choices come first (Karp and Sipser 1981), then growth from the root,
//! and then the ports with the fewest edges to spare.

use super::{Choice, Memory, Network, Size, State};
use crate::arena::{Carver, Stack};
use crate::graph::Random;
use crate::graph::buckets::Buckets;
use crate::graph::stop::{Stop, Stoppable};
use crate::graph::union_find::UnionFind;

/// A port that takes more edges than this takes them as they come, not the best one by one.
const PICKY_UP_TO: u32 = 4;

/// Ports with this many edges to spare rank alike, which saves moving them in the queue.
const PLENTY: u32 = 2;

pub struct Greedy<'a> {
    /// The ports in need, by how many free edges they can do without.
    needy: Buckets<'a>,
    trees: UnionFind<'a>,
    /// The ports of the root's tree, in the order found.
    grown: Stack<'a, u32>,
    is_grown: &'a mut [bool],
}

impl<'a> Greedy<'a> {
    pub fn new(carver: &mut Carver<'a>, size: Size) -> Self {
        let ports = size.ports as usize;
        Self {
            needy: Buckets::new(carver, ports),
            trees: UnionFind::new(carver, size.nodes as usize),
            grown: carver.stack(ports),
            is_grown: carver.filled(ports, false),
        }
    }

    /// Returns false when the required edges hold a cycle.
    pub fn run(
        &mut self,
        choice: &mut Choice,
        network: &impl Network,
        memory: &Memory,
        random: &mut Random,
        stop: &Stop,
    ) -> Stoppable<bool> {
        let size = network.size();
        if !choice.taken().all(|edge| self.join(network, edge)) {
            return Ok(false);
        }
        for edge in (0..size.edges).filter(|&edge| memory.suggests(network, edge)) {
            stop.visit()?;
            let ends = network.ports(edge);
            if choice.states[edge as usize] == State::Free && choice.fits(ends) && self.join(network, edge) {
                choice.add(edge, ends, State::Chosen);
            }
        }
        for edge in 0..size.edges {
            stop.poll(1)?;
            if choice.states[edge as usize] == State::Free {
                let ends = network.ports(edge);
                if choice.fits(ends) {
                    ends.iter().for_each(|&end| choice.ports[end as usize].free += 1);
                } else {
                    choice.states[edge as usize] = State::Blocked;
                }
            }
        }
        (0..size.ports).for_each(|port| self.rank(choice, port));

        self.is_grown[network.root() as usize] = true;
        let mut seeds = network.at(network.root());
        let mut visited = 0;
        loop {
            stop.visit()?;
            let least = self.needy.least();
            if let Some((port, 0)) = least {
                self.feed(choice, network, random, port, choice.need(port), stop)?;
            } else if let Some(&port) = self.grown.get(visited) {
                if choice.room(port) > 0 && choice.ports[port as usize].free > 0 {
                    self.feed(choice, network, random, port, choice.room(port), stop)?;
                } else {
                    visited += 1;
                    network.at(port).for_each(|(edge, other)| self.grow(choice, network, edge, other));
                }
            } else if let Some((edge, other)) = seeds.next() {
                self.take(choice, network, edge, [network.root(), other]);
                self.grow(choice, network, edge, other);
            } else if let Some((port, _)) = least {
                self.feed(choice, network, random, port, choice.need(port), stop)?;
            } else {
                break;
            }
        }
        for edge in 0..size.edges {
            if choice.missing > 0 && choice.states[edge as usize] == State::Free {
                stop.visit()?;
                self.take(choice, network, edge, network.ports(edge));
            }
        }
        choice
            .states
            .iter_mut()
            .filter(|state| **state == State::Blocked)
            .for_each(|state| *state = State::Free);
        choice.work += 4 * u64::from(size.edges + size.ports);
        Ok(true)
    }

    fn join(&mut self, network: &impl Network, edge: u32) -> bool {
        network.nodes(edge).is_none_or(|[a, b]| self.trees.join(a, b).is_some())
    }

    fn rank(&mut self, choice: &Choice, port: u32) {
        let (free, need) = (choice.ports[port as usize].free, choice.need(port));
        self.needy.set(port, (free > 0 && need > 0).then(|| free.saturating_sub(need).min(PLENTY)));
    }

    /// Follows a taken edge out of the root's tree.
    fn grow(&mut self, choice: &Choice, network: &impl Network, edge: u32, other: u32) {
        if choice.is_taken(edge) {
            for port in [other, network.twin(other)] {
                if !core::mem::replace(&mut self.is_grown[port as usize], true) {
                    self.grown.push(port);
                }
            }
        }
    }

    /// Uses up at least one free edge of a port that wants `count` more.
    fn feed(
        &mut self,
        choice: &mut Choice,
        network: &impl Network,
        random: &mut Random,
        port: u32,
        count: u32,
        stop: &Stop,
    ) -> Stoppable {
        if count.min(choice.ports[port as usize].free) > PICKY_UP_TO {
            let enough = choice.ports[port as usize].degree + count;
            for (edge, other) in network.at(port) {
                if choice.ports[port as usize].degree < enough {
                    stop.visit()?;
                    self.take(choice, network, edge, [port, other]);
                }
            }
            return Ok(());
        }
        let free = network.at(port).filter(|&(edge, _)| choice.states[edge as usize] == State::Free);
        let best = free.min_by_key(|&(_, other)| (choice.ports[other as usize].free, random.word()));
        let (edge, other) = best.expect("a free edge, since they are counted");
        if !self.take(choice, network, edge, [port, other]) {
            // One cycle was in the way. Find all others now, not one a scan.
            for (edge, other) in network.at(port) {
                let closes = |[a, b]: [u32; 2]| self.trees.leader(a) == self.trees.leader(b);
                if choice.states[edge as usize] == State::Free && network.nodes(edge).is_some_and(closes) {
                    self.block(choice, edge, [port, other]);
                }
            }
        }
        Ok(())
    }

    /// Takes an edge if it is free, or blocks it if it would close a cycle. Returns whether it did take it.
    fn take(&mut self, choice: &mut Choice, network: &impl Network, edge: u32, ends: [u32; 2]) -> bool {
        if choice.states[edge as usize] != State::Free {
            return false;
        }
        self.block(choice, edge, ends);
        if !choice.fits(ends) || !self.join(network, edge) {
            return false;
        }
        choice.add(edge, ends, State::Chosen);
        for end in ends {
            if choice.room(end) == 0 {
                for (edge, other) in network.at(end) {
                    if choice.states[edge as usize] == State::Free {
                        self.block(choice, edge, [end, other]);
                    }
                }
            }
            self.rank(choice, end);
        }
        true
    }

    fn block(&mut self, choice: &mut Choice, edge: u32, ends: [u32; 2]) {
        choice.states[edge as usize] = State::Blocked;
        for end in ends {
            choice.ports[end as usize].free -= 1;
            if choice.ports[end as usize].free < choice.need(end) + PLENTY {
                self.rank(choice, end);
            }
        }
    }
}
