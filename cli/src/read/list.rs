//! A LIST on the command line: `a,b,c`, or `@FILE` with an item a line.

use std::path::Path;
use std::sync::Arc;

use super::error::quote;
use super::table::{BLANKS, Rows, Table, Top};
use super::{GraphFile, InputError, TableFlags, Text, number};

#[derive(Debug)]
pub struct Item {
    pub text: String,
    /// The file and line, unless the item was typed on the command line.
    place: Option<(Arc<str>, usize)>,
}

impl Item {
    /// An error that points to the item's file and line, or else to the `flag` that it follows.
    pub fn error(&self, flag: &str, cause: impl Into<String>) -> InputError {
        match &self.place {
            Some((file, line)) => InputError::new(file, Some(*line), cause),
            None => InputError::new(flag, None, cause),
        }
    }
}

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

/// The items of a LIST, in order and with any repeats. What `is_item` is no heading.
fn list(text: &str, is_item: impl Fn(&str) -> bool) -> Result<Vec<Item>, InputError> {
    match text.strip_prefix('@') {
        Some("") => Err(InputError::new("@", None, "a file's name must follow, as in @nodes.txt")),
        Some(path) => lines(&Text::load_list(Path::new(path), &TableFlags::default())?, is_item),
        None => typed(text),
    }
}

/// The nodes that a LIST names.
pub fn nodes(flag: &str, list: &str, graph: &GraphFile) -> Result<Vec<u32>, InputError> {
    let node = |item: &Item| graph.node(&item.text).map_err(|cause| item.error(flag, cause));
    self::list(list, |name| graph.nodes.find(name).is_some())?.iter().map(node).collect()
}

/// The indices, from 0, of the arcs that a LIST numbers from 1 to `count`.
pub fn arcs(flag: &str, list: &str, count: usize) -> Result<Vec<u32>, InputError> {
    let arc = |item: &Item| match number::integer(&item.text) {
        Ok(number) if (1..=count as i64).contains(&number) => Ok(number as u32 - 1),
        _ if count == 0 => {
            Err(item.error(flag, format!("there is no arc {}; the graph has none", quote(&item.text))))
        }
        _ => Err(item.error(
            flag,
            format!(
                "there is no arc {}; arcs go by their place in the file, 1 to {count}",
                quote(&item.text)
            ),
        )),
    };
    self::list(list, number::is_number)?.iter().map(arc).collect()
}

fn typed(list: &str) -> Result<Vec<Item>, InputError> {
    // The leading comma keeps a first item that starts with `#` from being a comment.
    let body = list.lines().map(|line| format!(",{line}\n")).collect::<String>();
    let mut table = Rows::new("the list", &body, 0, b',');
    let mut items = Vec::new();
    while let Some(row) = table.next_row()? {
        items.extend(
            row.cells().filter(|cell| !cell.is_empty()).map(|cell| Item { text: cell.into(), place: None }),
        );
    }
    Ok(items)
}

/// Each line is one item, unless a header has further cells, such as that of an index.
fn lines(text: &Text, is_item: impl Fn(&str) -> bool) -> Result<Vec<Item>, InputError> {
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
    let column = table.only(&column, "node")?.unwrap_or_default();
    let (file, mut items): (Arc<str>, _) = (text.name.as_str().into(), Vec::new());
    table.each_row(&[], |row| {
        items.push(Item { text: row.cell(column).into(), place: Some((file.clone(), row.line)) });
        Ok(())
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
        let items = lines(&text("\u{feff}New York\r\n\n# note\n x, y \n\"#b\""), |_| false).unwrap();
        assert_eq!(items.iter().map(|item| &item.text).collect::<Vec<_>>(), ["New York", "x, y", "#b"]);
        assert_eq!(items[1].error("--via", "bad").to_string(), "f:4: bad");
        fails(list("@no-such-file", |_| false), "no-such-file: cannot be read");
    }
}
