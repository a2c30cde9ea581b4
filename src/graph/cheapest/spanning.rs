//! The cheapest spanning tree (Borůvka 1926), with exact replacement costs (Tarjan 1979). O(m log n).
//!
//! A node may stay outside the tree and take its cheapest edges into it. That is a leaf, or with two
//! edges the special node of a 1-tree (Held and Karp 1971).

use core::hint::select_unpredictable as select;

use super::merges::Merges;
use super::pieces::Pieces;
use super::{Cheapest, NEVER, Relief};
use crate::arena::{Carver, Stack};
use crate::graph::NONE;
use crate::graph::sort::sort_by_key;
use crate::graph::stop::{Stop, Stoppable};
use crate::graph::union_find::top;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Role {
    Inside,
    /// It takes exactly so many edges to nodes inside.
    Outside(u8),
}

/// An open edge between two pieces.
#[derive(Clone, Copy)]
struct Edge {
    ends: [u32; 2],
    index: u32,
}

/// A node outside that still has edges to take.
#[derive(Clone, Copy)]
struct Outsider {
    picks: u8,
    /// The key of the last edge that it took, and then that edge's weight.
    key: u64,
    weight: i64,
}

/// A piece in the rooted tree.
#[derive(Clone, Copy, Default)]
struct Hanging {
    degree: u32,
    /// The exclusive or of its edges, which is its parent edge once it is a leaf.
    edge: u32,
    /// Children have a lower rank than their parents.
    rank: u32,
}

pub struct Spanning<'a> {
    roles: &'a mut [Role],
    /// Outsiders are numbered after the pieces.
    pieces: Pieces<'a>,
    outsiders: Stack<'a, Outsider>,
    /// The pieces of each open edge, the greater one last.
    ends: Stack<'a, [u32; 2]>,
    /// A key holds a weight, or else its rank, above a place in the list at hand.
    keys: Stack<'a, u64>,
    edges: Stack<'a, Edge>,
    /// So many open edges between pieces, rising, and then those of outsiders.
    listed: Stack<'a, u32>,
    inner: usize,
    most_picks: u8,
    least: Stack<'a, u64>,
    links: Stack<'a, u32>,
    labels: Stack<'a, u32>,
    merges: Merges<'a>,
    /// The tree's edges by rising weight, with those weights.
    sorted: Stack<'a, (i64, u32)>,
    hanging: Stack<'a, Hanging>,
    work: u64,
}

#[inline]
fn lower(least: &mut u64, key: u64) {
    *least = select(key < *least, key, *least);
}

/// Offers each edge to the components at its ends.
#[inline]
fn offer(least: &mut [u64], edges: &[Edge], keys: &[u64]) {
    for (place, (&Edge { ends: [a, b], .. }, &key)) in edges.iter().zip(keys).enumerate() {
        debug_assert!(key & place as u64 == 0, "a key leaves room for the place");
        lower(&mut least[a as usize], key | place as u64);
        lower(&mut least[b as usize], key | place as u64);
    }
}

fn sort_by_weight(edges: &mut [Edge], weights: &[i64], stop: &Stop) -> Stoppable {
    sort_by_key(edges, |edge| (weights[edge.index as usize], edge.index), stop)
}

impl<'a> Spanning<'a> {
    pub fn new(carver: &mut Carver<'a>, nodes: usize, edges: usize, role: impl Fn(u32) -> Role) -> Self {
        Self {
            roles: carver.collect(nodes, |node| role(node as u32)),
            pieces: Pieces::new(carver, nodes),
            outsiders: carver.stack(nodes),
            ends: carver.stack(edges),
            keys: carver.stack(edges),
            edges: carver.stack(edges),
            listed: carver.stack(edges),
            inner: 0,
            most_picks: 0,
            least: carver.stack(nodes),
            links: carver.stack(nodes),
            labels: carver.stack(nodes),
            merges: Merges::new(carver, nodes),
            sorted: carver.stack(nodes),
            hanging: carver.stack(nodes),
            work: 0,
        }
    }

    /// The pieces of an edge, or `NONE` twice if no solution can take it.
    #[inline]
    fn place(&self, ends: [u32; 2]) -> [u32; 2] {
        let [a, b] = [self.pieces.of[ends[0] as usize], self.pieces.of[ends[1] as usize]];
        let (low, high) = (a.min(b), a.max(b));
        if low == high || low >= self.pieces.count || high == NONE { [NONE; 2] } else { [low, high] }
    }

