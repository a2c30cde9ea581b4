//! Options and statistics, by key.

use super::Solver;
use super::error::{Error, ErrorKind, Result};
use super::seal::Sealed;
use crate::arena::Allowance;
use crate::engine::{Aim, Method, Uses};
use crate::search::{Policy, Settings};

pub const UNKNOWN_KEY: Error = ErrorKind::BadArgument.because("unknown key");

/// The options that sealing fixes. A reserve that is not set has a default, which shrinks to fit and may grow.
#[derive(Clone, Copy, Default)]
pub struct Reserves {
    pub levels: Option<usize>,
    pub bound_changes: Option<usize>,
    pub clause_bytes: Option<usize>,
    pub learning_bytes: Option<usize>,
    pub separation: bool,
    /// Whether heuristics were off at sealing.
    without_heuristics: bool,
    rule_takes_turns: bool,
    /// What `search.cuts` was at sealing, if it was set.
    cuts: Option<Policy>,
}

impl Reserves {
    pub fn uses(&self) -> Uses {
        let levels = self.levels != Some(0);
        let heuristics = levels && !self.without_heuristics;
        Uses {
            levels,
            heuristics,
            local_search: heuristics,
            rows: levels && self.cuts != Some(Policy::Never) || self.separation,
            all_rows: self.cuts == Some(Policy::Always),
            separation: self.separation,
            objectives: false,
            reductions: heuristics,
            rule_leads: !self.rule_takes_turns,
        }
    }
}

#[derive(Clone, Copy)]
pub struct Options {
    pub search: Settings,
    /// The work that one call may do.
    pub work: u64,
    pub reserves: Reserves,
    pub method: Method,
}

impl Options {
    pub fn new() -> Self {
        let search = Settings {
            seed: 0,
            heuristics: true,
            learning: Policy::WherePays,
            cuts: Policy::WherePays,
            decisions: u64::MAX,
            failures: u64::MAX,
        };
        Self { search, work: u64::MAX, reserves: Reserves::default(), method: Method::Fastest }
    }

    pub fn set(&mut self, key: &str, value: u64) -> Result {
        let size = Some(usize::try_from(value).unwrap_or(usize::MAX));
        let budget = if value == 0 { u64::MAX } else { value };
        let policy = || {
            let policies = [Policy::Never, Policy::WherePays, Policy::Always];
            let error = ErrorKind::BadArgument
                .because("the option is 0 (never), 1 (where it pays) or 2 (always), not");
            size.and_then(|place| policies.get(place).copied()).ok_or(error.at(value))
        };
        match key {
            "seed" => self.search.seed = value,
            "search.proposals" | "search.rule_leads" | "reserve.separation" if value > 1 => {
                return Err(ErrorKind::BadArgument.because("the option is 0 or 1, not").at(value));
            }
            "search.proposals" => {
                (self.search.heuristics, self.reserves.without_heuristics) = (value == 1, value == 0)
            }
            "search.rule_leads" => self.reserves.rule_takes_turns = value == 0,
            "search.learning" => self.search.learning = policy()?,
            "search.cuts" => (self.search.cuts, self.reserves.cuts) = (policy()?, Some(policy()?)),
            "spanning.method" => {
                let methods = [Method::Fastest, Method::Simple, Method::Primal, Method::Fastest];
                let error = ErrorKind::BadArgument
                    .because("the method is 0 (the fastest), 1 (CDS), 2 (CPS) or 3 (CPD), not");
                self.method = *size.and_then(|place| methods.get(place)).ok_or(error.at(value))?;
            }
            "budget.decisions" => self.search.decisions = budget,
            "budget.failures" => self.search.failures = budget,
            "budget.work" => self.work = budget,
            "reserve.levels" => self.reserves.levels = size,
            "reserve.bound_changes" => self.reserves.bound_changes = size,
            "reserve.clause_bytes" => self.reserves.clause_bytes = size,
            "reserve.learning_bytes" => self.reserves.learning_bytes = size,
            "reserve.separation" => self.reserves.separation = value == 1,
            _ => return Err(UNKNOWN_KEY),
        }
        Ok(())
    }
}

