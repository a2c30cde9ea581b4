//! The best path, circuit or single route under resources, by [labelling](crate::graph::labelling).
//!
//! It sees the objective, the required nodes and the three tightest resources and sums, and ignores the rest. So its optimum is
//! a bound under any side constraints, and its path only a candidate. A dominance between labels loses solutions, but only
//! in its own copy: it decides no literal. Sound, and it runs only for an objective.
//!
//! A run keeps nothing for the next. One that does not end is tried again later, with more work.

mod account;
mod resources;
mod trip;

use crate::arena::{Carver, Stack};
use crate::engine::{Aim, Delivery, Handle, Installer, Mode, Pace, Propagator, Relaxation, Subject, Why, on};
use crate::graph::NONE;
use crate::graph::labelling::Labelling;
use crate::store::{Step, Store};
use crate::structure::walk::Walk;
use crate::structure::{Graphs, Posted};
use account::Account;
use resources::{TIGHT, Table};
use trip::{Prices, Trip};

/// For each node it asks for so many bytes of scratch space, and so many more an arc. In all it asks for no more than this.
const BYTES_EACH: [usize; 2] = [4096, 64];
const MOST_BYTES: usize = 1 << 25;
/// A label takes no more than this, and fewer than so many are of no use.
const LABEL_BYTES: usize = 576;
const LEAST_LABELS: usize = 16;
/// It is favoured under negative costs, where the other bounds are weakest, unless more nodes than this are required.
const FEW_REQUIRED: usize = 12;
/// Only a resource ends the laps round a negative cycle. If one path might take half of the nodes, or more than so many, a run
/// seldom ends, and gets only one part in so many of its budget.
const LONG_PATH: i64 = 16;
const LOOSE_PARTS: u64 = 8;

pub struct Labels<'a> {
    trip: Trip<'a>,
    aim: Aim<'a>,
    prices: Option<Prices<'a>>,
    /// Whether the model allows one route at most.
    is_single: bool,
    /// `None` until it is first woken in a search.
    account: Option<Account>,
    /// The arcs of the last path that it has found, and whether that is still to be a candidate.
    pub path: Stack<'a, u32>,
    pub is_fresh: bool,
    /// The cost of the last one that was.
    offered: Option<i64>,
    /// The level from which that path is the best.
    solved_at: Option<u32>,
    pace: Pace,
}

/// Takes a graph with a walk. It needs two sums or resources: one to minimise, and one that limits. An orientation serves
/// its undirected graph.
pub fn install<'a>(
    into: &mut Installer<'_, 'a>,
    walk: Walk<'a>,
    posted: Posted<'a>,
    graphs: Graphs<'_, 'a>,
) -> Option<Handle<'a, Labels<'a>>> {
    let trip = Trip { walk, graphs: posted.with_undirected(graphs) };
    if posted.orientation.is_some() || !into.uses.levels || trip.sums().count() < 2 {
        return None;
    }
    let path = into.carver.stack(walk.graph.nodes as usize);
    let labels = into.share(Labels {
        trip,
        aim: Aim::default(),
        prices: None,
        is_single: true,
        account: None,
        path,
        is_fresh: false,
        offered: None,
        solved_at: None,
        pace: Pace::Always,
    });
    let weights = trip.graphs.into_iter().flatten().flat_map(|posted| posted.all_weights());
    into.relaxation(labels)
        .watch_graph(&walk.graph, on::ARCS | on::NODE_CHOSEN, Delivery::Wake)
        .watch_each(weights.map(|weights| Subject::Integer(weights.total)), Delivery::Wake)
        .bound_changes(walk.graph.nodes as usize)
        .spare_scratch(bytes(&trip));
    Some(labels)
}

fn bytes(trip: &Trip) -> usize {
    let [nodes, steps] = trip.extent();
    steps.saturating_mul(BYTES_EACH[1]).saturating_add(BYTES_EACH[0]).saturating_mul(nodes).min(MOST_BYTES)
}

fn workspace<'s>(carver: &mut Carver<'s>, trip: &Trip, labels: usize) -> (Labelling<'s>, Table<'s>) {
    (Labelling::new(carver, trip.extent(), labels), Table::new(carver, trip))
}

/// How many labels fit in so many bytes, beside the graph.
fn capacity(trip: &Trip, bytes: usize) -> Option<usize> {
    let left = bytes.checked_sub(Carver::measure(|carver| workspace(carver, trip, 0)))?;
    Some(left / LABEL_BYTES).filter(|&labels| labels >= LEAST_LABELS)
}

