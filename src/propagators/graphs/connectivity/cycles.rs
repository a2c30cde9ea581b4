//! The most strong components: those of the chosen arcs, over all possible nodes.
//!
//! With no fewer allowed, no arc may close a cycle through two of them. O(n + m), and a 64th of that for each
//! component that an open arc leaves backwards.

use super::chosen_cycles::ChosenCycles;
use crate::arena::Carver;
use crate::engine::{Installer, Why, on};
use crate::graph::closure::Closure;
use crate::graph::components::Condensation;
use crate::graph::stop::Stoppable;
use crate::graph::union_find::UnionFind;
use crate::propagators::common::count;
use crate::store::{GraphVar, Store};
use crate::structure::total::Total;

pub(super) struct Work<'s> {
    components: Condensation<'s>,
    pieces: UnionFind<'s>,
    closure: Closure<'s>,
    closes: &'s mut [bool],
}

/// Bounds the number of strong components, and at the bound also chooses all possible nodes.
pub fn install<'a>(into: &mut Installer<'_, 'a>, graph: GraphVar<'a>, components: Total) {
    let run = move |store: &mut Store, scratch: &mut Carver| {
        let mut work = Work::new(scratch, &graph);
        let removed = (0..graph.nodes).filter(|&node| store.is_false(graph.node(node))).count() as u32;
        let most = work.count(store, &graph)? - removed;
        if components.at_most(store, most)? {
            (0..graph.nodes).for_each(|node| store.set_if_open(graph.node(node)));
            work.keep_apart(store, &graph)?;
        }
        Ok(())
    };
    let explain = move |why: &mut Why, scratch: &mut Carver| {
        ChosenCycles::new(scratch, graph).cite_losses(why, components.cite_too_few(why, graph.nodes))
    };
    count::install(into, &graph, (components, on::ARC_CHOSEN | on::NODE_REMOVED), run, explain)
        .scratch(|carver| Work::new(carver, &graph))
        .scratch(|carver| ChosenCycles::new(carver, graph));
}

impl<'s> Work<'s> {
    pub fn new(carver: &mut Carver<'s>, graph: &GraphVar) -> Self {
        let (nodes, arcs) = (graph.nodes as usize, graph.arcs as usize);
        Self {
            components: Condensation::new(carver, nodes, arcs),
            pieces: UnionFind::new(carver, nodes),
            closure: Closure::new(carver, nodes, arcs),
            closes: carver.filled(arcs, false),
        }
    }

    pub fn count(&mut self, store: &mut Store, graph: &GraphVar) -> Stoppable<u32> {
        let heads = |node| graph.chosen(store, graph.leaving(node)).map(|link| link.node);
        self.components.find(graph.nodes, heads, &store.stop)?;
        store.work += u64::from(graph.arcs) + 2 * self.components.arcs.size() as u64;
        Ok(self.components.count())
    }

    pub fn keep_apart(&mut self, store: &mut Store, graph: &GraphVar) -> Stoppable {
        let component = |node| self.components.of(node);
        let chosen = (0..graph.nodes)
            .flat_map(|tail| self.components.arcs.successors(tail).iter().map(move |&head| [tail, head]));
        chosen.clone().for_each(|[tail, head]| _ = self.pieces.join(tail, head));
        let may_close = |&arc: &u32| {
            let [tail, head] = graph.ends(arc);
            store.is_open(graph.arc(arc))
                && component(head) > component(tail)
                && self.pieces.leader(head) == self.pieces.leader(tail)
        };
        let ways_back = (0..graph.arcs).filter(may_close).map(|arc| {
            let [tail, head] = graph.ends(arc).map(component);
            (arc, [head, tail])
        });
        let between = chosen.map(|ends| ends.map(component)).filter(|[tail, head]| tail != head);
        let work =
            self.closure.answer(between, ways_back, |arc| self.closes[arc as usize] = true, &store.stop)?;
        store.work += work + 4 * u64::from(graph.arcs);
        let closing = (0..graph.arcs).filter(|&arc| self.closes[arc as usize]);
        closing.for_each(|arc| store.set_if_open(!graph.arc(arc)));
        Ok(())
    }
}
