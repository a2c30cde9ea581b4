//! Edge lists: a row an arc, with an optional header.

mod direction;
mod doubts;
mod draft;
mod weights;

pub use direction::Way;
pub use doubts::has_dictionary;
pub use draft::Draft;
pub use weights::finish;

use super::flags::Header;
use super::headings::{is_in, is_unit, stem, words};
use super::names::NameColumn;
use super::table::{Table, Top, Writing, is_amount};
use super::{GraphFile, InputError, Reading, coordinates, points, room, similar};
use direction::Ways;

const TAIL: &[&str] = &["from", "source", "tail", "src", "origin"];
const HEAD: &[&str] = &["to", "target", "head", "dst", "dest", "destination"];
/// Words that head the ends in some files, and name nodes in others.
const PAIRS: [[&str; 2]; 8] = [
    ["u", "v"],
    ["i", "j"],
    ["node1", "node2"],
    ["nodea", "nodeb"],
    ["v1", "v2"],
    ["start", "end"],
    ["parent", "child"],
    ["von", "nach"],
];

/// Headings for what a row itself is called. They head an end only if nothing else could.
const OWN_NAMES: &str = "id osmid fid name label customer address";

/// The columns that could hold the tails and the heads.
pub struct Ends {
    columns: [Vec<usize>; 2],
    /// Whether no table of points is headed like that.
    pub is_plain: bool,
    /// Whether nothing but their place before the weights makes them the ends, in a table with further columns.
    pub are_guessed: bool,
}

/// The ends, if a row is the header of an edge list.
pub fn header(top: &Top) -> Option<Ends> {
    let (filled, weights) = (top.filled(), top.matching(draft::is_usual));
    // With a number where the weight goes, `source,target,7` is an arc.
    let has_weight = filled
        .get(2)
        .is_some_and(|&third| is_amount(top.cell(third)) && weights.iter().all(|&at| at < third));
    named_ends(top).filter(|_| !has_weight)
}

fn named_ends(top: &Top) -> Option<Ends> {
    let both = |columns: [Vec<usize>; 2], is_plain| {
        columns.iter().all(|found| !found.is_empty()).then_some(Ends {
            columns,
            is_plain,
            are_guessed: false,
        })
    };
    // As in `from_city`.
    let starts_with = |first: &[&str]| {
        top.matching(|cell| {
            matches!(&words(cell)[..], [word, noun] if first.contains(&word.as_str())
                && noun.len() > 2
                && noun.chars().all(char::is_alphabetic)
                && !is_in(noun, "lat lon lng long latitude longitude time date"))
        })
    };
    // As in `start_station`, but not in `start_year`.
    let place_of = |end: &str| {
        top.matching(
            |cell| matches!(&words(cell)[..], [word, noun] if word == end && is_in(noun, points::PLACES)),
        )
    };
    let named = [top.find(TAIL), top.find(HEAD)];
    both(named.clone(), true).or_else(|| both([TAIL, HEAD].map(starts_with), true)).or_else(|| {
        let [first, second, third, ..] = top.filled()[..] else { return None };
        // As in `a,b,weight`.
        let (heading, is_usual) = (stem(top.cell(third)), draft::is_usual(top.cell(third)));
        let is_in_order = named[0].iter().all(|&at| at == first) && named[1].iter().all(|&at| at == second);
        let paired = (PAIRS.iter().find_map(|pair| both(pair.map(|word| top.find(&[word])), false)))
            .or_else(|| both(["start", "end"].map(place_of), false));
        if !(is_in_order && (is_usual || heading.len() > 1 && is_unit(&heading))) {
            return paired;
        }
        let columns = [vec![first], vec![second]];
        if paired.as_ref().is_some_and(|paired| paired.columns == columns) {
            return both(columns, is_usual);
        }
        // As in `id,name,length,u,v`, `customer,town,weight,x,y` and `lat,lon,weight`.
        let is_no_end =
            |cell| is_in(&stem(cell), OWN_NAMES) || matches!(coordinates::axis(cell), Some(0 | 1));
        if is_no_end(top.cell(first)) || is_no_end(top.cell(second)) {
            return paired.or_else(|| both(columns, false));
        }
        Some(Ends { columns, is_plain: is_usual, are_guessed: top.filled().len() > 3 })
    })
}

pub fn read(mut table: Table, reading: &Reading) -> Result<GraphFile, InputError> {
    let (text, filled) = (table.text, table.top.filled());
    let named = match text.flags.header {
        Some(Header::Yes) => named_ends(&table.top),
        _ => header(&table.top).filter(|_| table.has_header),
    };
    table.has_header = named.is_some() || text.flags.header == Some(Header::Yes);
    let ends = match (named, &filled[..]) {
        (Some(Ends { columns: [tails, heads], .. }), _) => {
            [table.only(&tails, "from")?, table.only(&heads, "to")?].map(Option::unwrap_or_default)
        }
        (None, &[tail, head, ..]) => [tail, head],
        (None, _) => {
            return Err(table.error_at_top(
                "is one cell, but an arc needs two; \
                 separate them by commas, semicolons, tabs or blanks, and start titles and counts with `# `",
            ));
        }
    };
    doubts::check_top(&table, reading)?;
    doubts::check_units(&table)?;

    let others = || filled.iter().copied().filter(|place| !ends.contains(place));
    let draft = |place: usize| {
        let heading = match table.has_header {
            true => table.top.cell(place).to_owned(),
            false if place == filled[2] => "weight".into(),
            false => (place + 1).to_string(),
        };
        Draft { numbers: table.numbers(draft::what(&heading), Writing::WithUnit), heading, place }
    };
    let mut drafts: Vec<_> = others().map(draft).collect();
    let mut ways: Vec<_> = others().filter_map(|place| Ways::of(&table, place)).collect();
    let mut names = NameColumn::default();
    table.each_row(&ends, |row| {
        names.push(row.name(ends[0], "the arc's start")?);
        names.push(row.name(ends[1], "the arc's end")?);
        drafts.iter_mut().for_each(|draft| draft.numbers.push(row.cell(draft.place), row.line));
        ways.iter_mut().try_for_each(|ways| ways.push(text, row))
    })?;

    let (names, by_turns) = similar::settle(text, names, "nodes")?;
    if by_turns.is_empty() {
        return Err(
            table.error_at_top("is a header but no arc follows, so the graph has no node; add a row an arc")
        );
    }
    let mut graph = GraphFile::new(&text.name, 0, true);
    graph.nodes = names.into();
    graph.tails = text.fits(room::collect(by_turns.iter().copied().step_by(2)))?;
    graph.heads = text.fits(room::collect(by_turns[1..].iter().copied().step_by(2)))?;
    drop(by_turns);
    doubts::check_arcs(&table, ends, &graph, reading)?;

    ways.retain(Ways::tells_direction);
    drafts.retain(|draft| ways.iter().all(|ways| ways.place != draft.place));
    let ways = direction::agreed(&table, (ways, &drafts), &graph, reading)?;
    // Without a header, or with one in a comment, the third column is the weights if nothing says otherwise.
    let third = filled.get(2).copied().filter(|_| !table.has_header || table.top.is_comment);
    finish(text, graph, (drafts, third), ways, reading)
}

#[cfg(test)]
mod tests;
