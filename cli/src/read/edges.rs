//! Edge lists: a row an arc, with an optional header.

use super::error::quote;
use super::graph::Column;
use super::header::{FirstRow, is_one_of};
use super::names::{Interner, Spellings};
use super::number::is_number;
use super::table::Row;
use super::{GraphFile, InputError, Text, slips, title};
use crate::warn::warn;

const TAIL: &[&str] = &["from", "source", "tail", "src", "origin"];
const HEAD: &[&str] = &["to", "target", "head", "dst", "dest", "destination"];
const WEIGHT: &[&str] = &["weight", "cost", "length", "distance"];
/// Headings of columns that may hold numbers, but never weights.
const LABEL: &[&str] =
    &["id", "index", "key", "no", "nr", "number", "row", "edge", "arc", "name", "label", "unnamed0"];
/// Words that head the ends in some files, and name nodes in others.
const END_OR_NODE: &[&str] =
    &["u", "v", "i", "j", "node1", "node2", "v1", "v2", "start", "end", "parent", "child"];

/// How many rows have their names interned together.
const BATCH_ROWS: usize = 512;

const ADD_HEADER: &str =
    "if it is a header, call the ends `from` and `to`; if it is an arc, put such a header above it";

pub fn read(text: &Text) -> Result<GraphFile, InputError> {
    let is_header =
        |row: &FirstRow| row.filled().len() > 1 && matches!(header_ends(row, &row.filled()), Ok(Some(_)));
    let mut table = title::below(text, is_header, |_| false)?;
    let row = table
        .next_row()?
        .ok_or_else(|| text.error("there is no arc, so the graph has no node; add rows `from,to`"))?;
    let mut reader = Reader::new(text, &row)?;
    if !reader.has_header {
        reader.add(&row)?;
    }
    while let Some(row) = table.next_row()? {
        reader.first.check(&row)?;
        reader.add(&row)?;
    }
    reader.finish(text)
}

/// A column other than the ends, while it is read.
struct Extra {
    place: usize,
    /// What messages call one of its cells.
    what: String,
    /// Whether the weights are known to be here, so that a bad value is an error at once.
    is_weight: bool,
    has_number: bool,
    /// Whether its first cell that is no number looks like an amount.
    has_unit: bool,
    column: Column,
}

struct Reader {
    first: FirstRow,
    has_header: bool,
    ends: [usize; 2],
    extras: Vec<Extra>,
    names: Interner,
    /// The ends of the latest rows, tail and head by turns, until they are interned.
    batch: Spellings,
    graph: GraphFile,
}

impl Reader {
    fn new(text: &Text, row: &Row) -> Result<Self, InputError> {
        let mut first = FirstRow::new(row);
        let filled = first.filled();
        if filled.len() < 2 {
            return Err(row.error(format!(
                "{} is one cell, but an arc needs two; \
                 separate them by commas, semicolons, tabs or blanks, and start titles with `#`",
                first.quoted()
            )));
        }
        let named_ends = header_ends(&first, &filled).map_err(|cause| row.error(cause))?;
        let has_header = named_ends.is_some();
        let ends = named_ends.unwrap_or([filled[0], filled[1]]);
        let weight = if has_header {
            first.allow_index();
            header_weight(&first).map_err(|cause| row.error(cause))?
        } else {
            filled.get(2).copied()
        };
        let extras = filled.into_iter().filter(|place| !ends.contains(place)).map(|place| {
            let is_weight = weight == Some(place);
            let name = match (has_header, is_weight) {
                (true, _) => first.cells[place].clone(),
                (false, true) => "weight".into(),
                (false, false) => (place + 1).to_string(),
            };
            let what = if is_weight {
                "the weight".into()
            } else {
                format!("in column {}, the value", quote(&name))
            };
            Extra {
                place,
                what,
                is_weight,
                has_number: false,
                has_unit: false,
                column: Column { name, values: Ok(Vec::new()) },
            }
        });
        let extras = extras.collect();
        Ok(Self {
            first,
            has_header,
            ends,
            extras,
            names: Interner::default(),
            batch: Spellings::default(),
            graph: GraphFile::new(&text.name, 0, true),
        })
    }

