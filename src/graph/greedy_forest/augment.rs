//! Closes the gaps of a forest by augmenting paths.
//!
//! A phase searches breadth first from all ports in need at once, so that two searches meet after
//! about √n steps. Each path found is tried on the forest, leaving out the edges that would close
//! a cycle, and is kept if it lowers the violation. If none does, the least bad is kept, to move on.

use super::{Choice, Network, Size, State};
use crate::arena::{Carver, Stack};
use crate::graph::link_cut::LinkCut;
use crate::graph::stop::{Stop, Stoppable};
use crate::graph::union_find::UnionFind;
use crate::graph::{NONE, Random};

/// What one source may spend in a phase. A path costs its edges and a few more, but half of this
/// at most. Long paths seldom gain, so it is better to move on than to try many.
const CREDIT: u8 = 160;
const PATH_COST: usize = 4;
/// A run that has gained nothing for half its work, and this much more, is stuck. Another has better chances.
const LEAST_STALL: u64 = 1 << 17;

/// How a phase reached a port: `from` takes `added`, and dropping `removed` gives this port room.
#[derive(Clone, Copy)]
struct Mark {
    phase: u32,
    source: u32,
    from: u32,
    added: u32,
    removed: u32,
}

#[derive(Clone, Copy, Default)]
struct Flags {
    /// What this port, as a source, may still spend.
    credit: u8,
    listed: bool,
    /// Whether this phase has offered the port's edges for removal.
    entered: bool,
}

/// An edge, and in the lowest bit whether it is added.
type Flip = u32;

pub struct Augmenter<'a> {
    forest: LinkCut<'a>,
    trees: UnionFind<'a>,
    marks: &'a mut [Mark],
    flags: &'a mut [Flags],
    phase: u32,
    /// Every port in need, and some that no longer are.
    needy: Stack<'a, u32>,
    queue: Stack<'a, u32>,
    entered: Stack<'a, u32>,
    path: Stack<'a, Flip>,
    /// The flips of `path` that took effect.
    done: Stack<'a, Flip>,
    fallback: Stack<'a, Flip>,
    /// The violation that `fallback` leads to, and a random number to break ties.
    fallback_rank: (u64, u32),
    /// Whether this phase has kept a path.
    has_moved: bool,
}

impl<'a> Augmenter<'a> {
    pub fn new(carver: &mut Carver<'a>, size: Size) -> Self {
        debug_assert!(carver.is_measuring() || size.edges <= Flip::MAX / 2);
        let ports = size.ports as usize;
        let unmarked = Mark { phase: 0, source: NONE, from: NONE, added: NONE, removed: NONE };
        let longest = ports + 4;
        Self {
            forest: LinkCut::new(carver, size.nodes as usize),
            trees: UnionFind::new(carver, size.nodes as usize),
            marks: carver.filled(ports, unmarked),
            flags: carver.filled(ports, Flags::default()),
            phase: 0,
            needy: carver.stack(ports),
            queue: carver.stack(ports),
            entered: carver.stack(ports),
            path: carver.stack(longest),
            done: carver.stack(longest),
            fallback: carver.stack(longest),
            fallback_rank: (0, 0),
            has_moved: false,
        }
    }

    pub fn run(
        &mut self,
        choice: &mut Choice,
        network: &impl Network,
        random: &mut Random,
        budget: u64,
        stop: &Stop,
    ) -> Stoppable {
        stop.poll(network.size().edges.into())?;
        self.forest.load(choice.taken().filter_map(|edge| network.nodes(edge)));
        stop.poll(network.size().edges.into())?;
        (0..network.size().ports).for_each(|port| self.list(choice, port));
        let (mut least, mut last) = (u64::MAX, budget);
        while choice.violation() > 0 && choice.work < last && self.phase < u32::MAX {
            if choice.violation() < least {
                (least, last) = (choice.violation(), budget.min(2 * choice.work + LEAST_STALL));
            }
            let start = choice.work;
            self.start_phase(choice, network, random);
            stop.poll(choice.work - start)?;
            let (mut next, mut end) = (0, budget);
            while let Some(&port) =
                self.queue.get(next).filter(|_| choice.work < end && choice.violation() > 0)
            {
                let (before, work) = (choice.violation(), choice.work);
                self.extend(choice, network, random, port);
                stop.poll(choice.work - work)?;
                if choice.violation() < before {
                    // The others may have lost their partners, and would search the whole graph.
                    end = budget.min(choice.work + (choice.work - start));
                }
                next += 1;
            }
            if !self.has_moved {
                if self.fallback.is_empty() {
                    return Ok(());
                }
                core::mem::swap(&mut self.path, &mut self.fallback);
                self.apply(choice, network);
                self.keep(choice, network);
            }
        }
        Ok(())
    }

