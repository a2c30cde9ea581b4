//! The reasons of a directed `tree`: the cut round a sink component that has no loop, the cuts round more sinks than
//! there may be trees, or the removed loops that leave too few roots.

use crate::arena::Carver;
use crate::engine::Why;
use crate::graph::Link;
use crate::graph::components::Condensation;
use crate::propagators::common::cut::cite_closed;
use crate::store::{GraphVar, View};
use crate::structure::domain::Domain;

#[derive(Clone, Copy, Default)]
struct Component {
    has_exit: bool,
    has_loop: bool,
    is_cited: bool,
}

pub struct Sinks<'s> {
    components: Condensation<'s>,
    kinds: &'s mut [Component],
}

impl<'s> Sinks<'s> {
    pub fn new(carver: &mut Carver<'s>, graph: &GraphVar) -> Self {
        let nodes = graph.nodes as usize;
        Self {
            components: Condensation::new(carver, nodes, graph.arcs as usize),
            kinds: carver.filled(nodes, Component::default()),
        }
    }

    pub fn refute(mut self, why: &Why, graph: &GraphVar, trees: &Domain) -> Option<()> {
        let forced = why.supposed_arc(graph, true);
        let links = |node| {
            let only = forced.filter(|&arc| graph.ends(arc)[0] == node);
            graph.leaving(node).iter().copied().filter(move |link| only.is_none_or(|arc| arc == link.arc))
        };
        let is_possible = |link: &Link| !why.is_false(graph.arc(link.arc));
        let heads = |node| links(node).filter(is_possible).map(|link| link.node);
        self.components.find(graph.nodes, heads, why.stop).ok()?;
        let arcs = &self.components.arcs;
        let of = |node| self.components.of(node) as usize;
        let is_candidate = |&node: &u32| arcs.successors(node).contains(&node);
        for node in 0..graph.nodes {
            let kind = &mut self.kinds[of(node)];
            kind.has_exit |= arcs.successors(node).iter().any(|&head| of(head) != of(node));
            kind.has_loop |= is_candidate(&node);
        }
        let kinds = &mut self.kinds[..self.components.count() as usize];
        if let Some(rootless) = kinds.iter_mut().find(|kind| !kind.has_exit && !kind.has_loop) {
            rootless.is_cited = true;
        } else {
            let enough = why.max(trees.integer).saturating_add(1).max(0);
            let least = enough.min(kinds.iter().filter(|kind| !kind.has_exit).count() as i64);
            let most = (0..graph.nodes).filter(is_candidate).count() as i64;
            let [needs_sinks, needs_loops] = trees.cite_none_within(why, least, most)?;
            let sinks = kinds.iter_mut().filter(|kind| needs_sinks && !kind.has_exit);
            sinks.take(least as usize).for_each(|kind| kind.is_cited = true);
            for node in (0..graph.nodes).filter(|node| needs_loops && !is_candidate(node)) {
                cite_closed(why, graph, links(node).filter(|link| link.node == node))?;
            }
        }
        (0..graph.nodes).filter(|&node| kinds[of(node)].is_cited).try_for_each(|node| {
            let is_exit =
                |link: &Link| of(link.node) != of(node) || link.node == node && !kinds[of(node)].has_loop;
            let mut exits = links(node).filter(is_exit).filter(|link| !why.is_free(!graph.arc(link.arc)));
            // One chosen arc may stand for several removed ones.
            let chosen = links(node).map(|link| graph.arc(link.arc));
            let is_several = exits.clone().nth(1).is_some();
            let found = is_several.then(|| why.cite_any(chosen)).flatten();
            found.or_else(|| cite_closed(why, graph, &mut exits))
        })
    }
}
