//! How a directed `tree` follows a removed arc: an arc goes once its tail dominates its head.
//!
//! That is all while the sink components keep their candidates, and the number of trees is fixed or has room on both sides.
//! The sum of the loops sees to the high end of its range.

use crate::arena::Carver;
use crate::engine::{Changes, Followed};
use crate::graph::Link;
use crate::graph::nearby::ranks::{Gate, Rule};
use crate::graph::nearby::{Near, Searches, TooFar, Ways};
use crate::propagators::common::ranked::{Lens, Ranked, Seen};
use crate::propagators::common::replay::{Deductions, Moment, News};
use crate::store::Store;
use crate::structure::domain::Domain;
use crate::structure::total::Total;

/// The reversed graph, in which a loop comes from a virtual root.
#[derive(Clone, Copy)]
struct Reversed;

impl Lens for Reversed {
    #[inline]
    fn links(self, moment: &Moment, node: u32, is_forward: bool) -> impl Iterator<Item = Link> {
        let (graph, root) = (moment.graph, moment.graph.nodes);
        let row = match is_forward {
            true if node == root => graph.loops(),
            false if node == root => &[],
            true => graph.entering(node),
            false => graph.leaving(node),
        };
        moment.budget.charge(row.len());
        let from_root = move |link: Link| {
            if link.node == node && !is_forward { Link { node: root, ..link } } else { link }
        };
        graph.possible(&moment.past, row).map(from_root)
    }
}

struct Cycles<'r, 'd> {
    seen: &'r Seen<'r, Reversed>,
    deductions: &'r mut Deductions<'d>,
}

impl Rule for Cycles<'_, '_> {
    fn wants(&self, gate: Gate) -> bool {
        gate.arc.is_none()
    }

    fn dominated(&mut self, _: &mut Searches, gate: Gate, node: u32) -> Near<bool> {
        let moment = self.seen.moment;
        let mut closing = self.seen.links(node, true).filter(|link| link.node == gate.node);
        closing.try_for_each(|link| self.deductions.add(moment, !moment.graph.arc(link.arc))).map(|()| true)
    }

    /// The sinks may change once a candidate is out of another's reach.
    fn parted(&mut self, _: &mut Searches, [node, _]: [u32; 2]) -> Near {
        let Moment { graph, past, .. } = self.seen.moment;
        if graph.loops().len() > 1 && graph.has_possible_loop(past, node) { Err(TooFar) } else { Ok(()) }
    }
}

pub fn follow(
    ranked: &mut Ranked<1>,
    trees: &Domain,
    (store, scratch, changes): (&mut Store, &mut Carver, &Changes),
) -> Followed<u32> {
    let (min, max) = (store.min(trees.integer), store.max(trees.integer));
    if min < max && !trees.meets(store, min + 1, max - 1) {
        return Err(TooFar.into());
    }
    ranked.follow((store, scratch, changes), Reversed, |[ranks], seen, work, news, deductions| {
        let (moment, graph) = (seen.moment, seen.moment.graph);
        match news {
            News::Removed(_, [child, parent]) => {
                let ends = [if child == parent { graph.nodes } else { parent }, child];
                ranks.repair(seen, work, ends, |node| deductions.add(moment, !graph.node(node)))?;
                Ok(ranks.examine(seen, work, ends, &mut Cycles { seen, deductions })?)
            }
            News::Other(event) if min == max && Total::Equal(trees.integer).is_moved_by(event) => {
                Err(TooFar.into())
            }
            _ => Ok(()),
        }
    })?;
    Ok(store.now())
}
