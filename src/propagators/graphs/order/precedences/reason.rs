//! The reason why no path keeps the precedences: one broken pair, a cycle of pairs, or a start that cannot go on.

use super::chains::Chains;
use crate::arena::Carver;
use crate::engine::Why;
use crate::graph::flood::Flood;
use crate::graph::{Link, NONE};
use crate::propagators::common::rivals::Rivals;
use crate::store::View;
use crate::structure::walk::Walk;

pub struct Refuter<'s, 'w> {
    walk: &'w Walk<'w>,
    pairs: &'w [(u32, u32)],
    chains: Chains<'s>,
    flood: Flood<'s>,
    rivals: Rivals<'s, 'w>,
}

impl<'s, 'w> Refuter<'s, 'w> {
    pub fn new(carver: &mut Carver<'s>, walk: &'w Walk<'w>, pairs: &'w [(u32, u32)]) -> Self {
        let (chains, flood) = (Chains::new(carver, walk), Flood::new(carver, walk.graph.nodes as usize));
        Self { walk, pairs, chains, flood, rivals: Rivals::new(carver, walk) }
    }

    /// The payload is a node of a chain that may lie on a cycle of pairs, or `NONE`.
    pub fn refute(mut self, why: &Why) -> Option<()> {
        self.chains.survey(why, self.walk, self.pairs);
        self.broken_pair(why)
            .or_else(|| if why.payload == NONE { self.dead_end(why) } else { self.cycle(why) })
    }

    /// The chosen arcs from one node on, as far as another.
    fn stretch(&self, [from, to]: [u32; 2]) -> impl Iterator<Item = Link> {
        let next = |node: u32| self.chains.nodes[node as usize].next;
        let first = Some(next(from)).filter(|_| from != to);
        core::iter::successors(first, move |link| (link.node != to).then(|| next(link.node)))
    }

    fn cite_stretch(&self, why: &Why, ends: [u32; 2]) {
        why.cite_all(self.stretch(ends).map(|link| self.walk.graph.arc(link.arc)));
    }

    /// Takes the pair with the fewest arcs to cite.
    fn broken_pair(&self, why: &Why) -> Option<()> {
        let Chains { depot, first, last, .. } = self.chains;
        let is_chosen = |node| why.is_true(self.walk.graph.node(node));
        let last_len = self.stretch([last, depot]).count() as u32;
        let broken = self.pairs.iter().filter_map(|&(a, b)| {
            let [earlier, later] = [a, b].map(|node| self.chains.nodes[node as usize]);
            if earlier.chain == later.chain {
                (earlier.place > later.place).then(|| (earlier.place - later.place, [b, a], None))
            } else if later.chain == first && first != depot && is_chosen(a) {
                Some((later.place + 1, [depot, b], Some(a)))
            } else {
                (earlier.chain == last && last != depot && is_chosen(b))
                    .then(|| (last_len - earlier.place, [a, depot], Some(b)))
            }
        });
        let (_, ends, left_out) = broken.min()?;
        self.cite_stretch(why, ends);
        why.cite_all(left_out.map(|node| self.walk.graph.node(node)));
        Some(())
    }

    /// Each chain of the cycle is entered by one pair and left by another. Only the arcs between those two count.
    fn cycle(&mut self, why: &Why) -> Option<()> {
        let (graph, chains) = (&self.walk.graph, &mut self.chains);
        let pairs =
            self.pairs.iter().filter(|&&(a, b)| why.is_true(graph.node(a)) && why.is_true(graph.node(b)));
        for &(a, b) in pairs.clone() {
            let pair = [chains.chain(a), chains.chain(b)];
            if pair[0] != pair[1]
                && !pair.contains(&chains.depot)
                && pair[0] != chains.first
                && pair[1] != chains.last
            {
                chains.order(pair);
            }
        }
        let chains = &self.chains;
        let row = |node: u32| chains.nodes[chains.chain(node) as usize].row;
        let start = Some(row(why.payload)).filter(|&row| row != NONE)?;
        let later = |row: u32| {
            let rows = (0..chains.rows).filter(move |&other| chains.bit(row as usize, other));
            rows.map(|other| Link { arc: NONE, node: other as u32 })
        };
        later(start).for_each(|link| self.flood.start(link.node));
        self.flood.spread(start, later, why.stop).ok()?.then_some(())?;

        let pair = |rows: [u32; 2]| pairs.clone().find(|&&(a, b)| [row(a), row(b)] == rows);
        let backwards = self.flood.path_to(start).map(|link| link.node);
        let (mut leaves, mut at) = (pair([start, backwards.clone().last()?])?.0, start);
        for before in backwards.chain([start]) {
            let &(a, enters) = pair([before, at])?;
            let mut ends = [enters, leaves];
            ends.sort_unstable_by_key(|&node| chains.nodes[node as usize].place);
            self.cite_stretch(why, ends);
            why.cite_all(Some(graph.node(enters)).filter(|_| enters == leaves));
            (leaves, at) = (a, before);
        }
        Some(())
    }

    /// From the tip, open nodes lead only to nodes that have to wait for a chosen one.
    fn dead_end(&mut self, why: &Why) -> Option<()> {
        let (walk, graph, chains) = (self.walk, &self.walk.graph, &self.chains);
        let Chains { depot, first, last, tip, .. } = *chains;
        chains.is_under_way().then_some(())?;
        let is_end = |node| node == last || node == depot;
        let is_finishing = chains.unplaced(why, walk).next().is_none();
        let is_barred =
            |node: u32| if is_end(node) { !is_finishing } else { chains.nodes[node as usize].waits };
        self.flood
            .run(
                tip,
                NONE,
                |node| walk.forward(why, node).filter(move |_| node == tip || !is_barred(node)),
                why.stop,
            )
            .ok()?;
        self.cite_stretch(why, [depot, tip]);
        for node in self.flood.nodes().filter(|&node| node == tip || !is_barred(node)) {
            (node == tip || !why.is_true(graph.node(node))).then_some(())?;
            let is_outside = |link: &&Link| !self.flood.has(link.node) && chains.chain(link.node) != first;
            graph
                .leaving(node)
                .iter()
                .filter(is_outside)
                .try_for_each(|link| self.rivals.cite(why, link.arc))?;
        }
        if self.flood.nodes().any(is_end) {
            why.cite_any(chains.unplaced(why, walk).map(|node| graph.node(node)))?;
            self.cite_stretch(why, [if self.flood.has(last) { last } else { depot }, depot]);
        }
        for &(a, b) in self.pairs {
            let [earlier, later] = [a, b].map(|node| self.chains.chain(node));
            let is_cause = earlier != later && earlier != first && why.is_true(graph.node(a));
            if is_cause
                && self.flood.has(later)
                && later != tip
                && !is_end(later)
                && core::mem::take(&mut self.chains.at(later).waits)
            {
                why.cite(graph.node(a));
                self.cite_stretch(why, [later, b]);
            }
        }
        Some(())
    }
}
