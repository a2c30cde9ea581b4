//! Large neighbourhood search (Shaw 1998): most of the best solution is kept, and the search has a short go at the rest.
//!
//! It serves any model. Each kind of neighbourhood has a size that adapts so that about half are exhausted, and is drawn by
//! how often it has lately gained for its work.

mod graphs;
mod variables;

use crate::engine::Context;
use crate::graph::Random;
use crate::store::Store;
use crate::structure::Structure;

/// The failures after which a neighbourhood is left.
const FAILURES: u64 = 50;
/// Sizes are counted in these parts of a node or a variable.
const ONE: u32 = 16;
const FIRST_SIZE: u32 = 8 * ONE;
const LEAST_SIZE: u32 = 2 * ONE;
const MOST_SIZE: u32 = ONE << 20;
/// A size moves by this part, and so does the memory of gains and work.
const DRIFT: u32 = 16;
const MEMORY: u64 = 64;
const GAIN: u64 = 1 << 16;

/// What is set free.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Kind {
    /// The nodes round one, by the cheapest arcs.
    Ball,
    /// A few stretches of chosen arcs that lie near each other.
    Stretches,
    /// Variables that were made one after another, in a few runs.
    Runs,
    /// Variables at random.
    Variables,
}

const KINDS: [Kind; 4] = [Kind::Ball, Kind::Stretches, Kind::Runs, Kind::Variables];

#[derive(Clone, Copy)]
struct Arm {
    size: u32,
    /// Running sums.
    gains: u64,
    work: u64,
}

/// The neighbourhood at hand.
#[derive(Clone, Copy)]
struct Visit {
    kind: Kind,
    /// The work and the solutions when it began.
    began: u64,
    solutions_before: u64,
    failures: u64,
}

pub struct Neighbourhoods {
    arms: [Arm; KINDS.len()],
    visit: Option<Visit>,
}

impl Neighbourhoods {
    pub fn new() -> Self {
        Self { arms: [Arm { size: FIRST_SIZE, gains: GAIN, work: 0 }; KINDS.len()], visit: None }
    }

    fn draw(&self, kinds: &[Kind], random: &mut Random) -> Kind {
        let rate = |&kind: &Kind| {
            let Arm { gains, work, .. } = self.arms[kind as usize];
            // Each keeps a chance, however long it has failed.
            (((gains + GAIN / 4) << 24) / (work + 1)).saturating_mul(random.below(256).into())
        };
        kinds.iter().copied().max_by_key(rate).unwrap_or(Kind::Variables)
    }

    /// Assigns what the next neighbourhood keeps of the best solution.
    pub fn enter(&mut self, store: &mut Store, context: &mut Context, model: &dyn Structure, solutions: u64) {
        let graphs = graphs::Census::of(model, store);
        let kinds = match (graphs.has_open, graphs.covers_all) {
            (false, _) => &KINDS[2..],
            (true, true) => &KINDS[..2],
            (true, false) => &KINDS[..],
        };
        let kind = self.draw(kinds, context.random);
        self.visit = Some(Visit { kind, began: store.work, solutions_before: solutions, failures: 0 });
        let size = (self.arms[kind as usize].size + context.random.below(ONE)) / ONE;
        match kind {
            Kind::Runs | Kind::Variables => variables::keep(store, context, size, kind == Kind::Runs),
            _ => graphs::keep(store, context, model, graphs, size, kind),
        }
    }

    /// Counts a failure, and returns whether to leave.
    pub fn fail(&mut self) -> bool {
        self.visit.as_mut().is_some_and(|visit| {
            visit.failures += 1;
            visit.failures >= FAILURES
        })
    }

    /// Learns from the neighbourhood at hand, if there is one. A turn that `is_late` was broken off.
    pub fn leave(&mut self, work: u64, solutions: u64, is_late: bool) {
        let Some(Visit { kind, began, solutions_before, failures }) = self.visit.take() else { return };
        let arm = &mut self.arms[kind as usize];
        let (step, is_exhausted) = (arm.size / DRIFT, !is_late && failures < FAILURES);
        arm.size = if is_exhausted { arm.size + step } else { arm.size - step }.clamp(LEAST_SIZE, MOST_SIZE);
        arm.gains = arm.gains - arm.gains / MEMORY + if solutions > solutions_before { GAIN } else { 0 };
        arm.work = arm.work - arm.work / MEMORY + (work - began);
    }
}
