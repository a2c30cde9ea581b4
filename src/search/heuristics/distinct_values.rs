//! Gives some integers different values within their bounds, by one sweep.

use crate::engine::{Context, Heuristic};
use crate::graph::intervals::Intervals;
use crate::graph::stop::Stoppable;
use crate::store::{Integer, Store};

pub struct DistinctValues<'a>(pub &'a [Integer]);

impl Heuristic for DistinctValues<'_> {
    fn run(&mut self, store: &mut Store, context: &mut Context, _: u64) -> Stoppable {
        let (integers, mut intervals) = (self.0, Intervals::new(&mut context.scratch, self.0.len()));
        for (ends, bound) in intervals.ends.iter_mut().zip([Store::min, Store::max]) {
            ends.load(0..integers.len() as u32, |place| bound(store, integers[place as usize]));
        }
        store.work += 8 * integers.len() as u64;
        // Whatever a full reserve leaves undone, the search decides, or runs into the same.
        _ = intervals.sweep(|place, value, _| _ = store.confine(integers[place as usize], value, value));
        Ok(())
    }
}
