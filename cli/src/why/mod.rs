//! `--why`: a minimal set of the user's requirements that clash. It is sought only after `infeasible`.

pub mod graph;
pub mod rows;
pub mod timetable;

use std::borrow::Cow;
use std::fmt::Display;

use crate::args::RunFlags;
use crate::report::{Conflict, Limit, Report};
use crate::run::{self, Failure};
use crate::watch::Watch;

/// A flag with its value, as a shell takes it.
pub fn typed(flag: &str, value: impl Display) -> String {
    let value = value.to_string();
    let joint = if value.starts_with('-') && value.parse::<i64>().is_err() { '=' } else { ' ' };
    if !value.is_empty() && value.chars().all(|c| c.is_alphanumeric() || "-_.,:=+/@%".contains(c)) {
        format!("{flag}{joint}{value}")
    } else {
        format!("{flag}{joint}'{}'", value.replace('\'', r"'\''"))
    }
}

/// A name as an item of a list, or as a cell of a row.
pub fn cell(name: &str) -> Cow<'_, str> {
    if name.contains([',', '"', '\n', '\r']) || name.starts_with(['@', '#']) || name.trim() != name {
        format!("\"{}\"", name.replace('"', "\"\"")).into()
    } else {
        name.into()
    }
}

/// The stop callback while a conflict shrinks.
fn stop(watch: &Watch) -> bool {
    watch.show(|| "infeasible; finding out why".into());
    watch.limit().is_some()
}

/// Puts the conflict into the report. `shrunk` tells whether it got to be minimal, or why not.
fn conclude(
    report: &mut Report,
    items: Vec<String>,
    shrunk: Result<bool, Failure>,
    (flags, watch): (&RunFlags, &Watch),
) -> Result<(), Failure> {
    report.limit = match shrunk {
        Ok(true) => None,
        Ok(false) => watch.limit().or(Some(Limit::Budget)),
        Err(failure) => Some(run::memory_limit(failure, flags, watch)?),
    };
    report.conflict = Some(Conflict { items, is_minimal: report.limit.is_none() });
    report.stats.seconds = watch.elapsed().as_secs_f64() - report.stats.read_seconds;
    Ok(())
}
