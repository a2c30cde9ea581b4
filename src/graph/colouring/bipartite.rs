//! Colours a bipartite multigraph with as many colours as its largest degree (König 1916). O(m log m) expected.
//!
//! Nodes of small degree are merged, and edges are added until all degrees are equal. Then an even degree is halved along
//! closed trails (Gabow 1976), and an odd one loses a perfect matching, found by random walks (Goel, Kapralov and Khanna
//! 2010). The walks have a fixed seed.

use super::Edges;
use crate::arena::{Carver, Stack};
use crate::graph::stop::{Stop, Stoppable};
use crate::graph::{NONE, Random};

/// An edge of the regular graph, whose place tells its left end. An added one has no `edge`.
#[derive(Clone, Copy)]
struct Entry {
    right: u32,
    edge: u32,
}

/// A merged node of each side.
#[derive(Clone, Copy)]
struct Bin {
    loads: [u32; 2],
    /// The left one's latest way out, and its matched edge.
    exit: u32,
    matched: u32,
    /// The right one's mate, or its edge that waits for a partner.
    mate: u32,
    /// A left one that is not matched yet.
    free: u32,
}

pub struct Bipartite<'a> {
    /// Each node's degree, and then its bin.
    nodes: &'a mut [u32],
    bins: Stack<'a, Bin>,
    entries: Stack<'a, Entry>,
    spare: Stack<'a, Entry>,
    partners: Stack<'a, u32>,
}

impl<'a> Bipartite<'a> {
    pub fn new(carver: &mut Carver<'a>, nodes: usize, edges: usize) -> Self {
        // Two bins in a row hold more than the degree together, so the regular graph has under three times the edges.
        let entries = edges.saturating_mul(3);
        Self {
            nodes: carver.filled(nodes, 0),
            bins: carver.stack(nodes.min(edges)),
            entries: carver.stack(entries),
            spare: carver.stack(entries / 2),
            partners: carver.stack(entries),
        }
    }

    /// Colours the edges, each of which has one end that `is_right`, and returns the number of colours. It runs once.
    pub fn colour(
        &mut self,
        edges: &Edges,
        is_right: impl Fn(u32) -> bool,
        colours: &mut [u32],
        stop: &Stop,
    ) -> Stoppable<u32> {
        let degree = edges.add_degrees(self.nodes);
        self.make_regular(edges, is_right, degree);
        let (width, mut random) = (self.bins.len(), Random::new(0));
        // The colours that are still to be parted, from `first` to each entry here. Halving leaves one entry each time.
        let (mut ends, mut depth, mut first) = ([degree as usize; 33], 0, 0);
        while first < degree as usize {
            let (start, left) = (first * width, ends[depth] - first);
            stop.poll((left * width) as u64)?;
            if left == 0 {
                depth -= 1;
            } else if left.is_multiple_of(2) {
                self.halve(start, left, stop)?;
                depth += 1;
                ends[depth] = first + left / 2;
            } else {
                if left > 1 {
                    self.take_matching(start, left, &mut random, stop)?;
                }
                let matching = self.entries[start..start + width].iter().filter(|entry| entry.edge != NONE);
                matching.for_each(|entry| colours[entry.edge as usize] = first as u32);
                first += 1;
            }
        }
        Ok(degree)
    }

    fn make_regular(&mut self, edges: &Edges, is_right: impl Fn(u32) -> bool, degree: u32) {
        // The bins that each side has begun, and the load of the last.
        let mut sides = [(0, degree); 2];
        for (node, entry) in (0..).zip(self.nodes.iter_mut()).filter(|(_, entry)| **entry > 0) {
            let (bins, load) = &mut sides[usize::from(is_right(node))];
            (*bins, *load) =
                if *load + *entry > degree { (*bins + 1, *entry) } else { (*bins, *load + *entry) };
            *entry = *bins - 1;
        }
        let (width, blank) =
            (sides[0].0.max(sides[1].0), Bin { loads: [0; 2], exit: 0, matched: 0, mate: NONE, free: 0 });
        self.bins.refill(width as usize, blank);
        self.entries.refill(width as usize * degree as usize, Entry { right: NONE, edge: NONE });
        for edge in 0..edges.count() {
            let [a, b] = edges.ends(edge);
            let [left, right] = if is_right(a) { [b, a] } else { [a, b] }.map(|end| self.nodes[end as usize]);
            let load = &mut self.bins[left as usize].loads[0];
            self.entries[(left * degree + *load) as usize] = Entry { right, edge };
            *load += 1;
            self.bins[right as usize].loads[1] += 1;
        }
        let lacking =
            (0..).zip(self.bins.iter()).flat_map(|(right, bin)| (bin.loads[1]..degree).map(move |_| right));
        let added = self.entries.iter_mut().filter(|entry| entry.edge == NONE);
        added.zip(lacking).for_each(|(entry, right)| entry.right = right);
    }

