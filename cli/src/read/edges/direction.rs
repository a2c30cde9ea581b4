//! Columns that say which way an arc may be used: by a word, or by a cost for the way back.

use super::draft::{Draft, is_measure, is_usual};
use crate::read::error::quote;
use crate::read::headings::{is_in, stem, words};
use crate::read::table::{Row, Table, Top};
use crate::read::{Amounts, GraphFile, InputError, Reading, Scale, Text, room};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Way {
    Forward,
    Backward,
    Both,
    Closed,
}

/// Words that state a direction under any heading.
const PLAIN_WORDS: &str = "directed undirected oneway twoway bidirectional";

/// What the heading of a column of directions asks.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Question {
    IsOneWay,
    IsTwoWay,
    Which,
    /// `Type`, which may as well hold kinds of road.
    Perhaps,
}

/// A column of directions, while it is read.
pub struct Ways {
    pub place: usize,
    heading: String,
    question: Question,
    ways: Vec<Way>,
    /// The first cell that states no direction, and whether any does.
    fault: Option<InputError>,
    has_way: bool,
}

/// Whether a cell is in a list of words, whatever its letter case and punctuation.
fn says(cell: &str, list: &str) -> bool {
    let letters = cell.bytes().filter(|byte| !b" -_".contains(byte)).map(|byte| byte.to_ascii_lowercase());
    list.split(' ').any(|word| letters.clone().eq(word.bytes()))
}

impl Ways {
    /// If a column may hold directions.
    pub fn of(table: &Table, place: usize) -> Option<Self> {
        let heading = if table.has_header { table.top.cell(place).into() } else { (place + 1).to_string() };
        let question = match stem(&heading).trim_start_matches("is") {
            "oneway" | "directed" => Question::IsOneWay,
            "twoway" | "twoways" | "bothways" | "bothdirections" | "bidirectional" | "undirected"
            | "symmetric" => Question::IsTwoWay,
            "direction" | "dir" => Question::Which,
            "type" | "edgetype" => Question::Perhaps,
            // As in `one-way street`, but not in `one-way fare`.
            stem if stem.contains("oneway") && !is_measure(&heading) => Question::IsOneWay,
            stem if stem.contains("twoway") && !is_measure(&heading) => Question::IsTwoWay,
            stem => {
                let first = Top::take(&mut table.data())?;
                let is_hinted =
                    stem.contains("direction") && says(first.cell(place), "both bothways forward backward");
                (is_hinted || says(first.cell(place), PLAIN_WORDS)).then_some(Question::Which)?
            }
        };
        Some(Self { place, heading, question, ways: Vec::new(), fault: None, has_way: false })
    }

    fn way(&self, cell: &str) -> Option<Way> {
        let [yes, no] = match self.question {
            Question::Perhaps
                if !says(cell, PLAIN_WORDS) && !says(cell, "mutual forward backward both bothways") =>
            {
                return None;
            }
            Question::IsOneWay if cell == "-1" => return Some(Way::Backward),
            Question::IsOneWay => [Some(Way::Forward), Some(Way::Both)],
            Question::IsTwoWay => [Some(Way::Both), Some(Way::Forward)],
            _ => [None; 2],
        };
        match cell {
            _ if says(cell, "yes true 1 1.0 y t x") => yes,
            _ if cell.is_empty() || says(cell, "no false 0 0.0 n f") => no,
            _ if says(cell, "directed oneway forward ft") => Some(Way::Forward),
            _ if says(cell, "backward reverse tf") => Some(Way::Backward),
            _ => says(cell, "undirected mutual twoway bidirectional both bothways b").then_some(Way::Both),
        }
    }

