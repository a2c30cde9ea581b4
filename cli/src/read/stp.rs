//! SteinLib STP: the sections `Graph` and `Terminals`. Any other is passed over here.

use hashbrown::HashSet;

use super::error::quote;
use super::words::Words;
use super::{GraphFile, InputError, Names, Text, limits};

pub fn read(text: &Text) -> Result<GraphFile, InputError> {
    let mut words = Words::new(text);
    let (mut graph, mut is_whole) = (None, false);
    while words.next_line() {
        match words.word() {
            word if is(word, "33D32945") => {}
            word if is(word, "EOF") => {
                is_whole = true;
                break;
            }
            word if is(word, "SECTION") => match (words.word().to_ascii_lowercase().as_str(), &mut graph) {
                ("graph", None) => graph = Some(read_graph(text, &mut words)?),
                ("graph", Some(_)) => return Err(words.error("found a second `SECTION Graph`; keep one")),
                ("terminals", Some(graph)) => {
                    is_whole = read_terminals(text, &mut words, graph).map(|()| true)?
                }
                ("terminals", None) => {
                    return Err(words.error("the terminals come before `SECTION Graph`; put them after it"));
                }
                _ => while next_entry(&mut words)?.is_some() {},
            },
            word => {
                return Err(words.error(format!("found {} where `SECTION` or `EOF` should be", quote(word))));
            }
        }
    }
    let graph =
        graph.ok_or_else(|| text.error("there is no `SECTION Graph`; the file seems to be cut short"))?;
    if !is_whole {
        return Err(text
            .error("there are no terminals and no `EOF`; the file is cut short, or needs `EOF` at its end"));
    }
    Ok(graph)
}

fn is(word: &str, keyword: &str) -> bool {
    word.eq_ignore_ascii_case(keyword)
}

/// The first word of the section's next line, or `None` at its `END`.
fn next_entry<'a>(words: &mut Words<'a>) -> Result<Option<&'a str>, InputError> {
    if !words.next_line() {
        return Err(words.error("the file ends inside a section; it is cut short, or `END` is missing"));
    }
    match words.word() {
        word if is(word, "END") => Ok(None),
        word if is(word, "SECTION") => {
            Err(words.error("a section starts inside another; add `END` before it"))
        }
        word => Ok(Some(word)),
    }
}

/// How many lines of some kind a section says it has, and the line that says so.
struct Announced {
    count: usize,
    line: usize,
}

impl Announced {
    fn check(&self, text: &Text, found: usize, what: &str) -> Result<(), InputError> {
        if found == self.count {
            return Ok(());
        }
        let cause = format!(
            "this line announces {} {what} but the section has {found}; correct one of them",
            self.count
        );
        Err(text.error_at(self.line, cause))
    }
}

fn read_graph(text: &Text, words: &mut Words) -> Result<GraphFile, InputError> {
    let mut graph = GraphFile::new(&text.name, 0, false);
    let mut announced: Option<Announced> = None;
    let mut weighted = false;
    while let Some(key) = next_entry(words)? {
        if is(key, "E") || is(key, "A") {
            if graph.nodes.len() == 0 {
                return Err(words.error("found an arc before the line `Nodes N`; put that line first"));
            }
            if !graph.tails.is_empty() && graph.directed != is(key, "A") {
                return Err(
                    words.error("the graph mixes `E` and `A` lines; write each edge as two `A` lines")
                );
            }
            graph.directed = is(key, "A");
            let (tail, head, weight) = words.arc(graph.nodes.len(), &mut weighted)?;
            graph.push(tail, head, weight);
        } else if is(key, "Nodes") {
            if graph.nodes.len() > 0 {
                return Err(words.error("found a second `Nodes` line; keep one"));
            }
            let count = words.integer("the number of nodes")?;
            graph.nodes = Names::numbered(limits::node_count(count).map_err(|cause| words.error(cause))?);
        } else if is(key, "Edges") || is(key, "Arcs") {
            let count = words
                .integer("the number of arcs")?
                .saturating_add(announced.map_or(0, |so_far| so_far.count as i64));
            let count = limits::arc_count(count).map_err(|cause| words.error(cause))?;
            announced = Some(Announced { count, line: words.line() });
        }
        // Published files have other lines here, such as `Optimal 85`. The count exposes a mistyped arc.
    }
    if graph.nodes.len() == 0 {
        return Err(words.error("the graph has no line `Nodes N`; add one"));
    }
    let announced =
        announced.ok_or_else(|| words.error("the graph has no line `Edges M` or `Arcs M`; add one"))?;
    announced.check(text, graph.tails.len(), "arcs")?;
    Ok(graph)
}

fn read_terminals(text: &Text, words: &mut Words, graph: &mut GraphFile) -> Result<(), InputError> {
    let mut announced = None;
    let mut listed = 0;
    while let Some(key) = next_entry(words)? {
        if is(key, "T") || is(key, "Root") {
            graph.terminals.push(words.node(graph.nodes.len())?);
            listed += usize::from(is(key, "T"));
        } else if is(key, "Terminals") {
            let count = usize::try_from(words.integer("the number of terminals")?)
                .map_err(|_| words.error("the number of terminals cannot be negative"))?;
            announced = Some(Announced { count, line: words.line() });
        } else {
            let cause = format!(
                "found {} among the terminals; only `T NODE` and `Root NODE` are read, not prizes or groups",
                quote(key)
            );
            return Err(words.error(cause));
        }
        words.end_line()?;
    }
    let mut seen = HashSet::new();
    graph.terminals.retain(|&node| seen.insert(node));
    announced.map_or(Ok(()), |announced| announced.check(text, listed, "terminals"))
}

#[cfg(test)]
mod tests {
    use super::super::testing::*;

    const FILE: &str = "33D32945 STP File, STP Format Version 1.0\nSECTION Comment\nName \"E 1 2\"\nEND\n\
        Section Graph\nOptimal 9\nNodes 4\nEdges 2\nE 1 2 4\ne 3 2 5\nEnd\n\
        SECTION Terminals\nTerminals 2\nT 3\nT 1\nEND\nSECTION Coordinates\nDD 1 0 0\nEND\nEOF\n";

    #[test]
    fn reads_edges_and_terminals() {
        assert_eq!(show(FILE), "1>2:4 3>2:5");
        let graph = read(FILE);
        assert_eq!((graph.nodes.len(), graph.directed, graph.terminals), (4, false, vec![2, 0]));
    }

    #[test]
    fn reads_arcs_and_a_root() {
        let graph =
            read("SECTION Graph\nNodes 2\nArcs 1\nA 2 1 3\nEND\nSECTION Terminals\nRoot 2\nT 1\nT 2\nEND");
        assert_eq!((graph.directed, graph.tails, graph.terminals), (true, vec![1], vec![1, 0]));
    }

    #[test]
    fn names_the_line_and_the_cause() {
        refused(&FILE.replace("e 3", "F 3"), "f:8: this line announces 2 arcs but the section has 1");
        refused(&FILE.replace("e 3", "A 3"), "f:10: the graph mixes");
        refused(&FILE.replace("T 3\n", ""), "f:13: this line announces 2 terminals but the section has 1");
        refused(&FILE.replace("T 3", "T 5"), "f:14: there is no node 5");
        refused(&FILE.replace("T 3", "TP 3 8"), "f:14: found `TP` among the terminals");
        refused(&FILE.replace("Nodes 4", "Nodes 0"), "f:7: the graph has 0 nodes");
        refused(&FILE[..FILE.find("T 1").unwrap()], "f:14: the file ends inside a section");
    }
}
