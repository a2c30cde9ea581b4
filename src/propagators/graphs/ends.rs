//! Both ends of a chosen arc are chosen. Every graph variable has this.
//!
//! Arc consistent. O(1) for a chosen arc, and O(degree) for a removed node.

use crate::arena::Carver;
use crate::engine::{Change, Delivery, Installer, Propagator, Tier, Why, on};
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
                let mut links = graph.leaving(node).iter().chain(graph.entering(node));
                links.try_for_each(|link| store.set(!graph.arc(link.arc)))?;
            }
            _ => {}
        }
        Ok(false)
    }

    fn explain(&self, why: &mut Why, _: &mut Carver) -> Option<()> {
        let graph = &self.0;
        match why.supposed_node(graph, false) {
            Some(node) => why.cite_any(graph.incident(node).map(|link| graph.arc(link.arc))),
            None => why.suppose_ends(graph).then_some(()),
        }
    }
}
