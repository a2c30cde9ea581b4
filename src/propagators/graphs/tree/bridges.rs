//! The whole-graph pass of an undirected `tree`.
//!
//! Each component of the possible edges holds one tree at least, or one for each of its chosen
//! loops. Each *piece* of the chosen edges that has a possible loop may be a tree. Every number
//! between those two is possible. An open edge is decided when taking it, or doing without it,
//! moves that range off the number of trees. The edges that would close a cycle are gone already.

use crate::arena::Carver;
use crate::engine::{Delivery, Installer, Propagator, Tier, Why, on};
use crate::graph::depth_first::DepthFirst;
use crate::graph::lowpoints::Lowpoints;
use crate::graph::stop::{Stop, Stoppable};
use crate::graph::union_find::UnionFind;
use crate::graph::{Digraph, NONE};
use crate::store::{GraphVar, Step, Store, View};
use crate::structure::domain::Domain;

/// The loops within a set of nodes.
#[derive(Clone, Copy, Default)]
struct Loops {
    possible: u32,
    chosen: u32,
}

impl Loops {
    /// The fewest trees of a connected set.
    fn trees(self) -> i64 {
        self.chosen.max(1).into()
    }
}

struct Bridges<'a> {
    graph: GraphVar<'a>,
    trees: Domain<'a>,
}

struct Work<'s> {
    edges: Digraph<'s>,
    search: DepthFirst<'s>,
    forest: Lowpoints<'s>,
    /// The loops in each subtree of the search, and the top of each node's component.
    below: &'s mut [Loops],
    tops: &'s mut [u32],
    pieces: UnionFind<'s>,
    /// The possible loops of each piece, at its leader.
    piece_loops: &'s mut [u32],
}

impl<'s> Work<'s> {
    fn new(carver: &mut Carver<'s>, graph: &GraphVar) -> Self {
        let nodes = graph.nodes as usize;
        Self {
            edges: Digraph::new(carver, nodes, graph.links()),
            search: DepthFirst::new(carver, nodes),
            forest: Lowpoints::new(carver, nodes),
            below: carver.filled(nodes, Loops::default()),
            tops: carver.filled(nodes, NONE),
            pieces: UnionFind::new(carver, nodes),
            piece_loops: carver.filled(nodes, 0),
        }
    }

    fn survey(&mut self, store: &impl View, graph: &GraphVar, stop: &Stop) -> Stoppable {
        self.edges.load(graph.nodes, |node| graph.neighbours(store, node), stop)?;
        self.forest.find(&self.edges, 0..graph.nodes, &mut self.search, stop)?;
        for [a, b] in graph.chosen_arcs(store).map(|arc| graph.ends(arc)) {
            self.pieces.join(a, b);
        }
        for link in graph.possible(store, graph.loops()) {
            self.piece_loops[self.pieces.leader(link.node) as usize] += 1;
            self.below[link.node as usize].possible += 1;
            self.below[link.node as usize].chosen += u32::from(store.is_true(graph.arc(link.arc)));
        }
        for &node in self.forest.order() {
            self.tops[node as usize] =
                self.tops.get(self.forest.parent(node) as usize).copied().unwrap_or(node);
        }
        for &node in self.forest.order().iter().rev() {
            let loops = self.below[node as usize];
            if let Some(parent) = self.below.get_mut(self.forest.parent(node) as usize) {
                *parent = Loops {
                    possible: parent.possible + loops.possible,
                    chosen: parent.chosen + loops.chosen,
                };
            }
        }
        Ok(())
    }

    fn component(&self, node: u32) -> Loops {
        self.below[self.tops[node as usize] as usize]
    }

    /// The fewest and the most trees, or else the top of a component that has no loop.
    fn range(&self) -> Result<(i64, i64), u32> {
        let mut tops = (0..self.tops.len() as u32).filter(|&node| self.forest.parent(node) == NONE);
        let least = tops.clone().map(|top| self.component(top).trees()).sum();
        let most = self.piece_loops.iter().filter(|&&loops| loops > 0).count() as i64;
        tops.find(|&top| self.component(top).possible == 0).map_or(Ok((least, most)), Err)
    }

