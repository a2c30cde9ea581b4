//! The order of a round trip, in which a stretch is turned round in O(√n) amortised time (after Fredman, Johnson, McGeoch and
//! Ostheimer 1995).
//!
//! The nodes lie in an array, which is cut into linked *segments*. A short stretch is turned node by node, and a long one by
//! cutting segments at its ends and turning those between. When segments run out, the array is laid out anew.

use crate::arena::{Carver, Stack};
use crate::graph::NONE;

/// A stretch is short up to so many nodes, and a part of the root of all.
const SHORT: u32 = 32;

/// A place in the array, and its segment.
#[derive(Clone, Copy)]
struct Spot {
    place: u32,
    segment: u32,
}

#[derive(Clone, Copy)]
struct Segment {
    /// Its first and last place, and the segments before and after it.
    ends: [u32; 2],
    beside: [u32; 2],
    /// A place has the position `base + stride * place`. The stride is 1 or -1, and both wrap.
    base: u32,
    stride: u32,
}

pub struct List<'a> {
    nodes: Stack<'a, u32>,
    spare: Stack<'a, u32>,
    spots: &'a mut [Spot],
    segments: Stack<'a, Segment>,
    /// The square root of the most nodes.
    root: u32,
    /// 1 if the trip runs against the positions, and else 0.
    backward: usize,
    pub work: u64,
}

impl<'a> List<'a> {
    pub fn new(carver: &mut Carver<'a>, nodes: usize) -> Self {
        let root = nodes.isqrt() + 1;
        Self {
            nodes: carver.stack(nodes),
            spare: carver.stack(nodes),
            spots: carver.filled(nodes, Spot { place: NONE, segment: NONE }),
            segments: carver.stack(2 * root + 2),
            root: root as u32,
            backward: 0,
            work: 0,
        }
    }

    /// Takes a trip, which has all the nodes of any before.
    pub fn set(&mut self, trip: &[u32]) {
        self.nodes.replace(trip);
        self.backward = 0;
        self.lay_out();
    }

    fn lay_out(&mut self) {
        let (width, size) = (2 * self.root, self.len());
        let count = size.div_ceil(width);
        self.segments.clear();
        for segment in 0..count {
            let ends = [segment * width, size.min((segment + 1) * width) - 1];
            let beside = [(segment + count - 1) % count, (segment + 1) % count];
            self.segments.push(Segment { ends, beside, base: 0, stride: 1 });
            self.label(ends, segment);
        }
    }

    fn label(&mut self, [a, b]: [u32; 2], segment: u32) {
        for place in a.min(b)..a.max(b) + 1 {
            self.spots[self.nodes[place as usize] as usize] = Spot { place, segment };
        }
        self.work += u64::from(a.abs_diff(b)) / 3;
    }

    fn compact(&mut self) {
        let mut segment = 0;
        self.spare.clear();
        while self.spare.len() < self.nodes.len() {
            let Segment { ends: [first, last], beside, .. } = self.segments[segment];
            let (nodes, known) =
                (&self.nodes[first.min(last) as usize..=first.max(last) as usize], self.spare.len());
            self.spare.extend(nodes.iter().copied());
            if first > last {
                self.spare[known..].reverse();
            }
            segment = beside[1] as usize;
        }
        core::mem::swap(&mut self.nodes, &mut self.spare);
        self.lay_out();
    }

    pub fn len(&self) -> u32 {
        self.nodes.len() as u32
    }

    #[inline]
    pub fn contains(&self, node: u32) -> bool {
        self.spots[node as usize].place != NONE
    }

    /// Some node for each number below the length.
    pub fn any(&self, index: u32) -> u32 {
        self.nodes[index as usize]
    }

    /// The spot at the position before (`side` 0) or after (1).
    #[inline]
    fn beside(&self, Spot { place, segment }: Spot, side: usize) -> Spot {
        let own = &self.segments[segment as usize];
        if place == own.ends[side & 1] {
            let segment = own.beside[side & 1];
            return Spot { place: self.segments[segment as usize].ends[!side & 1], segment };
        }
        Spot {
            place: place.wrapping_add(own.stride.wrapping_mul((2 * side as u32).wrapping_sub(1))),
            segment,
        }
    }

    #[inline]
    fn position(&self, Spot { place, segment }: Spot) -> u32 {
        let Segment { base, stride, .. } = self.segments[segment as usize];
        base.wrapping_add(stride.wrapping_mul(place))
    }

