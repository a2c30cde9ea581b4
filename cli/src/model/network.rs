//! The graph that the solver gets. It has the file's nodes, and three runs of arcs:
//!
//! 1. Its own: the file's arcs or, under `--revisit`, a *leg* from each stop to each other.
//! 2. Copies of some of those, turned round, for trips that may use an edge in both directions.
//! 3. Free loops, for tours that may stay at one node.

use std::borrow::Cow;

use secateur::{Direction, Graph, Literal, Solver};

use super::roads::{Roads, Search};
use super::{Step, WEIGHT_LIMIT};
use crate::args::GraphFlags;
use crate::read::{self, GraphFile, InputError, Scale};

pub struct Network<'g> {
    pub file: &'g GraphFile,
    pub directed: bool,
    pub tails: Cow<'g, [u32]>,
    pub heads: Cow<'g, [u32]>,
    pub weights: Cow<'g, [i64]>,
    /// The file's arcs that flags name, each with whether it is required or forbidden.
    pub asked: Vec<(u32, bool)>,
    own: usize,
    /// The arcs that have a copy, rising.
    copied: Vec<u32>,
    /// What the legs run on, if there are legs.
    roads: Option<Roads>,
}

impl<'g> Network<'g> {
    pub fn of_arcs(file: &'g GraphFile, flags: &GraphFlags) -> Result<Self, InputError> {
        Ok(Self::new(file, asked_arcs(file, flags)?))
    }

    fn new(file: &'g GraphFile, asked: Vec<(u32, bool)>) -> Self {
        let (tails, heads, weights) =
            (Cow::from(&file.tails), Cow::from(&file.heads), Cow::from(&file.weights));
        let (directed, own) = (file.directed, tails.len());
        Self { file, directed, tails, heads, weights, asked, own, copied: Vec::new(), roads: None }
    }

    /// Joins the stops, which rise, by shortest paths that keep off the avoided nodes and the forbidden arcs. If those are
    /// too long to add up, the file's weights lose decimals.
    pub fn of_legs(
        file: &'g mut GraphFile,
        flags: &GraphFlags,
        stops: &[u32],
        avoided: &[u32],
    ) -> Result<Self, InputError> {
        let asked = asked_arcs(file, flags)?;
        let (mut is_closed, mut is_avoided) = (vec![false; file.tails.len()], vec![false; file.nodes.len()]);
        asked.iter().for_each(|&(arc, _)| is_closed[arc as usize] = true);
        file.terms.repeats.iter().for_each(|&(arc, _)| is_closed[arc as usize] = true);
        avoided.iter().for_each(|&node| is_avoided[node as usize] = true);
        let roads = Roads::new(file, |Step { arc, from, to }| {
            !(is_closed[arc as usize] || is_avoided[from as usize] || is_avoided[to as usize])
        });
        loop {
            let Legs { tails, heads, weights } = legs(file, &roads, stops)?;
            // This leaves room for copies, and for prizes.
            let excess = weights.iter().map(|&weight| weight as f64).sum::<f64>() / (WEIGHT_LIMIT / 8) as f64;
            if excess < 1.0 {
                let (own, roads) = (tails.len(), Some(roads));
                let (tails, heads, weights) = (tails.into(), heads.into(), weights.into());
                return Ok(Self { tails, heads, weights, own, roads, ..Self::new(file, asked) });
            }
            let cause = "the paths between the stops are too long to add up; scale the weights down";
            let places = file.scale.places.checked_sub(excess.log10() as u8 + 1);
            let places = places.ok_or_else(|| InputError::new("--revisit", cause))?;
            file.rescale(Scale { places, is_rounded: true });
        }
    }

    pub fn has_legs(&self) -> bool {
        self.roads.is_some()
    }

    pub fn nodes(&self) -> usize {
        self.file.nodes.len()
    }

    /// Makes each edge an arc in each direction.
    pub fn direct(&mut self) {
        self.copy_edges(|_| true);
        self.directed = true;
    }

    /// Lets a cycle go out and back on the edges whose ends are wanted.
    pub fn copy_edges(&mut self, is_wanted: impl Fn([u32; 2]) -> bool) {
        for edge in (0..self.own).filter(|_| !self.directed) {
            let [tail, head] = [self.tails[edge], self.heads[edge]];
            if tail != head && is_wanted([tail, head]) {
                self.copied.push(edge as u32);
            }
        }
        for place in 0..self.copied.len() {
            let edge = self.copied[place] as usize;
            self.push(self.heads[edge], self.tails[edge], self.weights[edge]);
        }
    }

    /// Lets a tour stay at this node. All copies must have been made.
    pub fn add_stay(&mut self, node: u32) {
        self.push(node, node, 0);
    }

    fn push(&mut self, tail: u32, head: u32, weight: i64) {
        self.tails.to_mut().push(tail);
        self.heads.to_mut().push(head);
        self.weights.to_mut().push(weight);
    }

