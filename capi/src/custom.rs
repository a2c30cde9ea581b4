//! The caller's own filters and branching rules.

use core::ffi::c_void;
use core::ptr::{self, null};

use secateur::{CustomFilter, Halted};

use crate::arguments::output;
use crate::facts::Fact;
use crate::handle::{Solver, call};
use crate::host::state_of;
use crate::ids::{GraphId, Id, IntegerId, Literal, id_array};
use crate::refusal::{Refusal, Result};
use crate::status::*;

/// What a callback sees of the variables: a filter those that it watches, and a branching rule all. It is valid
/// until that callback returns.
///
/// Once a secateur_scope_ function has returned anything but SECATEUR_OK, all later ones return the same, and
/// that counts whatever the callback returns. If a wrong kind of handle, a bad fact or a NULL ends the call that
/// ran the callback, secateur_last_error() says so afterwards.
pub struct Scope {
    /// The core's scope, whose lifetime C cannot name. A branching rule's may only be read.
    core: *mut c_void,
    is_shared: bool,
    /// SECATEUR_OK, or the first other status.
    status: Status,
    solver: *const Solver,
}

/// Narrows domains with secateur_scope_deduce(). Returns SECATEUR_OK, SECATEUR_INFEASIBLE for a conflict with
/// the tag 0, or anything else to give up.
pub type PropagateCallback = Option<unsafe extern "C" fn(context: *mut c_void, scope: *mut Scope) -> Status>;

/// Cites, with secateur_scope_cite(), facts that imply `*fact` with the constraint. For a failure `fact` is NULL,
/// and they cannot all hold. The scope shows the domains as they were just before, and `tag` is what was given
/// then. Returns SECATEUR_OK, or anything else for the reason that a filter without this callback has.
pub type ExplainCallback = Option<
    unsafe extern "C" fn(context: *mut c_void, scope: *mut Scope, fact: *const Fact, tag: u32) -> Status,
>;

/// Sets `*decision` to an open fact to try first, or does not touch it, to leave the choice. Returns SECATEUR_OK,
/// or anything else to give up.
pub type BranchCallback =
    Option<unsafe extern "C" fn(context: *mut c_void, scope: *mut Scope, decision: *mut Fact) -> Status>;

/// What the caller gave with a callback, and the solver that holds it. A model with callbacks is never copied.
#[derive(Clone, Copy)]
struct Context {
    given: *mut c_void,
    solver: *const Solver,
}

// SAFETY: it is only used by the thread that is calling its solver.
unsafe impl Send for Context {}
// SAFETY: as above.
unsafe impl Sync for Context {}

/// Runs a callback over the core's scope.
fn lend(
    Context { given, solver }: Context,
    core: *const secateur::Scope,
    is_shared: bool,
    callback: impl FnOnce(*mut c_void, *mut Scope) -> Status,
) -> Verdict {
    let mut scope = Scope { core: core.cast_mut().cast(), is_shared, status: SECATEUR_OK, solver };
    let returned = callback(given, &raw mut scope);
    match if scope.status == SECATEUR_OK { returned } else { scope.status } {
        SECATEUR_OK => Ok(()),
        SECATEUR_INFEASIBLE => Err(Halted::Conflict),
        _ => Err(Halted::Error),
    }
}

type Verdict = core::result::Result<(), Halted>;

#[derive(Clone, Copy)]
struct Callbacks {
    propagate: unsafe extern "C" fn(*mut c_void, *mut Scope) -> Status,
    explain: ExplainCallback,
    context: Context,
}

impl CustomFilter for Callbacks {
    fn propagate(&self, scope: &mut secateur::Scope) -> Verdict {
        // SAFETY: the caller of `secateur_custom_filter` vouches for the callback and its context.
        lend(self.context, ptr::from_mut(scope), false, |given, scope| unsafe {
            (self.propagate)(given, scope)
        })
    }

    fn explain(&self, scope: &mut secateur::Scope, fact: Option<secateur::Fact>, tag: u32) -> Verdict {
        let (explain, fact) = (self.explain.ok_or(Halted::Error)?, fact.map(Fact::from));
        let fact = fact.as_ref().map_or(null(), ptr::from_ref);
        // SAFETY: as in `propagate`.
        lend(self.context, ptr::from_mut(scope), false, |given, scope| unsafe {
            explain(given, scope, fact, tag)
        })
    }
}

/// Adds a constraint of your own, which watches some literals, integers, and all nodes and arcs of some graphs.
/// It can read and narrow only these. Both callbacks are passed `context`, and `explain` may be NULL. Call it
/// before sealing.
///
/// `propagate` runs once at the start and after changes to what it watches, its own included, at every effort.
/// Once all that is decided, it must fail unless the constraint holds. What it deduces must follow from the
/// constraint and the domains that it reads in that call: it is not told of pops. If it gives up or misuses its
/// scope, the call that ran it returns SECATEUR_ERROR_BAD_ARGUMENT, as do later ones until that level is popped.
/// At level 0 that is for good.
///
/// Without `explain`, or if that misuses its scope, a reason is all that was known of what the filter watches.
/// That the cited facts suffice is not checked.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn secateur_custom_filter(
    solver: *mut Solver,
    propagate: PropagateCallback,
    explain: ExplainCallback,
    context: *mut c_void,
    literals: *const Literal,
    literal_count: usize,
    integers: *const IntegerId,
    integer_count: usize,
    graphs: *const GraphId,
    graph_count: usize,
) -> Status {
    // SAFETY: the header's contract.
    unsafe {
        call(solver, "secateur_custom_filter", |core| {
            let propagate = propagate.ok_or(Refusal::Null("propagate"))?;
            Ok(core.custom_filter(
                Callbacks { propagate, explain, context: Context { given: context, solver } },
                id_array(literals, literal_count, "literals")?,
                id_array(integers, integer_count, "integers")?,
                id_array(graphs, graph_count, "graphs")?,
            )?)
        })
    }
}

