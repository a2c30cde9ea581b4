//! Reads what limits a trip as resources: an amount for each step, and a window for each node.
//!
//! An exact quantity may wait here, and a sum keeps only one of its limits. Both relax the model.

use super::trip::Trip;
use crate::arena::{Carver, Stack};
use crate::engine::Why;
use crate::graph::labelling::{Network, Step};
use crate::graph::stop::Stoppable;
use crate::store::{Cause, Fact, Integer, Literal, Store, View};
use crate::structure::{Accumulate, Linear, Weights};

/// A resource's *tightness* is the sum, over the nodes, of the part of its window that a short step to each uses up. At
/// this, one path could just take all nodes.
pub const TIGHT: i64 = 1 << 16;
/// A few narrow windows must not outweigh a limit on all nodes.
const MOST_EACH: i64 = TIGHT / 4;

const OPEN: [i64; 2] = [i64::MIN, i64::MAX];

#[derive(Clone, Copy)]
pub enum Resource<'a> {
    Accumulate(&'a Accumulate<'a>),
    /// With the place of its graph among the trip's.
    Weights(&'a Weights<'a>, usize),
    Linear(&'a Linear<'a>),
}

impl Resource<'_> {
    /// Whether it is a sum that has the integer for its total, or in a term.
    pub fn holds(&self, integer: Integer) -> bool {
        match self {
            Self::Accumulate(_) => false,
            Self::Weights(weights, _) => weights.total == integer,
            Self::Linear(linear) => linear.integers.iter().any(|term| term.0 == integer),
        }
    }

    /// Cites the state of all its variables, but for the arcs of a weight or of a quantity.
    pub fn cite(&self, why: &Why) {
        let cite = |integer| {
            why.cite_min(integer);
            why.cite_max(integer);
        };
        match self {
            Self::Accumulate(rule) => rule.quantities.iter().copied().for_each(cite),
            Self::Weights(weights, _) => cite(weights.total),
            Self::Linear(linear) => {
                linear.integers.iter().for_each(|term| cite(term.0));
                let both = linear.literals.iter().flat_map(|term| [term.0, !term.0]);
                why.cite_all(both.filter(|&literal| why.is_true(literal)));
            }
        }
    }
}

/// The bounds that an integer has at the root, or has been given since. Others mostly follow from the limit on the objective, and
/// would make each part of that a resource.
fn own_bounds(store: &Store, integer: Integer) -> [i64; 2] {
    let (min, max, root) = (store.min(integer), store.max(integer), store.before(store.root_len()));
    let is_given =
        |fact| store.position_of(fact).is_none_or(|position| store.entry(position).1 == Cause::GIVEN);
    [
        if is_given(Fact::AtLeast(integer, min)) { min } else { root.min(integer) },
        if is_given(Fact::AtMost(integer, max)) { max } else { root.max(integer) },
    ]
}

/// One resource.
pub struct Table<'a> {
    amounts: Stack<'a, i64>,
    windows: &'a mut [[i64; 2]],
    /// Two amounts of the steps into each node, such as the least and the greatest.
    ranges: &'a mut [[i64; 2]],
    /// The weights of a `linear` on the nodes, and on the arcs of each of the trip's graphs.
    terms: [&'a mut [i64]; 3],
}

impl<'a> Table<'a> {
    pub fn new(carver: &mut Carver<'a>, trip: &Trip) -> Self {
        let [nodes, steps] = trip.extent();
        let [arcs, edges] = trip.graphs.map(|posted| posted.map_or(0, |it| it.var.arcs as usize));
        Self {
            amounts: carver.stack(steps),
            windows: carver.filled(nodes, OPEN),
            ranges: carver.filled(nodes, OPEN),
            terms: [nodes, arcs, edges].map(|len| carver.filled(len, 0)),
        }
    }

    /// Returns its tightness, unless it limits nothing.
    pub fn read(
        &mut self,
        store: &mut Store,
        trip: &Trip,
        resource: Resource,
        network: &Network,
    ) -> Stoppable<Option<i64>> {
        let work = 3 * (network.nodes.len() + network.steps.len()) as u64;
        store.work += work;
        store.stop.poll(work)?;
        let is_limited = match resource {
            Resource::Accumulate(rule) => self.read_quantity(store, rule, network),
            Resource::Weights(weights, side) => {
                self.set_amounts(network, |step| {
                    trip.numbers(step.name)[side].map_or(0, |arc| weights.of(arc))
                });
                self.limit(network, own_bounds(store, weights.total).map(i128::from))
            }
            Resource::Linear(linear) => self.read_linear(store, trip, linear, network),
        };
        Ok(is_limited.then(|| self.tightness(network)))
    }

