//! Cost filtering and proposals remove arcs by the thousand. Those are handed out, and taken back, in batches.

use super::delivery::FirstHalt;
use super::install::Filters;
use super::{Delivery, Engine};
use crate::store::{Cause, Event, Literal, Run, Step};

/// The most arcs of a batch, and the fewest that make one worth while.
const MOST: usize = 64;
const FEWEST: usize = 8;

/// Arcs of one run that one filter removed in a row. Only whole graphs watch them.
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
    /// Fills the batch from the first of some places of the trail. Returns whether there are enough for one.
    #[inline]
    pub(super) fn gather(
        &self,
        batch: &mut Batch,
        places: impl ExactSizeIterator<Item = u32> + Clone,
    ) -> bool {
        let removal = |place| match self.store.entry(place) {
            (Event::Literal(literal), cause) if !literal.is_positive() => Some((literal, cause)),
            _ => None,
        };
        if places.len() < FEWEST || !places.clone().take(FEWEST).all(|place| removal(place).is_some()) {
            return false;
        }
        let Some((literal, cause)) = places.clone().find_map(removal) else { return false };
        let Some(run) = self.filters.watches.run_of_arc(literal) else { return false };
        let arcs = places.map_while(|place| {
            let (literal, _) = removal(place).filter(|removal| removal.1.filter == cause.filter)?;
            run.index_of(literal).filter(|_| !self.filters.watches.is_watched_alone(literal))
        });
        (batch.run, batch.cause) = (run, cause);
        batch.len = batch.arcs.iter_mut().zip(arcs).map(|(slot, arc)| *slot = arc).count();
        batch.len > 0
    }

    /// Hands a batch to all who watch it, even past a conflict, so that all can undo it alike.
    pub(super) fn dispatch_batch(&mut self, batch: &Batch) -> Step {
        let (Filters { all, watches, schedule, .. }, store) = (&mut self.filters, &mut self.store);
        let mut first_halt = FirstHalt::default();
        store.skip(batch.len());
        for literal in batch.literals() {
            first_halt.keep(self.clauses.notify(store, Event::Literal(literal)), store);
            first_halt.keep(self.learnt.clauses.notify(store, Event::Literal(literal)), store);
        }
        for watch in watches.of_removals(batch.run) {
            first_halt.deliver((store, schedule), watch, (batch.cause, batch.len()), |store| {
                all[watch.filter as usize].notify_removed(store, watch.tag, &batch.arcs[..batch.len])
            });
        }
        first_halt.finish(store)
    }

    pub(super) fn undo_batch(&mut self, batch: &Batch) {
        let Filters { all, watches, .. } = &mut self.filters;
        for watch in watches.of_removals(batch.run).filter(|watch| watch.delivery == Delivery::Notify) {
            all[watch.filter as usize].undo_removed(watch.tag, &batch.arcs[..batch.len]);
        }
    }
}