    fn add(&mut self, row: &Row) -> Result<(), InputError> {
        let [tail, head] = self.ends;
        let (from, to) = (row.name(tail, "the arc's start")?, row.name(head, "the arc's end")?);
        if self.has_header
            && from == self.first.cells[tail]
            && row.cells().zip(&self.first.cells).all(|(a, b)| a == b)
        {
            return Err(row.error("this row repeats the header; remove it"));
        }
        self.batch.push(from);
        self.batch.push(to);
        if self.batch.len() == 2 * BATCH_ROWS {
            self.intern_batch();
        }

        for extra in &mut self.extras {
            extra.has_number = extra.has_number || is_number(row.cell(extra.place));
            if let Ok(values) = &mut extra.column.values {
                match row.integer(extra.place, &extra.what) {
                    Ok(value) => values.push(value),
                    Err(error) if extra.is_weight => return Err(error),
                    Err(error) => {
                        extra.has_unit = slips::is_amount(row.cell(extra.place));
                        extra.column.values = Err(error);
                    }
                }
            }
        }
        Ok(())
    }

    fn intern_batch(&mut self) {
        let mut nodes = Vec::with_capacity(self.batch.len());
        self.names.intern(&self.batch, &mut nodes);
        self.batch.clear();
        self.graph.tails.extend(nodes.iter().step_by(2));
        self.graph.heads.extend(nodes.iter().skip(1).step_by(2));
    }

    fn finish(mut self, text: &Text) -> Result<GraphFile, InputError> {
        self.intern_batch();
        let at_top = |cause: String| text.error_at(self.first.line, cause);
        if self.graph.tails.is_empty() {
            return Err(at_top(
                "there is a header but no arc, so the graph has no node; add a row an arc".into(),
            ));
        }
        slips::twins(&text.name, self.names.spellings(), "nodes").into_iter().for_each(warn);
        self.graph.nodes = std::mem::take(&mut self.names).into();
        if self.extras.is_empty() {
            self.check_two_columns().map_err(at_top)?;
        }
        self.graph.weights = self.weights(text)?;
        if self.may_be_headed() {
            warn(at_top(format!("{} is taken as an arc; {ADD_HEADER}", self.first.quoted())));
        }
        self.graph.columns = self.extras.into_iter().map(|extra| extra.column).collect();
        Ok(self.graph)
    }

    /// The column known to hold the weights; failing that, the one after the ends if it has numbers.
    fn weights(&self, text: &Text) -> Result<Vec<i64>, InputError> {
        if let Some(extra) = self.extras.iter().find(|extra| extra.is_weight) {
            return extra.column.values.clone();
        }
        let numeric =
            || self.extras.iter().filter(|extra| extra.has_number && !is_one_of(&extra.column.name, LABEL));
        let after_ends = self
            .extras
            .iter()
            .map(|extra| extra.place)
            .find(|&place| self.ends.iter().all(|&end| end < place));
        if let Some(extra) = numeric().find(|extra| Some(extra.place) == after_ends) {
            let hint = "this column gives the weights, as none is called `weight`";
            return extra.column.values.clone().map_err(|error| error.with_hint(hint));
        }
        match numeric().next() {
            None => {
                let is_likely = |extra: &&Extra| extra.has_unit && !is_one_of(&extra.column.name, LABEL);
                if let Some(extra) = self.extras.iter().find(is_likely) {
                    warn(format_args!(
                        "{}: every arc weighs 1; if the column {} holds the weights, write them in digits alone",
                        text.name,
                        quote(&extra.column.name)
                    ));
                }
                Ok(vec![1; self.graph.tails.len()])
            }
            Some(extra) => Err(text.error_at(
                self.first.line,
                format!(
                    "the column {} may or may not hold the weights; \
                 call it `weight` if it does, or else add a column `weight`",
                    quote(&extra.column.name)
                ),
            )),
        }
    }

    /// Whether there are other arcs, and none of them touches the first.
    fn stands_apart(&self) -> bool {
        let GraphFile { tails, heads, .. } = &self.graph;
        tails.len() > 1 && tails[1..].iter().chain(&heads[1..]).all(|&node| node > heads[0])
    }

    /// Whether a first arc could as well be a title, a header in other words, or a data frame's numbers of columns.
    fn may_be_headed(&self) -> bool {
        let cells = &self.first.cells;
        let counts_columns =
            cells.len() > 2 && cells.iter().zip(0..).all(|(cell, column)| cell.parse() == Ok(column));
        let others_meet = self.graph.nodes.len() < 2 * self.graph.tails.len();
        let is_words = self.ends.iter().all(|&end| !is_number(&cells[end]));
        !self.has_header
            && (counts_columns && !self.first.is_cut_at_blanks
                || is_words && others_meet && self.stands_apart())
    }

