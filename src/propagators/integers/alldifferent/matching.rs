//! How `alldifferent` follows a moved bound. The witness is a different value for each integer, which needs no undoing.
//!
//! The *closure* of a range takes in the bounds of whichever integers hold its values. It meets a free value, or ends as the
//! least Hall interval round the range. A new Hall interval holds the integer that has moved, and not its old bound. So no
//! closure need grow past that, and a change costs about the width that the integer had. 56 bytes an integer.

use crate::arena::{Carver, Stack};
use crate::engine::{Changes, Followed};
use crate::graph::hash_chains::HashChains;
use crate::graph::nearby::{Budget, Near, TooFar, keep};
use crate::store::{Bound, Event, Integer, Store, View};

pub struct Matching<'a> {
    integers: &'a [Integer],
    /// By place, all different and within their bounds. While it is empty, `holders` and `ends` are not kept either.
    values: Stack<'a, i64>,
    /// The places, by their values and by their lower and upper bounds as those have been handed out.
    holders: HashChains<'a>,
    ends: [HashChains<'a>; 2],
    /// The places, by the numbers of their integers.
    places: HashChains<'a>,
}

/// A range, with the place whose bounds have last widened it.
#[derive(Clone, Copy)]
pub struct Widening {
    range: [i64; 2],
    place: u32,
}

/// A closure that is being grown.
struct Closure {
    range: [i64; 2],
    /// The part whose values have been looked at.
    seen: [i64; 2],
}

enum Growth {
    /// It has stopped at what it was not to reach.
    Open,
    Free(i64),
    Closed,
}

fn holds([low, high]: [i64; 2], value: i64) -> bool {
    (low..=high).contains(&value)
}

impl Closure {
    /// It looks at the values from `first` outwards.
    fn new(range: [i64; 2], first: i64) -> (Self, i64) {
        let first = first.clamp(range[0], range[1]);
        (Self { range, seen: [first; 2] }, first)
    }

    /// The next value, from either side in turn.
    fn next(&mut self) -> Option<i64> {
        let [has_low, has_high] = [0, 1].map(|side| self.seen[side] != self.range[side]);
        let side = usize::from(has_high && (!has_low || (self.seen[0] ^ self.seen[1]) & 1 == 0));
        (has_low || has_high).then(|| {
            self.seen[side] += [-1, 1][side];
            self.seen[side]
        })
    }
}

impl<'a> Matching<'a> {
    pub fn new(carver: &mut Carver<'a>, integers: &'a [Integer]) -> Self {
        let [holders, lows, highs, places] = [(); 4].map(|()| HashChains::new(carver, integers.len()));
        Self { integers, values: carver.stack(integers.len()), holders, ends: [lows, highs], places }
    }

