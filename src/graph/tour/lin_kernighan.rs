//! Shortens a round trip by chains of exchanges (Lin and Kernighan 1973), each of the three legs that gain most (Helsgaun 2000).

use super::Distances;
use super::exchange::{Exchange, SWAP, TURN, TURN_BOTH, TWO_TURNS, leg};
use super::list::List;
use crate::arena::{Carver, Stack};
use crate::graph::stop::{Stop, Stoppable};

/// About so many exchanges can be taken back.
const JOURNAL: usize = 256;

pub struct LinKernighan<'a> {
    /// The order that it starts from, or has been asked to write. Its first node stays first.
    pub trip: Stack<'a, u32>,
    pub(super) first: u32,
    pub(super) list: List<'a>,
    /// Without the tolls.
    pub length: i128,
    /// The most exchanges of a chain.
    pub depth: usize,
    /// A ring of the nodes that may start a chain: where it begins, and how many it has.
    queue: &'a mut [u32],
    front: usize,
    waiting: usize,
    is_queued: &'a mut [bool],
    /// The exchanges since the last kick, each with what it has added to the length.
    pub(super) journal: Stack<'a, (Exchange, i64)>,
}

impl<'a> LinKernighan<'a> {
    /// A depth for a search that has time. Such chains mend faults that lie far apart.
    pub const DEPTH: usize = 40;

    pub fn new(carver: &mut Carver<'a>, nodes: usize, depth: usize) -> Self {
        Self {
            trip: carver.stack(nodes),
            first: 0,
            list: List::new(carver, nodes),
            length: 0,
            depth,
            queue: carver.filled(nodes, 0),
            front: 0,
            waiting: 0,
            is_queued: carver.filled(nodes, false),
            journal: carver.stack(nodes.min(JOURNAL) + 8),
        }
    }

    /// The work since the last call.
    pub fn take_work(&mut self) -> u64 {
        core::mem::take(&mut self.list.work)
    }

    pub fn work(&self) -> u64 {
        self.list.work
    }

    /// Takes the order in `trip`.
    pub fn load(&mut self, distances: &impl Distances) {
        self.list.set(&self.trip);
        self.journal.clear();
        while self.dequeue().is_some() {}
        let legs = self.trip.iter().zip(self.trip.iter().cycle().skip(1));
        self.length = legs.map(|(&from, &to)| i128::from(distances.length(from, to))).sum();
        (self.first, self.front) = (self.trip[0], 0);
        self.list.work += 4 * self.trip.len() as u64;
    }

    /// Puts the order in `trip`.
    pub fn write(&mut self) {
        self.trip.clear();
        self.trip.extend(self.list.onward(self.first, 1));
        self.list.work += self.trip.len() as u64;
    }

    /// The node before (`side` 0) or after (1).
    #[inline]
    pub fn step(&self, node: u32, side: usize) -> u32 {
        self.list.step(node, side)
    }

    /// The trip from a node on, towards that side.
    pub fn onward(&self, node: u32, side: usize) -> impl Iterator<Item = u32> + Clone {
        self.list.onward(node, side)
    }

    pub fn wake(&mut self, node: u32) {
        if !core::mem::replace(&mut self.is_queued[node as usize], true) {
            self.queue[(self.front + self.waiting) % self.queue.len()] = node;
            self.waiting += 1;
        }
    }

    pub fn wake_all(&mut self) {
        (0..self.list.len()).for_each(|index| self.wake(self.list.any(index)));
    }

    fn dequeue(&mut self) -> Option<u32> {
        self.waiting = self.waiting.checked_sub(1)?;
        let node = self.queue[self.front];
        (self.front, self.is_queued[node as usize]) = ((self.front + 1) % self.queue.len(), false);
        Some(node)
    }

    /// Loads `trip`, and descends from it until the work has come to `last`.
    pub fn start(&mut self, distances: &mut impl Distances, last: u64, stop: &Stop) -> Stoppable {
        self.load(distances);
        self.wake_all();
        let mut polled = self.work();
        while self.work() < last && self.advance(distances) {
            stop.poll(self.work() - core::mem::replace(&mut polled, self.work()))?;
        }
        Ok(())
    }

