//! The tasks that must run within a window of time fit there: their durations times their demands, their *energy*, add up to no
//! more than its length times the capacity. All windows are checked in O(n log n) (Wolf and Schrader 2005).

use super::{Cumulative, Task, saturated};
use crate::arena::{Carver, Stack};
use crate::engine::{Delivery, Installer, Propagator, Tier, Why};
use crate::graph::stop::{Stop, Stoppable};
use crate::store::{Fact, Step, Store, View};

/// A task with more is left out, so that no sum overflows.
const MOST_ENERGY: i128 = 1 << 90;

struct Energy<'a>(Cumulative<'a>);

/// Where a task must run, its energy, and its place among all.
#[derive(Clone, Copy)]
struct Window {
    start: i128,
    end: i128,
    energy: i128,
    task: u32,
}

struct Work<'s> {
    /// By their starts.
    windows: Stack<'s, Window>,
    by_end: Stack<'s, u32>,
    /// A binary tree over the windows. Each node has the energy of those that are taken in, and the most that the capacity
    /// times a start and the energy from there on come to.
    tree: Stack<'s, [i128; 2]>,
}

pub fn install<'a>(into: &mut Installer<'_, 'a>, rule: Cumulative<'a>) {
    into.add(Tier::Check, Energy(rule)).watch_each(rule.subjects(), Delivery::Wake);
    into.scratch(|carver| Work::new(carver, rule.tasks.len()));
}

impl<'s> Work<'s> {
    fn new(carver: &mut Carver<'s>, tasks: usize) -> Self {
        Self { windows: carver.stack(tasks), by_end: carver.stack(tasks), tree: carver.stack(4 * tasks) }
    }

    /// The least end of a window that is overloaded.
    fn overload(&mut self, rule: &Cumulative, view: &impl View, stop: &Stop) -> Stoppable<Option<i128>> {
        let (Self { windows, by_end, tree }, capacity) = (self, i128::from(view.max(rule.capacity)));
        for (task, own) in (0..).zip(rule.tasks).map(|(place, &task)| (place, Task::of(task, view))) {
            let (end, energy) = (own.starts[1] + own.duration, own.duration * own.demand);
            let counts = !own.is_empty() && energy < MOST_ENERGY && end <= i64::MAX.into();
            windows.extend(counts.then_some(Window { start: own.starts[0], end, energy, task }));
        }
        windows.sort_unstable_by_key(|window| (window.start, window.task));
        by_end.extend(0..windows.len() as u32);
        by_end.sort_unstable_by_key(|&place| (windows[place as usize].end, place));
        let leaves = windows.len().next_power_of_two();
        tree.refill(2 * leaves.min(2 * windows.len()), [0, i128::MIN]);
        for &place in by_end.iter() {
            stop.poll(8)?;
            let (Window { start, end, energy, .. }, mut node) =
                (windows[place as usize], leaves + place as usize);
            tree[node] = [energy, capacity * start + energy];
            while node > 1 {
                node /= 2;
                let (earlier, later) = (tree[2 * node], tree[2 * node + 1]);
                tree[node] = [earlier[0] + later[0], later[1].max(earlier[1] + later[0])];
            }
            if tree[1][1] > capacity * end {
                return Ok(Some(end));
            }
        }
        Ok(None)
    }
}

impl Propagator for Energy<'_> {
    fn propagate(&mut self, store: &mut Store, scratch: &mut Carver) -> Step {
        let overload = Work::new(scratch, self.0.tasks.len()).overload(&self.0, store, &store.stop)?;
        store.work += 16 * self.0.tasks.len() as u64;
        overload.map_or(Ok(()), |_| store.fail())
    }

    /// The shortest window with that end which is overloaded, and the tasks in it.
    fn explain(&self, why: &mut Why, scratch: &mut Carver) -> Option<()> {
        let (rule, mut work) = (&self.0, Work::new(scratch, self.0.tasks.len()));
        let (end, capacity) = (work.overload(rule, why, why.stop).ok()??, i128::from(why.max(rule.capacity)));
        let (inside, mut energy) = (work.windows.iter().rev().filter(|window| window.end <= end), 0);
        let last = inside.clone().position(|window| {
            energy += window.energy;
            capacity * window.start + energy > capacity * end
        })?;
        let first = inside.clone().nth(last)?.start;
        for window in inside.take(last + 1) {
            let [start, duration, demand] = rule.tasks[window.task as usize];
            why.cite(Fact::AtLeast(start, saturated(first)));
            why.cite(Fact::AtMost(start, saturated(end - i128::from(why.min(duration)))));
            why.cite_min(duration);
            why.cite_min(demand);
        }
        why.cite_max(rule.capacity);
        Some(())
    }
}
