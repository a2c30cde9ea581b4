//! Facts as C writes them.

use core::mem::MaybeUninit;

use secateur::Integer;

use crate::arguments::{array, output};
use crate::handle::call_alone;
use crate::ids::{Id, IntegerId, Literal};
use crate::refusal::{Refusal, Result};
use crate::status::Status;

/// A kind of fact: the literal `subject` is true.
pub const SECATEUR_FACT_LITERAL: i32 = 1;
/// A kind of fact: the integer `subject` is at least `value`.
pub const SECATEUR_FACT_AT_LEAST: i32 = 2;
/// A kind of fact: the integer `subject` is at most `value`.
pub const SECATEUR_FACT_AT_MOST: i32 = 3;

/// A statement about one variable. Clauses, assumptions, deductions and reasons are made of these.
/// secateur_fact_literal(), secateur_fact_at_least() and secateur_fact_at_most() make them.
#[derive(Clone, Copy)]
#[repr(C)]
pub struct Fact {
    /// SECATEUR_FACT_LITERAL, SECATEUR_FACT_AT_LEAST or SECATEUR_FACT_AT_MOST.
    pub kind: i32,
    /// The literal or the integer.
    pub subject: i32,
    /// The bound. For a literal the library ignores it, and writes 0.
    pub value: MaybeUninit<i64>,
}

impl Fact {
    /// No fact: the end of a clause, or no decision.
    pub(crate) const NONE: Self = Self::new(0, 0, 0);

    const fn new(kind: i32, subject: i32, value: i64) -> Self {
        Self { kind, subject, value: MaybeUninit::new(value) }
    }

    pub(crate) fn is_none(&self) -> bool {
        (self.kind, self.subject) == (0, 0) && self.value() == 0
    }

    fn value(&self) -> i64 {
        debug_assert_ne!(self.kind, SECATEUR_FACT_LITERAL);
        // SAFETY: by the header's contract, only a literal's value may be unset, and none is asked for.
        unsafe { self.value.assume_init() }
    }

    pub(crate) fn get(self) -> Result<'static, secateur::Fact> {
        let Self { kind, subject, .. } = self;
        let integer = || IntegerId(subject.cast_unsigned()).get("subject");
        match kind {
            SECATEUR_FACT_LITERAL => Ok(Literal(subject).get("subject")?.into()),
            SECATEUR_FACT_AT_LEAST => Ok(secateur::Fact::AtLeast(integer()?, self.value())),
            SECATEUR_FACT_AT_MOST => Ok(secateur::Fact::AtMost(integer()?, self.value())),
            _ => Err(Refusal::UnknownConstant("kind", kind)),
        }
    }
}

impl From<secateur::Fact> for Fact {
    fn from(fact: secateur::Fact) -> Self {
        let bound =
            |kind, integer: Integer, value| Self::new(kind, IntegerId::from(integer).0.cast_signed(), value);
        match fact {
            secateur::Fact::Literal(literal) => Self::new(SECATEUR_FACT_LITERAL, literal.to_dimacs(), 0),
            secateur::Fact::AtLeast(integer, value) => bound(SECATEUR_FACT_AT_LEAST, integer, value),
            secateur::Fact::AtMost(integer, value) => bound(SECATEUR_FACT_AT_MOST, integer, value),
            _ => unreachable!("a fact without a kind"),
        }
    }
}

/// An input array of facts, all checked before the first is given.
///
/// # Safety
/// That of [`array`].
pub(crate) unsafe fn fact_array<'a>(
    facts: *const Fact,
    count: usize,
    name: &'static str,
) -> Result<'static, impl Iterator<Item = secateur::Fact> + Clone + 'a> {
    // SAFETY: the contract is the same.
    let facts: &'a [Fact] = unsafe { array(facts, count, name) }?;
    facts.iter().try_for_each(|fact| fact.get().map(drop))?;
    Ok(facts.iter().filter_map(|fact| fact.get().ok()))
}

/// Sets `*negated` to the opposite of `fact`: of "x is at least 5", that is "x is at most 4".
///
/// A bound that every int64_t meets has no opposite, and gives SECATEUR_ERROR_BAD_ARGUMENT.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn secateur_fact_negated(fact: Fact, negated: *mut Fact) -> Status {
    // SAFETY: the header's contract.
    call_alone(|| unsafe {
        let always_holds = Refusal::Bad("the bound always holds, so it has no negation");
        output(negated, "negated")?.set(fact.get()?.negated().ok_or(always_holds)?.into())
    })
}
