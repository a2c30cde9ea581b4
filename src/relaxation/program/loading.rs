//! Sets the program up at the start of a search.

use super::Program;
use super::columns::ARC;
use super::pricing::Pricing;
use super::probing::Probing;
use crate::arena::Carver;
use crate::graph::{NONE, Random};
use crate::rows::{Draft, Part, Variable};
use crate::store::{Past, Store};

/// A node begins with columns for so many of its cheapest arcs each way.
const FIRST_ARCS: usize = 5;
/// The noise on the costs takes this much off the bound at most. It is within these parts of a typical cost.
const NOISE: f64 = 0.05;
const NOISES: [f64; 2] = [1e-8, 1e-6];

/// Whether nearly each arc has one the other way, and a weight is the same both ways.
fn is_symmetric(part: &Part, view: &Past, known: &mut [(u32, i64)], weight: impl Fn(u32) -> i64) -> bool {
    let (graph, mut arcs, mut lone) = (&part.graph, 0, 0);
    let real = |links| graph.possible(view, links).filter(|link| link.arc < graph.arc_runs[0].len);
    known.fill((NONE, 0));
    for node in 0..graph.nodes {
        real(graph.entering(node)).for_each(|link| known[link.node as usize] = (node, weight(link.arc)));
        for link in real(graph.leaving(node)) {
            let (head, back) = known[link.node as usize];
            if head == node && back != weight(link.arc) {
                return false;
            }
            (arcs, lone) = (arcs + 1, lone + u32::from(head != node));
        }
    }
    lone <= (2 * graph.nodes).min(arcs / 8)
}

