//! Counting a model, and the sizes of its tables and reserves that follow from the counts.

use super::model::Model;
use super::options::Reserves;
use crate::engine::{Clauses, Extent, Installer, Needs, Sizes, Uses};
use crate::local_search::LocalSizes;
use crate::store::{Fact, MOST_VARIABLES};
use crate::structure::Structure;

/// The counts of a model that its sealed size depends on.
#[derive(Clone, Copy, Default)]
pub struct Census {
    pub booleans: usize,
    pub integers: usize,
    pub runs: usize,
    pub clause_words: usize,
    pub needs: Needs,
    pub has_definitions: bool,
}

/// A host may push levels that decide nothing here.
const SPARE_LEVELS: u64 = 64;

/// The local search has room for up to so many words of the clauses that are added after sealing.
const LATE_SIDE_WORDS: usize = 1 << 14;

/// Beyond so many integers, a model is solved mostly by learning, and each one more has room for that. The room grows by steps,
/// so that a size query which counts a few too many is not far out.
const FEW_INTEGERS: usize = 16;
const LEARNING_BYTES_STEP: u64 = 1 << 9;
const LEARNING_BYTES_EACH: u64 = 1 << 14;

const WHOLE: u64 = 1 << 16;

/// How much to take of the default reserves, in parts of [`WHOLE`].
#[derive(Clone, Copy)]
pub struct Shares {
    pub learning: u64,
    pub others: u64,
}

impl Shares {
    pub const WHOLE: Self = Self { learning: WHOLE, others: WHOLE };
}

impl Census {
    fn extent(&self) -> Extent {
        Extent { booleans: self.booleans, integers: self.integers, rows: self.needs.rows }
    }

    /// Whether it has made room for separators that no linear program will ask.
    pub fn wastes_rows(&self) -> bool {
        self.needs.rows.separators > 0 && !(self.needs.program.is_some() && self.extent().is_served())
    }

    pub fn install_program(&self, into: &mut Installer) {
        self.needs.program.into_iter().for_each(|install| install(into, self.extent()));
    }

    pub fn sizes(&self, reserves: &Reserves, shares: Shares) -> Sizes {
        let Self { booleans, integers, runs, mut needs, has_definitions, .. } = *self;
        needs.add(Installer::measure(|into| self.install_program(into)), 1);
        let learning_share = if reserves.uses().levels { shares.learning } else { 0 };
        // Clauses get longer with the model, and more of them are worth keeping.
        let variables = (booleans + integers) as u64;
        let more = integers.saturating_sub(FEW_INTEGERS) as u64;
        let general =
            more * (more * LEARNING_BYTES_STEP).min(LEARNING_BYTES_EACH) + 8 * self.clause_words as u64;
        let learning_bytes =
            (variables * (64 + variables / 8)).max(general).min(1 << 25) * learning_share / WHOLE;
        let reserve = |set: Option<usize>, default: u64| {
            let size =
                set.map_or(default.min(MOST_VARIABLES.into()) * shares.others / WHOLE, |set| set as u64);
            size.min(MOST_VARIABLES.into()) as usize
        };
        // Nothing bounds how often a wide integer is narrowed. A few may be narrowed often; many may not.
        let narrowings = |each: u64| (each * integers as u64).min(8 * integers as u64 + (1 << 18));
        let clause_bytes = reserve(reserves.clause_bytes, 1024 + 4 * booleans as u64);
        let side_words = self.clause_words.saturating_add(LATE_SIDE_WORDS.min(clause_bytes / 8));
        Sizes {
            booleans,
            integers,
            runs,
            has_definitions,
            has_separation: reserves.separation,
            needs: Needs {
                scratch: needs.scratch.saturating_add(needs.spare_scratch),
                // A clause has two facts at least, and a header.
                local: LocalSizes {
                    clauses: side_words / Clauses::words(1, 2, 0),
                    facts: side_words,
                    ..needs.local
                },
                ..needs
            },
            levels: reserves.levels.map_or(1, |_| 0)
                + reserve(reserves.levels, SPARE_LEVELS + booleans as u64 + narrowings(64)),
            bound_changes: reserve(
                reserves.bound_changes,
                narrowings(256.max(2 * booleans as u64)).saturating_add(needs.bound_changes as u64),
            ),
            clause_words: self.clause_words.saturating_add(clause_bytes / 4),
            learnt_words: reserves
                .learning_bytes
                .unwrap_or(learning_bytes as usize)
                .min(MOST_VARIABLES as usize)
                / 4,
        }
    }
}

impl Model<'_> {
    /// Adds to `uses` whether a sum may define an objective, and whether reductions may serve.
    pub(super) fn uses(&self, mut uses: Uses) -> Uses {
        self.equations(0..usize::MAX, &mut |_, it| uses.objectives |= uses.levels && !it.integers.is_empty());
        uses.reductions &= self.graphs.len() == 1 && self.sections.is_none();
        uses
    }

    pub(super) fn census(&self, uses: Uses) -> Census {
        let words = |facts: &&[Fact]| {
            let bounds = facts.iter().filter(|fact| !matches!(fact, Fact::Literal(_))).count();
            if facts.len() < 2 { 0 } else { Clauses::words(1, facts.len(), bounds) }
        };
        let needs = Installer::measure(|into| self.install(uses, into));
        Census {
            booleans: self.booleans as usize,
            integers: self.integers.len(),
            runs: self.runs.len(),
            clause_words: self.clauses.iter().map(words).sum(),
            needs,
            has_definitions: uses.objectives && needs.relaxations + needs.local.parts + needs.rows.parts > 0,
        }
    }
}
