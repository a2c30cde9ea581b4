//! A LIST on the command line: `a,b,c`, or `@FILE` with an item a line.

use std::path::Path;

use super::error::quote;
use super::table::{BLANKS, Rows, Table, Top};
use super::{GraphFile, InputError, TableFlags, Text, number, room};

const HEADINGS: &[&str] = &[
    "node",
    "nodes",
    "vertex",
    "name",
    "names",
    "id",
    "arc",
    "arcs",
    "edge",
    "edges",
    "via",
    "avoid",
    "root",
    "roots",
    "terminal",
    "terminals",
    "stop",
    "stops",
    "site",
    "sites",
];

/// The index of an item, or the cause for a message.
type Find<'f> = &'f dyn Fn(&str) -> Result<u32, String>;

/// The items of the LIST of a flag, in order and with any repeats. What `is_item` is no heading.
fn items(flag: &str, list: &str, is_item: impl Fn(&str) -> bool, find: Find) -> Result<Vec<u32>, InputError> {
    match list.strip_prefix('@') {
        Some("") => Err(InputError::new("@", "a file's name must follow, as in @nodes.txt")),
        Some(path) => lines(&Text::load_list(Path::new(path), &TableFlags::default())?, is_item, find),
        None => typed(flag, list, find),
    }
}

/// The nodes that a LIST names.
pub fn nodes(flag: &str, list: &str, graph: &GraphFile) -> Result<Vec<u32>, InputError> {
    items(flag, list, |name| graph.nodes.find(name).is_some(), &|name| graph.node(name))
}

/// The indices, from 0, of the arcs that a LIST numbers from 1 to `count`.
pub fn arcs(flag: &str, list: &str, count: usize) -> Result<Vec<u32>, InputError> {
    let arc = |item: &str| match number::integer(item) {
        Ok(number) if (1..=count as i64).contains(&number) => Ok(number as u32 - 1),
        _ if count == 0 => Err(format!("there is no arc {}; the graph has none", quote(item))),
        _ => {
            Err(format!("there is no arc {}; arcs go by their place in the file, 1 to {count}", quote(item)))
        }
    };
    items(flag, list, number::is_number, &arc)
}

fn typed(flag: &str, list: &str, find: Find) -> Result<Vec<u32>, InputError> {
    // The leading comma keeps a first item that starts with `#` from being a comment.
    let body = list.lines().map(|line| format!(",{line}\n")).collect::<String>();
    let (mut rows, mut items) = (Rows::new("the list", &body, 0, b','), Vec::new());
    while let Some(row) = rows.next_row()? {
        for cell in row.cells().filter(|cell| !cell.is_empty()) {
            items.push(find(cell).map_err(|cause| InputError::new(flag, cause))?);
        }
    }
    Ok(items)
}

/// Each line is one item, unless a header has further cells, such as that of an index.
fn lines(text: &Text, is_item: impl Fn(&str) -> bool, find: Find) -> Result<Vec<u32>, InputError> {
    let is_header = |top: &Top, below: &Rows| {
        (top.cells.len() == 1 || below.separator != BLANKS)
            && top.find(HEADINGS).len() == 1
            && !top.is_comment
    };
    let mut table = Table::open(text, is_header, is_item)?;
    let is_cut = table.rows().next_row().ok().flatten().is_some_and(|row| row.len() > 1);
    if !(table.has_header && is_cut || text.is_sheet) {
        table = table.uncut();
    }
    let column = if table.has_header { table.top.find(HEADINGS) } else { table.top.filled() };
    let (column, mut items) = (table.only(&column, "node")?.unwrap_or_default(), Vec::new());
    table.each_row(&[], |row| {
        let item = find(row.cell(column)).map_err(|cause| row.error(cause))?;
        text.fits(room::push(&mut items, item))
    })?;
    Ok(items)
}

#[cfg(test)]
mod tests {
    use super::super::testing::*;
    use super::*;

    #[test]
    fn typed_lists_name_nodes_and_arcs() {
        let graph = read("a,#b\n\"x, y\",a");
        assert_eq!(nodes("--via", "#b, a,\"x, y\",", &graph).unwrap(), [1, 0, 2]);
        assert!(nodes("--via", "", &graph).unwrap().is_empty());
        fails(nodes("--via", "a,z", &graph), "--via: `z` is not a node of f");
        assert_eq!(arcs("--forbid-arcs", "3,1", 3).unwrap(), [2, 0]);
        for bad in ["0", "4", "x", "1.5"] {
            fails(arcs("--forbid-arcs", bad, 3), &format!("--forbid-arcs: there is no arc `{bad}`"));
        }
    }

    #[test]
    fn items_of_a_file_know_their_line() {
        let graph = read("New York,#b\n\"x, y\",#b");
        let items = |body| lines(&text(body), |_| false, &|name| graph.node(name));
        assert_eq!(items("\u{feff}New York\r\n\n# note\n x, y \n\"#b\"").unwrap(), [0, 2, 1]);
        fails(items("New York\n\n# note\nx"), "f:4: `x` is not a node");
        fails(nodes("--via", "@no-such-file", &graph), "no-such-file: cannot be read");
    }
}
