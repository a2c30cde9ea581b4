//! The reason for a bound by pairing. Without the barrier of a maximum matching, the single nodes fall into *clusters*
//! that no possible arc joins, and each odd one leaves a node over.

use super::Work;
use crate::engine::Why;
use crate::store::{GraphVar, View};
use crate::structure::total::cite_first;

impl Work<'_> {
    fn is_clustered(&self, node: u32) -> bool {
        self.is_single[node as usize] && !self.matching.is_in_barrier(node)
    }

    /// Cites what keeps the odd clusters apart, and returns half the size of each cluster, rounded up, in all.
    fn cite_clusters(&mut self, why: &Why, graph: &GraphVar) -> usize {
        self.pieces.reset();
        for arc in (0..graph.arcs).filter(|&arc| !why.is_false(graph.arc(arc))) {
            let [tail, head] = graph.ends(arc);
            if self.is_clustered(tail) && self.is_clustered(head) {
                self.pieces.join(tail, head);
            }
        }
        let mut halves = 0;
        for node in (0..graph.nodes).filter(|&node| self.is_clustered(node)) {
            let leader = self.pieces.leader(node);
            halves += if leader == node { self.pieces.size(leader).div_ceil(2) as usize } else { 0 };
            if self.pieces.size(leader) % 2 == 1 {
                let out = graph
                    .incident(node)
                    .filter(|link| self.is_clustered(link.node) && self.pieces.leader(link.node) != leader);
                why.cite_all(out.map(|link| !graph.arc(link.arc)));
            }
        }
        halves
    }

    /// Cites that there are `count` arcs: one for every two nodes of a cluster, and chosen ones, which touch none of those.
    pub(super) fn cite_arcs(&mut self, why: &Why, graph: &GraphVar, count: usize) -> Option<()> {
        why.cite_all((0..graph.nodes).filter(|&node| self.is_clustered(node)).map(|node| graph.node(node)));
        let rest = count.saturating_sub(self.cite_clusters(why, graph));
        cite_first(graph.chosen_arcs(why), rest, |arc| why.cite(graph.arc(arc)))
    }

    /// Cites that there are `lost` components fewer than nodes. One within a cluster takes two of its nodes. Each removed
    /// node is another loss, and so is each arc of a forest of chosen ones.
    pub(super) fn cite_losses(&mut self, why: &Why, graph: &GraphVar, lost: usize) -> Option<()> {
        let loops = graph.loops().iter().filter(|link| self.is_clustered(link.node));
        why.cite_all(loops.map(|link| !graph.arc(link.arc)));
        let rest = lost.saturating_sub(self.cite_clusters(why, graph));
        let joins = |&arc: &u32| self.pieces.join(graph.ends(arc)[0], graph.ends(arc)[1]).is_some();
        let forest = graph.chosen_arcs(why).filter(joins).map(|arc| graph.arc(arc));
        let removed = (0..graph.nodes).map(|node| !graph.node(node)).filter(|&removed| why.is_true(removed));
        cite_first(forest.chain(removed), rest, |fact| why.cite(fact))
    }
}