    fn list(&mut self, choice: &Choice, port: u32) {
        if choice.need(port) > 0 && !core::mem::replace(&mut self.flags[port as usize].listed, true) {
            self.needy.push(port);
        }
    }

    fn start_phase(&mut self, choice: &mut Choice, network: &impl Network, random: &mut Random) {
        self.phase += 1;
        self.fallback.clear();
        self.has_moved = false;
        self.fallback_rank = (u64::MAX, 0);
        while let Some(port) = self.entered.pop() {
            self.flags[port as usize].entered = false;
        }
        self.needy.retain(|port| {
            self.flags[port as usize].listed = choice.need(port) > 0;
            choice.need(port) > 0
        });
        self.queue.clear();
        self.queue.extend(self.needy.iter().copied());
        if self.queue.is_empty() {
            self.queue_strays(choice, network);
        }
        random.shuffle(&mut self.queue);
        for &source in self.queue.iter() {
            self.marks[source as usize] =
                Mark { phase: self.phase, source, from: NONE, added: NONE, removed: NONE };
            self.flags[source as usize].credit = CREDIT;
        }
        choice.work += 1 + self.queue.len() as u64;
    }

    /// No port is in need, yet edges are missing: starts from the room outside the largest tree.
    fn queue_strays(&mut self, choice: &mut Choice, network: &impl Network) {
        let size = network.size();
        self.trees.reset();
        let mut largest = 0;
        for [a, b] in choice.taken().filter_map(|edge| network.nodes(edge)) {
            let kept = self.trees.join(a, b).map_or(a, |union| union.kept);
            if self.trees.size(kept) > self.trees.size(self.trees.leader(largest)) {
                largest = kept;
            }
        }
        let largest = self.trees.leader(largest);
        let leaves_largest = |(edge, _)| {
            network.nodes(edge).is_some_and(|ends| ends.iter().any(|&end| self.trees.leader(end) != largest))
        };
        let roomy = (0..size.ports).filter(|&port| choice.room(port) > 0);
        self.queue.extend(roomy.clone().filter(|&port| network.at(port).any(leaves_largest)));
        if self.queue.is_empty() {
            self.queue.extend(roomy);
        }
        choice.work += u64::from(size.edges + size.ports);
    }

    fn is_marked(&self, port: u32) -> bool {
        self.marks[port as usize].phase == self.phase
    }

    /// Takes one step from a port that has room, or would have by its path.
    fn extend(&mut self, choice: &mut Choice, network: &impl Network, random: &mut Random, port: u32) {
        let source = self.marks[port as usize].source;
        // An arc back to the node's predecessor makes a cycle of two, which a two-way graph offers at each step.
        let twin = Some(network.twin(port)).filter(|&twin| twin != port && choice.tight);
        let before = twin.and_then(|twin| network.at(twin).find(|&(edge, _)| choice.is_taken(edge)));
        let back = before.map(|(_, other)| network.twin(other));
        for (added, other) in network.at(port) {
            choice.work += 1;
            if self.flags[source as usize].credit == 0 {
                return;
            }
            if choice.states[added as usize] != State::Free {
                continue;
            }
            let has_room = choice.room(other) > u32::from(other == source);
            if back == Some(other) && !has_room && network.nodes(added).is_some() {
                continue;
            }
            if has_room {
                self.attempt(choice, network, random, port, Some((added, None)));
            } else if self.is_marked(other)
                && (self.marks[other as usize].source != source || choice.room(source) > 1)
            {
                self.attempt(choice, network, random, port, Some((added, Some(other))));
            }
            if core::mem::replace(&mut self.flags[other as usize].entered, true) {
                continue;
            }
            self.entered.push(other);
            let step = Mark { phase: self.phase, source, from: port, added, removed: NONE };
            let twin = network.twin(other);
            if has_room && twin != other {
                // The edge closed a cycle, which an edge at the node's other port may open.
                for (removed, _) in network.at(twin) {
                    if self.reach(choice, twin, Mark { removed, ..step }).is_some() && choice.tight {
                        // That alone moves the gap along the cycle, perhaps to a better place.
                        self.attempt(choice, network, random, twin, None);
                    }
                }
            }
            for (removed, freed) in network.at(other) {
                choice.work += 1;
                let Some(freed) = self.reach(choice, freed, Mark { removed, ..step }) else { continue };
                let (first, last) = (choice.ports[source as usize], choice.ports[freed as usize]);
                let fills_deficit = first.degree < first.low && last.degree > last.low;
                if fills_deficit || has_room && twin == other && choice.tight {
                    self.attempt(choice, network, random, freed, None);
                }
            }
        }
    }

