//! The two bounds that pair off nodes without a chosen arc: the fewest arcs, and the most components.
//!
//! Both are sharp. At either, a solution is a maximum matching of those nodes with one arc for each that is left
//! over, and the rules are arc consistent. The matching stays warm between passes.

use crate::arena::Carver;
use crate::engine::{Installer, on};
use crate::filters::count;
use crate::filters::sum::Total;
use crate::graph::NONE;
use crate::graph::matching::Matching;
use crate::graph::union_find::UnionFind;
use crate::store::{GraphVar, Step, Store};

struct Work<'s> {
    /// Whether a node is among those to pair off.
    is_single: &'s mut [bool],
    matching: Matching<'s>,
    pieces: UnionFind<'s>,
}

/// Every chosen node without a chosen arc needs one, and an arc serves two at most.
pub fn install_fewest_arcs<'a>(into: &mut Installer<'_, 'a>, graph: GraphVar<'a>, arcs: Total) {
    install(into, graph, arcs, move |work, store, mates| {
        graph.chosen_nodes(store).for_each(|node| work.is_single[node as usize] = true);
        let chosen = work.settle(store, &graph);
        let singles = work.is_single.iter().filter(|&&is_single| is_single).count() as u32;
        let pairs = work.pair_off(store, &graph, mates);
        if arcs.at_least(store, chosen + singles - pairs)? {
            work.prune(store, &graph, mates, |_, _| false);
        }
        Ok(())
    });
}

/// A node with a possible loop is a component by itself, and any other takes a partner to be a new one.
pub fn install_most_components<'a>(into: &mut Installer<'_, 'a>, graph: GraphVar<'a>, components: Total) {
    install(into, graph, components, move |work, store, mates| {
        (0..graph.nodes).for_each(|node| work.is_single[node as usize] = !store.is_false(graph.node(node)));
        work.settle(store, &graph);
        graph.possible(store, graph.loops()).for_each(|link| work.is_single[link.node as usize] = false);
        let is_piece = |&node: &u32| {
            !work.is_single[node as usize]
                && !store.is_false(graph.node(node))
                && work.pieces.leader(node) == node
        };
        let pieces = (0..graph.nodes).filter(is_piece).count() as u32;
        let pairs = work.pair_off(store, &graph, mates);
        if components.at_most(store, pieces + pairs)? {
            let is_needed = |&node: &u32| !work.is_single[node as usize] || !work.matching.is_avoidable(node);
            (0..graph.nodes).filter(is_needed).for_each(|node| store.set_if_open(graph.node(node)));
            work.prune(store, &graph, mates, |pieces, [a, b]| pieces.leader(a) == pieces.leader(b));
        }
        Ok(())
    });
}

fn install<'a>(
    into: &mut Installer<'_, 'a>,
    graph: GraphVar<'a>,
    count: Total,
    run: impl Fn(&mut Work, &mut Store, &mut [u32]) -> Step + Send + 'a,
) {
    let mates = into.carver.filled(graph.nodes as usize, NONE);
    count::install(into, &graph, (count, on::ARCS | on::NODE_CHOSEN), move |store, scratch| {
        let mut work = Work::new(scratch, &graph);
        let step = run(&mut work, store, mates);
        store.work += 2 * u64::from(graph.nodes + graph.arcs) + work.matching.work();
        step
    })
    .scratch(|carver| Work::new(carver, &graph));
}

/// Makes `mates` a maximum matching of the single nodes by possible arcs, and returns its size.
pub fn pair_off(
    matching: &mut Matching,
    (store, graph): (&Store, &GraphVar),
    is_single: impl Fn(u32) -> bool,
    mates: &mut [u32],
) -> u32 {
    for node in 0..graph.nodes {
        let others = is_single(node).then(|| graph.around(store, node)).into_iter().flatten();
        matching.graph.push(others.map(|link| link.node).filter(|&other| other != node && is_single(other)));
    }
    matching.maximize(mates)
}

impl<'s> Work<'s> {
    fn new(carver: &mut Carver<'s>, graph: &GraphVar) -> Self {
        let nodes = graph.nodes as usize;
        Self {
            is_single: carver.filled(nodes, false),
            matching: Matching::new(carver, nodes, graph.arcs as usize),
            pieces: UnionFind::new(carver, nodes),
        }
    }

    /// Takes in the chosen arcs, and counts them.
    fn settle(&mut self, store: &Store, graph: &GraphVar) -> u32 {
        let ends = graph.chosen_arcs(store).map(|arc| graph.ends(arc));
        ends.fold(0, |count, [tail, head]| {
            (self.is_single[tail as usize], self.is_single[head as usize]) = (false, false);
            self.pieces.join(tail, head);
            count + 1
        })
    }

    fn pair_off(&mut self, store: &Store, graph: &GraphVar, mates: &mut [u32]) -> u32 {
        pair_off(&mut self.matching, (store, graph), |node| self.is_single[node as usize], mates)
    }

    /// Removes the arcs that neither belong to a maximum matching nor serve a node that one leaves over. `is_free`
    /// judges those with no single end. An arc that all solutions need is then the last one at a chosen node.
    fn prune(
        &mut self,
        store: &mut Store,
        graph: &GraphVar,
        mates: &[u32],
        is_free: impl Fn(&UnionFind, [u32; 2]) -> bool,
    ) {
        self.matching.find_cycles(mates);
        for tail in 0..graph.nodes {
            for link in graph.leaving(tail).iter().filter(|link| graph.directed || link.node >= tail) {
                let (arc, ends) = (graph.arc(link.arc), [tail, link.node]);
                let stays = match ends.map(|end| self.is_single[end as usize]) {
                    _ if !store.is_open(arc) => continue,
                    [false, false] => is_free(&self.pieces, ends),
                    [true, true] if tail != link.node => self.matching.is_matchable(mates, ends),
                    [is_tail, _] => self.matching.is_avoidable(if is_tail { tail } else { link.node }),
                };
                if !stays {
                    store.set_if_open(!arc);
                }
            }
        }
    }
}
