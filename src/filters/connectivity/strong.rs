//! The fewest strong components: those of the possible graph that hold a chosen node, and in a graph without
//! isolated nodes also those that it takes to give each chosen node a neighbour.
//!
//! With no more allowed, the others go, and whatever holds two chosen nodes of a component together stays. O(m log n).

use super::neighbours::Neighbours;
use super::passage::Passage;
use crate::arena::Carver;
use crate::engine::{Installer, on};
use crate::filters::count;
use crate::filters::sum::Total;
use crate::graph::NONE;
use crate::graph::components::Components;
use crate::store::{GraphVar, Step, Store};

struct Work<'s> {
    passage: Passage<'s>,
    components: Components<'s>,
    /// A chosen node of each component, or `NONE`.
    roots: &'s mut [u32],
    neighbours: Option<Neighbours<'s>>,
}

pub fn install<'a>(into: &mut Installer<'_, 'a>, graph: GraphVar<'a>, components: Total, may_isolate: bool) {
    count::install(into, &graph, (components, on::SHRINKING), move |store, scratch| {
        Work::new(scratch, &graph, may_isolate).run(store, &graph, components)
    })
    .scratch(|carver| Work::new(carver, &graph, may_isolate));
}

impl<'s> Work<'s> {
    fn new(carver: &mut Carver<'s>, graph: &GraphVar, may_isolate: bool) -> Self {
        Self {
            passage: Passage::new(carver, graph),
            components: Components::new(carver, graph.nodes as usize),
            roots: carver.filled(graph.nodes as usize, NONE),
            neighbours: (!may_isolate).then(|| Neighbours::new(carver, graph)),
        }
    }

    fn run(&mut self, store: &mut Store, graph: &GraphVar, count: Total) -> Step {
        (0..graph.nodes).for_each(|node| self.passage.steps.push(graph.neighbours(store, node)));
        store.work += u64::from(graph.arcs) + 2 * self.passage.steps.size() as u64;
        self.components.find(&self.passage.steps, &mut self.passage.search);
        let component = |node| self.components.of(node);
        graph.chosen_nodes(store).for_each(|node| self.roots[component(node) as usize] = node);
        let roots = self.roots.iter().copied().filter(|&root| root != NONE);
        let is_held = |component: u32| self.roots[component as usize] != NONE;
        let more = self.neighbours.as_mut().map_or(0, |more| more.count(store, graph, component, is_held));

        if count.range(store).1 <= 1 {
            let mut between =
                (0..graph.arcs).filter(|&arc| matches!(graph.ends(arc).map(component), [a, b] if a != b));
            between.try_for_each(|arc| store.set(!graph.arc(arc)))?;
        }
        if !count.at_least(store, roots.clone().count() as u32 + more)? {
            return Ok(());
        }
        let is_useful = |component| {
            is_held(component) || self.neighbours.as_ref().is_some_and(|more| more.may_count(component))
        };
        let mut useless = (0..graph.nodes).filter(|&node| !is_useful(component(node)));
        useless.try_for_each(|node| store.set(!graph.node(node)))?;
        [true, false].into_iter().try_for_each(|is_forward| {
            self.passage.require(store, graph, (roots.clone(), is_forward), component)
        })
    }
}