    /// With no weight to tell a header from an arc, the other rows have to bear out the choice.
    fn check_two_columns(&self) -> Result<(), String> {
        let GraphFile { nodes, tails, heads, .. } = &self.graph;
        let top = self.ends.map(|end| self.first.cells[end].as_str());
        let name = |node: &u32| nodes.name(*node).to_string();
        let doubtful = if self.has_header {
            !is_one_of(top[0], &["from"]) && top.iter().any(|cell| nodes.find(cell).is_some())
        } else {
            let is_heading =
                |cell: &&str| [TAIL, HEAD, END_OR_NODE].iter().any(|words| is_one_of(cell, words));
            let words_over_numbers = || {
                !top.into_iter().any(is_number) && (2..nodes.len() as u32).all(|node| is_number(&name(&node)))
            };
            self.stands_apart() && (top.iter().any(is_heading) || words_over_numbers())
        };
        if doubtful {
            return Err(format!("{} could be a header or an arc; {ADD_HEADER}", self.first.quoted()));
        }
        // As in `a b<TAB>7` or `a b 7,5`.
        if !self.has_header
            && tails.iter().all(|tail| name(tail).contains(' '))
            && heads.iter().all(|head| is_number(&name(head)))
        {
            return Err(format!(
                "{} could be one node, or two with a weight to follow; \
                 use one separator throughout, or add the header `from,to`",
                quote(top[0])
            ));
        }
        Ok(())
    }
}

/// The columns of the tail and the head if the first row is a header, and `None` if it is an arc.
fn header_ends(first: &FirstRow, filled: &[usize]) -> Result<Option<[usize; 2]>, String> {
    let (tails, heads, weights) = (first.find(TAIL), first.find(HEAD), first.find(WEIGHT));
    let third = filled.get(2).copied();
    if third.is_some_and(|place| is_number(&first.cells[place]))
        && weights.iter().all(|&place| Some(place) < third)
    {
        // With a number where the weight goes, `source,target,7` is an arc. But `from` and `to`
        // are unlikely nodes.
        if first.find(&["from"]).is_empty() || first.find(&["to"]).is_empty() {
            return Ok(None);
        }
        return Err(format!(
            "{} could be a header or an arc; if it is a header, call the weights `weight`; \
             if it is an arc, put a header above it",
            first.quoted()
        ));
    }
    match (&tails[..], &heads[..], third) {
        (&[tail], &[head], _) => Ok(Some([tail, head])),
        (_, _, None) => Ok(None),
        ([_, ..], [_, ..], _) => {
            Err(format!("{} has several columns for one end of an arc; rename all but one", first.quoted()))
        }
        // As in `u,v,weight`.
        (_, _, Some(third))
            if weights.first() == Some(&third)
                && tails.iter().all(|&place| place == filled[0])
                && heads.iter().all(|&place| place == filled[1]) =>
        {
            Ok(Some([filled[0], filled[1]]))
        }
        (_, _, Some(third)) => Err(format!(
            "{} could be a header, or an arc whose weight {} is not a number; \
             correct the weight, call the ends `from` and `to`, or start the line with `#`",
            first.quoted(),
            quote(&first.cells[third])
        )),
    }
}

/// The first column whose heading is a word for the weight.
fn header_weight(header: &FirstRow) -> Result<Option<usize>, String> {
    let found = header.find(WEIGHT);
    let Some(&first) = found.first() else { return Ok(None) };
    match header.find(&["weight"]).into_iter().find(|&place| place != first) {
        None => Ok(Some(first)),
        Some(other) => Err(format!(
            "both {} and {} could hold the weights; rename the one that does not",
            quote(&header.cells[first]),
            quote(&header.cells[other])
        )),
    }
}

#[cfg(test)]
mod tests {
    use super::super::testing::*;

    #[test]
    fn many_spellings_give_one_graph() {
        for body in [
            "007,Zoë,3\nZoë,7,-4",
            "# roads\n007 Zoë 3.0\n\nZoë 7 -4\n",
            "007,,Zoë,3,\nZoë,,7,-4,\n,,,,",
            "From,To,Weight\r\n007,Zoë,3\r\nZoë,7,-4\r\n",
            "Cost (EUR);TARGET;source_id\n3,0;Zoë;007\n-4;7;Zoë",
            "\ttail\thead\tlength\n0\t007\tZoë\t3\n1\tZoë\t7\t-4",
            "007\tZoë\t3.000\nZoë\t7\t-4.000",
            "#\tfrom\tto\tweight\n007\tZoë\t3\nZoë\t7\t-4",
            "#\tfrom\tto\tweight\n1\t007\tZoë\t3\n2\tZoë\t7\t-4",
            ",,from,to,cost\n,0,007,Zoë,3\n,1,Zoë,7,-4",
            "#,from,to,cost\nE1,007,Zoë,3\nE2,Zoë,7,-4",
            "u,v,distance\n007,Zoë,3\nZoë,7,-4",
            "id,from,to,minutes\n1,007,Zoë,3\n2,Zoë,7,-4",
            "from,to,fuel,cost,length\n007,Zoë,9,3,1\nZoë,7,9,-4,1",
        ] {
            assert_eq!(show(body), "007>Zoë:3 Zoë>7:-4", "{body}");
        }
    }

