//! Short reasons for the removed arcs of a walk: the chosen arcs that fill a node stand for all its others.

use crate::arena::Carver;
use crate::engine::Why;
use crate::store::View;
use crate::structure::walk::Walk;

pub struct Rivals<'s, 'w> {
    walk: &'w Walk<'w>,
    /// For each port that has been looked at, whether it is full. Its chosen arcs are then cited.
    is_full: &'s mut [Option<bool>],
}

impl<'s, 'w> Rivals<'s, 'w> {
    pub fn new(carver: &mut Carver<'s>, walk: &'w Walk<'w>) -> Self {
        Self { walk, is_full: carver.filled(walk.graph.ports() as usize, None) }
    }

    /// Cites why an arc is on no path or route. `None` if it is not removed.
    pub fn cite(&mut self, why: &Why, arc: u32) -> Option<()> {
        let (graph, [tail, head]) = (&self.walk.graph, self.walk.graph.ends(arc));
        let (facts, ports) =
            ([!graph.node(tail), !graph.node(head), !graph.arc(arc)], [tail, graph.head_port(head)]);
        why.is_false(graph.arc(arc)).then_some(())?;
        let is_settled = facts.iter().any(|&fact| why.is_free(fact))
            || ports.iter().any(|&port| self.is_full[port as usize] == Some(true))
            || ports.iter().any(|&port| self.cite_if_full(why, port));
        if is_settled { Some(()) } else { why.cite_any(facts) }
    }

    fn cite_if_full(&mut self, why: &Why, port: u32) -> bool {
        let graph = &self.walk.graph;
        *self.is_full[port as usize].get_or_insert_with(|| {
            let chosen =
                graph.row(port).iter().map(|link| graph.arc(link.arc)).filter(|&arc| why.is_true(arc));
            let is_full = self.walk.shared_depot() != Some(graph.node_of(port))
                && chosen.clone().count() > usize::from(!graph.directed);
            why.cite_all(chosen.filter(|_| is_full));
            is_full
        })
    }
}
