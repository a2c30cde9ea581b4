//! Messages for the user that are no part of an answer.

use std::fmt::Display;
use std::io::{self, Write};

/// Writes to standard error, if that is possible.
pub fn warn(message: impl Display) {
    writeln!(io::stderr(), "secateur: {message}").ok();
}
