//! A host's point: a value for each Boolean that the host has.

use crate::arena::{Carver, Stack};
use crate::rows::Part;
use crate::store::{Literal, Store};

/// A Boolean that the host lacks has no number.
pub struct Point<'a>(Stack<'a, f64>);

impl<'a> Point<'a> {
    pub fn new(carver: &mut Carver<'a>, booleans: usize) -> Self {
        Self(carver.stack(booleans))
    }

    /// Fails with a literal whose Boolean is given twice.
    pub fn load(
        &mut self,
        store: &Store,
        mut values: impl Iterator<Item = (Literal, f64)>,
    ) -> Result<(), Literal> {
        self.0.refill(store.booleans() as usize, f64::NAN);
        values.try_for_each(|(literal, value)| {
            let value = if literal.is_positive() { value } else { 1.0 - value };
            let old = core::mem::replace(&mut self.0[literal.boolean() as usize], value);
            if old.is_nan() { Ok(()) } else { Err(literal) }
        })
    }

    /// The value of a positive literal.
    #[inline]
    pub fn get(&self, literal: Literal) -> Option<f64> {
        Some(self.0[literal.boolean() as usize]).filter(|value| !value.is_nan())
    }

    pub fn all(&self) -> impl Iterator<Item = (Literal, f64)> {
        (0..self.0.len() as u32).map(|it| Literal::new(it, true)).filter_map(|it| Some((it, self.get(it)?)))
    }

    /// Whether it has a part's edges, and not the ways in which they are taken.
    pub fn lacks_ways(&self, part: &Part) -> bool {
        part.edge(0).is_some_and(|edge| self.get(edge).is_some() && self.get(part.graph.arc(0)).is_none())
    }

    /// What a separator is told of a literal. An edge is taken half either way, if the host does not say which.
    #[inline]
    pub fn estimate(&self, literal: Literal, part: &Part, store: &Store) -> f32 {
        let positive = Literal::new(literal.boolean(), true);
        let known = |literal| store.value(literal).map(|it| u8::from(it).into()).or(self.get(literal));
        let half = || Some(known(part.edge(part.graph.arc_of(positive)?)?)? / 2.0);
        let value = known(positive).or_else(half).unwrap_or(0.0).clamp(0.0, 1.0) as f32;
        if literal.is_positive() { value } else { 1.0 - value }
    }
}
