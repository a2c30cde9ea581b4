//! Constraints that a literal switches on.

use crate::handle::{Solver, call};
use crate::ids::{Id, Literal};
use crate::status::Status;

/// Makes the calls from here on hold only if `literal` is true, until this is called with another literal or
/// with 0. Those calls are a section, and the literal is its switch. End the last section before sealing.
///
/// A section deduces nothing until its switch is true, not even that the switch must be false. From then on
/// it is as strong as ever, and each of its reasons holds the switch. Its clauses just gain the negated
/// switch.
///
/// While the switch is false, the variables that the section has made rest: Booleans, nodes and arcs are
/// false, and integers take their least values. Outside the section, its integers have no value literals. So
/// make variables, weights among them, outside if they are to mean something either way.
///
/// A section builds on what is posted outside, but nothing outside builds on a section: an order needs its
/// shape in the same section or in none. An undirected shape from outside needs its
/// secateur_orientation() made there.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn secateur_only_if(solver: *mut Solver, literal: Literal) -> Status {
    // SAFETY: the header's contract.
    unsafe {
        call(solver, "secateur_only_if", |core| {
            Ok(core.only_if((literal.0 != 0).then(|| literal.get("literal")).transpose()?)?)
        })
    }
}
