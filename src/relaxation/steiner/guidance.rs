//! What the propagator tells the search: whole solutions, and the node to branch on.

use super::problem::Problem;
use super::{Span, Steiner};
use crate::arena::Carver;
use crate::engine::{Hint, Request};
use crate::graph::Random;
use crate::graph::stop::Stoppable;
use crate::store::{Literal, Purpose, Step, Store};
use crate::structure::MOST_UNASKED;

/// Before each decision so many more ascents are tried, from other roots.
const ASCENTS: u32 = 2;
/// Local moves may gain nothing for so many sweeps' work: in a proposal, and before a decision.
const PROPOSAL_PATIENCE: u64 = 30;
const NODE_PATIENCE: u64 = 4;

impl Steiner<'_> {
    fn keep_plan(&mut self, problem: &Problem) {
        self.plan.clear();
        self.plan.extend(problem.tree.darts().map(|(_, link)| problem.network.edge(link.arc).name));
        self.plan.sort_unstable();
        self.plan_root = problem.network.root;
    }

    /// Plans a tree, and returns whether it is within the limit. Most start from the plan before.
    fn make_plan(
        &mut self,
        store: &mut Store,
        problem: &mut Problem,
        random: &mut Random,
        budget: u64,
    ) -> Stoppable<bool> {
        let cost = self.cost(store);
        let is_first = !core::mem::replace(&mut self.has_proposed, true);
        let is_careful = cost.is_some() && !(is_first && self.posted.var.arcs > MOST_UNASKED);
        let budget = if is_careful { budget.max(PROPOSAL_PATIENCE * problem.network.size()) } else { 0 };
        if is_careful && problem.bound(store, random).is_err() {
            store.stop.poll(0)?;
            return Ok(false);
        }
        let favourites = if random.below(4) > 0 { &self.plan[..] } else { &[] };
        let Some(weight) = problem.improvise(store, random, favourites, budget)? else { return Ok(false) };
        self.keep_plan(problem);
        Ok(cost.is_none_or(|cost| weight <= cost.max(store)))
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

    pub(super) fn look_for_hint(
        &mut self,
        store: &mut Store,
        scratch: &mut Carver,
        request: &mut Request,
    ) -> Step<Option<Hint>> {
        let is_wanted =
            store.purpose != Purpose::Roam && (request.is_proving || store.purpose == Purpose::Dive);
        let Some(root) = self.root(store, None).filter(|_| is_wanted) else { return Ok(None) };
        let Some(cost) = self.cost(store) else { return Ok(None) };
        let (graph, before) = (self.posted.var, store.progress());
        let mut problem = Problem::new(scratch, &graph);
        problem.load(store, self.span, Some(cost), false)?;
        for _ in 0..ASCENTS {
            let root = self.root(store, Some(request.random)).unwrap_or(root);
            let least = cost.min(store);
            let bound = problem.repeatable_bound(store, root, request.random)?;
            if bound >= least.into() {
                self.root = root;
            }
            problem.deduce(store, cost, bound)?;
            if store.progress() > before {
                return Ok(None);
            }
        }
        let Some(weight) =
            problem.improvise(store, request.random, &[], NODE_PATIENCE * problem.network.size())?
        else {
            return Ok(None);
        };
        if request.proposes && weight <= cost.max(store) {
            self.keep_plan(&problem);
            return Ok(Some(Hint::Propose));
        }
        Ok(self.branch(store, &problem, scratch).map(|literal| Hint::Try(literal.into())))
    }

    /// Assigns the plan, after making a new one unless the budget is 0. The way back to the root of a strong component is
    /// a second tree.
    pub(super) fn assign_plan(
        &mut self,
        store: &mut Store,
        scratch: &mut Carver,
        request: &mut Request,
        budget: u64,
    ) -> Stoppable {
        let Some(root) = self.root(store, Some(request.random)) else { return Ok(()) };
        let (graph, cost) = (self.posted.var, self.cost(store));
        let mut problem = Problem::new(scratch, &graph);
        if budget > 0 {
            problem.load(store, self.span, cost, false)?;
            problem.set_root(root);
            if !self.make_plan(store, &mut problem, request.random, budget)? {
                return Ok(());
            }
        }
        self.plan.iter().for_each(|&arc| self.choose(store, arc));
        if self.span == Span::Strong {
            problem.load(store, self.span, cost, true)?;
            problem.set_root(self.plan_root);
            problem.improvise(store, request.random, &[], 0)?;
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
        Ok(())
    }
}
