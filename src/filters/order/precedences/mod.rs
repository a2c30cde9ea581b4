//! Of two nodes that are both on a path, one comes first.
//!
//! The chosen arcs form chains, of which one may be tied to the start and one to the end. A pair orders
//! two chains, and that order is closed transitively. An arc goes when it would join two chains the
//! wrong way round, or two that need a third between them. Sound. O(m + pairs), and k³/64 to close the
//! order of k chains.
//!
//! Its advice extends the path from the start, towards the nearest chosen node that may come next.

mod reason;

use crate::arena::{Carver, Stack};
use crate::engine::{Delivery, Filter, Installer, Request, Tier, Why, on};
use crate::filters::posted::{Precedences, Weights};
use crate::filters::walk::Walk;
use crate::filters::{Constraint, Graphs, Posted};
use crate::graph::shortest::Shortest;
use crate::graph::{Link, NONE};
use crate::store::{Fact, Step, Store, View};

/// The order is closed over this many chains at most.
const MOST_ORDERED: usize = 512;

impl<'a> Constraint<'a> for Precedences<'a> {
    fn install(&self, graphs: Graphs<'_, 'a>, into: &mut Installer<'_, 'a>) {
        let posted = graphs(self.graph);
        let route = into.carver.stack(self.walk.graph.nodes as usize);
        let weighed = [posted, posted.undirected.map_or(posted, graphs)];
        let filter = PrecedenceFilter { walk: self.walk, weighed, pairs: self.pairs, route };
        into.add(Tier::Check, filter)
            .watch_graph(&self.walk.graph, on::ARCS | on::NODE_CHOSEN, Delivery::Repeat)
            .guides()
            .scratch(|carver| reason::Refuter::new(carver, &self.walk, self.pairs));
    }
}

struct PrecedenceFilter<'a> {
    walk: Walk<'a>,
    /// The graph, and the undirected one that it orients or else itself again.
    weighed: [Posted<'a>; 2],
    pairs: &'a [(u32, u32)],
    /// What is left of the last way advised, from its end back.
    route: Stack<'a, u32>,
}

#[derive(Clone, Copy)]
struct Node {
    /// The chosen arc out.
    next: Link,
    has_previous: bool,
    /// A chain goes by its first node, which also holds the fields below.
    chain: u32,
    place: u32,
    /// Whether a chosen node has to come between the start's chain and this one, or between this and the end's.
    waits: bool,
    holds_up: bool,
    /// The chain's row in the order, or `NONE`.
    row: u32,
}

struct Chains<'s> {
    nodes: &'s mut [Node],
    depot: u32,
    /// The chains tied to the start and to the end, or the depot.
    first: u32,
    last: u32,
    /// The last node of the first chain.
    tip: u32,
    rows: usize,
    /// For each row, `words` words of the rows that come after it. Then the same of those that do so only
    /// through a third.
    after: &'s mut [u64],
    words: usize,
    shortest: Shortest<'s>,
}

