//! Prices on the nodes, under which the cheapest spanning tree comes near to a trip (Held and Karp 1971). Each end takes one edge.
//!
//! That bounds the trips within its edges, and an edge's reduced cost tells well how likely a short trip is to have it
//! (Helsgaun 2000).
//!
//! A cluster of nodes that the tree leaves once too seldom needs a price as large as its distance from the others, which steps
//! that suit single nodes never reach. So each cluster of the first tree takes steps too, in proportion to its *moat*: the range
//! of lengths for which the shorter edges make it a component.

use core::cmp::Reverse;

use super::Leg;
use crate::arena::{Carver, Stack};
use crate::graph::cheapest::{Cheapest, Role, Spanning};
use crate::graph::sort::sort_by_key;
use crate::graph::stop::{Stop, Stoppable};
use crate::graph::union_find::UnionFind;

/// So many steps come within about 0.05% of the best bound.
pub const FIRST_STEPS: u64 = 128;
/// The first step is this part of a moat for each edge too many, up to so many of those.
const FIRST_SIZE: f64 = 0.25;
const MOST_EXCESS: f64 = 2.0;
/// The part of a direction that the next one keeps.
const MOMENTUM: f64 = 0.5;
/// What a cluster's step factor is multiplied by when its steps turn or fade, and when they go on.
const FACTOR_RATIOS: [f64; 2] = [0.5, 1.15];
const MOST_FACTOR: f64 = 1e6;
const MOST_PRICE: f64 = (1u64 << 52) as f64;
/// This is above any reduced cost.
const USE_RANK: f32 = (1u64 << 60) as f32;

/// Two clusters become one, which goes by the first.
#[derive(Clone, Copy)]
struct Merge {
    clusters: [u32; 2],
    moats: [f64; 2],
    /// Their steps, and the factors of those, which grow while they keep their sign.
    steps: [f64; 2],
    factors: [f64; 2],
}

pub struct Ascent<'a> {
    pub edges: Stack<'a, Leg>,
    pub lengths: Stack<'a, i64>,
    /// The lengths with the prices.
    pub weights: Stack<'a, i64>,
    /// How often the trees of the second half of the steps have taken each edge.
    uses: Stack<'a, u32>,
    /// Those of the ends are 0.
    pub prices: &'a mut [i64],
    tree: Spanning<'a>,
    /// The edges that the tree has loaded, and those that it has taken.
    loaded: usize,
    pub taken: Stack<'a, u32>,
    /// The bound, as of the latest solve.
    pub value: i128,
    directions: &'a mut [f64],
    clusters: UnionFind<'a>,
    merges: Stack<'a, Merge>,
    /// A number for each cluster.
    sums: &'a mut [f64],
}

impl<'a> Ascent<'a> {
    pub fn new(carver: &mut Carver<'a>, nodes: usize, edges: usize) -> Self {
        let role = |node: u32| if node as usize + 2 < nodes { Role::Inside } else { Role::Outside(1) };
        Self {
            edges: carver.stack(edges),
            lengths: carver.stack(edges),
            weights: carver.stack(edges),
            uses: carver.stack(edges),
            prices: carver.filled(nodes, 0),
            tree: Spanning::new(carver, nodes, edges, role),
            loaded: 0,
            taken: carver.stack(nodes),
            value: 0,
            directions: carver.filled(nodes, 0.0),
            clusters: UnionFind::new(carver, nodes),
            merges: carver.stack(nodes),
            sums: carver.filled(nodes, 0.0),
        }
    }

    /// Forgets all edges and prices.
    pub fn clear(&mut self) {
        self.truncate(0);
        self.prices.fill(0);
        self.directions.fill(0.0);
    }

    pub fn truncate(&mut self, edges: usize) {
        self.edges.truncate(edges);
        self.lengths.truncate(edges);
        self.weights.truncate(edges);
        self.uses.truncate(edges);
        self.loaded = 0;
    }

    pub fn add(&mut self, edge: Leg, length: i64) {
        self.edges.push(edge);
        self.lengths.push(length);
        self.uses.push(0);
        self.weights.push(self.weigh(edge, length));
    }

    #[inline]
    pub fn weigh(&self, [a, b]: Leg, length: i64) -> i64 {
        length + self.prices[a as usize] + self.prices[b as usize]
    }

    /// Finds the tree, and returns the work. The edges must join the nodes between the ends, and each end to those.
    pub fn solve(&mut self, stop: &Stop) -> Stoppable<u64> {
        if core::mem::replace(&mut self.loaded, self.edges.len()) != self.edges.len() {
            self.tree.load(&[], &self.edges);
        }
        self.tree.work();
        self.taken.clear();
        let is_joined = self.tree.solve(&self.weights, &mut self.taken, stop)?;
        assert!(is_joined, "the edges hold a tree");
        self.value = self.taken.iter().map(|&edge| i128::from(self.weights[edge as usize])).sum::<i128>()
            - 2 * self.prices.iter().map(|&price| i128::from(price)).sum::<i128>();
        Ok(self.tree.work())
    }

