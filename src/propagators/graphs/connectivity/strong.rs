//! The fewest strong components: those of the possible graph that hold a chosen node, and in a graph without
//! isolated nodes also those that it takes to give each chosen node a neighbour.
//!
//! With no more allowed, the others go, and whatever holds two chosen nodes of a component together stays. O(m log n).

use super::apart::{Apart, Traversal};
use super::neighbours::Neighbours;
use super::passage::Passage;
use crate::arena::Carver;
use crate::engine::{Installer, Why, on};
use crate::graph::NONE;
use crate::graph::components::Components;
use crate::graph::stop::{Stop, Stoppable};
use crate::propagators::common::{count, cut};
use crate::store::{GraphVar, Step, Store, View};
use crate::structure::total::Total;

struct Work<'s> {
    passage: Passage<'s>,
    components: Components<'s>,
    /// A chosen node of each component, or `NONE`.
    roots: &'s mut [u32],
    neighbours: Option<Neighbours<'s>>,
}

pub fn install<'a>(into: &mut Installer<'_, 'a>, graph: GraphVar<'a>, components: Total, may_isolate: bool) {
    let run = move |store: &mut Store, scratch: &mut Carver| {
        Work::new(scratch, &graph, may_isolate).run(store, &graph, components)
    };
    let ways = Traversal { graph, is_directed: true };
    let explain =
        move |why: &mut Why, scratch: &mut Carver| explain(why, scratch, ways, components, may_isolate);
    let marks = |carver: &mut Carver<'a>| carver.filled(graph.nodes as usize, false);
    count::install(into, &graph, (components, on::SHRINKING), run, explain)
        .scratch(|carver| (marks(carver), Work::new(carver, &graph, may_isolate)))
        .scratch(|carver| (marks(carver), Apart::new(carver, ways)));
}

/// Too many components hold a chosen node, or will once each of those has a neighbour.
fn explain(
    why: &mut Why,
    scratch: &mut Carver,
    ways: Traversal,
    count: Total,
    may_isolate: bool,
) -> Option<()> {
    let graph = &ways.graph;
    if why.suppose_ends(graph) {
        return Some(());
    }
    let too_many = count.cite_too_many(why);
    Apart::new(&mut scratch.lend(), ways).cite(why, too_many, |_| false).or_else(|| {
        let (start, may_count) = (why.earlier(why.payload), scratch.filled(graph.nodes as usize, false));
        let more = {
            let mut work = Work::new(&mut scratch.lend(), graph, may_isolate);
            let (more, neighbours) = (work.survey(&start, graph, why.stop).ok()?, work.neighbours?);
            neighbours.cite(why, graph, &start)?;
            (0..)
                .zip(&mut *may_count)
                .for_each(|(node, may)| *may = neighbours.may_count(work.components.of(node)));
            more as usize
        };
        Apart::new(scratch, ways).cite(why, too_many.saturating_sub(more), |node| may_count[node as usize])
    })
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

    /// Finds the components and their roots. Returns how many more it takes to give each chosen node a neighbour.
    fn survey(&mut self, store: &impl View, graph: &GraphVar, stop: &Stop) -> Stoppable<u32> {
        self.passage.steps.load(graph.nodes, |node| graph.neighbours(store, node), stop)?;
        self.components.find(&self.passage.steps, &mut self.passage.search, stop)?;
        let component = |node| self.components.of(node);
        graph.chosen_nodes(store).for_each(|node| self.roots[component(node) as usize] = node);
        let is_held = |component: u32| self.roots[component as usize] != NONE;
        Ok(self.neighbours.as_mut().map_or(0, |more| more.count(store, graph, component, is_held)))
    }

    fn run(&mut self, store: &mut Store, graph: &GraphVar, count: Total) -> Step {
        let more = self.survey(store, graph, &store.stop)?;
        store.work += u64::from(graph.arcs) + 2 * self.passage.steps.size() as u64;
        store.work += self.neighbours.as_ref().map_or(0, |_| Neighbours::work(graph));
        let component = |node| self.components.of(node);
        let roots = self.roots.iter().copied().filter(|&root| root != NONE);
        let is_held = |component: u32| self.roots[component as usize] != NONE;

        if count.range(store).1 <= 1 {
            cut::remove_between(store, graph, component)?;
        }
        if !count.at_least(store, roots.clone().count() as u32 + more)? {
            return Ok(());
        }
        let is_useful = |component| {
            is_held(component) || self.neighbours.as_ref().is_some_and(|more| more.may_count(component))
        };
        cut::remove_outside(store, graph, |node| is_useful(component(node)))?;
        [true, false].into_iter().try_for_each(|is_forward| {
            self.passage.require(store, graph, (roots.clone(), is_forward), component)
        })
    }
}
