//! Which worse solutions to accept: simulated annealing (Kirkpatrick, Gelatt and Vecchi 1983), for any time limit and unit.
//!
//! It cools in cycles that grow longer. The temperature is a part of the median loss of a step, so it needs no scale.

use super::tune;
use crate::graph::Random;

/// The binary logarithm of that part, as a cycle begins and ends.
const HOT: f64 = 3.0;
const COLD: f64 = 8.0;
/// The steps of the first cycle for each node. Each further one is twice as long.
const FIRST_STEPS: u64 = 16;
/// A short cycle is this part of all before it. It has so many steps for each node that it is focused on, which are at least so many.
const SHORT_CYCLES: u64 = 16;
const STEPS_A_NODE: u64 = 64;
const LEAST_FOCUS: u64 = 50;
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

#[derive(Default)]
pub struct Annealing {
    median: f64,
    step: u64,
    steps: u64,
    all_steps: u64,
    nodes: u64,
}

impl Annealing {
    pub fn new(nodes: usize, typical_loss: f64) -> Self {
        Self {
            median: typical_loss,
            nodes: nodes.max(1) as u64,
            step: 0,
            all_steps: 0,
            steps: tune(2, FIRST_STEPS as f64) as u64 * nodes as u64 + 1,
        }
    }

    pub fn accepts(&mut self, loss: f64, random: &mut Random) -> bool {
        // What is left of rounding is no loss.
        if loss <= self.median / (1u64 << 30) as f64 {
            return true;
        }
        self.median *= if loss > self.median { DRIFT } else { 1.0 / DRIFT };
        let cold = tune(4, COLD);
        let hot = if self.step == self.all_steps { tune(20, 3.0) } else { tune(3, HOT) };
        let temperature = self.median * exp2(-hot + (hot - cold) * self.step as f64 / self.steps as f64);
        loss < temperature * (32.0 - log2(f64::from(random.word()) + 1.0))
    }

    /// Counts a step, and returns whether the cycle is over.
    pub fn advance(&mut self) -> bool {
        (self.step, self.all_steps) = (self.step + 1, self.all_steps + 1);
        self.step >= self.steps
    }

    /// Begins the next cycle. It is a short one if the search can `focus` on so many nodes.
    pub fn reheat(&mut self, focus: impl FnOnce(u32) -> bool) {
        let (pace, least) = (tune(25, STEPS_A_NODE as f64) as u64, tune(26, LEAST_FOCUS as f64) as u64);
        let short = (self.all_steps / tune(27, SHORT_CYCLES as f64) as u64).max(pace * least.min(self.nodes));
        let is_focused = tune(28, 1.0) > 0.0 && focus((short / pace).min(u32::MAX.into()) as u32);
        (self.step, self.steps) = (0, if is_focused { short } else { 2 * self.steps });
    }
}
