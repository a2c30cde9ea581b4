//! Charges all arcs for the cuts of the rows' sets. An arc pays at each end that is in a set, and gets that back if both are.

use crate::arena::Carver;
use crate::graph::Link;
use crate::graph::rows::Rows;
use crate::rows::{Part, RowStore, Side};

/// The sets that are listed at their nodes have so many a node together.
const LISTED: usize = 32;

pub struct Cuts<'s> {
    /// What an arc pays for leaving each node and for entering it, and gets back from the sets that it shares with its tail.
    potentials: &'s mut [[i64; 2]],
    shared: &'s mut [i64],
    /// For each node the small sets that have it: where each is kept, its size, and what it gives back.
    sets: Rows<'s, (u32, u32, i64)>,
    inside: &'s mut [bool],
}

impl<'s> Cuts<'s> {
    pub fn new(carver: &mut Carver<'s>, nodes: usize) -> Self {
        Self {
            potentials: carver.filled(nodes, [0; 2]),
            shared: carver.filled(nodes, 0),
            sets: Rows::new(carver, nodes, LISTED * nodes),
            inside: carver.filled(nodes, false),
        }
    }

    /// Takes rows by their numbers, each with its multiplier. Returns the work.
    pub fn charge(
        &mut self,
        rows: &RowStore,
        multiplied: impl Iterator<Item = (u32, i64)> + Clone,
        reduced: &mut [i64],
    ) -> u64 {
        let sets = multiplied
            .flat_map(|(row, times)| rows.sets(&rows.all[row as usize]).map(move |set| (set, times)));
        let refund = |side: Side, times: i64| if side == Side::Both { 2 * times } else { times };
        // In a large set it is quicker to look at all arcs of its nodes.
        let is_small = |part: &Part, set: &[u32], halvings: u32| {
            set.len() > 1 && set.len() * part.graph.nodes as usize <= part.graph.links() >> halvings
        };
        let listed = |halvings| sets.clone().filter(move |((part, _, set), _)| is_small(part, set, halvings));
        let fits = |&halvings: &u32| {
            listed(halvings).map(|it| it.0.2.len()).sum::<usize>() <= LISTED * self.shared.len()
        };
        let (halvings, mut work) = ((0..).find(fits).expect("in the end no set is small"), 0);
        for ((part, side, set), times) in sets.clone() {
            for potential in set.iter().map(|&node| (part.first_node + node) as usize) {
                self.potentials[potential][0] += if side == Side::Entering { 0 } else { times };
                self.potentials[potential][1] += if side == Side::Leaving { 0 } else { times };
            }
            if set.len() > 1 && !is_small(part, set, halvings) {
                set.iter().for_each(|&node| self.inside[node as usize] = true);
                for &tail in set {
                    for link in onward(part, tail).filter(|link| self.inside[link.node as usize]) {
                        reduced[part.graph.arc(link.arc).boolean() as usize] += refund(side, times);
                    }
                    work += part.graph.leaving(tail).len() as u64 / 2;
                }
                set.iter().for_each(|&node| self.inside[node as usize] = false);
            }
            work += 2 * set.len() as u64;
        }
        let members = listed(halvings).flat_map(|((part, side, set), times)| {
            let entry = (rows.offset_of(set), set.len() as u32, refund(side, times));
            set.iter().map(move |&node| (part.first_node + node, entry))
        });
        self.sets.fill(self.shared.len(), (0, 0, 0), members);
        for part in rows.parts.iter() {
            let potentials = &self.potentials[part.first_node as usize..];
            for tail in 0..part.graph.nodes {
                let sets = self
                    .sets
                    .row(part.first_node + tail)
                    .iter()
                    .map(|&(at, len, times)| (rows.set_at(at, len), times));
                sets.clone().for_each(|(set, times)| {
                    set.iter().for_each(|&node| self.shared[node as usize] += times)
                });
                for Link { arc, node } in onward(part, tail) {
                    reduced[part.graph.arc(arc).boolean() as usize] -= potentials[tail as usize][0]
                        + potentials[node as usize][1]
                        - self.shared[node as usize];
                }
                for (set, _) in sets {
                    set.iter().for_each(|&node| self.shared[node as usize] = 0);
                    work += set.len() as u64 / 2;
                }
            }
            work += part.graph.links() as u64 / 2;
        }
        work
    }
}

/// The arcs out of a node but its loops, or the edges to later nodes.
#[inline]
fn onward(part: &Part, tail: u32) -> impl Iterator<Item = Link> {
    let is_directed = part.graph.directed;
    part.graph
        .leaving(tail)
        .iter()
        .copied()
        .filter(move |link| link.node > tail || is_directed && link.node != tail)
}
