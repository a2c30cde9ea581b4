//! Square matrices of weights: an arc for each cell off the diagonal that is not empty.

mod frame;

pub use frame::{frame, is_header};

use super::error::quote;
use super::headings::{is_total, words};
use super::limits::arc_count;
use super::look::look;
use super::names::{NameColumn, first_repeat};
use super::table::{TOTAL_REMEDY, Table, Writing, count_cells};
use super::{GraphFile, InputError, Reading, room, similar};
use frame::{Frame, is_gap};

pub fn read(table: &Table, frame: &Frame, reading: &Reading) -> Result<GraphFile, InputError> {
    let (text, size) = (table.text, frame.size);
    arc_count((size * (size - 1)) as i64).map_err(|cause| text.error(cause))?;
    let mut graph = GraphFile::new(&text.name, size, true);
    graph.unused.extend(frame.notes.iter().filter(|heading| !heading.is_empty()).cloned());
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
    let is_one_sided = arcs().next().is_some() && (is_lower || arcs().all(|(tail, head)| tail < head));
    short.filter(|_| !(is_lower && 2 * graph.tails.len() == size * (size - 1))).map_or(Ok(()), Err)?;
    if reading.format.is_none() && size > 2 {
        if is_one_sided && !reading.undirected {
            return Err(text.error(
                "half of the matrix is empty, so its cells could be edges or one-way arcs; \
                 say which with --undirected or --format matrix",
            ));
        }
        if let Some(value) = stand_in(&graph) {
            return Err(text.error(format!(
                "a {value} off the diagonal could mean no arc, or be the weight of one; \
                 empty such cells for no arc, and otherwise add --format matrix",
            )));
        }
    }
    let corner = words(table.top.cell(frame.left));
    let puts_heads_down =
        !frame.across.is_empty() && matches!(&corner[..], [to, from] if to == "to" && from == "from");
    if is_symmetric(&graph) {
        keep_upper_half(&mut graph);
    } else if puts_heads_down && reading.format.is_none() && !reading.undirected {
        return Err(table.error_at_top(
            "could have arcs lead from its columns to its rows; if so transpose it, and otherwise add --format matrix",
        ));
    }
    Ok(graph)
}

/// A weight that may be written for no arc: -1 as the only one below 0, or a 0 that is frequent or no distance.
fn stand_in(graph: &GraphFile) -> Option<i64> {
    let values = || graph.weights.iter().map(|&weight| graph.scale.show(weight));
    let mut negatives = values().filter(|value| value.units < 0).peekable();
    if negatives.peek().is_some() && negatives.all(|value| value == (-1).into()) {
        return Some(-1);
    }
    let zeros = values().filter(|value| value.units == 0).count();
    let is_adjacency = || values().all(|value| value.units == 0 || value == 1.into());
    (zeros > 0 && (3 * zeros >= graph.weights.len() || is_adjacency() || has_false_twins(graph))).then_some(0)
}

/// Where the arcs of each node begin, and where the last end. They are sorted by tail.
fn first_arcs(graph: &GraphFile) -> Vec<usize> {
    (0..=graph.nodes.len() as u32).map(|node| graph.tails.partition_point(|&tail| tail < node)).collect()
}

