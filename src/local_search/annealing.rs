//! Which worse solutions to accept: simulated annealing (Kirkpatrick, Gelatt and Vecchi 1983), for any time limit and unit.
//!
//! It cools in cycles that grow longer. The temperature is a part of the median loss of a step, so it needs no scale.

use crate::graph::Random;

/// The ratio from one cycle's steps to the next's.
const GROWTH: u64 = 2;
/// After a cycle without a gain, the next begins hotter by so much, up to a limit, and is longer only by one part in so many.
const HEAT: f64 = 1.5;
const MOST_HEAT: f64 = 3.0;
const IDLE_PARTS: u64 = 3;
/// Each loss moves the median by this ratio.
const DRIFT: f64 = 1.0 + 1.0 / 64.0;

const MANTISSA: f64 = (1u64 << 52) as f64;
const BIAS: f64 = 1023.0;

/// These two read a float's bits as its logarithm, which is exact at the powers of 2 and linear between them.
fn log2(number: f64) -> f64 {
    number.to_bits() as i64 as f64 / MANTISSA - BIAS
}

fn exp2(power: f64) -> f64 {
    f64::from_bits(((power + BIAS) * MANTISSA) as i64 as u64)
}

#[derive(Clone, Copy)]
pub struct Cooling {
    /// The temperature is the median loss, halved so many times: as a cycle begins, and as it ends.
    pub hot: f64,
    pub cold: f64,
    /// The steps of the first cycle for each node.
    pub first_steps: u64,
    /// The least number of steps after which the penalties adapt.
    pub period: usize,
}

/// For a search whose only part has none of its own, or that has several.
const USUAL: Cooling = Cooling { hot: 2.0, cold: 8.0, first_steps: 16, period: 32 };

#[derive(Default)]
pub struct Annealing {
    own: Option<Cooling>,
    median: f64,
    step: u64,
    steps: u64,
    /// By how much this cycle is hotter, and whether it has found a best solution.
    heat: f64,
    pub has_gained: bool,
}

impl Annealing {
    pub fn new(nodes: usize, typical_loss: f64, own: Option<Cooling>) -> Self {
        let steps = own.unwrap_or(USUAL).first_steps * nodes as u64 + 1;
        Self { own, median: typical_loss, heat: 0.0, has_gained: true, step: 0, steps }
    }

    pub fn cooling(&self) -> Cooling {
        self.own.unwrap_or(USUAL)
    }

    pub fn accepts(&mut self, loss: f64, random: &mut Random) -> bool {
        // What is left of rounding is no loss.
        if loss <= self.median / (1u64 << 30) as f64 {
            return true;
        }
        self.median *= if loss > self.median { DRIFT } else { 1.0 / DRIFT };
        let Cooling { hot, cold, .. } = self.cooling();
        let hot = hot - self.heat;
        let temperature = self.median * exp2(-hot + (hot - cold) * self.step as f64 / self.steps as f64);
        loss < temperature * (32.0 - log2(f64::from(random.word()) + 1.0))
    }

    /// Counts a step, and returns whether a new cycle begins.
    pub fn advance(&mut self) -> bool {
        self.step += 1;
        let is_over = self.step >= self.steps;
        if is_over {
            (self.heat, self.steps) = match core::mem::take(&mut self.has_gained) {
                true => (0.0, self.steps * GROWTH),
                false => (MOST_HEAT.min(self.heat + HEAT), self.steps + self.steps / IDLE_PARTS),
            };
            self.step = 0;
        }
        is_over
    }
}