    pub fn push(&mut self, text: &Text, row: &Row) -> Result<(), InputError> {
        let cell = row.cell(self.place);
        let way = self.way(cell);
        // Alone, `both` may be a kind too, as in freight, passengers or both.
        self.has_way |= way.is_some() && !says(cell, "both");
        if way.is_none() && self.fault.is_none() {
            self.fault = Some(row.error(format!(
                "{} in column {} is no direction that is known; write `one-way` or `two-way`, rename the column, \
                 or add --undirected",
                quote(cell),
                quote(&self.heading)
            )));
        }
        text.fits(room::push(&mut self.ways, way.unwrap_or(Way::Forward)))
    }

    pub fn tells_direction(&self) -> bool {
        self.has_way || self.question != Question::Perhaps
    }
}

/// The way of each row, if columns tell it and `--undirected` does not overrule them.
pub fn agreed(
    table: &Table,
    (columns, drafts): (Vec<Ways>, &[Draft]),
    graph: &GraphFile,
    reading: &Reading,
) -> Result<Option<Vec<Way>>, InputError> {
    // Beside a cost for the way back, pgRouting's tables have codes of their own.
    if reading.undirected || drafts.iter().any(|draft| forward_stem(draft, drafts).is_some()) {
        return Ok(None);
    }
    let mut agreed: Option<Ways> = None;
    for mut column in columns {
        column.fault.take().map_or(Ok(()), Err)?;
        if column.question == Question::IsOneWay && table.text.fits(lists_both_ways(graph, &column.ways))? {
            column.ways.fill(Way::Forward);
        }
        let Some(first) = &agreed else {
            agreed = Some(column);
            continue;
        };
        if let Some(row) = first.ways.iter().zip(&column.ways).position(|(one, other)| one != other) {
            let [one, other] = [&first.heading, &column.heading].map(|heading| quote(heading));
            let cause = format!("the columns {one} and {other} give different directions; remove one");
            return Err(table.error_in_row(row, cause));
        }
    }
    Ok(agreed.map(|column| column.ways))
}

/// Whether each two-way row has one the other way round, as OSMnx writes them.
fn lists_both_ways(graph: &GraphFile, ways: &[Way]) -> Result<bool, room::NoRoom> {
    let mut listed = Vec::new();
    for row in (0..ways.len()).filter(|&row| ways[row] == Way::Both) {
        room::push(&mut listed, (graph.tails[row], graph.heads[row]))?;
    }
    listed.sort_unstable();
    Ok(listed.iter().all(|&(tail, head)| listed.binary_search(&(head, tail)).is_ok()))
}

/// For a column such as `reverse_cost`, the start of the heading that it is the way back of. Words that have other meanings
/// count only in a column of numbers, beside that heading.
fn forward_stem(draft: &Draft, drafts: &[Draft]) -> Option<String> {
    let mut words = words(&draft.heading);
    if words == ["rcost"] {
        return Some("cost".into());
    }
    let word = words.remove(words.iter().position(|word| is_in(word, "reverse backward rev back return"))?);
    let stem = Some(words.concat()).filter(|stem| !stem.is_empty())?;
    let is_paired =
        || draft.numbers.numeric > draft.numbers.worded && drafts.iter().any(|other| letters(other) == stem);
    (is_in(&word, "reverse backward") || is_paired()).then_some(stem)
}

fn letters(draft: &Draft) -> String {
    words(&draft.heading).concat().replace("forward", "")
}

/// A column for the way back, and the index of the one that it goes with.
pub type Reverse = (usize, Result<Amounts, InputError>);

/// Takes the columns for the way back out of `drafts`.
pub fn take_reverses(text: &Text, drafts: &mut Vec<Draft>) -> Result<Vec<Reverse>, InputError> {
    let wanted: Vec<_> = drafts.iter().map(|draft| forward_stem(draft, drafts)).collect();
    let mut is_reverse = wanted.iter().map(Option::is_some);
    let reverses: Vec<_> = drafts.extract_if(.., |_| is_reverse.next() == Some(true)).collect();
    let pair = |(reverse, wanted): (Draft, String)| {
        // A shapefile cuts headings short.
        let found = drafts.iter().position(|draft| letters(draft) == wanted);
        match found.or_else(|| drafts.iter().position(|draft| letters(draft).starts_with(&wanted))) {
            Some(forward) => Ok((forward, reverse.numbers.amounts())),
            None => Err(text.error(format!(
                "the column {} seems to be for the way back, but none is called {}; rename one",
                quote(&reverse.heading),
                quote(&wanted)
            ))),
        }
    };
    reverses.into_iter().zip(wanted.into_iter().flatten()).map(pair).collect()
}

