//! The handles of variables. Each kind has values of its own, so that one is never taken for another.

use core::fmt;

use secateur::{Graph, Integer};

use crate::arguments::array;
use crate::refusal::{Refusal, Result};

/// The handle of a solver's first integer. No literal or graph has the value of an integer.
pub const SECATEUR_FIRST_INTEGER: u32 = 1_000_000_000;
/// The handle of a solver's first graph. No literal or integer has the value of a graph.
pub const SECATEUR_FIRST_GRAPH: u32 = 2_000_000_000;
/// A negated integer lies above this, and the negated literals above that.
const PAST_GRAPHS: u32 = 3_000_000_000;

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

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Kind {
    Literal,
    Integer,
    Graph,
}

impl Kind {
    /// C converts between signed and unsigned without a word, so the kind depends on the 32 bits alone.
    pub(crate) fn of(bits: u32) -> Option<Self> {
        match bits {
            _ if secateur::Literal::from_dimacs(bits.cast_signed()).is_some() => Some(Self::Literal),
            SECATEUR_FIRST_INTEGER..SECATEUR_FIRST_GRAPH => Some(Self::Integer),
            SECATEUR_FIRST_GRAPH..PAST_GRAPHS => Some(Self::Graph),
            _ => None,
        }
    }

    fn check(self, bits: u32, name: &str) -> Result<'_, u32> {
        if Self::of(bits) == Some(self) { Ok(bits) } else { Err(Refusal::WrongKind(name, self, bits)) }
    }
}

impl fmt::Display for Kind {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(match self {
            Self::Literal => "a literal",
            Self::Integer => "an integer",
            Self::Graph => "a graph",
        })
    }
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
        Kind::Integer.check(self.0, name).map(|bits| Integer::from_index(bits - SECATEUR_FIRST_INTEGER))
    }
}

impl Id for GraphId {
    type Checked = Graph;

    fn get(self, name: &str) -> Result<'_, Graph> {
        Kind::Graph.check(self.0, name).map(|bits| Graph::from_index(bits - SECATEUR_FIRST_GRAPH))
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
