//! Copying a model.

use crate::handle::{Solver, call};
use crate::refusal::Refusal;
use crate::status::Status;

/// Copies the model and the options of `source` into `target`, a solver without a model from any
/// constructor. The two then share nothing, and every literal, integer and graph has the same number in
/// both. `source` may be sealed or not, and does not change; it keeps the text of an error.
///
/// The copy is not sealed, so it can be added to. Of a sealed model it also has, as clauses, what holds for
/// good: the facts assigned at level 0, the bounds that have moved there, and the clauses added since
/// sealing. It has no levels, no search and no solution. `target` keeps its own stop callback and time limit.
///
/// secateur_buffer_size() gives a size for the target, with those counted among the clauses. If the copy does
/// not fit, the status is SECATEUR_ERROR_OUT_OF_MEMORY, the text says how many bytes it needs, and none are
/// taken. A target that has a model, or is the source, gives SECATEUR_ERROR_WRONG_PHASE. A model with
/// a filter or a branching rule of yours gives SECATEUR_ERROR_BAD_ARGUMENT: add those after copying.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn secateur_copy(source: *mut Solver, target: *mut Solver) -> Status {
    // SAFETY: the header's contract, which holds for both solvers.
    unsafe {
        call(source, "secateur_copy", |core| {
            let target = target.as_ref().ok_or(Refusal::Null("target"))?;
            let mut target = target.core.try_borrow_mut().map_err(|_| Refusal::BusyTarget)?;
            Ok(core.copy_into(&mut target)?)
        })
    }
}
