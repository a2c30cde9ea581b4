//! The cheapest arc from each node to each other, and the nodes near each.

use crate::arena::{Carver, Stack};
use crate::graph::NONE;
use crate::graph::nearest::Nearest;
use crate::graph::pairs::Pairs;
use crate::graph::stop::Stoppable;
use crate::local_search::{Setting, max};
use crate::store::{Literal, Run, View};
use crate::structure::walk::Walk;

/// The neighbours of a node.
const NEAR: usize = 40;

/// The way from one stop to the next.
#[derive(Clone, Copy)]
pub struct Leg {
    pub cost: f64,
    /// [`NONE`] where there is none, and on an empty route.
    pub arc: u32,
    /// 1 if no solution has it, and else 0.
    pub barred: f32,
}

impl Leg {
    pub const IDLE: Self = Self { cost: 0.0, arc: NONE, barred: 0.0 };

    #[inline]
    pub fn charge(&self, penalty: f64) -> f64 {
        self.cost + penalty * f64::from(self.barred)
    }
}

pub struct Legs<'a> {
    pub walk: Walk<'a>,
    /// Those that the graph orients, if it does.
    pub edges: Run,
    pairs: Pairs<'a>,
    table: Stack<'a, Leg>,
    pub near: Nearest<'a>,
}

impl<'a> Legs<'a> {
    pub fn new(carver: &mut Carver<'a>, walk: Walk<'a>, edges: Run) -> Self {
        let nodes = walk.graph.nodes as usize;
        let pairs = Pairs::new(carver, nodes, walk.graph.links());
        Self { walk, edges, table: carver.stack(pairs.slots), pairs, near: Nearest::new(carver, nodes, NEAR) }
    }

    #[inline]
    pub fn between(&self, from: u32, to: u32) -> Leg {
        self.table[self.pairs.slot(from, to)]
    }

    /// The edge that an arc is a direction of, or else the arc itself.
    pub fn edge(&self, arc: u32) -> u32 {
        if (self.edges.len..2 * self.edges.len).contains(&arc) { arc - self.edges.len } else { arc }
    }

    /// The Booleans that are true with an arc.
    #[inline]
    pub fn literals(&self, arc: u32) -> impl Iterator<Item = Literal> + use<> {
        let edge = (arc < 2 * self.edges.len).then(|| self.edges.literal(self.edge(arc)));
        (arc != NONE).then(|| self.walk.graph.arc(arc)).into_iter().chain(edge)
    }

    /// Whether a round trip to one node would use an edge twice.
    #[inline]
    pub fn is_doubled(&self, there: Leg, back: Leg) -> bool {
        self.edge(there.arc) == self.edge(back.arc)
    }

    /// Fills the table. Returns the mean size of a cost.
    pub fn load(&mut self, setting: &Setting, depot: u32, cost: impl Fn(u32) -> f64) -> Stoppable<f64> {
        let (walk, view) = (self.walk, &setting.view);
        let (mut dearest, mut total, mut has_chosen) = (0.0, 0.0, false);
        self.pairs.clear();
        self.table.refill(self.pairs.slots, Leg { cost: f64::INFINITY, arc: NONE, barred: 1.0 });
        for arc in 0..walk.graph.arcs {
            setting.stop.poll(2)?;
            let is_barred = self.literals(arc).any(|literal| view.is_false(literal));
            let is_chosen = self.literals(arc).any(|literal| view.is_true(literal));
            let leg = Leg { cost: cost(arc), arc, barred: is_barred.into() };
            (dearest, total) = (max(dearest, leg.cost), total + leg.cost.abs());
            has_chosen |= is_chosen;
            for [tail, head] in walk.ways(arc) {
                let slot = self.pairs.insert(tail, head);
                let known = self.table[slot];
                let is_better = known.arc == NONE
                    || is_chosen
                    || (leg.barred, leg.cost) < (known.barred, known.cost)
                        && !self.literals(known.arc).any(|literal| view.is_true(literal));
                // Of two like edges to the depot, one is the way out and the other the way back.
                let is_way_back = head == depot && (leg.barred, leg.cost) == (known.barred, known.cost);
                if is_better || is_way_back {
                    self.table[slot] = leg;
                }
            }
        }
        self.table.iter_mut().filter(|leg| leg.arc == NONE).for_each(|leg| leg.cost = dearest);
        if has_chosen {
            self.bar_rivals(view, depot);
        }
        Ok(total / f64::from(walk.graph.arcs.max(1)))
    }

    /// Bars what would keep a chosen arc out. The root has done so, but the assumptions are not propagated.
    fn bar_rivals(&mut self, view: &impl View, depot: u32) {
        let graph = self.walk.graph;
        for arc in graph.chosen_arcs(view).filter(|_| graph.directed) {
            let [tail, head] = graph.ends(arc);
            let rows = [(tail, graph.leaving(tail)), (head, graph.entering(head))];
            for link in rows.into_iter().filter(|row| row.0 != depot).flat_map(|row| row.1) {
                let [from, to] = graph.ends(link.arc);
                if [from, to] != [tail, head] && from != to {
                    self.table[self.pairs.slot(from, to)].barred = 1.0;
                }
            }
        }
    }

    /// Finds the neighbours, by the `remoteness` of the legs between them.
    pub fn find_near(
        &mut self,
        setting: &Setting,
        depot: u32,
        mut remoteness: impl FnMut(&Self, [u32; 2], Leg) -> f64,
    ) -> Stoppable {
        let walk = self.walk;
        self.near.clear();
        for [tail, head] in (0..walk.graph.arcs).flat_map(|arc| walk.ways(arc)) {
            setting.stop.poll(2)?;
            let distance = remoteness(self, [tail, head], self.between(tail, head)) as f32;
            for [node, other] in [[tail, head], [head, tail]].into_iter().filter(|pair| pair[1] != depot) {
                self.near.offer(node, other, distance);
            }
        }
        Ok(())
    }
}
