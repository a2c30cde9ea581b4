//! Combs (Grötschel and Padberg 1979): a *handle* and an odd number t of disjoint *teeth*, each partly in it, are together crossed
//! at least 3t + 1 times by a closed walk through all nodes.
//!
//! Candidates are blossoms, whose teeth are single edges, of the point with some of its tight sets shrunk, and the combs that the
//! program has already. A local search then tightens each.

mod blossoms;
mod comb;
mod shrunk;

use crate::arena::{Carver, Stack};
use crate::graph::NONE;
use crate::rows::{Call, Draft};
use blossoms::Blossoms;
use comb::{Comb, MOST_TEETH};
use shrunk::Shrunk;

pub struct Combs<'s> {
    /// The point with each path of whole edges made one edge, and that with more shrunk.
    base: Shrunk<'s>,
    coarse: Shrunk<'s>,
    blossoms: Blossoms<'s>,
    comb: Comb<'s>,
    set: Stack<'s, u32>,
    inside: &'s mut [bool],
}

impl<'s> Combs<'s> {
    pub fn new(carver: &mut Carver<'s>, nodes: usize) -> Self {
        Self {
            base: Shrunk::new(carver, nodes),
            coarse: Shrunk::new(carver, nodes),
            blossoms: Blossoms::new(carver, nodes),
            comb: Comb::new(carver, nodes),
            set: carver.stack(nodes),
            inside: carver.filled(nodes, false),
        }
    }

    /// Tightens the comb, and adds it if it is then broken.
    fn offer(&mut self, call: &mut Call, rows: &mut Draft) {
        let Some(teeth) = self.comb.tighten(&self.base, call.random) else { return };
        let (side, unit) = rows.visits();
        for set in [NONE].into_iter().chain(0..teeth) {
            self.set.clear();
            self.set.extend(self.comb.nodes_of(set).flat_map(|node| self.base.members(node)));
            rows.either_side(&self.set, self.inside);
        }
        rows.at_least(side, i64::from(3 * teeth + 1) / 2 * i64::from(unit));
    }

    fn spent(&self, call: &Call, rows: &Draft) -> u64 {
        call.work + rows.work + self.comb.work + self.coarse.work + self.blossoms.work
    }

    /// Starts from a comb of the store. Returns false if that is none here.
    fn recall(&mut self, row: usize, call: &Call, rows: &Draft) -> bool {
        let mut sets = rows.store.sets(&rows.store.all[row]);
        let teeth = sets.clone().count().saturating_sub(1);
        let is_own = sets.clone().all(|(part, ..)| part.first_node == call.part.first_node);
        if !is_own || !(3..=MOST_TEETH).contains(&teeth) {
            return false;
        }
        self.comb.begin(teeth as u32);
        [NONE].into_iter().chain(0..).zip(&mut sets).all(|(set, (.., nodes))| {
            nodes.iter().filter_map(|&node| self.base.led_by(node)).all(|node| self.comb.insert(node, set))
        })
    }

    pub fn separate(&mut self, call: &mut Call, rows: &mut Draft) {
        let (nodes, known) = (call.part.graph.nodes, rows.store.all.len());
        self.base.load(nodes, call.arcs().map(|(ends, spoke)| (ends, spoke.value)));
        self.base.shrink_paths();
        call.work += self.base.work;
        let first = call.random.below(known as u32) as usize;
        for row in (first..known).chain(0..first) {
            let is_tight = rows.store.all[row].place != NONE && rows.store.all[row].age == 0;
            if is_tight && 2 * self.spent(call, rows) < call.budget && self.recall(row, call, rows) {
                self.offer(call, rows);
            }
        }
        for round in 0.. {
            self.coarse.load(self.base.nodes(), self.base.edges());
            (0..round % 6).for_each(|_| self.coarse.shrink_some(call.random));
            self.blossoms.find(&self.coarse, (round > 0).then_some(call.random));
            while let Some(handle) = self.blossoms.next() {
                if self.blossoms.make_comb(handle, &self.coarse, &mut self.comb) {
                    self.offer(call, rows);
                }
            }
            if self.spent(call, rows) >= call.budget || round >= nodes / 4 {
                break;
            }
        }
        call.work = self.spent(call, rows) - rows.work;
    }
}
