//! The data sections of a TSPLIB file. Each runs to the next keyword, or to the end of the file.

use hashbrown::HashSet;

use super::distance::Point;
use super::matrix::{Layout, Matrix};
use super::{Kind, is_keyword};
use crate::read::decimals::Decimals;
use crate::read::words::Words;
use crate::read::{InputError, limits};

/// Two nodes, and the line that lists them.
pub struct Edge {
    pub tail: u32,
    pub head: u32,
    pub line: usize,
}

/// Moves to the section's next word. If it has no more, stays on its last line and returns false.
fn seek_entry(words: &mut Words) -> bool {
    let mut ahead = words.clone();
    let found =
        ahead.seek_word() && !(ahead.byte().is_ascii_alphabetic() && is_keyword(ahead.clone().keyword().0));
    if found {
        *words = ahead;
    }
    found
}

pub fn skip(words: &mut Words) {
    while seek_entry(words) {
        words.rest();
    }
}

/// Reads a line for each node, in any order, with its number and then a `value`. `what` names them in a message.
pub fn by_node<T>(
    words: &mut Words,
    node_count: usize,
    what: &str,
    value: impl Fn(&mut Words) -> Result<T, InputError>,
) -> Result<Vec<T>, InputError> {
    let mut listed = Vec::new();
    let mut seen = HashSet::new();
    while seek_entry(words) {
        let node = words.node(node_count)?;
        if !seen.insert(node) {
            return Err(
                words.error(format!("node {} comes twice among the {what}; list each once", node + 1))
            );
        }
        listed.push((node, value(words)?));
        words.end_line()?;
    }
    if listed.len() < node_count {
        return Err(words.error(format!(
            "the {what} end after {} of {node_count} nodes; \
             the file is cut short, or DIMENSION needs correcting",
            listed.len()
        )));
    }
    listed.sort_unstable_by_key(|&(node, _)| node);
    Ok(listed.into_iter().map(|(_, value)| value).collect())
}

pub fn points(words: &mut Words, node_count: usize, dimensions: usize) -> Result<Vec<Point>, InputError> {
    by_node(words, node_count, "coordinates", |words| {
        let mut point = [0.0; 3];
        for coordinate in &mut point[..dimensions] {
            *coordinate = words.coordinate()?;
        }
        Ok(point)
    })
}

pub fn matrix(
    words: &mut Words,
    kind: Kind,
    node_count: usize,
    layout: Layout,
) -> Result<Matrix, InputError> {
    // An SOP matrix may be led by its dimension, where otherwise the diagonal's 0 would stand.
    if kind == Kind::Sop
        && seek_entry(words)
        && words.clone().decimal("the weight")? == (node_count as i64).into()
    {
        words.word();
    }
    let size = layout.size(node_count as u64);
    let mut entries = Decimals::default();
    while seek_entry(words) {
        let weight = words.decimal("the weight")?;
        if entries.len() as u64 == size {
            return Err(words.error(format!(
                "the matrix goes on past its {size} entries; check DIMENSION and EDGE_WEIGHT_FORMAT"
            )));
        }
        if kind == Kind::Tsp && layout == Layout::Full {
            let (row, column) = (entries.len() / node_count, entries.len() % node_count);
            if column < row && entries.get(column * node_count + row) != weight {
                return Err(words.error(format!(
                    "the weight from {} to {} is {weight}, but {} the other way; \
                     if that is meant, write `TYPE: ATSP`",
                    row + 1,
                    column + 1,
                    entries.get(column * node_count + row)
                )));
            }
        }
        entries.push(weight);
    }
    if (entries.len() as u64) < size {
        return Err(words.error(format!(
            "the matrix ends after {} of {size} entries; \
             the file is cut short, or DIMENSION or EDGE_WEIGHT_FORMAT needs correcting",
            entries.len()
        )));
    }
    Ok(Matrix { layout, node_count, entries: entries.finish(words.file)? })
}

/// The next node of a list, or `None` at its `-1`. A keyword ends a list too: it shows that nothing is lost.
pub fn list_entry(words: &mut Words, node_count: usize) -> Result<Option<u32>, InputError> {
    if !seek_entry(words) {
        if words.clone().seek_word() {
            return Ok(None);
        }
        return Err(words.error("the file ends inside a list; it is cut short, or the closing -1 is missing"));
    }
    Ok(if take_terminator(words) { None } else { Some(words.node(node_count)?) })
}

fn take_terminator(words: &mut Words) -> bool {
    words.clone().word() == "-1" && !words.word().is_empty()
}

fn push(words: &Words, edges: &mut Vec<Edge>, tail: u32, head: u32) -> Result<(), InputError> {
    edges.push(Edge { tail, head, line: words.line() });
    limits::arc_count(edges.len() as i64).map(drop).map_err(|cause| words.error(cause))
}

/// Reads a pair of nodes a line, up to a `-1`.
pub fn edge_list(words: &mut Words, node_count: usize) -> Result<Vec<Edge>, InputError> {
    let mut edges = Vec::new();
    while let Some(tail) = list_entry(words, node_count)? {
        let head = words.node(node_count)?;
        push(words, &mut edges, tail, head)?;
        // A third number would be a weight or a neighbour, and must not start the next pair.
        if take_terminator(words) {
            break;
        }
        words.end_line()?;
    }
    // Some writers close the list with the pair `-1 -1`.
    take_terminator(words);
    Ok(edges)
}

/// Reads lists of a node, its neighbours and `-1`, up to one more `-1`.
pub fn adjacency_lists(
    words: &mut Words,
    node_count: usize,
    directed: bool,
) -> Result<Vec<Edge>, InputError> {
    let mut edges = Vec::new();
    let mut seen = HashSet::new();
    while let Some(tail) = list_entry(words, node_count)? {
        while let Some(head) = list_entry(words, node_count)? {
            // An edge that both of its ends list is still one edge.
            if directed || !seen.contains(&(head, tail)) {
                seen.insert((tail, head));
                push(words, &mut edges, tail, head)?;
            }
        }
    }
    Ok(edges)
}
