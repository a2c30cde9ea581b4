//! At the chosen node with the fewest open arcs, takes the arc to the
//! neighbour with the fewest, or the cheapest arc when the graph's weight is minimised. It stays at
//! that node until it is decided, so that a failure is resolved where it arose.
//!
//! That never tries an arc between two nodes with many, so half of all restarts begin at such a node, at random.
//!
//! It hears of changes as a propagator does, but keeps no counts until it is first asked.

use crate::engine::{Branch, Brancher, Change, Context, Delivery, Installer, Propagator, Tier, on};
use crate::graph::NONE;
use crate::graph::buckets::Buckets;
use crate::store::{Step, Store};
use crate::structure::Posted;

/// Set in a port's count while its node is not chosen.
const UNCHOSEN: u32 = 1 << 31;

struct Fewest<'a> {
    graph: Posted<'a>,
    /// The search may branch at the ports before this one.
    branching_ports: u32,
    open: &'a mut [u32],
    queue: Buckets<'a>,
    counting: bool,
    focus: u32,
}

/// With `at_heads`, the arcs into a node are branched on as well as those out of it.
pub fn install<'a>(into: &mut Installer<'_, 'a>, graph: Posted<'a>, at_heads: bool) {
    if !into.uses.levels {
        return;
    }
    let branching_ports = if at_heads { graph.var.ports() } else { graph.var.nodes };
    let open = into.carver.filled(graph.var.ports() as usize, 0);
    let queue = Buckets::new(into.carver, branching_ports as usize);
    let fewest = into.share(Fewest { graph, branching_ports, open, queue, counting: false, focus: NONE });
    into.add(Tier::Cheap, fewest)
        .watch_graph(&graph.var, on::ARCS | on::NODE_CHOSEN, Delivery::Notify)
        .brancher(fewest);
}

impl Fewest<'_> {
    fn set(&mut self, port: u32, open: u32) {
        self.open[port as usize] = open;
        if port < self.branching_ports {
            self.queue.set(port, (1..UNCHOSEN).contains(&open).then_some(open));
        }
    }

    /// Takes a change in, with `sign` 1, or back, with -1.
    #[inline]
    fn count(&mut self, change: Change, sign: i32) {
        if self.counting {
            self.recount(change, sign);
        }
    }

    fn recount(&mut self, change: Change, sign: i32) {
        let graph = &self.graph.var;
        let ([tail, head], amount) = match change {
            Change::Arc { arc, .. } => (graph.ends(arc), sign),
            Change::Node { node, .. } => ([node; 2], UNCHOSEN as i32),
            _ => return,
        };
        let head = graph.head_port(head);
        for port in [tail].into_iter().chain((head != tail).then_some(head)) {
            self.set(port, self.open[port as usize].wrapping_sub(amount as u32));
        }
    }

    fn begin_counting(&mut self, store: &mut Store) {
        let graph = self.graph.var;
        for port in (0..graph.ports()).rev() {
            let open =
                graph.row(port).iter().filter(|link| store.is_open(graph.arc(link.arc))).count() as u32;
            self.set(
                port,
                if store.is_true(graph.node(graph.node_of(port))) { open } else { open | UNCHOSEN },
            );
        }
        self.counting = true;
    }
}

impl Propagator for Fewest<'_> {
    fn notify(&mut self, _: &mut Store, change: Change) -> Step<bool> {
        self.count(change, 1);
        Ok(false)
    }

    fn notify_removed(&mut self, _: &mut Store, first: u32, arcs: &[u32]) -> Step<bool> {
        if self.counting {
            arcs.iter().for_each(|&arc| self.recount(Change::Arc { arc: first + arc, chosen: false }, 1));
        }
        Ok(false)
    }

    fn undo(&mut self, change: Change) {
        self.count(change, -1);
    }
}

impl Brancher for Fewest<'_> {
    fn decide(&mut self, store: &mut Store, context: &mut Context) -> Option<Branch> {
        if !self.counting {
            self.begin_counting(store);
        }
        let is_contrary = context.request.is_restart && context.random.below(2) == 0;
        if is_contrary {
            let ports = (0..self.branching_ports).filter(|&port| self.queue.contains(port));
            self.focus = ports.max_by_key(|&port| (self.open[port as usize], context.random.word()))?;
            store.work += u64::from(self.branching_ports) / 4;
        } else if self.focus == NONE || !self.queue.contains(self.focus) {
            self.focus = self.queue.least()?.0;
        }
        let graph = &self.graph.var;
        let weights = self.graph.cost(context.request.goal);
        let row = graph.row(self.focus);
        store.work += row.len() as u64;
        let best = row.iter().filter(|link| store.is_open(graph.arc(link.arc))).min_by_key(|&&link| {
            let cost = weights.map(|weights| weights.of(link.arc));
            let rank = (cost, self.open[graph.across(self.focus, link) as usize]);
            ((!is_contrary).then_some(rank), context.random.word())
        });
        best.map(|link| graph.arc(link.arc).into())
    }
}
