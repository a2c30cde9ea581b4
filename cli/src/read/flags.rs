//! The flags that settle what a file leaves in doubt.

use clap::{Args, ValueEnum};

#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
pub enum Format {
    /// A `p` line, then `a` or `e` lines
    Dimacs,
    /// TSPLIB: TSP, ATSP, HCP or SOP, and the files of CVRPLIB and OPLib
    Tsplib,
    /// SteinLib STP
    Stp,
    /// Solomon's routes with time windows
    Solomon,
    /// An edge list: from, to, and optionally a weight and more columns
    Edges,
    /// A table of points: x and y, or latitude and longitude
    Points,
    /// A square table of weights
    Matrix,
    /// GraphML
    Graphml,
}

#[derive(Args, Clone, Debug, Default)]
pub struct TableFlags {
    /// The sheet of a workbook that has several; write other files as BOOK.xlsx:SHEET
    #[arg(long, value_name = "NAME", help_heading = "Tables")]
    pub sheet: Option<String>,
    /// Whether the first row is a header, when its words do not tell
    #[arg(long, help_heading = "Tables")]
    pub header: Option<Header>,
    /// What sets off decimals, when the numbers do not tell
    #[arg(long, value_name = "MARK", help_heading = "Tables")]
    pub decimal_mark: Option<Mark>,
    /// Whether names such as Ada and ADA, or 2 and 2.0, are one
    #[arg(long, value_name = "ARE", help_heading = "Tables")]
    pub similar_names: Option<Similar>,
    /// Take a row or column that looks like a total as data
    #[arg(long, help_heading = "Tables")]
    pub no_totals: bool,
}

impl TableFlags {
    /// Those that also hold for the files that other flags name.
    pub(super) fn for_other_files(&self) -> Self {
        Self { sheet: None, header: None, ..self.clone() }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
pub enum Header {
    Yes,
    No,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
pub enum Mark {
    Point,
    Comma,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
pub enum Similar {
    Same,
    Different,
}

/// How a graph is to be read.
#[derive(Args, Clone, Default)]
pub struct Reading {
    /// The file's format, when its content does not tell
    #[arg(long)]
    pub format: Option<Format>,
    /// The column that holds the weights, or none for 1 each
    #[arg(long, value_name = "COLUMN")]
    pub weight: Option<String>,
    /// Take each arc as an edge that may be used either way
    #[arg(long)]
    pub undirected: bool,
    #[command(flatten)]
    pub tables: TableFlags,
}
