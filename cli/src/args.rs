//! The flags that several subcommands share.

use std::path::PathBuf;
use std::time::Duration;

use clap::Args;
use clap::builder::{PathBufValueParser, TypedValueParser};

use crate::draw::Picture;
use crate::read::{Decimal, Reading};
use crate::topics::Topic;
use crate::total::Total;

pub const NOTATION: &str = "\
A RANGE is 3, 1..4, ..4, 2.. or a list of those, such as 1,3..5. A LIST is a,b,c or @FILE with an
item a line. Nodes go by their names, and arcs by their place in the file, from 1.";

pub const EXIT_STATUS: &str = "\
Exit status: 0 an answer, also that there is no solution; 1 the output could not be written;
2 bad input or usage; 3 a limit or Ctrl-C came before any answer, or cut a count short.";

/// The values of the option `spanning.method`, by name.
const METHODS: [&str; 4] = ["fastest", "CDS", "CPS", "CPD"];

/// The flags of every command that reads a graph.
#[derive(Args)]
#[command(next_help_heading = "Graph")]
pub struct GraphFlags {
    /// The graph: a table of arcs, points or distances (CSV or .xlsx), GraphML, DIMACS, TSPLIB or STP; - is standard input
    #[arg(help_heading = None)]
    pub file: PathBuf,
    #[command(flatten)]
    pub reading: Reading,
    /// A table by node, with columns among demand, ready, due, service, prize, and coordinates for --draw
    #[arg(long, value_name = "FILE")]
    pub nodes: Option<PathBuf>,
    /// Arcs that must be chosen
    #[arg(long, value_name = "LIST")]
    pub require_arcs: Vec<String>,
    /// Arcs that must not be chosen
    #[arg(long, value_name = "LIST")]
    pub forbid_arcs: Vec<String>,
    /// The most that a solution may cost
    #[arg(long, value_name = "C", allow_hyphen_values = true)]
    pub max_cost: Option<Decimal>,
    /// Limit the sum of a column of an edge list over the chosen arcs; may be repeated
    #[arg(long, value_name = "COLUMN=RANGE", value_parser = limit)]
    pub limit: Vec<(String, Total)>,
    /// Seek the most prizes, whatever the arcs weigh; --max-cost limits that
    #[arg(long)]
    pub most_prizes: bool,
    /// Leave aside what the input says on these topics
    #[arg(long, value_name = "TOPIC", value_delimiter = ',')]
    pub without: Vec<Topic>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Mode {
    Any,
    /// To maximise, the objective is negated.
    Minimize,
    Count,
    Filter,
}

/// The flags of every command.
#[derive(Args)]
#[command(next_help_heading = "Solving")]
pub struct RunFlags {
    /// Find the cheapest solution and prove it [default]
    #[arg(long, group = "mode", help_heading = "Mode")]
    pub minimize: bool,
    /// Find the dearest solution and prove it
    #[arg(long, group = "mode", help_heading = "Mode")]
    pub maximize: bool,
    /// Find any one solution, whatever it costs
    #[arg(long, group = "mode", help_heading = "Mode")]
    pub any: bool,
    /// Count all solutions
    #[arg(long, group = "mode", help_heading = "Mode")]
    count: bool,
    /// Propagate at full strength, without search, and show what is decided
    #[arg(long, group = "mode", help_heading = "Mode")]
    filter: bool,
    /// Stop after this long, reading included, and give the best answer so far
    #[arg(long, value_name = "SECONDS", value_parser = seconds, allow_negative_numbers = true)]
    pub time_limit: Option<Duration>,
    /// Cap the solver's memory, as in 64K or 200M
    #[arg(long, value_name = "SIZE", value_parser = size)]
    pub memory: Option<usize>,
    /// Seed the search; the same seed gives the same answer
    #[arg(long, value_name = "N", value_parser = seed, allow_negative_numbers = true)]
    pub seed: Option<u64>,
    /// Search on this many threads; which solution comes out may then differ from run to run
    #[arg(long, value_name = "N", default_value_t = 1, value_parser = |text: &str| at_least(1, text), allow_negative_numbers = true)]
    pub threads: u32,
    /// If there is no solution, name a minimal set of your requirements that clash
    #[arg(long)]
    pub why: bool,
    /// Set a solver option, such as budget.failures=1000; may be repeated
    #[arg(long, value_name = "KEY=VALUE", value_parser = option)]
    pub set: Vec<(String, u64)>,
    /// Print one JSON object
    #[arg(long)]
    pub json: bool,
    /// Also draw the answer, as SVG (.svg) or for Graphviz (.dot, .gv)
    #[arg(long, value_name = "FILE", value_parser = PathBufValueParser::new().try_map(Picture::new))]
    pub draw: Option<Picture>,
}

impl RunFlags {
    pub fn mode(&self) -> Mode {
        let modes = [(self.any, Mode::Any), (self.count, Mode::Count), (self.filter, Mode::Filter)];
        modes.into_iter().find(|&(set, _)| set).map_or(Mode::Minimize, |(_, mode)| mode)
    }
}

fn limit(text: &str) -> Result<(String, Total), String> {
    let (column, range) = text.rsplit_once('=').ok_or("write a column, = and a range, as in fuel=..40")?;
    Ok((column.trim().into(), range.parse()?))
}

fn option(text: &str) -> Result<(String, u64), &'static str> {
    let number = |key: &str, value: &str| {
        let method =
            METHODS.iter().position(|name| key == "spanning.method" && name.eq_ignore_ascii_case(value));
        method.map(|method| method as u64).or(value.parse().ok())
    };
    let parsed = text.split_once('=').and_then(|(key, value)| Some((key.into(), number(key, value)?)));
    if parsed.is_none() && text.starts_with("spanning.method=") {
        return Err("the methods are fastest, CDS, CPS and CPD");
    }
    parsed.ok_or("write a key, = and a whole number from 0, as in budget.failures=1000")
}