impl<'a> Labels<'a> {
    pub fn walk(&self) -> &Walk<'a> {
        &self.trip.walk
    }

    /// Whether its path has lost no arc, and holds every chosen node.
    pub fn is_possible(&self, store: &mut Store) -> bool {
        let graph = &self.trip.walk.graph;
        store.work += u64::from(graph.nodes) / 2;
        let ends = self.path.iter().flat_map(|&arc| graph.ends(arc));
        let visited = ends.filter(|&end| store.is_true(graph.node(end))).count() / 2;
        self.path.iter().all(|&arc| !store.is_false(graph.arc(arc)))
            && graph.chosen_nodes(store).count() <= visited.max(1)
    }

    /// Whether its path is still the best, as far as the graph tells.
    pub fn is_solved(&self, store: &mut Store) -> bool {
        self.solved_at.is_some() && self.is_possible(store)
    }

    /// Returns whether it has come to its end, with the bound unless there is no path.
    fn run(
        &mut self,
        store: &mut Store,
        (mut labelling, mut table): (Labelling, Table),
        (prices, anchor): (&Prices, u32),
        budgets: [u64; 2],
    ) -> Step<(bool, Option<i64>)> {
        let tightness = self.trip.load(store, (prices, anchor), (&mut labelling.network, &mut table))?;
        let Some(tightness) = tightness else { return Ok((false, Some(i64::MIN))) };
        let (nodes, steps) = (labelling.network.nodes.len() as i64, &labelling.network.steps);
        let is_loose =
            tightness < TIGHT * (nodes / LONG_PATH).max(2) && steps.iter().any(|step| step.cost < 0);
        let budgets = if is_loose { [budgets[0] / LOOSE_PARTS; 2] } else { budgets };
        let has_ended = labelling.solve(prices.cost.max(store), budgets, &store.stop)?;
        store.work += labelling.work();
        if labelling.cost.is_some() {
            self.path.clear();
            self.path.extend(labelling.best.iter().copied().filter(|&arc| arc != NONE));
            // A candidate that fails ends the round of all heuristics, so only few are offered.
            self.is_fresh = store.level <= self.aim.base && self.offered != labelling.cost;
            self.offered = if self.is_fresh { labelling.cost } else { self.offered };
            self.solved_at = has_ended.then_some(store.level);
        }
        Ok((has_ended, if has_ended { labelling.cost } else { Some(labelling.bound) }))
    }
}

impl Propagator for Labels<'_> {
    fn start(&mut self, store: &Store) {
        let walk = self.trip.walk;
        self.is_single = walk.depot().is_none_or(|depot| walk.visits(store, depot).1 <= 1);
    }

    fn propagate(&mut self, store: &mut Store, scratch: &mut Carver) -> Step {
        let (Some(prices), Mode::Proof) = (self.prices, self.aim.mode) else {
            self.pace = Pace::Always;
            return Ok(());
        };
        let (trip, is_at_top) = (self.trip, store.level <= self.aim.base + 1);
        let mut account = self.account.unwrap_or_else(|| {
            let graph = &trip.walk.graph;
            let is_favoured = graph.chosen_nodes(store).count() <= FEW_REQUIRED && trip.has_gains(&prices);
            Account::new(graph.arcs.into(), is_favoured, store.work)
        });
        account.earn(store.work);
        let budgets = account.budgets(is_at_top).filter(|_| !self.is_solved(store));
        let mut step = Ok(());
        if let Some(budgets) = budgets
            && let Some(anchor) = trip.anchor(store)
            && let Some(labels) = capacity(&trip, scratch.left().min(bytes(&trip)))
        {
            let (start, space) = (store.work, workspace(scratch, &trip, labels));
            let (has_ended, bound) = self.run(store, space, (&prices, anchor), budgets)?;
            account.book(store.work - start, is_at_top, has_ended);
            step = match bound {
                Some(bound) => prices.cost.set_min(store, bound),
                None => store.fail(),
            };
        }
        // While it can afford to lead the search, the other passes would only hold that up.
        let is_solved = self.is_solved(store);
        let leads = account.budgets(false).is_some() && (step.is_err() || is_solved);
        let is_ready = is_solved && self.is_fresh && is_at_top;
        (self.account, self.pace) =
            (Some(account), if leads || is_ready { Pace::Alone } else { Pace::Always });
        step
    }

    /// The reason is all that it has read. The fallback adds the graph, which it watches.
    fn explain(&self, why: &mut Why, _: &mut Carver) -> Option<()> {
        let objective = self.aim.objective()?;
        why.cite(objective.costs_at_most(objective.costs(why).1));
        self.trip.cite(why, objective.integer);
        None
    }

    fn pace(&self) -> Pace {
        self.pace
    }
}

impl<'a> Relaxation<'a> for Labels<'a> {
    fn aim(&mut self, aim: &Aim<'a>) -> bool {
        if core::mem::replace(&mut self.aim, *aim).objective() != aim.objective() {
            let trip = &self.trip;
            let has_room = capacity(trip, bytes(trip)).is_some();
            let goal =
                aim.goal.filter(|goal| has_room && trip.resources(goal.objective.integer).next().is_some());
            self.prices = goal.and_then(|goal| trip.prices(goal));
            (self.account, self.is_fresh, self.offered, self.solved_at) = (None, false, None, None);
        }
        self.prices.is_some() && self.is_single
    }

    fn pop_to(&mut self, level: u32) {
        self.solved_at.take_if(|solved_at| *solved_at > level);
    }
}
