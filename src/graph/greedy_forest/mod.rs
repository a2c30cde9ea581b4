//! A heuristic for forests under degree limits: bounded-degree trees, Hamiltonian paths, circuits.
//!
//! All of these choose edges so that every *port* has a degree within its limits, and no cycle
//! forms among the *nodes*. A greedy pass chooses nearly all edges. Then augmenting paths, as for
//! matchings, close the last gaps, and a link-cut forest tells which of them keep it acyclic.
//! It may fail although a choice exists, so its answer is only ever a candidate.

mod augment;
mod greedy;

use super::Random;
use crate::arena::{Bytes, Carver};
use crate::graph::stop::{Stop, Stoppable};
use augment::Augmenter;
use greedy::Greedy;

#[derive(Clone, Copy, PartialEq, Eq)]
enum State {
    Forbidden,
    Free,
    /// Free, but of no more use to the greedy pass.
    Blocked,
    Chosen,
    Required,
}

#[derive(Clone, Copy)]
pub struct Size {
    pub nodes: u32,
    pub ports: u32,
    pub edges: u32,
}

/// The problem to solve.
pub trait Network {
    fn size(&self) -> Size;

    /// How many edges to choose, unless the limits settle that.
    fn target(&self) -> Option<u32>;

    /// Whether the solution is one cycle. Its last edge may then close it.
    fn is_round(&self) -> bool {
        false
    }

    /// The port from which to grow the first forest.
    fn root(&self) -> u32;

    fn limits(&self, port: u32) -> (u32, u32);

    /// The edges at a port, each with its other port.
    fn at(&self, port: u32) -> impl Iterator<Item = (u32, u32)>;

    /// The other port of the same node, or this one if there is no other.
    fn twin(&self, port: u32) -> u32;

    /// Whether an edge is required, forbidden or (`None`) open.
    fn value(&self, edge: u32) -> Option<bool>;

    /// Whether a fresh run should start with this edge.
    fn is_default(&self, _edge: u32) -> bool {
        false
    }

    fn ports(&self, edge: u32) -> [u32; 2];

    /// The nodes that an edge joins. `None` for an edge that is free to close a cycle.
    fn nodes(&self, edge: u32) -> Option<[u32; 2]>;
}

#[derive(Clone, Copy, Default)]
struct Port {
    low: u32,
    high: u32,
    degree: u32,
    /// The free edges, during the greedy pass. They are counted here to spare it a cache miss.
    free: u32,
}

/// The edges chosen so far. They never break a high limit or close a cycle.
struct Choice<'a> {
    states: &'a mut [State],
    ports: &'a mut [Port],
    /// The sum, over all ports, of what they lack to their low limits.
    deficit: u64,
    /// The edges still to choose, where there is a target.
    missing: i64,
    counts_edges: bool,
    /// Whether nearly every port has to be filled to its high limit.
    tight: bool,
    work: u64,
}

impl Choice<'_> {
    /// The distance from a solution.
    fn violation(&self) -> u64 {
        self.deficit + if self.counts_edges { self.missing.unsigned_abs() } else { 0 }
    }

    fn room(&self, port: u32) -> u32 {
        let port = self.ports[port as usize];
        port.high.saturating_sub(port.degree)
    }

    fn fits(&self, [a, b]: [u32; 2]) -> bool {
        self.room(a) > u32::from(a == b) && self.room(b) > 0
    }

    /// How many more edges the port should get.
    fn need(&self, port: u32) -> u32 {
        let port = self.ports[port as usize];
        if self.tight { port.high } else { port.low }.saturating_sub(port.degree)
    }

    fn is_taken(&self, edge: u32) -> bool {
        matches!(self.states[edge as usize], State::Chosen | State::Required)
    }

    fn add(&mut self, edge: u32, ends: [u32; 2], state: State) {
        self.states[edge as usize] = state;
        self.missing -= 1;
        for end in ends {
            let port = &mut self.ports[end as usize];
            self.deficit -= u64::from(port.degree < port.low);
            port.degree += 1;
        }
    }

    fn remove(&mut self, edge: u32, ends: [u32; 2]) {
        self.states[edge as usize] = State::Free;
        self.missing += 1;
        for end in ends {
            let port = &mut self.ports[end as usize];
            port.degree -= 1;
            self.deficit += u64::from(port.degree < port.low);
        }
    }

    fn taken(&self) -> impl Iterator<Item = u32> + Clone {
        (0..self.states.len() as u32).filter(|&edge| self.is_taken(edge))
    }
}

/// A network is tight when at most one in this many of its ports can have room left.
const TIGHT_SHARE: u64 = 64;

