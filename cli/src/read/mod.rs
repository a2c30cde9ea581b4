//! Reads graphs, lessons, lists and tables, as `docs/files.md` describes them.
//!
//! A file is first loaded whole as UTF-8 (`text`), then cut into words (`words`) or cells (`table`)
//! without an allocation a line. Whatever could mean two things is refused, with its line.

mod arc_lines;
mod bytes;
#[allow(dead_code)]
mod decimal;
mod dimacs;
mod edges;
mod error;
mod format;
mod graph;
mod header;
mod intervals;
mod limits;
mod list;
mod names;
mod node_tables;
mod number;
mod numbers;
mod places;
mod records;
mod rescale;
mod separator;
mod slips;
mod solomon;
mod stp;
mod table;
mod terms;
mod text;
mod timetable;
mod title;
mod tsplib;
mod words;

use std::path::Path;

#[allow(unused_imports)]
pub use decimal::{Amounts, Decimal, Scale};
pub use error::{InputError, quote};
pub use format::Format;
pub use graph::GraphFile;
pub use intervals::{Intervals, intervals};
pub use list::{arcs, nodes};
pub use names::{Name, Names, Spellings};
pub use node_tables::{degrees, pairs};
pub use terms::{ByNode, NodeColumns, Terms};
pub use timetable::{Layout, Lessons, Unavailable, lessons, unavailable};
pub use tsplib::complete_size;

use places::Places;
use text::Text;

/// Reads a graph from a file, or from standard input if `path` is `-`.
/// Without a `format`, the content tells it.
pub fn graph(path: &Path, format: Option<Format>, with_places: bool) -> Result<GraphFile, InputError> {
    let text = excess(path, format).map_or_else(|| Text::load(path), Err)?;
    let mut graph = parse(&text, format)?;
    if with_places && graph.places.is_empty() {
        graph.places = places::read(&text, format.unwrap_or_else(|| Format::of(&text)), graph.nodes.len());
    }
    Ok(graph)
}

/// The refusal of a large file whose header is past a limit. Other faults may come of reading only its beginning.
fn excess(path: &Path, format: Option<Format>) -> Option<InputError> {
    let text = Text::decode(path.display().to_string(), bytes::beginning(path)?).ok()?;
    let format =
        Some(format.unwrap_or_else(|| Format::of(&text))).filter(|&format| format != Format::Edges)?;
    parse(&text, Some(format)).err().filter(|error| limits::is_excess(&error.to_string()))
}

fn parse(text: &Text, format: Option<Format>) -> Result<GraphFile, InputError> {
    if text.body.trim_start().is_empty() {
        return Err(text.error("the file is empty; a graph needs at least one node"));
    }
    match format.unwrap_or_else(|| Format::of(text)) {
        Format::Dimacs => dimacs::read(text),
        Format::Tsplib => tsplib::read(text),
        Format::Stp => stp::read(text),
        Format::Solomon => solomon::read(text),
        Format::Edges => edges::read(text),
    }
}

#[cfg(test)]
mod testing {
    use super::*;

    pub fn text(body: &str) -> Text {
        Text::decode("f".into(), body.into()).unwrap()
    }

    pub fn read(body: &str) -> GraphFile {
        parse(&text(body), None).unwrap()
    }

    /// The arcs, each as `tail>head:weight`.
    pub fn show(body: &str) -> String {
        let GraphFile { nodes, tails, heads, weights, .. } = read(body);
        let arc = |i: usize| format!("{}>{}:{}", nodes.name(tails[i]), nodes.name(heads[i]), weights[i]);
        (0..tails.len()).map(arc).collect::<Vec<_>>().join(" ")
    }

    #[track_caller]
    pub fn fails<T>(result: Result<T, InputError>, start: &str) {
        let Err(error) = result else { panic!("accepted, but expected: {start}") };
        assert!(error.to_string().starts_with(start), "got: {error}\nexpected: {start}");
    }

    #[track_caller]
    pub fn refused(body: &str, start: &str) {
        fails(parse(&text(body), None), start);
    }
}
