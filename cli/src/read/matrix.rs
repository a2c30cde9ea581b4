//! Square matrices of weights: an arc for each cell off the diagonal that is not empty.

use super::error::quote;
use super::flags::Header;
use super::headings::is_in;
use super::limits::arc_count;
use super::names::{NameColumn, first_repeat};
use super::number::{integer, ungrouped};
use super::similar::{self, look};
use super::table::{Rows, Table, Top, Writing, count_cells, is_amount};
use super::{Format, GraphFile, InputError, Reading, room};

/// A square of numbers this wide is too unusual an edge list to be taken for one.
const WIDE: usize = 5;

/// Where a matrix has its names and its cells.
pub struct Frame {
    size: usize,
    /// The first column that is used.
    left: usize,
    /// The names along the top, and down the first column. Either may be empty.
    across: Vec<String>,
    down: Vec<String>,
}

/// Whether a row has names that also start the next two.
pub fn is_header(top: &Top, below: &Rows) -> bool {
    let mut below = below.clone();
    let mut starts_with_name = || {
        let row = Top::take(&mut below).unwrap_or_default();
        row.filled().first().is_some_and(|&left| {
            let (name, across) = (look(row.cell(left)), top.cells.get(left..).unwrap_or_default());
            across.len() > 2 && !is_amount(&across[0]) && across.iter().any(|cell| look(cell) == name)
        })
    };
    !top.is_comment && starts_with_name() && starts_with_name()
}

/// What a table has along its edges and near its diagonal.
struct Outline {
    left: usize,
    width: usize,
    /// For each row its first cell, and its three cells from one before the diagonal.
    side: Vec<String>,
    band: Vec<[String; 3]>,
}

impl Outline {
    /// `None` if the rows are too many for a square.
    fn of(table: &Table) -> Result<Option<Self>, InputError> {
        let (mut rows, mut count, mut left, mut right) = (table.rows(), 0, usize::MAX, 0);
        while let Some(row) = rows.next_row()? {
            let filled = || (0..row.len()).filter(|&column| !row.cell(column).is_empty());
            (left, count) = (left.min(filled().next().unwrap_or(left)), count + 1);
            right = right.max(filled().next_back().map_or(0, |last| last + 1));
            if count > right + 1 {
                return Ok(None);
            }
        }
        let (mut rows, mut side, mut band) = (table.rows(), Vec::new(), Vec::new());
        while let Some(row) = rows.next_row()? {
            let diagonal = left + side.len();
            band.push(
                [diagonal.wrapping_sub(1), diagonal, diagonal + 1].map(|column| row.cell(column).to_owned()),
            );
            side.push(row.cell(left).to_owned());
        }
        Ok(Some(Self { left, width: right - left, side, band }))
    }

    /// Whether a diagonal, from a row on and at a place in the band, holds no weights: its cells are all alike, and
    /// nothing, 0 or a stand-in such as 9999.
    fn is_blank(&self, first_row: usize, place: usize) -> bool {
        let cells = || self.band[first_row..].iter().map(|band| band[place].as_str());
        let is_stand_in =
            |cell: &str| ungrouped(cell).ok().is_none_or(|value| value.units == 0 || value >= 999.into());
        cells().next().is_some_and(|first| is_stand_in(first) && cells().all(|cell| cell == first))
    }
}

fn counts_up(cells: &[String]) -> bool {
    [0, 1]
        .into_iter()
        .any(|first| cells.iter().zip(first..).all(|(cell, number)| integer(cell) == Ok(number)))
}

