//! A directed `acyclic`: no open arc may close a cycle of chosen ones.
//!
//! A whole run is that of `cycles`, with each node a component of its own. A chosen arc costs the nodes that lead to it and
//! those that it leads to. 1 byte a node.

use super::chosen_cycles::ChosenCycles;
use super::cycles::Work;
use crate::arena::Carver;
use crate::engine::{Changes, Delivery, Followed, Installer, Propagator, Tier, Why, on};
use crate::graph::Link;
use crate::graph::nearby::{End, Marks, Room, Searches, Ways};
use crate::propagators::common::replay::{Moment, News, Replay};
use crate::store::{GraphVar, Halt, Step, Store};

struct Acyclic<'a> {
    graph: GraphVar<'a>,
    marks: Marks<'a>,
}

struct Chosen<'m>(&'m Moment<'m>);

impl Ways for Chosen<'_> {
    fn links(&self, node: u32, is_forward: bool) -> impl Iterator<Item = Link> {
        self.0.links(node, is_forward).filter(|link| self.0.past.is_true(self.0.graph.arc(link.arc)))
    }
}

pub fn install<'a>(into: &mut Installer<'_, 'a>, graph: GraphVar<'a>) {
    let nodes = into.if_following(graph.nodes);
    let marks = Marks::new(into.carver, nodes);
    into.add(Tier::Check, Acyclic { graph, marks })
        .watch_graph(&graph, on::ARC_CHOSEN, Delivery::Repeat)
        .follows(
            Room::measure(nodes, |carver, room| _ = Searches::new(carver, room))
                + Replay::new(graph).scratch(),
        )
        .scratch(|carver| Work::new(carver, &graph))
        .scratch(|carver| ChosenCycles::new(carver, graph));
}

impl Propagator for Acyclic<'_> {
    fn propagate(&mut self, store: &mut Store, scratch: &mut Carver) -> Step {
        let mut work = Work::new(scratch, &self.graph);
        if work.count(store, &self.graph)? < self.graph.nodes {
            return store.fail();
        }
        Ok(work.keep_apart(store, &self.graph)?)
    }

    fn follow(&mut self, store: &mut Store, scratch: &mut Carver, changes: &Changes) -> Followed<u32> {
        let graph = &self.graph;
        let mut searches = Searches::new(scratch, &mut self.marks.room(&changes.budget));
        Replay::new(*graph).run((store, scratch, changes), |moment, news, deductions| {
            let News::ChosenArc(arc) = news else { return Ok(()) };
            let [tail, head] = graph.ends(arc);
            searches.flood(&Chosen(moment), End::From, head)?;
            searches.flood(&Chosen(moment), End::To, tail)?;
            let [later, earlier] = [End::From, End::To].map(|end| searches.ball(end));
            if later.has(tail) {
                return Err(Halt::Conflict.into());
            }
            for link in later.nodes().flat_map(|node| moment.links(node, true)) {
                if earlier.has(link.node) && moment.store.is_open(graph.arc(link.arc)) {
                    deductions.add(moment, !graph.arc(link.arc))?;
                }
            }
            Ok(())
        })?;
        Ok(store.now())
    }

    fn explain(&self, why: &mut Why, scratch: &mut Carver) -> Option<()> {
        ChosenCycles::new(scratch, self.graph).cite_cycle(why)
    }
}
