//! Tasks that run at one time never ask for more than a capacity.
//!
//! It reasons on the *profile* of the compulsory parts, from a task's latest start to its earliest end, and explains by one point in
//! time (Schutt, Feydy, Stuckey and Wallace 2011). O(n log n) a run, and the steps of the profile that each task's ends lie on.

mod energy;

use crate::arena::{Carver, Stack};
use crate::engine::{Delivery, Installer, Propagator, Subject, Tier, Why};
use crate::store::{Fact, Integer, Step, Store, View};
use crate::structure::domain::cite_above;
use crate::structure::{Constraint, Graphs};

#[derive(Clone, Copy)]
pub struct Cumulative<'a> {
    /// Each is a start, a duration and a demand.
    pub tasks: &'a [[Integer; 3]],
    pub capacity: Integer,
}

/// What is known of a task.
#[derive(Clone, Copy)]
struct Task {
    starts: [i128; 2],
    duration: i128,
    demand: i128,
}

impl Task {
    fn of([start, duration, demand]: [Integer; 3], view: &impl View) -> Self {
        let starts = [view.min(start), view.max(start)].map(i128::from);
        Self { starts, duration: view.min(duration).into(), demand: view.min(demand).into() }
    }

    fn is_empty(&self) -> bool {
        self.duration <= 0 || self.demand <= 0
    }

    /// The last time at which it runs if it starts earliest.
    fn earliest_last(&self) -> i128 {
        self.starts[0] + self.duration - 1
    }

    /// Whether it surely runs all the time from the first to the last.
    fn covers(&self, [first, last]: [i128; 2]) -> bool {
        self.demand > 0 && self.starts[1] <= first && last <= self.earliest_last()
    }
}

fn saturated(time: i128) -> i64 {
    time.clamp(i64::MIN.into(), i64::MAX.into()) as i64
}

impl<'a> Constraint<'a> for Cumulative<'a> {
    fn install(&self, _: Graphs<'_, 'a>, into: &mut Installer<'_, 'a>) {
        into.add(Tier::Cheap, *self)
            .watch_each(self.subjects(), Delivery::Repeat)
            .bound_changes(self.tasks.len());
        into.scratch(|carver| self.layout(carver));
        energy::install(into, *self);
    }
}

impl Cumulative<'_> {
    fn subjects(&self) -> impl Iterator<Item = Subject> {
        self.tasks.iter().flatten().chain([&self.capacity]).map(|&integer| Subject::Integer(integer))
    }

    /// The tasks, and the steps of the profile: each time with the height from there on.
    fn layout<'s>(&self, carver: &mut Carver<'s>) -> (Stack<'s, Task>, Stack<'s, [i128; 2]>) {
        (carver.stack(self.tasks.len()), carver.stack(2 * self.tasks.len()))
    }

    /// Moves the ends of a task off the steps where it would not fit.
    fn push(&self, store: &mut Store, (start, task): (Integer, &Task), steps: &[[i128; 2]]) -> Step {
        let room = i128::from(store.max(self.capacity)) - task.demand;
        let stretch = |step: usize| [steps[step][0], steps[step + 1][0] - 1];
        let is_full = |step: usize| steps[step][1] > room && !task.covers(stretch(step));
        let after = |time: i128| steps.partition_point(|step| step[0] <= time).min(steps.len() - 1);
        for step in after(task.starts[0]).saturating_sub(1)..steps.len() - 1 {
            let ([first, last], earliest) = (stretch(step), i128::from(store.min(start)));
            store.work += 1;
            if first >= earliest + task.duration {
                break;
            } else if is_full(step) && last >= i64::MAX.into() {
                return store.fail();
            } else if is_full(step) {
                store.hasten_min(start, saturated(last + 1))?;
            }
        }
        for step in (0..after(task.starts[1] + task.duration - 1)).rev() {
            let ([first, last], latest) = (stretch(step), i128::from(store.max(start)));
            store.work += 1;
            if last < latest {
                break;
            } else if is_full(step) && first - task.duration < i64::MIN.into() {
                return store.fail();
            } else if is_full(step) {
                store.hasten_max(start, saturated(first - task.duration))?;
            }
        }
        Ok(())
    }

    /// Keeps a task's demand to the room where it surely runs, and its duration short of the next step without room.
    fn shrink(
        &self,
        store: &mut Store,
        ([_, duration, demand], task): ([Integer; 3], &Task),
        steps: &[[i128; 2]],
    ) -> Step {
        let capacity = i128::from(store.max(self.capacity));
        let longest_last = task.starts[0] + i128::from(store.max(duration)) - 1;
        let first = steps.partition_point(|step| step[0] <= task.starts[1]).saturating_sub(1);
        for &[time, height] in &steps[first..] {
            let time = time.max(task.starts[1]);
            store.work += 1;
            if time > longest_last {
                break;
            } else if time <= task.earliest_last() {
                store.hasten_max(demand, saturated(capacity - height + task.demand))?;
            } else if task.demand > 0 && height + task.demand > capacity {
                return store.hasten_max(duration, saturated(time - task.starts[0]));
            }
        }
        Ok(())
    }

    /// Cites that one task runs at some time of a stretch, and that the others leave it no room there, if they do not.
    fn cite_overload(&self, why: &Why, own: usize, stretch @ [first, last]: [i128; 2]) -> Option<()> {
        let task = |place: usize| Task::of(self.tasks[place], why);
        let others = (0..self.tasks.len()).filter(|&place| place != own && task(place).covers(stretch));
        let demand = others.clone().chain([own]).map(|place| task(place).demand).sum::<i128>();
        let mut spare = Some(demand - i128::from(why.max(self.capacity)) - 1).filter(|&spare| spare >= 0)?;
        for place in others.chain([own]) {
            let ([start, duration, demand], task) = (self.tasks[place], task(place));
            let [latest, earliest_last] = if place == own { [last, first] } else { [first, last] };
            if place != own && task.demand <= spare {
                spare -= task.demand;
                continue;
            }
            why.cite(Fact::AtMost(start, saturated(latest)));
            why.cite(Fact::AtLeast(start, saturated(earliest_last + 1 - task.duration)));
            why.cite_min(duration);
            why.cite_min(demand);
        }
        why.cite_term(self.capacity, -1, &mut spare);
        Some(())
    }
}

