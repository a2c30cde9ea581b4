//! Both ends of a chosen arc are chosen. Every graph variable has this.
//!
//! Arc consistent. O(1) for a chosen arc, and O(degree) for a removed node.

use crate::arena::Carver;
use crate::engine::{Change, Delivery, Installer, Propagator, Tier, Why, on};
use crate::rows::Rule;
use crate::store::{GraphVar, Step, Store};
use crate::structure::{Constraint, Graphs, Role};

#[derive(Clone, Copy)]
pub struct Ends<'a>(pub GraphVar<'a>);

impl<'a> Constraint<'a> for Ends<'a> {
    fn install(&self, _: Graphs<'_, 'a>, into: &mut Installer<'_, 'a>) {
        into.add(Tier::Cheap, *self).watch_graph(
            &self.0,
            on::ARC_CHOSEN | on::NODE_REMOVED,
            Delivery::Notify,
        );
    }

    fn is_switched(&self) -> bool {
        false
    }

    fn role(&self) -> Role {
        Role::Own
    }
}

impl Propagator for Ends<'_> {
    fn notify(&mut self, store: &mut Store, change: Change) -> Step<bool> {
        let graph = &self.0;
        match change {
            Change::Arc { arc, .. } => {
                graph.ends(arc).into_iter().try_for_each(|end| store.set(graph.node(end)))?
            }
            Change::Node { node, .. } => {
                store.work += graph.leaving(node).len() as u64;
                graph.incident(node).try_for_each(|link| store.set(!graph.arc(link.arc)))?;
            }
            _ => {}
        }
        Ok(false)
    }

    fn rules(&self, _: &Store, show: &mut dyn FnMut(Rule)) {
        // A graph that a path has extended has these rules already for its own arcs.
        let graph = &self.0;
        for arc in if graph.arc_runs[1].len > 0 { graph.arc_runs[0].len } else { 0 }..graph.arcs {
            for end in graph.ends(arc).chunk_by(PartialEq::eq).map(|same| graph.node(same[0])) {
                let terms = [(end, 1), (graph.arc(arc), -1)];
                show(Rule {
                    terms: &|add| terms.iter().for_each(|it| add(it.0, it.1)),
                    limits: [Some(0), None],
                });
            }
        }
    }

    fn explain(&self, why: &mut Why, _: &mut Carver) -> Option<()> {
        let graph = &self.0;
        match why.supposed_node(graph, false) {
            Some(node) => why.cite_any(graph.incident(node).map(|link| graph.arc(link.arc))),
            None => why.suppose_ends(graph).then_some(()),
        }
    }
}
