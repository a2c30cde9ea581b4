//! The price of breaking a limit, which finds its own level.

use super::{max, min, tune};

const RISE: f64 = 1.2;
/// With these, a single limit that binds is broken about a quarter of the time.
const FALL: f64 = 0.95;
/// A weight starts at so many units, so that the first solution is likely to be feasible. It stays within the others.
const FIRST: f64 = 16.0;
const LEAST: f64 = 1.0 / 4096.0;
const MOST: f64 = (1 << 24) as f64;

#[derive(Clone, Copy, Default)]
pub struct Penalty {
    pub weight: f64,
    unit: f64,
}

impl Penalty {
    /// At a weight of `unit`, a typical violation costs as much as a typical node.
    pub fn new(unit: f64) -> Self {
        Self { weight: FIRST * unit, unit }
    }

    /// It rises while its limit is broken, and falls only while none is.
    pub fn adapt(&mut self, is_broken: bool, is_feasible: bool) {
        if is_broken {
            self.weight = min(self.weight * tune(0, RISE), MOST * self.unit);
        } else if is_feasible {
            self.weight = max(self.weight * tune(1, FALL), LEAST * self.unit);
        }
    }
}