    /// Parts the graph that begins at `start` into two of half its `degree`, one after the other.
    ///
    /// Each edge has a partner at its right end, and its neighbour in the array is one at its left. Those links form even
    /// cycles, whose edges go to either half in turn.
    fn halve(&mut self, start: usize, degree: usize, stop: &Stop) -> Stoppable {
        let entries = &mut self.entries[start..start + degree * self.bins.len()];
        self.partners.refill(entries.len(), NONE);
        let partners = &mut *self.partners;
        self.bins.iter_mut().for_each(|bin| bin.mate = NONE);
        for (place, entry) in (0..).zip(entries.iter()) {
            let waiting = &mut self.bins[entry.right as usize].mate;
            let other = core::mem::replace(waiting, if *waiting == NONE { place } else { NONE });
            // Written without a branch: an edge that waits points at itself for now.
            partners[other.min(place) as usize] = place;
            partners[place as usize] = other.min(place);
        }
        stop.poll(entries.len() as u64)?;
        // The even entry of a pair is marked once its cycle has passed, by whether the two are to be exchanged.
        const KEPT: u32 = NONE - 1;
        for first in (0..entries.len()).step_by(2) {
            let mut place = first;
            while partners[place & !1] < KEPT {
                let next = partners[place ^ 1] as usize;
                partners[place & !1] = KEPT + (place & 1) as u32;
                place = next;
            }
        }
        stop.poll(entries.len() as u64)?;
        self.spare.clear();
        for pair in 0..entries.len() / 2 {
            let place = 2 * pair + (partners[2 * pair] - KEPT) as usize;
            self.spare.push(entries[place ^ 1]);
            entries[pair] = entries[place];
        }
        entries[self.spare.len()..].copy_from_slice(&self.spare);
        Ok(())
    }

    /// Moves a perfect matching to the front of the graph that begins at `start`.
    fn take_matching(&mut self, start: usize, degree: usize, random: &mut Random, stop: &Stop) -> Stoppable {
        let bins = &mut *self.bins;
        let entries = &mut self.entries[start..start + degree * bins.len()];
        (0..).zip(bins.iter_mut()).for_each(|(left, bin)| (bin.mate, bin.free) = (NONE, left));
        for last in (0..bins.len()).rev() {
            let pick = random.below(last as u32 + 1) as usize;
            let source = bins[pick].free;
            bins[pick].free = bins[last].free;
            let mut left = source;
            while left != NONE {
                stop.poll(1)?;
                let exit = left * degree as u32 + random.below(degree as u32);
                bins[left as usize].exit = exit;
                left = bins[entries[exit as usize].right as usize].mate;
            }
            // The latest ways out make a path without the walk's loops.
            let mut left = source;
            while left != NONE {
                let exit = bins[left as usize].exit;
                bins[left as usize].matched = exit;
                left = core::mem::replace(&mut bins[entries[exit as usize].right as usize].mate, left);
            }
        }
        self.spare.clear();
        self.spare.extend(bins.iter().map(|bin| entries[bin.matched as usize]));
        for (left, bin) in bins.iter().enumerate().rev() {
            entries[bin.matched as usize] = entries[left * degree];
            entries.copy_within(left * degree + 1..(left + 1) * degree, bins.len() + left * (degree - 1));
        }
        entries[..bins.len()].copy_from_slice(&self.spare);
        Ok(())
    }
}
