//! Builds paths that keep to the capacities of their network, by negotiation (McMurchie and
//! Ebeling 1995): each path in turn takes its cheapest way, and an arc that is overused gets dearer,
//! for now and for good.

use crate::arena::Carver;
use crate::engine::{Context, Heuristic, Installer};
use crate::graph::shortest::Shortest;
use crate::graph::stop::Stoppable;
use crate::graph::{Link, Random};
use crate::store::{Graph, GraphVar, Literal, Store, each};
use crate::structure::{Constraint, Graphs};

/// The cost of an arc that has never been overused, what each round of overuse adds, and how many
/// times over it is paid for each path too many.
const BASE_COST: i64 = 8;
const HISTORY_STEP: u16 = 2;
const CROWDING: i64 = 2;

pub struct Negotiation<'a> {
    /// The first path's graph. Those of the others follow it, as do their Booleans.
    pub first: Graph,
    pub paths: u32,
    /// The start and the end of each path.
    pub ends: &'a [[u32; 2]],
    pub capacities: &'a [u32],
}

struct Negotiator<'a> {
    graph: GraphVar<'a>,
    ends: &'a [[u32; 2]],
    capacities: &'a [u32],
    /// How much each arc has been overused. It lasts from one run to the next.
    history: &'a mut [u16],
}

struct Work<'s> {
    shortest: Shortest<'s>,
    loads: &'s mut [u32],
    /// A stack for each path, of its arcs.
    routes: &'s mut [u32],
    lengths: &'s mut [u32],
    order: &'s mut [u32],
}

impl<'s> Work<'s> {
    fn new(carver: &mut Carver<'s>, graph: &GraphVar, paths: usize) -> Self {
        Self {
            shortest: Shortest::new(carver, graph.nodes as usize),
            loads: carver.filled(graph.arcs as usize, 0),
            routes: carver.filled(paths * graph.nodes as usize, 0),
            lengths: carver.filled(paths, 0),
            order: carver.collect(paths, |path| path as u32),
        }
    }
}

impl<'a> Constraint<'a> for Negotiation<'a> {
    fn install(&self, graphs: Graphs<'_, 'a>, into: &mut Installer<'_, 'a>) {
        if !into.uses.heuristics {
            return;
        }
        let (graph, paths) = (graphs(self.first).var, self.paths as usize);
        let history = into.carver.filled(graph.arcs as usize, 0);
        into.heuristic(Negotiator { graph, ends: self.ends, capacities: self.capacities, history })
            .scratch(|carver| (carver.uninit::<u16>(graph.arcs as usize), Work::new(carver, &graph, paths)));
    }
}

impl Negotiator<'_> {
    fn arc(&self, path: u32, arc: u32) -> Literal {
        self.graph.arc_runs[0].literal(path * self.graph.arcs + arc)
    }

    fn excess(&self, loads: &[u32], arc: u32) -> i64 {
        i64::from(loads[arc as usize]) - i64::from(each(self.capacities, arc))
    }

    /// Lifts a path and lays it again. Returns false if it has no way at all.
    fn reroute(
        &self,
        store: &Store,
        work: &mut Work,
        path: u32,
        noise: impl Fn(u32) -> i64,
    ) -> Stoppable<bool> {
        let route = &mut work.routes[(path * self.graph.nodes) as usize..];
        let length = &mut work.lengths[path as usize];
        route[..*length as usize].iter().for_each(|&arc| work.loads[arc as usize] -= 1);
        let cost = |link: Link| {
            let base = BASE_COST + i64::from(self.history[link.arc as usize]) + noise(link.arc);
            let cost = base * (1 + CROWDING * (self.excess(work.loads, link.arc) + 1).clamp(0, 1 << 10));
            (link, if store.is_true(self.arc(path, link.arc)) { 0 } else { cost })
        };
        let steps = |node| {
            self.graph
                .leaving(node)
                .iter()
                .copied()
                .filter(|link| !store.is_false(self.arc(path, link.arc)))
                .map(cost)
        };
        let [start, end] = self.ends[path as usize];
        let found = work.shortest.find(start, |node| node == end, steps, &store.stop)?.is_some();
        *length = 0;
        for link in work.shortest.path_to(end) {
            route[*length as usize] = link.arc;
            *length += 1;
            work.loads[link.arc as usize] += 1;
        }
        Ok(found)
    }

    /// Returns whether the paths have settled within the budget.
    fn negotiate(
        &mut self,
        store: &Store,
        work: &mut Work,
        random: &mut Random,
        budget: u64,
    ) -> Stoppable<bool> {
        let mut settled = false;
        while !settled && work.shortest.work < budget {
            random.shuffle(work.order);
            for turn in 0..self.ends.len() {
                if !self.reroute(store, work, work.order[turn], random.noise())? {
                    return Ok(false);
                }
            }
            settled = true;
            for arc in 0..self.graph.arcs {
                if self.excess(work.loads, arc) > 0 {
                    settled = false;
                    if self.history[arc as usize] > u16::MAX - HISTORY_STEP {
                        self.history.iter_mut().for_each(|history| *history /= 2);
                    }
                    self.history[arc as usize] += HISTORY_STEP;
                }
            }
        }
        Ok(settled)
    }
}

impl Heuristic for Negotiator<'_> {
    fn run(&mut self, store: &mut Store, context: &mut Context, budget: u64) -> Stoppable {
        let Context { scratch, random, .. } = context;
        let (history, mut work) =
            (scratch.copy(self.history), Work::new(scratch, &self.graph, self.ends.len()));
        let settled = self
            .negotiate(store, &mut work, random, budget)
            .inspect_err(|_| self.history.copy_from_slice(history))?;
        store.work += work.shortest.work;
        for (path, route) in (0..).zip(work.routes.chunks(self.graph.nodes as usize)).filter(|_| settled) {
            route[..work.lengths[path as usize] as usize]
                .iter()
                .for_each(|&arc| store.set_if_open(self.arc(path, arc)));
        }
        Ok(())
    }
}
