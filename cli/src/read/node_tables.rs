//! Tables about the nodes of a graph: degree bounds, and which node comes before which.

use std::path::Path;

use super::table::records::{self, Field};
use super::{GraphFile, InputError, Text, room};

/// Reads rows `NODE MIN MAX`, in the file's order. A node may have several.
pub fn degrees(path: &Path, graph: &GraphFile) -> Result<Vec<(u32, u32, u32)>, InputError> {
    parse_degrees(&Text::load(path, &graph.flags)?, graph)
}

/// Reads rows `a,b`, which say that `a` comes before `b`.
pub fn pairs(path: &Path, graph: &GraphFile) -> Result<Vec<(u32, u32)>, InputError> {
    parse_pairs(&Text::load(path, &graph.flags)?, graph)
}

fn parse_degrees(text: &Text, graph: &GraphFile) -> Result<Vec<(u32, u32, u32)>, InputError> {
    const FIELDS: [Field; 3] = [
        Field { what: "the node", headings: &["node", "name", "vertex"] },
        Field {
            what: "the minimum",
            headings: &["min", "minimum", "mindegree", "minchildren", "low", "lower", "lo"],
        },
        Field {
            what: "the maximum",
            headings: &["max", "maximum", "maxdegree", "maxchildren", "high", "upper", "hi"],
        },
    ];
    let mut table = records::open(text, &FIELDS, |_| false)?;
    let found = records::find(&table.top, &FIELDS);
    let ([names], [min, max]) = records::read(&mut table, &FIELDS, &found)?;
    let nodes = records::look_up(&table, names, |name| graph.node(name))?;
    if let Some((row, bound)) =
        min.iter().zip(&max).map(|(min, max)| min.min(max)).enumerate().find(|(_, bound)| **bound < 0)
    {
        return Err(table.error_in_row(row, format!("the bound {bound} is negative; degrees start at 0")));
    }
    records::check_order(&table, &min, &max)?;
    // No degree comes near `u32::MAX`, so a larger bound means the same.
    let narrow = |bound: i64| u32::try_from(bound).unwrap_or(u32::MAX);
    text.fits(room::collect(
        nodes.into_iter().enumerate().map(|(row, node)| (node, narrow(min[row]), narrow(max[row]))),
    ))
}

fn parse_pairs(text: &Text, graph: &GraphFile) -> Result<Vec<(u32, u32)>, InputError> {
    const FIELDS: [Field; 2] = [
        Field {
            what: "the node",
            headings: &["before", "first", "earlier", "predecessor", "from", "source", "tail", "a"],
        },
        Field {
            what: "the node",
            headings: &["after", "second", "later", "successor", "to", "target", "head", "then", "b"],
        },
    ];
    let mut table = records::open(text, &FIELDS, |cell| graph.nodes.find(cell).is_some())?;
    let found = records::find(&table.top, &FIELDS);
    let (names, []) = records::read::<2, 0>(&mut table, &FIELDS, &found)?;
    let [before, after] = names.map(|names| records::look_up(&table, names, |name| graph.node(name)));
    text.fits(room::collect(before?.into_iter().zip(after?)))
}

#[cfg(test)]
mod tests {
    use super::super::testing::*;
    use super::*;

    #[test]
    fn degrees_have_an_optional_header() {
        let graph = read("a,b\nb,c");
        let degrees = |body| parse_degrees(&text(body), &graph);
        for body in ["c 1 2\na 0 3", "NODE,MIN,MAX\nc,1,2\na,0,3.0", ";max;node;min\n0;2;c;1\n1;3;a;0"] {
            assert_eq!(degrees(body).unwrap(), [(2, 1, 2), (0, 0, 3)], "{body}");
        }
        assert_eq!(degrees("a 0 99999999999").unwrap(), [(0, 0, u32::MAX)]);
        fails(degrees("a 0 1\nb 2 1"), "f:2: the minimum 2 is above the maximum 1");
        fails(degrees("a -1 1"), "f:1: the bound -1 is negative");
        fails(degrees("a 0 1\nB 0 1"), "f:2: `B` is not a node of f; did you mean `b`?");
        fails(degrees("a x y\nb 0 1"), "f:1: the minimum `x` is not a number");
        fails(degrees("a 1"), "f:1: `a,1` has 2 cells; write rows as `node,min,max`");
        fails(degrees("a 0 1\nb 1"), "f:2: this row has 2 cells but line 1 has 3");
    }

    #[test]
    fn a_pair_that_names_a_node_is_no_header() {
        let graph = read("a,b\nb,c");
        let pairs = |body| parse_pairs(&text(body), &graph);
        for body in ["a,b\nc,a", "Before,After\na,b\nc,a", "after,before\nb,a\na,c"] {
            assert_eq!(pairs(body).unwrap(), [(0, 1), (2, 0)], "{body}");
        }
        fails(pairs("a,to\nb,c"), "f:1: `to` is not a node");
        fails(pairs("x,y\nb,c"), "f:1: `x` is not a node");
    }
}
