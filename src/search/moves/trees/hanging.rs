//! Finds the cheapest arc by which to hang an orphan.

use super::Trees;
use crate::graph::stop::{Stop, Stoppable};
use crate::graph::{Link, NONE};
use crate::local_search::Trial;

/// At least so many nodes of an orphan are tried as its top, and so many ways of each.
pub const LEAST_EFFORT: usize = 12;
/// One in so many better arcs is overlooked, so that the same ruin may be mended in other ways.
const BLINK: u32 = 32;

/// The arcs that a node always tries, however dear they are.
#[derive(Clone, Copy)]
pub struct Exit {
    /// Its loop, and its cheapest arc to a likely root. Either may be [`NONE`].
    pub arcs: [u32; 2],
    /// The cost of the second, in typical costs.
    pub remoteness: f32,
}

/// The search for one orphan's arc.
struct ArcSearch<'q, 'a, 't> {
    trees: &'q Trees<'a>,
    trial: &'q mut Trial<'t>,
    orphan: u32,
    shuns_orphans: bool,
    best: (f64, u32),
}

impl ArcSearch<'_, '_, '_> {
    /// Tries a link from a node, for which the arc and the turning cost `length`.
    #[inline]
    fn consider(&mut self, node: u32, link: Link, length: f64) {
        let Trees { forest, quantities, list, miscount, root_cost, .. } = self.trees;
        let turned = i32::from(node != self.orphan);
        self.trial.work += 2;
        let price = if link.node == node {
            let [before, after] = [0, 1].map(|more| self.trees.miscounted(forest.totals.roots + more));
            root_cost + miscount.weight * (after - before) + forest.strain(node, [turned, 0])
        } else if list.has(link.node) {
            return;
        } else {
            let (top, price) = quantities.price(forest, self.orphan, node, link, self.trial);
            if top == self.orphan || self.shuns_orphans && forest.is_orphan(top) {
                return;
            }
            price + forest.strain(node, [turned, 1]) + forest.strain(link.node, [1, 1])
        };
        if length + price < self.best.0 && (self.best.1 == NONE || self.trial.random.below(BLINK) > 0) {
            self.best = (length + price, link.arc);
        }
    }

    /// Tries the exits of a node, and so many of its ways.
    fn consider_node(&mut self, node: u32, width: usize) {
        let Trees { forest, ways, exits, turns, .. } = self.trees;
        let turn = turns[node as usize]
            + if node == self.orphan { 0.0 } else { forest.strain(self.orphan, [-1, 0]) };
        // Where a row or a degree may want an arc, its cost says little.
        let is_sorted = !forest.has_rows && !forest.has_limits;
        self.trial.work += 4;
        for way in ways.up(node).iter().take(width) {
            if is_sorted && turn + way.length >= self.best.0 {
                break;
            }
            let length = turn + forest.way_charge(way, self.trial);
            self.consider(node, way.link, length);
        }
        for arc in exits[node as usize].arcs.into_iter().filter(|&arc| arc != NONE) {
            let (length, head) = (turn + forest.arc_charge(arc, self.trial), forest.graph.ends(arc)[1]);
            if head == node || !is_sorted || length < self.best.0 {
                self.consider(node, Link { arc, node: head }, length);
            }
        }
    }
}

impl Trees<'_> {
    /// Finds the exits, and the arcs back.
    pub(super) fn survey(&mut self, stop: &Stop, typical: f64, trial: &mut Trial) -> Stoppable {
        let (forest, graph, edges) = (&self.forest, &self.forest.graph, self.forest.edges.len);
        let cost = |arc: u32| forest.costs.get(arc as usize).copied().unwrap_or(f64::INFINITY);
        let keep_cheaper =
            |known: &mut u32, arc| *known = if cost(arc) < cost(*known) { arc } else { *known };
        self.exits.refill(graph.nodes as usize, Exit { arcs: [NONE; 2], remoteness: 0.0 });
        self.backs.refill(graph.arcs as usize, NONE);
        // Until the gates are found, their places hold the arcs back to the node at hand.
        for node in 0..graph.nodes {
            stop.poll(3 * graph.entering(node).len() as u64)?;
            graph
                .entering(node)
                .iter()
                .for_each(|it| keep_cheaper(&mut self.exits[it.node as usize].arcs[1], it.arc));
            for link in graph.leaving(node) {
                let twin =
                    (link.arc + edges).checked_rem(2 * edges).filter(|&twin| cost(twin) < f64::INFINITY);
                let back =
                    if edges > 0 { twin.unwrap_or(NONE) } else { self.exits[link.node as usize].arcs[1] };
                self.backs[link.arc as usize] = back;
            }
            graph.entering(node).iter().for_each(|link| self.exits[link.node as usize].arcs[1] = NONE);
        }
        graph
            .loops()
            .iter()
            .for_each(|link| keep_cheaper(&mut self.exits[link.node as usize].arcs[0], link.arc));
        let has_roots = graph.loops().iter().any(|link| forest.is_required(link.arc));
        for node in 0..graph.nodes {
            let is_root = |arc| arc != NONE && (!has_roots || forest.is_required(arc));
            let gate =
                self.ways.up(node).iter().find(|way| is_root(self.exits[way.link.node as usize].arcs[0]));
            if let Some(way) = gate {
                let exit = &mut self.exits[node as usize];
                (exit.arcs[1], exit.remoteness) = (way.link.arc, (way.length / typical) as f32);
            }
        }
        trial.work += 6 * u64::from(graph.arcs);
        Ok(())
    }

    /// Lists an orphan's nodes, and works out what it costs to make the first few its top. Returns how many those are.
    fn price_turns(&mut self, orphan: u32, trial: &mut Trial) -> usize {
        let (forest, graph) = (&self.forest, &self.forest.graph);
        forest.list_subtree(
            orphan,
            if self.quantities.has_depths() { usize::MAX } else { self.effort },
            &mut self.list,
        );
        self.quantities.survey(forest, &self.list, trial);
        let count = self.list.len().min(self.effort);
        self.turns[orphan as usize] = 0.0;
        for &node in &self.list[1..count] {
            let up = forest.at(node).up;
            let (back, above) = (self.backs[up.arc as usize], self.turns[up.node as usize]);
            self.turns[node as usize] = if back == NONE || above == f64::INFINITY {
                f64::INFINITY
            } else {
                let rows = if forest.has_rows {
                    trial.rows.price(&[!graph.arc(up.arc), graph.arc(back)])
                } else {
                    0.0
                };
                let arcs = forest.costs[back as usize] - forest.costs[up.arc as usize] + rows;
                above + arcs + self.quantities.price_turn(orphan, node, up, back)
            };
        }
        trial.work += 2 * self.list.len() as u64 + 6 * count as u64;
        count
    }

    /// The price of the cheapest arc, and that arc.
    pub(super) fn cheapest_arc(&mut self, orphan: u32, trial: &mut Trial) -> Option<(f64, u32)> {
        let count = self.price_turns(orphan, trial);
        let mut search =
            ArcSearch { trees: self, trial, orphan, shuns_orphans: false, best: (f64::INFINITY, NONE) };
        for (width, shuns_orphans) in [(self.effort, self.shuns_orphans), (usize::MAX, false)] {
            search.shuns_orphans = shuns_orphans;
            for &node in self.list[..count].iter().filter(|&&node| self.turns[node as usize] < f64::INFINITY)
            {
                search.consider_node(node, width);
            }
            if search.best.1 != NONE {
                return Some(search.best);
            }
        }
        None
    }
}
