//! The flow of a `tree` whose nodes have limits on their children.
//!
//! Each node takes a parent, or the one value that all loops share. A parent is taken as often as
//! it may have children, and the shared value as often as there may be trees. In an undirected
//! graph an edge may serve either way. Arc consistent for that relaxation; O(n + m) once warm.

use crate::arena::Carver;
use crate::engine::{Delivery, Installer, Propagator, Subject, Tier, Why, on};
use crate::graph::Link;
use crate::graph::assignment::{Assignment, Flow};
use crate::propagators::common::hall::Hall;
use crate::store::{GraphVar, Integer, Step, Store, View};
use crate::structure::total::narrowed;
use crate::structure::{Degree, Limits, Posted, Tally};

struct Children<'a> {
    graph: Posted<'a>,
    trees: Integer,
    parents: Assignment<'a>,
}

fn flow<'s>(carver: &mut Carver<'s>, graph: &GraphVar) -> Flow<'s> {
    Flow::new(carver, graph.nodes as usize, graph.nodes as usize + 1, graph.links())
}

fn hall<'s>(carver: &mut Carver<'s>, graph: &GraphVar) -> Hall<'s> {
    Hall::new(carver, graph.nodes as usize, graph.nodes as usize + 1, graph.links())
}

/// The value that a child takes by one of its links.
fn parent(graph: &GraphVar, child: u32, link: Link) -> u32 {
    if link.node == child { graph.nodes } else { link.node }
}

pub fn install<'a>(into: &mut Installer<'_, 'a>, graph: Posted<'a>, trees: Integer) {
    if graph.child_limits().next().is_none() {
        return;
    }
    let parents = Assignment::new(into.carver, graph.var.nodes as usize);
    into.add(Tier::Pass, Children { graph, trees, parents })
        .watch_graph(&graph.var, on::ARC_REMOVED, Delivery::Wake)
        .watch_each(
            graph.child_limits().flat_map(Limits::subjects).chain([Subject::Integer(trees)]),
            Delivery::Wake,
        )
        .scratch(|carver| flow(carver, &graph.var));
    // Nothing at the root is explained.
    if into.uses.levels {
        into.scratch(|carver| hall(carver, &graph.var));
    }
}

impl Propagator for Children<'_> {
    fn propagate(&mut self, store: &mut Store, scratch: &mut Carver) -> Step {
        let graph = &self.graph.var;
        let mut flow = flow(scratch, graph);
        for node in 0..graph.nodes {
            flow.push_value(
                self.graph.child_range(store, node, true),
                graph.neighbours(store, graph.head_port(node)),
            );
        }
        let roots = graph.possible(store, graph.loops()).map(|link| link.node);
        flow.push_value(narrowed((store.min(self.trees), store.max(self.trees))), roots);
        let options =
            |child| graph.possible(store, graph.leaving(child)).map(move |link| parent(graph, child, link));
        let solved = flow.solve(&mut self.parents, options, &store.stop)?;
        store.work += flow.work + u64::from(graph.arcs);
        if !solved {
            return store.fail();
        }

        let supports = |child, parent| {
            flow.supports(&self.parents, child, if child == parent { graph.nodes } else { parent })
        };
        for arc in 0..graph.arcs {
            let [tail, head] = graph.ends(arc);
            let is_supported = || supports(tail, head) || !graph.directed && supports(head, tail);
            if !store.is_false(graph.arc(arc)) && !is_supported() {
                store.set(!graph.arc(arc))?;
            }
        }
        let children = Tally::of(Degree::Children, graph.directed);
        let counts = self.graph.child_limits().filter(|limits| limits.tally == children);
        for (value, &integer) in
            counts.flat_map(|limits| (0..).zip(limits.integers())).chain([(graph.nodes, &self.trees)])
        {
            if let Some(load) = flow.fixed_load(value) {
                store.confine(integer, load.into(), load.into())?;
            }
        }
        Ok(())
    }

    fn explain(&self, why: &mut Why, scratch: &mut Carver) -> Option<()> {
        let (graph, why) = (&self.graph.var, &*why);
        let range = |value| match value == graph.nodes {
            true => narrowed((why.min(self.trees), why.max(self.trees))),
            false => self.graph.child_range(why, value, true),
        };
        let mut refute = |forced: Option<(u32, u32)>| {
            let options = |child| {
                let is_left =
                    move |link: &&Link| forced.is_none_or(|(arc, tail)| tail != child || link.arc == arc);
                let links = graph.leaving(child).iter().filter(is_left);
                links.map(move |&link| (parent(graph, child, link), graph.arc(link.arc)))
            };
            hall(&mut scratch.lend(), graph).refute(why, &self.parents, range, options)
        };
        let Some(arc) = why.supposed_arc(graph, true) else { return refute(None) };
        let children = &graph.ends(arc)[..if graph.directed { 1 } else { 2 }];
        children.iter().try_for_each(|&child| refute(Some((arc, child))))
    }
}
