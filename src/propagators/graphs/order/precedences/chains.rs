//! The chains that a path's chosen arcs form, and the order that the pairs put them in.

use crate::arena::Carver;
use crate::graph::shortest::Shortest;
use crate::graph::stop::Stoppable;
use crate::graph::{Link, NONE};
use crate::store::{Store, View};
use crate::structure::walk::Walk;

/// The order is closed over this many chains at most.
const MOST_ORDERED: usize = 512;

#[derive(Clone, Copy)]
pub struct Node {
    /// The chosen arc out.
    pub next: Link,
    has_previous: bool,
    /// A chain goes by its first node, which also holds the fields below.
    pub chain: u32,
    pub place: u32,
    /// Whether a chosen node has to come between the start's chain and this one, or between this and the end's.
    pub waits: bool,
    holds_up: bool,
    /// The chain's row in the order, or `NONE`.
    pub row: u32,
}

pub struct Chains<'s> {
    pub nodes: &'s mut [Node],
    pub depot: u32,
    /// The chains tied to the start and to the end, or the depot.
    pub first: u32,
    pub last: u32,
    /// The last node of the first chain.
    pub tip: u32,
    pub rows: usize,
    /// For each row, `words` words of the rows that come after it. Then the same of those that do so only
    /// through a third.
    after: &'s mut [u64],
    words: usize,
    pub shortest: Shortest<'s>,
}

impl<'s> Chains<'s> {
    pub fn new(carver: &mut Carver<'s>, walk: &Walk) -> Self {
        let (count, depot) = (walk.graph.nodes as usize, walk.graph.nodes - 1);
        let lone = Node {
            next: Link::NONE,
            has_previous: false,
            chain: depot,
            place: 0,
            waits: false,
            holds_up: false,
            row: NONE,
        };
        let rows = count.min(MOST_ORDERED);
        let words = rows.div_ceil(64);
        Self {
            nodes: carver.filled(count, lone),
            depot,
            first: depot,
            last: depot,
            tip: depot,
            rows: 0,
            after: carver.filled(2 * rows * words, 0),
            words,
            shortest: Shortest::new(carver, count),
        }
    }

    pub fn at(&mut self, node: u32) -> &mut Node {
        &mut self.nodes[node as usize]
    }

    pub fn chain(&self, node: u32) -> u32 {
        self.nodes[node as usize].chain
    }

    /// Finds the chains, and what each waits for. Returns the work done.
    pub fn survey(&mut self, store: &impl View, walk: &Walk, pairs: &[(u32, u32)]) -> u64 {
        let graph = &walk.graph;
        for (arc, [tail, head]) in graph.chosen_arcs(store).map(|arc| (arc, graph.ends(arc))) {
            self.at(tail).next = Link { arc, node: head };
            self.at(head).has_previous = tail != self.depot;
        }
        let start = self.nodes[self.depot as usize].next.node;
        for chain in 0..self.depot {
            let (mut node, mut place) = (if self.at(chain).has_previous { NONE } else { chain }, 0);
            while node < self.depot {
                (self.at(node).chain, self.at(node).place) = (chain, place);
                if chain == start {
                    (self.first, self.tip) = (chain, node);
                }
                (node, place) = (self.at(node).next.node, place + 1);
            }
            self.last = if node == self.depot { chain } else { self.last };
        }
        for &(a, b) in pairs {
            let (earlier, later) = (self.chain(a), self.chain(b));
            self.at(later).waits |= earlier != later && earlier != self.first && store.is_true(graph.node(a));
            self.at(earlier).holds_up |=
                earlier != later && later != self.last && store.is_true(graph.node(b));
        }
        u64::from(graph.arcs + graph.nodes) + 2 * pairs.len() as u64
    }

    /// Notes that one chain comes before another, if there are rows for both.
    pub fn order(&mut self, chains: [u32; 2]) {
        for chain in chains {
            if self.at(chain).row == NONE && self.rows < MOST_ORDERED {
                self.at(chain).row = self.rows as u32;
                self.rows += 1;
            }
        }
        let [earlier, later] = chains.map(|chain| self.at(chain).row as usize);
        if earlier.max(later) < self.rows {
            self.after[earlier * self.words + later / 64] |= 1 << (later % 64);
        }
    }

    pub fn bit(&self, row: usize, column: usize) -> bool {
        self.after[row * self.words + column / 64] >> (column % 64) & 1 == 1
    }

    /// Warshall's closure. Returns the work done.
    pub fn close(&mut self) -> u64 {
        let (rows, words) = (self.rows, self.words);
        for (middle, row) in (0..rows).flat_map(|middle| (0..rows).map(move |row| (middle, row))) {
            if !self.bit(row, middle) {
                continue;
            }
            for word in 0..words {
                let beyond = self.after[middle * words + word];
                self.after[row * words + word] |= beyond;
                self.after[(rows + row) * words + word] |= beyond;
            }
        }
        (rows * rows * words / 4) as u64
    }

    /// Whether the chain `head` may come straight after the chain `tail`.
    pub fn may_join(&self, tail: u32, head: u32) -> bool {
        let [before, after] = [tail, head].map(|chain| self.nodes[chain as usize]);
        let [from, to] = [before.row, after.row].map(|row| row as usize);
        let clashes = from.max(to) < self.rows && (self.bit(to, from) || self.bit(self.rows + from, to));
        !(clashes || tail == self.first && after.waits || head == self.last && before.holds_up)
    }

    /// The chosen nodes that are tied to neither end.
    pub fn unplaced(&self, store: &impl View, walk: &Walk) -> impl Iterator<Item = u32> + Clone {
        let is_tied = |node| [self.first, self.last].contains(&self.chain(node));
        (0..self.depot).filter(move |&node| store.is_true(walk.graph.node(node)) && !is_tied(node))
    }

    /// The chosen node, among those that may come next, that is nearest to the tip.
    pub fn onward(
        &mut self,
        store: &mut Store,
        walk: &Walk,
        length: impl Fn(u32) -> i64,
    ) -> Stoppable<Option<u32>> {
        let is_chosen = |node| store.is_true(walk.graph.node(node));
        let is_finishing = self.unplaced(store, walk).next().is_none();
        let is_free = |link: &Link| {
            if [self.last, self.depot].contains(&link.node) {
                is_finishing
            } else {
                !self.nodes[link.node as usize].waits
            }
        };
        let steps = |node| walk.forward(store, node).filter(is_free).map(|link| (link, length(link.arc)));
        let goal =
            self.shortest.find(self.tip, |node| node != self.tip && is_chosen(node), steps, &store.stop)?;
        store.work += self.shortest.work;
        Ok(goal)
    }

    /// Whether the path has a start and is not complete.
    pub fn is_under_way(&self) -> bool {
        self.first != self.depot && self.first != self.last
    }
}
