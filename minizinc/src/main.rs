//! `fzn-secateur` solves a FlatZinc file, and prints what MiniZinc expects.

mod branching;
mod functions;
mod model;
mod output;
mod post;
mod presolve;
mod read;
mod set;
mod solve;

use std::path::PathBuf;
use std::process::ExitCode;

use clap::Parser;

/// Solves a FlatZinc file. MiniZinc runs this for you: minizinc --solver secateur MODEL.mzn
#[derive(Parser)]
#[command(name = "fzn-secateur", version)]
struct Flags {
    /// FlatZinc as text, or as JSON if its name ends in .json
    file: PathBuf,
    /// Print all solutions, or when optimising each better one
    #[arg(short)]
    all: bool,
    /// Stop after so many solutions; 0 is all
    #[arg(short)]
    number: Option<u64>,
    /// When optimising, print each better solution
    #[arg(short)]
    intermediate: bool,
    /// Let the search annotations take turns with the solver's own choices
    #[arg(short)]
    free: bool,
    /// Print statistics
    #[arg(short)]
    statistics: bool,
    /// Search with so many seeds at once, unless several solutions are to be listed
    #[arg(short, default_value_t = 1, value_name = "THREADS")]
    parallel: u64,
    /// The seed
    #[arg(short, default_value_t = 0, value_name = "SEED", allow_negative_numbers = true)]
    random: i64,
    /// Stop after so many milliseconds
    #[arg(short, value_name = "MS")]
    time: Option<u64>,
    /// An option of the solver
    #[arg(long, value_name = "KEY=VALUE")]
    set: Vec<String>,
}

fn main() -> ExitCode {
    let flags = Flags::parse();
    solve::run(&flags).map_or_else(
        |error| {
            eprintln!("fzn-secateur: {}: {error:#}", flags.file.display());
            ExitCode::FAILURE
        },
        |()| ExitCode::SUCCESS,
    )
}
