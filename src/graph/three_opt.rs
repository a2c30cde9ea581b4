//! Shortens a round trip by exchanging two or three of its legs (Lin 1965), with double-bridge kicks
//! between the descents (Martin, Otto and Felten 1991). A directed trip never has a stretch turned round.

use super::stop::{Stop, Stoppable};
use super::{NONE, Random};
use crate::arena::{Carver, Stack};

/// The longest stretch of a kick that is made along the trip, and the steps of one made across it.
const STRETCH: u32 = 30;
const HOPS: u32 = 5;
/// A kick looks so often for stretches that may change places.
const TRIES: u32 = 16;

pub trait Distances {
    fn is_directed(&self) -> bool;

    fn length(&self, from: u32, to: u32) -> i64;

    /// A few nodes that are good to come before `node` (`side` 0) or after it (1), with the lengths of those legs.
    fn near(&self, node: u32, side: usize) -> &[(u32, i64)];

    /// Whether the second stretch may come before the first.
    fn may_swap(&mut self, first: &[u32], second: &[u32]) -> bool;
}

/// The first node of the trip never moves.
pub struct ThreeOpt<'a> {
    pub trip: Stack<'a, u32>,
    /// The length from each place to the next.
    legs: Stack<'a, i64>,
    pub length: i128,
    places: &'a mut [u32],
    queue: Stack<'a, u32>,
    is_queued: &'a mut [bool],
    /// The turns that take back what was done since the last kick, the first of them last.
    journal: Stack<'a, [u32; 2]>,
    pub work: u64,
}

impl<'a> ThreeOpt<'a> {
    pub fn new(carver: &mut Carver<'a>, nodes: usize) -> Self {
        Self {
            trip: carver.stack(nodes),
            legs: carver.stack(nodes),
            length: 0,
            places: carver.filled(nodes, NONE),
            queue: carver.stack(nodes),
            is_queued: carver.filled(nodes, false),
            journal: carver.stack(nodes.min(256) + 16),
            work: 0,
        }
    }

    fn size(&self) -> u32 {
        self.trip.len() as u32
    }

    /// The place before (`side` 0) or after (1).
    #[inline]
    fn step(&self, place: u32, side: usize) -> u32 {
        match side {
            0 if place == 0 => self.size() - 1,
            0 => place - 1,
            _ if place + 1 == self.size() => 0,
            _ => place + 1,
        }
    }

    /// The leg on that side of a place, and the place at its other end.
    #[inline]
    fn leg(&self, place: u32, side: usize) -> (u32, u32) {
        let other = self.step(place, side);
        (if side == 0 { other } else { place }, other)
    }

    fn measure(&self, distances: &impl Distances, leg: u32) -> i64 {
        distances.length(self.trip[leg as usize], self.trip[self.step(leg, 1) as usize])
    }

    /// Descends from the nodes that the caller has put in `trip`.
    pub fn start(&mut self, distances: &mut impl Distances, last: u64, stop: &Stop) -> Stoppable {
        self.legs.clear();
        for place in 0..self.size() {
            self.places[self.trip[place as usize] as usize] = place;
            self.legs.push(self.measure(distances, place));
            self.wake(place);
            stop.visit()?;
        }
        self.length = self.legs.iter().map(|&leg| i128::from(leg)).sum();
        while !self.queue.is_empty() && self.work < last {
            self.journal.clear();
            self.descend(distances, stop)?;
        }
        Ok(())
    }

    fn wake(&mut self, place: u32) {
        let node = self.trip[place as usize];
        if !core::mem::replace(&mut self.is_queued[node as usize], true) {
            self.queue.push(node);
        }
    }

    /// Turns round the nodes between two legs.
    fn turn(&mut self, distances: &impl Distances, [first, last]: [u32; 2]) {
        self.trip[first as usize + 1..=last as usize].reverse();
        self.legs[first as usize + 1..last as usize].reverse();
        (first + 1..=last).for_each(|place| self.places[self.trip[place as usize] as usize] = place);
        for leg in [first, last] {
            let new = self.measure(distances, leg);
            self.length += i128::from(new - core::mem::replace(&mut self.legs[leg as usize], new));
        }
        self.work += 8 + u64::from(last - first) / 4;
    }

