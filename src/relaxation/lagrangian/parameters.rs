//! How much the relaxation spends at the root, at a node and on a choice of edge.
//!
//! Most searches end after a few branchings, and are quickest with short ascents. One that goes on is better off with the
//! best bounds that it can get. The figures were fitted on random and Euclidean instances.

use crate::relaxation::volume::StepSize;

#[derive(Clone, Copy)]
pub struct Schedule {
    pub rounds: u32,
    pub steps: u32,
    pub step_size: StepSize,
}

pub struct Parameters {
    pub root: Schedule,
    /// At the root, a round is quiet if it gains less than this part of the core's scale.
    pub no_gain: i64,
    /// Whether a quiet round there is followed by another, if it has found rows.
    pub awaits_rows: bool,
    pub node: Schedule,
    /// Each round tries one edge both ways.
    pub probe: Schedule,
}

const fn schedule(rounds: u32, steps: u32, step_size: StepSize) -> Schedule {
    Schedule { rounds, steps, step_size }
}

/// The weights of a new solution in the average.
const LONG_MEMORY: [i64; 2] = [6, 61];
const MEMORY: [i64; 2] = [10, 70];
const SHORT_MEMORY: [i64; 2] = [12, 180];

pub const THOROUGH: Parameters = Parameters {
    root: schedule(200, 100, StepSize::new(100, 10, LONG_MEMORY)),
    no_gain: 4096,
    awaits_rows: true,
    node: schedule(3, 64, StepSize::new(100, 6, LONG_MEMORY)),
    probe: schedule(6, 20, StepSize::new(100, 3, LONG_MEMORY)),
};

/// For a young search, with a row for each node.
pub const MANY_ROWS: Parameters = Parameters {
    root: schedule(200, 60, StepSize::new(110, 4, MEMORY)),
    no_gain: 2800,
    awaits_rows: true,
    node: schedule(2, 64, StepSize::new(150, 5, MEMORY)),
    probe: schedule(4, 17, StepSize::new(80, 2, MEMORY)),
};

/// For a young search, with a few cuts. They are found sooner in the little that a probe leaves, so the root ends early.
pub const FEW_ROWS: Parameters = Parameters {
    root: schedule(200, 18, StepSize::new(25, 5, SHORT_MEMORY)),
    no_gain: 100,
    awaits_rows: false,
    node: schedule(1, 24, StepSize::new(90, 3, SHORT_MEMORY)),
    probe: schedule(2, 10, StepSize::new(120, 3, SHORT_MEMORY)),
};
