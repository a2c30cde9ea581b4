//! What some roots reach while arcs are removed, and what newly dominates what.
//!
//! The witness is a *rank* for each node: a root has 0, and any other has an arc from a lower one, or no rank at all. So a
//! search back from a node may stop at the first that is low enough. Ranks stay valid when arcs return, and need no undoing.
//!
//! When an arc goes, a new dominator lies on every detour round it, and dominates its head. So only the nodes and arcs of one
//! detour are tried.

use super::{Ball, End, Near, Room, Searches, TooFar, Ways, keep};
use crate::arena::{Carver, Stack};
use crate::graph::stop::{Stop, Stoppable};
use crate::graph::{Link, NONE};

/// The most nodes that one arc may cut off, or that one dominator may gain.
const MOST_NODES: usize = 1 << 10;
/// A repair looks for a rank that leaves room for so many between.
const MARGIN: u32 = 64;

pub struct Ranks<'a> {
    /// `NONE` for a node that is not reached, or was not when it was last looked at.
    ranks: &'a mut [u32],
    /// Whether the roots reach the nodes, or the nodes the roots.
    is_forward: bool,
}

/// What may dominate: a node, or an arc with the node that it leads to.
#[derive(Clone, Copy)]
pub struct Gate {
    pub node: u32,
    pub arc: Option<u32>,
}

/// What a pass makes of the dominators.
pub trait Rule {
    /// Whether it has a use for what a gate dominates.
    fn wants(&self, gate: Gate) -> bool;

    /// Takes in a node that a gate dominates. Returns whether it wants the others too.
    fn dominated(&mut self, searches: &mut Searches, gate: Gate, node: u32) -> Near<bool>;

    /// Takes in two nodes of which the first has reached the second by the removed arc alone.
    fn parted(&mut self, _searches: &mut Searches, _ends: [u32; 2]) -> Near {
        Ok(())
    }
}

pub struct Work<'s> {
    pub searches: Searches<'s>,
    pub path: Stack<'s, Link>,
    /// By direction, the nodes that the last removal has taken a way to.
    heads: [Ball<'s>; 2],
    tails: Ball<'s>,
    /// The nodes that are cut off, or that a gate dominates.
    region: Ball<'s>,
    unsupported: Stack<'s, u32>,
}

impl<'s> Work<'s> {
    pub fn new<'c: 's>(carver: &mut Carver<'c>, room: &mut Room<'s>) -> Self {
        Self {
            searches: Searches::new(carver, room),
            path: Searches::path(carver, room),
            heads: [(); 2].map(|()| room.ball(carver, MOST_NODES)),
            tails: room.ball(carver, MOST_NODES),
            region: room.ball(carver, MOST_NODES),
            unsupported: carver.stack(2 * room.at_most(MOST_NODES)),
        }
    }
}

impl<'a> Ranks<'a> {
    pub fn new(carver: &mut Carver<'a>, nodes: u32, is_forward: bool) -> Self {
        Self { ranks: carver.filled(nodes as usize, NONE), is_forward }
    }

    /// Names the roots. `rebuild` must follow.
    pub fn plant(&mut self, roots: impl IntoIterator<Item = u32>) {
        self.ranks.fill(NONE);
        roots.into_iter().for_each(|root| self.ranks[root as usize] = 0);
    }

    fn of(&self, node: u32) -> u32 {
        self.ranks[node as usize]
    }

    /// The gap between two ranks, as they are first given.
    fn spacing(&self) -> u32 {
        (NONE - 1) / self.ranks.len().max(1) as u32
    }

    /// Ranks the nodes in breadth-first order. O(n + m), with 4 bytes a node of scratch space.
    pub fn rebuild(&mut self, ways: &impl Ways, scratch: &mut Carver, stop: &Stop) -> Stoppable {
        let (mut queue, spacing) = (scratch.stack(self.ranks.len()), self.spacing());
        for (node, rank) in (0..).zip(self.ranks.iter_mut()) {
            if *rank == 0 { queue.push(node) } else { *rank = NONE }
        }
        let mut next = 0;
        while let Some(&node) = queue.get(next) {
            stop.visit()?;
            next += 1;
            for link in ways.links(node, self.is_forward) {
                if self.of(link.node) == NONE {
                    queue.push(link.node);
                    self.ranks[link.node as usize] = queue.len() as u32 * spacing;
                }
            }
        }
        Ok(())
    }

