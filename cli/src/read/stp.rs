//! SteinLib STP, with the prizes and node weights of the 11th DIMACS challenge.

use hashbrown::HashSet;

use super::arc_lines::ArcLines;
use super::error::quote;
use super::words::Words;
use super::{GraphFile, InputError, Names, Text, limits};

/// The sections that ask nothing of a tree.
const REMARKS: [&str; 5] = ["comment", "comments", "coordinates", "drawing", "treedecomposition"];

pub fn read(text: &Text) -> Result<GraphFile, InputError> {
    let mut words = Words::new(text);
    let (mut graph, mut is_whole, mut is_weighted, mut seen) = (None, false, false, HashSet::new());
    while words.next_line() {
        match words.word() {
            word if is(word, "33D32945") => continue,
            word if is(word, "EOF") => {
                is_whole = true;
                break;
            }
            word if is(word, "SECTION") => {}
            word => {
                return Err(words.error(format!("found {} where `SECTION` or `EOF` should be", quote(word))));
            }
        }
        let title = words.rest();
        let name = title.to_ascii_lowercase().replace([' ', '\t'], "");
        let refuse = |cause: &str| words.error(format!("the section {} {cause}", quote(title)));
        match (name.as_str(), &mut graph) {
            (name, _) if REMARKS.contains(&name) => while next_entry(&mut words)?.is_some() {},
            _ if !seen.insert(name.clone()) => return Err(refuse("comes twice; keep one")),
            ("graph", _) => {
                let graph = graph.insert(GraphFile::new(&text.name, 0, false));
                is_weighted = read_graph(text, &mut words, graph)?;
            }
            (_, None) => return Err(refuse("comes before `SECTION Graph`; put it after that")),
            ("terminals", Some(graph)) => {
                read_terminals(text, &mut words, graph)?;
                is_whole = true;
            }
            ("nodeweights", Some(graph)) => {
                let weights =
                    by_node(&mut words, graph, "NW", |words| words.decimal("the weight").map(Some))?;
                graph.terms.node_weights = Some(weights);
                graph.weights_are = Some("those of the arcs and of the nodes");
            }
            ("maximumdegrees", Some(graph)) => {
                graph.terms.max_degrees =
                    Some(by_node(&mut words, graph, "MD", |words| words.count("the degree"))?);
            }
            _ => return Err(refuse("is not read, and could change the answer; remove it to do without")),
        }
    }
    let mut graph =
        graph.ok_or_else(|| text.error("there is no `SECTION Graph`; the file seems to be cut short"))?;
    if !is_whole {
        return Err(text
            .error("there are no terminals and no `EOF`; the file is cut short, or needs `EOF` at its end"));
    }
    if graph.terms.seeks_prizes {
        if is_weighted || graph.terms.node_weights.is_some() {
            let cause = "`T NODE WEIGHT` asks for the heaviest connected nodes, where nothing else has a weight; \
                         for prizes, write `TP NODE PRIZE`";
            return Err(text.error(cause));
        }
        graph.weights.fill(0);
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

/// Returns whether the arcs have weights.
fn read_graph(text: &Text, words: &mut Words, graph: &mut GraphFile) -> Result<bool, InputError> {
    let (mut announced, mut lines) = (None::<Announced>, ArcLines::new(graph));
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
            lines.read(words, graph)?;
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
        } else if !is(key, "Optimal") {
            return Err(unread(words, key, "`Nodes`, `Edges`, `Arcs`, `E` and `A`"));
        }
    }
    if graph.nodes.len() == 0 {
        return Err(words.error("the graph has no line `Nodes N`; add one"));
    }
    let announced =
        announced.ok_or_else(|| words.error("the graph has no line `Edges M` or `Arcs M`; add one"))?;
    announced.check(text, graph.tails.len(), "arcs")?;
    graph.states_direction = graph.directed;
    lines.finish(graph)
}

fn unread(words: &Words, key: &str, known: &str) -> InputError {
    words.error(format!(
        "found {}, but this section can only have {known}; correct the line or remove it",
        quote(key)
    ))
}

