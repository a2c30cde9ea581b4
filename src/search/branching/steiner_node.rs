//! Branches on the node that matters most to a heuristic Steiner tree, since the bound is exact once every node is decided.
//! Before that it tries more ascents, from other roots. While no node is chosen, it tries the greatest prize for a root.

use crate::arena::Carver;
use crate::engine::{Branch, Brancher, Context, Handle, Mode};
use crate::relaxation::steiner::{Problem, Steiner, Ticket};
use crate::store::{GraphVar, Literal, Step, Store};

const ASCENTS: u32 = 2;
/// The tree's local moves may gain nothing for so many sweeps' work.
const PATIENCE: u64 = 4;

pub struct SteinerNode<'a> {
    pub relaxation: Handle<'a, Steiner<'a>>,
    /// The one that assigns the relaxation's candidate.
    pub heuristic: u32,
}

impl Brancher for SteinerNode<'_> {
    fn decide(&mut self, store: &mut Store, context: &mut Context) -> Option<Branch> {
        let step =
            self.relaxation.borrow_mut().attempt(store, |it, store| self.look_ahead(it, store, context));
        step.unwrap_or_else(|halt| Some(Branch::Halted(halt)))
    }
}

impl SteinerNode<'_> {
    fn look_ahead(
        &self,
        steiner: &mut Steiner,
        store: &mut Store,
        Context { scratch, random, request }: &mut Context,
    ) -> Step<Option<Branch>> {
        if !request.is_proving && steiner.aim.mode != Mode::Dive {
            return Ok(None);
        }
        let Some(cost) = steiner.cost(store) else { return Ok(None) };
        let (posted, before, mut table) = (steiner.posted, store.progress(), steiner.table(scratch));
        let (graph, weights) = (posted.var, steiner.priced(store, cost, (&posted, &mut table)));
        let Some(root) = steiner.root(store, None) else {
            return Ok(steiner.likely_root(store, weights, None).map(|root| graph.node(root).into()));
        };
        let mut problem = Problem::new(scratch, &graph);
        problem.load(store, steiner.span, Some(weights), false)?;
        for _ in 0..ASCENTS {
            let root = steiner.root(store, Some(random)).unwrap_or(root);
            let (ticket, least) = (Ticket::draw(&graph, root, random), weights.weigh(cost.min(store)));
            let bound = problem.repeatable_bound(store, ticket)?;
            if bound >= least {
                steiner.root = root;
            }
            steiner.note_prices(ticket, cost);
            problem.deduce(store, weights, bound)?;
            if store.progress() > before {
                return Ok(None);
            }
        }
        let Some(weight) = problem.build_tree(store, random, &[], PATIENCE * problem.network.size())? else {
            return Ok(None);
        };
        if request.takes_candidates && weights.is_plain() && weight <= cost.max(store) {
            steiner.keep_candidate(&problem);
            return Ok(Some(Branch::Candidate(self.heuristic)));
        }
        Ok(branch(&graph, store, &problem, scratch).map(Branch::from))
    }
}

/// What to branch on: the open node with the most darts in the tree, or else any of its edges.
fn branch(graph: &GraphVar, store: &Store, problem: &Problem, scratch: &mut Carver) -> Option<Literal> {
    let children = scratch.filled(graph.nodes as usize, 0u32);
    problem.tree.darts().for_each(|(_, link)| children[link.node as usize] += 1);
    let open = problem.tree.darts().map(|(node, _)| node).filter(|&node| store.is_open(graph.node(node)));
    let paid = |node| problem.ascent.paid_darts(&problem.network, node);
    let node = open.max_by_key(|&node| (children[node as usize], paid(node))).map(|node| graph.node(node));
    let mut arcs = problem.tree.darts().map(|(_, link)| graph.arc(problem.network.edge(link.arc).name));
    node.or_else(|| arcs.find(|&arc| store.is_open(arc)))
}
