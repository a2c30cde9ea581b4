//! Reads graphs, lessons, lists and tables, as `docs/files.md` describes them.
//!
//! A file is first loaded whole as UTF-8 (`text`), then cut into words (`words`) or cells (`table`)
//! without an allocation a line. Whatever could mean two things is refused, with its line and the flag that settles it.
//! No reader warns and goes on.

mod arc_lines;
mod bytes;
mod coordinates;
mod decimal;
mod decimals;
mod dimacs;
mod edges;
mod error;
mod flags;
mod format;
mod graph;
mod graphml;
mod headings;
mod intervals;
mod limits;
mod list;
mod look;
mod matrix;
mod names;
mod node_columns;
mod node_tables;
mod number;
mod places;
mod point_set;
mod points;
mod room;
mod similar;
mod solomon;
mod stp;
mod table;
mod tables;
mod terms;
mod text;
mod timetable;
mod tsplib;
mod words;
mod workbook;

use std::path::Path;

pub use decimal::{Amounts, Decimal, Scale};
pub use error::{InputError, quote};
pub use flags::{Format, Reading, TableFlags};
pub use graph::GraphFile;
pub use headings::stated_unit;
pub use intervals::{Intervals, intervals};
pub use list::{arcs, nodes};
pub use names::{Name, Names, Spellings};
pub use node_columns::node_columns;
pub use node_tables::{degrees, pairs};
pub use number::may_be_grouped;
pub use point_set::PointSet;
pub use terms::{ByNode, NodeColumns, Terms, TimeColumn};
pub use timetable::{Layout, Lessons, Unavailable, lessons, unavailable};
pub use tsplib::complete_size;
pub use workbook::split as file_and_sheet;

use graph::Places;
use text::Text;

/// What a command makes use of beside the arcs.
#[derive(Clone, Copy, Default)]
pub struct Uses {
    pub places: bool,
    /// Whether it takes many points without their edges.
    pub points: bool,
}

/// Reads a graph from a file, or from standard input if `path` is `-`.
pub fn graph(path: &Path, reading: &Reading, uses: Uses) -> Result<GraphFile, InputError> {
    let text = excess(path, reading, uses).map_or_else(|| Text::load(path, &reading.tables), Err)?;
    let text = Text { keeps_points: uses.points, ..text };
    let mut graph = parse(&text, reading)?;
    if uses.places && graph.places.is_empty() {
        graph.places =
            places::read(&text, reading.format.unwrap_or_else(|| format::of(&text)), graph.nodes.len());
    }
    Ok(graph)
}

/// The refusal of a large file whose header is past a limit. Other faults may come of reading only its beginning.
fn excess(path: &Path, reading: &Reading, uses: Uses) -> Option<InputError> {
    let text = Text::decode(path.display().to_string(), bytes::beginning(path)?).ok()?;
    parse(&Text { keeps_points: uses.points, ..text }, reading)
        .err()
        .filter(|error| limits::is_excess(&error.to_string()))
}

fn parse(text: &Text, reading: &Reading) -> Result<GraphFile, InputError> {
    if text.body.trim_start().is_empty() {
        return Err(text.error("the file is empty; a graph needs at least one node"));
    }
    let mut graph = match reading.format.unwrap_or_else(|| format::of(text)) {
        Format::Dimacs => dimacs::read(text),
        Format::Tsplib => tsplib::read(text),
        Format::Stp => stp::read(text),
        Format::Solomon => solomon::read(text),
        Format::Graphml => graphml::read(text, reading),
        Format::Edges | Format::Points | Format::Matrix => tables::read(text, reading),
    }?;
    if reading.weight.is_some() && !graph.has_columns {
        return Err(text.error("only an edge list or GraphML has columns of weights; leave out --weight"));
    }
    graph.directed &= !reading.undirected;
    graph.flags = reading.tables.for_other_files();
    Ok(graph)
}

#[cfg(test)]
mod testing {
    use super::*;

    pub fn text(body: &str) -> Text {
        Text::decode("f".into(), body.into()).unwrap()
    }

    pub fn read(body: &str) -> GraphFile {
        parse(&text(body), &Reading::default()).unwrap()
    }

    /// Reads with flags, as they are typed.
    pub fn read_with(body: &str, flags: &str) -> Result<GraphFile, InputError> {
        #[derive(clap::Parser)]
        struct Flags {
            #[command(flatten)]
            reading: Reading,
        }
        let Flags { reading } =
            clap::Parser::parse_from(["secateur"].into_iter().chain(flags.split_whitespace()));
        parse(&Text { flags: reading.tables.clone(), ..text(body) }, &reading)
    }

    /// The arcs, each as `tail>head:weight`.
    pub fn show(body: &str) -> String {
        arcs_of(&read(body))
    }

    pub fn arcs_of(graph: &GraphFile) -> String {
        let GraphFile { nodes, tails, heads, weights, scale, .. } = graph;
        let arc = |i: usize| {
            format!("{}>{}:{}", nodes.name(tails[i]), nodes.name(heads[i]), scale.show(weights[i]))
        };
        (0..tails.len()).map(arc).collect::<Vec<_>>().join(" ")
    }

    #[track_caller]
    pub fn fails<T>(result: Result<T, InputError>, start: &str) {
        let Err(error) = result else { panic!("accepted, but expected: {start}") };
        assert!(error.to_string().starts_with(start), "got: {error}\nexpected: {start}");
    }

    #[track_caller]
    pub fn refused(body: &str, start: &str) {
        fails(parse(&text(body), &Reading::default()), start);
    }
}
