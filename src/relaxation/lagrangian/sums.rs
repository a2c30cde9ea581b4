//! The weights and the linear sums on a graph: one of them is the cost, and the others are side rows.

use super::Hook;
use super::edges::Edges;
use crate::engine::{Delivery, Installer, Subject};
use crate::relaxation::volume::UNLIMITED;
use crate::store::View;
use crate::structure::total::Total;
use crate::structure::{Graphs, Linear, Posted, Weights};

/// The coefficients of a row are rounded down to so many bits.
const COEFFICIENT_BITS: u32 = 22;

#[derive(Clone, Copy)]
pub enum Terms<'a> {
    Weights(&'a Weights<'a>),
    Linear(&'a Linear<'a>),
}

#[derive(Clone, Copy)]
pub struct Sum<'a> {
    pub terms: Terms<'a>,
    /// The bits of its largest coefficient.
    pub bits: u32,
    /// The logarithm of the row's length over the edges of one solution, roughly.
    pub unit: u32,
}

/// The weights come first, the last posted foremost.
#[derive(Clone, Copy)]
pub struct Sums<'a> {
    pub all: &'a [Sum<'a>],
    /// No fewer than their terms on edges, but for those of a `Weights` that must be the cost.
    pub terms: usize,
    pub count: usize,
}

/// All weights on the arcs of a graph, or on the edges that they orient.
fn weights_on<'a>(
    posted: &Posted<'a>,
    graphs: Graphs<'_, 'a>,
) -> impl Iterator<Item = &'a Weights<'a>> + Clone + use<'a> {
    let undirected = posted.undirected.and_then(|graph| graphs(graph).weights);
    posted.all_weights().chain(core::iter::successors(undirected, |weights| weights.older))
}

/// A graph gets a relaxation if it has something that may be minimised.
pub fn hook_of<'a>(posted: &Posted<'a>, graphs: Graphs<'_, 'a>, into: &Installer) -> Option<Hook> {
    let weighed = weights_on(posted, graphs).next().map(|weights| weights.bound);
    weighed.or(posted.defining_linear(into).and_then(|linear| linear.bound))
}

impl<'a> Sums<'a> {
    pub fn new(
        into: &mut Installer<'_, 'a>,
        edges: &Edges,
        posted: &Posted<'a>,
        graphs: Graphs<'_, 'a>,
    ) -> Self {
        let weights = weights_on(posted, graphs);
        let mut all = weights.clone().map(Terms::Weights).chain(posted.all_linears().map(Terms::Linear));
        let count = all.clone().count();
        let dense = weights
            .count()
            .saturating_sub(usize::from(!into.uses.objectives))
            .saturating_mul(edges.weighed as usize);
        Self {
            all: into
                .carver
                .collect(count, |_| Sum::new(all.next().expect("as many as were counted"), edges)),
            terms: posted
                .all_linears()
                .map(|linear| linear.literals.len())
                .fold(dense, usize::saturating_add),
            count,
        }
    }

    /// Watches what the ranges of the rows depend on, besides the edges.
    pub fn watch(into: &mut Installer<'_, 'a>, edges: &Edges, posted: &Posted<'a>, graphs: Graphs<'_, 'a>) {
        into.watch_each(
            weights_on(posted, graphs).map(|weights| Subject::Integer(weights.total)),
            Delivery::Wake,
        );
        for linear in posted.all_linears() {
            let others = linear.literals.iter().filter(|term| edges.edge_of(term.0).is_none());
            into.watch_each(others.map(|term| Subject::Literal(term.0)), Delivery::Wake);
            into.watch_each(linear.integers.iter().map(|term| Subject::Integer(term.0)), Delivery::Wake);
        }
    }

    pub fn weights(&self) -> impl Iterator<Item = (usize, &'a Weights<'a>)> + use<'a> {
        self.all.iter().enumerate().map_while(|(index, sum)| match sum.terms {
            Terms::Weights(weights) => Some((index, weights)),
            Terms::Linear(_) => None,
        })
    }
}