    /// Queues a port, if it is new and its edge can be removed.
    fn reach(&mut self, choice: &Choice, port: u32, mark: Mark) -> Option<u32> {
        (choice.states[mark.removed as usize] == State::Chosen && !self.is_marked(port)).then(|| {
            self.marks[port as usize] = mark;
            self.queue.push(port);
            port
        })
    }

    /// Tries the path to `port`. It may go on by one more edge, and from there back to another source.
    fn attempt(
        &mut self,
        choice: &mut Choice,
        network: &impl Network,
        random: &mut Random,
        port: u32,
        onward: Option<(u32, Option<u32>)>,
    ) {
        let ends = [Some(port), onward.and_then(|(_, other)| other)].into_iter().flatten();
        let source = self.marks[port as usize].source as usize;
        let other_source =
            ends.clone().next_back().map_or(source, |end| self.marks[end as usize].source as usize);
        // A cycle that is complete is not in the forest, and must stay as it is.
        let credit = if choice.violation() > 0 { self.flags[source].credit } else { 0 };
        self.path.clear();
        self.path.extend(onward.map(|(edge, _)| 2 * edge + 1));
        let is_whole =
            credit > 0 && choice.room(other_source as u32) > 0 && ends.into_iter().all(|end| self.trace(end));
        self.flags[source].credit =
            credit.saturating_sub((PATH_COST + self.path.len()).min((CREDIT / 2).into()) as u8);
        if !is_whole {
            return;
        }
        let before = choice.violation();
        self.apply(choice, network);
        let rank = (choice.violation(), random.word());
        // A source's last try is kept if it is no worse, so that all stuck ones move in one phase.
        if rank.0 < before || rank.0 == before && self.flags[source].credit == 0 {
            self.keep(choice, network);
            for source in [source, other_source] {
                self.flags[source].credit = if choice.need(source as u32) > 1 { CREDIT } else { 0 };
            }
            return;
        }
        if rank < self.fallback_rank && !self.done.is_empty() {
            self.fallback_rank = rank;
            core::mem::swap(&mut self.path, &mut self.fallback);
        }
        while let Some(flip) = self.done.pop() {
            self.flip(choice, network, flip ^ 1);
        }
    }

    /// Appends the path from a port back to its source. Returns false if it is too long.
    fn trace(&mut self, port: u32) -> bool {
        let mut mark = self.marks[port as usize];
        while mark.from != NONE && self.path.spare() >= 2 {
            self.path.extend([2 * mark.removed, 2 * mark.added + 1]);
            mark = self.marks[mark.from as usize];
        }
        mark.from == NONE
    }

    /// Makes the removals of `path`, and then those of its additions that fit.
    fn apply(&mut self, choice: &mut Choice, network: &impl Network) {
        self.done.clear();
        for adding in [0, 1] {
            for index in 0..self.path.len() {
                let flip = self.path[index];
                if flip & 1 == adding && self.flip(choice, network, flip) {
                    self.done.push(flip);
                }
            }
        }
        if network.is_round() && choice.violation() == 2 {
            let mut left_out = self
                .path
                .iter()
                .map(|flip| flip / 2)
                .filter(|&edge| choice.states[edge as usize] == State::Free);
            if let Some(last) = left_out.find(|&edge| {
                network.ports(edge).iter().all(|&port| choice.need(port) > 0)
                    && choice.fits(network.ports(edge))
            }) {
                choice.add(last, network.ports(last), State::Chosen);
            }
        }
    }

    fn keep(&mut self, choice: &Choice, network: &impl Network) {
        self.has_moved |= !self.done.is_empty();
        while let Some(flip) = self.done.pop() {
            network.ports(flip / 2).into_iter().for_each(|port| self.list(choice, port));
        }
    }

    /// Returns whether the flip could be made.
    fn flip(&mut self, choice: &mut Choice, network: &impl Network, flip: Flip) -> bool {
        let (edge, adding) = (flip / 2, flip & 1 == 1);
        let (ports, nodes) = (network.ports(edge), network.nodes(edge));
        let state = choice.states[edge as usize];
        let made = if adding {
            state == State::Free && choice.fits(ports) && nodes.is_none_or(|[a, b]| self.forest.link(a, b))
        } else {
            state == State::Chosen
        };
        if made && adding {
            choice.add(edge, ports, State::Chosen);
        } else if made {
            nodes.into_iter().for_each(|[a, b]| self.forest.cut(a, b));
            choice.remove(edge, ports);
        }
        choice.work += 1 + core::mem::take(&mut self.forest.rotations);
        made
    }
}
