//! The neighbourhoods that set some nodes free, with the arcs at them.
//!
//! Graphs with as many nodes are taken to be on the same ones, and are set free together.

use super::Kind;
use crate::arena::{Carver, Stack};
use crate::engine::Context;
use crate::graph::Random;
use crate::store::{Goal, Solution, Store};
use crate::structure::{Posted, Structure};

/// The most stretches, and the most nodes that are set free.
const STRETCHES: u32 = 4;
const MOST_FREE: usize = 1 << 10;
/// A ball grows by one of so many nodes that are nearest to one of its own.
const CHOICES: u32 = 2;

#[derive(Clone, Copy)]
pub struct Census {
    /// The nodes and arcs of all graphs.
    booleans: u64,
    pub has_open: bool,
    /// Whether few Booleans belong to no graph.
    pub covers_all: bool,
}

impl Census {
    pub fn of(model: &dyn Structure, store: &Store) -> Self {
        let booleans = model.all_posted().map(|posted| u64::from(posted.var.nodes + posted.var.arcs)).sum();
        let nodes: u64 = model.all_posted().map(|posted| u64::from(posted.var.nodes)).sum();
        let has_open = model
            .all_posted()
            .any(|posted| (0..posted.var.arcs).any(|arc| store.is_open(posted.var.arc(arc))));
        Self { booleans, has_open, covers_all: u64::from(store.booleans()) <= booleans + nodes / 4 }
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Mark {
    Kept,
    /// A chosen arc joins it to a free node.
    Loose,
    Free,
}

struct Region<'r, 'a> {
    model: &'r dyn Structure<'a>,
    best: &'r Solution<'r>,
    goal: Option<Goal<'r>>,
    marks: &'r mut [Mark],
    free: Stack<'r, u32>,
    work: u64,
}

impl<'r, 'a> Region<'r, 'a> {
    fn graphs(&self) -> impl Iterator<Item = &'r Posted<'a>> + Clone + use<'r, 'a> {
        let nodes = self.marks.len() as u32;
        self.model.all_posted().filter(move |posted| posted.var.nodes == nodes)
    }

    fn release(&mut self, node: u32) {
        if self.marks[node as usize] != Mark::Free && self.free.spare() > 0 {
            self.marks[node as usize] = Mark::Free;
            self.free.push(node);
        }
    }

    /// A node near `node` that is not free: by the cost, or else by any weight or resource.
    fn near(&mut self, node: u32, random: &mut Random) -> Option<u32> {
        let measures = |posted: &&Posted| posted.weights.is_some() || posted.resources.is_some();
        let posted = self.graphs().max_by_key(|posted| (measures(posted), random.word()))?;
        let cost = posted.cost(self.goal).filter(|_| posted.weights.is_none_or(|_| random.below(4) > 0));
        let length = |arc: u32| {
            let other =
                posted.weights.map(|it| it.of(arc)).or(posted.resources.map(|it| it.amount(arc) as i64));
            (cost.map_or(0, |cost| cost.of(arc)), other.unwrap_or(0))
        };
        let mut nearest = [None; CHOICES as usize];
        let row = if random.below(2) == 0 { posted.var.leaving(node) } else { posted.var.entering(node) };
        for link in row.iter().filter(|link| self.marks[link.node as usize] != Mark::Free) {
            let mut entry = Some((length(link.arc), random.word(), link.node));
            for known in nearest.iter_mut() {
                if known.is_none() || entry.is_some() && entry < *known {
                    core::mem::swap(known, &mut entry);
                }
            }
        }
        self.work += 2 * row.len() as u64;
        nearest[random.below(CHOICES) as usize].or(nearest[0]).map(|entry| entry.2)
    }

    /// A node that a chosen arc joins to `node`, and that is not free.
    fn along(&mut self, node: u32, random: &mut Random) -> Option<u32> {
        let graphs =
            self.graphs().map(|posted| &posted.var).filter(|graph| self.best.holds(graph.node(node)));
        self.work += graphs.clone().map(|graph| graph.leaving(node).len() as u64).sum::<u64>();
        let links =
            graphs.flat_map(|graph| graph.incident(node).filter(|link| self.best.holds(graph.arc(link.arc))));
        links
            .map(|link| link.node)
            .filter(|&other| self.marks[other as usize] != Mark::Free)
            .max_by_key(|_| random.word())
    }

    fn grow(&mut self, kind: Kind, size: usize, random: &mut Random) {
        let nodes = self.marks.len() as u32;
        let length = if kind == Kind::Ball { 1 } else { size.div_ceil(1 + random.below(STRETCHES) as usize) };
        let mut start = 0;
        for _ in 0..2 * size {
            let count = self.free.len();
            if count >= size {
                break;
            }
            let mut draw =
                |from: usize| self.free.get(from + random.below((count - from) as u32) as usize).copied();
            let (latest, any) = ([self.free.last().copied(), draw(start)], draw(0));
            let mut onward = latest.into_iter().flatten().filter(|_| count - start < length);
            let next = onward.find_map(|node| self.along(node, random)).or_else(|| {
                start = count;
                self.near(any?, random)
            });
            self.release(next.unwrap_or_else(|| random.below(nodes)));
        }
    }

    /// Keeps a graph's chosen arcs between nodes that are not free, and the absence of the others, unless both ends are loose.
    fn keep(&mut self, posted: &Posted, store: &mut Store) {
        let (graph, best) = (&posted.var, self.best);
        let mark = |marks: &[Mark], node: u32| {
            marks.get(node as usize).copied().filter(|_| marks.len() == graph.nodes as usize)
        };
        for literal in best.true_in(graph.arc_runs[0]) {
            let ends = graph.ends(literal.boolean() - graph.arc_runs[0].first);
            if !store.is_false(literal) && ends.iter().all(|&end| mark(self.marks, end) != Some(Mark::Free)) {
                store.set_if_open(literal);
            } else if self.marks.len() == graph.nodes as usize {
                let ends = ends.map(|end| end as usize).into_iter();
                ends.for_each(|end| {
                    self.marks[end] = if self.marks[end] == Mark::Free { Mark::Free } else { Mark::Loose }
                });
            }
        }
        for node in (0..graph.nodes)
            .filter(|&node| mark(self.marks, node) != Some(Mark::Free))
            .map(|it| graph.node(it))
        {
            store.set_if_open(if best.holds(node) { node } else { !node });
        }
        // A shape's degrees do that.
        let arcs = if posted.shape.is_some() || posted.network.is_some() { 0 } else { graph.arcs };
        for arc in 0..arcs {
            let ends = graph.ends(arc).map(|end| mark(self.marks, end).unwrap_or(Mark::Kept));
            if !ends.contains(&Mark::Free) && ends.contains(&Mark::Kept) && !best.holds(graph.arc(arc)) {
                store.set_if_open(!graph.arc(arc));
            }
        }
        self.work += u64::from(graph.nodes + graph.arcs / 16 + arcs);
    }
}

/// Keeps the best solution's graphs, but round `size` nodes. Without room to mark those, it keeps nothing.
pub fn keep(
    store: &mut Store,
    context: &mut Context,
    model: &dyn Structure,
    census: Census,
    size: u32,
    kind: Kind,
) {
    let Context { scratch, random, request } = context;
    let mut rest = (u64::from(random.word()) * census.booleans) >> 32;
    let is_drawn = |posted: &&Posted| {
        let (own, before) = (u64::from(posted.var.nodes + posted.var.arcs), rest);
        rest = rest.saturating_sub(own);
        before < own
    };
    let (Some(best), Some(drawn)) = (request.best, model.all_posted().find(is_drawn)) else { return };
    let (nodes, size) = (drawn.var.nodes as usize, MOST_FREE.min(size.min(drawn.var.nodes) as usize));
    if scratch.left() < Carver::size_of::<Mark>(nodes) + Carver::size_of::<u32>(size) {
        return;
    }
    let mut scratch = scratch.lend();
    let (marks, free) = (scratch.filled(nodes, Mark::Kept), scratch.stack(size));
    let mut region = Region { model, best, goal: request.goal.map(Goal::estimate), marks, free, work: 0 };
    region.grow(kind, size, random);
    // An orientation decides the graph that it orients.
    for posted in model.all_posted().filter(|posted| posted.orientation.is_none()) {
        region.keep(posted, store);
    }
    store.work += region.work;
}
