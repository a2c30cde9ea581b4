//! Rounded capacity cuts: a set is served by at least its demand over the capacity, rounded up (Laporte and Nobert 1983).
//!
//! On routes that counts the visits to the set, and in a tree the subtrees that have their tops there. Either is its nodes less
//! the arcs within it.

mod growth;

use crate::arena::Stack;
use crate::engine::Installer;
use crate::rows::{Call, Draft, Part, Separator};
use crate::store::{GraphVar, Past, View, each};
use crate::structure::{Accumulate, Loads};
use growth::Growth;

#[derive(Clone, Copy)]
pub enum Source<'a> {
    Routes(Accumulate<'a>),
    Tree(Loads<'a>),
}

/// What a node adds, and the most that a route or a subtree may hold if this node comes last, or is its top.
#[derive(Clone, Copy, Default)]
struct Size {
    demand: i128,
    capacity: i128,
}

struct Capacity<'a> {
    source: Source<'a>,
    /// It is empty if no set needs more than one.
    sizes: Stack<'a, Size>,
}

pub fn install<'a>(into: &mut Installer<'_, 'a>, graph: &GraphVar<'a>, source: Source<'a>) {
    if into.has_rows() {
        let nodes = graph.nodes as usize;
        let sizes = into.carver.stack(nodes);
        into.separator(graph, Capacity { source, sizes }, |carver| Growth::new(carver, nodes));
    }
}

impl Capacity<'_> {
    /// Reads a node's demand from the arcs into it, or else from those out of it. Gives `None` if an amount is negative.
    fn size_on_routes(
        resource: &Accumulate,
        depot: u32,
        node: u32,
        is_at_head: bool,
        view: &Past,
    ) -> Option<Size> {
        let graph = &resource.graph;
        let links = if is_at_head { graph.entering(node) } else { graph.leaving(node) };
        let carries = |other: u32| other != node && if is_at_head { node != depot } else { other != depot };
        let amounts =
            graph.possible(view, links).filter(|link| carries(link.node)).map(|it| resource.amount(it.arc));
        let demand = Some(amounts.min().unwrap_or(0)).filter(|&demand| demand >= 0)?;
        let span = resource.bounds(view, node)[1] - resource.bounds(view, depot)[0];
        let capacity = (span + if is_at_head { 0 } else { demand }).max(1);
        Some(Size { demand: if node == depot { 0 } else { demand.min(capacity) }, capacity })
    }

    /// How many routes or subtrees all nodes would fill.
    fn pressure(&self) -> f64 {
        self.sizes.iter().map(|size| size.demand as f64 / size.capacity as f64).sum()
    }

    fn read(&mut self, nodes: u32, size: impl Fn(u32) -> Option<Size>) -> f64 {
        self.sizes.clear();
        self.sizes.extend((0..nodes).map_while(size));
        if self.sizes.len() < nodes as usize || self.pressure() <= 1.0 {
            self.sizes.clear();
        }
        self.pressure()
    }

    fn add(&self, set: &[u32], inside: &mut [bool], call: &Call, rows: &mut Draft) {
        let sizes = set.iter().map(|&node| self.sizes[node as usize]);
        let (demand, capacity) =
            sizes.fold((0, 1), |(all, most), it| (all + it.demand, it.capacity.max(most)));
        let mut least = ((demand + capacity - 1) / capacity).min(set.len() as i128) as i64;
        if let Source::Tree(_) = self.source {
            return rows.subtrees((set, inside), &call.view, least);
        }
        // Each node that is left out may save a visit.
        let (side, unit) = rows.visits();
        rows.either_side(set, inside);
        for node in set.iter().map(|&node| call.part.graph.node(node)).filter(|&it| !call.view.is_true(it)) {
            rows.literal(node, -unit);
            least -= 1;
        }
        rows.at_least(side, least * i64::from(unit));
    }
}

impl Separator for Capacity<'_> {
    fn prepare(&mut self, part: &mut Part, view: &Past) -> u64 {
        match self.source {
            Source::Routes(resource) => {
                let depot = resource.walk.and_then(|walk| walk.shared_depot()).expect("routes have a depot");
                let size =
                    |is_at_head| move |node| Self::size_on_routes(&resource, depot, node, is_at_head, view);
                let at_tail = self.read(part.graph.nodes, size(false));
                if self.read(part.graph.nodes, size(true)) < at_tail {
                    self.read(part.graph.nodes, size(false));
                }
                2 * u64::from(part.graph.arcs)
            }
            Source::Tree(Loads { demands, loads, .. }) => {
                let capacity = |node: u32| view.max(loads[node as usize]).max(1).into();
                self.read(part.graph.nodes, |node| {
                    Some(Size { demand: each(demands, node).into(), capacity: capacity(node) })
                });
                part.graph.nodes.into()
            }
        }
    }

    fn separate(&self, call: &mut Call, rows: &mut Draft) {
        let depot = match self.source {
            Source::Routes(resource) => resource.walk.and_then(|walk| walk.depot()),
            Source::Tree(_) => call.part.hub,
        };
        let mut growth = Growth::new(&mut call.scratch, self.sizes.len());
        growth.load(self.sizes.iter().map(|size| [size.demand as f32, size.capacity as f32]), depot, call);
        growth.separate(call, &mut |set, inside, call| {
            self.add(set, inside, call, rows);
            call.work += core::mem::take(&mut rows.work);
        });
    }
}
