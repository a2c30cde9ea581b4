//! Demands, time windows, service times and prizes: columns of a table of points, or of a table by node.

use std::path::Path;

use super::coordinates::{self, Coordinates};
use super::error::quote;
use super::headings::{is_in, stem, words};
use super::table::{Numbers, Rows, Table, Top, Writing, is_amount};
use super::{GraphFile, InputError, Text, TimeColumn};

/// The usual heading of each kind, and its others.
const KINDS: [(&str, &str); 5] = [
    ("demand", "demands load quantity qty"),
    (
        "ready",
        "readytime earliest earliesttime earlieststart earliestarrival open opens opening opentime start starttime \
         twstart twopen twearly windowstart windowopen timewindowstart",
    ),
    (
        "due",
        "duetime duedate latest latesttime lateststart latestarrival close closes closing closetime deadline end \
         endtime twend twclose twlate windowend windowclose timewindowend",
    ),
    ("service", "servicetime serviceduration"),
    ("prize", "prizes profit reward"),
];
const NODE: &[&str] = &[
    "node", "name", "id", "vertex", "label", "stop", "site", "place", "city", "customer", "location", "osmid",
];

fn kind(heading: &str) -> Option<usize> {
    let stem = stem(heading);
    KINDS.iter().position(|(usual, others)| stem == *usual || is_in(&stem, others))
}

/// A column by node, while it is read.
pub struct NodeDraft<'a> {
    kind: usize,
    heading: String,
    pub place: usize,
    pub numbers: Numbers<'a>,
}

impl<'a> NodeDraft<'a> {
    /// If the heading is that of such a column. `separator` is that of its table.
    pub fn new(text: &'a Text, separator: u8, heading: &str, place: usize) -> Option<Self> {
        let kind = kind(heading)?;
        let writing = if is_in(KINDS[kind].0, "demand prize") { Writing::WithUnit } else { Writing::Minutes };
        let numbers =
            Numbers::new(text, separator, format!("in column {}, the value", quote(heading)), writing);
        Some(Self { kind, heading: heading.into(), place, numbers })
    }

    /// Takes those of a table out of `columns`.
    pub fn take_all(table: &Table<'a>, columns: &mut Vec<usize>) -> Result<Vec<Self>, InputError> {
        let heading = |&place: &usize| if table.has_header { table.top.cell(place) } else { "" };
        let draft = |place: &usize| Self::new(table.text, table.separator(), heading(place), *place);
        let drafts: Vec<_> = columns.iter().filter_map(draft).collect();
        columns.retain(|place| kind(heading(place)).is_none());
        let is_window = |heading: &&str| words(heading).iter().any(|word| is_in(word, "window windows tw"));
        match columns.iter().map(heading).find(is_window) {
            None => Ok(drafts),
            Some(heading) => Err(table.text.error_at(
                table.top.line,
                format!(
                    "{} seems to hold time windows; write them as two columns, `ready` and `due`",
                    quote(heading)
                ),
            )),
        }
    }

    /// Gives the graph this column, whose rows are those of `nodes`.
    pub fn store(
        self,
        text: &Text,
        graph: &mut GraphFile,
        nodes: impl Iterator<Item = u32>,
    ) -> Result<(), InputError> {
        let (heading, usual) = (quote(&self.heading), KINDS[self.kind].0);
        // A `service` may also be a kind of service.
        if usual == "service"
            && self.numbers.numeric == 0
            && self.numbers.worded > 0
            && !self.numbers.has_figures
        {
            graph.unused.push(self.heading);
            return Ok(());
        }
        if is_in(usual, "ready due service") && self.numbers.numeric > 0 {
            let (is_service, is_clock) = (usual == "service", self.numbers.has_clock_times());
            graph.by_node.times.push(TimeColumn { heading: self.heading, is_service, is_clock });
        }
        let mut values = vec![None; graph.nodes.len()];
        nodes.zip(self.numbers.optional()?).for_each(|(node, value)| values[node as usize] = value);
        let by_node = &mut graph.by_node;
        let columns = [
            &mut by_node.demand,
            &mut by_node.ready,
            &mut by_node.due,
            &mut by_node.service,
            &mut by_node.prize,
        ];
        match columns.into_iter().nth(self.kind).and_then(|column| column.replace(values)) {
            None => Ok(()),
            Some(_) => Err(text.error(format!(
                "{heading} gives each node's `{usual}`, but so does another column or file; remove or rename one"
            ))),
        }
    }
}