    pub fn scratch<'s>(carver: &mut Carver<'s>, integers: usize) -> Stack<'s, Widening> {
        carver.stack(integers)
    }

    pub fn start(&mut self) {
        self.places.refill(self.integers.iter().map(|integer| integer.index().into()));
    }

    /// Takes in a bound that is handed out, or taken back.
    pub fn move_bound(&mut self, place: u32, is_upper: bool, bounds: [i64; 2]) {
        if !self.is_behind() {
            self.ends[usize::from(is_upper)].refile(place, bounds);
        }
    }

    /// Goes with each whole run.
    pub fn fall_behind(&mut self) {
        self.values.clear();
    }

    pub fn is_behind(&self) -> bool {
        self.values.is_empty()
    }

    /// Has `find` give each place a value. All bounds have been handed out.
    pub fn rebuild(&mut self, store: &Store, find: impl FnOnce(&mut [i64]) -> Near) -> Near {
        self.values.refill(self.integers.len(), 0);
        find(&mut self.values).inspect_err(|_| self.values.clear())?;
        self.holders.refill(self.values.iter().copied());
        self.ends[0].refill(self.integers.iter().map(|&integer| store.min(integer)));
        self.ends[1].refill(self.integers.iter().map(|&integer| store.max(integer)));
        Ok(())
    }

    fn bounds(&self, view: &impl View, place: u32) -> [i64; 2] {
        [view.min(self.integers[place as usize]), view.max(self.integers[place as usize])]
    }

    /// Grows a closure from `value` on, until it holds `fence`. It tells `widened` of each step.
    fn grow(
        &self,
        (view, budget): (&impl View, &Budget),
        (closure, mut value): (&mut Closure, i64),
        fence: i64,
        mut widened: impl FnMut(Widening) -> Near,
    ) -> Near<Growth> {
        while !holds(closure.range, fence) {
            budget.spend(2)?;
            let mut near = self.holders.near(value).inspect(|_| budget.charge(1));
            let Some(place) = near.find(|&place| self.values[place as usize] == value) else {
                return Ok(Growth::Free(value));
            };
            let [low, high] = self.bounds(view, place);
            let range = [low.min(closure.range[0]), high.max(closure.range[1])];
            if core::mem::replace(&mut closure.range, range) != range {
                widened(Widening { range, place })?;
            }
            let Some(next) = closure.next() else {
                return Ok(if holds(range, fence) { Growth::Open } else { Growth::Closed });
            };
            value = next;
        }
        Ok(Growth::Open)
    }

    /// Gives a place a value within its bounds, by an augmenting path. Returns whether there is one.
    fn replace(
        &mut self,
        (view, budget): (&impl View, &Budget),
        place: u32,
        steps: &mut Stack<Widening>,
    ) -> Near<bool> {
        let (range, old) = (self.bounds(view, place), self.values[place as usize]);
        steps.clear();
        steps.push(Widening { range, place });
        let (mut closure, first) = Closure::new(range, old);
        let mut free =
            match self.grow((view, budget), (&mut closure, first), old, |step| keep(steps, step))? {
                Growth::Open => old,
                Growth::Free(value) => value,
                Growth::Closed => return Ok(false),
            };
        loop {
            let taker = steps[steps.partition_point(|step| !holds(step.range, free))].place;
            let left = core::mem::replace(&mut self.values[taker as usize], free);
            self.holders.refile(taker, [left, free]);
            if taker == place {
                return Ok(true);
            }
            free = left;
        }
    }

    /// The place of the integer that an event is about, if it has one, with the old bound.
    fn moved(&self, event: Event) -> Option<(u32, Bound)> {
        let Event::Bound { old, .. } = event else { return None };
        let mut places = self.places.near(old.integer().index().into());
        Some((places.find(|&place| self.integers[place as usize] == old.integer())?, old))
    }

    /// Returns where the changes end that it has taken in, which its own are not among.
    pub fn follow(&mut self, store: &mut Store, scratch: &mut Carver, changes: &Changes) -> Followed<u32> {
        let (budget, end, merged) = (&changes.budget, store.now(), store.merged);
        let mut steps = Self::scratch(scratch, self.integers.len());
        for position in changes.first..end {
            budget.spend(1)?;
            let Some((place, _)) = self.moved(store.entry(position).0) else { continue };
            let past = store.before(position + 1);
            if !holds(self.bounds(&past, place), self.values[place as usize])
                && !self.replace((&past, budget), place, &mut steps)?
            {
                store.fail()?;
            }
        }
        for position in changes.first..end {
            if store.merged != merged {
                return Err(TooFar.into());
            }
            let Some((place, old)) = self.moved(store.entry(position).0) else { continue };
            self.leave_old_intervals((store, budget), place, old.is_upper())?;
            self.find_new_intervals((store, budget), place, old.limit())?;
        }
        Ok(end)
    }

    /// Moves a bound past a Hall interval.
    fn push_out(&self, store: &mut Store, place: u32, is_upper: bool, [low, high]: [i64; 2]) -> Followed {
        let integer = self.integers[place as usize];
        Ok(if is_upper { store.set_max(integer, low - 1) } else { store.set_min(integer, high + 1) }?)
    }

    fn leave_old_intervals(
        &self,
        (store, budget): (&mut Store, &Budget),
        place: u32,
        is_upper: bool,
    ) -> Followed {
        let bound = self.bounds(store, place)[usize::from(is_upper)];
        let (mut closure, first) = Closure::new([bound; 2], bound);
        match self.grow((store, budget), (&mut closure, first), self.values[place as usize], |_| Ok(()))? {
            Growth::Closed => self.push_out(store, place, is_upper, closure.range),
            _ => Ok(()),
        }
    }

    /// Each is the union of two that extend the least one, to the left and to the right. So those two chains will do.
    fn find_new_intervals(&self, (store, budget): (&mut Store, &Budget), place: u32, old: i64) -> Followed {
        let (mut closure, first) = Closure::new(self.bounds(store, place), old);
        let Growth::Closed = self.grow((store, budget), (&mut closure, first), old, |_| Ok(()))? else {
            return Ok(());
        };
        let least = closure.range;
        self.clear((store, budget), least, least[0]..=least[1])?;
        for (side, step) in [(0, -1), (1, 1)] {
            let mut inner = least;
            while let Some(next) = inner[side].checked_add(step) {
                let mut closure = Closure { range: inner, seen: inner };
                (closure.range[side], closure.seen[side]) = (next, next);
                let Growth::Closed = self.grow((store, budget), (&mut closure, next), old, |_| Ok(()))?
                else {
                    break;
                };
                let [low, high] = closure.range;
                // A bound within `inner` has left that, and will be followed from there.
                let added = (low..inner[0]).chain((inner[1]..high).map(|value| value + 1));
                self.clear((store, budget), closure.range, added)?;
                inner = closure.range;
            }
        }
        Ok(())
    }

    /// Moves the bounds at some values of a Hall interval out of it, but for those of its own integers.
    fn clear(
        &self,
        (store, budget): (&mut Store, &Budget),
        interval: [i64; 2],
        values: impl Iterator<Item = i64>,
    ) -> Followed {
        for value in values {
            for (side, ends) in self.ends.iter().enumerate() {
                for place in ends.near(value) {
                    budget.spend(1)?;
                    if holds(interval, self.bounds(store, place)[side])
                        && !holds(interval, self.values[place as usize])
                    {
                        self.push_out(store, place, side == 1, interval)?;
                    }
                }
            }
        }
        Ok(())
    }
}
