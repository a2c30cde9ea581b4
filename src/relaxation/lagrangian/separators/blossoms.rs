//! Finds blossom rows (Edmonds 1965) that the average solution breaks.
//!
//! For a set of nodes H, and some edges T that leave it, the edges inside H and those of T are at most half
//! of |T| plus the caps of H, rounded down. That says something new when the sum is odd. The sets tried are
//! the clusters that arise as edges are merged from the most fractional down.

use crate::arena::{Carver, Stack};
use crate::graph::rows::Rows;
use crate::graph::sort::sort_by_key;
use crate::graph::stop::{Stop, Stoppable};
use crate::graph::{NONE, Random};
use crate::relaxation::lagrangian::Depth;
use crate::relaxation::lagrangian::core::Core;
use crate::relaxation::lagrangian::pool::{MOST_LISTED, Pool};
use crate::relaxation::lagrangian::state::State;
use crate::relaxation::volume::{ONE, UNLIMITED};
use crate::separators::partition::Partition;
use crate::store::Store;

/// A pass adds so many rows at most.
const BEST: usize = 12;
/// Twice a row's violation has to be above this.
const LEAST_VIOLATION: i64 = ONE as i64 / 8;
const LEAST_SHARE: i32 = ONE / 256;
/// The further passes for blossoms at the root.
const RANDOM_PASSES: u32 = 6;

pub fn scratch(nodes: u32) -> usize {
    Carver::measure(|carver| Blossoms::new(carver, nodes as usize))
}

/// `caps` has the most edges at each node in any solution.
pub fn separate(
    caps: &[u32],
    state: &mut State,
    store: &mut Store,
    core: &Core,
    scratch: &mut Carver,
    depth: Depth,
) -> Stoppable {
    let mut blossoms = Blossoms::new(scratch, caps.len());
    blossoms.load(core);
    blossoms.find(caps, &mut state.pool, None, &store.stop)?;
    for _ in 0..if depth == Depth::Root { RANDOM_PASSES } else { 0 } {
        blossoms.find(caps, &mut state.pool, Some(&mut state.separation.random), &store.stop)?;
    }
    store.work += blossoms.work;
    Ok(())
}

#[derive(Clone, Copy)]
struct Edge {
    id: u32,
    ends: [u32; 2],
    share: i32,
}

impl Edge {
    fn fractionality(self) -> i32 {
        self.share.min(ONE - self.share)
    }

    fn is_heavy(self) -> bool {
        self.share > ONE / 2
    }
}

#[derive(Clone, Copy)]
struct Cluster {
    /// The unused caps and the fractionality of the edges that leave. Twice the violation is 1 less this.
    slack: i64,
    is_odd: bool,
}

#[derive(Clone, Copy)]
struct Blossom {
    slack: i64,
    first: u32,
    size: u32,
    /// The edge that changes sides for the sake of parity, or `NONE`.
    flipped: u32,
}

struct Blossoms<'s> {
    edges: Stack<'s, Edge>,
    at: Rows<'s, u32>,
    order: Stack<'s, (i32, u32)>,
    clusters: Partition<'s, Cluster>,
    is_inside: &'s mut [bool],
    best: Stack<'s, Blossom>,
    teeth: Stack<'s, u32>,
    work: u64,
}

impl<'s> Blossoms<'s> {
    fn new(carver: &mut Carver<'s>, nodes: usize) -> Self {
        let edges = 4 * nodes + 1;
        Self {
            edges: carver.stack(edges),
            at: Rows::new(carver, nodes, 2 * edges),
            order: carver.stack(edges),
            clusters: Partition::new(carver, nodes),
            is_inside: carver.filled(nodes, false),
            best: carver.stack(BEST + 1),
            teeth: carver.stack(MOST_LISTED + 1),
            work: 0,
        }
    }

    fn load(&mut self, core: &Core) {
        let fixed =
            core.fixed.iter().zip(core.fixed_ends.iter()).map(|(&id, &ends)| Edge { id, ends, share: ONE });
        let open = core
            .ids
            .iter()
            .zip(core.ends.iter())
            .zip(core.priced.means.iter())
            .map(|((&id, &ends), &share)| Edge { id, ends, share });
        let room = self.edges.spare();
        self.edges.extend(
            fixed
                .chain(open)
                .filter(|edge| edge.share > LEAST_SHARE && edge.ends[0] != edge.ends[1])
                .take(room),
        );
        let links = (0..).zip(self.edges.iter()).flat_map(|(place, edge)| edge.ends.map(|end| (end, place)));
        self.at.fill(self.is_inside.len(), 0, links);
    }

