//! Literals that a constraint fixes from the start.

use crate::arena::Carver;
use crate::engine::{Delivery, Installer, Propagator, Tier, Why};
use crate::store::{GraphVar, Step, Store};

struct Once<F>(F);

impl<F: Fn(&mut Store) -> Step + Send> Propagator for Once<F> {
    fn propagate(&mut self, store: &mut Store, _: &mut Carver) -> Step {
        self.0(store)
    }

    fn explain(&self, _: &mut Why, _: &mut Carver) -> Option<()> {
        Some(())
    }
}

/// `fix` sets Booleans of `graph`, whatever the state.
pub fn install<'a>(
    into: &mut Installer<'_, 'a>,
    graph: GraphVar<'a>,
    fix: impl Fn(&mut Store, &GraphVar) -> Step + Send + 'a,
) {
    into.add(Tier::Cheap, Once(move |store: &mut Store| fix(store, &graph))).watch_graph(
        &graph,
        0,
        Delivery::Wake,
    );
}

pub fn forbid_loops<'a>(into: &mut Installer<'_, 'a>, graph: GraphVar<'a>) {
    install(into, graph, |store, graph| {
        graph.loops().iter().try_for_each(|link| store.set(!graph.arc(link.arc)))
    });
}

pub fn require_nodes<'a>(into: &mut Installer<'_, 'a>, graph: GraphVar<'a>) {
    install(into, graph, |store, graph| (0..graph.nodes).try_for_each(|node| store.set(graph.node(node))));
}
