//! The `secateur` command: reads a file, builds a model, runs the solver and prints the answer.

mod args;
mod commands;
mod draw;
mod measure;
mod model;
mod output;
mod progress;
mod range;
mod read;
mod report;
mod run;
mod schedule;
mod standing;
mod threads;
mod topics;
mod total;
mod warn;
mod watch;
mod why;
mod wording;

use std::io::Write;
use std::path::PathBuf;
use std::process::ExitCode;

use clap::{CommandFactory, FromArgMatches};

use args::{Mode, RunFlags};
use commands::{Cli, Command, completions, manual};
use draw::Subject;
use report::{Report, Stats};
use run::Failure;
use warn::warn;
use watch::Watch;

fn main() -> ExitCode {
    let mut definition = Cli::command();
    let matches = definition.get_matches_mut();
    let mut command = Cli::from_arg_matches(&matches).unwrap_or_else(|error| error.exit()).command;
    let (name, given) = matches.subcommand().expect("a subcommand is required");
    // This comes before the clock starts, since a limit writes the picture too.
    if let Err(error) =
        output::files::prepare(definition.find_subcommand(name).expect("it was matched"), given)
    {
        warn(error);
        return ExitCode::from(2);
    }
    if let Some(picture) = command.run_flags().and_then(|flags| flags.draw.as_mut()) {
        let file = given.get_one::<PathBuf>("file").and_then(|path| path.file_name()).unwrap_or_default();
        picture.question = format!("secateur {name} {}", file.display());
    }
    ExitCode::from(run(command))
}

/// Returns the exit status.
fn run(command: Command) -> u8 {
    match command {
        Command::Tree(flags) => watched(&flags.run, |watch| commands::tree::run(&flags, watch)),
        Command::Path(flags) => watched(&flags.run, |watch| commands::path::run(&flags, watch)),
        Command::Tour(flags) => watched(&flags.run, |watch| commands::tour::run(&flags, watch)),
        Command::Routes(flags) => watched(&flags.run, |watch| commands::routes::run(&flags, watch)),
        Command::SpanningTree(flags) => {
            watched(&flags.run, |watch| commands::spanning_tree::run(&flags, watch))
        }
        Command::Steiner(flags) => watched(&flags.run, |watch| commands::steiner::run(&flags, watch)),
        Command::Subgraph(flags) => watched(&flags.run, |watch| commands::subgraph::run(&flags, watch)),
        Command::Alldiff(mut flags) => {
            // It has no cost, so any solution is the cheapest.
            flags.run.any |= flags.run.mode() == Mode::Minimize;
            watched(&flags.run, |watch| commands::alldiff::run(&flags, watch))
        }
        Command::Timetable(flags) => {
            watched_with(&flags.run, flags.csv.clone(), |watch| commands::timetable::run(&flags, watch))
        }
        Command::Completions(flags) => {
            u8::from(!output::print(|out| out.write_all(&completions::script(Cli::command(), &flags))))
        }
        Command::Manual => u8::from(!output::print(|out| out.write_all(&manual::page(Cli::command())?))),
    }
}

/// Runs a command under its limits, and returns the exit status.
fn watched(flags: &RunFlags, command: impl FnOnce(&Watch) -> Result<u8, Failure>) -> u8 {
    watched_with(flags, None, command)
}

/// The same for one that writes a spreadsheet too.
fn watched_with(
    flags: &RunFlags,
    sheet: Option<PathBuf>,
    command: impl FnOnce(&Watch) -> Result<u8, Failure>,
) -> u8 {
    let (json, solutions) = (flags.json, (flags.mode() == Mode::Count).then_some(0));
    let picture = flags.draw.clone();
    let watch = Watch::start(flags.time_limit, move |limit, elapsed| {
        let stats = Stats { read_seconds: elapsed.as_secs_f64(), ..Stats::default() };
        let report = Report { limit: Some(limit), solutions, stats, ..Report::default() };
        let is_emptied = sheet.is_none_or(|path| output::files::empty(&path));
        let exit = output::deliver(&report, json, picture.as_ref(), Subject::Unread);
        std::process::exit(if is_emptied { exit.into() } else { 1 });
    });
    command(&watch).unwrap_or_else(|failure| {
        watch.finish();
        match failure {
            Failure::Input(error) => warn(error),
            Failure::Solver(error) => warn(error),
        }
        2
    })
}