impl Solver<'_> {
    /// Sets an option.
    ///
    /// | Key | Meaning | Default |
    /// | --- | --- | --- |
    /// | `seed` | Seeds each search. The same calls and seed give the same search on every target. | 0 |
    /// | `search.proposals` | 1 lets heuristics propose whole solutions, and 0 does not. A model that is sealed with 0 saves their memory, and keeps 0. | 1 |
    /// | `search.rule_leads` | With 1 a [`branching_rule`](Self::branching_rule) makes every decision that it can. With 0 it takes turns with the search's own choices. It is set before sealing. | 1 |
    /// | `search.learning` | Whether a search learns clauses from its failures: 0 never, 1 while that pays, 2 always. | 1 |
    /// | `search.cuts` | Whether an objective on a walk, or on a tree with loads, is bounded by a linear program with cuts and by q-routes: 0 never, 1 once that pays, 2 from the start. A model that is sealed with 0 saves their memory, and has none. Sealed with 2, a connected graph has cuts by itself too. | 1 |
    /// | `spanning.method` | How `spanning_tree` filters with rows. 0 is the fastest way. The others are a paper's, for comparison: 1 is CDS, 2 is CPS and 3 is CPD. | 0 |
    /// | `budget.decisions`, `budget.failures` | What one call of a search may spend. 0 is no limit. | 0 |
    /// | `budget.work` | The same in counted work, about an arc looked at. It is checked every 16,384, and binds `propagate` too. | 0 |
    /// | `reserve.levels` | The deepest level. 0 leaves out all that only a search needs. | from the model |
    /// | `reserve.bound_changes` | The changes of integer bounds on one branch. | from the model |
    /// | `reserve.clause_bytes` | Room for clauses added after sealing: 12 a clause, 4 a literal, 16 a bound. | from the model |
    /// | `reserve.learning_bytes` | Room for learnt clauses, which are forgotten to fit. With 0 there is no learning, and otherwise its tables take about 60 more a variable. | from the model |
    /// | `reserve.separation` | 1 makes room for [`separate`](Self::separate). The separators then serve that, and a search has no linear program. | 0 |
    ///
    /// Reserves are set before sealing, and more than 2²⁹ − 1 counts as that. One that is not set shrinks when memory is
    /// short. With an allocator, the first three also grow as needed, up to the cap. One that is set does neither.
    pub fn set_option(&mut self, key: &str, value: u64) -> Result {
        self.write(|state| {
            let mut options = state.options;
            options.set(key, value)?;
            if state.sealed.is_some() {
                options.reserves = state.options.reserves;
                ErrorKind::WrongPhase
                    .because("a reserve cannot change after sealing")
                    .unless(!key.starts_with("reserve."))?;
                ErrorKind::WrongPhase
                    .because("this option is set before sealing")
                    .unless(key != "search.rule_leads")?;
                ErrorKind::WrongPhase
                    .because("the model was sealed without proposals")
                    .unless(!(options.search.heuristics && options.reserves.without_heuristics))?;
            }
            state.options = options;
            if let Some(Sealed { engine, .. }) = &mut state.sealed {
                engine.set_aim(Aim { method: options.method, ..engine.aim() });
            }
            Ok(())
        })
    }

    /// Reads a statistic.
    ///
    /// | Key | Meaning |
    /// | --- | --- |
    /// | `decisions`, `failures`, `restarts`, `solutions`, `learnt` | Counts of the latest search, across its resumptions. |
    /// | `work` | Counted work since sealing. |
    /// | `fallback_reasons` | The reasons since sealing that are all that a propagator knew, since it had no shorter one. |
    /// | `booleans`, `integers` | The variables so far, with those that constraints have made. |
    /// | `arena_bytes` | The memory in use, reserves included. |
    pub fn statistic(&self, key: &str) -> Result<u64> {
        self.read(|state| {
            let counts = state.sealed.as_ref().map(|sealed| sealed.search.counts).unwrap_or_default();
            Ok(match key {
                "decisions" => counts.decisions,
                "failures" => counts.failures,
                "restarts" => counts.restarts,
                "solutions" => counts.solutions,
                "learnt" => counts.learnt,
                "work" => match &state.tour {
                    Some(tour) => tour.work(),
                    None => state.sealed.as_ref().map_or(0, |sealed| sealed.engine.store.work),
                },
                "fallback_reasons" => state.sealed.as_ref().map_or(0, |sealed| sealed.engine.fallbacks),
                "booleans" => state.model.booleans.into(),
                "integers" => state.model.integers.len() as u64,
                "arena_bytes" => {
                    let growth = state.sealed.iter().flat_map(|sealed| &sealed.engine.store.growth.allowance);
                    (state.arena.used() + growth.map(Allowance::taken).sum::<usize>()) as u64
                }
                _ => return Err(UNKNOWN_KEY),
            })
        })
    }
}
