//! The subcommands. Each translates its flags into a model, and a solution into an answer.

pub mod alldiff;
pub mod completions;
mod degrees;
mod findings;
mod graph;
mod input;
pub mod manual;
pub mod path;
mod points;
mod revisit;
pub mod routes;
pub mod spanning_tree;
pub mod steiner;
pub mod subgraph;
pub mod timetable;
pub mod tour;
pub mod tree;
mod visits;

use clap::{Parser, Subcommand};

use crate::args::RunFlags;

/// Finds, counts, optimises and filters the parts of a graph that have a given shape.
#[derive(Parser)]
#[command(
    name = "secateur",
    version,
    max_term_width = 100,
    after_help = "\
Examples:
  secateur tree network.csv --roots hub --children ..2
  secateur path roads.csv --from depot --to mine --via farm
  secateur tour cities.tsp --draw tour.svg
  secateur routes shops.csv --depot bakery --capacity 40
  secateur spanning-tree network.csv --max-degree 3
  secateur steiner roads.csv --via mill,farm,mine
  secateur alldiff talks.csv --filter
  secateur timetable school.csv --rooms 3 --csv week.csv
  secateur tree --help"
)]
pub struct Cli {
    #[command(subcommand)]
    pub command: Command,
}

#[derive(Subcommand)]
pub enum Command {
    Tree(tree::Flags),
    Path(path::Flags),
    Tour(tour::Flags),
    Routes(routes::Flags),
    SpanningTree(spanning_tree::Flags),
    Steiner(steiner::Flags),
    Subgraph(subgraph::Flags),
    Alldiff(alldiff::Flags),
    Timetable(timetable::Flags),
    Completions(completions::Flags),
    /// Print the man page
    #[command(after_help = "Examples:\n  To read it without installing it:\n    secateur manual | man -l -")]
    Manual,
}

impl Command {
    /// None if it solves nothing.
    pub fn run_flags(&mut self) -> Option<&mut RunFlags> {
        match self {
            Self::Tree(tree::Flags { run, .. })
            | Self::Path(path::Flags { run, .. })
            | Self::Tour(tour::Flags { run, .. })
            | Self::Routes(routes::Flags { run, .. })
            | Self::SpanningTree(spanning_tree::Flags { run, .. })
            | Self::Steiner(steiner::Flags { run, .. })
            | Self::Subgraph(subgraph::Flags { run, .. })
            | Self::Alldiff(alldiff::Flags { run, .. })
            | Self::Timetable(timetable::Flags { run, .. }) => Some(run),
            Self::Completions(_) | Self::Manual => None,
        }
    }
}
