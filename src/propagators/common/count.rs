//! A pass that bounds a count of a whole graph from one side, and prunes where that bound is tight.

use crate::arena::Carver;
use crate::engine::{Change, Delivery, Installer, Propagator, Tier, Why};
use crate::store::{GraphVar, Step, Store};
use crate::structure::total::Total;

struct Pass<F, E> {
    count: Total,
    run: F,
    explain: E,
}

impl<F, E> Propagator for Pass<F, E>
where
    F: FnMut(&mut Store, &mut Carver) -> Step + Send,
    E: Fn(&mut Why, &mut Carver) -> Option<()> + Send,
{
    fn notify(&mut self, store: &mut Store, _: Change) -> Step<bool> {
        Ok(self.count.may_be_tight(store))
    }

    fn propagate(&mut self, store: &mut Store, scratch: &mut Carver) -> Step {
        store.cause.payload = store.now();
        (self.run)(store, scratch)
    }

    fn explain(&self, why: &mut Why, scratch: &mut Carver) -> Option<()> {
        (self.explain)(why, scratch)
    }
}

/// Has `run` follow the `kinds` of change, its own included. It also judges each full assignment. The
/// payload that `explain` finds is the trail position where the run began.
pub fn install<'a, 'i, 'j>(
    into: &'j mut Installer<'i, 'a>,
    graph: &GraphVar,
    (count, kinds): (Total, u8),
    run: impl FnMut(&mut Store, &mut Carver) -> Step + Send + 'a,
    explain: impl Fn(&mut Why, &mut Carver) -> Option<()> + Send + 'a,
) -> &'j mut Installer<'i, 'a> {
    into.add(Tier::Check, Pass { count, run, explain }).watch_graph(graph, kinds, Delivery::Repeat);
    count.watch(into, graph);
    into
}