    /// Gives each edge a key with `bits` bits to spare.
    fn set_keys(&mut self, weights: &[i64], bits: u32, stop: &Stop) -> Stoppable {
        let (half, mut all) = (1i64 << (62 - bits), 0);
        self.keys.refill(weights.len(), 0);
        for (key, &weight) in self.keys.iter_mut().zip(weights) {
            let raised = weight.wrapping_add(half) as u64;
            (*key, all) = (raised << bits, all | raised);
        }
        if all >> (63 - bits) != 0 {
            self.edges.clear();
            self.edges.extend((0..weights.len() as u32).map(|index| Edge { ends: [0; 2], index }));
            sort_by_weight(&mut self.edges, weights, stop)?;
            (0..)
                .zip(self.edges.iter())
                .for_each(|(rank, edge)| self.keys[edge.index as usize] = rank << bits);
        }
        Ok(())
    }

    /// Has each outsider take its cheapest edges.
    fn pick_outer(&mut self, mask: u64, taken: &mut Stack<u32>) -> bool {
        for round in 0..self.most_picks {
            self.least.refill(self.outsiders.len(), u64::MAX);
            let (least, outsiders) = (&mut *self.least, &mut *self.outsiders);
            let (keys, ends) = (&*self.keys, &*self.ends);
            for &edge in &self.listed[self.inner..] {
                let (key, slot) =
                    (keys[edge as usize] | u64::from(edge), ends[edge as usize][1] - self.pieces.count);
                let is_new = round == 0 || key > outsiders[slot as usize].key;
                lower(&mut least[slot as usize], select(is_new, key, u64::MAX));
            }
            for (outsider, &key) in outsiders.iter_mut().zip(&*least) {
                if outsider.picks > round {
                    if key == u64::MAX {
                        return false;
                    }
                    outsider.key = key;
                    taken.push((key & mask) as u32);
                }
            }
        }
        true
    }

    /// Has each component take its least edge. Labels the new components, and returns how many there are.
    fn hook(&mut self, mask: u64, taken: &mut Stack<u32>) -> Option<u32> {
        let (least, edges) = (&*self.least, &*self.edges);
        self.links.refill(least.len(), 0);
        self.labels.refill(least.len(), 0);
        let (links, labels, mut tops) = (&mut *self.links, &mut *self.labels, 0);
        for (((component, &key), link), label) in (0..).zip(least).zip(&mut *links).zip(&mut *labels) {
            let edge = edges.get((key & mask) as usize)?;
            let other = edge.ends[0] ^ edge.ends[1] ^ component;
            let is_top = (least[other as usize] == key) & (component < other);
            (*link, *label) = (select(is_top, component, other), tops);
            tops += u32::from(is_top);
            taken.push_if(!is_top, edge.index);
        }
        for component in 0..links.len() {
            // Most tops are this near, and a loop that seldom runs is seldom guessed wrong.
            let near = (0..3).fold(links[component], |link, _| links[link as usize]);
            links[component] = top(links, near);
            labels[component] = labels[links[component] as usize];
        }
        Some(tops)
    }

    /// Roots the tree by plucking its leaves.
    fn hang(&mut self, stop: &Stop) -> Stoppable {
        self.hanging.refill(self.pieces.count as usize, Hanging { rank: NONE, ..Hanging::default() });
        for &(_, edge) in self.sorted.iter() {
            stop.poll(2)?;
            for end in self.ends[edge as usize] {
                self.hanging[end as usize].degree += 1;
                self.hanging[end as usize].edge ^= edge;
            }
        }
        let mut rank = 0;
        for mut leaf in 0..self.pieces.count {
            while let Hanging { degree: 1, edge, .. } = self.hanging[leaf as usize] {
                self.hanging[leaf as usize] = Hanging { degree: 0, edge, rank };
                rank += 1;
                stop.visit()?;
                leaf ^= self.ends[edge as usize][0] ^ self.ends[edge as usize][1];
                self.hanging[leaf as usize].degree -= 1;
                self.hanging[leaf as usize].edge ^= edge;
            }
        }
        Ok(())
    }

