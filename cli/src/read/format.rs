//! Tells the format of a graph file from its first lines.
//!
//! Almost any text is an edge list of some sort. So a damaged file of another format must still be
//! known for what it is, while nodes called `p`, `c`, `a`, `e` or `NAME` must not mislead.

use super::number::is_number;
use super::words::Words;
use super::{Format, Text, dimacs, graphml, solomon};

/// How many lines are looked at, comments aside.
const SAMPLE_LINES: usize = 100;

/// Every table is `Edges` here.
pub fn of(text: &Text) -> Format {
    if text.is_sheet {
        Format::Edges
    } else if graphml::is_graphml(text) {
        Format::Graphml
    } else if is_stp(Words::new(text)) {
        Format::Stp
    } else if solomon::is_solomon(Words::new(text)) {
        Format::Solomon
    } else if is_dimacs(Words::new(text)) {
        Format::Dimacs
    } else if is_tsplib(Words::new(text)) {
        Format::Tsplib
    } else {
        Format::Edges
    }
}

fn is_stp(mut words: Words) -> bool {
    words.next_line();
    let [first, second] = [words.word(), words.word()].map(str::to_ascii_lowercase);
    match first.as_str() {
        "33d32945" => matches!(second.as_str(), "stp" | ""),
        "section" => matches!(second.as_str(), "comment" | "comments" | "graph") && words.at_line_end(),
        _ => false,
    }
}

fn is_dimacs(mut words: Words) -> bool {
    let mut lines = Vec::new();
    while lines.len() < SAMPLE_LINES && words.next_line() {
        let line = [words.word(), words.word(), words.word(), words.word()];
        if !dimacs::is_comment(line[0]) {
            lines.push(line);
        }
    }
    let is_arc =
        |line: &[&str; 4]| matches!(*line, ["a" | "A" | "e" | "E", u, v, _] if is_number(u) && is_number(v));
    let is_kind = |kind: &str| {
        ["sp", "edge", "edges", "col", "max", "min", "asn", "cnf", "tw"]
            .contains(&&*kind.to_ascii_lowercase())
    };
    match &lines[..] {
        [] => false,
        [["p" | "P", kind, ..], ..] if is_kind(kind) => true,
        [["p" | "P", nodes, arcs, ""]] => is_number(nodes) && is_number(arcs),
        [["p" | "P", ..], next, ..] => is_arc(next),
        // Arcs whose `p` line is lost or late.
        [first, ..] => lines
            .iter()
            .all(|line| (is_arc(line) && line[0] == first[0]) || (line[0] == "p" && is_kind(line[1]))),
    }
}

fn is_tsplib(mut words: Words) -> bool {
    for _ in 0..SAMPLE_LINES {
        if !words.next_line() {
            break;
        }
        let (keyword, colon) = words.keyword();
        let spaced = words.byte().is_ascii_whitespace();
        let value = words.rest().to_ascii_uppercase();
        let telling = match keyword.to_ascii_uppercase().as_str() {
            "NAME" => colon && spaced,
            "TYPE" => colon && matches!(value.as_str(), "TSP" | "ATSP" | "HCP" | "SOP" | "CVRP" | "OP"),
            "DIMENSION" => colon && is_number(&value),
            "NODE_COORD_SECTION" | "EDGE_WEIGHT_SECTION" | "EDGE_DATA_SECTION" => value.is_empty(),
            _ => false,
        };
        if telling {
            return true;
        }
    }
    false
}

#[cfg(test)]
mod tests {
    use super::super::testing::text;
    use super::*;

    #[test]
    fn node_names_do_not_mislead() {
        for body in [
            "p c 1\nc a 2\na e 3\ne p 4",
            "c a 1\nc b 2",
            "p,sp,3\na,1,2",
            "p 1 2\n1 2 3",
            "p a 3 4\na e 1 2",
            "a 1 2\ne 1 2",
            "NAME TYPE 1\nDIMENSION 3 1\nEOF NAME 2",
            "name:a,type:b\ntype:b,name:c",
            "section graph 3",
        ] {
            assert_eq!(of(&text(body)), Format::Edges, "{body}");
        }
    }

    #[test]
    fn damaged_files_keep_their_format() {
        for body in ["p sp 3", "c x\np 3 0", "p spp 2 1\na 1 2 3", "e 1 2\ne 2 3", "a 1 2 3\np sp 2 1"] {
            assert_eq!(of(&text(body)), Format::Dimacs, "{body}");
        }
        for body in ["NAME : x", "dimension:4", "COMMENT x\nNODE_COORD_SECTION"] {
            assert_eq!(of(&text(body)), Format::Tsplib, "{body}");
        }
    }
}
