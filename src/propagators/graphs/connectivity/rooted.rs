//! How `connected` and `reachable` follow a change: the nodes that no root reaches go, and what dominates a chosen node stays.

use crate::engine::Followed;
use crate::graph::nearby::ranks::{Gate, Ranks, Rule, Work};
use crate::graph::nearby::{Near, Searches, TooFar};
use crate::propagators::common::ranked::{Lens, Seen};
use crate::propagators::common::replay::{Deductions, Moment, News};
use crate::store::Literal;

struct Required<'r, 'd> {
    moment: &'r Moment<'r>,
    deductions: &'r mut Deductions<'d>,
}

impl Required<'_, '_> {
    fn literal(&self, gate: Gate) -> Literal {
        gate.arc.map_or(self.moment.graph.node(gate.node), |arc| self.moment.graph.arc(arc))
    }
}

impl Rule for Required<'_, '_> {
    fn wants(&self, gate: Gate) -> bool {
        !self.moment.store.is_true(self.literal(gate))
    }

    fn dominated(&mut self, _: &mut Searches, gate: Gate, node: u32) -> Near<bool> {
        let is_chosen = self.moment.store.is_true(self.moment.graph.node(node));
        if is_chosen {
            self.deductions.add(self.moment, self.literal(gate))?;
        }
        Ok(!is_chosen)
    }
}

/// The roots are chosen.
pub fn take_in(
    [ranks]: &mut [Ranks; 1],
    seen: &Seen<impl Lens>,
    work: &mut Work,
    news: News,
    deductions: &mut Deductions,
) -> Followed {
    let (moment, graph) = (seen.moment, seen.moment.graph);
    match news {
        News::Removed(_, ends) => {
            ranks.repair(seen, work, ends, |node| deductions.add(moment, !graph.node(node)))?;
            ranks.examine(seen, work, ends, &mut Required { moment, deductions })?;
        }
        News::ChosenNode(node) => {
            // What dominates a node that was chosen before is chosen already.
            ranks.descend(seen, work, node, |other| moment.past.is_true(graph.node(other)))?.ok_or(TooFar)?;
            ranks.examine_path(seen, work, &mut Required { moment, deductions })?;
        }
        News::ChosenArc(_) | News::Other(_) => {}
    }
    Ok(())
}
