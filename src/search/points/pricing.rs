//! Adds edges to an ascent until they hold a cheapest spanning tree of all pairs of points, so that its bound holds for those.
//!
//! In each round of Borůvka's algorithm a component takes its cheapest known edge, unless the k-d tree finds a cheaper one.

use crate::arena::Carver;
use crate::graph::points::KdTree;
use crate::graph::tour::{Ascent, Leg};
use crate::graph::union_find::UnionFind;

/// It is above every weight, and prices can be taken from it.
pub const NO_LIMIT: i64 = 1 << 61;

/// A component's cheapest edge.
#[derive(Clone, Copy)]
struct Exit {
    weight: i64,
    edge: Leg,
    is_new: bool,
}

const NO_EXIT: Exit = Exit { weight: NO_LIMIT, edge: [0; 2], is_new: false };

pub struct Pricing<'a> {
    components: UnionFind<'a>,
    /// Each site's component. Others may use it between pricings.
    pub labels: &'a mut [u32],
    exits: &'a mut [Exit],
    /// No edge from a site to another component weighs less.
    floors: &'a mut [i64],
    /// The next site to search from.
    next: usize,
}

impl<'a> Pricing<'a> {
    pub fn new(carver: &mut Carver<'a>, sites: usize) -> Self {
        Self {
            components: UnionFind::new(carver, sites),
            labels: carver.filled(sites, 0),
            exits: carver.filled(sites, NO_EXIT),
            floors: carver.filled(sites, 0),
            next: 0,
        }
    }

    /// The ascent must have room for an edge a site.
    pub fn begin(&mut self) {
        self.components.reset();
        self.exits.fill(NO_EXIT);
        self.floors.fill(i64::MIN);
        self.next = self.labels.len();
    }

    /// Goes on a little, and returns the work, or `None` once it is done. The ascent's lengths are times 2 to the `shift`.
    pub fn advance(&mut self, tree: &mut KdTree, ascent: &mut Ascent, shift: u32) -> Option<u64> {
        let site = self.next;
        if site == self.labels.len() {
            return self.next_round(tree, ascent);
        }
        self.next += 1;
        let (own, price) = (self.labels[site], ascent.prices[site]);
        let exit = &mut self.exits[own as usize];
        if self.floors[site] >= exit.weight {
            return Some(1);
        }
        let (found, work) =
            tree.cheapest((site as u32, own), (ascent.prices, self.labels), shift, exit.weight - price);
        if let Some((other, weight)) = found {
            *exit = Exit { weight: weight + price, edge: [site as u32, other], is_new: true };
        }
        self.floors[site] = exit.weight;
        Some(work)
    }

    fn next_round(&mut self, tree: &mut KdTree, ascent: &mut Ascent) -> Option<u64> {
        // Edges that close a cycle all weigh the same, so it does not matter which is left out.
        for exit in self.exits.iter_mut().filter(|exit| exit.weight < NO_LIMIT) {
            let Exit { weight, edge, is_new } = core::mem::replace(exit, NO_EXIT);
            if self.components.join(edge[0], edge[1]).is_some() && is_new {
                ascent.add(edge, weight - ascent.weigh(edge, 0));
            }
        }
        let sites = self.labels.len() as u32;
        (self.components.size(self.components.leader(0)) < sites).then_some(())?;
        (0..sites).for_each(|site| self.labels[site as usize] = self.components.leader(site));
        tree.mark_all((ascent.prices, self.labels));
        for (&edge, &weight) in ascent.edges.iter().zip(&*ascent.weights) {
            let [a, b] = edge.map(|end| self.labels.get(end as usize));
            for &label in a.zip(b).filter(|(a, b)| a != b).into_iter().flat_map(<[_; 2]>::from) {
                if weight < self.exits[label as usize].weight {
                    self.exits[label as usize] = Exit { weight, edge, is_new: false };
                }
            }
        }
        self.next = 0;
        Some(ascent.edges.len() as u64 + 4 * u64::from(sites))
    }
}