    fn piece(&self, node: u32) -> u32 {
        self.piece_loops[self.pieces.leader(node) as usize]
    }

    /// How far taking an open edge moves the two ends of the range inwards.
    fn with(&self, [a, b]: [u32; 2]) -> [i64; 2] {
        if a == b {
            [(self.component(a).chosen > 0).into(), 0]
        } else {
            [0, (self.piece(a) > 0 && self.piece(b) > 0).into()]
        }
    }

    /// The same for doing without it. `None` when that leaves some nodes no loop.
    fn without(&self, [a, b]: [u32; 2]) -> Option<[i64; 2]> {
        let whole = self.component(a);
        if a == b {
            return (whole.possible > 1).then(|| [0, (self.piece(a) == 1).into()]);
        }
        let hangs =
            |(child, parent)| self.forest.parent(child) == parent && self.forest.hangs_by_bridge(child);
        let Some((child, _)) = [(a, b), (b, a)].into_iter().find(|&pair| hangs(pair)) else {
            return Some([0, 0]);
        };
        let near = self.below[child as usize];
        let far = Loops { possible: whole.possible - near.possible, chosen: whole.chosen - near.chosen };
        (near.possible > 0 && far.possible > 0).then(|| [near.trees() + far.trees() - whole.trees(), 0])
    }
}

pub fn install<'a>(into: &mut Installer<'_, 'a>, graph: GraphVar<'a>, trees: Domain<'a>) {
    into.add(Tier::Pass, Bridges { graph, trees })
        .watch_graph(&graph, on::ARCS, Delivery::Wake)
        .scratch(|carver| Work::new(carver, &graph));
    trees.watch(into, 0, Delivery::Wake);
}

impl Propagator for Bridges<'_> {
    fn propagate(&mut self, store: &mut Store, scratch: &mut Carver) -> Step {
        let graph = &self.graph;
        let mut work = Work::new(scratch, graph);
        work.survey(store, graph, &store.stop)?;
        store.work += 4 * u64::from(graph.nodes + graph.arcs);

        let Some((least, most)) =
            work.range().ok().filter(|&(least, most)| self.trees.meets(store, least, most))
        else {
            return store.fail();
        };
        store.confine(self.trees.integer, least, most)?;

        let meets = self.trees.meets_narrowed(store, least, most);
        let fits = |[raised, lowered]: [i64; 2]| meets[raised as usize][lowered as usize];
        for arc in 0..graph.arcs {
            store.stop.poll(1)?;
            let (edge, ends) = (graph.arc(arc), graph.ends(arc));
            if store.is_open(edge) && !fits(work.with(ends)) {
                store.set(!edge)?;
            } else if store.is_open(edge) && !work.without(ends).is_some_and(fits) {
                store.set(edge)?;
            }
        }
        Ok(())
    }

    fn explain(&self, why: &mut Why, scratch: &mut Carver) -> Option<()> {
        let graph = &self.graph;
        let mut work = Work::new(scratch, graph);
        work.survey(why, graph, why.stop).ok()?;
        let (range, tops) = (work.range(), |ends: [u32; 2]| ends.map(|end| work.tops[end as usize]));
        let [fewest, most] = match range {
            Ok((least, most)) => self.trees.cite_none_within(why, least, most)?,
            Err(_) => [false; 2],
        };
        for arc in (0..graph.arcs).filter(|&arc| !why.is_open(graph.arc(arc))) {
            let (edge, ends @ [a, b]) = (graph.arc(arc), graph.ends(arc));
            let is_cut = tops(ends)[0] != tops(ends)[1];
            let matters = match (range, why.is_true(edge), a == b) {
                (Err(top), is_chosen, is_loop) => {
                    !is_chosen && (is_loop || is_cut) && tops(ends).contains(&top)
                }
                (_, true, true) => fewest && work.component(a).chosen > 1,
                (_, false, false) => fewest && is_cut,
                (_, true, false) => most && work.piece(a) > 1,
                (_, false, true) => most && work.piece(a) <= 1,
            };
            if matters {
                why.cite_any([edge, !edge]);
            }
        }
        Some(())
    }
}
