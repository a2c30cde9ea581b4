//! The reason why every tree passes the limit, from the same ascent once more.
//!
//! Its sets stay valid when removed arcs return, if those pay their share. So it cites the removed arcs that could not,
//! or whose reduced cost would be a short cut, and the nodes and chosen arcs that add to the bound.

use super::Priced;
use super::problem::{Problem, Ticket};
use crate::arena::Carver;
use crate::engine::Why;
use crate::graph::rows::Rows;
use crate::graph::shortest::{FAR, Shortest};
use crate::graph::steiner::ascent::Ascent;
use crate::graph::stop::{Stop, Stoppable};
use crate::graph::{Link, NONE};
use crate::store::{GraphVar, Past, View};
use crate::structure::Span;

/// The graph by the nodes of the network, with the removed arcs too. Its darts are those of the graph's arcs.
struct Whole<'s, 'g> {
    graph: &'g GraphVar<'g>,
    leaders: &'s mut [u32],
    members: Rows<'s, u32>,
}

impl Whole<'_, '_> {
    /// The tail and the head.
    fn ends(&self, dart: u32) -> [u32; 2] {
        let ends = self.graph.ends(dart / 2).map(|end| self.leaders[end as usize]);
        [ends[dart as usize & 1], ends[!dart as usize & 1]]
    }

    /// The darts into a node from another, with their tails.
    fn entering(&self, node: u32) -> impl Iterator<Item = Link> {
        let links = self.members.row(node).iter().flat_map(|&member| self.graph.incident(member));
        let darts = links.map(|link| Link {
            arc: 2 * link.arc + u32::from(self.graph.ends(link.arc)[0] != link.node),
            node: self.leaders[link.node as usize],
        });
        darts.filter(move |link| link.node != node)
    }

    fn cite_removed(&self, why: &Why, dart: u32) -> Option<()> {
        let [tail, head] = self.graph.ends(dart / 2).map(|end| !self.graph.node(end));
        why.cite_any([tail, head, !self.graph.arc(dart / 2)])
    }

    fn cite_required(&self, why: &Why, node: u32) -> Option<()> {
        why.cite_any(self.members.row(node).iter().map(|&member| self.graph.node(member)))
    }
}

/// What is shown to be too dear.
#[derive(Clone, Copy)]
enum Claim {
    /// Every tree that is left, perhaps for the prize of a node that is supposed removed, or with one that is supposed
    /// chosen for its root.
    All,
    WithNode(u32),
    /// An arc, and its edge in the network.
    WithArc(u32, u32),
}

pub struct Refuter<'s, 'g> {
    problem: Problem<'s, 'g>,
    whole: Whole<'s, 'g>,
    /// What each dart has paid, and what the sets of each node have added to the bound.
    paid: &'s mut [i64],
    earned: &'s mut [i64],
}