/// The forest of a run that failed, for the next run to go on from.
pub struct Memory<'a> {
    chosen: &'a mut [bool],
    /// The failed runs in a row. Whenever their number has doubled, the next one starts afresh.
    failures: u32,
}

impl<'a> Memory<'a> {
    pub fn new(carver: &mut Carver<'a>, size: Size) -> Self {
        Self { chosen: carver.filled(size.edges as usize, false), failures: 0 }
    }

    fn suggests(&self, network: &impl Network, edge: u32) -> bool {
        let afresh = self.failures == 0 || self.failures > 1 && self.failures.is_power_of_two();
        if afresh { network.is_default(edge) } else { self.chosen[edge as usize] }
    }
}

/// The workspace for one run, on a network of its size or with fewer ports.
pub struct GreedyForest<'a> {
    choice: Choice<'a>,
    /// Used by the greedy pass and then by the augmenting paths.
    room: &'a mut Bytes,
    has_forest: bool,
}

impl<'a> GreedyForest<'a> {
    pub fn new(carver: &mut Carver<'a>, size: Size) -> Self {
        let room =
            Carver::measure(|c| Greedy::new(c, size)).max(Carver::measure(|c| Augmenter::new(c, size)));
        let choice = Choice {
            states: carver.filled(size.edges as usize, State::Forbidden),
            ports: carver.filled(size.ports as usize, Port::default()),
            deficit: 0,
            missing: 0,
            counts_edges: false,
            tight: false,
            work: 0,
        };
        Self { choice, room: carver.uninit(room), has_forest: false }
    }

    /// Looks for a solution until about `budget` work is done. Returns whether it found one.
    pub fn run(
        &mut self,
        network: &impl Network,
        memory: &Memory,
        random: &mut Random,
        budget: u64,
        stop: &Stop,
    ) -> Stoppable<bool> {
        if !self.load(network, stop)? {
            return Ok(false);
        }
        let size = network.size();
        if !Greedy::new(&mut Carver::over(self.room), size).run(
            &mut self.choice,
            network,
            memory,
            random,
            stop,
        )? {
            return Ok(false);
        }
        if self.choice.violation() > 0 {
            Augmenter::new(&mut Carver::over(self.room), size).run(
                &mut self.choice,
                network,
                random,
                budget,
                stop,
            )?;
        }
        self.has_forest = true;
        Ok(self.choice.violation() == 0)
    }

    /// Keeps what the run came to, if it got as far as a forest.
    pub fn remember(&self, memory: &mut Memory) {
        if !self.has_forest {
            return;
        }
        memory.failures = if self.choice.violation() == 0 { 0 } else { memory.failures.wrapping_add(1) };
        for (chosen, &state) in memory.chosen.iter_mut().zip(&*self.choice.states) {
            *chosen = state == State::Chosen;
        }
    }

    /// Reads the start. Returns false when counting alone rules a solution out.
    fn load(&mut self, network: &impl Network, stop: &Stop) -> Stoppable<bool> {
        let choice = &mut self.choice;
        for edge in 0..network.size().edges {
            stop.poll(1)?;
            let value = network.value(edge);
            if value != Some(false) {
                choice.states[edge as usize] = State::Free;
                let ends = network.ports(edge);
                ends.iter().for_each(|&end| choice.ports[end as usize].high += 1);
                if value.is_some() {
                    choice.add(edge, ends, State::Required);
                }
            }
        }
        let (mut lows, mut highs) = (0, 0);
        for (index, port) in (0..network.size().ports).zip(choice.ports.iter_mut()) {
            let (low, high) = network.limits(index);
            (port.low, port.high) = (low, high.min(port.high));
            if port.low.max(port.degree) > port.high {
                return Ok(false);
            }
            choice.deficit += u64::from(low.saturating_sub(port.degree));
            lows += u64::from(port.low);
            highs += u64::from(port.high);
        }
        let target = network.target();
        let ends = target.map_or(lows, |target| 2 * u64::from(target));
        choice.missing += i64::from(target.unwrap_or(0));
        choice.counts_edges = target.is_some();
        choice.tight = highs <= ends + 2 + u64::from(network.size().ports) / TIGHT_SHARE;
        choice.work = (choice.states.len() + choice.ports.len()) as u64;
        Ok((lows..=highs).contains(&ends))
    }

    /// The edges of the solution, rising.
    pub fn taken(&self) -> impl Iterator<Item = u32> + Clone {
        self.choice.taken()
    }

    /// Whether an edge is in the solution.
    pub fn takes(&self, edge: u32) -> bool {
        self.choice.is_taken(edge)
    }

    pub fn work(&self) -> u64 {
        self.choice.work
    }
}
