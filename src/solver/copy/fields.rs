//! How each kind of field is copied, and from that each record.
//!
//! A record owns its arrays, and shares only a graph, a walk and the values of an integer. So it takes no more memory in
//! the copy than posting it did.

use super::Copier;
use crate::arena::Table;
use crate::propagators::integers::arithmetic::Operation;
use crate::propagators::integers::comparison::{Comparison, Relation};
use crate::propagators::integers::reified::Reifier;
use crate::relaxation::lagrangian::Hook;
use crate::solver::error::Result;
use crate::solver::model::keep;
use crate::store::{Fact, Graph, GraphVar, Integer, Literal, Run};
use crate::structure::domain::Domain;
use crate::structure::total::Total;
use crate::structure::walk::{Kind, Walk};
use crate::structure::{
    Allowed, Characteristic, CircuitPropagators, Constraint, MeasurePropagators, Tally, TreePropagators,
    Visit,
};

/// A constraint as a model keeps it. [`record!`] makes it one.
pub trait Record<'a>: Constraint<'a> {
    /// Posts the same in a copy that has all its variables, and all records before it.
    fn copy(&self, to: &mut Copier<'_>) -> Result;

    /// Asked of all records before any is copied.
    fn check_copy(&self) -> Result {
        Ok(())
    }
}

/// Makes a struct a [`Record`] that is copied field by field. It does not compile if a field is left out.
///
/// `in weights` joins the copy to that chain of its `graph`, by `older`. `as Shape::Tree` makes it that graph's shape.
macro_rules! record {
    ($name:ident $(<$life:lifetime>)? { $($field:tt),* } $(in $chain:ident)? $(as $shape:path)?) => {
        impl<'a> $crate::solver::copy::Record<'a> for $name $(<$life>)? {
            fn copy(&self, to: &mut $crate::solver::copy::Copier<'_>) -> Result {
                let new = $name {
                    $($field: $crate::solver::copy::Field::copy(&self.$field, to)?,)*
                    $(older: to.model.graph(to.handle(self.graph))?.$chain,)?
                };
                let _posted = to.model.post(&mut to.arena, new)?;
                $(to.model.amend(to.handle(self.graph), |graph| graph.$chain = Some(_posted));)?
                $(to.model.set_shape(self.graph, $shape(_posted));)?
                Ok(())
            }
        }
    };
}
pub(in crate::solver) use record;

/// A part of a record.
pub trait Field {
    /// The same type, pointing into the copy.
    type In<'b>;

    fn copy<'b>(&self, to: &mut Copier<'b>) -> Result<Self::In<'b>>;
}

/// A field that points into no solver.
pub trait Plain: Copy + 'static {}

macro_rules! plain {
    ($($type:ty),*) => { $(impl Plain for $type {})* };
}

plain!(bool, u32, i64, usize, Fact, Graph, Integer, Literal, Run, Tally, Total);
plain!(
    Operation,
    Reifier,
    Characteristic,
    Relation,
    Visit,
    CircuitPropagators,
    Hook,
    MeasurePropagators,
    TreePropagators
);

impl<T: Plain, U: Plain> Plain for (T, U) {}
impl<T: Plain, const N: usize> Plain for [T; N] {}

impl<T: Plain> Field for T {
    type In<'b> = T;

    fn copy(&self, _: &mut Copier) -> Result<T> {
        Ok(*self)
    }
}

impl<T: Plain> Field for &[T] {
    type In<'b> = &'b [T];

    fn copy<'b>(&self, to: &mut Copier<'b>) -> Result<&'b [T]> {
        Ok(to.arena.carve(|carver| carver.copy(self))?)
    }
}

/// Implements [`Field`] for types that point into a solver. Each entry makes the new value from the old one.
macro_rules! fields {
    (|$old:ident, $to:ident| $($type:ty as $copy:ty => $new:expr,)*) => {$(
        impl Field for $type {
            type In<'b> = $copy;

            fn copy<'b>(&self, $to: &mut Copier<'b>) -> Result<$copy> {
                let $old = *self;
                Ok($new)
            }
        }
    )*};
}

fields! { |old, to|
    Table<'_, i64> as Table<'b, i64> => Table::new(to.arena.carve(|carver| carver.copy(old.items()))?),
    Domain<'_> as Domain<'b> => to.model.same_domain(old),
    &[Domain<'_>] as &'b [Domain<'b>] => keep(&mut to.arena, old.iter().map(|&it| to.model.same_domain(it)))?,
    Comparison<'_> as Comparison<'b> => Comparison { left: to.model.same_domain(old.left), relation: old.relation, right: to.model.same_domain(old.right) },
    // A graph that a path has extended is that record's own.
    GraphVar<'_> as GraphVar<'b> => match old.node_runs[1].len {
        0 => to.model.graph(to.handle(old))?.var,
        _ => to.rebuilt(&old)?,
    },
    Walk<'_> as Walk<'b> => to.model.graph(to.handle(old.graph))?.walk().expect("the shape that it was posted on"),
    Option<Walk<'_>> as Option<Walk<'b>> => old.map(|walk| walk.copy(to)).transpose()?,
    Kind<'_> as Kind<'b> => match old {
        Kind::Single => Kind::Single,
        Kind::Path { first_end } => Kind::Path { first_end },
        Kind::Routes { depot, count } => Kind::Routes { depot, count: count.copy(to)? },
    },
    Allowed<'_> as Allowed<'b> => match old {
        Allowed::Between { low, high } => Allowed::Between { low: low.copy(to)?, high: high.copy(to)? },
        Allowed::Equal(integers) => Allowed::Equal(integers.copy(to)?),
        Allowed::Exactly { count, except } => Allowed::Exactly { count, except },
    },
}