    /// It goes by the second least step, since that from the start is often special.
    fn tightness(&mut self, network: &Network) -> i64 {
        self.ranges.fill([i64::MAX; 2]);
        for (step, &amount) in network.steps.iter().zip(&*self.amounts) {
            let [least, second] = &mut self.ranges[step.ends[1] as usize];
            (*least, *second) = (amount.min(*least), amount.max(*least).min(*second));
        }
        let part = |(&[_, second], &[low, high]): (&[i64; 2], &[i64; 2])| {
            let part = i128::from(second) * i128::from(TIGHT) / i128::from(high.abs_diff(low).max(1));
            if second == i64::MAX { 0 } else { part.clamp(0, MOST_EACH.into()) as i64 }
        };
        self.ranges.iter().zip(&*self.windows).map(part).sum()
    }

    pub fn write(&self, network: &mut Network, column: usize) {
        let Network { steps, nodes, .. } = network;
        steps.iter_mut().zip(&*self.amounts).for_each(|(step, &amount)| step.amounts[column] = amount);
        nodes.iter_mut().zip(&*self.windows).for_each(|(node, &window)| node.windows[column] = window);
    }

    fn set_amounts(&mut self, network: &Network, amount: impl Fn(&Step) -> i64) {
        self.amounts.clear();
        self.amounts.extend(network.steps.iter().map(amount));
    }

    /// A quantity of another shape on the graph serves too, unless it starts anew somewhere on the way.
    fn read_quantity(&mut self, store: &Store, rule: &Accumulate, network: &Network) -> bool {
        let [source, sink] = network.terminals;
        let carries = |step: &Step| step.name < rule.graph.arcs && step.ends[1] != sink;
        self.set_amounts(network, |step| if carries(step) { rule.amount(step.name) as i64 } else { 0 });
        self.windows.fill(OPEN);
        for (window, &quantity) in self.windows.iter_mut().zip(rule.quantities) {
            *window = [store.min(quantity), store.max(quantity)];
        }
        rule.walk.is_some_and(|walk| walk.shared_depot().is_none_or(|depot| depot == source))
    }

    fn read_linear(&mut self, store: &Store, trip: &Trip, linear: &Linear, network: &Network) -> bool {
        let [arcs, edges] = trip.graphs.map(|posted| Some(posted?.var.arc_runs[0]));
        let runs = [Some(trip.walk.graph.node_runs[0]), arcs, edges];
        let place = |literal: Literal| (0..3).find_map(|run| Some((run, runs[run]?.index_of(literal)?)));
        self.terms.iter_mut().for_each(|terms| terms.fill(0));
        // The least and the greatest sum of what is not on the trip.
        let mut rest = [0i128; 2];
        let mut add = |weight: i64, values: [i64; 2]| {
            let [a, b] = values.map(|value| i128::from(weight) * i128::from(value));
            rest = [rest[0] + a.min(b), rest[1] + a.max(b)];
        };
        linear.integers.iter().for_each(|&(integer, weight)| add(weight, own_bounds(store, integer)));
        for &(literal, weight) in linear.literals {
            let Some((run, index)) = place(literal) else {
                add(weight, [store.is_true(literal), !store.is_false(literal)].map(i64::from));
                continue;
            };
            self.terms[run][index as usize] += if literal.is_positive() { weight } else { -weight };
            add(weight, [(!literal.is_positive()).into(); 2]);
        }
        let ([source, sink], terms) = (network.terminals, core::mem::take(&mut self.terms));
        self.set_amounts(network, |step| {
            let [arc, edge] = trip.numbers(step.name);
            let indices = [Some(if step.ends[1] == sink { source } else { step.ends[1] }), arc, edge];
            terms.iter().zip(indices).filter_map(|(terms, index)| Some(terms[index? as usize])).sum()
        });
        self.terms = terms;
        let [low, high] = linear.total.limits(store);
        let low = low.map_or(i64::MIN.into(), |low| i128::from(low) - rest[1]);
        self.limit(network, [low, high.map_or(i64::MAX.into(), |high| i128::from(high) - rest[0])])
    }

    /// Sets the windows of a sum that lies in a range, by the end that its amounts mostly lead to. Returns whether a path
    /// could pass that.
    fn limit(&mut self, network: &Network, [low, high]: [i128; 2]) -> bool {
        let falls = self.amounts.iter().map(|&amount| i128::from(amount)).sum::<i128>() < 0;
        if falls {
            self.amounts.iter_mut().for_each(|amount| *amount = -*amount);
        }
        self.ranges.fill([0; 2]);
        for (step, &amount) in network.steps.iter().zip(&*self.amounts) {
            let [least, most] = &mut self.ranges[step.ends[1] as usize];
            (*least, *most) = (amount.min(*least), amount.max(*most));
        }
        let limit = if falls { -low } else { high };
        let least = self.ranges.iter().map(|range| i128::from(range[0])).sum::<i128>();
        let most = self.ranges.iter().map(|range| i128::from(range[1])).sum::<i128>();
        let narrow = |window: [i128; 2]| window.map(|end| end.clamp(i64::MIN.into(), i64::MAX.into()) as i64);
        self.windows.fill(narrow([least, limit - least]));
        self.windows[network.terminals[0] as usize] = [0, 0];
        self.windows[network.terminals[1] as usize] = narrow([least, limit]);
        most > limit
    }
}
