//! The weight of a graph whose chosen nodes must hang together.
//!
//! Any such graph holds an arborescence that reaches them from one of them, so dual ascent bounds it. Sound, for any
//! signs. For a tree the bound is exact once every node is decided, so the search is told to branch on nodes. With or
//! without weights, the filter proposes solutions.

mod problem;

use super::Posted;
use super::sum::{Total, Weights};
use crate::arena::{Carver, Stack};
use crate::engine::{Delivery, Filter, Hint, Installer, Pace, Request, Subject, Tier, on};
use crate::graph::{NONE, Random};
use crate::store::{Integer, Literal, Purpose, Step, Store};
use problem::Problem;

/// On more arcs than this, a weight that is neither limited nor minimised gets no bound.
const MOST_UNASKED: u32 = 1 << 16;
/// The most trees that one proposal tries.
const MOST_TRIES: u32 = 16;

/// How the chosen nodes hang together.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Span {
    Tree,
    /// With direction ignored.
    Connected,
    From(u32),
    Strong,
}

struct Steiner<'a> {
    posted: Posted<'a>,
    span: Span,
    /// The filter acts once this is 1 at most.
    components: Total,
    /// The one that has given the best bound of late.
    root: u32,
    /// The open arcs of the tree to propose.
    plan: Stack<'a, u32>,
    pace: Pace,
}

pub fn install<'a>(into: &mut Installer<'_, 'a>, posted: Posted<'a>, span: Span, components: Total) {
    let (graph, plan) = (posted.var, into.carver.stack(posted.var.nodes as usize));
    let kinds = if posted.weights.is_some() { on::ARCS | on::NODE_CHOSEN } else { 0 };
    into.add(Tier::Pass, Steiner { posted, span, components, root: NONE, plan, pace: Pace::Adaptive })
        .watch_graph(&graph, kinds, Delivery::Wake)
        .watch_each(posted.all_weights().map(|weights| Subject::Integer(weights.total)), Delivery::Wake)
        .scratch(|carver| (Problem::new(carver, &graph), carver.filled(graph.nodes as usize, 0u32)))
        .guides();
    if let Total::Equal(count) = components {
        into.watch_each([Subject::Integer(count)], Delivery::Wake);
    }
    if posted.weights.is_some() {
        into.bound_changes(2 * graph.nodes as usize);
    }
}

impl<'a> Steiner<'a> {
    /// A chosen node to start from, if the nodes must hang together. With `random`, any of them.
    fn root(&self, store: &Store, random: Option<&mut Random>) -> Option<u32> {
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

    /// Whether more than its own terms limits a weight from above.
    fn is_limited(&self, store: &mut Store, weights: &Weights) -> bool {
        let graph = &self.posted.var;
        store.work += u64::from(graph.arcs);
        let adds = |arc| store.value(graph.arc(arc)).unwrap_or(weights.of(arc) > 0);
        store.max(weights.total) < (0..graph.arcs).filter(|&arc| adds(arc)).map(|arc| weights.of(arc)).sum()
    }

    /// The weight that proposals and advice go by.
    fn cost(&self, store: &mut Store) -> Option<&'a Weights<'a>> {
        let objective = self.posted.objective(store.objective);
        objective.or_else(|| self.posted.all_weights().find(|weights| self.is_limited(store, weights)))
    }

    fn keep_plan(&mut self, problem: &Problem) {
        self.plan.clear();
        self.plan.extend(problem.tree.darts().map(|(_, link)| problem.network.edge(link.arc).name));
    }

    /// Plans the best of some trees. Returns whether it is within the limit.
    fn make_plan(
        &mut self,
        store: &mut Store,
        problem: &mut Problem,
        random: &mut Random,
        budget: u64,
    ) -> bool {
        let (cost, deadline) = (self.cost(store), store.work + budget);
        let (least, mut most) =
            cost.map_or((i64::MAX, i64::MAX), |cost| Total::Equal(cost.total).range(store));
        let mut is_found = false;
        for tries in 0..MOST_TRIES {
            let Some(root) = self.root(store, Some(random)) else { break };
            problem.set_root(root);
            let is_guided = cost.is_some() && tries % 4 > 0 && problem.bound(store).is_ok();
            if let Some(weight) = problem.improvise(store, random, is_guided).filter(|&weight| weight <= most)
            {
                self.keep_plan(problem);
                (most, is_found) = (weight - 1, true);
            }
            if is_found && most < least || store.work > deadline {
                break;
            }
        }
        is_found
    }

    fn choose(&self, store: &mut Store, arc: u32) {
        let graph = &self.posted.var;
        store.set_if_open(graph.arc(arc));
        graph.ends(arc).into_iter().for_each(|end| store.set_if_open(graph.node(end)));
    }

    /// What to branch on: the open node with the most darts in the tree, or else any of its edges.
    fn branch(&self, store: &Store, problem: &Problem, scratch: &mut Carver) -> Option<Literal> {
        let (graph, children) = (&self.posted.var, scratch.filled(self.posted.var.nodes as usize, 0u32));
        problem.tree.darts().for_each(|(_, link)| children[link.node as usize] += 1);
        let open = problem.tree.darts().map(|(node, _)| node).filter(|&node| store.is_open(graph.node(node)));
        let paid = |node| {
            let darts = problem.network.entering(node).iter().flat_map(|link| [link.arc, link.arc ^ 1]);
            darts.filter(|&dart| problem.ascent.reduced(dart) == 0).count()
        };
        let node =
            open.max_by_key(|&node| (children[node as usize], paid(node))).map(|node| graph.node(node));
        let mut arcs = problem.tree.darts().map(|(_, link)| graph.arc(problem.network.edge(link.arc).name));
        node.or_else(|| arcs.find(|&arc| store.is_open(arc)))
    }
}

impl Filter for Steiner<'_> {
    fn propagate(&mut self, store: &mut Store, scratch: &mut Carver) -> Step {
        self.pace = Pace::Adaptive;
        let graph = self.posted.var;
        for weights in self.posted.all_weights() {
            let Some(root) = self.root(store, None).filter(|_| store.purpose != Purpose::Roam) else { break };
            let is_objective = store.objective == Some(weights.total);
            if is_objective || graph.arcs <= MOST_UNASKED || self.is_limited(store, weights) {
                let mut problem = Problem::new(&mut scratch.lend(), &graph);
                problem.load(store, self.span, Some(weights), false);
                problem.set_root(root);
                let bound = problem.bound(store)?;
                problem.deduce(store, weights, bound)?;
            }
            self.pace = if is_objective { Pace::Always } else { self.pace };
        }
        Ok(())
    }