    pub fn is_reached(&self, ways: &impl Ways, searches: &mut Searches, node: u32) -> Near<bool> {
        let (back, has_rank) = (|node| ways.links(node, !self.is_forward), |node| self.of(node) != NONE);
        Ok(has_rank(node) || searches.nearest(node, back, has_rank)?.is_some())
    }

    /// Whether no root reaches a node without passing a gate.
    pub fn dominates(&self, ways: &impl Ways, searches: &mut Searches, gate: Gate, node: u32) -> Near<bool> {
        self.dominates_beside(ways, searches, (gate, |_| false), node)
    }

    /// The same, where some nodes are known to be dominated.
    fn dominates_beside(
        &self,
        ways: &impl Ways,
        searches: &mut Searches,
        (gate, is_dominated): (Gate, impl Fn(u32) -> bool),
        node: u32,
    ) -> Near<bool> {
        // The ranks fall all the way from such a node to a root.
        let highest = self.of(gate.node).min(NONE - 1);
        let is_free = |node| self.of(node) <= highest && (node != gate.node || highest == 0);
        let avoids = |link: &Link| {
            gate.arc.map_or(link.node != gate.node, |arc| link.arc != arc) && !is_dominated(link.node)
        };
        let back = |node| ways.links(node, !self.is_forward).filter(avoids);
        Ok(!is_free(node) && searches.nearest(node, back, is_free)?.is_none())
    }

    /// The ends of an arc, in the order in which a way from a root passes them.
    fn along(&self, [tail, head]: [u32; 2]) -> [u32; 2] {
        if self.is_forward { [tail, head] } else { [head, tail] }
    }

    /// Mends the ranks after one arc has gone, and tells `cut_off` of the nodes that are not reached any more. If it gives up,
    /// they must be rebuilt.
    pub fn repair(
        &mut self,
        ways: &impl Ways,
        work: &mut Work,
        ends: [u32; 2],
        mut cut_off: impl FnMut(u32) -> Near,
    ) -> Near {
        let Work { searches, heads, region, unsupported, .. } = work;
        let (heads, [tail, head]) = (&mut heads[usize::from(self.is_forward)], self.along(ends));
        heads.clear();
        if !self.is_reached(ways, searches, tail)? {
            return Ok(());
        }
        region.clear();
        heads.add(head)?;
        keep(unsupported, head)?;
        while let Some(node) = unsupported.pop() {
            if region.has(node) || self.support(ways, searches, region, node)? {
                continue;
            }
            let lost = searches.ball(End::From).nodes();
            for node in lost.clone() {
                self.ranks[node as usize] = NONE;
                region.add(node)?;
                cut_off(node)?;
            }
            for link in lost.flat_map(|node| ways.links(node, self.is_forward)) {
                if !region.has(link.node) {
                    heads.add(link.node)?;
                    keep(unsupported, link.node)?;
                }
            }
        }
        Ok(())
    }

    /// Gives a node an arc from a lower one, by lowering those on a way to it. Returns whether there is a way.
    fn support(&mut self, ways: &impl Ways, searches: &mut Searches, lost: &Ball, node: u32) -> Near<bool> {
        let (rank, back) = (self.of(node), |node| ways.links(node, !self.is_forward));
        if rank == 0 || rank != NONE && back(node).any(|link| self.of(link.node) < rank) {
            return Ok(true);
        }
        let is_low = |other| self.of(other) <= rank.saturating_sub(MARGIN);
        let left = |node| back(node).filter(|link| !lost.has(link.node));
        let Some(low) = searches.nearest(node, left, is_low)? else { return Ok(false) };
        let (mut below, len) = (self.of(low), searches.way_back(low).count() as u32);
        let step =
            if rank == NONE { self.spacing().min((NONE - 1 - below) / len) } else { (rank - below) / len };
        if step == 0 {
            return Err(TooFar);
        }
        for link in searches.way_back(low) {
            below += step;
            self.ranks[link.node as usize] = self.of(link.node).min(below);
        }
        Ok(true)
    }

