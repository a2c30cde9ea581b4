//! The fewest components, direction ignored: those of the possible graph that hold a chosen node.
//!
//! With no more allowed, the others go, and the bridges and articulation points between chosen nodes stay. O(n + m) for a
//! whole run. From then on each component has a root, and `rooted` follows changes.

use super::apart::{Apart, Traversal};
use super::rooted;
use crate::arena::Carver;
use crate::engine::{Change, Changes, Delivery, Followed, Installer, Propagator, Tier, Why, on};
use crate::graph::depth_first::DepthFirst;
use crate::graph::lowpoints::Lowpoints;
use crate::graph::nearby::Ways;
use crate::graph::{Digraph, Link, NONE};
use crate::propagators::common::cut::remove_outside;
use crate::propagators::common::ranked::{Lens, Ranked};
use crate::propagators::common::replay::{Moment, News, Reading, Replay};
use crate::store::{GraphVar, Step, Store, TrailedCell};
use crate::structure::total::Total;

struct Cuts<'a> {
    graph: GraphVar<'a>,
    components: Total,
    ranked: Ranked<'a, 1>,
    /// It is 1 once a whole run has found that no more components are allowed.
    is_tight: TrailedCell,
}

struct Work<'s> {
    edges: Digraph<'s>,
    search: DepthFirst<'s>,
    forest: Lowpoints<'s>,
    /// Whether a node's subtree holds a chosen node.
    holds: &'s mut [bool],
}

/// The arcs at a node, whichever way they point.
#[derive(Clone, Copy)]
struct Around;

impl Lens for Around {
    #[inline]
    fn links(self, moment: &Moment, node: u32, is_forward: bool) -> impl Iterator<Item = Link> {
        let entering = if moment.graph.directed { moment.graph.entering(node) } else { &[] };
        let ways = |row| moment.ways_in(row, node, is_forward);
        ways(moment.graph.leaving(node)).chain(ways(entering))
    }
}

pub fn install<'a>(into: &mut Installer<'_, 'a>, graph: GraphVar<'a>, components: Total) {
    let ranked = Ranked::new(into, Replay { graph, reading: Reading::BothWays }, graph.nodes);
    let (scratch, is_tight) = (ranked.scratch(), into.cell(1));
    into.add(Tier::Check, Cuts { graph, components, ranked, is_tight })
        .watch_graph(&graph, on::SHRINKING, Delivery::Repeat)
        .follows(scratch)
        .scratch(|carver| Work::new(carver, &graph))
        .scratch(|carver| Apart::new(carver, Traversal { graph, is_directed: false }));
    components.watch(into, &graph);
}

impl<'s> Work<'s> {
    fn new(carver: &mut Carver<'s>, graph: &GraphVar) -> Self {
        let nodes = graph.nodes as usize;
        Self {
            edges: Digraph::new(carver, nodes, 2 * graph.arcs as usize),
            search: DepthFirst::new(carver, nodes),
            forest: Lowpoints::new(carver, nodes),
            holds: carver.filled(nodes, false),
        }
    }
}

impl Propagator for Cuts<'_> {
    fn notify(&mut self, store: &mut Store, _: Change) -> Step<bool> {
        Ok(self.components.may_be_tight(store))
    }

    fn propagate(&mut self, store: &mut Store, scratch: &mut Carver) -> Step {
        self.ranked.fall_behind();
        let graph = &self.graph;
        let Work { mut edges, mut search, mut forest, holds } = Work::new(scratch, graph);
        let others =
            |node| graph.around(store, node).map(|link| link.node).filter(move |&other| other != node);
        edges.load(graph.nodes, others, &store.stop)?;
        store.work += u64::from(graph.arcs) + 2 * edges.size() as u64;
        forest.find(&edges, graph.chosen_nodes(store), &mut search, &store.stop)?;
        let tops = forest.order().iter().copied().filter(|&node| forest.parent(node) == NONE);
        if !self.components.at_least(store, tops.clone().count() as u32)? {
            return Ok(());
        }
        if store.cell(self.is_tight) == 0 {
            store.set_cell(self.is_tight, 1);
            self.ranked.plant(0, tops);
        }
        prune(store, graph, &forest, holds)
    }

    fn follow(&mut self, store: &mut Store, scratch: &mut Carver, changes: &Changes) -> Followed<u32> {
        if store.cell(self.is_tight) == 1 {
            return self
                .ranked
                .follow((store, scratch, changes), Around, rooted::take_in)
                .map(|_| store.now());
        }
        // Until then nothing follows while the components that hold a chosen node stay as many. Where one is allowed, there is none.
        let allows_one = matches!(self.components, Total::Between(_, 1));
        let may_be_tight = self.components.may_be_tight(store);
        self.ranked.search((store, scratch, changes), Around, |seen, work, news| {
            let (graph, searches) = (seen.moment.graph, &mut work.searches);
            Ok(match news {
                News::Removed(_, [a, b]) => {
                    allows_one || a == b || searches.join((seen, true), [a, b], &mut work.path)?.is_ok()
                }
                News::ChosenNode(node) => {
                    let is_chosen = |other| seen.moment.past.is_true(graph.node(other));
                    !allows_one && searches.nearest(node, |node| seen.links(node, true), is_chosen)?.is_some()
                }
                News::ChosenArc(_) => true,
                News::Other(event) => !(may_be_tight && self.components.is_moved_by(event)),
            })
        })
    }

    fn explain(&self, why: &mut Why, scratch: &mut Carver) -> Option<()> {
        let ways = Traversal { graph: self.graph, is_directed: false };
        Apart::new(scratch, ways).cite(why, self.components.cite_too_many(why), |_| false)
    }
}

fn prune(store: &mut Store, graph: &GraphVar, forest: &Lowpoints, holds: &mut [bool]) -> Step {
    remove_outside(store, graph, |node| forest.is_reached(node))?;
    for &node in forest.order().iter().rev() {
        let parent = forest.parent(node);
        if parent == NONE || !holds[node as usize] && !store.is_true(graph.node(node)) {
            continue;
        }
        holds[parent as usize] = true;
        if forest.hangs_by_parent(node) {
            store.set(graph.node(parent))?;
        }
        if forest.hangs_by_bridge(node) {
            let bridge = graph.around(store, node).find(|link| link.node == parent);
            bridge.into_iter().try_for_each(|link| store.set(graph.arc(link.arc)))?;
        }
    }
    Ok(())
}