/// Adds a rule that the built-in search asks for its next decision while any variable is open. It is passed
/// `context`. Call it before sealing.
///
/// Post it last, to have it asked before every constraint. Hints and proposals still come first. If it gives up,
/// misuses its scope or names a decided fact, the search ends with SECATEUR_ERROR_BAD_ARGUMENT.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn secateur_branching_rule(
    solver: *mut Solver,
    branch: BranchCallback,
    context: *mut c_void,
) -> Status {
    let context = Context { given: context, solver };
    // SAFETY: the header's contract, which covers the callback and its context.
    unsafe {
        call(solver, "secateur_branching_rule", |core| {
            let branch = branch.ok_or(Refusal::Null("branch"))?;
            Ok(core.branching_rule(move |scope| {
                let (context, mut decision) = (context, Fact::NONE);
                lend(context, scope, true, |given, scope| branch(given, scope, &raw mut decision))?;
                (!decision.is_none()).then(|| decision.get()).transpose().map_err(|refusal| {
                    (*context.solver).misuse.set(Some(("`decision`", refusal)));
                    Halted::Error
                })
            })?)
        })
    }
}

/// Runs the body of a function of scopes, and keeps its status unless that is SECATEUR_OK.
///
/// # Safety
/// `scope` is null, or that of a callback which is running. Only with `writes` may `body` write to the core's.
unsafe fn within(
    scope: *mut Scope,
    function: &'static str,
    writes: bool,
    body: impl FnOnce(*mut secateur::Scope) -> Result<'static, Verdict>,
) -> Status {
    // SAFETY: by the contract.
    let Some(scope) = (unsafe { scope.as_mut() }) else { return SECATEUR_ERROR_NULL };
    if scope.status == SECATEUR_OK {
        let result = if writes && scope.is_shared { Ok(Err(Halted::Error)) } else { body(scope.core.cast()) };
        scope.status = match result {
            Ok(Ok(())) => SECATEUR_OK,
            Ok(Err(Halted::Conflict)) => SECATEUR_INFEASIBLE,
            Ok(Err(Halted::OutOfMemory)) => SECATEUR_ERROR_OUT_OF_MEMORY,
            Ok(Err(_)) => SECATEUR_ERROR_BAD_ARGUMENT,
            Err(refusal) => {
                // SAFETY: the solver is in the call that runs the callback.
                unsafe { &*scope.solver }.misuse.set(Some((function, refusal)));
                refusal.to_status()
            }
        };
    }
    scope.status
}

/// Sets `*state` to the SECATEUR_STATE_ constant of a literal. One that is not in the scope is
/// SECATEUR_ERROR_BAD_ARGUMENT, as is any variable in the functions below.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn secateur_scope_state(
    scope: *mut Scope,
    literal: Literal,
    state: *mut i32,
) -> Status {
    // SAFETY: the header's contract.
    unsafe {
        within(scope, "secateur_scope_state", false, |core| {
            let state = output(state, "state")?;
            Ok((*core).state(literal.get("literal")?).map(|value| _ = state.set(state_of(value))))
        })
    }
}

/// Sets `*min` and `*max` to the least and the greatest value of an integer in the scope.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn secateur_scope_bounds(
    scope: *mut Scope,
    integer: IntegerId,
    min: *mut i64,
    max: *mut i64,
) -> Status {
    // SAFETY: the header's contract.
    unsafe {
        within(scope, "secateur_scope_bounds", false, |core| {
            let (min, max) = (output(min, "min")?, output(max, "max")?);
            Ok((*core)
                .bounds(integer.get("integer")?)
                .map(|bounds| _ = (min.set(bounds.0), max.set(bounds.1))))
        })
    }
}

/// While propagating, makes a fact hold. `tag` comes back with the request for its reason. Returns SECATEUR_OK,
/// SECATEUR_INFEASIBLE if the fact is false, or an error, such as that of a full reserve.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn secateur_scope_deduce(scope: *mut Scope, fact: Fact, tag: u32) -> Status {
    // SAFETY: the header's contract.
    unsafe { within(scope, "secateur_scope_deduce", true, |core| Ok((*core).deduce(fact.get()?, tag))) }
}

/// While propagating, reports that the constraint cannot hold, and returns SECATEUR_INFEASIBLE. `tag` comes back
/// with the request for the reason.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn secateur_scope_fail(scope: *mut Scope, tag: u32) -> Status {
    // SAFETY: the header's contract.
    unsafe { within(scope, "secateur_scope_fail", true, |core| Ok((*core).fail(tag))) }
}

/// While explaining, adds a fact to the reason. One that does not hold in the scope is
/// SECATEUR_ERROR_BAD_ARGUMENT.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn secateur_scope_cite(scope: *mut Scope, fact: Fact) -> Status {
    // SAFETY: the header's contract.
    unsafe { within(scope, "secateur_scope_cite", true, |core| Ok((*core).cite(fact.get()?))) }
}