/// The frame of a table that is a matrix, or `None` if it is an edge list.
pub fn frame(table: &Table, reading: &Reading) -> Result<Option<Frame>, InputError> {
    let (is_told, header) = (reading.format == Some(Format::Matrix), table.text.flags.header);
    let no_matrix = || {
        let next = Top::take(&mut table.rows_below_top()).unwrap_or_default();
        let has_corner = next.filled().first().is_some_and(|&left| table.top.cell(left).is_empty());
        if is_told || header.is_none() && (has_corner || table.has_header && !table.top.has_number()) {
            return Err(table.error_at_top(
                "seems to start a matrix, but it is not square with the same names along the top and down the side; \
                 make it so, or head an edge list `from,to`",
            ));
        }
        Ok(None)
    };
    let Some(outline) = Outline::of(table)? else { return no_matrix() };
    let Outline { left, width, ref side, .. } = outline;
    let (top, rows) = (table.top.cells.get(left..).unwrap_or_default(), side.len());
    let frame = |size, across: &[String], down: &[String]| {
        Ok(Some(Frame { size, left, across: across.into(), down: down.into() }))
    };
    let are_numbers = |cells: &[String]| cells.iter().all(|cell| is_amount(cell));
    let are_words = |cells: &[String]| cells.iter().all(|cell| !cell.is_empty() && !is_amount(cell));

    // Names on both sides. Between blanks, an empty corner leaves no trace.
    if rows > 2 && width <= rows && (rows - 1..=rows).contains(&top.len()) && header != Some(Header::No) {
        let (corner, across) = top.split_at(top.len() + 1 - rows);
        let [mut one, mut other] =
            [across, &side[1..]].map(|names| Vec::from_iter(names.iter().map(|name| look(name))));
        one.sort_unstable();
        other.sort_unstable();
        let corner = corner.first().map(String::as_str);
        let may_be_cells =
            corner.is_some() && are_numbers(across) && outline.is_blank(0, 1) && header.is_none();
        let is_corner = match corner {
            _ if header.is_some() => true,
            None => width == rows,
            Some(corner) if is_amount(corner) => false,
            Some(corner) => corner.is_empty() || is_told || !are_numbers(across) || outline.is_blank(1, 1),
        };
        if one == other && may_be_cells && (corner == Some("") || counts_up(across)) {
            return Err(table.error_at_top(
                "could name the nodes of a matrix, or be its first row; say which with --header yes or --header no",
            ));
        } else if one == other && is_corner {
            return frame(rows - 1, across, &side[1..]);
        }
    }
    // Names on one side.
    let is_named = are_words(top) || counts_up(top) && (is_told || width > 3) || header == Some(Header::Yes);
    if rows == width + 1 && top.len() == width && is_named && (is_told || width > 2 && outline.is_blank(1, 0))
    {
        return frame(width, top, &[]);
    }
    if rows + 1 == width && (is_told || rows > 2 && are_words(side) && outline.is_blank(0, 2)) {
        return frame(rows, &[], side);
    }
    // No names. Such a table is also an edge list, which is usual only if it is narrow.
    let is_cell = |cell: &String| cell.is_empty() || is_amount(cell) || is_gap(cell);
    if rows != width
        || !is_told && !top.iter().chain(side).skip(1).filter(|cell| **cell != top[0]).all(is_cell)
    {
        return no_matrix();
    }
    // The arcs `0 1` and `1 0` mean the same either way.
    let is_blank = outline.is_blank(0, 1) && (rows > 2 || side.last().is_some_and(|cell| cell != "1"));
    if is_told || is_blank && rows > 3 {
        frame(rows, &[], &[])
    } else if rows >= WIDE || is_blank && rows > 1 {
        Err(table.error_at_top(
            "could start a matrix or an edge list; say which with --format matrix or --format edges",
        ))
    } else {
        Ok(None)
    }
}

/// Whether a cell says in so many words that there is no arc.
fn is_gap(cell: &str) -> bool {
    !cell.starts_with(|c: char| c.is_ascii_digit()) && is_in(&cell.to_lowercase(), "inf infinity ∞")
}

