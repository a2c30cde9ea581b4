//! Printing an answer, for a person or as JSON.

use std::fmt::Display;
use std::io::{self, BufWriter, ErrorKind, IsTerminal, Write};

use crate::report::{Decided, Limit, Report, Status};

/// On a terminal, a list is cut after this many items.
const SHOWN: usize = 40;

/// Prints the answer, and returns the exit status.
pub fn print(report: &Report, json: bool) -> u8 {
    let shown = if io::stdout().is_terminal() { SHOWN } else { usize::MAX };
    let mut out = BufWriter::with_capacity(1 << 16, io::stdout().lock());
    let written = if json {
        serde_json::to_writer(&mut out, report).map_err(io::Error::from).and_then(|()| writeln!(out))
    } else {
        Text { out: &mut out, shown }.report(report)
    };
    match written.and_then(|()| out.flush()) {
        Ok(()) if report.status == Status::Unknown => 3,
        Ok(()) => 0,
        Err(error) => {
            if error.kind() != ErrorKind::BrokenPipe {
                warn(format_args!("the output could not be written: {error}"));
            }
            1
        }
    }
}

/// Writes to standard error, if that is possible.
pub fn warn(message: impl Display) {
    writeln!(io::stderr(), "secateur: {message}").ok();
}

/// A user's text with its control characters spelt out, so that it stays on its line.
fn plain(text: impl Display) -> String {
    let text = text.to_string();
    if text.contains(char::is_control) { text.escape_debug().collect() } else { text }
}

fn counted(count: impl Display, noun: &str) -> String {
    let count = count.to_string();
    format!("{count} {noun}{}", if count == "1" { "" } else { "s" })
}

fn headline(report: &Report) -> String {
    let mut parts = Vec::new();
    parts.extend(report.objective.map(|cost| format!("cost {cost}")));
    parts.extend(report.arcs.as_ref().map(|arcs| counted(arcs.len(), "arc")));
    parts.extend(report.bound.filter(|_| report.limit.is_some()).map(|bound| format!("lower bound {bound}")));
    parts.extend(
        report
            .objective
            .zip(report.bound)
            .filter(|_| report.limit.is_some())
            .map(|(best, bound)| gap(best, bound)),
    );
    parts.extend(report.decided.as_ref().map(|decided| counted(decided.open_arcs, "open arc")));
    match (report.solutions, report.status) {
        (Some(count), Status::Unknown) => parts.push(format!("at least {}", counted(count, "solution"))),
        (Some(count), _) => parts.push(counted(count, "solution")),
        (None, Status::Infeasible) => parts.push("there is no solution".into()),
        _ => {}
    }
    parts.extend(report.limit.map(|limit| {
        String::from(match limit {
            Limit::Time => "stopped by the time limit",
            Limit::Memory => "stopped for lack of memory",
            Limit::Interrupt => "stopped by Ctrl-C",
            Limit::Budget => "stopped by the budget",
        })
    }));
    let status = serde_json::to_value(report.status).unwrap_or_default();
    format!("{}: {}", status.as_str().unwrap_or_default(), parts.join(", "))
}

struct Text<W> {
    out: W,
    shown: usize,
}

impl<W: Write> Text<W> {
    fn report(&mut self, report: &Report) -> io::Result<()> {
        writeln!(self.out, "{}", headline(report))?;
        let arcs = report.arcs.as_deref().unwrap_or_default();
        for arc in arcs.iter().take(self.shown) {
            writeln!(
                self.out,
                "  {} -> {}  (arc {}, weight {})",
                plain(arc.from),
                plain(arc.to),
                arc.id,
                arc.weight
            )?;
        }
        if let Some(rest) = self.rest(arcs.len()) {
            writeln!(self.out, "  {rest}")?;
        }
        report.decided.as_ref().map_or(Ok(()), |decided| self.decided(decided))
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
        let shown: Vec<_> = items.iter().take(self.shown).map(plain).chain(self.rest(items.len())).collect();
        writeln!(self.out, "  {title}: {}", if shown.is_empty() { "none".into() } else { shown.join(", ") })
    }

    fn rest(&self, len: usize) -> Option<String> {
        (len > self.shown)
            .then(|| format!("and {} more (a pipe, a file or --json gets all)", len - self.shown))
    }
}

/// How far a solution may be from the best, as a share of the larger of its cost and the bound.
pub fn gap(best: i64, bound: i64) -> String {
    let share = best.abs_diff(bound) as f64 / best.unsigned_abs().max(bound.unsigned_abs()).max(1) as f64;
    // Rounded up, so that only a proof shows 0.
    format!("gap {:.2}%", (share * 1e4).ceil() / 100.0)
}
