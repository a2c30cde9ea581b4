//! DIMACS graphs: a `p` line, then an `a` line an arc or an `e` line an edge.

use hashbrown::HashMap;

use super::arc_lines::ArcLines;
use super::error::quote;
use super::number::is_number;
use super::words::Words;
use super::{GraphFile, InputError, Text, limits};

const SHORTEST_ARC: &str = "a 1 2\n";
const OR_EDGES: &str = "if this is an edge list, pass --format edges";

/// Whether a line that starts with this word is a comment: `c`, or `c-----`.
pub fn is_comment(word: &str) -> bool {
    word.strip_prefix(['c', 'C']).is_some_and(|rest| !rest.starts_with(char::is_alphanumeric))
}

pub fn read(text: &Text) -> Result<GraphFile, InputError> {
    let mut words = Words::new(text);
    let (directed, node_count, arc_count) = read_header(text, &mut words)?;
    let header_line = words.line();
    let mut graph = GraphFile::new(&text.name, node_count, directed);
    graph.reserve(arc_count.min(text.body.len() / SHORTEST_ARC.len()))?;

    let mut lines = ArcLines::new(&mut graph);
    while words.next_line() {
        match (words.word(), directed) {
            ("a" | "A", true) | ("e" | "E", false) => lines.read(&mut words, &mut graph)?,
            (tag, _) if is_comment(tag) => {}
            (tag, _) => return Err(words.error(misplaced(tag))),
        }
    }
    if !lines.finish(&mut graph)? && !directed {
        graph.terms.repeats = repeats(&graph).unwrap_or_default();
    }
    let found = graph.tails.len();
    if found != arc_count && found - graph.terms.repeats.len() != arc_count {
        let doubt = if found < arc_count { "it is cut short, or " } else { "" };
        let cause = format!(
            "the header announces {arc_count} arcs but the file has {found}; {doubt}the count needs correcting"
        );
        return Err(text.error_at(header_line, cause));
    }
    Ok(graph)
}

/// If each edge is listed once each way, as in many colouring files, pairs its second line with its first.
fn repeats(graph: &GraphFile) -> Option<Vec<(u32, u32)>> {
    let ends = || graph.tails.iter().copied().zip(graph.heads.iter().copied());
    // This spares most other files the table.
    if ends().map(|(tail, head)| i64::from(tail) - i64::from(head)).sum::<i64>() != 0 {
        return None;
    }
    let (mut unpaired, mut repeats) = (HashMap::new(), Vec::new());
    for (edge, (tail, head)) in (0..).zip(ends()) {
        match unpaired.remove(&(head, tail)) {
            Some(first) => repeats.push((edge, first)),
            None if unpaired.insert((tail, head), edge).is_some() => return None,
            None => {}
        }
    }
    let has_pairs = ends().any(|(tail, head)| tail != head);
    (has_pairs && unpaired.keys().all(|(tail, head)| tail == head)).then_some(repeats)
}

/// Reads up to the end of the `p` line: whether the graph is directed, and how many nodes and arcs it has.
fn read_header(text: &Text, words: &mut Words) -> Result<(bool, usize, usize), InputError> {
    const WANTED: &str = "a DIMACS file starts with `p sp NODES ARCS` or `p edge NODES EDGES`";
    loop {
        if !words.next_line() {
            return Err(text.error(format!("there is no `p` line; {WANTED}")));
        }
        match words.word() {
            "p" | "P" => break,
            tag if is_comment(tag) => {}
            tag => {
                return Err(
                    words.error(format!("found {} before any `p` line; {WANTED}; {OR_EDGES}", quote(tag)))
                );
            }
        }
    }
    let kind = if is_number(words.clone().word()) { "edge" } else { words.word() };
    let directed = match kind.to_ascii_lowercase().as_str() {
        "sp" => true,
        "edge" | "edges" | "col" => false,
        _ => {
            return Err(
                words.error(format!("problems of kind {} are not read; {WANTED}; {OR_EDGES}", quote(kind)))
            );
        }
    };
    let nodes = words.integer("the number of nodes").map_err(|error| error.with_hint(OR_EDGES))?;
    let arcs = words.integer("the number of arcs").map_err(|error| error.with_hint(OR_EDGES))?;
    words.end_line()?;
    let nodes = limits::node_count(nodes).map_err(|cause| words.error(cause))?;
    let arcs = limits::arc_count(arcs).map_err(|cause| words.error(cause))?;
    Ok((directed, nodes, arcs))
}

