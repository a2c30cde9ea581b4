//! What a `secateur_solver *` points to, and the guard around every entry point.

use core::cell::{Cell, RefCell};
use core::ffi::{c_char, c_void};
use core::ops::ControlFlow;
use core::ptr::{self, null, null_mut};

use crate::allocator::Allocator;
use crate::arguments::{Slot, array_mut};
use crate::poll::Stop;
use crate::refusal::{Refusal, Result, Text};
use crate::status::{SECATEUR_ERROR_BAD_ARGUMENT, SECATEUR_ERROR_NULL, Status, ToStatus};

/// The memory outlives the handle, which is all that `'static` says here.
pub(crate) type Core = secateur::Solver<'static>;

/// Is shown a better solution. Returns 0 to let the search go on, and anything else to stop it.
pub type SolutionCallback = Option<unsafe extern "C" fn(context: *mut c_void, solver: *mut Solver) -> i32>;

/// A model, and the state of solving it. It comes from secateur_init(), secateur_new() or
/// secateur_new_with_allocator().
pub struct Solver {
    /// Borrowed for the length of a call. Handles are only ever shared, so a call from a callback
    /// finds it borrowed and aliases nothing.
    pub(crate) core: RefCell<Core>,
    /// The source of this handle and of the core's blocks, unless they lie in a buffer.
    pub(crate) allocator: Option<Allocator>,
    pub(crate) stop: Cell<Stop>,
    pub(crate) on_solution: Cell<(SolutionCallback, *mut c_void)>,
    /// The core as that callback may read it while it runs, and otherwise null.
    lent: Cell<*const Core>,
    /// What a callback of the running call got wrong, and where. The core only learns that it gave up.
    pub(crate) misuse: Cell<Option<(&'static str, Refusal<'static>)>>,
    error: RefCell<Text>,
}

impl Solver {
    pub(crate) fn new(core: Core, allocator: Option<Allocator>) -> Self {
        Self {
            core: RefCell::new(core),
            allocator,
            stop: Cell::new(Stop::NEVER),
            on_solution: Cell::new((None, null_mut())),
            lent: Cell::new(null()),
            misuse: Cell::new(None),
            error: RefCell::default(),
        }
    }

    /// Shows a better solution to the caller's callback, if there is one.
    pub(crate) fn report(&self, core: &Core) -> ControlFlow<()> {
        let (Some(callback), context) = self.on_solution.get() else { return ControlFlow::Continue(()) };
        self.lent.set(core);
        // SAFETY: the caller of `secateur_set_solution_callback` vouches for the callback and its context.
        let stops = unsafe { callback(context, ptr::from_ref(self).cast_mut()) } != 0;
        self.lent.set(null());
        if stops { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
    }

    pub(crate) fn last_error(&self) -> *const c_char {
        let text = self.error.borrow();
        if text.is_empty() { c"".as_ptr() } else { text.as_ptr().cast() }
    }

    #[cold]
    fn refuse(&self, function: &str, refusal: Refusal) -> Status {
        self.error.replace(refusal.text(function));
        refusal.to_status()
    }

    /// Where a callback's misuse has ended the call, the text is that of the misuse.
    #[cold]
    fn refuse_after_callbacks(&self, function: &str, refusal: Refusal) -> Status {
        match self.misuse.get() {
            Some((place, cause)) if refusal.to_status() == SECATEUR_ERROR_BAD_ARGUMENT => {
                self.error.replace(cause.text(format_args!("{function}: in a callback: {place}")));
                SECATEUR_ERROR_BAD_ARGUMENT
            }
            _ => self.refuse(function, refusal),
        }
    }
}

/// Runs the body of the entry point `function`, and makes a status and an error text of its result.
///
/// # Safety
/// `solver` is null, or a live handle that no other thread is using.
pub(crate) unsafe fn call<'a, T: ToStatus>(
    solver: *mut Solver,
    function: &str,
    body: impl FnOnce(&mut Core) -> Result<'a, T>,
) -> Status {
    // SAFETY: the contract is the same.
    unsafe { call_with_handle(solver, function, |_, core| body(core)) }
}

/// [`call`], for a body that needs the handle too.
///
/// # Safety
/// That of [`call`].
pub(crate) unsafe fn call_with_handle<'a, T: ToStatus>(
    solver: *mut Solver,
    function: &str,
    body: impl FnOnce(&Solver, &mut Core) -> Result<'a, T>,
) -> Status {
    // SAFETY: by the contract.
    let Some(solver) = (unsafe { solver.as_ref() }) else { return SECATEUR_ERROR_NULL };
    let Ok(mut core) = solver.core.try_borrow_mut() else {
        return solver.refuse(function, Refusal::InCallback);
    };
    solver.misuse.set(None);
    match body(solver, &mut core) {
        Ok(answer) => answer.to_status(),
        Err(refusal) => solver.refuse_after_callbacks(function, refusal),
    }
}

/// [`call`], for a body that only reads, and so may run within the solution callback.
///
/// # Safety
/// That of [`call`].
pub(crate) unsafe fn read<'a>(
    solver: *mut Solver,
    function: &str,
    body: impl FnOnce(&Core) -> Result<'a>,
) -> Status {
    // SAFETY: by the contract. While the core is lent, the call that has borrowed it only shares it.
    unsafe {
        match solver.as_ref().and_then(|handle| Some((handle, handle.lent.get().as_ref()?))) {
            Some((handle, core)) => {
                body(core).map_or_else(|refusal| handle.refuse(function, refusal), ToStatus::to_status)
            }
            None => call(solver, function, |core| body(core)),
        }
    }
}

/// Runs the body of an entry point that has no solver to keep an error's text in.
pub(crate) fn call_alone<'a, T: ToStatus>(body: impl FnOnce() -> Result<'a, T>) -> Status {
    body().map_or_else(Refusal::to_status, ToStatus::to_status)
}

/// Runs the body of an entry point in the caller's workspace, which afterwards takes an error's text.
///
/// # Safety
/// That of [`array_mut`].
pub(crate) unsafe fn call_in_workspace<T: ToStatus>(
    (workspace, size): (*mut c_void, usize),
    function: &str,
    body: impl FnOnce(&mut [Slot<u8>]) -> Result<'static, T>,
) -> Status {
    call_alone(|| {
        // SAFETY: the contract is the same.
        let workspace = unsafe { array_mut(workspace.cast::<u8>(), size, "workspace") }?;
        body(workspace).inspect_err(|refusal| {
            let text = refusal.text(function);
            let cut = text.bytes().take(size.saturating_sub(1)).chain([0]);
            workspace.iter_mut().zip(cut).for_each(|(slot, byte)| _ = slot.write(byte));
        })
    })
}
