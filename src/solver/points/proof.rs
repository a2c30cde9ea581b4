//! The complete search for a trip through points, in a solver of its own.
//!
//! Its model has each pair that the bound leaves to a trip as short as the best. So it holds every shortest trip, and what it
//! proves holds for all pairs.

#[cfg(test)]
#[path = "../../../tests/internal/points.rs"]
mod tests;

use core::mem::ManuallyDrop;

use crate::arena::{Arena, Bytes, Carver, Stack};
use crate::graph::stop::Callback;
use crate::graph::tour::Leg;
use crate::search::Outcome;
use crate::search::points::PointSearch;
use crate::solver::error::Result;
use crate::solver::{Direction, Solver, buffer_size};
use crate::store::{Graph, Integer, Literal};
use crate::structure::Visit;

/// A model has so many edges at most, or else so many a node.
const MOST_EDGES: usize = 1 << 19;
const EDGES_EACH: usize = 8;
/// The size query leaves room for all pairs of so many nodes.
const FEW_NODES: usize = 200;
/// The pairs are looked at only once the search has done so much work for each.
const PATIENCE: u64 = 32;
const PAIR_WORK: u64 = 4;

/// The edges of the model, in rising order, and the memory of its solver.
struct Draft<'a> {
    ends: [Stack<'a, u32>; 2],
    lengths: Stack<'a, i64>,
    buffer: &'a mut Bytes,
}

struct Model<'a> {
    /// It has nothing to free.
    solver: ManuallyDrop<Solver<'a>>,
    graph: Graph,
    length: Integer,
    ends: [Stack<'a, u32>; 2],
    is_begun: bool,
    /// The work that it has done, and at which its turn ends.
    work: u64,
    deadline: u64,
}

#[derive(Default)]
#[expect(clippy::large_enum_variant, reason = "there is only one, and it needs the room either way")]
enum Stage<'a> {
    #[default]
    Waiting,
    /// The edges that are left to the nodes before this one are counted, and then they are listed.
    Counting(u32, usize),
    Listing(u32, Draft<'a>),
    Searching(Model<'a>),
}

#[derive(Default)]
pub struct Proof<'a> {
    stage: Stage<'a>,
    /// The work of its next turn.
    allowance: u64,
    pub work: u64,
}

impl<'a> Draft<'a> {
    fn new(carver: &mut Carver<'a>, edges: usize, bytes: usize) -> Self {
        let ends = [carver.stack(edges), carver.stack(edges)];
        Self { ends, lengths: carver.stack(edges), buffer: carver.uninit(bytes) }
    }

    fn push(&mut self, [a, b]: Leg, length: i64) {
        self.ends[0].push(a);
        self.ends[1].push(b);
        self.lengths.push(length);
    }
}

fn solver_bytes(nodes: usize, edges: usize) -> Result<usize> {
    let calls = ["undirected", "circuit", "weight", "clause", "facts"].map(|key| (key, 1));
    buffer_size(calls.into_iter().chain([("nodes", nodes as u64), ("arcs", edges as u64)]))
}

fn most_edges(nodes: usize) -> usize {
    MOST_EDGES.max(EDGES_EACH * nodes)
}

/// The memory for a model on so many nodes with so many edges, or else for any on a few.
pub fn room(nodes: usize, edges: usize) -> Result<usize> {
    let bytes = |nodes: usize, edges: usize| {
        let edges = edges.min(most_edges(nodes)).min(nodes.saturating_mul(nodes - 1) / 2);
        solver_bytes(nodes, edges).map(|bytes| Carver::measure(|carver| Draft::new(carver, edges, bytes)))
    };
    Ok(bytes(nodes.min(FEW_NODES), usize::MAX)?.max(if edges > 0 { bytes(nodes, edges)? } else { 0 }))
}

/// The nodes of the model. Two ends that are alike are one, and others are joined by one more edge.
fn nodes_of(search: &PointSearch) -> u32 {
    let nodes = search.nodes();
    nodes - u32::from(search.id(nodes - 2) == search.id(nodes - 1))
}

/// The edges from a node between the ends to later ones.
fn row(search: &PointSearch, node: u32) -> impl Iterator<Item = Leg> {
    (node + 1..nodes_of(search)).map(move |other| [node, other]).filter(|&leg| search.may_have(leg))
}

impl<'a> Proof<'a> {
    /// Gives it a turn, at the end of a cycle.
    pub fn allow(&mut self, search: &PointSearch, work: u64) {
        self.allowance = work;
        match &mut self.stage {
            Stage::Searching(model) => model.deadline = model.work + work,
            _ if search.work / PATIENCE < u64::from(search.nodes()).pow(2) / 2 => {}
            stage => *stage = Stage::Counting(0, 1),
        }
    }

