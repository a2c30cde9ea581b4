//! The weight of a graph whose chosen nodes must hang together.
//!
//! Any such graph holds an arborescence that reaches them from one of them, so dual ascent bounds it. Sound, for any
//! signs. For a tree the bound is exact once every node is decided. The limits of other sums on the graph are priced in.

mod pricing;
mod problem;
mod reason;
mod reduced;
mod rows;

pub use problem::{Problem, Ticket};
pub use rows::Priced;

use crate::arena::{Carver, Stack};
use crate::engine::{Aim, Delivery, Handle, Installer, Mode, Pace, Propagator, Relaxation, Subject, Why, on};
use crate::graph::{NONE, Random};
use crate::store::{Fact, Objective, Step, Store, Terms};
use crate::structure::total::Total;
use crate::structure::{Cost, MOST_UNASKED, Posted, Span, Weights};
use pricing::Pricing;
use reason::Refuter;
use reduced::{Phase, Reduced};
use rows::Prices;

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
    /// The root that has given the best bound of late.
    pub root: u32,
    /// The open arcs of the tree last built, sorted.
    pub candidate: Stack<'a, u32>,
    pub candidate_root: u32,
    /// On more than `MOST_UNASKED` arcs, a weight that is minimised gets no bound before a first quick tree.
    pub has_built: bool,
    /// While that runs, it takes the place of the ascents at the base.
    pub reduced: Option<&'a mut Reduced<'a>>,
    pricing: Pricing<'a>,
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
    let pricing = Pricing::new(into.carver, is_weighed);
    let is_reduced =
        is_weighed && into.uses.reductions && span.is_two_way() && matches!(components, Total::Between(..));
    let reduced = is_reduced.then(|| Reduced::install(into, &graph)).flatten();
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
        reduced,
        pricing,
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
        into.bound_changes(2 * graph.nodes as usize)
            .scratch(|carver| (Priced::table(carver, &graph), Refuter::new(carver, &graph)));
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
    pub fn likely_root(
        &self,
        store: &mut Store,
        weights: Priced,
        mut random: Option<&mut Random>,
    ) -> Option<u32> {
        let graph = &self.posted.var;
        self.objective.filter(|_| self.components.range(store).1 <= 1)?;
        store.work += u64::from(graph.nodes);
        let gains = (0..graph.nodes).map(|node| (node, -weights.of_node(node)));
        let open = gains
            .filter(|&(node, gain)| (gain > 0 || !weights.is_plain()) && store.is_open(graph.node(node)));
        let mut luck = || random.as_mut().map_or(1, |random| random.word());
        open.max_by_key(|&(_, gain)| i128::from(gain) * i128::from(luck())).map(|(node, _)| node)
    }

    /// Room for the weights of [`priced`](Self::priced).
    pub fn table<'s>(&self, scratch: &mut Carver<'s>) -> Stack<'s, i64> {
        if self.is_weighed { Priced::table(scratch, &self.posted.var) } else { scratch.stack(0) }
    }

    /// A cost at the present prices. `posted` is a copy of its own.
    pub fn priced<'p>(
        &self,
        store: &mut Store,
        cost: Cost<'a>,
        (posted, table): (&'p Posted<'a>, &'p mut Stack<i64>),
    ) -> Priced<'p> {
        self.priced_at(store, (cost, self.pricing.prices(cost)), (posted, table))
    }

    fn priced_at<'p>(
        &self,
        store: &mut Store,
        (cost, prices): (Cost<'a>, Prices),
        (posted, table): (&'p Posted<'a>, &'p mut Stack<i64>),
    ) -> Priced<'p> {
        store.work += if prices.is_zero() { 0 } else { 2 * u64::from(posted.var.arcs + posted.var.nodes) };
        Priced::new(cost, (posted, &self.pricing.rows), &prices, store, table)
    }

    /// Keeps the present prices for the reasons of an ascent.
    pub fn note_prices(&mut self, ticket: Ticket, cost: Cost) {
        self.pricing.note(ticket.pack(&self.posted.var), cost, self.pricing.prices(cost));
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
    fn is_limited(&self, store: &mut Store, cost: Cost) -> bool {
        let graph = &self.posted.var;
        store.work += u64::from(graph.arcs);
        let arcs = (0..graph.arcs).map(|arc| (graph.arc(arc), cost.of(arc)));
        let nodes = (0..graph.nodes).map(|node| graph.node(node)).map(|node| (node, cost.of_node(node)));
        let most = arcs.chain(nodes).filter(|&(literal, weight)| store.value(literal).unwrap_or(weight > 0));
        cost.max(store) < most.map(|term| term.1).sum()
    }

    /// The weight that heuristics and branchers go by.
    pub fn cost(&self, store: &mut Store) -> Option<Cost<'a>> {
        self.objective.or_else(|| self.costs().find(|&cost| self.is_limited(store, cost)))
    }

    /// The root for a bound, or `NONE` if there is none yet and some tree may gain.
    fn root_for(&self, store: &Store, cost: Cost) -> Option<u32> {
        let may_gain = self.components.range(store).1 <= 1 && cost.min(store) < 0;
        self.root(store, None).or(may_gain.then_some(NONE))
    }

    /// Deduces by one ascent, and returns its bound on the cost, in the scale of the prices.
    fn ascend(
        &mut self,
        store: &mut Store,
        scratch: &mut Carver,
        (cost, prices): (Cost<'a>, Prices),
        ticket: Ticket,
    ) -> Step<i128> {
        let (posted, mut scratch) = (self.posted, scratch.lend());
        let (mut table, mut problem) = (self.table(&mut scratch), Problem::new(&mut scratch, &posted.var));
        let weights = self.priced_at(store, (cost, prices), (&posted, &mut table));
        problem.load(store, self.span, Some(weights), false)?;
        let bound = problem.repeatable_bound(store, ticket)?;
        self.pricing.note(ticket.pack(&posted.var), cost, prices);
        problem.deduce(store, weights, bound)?;
        Ok(weights.cost_at(bound, prices.shift))
    }

    /// Bounds the cost that is priced, and again after a step of the prices. Those that are 0 stay so above the base.
    /// Returns whether more steps are due at once.
    fn ascend_priced(
        &mut self,
        store: &mut Store,
        scratch: &mut Carver,
        cost: Cost<'a>,
        ticket: Ticket,
    ) -> Step<bool> {
        self.pricing.take_up(&self.posted, cost);
        let prices = self.pricing.prices(cost);
        let known = self.ascend(store, scratch, (cost, prices), ticket)?;
        let may_step = !prices.is_zero() || self.pricing.pattern.is_eager || store.level <= self.aim.base;
        let root = self.root_for(store, cost).filter(|_| may_step);
        let Some((root, stepped)) =
            root.and_then(|root| Some((root, self.pricing.step(&self.posted, store)?)))
        else {
            return Ok(false);
        };
        let bound = self.ascend(store, scratch, (cost, stepped), ticket.twin(root))?;
        self.pricing.judge(stepped, bound > known);
        Ok(self.pricing.pattern.is_eager)
    }

    /// It prices the objective, or without one the first weight that is limited.
    fn bound(&mut self, store: &mut Store, scratch: &mut Carver) -> Step {
        self.pace = Pace::Adaptive;
        if self.aim.mode == Mode::Rest {
            return Ok(());
        }
        let reduced =
            self.reduced.as_mut().filter(|it| it.phase != Phase::Withheld && store.level == self.aim.base);
        if let Some((reduced, cost)) = reduced.zip(self.objective) {
            reduced.advance(store, scratch, &self.posted.var, cost)?;
            // With a candidate it lets the turn end, and the new limit wakes it.
            self.pace = if reduced.has_candidate(store, cost) { Pace::Always } else { Pace::Again };
            return Ok(());
        }
        let (graph, mut may_price) = (self.posted.var, self.objective.is_none());
        for cost in self.costs() {
            let Some(root) = self.root_for(store, cost) else { continue };
            let is_objective = self.aim.objective() == Some(cost.objective);
            if is_objective && root != NONE {
                self.pace = Pace::Always;
            }
            if graph.arcs <= MOST_UNASKED || is_objective && self.has_built || self.is_limited(store, cost) {
                let ticket = Ticket::draw(&graph, root, &mut self.random);
                let has_limits =
                    (is_objective || may_price) && self.pricing.has_limits(&self.posted, store, cost);
                if has_limits && (is_objective || self.is_limited(store, cost)) {
                    may_price = false;
                    let is_eager = self.ascend_priced(store, scratch, cost, ticket)?;
                    self.pace = if is_eager { Pace::Again } else { self.pace };
                } else {
                    self.ascend(store, scratch, (cost, Prices::default()), ticket)?;
                }
            }
        }
        Ok(())
    }

    /// Finds an ascent again, and refutes by it.
    fn refute(&self, why: &Why, scratch: &mut Carver, cost: Cost<'a>) -> Option<()> {
        let (prices, mut table) =
            (self.pricing.recall(why.payload, cost).unwrap_or_default(), self.table(scratch));
        let weights =
            why.citing(|| Priced::new(cost, (&self.posted, &self.pricing.rows), &prices, why, &mut table));
        let (refuter, searches) = Refuter::new(scratch, &self.posted.var);
        refuter.refute(why, (self.span, weights), searches)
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
        let before = (self.root, self.candidate_root, self.has_built, self.random, self.pricing.pattern);
        let result = step(self, store);
        if store.stop.has_given_up() {
            (self.root, self.candidate_root, self.has_built, self.random, self.pricing.pattern) = before;
        }
        result
    }
}

