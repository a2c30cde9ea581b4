//! A heuristic for trees with degree limits. It mends a tree near the Lagrangian one along shortest chains of exchanges.
//!
//! An exchange hands one degree from a node to another. Mostly it turns an edge about its other end, the *pivot*.
//! Where the pivot's degree has a low price, the new edge may start at any node that has room. A chain leads from a node
//! with too many edges to one with room, and its length is what it adds to the priced weight. Once no node has too many,
//! chains fill the room that is worth something.
//!
//! The exchanges of a chain may spoil each other. It then ends early, and the next pass goes on from there.

use super::rooted::{FIXED, Rooted};
use crate::arena::{Carver, Stack};
use crate::graph::rows::Rows;
use crate::graph::shortest::{SOURCE, Shortest};
use crate::graph::sort::sort_by_key;
use crate::graph::stop::{Stop, Stoppable};
use crate::graph::{Link, NONE, Random};
use crate::relaxation::lagrangian::core::Core;
use crate::relaxation::lagrangian::edges::Edges;
use crate::relaxation::volume::ONE;
use crate::store::Store;

/// What an edge is worth to a node that has too few. It is above any chain's length.
const FAULT: i64 = 1 << 60;
/// It ends after so many passes in a row that leave as many faults.
const IDLE_PASSES: u32 = 8;
/// A new edge is sought at so many nodes besides the pivot, if the pivot's price is within the reach.
const FARTHEST: usize = 96;
/// An edge that no recent solution has weighs so many times the noise more.
const RARITY: i64 = 6;

#[derive(Clone, Copy, Default)]
struct Node {
    /// The open edges that it may still take, and those that it may lose.
    room: i32,
    spare: i32,
    is_leaf: bool,
    /// Its multiplier, and what the passes have added to that.
    multiplier: i64,
    toll: i64,
    /// Where its chain starts, and the edge that the last exchange drops.
    origin: u32,
    dropped: u32,
    /// Whether this pass has made a chain from here.
    is_served: bool,
}

impl Node {
    fn price(&self) -> i64 {
        self.multiplier + self.toll
    }

    /// The longest chain that pays for one more edge here.
    fn worth(&self) -> i64 {
        match self {
            Self { spare: ..0, .. } => FAULT,
            Self { room: 1.., .. } => self.price(),
            _ => i64::MIN,
        }
    }
}

fn count(nodes: &mut [Node], ends: &[u32], edges: i32) {
    for &end in ends {
        let node = &mut nodes[end as usize];
        (node.room, node.spare) = (node.room - edges, node.spare + edges);
    }
}

pub struct Exchange<'s> {
    nodes: &'s mut [Node],
    tree: Rooted<'s>,
    /// The edges that may come in, and the same by each end that may be a pivot.
    places: Stack<'s, u32>,
    support: Rows<'s, Link>,
    shortest: Shortest<'s>,
    is_directed: bool,
    reach: i64,
    /// The work so far, and that at which it stops.
    pub work: u64,
    pub budget: u64,
}

impl<'s> Exchange<'s> {
    pub fn new(carver: &mut Carver<'s>, edges: &Edges) -> Self {
        let nodes = edges.nodes as usize;
        let most = (6 * nodes).min(edges.count as usize);
        Self {
            nodes: carver.filled(nodes, Node::default()),
            tree: Rooted::new(carver, nodes),
            places: carver.stack(most),
            support: Rows::new(carver, nodes, 2 * most),
            shortest: Shortest::new(carver, nodes),
            is_directed: edges.graph.directed,
            reach: 0,
            work: 0,
            budget: 0,
        }
    }

    /// Takes a certified core. An edge may come in if it has a share, or a reduced cost of `reach` at most. No node gets
    /// another edge if it `is_leaf`, since the relaxation keeps that limit without a multiplier.
    pub fn load(&mut self, core: &Core, reach: i64, is_leaf: impl Fn(u32) -> bool, stop: &Stop) -> Stoppable {
        let (priced, is_directed) = (&core.priced, self.is_directed);
        let is_near = |place: usize| {
            priced.means[place] > ONE / 256
                || priced.is_taken(place)
                || priced.shape.reduced_cost(core.ends[place], priced.weights[place]) <= reach
        };
        for place in 0..core.ids.len() {
            stop.poll(1)?;
            if self.places.spare() > 0 && is_near(place) {
                self.places.push(place as u32);
            }
        }
        let edges = self.places.iter().map(|&place| (place, core.ends[place as usize]));
        let backwards = edges.clone().filter(|_| !is_directed).map(|(arc, [a, b])| (arc, [b, a]));
        let links = edges.chain(backwards).map(|(arc, [pivot, node])| (pivot, Link { arc, node }));
        self.support.fill(self.nodes.len(), SOURCE, links);
        (0..).zip(self.nodes.iter_mut()).for_each(|(index, node)| node.is_leaf = is_leaf(index));
        self.reach = reach;
        self.work += 4 * (self.nodes.len() + core.ids.len()) as u64;
        Ok(())
    }