impl Propagator for Cumulative<'_> {
    fn propagate(&mut self, store: &mut Store, scratch: &mut Carver) -> Step {
        let (mut tasks, mut steps) = self.layout(scratch);
        tasks.extend(self.tasks.iter().map(|&task| Task::of(task, store)));
        for task in tasks.iter().filter(|task| task.covers([task.starts[1]; 2])) {
            steps.extend([[task.starts[1], task.demand], [task.earliest_last() + 1, -task.demand]]);
        }
        steps.sort_unstable();
        store.work += (2 * tasks.len() + 4 * steps.len()) as u64;
        let (mut height, mut count) = (0, 0);
        for event in 0..steps.len() {
            let [time, change] = steps[event];
            height += change;
            count += usize::from(count == 0 || steps[count - 1][0] != time);
            steps[count - 1] = [time, height];
        }
        let steps = &steps[..count];
        let [time, peak] = steps.iter().copied().max_by_key(|step| step[1]).unwrap_or_default();
        for (place, task) in tasks.iter().enumerate().filter(|(_, task)| !task.is_empty()) {
            store.cause.payload = place as u32;
            let need = if task.starts[1] == time && task.covers([time; 2]) { peak } else { task.demand };
            if need > store.max(self.capacity).into() {
                return store.fail();
            }
            store.hasten_min(self.capacity, need as i64)?;
        }
        for (place, task) in tasks.iter().enumerate().filter(|(_, task)| !task.is_empty()) {
            store.stop.visit()?;
            if task.starts[0] < task.starts[1]
                && count > 0
                && task.demand + peak > store.max(self.capacity).into()
            {
                store.cause.payload = place as u32;
                self.push(store, (self.tasks[place][0], task), steps)?;
            }
        }
        for (place, (&own, task)) in self.tasks.iter().zip(tasks.iter()).enumerate() {
            if !store.is_fixed(own[1]) || !store.is_fixed(own[2]) {
                store.cause.payload = place as u32;
                self.shrink(store, (own, task), steps)?;
            }
        }
        Ok(())
    }

    /// The task of the payload has no room at a time when it surely runs, or else all the time between its two places.
    fn explain(&self, why: &mut Why, _: &mut Carver) -> Option<()> {
        let own = why.payload as usize;
        let task = Task::of(self.tasks[own], why);
        let (latest, earliest_last) = (task.starts[1], task.earliest_last());
        if task.demand > why.max(self.capacity).into() {
            why.cite(Fact::AtLeast(self.tasks[own][1], 1));
            return cite_above(why, [self.tasks[own][2], self.capacity], 0);
        } else if latest > earliest_last {
            return self.cite_overload(why, own, [earliest_last, latest]);
        }
        let others = self.tasks.iter().map(|&other| Task::of(other, why).starts[1]);
        let mut times =
            [latest, earliest_last].into_iter().chain(others).filter(|&time| task.covers([time; 2]));
        times.find_map(|time| self.cite_overload(why, own, [time; 2]))
    }
}
