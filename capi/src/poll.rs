//! What a running call polls: the caller's stop callback, and the clock.

use core::ffi::c_void;
use core::ptr::null_mut;

/// Returns 0 to let the solver go on, and anything else to stop it.
pub type StopCallback = Option<unsafe extern "C" fn(context: *mut c_void) -> i32>;

#[derive(Clone, Copy)]
pub(crate) struct Stop {
    pub(crate) callback: StopCallback,
    pub(crate) context: *mut c_void,
    /// What one call may take. 0 is no limit.
    #[cfg(feature = "hosted")]
    pub(crate) milliseconds: u64,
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
    pub(crate) fn start(self) -> impl Fn() -> bool + Sync {
        let limit = self.milliseconds.saturating_mul(1000);
        let deadline = (limit > 0).then(|| microseconds().saturating_add(limit));
        move || self.is_asked_for() || deadline.is_some_and(|deadline| microseconds() >= deadline)
    }

    #[cfg(not(feature = "hosted"))]
    pub(crate) fn start(self) -> impl Fn() -> bool + Sync {
        move || self.is_asked_for()
    }
}

#[cfg(all(feature = "hosted", windows))]
fn microseconds() -> u64 {
    #[link(name = "kernel32")]
    unsafe extern "system" {
        safe fn QueryPerformanceCounter(ticks: &mut i64) -> i32;
        safe fn QueryPerformanceFrequency(ticks_a_second: &mut i64) -> i32;
    }
    let (mut ticks, mut ticks_a_second) = (0, 1);
    QueryPerformanceCounter(&mut ticks);
    QueryPerformanceFrequency(&mut ticks_a_second);
    (i128::from(ticks) * 1_000_000 / i128::from(ticks_a_second)) as u64
}

#[cfg(all(feature = "hosted", not(windows)))]
fn microseconds() -> u64 {
    // SAFETY: zeros are a valid time, and the call writes nothing but that.
    let now = unsafe {
        let mut now = core::mem::zeroed::<libc::timespec>();
        libc::clock_gettime(libc::CLOCK_MONOTONIC, &mut now);
        now
    };
    now.tv_sec as u64 * 1_000_000 + now.tv_nsec as u64 / 1000
}