    /// Starts from the cheapest tree by `weight`. That is near the mean of the recent solutions, so it breaks far fewer limits
    /// than the last of them, and it differs from try to try. A directed graph starts from the last.
    fn begin(&mut self, core: &Core, weight: impl Fn(u32) -> i64, stop: &Stop) -> Stoppable {
        for (index, node) in self.nodes.iter_mut().enumerate() {
            let range = core.ascent.rows[core.rows[index] as usize].range;
            let [low, high] = range.map(|end| end.clamp(-1 << 30, 1 << 30) as i32);
            *node = Node { room: high, spare: -low, multiplier: core.multiplier(index), toll: 0, ..*node };
        }
        let mut start = None;
        if !self.is_directed {
            let leaves = |place: u32| {
                core.ends[place as usize].iter().filter(|&&end| self.nodes[end as usize].is_leaf).count()
            };
            sort_by_key(&mut self.places, |&place| (leaves(place), weight(place), place), stop)?;
            self.work += 24 * self.places.len() as u64;
            start = self.tree.span(core, &mut self.places);
        }
        let start = start.unwrap_or(&core.priced.taken);
        self.tree.load(core, start);
        start
            .iter()
            .for_each(|&place| count(self.nodes, &core.ends[place as usize][self.is_directed.into()..], 1));
        Ok(())
    }

    fn count(&mut self, ends: [u32; 2], edges: i32) {
        count(self.nodes, &ends[self.is_directed.into()..], edges);
    }

    /// Offers the nodes that can take over from `node`, by an edge in place of the one above `lower`.
    fn replace(&mut self, node: u32, lower: u32, weight: impl Fn(u32) -> i64) {
        let (tree, nodes, up) = (&self.tree, &mut *self.nodes, self.tree.up(lower));
        let (pivot, is_below) = (lower ^ up.node ^ node, tree.subtree(lower));
        let (distance, dropped) = (self.shortest.distance(node), weight(up.arc) + nodes[node as usize].toll);
        let at_pivot = nodes[pivot as usize];
        let is_free = |node: &Node| node.spare > 0 && node.room >= 0 && node.price() <= self.reach;
        // An edge between two such nodes has the same replacements from either end.
        let is_done = is_free(&nodes[node as usize]) && self.shortest.is_settled(pivot);
        let is_loose = !self.is_directed && is_free(&at_pivot) && !is_done;
        let others = tree.smaller_side(lower).take(if is_loose { FARTHEST } else { 0 });
        for from in others.filter(|&other| other != pivot).chain([pivot]) {
            let (row, side) = (self.support.row(from), is_below(from));
            self.work += 1 + 2 * row.len() as u64;
            for &Link { arc, node: to } in row.iter().filter(|link| is_below(link.node) != side) {
                for [kept, next] in [[from, to], [to, from]].into_iter().take(1 + usize::from(from != pivot))
                {
                    let (at_kept, at_next) = (nodes[kept as usize], nodes[next as usize]);
                    let reduced =
                        weight(arc) + at_next.toll - dropped + at_pivot.multiplier - at_kept.multiplier;
                    let (distance, fits) = (distance + reduced.max(0), kept == pivot || at_kept.room > 0);
                    if fits && !at_next.is_leaf && distance < self.shortest.distance(next).min(FAULT / 2) {
                        self.shortest.offer(next, distance, Link { arc, node });
                        nodes[next as usize].dropped = up.arc;
                    }
                }
            }
        }
    }

    /// Does that for each open edge that counts at it.
    fn spread(&mut self, node: u32, weight: impl Fn(u32) -> i64 + Copy) {
        let (mut child, mut own) =
            (self.tree.next_child(node, None), Some(node).filter(|_| !self.is_directed));
        while let Some(lower) = child.or_else(|| own.take()) {
            let up = self.tree.up(lower);
            if up.arc < FIXED && (lower == node || up.node == node) {
                self.replace(node, lower, weight);
            }
            child = child.and_then(|child| self.tree.next_child(node, Some(child)));
        }
    }

    /// Makes the exchanges of the chain to a node, from the last. Returns whether any could be made.
    fn follow(&mut self, core: &Core, mut node: u32, stop: &Stop) -> Stoppable<bool> {
        let end = node;
        while let (Link { arc, node: before }, old) =
            (self.shortest.via(node), self.nodes[node as usize].dropped)
            && arc != NONE
            && self.tree.exchange(core, old, arc)
        {
            self.count(core.ends[old as usize], -1);
            self.count(core.ends[arc as usize], 1);
            node = before;
            self.book_climbs(stop)?;
        }
        self.book_climbs(stop)?;
        Ok(node != end)
    }