impl<'s> Chains<'s> {
    fn new(carver: &mut Carver<'s>, walk: &Walk) -> Self {
        let (count, depot) = (walk.graph.nodes as usize, walk.graph.nodes - 1);
        let (rows, lone) = (
            count.min(MOST_ORDERED),
            Node {
                next: Link { arc: NONE, node: NONE },
                has_previous: false,
                chain: depot,
                place: 0,
                waits: false,
                holds_up: false,
                row: NONE,
            },
        );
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

    fn at(&mut self, node: u32) -> &mut Node {
        &mut self.nodes[node as usize]
    }

    fn chain(&self, node: u32) -> u32 {
        self.nodes[node as usize].chain
    }

    /// Finds the chains, and what each waits for. Returns the work done.
    fn survey(&mut self, store: &impl View, walk: &Walk, pairs: &[(u32, u32)]) -> u64 {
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
    fn order(&mut self, chains: [u32; 2]) {
        for chain in chains {
            if self.at(chain).row == NONE && self.rows < MOST_ORDERED {
                self.at(chain).row = self.rows as u32;
                self.rows += 1;
            }
        }
        if let [earlier, later] = chains.map(|chain| self.at(chain).row as usize)
            && earlier.max(later) < self.rows
        {
            self.after[earlier * self.words + later / 64] |= 1 << (later % 64);
        }
    }

    fn bit(&self, row: usize, column: usize) -> bool {
        self.after[row * self.words + column / 64] >> (column % 64) & 1 == 1
    }

    /// Warshall's closure. Returns the work done.
    fn close(&mut self) -> u64 {
        let (rows, words) = (self.rows, self.words);
        for (middle, row) in (0..rows).flat_map(|middle| (0..rows).map(move |row| (middle, row))) {
            for word in 0..if self.bit(row, middle) { words } else { 0 } {
                let beyond = self.after[middle * words + word];
                self.after[row * words + word] |= beyond;
                self.after[(rows + row) * words + word] |= beyond;
            }
        }
        (rows * rows * words / 4) as u64
    }

    /// Whether the chain `head` may come straight after the chain `tail`.
    fn may_join(&self, tail: u32, head: u32) -> bool {
        let [before, after] = [tail, head].map(|chain| self.nodes[chain as usize]);
        let [from, to] = [before.row, after.row].map(|row| row as usize);
        let clashes = from.max(to) < self.rows && (self.bit(to, from) || self.bit(self.rows + from, to));
        !(clashes || tail == self.first && after.waits || head == self.last && before.holds_up)
    }

    /// The chosen nodes that are tied to neither end.
    fn unplaced(&self, store: &impl View, walk: &Walk) -> impl Iterator<Item = u32> + Clone {
        let is_tied = |node| [self.first, self.last].contains(&self.chain(node));
        (0..self.depot).filter(move |&node| store.is_true(walk.graph.node(node)) && !is_tied(node))
    }

    /// The chosen node, among those that may come next, that is nearest to the tip.
    fn onward(&mut self, store: &mut Store, walk: &Walk, length: impl Fn(u32) -> i64) -> Option<u32> {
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
        let goal = self.shortest.find(self.tip, |node| node != self.tip && is_chosen(node), steps);
        store.work += self.shortest.work;
        goal
    }

    /// Whether the path has a start and is not complete.
    fn is_under_way(&self) -> bool {
        self.first != self.depot && self.first != self.last
    }
}

impl Filter for PrecedenceFilter<'_> {
    fn propagate(&mut self, store: &mut Store, scratch: &mut Carver) -> Step {
        let graph = &self.walk.graph;
        let mut chains = Chains::new(scratch, &self.walk);
        store.work += chains.survey(store, &self.walk, self.pairs);
        store.cause.payload = NONE;
        if chains.is_under_way() && chains.onward(store, &self.walk, |_| 0).is_none() {
            return store.fail();
        }
        for &(a, b) in self.pairs {
            let (earlier, later) = (chains.nodes[a as usize], chains.nodes[b as usize]);
            if earlier.chain == later.chain {
                if earlier.place > later.place {
                    return store.fail();
                }
            } else if later.chain == chains.first {
                store.set(!graph.node(a))?;
            } else if earlier.chain == chains.last {
                store.set(!graph.node(b))?;
            } else if store.is_true(graph.node(a)) && store.is_true(graph.node(b)) {
                chains.order([earlier.chain, later.chain]);
            }
        }
        store.work += chains.close() + u64::from(graph.arcs);
        if let Some(row) = (0..chains.rows).find(|&row| chains.bit(row, row)) {
            store.cause.payload =
                chains.nodes.iter().position(|node| node.row == row as u32).map_or(NONE, |node| node as u32);
            return store.fail();
        }
        for arc in 0..graph.arcs {
            if store.is_open(graph.arc(arc))
                && let [tail, head] = graph.ends(arc)
                && !chains.may_join(chains.chain(tail), chains.chain(head))
            {
                store.cause.payload = tail;
                store.set(!graph.arc(arc))?;
            }
        }
        Ok(())
    }

    fn explain(&self, why: &mut Why, scratch: &mut Carver) -> Option<()> {
        reason::Refuter::new(scratch, &self.walk, self.pairs).refute(why)
    }

    fn advise(&mut self, store: &mut Store, scratch: &mut Carver, request: &mut Request) -> Option<Fact> {
        let graph = &self.walk.graph;
        while self.route.last().is_some_and(|&arc| store.is_true(graph.arc(arc))) {
            self.route.pop();
        }
        // The way found last time still serves if it goes on from the tip.
        let goes_on = |&arc: &u32| {
            store.is_open(graph.arc(arc))
                && graph.entering(graph.ends(arc)[0]).iter().any(|link| store.is_true(graph.arc(link.arc)))
        };
        if !self.route.last().is_some_and(goes_on) {
            let mut chains = Chains::new(scratch, &self.walk);
            store.work += chains.survey(store, &self.walk, self.pairs);
            let (weights, noise) = (
                self.weighed.iter().find_map(|posted| posted.objective(store.objective)),
                request.random.noise(),
            );
            // Arcs `e` and `edges + e` of an orientation are one edge.
            let weight = |weights: &Weights, arc| {
                if arc < self.weighed[0].var.arcs { weights.of(arc % weights.arcs).max(0) } else { 0 }
            };
            let goal = chains.onward(store, &self.walk, |arc| {
                weights.map_or_else(|| 8 + noise(arc), |weights| weight(weights, arc))
            });
            self.route.clear();
            self.route.extend(chains.shortest.path_to(goal?).map(|link| link.arc));
        }
        self.route.last().map(|&arc| graph.arc(arc)).filter(|&arc| store.is_open(arc)).map(Fact::from)
    }
}
