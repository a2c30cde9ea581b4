//! Bounds routes under their tightest resource by [q-routes](crate::graph::q_routes), aside from the search.
//!
//! It relaxes the model as the search began, and gives a bound and nothing else. On a hundred nodes and more, that is far better
//! than what the linear program reaches in the same time.

mod reader;

use super::lagrangian::hook_of;
use crate::engine::{Aim, Aside, Extent, Installer, Propagator, Relaxation};
use crate::graph::q_routes::{MOST_LEVELS, QRoutes};
use crate::store::Store;
use crate::structure::walk::{Kind, Walk};
use crate::structure::{Graphs, Posted};
use reader::{Prices, Reader};

/// It serves what the linear program does.
const MOST_NODES: usize = Extent::MOST_NODES;
const MOST_ARCS: usize = Extent::MOST_VARIABLES;
/// The levels times the nodes are no more than this, and the levels times the arcs no more than that.
const MOST_LABELS: usize = 1 << 19;
const MOST_STEPS: usize = 1 << 27;

struct Routes<'a> {
    reader: Reader<'a>,
    aim: Aim<'a>,
    prices: Option<Prices<'a>>,
    routes: QRoutes<'a>,
}

/// Takes directed routes, or the orientation of undirected ones.
pub fn install<'a>(into: &mut Installer<'_, 'a>, walk: Walk<'a>, posted: Posted<'a>, graphs: Graphs<'_, 'a>) {
    let Kind::Routes { depot, count } = walk.kind else { return };
    let (nodes, arcs) = (walk.graph.nodes as usize, walk.graph.arcs as usize);
    if !into.has_rows() || hook_of(&posted, graphs, into).is_none() {
        return;
    }
    let labels = nodes
        .saturating_mul(MOST_LEVELS)
        .min(arcs.saturating_add(4 * nodes).saturating_mul(8))
        .min(MOST_LABELS);
    let most_levels = (labels / nodes.max(1)).min(MOST_STEPS / arcs.max(1));
    let graphs = posted.with_undirected(graphs);
    let reader = Reader::new(into.carver, (walk, depot, count[0].0), graphs, most_levels);
    let routes = QRoutes::new(into.carver, nodes.min(MOST_NODES), arcs.min(MOST_ARCS), labels);
    let routes = into.share(Routes { reader, aim: Aim::default(), prices: None, routes });
    into.relaxation(routes);
}

/// It deduces nothing, and nothing wakes it.
impl Propagator for Routes<'_> {}

impl<'a> Relaxation<'a> for Routes<'a> {
    fn aim(&mut self, aim: &Aim<'a>) -> bool {
        if core::mem::replace(&mut self.aim, *aim).objective() != aim.objective() {
            self.prices = self.reader.aim(aim.goal);
        }
        false
    }

    fn work_aside(&mut self, store: &Store, budget: u64) -> Option<Aside> {
        let (prices, view, mut work) = (self.prices?, store.before(self.aim.assumed), 0);
        while work < budget && self.reader.is_reading() {
            work += self.reader.read(&prices, &view, &mut self.routes);
        }
        if !self.reader.is_done() || self.routes.is_finished {
            return (work > 0).then_some(Aside { work, bound: None });
        }
        work += self.routes.run(budget.saturating_sub(work));
        Some(Aside { work, bound: self.routes.bound.and_then(|bound| self.reader.bound(&prices, bound)) })
    }
}
