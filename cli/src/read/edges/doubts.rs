//! Almost any table is an edge list. These are the signs that its top row is no arc, or that it is another kind of table.

use super::{HEAD, PAIRS, TAIL, named_ends};
use crate::read::error::quote;
use crate::read::headings::{is_in, is_one_of, is_unit, stem};
use crate::read::number::{self, is_number};
use crate::read::table::{BLANKS, Table, Top, is_amount};
use crate::read::{GraphFile, InputError, Reading};

const SAY_WHICH: &str = "say which with --header yes or --header no";

const PLACES_IN_ONE_CELL: &str = "coordinates coords geometry geom wkt latlon latlng latlong lonlat address";

/// As in `a b {'weight': 3}`.
pub fn has_dictionary(top: &Top) -> bool {
    top.cell(2).starts_with("{'") || top.cell(2).starts_with("{\"") || top.cell(2) == "{}"
}

/// Judges the top row by itself.
pub fn check_top(table: &Table, reading: &Reading) -> Result<(), InputError> {
    let top = &table.top;
    if has_dictionary(top) {
        return Err(table.error_at_top(
            "has its values in a dictionary; write the graph by NetworkX's write_weighted_edgelist or write_graphml",
        ));
    }
    let is_place = |cell: &str| is_in(&stem(cell), PLACES_IN_ONE_CELL);
    if !table.has_header && reading.format.is_none() && !top.matching(is_place).is_empty() {
        return Err(table.error_at_top(
            "seems to head places; give their coordinates two columns, `lat` and `lon` or `x` and `y`, \
             or add --format edges if the rows are arcs",
        ));
    }
    if table.has_header || table.text.flags.header.is_some() {
        return Ok(());
    }
    match top.filled().get(2).map(|&third| top.cell(third)) {
        Some(third) if !is_amount(third) => Err(table.error_at_top(&format!(
            "could be a header, or an arc whose weight {} is not a number; correct the weight, call the ends `from` \
             and `to` or coordinates `x` and `y`, or add --header yes if the ends come first",
            quote(third)
        ))),
        _ if !top.find(&["from"]).is_empty() && !top.find(&["to"]).is_empty() => {
            Err(table.error_at_top(&format!("could be a header or an arc; {SAY_WHICH}")))
        }
        _ => Ok(()),
    }
}

/// Refuses a column such as `unit` that gives the rows different ones.
pub fn check_units(table: &Table) -> Result<(), InputError> {
    for column in table.top.find(&["unit", "units", "currency"]).into_iter().filter(|_| table.has_header) {
        let mut first = None;
        table.each_row(&[], |row| {
            let unit = row.cell(column).to_lowercase();
            if is_unit(&unit) && *first.get_or_insert_with(|| unit.clone()) != unit {
                let unit = quote(row.cell(column));
                return Err(
                    row.error(format!("{unit} is another unit than those above; write all rows in one"))
                );
            }
            Ok(())
        })?;
    }
    Ok(())
}

/// Judges the top row and the kind of table by the graph that they give.
pub fn check_arcs(
    table: &Table,
    ends: [usize; 2],
    graph: &GraphFile,
    reading: &Reading,
) -> Result<(), InputError> {
    let top = ends.map(|end| table.top.cell(end));
    if table.text.flags.header.is_none() {
        if !table.has_header && may_be_counts(table, top, graph) {
            return Err(table.error_at_top(
                "could count the nodes and the arcs, or be an arc; remove it if it counts, and otherwise add --header no",
            ));
        }
        let is_doubtful = match table.has_header {
            true => {
                table.top.filled().len() == 2
                    && !is_one_of(top[0], &["from"])
                    && top.iter().any(|cell| graph.nodes.find(cell).is_some())
            }
            false => numbers_columns(table, graph) || is_unlike_others(table, top, graph),
        };
        if is_doubtful {
            return Err(table.error_at_top(&format!("could be a header or an arc; {SAY_WHICH}")));
        }
    }
    let are_named = table.has_header && named_ends(&table.top).is_some() && !is_one_of(top[0], &["x"]);
    if reading.format.is_some() || are_named {
        return Ok(());
    }
    let name = |node: &u32| graph.nodes.name(*node).to_string();
    // As in `a b<TAB>7` or `a b 7,5`.
    let has_blanks = table.top.filled().len() == 2 && graph.tails.iter().all(|tail| name(tail).contains(' '));
    let has_points = may_be_points(table, graph);
    if !(has_blanks || has_points) || !graph.heads.iter().all(|head| is_number(&name(head))) {
        return Ok(());
    }
    Err(table.error_at_top(match has_points && !has_blanks {
        true => {
            "could start an edge list or a table of points; say which with --format edges or --format points, \
             or head places on the globe `lat` and `lon`"
        }
        false => {
            "could be one node and another, or two with a weight to follow; \
             use one separator throughout, or add the header `from,to`"
        }
    }))
}

