//! The one way in which counted work is rationed.

/// The share of something that may or may not pay: a pass, a heuristic or learning.
///
/// After it has spent some work, it waits until the main work has come to so many times that.
#[derive(Clone, Copy, Default)]
pub struct Share {
    /// The main work from which it is its turn again.
    pub due: u64,
    /// The multiple, in parts of [`Self::EVEN`].
    pub patience: u64,
}

impl Share {
    pub const EVEN: u64 = 8;

    /// It gets one part for so many of the main work.
    pub const fn one_in(parts: u64) -> Self {
        Self { due: 0, patience: parts * Self::EVEN }
    }

    pub fn part_of(&self, main: u64) -> u64 {
        main.saturating_mul(Self::EVEN) / self.patience
    }

    /// The work that it has earned and not spent.
    pub fn credit(&self, main: u64) -> u64 {
        self.part_of(main.saturating_sub(self.due))
    }

    pub fn is_due(&self, main: u64) -> bool {
        self.due <= main
    }

    /// Has it wait for what it has `spent`, from the main work `start` on.
    pub fn charge(&mut self, start: u64, spent: u64) {
        self.due = start.saturating_add(spent.saturating_mul(self.patience) / Self::EVEN);
    }
}
