//! The order of the chains, by the length of the walk that takes a shortest way from each to the next.

use crate::arena::{Carver, Stack};
use crate::graph::Random;

/// Shortening ends after so many random moves that gain nothing, times the square of the number of chains.
const MOVES: usize = 4;
/// Shaking looks at so many orders. After each that has failed, it takes one that is longer by another such part.
const SHAKES: usize = 32;
const LEEWAY: i64 = 16;

pub struct Order<'s> {
    /// The first chain never moves.
    pub trip: Stack<'s, u8>,
    /// The order that others are made from, and the length of the shortest.
    kept: Stack<'s, u8>,
    shortest: i64,
    distances: Stack<'s, i64>,
    /// For each chain, the set of those that must come before it.
    before: Stack<'s, u64>,
    pub work: u64,
}

impl<'s> Order<'s> {
    pub fn new(carver: &mut Carver<'s>, most: usize) -> Self {
        Self {
            trip: carver.stack(most),
            kept: carver.stack(most),
            shortest: i64::MAX,
            distances: carver.stack(most * most),
            before: carver.stack(most),
            work: 0,
        }
    }

    /// The chain at the `start` is also the end, so it is in no precedence.
    pub fn begin(&mut self, count: usize, start: usize, precedences: impl Iterator<Item = (usize, usize)>) {
        self.trip.extend((0..count).map(|place| ((start + place) % count) as u8));
        self.distances.refill(count * count, i64::MAX);
        self.before.refill(count, 0);
        for (first, second) in precedences.filter(|&(a, b)| a != b && a != start && b != start) {
            self.before[second] |= 1 << first;
        }
    }

    pub fn set_distance(&mut self, from: usize, to: usize, distance: i64) {
        self.distances[from * self.trip.len() + to] = distance;
    }

    fn distance(&self, from: u8, to: u8) -> i64 {
        self.distances[usize::from(from) * self.trip.len() + usize::from(to)]
    }

    /// The chains at the ends of a leg.
    pub fn ends(&self, leg: usize) -> [usize; 2] {
        [leg, (leg + 1) % self.trip.len()].map(|place| self.trip[place].into())
    }

    pub fn shortest(&self) -> i64 {
        self.shortest
    }

    /// The walk's length, in which a missing way or a broken precedence counts for more than any other.
    fn length(&mut self) -> i128 {
        let (mut length, mut seen, mut last) = (0, 0u64, self.trip[self.trip.len() - 1]);
        for &chain in self.trip.iter() {
            let broken = (self.before[usize::from(chain)] & !seen).count_ones();
            length += i128::from(self.distance(last, chain)) + i128::from(broken) * i128::from(i64::MAX);
            (seen, last) = (seen | 1 << chain, chain);
        }
        self.work += 8 + self.trip.len() as u64;
        length
    }

    /// Turns a stretch round, or exchanges its two parts.
    fn perturb(&mut self, random: &mut Random) {
        let [a, b] = [(); 2].map(|()| 1 + random.below(self.trip.len() as u32 - 1) as usize);
        if let Some(stretch) = self.trip.get_mut(a.min(b)..=a.max(b)) {
            match random.below(3) {
                0 => stretch.reverse(),
                _ => stretch.rotate_left(1 + random.below(stretch.len() as u32 - 1) as usize),
            }
        }
    }

    pub fn keep(&mut self) {
        self.kept.replace(&self.trip);
    }

    /// Goes on to the nearest chain each time, and then shortens that order.
    pub fn shorten(&mut self, random: &mut Random) {
        let (count, mut seen) = (self.trip.len(), 0u64);
        for place in 1..count {
            let last = self.trip[place - 1];
            seen |= 1 << last;
            let rank = |chain: u8| (self.before[usize::from(chain)] & !seen != 0, self.distance(last, chain));
            let next = (place..count).min_by_key(|&other| rank(self.trip[other])).unwrap_or(place);
            self.trip.swap(place, next);
        }
        let (mut shortest, mut idle) = (self.length(), 0);
        self.keep();
        while idle < MOVES * (count - 1) * (count - 1) {
            self.perturb(random);
            let length = self.length();
            idle = if length < shortest { 0 } else { idle + 1 };
            if length <= shortest {
                shortest = length;
                self.keep();
            } else {
                self.trip.replace(&self.kept);
            }
        }
        self.shortest = shortest.min(i64::MAX.into()) as i64;
    }

    /// Takes an order near the kept one whose walk is shorter than `bar`, after so many `failures`.
    pub fn shake(&mut self, bar: i64, failures: usize, random: &mut Random) {
        let leeway = i128::from(self.shortest / LEEWAY) * (1 + failures as i128);
        for _ in 0..SHAKES {
            self.trip.replace(&self.kept);
            (0..=random.below(3)).for_each(|_| self.perturb(random));
            let length = self.length();
            if length < bar.into() && length <= i128::from(self.shortest) + leeway && *self.trip != *self.kept
            {
                self.shortest = self.shortest.min(length as i64);
                return;
            }
        }
        self.trip.replace(&self.kept);
    }
}