    /// Each edge outside the tree, the cheapest first, replaces the tree edges on its cycle that none has yet.
    fn needed_inside(
        &mut self,
        weights: &[i64],
        slack: i64,
        found: &mut Stack<u32>,
        stop: &Stop,
    ) -> Stoppable {
        let (Some(&(cheapest, _)), Some(&(dearest, _))) = (self.sorted.first(), self.sorted.last()) else {
            return Ok(());
        };
        self.hang(stop)?;
        self.edges.clear();
        for (index, (&ends, &weight)) in (0..).zip(self.ends.iter().zip(weights)) {
            if ends[1] < self.pieces.count
                && weight - dearest <= slack
                && ends.iter().all(|&end| {
                    self.hanging[end as usize].edge != index || self.hanging[end as usize].rank == NONE
                })
            {
                self.edges.push(Edge { ends, index });
            }
        }
        stop.poll(weights.len() as u64)?;
        // If any replacement is cheap enough, their order does not matter.
        if self.edges.iter().any(|edge| weights[edge.index as usize] - cheapest > slack) {
            sort_by_weight(&mut self.edges, weights, stop)?;
        }
        self.links.clear();
        self.links.extend(0..self.pieces.count);
        for edge in self.edges.iter() {
            stop.visit()?;
            let [mut a, mut b] = edge.ends.map(|end| top(&mut self.links, end));
            while a != b {
                if self.hanging[a as usize].rank > self.hanging[b as usize].rank {
                    (a, b) = (b, a);
                }
                let replaced = self.hanging[a as usize].edge as usize;
                if weights[edge.index as usize] - weights[replaced] > slack {
                    found.push(replaced as u32);
                }
                self.links[a as usize] = a ^ self.ends[replaced][0] ^ self.ends[replaced][1];
                a = top(&mut self.links, a);
            }
        }
        let bridges = (0..)
            .zip(self.hanging.iter())
            .filter(|&(piece, it)| self.links[piece as usize] == piece && it.rank != NONE);
        found.extend(bridges.map(|(_, it)| it.edge));
        self.work += 8 * self.edges.len() as u64;
        Ok(())
    }
}