    /// Makes a move of some turns, which cuts the legs `cuts`.
    fn make(&mut self, distances: &impl Distances, cuts: &[u32], turns: &[[u32; 2]]) {
        cuts.iter().for_each(|&leg| [leg, self.step(leg, 1)].into_iter().for_each(|place| self.wake(place)));
        turns.iter().for_each(|&legs| self.turn(distances, legs));
        // The whole stretch is turned back first too, so that a directed leg is last measured the right way round.
        let [first, last] = turns[0];
        let mirrored =
            |&[a, b]: &[u32; 2]| if b <= last { [first + last - b, first + last - a] } else { [a, b] };
        self.journal.extend(turns.iter().rev().map(mirrored));
    }

    fn stretch(&self, first: u32, last: u32) -> &[u32] {
        &self.trip[first as usize + 1..=last as usize]
    }

    /// Joins the trip up again in the best way that replaces three legs, if that is allowed and shorter.
    fn rejoin(&mut self, distances: &mut impl Distances, mut cuts: [u32; 3]) -> bool {
        cuts.sort_unstable();
        let [i, j, k] = cuts;
        if i == j || j == k || !distances.may_swap(self.stretch(i, j), self.stretch(j, k)) {
            return false;
        }
        let [[a, b], [c, d], [e, f]] =
            cuts.map(|leg| [leg, self.step(leg, 1)].map(|place| self.trip[place as usize]));
        let middle = i + k - j;
        let ways: [(_, &[_]); 4] = [
            ([a, d, e, b, c, f], &[[i, k], [i, middle], [middle, k]]),
            ([a, d, e, c, b, f], &[[i, k], [i, middle]]),
            ([a, e, d, b, c, f], &[[i, k], [middle, k]]),
            ([a, c, b, e, d, f], &[[i, j], [j, k]]),
        ];
        let lengths = ways.map(|(ends, turns)| {
            (ends.chunks(2).map(|leg| distances.length(leg[0], leg[1])).sum::<i64>(), turns)
        });
        let allowed = &lengths[..if distances.is_directed() { 1 } else { 4 }];
        let best = allowed
            .iter()
            .min_by_key(|way| way.0)
            .filter(|way| way.0 < cuts.iter().map(|&leg| self.legs[leg as usize]).sum());
        best.inspect(|way| self.make(distances, &cuts, way.1)).is_some()
    }

    /// Looks for a gain that starts by dropping the leg on one side of a place: two legs, or else three.
    fn find(
        &mut self,
        distances: &impl Distances,
        one: u32,
        side: usize,
        skip: u32,
    ) -> Option<([u32; 3], u32)> {
        let (is_directed, back, size) = (distances.is_directed(), 1 - side, self.size());
        let (first, two) = self.leg(one, side);
        let start = self.trip[one as usize];
        let close = |place: u32| {
            let node = self.trip[place as usize];
            if side == 1 { distances.length(start, node) } else { distances.length(node, start) }
        };
        let least = distances.near(start, side).iter().map(|near| near.1).min()?;
        // How far a place lies from `two`, away from `one`.
        let along = |place: u32| {
            let far = if side == 1 { place.wrapping_sub(two) } else { two.wrapping_sub(place) };
            far.min(far.wrapping_add(size))
        };
        let (mut count, mut work) = (0, 0);
        let places = &*self.places;
        let near = |place: u32, gain: i64| {
            let near =
                distances.near(self.trip[place as usize], back).iter().filter(move |near| near.1 < gain);
            near.map(move |&(node, length)| (places[node as usize], gain - length))
                .filter(|near| near.0 != NONE)
        };
        let mut found = None;
        'search: for (three, gain) in
            near(two, self.legs[first as usize]).filter(|&(three, _)| three != one && along(three) > 1)
        {
            for turns in [true, false].into_iter().skip(is_directed.into()) {
                let (second, four) = self.leg(three, if turns { back } else { side });
                let gain = gain + self.legs[second as usize];
                work += 8;
                if turns && gain > least && gain > close(four) {
                    found = Some(([first, second, NONE], count));
                    break 'search;
                }
                for (five, gain) in near(four, gain) {
                    let is_before = along(five) < along(three) + u32::from(!turns);
                    let sides = match (turns, is_before) {
                        (true, true) => [Some(side), None],
                        (true, false) => [Some(back), None],
                        (false, true) => [Some(side), (!is_directed).then_some(back)],
                        (false, false) => [None; 2],
                    };
                    for (third, six) in sides.into_iter().flatten().map(|side| self.leg(five, side)) {
                        let gain = gain + self.legs[third as usize];
                        work += 4;
                        if third != first && third != second && gain > least && gain > close(six) {
                            count += 1;
                            if count > skip {
                                found = Some(([first, second, third], count));
                                break 'search;
                            }
                        }
                    }
                }
            }
        }
        self.work += 2 * work + 4;
        found
    }

