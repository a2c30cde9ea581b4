//! Options and statistics, by key.

use core::ffi::c_char;

use crate::arguments::{output, text};
use crate::handle::{Solver, call, read};
use crate::refusal::Refusal;
use crate::status::Status;

/// Sets an option. An unknown key is SECATEUR_ERROR_BAD_ARGUMENT.
///
///     "seed"                   Seeds each search. The same calls and seed give the same search on
///                              every target. The default is 0.
///     "search.proposals"       1, the default, lets constraints propose whole solutions; 0 does not.
///                              A model that is sealed with 0 saves their memory, and keeps 0.
///     "search.rule_leads"      With 1, the default, a rule of secateur_branching_rule() makes every
///                              decision that it can. With 0 it takes turns with the search's own
///                              choices. It is set before sealing.
///     "search.learning"        Whether a search learns clauses from its failures: 0 never, 1, the
///                              default, while that pays, and 2 always.
///     "search.cuts"            Whether an objective on a path, a circuit, routes or a tree with loads
///                              is bounded by a linear program with cuts: 0 never, 1, the default,
///                              once that pays, and 2 from the start. A model that is sealed with 0
///                              saves its memory, and has none.
///     "spanning.method"        How secateur_spanning_tree() filters under degree limits and further
///                              sums. 0, the default, is the fastest way. The others, for comparison,
///                              are those of Brongniart, Dhaenens and Talbi (2007): 1 is CDS, 2 is
///                              CPS and 3 is CPD.
///     "budget.decisions"       The decisions that one call of a search may make.
///     "budget.failures"        The failures that it may meet.
///     "budget.work"            The work that it may do, where a unit is about one arc looked at.
///                              It is checked every 16,384 units.
///                              This binds secateur_propagate() too.
///     "reserve.levels"         The deepest level. 0 leaves out all that only a search needs.
///     "reserve.bound_changes"  The changes of integer bounds on one branch.
///     "reserve.clause_bytes"   Room for clauses added after sealing: 12 bytes a clause, 4 a literal
///                              and 16 a bound.
///     "reserve.learning_bytes" Room for learnt clauses, which are forgotten to fit. With 0 there is no
///                              learning, and otherwise its tables take about 60 bytes more a variable.
///     "reserve.separation"     1 makes room for secateur_separate(). The separators then serve that, and a
///                              search has no linear program. The default is 0.
///
/// A budget of 0, the default, is no limit. Reserves can be set only before sealing, and more than
/// 2^29 - 1 counts as that. One that is not set is sized from the model, and shrinks when memory is short.
/// Except in a caller's buffer, the first three also grow as needed, up to the cap. One that is set does neither.
/// The other options can be set at any time, unless their entries say otherwise.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn secateur_set_option(solver: *mut Solver, key: *const c_char, value: u64) -> Status {
    // SAFETY: the header's contract.
    unsafe {
        call(solver, "secateur_set_option", |core| {
            let key = text(key, "key")?;
            core.set_option(key, value).map_err(|error| Refusal::Key(error, key))
        })
    }
}

/// Sets `*value` to a statistic, at any time. An unknown key is SECATEUR_ERROR_BAD_ARGUMENT.
///
///     "decisions", "failures", "restarts", "solutions", "learnt"
///                    Counts of the latest search, across its resumptions. The last is of clauses.
///     "work"         The work done since sealing, in the units of "budget.work".
///     "fallback_reasons"
///                    The reasons since sealing that are all that a constraint knew, since it had no
///                    shorter one.
///     "booleans", "integers"
///                    The variables so far, with those that constraints have made.
///     "arena_bytes"  The memory in use for the model and its reserves. The solver's own fixed part
///                    comes on top.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn secateur_statistic(
    solver: *mut Solver,
    key: *const c_char,
    value: *mut u64,
) -> Status {
    // SAFETY: the header's contract.
    unsafe {
        read(solver, "secateur_statistic", |core| {
            let key = text(key, "key")?;
            output(value, "value")?.set(core.statistic(key).map_err(|error| Refusal::Key(error, key))?)
        })
    }
}