/// The terms of a linear sum that are on edges, with each literal made positive.
pub fn on_edges<'e>(linear: &'e Linear, edges: &'e Edges) -> impl Iterator<Item = (u32, i64)> + Clone + 'e {
    let term = |&(literal, weight): &(_, i64)| {
        Some((edges.edge_of(literal)?, if literal.is_positive() { weight } else { -weight }))
    };
    linear.literals.iter().filter_map(term)
}

impl<'a> Sum<'a> {
    fn new(terms: Terms<'a>, edges: &Edges) -> Self {
        let (mut largest, mut count, mut norm) = (0, 0u64, 0);
        let mut note = |weight: i64| {
            largest |= weight.unsigned_abs();
            count += u64::from(weight != 0);
            norm += weight.unsigned_abs();
        };
        match terms {
            Terms::Weights(weights) => (0..weights.arcs).for_each(|arc| note(weights.of(arc))),
            Terms::Linear(linear) => on_edges(linear, edges).for_each(|(_, weight)| note(weight)),
        }
        let sum = Self { terms, bits: u64::BITS - largest.leading_zeros(), unit: 0 };
        let taken = count * u64::from(edges.nodes) / u64::from(edges.count.max(1)) / 2;
        let typical = (norm / count.max(1)) >> sum.shift();
        Self { unit: typical.max(1).ilog2() + taken.max(1).ilog2() / 2, ..sum }
    }

    /// The bits that its coefficients lose in a row.
    pub fn shift(&self) -> u32 {
        self.bits.saturating_sub(COEFFICIENT_BITS)
    }

    /// An edge's coefficient.
    pub fn of(&self, edges: &Edges, edge: u32) -> i64 {
        match self.terms {
            Terms::Weights(weights) => edges.weight(weights, edge),
            Terms::Linear(_) if edge >= edges.weighed => 0,
            Terms::Linear(linear) => {
                let weight = |literal| {
                    let place = linear.literals.binary_search_by_key(&literal, |term| term.0);
                    place.map_or(0, |place| linear.literals[place].1)
                };
                weight(edges.literal(edge)) - weight(!edges.literal(edge))
            }
        }
    }

    /// The exact range that is left for the terms on open edges. `fixed` are the edges that are chosen.
    pub fn room(&self, store: &impl View, edges: &Edges, fixed: &[u32]) -> [i128; 2] {
        let (total, [least, most]) = match self.terms {
            Terms::Weights(weights) => (
                Total::Equal(weights.total),
                [fixed.iter().map(|&edge| i128::from(edges.weight(weights, edge))).sum(); 2],
            ),
            Terms::Linear(linear) => {
                let literals = linear.literals.iter().map(|&(literal, weight)| match store.value(literal) {
                    Some(value) => (weight, value.into(), value.into()),
                    None if edges.edge_of(literal).is_none() => (weight, 0, 1),
                    None => (weight, (!literal.is_positive()).into(), (!literal.is_positive()).into()),
                });
                let integers = linear
                    .integers
                    .iter()
                    .map(|&(integer, weight)| (weight, store.min(integer), store.max(integer)));
                let rest = literals.chain(integers).fold([0; 2], |[least, most], (weight, min, max)| {
                    let [a, b] = [min, max].map(|end: i64| i128::from(weight) * i128::from(end));
                    [least + a.min(b), most + a.max(b)]
                });
                (linear.total, rest)
            }
        };
        // No sum of weights comes near an open side.
        let ([low, high], open) = (total.limits(store), i128::from(i64::MAX));
        [low.map_or(-open, |low| i128::from(low) - most), high.map_or(open, |high| i128::from(high) - least)]
    }

    /// A range that holds the rounded terms whenever `room` holds the exact ones.
    pub fn rounded(&self, [low, high]: [i128; 2], edges: &Edges) -> [i64; 2] {
        let lost = if self.shift() > 0 { 2 * edges.most_taken() as i128 } else { 0 };
        // No load comes near half of `UNLIMITED`.
        let far = i128::from(UNLIMITED);
        [
            ((low >> self.shift()) - lost).clamp(-far, far / 2) as i64,
            (high >> self.shift()).clamp(-far / 2, far) as i64,
        ]
    }
}
