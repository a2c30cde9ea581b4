//! Cost filtering and heuristics remove arcs by the thousand. Those are handed out, and taken back, in batches.

use super::delivery::FirstHalt;
use super::install::Propagators;
use super::{Delivery, Engine};
use crate::store::{Cause, Event, Literal, Run, Step};

/// The most arcs of a batch, and the fewest that make one worth while.
const MOST: usize = 64;
const FEWEST: usize = 8;

/// Arcs of one run that one propagator removed in a row. Only whole graphs watch them.
pub struct Batch {
    run: Run,
    cause: Cause,
    arcs: [u32; MOST],
    len: usize,
}

impl Batch {
    pub fn new() -> Self {
        Self { run: Run::default(), cause: Cause::GIVEN, arcs: [0; MOST], len: 0 }
    }

    pub fn len(&self) -> u32 {
        self.len as u32
    }

    pub fn literals(&self) -> impl Iterator<Item = Literal> {
        self.arcs[..self.len].iter().map(|&arc| !self.run.literal(arc))
    }
}

impl Engine<'_> {
    /// Fills the batch from the first of some positions of the trail. Returns whether there are enough for one.
    #[inline]
    pub(super) fn gather(
        &self,
        batch: &mut Batch,
        positions: impl ExactSizeIterator<Item = u32> + Clone,
    ) -> bool {
        let removal = |position| match self.store.entry(position) {
            (Event::Literal(literal), cause) if !literal.is_positive() => Some((literal, cause)),
            _ => None,
        };
        if positions.len() < FEWEST
            || !positions.clone().take(FEWEST).all(|position| removal(position).is_some())
        {
            return false;
        }
        let Some((literal, cause)) = positions.clone().find_map(removal) else { return false };
        let Some(run) = self.propagators.watches.run_of_arc(literal) else { return false };
        let arcs = positions.map_while(|position| {
            let (literal, _) =
                removal(position).filter(|removal| removal.1.propagator == cause.propagator)?;
            run.index_of(literal).filter(|_| !self.propagators.watches.is_watched_alone(literal))
        });
        (batch.run, batch.cause) = (run, cause);
        batch.len = batch.arcs.iter_mut().zip(arcs).map(|(slot, arc)| *slot = arc).count();
        batch.len > 0
    }

    /// Hands a batch to all who watch it, even past a conflict, so that all can undo it alike.
    pub(super) fn dispatch_batch(&mut self, batch: &Batch) -> Step {
        let (Propagators { all, watches, schedule, .. }, store) = (&mut self.propagators, &mut self.store);
        let mut first_halt = FirstHalt::default();
        store.skip(batch.len());
        for literal in batch.literals() {
            first_halt.keep(self.clauses.notify(store, Event::Literal(literal)), store);
            first_halt.keep(self.learnt.clauses.notify(store, Event::Literal(literal)), store);
        }
        for watch in watches.of_removals(batch.run) {
            first_halt.deliver(store, schedule, watch, batch.cause, batch.len(), |store| {
                all[watch.propagator as usize].notify_removed(store, watch.tag, &batch.arcs[..batch.len])
            });
        }
        first_halt.finish(store)
    }

    pub(super) fn undo_batch(&mut self, batch: &Batch) {
        let Propagators { all, watches, .. } = &mut self.propagators;
        for watch in watches.of_removals(batch.run).filter(|watch| watch.delivery == Delivery::Notify) {
            all[watch.propagator as usize].undo_removed(watch.tag, &batch.arcs[..batch.len]);
        }
    }
}