fn read_terminals(text: &Text, words: &mut Words, graph: &mut GraphFile) -> Result<(), InputError> {
    let (nodes, mut announced, mut listed, mut has_tp) = (graph.nodes.len(), None, 0, false);
    let mut may_count_root = false;
    while let Some(key) = next_entry(words)? {
        if is(key, "Terminals") {
            announced = Some(Announced {
                count: words.count("the number of terminals")? as usize,
                line: words.line(),
            });
        } else if is(key, "Root") || is(key, "RootP") {
            let root = words.node(nodes)?;
            if graph.terms.root.replace(root).is_some() {
                return Err(words.error("found a second root; keep one"));
            }
            graph.terminals.push(root);
            may_count_root = is(key, "RootP");
        } else if is(key, "T") || is(key, "TP") {
            let node = words.node(nodes)?;
            listed += 1;
            if is(key, "T") && words.at_line_end() {
                graph.terminals.push(node);
                continue;
            }
            *if is(key, "T") { &mut graph.terms.seeks_prizes } else { &mut has_tp } = true;
            limits::nodes_with_columns(nodes).map_err(|cause| words.error(cause))?;
            let prizes = graph.by_node.prize.get_or_insert_with(|| vec![None; nodes]);
            if prizes[node as usize].replace(words.decimal("the prize")?).is_some() {
                return Err(
                    words.error(format!("node {} already has a prize; list each node once", node + 1))
                );
            }
            if has_tp && graph.terms.seeks_prizes {
                return Err(words.error("the section mixes `T NODE WEIGHT` and `TP NODE PRIZE`; keep to one"));
            }
        } else {
            return Err(unread(words, key, "`Terminals`, `T`, `TP`, `Root` and `RootP`"));
        }
        words.end_line()?;
    }
    let mut seen = HashSet::new();
    graph.terminals.retain(|&node| seen.insert(node));
    // Published files differ on whether `RootP` counts.
    let roots = usize::from(may_count_root);
    let announced = announced.filter(|announced| announced.count != listed + roots);
    announced.map_or(Ok(()), |announced| announced.check(text, listed, "terminals"))
}

/// Reads a line `KEY VALUE` or `KEY NODE VALUE` for each node, in their order.
fn by_node<T>(
    words: &mut Words,
    graph: &GraphFile,
    wanted: &str,
    value: impl Fn(&mut Words) -> Result<T, InputError>,
) -> Result<Vec<T>, InputError> {
    let (nodes, mut values) = (graph.nodes.len(), Vec::new());
    while let Some(key) = next_entry(words)? {
        if !is(key, wanted) {
            return Err(unread(words, key, &quote(wanted)));
        }
        let mut ahead = words.clone();
        ahead.word();
        if !ahead.at_line_end() && words.node(nodes)? as usize != values.len() {
            return Err(
                words.error(format!("node {} is due here; list all nodes in order", values.len() + 1))
            );
        }
        values.push(value(words)?);
        words.end_line()?;
    }
    if values.len() != nodes {
        let found = values.len();
        return Err(
            words.error(format!("there are {found} `{wanted}` lines for {nodes} nodes; give each node one"))
        );
    }
    Ok(values)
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
    fn reads_what_is_said_of_nodes() {
        let prized = read(&FILE.replace("T 3", "TP 3 1.5"));
        assert_eq!(prized.by_node.prize.unwrap(), [None, None, "1.5".parse().ok(), None]);
        assert_eq!((prized.terminals, prized.terms.seeks_prizes), (vec![0], false));
        let limited =
            read(&FILE.replace("Coordinates\nDD 1 0 0", "MaximumDegrees\nMD 1\nMD 2 3\nMD 0\nMD 2"));
        assert_eq!(limited.terms.max_degrees.unwrap(), [1, 3, 0, 2]);
        let heaviest = read("SECTION Graph\nNodes 2\nEdges 1\nE 1 2\nEND\nSECTION Terminals\nT 2 -3\nEND");
        assert_eq!((heaviest.weights, heaviest.terms.seeks_prizes), (vec![0], true));
    }

    #[test]
    fn names_the_line_and_the_cause() {
        refused(&FILE.replace("e 3", "F 3"), "f:10: found `F`, but this section can only have");
        refused(&FILE.replace("Edges 2", "Edges 3"), "f:8: this line announces 3 arcs but the section has 2");
        refused(&FILE.replace("Optimal", "HopLimit"), "f:6: found `HopLimit`");
        refused(&FILE.replace("Coordinates", "Presolve"), "f:17: the section `Presolve` is not read");
        refused(
            &FILE.replace("Coordinates\nDD 1 0 0", "NodeWeights\nNW 1"),
            "f:19: there are 1 `NW` lines for 4",
        );
        refused(&FILE.replace("Coordinates\nDD 1 0 0", "NodeWeights\nNW 2 1"), "f:18: node 1 is due here");
        refused(&FILE.replace("e 3", "A 3"), "f:10: the graph mixes");
        refused(&FILE.replace("T 3\n", ""), "f:13: this line announces 2 terminals but the section has 1");
        refused(&FILE.replace("T 3", "T 5"), "f:14: there is no node 5");
        refused(&FILE.replace("T 3", "T 3 8"), "f: `T NODE WEIGHT` asks for the heaviest");
        refused(&FILE.replace("T 3\nT 1", "TP 3 8\nTP 3 1"), "f:15: node 3 already has a prize");
        refused(
            &FILE.replace("Nodes 4", "Nodes 10000001").replace("T 3", "TP 3 8"),
            "f:14: 10000001 nodes are more",
        );
        refused(&FILE.replace("Nodes 4", "Nodes 0"), "f:7: the graph has 0 nodes");
        refused(&FILE[..FILE.find("T 1").unwrap()], "f:14: the file ends inside a section");
    }
}