fn misplaced(tag: &str) -> String {
    match tag {
        "a" | "A" => "found an `a` line in an undirected graph; write `e`, or make the header `p sp`".into(),
        "e" | "E" => "found an `e` line in a directed graph; write `a`, or make the header `p edge`".into(),
        "p" | "P" => "found a second `p` line; keep each graph in a file of its own".into(),
        "n" | "N" => "found an `n` line, but values on nodes are not read; remove those lines".into(),
        _ => format!(
            "found {} where a line starts with `a`, `e` or, for a comment, `c`; {OR_EDGES}",
            quote(tag)
        ),
    }
}

#[cfg(test)]
mod tests {
    use super::super::testing::*;

    #[test]
    fn reads_arcs_and_edges() {
        let directed = "c first\n\np sp 4 3\r\nc-----\r\na 1 2 -5\r\n  A\t2 2 7.0 \r\na 1 2 1e3";
        assert_eq!(show(directed), "1>2:-5 2>2:7 1>2:1000");
        assert!(read(directed).directed);
        assert_eq!(read(directed).nodes.len(), 4);
        for header in ["p edge", "P COL", "p"] {
            let body = format!("{header} 3 2\nc TYPE : HCP\ne 1 2\ne 2 1");
            assert_eq!(show(&body), "1>2:1 2>1:1");
            assert!(!read(&body).directed);
        }
        assert_eq!(show("p sp 1 0"), "");
    }

    #[test]
    fn decimals_share_one_unit() {
        let graph = read("p sp 2 3\na 1 2 3\na 1 2 0.25\na 2 1 -7");
        assert_eq!((graph.weights, graph.scale.places), (vec![300, 25, -700], 2));
    }

    #[test]
    fn edges_repeat_only_if_all_do_and_none_has_a_weight() {
        let repeats = |count, lines| read(&format!("p edge 3 {count}\n{lines}")).terms.repeats;
        for count in [3, 5] {
            assert_eq!(repeats(count, "e 1 2\ne 2 3\ne 3 3\ne 3 2\ne 2 1"), [(3, 1), (4, 0)]);
        }
        assert_eq!(repeats(3, "e 1 2\ne 2 1\ne 2 3"), []);
        assert_eq!(repeats(3, "e 1 2\ne 2 3\ne 3 1"), []);
        assert_eq!(repeats(2, "e 1 2 4\ne 2 1 4"), []);
    }

    #[test]
    fn names_the_line_and_the_cause() {
        refused(" \n", "f: the file is empty");
        refused("p sp 0 0", "f:1: the graph has 0 nodes");
        refused("p sp 100000001 0", "f:1: 100000001 nodes are more than the limit");
        refused("p sp 2 250000001", "f:1: 250000001 arcs are more than the limit");
        refused(
            "c\np sp 2 250000000\na 1 2\n",
            "f:2: the header announces 250000000 arcs but the file has 1",
        );
        refused("p sp 2 1\na 1 2\n\na 2 1", "f:1: the header announces 1 arcs but the file has 2");
        refused("p sp 2 1\na 1 3", "f:2: there is no node 3");
        refused("p sp 2 1\na 0 1", "f:2: there is no node 0");
        refused("p sp 2 1\na 1", "f:2: the node is missing");
        refused("p sp 2 2\na 1 2 5\na 2 1", "f:3: this arc has no weight, but that of line 2 has one");
        refused("p sp 2 2\na 1 2\na 2 1 5\n", "f:3: this arc has a weight, but that of line 2 has none");
        refused(
            "p sp 2 1\na 1 2 18446744073709551617",
            "f:2: the weight `18446744073709551617` does not fit",
        );
        refused("p sp 2 1\na 1 2 3 4", "f:2: found `4` where the line should end");
        refused("p sp 2 1\ne 1 2", "f:2: found an `e` line in a directed graph");
        refused("p max 2 1\na 1 2 3", "f:1: problems of kind `max` are not read");
        refused("a 1 2 3", "f:1: found `a` before any `p` line");
    }
}
