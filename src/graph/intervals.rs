//! Narrows intervals whose values must all differ, by Hall intervals: those that as many intervals lie within as they
//! have values (Puget 1998). O(n log n), and nearly linear once sorted.
//!
//! By rising upper end, each interval takes the least free value that it can. The taken values form blocks, kept in a
//! union-find (López-Ortiz, Quimper, Tromp and van Beek 2003). Whatever has a value in a block starts in it, so a block that
//! reaches the upper end at hand is a Hall interval. Only differences of ends are formed, so any 64-bit ends will do.

use super::sorted::Sorted;
use super::union_find::top_by;
use crate::arena::{Carver, Stack};

const BATCH: usize = 32;

/// There is one for each lower end, in rising order.
#[derive(Clone, Copy)]
struct Block {
    /// An earlier block that has grown into this one, or else itself.
    joined: u32,
    /// The next block that it has not grown into.
    next: u32,
    taken: u32,
}

pub struct Intervals<'a> {
    /// The lower and the upper ends, which the caller loads.
    pub ends: [Sorted<'a>; 2],
    block_of: &'a mut [u32],
    blocks: Stack<'a, Block>,
    /// The longest Hall intervals so far, by their first block and their last value.
    full: Stack<'a, (u32, i64)>,
}

impl<'a> Intervals<'a> {
    pub fn new(carver: &mut Carver<'a>, intervals: usize) -> Self {
        Self {
            ends: [(); 2].map(|()| Sorted::new(carver, intervals)),
            block_of: carver.filled(intervals, 0),
            blocks: carver.stack(intervals),
            full: carver.stack(intervals),
        }
    }

    /// Turns the line round, so that `sweep` works on the upper ends. Each value becomes its complement.
    pub fn mirror(&mut self) {
        self.ends.swap(0, 1);
        self.ends.iter_mut().for_each(Sorted::mirror);
    }

    /// Gives `visit` each interval with a value for it, all different, and with a higher lower end if it has one. If
    /// there are no such values, it ends with an interval that has more intervals within it than values.
    pub fn sweep(&mut self, mut visit: impl FnMut(u32, i64, Option<i64>)) -> Result<(), (i64, i64)> {
        let [lows, highs] = &self.ends;
        self.full.clear();
        self.blocks.clear();
        let mut first = 0;
        for place in 0..lows.len() {
            first = if lows.value(place) == lows.value(first) { first } else { place };
            self.blocks.push(Block { joined: first as u32, next: 0, taken: 0 });
            self.blocks[first].next = place as u32 + 1;
        }
        // The intervals' numbers scatter over memory. In loops of their own, those cache misses overlap.
        (0..)
            .zip(self.blocks.iter())
            .for_each(|(place, block)| self.block_of[lows.number(place) as usize] = block.joined);
        for batch in (0..highs.len()).step_by(BATCH).map(|start| start..highs.len().min(start + BATCH)) {
            let (mut owns, mut results) = ([0; BATCH], [(0, None); BATCH]);
            batch
                .clone()
                .zip(&mut owns)
                .for_each(|(high, own)| *own = self.block_of[highs.number(high) as usize]);
            for ((high, &own), result) in batch.clone().zip(&owns).zip(&mut results) {
                *result = place((&mut self.blocks, &mut self.full), lows, own, highs.value(high))?;
            }
            batch.zip(&results).for_each(|(high, &(value, raised))| visit(highs.number(high), value, raised));
        }
        Ok(())
    }
}

/// Takes a value for the interval from the start of the block `own` to `high`, as `sweep` tells.
#[inline]
fn place(
    (blocks, full): (&mut [Block], &mut Stack<(u32, i64)>),
    lows: &Sorted,
    own: u32,
    high: i64,
) -> Result<(i64, Option<i64>), (i64, i64)> {
    let (first, start) =
        (top_by(blocks, own, |block| &mut block.joined), |block: u32| lows.value(block as usize));
    let Block { mut next, mut taken, .. } = blocks[first as usize];
    let span = high.abs_diff(start(first));
    if u64::from(taken) > span {
        return Err((start(first), high));
    }
    let last_before = full[..full.partition_point(|&(block, _)| block <= own)].last();
    let raised = last_before.filter(|&&(_, last)| last >= start(own)).map(|&(_, last)| last + 1);
    let value = start(first) + i64::from(taken);
    taken += 1;
    while (next as usize) < lows.len() && start(next).abs_diff(start(first)) == taken.into() {
        let absorbed = blocks[next as usize];
        blocks[next as usize].joined = first;
        (next, taken) = (absorbed.next, taken + absorbed.taken);
    }
    blocks[first as usize] = Block { joined: first, next, taken };
    if u64::from(taken - 1) == span {
        while full.last().is_some_and(|&(block, _)| block >= first) {
            full.pop();
        }
        full.push((first, high));
    }
    Ok((value, raised))
}