/// As in `4 3` over three arcs among four nodes, or in Matrix Market's `4 4 3`.
fn may_be_counts(table: &Table, top: [&str; 2], graph: &GraphFile) -> bool {
    let [Ok(nodes), Ok(arcs)] = top.map(str::parse::<usize>) else { return false };
    let arcs = table
        .top
        .cell(2)
        .parse()
        .ok()
        .filter(|_| nodes == arcs && graph.tails.len() != arcs + 1)
        .unwrap_or(arcs);
    let is_counted =
        |&node: &u32| graph.nodes.name(node).to_string().parse().ok().is_none_or(|id: usize| id <= nodes);
    arcs >= table.top.filled().len()
        && arcs == graph.tails.len() - 1
        && graph.nodes.len() <= nodes.saturating_add(2)
        && graph.tails[1..].iter().chain(&graph.heads[1..]).all(is_counted)
}

/// A data frame without headings writes `0,1,2`. Between blanks, or as `0,1`, that is too usual an arc to doubt, unless it
/// comes again or the other nodes are no numbers.
fn numbers_columns(table: &Table, graph: &GraphFile) -> bool {
    let cells = &table.top.cells;
    let comes_again = || graph.tails.iter().zip(&graph.heads).skip(1).any(|ends| ends == (&0, &1));
    let others_are_words =
        || stands_apart(graph) && !is_number(&graph.nodes.name(graph.tails[1]).to_string());
    cells.iter().zip(0..).all(|(cell, column)| cell.parse() == Ok(column))
        && (table.separator() != BLANKS && (cells.len() > 2 || comes_again()) || others_are_words())
}

/// Whether there are other arcs, and none of them touches the first.
fn stands_apart(graph: &GraphFile) -> bool {
    let GraphFile { tails, heads, .. } = graph;
    tails.len() > 1 && tails[1..].iter().chain(&heads[1..]).all(|&node| node > heads[0])
}

/// Whether the top row has words that no other row has, though the others meet, or are all numbers.
fn is_unlike_others(table: &Table, top: [&str; 2], graph: &GraphFile) -> bool {
    if top.iter().any(|cell| is_number(cell)) || !stands_apart(graph) {
        return false;
    }
    let is_heading =
        |cell: &&str| [TAIL, HEAD, PAIRS.as_flattened()].iter().any(|words| is_one_of(cell, words));
    let are_words =
        top.iter().all(|cell| cell.chars().filter(|c| c.is_alphabetic()).count() > 1 || !cell.is_ascii());
    let others_meet = graph.nodes.len() < 2 * graph.tails.len();
    table.top.filled().len() == 2 && top.iter().any(is_heading)
        || are_words && others_meet
        || (2..graph.nodes.len() as u32).all(|node| is_number(&graph.nodes.name(node).to_string()))
}

/// Given that all heads are numbers: whether some end has decimals, each tail is a word of its own, or the arcs are too few to
/// join the nodes while those are not numbered in a row, or the tails just number the rows.
fn may_be_points(table: &Table, graph: &GraphFile) -> bool {
    const SAMPLE_NODES: usize = 1000;
    let (nodes, arcs, width) = (graph.nodes.len(), graph.tails.len(), table.top.filled().len());
    let values = || {
        (0..nodes.min(SAMPLE_NODES) as u32).map(|node| number::ungrouped(&graph.nodes.name(node).to_string()))
    };
    let words = values().filter(Result::is_err).count();
    let is_sparse =
        || values().flatten().any(|value| value.units.unsigned_abs() > (nodes + nodes / 4 + 2) as u64);
    let numbers_rows = |first: usize| {
        let mut tails = graph.tails.iter().zip(first..);
        tails.all(|(&tail, row)| graph.nodes.name(tail).to_string() == row.to_string())
    };
    let has_ids = || width == 3 && arcs > 4 && (numbers_rows(0) || numbers_rows(1));
    let has_decimals = || values().flatten().any(|value| value.places > 0);
    let has_names = width == 3 && words >= arcs.min(SAMPLE_NODES / 2) && words > nodes.min(SAMPLE_NODES) / 3;
    let falls_apart = arcs > 3 && nodes > arcs + 1;
    width <= 3 && arcs > 2 && (has_decimals() || has_names || falls_apart && (is_sparse() || has_ids()))
}
