//! Phrases that the printed answer, the picture and the progress line share.

use std::fmt::Display;

use crate::read::Decimal;
use crate::report::{Limit, Report, Status};

pub fn counted(count: impl Display, noun: &str) -> String {
    let count = count.to_string();
    format!("{count} {noun}{}", if count == "1" { "" } else { "s" })
}

pub fn headline(report: &Report) -> String {
    let mut parts = Vec::new();
    if let Some(schedule) = &report.schedule {
        parts.extend([counted(schedule.hours, "hour"), counted(schedule.lessons.len(), "lesson")]);
    } else if let Some(objective) = report.objective {
        let seeks_prizes = report.prizes.as_ref().is_some_and(|prizes| prizes.are_sought);
        parts.push(format!("{} {objective}", if seeks_prizes { "prizes" } else { "cost" }));
    }
    parts.extend(report.values.as_ref().map(|values| counted(values.items.len(), "row")));
    parts.extend(report.routes.as_ref().map(|routes| counted(routes.len(), "route")));
    parts.extend(report.arcs.as_ref().map(|arcs| counted(arcs.len(), "arc")));
    if let Some(bound) = report.bound.filter(|_| report.limit.is_some()) {
        parts.push(format!("{} bound {bound}", if report.maximizes { "upper" } else { "lower" }));
        parts.extend(report.objective.map(|best| gap(best, bound)));
    }
    parts.extend(report.decided.as_ref().map(|decided| counted(decided.open_arcs, "open arc")));
    if let Some(bounds) = &report.bounds {
        parts.push(counted(bounds.items.iter().filter(|(min, max)| min < max).count(), "open row"));
    }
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

/// How far a solution may be from the best, as a share of the larger of its cost and the bound.
pub fn gap(best: Decimal, bound: Decimal) -> String {
    debug_assert_eq!(best.places, bound.places);
    let (best, bound) = (best.units, bound.units);
    let share = best.abs_diff(bound) as f64 / best.unsigned_abs().max(bound.unsigned_abs()).max(1) as f64;
    // Rounded up, so that only a proof shows 0.
    format!("gap {:.2}%", (share * 1e4).ceil() / 100.0)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::read::Name;
    use crate::report::UsedArc;

    #[test]
    fn a_stopped_search_reads_as_in_the_manual() {
        let arc = |id: u32| UsedArc {
            id: id.into(),
            index: id,
            from: Name::Number(id),
            to: Name::Number(id + 1),
            weight: 1.into(),
        };
        let report = Report {
            status: Status::Feasible,
            limit: Some(Limit::Time),
            objective: Some(1250.into()),
            bound: Some(1238.into()),
            arcs: Some((1..100).map(arc).collect()),
            ..Report::default()
        };
        let shown = format!("```text\n{}\n```", headline(&report));
        assert!(include_str!("../../docs/command.md").contains(&shown), "{shown}");
    }
}
