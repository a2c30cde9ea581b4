//! The reason why some nodes lie in different components: sets that no arc leaves. O(n + m).
//!
//! With the components in order, what the first few nodes reach holds none of the later ones. So the reason is the lost
//! arcs out of each such set, or those into the sets that reach the last few, if they are fewer.

use crate::arena::{Carver, Stack};
use crate::engine::Why;
use crate::graph::components::Condensation;
use crate::graph::flood::Flood;
use crate::graph::{Link, NONE};
use crate::propagators::common::cut::{is_lost, losses};
use crate::store::{GraphVar, Literal, View};

/// The ways through a graph, with or without regard to direction.
#[derive(Clone, Copy)]
pub struct Traversal<'a> {
    pub graph: GraphVar<'a>,
    pub is_directed: bool,
}

impl Traversal<'_> {
    fn links(&self, node: u32, is_forward: bool) -> impl Iterator<Item = Link> {
        let rows = [self.graph.leaving(node), self.graph.entering(node)];
        let other =
            if self.graph.directed && !self.is_directed { rows[usize::from(is_forward)] } else { &[] };
        rows[usize::from(!is_forward)].iter().chain(other).copied()
    }

    fn steps(&self, why: &Why, node: u32, is_forward: bool) -> impl Iterator<Item = Link> {
        self.links(node, is_forward).filter(|&link| !is_lost(why, &self.graph, link))
    }

    /// Cites that none of `nodes` reaches a later one, if none does.
    pub fn cite_order(&self, why: &Why, flood: &mut Flood, nodes: &[u32]) -> Option<()> {
        let mut borders = |is_forward: bool, visit: &mut dyn FnMut([Literal; 2])| {
            flood.clear();
            let nth = |place: usize| nodes[if is_forward { place } else { nodes.len() - 1 - place }];
            for place in 1..nodes.len() {
                flood.start(nth(place - 1));
                flood.spread(NONE, |node| self.steps(why, node, is_forward), why.stop).ok()?;
                let links = flood.since(nth(place - 1)).flat_map(|node| self.links(node, is_forward));
                links.filter(|link| !flood.has(link.node)).for_each(|link| visit(losses(&self.graph, link)));
                (!flood.has(nth(place))).then_some(())?;
            }
            Some(())
        };
        let mut size = |is_forward| {
            let mut size = 0u32;
            let mut count =
                |losses: [Literal; 2]| size += u32::from(!losses.into_iter().any(|loss| why.is_free(loss)));
            borders(is_forward, &mut count).map(|()| size)
        };
        let is_forward = size(true)? <= size(false)?;
        borders(is_forward, &mut |losses| _ = why.cite_any(losses))
    }
}

pub struct Apart<'s, 'a> {
    ways: Traversal<'a>,
    components: Condensation<'s>,
    /// A node of each component that counts, or `NONE`.
    members: Stack<'s, u32>,
    flood: Flood<'s>,
}

impl<'s, 'a> Apart<'s, 'a> {
    pub fn new(carver: &mut Carver<'s>, ways: Traversal<'a>) -> Self {
        let nodes = ways.graph.nodes as usize;
        Self {
            ways,
            components: Condensation::new(
                carver,
                nodes,
                (ways.graph.arcs as usize) << u32::from(!ways.is_directed),
            ),
            members: carver.stack(nodes),
            flood: Flood::new(carver, nodes),
        }
    }

    /// Cites `count` chosen nodes in different components, if there are so many. The components of the nodes that are
    /// `spare` do not count, but are also shown to differ, from those and from each other.
    pub fn cite(mut self, why: &Why, count: usize, is_spare: impl Fn(u32) -> bool) -> Option<()> {
        let graph = &self.ways.graph;
        let steps = |node| self.ways.steps(why, node, true).map(|link| link.node);
        self.components.find(graph.nodes, steps, why.stop).ok()?;
        self.members.refill(self.components.count() as usize, NONE);
        for node in (0..graph.nodes).filter(|&node| is_spare(node) || why.is_true(graph.node(node))) {
            let member = &mut self.members[self.components.of(node) as usize];
            if *member == NONE || is_spare(node) || !is_spare(*member) && why.is_free(graph.node(node)) {
                *member = node;
            }
        }
        let (mut kept, mut left) = (0, count);
        for component in 0..self.members.len() {
            let member = self.members[component];
            if member != NONE && (is_spare(member) || left > 0) {
                left -= usize::from(!is_spare(member));
                (self.members[kept], kept) = (member, kept + 1);
            }
        }
        let members = (left == 0).then(|| &self.members[..kept])?;
        why.cite_all(members.iter().filter(|&&node| !is_spare(node)).map(|&node| graph.node(node)));
        self.ways.cite_order(why, &mut self.flood, members)
    }
}