    fn book_climbs(&mut self, stop: &Stop) -> Stoppable {
        self.work += self.tree.work;
        stop.poll(core::mem::take(&mut self.tree.work))
    }

    /// Makes one chain at most from each node. Returns whether it has changed the tree.
    fn pass(&mut self, core: &Core, weight: impl Fn(u32) -> i64 + Copy, stop: &Stop) -> Stoppable<bool> {
        stop.poll(self.nodes.len() as u64)?;
        self.tree.number();
        stop.poll(self.nodes.len() as u64)?;
        self.shortest.reset();
        let over = self.nodes.iter().filter(|node| node.room < 0).count();
        // The last chains of a pass would be long, since the best ends are taken by then.
        let (mut wanted, longest) = match over {
            0 => {
                let worths = self.nodes.iter().map(Node::worth);
                (worths.clone().filter(|&worth| worth > 0).count(), worths.max().unwrap_or(0))
            }
            _ => (over.div_ceil(2), FAULT),
        };
        for (index, node) in (0..).zip(self.nodes.iter_mut()) {
            node.is_served = false;
            if node.room < 0 || over == 0 && node.spare > 0 && node.price() < longest {
                self.shortest.offer(index, if over > 0 { 0 } else { node.price() }, SOURCE);
            }
        }
        let (mut has_changed, mut reached) = (false, 0);
        while wanted > 0
            && !self.is_spent()
            && let Some((node, distance)) = self.shortest.settle().filter(|it| it.1 < longest)
        {
            let origin = self.nodes.get(self.shortest.via(node).node as usize).map_or(node, |it| it.origin);
            (self.nodes[node as usize].origin, reached) = (origin, distance);
            let work = self.work;
            self.spread(node, weight);
            stop.poll(1 + self.work - work)?;
            let own = self.nodes[node as usize];
            let is_end = origin != node && if over > 0 { own.room > 0 } else { distance < own.worth() };
            if is_end && !core::mem::replace(&mut self.nodes[origin as usize].is_served, true) {
                has_changed |= self.follow(core, node, stop)?;
                wanted -= 1;
            }
        }
        // At these prices the chains so far cost nothing, and nor does taking them back.
        for (index, node) in (0..).zip(self.nodes.iter_mut()) {
            let toll =
                node.toll + if over > 0 { reached } else { 0 } - self.shortest.distance(index).min(reached);
            node.toll = toll.clamp(-FAULT / 8, FAULT / 8);
        }
        self.work += 8 * self.nodes.len() as u64 + core::mem::take(&mut self.shortest.work);
        Ok(has_changed)
    }

    /// The open edges of the tree, by their places in the core.
    pub fn tree(&self) -> impl Iterator<Item = u32> + Clone {
        self.tree.open_edges()
    }

    pub fn is_spent(&self) -> bool {
        self.work >= self.budget
    }

    /// Mends a tree of the core, under weights that are off by up to `noise`. It tells `found` of the trees that keep
    /// the limits.
    pub fn mend(
        &mut self,
        store: &mut Store,
        core: &Core,
        noise: i64,
        random: &mut Random,
        mut found: impl FnMut(&mut Store, &Self),
    ) -> Stoppable {
        store.stop.poll(core.ids.len() as u64)?;
        let (mut fewest, mut idle, mut salt) = (u64::MAX, 0, random.word() | 1);
        let weight = |salt: u32, noise: i64| {
            move |place: u32| {
                let doubt = i64::from((place + 1).wrapping_mul(salt) >> 24);
                let rarity =
                    256 * RARITY * i64::from(ONE - core.priced.means[place as usize]) / i64::from(ONE);
                core.priced.weights[place as usize] + noise * (doubt + rarity)
            }
        };
        self.begin(core, weight(salt, noise >> 8), &store.stop)?;
        store.stop.poll(core.ids.len() as u64)?;
        loop {
            let faults =
                self.nodes.iter().map(|node| u64::from(node.room.min(node.spare).min(0).unsigned_abs()));
            let faults = faults.sum::<u64>();
            if faults == 0 {
                found(store, self);
            }
            (fewest, idle) = if faults < fewest { (faults, 0) } else { (fewest, idle + 1) };
            let is_stuck = idle > 0 && fewest > 0;
            salt = if is_stuck { random.word() | 1 } else { salt };
            let noise = noise >> 8 << if is_stuck { idle / 2 } else { 0 };
            if idle >= IDLE_PASSES || self.is_spent() || !self.pass(core, weight(salt, noise), &store.stop)? {
                return Ok(());
            }
        }
    }
}