pub fn read(table: &Table, frame: &Frame, reading: &Reading) -> Result<GraphFile, InputError> {
    let (text, size) = (table.text, frame.size);
    arc_count((size * (size - 1)) as i64).map_err(|cause| text.error(cause))?;
    let mut graph = GraphFile::new(&text.name, size, true);
    let start = frame.left + usize::from(!frame.down.is_empty());
    let columns: Vec<_> =
        name_nodes(table, frame, &mut graph)?.into_iter().map(|offset| start + offset).collect();

    let mut rows = if frame.across.is_empty() { table.rows() } else { table.rows_below_top() };
    let (mut numbers, mut short, mut tail) = (table.numbers("the weight", Writing::WithUnit), None, 0);
    while let Some(row) = rows.next_row()? {
        if row.len() < start + size && short.is_none() {
            let (cells, width) = (count_cells(row.len()), start + size);
            short = Some(
                row.error(format!("this row has {cells} but needs {width}; leave a cell empty for no arc")),
            );
        }
        for (head, &column) in (0..).zip(&columns) {
            let cell = row.cell(column);
            if head != tail && !cell.is_empty() && !is_gap(cell) {
                numbers.push(cell, row.line);
                text.fits(room::push(&mut graph.tails, tail).and(room::push(&mut graph.heads, head)))?;
            }
        }
        tail += 1;
    }
    graph.has_decimal_commas = numbers.has_decimal_commas();
    let amounts = numbers.amounts().map_err(|error| error.with_hint("leave a cell empty for no arc"))?;
    (graph.weights, graph.scale, graph.is_distances) = (amounts.units, amounts.scale, true);

    let arcs = || graph.tails.iter().zip(&graph.heads);
    let is_lower = arcs().all(|(tail, head)| tail > head);
    let is_triangle =
        2 * graph.tails.len() == size * (size - 1) && (is_lower || arcs().all(|(tail, head)| tail < head));
    short.filter(|_| !(is_triangle && is_lower)).map_or(Ok(()), Err)?;
    if reading.format.is_none() && size > 2 {
        if is_triangle && !reading.undirected {
            return Err(text.error(
                "half of the matrix is empty, so its cells could be edges or one-way arcs; \
                 say which with --undirected or --format matrix",
            ));
        }
        if graph.weights.iter().filter(|&&weight| weight == 0).count() > (graph.weights.len().max(1) - 1) / 3
        {
            return Err(text.error(
                "many cells off the diagonal are 0, which could mean no arc or one that is free; \
                 empty them for no arc, and otherwise add --format matrix",
            ));
        }
    }
    if is_symmetric(&graph) {
        keep_upper_half(&mut graph);
    }
    Ok(graph)
}

/// Names the nodes in the order of the rows, and gives the column of each.
fn name_nodes(table: &Table, frame: &Frame, graph: &mut GraphFile) -> Result<Vec<usize>, InputError> {
    let listed = if frame.down.is_empty() { &frame.across } else { &frame.down };
    let in_order = Ok((0..frame.size).collect());
    if listed.is_empty() {
        return in_order;
    } else if listed.iter().any(String::is_empty) {
        return Err(table.error_at_top("starts a matrix in which a name is missing; fill it in"));
    }
    let mut column = NameColumn::default();
    listed.iter().for_each(|name| column.push(name));
    let (names, indices) = similar::settle(table.text, column, "nodes")?;
    if let Some([_, again]) = first_repeat(&indices) {
        return Err(table
            .text
            .error(format!("{} names two nodes of the matrix; rename one", quote(&listed[again]))));
    }
    if let Some(total) =
        listed.last().filter(|name| super::headings::is_total(name) && !table.text.flags.no_totals)
    {
        let remedy = super::table::TOTAL_REMEDY;
        return Err(table.text.error(format!("{} could be a node or a total; {remedy}", quote(total))));
    }
    graph.nodes = names.into();
    if frame.across.is_empty() {
        return in_order;
    }
    // The top has the same names, though a program may spell one `1` there and `1.0` down the side.
    let sorted = |names: &[String]| {
        let mut places: Vec<_> = (0..frame.size).collect();
        places.sort_by_cached_key(|&place| (look(&names[place]), names[place].clone()));
        places
    };
    let mut columns = vec![0; frame.size];
    sorted(listed).into_iter().zip(sorted(&frame.across)).for_each(|(node, column)| columns[node] = column);
    Ok(columns)
}

/// The arcs are sorted by tail and then by head, so the ways back into each node come in the order of its own arcs.
fn is_symmetric(graph: &GraphFile) -> bool {
    let GraphFile { tails, heads, weights, .. } = graph;
    let mut next: Vec<_> =
        (0..graph.nodes.len() as u32).map(|node| tails.partition_point(|&tail| tail < node)).collect();
    (0..tails.len()).all(|arc| {
        let back = next[heads[arc] as usize];
        next[heads[arc] as usize] += 1;
        back < tails.len()
            && (tails[back], heads[back], weights[back]) == (heads[arc], tails[arc], weights[arc])
    })
}

