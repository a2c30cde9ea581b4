//! Both ends of a chosen arc are chosen. Every graph variable has this.
//!
//! Arc consistent. O(1) for a chosen arc, and O(degree) for a removed node.

use super::{Constraint, Graphs};
use crate::engine::{Change, Delivery, Filter, Installer, Tier, on};
use crate::store::{Graph, GraphVar, Step, Store};

pub struct Ends(pub Graph);

impl<'a> Constraint<'a> for Ends {
    fn install(&self, graphs: Graphs<'_, 'a>, into: &mut Installer<'_, 'a>) {
        let graph = graphs(self.0).var;
        into.add(Tier::Cheap, EndsFilter(graph)).watch_graph(
            &graph,
            on::ARC_CHOSEN | on::NODE_REMOVED,
            Delivery::Notify,
        );
    }
}

struct EndsFilter<'a>(GraphVar<'a>);

impl Filter for EndsFilter<'_> {
    fn notify(&mut self, store: &mut Store, change: Change) -> Step<bool> {
        let graph = &self.0;
        match change {
            Change::Arc { arc, .. } => {
                graph.ends(arc).into_iter().try_for_each(|end| store.set(graph.node(end)))?
            }
            Change::Node { node } => {
                let mut links = graph.leaving(node).iter().chain(graph.entering(node));
                links.try_for_each(|link| store.set(!graph.arc(link.arc)))?;
            }
            _ => {}
        }
        Ok(false)
    }
}
