//! What a push records, in 8 bytes.

use super::schedule::Backlog;

const WAITING: u32 = 1 << 31;

/// The trail's length and the dispatched part of it. Their top bits hold the backlog.
#[derive(Clone, Copy)]
pub struct Level([u32; 2]);

impl Level {
    pub fn new(start: u32, dispatched: u32, Backlog { cheap, passes }: Backlog) -> Self {
        debug_assert!(dispatched <= start && start < WAITING, "a position leaves the top bit free");
        let mark = |position, is_waiting| if is_waiting { position | WAITING } else { position };
        Self([mark(start, cheap), mark(dispatched, passes)])
    }

    pub fn start(self) -> u32 {
        self.0[0] & !WAITING
    }

    pub fn dispatched(self) -> u32 {
        self.0[1] & !WAITING
    }

    /// Whether all propagators had done their work.
    pub fn is_fixpoint(self) -> bool {
        self.0[0] == self.0[1] && self.0[0] & WAITING == 0
    }

    pub fn backlog(self) -> Backlog {
        Backlog { cheap: self.0[0] & WAITING != 0, passes: self.0[1] & WAITING != 0 }
    }
}
