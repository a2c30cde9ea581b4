//! Lin-Kernighan chains for a circuit or a path through all nodes, without resources or precedences.
//!
//! A step is a kick and the descent from it. The chains weigh what the rows charge for each exchange.

mod legs;
mod loading;

use core::cell::{Cell, RefCell};

use crate::arena::Stack;
use crate::engine::Installer;
use crate::graph::stop::{Stop, Stoppable};
use crate::graph::tour::{Ascent, Candidates, FORCE, Fragments, LinKernighan};
use crate::local_search::{Cooling, Moves, Rows, Score, Setting, Trial};
use crate::store::{GraphVar, Literal, Run};
use crate::structure::{Circuit, Graphs, Posted, Visit};
use legs::{Legs, Tolled, split};
use loading::{BEST, FOR_ROWS, NEAREST, PRICED, PRICINGS, ROW_FACTORS};

/// A step ends in a local optimum, and does the work of many in other parts. So it is hot, and its cycles and periods
/// are short.
pub const COOLING: Cooling = Cooling { hot: 1.0, cold: 5.0, first_steps: 4, period: 4 };
/// The search first has the longest delay, by which most quick proofs are over, or with side constraints so much for each arc. It
/// also has about what loading takes.
const DELAY: u64 = 256;
const LONGEST_DELAY: u64 = 1 << 24;
const LOADING: [u64; 2] = [8192, 8];

struct Tours<'a> {
    posted: Posted<'a>,
    legs: Legs<'a>,
    /// A directed trip has a row for the legs out of each node, and then one for those into each.
    candidates: Candidates<'a>,
    ascent: Ascent<'a>,
    fragments: Fragments<'a>,
    search: LinKernighan<'a>,
}

/// Whether a circuit or a path is one for this part.
pub fn suits<'a>(circuit: &Circuit<'a>, graphs: Graphs<'_, 'a>) -> bool {
    let Posted { resources, precedences, undirected, .. } = graphs(circuit.graph);
    circuit.visit == Visit::All && resources.is_none() && precedences.is_none() && undirected.is_none()
}

pub fn install<'a>(into: &mut Installer<'_, 'a>, circuit: &Circuit<'a>, graphs: Graphs<'_, 'a>) {
    let posted = graphs(circuit.graph);
    if !into.uses.local_search || posted.weights.is_none() && !into.uses.objectives {
        return;
    }
    let (carver, walk) = (&mut *into.carver, circuit.walk());
    let nodes = walk.graph.nodes as usize + 1;
    let (rows, links) = (nodes << u32::from(walk.graph.directed), walk.graph.links());
    let ranked = |rows: usize, each: usize| rows.saturating_mul(each).min(links);
    let edges = ranked(rows, NEAREST) + nodes + PRICINGS as usize * ranked(nodes, PRICED);
    let moves = Tours {
        posted,
        legs: Legs::new(carver, walk),
        candidates: Candidates::new(carver, rows, NEAREST, BEST + ROW_FACTORS.len() * FOR_ROWS),
        ascent: Ascent::new(carver, nodes, edges),
        fragments: Fragments::new(carver, nodes, edges),
        search: LinKernighan::new(carver, nodes, LinKernighan::DEPTH),
    };
    into.moves(moves, nodes, 2 * nodes);
}

impl<'a> Tours<'a> {
    fn parts<'t, 'r>(
        &'t mut self,
        rows: Option<&'t mut Rows<'r>>,
    ) -> (&'t mut LinKernighan<'a>, Tolled<'t, 'a, 'r>) {
        let rows = rows.filter(|rows| !rows.is_empty()).map(RefCell::new);
        let (legs, candidates, prices) = (&self.legs, &self.candidates, &*self.ascent.prices);
        (&mut self.search, Tolled { legs, candidates, prices, rows, work: Cell::new(0) })
    }

    /// The Booleans of the trip's arcs.
    fn literals(&self) -> impl Iterator<Item = Literal> {
        let (start, search) = (self.legs.start, &self.search);
        let side = usize::from(search.step(start, 0) == start + 1);
        search.onward(start, side).filter_map(move |node| self.legs.literal([node, search.step(node, side)]))
    }

