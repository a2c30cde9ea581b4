//! The `secateur` command: reads a file, builds a model, runs the solver and prints the answer.

mod args;
mod commands;
mod output;
mod progress;
mod range;
mod read;
mod report;
mod run;
mod schedule;
mod standing;
mod threads;
mod watch;
mod why;

use std::process::ExitCode;

use clap::Parser;

use args::{Cli, Command, Mode, RunFlags};
use report::{Report, Stats};
use run::Failure;
use watch::Watch;

fn main() -> ExitCode {
    ExitCode::from(match Cli::parse().command {
        Command::Tree(flags) => watched(&flags.run, |watch| commands::tree::run(&flags, watch)),
        Command::Path(flags) => watched(&flags.run, |watch| commands::path::run(&flags, watch)),
        Command::Tour(flags) => watched(&flags.run, |watch| commands::tour::run(&flags, watch)),
        Command::SpanningTree(mut flags) => {
            flags.run.minimize_by_default();
            watched(&flags.run, |watch| commands::spanning_tree::run(&flags, watch))
        }
        Command::Steiner(mut flags) => {
            flags.run.minimize_by_default();
            watched(&flags.run, |watch| commands::steiner::run(&flags, watch))
        }
        Command::Subgraph(flags) => watched(&flags.run, |watch| commands::subgraph::run(&flags, watch)),
        Command::Alldiff(flags) => watched(&flags.run, |watch| commands::alldiff::run(&flags, watch)),
        Command::Timetable(flags) => watched(&flags.run, |watch| commands::timetable::run(&flags, watch)),
    })
}

/// Runs a command under its limits, and returns the exit status.
fn watched(flags: &RunFlags, command: impl FnOnce(&Watch) -> Result<u8, Failure>) -> u8 {
    let (json, solutions) = (flags.json, (flags.mode() == Mode::Count).then_some(0));
    let watch = Watch::start(flags.time_limit, move |limit, elapsed| {
        let stats = Stats { read_seconds: elapsed.as_secs_f64(), ..Stats::default() };
        let report = Report { limit: Some(limit), solutions, stats, ..Report::default() };
        std::process::exit(output::print(&report, json).into());
    });
    command(&watch).unwrap_or_else(|failure| {
        watch.finish();
        match failure {
            Failure::Input(error) => output::warn(error),
            Failure::Solver(error) => output::warn(error),
        }
        2
    })
}