fn keep_upper_half(graph: &mut GraphFile) {
    let mut kept = 0;
    for arc in 0..graph.tails.len() {
        let (tail, head) = (graph.tails[arc], graph.heads[arc]);
        if tail < head {
            (graph.tails[kept], graph.heads[kept], graph.weights[kept]) = (tail, head, graph.weights[arc]);
            kept += 1;
        }
    }
    graph.tails.truncate(kept);
    graph.heads.truncate(kept);
    graph.weights.truncate(kept);
    graph.directed = false;
}

#[cfg(test)]
mod tests {
    use super::super::testing::*;

    #[test]
    fn many_spellings_give_one_matrix() {
        for body in [
            ",a,b,c\na,0,1.5,\nb,2,0,3\nc,4,5,0",
            "km;c;a;b\na;;-;1,5\nb;3;2;-\nc;-;4;5",
            "Distances,,,,\n,From/To,a,b,c\n,a,,1.5,inf\n,b,2,,3\n,c,4,5,",
            "  a b c\na 0 1.5 Inf\nb 2 0 3\nc 4 5 0",
            "a,b,c\n0,1.5,\n2,0,3\n4,5,0",
            "a,9999,1.5,\nb,2,9999,3\nc,4,5,9999",
        ] {
            assert_eq!(show(body), "a>b:1.5 b>a:2 b>c:3 c>a:4 c>b:5", "{body}");
        }
    }

    #[test]
    fn a_symmetric_matrix_has_edges() {
        let graph = read("0 5 6 7\n5 0 8 9\n6 8 0 4\n7 9 4 0");
        assert_eq!(
            (graph.directed, arcs_of(&graph).as_str()),
            (false, "1>2:5 1>3:6 1>4:7 2>3:8 2>4:9 3>4:4")
        );
        assert_eq!(show(",0,1\n0.0,0,5\n1.0,5,0"), "0.0>1.0:5");
    }

    #[test]
    fn a_narrow_square_is_an_edge_list() {
        assert_eq!(show("1,2,3\n2,3,4\n3,1,5"), "1>2:3 2>3:4 3>1:5");
        assert_eq!(show("1 2 3\n2 3 1\n3 1 2"), "1>2:3 2>3:1 3>1:2");
        assert_eq!(show("0 1\n1 0"), "0>1:1 1>0:1");
        assert_eq!(show("s,1,2\n1,2,5\n2,s,3"), "s>1:2 1>2:5 2>s:3");
    }

    #[test]
    fn each_doubt_names_a_flag_that_settles_it() {
        for (body, flag, arcs) in [
            ("0,5,9\n5,0,2\n9,2,0", "--format matrix", "1>2:5 1>3:9 2>3:2"),
            ("0,5,9\n5,0,2\n9,2,0", "--format edges", "0>5:9 5>0:2 9>2:0"),
            ("0,1,2\n1,0,7\n2,7,0", "--header yes", "1>2:7"),
            (",a,b,c\na,0\nb,5,0\nc,9,2,0", "--undirected", "b>a:5 c>a:9 c>b:2"),
            (",a,b,c\na,0,1,0\nb,1,0,1\nc,0,1,0", "--format matrix", "a>b:1 a>c:0 b>c:1"),
        ] {
            let message = read_with(body, "").expect_err(body).to_string();
            assert!(message.contains(flag), "{message}");
            assert_eq!(arcs_of(&read_with(body, flag).unwrap()), arcs);
        }
    }

    #[test]
    fn names_the_line_and_the_cause() {
        refused(",a,b,c\na,0,1,2\nb,1,0,3", "f:1: `,a,b,c` seems to start a matrix, but");
        refused(",a,b\na,0,1\nc,1,0", "f:1: `,a,b` seems to start a matrix, but");
        refused(",a,b,c\na,0,1,2\nb,1,0,#N/A\nc,2,3,0", "f:3: the weight `#N/A` is not a number");
        refused(",a,b,c\na,0,1,2\nb,1,0,3\nc,2", "f:4: this row has 2 cells but needs 4");
        refused(",a,a\na,0,1\na,1,0", "f: `a` names two nodes");
        refused(",a,b,Total\na,0,1,1\nb,2,0,2\nTotal,2,1,3", "f: `Total` could be a node or a total");
    }
}