    /// The node before (`side` 0) or after (1).
    #[inline]
    pub fn step(&self, node: u32, side: usize) -> u32 {
        self.nodes[self.beside(self.spots[node as usize], side ^ self.backward).place as usize]
    }

    /// The trip from a node on, towards that side.
    pub fn onward(&self, node: u32, side: usize) -> impl Iterator<Item = u32> + Clone {
        core::iter::successors(Some(node), move |&node| Some(self.step(node, side))).take(self.nodes.len())
    }

    /// The number of steps from one node to another, towards that side.
    #[inline]
    pub fn steps(&self, from: u32, to: u32, side: usize) -> u32 {
        let [from, to] = [from, to].map(|node| self.position(self.spots[node as usize]));
        let steps = if side == self.backward { from.wrapping_sub(to) } else { to.wrapping_sub(from) };
        steps.min(steps.wrapping_add(self.len()))
    }

    /// Turns round the stretch from `first` to `last`, which follow `before` on either side.
    pub fn flip(&mut self, [before, first, last]: [u32; 3]) {
        if self.segments.spare() < 2 {
            self.compact();
        }
        let side = 1 ^ self.backward;
        let [first, last] = if self.step(before, side) == first { [first, last] } else { [last, first] };
        let (inside, size) = (self.steps(first, last, side) + 1, self.len());
        let [mut first, mut last] = [first, last].map(|node| self.spots[node as usize]);
        let count = inside.min(size - inside);
        let is_short = count <= SHORT + self.root / 4;
        // To turn all the rest round, and then the whole, comes to the same. Positions must not wrap in a long stretch.
        if if is_short { count < inside } else { self.position(first) > self.position(last) } {
            (first, last, self.backward) = (self.beside(last, 1), self.beside(first, 0), side);
        }
        if is_short { self.turn_nodes([first, last], count) } else { self.turn_segments([first, last]) }
    }

    fn turn_nodes(&mut self, [mut first, mut last]: [Spot; 2], count: u32) {
        for _ in 0..count / 2 {
            self.nodes.swap(first.place as usize, last.place as usize);
            for spot in [first, last] {
                self.spots[self.nodes[spot.place as usize] as usize] = spot;
            }
            (first, last) = (self.beside(first, 1), self.beside(last, 0));
        }
        self.work += 4 + u64::from(count) / 2;
    }

    fn turn_segments(&mut self, ends: [Spot; 2]) {
        let sum = self.position(ends[0]) + self.position(ends[1]);
        let [first, last] = ends.map(|spot| self.nodes[spot.place as usize] as usize);
        self.cut_after(self.beside(ends[0], 0));
        self.cut_after(self.spots[last]);
        let [first, last] = [first, last].map(|node| self.spots[node].segment);
        let (before, after) =
            (self.segments[first as usize].beside[0], self.segments[last as usize].beside[1]);
        let mut next = first;
        while next != after {
            let segment = &mut self.segments[next as usize];
            next = segment.beside[1];
            segment.ends.reverse();
            segment.beside.reverse();
            (segment.base, segment.stride) = (sum.wrapping_sub(segment.base), segment.stride.wrapping_neg());
            self.work += 1;
        }
        self.link([before, last]);
        self.link([first, after]);
        self.work += 12;
    }

    fn link(&mut self, [first, second]: [u32; 2]) {
        self.segments[first as usize].beside[1] = second;
        self.segments[second as usize].beside[0] = first;
    }

    /// The shorter piece becomes a new segment.
    fn cut_after(&mut self, spot: Spot) {
        let (old, new) = (spot.segment, self.segments.len() as u32);
        let segment @ Segment { ends: [first, last], beside: [before, after], .. } =
            self.segments[old as usize];
        if spot.place == last {
            return;
        }
        let pieces = [[first, spot.place], [self.beside(spot, 1).place, last]];
        let side = usize::from(last.abs_diff(spot.place) < first.abs_diff(spot.place));
        self.segments.push(Segment { ends: pieces[side], ..segment });
        self.segments[old as usize].ends = pieces[1 - side];
        self.label(pieces[side], new);
        let links = if side == 0 { [[before, new], [new, old]] } else { [[old, new], [new, after]] };
        links.into_iter().for_each(|pair| self.link(pair));
    }
}