/// Makes the graph undirected if each row is the same both ways. Otherwise it turns rows round as they say, and adds an arc
/// after the last row for each way back. `chosen` is the column of the weights.
pub fn obey(
    text: &Text,
    graph: &mut GraphFile,
    ways: Option<Vec<Way>>,
    (reverses, chosen): (Vec<Reverse>, Option<usize>),
    undirected: bool,
) -> Result<(), InputError> {
    let pair = |(forward, reverse): &Reverse| -> Result<[Amounts; 2], InputError> {
        Ok([graph.columns[*forward].values.clone()?, reverse.clone()?])
    };
    // As in pgRouting, a negative cost closes its way.
    let leading =
        reverses.iter().max_by_key(|&&(at, _)| (Some(at) == chosen, is_usual(&graph.columns[at].name)));
    let ways = match (leading.map(pair).transpose()?, ways) {
        (Some([forward, back]), _) => {
            let ways = [[Way::Both, Way::Forward], [Way::Backward, Way::Closed]];
            let way = |(&forward, &back): (&i64, &i64)| ways[usize::from(forward < 0)][usize::from(back < 0)];
            text.fits(room::collect(forward.units.iter().zip(&back.units).map(way)))?
        }
        (None, Some(ways)) => ways,
        (None, None) => return Ok(()),
    };
    let value = |amounts: &Amounts, row: usize| amounts.scale.show(amounts.units[row]);
    let is_edge = |row: usize| {
        let is_even = |(forward, reverse): &Reverse| match (&graph.columns[*forward].values, reverse) {
            (Ok(forward), Ok(reverse)) => value(forward, row) == value(reverse, row),
            _ => true,
        };
        ways[row] == Way::Both && reverses.iter().all(is_even)
    };
    let rows = || 0..ways.len();
    graph.directed = !undirected && !rows().all(is_edge);
    graph.states_direction = graph.directed;

    if !graph.directed && rows().all(is_edge) || ways.iter().all(|&way| way == Way::Forward) {
        return Ok(());
    }

    // Each arc's row, and whether it runs back.
    let mut arcs = Vec::new();
    let firsts = rows().filter(|&row| ways[row] != Way::Closed).map(|row| (row, ways[row] == Way::Backward));
    let backs = rows().filter(|&row| ways[row] == Way::Both && (graph.directed || !is_edge(row)));
    text.fits(firsts.chain(backs.map(|row| (row, true))).try_for_each(|arc| room::push(&mut arcs, arc)))?;

    let ends = |ends: [&[u32]; 2]| {
        text.fits(room::collect(arcs.iter().map(|&(row, back)| ends[usize::from(back)][row])))
    };
    (graph.tails, graph.heads) = (ends([&graph.tails, &graph.heads])?, ends([&graph.heads, &graph.tails])?);
    for (at, column) in graph.columns.iter_mut().enumerate() {
        let Ok(forward) = &column.values else { continue };
        let reverse =
            reverses.iter().find(|reverse| reverse.0 == at).map_or(Ok(forward), |reverse| reverse.1.as_ref());
        column.values = reverse.map_err(InputError::clone).and_then(|reverse| {
            let values = arcs.iter().map(|&(row, back)| value(if back { reverse } else { forward }, row));
            let mut scale = Scale::fitting(values.clone(), &text.name)?;
            scale.is_rounded |= forward.scale.is_rounded || reverse.scale.is_rounded;
            Ok(Amounts { units: text.fits(room::collect(values.map(|value| scale.round(value))))?, scale })
        });
    }
    Ok(())
}
