//! By how much the trees with an edge pass a bound, by its reduced costs. Only trees whose leaves are wanted count.

use super::two_least::TwoLeast;
use crate::arena::Carver;
use crate::graph::NONE;
use crate::graph::shortest::{FAR, SOURCE, Shortest};
use crate::graph::steiner::Network;
use crate::graph::steiner::ascent::Ascent;
use crate::graph::stop::{Stop, Stoppable};

pub struct Excess<'s> {
    /// Each node's shortest paths from the root, and to a wanted node, by their darts at that node.
    ways: &'s mut [[TwoLeast; 2]],
    pub of_edge: &'s mut [i64],
}

impl<'s> Excess<'s> {
    pub fn new(carver: &mut Carver<'s>, nodes: usize, edges: usize) -> Self {
        Self { ways: carver.filled(nodes, [TwoLeast::NONE; 2]), of_edge: carver.filled(edges, 0) }
    }

    /// An excess above `slack` may be given as more than it is.
    pub fn find(
        &mut self,
        network: &Network,
        search: &mut Shortest,
        (reduced, slack): (&[i64], i64),
        stop: &Stop,
    ) -> Stoppable {
        for side in [0, 1] {
            let is_end = |node| (node == network.root) == (side == 0) && network.is_wanted(node);
            let flip = side as u32;
            search.reset();
            (0..network.nodes()).filter(|&node| is_end(node)).for_each(|node| search.offer(node, 0, SOURCE));
            let length =
                |dart: u32| if network.head(dart) == network.root { FAR } else { reduced[dart as usize] };
            Ascent::spread(search, network, (1 - flip, slack), length, stop)?;
            for node in 0..network.nodes() {
                let mut ways =
                    if is_end(node) { TwoLeast { dart: NONE, weights: [0; 2] } } else { TwoLeast::NONE };
                for link in network.entering(node).iter().filter(|_| search.is_reached(node)) {
                    let dart = link.arc ^ flip;
                    ways = ways.with(dart, search.distance(link.node).saturating_add(length(dart)));
                }
                self.ways[node as usize][side] = ways;
            }
            stop.poll(network.size())?;
        }
        let with_dart = |dart: u32| {
            let [tail, head] = [dart ^ 1, dart].map(|dart| network.head(dart));
            let (before, after) = (
                self.ways[tail as usize][0].without(dart ^ 1),
                self.ways[head as usize][1].without(dart ^ 1),
            );
            if head == network.root || head == tail {
                FAR
            } else {
                before.saturating_add(reduced[dart as usize]).saturating_add(after)
            }
        };
        (0..)
            .zip(self.of_edge.iter_mut())
            .for_each(|(edge, excess)| *excess = with_dart(2 * edge).min(with_dart(2 * edge + 1)));
        search.work += 3 * network.size();
        Ok(())
    }
}