    /// Takes the clusters from the tree, before the first step. Returns the work.
    pub fn find_moats(&mut self, stop: &Stop) -> Stoppable<u64> {
        let (lengths, inner) = (&self.lengths, self.prices.len() as u32 - 2);
        sort_by_key(&mut self.taken, |&edge| (lengths[edge as usize], edge), stop)?;
        let edges = self.taken.iter().map(|&edge| (self.edges[edge as usize], lengths[edge as usize] as f64));
        let edges = edges.filter(|(ends, _)| ends.iter().all(|&end| end < inner));
        // A single node's moat begins at 0, or well below a negative length.
        self.sums.fill(edges.clone().next().map_or(0.0, |(_, least)| 2.0 * least).min(0.0));
        self.clusters.reset();
        self.merges.clear();
        for ([a, b], length) in edges {
            let union = self.clusters.join(a, b).expect("a tree has no cycle");
            let clusters = [union.kept, union.absorbed];
            let moats = clusters.map(|cluster| length - self.sums[cluster as usize]);
            self.sums[union.kept as usize] = length;
            self.merges.push(Merge { clusters, moats, steps: [0.0; 2], factors: [1.0; 2] });
        }
        Ok(32 * self.taken.len() as u64)
    }

    /// After a solve, moves each cluster's price by a part of its moat for each edge that it has too many. That part falls
    /// from step to step, until there have been all `steps`. Returns the work.
    pub fn step(&mut self, step: u64, steps: u64) -> u64 {
        let left = 1.0 - step as f64 / steps as f64;
        let size = FIRST_SIZE * left * left;
        if step == steps / 2 {
            self.uses.fill(0);
        }
        self.sums.fill(-2.0);
        for &edge in self.taken.iter() {
            self.uses[edge as usize] += 1;
            self.edges[edge as usize].iter().for_each(|&end| self.sums[end as usize] += 1.0);
        }
        for (direction, excess) in self.directions.iter_mut().zip(&mut *self.sums) {
            *direction = MOMENTUM * *direction + (1.0 - MOMENTUM) * *excess;
            *excess = *direction;
        }
        for Merge { clusters, moats, steps, factors } in self.merges.iter_mut() {
            let sums = clusters.map(|cluster| self.sums[cluster as usize]);
            for side in 0..2 {
                let goes_on = steps[side] * sums[side] > 0.0 && sums[side].abs() > 0.5;
                factors[side] = (factors[side] * FACTOR_RATIOS[usize::from(goes_on)]).clamp(1.0, MOST_FACTOR);
                steps[side] =
                    size * factors[side] * moats[side] * sums[side].clamp(-MOST_EXCESS, MOST_EXCESS);
            }
            self.sums[clusters[0] as usize] = sums[0] + sums[1];
        }
        self.sums.fill(0.0);
        for &Merge { clusters: [kept, absorbed], steps, .. } in self.merges.iter().rev() {
            let above = self.sums[kept as usize];
            (self.sums[kept as usize], self.sums[absorbed as usize]) = (above + steps[0], above + steps[1]);
        }
        for (price, step) in self.prices.iter_mut().zip(&*self.sums) {
            *price = (*price as f64 + step).clamp(-MOST_PRICE, MOST_PRICE) as i64;
        }
        for edge in 0..self.edges.len() {
            self.weights[edge] = self.weigh(self.edges[edge], self.lengths[edge]);
        }
        (self.edges.len() / 2 + 4 * self.prices.len()) as u64
    }

    /// After a solve, prepares for `reduced_cost`. Returns the work.
    pub fn certify(&mut self) -> u64 {
        self.tree.certify(&self.weights, &self.taken);
        self.tree.work()
    }

    /// What the bound would rise by with this edge, which need not be one of its own.
    #[inline]
    pub fn reduced_cost(&self, edge: Leg, length: i64) -> i64 {
        self.tree.reduced_cost(edge, self.weigh(edge, length))
    }

    /// How unlikely a short trip is to have one of its edges: those that the trees have often taken come first.
    #[inline]
    pub fn rank_own(&self, edge: usize) -> f32 {
        match self.uses[edge] {
            uses @ 1.. => uses as f32 * -USE_RANK,
            0 => self.rank(self.edges[edge], self.lengths[edge]),
        }
    }

    /// The order in which a greedy trip tries its edges.
    pub fn priority(&self, edge: usize) -> impl Ord + use<> {
        (Reverse(self.uses[edge]), self.weights[edge])
    }

    /// The reduced cost, with ties broken by the weight.
    #[inline]
    pub fn rank(&self, edge: Leg, length: i64) -> f32 {
        self.reduced_cost(edge, length) as f32 + self.weigh(edge, length) as f32 / 1024.0
    }
}