/// No count of edges, rooms or hours comes near `u32::MAX`, so a larger number means the same.
pub fn at_least(least: u64, text: &str) -> Result<u32, String> {
    let number = text.parse().ok().filter(|&number: &u64| number >= least);
    let number = number.ok_or_else(|| format!("write a whole number from {least}"))?;
    Ok(number.try_into().unwrap_or(u32::MAX))
}

fn seed(text: &str) -> Result<u64, &'static str> {
    text.parse().or_else(|_| text.parse().map(i64::cast_unsigned)).or(Err("write a whole number of 64 bits"))
}

fn seconds(text: &str) -> Result<Duration, &'static str> {
    let seconds = text.parse::<f64>().ok().filter(|&seconds| seconds >= 0.0);
    let seconds = seconds.ok_or("write a number of seconds from 0, as in 2.5")?;
    Ok(Duration::try_from_secs_f64(seconds).unwrap_or(Duration::MAX))
}

fn size(text: &str) -> Result<usize, &'static str> {
    let (number, unit) = text.split_at(text.find(|c: char| c.is_alphabetic()).unwrap_or(text.len()));
    let unit = unit.to_uppercase();
    let unit = unit.strip_suffix('B').unwrap_or(&unit);
    let power =
        ["", "K", "M", "G", "T"].iter().position(|&known| known == unit.strip_suffix('I').unwrap_or(unit));
    let bytes = number
        .trim()
        .parse::<f64>()
        .ok()
        .zip(power)
        .map(|(number, power)| number * 1024f64.powi(power as i32));
    bytes
        .filter(|&bytes| bytes >= 0.0)
        .map(|bytes| bytes as usize)
        .ok_or("write a size such as 64K, 200M or 2G")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn sizes_count_in_powers_of_1024() {
        assert_eq!(["100", "64K", "1.5m", "2GiB"].map(size), [100, 65536, 3 << 19, 2 << 30].map(Ok));
        assert!(["", "K", "-1K", "3X", "1e3", "64KBIBI"].iter().all(|text| size(text).is_err()));
    }
}
