//! Why a call was refused: the core's errors, and those that only a C caller can make.

use core::fmt::{self, Write};

use secateur::Error;

use crate::kinds::Kind;
use crate::status::*;

/// The texts are names of arguments, except where said.
#[derive(Clone, Copy)]
pub(crate) enum Refusal<'a> {
    Core(Error),
    /// The core refused this key of the caller's.
    Key(Error, &'a str),
    Null(&'a str),
    Misaligned(&'a str),
    TooLong(&'a str),
    NotText(&'a str),
    /// A number that is none of the argument's constants.
    UnknownConstant(&'a str, i32),
    /// The kind of handle that the argument needs, and the bits of what it got.
    WrongKind(&'a str, Kind, u32),
    /// An output array, and the length that it needs.
    Short(&'a str, usize),
    /// What is wrong with the arguments.
    Bad(&'a str),
    /// What there is no room for.
    NoRoom(&'a str),
    InCallback,
    BusyTarget,
}

pub(crate) type Result<'a, T = ()> = core::result::Result<T, Refusal<'a>>;

/// An error's text, with its terminator.
///
/// cbindgen:ignore
pub(crate) type Text = arrayvec::ArrayString<192>;

impl Refusal<'_> {
    #[cold]
    pub(crate) fn text(&self, function: impl fmt::Display) -> Text {
        let mut text = Text::new();
        // A text that does not fit is cut short, and gives up its end for the terminator.
        _ = write!(text, "{function}: {self}");
        while text.try_push('\0').is_err() {
            text.pop();
        }
        text
    }
}

impl From<Error> for Refusal<'_> {
    fn from(error: Error) -> Self {
        Self::Core(error)
    }
}

impl ToStatus for Refusal<'_> {
    fn to_status(self) -> Status {
        match self {
            Self::Core(error) | Self::Key(error, _) => error.kind().to_status(),
            Self::Null(_) => SECATEUR_ERROR_NULL,
            Self::Misaligned(_) | Self::NotText(_) | Self::UnknownConstant(..) | Self::Bad(_) => {
                SECATEUR_ERROR_BAD_ARGUMENT
            }
            Self::TooLong(_) => SECATEUR_ERROR_TOO_LARGE,
            Self::WrongKind(..) => SECATEUR_ERROR_BAD_HANDLE,
            Self::Short(..) => SECATEUR_ERROR_SHORT_ARRAY,
            Self::NoRoom(_) => SECATEUR_ERROR_OUT_OF_MEMORY,
            Self::InCallback | Self::BusyTarget => SECATEUR_ERROR_WRONG_PHASE,
        }
    }
}

impl fmt::Display for Refusal<'_> {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Core(error) => error.fmt(f),
            Self::Key(error, key) => write!(f, "\"{key:.48}\": {error}"),
            Self::Null(name) => write!(f, "`{name}` is NULL"),
            Self::Misaligned(name) => write!(f, "`{name}` is not aligned for its type"),
            Self::TooLong(name) => write!(f, "`{name}` is longer than any array can be"),
            Self::NotText(name) => write!(f, "`{name}` is not UTF-8"),
            Self::UnknownConstant(name, number) => write!(f, "`{name}` is none of its constants: {number}"),
            Self::WrongKind(name, needed, bits) => match Kind::of(*bits) {
                Some(given) => write!(f, "`{name}` needs {needed}, not {given}: {}", bits.cast_signed()),
                None => write!(f, "`{name}` is not the handle of {needed}: {}", bits.cast_signed()),
            },
            Self::Short(name, needed) => write!(f, "`{name}` is too short: it needs room for {needed}"),
            Self::Bad(cause) => f.write_str(cause),
            Self::NoRoom(what) => write!(f, "out of memory: there is no room for {what}"),
            Self::InCallback => f.write_str("a solver cannot be called from its own callback"),
            Self::BusyTarget => f.write_str("`target` is the source, or is in a call of its own"),
        }
    }
}