impl Program<'_> {
    fn prepare_parts(&mut self, view: &Past, scratch: &mut Carver) {
        let known = scratch.filled(self.nodes, (NONE, 0));
        for (part, separator) in self.separators.iter_mut() {
            self.work += separator.prepare(&mut self.rows.parts[*part as usize], view);
        }
        for index in 0..self.rows.parts.len() {
            let part = &self.rows.parts[index];
            if part.is_symmetric && part.graph.directed {
                let (known, objective) =
                    (&mut known[..part.graph.nodes as usize], self.aim.objective().map(|it| it.integer));
                let weights = self.rows.sums.iter().filter(|sum| sum.run.0.len > 0 && sum.total != objective);
                let mut weights = weights.filter(|sum| sum.run.0.id == part.graph.arc_runs[0].id);
                self.work += 4 * u64::from(part.graph.arcs);
                self.rows.parts[index].is_symmetric =
                    is_symmetric(part, view, known, |arc| self.cost_of_arc(part, arc))
                        && weights.all(|sum| is_symmetric(part, view, known, |arc| sum.weight(arc)));
            }
        }
    }

    /// The geometric mean of the costs that are not 0, among each node's cheapest arc and the variables that are no arcs.
    fn typical_cost(&self, view: &Past) -> f64 {
        let (mut bits, mut count) = (0, 0);
        let mut add = |cost: i64| {
            (bits, count) = cost
                .unsigned_abs()
                .checked_ilog2()
                .map_or((bits, count), |it| (bits + u64::from(it), count + 1));
        };
        for part in self.rows.parts.iter() {
            for node in 0..part.graph.nodes {
                let costs = part
                    .graph
                    .possible(view, part.graph.leaving(node))
                    .map(|it| self.cost_of_arc(part, it.arc));
                add(costs.filter(|&cost| cost != 0).min().unwrap_or(0));
            }
        }
        self.costs.iter().for_each(|costs| {
            costs
                .each(|variable, cost| add(if self.columns.of[variable as usize] == NONE { cost } else { 0 }))
        });
        (2u64 << (bits / count.max(1))) as f64
    }

    /// An integer that ties two sums together needs a column before either can be seen to be broken.
    fn add_shared_integers(&mut self, store: &Store, scratch: &mut Carver) {
        // Its sums, and whether one of them has literals.
        let (uses, objective) =
            (scratch.filled(store.integers() as usize, (0u8, false)), self.aim.objective());
        let sums = self
            .rows
            .sums
            .iter()
            .filter(|sum| sum.all_integers().all(|it| Some(it.0) != objective.map(|it| it.integer)));
        for (sum, (integer, _)) in sums.flat_map(|sum| sum.all_integers().map(move |term| (sum, term))) {
            let (sums, has_literals) = &mut uses[integer.0 as usize];
            *sums = sums.saturating_add(1);
            *has_literals |= !sum.literals.is_empty() || sum.run.0.len > 0;
        }
        for integer in (0..store.integers()).filter(|&integer| matches!(uses[integer as usize], (2.., true)))
        {
            self.add_variable(store.booleans() + integer, store);
        }
    }

    /// Stores the limits of the sums that the program could break, but for those that define the objective.
    fn add_sums(&mut self, view: &Past) {
        let objective = self.aim.objective().map(|objective| objective.integer);
        for index in 0..self.rows.sums.len() {
            for end in [0, 1] {
                let Some(row) = self.rows.row_of_sum(index, end) else { continue };
                let (mut worst, mut has_objective) = (0.0, false);
                self.work += self.rows.terms(&row, |variable: Variable, coefficient| {
                    let is_free =
                        variable >= self.rows.booleans && self.columns.of[variable as usize] == NONE;
                    let value = self.columns.range(variable, view)[usize::from((coefficient > 0) == is_free)];
                    worst += coefficient.clamp(i64::MIN.into(), i64::MAX.into()) as i64 as f64 * value as f64;
                    has_objective |= objective.is_some_and(|it| variable == self.rows.booleans + it.0);
                }) as u64;
                if worst < row.least as f64 && !has_objective {
                    self.rows.push(row, 0);
                }
            }
        }
    }

    pub(super) fn load(&mut self, store: &Store, scratch: &mut Carver) {
        let (view, costs) = (self.view(store), self.costs.expect("it serves the aim"));
        (self.random, self.probing, self.is_loaded) = (Random::new(0), Probing::default(), true);
        self.rows.clear();
        self.active.clear();
        self.simplex.clear();
        self.expression.reset();
        self.prepare_parts(&view, &mut scratch.lend());
        self.columns.clear(store, &self.rows.parts);
        self.columns.unit = self.typical_cost(&view);
        self.columns.noise = (NOISE / self.columns.unit / self.nodes as f64).clamp(NOISES[0], NOISES[1]);
        costs.each(|variable, cost| {
            if cost != 0 && self.columns.of[variable as usize] == NONE {
                if self.columns.spare() > self.columns.len() {
                    self.add_variable(variable, store);
                }
                let value = self.columns.range(variable, &view)[usize::from(cost < 0)];
                let is_left = self.columns.of[variable as usize] == NONE;
                self.columns.offset += if is_left { cost as f64 * value as f64 } else { 0.0 };
            }
        });
        self.add_shared_integers(store, &mut scratch.lend());
        for (part, separator) in self.separators.iter() {
            let mut draft = Draft::new(&mut self.rows, *part);
            separator.begin(&view, &mut draft);
            self.work += draft.work;
        }
        self.rewrite(store);
        (0..self.rows.all.len()).for_each(|row| _ = self.activate(row, store));
        self.add_sums(&view);
        for part in 0..self.rows.parts.len() as u32 {
            let own @ Part { graph, hub, .. } = self.rows.parts[part as usize];
            for port in 0..graph.ports() {
                let cost = |this: &Self, arc| {
                    Some(this.cost_of_arc(&own, arc)).filter(|_| !store.is_false(graph.arc(arc)))
                };
                let cheapest = Pricing::least::<FIRST_ARCS>(graph.row(port), |link| cost(self, link.arc));
                let all = if Some(graph.node_of(port)) == hub { graph.row(port) } else { &[] };
                for arc in
                    cheapest.into_iter().flatten().chain(graph.possible(store, all).map(|link| link.arc))
                {
                    if self.columns.of[graph.arc(arc).boolean() as usize] == ARC
                        && self.columns.spare() > self.columns.len() / 4
                    {
                        self.add_arc(part, arc, store);
                    }
                }
            }
            self.work += 6 * u64::from(graph.arcs);
        }
        self.rewrite(store);
    }
}
