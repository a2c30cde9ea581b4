//! Printing an answer, for a person or as JSON.

pub mod files;
mod grid;
pub mod sheet;

use std::borrow::Cow;
use std::fmt::Display;
use std::io::{self, BufWriter, ErrorKind, IsTerminal, StdoutLock, Write};

use console::Term;

use crate::draw::{Picture, Subject};
use crate::report::{Basis, ByName, Decided, Prizes, Report, Status};
use crate::warn::warn;
use crate::wording::headline;

/// On a terminal, a list is cut after this many items.
const SHOWN: usize = 40;

/// Draws the answer if a picture is wanted, and prints it. Returns the exit status.
pub fn deliver(report: &Report, json: bool, picture: Option<&Picture>, subject: Subject) -> u8 {
    let is_saved =
        picture.is_none_or(|picture| files::is_saved(&picture.path, picture.save(report, subject)));
    let (shown, width) = if io::stdout().is_terminal() {
        (SHOWN, Term::stdout().size().1.into())
    } else {
        (usize::MAX, usize::MAX)
    };
    let is_printed = print(|out| {
        if json {
            serde_json::to_writer(&mut *out, report).map_err(io::Error::from).and_then(|()| writeln!(out))
        } else {
            Text { out, shown, width }.report(report)
        }
    });
    match report.status {
        _ if !(is_saved && is_printed) => 1,
        Status::Unknown => 3,
        _ => 0,
    }
}

/// Writes to standard output. False if that failed, which is no news if the reader has left.
pub fn print(write: impl FnOnce(&mut BufWriter<StdoutLock>) -> io::Result<()>) -> bool {
    let mut out = BufWriter::with_capacity(1 << 16, io::stdout().lock());
    let Err(error) = write(&mut out).and_then(|()| out.flush()) else { return true };
    if error.kind() != ErrorKind::BrokenPipe {
        warn(format_args!("the output could not be written: {error}"));
    }
    false
}

/// A user's text with its control characters spelt out, so that it stays on its line.
fn plain(text: &str) -> Cow<'_, str> {
    if text.contains(char::is_control) { text.escape_debug().collect() } else { text.into() }
}

struct Text<W> {
    out: W,
    /// The most items of a list.
    shown: usize,
    /// The columns of the terminal.
    width: usize,
}

impl<W: Write> Text<W> {
    fn report(&mut self, report: &Report) -> io::Result<()> {
        writeln!(self.out, "{}", headline(report))?;
        if let Some(reason) = &report.reason {
            writeln!(self.out, "  {}", plain(reason))?;
        }
        if let Some(conflict) = &report.conflict {
            writeln!(self.out, "  {}", conflict.sentence(&self.joined(&conflict.items)))?;
        }
        if let Some(hint) = report.hint {
            writeln!(self.out, "  {hint}")?;
        }
        self.visits(report)?;
        if let Some(values) = &report.values {
            self.rows(values, |out, value| writeln!(out, "{value}"))?;
        }
        if let Some(bounds) = &report.bounds {
            self.rows(bounds, |out, (min, max)| writeln!(out, "{min}..{max}"))?;
        }
        if let Some(schedule) = &report.schedule {
            self.grid(schedule)?;
        }
        let arcs = report.arcs.as_deref().unwrap_or_default();
        for arc in arcs.iter().take(self.shown) {
            let [from, to] = [arc.from, arc.to].map(|name| name.to_string());
            writeln!(
                self.out,
                "  {} -> {}  (arc {}, weight {})",
                plain(&from),
                plain(&to),
                arc.id,
                arc.weight
            )?;
        }
        self.write_rest(arcs.len())?;
        report.decided.as_ref().map_or(Ok(()), |decided| self.decided(decided))?;
        if report.status == Status::Unknown { Ok(()) } else { self.basis(&report.basis) }
    }

    /// What a solution does at its nodes.
    fn visits(&mut self, report: &Report) -> io::Result<()> {
        let routes = report.routes.as_deref().unwrap_or_default();
        for (number, route) in (1..).zip(routes).take(self.shown) {
            self.list(&format!("route {number}"), route)?;
        }
        self.write_rest(routes.len())?;
        report.stops.iter().try_for_each(|stops| self.list("stops", stops))?;
        if !report.times.is_empty() {
            let times: Vec<_> = report.times.iter().map(|(node, time)| format!("{node} at {time}")).collect();
            self.list("times", &times)?;
        }
        if let Some(Prizes { weight, collected, missed, nodes, skipped, .. }) = &report.prizes {
            writeln!(
                self.out,
                "  prizes: {collected} collected and {missed} missed, by arcs that weigh {weight}"
            )?;
            if report.arcs.as_ref().is_some_and(Vec::is_empty) {
                self.list("alone", nodes)?;
            }
            self.list("skipped", skipped)?;
        }
        Ok(())
    }

    fn basis(&mut self, basis: &Basis) -> io::Result<()> {
        let mut parts = Vec::new();
        parts.extend(basis.weight_column.or(basis.weights).map(|name| format!("weights: {}", plain(name))));
        parts.extend(basis.travel_times.as_ref().map(|source| format!("travel times: {}", plain(source))));
        parts.extend(basis.precision.map(|unit| format!("values rounded to {unit}")));
        if !basis.ignored_columns.is_empty() {
            parts.push(format!("ignored: {}", self.joined(&basis.ignored_columns)));
        }
        // Each arc says as much.
        if parts.is_empty() || parts == ["weights: weight"] {
            Ok(())
        } else {
            writeln!(self.out, "{}", parts.join("; "))
        }
    }

    fn rows<T>(
        &mut self,
        rows: &ByName<T>,
        end_line: impl Fn(&mut W, &T) -> io::Result<()>,
    ) -> io::Result<()> {
        for (name, item) in rows.iter().take(self.shown) {
            write!(self.out, "  {}: ", plain(name))?;
            end_line(&mut self.out, item)?;
        }
        self.write_rest(rows.items.len())
    }

    fn decided(&mut self, decided: &Decided) -> io::Result<()> {
        self.list("required arcs", &decided.required_arcs)?;
        self.list("forbidden arcs", &decided.forbidden_arcs)?;
        self.list("required nodes", &decided.required_nodes)?;
        self.list("forbidden nodes", &decided.forbidden_nodes)?;
        let mut bounds = decided.bounds.iter();
        bounds.try_for_each(|(name, (low, high))| writeln!(self.out, "  {}: {low}..{high}", plain(name)))
    }

    fn list(&mut self, title: &str, items: &[impl Display]) -> io::Result<()> {
        writeln!(self.out, "  {title}: {}", self.joined(items))
    }

    fn joined(&self, items: &[impl Display]) -> String {
        let spelt = items.iter().take(self.shown).map(|item| plain(&item.to_string()).into_owned());
        let shown: Vec<_> = spelt.chain(self.rest(items.len())).collect();
        if shown.is_empty() { "none".into() } else { shown.join(", ") }
    }

    fn write_rest(&mut self, len: usize) -> io::Result<()> {
        self.rest(len).map_or(Ok(()), |rest| writeln!(self.out, "  {rest}"))
    }

    fn rest(&self, len: usize) -> Option<String> {
        (len > self.shown)
            .then(|| format!("and {} more (a pipe, a file or --json gets all)", len - self.shown))
    }
}
