//! Branches on the node that matters most to a heuristic Steiner tree, since the bound is exact once every node is decided.
//! Before that it tries more ascents, from other roots. While no node is chosen, it tries the greatest prize for a root.

use crate::arena::Carver;
use crate::engine::{Branch, Brancher, Context, Handle, Mode};
use crate::relaxation::steiner::{Problem, Steiner};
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
        let Some(root) = steiner.root(store, None) else {
            return Ok(steiner.likely_root(store, None).map(|root| steiner.posted.var.node(root).into()));
        };
        let Some(cost) = steiner.cost(store) else { return Ok(None) };
        let (graph, before) = (steiner.posted.var, store.progress());
        let mut problem = Problem::new(scratch, &graph);
        problem.load(store, steiner.span, Some(cost), false)?;
        for _ in 0..ASCENTS {
            let root = steiner.root(store, Some(random)).unwrap_or(root);
            let least = cost.min(store);
            let bound = problem.repeatable_bound(store, root, random)?;
            if bound >= least.into() {
                steiner.root = root;
            }
            problem.deduce(store, cost, bound)?;
            if store.progress() > before {
                return Ok(None);
            }
        }
        let Some(weight) = problem.build_tree(store, random, &[], PATIENCE * problem.network.size())? else {
            return Ok(None);
        };
        if request.takes_candidates && weight <= cost.max(store) {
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
    let paid = |node| {
        let darts = problem.network.entering(node).iter().flat_map(|link| [link.arc, link.arc ^ 1]);
        darts.filter(|&dart| problem.ascent.reduced(dart) == 0).count()
    };
    let node = open.max_by_key(|&node| (children[node as usize], paid(node))).map(|node| graph.node(node));
    let mut arcs = problem.tree.darts().map(|(_, link)| graph.arc(problem.network.edge(link.arc).name));
    node.or_else(|| arcs.find(|&arc| store.is_open(arc)))
}