/// Lists columns that have no meaning here, and notes if one has clock times, or numbers under a word for time.
pub fn pass_over(table: &Table, columns: &[usize], graph: &mut GraphFile) {
    const SAMPLE_ROWS: usize = 100;
    const TIMES: &str =
        "time due deadline earliest latest ready open opening close closing until arrival duration service";
    let is_clock = |cell: &str| {
        cell.split_once(':')
            .is_some_and(|(hours, rest)| hours.parse::<u8>().is_ok() && rest.starts_with(char::is_numeric))
    };
    for &column in columns.iter().filter(|&&column| !table.top.cell(column).is_empty()) {
        let (heading, mut rows) = (table.top.cell(column), table.data());
        let is_timely = words(heading).iter().any(|word| is_in(word, TIMES));
        let is_time = |cell: &str| is_clock(cell) || is_timely && is_amount(cell);
        let cells = std::iter::from_fn(|| Some(is_time(rows.next_row().ok()??.cell(column))));
        if graph.by_node.stray_times.is_none() && cells.take(SAMPLE_ROWS).any(|is_time| is_time) {
            graph.by_node.stray_times = Some(heading.into());
        }
        graph.unused.push(heading.into());
    }
}

/// Reads a table with a row for some nodes of a graph. Its coordinates serve a picture.
pub fn node_columns(path: &Path, graph: &mut GraphFile) -> Result<(), InputError> {
    parse(&Text::load_list(path, &graph.flags)?, graph)
}

fn parse(text: &Text, graph: &mut GraphFile) -> Result<(), InputError> {
    let is_header = |top: &Top, below: &Rows| {
        top.cells.iter().any(|heading| kind(heading).is_some()) && top.cells.len() > 1
            || coordinates::is_header(top, below)
            || !top.is_comment && !top.has_number() && !top.find(NODE).is_empty()
    };
    let mut table = Table::open(text, is_header, |cell| graph.nodes.find(cell).is_some())?;
    // A plain list of names, which may hold blanks.
    if !table.has_header || table.top.cells.len() == 1 {
        table = table.uncut();
    }
    if !table.has_header && table.top.cells.iter().any(|cell| graph.nodes.find(cell).is_none()) {
        return Err(text.error(
            "no header has a column `demand`, `ready`, `due`, `service` or `prize`; start with one such as `node,demand`",
        ));
    }
    let mut coordinates = Coordinates::find(&table)?.filter(|_| table.has_header);
    let mut others: Vec<_> = (0..table.top.cells.len()).collect();
    others
        .retain(|place| coordinates.iter().flat_map(|found| &found.columns).all(|column| column.0 != *place));
    let mut drafts = NodeDraft::take_all(&table, &mut others)?;
    let names = node_column(&table, &others, graph)?;

    let (mut nodes, mut lines) = (Vec::new(), vec![0; graph.nodes.len()]);
    table.each_row(&[], |row| {
        let name = row.name(names, "the node")?;
        let node = graph.node(name).map_err(|cause| row.error(cause))?;
        if let first @ 1.. = std::mem::replace(&mut lines[node as usize], row.line) {
            return Err(row.error(format!("the node {} is also on line {first}; join the rows", quote(name))));
        }
        nodes.push(node);
        let columns = coordinates.iter_mut().flat_map(|found| &mut found.columns);
        columns.for_each(|(place, numbers)| numbers.push(row.cell(*place), row.line));
        drafts.iter_mut().for_each(|draft| draft.numbers.push(row.cell(draft.place), row.line));
        Ok(())
    })?;

    others.retain(|&place| place != names && !table.top.cell(place).is_empty());
    if drafts.is_empty() && others.iter().any(|&place| is_numeric(&table, place)) {
        return Err(
            table.error_at_top("has no column `demand`, `ready`, `due`, `service` or `prize`; rename one")
        );
    }
    pass_over(&table, &others, graph);
    if let Some(coordinates) = coordinates.filter(|_| graph.places.is_empty()) {
        graph.places = vec![None; graph.nodes.len()];
        nodes.iter().zip(coordinates.places()).for_each(|(&node, place)| graph.places[node as usize] = place);
    }
    drafts.into_iter().try_for_each(|draft| draft.store(text, graph, nodes.iter().copied()))?;
    graph.by_node.listed = nodes;
    Ok(())
}

