//! Each node of a directed graph has one chosen arc out and one in. A loop is both.
//!
//! Arc consistent, by a perfect matching (Régin 1996). O(n + m) once warm.

use super::degree::{Allowed, Degree, Limits, Tally};
use super::{Constraint, Graphs, once};
use crate::arena::Carver;
use crate::engine::{Delivery, Filter, Installer, Tier, on};
use crate::graph::NONE;
use crate::graph::assignment::{Assignment, Flow};
use crate::store::{GraphVar, Step, Store};

pub struct Permutation<'a>(pub GraphVar<'a>);

struct Matching<'a> {
    graph: GraphVar<'a>,
    heads: Assignment<'a>,
}

fn flow<'s>(carver: &mut Carver<'s>, graph: &GraphVar) -> Flow<'s> {
    Flow::new(carver, graph.nodes as usize, graph.nodes as usize, graph.arcs as usize)
}

impl<'a> Constraint<'a> for Permutation<'a> {
    fn install(&self, graphs: Graphs<'_, 'a>, into: &mut Installer<'_, 'a>) {
        let (graph, allowed) = (self.0, Allowed::Exactly { count: 1, except: NONE });
        once::require_nodes(into, graph);
        for degree in [Degree::Out, Degree::In] {
            let tally = Tally { loops: 1, ..Tally::of(degree, true) };
            Limits { graph, tally, allowed, older: None }.install(graphs, into);
        }
        let heads = Assignment::new(into.carver, graph.nodes as usize);
        into.add(Tier::Pass, Matching { graph, heads })
            .watch_graph(&graph, on::ARC_REMOVED, Delivery::Wake)
            .scratch(|carver| flow(carver, &graph));
    }
}

impl Filter for Matching<'_> {
    fn propagate(&mut self, store: &mut Store, scratch: &mut Carver) -> Step {
        let (graph, mut flow) = (&self.graph, flow(scratch, &self.graph));
        let far_ends = |row| graph.possible(store, row).map(|link| link.node);
        (0..graph.nodes).for_each(|head| flow.push_value((1, 1), far_ends(graph.entering(head))));
        let is_solved = flow.solve(&mut self.heads, |tail| far_ends(graph.leaving(tail)));
        store.work += flow.work + 2 * u64::from(graph.arcs);
        if !is_solved {
            return store.fail();
        }
        for arc in 0..graph.arcs {
            let [tail, head] = graph.ends(arc);
            if !store.is_false(graph.arc(arc)) && !flow.supports(&self.heads, tail, head) {
                store.set(!graph.arc(arc))?;
            }
        }
        Ok(())
    }
}