    /// Notes a cluster's blossom. `edge` is the most fractional one that leaves it, if any does.
    fn note(&mut self, first: u32, edge: Option<u32>) {
        let (Cluster { slack, is_odd }, size) = (self.clusters[first], self.clusters.size(first));
        let (slack, flipped) = match edge {
            _ if is_odd => (slack, NONE),
            Some(edge) => (slack + i64::from(ONE - 2 * self.edges[edge as usize].fractionality()), edge),
            None => return,
        };
        if size > 1 && i64::from(ONE) - slack > LEAST_VIOLATION {
            self.best.push(Blossom { slack, first, size, flipped });
            self.best.sort_unstable_by_key(|blossom| (blossom.slack, blossom.first, blossom.size));
            self.best.truncate(BEST);
        }
    }

    fn merge(&mut self, large: u32, small: u32) {
        let (gone, mut between) = (self.clusters[small], 0);
        for node in self.clusters.members(small, self.clusters.size(small)) {
            let edges = self.at.row(node).iter().map(|&edge| self.edges[edge as usize]);
            let across =
                edges.filter(|edge| self.clusters.cluster_of(edge.ends[0] ^ edge.ends[1] ^ node) == large);
            between += across.map(|edge| i64::from(edge.fractionality())).sum::<i64>();
        }
        self.clusters.join(large, small);
        let kept = &mut self.clusters[large];
        kept.slack += gone.slack - 2 * between;
        kept.is_odd ^= gone.is_odd;
    }

    fn add(&mut self, Blossom { first, size, flipped, .. }: Blossom, caps: &[u32], pool: &mut Pool) {
        let Self { edges, at, clusters, is_inside, teeth, .. } = self;
        let members = clusters.members(first, size);
        members.clone().for_each(|node| is_inside[node as usize] = true);
        let is_tooth = |&&place: &&u32| {
            let edge = edges[place as usize];
            edge.ends.iter().any(|&end| !is_inside[end as usize]) && edge.is_heavy() != (place == flipped)
        };
        let found = members.clone().flat_map(|node| at.row(node)).filter(is_tooth);
        teeth.clear();
        teeth.extend(found.map(|&place| edges[place as usize].id).take(MOST_LISTED + 1));
        let total =
            members.clone().map(|node| i64::from(caps[node as usize])).sum::<i64>() + teeth.len() as i64;
        pool.add(members.clone().map(|node| (node, [true; 2])), [false; 2], teeth, [-UNLIMITED, total / 2]);
        members.for_each(|node| is_inside[node as usize] = false);
    }

    /// One pass. With `random`, the edges are merged in a somewhat different order.
    fn find(
        &mut self,
        caps: &[u32],
        pool: &mut Pool,
        mut random: Option<&mut Random>,
        stop: &Stop,
    ) -> Stoppable {
        stop.poll(self.edges.len() as u64)?;
        self.clusters.reset((0..).zip(caps).map(|(node, &cap)| {
            let edges = self.at.row(node).iter().map(|&edge| self.edges[edge as usize]);
            let slack = i64::from(cap.min(1 << 10)) * i64::from(ONE)
                + edges.clone().map(|edge| i64::from(edge.fractionality() - edge.share)).sum::<i64>();
            let is_odd = (edges.filter(|edge| edge.is_heavy()).count() % 2 == 1) != (cap % 2 == 1);
            Cluster { slack, is_odd }
        }));
        stop.poll(self.edges.len() as u64)?;
        self.order.clear();
        let all = (0..).zip(self.edges.iter().map(|edge| edge.fractionality()));
        for (place, fractionality) in all.filter(|it| it.1 > LEAST_SHARE) {
            let noise = random.as_mut().map_or(256, |random| 64 + random.below(256) as i32);
            self.order.push((-(fractionality >> 8) * noise, place));
        }
        sort_by_key(&mut self.order, |&item| item, stop)?;
        self.best.clear();
        for turn in 0..self.order.len() {
            let edge = self.order[turn].1;
            let [a, b] = self.edges[edge as usize].ends.map(|end| self.clusters.cluster_of(end));
            stop.visit()?;
            if a != b {
                let (large, small) =
                    if self.clusters.size(a) < self.clusters.size(b) { (b, a) } else { (a, b) };
                stop.poll(self.clusters.size(small).into())?;
                [a, b].into_iter().for_each(|cluster| self.note(cluster, Some(edge)));
                self.merge(large, small);
            }
        }
        for node in 0..caps.len() as u32 {
            if self.clusters.cluster_of(node) == node {
                self.note(node, None);
            }
        }
        for place in 0..self.best.len() {
            self.add(self.best[place], caps, pool);
            stop.poll(8 * u64::from(self.best[place].size))?;
        }
        self.work += 4 * self.edges.len() as u64 + 24 * self.order.len() as u64;
        Ok(())
    }
}
