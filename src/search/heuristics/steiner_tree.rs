//! Builds a tree over the chosen nodes by shortest paths along what a dual ascent has paid for, and improves it by local
//! moves. It serves every shape whose nodes must hang together, with or without weights.

use crate::engine::{Context, Handle, Heuristic};
use crate::graph::Random;
use crate::graph::stop::Stoppable;
use crate::relaxation::steiner::{Priced, Problem, Steiner};
use crate::store::{Goal, GraphVar, Store};
use crate::structure::{MOST_UNASKED, Span};

/// Local moves may gain nothing for so many sweeps' work.
const PATIENCE: u64 = 30;

pub struct SteinerTrees<'a>(pub Handle<'a, Steiner<'a>>);

impl Heuristic for SteinerTrees<'_> {
    fn run(&mut self, store: &mut Store, context: &mut Context, budget: u64) -> Stoppable {
        let steiner = &mut *self.0.borrow_mut();
        let candidate = context.scratch.copy(&steiner.candidate);
        steiner
            .attempt(store, |steiner, store| assign_candidate(steiner, store, context, budget))
            .inspect_err(|_| steiner.candidate.replace(candidate))
    }

    fn optimises(&self, _: &Goal) -> bool {
        self.0.borrow().objective.is_some()
    }
}

/// Builds a tree, and returns whether it is within the limit. Most start from the candidate before.
fn build_candidate(
    steiner: &mut Steiner,
    store: &mut Store,
    problem: &mut Problem,
    cost: Option<Priced>,
    random: &mut Random,
    budget: u64,
) -> Stoppable<bool> {
    let is_first = !core::mem::replace(&mut steiner.has_built, true);
    let is_careful = cost.is_some() && !(is_first && steiner.posted.var.arcs > MOST_UNASKED);
    let budget = if is_careful { budget.max(PATIENCE * problem.network.size()) } else { 0 };
    if is_careful && problem.bound(store, random).is_err() {
        store.stop.poll(0)?;
        return Ok(false);
    }
    let favourites = if random.below(4) > 0 { &steiner.candidate[..] } else { &[] };
    let Some(weight) = problem.build_tree(store, random, favourites, budget)? else { return Ok(false) };
    steiner.keep_candidate(problem);
    Ok(cost.is_none_or(|cost| i128::from(weight) <= cost.max(store)))
}

pub fn choose(graph: &GraphVar, store: &mut Store, arc: u32) {
    store.set_if_open(graph.arc(arc));
    graph.ends(arc).into_iter().for_each(|end| store.set_if_open(graph.node(end)));
}

/// Assigns the candidate, after making a new one unless the budget is 0. The way back to the root of a strong component is
/// a second tree.
fn assign_candidate(
    steiner: &mut Steiner,
    store: &mut Store,
    Context { scratch, random, .. }: &mut Context,
    budget: u64,
) -> Stoppable {
    let (posted, mut table) = (steiner.posted, steiner.table(scratch));
    let (graph, cost) =
        (posted.var, steiner.cost(store).map(|cost| steiner.priced(store, cost, (&posted, &mut table))));
    let root = steiner.root(store, Some(random)).or_else(|| steiner.likely_root(store, cost?, Some(random)));
    let Some(root) = root else { return Ok(()) };
    let mut problem = Problem::new(scratch, &graph);
    if budget > 0 {
        problem.load(store, steiner.span, cost, false)?;
        problem.set_root(root);
        if !build_candidate(steiner, store, &mut problem, cost, random, budget)? {
            return Ok(());
        }
    }
    store.set_if_open(graph.node(steiner.candidate_root));
    steiner.candidate.iter().for_each(|&arc| choose(&graph, store, arc));
    if steiner.span == Span::Strong {
        problem.load(store, steiner.span, cost, true)?;
        problem.set_root(steiner.candidate_root);
        problem.build_tree(store, random, &[], 0)?;
        steiner.keep_candidate(&problem);
        steiner.candidate.iter().for_each(|&arc| choose(&graph, store, arc));
    }
    for arc in
        (0..graph.arcs).filter(|&arc| steiner.span != Span::Tree && cost.is_some_and(|cost| cost.of(arc) < 0))
    {
        let is_attached = match (steiner.span, graph.ends(arc).map(|end| store.is_true(graph.node(end)))) {
            (Span::Strong, [tail, head]) => tail && head,
            (Span::From(_), [tail, _]) => tail,
            (_, [tail, head]) => tail || head,
        };
        if is_attached && store.is_open(graph.arc(arc)) {
            choose(&graph, store, arc);
        }
    }
    graph.choose_only(store, core::iter::empty());
    Ok(())
}
