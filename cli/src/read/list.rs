//! A LIST on the command line: `a,b,c`, or `@FILE` with an item a line.

use std::path::Path;
use std::sync::Arc;

use super::error::quote;
use super::table::Table;
use super::{GraphFile, InputError, Text, number};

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

/// The items of a LIST, in order and with any repeats.
pub fn list(text: &str) -> Result<Vec<Item>, InputError> {
    match text.strip_prefix('@') {
        Some("") => Err(InputError::new("@", None, "a file's name must follow, as in @nodes.txt")),
        Some(path) => lines(&Text::load(Path::new(path))?),
        None => typed(text),
    }
}

/// The nodes that a LIST names.
pub fn nodes(flag: &str, list: &str, graph: &GraphFile) -> Result<Vec<u32>, InputError> {
    let node = |item: &Item| graph.node(&item.text).map_err(|cause| item.error(flag, cause));
    self::list(list)?.iter().map(node).collect()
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
    self::list(list)?.iter().map(arc).collect()
}

fn typed(list: &str) -> Result<Vec<Item>, InputError> {
    // The leading comma keeps a first item that starts with `#` from being a comment.
    let body = list.lines().map(|line| format!(",{line}\n")).collect::<String>();
    let mut table = Table::with_separator("the list", &body, b',');
    let mut items = Vec::new();
    while let Some(row) = table.next_row()? {
        items.extend(
            row.cells().filter(|cell| !cell.is_empty()).map(|cell| Item { text: cell.into(), place: None }),
        );
    }
    Ok(items)
}

fn lines(text: &Text) -> Result<Vec<Item>, InputError> {
    // A text has no zero byte, so each line is one cell.
    let mut table = Table::with_separator(&text.name, &text.body, 0);
    let file: Arc<str> = text.name.as_str().into();
    let mut items = Vec::new();
    while let Some(row) = table.next_row()? {
        items.push(Item { text: row.cell(0).into(), place: Some((file.clone(), row.line)) });
    }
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
        let items = lines(&text("\u{feff}New York\r\n\n# note\n x, y \n\"#b\"")).unwrap();
        assert_eq!(items.iter().map(|item| &item.text).collect::<Vec<_>>(), ["New York", "x, y", "#b"]);
        assert_eq!(items[1].error("--via", "bad").to_string(), "f:4: bad");
        fails(list("@no-such-file"), "no-such-file: cannot be read");
    }
}
