//! The clock, Ctrl-C and the progress line.

use std::sync::atomic::{AtomicBool, Ordering::Relaxed, Ordering::SeqCst};
use std::sync::{Arc, Mutex, OnceLock, PoisonError};
use std::thread;
use std::time::{Duration, Instant};

use indicatif::ProgressBar;
use signal_hook::consts::SIGINT;

use crate::measure::Measure;
use crate::progress;
use crate::report::Limit;

const POLL: Duration = Duration::from_millis(10);
/// After Ctrl-C, an answer that is being written has this long to end.
const GRACE: Duration = Duration::from_millis(100);
/// The progress line is renewed this often, and not shown for a shorter run.
const TICK: Duration = Duration::from_millis(200);

pub struct Watch {
    start: Instant,
    time_limit: Duration,
    interrupted: Arc<AtomicBool>,
    /// The same, but cleared when the answer begins.
    interrupted_since: Arc<AtomicBool>,
    progress: ProgressBar,
    tick_due: AtomicBool,
    measure: OnceLock<Measure>,
    /// Whether the main thread has taken over the answer. Held while the watchdog gives one.
    answering: Mutex<bool>,
}

impl Watch {
    /// Starts the clock. Reading and building cannot be stopped, so if a limit comes before
    /// [`take_over`](Self::take_over) or [`finish`](Self::finish), another thread calls `give_up`, which ends the process.
    pub fn start(
        time_limit: Option<Duration>,
        give_up: impl FnOnce(Limit, Duration) + Send + 'static,
    ) -> Arc<Self> {
        let [interrupted, interrupted_since] = [(); 2].map(|()| {
            let flag = Arc::default();
            // Without the handler, Ctrl-C ends the process as usual.
            signal_hook::flag::register(SIGINT, Arc::clone(&flag)).ok();
            flag
        });
        let watch = Arc::new(Self {
            start: Instant::now(),
            time_limit: time_limit.unwrap_or(Duration::MAX),
            interrupted,
            interrupted_since,
            progress: progress::bar(),
            tick_due: AtomicBool::new(false),
            measure: OnceLock::new(),
            answering: Mutex::new(false),
        });
        let watchdog = Arc::clone(&watch);
        thread::spawn(move || watchdog.keep(give_up));
        watch
    }

    fn keep(&self, give_up: impl FnOnce(Limit, Duration)) {
        let mut next_tick = TICK;
        loop {
            thread::sleep(POLL);
            let answering = self.answering.lock().unwrap_or_else(PoisonError::into_inner);
            if let Some(limit) = self.limit().filter(|_| !*answering) {
                self.progress.finish_and_clear();
                return give_up(limit, self.elapsed());
            }
            // A short answer is finished first, but a long one or a full pipe must not make Ctrl-C wait.
            if self.progress.is_finished() && self.interrupted_since.load(SeqCst) {
                drop(answering);
                thread::sleep(GRACE);
                signal_hook::low_level::emulate_default_handler(SIGINT).ok();
                return;
            }
            if self.elapsed() >= next_tick && !self.progress.is_hidden() && !self.progress.is_finished() {
                next_tick += TICK;
                self.tick_due.store(true, Relaxed);
                self.progress.tick();
            }
        }
    }

    /// From here on the caller polls for limits, and gives the answer itself.
    pub fn take_over(&self) {
        *self.answering.lock().unwrap_or_else(PoisonError::into_inner) = true;
    }

    /// Sets the unit that costs are shown in, once the file has told it.
    pub fn count_in(&self, measure: Measure) {
        self.measure.get_or_init(|| measure);
    }

    pub fn measure(&self) -> Measure {
        self.measure.get().copied().unwrap_or_default()
    }

    pub fn elapsed(&self) -> Duration {
        self.start.elapsed()
    }

    pub fn limit(&self) -> Option<Limit> {
        if self.interrupted.load(Relaxed) {
            Some(Limit::Interrupt)
        } else {
            (self.elapsed() >= self.time_limit).then_some(Limit::Time)
        }
    }

    /// Renews the progress line if it is due.
    pub fn show(&self, line: impl FnOnce() -> String) {
        if self.tick_due.swap(false, Relaxed) {
            self.progress.set_message(line());
        }
    }

    /// Takes over, and clears the progress line for the answer.
    pub fn finish(&self) {
        self.take_over();
        self.interrupted_since.store(false, SeqCst);
        self.progress.finish_and_clear();
    }
}
