//! Calls that can be stopped, and setting what stops them.

use core::ffi::c_void;

use secateur::Outcome;

use crate::handle::{Core, Solver, call_with_handle};
use crate::poll::StopCallback;
use crate::refusal::Result;
use crate::status::Status;

/// [`call`](crate::handle::call), for a body that the callback and the time limit can stop.
///
/// # Safety
/// That of `call`.
pub(crate) unsafe fn call_stoppable(
    solver: *mut Solver,
    function: &str,
    body: impl FnOnce(&mut Core) -> Result<'static, Outcome>,
) -> Status {
    // SAFETY: the contract is the same.
    unsafe { call_stoppable_with_handle(solver, function, |_, core| body(core)) }
}

/// [`call_stoppable`], for a body that needs the handle too.
///
/// # Safety
/// That of `call`.
pub(crate) unsafe fn call_stoppable_with_handle(
    solver: *mut Solver,
    function: &str,
    body: impl FnOnce(&Solver, &mut Core) -> Result<'static, Outcome>,
) -> Status {
    // SAFETY: the contract is the same. The core is lent `stop` as if for good, but gives it back before
    // it is dropped, and nothing unwinds in between.
    unsafe {
        call_with_handle(solver, function, |handle, core| {
            let stop = handle.stop.get().start();
            core.set_stop_callback(Some(&*core::ptr::from_ref(&stop)));
            let outcome = body(handle, core);
            core.set_stop_callback(None);
            outcome
        })
    }
}

/// Sets a callback that searches and secateur_propagate() poll as they work, or with NULL removes it. When
/// it returns anything but 0, they return SECATEUR_STOPPED.
///
/// It is passed `context`, runs often and on the calling thread, and should be quick. To stop from another
/// thread or a signal handler, let it read a flag. A call from it into the same solver is refused with
/// SECATEUR_ERROR_WRONG_PHASE. It must return: no longjmp() and no exception.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn secateur_set_stop_callback(
    solver: *mut Solver,
    callback: StopCallback,
    context: *mut c_void,
) -> Status {
    // SAFETY: the header's contract.
    unsafe {
        call_with_handle(solver, "secateur_set_stop_callback", |handle, _| {
            let mut stop = handle.stop.get();
            (stop.callback, stop.context) = (callback, context);
            handle.stop.set(stop);
            Ok(())
        })
    }
}

/// Limits each later call of a search or of secateur_propagate() to `milliseconds` of elapsed time, after
/// which it returns SECATEUR_STOPPED. 0, the default, is no limit.
///
/// On 200,000 nodes a call runs over by less than 0.1 s. Sealing is not limited. A stop callback and
/// budgets apply as well. A freestanding build of the library lacks this function.
#[cfg(feature = "hosted")]
#[unsafe(no_mangle)]
pub unsafe extern "C" fn secateur_set_time_limit(solver: *mut Solver, milliseconds: u64) -> Status {
    // SAFETY: the header's contract.
    unsafe {
        call_with_handle(solver, "secateur_set_time_limit", |handle, _| {
            let mut stop = handle.stop.get();
            stop.milliseconds = milliseconds;
            handle.stop.set(stop);
            Ok(())
        })
    }
}
