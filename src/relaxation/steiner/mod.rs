//! The weight of a graph whose chosen nodes must hang together.
//!
//! Any such graph holds an arborescence that reaches them from one of them, so dual ascent bounds it. Sound, for any
//! signs. For a tree the bound is exact once every node is decided.

mod problem;
mod reason;

pub use problem::Problem;

use crate::arena::{Carver, Stack};
use crate::engine::{Aim, Delivery, Handle, Installer, Mode, Pace, Propagator, Relaxation, Subject, Why, on};
use crate::graph::{NONE, Random};
use crate::store::{Fact, Objective, Step, Store, Terms};
use crate::structure::total::Total;
use crate::structure::{Cost, MOST_UNASKED, Posted, Weights};
use reason::Refuter;

/// How the chosen nodes hang together.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Span {
    Tree,
    /// With direction ignored.
    Connected,
    From(u32),
    Strong,
}

pub struct Steiner<'a> {
    pub posted: Posted<'a>,
    pub span: Span,
    pub aim: Aim<'a>,
    /// The aim's objective, if that is a sum over the arcs and nodes.
    pub objective: Option<Cost<'a>>,
    /// Whether it has what a bound needs.
    is_weighed: bool,
    /// The propagator acts once this is 1 at most.
    components: Total,
    /// The one that has given the best bound of late.
    pub root: u32,
    /// The open arcs of the tree last built, sorted.
    pub candidate: Stack<'a, u32>,
    pub candidate_root: u32,
    /// On more than `MOST_UNASKED` arcs, a weight that is minimised gets no bound before a first quick tree.
    pub has_built: bool,
    pace: Pace,
    random: Random,
}

pub fn install<'a>(
    into: &mut Installer<'_, 'a>,
    posted: Posted<'a>,
    span: Span,
    components: Total,
) -> Handle<'a, Steiner<'a>> {
    let (graph, candidate) = (posted.var, into.carver.stack(posted.var.nodes as usize));
    let is_weighed = posted.weights.is_some() || into.uses.objectives;
    let kinds = if is_weighed { on::ARCS | on::NODE_CHOSEN } else { 0 };
    let steiner = into.share(Steiner {
        posted,
        aim: Aim::default(),
        objective: None,
        is_weighed,
        span,
        components,
        root: NONE,
        candidate,
        candidate_root: NONE,
        has_built: false,
        pace: Pace::Adaptive,
        random: Random::new(0),
    });
    into.relaxation(steiner)
        .watch_graph(&graph, kinds, Delivery::Wake)
        .watch_each(posted.all_weights().map(|weights| Subject::Integer(weights.total)), Delivery::Wake)
        .scratch(|carver| (Problem::new(carver, &graph), carver.filled(graph.nodes as usize, 0u32)));
    if let Total::Equal(count) = components {
        into.watch_each([Subject::Integer(count)], Delivery::Wake);
    }
    if is_weighed {
        into.bound_changes(2 * graph.nodes as usize).scratch(|carver| Refuter::new(carver, &graph));
    }
    steiner
}

impl<'a> Steiner<'a> {
    /// A chosen node to start from, if the nodes must hang together. With `random`, any of them.
    pub fn root(&self, store: &Store, random: Option<&mut Random>) -> Option<u32> {
        let graph = &self.posted.var;
        match (self.span, random) {
            _ if self.components.range(store).1 > 1 => None,
            (Span::From(root), _) => Some(root),
            (_, Some(random)) => {
                graph.chosen_nodes(store).nth(random.below(graph.chosen_nodes(store).count() as u32) as usize)
            }
            _ if self.root != NONE && store.is_true(graph.node(self.root)) => Some(self.root),
            _ => graph.chosen_nodes(store).max_by_key(|&node| graph.leaving(node).len()),
        }
    }

    /// An open node that gains much, where the nodes must hang together. Without `random`, the one that gains most.
    pub fn likely_root(&self, store: &mut Store, mut random: Option<&mut Random>) -> Option<u32> {
        let (graph, cost) =
            (&self.posted.var, self.objective.filter(|_| self.components.range(store).1 <= 1)?);
        store.work += u64::from(graph.nodes);
        let gains = (0..graph.nodes).map(|node| (node, -cost.of_node(graph.node(node))));
        let open = gains.filter(|&(node, gain)| gain > 0 && store.is_open(graph.node(node)));
        let mut luck = || random.as_mut().map_or(1, |random| random.word());
        open.max_by_key(|&(_, gain)| i128::from(gain) * i128::from(luck())).map(|(node, _)| node)
    }