    /// Tries the chains from one node that is awake, for good. Returns false if there is none.
    pub fn advance(&mut self, distances: &mut impl Distances) -> bool {
        self.journal.clear();
        let has_tried = self.improve(distances);
        self.journal.clear();
        has_tried
    }

    /// The same, so that it can be taken back. Returns false also when the journal is full.
    pub(super) fn improve(&mut self, distances: &mut impl Distances) -> bool {
        let node = if self.journal.spare() > 0 { self.dequeue() } else { None };
        node.inspect(|&node| _ = self.chain(distances, node, 1) || self.chain(distances, node, 0)).is_some()
    }

    /// Returns the gain, with that in tolls.
    pub(super) fn make(&mut self, distances: &mut impl Distances, exchange: Exchange) -> i64 {
        exchange.flips().for_each(|flip| self.list.flip(flip));
        let (delta, toll) = exchange.with_legs(|dropped, added| {
            let [old, new] =
                [dropped, added].map(|legs| legs.iter().map(|&[a, b]| distances.length(a, b)).sum::<i64>());
            (new - old, distances.exchange(dropped, added))
        });
        self.journal.push((exchange, delta));
        self.length += i128::from(delta);
        self.list.work += 16;
        -delta - toll
    }

    /// Takes back all exchanges in the journal but the first so many.
    pub(super) fn rewind(&mut self, distances: &mut impl Distances, kept: usize) {
        for &(exchange, delta) in self.journal[kept..].iter().rev() {
            exchange.flips().rev().for_each(|[before, first, last]| self.list.flip([before, last, first]));
            if distances.has_tolls() {
                exchange.with_legs(|dropped, added| distances.exchange(added, dropped));
            }
            self.length -= i128::from(delta);
        }
        self.journal.truncate(kept);
    }

    /// Wakes the nodes of the exchanges in the journal, but for the first so many.
    pub(super) fn wake_since(&mut self, kept: usize) {
        for index in kept..self.journal.len() {
            let (exchange, _) = self.journal[index];
            exchange.nodes().iter().for_each(|&node| self.wake(node));
        }
    }

    /// Whether the stretches between the legs from these nodes may come in reverse order. It sorts the nodes along the trip.
    pub(super) fn may_reorder(&mut self, distances: &mut impl Distances, tails: &mut [u32]) -> bool {
        let list = &mut self.list;
        tails.sort_unstable_by_key(|&tail| list.steps(self.first, tail, 1));
        if !distances.is_ordered() {
            return true;
        }
        let steps = |tail: u32| list.steps(tails[0], tail, 1) as usize;
        self.trip.clear();
        self.trip.extend(list.onward(tails[0], 1).skip(1).take(steps(tails[tails.len() - 1])));
        let may_swap = tails[..tails.len() - 1].windows(2).all(|pair| {
            distances.may_swap(&self.trip[steps(pair[0])..steps(pair[1])], &self.trip[steps(pair[1])..])
        });
        list.work += self.trip.len() as u64;
        may_swap
    }

    /// Looks for a gain that starts by dropping the leg on one side of a node, and makes it.
    fn chain(&mut self, distances: &mut impl Distances, one: u32, side: usize) -> bool {
        // It takes too long to check the order of an exchange that gains nothing yet.
        let depth = if distances.is_ordered() { 1 } else { self.depth.min(self.journal.spare()) };
        let (kept, mut gain, mut made, mut refused) = (self.journal.len(), 0, 0, 0);
        while made < depth {
            let chain = Chain { one, side, gain, made: &self.journal[kept..], may_go_on: made + 1 < depth };
            let (found, work) = chain.next(&self.list, distances, refused);
            self.list.work += work;
            let Some(exchange) = found else { break };
            if distances.is_ordered()
                && !self
                    .may_reorder(distances, &mut [0, 2, 4].map(|index| exchange.nodes()[index + 1 - side]))
            {
                refused += 1;
                continue;
            }
            (gain, made) = (gain + self.make(distances, exchange), made + 1);
            if gain > 0 {
                self.wake_since(kept);
                return true;
            }
        }
        self.rewind(distances, kept);
        false
    }
}

