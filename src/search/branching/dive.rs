//! Dives for a good solution: takes the edges that the relaxation's recent solutions agree on, a batch between two rounds.

use core::cmp::Reverse;

use crate::arena::Stack;
use crate::engine::{Branch, Brancher, Context, Handle, Installer, Mode, Relaxation};
use crate::relaxation::lagrangian::{Demand, Lagrangian};
use crate::relaxation::volume::ONE;
use crate::store::{Literal, Store};

/// A batch is one part in so many of the edges still to choose: of those that are nearly sure, or else of any.
const SURE_PART: usize = 6;
const DOUBTFUL_PART: usize = 32;

struct Dive<'a> {
    relaxation: Handle<'a, Lagrangian<'a>>,
    /// Edges with their shares, the likeliest last.
    batch: Stack<'a, (Reverse<i32>, Literal)>,
}

/// No solution has more than `most` edges.
pub fn install<'a>(into: &mut Installer<'_, 'a>, relaxation: Handle<'a, Lagrangian<'a>>, most: usize) {
    let batch = into.carver.stack(most);
    into.brancher(Dive { relaxation, batch });
}

impl Dive<'_> {
    fn skip_decided(&mut self, store: &Store) {
        while self.batch.last().is_some_and(|&(_, edge)| !store.is_open(edge)) {
            self.batch.pop();
        }
    }
}

impl Brancher for Dive<'_> {
    fn decide(&mut self, store: &mut Store, context: &mut Context) -> Option<Branch> {
        let relaxation = &mut *self.relaxation.value()?.borrow_mut();
        (relaxation.is_objective && relaxation.aim.mode != Mode::Rest).then_some(())?;
        self.skip_decided(store);
        // A pop ends the batch.
        if relaxation.demand != Demand::Later || self.batch.is_empty() {
            self.batch.clear();
            relaxation
                .point(store, &mut context.scratch, &mut |edge, share| {
                    self.batch.push((Reverse(share), edge))
                })
                .ok()?;
            self.batch.sort_unstable();
            let (missing, sure) =
                (self.batch.len(), self.batch.partition_point(|&(share, _)| share.0 > ONE - ONE / 8));
            self.batch.truncate(sure.min(missing / SURE_PART).max(1 + missing / DOUBTFUL_PART));
            self.batch.reverse();
        }
        let next = self.batch.pop();
        self.skip_decided(store);
        relaxation.demand = if self.batch.is_empty() { Demand::EachNode } else { Demand::Later };
        next.map(|(_, edge)| edge.into())
    }
}
