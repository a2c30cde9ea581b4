//! Narrows intervals whose values must all differ, by Hall intervals: those that as many intervals lie within as they
//! have values (Puget 1998). O(n log n), and nearly linear once sorted.
//!
//! By rising upper end, each interval takes the least free value that it can. The taken values form runs, kept in a
//! union-find (López-Ortiz, Quimper, Tromp and van Beek 2003). Whatever has a value in a run starts in it, so a run that
//! reaches the upper end at hand is a Hall interval. Only differences of ends are formed, so any 64-bit ends will do.

use crate::arena::{Carver, Stack};

/// Sorting by insertion gives up after so many moves for each item.
const MOST_MOVES: usize = 4;
const BATCH: usize = 32;

/// An end of an interval, above the interval's number.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct End(i128);

impl End {
    fn new(value: i64, interval: u32) -> Self {
        Self(i128::from(value) << 32 | i128::from(interval))
    }

    fn value(self) -> i64 {
        (self.0 >> 32) as i64
    }

    fn interval(self) -> u32 {
        self.0 as u32
    }
}

/// There is one for each lower end, in rising order.
#[derive(Clone, Copy)]
struct Run {
    /// An earlier run that has grown into this one, or else itself.
    joined: u32,
    /// The next run that it has not grown into.
    next: u32,
    taken: u32,
}

pub struct Hall<'a> {
    /// The lower and the upper ends.
    ends: [Stack<'a, End>; 2],
    run_of: &'a mut [u32],
    runs: Stack<'a, Run>,
    /// The longest Hall intervals so far, by their first run and their last value.
    full: Stack<'a, (u32, i64)>,
}

impl<'a> Hall<'a> {
    pub fn new(carver: &mut Carver<'a>, intervals: usize) -> Self {
        Self {
            ends: [carver.stack(intervals), carver.stack(intervals)],
            run_of: carver.filled(intervals, 0),
            runs: carver.stack(intervals),
            full: carver.stack(intervals),
        }
    }

    /// Takes the lower ends, or with `side` 1 the upper ones. It is quickest if they come nearly sorted.
    pub fn load(&mut self, side: usize, ends: impl Iterator<Item = (u32, i64)>) {
        let sorted = &mut self.ends[side];
        sorted.clear();
        sorted.extend(ends.map(|(interval, value)| End::new(value, interval)));
        let mut moves = MOST_MOVES * sorted.len();
        for next in 1..sorted.len() {
            let place =
                sorted[..next].iter().rposition(|&end| end < sorted[next]).map_or(0, |place| place + 1);
            let Some(left) = moves.checked_sub(next - place) else { return sorted.sort_unstable() };
            moves = left;
            if place < next {
                sorted[place..=next].rotate_right(1);
            }
        }
    }

    /// What was loaded, sorted.
    pub fn ends(&self, side: usize) -> impl Iterator<Item = (u32, i64)> {
        self.ends[side].iter().map(|end| (end.interval(), end.value()))
    }

    /// Turns the line round, so that `sweep` works on the upper ends. Each value becomes its complement.
    pub fn mirror(&mut self) {
        self.ends.swap(0, 1);
        for ends in &mut self.ends {
            ends.reverse();
            ends.iter_mut().for_each(|end| *end = End::new(!end.value(), end.interval()));
        }
    }

    /// Gives `visit` each interval with a value for it, all different, and with a higher lower end if it has one. If
    /// there are no such values, it ends with an interval that has more intervals within it than values.
    pub fn sweep(&mut self, mut visit: impl FnMut(u32, i64, Option<i64>)) -> Result<(), (i64, i64)> {
        let [lows, highs] = &self.ends;
        let start = |run: u32| lows[run as usize].value();
        self.full.clear();
        self.runs.clear();
        let mut first = 0;
        for (place, low) in (0..).zip(lows.iter()) {
            first = if low.value() == start(first) { first } else { place };
            self.runs.push(Run { joined: first, next: 0, taken: 0 });
            self.runs[first as usize].next = place + 1;
        }
        lows.iter()
            .zip(self.runs.iter())
            .for_each(|(low, run)| self.run_of[low.interval() as usize] = run.joined);
        // The intervals' numbers scatter over memory. In loops of their own, those cache misses overlap.
        for batch in highs.chunks(BATCH) {
            let (mut owns, mut results) = ([0; BATCH], [(0, None); BATCH]);
            owns.iter_mut().zip(batch).for_each(|(own, high)| *own = self.run_of[high.interval() as usize]);
            for ((high, own), result) in batch.iter().zip(owns).zip(&mut results) {
                *result = place((&mut self.runs, &mut self.full), lows, own, high.value())?;
            }
            batch
                .iter()
                .zip(results)
                .for_each(|(high, (value, raised))| visit(high.interval(), value, raised));
        }
        Ok(())
    }
}

/// Takes a value for the interval from the start of the run `own` to `high`, as `sweep` tells.
#[inline]
fn place(
    (runs, full): (&mut [Run], &mut Stack<(u32, i64)>),
    lows: &[End],
    own: u32,
    high: i64,
) -> Result<(i64, Option<i64>), (i64, i64)> {
    let (first, start) = (leader(runs, own), |run: u32| lows[run as usize].value());
    let Run { mut next, mut taken, .. } = runs[first as usize];
    let span = high.abs_diff(start(first));
    if u64::from(taken) > span {
        return Err((start(first), high));
    }
    let last_before = full[..full.partition_point(|&(run, _)| run <= own)].last();
    let raised = last_before.filter(|&&(_, last)| last >= start(own)).map(|&(_, last)| last + 1);
    let value = start(first) + i64::from(taken);
    taken += 1;
    while (next as usize) < lows.len() && start(next).abs_diff(start(first)) == taken.into() {
        let absorbed = runs[next as usize];
        runs[next as usize].joined = first;
        (next, taken) = (absorbed.next, taken + absorbed.taken);
    }
    runs[first as usize] = Run { joined: first, next, taken };
    if u64::from(taken - 1) == span {
        while full.last().is_some_and(|&(run, _)| run >= first) {
            full.pop();
        }
        full.push((first, high));
    }
    Ok((value, raised))
}

fn leader(runs: &mut [Run], mut run: u32) -> u32 {
    while runs[run as usize].joined != run {
        let above = runs[runs[run as usize].joined as usize].joined;
        (runs[run as usize].joined, run) = (above, above);
    }
    run
}