    /// The objective if it is no weight of the graph, and then the weights. Those that are maximised are negated.
    fn costs(&self) -> impl Iterator<Item = Cost<'a>> + Clone + use<'a> {
        let (aimed, derived) = (self.aim.objective(), self.objective.filter(|cost| !cost.is_weight()));
        let own = move |weights: &'a Weights<'a>| {
            Cost::of_weights(weights, aimed == Some(Objective::greatest(weights.total)))
        };
        derived.into_iter().chain(self.posted.all_weights().map(own))
    }

    /// Whether more than its own terms limits a weight from above.
    fn is_limited(&self, store: &mut Store, weights: Cost) -> bool {
        let graph = &self.posted.var;
        store.work += u64::from(graph.arcs);
        let arcs = (0..graph.arcs).map(|arc| (graph.arc(arc), weights.of(arc)));
        let nodes = (0..graph.nodes).map(|node| graph.node(node)).map(|node| (node, weights.of_node(node)));
        let most = arcs.chain(nodes).filter(|&(literal, weight)| store.value(literal).unwrap_or(weight > 0));
        weights.max(store) < most.map(|term| term.1).sum()
    }

    /// The weight that heuristics and branchers go by.
    pub fn cost(&self, store: &mut Store) -> Option<Cost<'a>> {
        self.objective.or_else(|| self.costs().find(|&weights| self.is_limited(store, weights)))
    }

    fn bound(&mut self, store: &mut Store, scratch: &mut Carver) -> Step {
        self.pace = Pace::Adaptive;
        let graph = self.posted.var;
        for weights in self.costs() {
            let Some(root) = self.root(store, None).filter(|_| self.aim.mode != Mode::Rest) else { break };
            let is_objective = self.aim.objective() == Some(weights.objective);

            if graph.arcs <= MOST_UNASKED || is_objective && self.has_built || self.is_limited(store, weights)
            {
                let mut problem = Problem::new(&mut scratch.lend(), &graph);
                problem.load(store, self.span, Some(weights), false)?;
                let bound = problem.repeatable_bound(store, root, &mut self.random)?;
                problem.deduce(store, weights, bound)?;
            }
            self.pace = if is_objective { Pace::Always } else { self.pace };
        }
        Ok(())
    }

    /// Keeps the problem's tree as the candidate.
    pub fn keep_candidate(&mut self, problem: &Problem) {
        self.candidate.clear();
        self.candidate.extend(problem.tree.darts().map(|(_, link)| problem.network.edge(link.arc).name));
        self.candidate.sort_unstable();
        self.candidate_root = problem.network.root;
    }

    /// Takes a step, and takes it back if it is given up. The candidate's arcs are the step's own concern.
    pub fn attempt<T>(&mut self, store: &mut Store, step: impl FnOnce(&mut Self, &mut Store) -> T) -> T {
        let before = (self.root, self.candidate_root, self.has_built, self.random);
        let result = step(self, store);
        if store.stop.has_given_up() {
            (self.root, self.candidate_root, self.has_built, self.random) = before;
        }
        result
    }
}

impl Propagator for Steiner<'_> {
    fn propagate(&mut self, store: &mut Store, scratch: &mut Carver) -> Step {
        self.attempt(store, |steiner, store| steiner.bound(store, scratch))
    }

    fn explain(&self, why: &mut Why, scratch: &mut Carver) -> Option<()> {
        let (graph, all) =
            (&self.posted.var, self.costs().chain(self.costs().filter(Cost::is_exact).map(Cost::negated)));
        if let Total::Equal(count) = self.components {
            why.cite_any([Fact::AtMost(count, 1)])?;
        }
        let mut suspects = all.filter(|weights| match why.supposed() {
            Some(Fact::AtMost(total, _)) => weights.objective == Objective::least(total),
            Some(Fact::AtLeast(total, _)) => weights.objective == Objective::greatest(total),
            _ => true,
        });
        suspects.find_map(|weights| {
            let (refuter, searches) = Refuter::new(&mut scratch.lend(), graph);
            refuter.refute(why, (self.span, weights), searches)
        })
    }

    fn pace(&self) -> Pace {
        self.pace
    }
}

impl<'a> Relaxation<'a> for Steiner<'a> {
    fn aim(&mut self, aim: &Aim<'a>) -> bool {
        if core::mem::replace(&mut self.aim, *aim).objective() != aim.objective() {
            let runs = [self.posted.var.arc_runs[0], self.posted.var.node_runs[0]];
            let is_on_graph = |terms: Terms| terms.count_in(runs) == terms.count;
            self.objective = self
                .posted
                .cost(aim.goal.filter(|goal| self.is_weighed && goal.terms.is_none_or(is_on_graph)));
        }
        self.objective.is_some()
    }
}