impl Propagator for Steiner<'_> {
    fn start(&mut self, _: &Store) {
        if self.is_weighed {
            rows::gather(&mut self.pricing.rows, &self.posted);
        }
    }

    fn propagate(&mut self, store: &mut Store, scratch: &mut Carver) -> Step {
        self.attempt(store, |steiner, store| steiner.bound(store, scratch))
    }

    fn explain(&self, why: &mut Why, scratch: &mut Carver) -> Option<()> {
        let all = self.costs().chain(self.costs().filter(Cost::is_exact).map(Cost::negated));
        if let Total::Equal(count) = self.components {
            why.cite_any([Fact::AtMost(count, 1)])?;
        }
        let mut suspects = all.filter(|cost| match why.supposed() {
            Some(Fact::AtMost(total, _)) => cost.objective == Objective::least(total),
            Some(Fact::AtLeast(total, _)) => cost.objective == Objective::greatest(total),
            _ => true,
        });
        suspects.find_map(|cost| self.refute(why, &mut scratch.lend(), cost)).or_else(|| {
            // It does not watch these, so the fallback would lack them.
            for &(integer, _) in self.pricing.rows.iter().flat_map(|row| row.integers) {
                why.cite_min(integer);
                why.cite_max(integer);
            }
            None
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
            self.pricing.pattern = Default::default();
            self.reduced
                .iter_mut()
                .for_each(|it| it.phase = if aim.is_alone { Phase::Due } else { Phase::Withheld });
        }
        self.objective.is_some()
    }
}
