//! What every call returns. No number here is ever changed or used again.

use core::ffi::c_char;

use secateur::{ErrorKind, Outcome};

/// What a call returns: SECATEUR_OK, a positive answer or a negative error.
pub type Status = i32;

// These are declared `i32` because cbindgen then puts them first in the header.

/// The call did its work. From secateur_propagate(): there is no contradiction so far.
pub const SECATEUR_OK: i32 = 0;
/// A solution is found, or a count is complete and not zero.
pub const SECATEUR_FEASIBLE: i32 = 1;
/// A solution is found, and no better one exists.
pub const SECATEUR_OPTIMAL: i32 = 2;
/// No solution exists, or none besides those already given.
pub const SECATEUR_INFEASIBLE: i32 = 3;
/// A budget, the time limit or the stop callback ended the call before it had the answer.
pub const SECATEUR_STOPPED: i32 = 4;

/// A pointer that is needed is NULL.
pub const SECATEUR_ERROR_NULL: i32 = -1;
/// A handle is of the wrong kind, or a literal, an integer, a graph, a node or an arc is not in the model, or a
/// part is not in the split.
pub const SECATEUR_ERROR_BAD_HANDLE: i32 = -2;
/// Another argument makes no sense: a reversed range, an unknown key or constant, a wrong length.
pub const SECATEUR_ERROR_BAD_ARGUMENT: i32 = -3;
/// The call does not fit the solver's state: it comes before or after sealing, say, or from a callback.
pub const SECATEUR_ERROR_WRONG_PHASE: i32 = -4;
/// Weights, counts or lengths are past what the solver can hold.
pub const SECATEUR_ERROR_TOO_LARGE: i32 = -5;
/// The buffer, the cap or a reserve is too small, or the allocator gave no block.
pub const SECATEUR_ERROR_OUT_OF_MEMORY: i32 = -6;
/// An output array is too short. The count is set to the length that is needed.
pub const SECATEUR_ERROR_SHORT_ARRAY: i32 = -7;

/// The library's version, as "major.minor.patch". The text is never freed.
#[unsafe(no_mangle)]
pub extern "C" fn secateur_version() -> *const c_char {
    concat!(env!("CARGO_PKG_VERSION"), "\0").as_ptr().cast()
}

/// A few words for any status, never NULL and never freed. Where there is a solver,
/// secateur_last_error() says more about an error.
#[unsafe(no_mangle)]
pub extern "C" fn secateur_status_text(status: Status) -> *const c_char {
    let text = match status {
        SECATEUR_OK => c"ok",
        SECATEUR_FEASIBLE => c"feasible",
        SECATEUR_OPTIMAL => c"optimal",
        SECATEUR_INFEASIBLE => c"infeasible",
        SECATEUR_STOPPED => c"stopped",
        SECATEUR_ERROR_NULL => c"null pointer",
        SECATEUR_ERROR_BAD_HANDLE => c"bad handle",
        SECATEUR_ERROR_BAD_ARGUMENT => c"bad argument",
        SECATEUR_ERROR_WRONG_PHASE => c"wrong phase",
        SECATEUR_ERROR_TOO_LARGE => c"too large",
        SECATEUR_ERROR_OUT_OF_MEMORY => c"out of memory",
        SECATEUR_ERROR_SHORT_ARRAY => c"output array too short",
        _ => c"unknown status",
    };
    text.as_ptr()
}

/// A result of the core that has a status.
pub(crate) trait ToStatus {
    fn to_status(self) -> Status;
}

impl ToStatus for () {
    fn to_status(self) -> Status {
        SECATEUR_OK
    }
}

impl ToStatus for Outcome {
    fn to_status(self) -> Status {
        match self {
            Self::Consistent => SECATEUR_OK,
            Self::Feasible => SECATEUR_FEASIBLE,
            Self::Optimal => SECATEUR_OPTIMAL,
            Self::Infeasible => SECATEUR_INFEASIBLE,
            Self::Stopped => SECATEUR_STOPPED,
            _ => unreachable!("an outcome without a status"),
        }
    }
}

impl ToStatus for ErrorKind {
    fn to_status(self) -> Status {
        match self {
            Self::BadHandle => SECATEUR_ERROR_BAD_HANDLE,
            Self::BadArgument => SECATEUR_ERROR_BAD_ARGUMENT,
            Self::WrongPhase => SECATEUR_ERROR_WRONG_PHASE,
            Self::TooLarge => SECATEUR_ERROR_TOO_LARGE,
            Self::OutOfMemory => SECATEUR_ERROR_OUT_OF_MEMORY,
            _ => unreachable!("an error without a status"),
        }
    }
}
