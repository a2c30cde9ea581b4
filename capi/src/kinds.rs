//! Each kind of handle has values of its own, so that one is never taken for another.

use core::fmt;

/// The handle of a solver's first integer. No literal or graph has the value of an integer.
pub const SECATEUR_FIRST_INTEGER: u32 = 1_000_000_000;
/// The handle of a solver's first graph. No literal or integer has the value of a graph.
pub const SECATEUR_FIRST_GRAPH: u32 = 2_000_000_000;
/// A negated integer lies above this, and the negated literals above that.
const PAST_GRAPHS: u32 = 3_000_000_000;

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