impl Cheapest for Spanning<'_> {
    fn load(&mut self, fixed: &[[u32; 2]], open: &[[u32; 2]]) -> bool {
        let is_inside = |node: u32| self.roles[node as usize] == Role::Inside;
        let inner = fixed.iter().copied().filter(|ends| ends.iter().all(|&end| is_inside(end)));
        if !self.pieces.contract(inner, is_inside)
            || fixed.iter().any(|ends| !ends.iter().any(|&end| is_inside(end)))
        {
            return false;
        }
        self.labels.refill(self.roles.len(), 0);
        fixed.iter().flatten().for_each(|&end| self.labels[end as usize] += 1);
        self.outsiders.clear();
        for (node, &role) in self.roles.iter().enumerate() {
            let Role::Outside(picks) = role else { continue };
            let Some(picks) = u32::from(picks).checked_sub(self.labels[node]) else { return false };
            if picks > 0 {
                self.pieces.of[node] = self.pieces.count + self.outsiders.len() as u32;
                self.outsiders.push(Outsider { picks: picks as u8, key: 0, weight: 0 });
            }
        }
        self.ends.clear();
        self.most_picks = self.outsiders.iter().map(|outsider| outsider.picks).max().unwrap_or(0);
        self.listed.clear();
        for (edge, &ends) in (0..).zip(open) {
            let ends = self.place(ends);
            self.ends.push(ends);
            self.listed.push_if(ends[1] < self.pieces.count, edge);
        }
        self.inner = self.listed.len();
        let outer =
            (0..).zip(self.ends.iter()).filter(|(_, ends)| (self.pieces.count..NONE).contains(&ends[1]));
        self.listed.extend(outer.map(|(edge, _)| edge));
        self.work += (self.roles.len() + open.len()) as u64;
        true
    }

    fn solve(&mut self, weights: &[i64], taken: &mut Stack<u32>, stop: &Stop) -> Stoppable<bool> {
        let bits = usize::BITS - weights.len().leading_zeros();
        let mask = (1 << bits) - 1;
        self.set_keys(weights, bits, stop)?;
        if !self.pick_outer(mask, taken) {
            return Ok(false);
        }
        let (inner, ends, keys) = (&self.listed[..self.inner], &*self.ends, &mut *self.keys);
        inner.iter().enumerate().for_each(|(place, &index)| keys[place] = keys[index as usize]);
        self.edges.clear();
        self.edges.extend(inner.iter().map(|&index| Edge { ends: ends[index as usize], index }));
        self.work += weights.len() as u64;
        let mut count = self.pieces.count;
        while count > 1 {
            self.work += self.edges.len() as u64 + 2 * u64::from(count);
            stop.poll(self.edges.len() as u64)?;
            self.least.refill(count as usize, u64::MAX);
            offer(&mut self.least, &self.edges, &self.keys);
            let Some(tops) = self.hook(mask, taken) else { return Ok(false) };
            count = tops;
            if count == 1 {
                break;
            }
            let (edges, labels) = (&mut *self.edges, &*self.labels);
            let (keys, mut kept) = (&mut self.keys[..edges.len()], 0);
            for place in 0..edges.len() {
                let Edge { ends: [a, b], index } = edges[place];
                let ends = [labels[a as usize], labels[b as usize]];
                (edges[kept], keys[kept]) = (Edge { ends, index }, keys[place]);
                kept += usize::from(ends[0] != ends[1]);
            }
            self.edges.truncate(kept);
        }
        Ok(true)
    }

    fn certify(&mut self, weights: &[i64], taken: &[u32]) {
        self.sorted.clear();
        // An outsider took its edges by rising weight.
        for &edge in taken {
            match self.ends[edge as usize][1].checked_sub(self.pieces.count) {
                Some(slot) => self.outsiders[slot as usize].weight = weights[edge as usize],
                None => self.sorted.push((weights[edge as usize], edge)),
            }
        }
        self.sorted.sort_unstable();
        self.merges.reset(self.pieces.count);
        for (time, &(_, edge)) in (0..).zip(self.sorted.iter()) {
            self.merges.join(self.ends[edge as usize], time);
        }
        self.work += 16 * taken.len() as u64;
    }

    fn reduced_cost(&self, ends: [u32; 2], weight: i64) -> i64 {
        match self.place(ends) {
            [_, NONE] => NEVER,
            [_, outsider] if outsider >= self.pieces.count => {
                weight - self.outsiders[(outsider - self.pieces.count) as usize].weight
            }
            ends => weight - self.sorted[self.merges.time(ends) as usize].0,
        }
    }

    /// No edge between two pieces replaces more than the dearest on their ways to one in the middle.
    fn relief(&self, node: u32, _: bool) -> Relief {
        let (piece, weight) =
            (self.pieces.of[node as usize], |time: usize| self.sorted.get(time).map_or(0, |it| it.0));
        match piece.checked_sub(self.pieces.count) {
            None => Relief { own: 0, shared: weight(self.merges.time_to_top(piece) as usize) },
            Some(slot) => {
                let shared = weight(self.sorted.len().wrapping_sub(1));
                Relief { own: self.outsiders.get(slot as usize).map_or(0, |it| it.weight) - shared, shared }
            }
        }
    }

    fn indispensable(
        &mut self,
        weights: &[i64],
        taken: &[u32],
        slack: i64,
        found: &mut Stack<u32>,
        stop: &Stop,
    ) -> Stoppable {
        // The spare edge of each outsider is the cheapest that it has not taken.
        self.labels.refill(self.outsiders.len(), NONE);
        self.keys.refill(weights.len(), 0);
        taken.iter().for_each(|&edge| self.keys[edge as usize] = 1);
        let slot = |edge: u32| self.ends[edge as usize][1].wrapping_sub(self.pieces.count) as usize;
        for &edge in self.listed[self.inner..].iter().filter(|&&edge| self.keys[edge as usize] == 0) {
            let spare = &mut self.labels[slot(edge)];
            if weights.get(*spare as usize).is_none_or(|&weight| weights[edge as usize] < weight) {
                *spare = edge;
            }
        }
        found.extend(taken.iter().copied().filter(|&edge| {
            self.labels.get(slot(edge)).is_some_and(|&spare| {
                weights.get(spare as usize).is_none_or(|&spare| spare - weights[edge as usize] > slack)
            })
        }));
        self.needed_inside(weights, slack, found, stop)
    }

    fn work(&mut self) -> u64 {
        core::mem::take(&mut self.work)
    }
}
