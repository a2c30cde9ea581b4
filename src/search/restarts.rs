//! When to start the search again from the top.
//!
//! Short runs follow the sequence of Luby, Sinclair and Zuckerman (1993). A restart forgets what a
//! run has proved, so after each stretch of short runs comes one run as long as the whole stretch,
//! and then the stretch doubles. A proof thus costs a constant factor more than without restarts.

/// The failures in the shortest run.
const UNIT: u64 = 100;
const FIRST_STRETCH: u64 = 8 * UNIT;

pub struct Restarts {
    /// The failures that this run may still have.
    left: u64,
    /// The state of Knuth's reluctant doubling, which yields Luby's sequence.
    luby: (u64, u64),
    stretch: u64,
    stretch_left: u64,
    /// The deepest level of any failure.
    deepest: u32,
}

impl Restarts {
    pub fn new() -> Self {
        Self { left: UNIT, luby: (1, 1), stretch: FIRST_STRETCH, stretch_left: FIRST_STRETCH, deepest: 0 }
    }

    /// Whether this run is the first, or the one after a stretch.
    pub fn is_long(&self) -> bool {
        self.stretch_left == self.stretch
    }

    /// A run goes on while it fails deeper than any has, as it does when it works through the parts of a model.
    pub fn reach(&mut self, level: u32) {
        if level > self.deepest {
            (self.deepest, self.left) = (level, self.left.max(UNIT));
        }
    }

    /// Counts a failure, and returns whether to restart. It is the `streak`th since the last
    /// decision, and weighs as much: a long streak means that the mistake is far up.
    pub fn fail(&mut self, streak: u64) -> bool {
        self.left = self.left.saturating_sub(streak);
        if self.left > 0 {
            return false;
        }
        if self.stretch_left == 0 {
            self.left = self.stretch;
            self.stretch = self.stretch.saturating_mul(2);
            self.stretch_left = self.stretch;
        } else {
            let (u, v) = self.luby;
            self.luby = if u & u.wrapping_neg() == v { (u + 1, 1) } else { (u, 2 * v) };
            self.left = UNIT * self.luby.1;
            self.stretch_left = self.stretch_left.saturating_sub(self.left);
        }
        true
    }
}
