//! Double-bridge kicks between the descents (Martin, Otto and Felten 1991), on legs that lie close together.

use super::exchange::{DOUBLE_BRIDGE, Exchange};
use super::{Distances, FORCE, LinKernighan};
use crate::graph::Random;
use crate::graph::stop::{Stop, Stoppable};

/// The longest stretch of a kick that is made along the trip, and the steps of one made across it.
const STRETCH: u32 = 150;
const HOPS: u32 = 25;
/// A kick looks so often for stretches that may change places.
const TRIES: u32 = 16;

impl LinKernighan<'_> {
    /// The tails of four legs, which may repeat.
    fn some_tails(&mut self, distances: &impl Distances, mut node: u32, random: &mut Random) -> [u32; 4] {
        let list = &mut self.list;
        let is_along = random.below(2) == 0;
        let reach = 1 + random.below(STRETCH.min(list.len() / 4));
        list.work += 2 * u64::from(if is_along { reach / 2 + 4 } else { 2 * HOPS });
        [(); 4].map(|()| {
            let tail = node;
            for _ in 0..if is_along { 1 + random.below(reach) } else { HOPS } {
                node = if is_along {
                    list.step(node, 1)
                } else {
                    let near = distances.near(node, random.below(2) as usize);
                    let next = near.get(random.below(near.len() as u32) as usize);
                    next.map(|near| near.0).filter(|&next| list.contains(next)).unwrap_or(node)
                };
            }
            tail
        })
    }

    /// Puts three stretches in reverse order, at the node `near` if there is one, and descends again.
    pub fn kick(&mut self, distances: &mut impl Distances, near: Option<u32>, random: &mut Random) {
        self.journal.clear();
        near.into_iter().for_each(|node| self.wake(node));
        for _ in 0..TRIES {
            let node = near.unwrap_or_else(|| self.list.any(random.below(self.list.len())));
            let mut tails = self.some_tails(distances, node, random);
            let is_loose = |&tail: &u32| distances.length(tail, self.step(tail, 1)) > -FORCE / 2;
            if (1..4).all(|index| !tails[..index].contains(&tails[index]))
                && tails.iter().all(is_loose)
                && self.may_reorder(distances, &mut tails)
            {
                let nodes: [_; 8] = core::array::from_fn(|index| match tails[index / 2] {
                    tail if index % 2 == 0 => tail,
                    tail => self.step(tail, 1),
                });
                self.make(distances, Exchange::new(&DOUBLE_BRIDGE, nodes, 1));
                self.wake_since(0);
                break;
            }
        }
        while self.improve(distances) {}
    }

    /// Takes the latest kick back, unless that has been done.
    pub fn take_back(&mut self, distances: &mut impl Distances) {
        self.rewind(distances, 0);
    }

    /// Kicks, and takes that back if the trip is then longer. Returns whether it is shorter.
    pub fn try_kick(
        &mut self,
        distances: &mut impl Distances,
        random: &mut Random,
        stop: &Stop,
    ) -> Stoppable<bool> {
        let (before, work) = (self.length, self.work());
        self.kick(distances, None, random);
        if self.length > before {
            self.take_back(distances);
        }
        stop.poll(self.work() - work)?;
        Ok(self.length < before)
    }
}
