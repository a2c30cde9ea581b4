//! Handles of variables, and the facts that can hold of them.

use core::fmt;
use core::ops::Not;

/// The most Booleans, and the most integers, that a model holds.
pub const MOST_VARIABLES: u32 = (1 << 29) - 1;

/// A Boolean variable or its negation. `!literal` is the other one.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Literal(pub(crate) u32);

impl Literal {
    /// Reads ±(index + 1), as in DIMACS. Gives `None` for 0 and for numbers that no model reaches.
    pub fn from_dimacs(number: i32) -> Option<Self> {
        let index = number.unsigned_abs().checked_sub(1).filter(|&index| index < MOST_VARIABLES)?;
        Some(Self::new(index, number > 0))
    }

    /// The literal as ±(index + 1).
    pub fn to_dimacs(self) -> i32 {
        let number = self.boolean() as i32 + 1;
        if self.is_positive() { number } else { -number }
    }

    pub(crate) fn new(boolean: u32, positive: bool) -> Self {
        Self(2 * boolean + u32::from(!positive))
    }

    pub(crate) fn boolean(self) -> u32 {
        self.0 / 2
    }

    pub(crate) fn is_positive(self) -> bool {
        self.0 & 1 == 0
    }
}

impl Not for Literal {
    type Output = Self;

    fn not(self) -> Self {
        Self(self.0 ^ 1)
    }
}

impl fmt::Debug for Literal {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "Literal({})", self.to_dimacs())
    }
}

/// Declares a handle: a number that a solver gives out and checks when it comes back.
macro_rules! handle {
    ($(#[$doc:meta])* $name:ident) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        pub struct $name(pub(crate) u32);

        impl $name {
            /// The handle with this number. A solver checks it when it is used.
            pub fn from_index(index: u32) -> Self {
                Self(index)
            }

            /// The handle's number. A solver counts each kind of handle from 0.
            pub fn index(self) -> u32 {
                self.0
            }
        }
    };
}

handle! {
    /// An integer variable: a pair of 64-bit bounds.
    Integer
}

handle! {
    /// A graph variable: fixed nodes and arcs, with a Boolean for each that tells whether it is chosen.
    Graph
}

/// A statement about one variable. Assumptions, clauses, deductions and reasons are made of these.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum Fact {
    /// The literal is true.
    Literal(Literal),
    /// The integer is at least this.
    AtLeast(Integer, i64),
    /// The integer is at most this.
    AtMost(Integer, i64),
}

impl Fact {
    /// The opposite fact. A bound that every 64-bit number meets has none.
    pub fn negated(self) -> Option<Self> {
        Some(match self {
            Self::Literal(literal) => Self::Literal(!literal),
            Self::AtLeast(integer, value) => Self::AtMost(integer, value.checked_sub(1)?),
            Self::AtMost(integer, value) => Self::AtLeast(integer, value.checked_add(1)?),
        })
    }

    /// The integer of a bound.
    pub(crate) fn integer(self) -> Option<Integer> {
        if let Self::AtLeast(integer, _) | Self::AtMost(integer, _) = self { Some(integer) } else { None }
    }

    pub(crate) fn unpack(self) -> Atom {
        match self {
            Self::Literal(literal) => Atom::Literal(literal),
            Self::AtLeast(integer, value) => Atom::Bound(Bound::lower(integer, value)),
            Self::AtMost(integer, value) => Atom::Bound(Bound::upper(integer, value)),
        }
    }
}

impl From<Literal> for Fact {
    fn from(literal: Literal) -> Self {
        Self::Literal(literal)
    }
}

/// A fact with its two kinds of bound made one.
#[derive(Clone, Copy)]
pub enum Atom {
    Literal(Literal),
    Bound(Bound),
}

/// "This side is at least `value`". Side `2x` is the integer `x`, and side `2x + 1` is `!x`, its
/// bitwise complement. So upper bounds rise like lower ones, and no negation overflows.
#[derive(Clone, Copy)]
pub struct Bound {
    pub side: u32,
    pub value: i64,
}

impl Bound {
    pub fn lower(integer: Integer, value: i64) -> Self {
        Self { side: 2 * integer.0, value }
    }

    pub fn upper(integer: Integer, value: i64) -> Self {
        Self { side: 2 * integer.0 + 1, value: !value }
    }

    pub fn is_upper(self) -> bool {
        self.side & 1 == 1
    }

    pub fn integer(self) -> Integer {
        Integer(self.side / 2)
    }

    /// The bound as the caller sees it.
    pub fn limit(self) -> i64 {
        if self.is_upper() { !self.value } else { self.value }
    }
}

impl From<Bound> for Fact {
    fn from(bound: Bound) -> Self {
        let make = if bound.is_upper() { Self::AtMost } else { Self::AtLeast };
        make(bound.integer(), bound.limit())
    }
}