    /// Posts the graph, with further free loops, and what the file settles of its arcs.
    pub fn post(&self, solver: &mut Solver, loops: &[u32]) -> Result<Graph, secateur::Error> {
        let direction = if self.directed { Direction::Directed } else { Direction::Undirected };
        let [tails, heads] = [&self.tails, &self.heads].map(|ends| {
            if loops.is_empty() { Cow::from(&ends[..]) } else { [&ends[..], loops].concat().into() }
        });
        let graph = solver.graph(direction, self.nodes() as u32, &tails, &heads)?;
        // An edge that is used once is not its copy, or that solution would count twice.
        for (copy, &edge) in (self.own as u32..).zip(&self.copied).filter(|_| !self.directed) {
            solver.clause([(!solver.arc(graph, copy)?).into(), solver.arc(graph, edge)?.into()])?;
        }
        let repeats = self.file.terms.repeats.iter().map(|&(arc, _)| (arc, false));
        for (arc, chosen) in self.file.fixed_arcs.iter().map(|&arc| (arc, true)).chain(repeats) {
            self.fix(solver, graph, (arc, chosen), None)?;
        }
        Ok(graph)
    }

    /// The literals of a file's arc and of any copy.
    pub fn uses(&self, solver: &Solver, graph: Graph, arc: u32) -> Result<[Literal; 2], secateur::Error> {
        let copy = self.copied.binary_search(&arc).map_or(arc, |place| (self.own + place) as u32);
        Ok([solver.arc(graph, arc)?, solver.arc(graph, copy)?])
    }

    /// Requires or forbids a file's arc, while `switch` is true if there is one. Legs have done so already.
    pub fn fix(
        &self,
        solver: &mut Solver,
        graph: Graph,
        (arc, chosen): (u32, bool),
        switch: Option<Literal>,
    ) -> Result<(), secateur::Error> {
        if self.has_legs() {
            return Ok(());
        }
        let uses = self.uses(solver, graph, arc)?;
        let uses = &uses[..if uses[0] == uses[1] { 1 } else { 2 }];
        let mut clause = |literals: &[Literal]| {
            solver.clause(literals.iter().copied().chain(switch.map(|switch| !switch)).map(Into::into))
        };
        if chosen { clause(uses) } else { uses.iter().try_for_each(|&used| clause(&[!used])) }
    }

    /// A column of the file, by the network's arcs. Legs have none but their weights.
    pub fn column<'c>(&self, values: &'c [i64]) -> Cow<'c, [i64]> {
        debug_assert!(!self.has_legs());
        let mut column = Cow::from(values);
        if self.tails.len() > self.own {
            column.to_mut().extend(self.copied.iter().map(|&arc| values[arc as usize]));
            column.to_mut().resize(self.tails.len(), 0);
        }
        column
    }

    /// An arc from its tail to its head.
    pub fn step(&self, arc: u32) -> Step {
        Step { arc, from: self.tails[arc as usize], to: self.heads[arc as usize] }
    }

    /// The arcs the way it has them.
    pub fn as_listed(&self, arcs: Vec<u32>) -> Vec<Step> {
        arcs.into_iter().map(|arc| self.step(arc)).collect()
    }

    /// The steps in the file that these stand for.
    pub fn expand(&self, steps: &[Step]) -> Vec<Step> {
        let Some(roads) = &self.roads else {
            let original = |arc: u32| match (arc as usize).checked_sub(self.own) {
                None => Some(arc),
                Some(place) => self.copied.get(place).copied(),
            };
            return steps
                .iter()
                .filter_map(|&step| Some(Step { arc: original(step.arc)?, ..step }))
                .collect();
        };
        let (mut search, mut expanded) = (Search::new(roads, &self.file.weights), Vec::new());
        steps.iter().for_each(|step| search.trace(step.from, step.to, &mut expanded));
        expanded
    }
}

/// An edge that a file lists twice goes by either number.
fn asked_arcs(file: &GraphFile, flags: &GraphFlags) -> Result<Vec<(u32, bool)>, InputError> {
    let (mut asked, repeats) = (Vec::new(), &file.terms.repeats);
    let first = |arc| repeats.binary_search_by_key(&arc, |pair| pair.0).map_or(arc, |place| repeats[place].1);
    for (flag, lists, chosen) in
        [("--require-arcs", &flags.require_arcs, true), ("--forbid-arcs", &flags.forbid_arcs, false)]
    {
        for list in lists {
            asked.extend(
                read::arcs(flag, list, file.tails.len())?.into_iter().map(|arc| (first(arc), chosen)),
            );
        }
    }
    Ok(asked)
}

#[derive(Default)]
struct Legs {
    tails: Vec<u32>,
    heads: Vec<u32>,
    weights: Vec<i64>,
}

fn legs(file: &GraphFile, roads: &Roads, stops: &[u32]) -> Result<Legs, InputError> {
    let refuse = |cause: &str| {
        InputError::new(
            "--revisit",
            format!("{} stops are too many: {cause}; name fewer by --via", stops.len()),
        )
    };
    let (count, mut legs) =
        (read::complete_size(file.directed, stops.len()).map_err(|cause| refuse(&cause))?, Legs::default());
    (legs.tails.try_reserve_exact(count))
        .and_then(|()| legs.heads.try_reserve_exact(count))
        .and_then(|()| legs.weights.try_reserve_exact(count))
        .map_err(|_| refuse("their paths do not fit in memory"))?;
    let mut search = Search::new(roads, &file.weights);
    for (place, &stop) in stops.iter().enumerate() {
        let others = if file.directed { stops } else { &stops[place..] };
        let is_end = |&(node, _): &(u32, i64)| node != stop && others.binary_search(&node).is_ok();
        let mut ends: Vec<_> = search.from(stop).filter(is_end).take(others.len() - 1).collect();
        ends.sort_unstable();
        for (end, distance) in ends {
            legs.tails.push(stop);
            legs.heads.push(end);
            legs.weights.push(distance);
        }
    }
    Ok(legs)
}