fn is_numeric(table: &Table, column: usize) -> bool {
    Top::take(&mut table.data()).is_some_and(|row| is_amount(row.cell(column)))
}

/// The column that names the nodes. Of several with a heading for that, it is the one that starts with a node. An unnamed
/// index counts only if it is alone, since its numbers may be those of nodes by chance.
fn node_column(table: &Table, columns: &[usize], graph: &GraphFile) -> Result<usize, InputError> {
    let first = Top::take(&mut table.data()).unwrap_or_default();
    let has_heading = |column: &usize| !table.top.cell(*column).is_empty();
    let mut found = if table.has_header { table.top.find(NODE) } else { vec![0] };
    if found.is_empty() {
        found.extend(columns.iter().copied().filter(has_heading));
        found.retain(|&column| graph.nodes.find(first.cell(column)).is_some());
    }
    let known: Vec<_> =
        found.iter().copied().filter(|&column| graph.nodes.find(first.cell(column)).is_some()).collect();
    let used = columns.iter().copied().find(|&column| has_heading(&column) || !first.cell(column).is_empty());
    let column = table.only(&known, "node")?.or(found.first().copied()).or(used);
    column.ok_or_else(|| table.error_at_top("has no column that names the nodes; add one headed `node`"))
}

#[cfg(test)]
mod tests {
    use super::super::testing::*;
    use super::*;

    fn with(roads: &str, table: &str) -> Result<GraphFile, InputError> {
        let mut graph = read(roads);
        parse(&text(table), &mut graph).map(|()| graph)
    }

    fn shown(column: &Option<Vec<Option<crate::read::Decimal>>>) -> Vec<String> {
        column.iter().flatten().map(|value| value.map_or("-".into(), |value| value.to_string())).collect()
    }

    #[test]
    fn columns_are_known_by_their_headings() {
        for table in [
            "node,demand,prize\nc,2.5,\na,1,7",
            "Stops\n\nProfit (EUR);ID;Name;Load_kg\n;1;c;2,5\n7 €;2;a;1",
            ",demand,prize\nc,2.5,\na,1,7",
            ",Ort,demand,prize\n0,c,2.5,\n1,a,1,7",
        ] {
            let by_node = with("a,b\nb,c", table).unwrap().by_node;
            assert_eq!(
                [shown(&by_node.demand), shown(&by_node.prize)],
                [["1", "-", "2.5"], ["7", "-", "-"]],
                "{table}"
            );
        }
    }

    #[test]
    fn clock_times_are_minutes() {
        let table = "node,opens,closes\nb,8:30,09:00:00";
        let by_node = with("from,to,minutes\na,b,5", table).unwrap().by_node;
        assert_eq!([shown(&by_node.ready), shown(&by_node.due)], [["-", "510"], ["-", "540"]]);
    }

    #[test]
    fn what_would_be_passed_over_is_refused() {
        for (table, start) in [
            ("a,1\nb,2", "f: no header has a column"),
            ("node,demand\na,1\na,2", "f:3: the node `a` is also on line 2"),
            ("node,pallets\na,1", "f:1: `node,pallets` has no column `demand`"),
            ("node,demand\nz,1", "f:2: `z` is not a node"),
            ("node,demand,load\na,1,1", "f: `load` gives each node's `demand`, but"),
            ("node,demand,time window\na,1,8-12", "f:1: `time window` seems to hold time windows"),
            ("node,prize\na,#N/A", "f:2: in column `prize`, the value `#N/A` is not a number"),
        ] {
            fails(with("a,b", table), start);
        }
    }
}
