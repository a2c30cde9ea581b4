//! Candidates among the longest legs of a trip.
//!
//! Such a leg, say between two clusters, is best exchanged with others like it. Those are far away, and a chain over short
//! candidates would not find them. So each of its nodes gets the nearest few nodes of legs that are about as long, or longer.

use super::pricing::NO_LIMIT;
use super::space::{PARTNERS, Space};
use crate::arena::{Carver, Stack};
use crate::graph::Random;
use crate::graph::tour::{Distances, Leg, LinKernighan};

/// One leg in so many is long, and the partners of the k-th longest are among so many times k.
const RARITY: usize = 16;
const REACH: usize = 4;

pub struct LongLegs<'a> {
    /// The longest first.
    legs: Stack<'a, (i64, Leg)>,
    /// The legs whose nodes are marked in the tree, and those that have their partners.
    marked: usize,
    served: usize,
}

impl<'a> LongLegs<'a> {
    pub fn new(carver: &mut Carver<'a>, nodes: usize) -> Self {
        Self { legs: carver.stack(nodes), marked: 0, served: 0 }
    }

    /// Finds the legs, and takes all partners away. Returns the work.
    pub fn begin(&mut self, space: &mut Space, search: &LinKernighan, labels: &mut [u32]) -> u64 {
        let legs = (0..space.inner + 2).map(|node| [node, search.step(node, 1)]);
        let legs = legs.map(|leg| (-Space::measure(&space.tree, leg[0], leg[1]), leg));
        self.legs.clear();
        self.legs.extend(legs);
        let count = self.legs.len() / RARITY;
        self.legs.select_nth_unstable(count);
        self.legs.truncate(count);
        self.legs.sort_unstable();
        (self.marked, self.served) = (0, 0);
        space.candidates.trim();
        labels.fill(1);
        space.tree.mark_all((&[], labels));
        16 * labels.len() as u64
    }

    /// Gives one leg's nodes their partners, and wakes them. Returns the work, or `None` once all have them.
    pub fn advance(
        &mut self,
        space: &mut Space,
        search: &mut LinKernighan,
        labels: &mut [u32],
    ) -> Option<u64> {
        let (reach, mut work, inner) = (REACH * (self.served + 2), 0, space.inner);
        let &(_, leg) = self.legs.get(self.served).filter(|_| REACH * self.served < self.legs.len())?;
        let mut label = |space: &mut Space, node: u32, label: u32, labels: &mut [u32]| {
            if node < inner {
                labels[node as usize] = label;
                space.tree.mark(node, (&[], labels));
                work += 32;
            }
        };
        while let Some(&(_, leg)) = self.legs.get(self.marked).filter(|_| self.marked < reach) {
            leg.into_iter().for_each(|node| label(space, node, 0, labels));
            self.marked += 1;
        }
        for node in leg {
            let (mut taken, mut count) = ([node; PARTNERS + 1], 0);
            while count < PARTNERS {
                label(space, taken[count], 1, labels);
                let Some((other, _)) = space.tree.cheapest((node, 1), (&[], labels), 0, NO_LIMIT).0 else {
                    break;
                };
                (taken[count + 1], count) = (other, count + 1);
                let length = space.length(node, other);
                space.candidates.add(node, other, length);
            }
            taken.into_iter().for_each(|node| label(space, node, 0, labels));
            search.wake(node);
        }
        self.served += 1;
        Some(3 * work)
    }

    /// A node of one of them, most likely of one of the longest.
    pub fn some_node(&self, random: &mut Random) -> Option<u32> {
        let among = self.served >> random.below(self.served.checked_ilog2()?);
        Some(self.legs[random.below(among as u32) as usize].1[random.below(2) as usize])
    }
}
