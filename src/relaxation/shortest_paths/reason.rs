//! The reason why every path passes a limit: the removed arcs that would be short cuts, and the nodes that prepay.

use super::mix::Term;
use super::paths::{AMPLE, Paths};
use crate::arena::{Carver, Stack};
use crate::engine::Why;
use crate::graph::Link;
use crate::graph::shortest::{FAR, Shortest};
use crate::propagators::common::rivals::Rivals;
use crate::store::{Past, View};
use crate::structure::walk::Walk;

/// The log has room for so many runs a node, and for no more than this.
const RUNS_A_NODE: usize = 4;
const MOST_RUNS: usize = 1024;

/// The factors of each run on this branch in which the mix deduced something. Those that do not fit are lost.
pub struct Log<'a> {
    /// A level and a position of the trail.
    runs: Stack<'a, [u32; 2]>,
    factors: Stack<'a, i64>,
    rows: usize,
}

impl<'a> Log<'a> {
    pub fn new(carver: &mut Carver<'a>, nodes: usize, rows: usize) -> Self {
        let runs = if rows > 1 { nodes.saturating_mul(RUNS_A_NODE).min(MOST_RUNS) } else { 0 };
        Self { runs: carver.stack(runs), factors: carver.stack(runs.saturating_mul(rows)), rows }
    }

    pub fn push(&mut self, level: u32, position: u32, terms: &[Term]) {
        if self.runs.spare() > 0 {
            self.runs.push([level, position]);
            self.factors.extend(terms.iter().map(|term| term.factor));
        }
    }

    pub fn pop_to(&mut self, level: u32) {
        self.runs.truncate(self.runs.partition_point(|run| run[0] <= level));
        self.factors.truncate(self.runs.len() * self.rows);
    }

    pub fn at(&self, position: u32) -> Option<&[i64]> {
        self.factors.chunks(self.rows).nth(self.runs.binary_search_by_key(&position, |run| run[1]).ok()?)
    }
}

pub struct Refuter<'s, 'w> {
    pub paths: Paths<'s, 'w>,
    search: Shortest<'s>,
    rivals: Rivals<'s, 'w>,
}

impl<'s, 'w> Refuter<'s, 'w> {
    pub fn new(carver: &mut Carver<'s>, walk: &'w Walk<'w>) -> Self {
        let (paths, search) =
            (Paths::new(carver, walk), Shortest::new(carver, walk.graph.nodes as usize + 1));
        Self { paths, search, rivals: Rivals::new(carver, walk) }
    }

    /// Cites why the terms, each times its `factor`, pass their limit: on every path that there was `then`, or on those
    /// through the supposed arc or a chosen node.
    pub fn refute(
        &mut self,
        why: &Why,
        then: &Past,
        prepays: bool,
        terms: &[Term],
        factor: &dyn Fn(usize) -> i64,
    ) -> Option<()> {
        let (walk, paths) = (self.paths.walk, &mut self.paths);
        let (graph, depot) = (&walk.graph, paths.depot());
        let terms =
            terms.iter().enumerate().map(|(row, term)| (factor(row), term.weights)).filter(|term| term.0 > 0);
        let weight = |arc| terms.clone().map(|(factor, weights)| factor * weights.of(arc)).sum::<i64>();
        let limit =
            terms.clone().map(|(factor, weights)| i128::from(factor) * i128::from(why.max(weights.total)));
        paths.set_lengths(then, prepays, weight, why.stop).ok()?;
        let mut too_long = limit.sum::<i128>() + 1 - paths.base;

        // A way is a step that the path takes, with the legs before and after it. The whole path is a leg to the target.
        let shortest = paths.search(then, 0, AMPLE, false, why.stop).ok()?.unwrap_or(FAR);
        let is_plain = i128::from(shortest) >= too_long;
        if !is_plain {
            paths.search(then, 1, AMPLE, false, why.stop).ok()?;
        }
        let length = |paths: &Paths, arc, ends: [u32; 2]| {
            i128::from(weight(arc)) - i128::from(paths.prepaid[ends[0] as usize])
        };
        let legs = |paths: &Paths, ends: [u32; 2]| {
            [0, 1].map(|side| {
                if ends[side] == depot { 0 } else { i128::from(paths.searches[side].distance(ends[side])) }
            })
        };
        let excess = |ends, step: i128| legs(paths, ends).iter().sum::<i128>() + step - too_long;
        let by_arc = || {
            let arc = why.supposed_arc(graph, true)?;
            let spare = walk.ways(arc).map(|ends| excess(ends, length(paths, arc, ends))).min()?;
            (spare >= 0).then_some((spare, Some(arc), None))
        };
        let by_node = || {
            let chosen = graph.chosen_nodes(then).map(|node| (excess([node; 2], 0), None, Some(node)));
            chosen.max().filter(|found| found.0 >= 0)
        };
        let (mut spare, arc, node) = match is_plain {
            true => (excess([depot + 1, depot], 0), None, None),
            false => by_arc().or_else(by_node)?,
        };

        terms.clone().for_each(|(_, weights)| why.cite_max(weights.total));
        why.cite_all(node.map(|node| graph.node(node)));
        // A node that does not prepay lowers the base and lengthens its arcs, so no distance falls.
        for (node, prepaid) in (0..).zip(paths.prepaid.iter_mut()).filter(|(_, prepaid)| **prepaid > 0) {
            if i128::from(*prepaid) > spare || why.is_free(graph.node(node)) {
                why.cite(graph.node(node));
            } else {
                let dropped = i128::from(core::mem::take(prepaid));
                (spare, too_long) = (spare - dropped, too_long + dropped);
            }
        }
        let (paths, rivals, search) = (&self.paths, &mut self.rivals, &mut self.search);
        let mut gains = (0..graph.arcs).filter(|&arc| {
            then.is_false(graph.arc(arc)) && walk.ways(arc).any(|ends| length(paths, arc, ends) < 0)
        });
        gains.try_for_each(|arc| rivals.cite(why, arc))?;

        let steps =
            arc.into_iter().flat_map(|arc| walk.ways(arc).map(move |ends| (ends, length(paths, arc, ends))));
        let others = arc.is_none().then(|| (node.map_or([depot + 1, depot], |node| [node; 2]), 0));
        for (ends, step) in steps.chain(others) {
            // The two legs share what there is to spare.
            let need = (too_long - step).max(0);
            let [before, after] = legs(paths, ends).map(|leg| leg.min(need));
            let first = before - (before + after - need).max(0) / 2;
            for (side, need) in [(0, first), (1, need - first)] {
                let into = |node: u32| {
                    let node = node.min(depot);
                    let row = if side == 0 { graph.entering(node) } else { graph.leaving(node) };
                    row.iter().filter_map(move |&link: &Link| {
                        let ends = if side == 0 { [link.node, node] } else { [node, link.node] };
                        let is_there =
                            walk.allows(link.arc, ends[0], ends[1]) && !why.is_free(!graph.arc(link.arc));
                        let length =
                            is_there.then(|| length(paths, link.arc, ends)).filter(|&length| length >= 0)?;
                        Some((link, length.min(FAR.into()) as i64))
                    })
                };
                search.reset();
                search.demand(ends[side], need.try_into().ok()?);
                search.uphold(
                    into,
                    |node| paths.searches[side].distance(node),
                    |arc| rivals.cite(why, arc),
                    why.stop,
                )?;
            }
        }
        Some(())
    }
}