/// A chain that has closed the trip by the leg on one side of node `one`, and has gained nothing so far.
struct Chain<'c> {
    one: u32,
    side: usize,
    gain: i64,
    made: &'c [(Exchange, i64)],
    may_go_on: bool,
}

impl Chain<'_> {
    /// The first exchange that gives a gain, after so many that were `refused`. Without one, that which is best until it closes
    /// the trip. It returns the work too.
    #[inline]
    fn next(&self, list: &List, distances: &impl Distances, mut refused: u32) -> (Option<Exchange>, u64) {
        let (&Self { one, side, .. }, back, is_directed) = (self, 1 - self.side, distances.is_directed());
        let (two, has_tolls) = (list.step(one, side), distances.has_tolls());
        let length = |node, other| {
            let [tail, head] = leg(node, other, side);
            distances.length(tail, head)
        };
        // A trail's legs are dropped and added in turn.
        let toll = |trail: &[u32]| {
            let mut legs = [[[0; 2]; 3]; 2];
            for (index, pair) in trail.windows(2).enumerate() {
                legs[index % 2][index / 2] = leg(pair[0], pair[1], side ^ (index % 2));
            }
            distances.toll(&legs[0][..trail.len() / 2], &legs[1][..(trail.len() - 1) / 2])
        };
        let net = |gain: i64, trail: &[u32]| if has_tolls { gain - toll(trail) } else { gain };
        let own = distances.price(one);
        // The gain of an open trail, with the prices that do not cancel.
        let promise = |gain: i64, trail: &[u32]| {
            let price = distances.price(trail[trail.len() - 1]);
            net(gain, trail) + own + if trail.len().is_multiple_of(2) { price } else { -price }
        };
        let gains = |gain: i64, last: u32| {
            let [tail, head] = leg(one, last, side);
            distances.is_below(tail, head, gain)
        };
        let (gain, after_two) = (self.gain + length(one, two), list.step(two, side));
        let (mut best, mut most, mut work) = (None, 0, 6);
        for &(three, added) in distances.near(two, back) {
            let gain = gain - added;
            if [one, two, after_two].contains(&three)
                || !list.contains(three)
                || promise(gain, &[one, two, three]) <= 0
            {
                continue;
            }
            let far = list.steps(two, three, side);
            for turns in [true, false].into_iter().skip(is_directed.into()) {
                let (four, way) = (list.step(three, if turns { back } else { side }), usize::from(turns));
                let (gain, beyond_four) = (gain + length(three, four), list.step(four, side ^ way));
                work += 8;
                if turns && gains(net(gain, &[one, two, three, four, one]), four) {
                    return (Some(Exchange::new(&TURN, [one, two, three, four], side)), work);
                }
                for &(five, added) in distances.near(four, back) {
                    let gain = gain - added;
                    if promise(gain, &[one, two, three, four, five]) <= 0
                        || [one, three, four, beyond_four].contains(&five)
                        || !list.contains(five)
                    {
                        continue;
                    }
                    let ways = match (turns, list.steps(two, five, side) < far) {
                        (true, true) => [Some((&TWO_TURNS, side)), None],
                        (true, false) => [Some((&TWO_TURNS, back)), None],
                        (false, true) => {
                            [Some((&SWAP, side)), (!is_directed && five != two).then_some((&TURN_BOTH, back))]
                        }
                        (false, false) => continue,
                    };
                    for (pattern, way) in ways.into_iter().flatten() {
                        let six = list.step(five, way);
                        let (gain, nodes) = (gain + length(five, six), [one, two, three, four, five, six]);
                        work += 6;
                        if gains(net(gain, &[one, two, three, four, five, six, one]), six) {
                            let Some(left) = refused.checked_sub(1) else {
                                return (Some(Exchange::new(pattern, nodes, side)), work);
                            };
                            refused = left;
                        } else if self.may_go_on
                            && promise(gain, &nodes) > most
                            && !self.made.iter().any(|made| made.0.joins(five, six))
                        {
                            (best, most) = (Some(Exchange::new(pattern, nodes, side)), promise(gain, &nodes));
                        }
                    }
                }
            }
        }
        (best, work)
    }
}