    fn pace(&self) -> Pace {
        self.pace
    }

    fn bounds(&self, objective: Integer) -> bool {
        self.posted.objective(Some(objective)).is_some()
    }

    fn look_ahead(
        &mut self,
        store: &mut Store,
        scratch: &mut Carver,
        request: &mut Request,
    ) -> Step<Option<Hint>> {
        let is_wanted =
            store.purpose != Purpose::Roam && (request.is_proving || store.purpose == Purpose::Dive);
        let Some(root) = is_wanted.then(|| self.root(store, Some(request.random))).flatten() else {
            return Ok(None);
        };
        let Some(cost) = self.cost(store) else { return Ok(None) };
        let (graph, before) = (self.posted.var, store.now());
        let mut problem = Problem::new(scratch, &graph);
        problem.load(store, self.span, Some(cost), false);
        problem.set_root(root);
        let bound = problem.bound(store)?;
        if bound >= store.min(cost.total).into() {
            self.root = root;
        }
        problem.deduce(store, cost, bound)?;
        if store.now() > before {
            return Ok(None);
        }
        let Some(weight) = problem.improvise(store, request.random, true) else { return Ok(None) };
        if request.proposes && weight <= store.max(cost.total) {
            self.keep_plan(&problem);
            return Ok(Some(Hint::Propose));
        }
        Ok(self.branch(store, &problem, scratch).map(|literal| Hint::Try(literal.into())))
    }

    fn propose(&mut self, store: &mut Store, scratch: &mut Carver, request: &mut Request, budget: u64) {
        if self.root(store, None).is_none() {
            return;
        }
        let (graph, cost) = (self.posted.var, self.cost(store));
        let mut problem = Problem::new(scratch, &graph);
        if budget > 0 {
            problem.load(store, self.span, cost, false);
            if !self.make_plan(store, &mut problem, request.random, budget) {
                return;
            }
        }
        self.plan.iter().for_each(|&arc| self.choose(store, arc));
        if self.span == Span::Strong {
            problem.load(store, self.span, cost, true);
            problem.set_root(self.root(store, None).unwrap_or(0));
            problem.improvise(store, request.random, false);
            self.keep_plan(&problem);
            self.plan.iter().for_each(|&arc| self.choose(store, arc));
        }
        for arc in (0..graph.arcs)
            .filter(|&arc| self.span != Span::Tree && cost.is_some_and(|cost| cost.of(arc) < 0))
        {
            let is_attached = match (self.span, graph.ends(arc).map(|end| store.is_true(graph.node(end)))) {
                (Span::Strong, [tail, head]) => tail && head,
                (Span::From(_), [tail, _]) => tail,
                (_, [tail, head]) => tail || head,
            };
            if is_attached && store.is_open(graph.arc(arc)) {
                self.choose(store, arc);
            }
        }
        graph.choose_only(store, core::iter::empty());
    }
}