    /// After `repair`: tells the rule of all that has come to be dominated without the arc, and perhaps of more.
    ///
    /// Where the arc's tail has no detour, the nodes that lead to it take its place.
    pub fn examine(&self, ways: &impl Ways, work: &mut Work, ends: [u32; 2], rule: &mut impl Rule) -> Near {
        let is_forward = self.is_forward;
        while let Some(head) = work.heads[usize::from(is_forward)].pop() {
            if self.of(head) == NONE || self.of(head) == 0 {
                continue;
            }
            work.tails.start(self.along(ends)[0])?;
            while let Some(tail) = work.tails.pop() {
                if tail == head {
                    continue;
                }
                if self.find_detour(ways, work, [tail, head])? {
                    self.examine_path(ways, work, rule)?;
                    continue;
                }
                rule.parted(&mut work.searches, [tail, head])?;
                ways.links(tail, !is_forward).try_for_each(|link| work.tails.add(link.node))?;
            }
        }
        Ok(())
    }

    fn find_detour(&self, ways: &impl Ways, work: &mut Work, [tail, head]: [u32; 2]) -> Near<bool> {
        // A virtual root may have very many arcs, so no search starts from a root.
        if self.of(tail) == 0 {
            return Ok(self.descend(ways, work, head, |node| self.of(node) == 0)?.is_some());
        }
        Ok(work.searches.join((ways, self.is_forward), [tail, head], &mut work.path)?.is_ok())
    }

    /// Finds the nearest source that reaches a node, and the path from it.
    pub fn find_path(
        &self,
        ways: &impl Ways,
        work: &mut Work,
        node: u32,
        is_source: impl Fn(u32) -> bool,
    ) -> Near<Option<u32>> {
        let source = work.searches.nearest(node, |node| ways.links(node, !self.is_forward), is_source)?;
        source.map(|source| work.searches.trace_back(source, &mut work.path).map(|()| source)).transpose()
    }

    /// The same for any source, where the roots are sources. It goes down the ranks, which takes the length of the path.
    pub fn descend(
        &self,
        ways: &impl Ways,
        work: &mut Work,
        start: u32,
        is_source: impl Fn(u32) -> bool,
    ) -> Near<Option<u32>> {
        let is_source = |node| node != start && is_source(node);
        let (mut node, height) = (start, |node| if is_source(node) { 0 } else { self.of(node) });
        work.path.clear();
        while let Some(link) = ways
            .links(node, !self.is_forward)
            .min_by_key(|link| height(link.node))
            .filter(|link| height(link.node) < self.of(node))
        {
            work.searches.budget.spend(1)?;
            keep(&mut work.path, Link { node, ..link })?;
            node = link.node;
            if is_source(node) {
                work.path.reverse();
                return Ok(Some(node));
            }
        }
        // A node that a pop has brought back has no rank.
        self.find_path(ways, work, start, is_source)
    }

    /// Tells the rule of each gate on `work.path` that dominates the last node, with the nodes that it dominates from there on.
    pub fn examine_path(&self, ways: &impl Ways, work: &mut Work, rule: &mut impl Rule) -> Near {
        let Work { searches, path, region, .. } = work;
        let Some(last) = path.last().map(|link| link.node) else { return Ok(()) };
        for (place, &Link { arc, node }) in path.iter().enumerate() {
            let by_arc = (Gate { node, arc: Some(arc) }, node);
            let by_node = path.get(place + 1).map(|next| (Gate { node, arc: None }, next.node));
            for (gate, next) in [by_arc].into_iter().chain(by_node) {
                // It dominates the last node only if it does the next, which is quicker to see.
                if rule.wants(gate)
                    && self.dominates(ways, searches, gate, next)?
                    && (next == last || self.dominates(ways, searches, gate, last)?)
                {
                    region.start(last)?;
                    self.spread(ways, searches, region, gate, rule)?;
                }
            }
        }
        Ok(())
    }

    fn spread(
        &self,
        ways: &impl Ways,
        searches: &mut Searches,
        region: &mut Ball,
        gate: Gate,
        rule: &mut impl Rule,
    ) -> Near {
        while let Some(node) = region.pop() {
            if !rule.dominated(searches, gate, node)? {
                break;
            }
            for Link { node: next, .. } in ways.links(node, self.is_forward) {
                let is_new = !region.has(next) && (gate.arc.is_some() || next != gate.node);
                if is_new && self.dominates_beside(ways, searches, (gate, |node| region.has(node)), next)? {
                    region.add(next)?;
                }
            }
        }
        Ok(())
    }
}
