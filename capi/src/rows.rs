//! Rows and clauses for a host to take over.

use crate::arguments::{OutputArray, array, named_output_array, output_array};
use crate::facts::Fact;
use crate::handle::{Solver, call};
use crate::ids::{Literal, id_array};
use crate::refusal::Result;
use crate::status::Status;
use crate::stop::call_stoppable;

/// A term of a row. It counts `weight` if its literal is true, and otherwise 0.
#[derive(Clone, Copy)]
#[repr(C)]
pub struct Term {
    /// It is not 0.
    pub weight: i64,
    /// It is positive, and comes once in a row.
    pub literal: Literal,
}

/// A sum that in every solution lies from `min` to `max`. A row without terms says that there is no solution.
#[derive(Clone, Copy)]
#[repr(C)]
pub struct Row {
    /// With INT64_MIN there is no lower limit.
    pub min: i64,
    /// With INT64_MAX there is no upper limit.
    pub max: i64,
    /// The place of its first term in the array of terms.
    pub first: usize,
    /// The number of its terms.
    pub length: usize,
}

struct Matrix<'a> {
    rows: OutputArray<'a, Row>,
    terms: OutputArray<'a, Term>,
}

impl Matrix<'_> {
    /// # Safety
    /// That of [`output_array`], for both.
    unsafe fn new(
        rows: (*mut Row, usize, *mut usize),
        terms: (*mut Term, usize, *mut usize),
    ) -> Result<'static, Self> {
        // SAFETY: the contract is the same.
        unsafe {
            Ok(Self {
                rows: named_output_array(rows, ["rows", "row_count"])?,
                terms: named_output_array(terms, ["terms", "term_count"])?,
            })
        }
    }

    fn push(&mut self, row: secateur::Row) {
        let first = self.terms.len();
        row.terms(|literal, weight| self.terms.push(Term { weight, literal: literal.into() }));
        self.rows.push(Row { min: row.min, max: row.max, first, length: self.terms.len() - first });
    }

    fn finish(self) -> Result<'static> {
        self.rows.finish().and(self.terms.finish())
    }
}

/// Gives the model's simple rules as rows, for a host to take over: the literals that are decided, the degrees,
/// that an arc needs its ends, and the sums. It writes them to `rows` and their terms to `terms`, and sets
/// `*row_count` and `*term_count` to their numbers.
///
/// They hold in every solution, and are mostly not all of the model. Those of sections are left out, and an
/// integer is replaced by its bounds. The solver is sealed and at level 0. A search in progress ends, and the
/// model is propagated with SECATEUR_EFFORT_CHEAP first. If either array is too short, the status is
/// SECATEUR_ERROR_SHORT_ARRAY and both counts are still set.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn secateur_rules(
    solver: *mut Solver,
    rows: *mut Row,
    row_capacity: usize,
    row_count: *mut usize,
    terms: *mut Term,
    term_capacity: usize,
    term_count: *mut usize,
) -> Status {
    // SAFETY: the header's contract.
    unsafe {
        call(solver, "secateur_rules", |core| {
            let mut matrix =
                Matrix::new((rows, row_capacity, row_count), (terms, term_capacity, term_count))?;
            core.rules(|row| matrix.push(row))?;
            matrix.finish()
        })
    }
}

/// Gives the rules of secateur_rules() as clauses of literals, with no new variable. It writes them to `facts`,
/// and sets `*count` to the items written. Each clause is followed by an item whose `kind` is 0.
///
/// A row's limit is left out if it takes more than `most` clauses or 65,536, or has more than 64 literals and
/// is not one clause. With 256, a degree of 2 is given in full at up to 12 edges. If the items are more than
/// `capacity`, the status is SECATEUR_ERROR_SHORT_ARRAY and `*count` is still set.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn secateur_rule_clauses(
    solver: *mut Solver,
    most: u32,
    facts: *mut Fact,
    capacity: usize,
    count: *mut usize,
) -> Status {
    // SAFETY: the header's contract.
    unsafe {
        call(solver, "secateur_rule_clauses", |core| {
            let mut facts = output_array(facts, capacity, count, "facts")?;
            core.rule_clauses(most, |it| {
                facts.push(it.map_or(Fact::NONE, |it| secateur::Fact::from(it).into()))
            })?;
            facts.finish()
        })
    }
}

/// Finds rows that hold in every solution and that a point breaks. The point gives `literals[i]` the value
/// `values[i]`, from 0 to 1. It writes `row_capacity` rows at most to `rows`, the furthest from the point first,
/// and their terms to `terms`. It sets `*row_count` and `*term_count` to their numbers, and returns SECATEUR_OK,
/// or SECATEUR_STOPPED with no row.
///
/// List each Boolean that you have, once, also where its value is 0: a row has no others. A whole-numbered point
/// gets a row unless some solution agrees with it: where no separator finds one, secateur_solve() decides, which
/// replaces the last solution. A value within 0.0001 of 0 or 1 is whole. A point with fractions may break a row that
/// is not found, above all if it breaks secateur_rules(). It needs no objective.
///
/// The solver was sealed with the option "reserve.separation", and is at level 0. A search in progress ends, and the
/// model is propagated with SECATEUR_EFFORT_CHEAP first. The separators themselves cannot be stopped. `row_capacity`
/// is 1 or more. If the terms are more than `term_capacity`, the status is SECATEUR_ERROR_SHORT_ARRAY and both counts
/// are still set.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn secateur_separate(
    solver: *mut Solver,
    literals: *const Literal,
    values: *const f64,
    count: usize,
    rows: *mut Row,
    row_capacity: usize,
    row_count: *mut usize,
    terms: *mut Term,
    term_capacity: usize,
    term_count: *mut usize,
) -> Status {
    // SAFETY: the header's contract.
    unsafe {
        call_stoppable(solver, "secateur_separate", |core| {
            let point =
                id_array(literals, count, "literals")?.zip(array(values, count, "values")?.iter().copied());
            let mut matrix =
                Matrix::new((rows, row_capacity, row_count), (terms, term_capacity, term_count))?;
            let outcome = core.separate(point, row_capacity, |row| matrix.push(row))?;
            matrix.finish().map(|()| outcome)
        })
    }
}
