//! The handles of variables, to and from those of the core.

use secateur::{Graph, Integer};

use crate::arguments::array;
use crate::kinds::{Kind, SECATEUR_FIRST_GRAPH, SECATEUR_FIRST_INTEGER};
use crate::refusal::{Refusal, Result};

/// A Boolean or its negation, as in DIMACS: the Boolean with index i is i + 1, and -literal is the
/// opposite of literal. It is never 0.
#[derive(Clone, Copy)]
#[repr(transparent)]
pub struct Literal(pub(crate) i32);

/// An integer variable. A solver indexes them from 0 as they are made, and the one with index i is
/// SECATEUR_FIRST_INTEGER + i.
#[derive(Clone, Copy)]
#[repr(transparent)]
pub struct IntegerId(pub(crate) u32);

/// A graph variable. A solver indexes them from 0 as they are made, and the one with index i is
/// SECATEUR_FIRST_GRAPH + i.
#[derive(Clone, Copy)]
#[repr(transparent)]
pub struct GraphId(u32);

fn check(kind: Kind, bits: u32, name: &str) -> Result<'_, u32> {
    if Kind::of(bits) == Some(kind) { Ok(bits) } else { Err(Refusal::WrongKind(name, kind, bits)) }
}

/// A handle as C gives it.
pub(crate) trait Id: Copy {
    type Checked;

    /// Checks its kind. Whether the model has such a variable is for the core to say.
    fn get(self, name: &str) -> Result<'_, Self::Checked>;
}

impl Id for Literal {
    type Checked = secateur::Literal;

    fn get(self, name: &str) -> Result<'_, secateur::Literal> {
        let refusal = Refusal::WrongKind(name, Kind::Literal, self.0.cast_unsigned());
        secateur::Literal::from_dimacs(self.0).ok_or(refusal)
    }
}

impl Id for IntegerId {
    type Checked = Integer;

    fn get(self, name: &str) -> Result<'_, Integer> {
        check(Kind::Integer, self.0, name).map(|bits| Integer::from_index(bits - SECATEUR_FIRST_INTEGER))
    }
}

impl Id for GraphId {
    type Checked = Graph;

    fn get(self, name: &str) -> Result<'_, Graph> {
        check(Kind::Graph, self.0, name).map(|bits| Graph::from_index(bits - SECATEUR_FIRST_GRAPH))
    }
}

/// An input array of handles, all checked before the first is given.
///
/// # Safety
/// That of [`array`].
pub(crate) unsafe fn id_array<'a, T: Id + 'a>(
    ids: *const T,
    count: usize,
    name: &'static str,
) -> Result<'static, impl Iterator<Item = T::Checked> + Clone + 'a> {
    // SAFETY: the contract is the same.
    let ids: &'a [T] = unsafe { array(ids, count, name) }?;
    ids.iter().try_for_each(|id| id.get(name).map(drop))?;
    Ok(ids.iter().map(|id| id.get("").ok().expect("a checked handle")))
}

/// Handles, each with a weight. `names` are those of the two arrays.
///
/// # Safety
/// As for [`id_array`], of both.
pub(crate) unsafe fn terms<'a, T: Id + 'a>(
    ids: *const T,
    weights: *const i64,
    len: usize,
    names: [&'static str; 2],
) -> Result<'static, impl Iterator<Item = (T::Checked, i64)> + Clone + 'a> {
    // SAFETY: the caller vouches for both.
    unsafe { Ok(id_array(ids, len, names[0])?.zip(array(weights, len, names[1])?.iter().copied())) }
}

impl From<secateur::Literal> for Literal {
    fn from(literal: secateur::Literal) -> Self {
        Self(literal.to_dimacs())
    }
}

impl From<Integer> for IntegerId {
    fn from(integer: Integer) -> Self {
        Self(SECATEUR_FIRST_INTEGER + integer.index())
    }
}

impl From<Graph> for GraphId {
    fn from(graph: Graph) -> Self {
        Self(SECATEUR_FIRST_GRAPH + graph.index())
    }
}
