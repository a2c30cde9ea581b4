//! Stopping a call: the caller's callback, and the time limit.

use core::ffi::c_void;
use core::ptr::null_mut;

use secateur::Outcome;

use crate::handle::{Core, Solver, call_with_handle};
use crate::refusal::Result;
use crate::status::Status;

/// Returns 0 to let the solver go on, and anything else to stop it.
pub type StopCallback = Option<unsafe extern "C" fn(context: *mut c_void) -> i32>;

#[derive(Clone, Copy)]
pub(crate) struct Stop {
    callback: StopCallback,
    context: *mut c_void,
    /// What one call may take. 0 is no limit.
    #[cfg(feature = "hosted")]
    milliseconds: u64,
}

// SAFETY: it is polled only by the thread that is calling its solver.
unsafe impl Sync for Stop {}

impl Stop {
    pub(crate) const NEVER: Self = Self {
        callback: None,
        context: null_mut(),
        #[cfg(feature = "hosted")]
        milliseconds: 0,
    };

    fn is_asked_for(&self) -> bool {
        // SAFETY: the caller of `secateur_set_stop_callback` vouches for the callback and its context.
        self.callback.is_some_and(|callback| unsafe { callback(self.context) } != 0)
    }

    /// The question that a call which starts now polls.
    #[cfg(feature = "hosted")]
    fn start(self) -> impl Fn() -> bool + Sync {
        let limit = self.milliseconds.saturating_mul(1000);
        let deadline = (limit > 0).then(|| microseconds().saturating_add(limit));
        move || self.is_asked_for() || deadline.is_some_and(|deadline| microseconds() >= deadline)
    }

    #[cfg(not(feature = "hosted"))]
    fn start(self) -> impl Fn() -> bool + Sync {
        move || self.is_asked_for()
    }
}

#[cfg(feature = "hosted")]
fn microseconds() -> u64 {
    // SAFETY: zeros are a valid time, and the call writes nothing but that.
    let now = unsafe {
        let mut now = core::mem::zeroed::<libc::timespec>();
        libc::clock_gettime(libc::CLOCK_MONOTONIC, &mut now);
        now
    };
    now.tv_sec as u64 * 1_000_000 + now.tv_nsec as u64 / 1000
}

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
            handle.stop.set(Stop { milliseconds, ..handle.stop.get() });
            Ok(())
        })
    }
}
