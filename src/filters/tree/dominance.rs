//! The whole-graph pass of a directed `tree`.
//!
//! A *candidate* is a node whose loop is possible. There are at least as many trees as sink
//! components, at most as many as candidates, and every number between is possible. One arc moves
//! each end of that range by at most one:
//!
//! - the low end, if it is a loop outside the sinks, or if its head reaches the candidates of the
//!   sinks only through its tail;
//! - the high end, if it is no loop and its tail is a candidate.
//!
//! The arc stays if the number of trees meets its range, and its head reaches any candidate at all
//! without its tail. "Only through" is dominance in the reversed graph, below a virtual root.

use crate::arena::Carver;
use crate::engine::{Delivery, Filter, Installer, Tier, on};
use crate::filters::values::Domain;
use crate::graph::Digraph;
use crate::graph::components::Components;
use crate::graph::depth_first::DepthFirst;
use crate::graph::dominators::Dominators;
use crate::store::{GraphVar, Step, Store};

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Role {
    Plain,
    Candidate,
    SinkCandidate,
}

struct Dominance<'a> {
    graph: GraphVar<'a>,
    trees: Domain<'a>,
}

struct Work<'s> {
    reversed: Digraph<'s>,
    search: DepthFirst<'s>,
    roles: &'s mut [Role],
    components: Components<'s>,
    has_exit: &'s mut [bool],
    dominators: Dominators<'s>,
}

impl<'s> Work<'s> {
    fn new(carver: &mut Carver<'s>, graph: &GraphVar) -> Self {
        let nodes = graph.nodes as usize;
        Self {
            // The virtual root has an arc for each loop at most, and loops are left out.
            reversed: Digraph::new(carver, nodes + 1, graph.arcs as usize),
            search: DepthFirst::new(carver, nodes + 1),
            roles: carver.filled(nodes, Role::Plain),
            components: Components::new(carver, nodes),
            has_exit: carver.filled(nodes, false),
            dominators: Dominators::new(carver, nodes + 1, graph.arcs as usize),
        }
    }

    /// Demotes the candidates outside the sink components, and counts those components.
    fn find_sinks(&mut self) -> i64 {
        self.components.find(&self.reversed, &mut self.search);
        for head in 0..self.reversed.nodes() {
            let inside = self.components.of(head);
            for &tail in self.reversed.successors(head) {
                let component = self.components.of(tail);
                self.has_exit[component as usize] |= component != inside;
            }
        }
        for (node, role) in (0..).zip(self.roles.iter_mut()) {
            if self.has_exit[self.components.of(node) as usize] {
                *role = Role::Candidate.min(*role);
            }
        }
        self.has_exit[..self.components.count() as usize].iter().filter(|&&has_exit| !has_exit).count() as i64
    }
}

pub fn install<'a>(into: &mut Installer<'_, 'a>, graph: GraphVar<'a>, trees: Domain<'a>) {
    into.add(Tier::Pass, Dominance { graph, trees })
        .watch_graph(&graph, on::ARC_REMOVED, Delivery::Wake)
        .scratch(|carver| Work::new(carver, &graph));
    trees.watch(into, Delivery::Wake);
}

impl Dominance<'_> {
    /// Finds the dominators with the nodes of role `least` and up as roots, and removes the arcs
    /// that `stays` turns down, given the tail's role and whether the tail dominates the head.
    fn prune(
        &self,
        store: &mut Store,
        work: &mut Work,
        least: Role,
        stays: impl Fn(Role, bool) -> bool,
    ) -> Step {
        let (graph, root) = (&self.graph, self.graph.nodes);
        work.reversed.truncate(root);
        work.reversed.push((0..root).filter(|&node| work.roles[node as usize] >= least));
        work.dominators.find(&work.reversed, root, &mut work.search);
        store.work += 2 * work.reversed.size() as u64;
        if work.dominators.reached() <= root {
            return store.fail();
        }
        for (tail, &role) in (0..).zip(work.roles.iter()) {
            if work.dominators.dominates_others(tail) || !stays(role, false) {
                for link in graph.leaving(tail).iter().filter(|link| link.node != tail) {
                    if !stays(role, work.dominators.dominates(tail, link.node)) {
                        store.set(!graph.arc(link.arc))?;
                    }
                }
            }
        }
        Ok(())
    }
}

impl Filter for Dominance<'_> {
    fn propagate(&mut self, store: &mut Store, scratch: &mut Carver) -> Step {
        let graph = &self.graph;
        let mut work = Work::new(scratch, graph);
        store.work += u64::from(graph.nodes + graph.arcs);
        (0..graph.nodes).for_each(|node| work.reversed.push(graph.neighbours(store, graph.head_port(node))));
        graph
            .possible(store, graph.loops())
            .for_each(|link| work.roles[link.node as usize] = Role::SinkCandidate);

        let candidates = (0..graph.nodes).filter(|&node| work.roles[node as usize] != Role::Plain);
        let most = candidates.clone().count() as i64;
        // Then the candidates are the sinks, unless some sink has none, which `prune` will find.
        let settled =
            most == 1 || candidates.clone().all(|node| graph.neighbours(store, node).next().is_none());
        let least = if settled { most } else { work.find_sinks() };
        store.confine(self.trees.integer, least, most)?;

        let meets = [0, 1]
            .map(|raised| [0, 1].map(|lowered| self.trees.meets(store, least + raised, most - lowered)));
        if !meets[0][0] {
            return store.fail();
        }
        let fits = |role, raised: bool| meets[usize::from(raised)][usize::from(role != Role::Plain)];
        if !work.roles.contains(&Role::Candidate) || meets[0] == meets[1] {
            self.prune(store, &mut work, Role::Candidate, |role, dominated| !dominated && fits(role, false))?;
        } else {
            if meets[1][0] {
                self.prune(store, &mut work, Role::Candidate, |_, dominated| !dominated)?;
            }
            self.prune(store, &mut work, Role::SinkCandidate, fits)?;
        }
        let mut outside =
            graph.loops().iter().filter(|link| work.roles[link.node as usize] == Role::Candidate);
        if meets[1][0] { Ok(()) } else { outside.try_for_each(|link| store.set(!graph.arc(link.arc))) }
    }
}
