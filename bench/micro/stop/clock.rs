//! A stop callback that keeps a time limit, and notes the longest gap between its polls. All is in the thread's CPU time.

use std::sync::Mutex;
use std::time::Duration;

use rustix::time::{ClockId, clock_gettime};

pub fn now() -> Duration {
    clock_gettime(ClockId::ThreadCPUTime).try_into().expect("no time is negative")
}

pub struct Clock {
    deadline: Duration,
    last_poll: Duration,
    longest_gap: Duration,
    /// When a poll first said to stop.
    stopped: Option<Duration>,
}

static CLOCK: Mutex<Option<Clock>> = Mutex::new(None);

pub fn poll() -> bool {
    let (now, mut clock) = (now(), CLOCK.lock().expect("one thread"));
    let Some(clock) = clock.as_mut() else { return false };
    clock.longest_gap = clock.longest_gap.max(now - std::mem::replace(&mut clock.last_poll, now));
    clock.stopped = clock.stopped.or((now >= clock.deadline).then_some(now));
    clock.stopped.is_some()
}

/// Runs `call` under a limit. Returns its result, the longest gap, and the time from the stop to its return. The call's
/// start and end count as polls.
pub fn watch<T>(limit: Duration, call: impl FnOnce() -> T) -> (T, [Duration; 2]) {
    let start = now();
    let clock =
        Clock { deadline: start + limit, last_poll: start, longest_gap: Duration::ZERO, stopped: None };
    *CLOCK.lock().expect("one thread") = Some(clock);
    let result = call();
    poll();
    let clock = CLOCK.lock().expect("one thread").take().expect("just set");
    (result, [clock.longest_gap, clock.stopped.map_or(Duration::ZERO, |stopped| clock.last_poll - stopped)])
}
