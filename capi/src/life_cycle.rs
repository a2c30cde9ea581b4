//! Making, sealing and freeing a solver.

use core::alloc::{GlobalAlloc, Layout};
use core::cell::Cell;
use core::ffi::{c_char, c_void};
use core::ptr::null_mut;

use secateur::ErrorKind;

use crate::allocator::{Allocator, GetCallback, ReleaseCallback};
use crate::arguments::{array, array_mut, output, text};
use crate::handle::{Core, Solver, call, call_alone};
use crate::refusal::{Refusal, Result};
use crate::status::{SECATEUR_OK, Status};

/// The most that a handle takes of a buffer at any alignment.
const HANDLE_BYTES: usize = size_of::<Solver>() + align_of::<Solver>() - 1;

const NO_ROOM: Refusal = Refusal::NoRoom("the solver itself");

/// One count for secateur_buffer_size(), such as {"nodes", 100}.
#[repr(C)]
pub struct KeyValue {
    pub key: *const c_char,
    pub value: u64,
}

/// Sets `*size` to a size for secateur_init() that suffices to build and seal a model with its full
/// reserves, at any alignment.
///
/// Each count is an upper bound. One that is left out is 0, and those of one key are added up. Most keys are
/// the name of a function without its prefix, such as "boolean", "graph" or "spanning_tree", and count its calls.
/// Each function that adds a variable or a constraint has such a key, unless others count it. Those others are:
///
///     "nodes", "arcs"  those of the largest graph, generated or not; with either, "graph" is at least 1
///     "directed"       1 if every graph is, which saves the room for orientations
///     "undirected"     1 if every graph is, which saves the room for directed shapes
///     "values"         the values of all calls of secateur_integer_with_values()
///     "successor"      the calls of secateur_successor() and secateur_successor_or_self(), of which
///                      each node has one at most
///     "facts"          the facts of all clauses added before sealing
///     "terms"          the terms of all linear sums
///     "path.ends"      the most starts and ends of one secateur_path(), together, if more than 2;
///                      an empty list counts as all nodes
///     "paths.count"    the most paths of one call of secateur_paths()
///     "precedence_pairs"
///                      the pairs of all precedences
///     "narc", "nvertex", "ncc", "nscc", "nsink", "nsource"
///                      the calls of secateur_characteristic() for each characteristic
///     "only_if"        the sections, which are the calls of secateur_only_if() with a literal
///     "custom_filter", "branching_rule"
///                      the calls of each
///     "watched", "watched_graphs"
///                      the literals and integers, and the graphs, that all custom filters watch
///     "reified_terms"  the terms of all calls of secateur_linear_if() and secateur_linear_iff()
///     "table", "table_cells"
///                      the columns of all tables, and their cells
///     "minimum.variables", "maximum.variables", "element.variables", "cumulative.tasks"
///                      the longest list of one such call
///     "condition_facts"
///                      the facts of all conditions
///     "passed_values"  the value literals of the integers passed to secateur_compare_ends(),
///                      secateur_characteristic(), secateur_affine(), secateur_integer_with_literals(),
///                      secateur_element() and the named constraints, each time; one that equals a
///                      characteristic counts again in each later call for that
///
/// The named constraints are "nvalue", "not_all_equal", "soft_alldifferent_var", "soft_alldifferent_ctr",
/// "change", "common", "disjoint", "inverse", "group", "cutset" and "cycle". Each name counts
/// calls, whose own graphs need no other count than these, for the largest call:
///
///     "nvalue.variables", and so for each name  the length of the first list
///     "common.others", "disjoint.others"        the length of the second list
///     "cutset.arcs"                             the arcs
///
/// "alldifferent" counts its calls with SECATEUR_CONSISTENCY_BOUNDS, "alldifferent_domain" those with
/// SECATEUR_CONSISTENCY_DOMAIN, and "cardinality" its own. They need no "passed_values", but these, for
/// the largest call:
///
///     "alldifferent.variables", and so for each name      the integers
///     "alldifferent_domain.values", "cardinality.values"  the value literals of those together
///     "cardinality.counts"                                the values that have a count
///
/// secateur_timetable() and secateur_tour() give their own keys, as does each function that takes a workspace.
///
/// The keys of secateur_set_option() are allowed too: give the reserves that you will set. An unknown
/// key or a bad option is SECATEUR_ERROR_BAD_ARGUMENT, and then `*size` is set to its index in `counts`.
/// Counts that no model can hold are SECATEUR_ERROR_TOO_LARGE.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn secateur_buffer_size(
    counts: *const KeyValue,
    count: usize,
    size: *mut usize,
) -> Status {
    // SAFETY: the header's contract.
    call_alone(|| unsafe {
        let (counts, size) = (array(counts, count, "counts")?, output(size, "size")?);
        let counts = counts.iter().map(|count| text(count.key, "key").map(|key| (key, count.value)));
        counts.clone().try_for_each(|count| count.map(drop))?;
        let is_bad =
            |count| secateur::buffer_size([count]).is_err_and(|it| it.kind() == ErrorKind::BadArgument);
        let bytes = secateur::buffer_size(counts.clone().flatten()).inspect_err(|error| {
            if error.kind() == ErrorKind::BadArgument {
                _ = size.set(counts.flatten().take_while(|&count| !is_bad(count)).count());
            }
        })?;
        size.set(bytes.checked_add(HANDLE_BYTES).ok_or(Refusal::TooLong("buffer"))?)
    })
}

/// Gives the handle that `make` returns, or null.
///
/// # Safety
/// That of [`output`].
unsafe fn construct(solver: *mut *mut Solver, make: impl FnOnce() -> Result<'static, *mut Solver>) -> Status {
    call_alone(|| {
        // SAFETY: the contract is the same.
        let solver = unsafe { output(solver, "solver") }?;
        solver.set(null_mut())?;
        solver.set(make()?)
    })
}