    fn improve(&mut self, distances: &mut impl Distances, node: u32, side: usize) -> bool {
        let mut skip = 0;
        while let Some((cuts, count)) = self.find(distances, self.places[node as usize], side, skip) {
            if let [a, b, NONE] = cuts {
                self.make(distances, &[a, b], &[[a.min(b), a.max(b)]]);
                return true;
            }
            if self.rejoin(distances, cuts) {
                return true;
            }
            skip = count;
        }
        false
    }

    /// Stops early when the journal is full.
    fn descend(&mut self, distances: &mut impl Distances, stop: &Stop) -> Stoppable {
        while self.journal.spare() >= 3
            && let Some(node) = self.queue.pop()
        {
            self.is_queued[node as usize] = false;
            let work = self.work;
            let _ = self.improve(distances, node, 1) || self.improve(distances, node, 0);
            stop.poll(self.work - work)?;
        }
        Ok(())
    }

    /// Four legs that lie close together.
    fn some_cuts(&self, distances: &impl Distances, random: &mut Random) -> [u32; 4] {
        let (mut place, is_along) = (random.below(self.size()), random.below(2) == 0);
        let reach = 1 + random.below(STRETCH.min(self.size() / 4));
        let mut cuts = [(); 4].map(|()| {
            for _ in 0..if is_along { 0 } else { HOPS } {
                let near = distances.near(self.trip[place as usize], random.below(2) as usize);
                let next = near
                    .get(random.below(near.len() as u32) as usize)
                    .map(|near| self.places[near.0 as usize]);
                place = next.filter(|&next| next != NONE).unwrap_or(place);
            }
            place = (place + if is_along { 1 + random.below(reach) } else { 0 }) % self.size();
            place
        });
        cuts.sort_unstable();
        cuts
    }

    /// Puts three stretches in reverse order and descends again. It takes all that back if the trip is then longer.
    pub fn kick(&mut self, distances: &mut impl Distances, random: &mut Random, stop: &Stop) -> Stoppable {
        let before = self.length;
        self.journal.clear();
        for _ in 0..TRIES {
            let cuts @ [i, j, k, l] = self.some_cuts(distances, random);
            self.work += 32;
            if i < j
                && j < k
                && k < l
                && distances.may_swap(self.stretch(i, j), self.stretch(j, l))
                && distances.may_swap(self.stretch(j, k), self.stretch(k, l))
            {
                self.make(
                    distances,
                    &cuts,
                    &[[i, l], [i, i + l - k], [i + l - k, i + l - j], [i + l - j, l]],
                );
                break;
            }
        }
        self.descend(distances, stop)?;
        if self.length > before {
            while let Some(legs) = self.journal.pop() {
                self.turn(distances, legs);
                stop.poll((legs[1] - legs[0]).into())?;
            }
        }
        Ok(())
    }
}
