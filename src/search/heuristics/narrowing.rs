//! Keeps the edges of the least reduced cost, and removes the others.
//!
//! Any solution of what is left is a good one, so the other heuristics and the search may go on there. It runs where
//! rounding has found nothing.

use crate::arena::Carver;
use crate::engine::{Context, Handle, Heuristic};
use crate::graph::sort::sort_by_key;
use crate::graph::stop::Stoppable;
use crate::relaxation::lagrangian::Lagrangian;
use crate::relaxation::volume::ONE;
use crate::store::{Goal, Store};

/// The narrowest graph has one spare edge for so many nodes.
const NARROWEST: usize = 32;
/// It is not narrowed once the limit is within this part of the bound.
const FAR: i64 = 50;

pub struct Narrowing<'a> {
    relaxation: Handle<'a, Lagrangian<'a>>,
    /// The spare edges are doubled so many times. They are fewer after a success.
    doublings: u32,
    /// The limit on the cost at the last run.
    limit: i128,
}

impl<'a> Narrowing<'a> {
    pub fn new(relaxation: Handle<'a, Lagrangian<'a>>) -> Self {
        Self { relaxation, doublings: 4, limit: i128::MAX }
    }

    fn narrow(&mut self, relaxation: &mut Lagrangian, store: &mut Store, scratch: &mut Carver) -> Stoppable {
        let Some(core) = relaxation.prepare(store, scratch)? else { return Ok(()) };
        let (state, priced, limit) = (&relaxation.state, &core.priced, relaxation.state.cost.limit(store));
        if core.open == 0 || limit - core.ascent.value <= (core.scale / FAR).into() {
            return Ok(());
        }
        let spare = (state.edges.nodes as usize / NARROWEST + 1) << self.doublings;
        let mut rare = scratch.stack(core.ids.len());
        for place in
            (0..core.ids.len()).filter(|&place| priced.means[place] < ONE / 64 && !priced.is_taken(place))
        {
            store.stop.poll(1)?;
            rare.push((priced.shape.reduced_cost(core.ends[place], priced.weights[place]), core.ids[place]));
        }
        store.work += 8 * core.ids.len() as u64;
        if spare >= 2 * rare.len() {
            (self.doublings, self.limit) = (0, limit);
            return Ok(());
        }
        sort_by_key(&mut rare, |&edge| edge, &store.stop)?;
        let outside = state.live.edges().iter().copied().filter(|&edge| core.place(state, edge).is_none());
        for edge in rare.iter().skip(spare).map(|&(_, edge)| edge).chain(outside) {
            store.set_if_open(!state.edges.literal(edge));
        }
        self.doublings =
            if limit < self.limit { self.doublings.saturating_sub(1) } else { self.doublings + 1 };
        self.limit = limit;
        Ok(())
    }
}

impl Heuristic for Narrowing<'_> {
    fn run(&mut self, store: &mut Store, context: &mut Context, _: u64) -> Stoppable {
        let handle = self.relaxation;
        // The first solution is sought in the whole graph, where it is easiest.
        if context.request.best.is_none() || !handle.borrow().leads() {
            return Ok(());
        }
        handle
            .borrow_mut()
            .attempt(store, |relaxation, store| self.narrow(relaxation, store, &mut context.scratch))
    }

    fn optimises(&self, _: &Goal) -> bool {
        self.relaxation.borrow().leads()
    }
}