impl<'s, 'g> Refuter<'s, 'g> {
    /// It comes with the searches that `refute` needs.
    pub fn new(carver: &mut Carver<'s>, graph: &'g GraphVar<'g>) -> (Self, [Shortest<'s>; 2]) {
        let nodes = graph.nodes as usize;
        let refuter = Self {
            problem: Problem::new(carver, graph),
            whole: Whole {
                graph,
                leaders: carver.filled(nodes, 0),
                members: Rows::new(carver, nodes, nodes),
            },
            paid: carver.filled(2 * graph.arcs as usize, 0),
            earned: carver.filled(nodes, 0),
        };
        (refuter, [(); 2].map(|()| Shortest::new(carver, nodes)))
    }

    pub fn refute(
        mut self,
        why: &Why,
        model @ (span, weights): (Span, Priced),
        searches: [Shortest; 2],
    ) -> Option<()> {
        let (graph, then) = (self.whole.graph, why.before_row());
        let ticket @ Ticket { root, .. } = Ticket::unpack(graph, why.payload);
        self.problem.read(&then, span, Some(weights), false, why.stop).ok()?;
        self.problem.set_root(root);
        (0..)
            .zip(self.whole.leaders.iter_mut())
            .for_each(|(node, leader)| *leader = self.problem.pieces.leader(node));
        let members = (0..graph.nodes).map(|node| (self.whole.leaders[node as usize], node));
        self.whole.members.fill(graph.nodes as usize, 0, members);
        if root == NONE {
            (!self.problem.network.is_required.contains(&true)).then_some(())?;
        } else if span != Span::From(root) {
            self.whole.cite_required(why, self.problem.network.root)?;
        }
        let Some(bound) = self.ascend(ticket, why.stop).ok()? else { return self.cite_cut(why) };
        let slack = weights.max(why) - bound;
        let (claim, excess) = self.claim(why, slack)?;
        let objective = weights.cost.objective;
        why.cite(objective.costs_at_most(objective.costs(why).1));
        let mut spare = excess - slack - 1;
        self.cite_bound(why, &then, model, &mut spare)?;
        match claim {
            Claim::All => Some(()),
            _ => self.cite_excess(why, &then, model, (claim, (excess - spare) as i64), searches),
        }
    }

    fn ascend(&mut self, ticket: Ticket, stop: &Stop) -> Stoppable<Option<i128>> {
        self.problem.ascend(
            &mut ticket.random(),
            &mut |search, dual| {
                let earned = &mut self.earned[search.reached()[0] as usize];
                *earned = earned.saturating_add(dual);
                for node in Ascent::inside(search, dual) {
                    for link in self.whole.entering(node) {
                        let paid = &mut self.paid[link.arc as usize];
                        *paid = paid.saturating_add(Ascent::used(search, dual, [link.node, node]));
                    }
                }
            },
            stop,
        )
    }

    /// The ascent has stopped at a required node that the root does not reach.
    fn cite_cut(&mut self, why: &Why) -> Option<()> {
        let (is_two_way, search) = (self.problem.network.is_two_way, &*self.problem.ascent.parts().0);
        self.whole.cite_required(why, search.reached()[0])?;
        let darts = search.reached().iter().flat_map(|&node| self.whole.entering(node));
        let mut border =
            darts.filter(|link| !search.is_reached(link.node) && (is_two_way || link.arc & 1 == 0));
        border.try_for_each(|link| self.whole.cite_removed(why, link.arc))
    }

    /// Finds trees that pass the bound by more than `slack`, and by how much.
    fn claim(&mut self, why: &Why, slack: i128) -> Option<(Claim, i128)> {
        let (graph, Problem { network, ascent, .. }) = (self.whole.graph, &mut self.problem);
        let (claim, excess) = if slack < 0 {
            (Claim::All, 0)
        } else if network.root == NONE {
            (Claim::All, ascent.with_node(why.supposed_node(graph, true)?))
        } else if let Some(node) = why.supposed_node(graph, false) {
            (self.whole.members.row(node) == [node] && !network.is_required[node as usize]).then_some(())?;
            (Claim::All, ascent.without_node(node))
        } else if let Some(node) = why.supposed_node(graph, true) {
            ascent.find_excesses(network, FAR - 1, why.stop).ok()?;
            let node = self.whole.leaders[node as usize];
            (Claim::WithNode(node), ascent.with_node(node))
        } else {
            let arc = why.supposed_arc(graph, true)?;
            let edge = network.edges.binary_search_by_key(&arc, |edge| edge.name).ok()?;
            ascent.find_excesses(network, FAR - 1, why.stop).ok()?;
            (Claim::WithArc(arc, edge as u32), ascent.with_edge(network, edge as u32))
        };
        Some((claim, i128::from(excess))).filter(|claim| claim.1 > slack)
    }

    /// The cost of a dart, as the network has it or would. `None` if it is absent for good.
    fn cost(&self, why: &Why, then: &Past, (span, weights): (Span, Priced), dart: u32) -> Option<i64> {
        let (network, arc, weight) =
            (&self.problem.network, self.whole.graph.arc(dart / 2), weights.of(dart / 2));
        let is_gain = weight < 0 && (span != Span::Tree || then.is_false(arc));
        let weight = if is_gain || then.is_true(arc) { 0 } else { weight };
        let is_there = (network.is_two_way || dart & 1 == 0) && !(then.is_false(arc) && why.is_free(!arc));
        is_there.then(|| weight + network.tolls[self.whole.ends(dart)[1] as usize])
    }

    /// Cites what the bound rests on. A fact that adds no more than is to `spare` is left out.
    fn cite_bound(&self, why: &Why, then: &Past, model: (Span, Priced), spare: &mut i128) -> Option<()> {
        let (graph, network) = (self.whole.graph, &self.problem.network);
        // Pieces that fell apart could take more edges, so with a negative one the chosen arcs have to hold them together.
        let has_gains = network.edges.iter().any(|edge| edge.weight < 0);
        for (arc, weight) in (0..graph.arcs).map(|arc| (arc, model.1.of(arc))) {
            why.stop.poll(1).ok()?;
            if then.is_true(graph.arc(arc)) && has_gains {
                why.cite(graph.arc(arc));
            } else if then.is_true(graph.arc(arc)) {
                why.cite_or_spare(graph.arc(arc), weight.max(0).into(), spare);
            } else if then.is_false(graph.arc(arc)) {
                let unpaid = |dart: u32| {
                    Some(
                        i128::from(self.paid[dart as usize]) - i128::from(self.cost(why, then, model, dart)?),
                    )
                };
                let unpaid = unpaid(2 * arc).max(unpaid(2 * arc + 1)).unwrap_or(0).max(0);
                let loss = unpaid - i128::from(weight.min(0));
                if loss > *spare || self.paid[2 * arc as usize..][..2].contains(&FAR) {
                    self.whole.cite_removed(why, 2 * arc)?;
                } else if !why.is_free(!graph.arc(arc)) {
                    *spare -= loss;
                }
            }
        }
        for (node, weight) in (0..graph.nodes).map(|node| (graph.node(node), model.1.of_node(node))) {
            let dear = if weight > 0 { node } else { !node };
            if weight != 0 && then.is_true(dear) {
                why.cite_or_spare(dear, weight.abs().into(), spare);
            }
        }
        for node in (0..graph.nodes).filter(|&node| network.is_required[node as usize]) {
            let (earned, members) = (self.earned[node as usize], self.whole.members.row(node));
            if i128::from(earned) > *spare || earned == FAR {
                self.whole.cite_required(why, node)?;
            } else if !members.iter().any(|&member| why.is_free(graph.node(member))) {
                *spare -= i128::from(earned);
            }
        }
        Some(())
    }

    /// Cites the removed arcs by which a tree of the claim could pass the bound by less than `excess`. It works back
    /// through the three searches of [`Ascent::find_excesses`].
    fn cite_excess(
        &self,
        why: &Why,
        then: &Past,
        model: (Span, Priced),
        (claim, excess): (Claim, i64),
        [mut branches, mut legs]: [Shortest; 2],
    ) -> Option<()> {
        let (whole, ascent) = (&self.whole, &self.problem.ascent);
        let cost = |dart| self.cost(why, then, model, dart);
        let reduced = |dart: u32| Some(cost(dart)?.saturating_sub(self.paid[dart as usize]).max(0));
        let darts = if let Claim::WithArc(arc, _) = claim { 2 * arc..2 * arc + 2 } else { 0..0 };
        match claim {
            Claim::WithNode(node) => branches.demand(node, excess),
            Claim::WithArc(_, edge) => darts.clone().for_each(|dart| {
                let surplus = self.problem.network.surplus(2 * edge + dart % 2);
                branches.demand(whole.ends(dart)[0], excess.saturating_sub(surplus));
            }),
            Claim::All => {}
        }
        let steps = |node| whole.entering(node).filter_map(|link| Some((link, cost(link.arc)?)));
        branches.uphold(
            steps,
            |node| ascent.with_node(node),
            |dart| whole.cite_removed(why, dart),
            why.stop,
        )?;

        // Each of these is on no way from the root to a wanted node that is shorter than its demand.
        let ways = darts.filter_map(|dart| Some((whole.ends(dart), excess - reduced(dart)?)));
        for side in [0, 1] {
            legs.reset();
            for (ends, need) in branches.demands().map(|(node, need)| ([node; 2], need)).chain(ways.clone()) {
                let first = ascent.distances(ends[0])[0].min(need);
                legs.demand(ends[side], if side == 0 { first } else { need - first });
            }
            let steps = |node| {
                whole.entering(node).filter_map(move |link| Some((link, reduced(link.arc ^ side as u32)?)))
            };
            legs.uphold(
                steps,
                |node| ascent.distances(node)[side],
                |dart| whole.cite_removed(why, dart),
                why.stop,
            )?;
        }
        Some(())
    }
}