/// Whether two nodes are 0 apart both ways, but not equally far from a third. One unit may come of rounding.
fn has_false_twins(graph: &GraphFile) -> bool {
    let GraphFile { heads, weights, .. } = graph;
    let starts = first_arcs(graph);
    let arcs_from = |node: u32| starts[node as usize]..starts[node as usize + 1];
    let weight = |tail: u32, head: u32| {
        heads[arcs_from(tail)].binary_search(&head).ok().map(|at| weights[starts[tail as usize] + at])
    };
    (0..graph.nodes.len() as u32).any(|node| {
        let twin = arcs_from(node).find(|&arc| weights[arc] == 0 && weight(heads[arc], node) == Some(0));
        twin.is_some_and(|twin| {
            arcs_from(node).any(|arc| {
                weight(heads[twin], heads[arc]).is_some_and(|other| other.abs_diff(weights[arc]) > 1)
            })
        })
    })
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
    if let Some(total) = listed.last().filter(|name| is_total(name) && !table.text.flags.no_totals) {
        return Err(table.text.error(format!("{} could be a node or a total; {TOTAL_REMEDY}", quote(total))));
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
    let mut next = first_arcs(graph);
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
            ",a,b,c,Remarks\na,0,1.5,,checked\nb,2,0,3,\nc,4,5,0,new",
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
        assert_eq!(show("0,0,5,6\n1,5,0,7\n2,6,7,0"), "0>1:5 0>2:6 1>2:7");
        assert_eq!(show(",0,1\n0.0,0,5\n1.0,5,0"), "0.0>1.0:5");
    }

    #[test]
    fn nodes_may_have_the_names_of_headings() {
        for [a, b, c] in
            [["X", "Y", "Z"], ["U", "V", "W"], ["source", "mid", "target"], ["start", "lat", "end"]]
        {
            let body = format!(",{a},{b},{c}\n{a},0,5,9\n{b},5,0,2\n{c},9,2,0");
            assert_eq!(show(&body), format!("{a}>{b}:5 {a}>{c}:9 {b}>{c}:2"));
        }
        assert!(
            show("F,G,H,I,J\n0,1,2,3,4\n1,0,1,2,3\n2,1,0,1,2\n3,2,1,0,1\n4,3,2,1,0")
                .starts_with("F>G:1 F>H:2")
        );
        assert_eq!(show("x,y,z\n0,0,0\n3,0,0\n0,4,0"), "1>2:3 1>3:4 2>3:5");
    }

    #[test]
    fn a_zero_is_an_arc_between_nodes_in_one_place_or_one_way() {
        assert_eq!(show("0 0 5 6\n0 0 5 7\n5 5 0 4\n6 7 4 0"), "1>2:0 1>3:5 1>4:6 2>3:5 2>4:7 3>4:4");
        assert_eq!(read("0 9 5 6\n0 0 5 7\n0 5 0 4\n0 7 4 0").tails.len(), 12);
        refused("0 0 5 6\n0 0 9 7\n5 9 0 4\n6 7 4 0", "f: a 0 off the diagonal could mean no arc");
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
            (",0,1,2\n0,0,1,3\n1,1,2,4\n2,0,2,9", "--format edges --header yes", "0>1:3 1>2:4 0>2:9"),
            (",a,b,c\na,0\nb,5,0\nc,9,2,0", "--undirected", "b>a:5 c>a:9 c>b:2"),
            (",a,b,c\na,0,1,0\nb,1,0,1\nc,0,1,0", "--format matrix", "a>b:1 a>c:0 b>c:1"),
            (",a,b,c\na,0,5,-1\nb,5,0,2\nc,-1,2,0", "--format matrix", "a>b:5 a>c:-1 b>c:2"),
            (",a,b,c\na,0,5,\nb,,0,2\nc,,,0", "--undirected", "a>b:5 b>c:2"),
            ("To/From,a,b\na,0,5\nb,4,0", "--format matrix", "a>b:5 b>a:4"),
            (
                "99,5,6,7\n5,99,8,9\n6,8,99,4\n7,9,4,99",
                "--format matrix",
                "1>2:5 1>3:6 1>4:7 2>3:8 2>4:9 3>4:4",
            ),
            ("0,5,6,7\n5,0,8,9\n6,8,0,4", "--format edges", "0>5:6 5>0:8 6>8:0"),
        ] {
            let message = read_with(body, "").expect_err(body).to_string();
            assert!(message.contains(flag), "{message}");
            assert_eq!(arcs_of(&read_with(body, flag).unwrap()), arcs);
        }
    }

    #[test]
    fn names_the_line_and_the_cause() {
        refused(",a,b,c\na,0,1,2\nb,1,0,3", "f:1: `,a,b,c` seems to start a matrix, but");
        refused(
            ",a,b\na,0,1\nc,1,0",
            "f:1: `,a,b` seems to start a matrix, but `c` heads a row and no column",
        );
        refused(",a,b,c\na,0,1,2\nb,1,0,#N/A\nc,2,3,0", "f:3: the weight `#N/A` is not a number");
        refused(",a,b,c\na,0,1,2\nb,1,0,3\nc,2", "f:4: this row has 2 cells but needs 4");
        refused(
            "km,a,b,c\nq,0,1,2\nb,1,0,3\nc,2,3,0",
            "f:1: `km,a,b,c` seems to start a matrix, but `q` heads a row",
        );
        refused(",a,a\na,0,1\na,1,0", "f: `a` names two nodes");
        refused(",a,b,Total\na,0,1,1\nb,2,0,2\nTotal,2,1,3", "f: `Total` could be a node or a total");
    }
}