/// Makes a solver that lies wholly in the `size` bytes of `buffer`, and never allocates.
///
/// The buffer may have any alignment and contents. Do not touch, move or copy it while the solver is in
/// use. After that it is yours again, with or without secateur_free(). secateur_buffer_size() tells a
/// size that suffices. With less, this call or a later one may give SECATEUR_ERROR_OUT_OF_MEMORY.
/// On an error, `*solver` is set to NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn secateur_init(buffer: *mut c_void, size: usize, solver: *mut *mut Solver) -> Status {
    // SAFETY: the header's contract. `place` ends with room for a handle, aligned, at `skip`.
    unsafe {
        construct(solver, || {
            let buffer = array_mut(buffer.cast::<u8>(), size, "buffer")?;
            let skip = buffer.as_ptr().addr().wrapping_neg() % align_of::<Solver>();
            let (place, rest) = buffer.split_at_mut_checked(skip + size_of::<Solver>()).ok_or(NO_ROOM)?;
            let handle = place[skip..].as_mut_ptr().cast::<Solver>();
            handle.write(Solver::new(Core::with_buffer(rest), None));
            Ok(handle)
        })
    }
}

/// Makes a solver that takes its memory from malloc(): `cap` bytes at most, or with 0 any amount.
///
/// Release it with secateur_free(). On an error, `*solver` is set to NULL. A freestanding build of the
/// library lacks this function.
#[cfg(feature = "hosted")]
#[unsafe(no_mangle)]
pub unsafe extern "C" fn secateur_new(cap: usize, solver: *mut *mut Solver) -> Status {
    unsafe extern "C" fn get(_: *mut c_void, size: usize) -> *mut c_void {
        // SAFETY: any size may be asked for.
        unsafe { libc::malloc(size) }
    }
    unsafe extern "C" fn release(_: *mut c_void, block: *mut c_void, _: usize) {
        // SAFETY: the block came from `get`, and is released once.
        unsafe { libc::free(block) }
    }
    // SAFETY: the header's contract, and the callbacks above keep theirs.
    unsafe { secateur_new_with_allocator(Some(get), Some(release), null_mut(), cap, solver) }
}

/// Makes a solver that takes its memory from `get`: `cap` bytes at most in all, or with 0 any amount.
///
/// Both callbacks are passed `context`. After secateur_seal() has succeeded, they are called only to grow a
/// reserve that is full and that no option has set. secateur_free() passes every block that is left to `release`,
/// which may be NULL if blocks need no releasing.
/// On an error, `*solver` is set to NULL and no block is held.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn secateur_new_with_allocator(
    get: GetCallback,
    release: ReleaseCallback,
    context: *mut c_void,
    cap: usize,
    solver: *mut *mut Solver,
) -> Status {
    // SAFETY: the header's contract. The block fits a handle. The core borrows the allocator once that
    // lies in the handle, which never moves, and `secateur_free` drops the core first.
    unsafe {
        construct(solver, || {
            let allowance = Cell::new(if cap == 0 { usize::MAX } else { cap });
            let allocator = Allocator { get: get.ok_or(Refusal::Null("get"))?, release, context, allowance };
            let handle = allocator.alloc(Layout::new::<Solver>()).cast::<Solver>();
            if handle.is_null() {
                return Err(NO_ROOM);
            }
            handle.write(Solver::new(Core::with_buffer(&mut []), Some(allocator)));
            let allocator = (*handle).allocator.as_ref().expect("the allocator just stored");
            *(*handle).core.borrow_mut() = Core::with_allocator(allocator, usize::MAX);
            Ok(handle)
        })
    }
}

/// Ends a solver and releases all its memory. It must not be used again. With NULL, this does nothing.
///
/// The only error is SECATEUR_ERROR_WRONG_PHASE, for a call from one of the solver's own callbacks.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn secateur_free(solver: *mut Solver) -> Status {
    if solver.is_null() {
        return SECATEUR_OK;
    }
    // SAFETY: the header's contract. Once the core is replaced nothing borrows the allocator, which is
    // moved out of the handle before it releases the handle's own block.
    unsafe {
        let status = call(solver, "secateur_free", |core| {
            *core = Core::with_buffer(&mut []);
            Ok(())
        });
        if status == SECATEUR_OK
            && let Some(allocator) = (*solver).allocator.take()
        {
            // The core stays borrowed, so that this last callback cannot call the solver either.
            core::mem::forget((*solver).core.borrow_mut());
            allocator.dealloc(solver.cast(), Layout::new::<Solver>());
        }
        status
    }
}

/// Ends building, and takes the memory for solving. Searching and driving come after this.
///
/// Reserves that no option has set shrink to fit. If the model does not fit even so, the status is
/// SECATEUR_ERROR_OUT_OF_MEMORY and the solver stays unsealed. A model without a solution seals like any
/// other.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn secateur_seal(solver: *mut Solver) -> Status {
    // SAFETY: the header's contract.
    unsafe { call(solver, "secateur_seal", |core| Ok(core.seal()?)) }
}

/// The text of the solver's last error, such as "secateur_arc: no such arc: 7", or "" if there has
/// been none. It is never NULL, not even for a NULL solver.
///
/// The text lies in the solver, and is valid until its next error or its end. It is meant for people, and
/// its wording may change.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn secateur_last_error(solver: *const Solver) -> *const c_char {
    // SAFETY: the header's contract.
    unsafe { solver.as_ref() }.map_or(c"`solver` is NULL".as_ptr(), Solver::last_error)
}