    pub fn is_due(&self) -> bool {
        match &self.stage {
            Stage::Waiting => false,
            Stage::Searching(model) => model.work < model.deadline,
            _ => true,
        }
    }

    /// Takes a step, with a seed, a budget and a stop callback. Returns whether that has stopped it.
    pub fn advance(
        &mut self,
        search: &mut PointSearch,
        arena: &mut Arena<'a>,
        (seed, budget, stop): (u64, u64, Option<Callback<'a>>),
    ) -> Result<bool> {
        let (nodes, inner) = (nodes_of(search), search.nodes() - 2);
        if let Stage::Searching(model) = &mut self.stage {
            let before = model.work;
            let result = model.search(search, budget, stop);
            self.work += model.work - before;
            return result;
        }
        self.work += PAIR_WORK * u64::from(nodes) / 2;
        self.stage = match core::mem::take(&mut self.stage) {
            Stage::Counting(_, edges) if edges > most_edges(nodes as usize) => Stage::Waiting,
            Stage::Counting(node, edges) if node < inner => {
                Stage::Counting(node + 1, edges + row(search, node).count())
            }
            Stage::Counting(_, edges) => {
                let bytes = solver_bytes(nodes as usize, edges)?;
                match arena.carve(|carver| Draft::new(carver, edges, bytes)) {
                    Ok(draft) => Stage::Listing(0, draft),
                    // A better trip may leave fewer.
                    Err(_) if nodes as usize > FEW_NODES => Stage::Waiting,
                    Err(error) => return Err(error.into()),
                }
            }
            Stage::Listing(node, mut draft) if node < inner => {
                row(search, node).for_each(|leg| draft.push(leg, search.measure(leg)));
                Stage::Listing(node + 1, draft)
            }
            Stage::Listing(_, draft) => Stage::Searching(Model::new(search, draft, seed, self.allowance)?),
            stage => stage,
        };
        Ok(false)
    }
}

impl<'a> Model<'a> {
    fn new(search: &PointSearch, mut draft: Draft<'a>, seed: u64, deadline: u64) -> Result<Self> {
        let nodes = nodes_of(search);
        let joint = (nodes == search.nodes()).then_some(draft.lengths.len() as u32);
        joint.into_iter().for_each(|_| draft.push([nodes - 2, nodes - 1], 0));
        let Draft { ends, lengths, buffer } = draft;
        let mut solver = ManuallyDrop::new(Solver::with_buffer(buffer));
        solver.set_option("seed", seed)?;
        let graph = solver.graph(Direction::Undirected, nodes, &ends[0], &ends[1])?;
        solver.circuit(graph, Visit::All)?;
        let length = solver.weight(graph, &lengths)?;
        if let Some(joint) = joint {
            let joint = solver.arc(graph, joint)?;
            solver.clause([joint.into()])?;
        }
        solver.seal()?;

        let first = solver.arc(graph, 0)?;
        let edge = |a: u32, b: u32| {
            let [low, high] = [a.min(b), a.max(b).min(nodes - 1)];
            let row =
                ends[0].partition_point(|&tail| tail < low)..ends[0].partition_point(|&tail| tail <= low);
            row.start + ends[1][row].partition_point(|&head| head < high)
        };
        let legs = search.trip().zip(search.trip().skip(1));
        solver.set_hint(legs.map(|(a, b)| Literal::new(first.boolean() + edge(a, b) as u32, true).into()))?;
        Ok(Self { solver, graph, length, ends, is_begun: false, work: 0, deadline })
    }

    /// Returns whether the callback or the budget has stopped it within its turn.
    fn search(&mut self, search: &mut PointSearch, budget: u64, stop: Option<Callback<'a>>) -> Result<bool> {
        let solver = &mut *self.solver;
        solver.set_stop_callback(stop);
        solver.set_option("budget.work", budget.min(self.deadline - self.work))?;
        let is_begun = core::mem::replace(&mut self.is_begun, true);
        let outcome = if is_begun { solver.resume() } else { solver.minimize(self.length, []) }?;
        self.work = solver.statistic("work")?;
        if outcome == Outcome::Stopped && self.work < self.deadline {
            return Ok(true);
        }
        if solver.has_solution() {
            let legs =
                solver.chosen_arcs(self.graph)?.map(|edge| self.ends.each_ref().map(|it| it[edge as usize]));
            search.offer(legs, solver.value(self.length)?);
        }
        let best = search.length.expect("a cycle has ended");
        if outcome == Outcome::Stopped {
            search.bound = search.bound.max(solver.lower_bound().unwrap_or(0).min(best));
            solver.cut_off(best - 1)?;
        } else {
            search.bound = best;
        }
        Ok(false)
    }
}
