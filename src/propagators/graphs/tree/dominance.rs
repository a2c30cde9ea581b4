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

use super::sinks::Sinks;
use super::upwards;
use crate::arena::{Bytes, Carver};
use crate::engine::{Changes, Delivery, Followed, Installer, Propagator, Setback, Tier, Why, on};
use crate::graph::Digraph;
use crate::graph::components::Components;
use crate::graph::depth_first::DepthFirst;
use crate::graph::detours::Detours;
use crate::graph::dominators::Dominators;
use crate::graph::stop::{Stop, Stoppable};
use crate::propagators::common::ranked::Ranked;
use crate::propagators::common::replay::Replay;
use crate::store::{GraphVar, Step, Store};
use crate::structure::domain::Domain;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Role {
    Plain,
    Candidate,
    SinkCandidate,
}

struct Dominance<'a> {
    graph: GraphVar<'a>,
    trees: Domain<'a>,
    ranked: Ranked<'a, 1>,
    /// The sum of the loops then counts too many candidates, and cannot stand in for this pass.
    has_parallel_loops: bool,
}

struct Work<'s> {
    reversed: Digraph<'s>,
    roles: &'s mut [Role],
    /// Room for one of the workspaces below at a time.
    room: &'s mut Bytes,
}

fn components<'s>(carver: &mut Carver<'s>, nodes: usize) -> (Components<'s>, DepthFirst<'s>, &'s mut [bool]) {
    (Components::new(carver, nodes), DepthFirst::new(carver, nodes), carver.filled(nodes, false))
}

fn dominators<'s>(carver: &mut Carver<'s>, graph: &GraphVar) -> (Dominators<'s>, DepthFirst<'s>) {
    let nodes = graph.nodes as usize + 1;
    (Dominators::new(carver, nodes, graph.arcs as usize), DepthFirst::new(carver, nodes))
}

impl<'s> Work<'s> {
    fn new(carver: &mut Carver<'s>, graph: &GraphVar) -> Self {
        let nodes = graph.nodes as usize;
        let room = Carver::measure(|c| components(c, nodes))
            .max(Carver::measure(|c| Detours::new(c, nodes + 1)))
            .max(Carver::measure(|c| dominators(c, graph)));
        Self {
            // The virtual root has an arc for each loop at most, and loops are left out.
            reversed: Digraph::new(carver, nodes + 1, graph.arcs as usize),
            roles: carver.filled(nodes, Role::Plain),
            room: carver.uninit(room),
        }
    }

    /// Demotes the candidates outside the sink components, and counts those components.
    fn find_sinks(&mut self, stop: &Stop) -> Stoppable<i64> {
        let (mut components, mut search, has_exit) =
            components(&mut Carver::over(self.room), self.roles.len());
        components.find(&self.reversed, &mut search, stop)?;
        for head in 0..self.reversed.nodes() {
            let inside = components.of(head);
            for &tail in self.reversed.successors(head) {
                has_exit[components.of(tail) as usize] |= components.of(tail) != inside;
            }
        }
        for (node, role) in (0..).zip(self.roles.iter_mut()) {
            if has_exit[components.of(node) as usize] {
                *role = Role::Candidate.min(*role);
            }
        }
        Ok(has_exit[..components.count() as usize].iter().filter(|&&has_exit| !has_exit).count() as i64)
    }
}

pub fn install<'a>(into: &mut Installer<'_, 'a>, graph: GraphVar<'a>, trees: Domain<'a>) {
    let ranked = Ranked::new(into, Replay::new(graph), graph.nodes + 1);
    let scratch = ranked.scratch();
    into.add(Tier::Pass, Dominance { graph, trees, ranked, has_parallel_loops: false })
        .follows(scratch)
        .watch_graph(&graph, on::ARC_REMOVED, Delivery::Wake)
        .scratch(|carver| Work::new(carver, &graph))
        .scratch(|carver| Sinks::new(carver, &graph));
    trees.watch(into, 0, Delivery::Wake);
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
        store.work += 2 * work.reversed.size() as u64;
        let mut detours = Detours::new(&mut Carver::over(work.room), root as usize + 1);
        if detours.span(&work.reversed, root, &store.stop)? <= root {
            return store.fail();
        }
        let by_detours = |store: &Store, arc| {
            detours.dominates(&work.reversed, arc, |node| graph.neighbours(store, node), &store.stop)
        };
        if !self.sweep(store, work.roles, &stays, by_detours)? {
            let (mut dominators, mut search) = dominators(&mut Carver::over(work.room), graph);
            dominators.find(&work.reversed, root, &mut search, &store.stop)?;
            store.work += 3 * work.reversed.size() as u64;
            self.sweep(store, work.roles, &stays, |_, [tail, head]| Some(dominators.dominates(tail, head)))?;
        }
        Ok(())
    }

    /// Judges each arc, unless `dominates` gives up. Returns whether it got through. No arc that goes
    /// here changes who dominates whom, so it does not matter whether `dominates` still sees it.
    fn sweep(
        &self,
        store: &mut Store,
        roles: &[Role],
        stays: impl Fn(Role, bool) -> bool,
        mut dominates: impl FnMut(&Store, [u32; 2]) -> Option<bool>,
    ) -> Step<bool> {
        for arc in 0..self.graph.arcs {
            let (literal, [tail, head]) = (self.graph.arc(arc), self.graph.ends(arc));
            if tail != head && !store.is_false(literal) {
                store.stop.poll(1)?;
                let Some(dominated) = dominates(store, [tail, head]) else { return Ok(false) };
                if !stays(roles[tail as usize], dominated) {
                    store.set(!literal)?;
                }
            }
        }
        Ok(true)
    }
}

impl Propagator for Dominance<'_> {
    fn start(&mut self, _: &Store) {
        let graph = &self.graph;
        let loops_at = |node| graph.leaving(node).iter().filter(|link| link.node == node).count();
        self.has_parallel_loops = graph.loops().iter().any(|link| loops_at(link.node) > 1);
        self.ranked.plant(0, [graph.nodes]);
    }

    fn follow(&mut self, store: &mut Store, scratch: &mut Carver, changes: &Changes) -> Followed<u32> {
        if self.has_parallel_loops {
            return Err(Setback::TooFar);
        }
        upwards::follow(&mut self.ranked, &self.trees, (store, scratch, changes))
    }

    fn propagate(&mut self, store: &mut Store, scratch: &mut Carver) -> Step {
        self.ranked.fall_behind();
        let graph = &self.graph;
        let mut work = Work::new(scratch, graph);
        store.work += u64::from(graph.nodes + graph.arcs);
        work.reversed.load(
            graph.nodes,
            |node| graph.neighbours(store, graph.head_port(node)),
            &store.stop,
        )?;
        graph
            .possible(store, graph.loops())
            .for_each(|link| work.roles[link.node as usize] = Role::SinkCandidate);

        let candidates = (0..graph.nodes).filter(|&node| work.roles[node as usize] != Role::Plain);
        let most = candidates.clone().count() as i64;
        // Then the candidates are the sinks, unless some sink has none, which `prune` will find.
        let settled =
            most == 1 || candidates.clone().all(|node| graph.neighbours(store, node).next().is_none());
        let least = if settled { most } else { work.find_sinks(&store.stop)? };
        store.confine(self.trees.integer, least, most)?;

        let meets = self.trees.meets_narrowed(store, least, most);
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

    fn explain(&self, why: &mut Why, scratch: &mut Carver) -> Option<()> {
        Sinks::new(scratch, &self.graph).refute(why, &self.graph, &self.trees)
    }
}
