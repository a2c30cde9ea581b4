//! The price of breaking a limit, which finds its own level.

use super::{max, min};

/// The ratios by which a weight rises and falls. With the quick ones, a limit that binds is broken about a quarter of the time.
const QUICK: [f32; 2] = [1.2, 0.95];
const STEADY: [f32; 2] = [1.03, 0.995];
const PATIENCE: u32 = 128;
/// A weight starts at so many units, so that the first solution is likely to be feasible. It stays within the others.
const FIRST: f64 = 16.0;
const LEAST: f64 = 1.0 / 4096.0;
const MOST: f64 = (1 << 24) as f64;

#[derive(Clone, Copy, Default)]
pub struct Penalty {
    pub weight: f64,
    unit: f64,
    ratios: [f32; 2],
    /// For so many more times in a row it rises by its own ratio, and then quickly.
    patience: u32,
}

impl Penalty {
    /// At a weight of `unit`, a typical violation costs as much as a typical node.
    pub fn new(unit: f64) -> Self {
        Self { weight: FIRST * unit, unit, ratios: QUICK, patience: 0 }
    }

    /// The same for a limit that stands for many, such as a capacity on each route. They take long to find their balance.
    pub fn steady(unit: f64) -> Self {
        Self { ratios: STEADY, ..Self::new(unit) }
    }

    /// It rises while its limit is broken, and falls only while none is.
    pub fn adapt(&mut self, is_broken: bool, is_feasible: bool) {
        let rise = if self.patience == 0 { QUICK[0] } else { self.ratios[0] };
        self.patience = if is_broken { self.patience.saturating_sub(1) } else { PATIENCE };
        if is_broken {
            self.weight = min(self.weight * f64::from(rise), MOST * self.unit);
        } else if is_feasible {
            self.weight = max(self.weight * f64::from(self.ratios[1]), LEAST * self.unit);
        }
    }
}
