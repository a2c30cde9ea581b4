//! Why a call was refused.

use core::fmt;

use crate::arena::OutOfMemory;

/// The kind of an [`Error`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ErrorKind {
    /// The buffer, the cap or a reserve is too small. The solver stays usable.
    OutOfMemory,
    /// The call does not fit the solver's state: before or after sealing, say.
    WrongPhase,
    /// A literal, an integer, a graph, a node or an arc is not in the model, or a part is not in the split.
    BadHandle,
    /// Another argument makes no sense: a reversed range, an unknown key, a table of the wrong length.
    BadArgument,
    /// Weights or counts are past what the solver can hold.
    TooLarge,
}

/// A refused call. The model is as it was. Having no solution is not an error but an [`Outcome`](crate::Outcome).
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Error {
    kind: ErrorKind,
    text: &'static str,
    number: Option<i64>,
}

pub type Result<T = ()> = core::result::Result<T, Error>;

impl Error {
    /// What kind of error this is. Its `Display` names the cause.
    pub fn kind(&self) -> ErrorKind {
        self.kind
    }

    /// Adds the number at fault.
    pub(super) fn at(self, number: impl TryInto<i64>) -> Self {
        Self { number: number.try_into().ok(), ..self }
    }

    /// This error, unless `condition` holds.
    pub(super) fn unless(self, condition: bool) -> Result {
        if condition { Ok(()) } else { Err(self) }
    }
}

impl ErrorKind {
    pub(super) const fn because(self, text: &'static str) -> Error {
        Error { kind: self, text, number: None }
    }
}

impl From<OutOfMemory> for Error {
    fn from(_: OutOfMemory) -> Self {
        ErrorKind::OutOfMemory.because("out of memory: the model does not fit in the buffer or under the cap")
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(self.text)?;
        self.number.map_or(Ok(()), |number| write!(f, ": {number}"))
    }
}

impl core::error::Error for Error {}