    fn tell_rows(&self, is_chosen: bool, trial: &mut Trial) {
        if !trial.rows.is_empty() {
            self.literals().for_each(|literal| trial.rows.set(if is_chosen { literal } else { !literal }));
            trial.work += 4 * u64::from(self.legs.nodes());
        }
    }

    /// The legs that the trip has and must not, or lacks and must have.
    fn faults(&self) -> i64 {
        split(self.search.length).0 + self.legs.forced
    }

    /// A node of a leg that the trip must not have.
    fn some_fault(&self, trial: &mut Trial) -> Option<u32> {
        let (first, side) = (trial.random.below(self.legs.nodes()), trial.random.below(2) as usize);
        let mut nodes = (first..self.legs.nodes()).chain(0..first).inspect(|_| trial.work += 2);
        let node = nodes.find(|&node| self.legs.length([node, self.search.step(node, 1)]) > FORCE / 2)?;
        Some(if side == 0 { node } else { self.search.step(node, 1) })
    }

    fn take_back(&mut self, trial: &mut Trial) {
        let (search, mut distances) = self.parts(Some(&mut trial.rows));
        search.take_back(&mut distances);
        trial.work += search.take_work() + distances.work.get();
    }
}

impl Moves for Tours<'_> {
    fn graph(&self) -> (GraphVar<'_>, Run) {
        (self.legs.walk.graph, Run::default())
    }

    fn serves(&self, setting: &Setting) -> Option<u64> {
        let graph = &self.legs.walk.graph;
        let [nodes, arcs] = [graph.nodes, graph.arcs].map(u64::from);
        let delay = if setting.has_sides { LONGEST_DELAY.min(DELAY * arcs) } else { LONGEST_DELAY };
        let delay = delay.max(LOADING[0] * nodes + LOADING[1] * arcs);
        (setting.goal.is_some() && nodes > 3).then_some(delay)
    }

    fn cooling(&self) -> Option<Cooling> {
        Some(COOLING)
    }

    fn load(&mut self, setting: &Setting, trial: &mut Trial) -> Stoppable<f64> {
        self.read(setting, trial)
    }

    fn construct(&mut self, trial: &mut Trial) {
        let graph = &self.legs.walk.graph;
        (0..graph.nodes).for_each(|node| trial.rows.set(graph.node(node)));
        self.tell_rows(true, trial);
    }

    fn adopt(&mut self, chosen: &[Literal], trial: &mut Trial) {
        self.tell_rows(false, trial);
        self.fragments.reset(self.legs.is_directed);
        for arc in chosen.iter().filter_map(|&literal| self.legs.walk.graph.arc_of(literal)) {
            self.legs.of(arc).any(|leg| self.fragments.join(leg));
        }
        trial.work += Stop::never(|stop| self.string(stop));
        let (search, distances) = self.parts(None);
        search.load(&distances);
        self.tell_rows(true, trial);
    }

    fn perturb(&mut self, near: Option<u32>, trial: &mut Trial) {
        let faults = self.faults();
        let near = if faults > 0 { self.some_fault(trial).or(near) } else { near };
        let (search, mut distances) = self.parts(Some(&mut trial.rows));
        search.kick(&mut distances, near, &mut trial.random);
        trial.work += search.take_work() + distances.work.get();
        // Such a loss would heat the annealing.
        if self.faults() > faults {
            self.take_back(trial);
        }
    }

    fn score(&mut self, _: &mut Trial) -> Score {
        let (cost, faults) = (split(self.search.length).1 as f64 / self.legs.scale, self.faults());
        Score { cost, penalty: faults as f64 * FORCE as f64 / self.legs.scale, is_feasible: faults == 0 }
    }

    fn conclude(&mut self, keeps: bool, trial: &mut Trial) {
        if !keeps {
            self.take_back(trial);
        }
    }

    fn list(&self, chosen: &mut Stack<Literal>) {
        let graph = &self.legs.walk.graph;
        chosen.extend((0..graph.nodes).map(|node| graph.node(node)).chain(self.literals()));
    }
}