    #[test]
    fn nodes_come_in_order_of_first_mention() {
        let graph = read("from,to\nb,a\nc,b");
        assert_eq!((graph.directed, graph.tails, graph.heads), (true, vec![0, 2], vec![1, 0]));
    }

    #[test]
    fn a_list_of_several_batches_keeps_its_order() {
        let rows = 2 * super::BATCH_ROWS as u32 + 3;
        let graph = read(&(0..rows).map(|row| format!("stop {row},stop {}\n", row + 1)).collect::<String>());
        assert!(graph.tails.into_iter().eq(0..rows) && graph.heads.into_iter().eq(1..=rows));
    }

    #[test]
    fn weights_default_to_one() {
        for body in ["a,b", "source,target\na,b", "from,to,road\na,b,A1", "from,to,id\na,b,17"] {
            assert_eq!(show(body), "a>b:1", "{body}");
        }
    }

    #[test]
    fn nodes_may_have_the_names_of_headings() {
        assert_eq!(show("source,target,7"), "source>target:7");
        assert_eq!(show("source,a\na,target"), "source>a:1 a>target:1");
        assert_eq!(show("u,v\nv,w"), "u>v:1 v>w:1");
        assert_eq!(show("from,to\nto,from"), "to>from:1");
    }

    #[test]
    fn a_doubtful_first_row_is_refused() {
        refused("a,b,1O\nb,c,2", "f:1: `a,b,1O` could be a header, or an arc whose weight `1O`");
        refused("id,u,v,weight\n1,2,3,4", "f:1: `id,u,v,weight` could be a header");
        refused("to,x,weight\n1,2,3", "f:1: `to,x,weight` could be a header");
        refused("from,to,2024\na,b,1", "f:1: `from,to,2024` could be a header or an arc");
        refused("u,v\na,b", "f:1: `u,v` could be a header or an arc");
        refused("left,right\n1,2", "f:1: `left,right` could be a header or an arc");
        refused("source,target\nsource,a", "f:1: `source,target` could be a header or an arc");
        refused("a b\t7\nb c\t8", "f:1: `a b` could be one node, or two");
        refused("from,to,cost,weight\na,b,1,2", "f:1: both `cost` and `weight`");
        refused("km,from,to\n4,a,b", "f:1: the column `km` may or may not");
        refused("from,source,to\na,b,c", "f:1: `from,source,to` has several columns");
    }

    #[test]
    fn names_the_line_and_the_cause() {
        refused("# nothing", "f: there is no arc");
        refused("from,to", "f:1: there is a header but no arc");
        refused("Roads\na,b", "f:1: `Roads` is one cell");
        refused("a,b,1\n\nb,c,NaN", "f:3: the weight `NaN` is not a number");
        refused("a,b,7.5", "f:1: the weight `7.5` is not a whole number; scale");
        refused("a;b;1.000", "f:1: the weight `1.000` may have a decimal mark or");
        refused("a\tb\t1.000\nb\tc\t950", "f:1: the weight `1.000` may have a decimal mark or");
        refused("from,to,km\na,b,?\nb,c,2", "f:2: in column `km`, the value `?` is not a number");
        refused("a,b,1\nb,c,", "f:2: the weight is missing");
        refused("a,b,1\nb,c", "f:2: this row has 2 cells but line 1 has 3");
        refused("a,b,\nb,c,1", "f:2: this row has 3 cells but line 1 has 2");
        refused("a,b,,5\nb,c,1,5", "f:2: column 3 holds `1` here but is empty on line 1");
        refused("a,b,1\nTotal,,1", "f:2: the arc's end is missing from column 2");
        refused("from,to\na,b\nfrom,to", "f:3: this row repeats the header");
    }

    #[test]
    fn a_column_is_judged_when_it_is_asked_for() {
        let graph = read("from,to,Cost,fuel,road,x,x\na,b,1,2,66,0,0\nb,c,3,4,A1,0,0");
        assert_eq!(graph.column("cost").unwrap().units, [1, 3]);
        assert_eq!(graph.column("fuel").unwrap().units, [2, 4]);
        fails(graph.column("road"), "f:3: in column `road`, the value `A1` is not a number");
        fails(graph.column("x"), "f: several columns are called `x`");
        fails(graph.column("to"), "f: there is no column `to`; the columns are `Cost`, `fuel`, `road`");
        assert_eq!(read("a b 1 2").column("4").unwrap().units, [2]);
    }
}
