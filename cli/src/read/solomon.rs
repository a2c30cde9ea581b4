//! Routes with time windows, as Solomon (1987) and Gehring and Homberger (1999) give them.

use super::error::quote;
use super::words::Words;
use super::{GraphFile, InputError, Names, NodeColumns, Scale, Text, limits, tsplib};

/// Distances are cut to tenths, which the published optima rely on.
const TENTHS: Scale = Scale { places: 1, is_rounded: false };

/// Whether the text has the first heading, after a name or without one.
pub fn is_solomon(words: Words) -> bool {
    let mut words = after_name(words);
    heading(&mut words, "VEHICLE").is_ok() && words.at_line_end() && heading(&mut words, "NUMBER").is_ok()
}

fn after_name(mut words: Words) -> Words {
    if heading(&mut words.clone(), "VEHICLE").is_err() {
        words.next_line();
    }
    words
}

/// Moves to the next line, which must start with these words.
fn heading(words: &mut Words, wanted: &str) -> Result<(), InputError> {
    if words.next_line() && wanted.split(' ').all(|word| words.word().eq_ignore_ascii_case(word)) {
        return Ok(());
    }
    Err(words.error(format!("a Solomon file has a line that starts with {} here; add it", quote(wanted))))
}

pub fn read(text: &Text) -> Result<GraphFile, InputError> {
    let (mut words, mut graph) = (after_name(Words::new(text)), GraphFile::new(&text.name, 0, false));
    heading(&mut words, "VEHICLE")?;
    heading(&mut words, "NUMBER CAPACITY")?;
    words.next_line();
    graph.terms.vehicles = Some(words.count("the number of vehicles")?);
    graph.terms.capacity = Some(words.decimal("the capacity")?);
    words.end_line()?;
    heading(&mut words, "CUSTOMER")?;
    heading(&mut words, "CUST NO. XCOORD. YCOORD. DEMAND READY TIME DUE DATE SERVICE")?;

    let (mut points, mut columns, mut first) = (Vec::new(), [const { Vec::new() }; 4], None);
    while words.next_line() {
        let number = words.integer("the customer's number")?;
        let due = *first.get_or_insert(number.clamp(0, 1)) + points.len() as i64;
        if number != due {
            return Err(
                words.error(format!("found customer {number} where {due} is due; number them in order"))
            );
        }
        points.push([words.coordinate()?, words.coordinate()?]);
        for (column, what) in
            columns.iter_mut().zip(["the demand", "the ready time", "the due date", "the service time"])
        {
            column.push(Some(words.decimal(what)?));
        }
        words.end_line()?;
        tsplib::complete_size(false, points.len()).map_err(|cause| words.error(cause))?;
    }
    let nodes = limits::node_count(points.len() as i64).map_err(|cause| text.error(cause))?;
    graph.nodes = if first == Some(1) { Names::numbered(nodes) } else { Names::numbered_from_0(nodes) };
    graph.reserve(nodes * (nodes - 1) / 2)?;
    for (tail, [x, y]) in (0..).zip(&points) {
        for (head, [other_x, other_y]) in (0..).zip(&points).skip(tail as usize + 1) {
            // Too large a distance saturates, and is refused with the total of the weights.
            let tenths = (100.0 * ((x - other_x).powi(2) + (y - other_y).powi(2))).sqrt();
            graph.push(tail, head, tenths as i64);
        }
    }
    let [demand, ready, due, service] = columns.map(Some);
    graph.by_node = NodeColumns { demand, ready, due, service, ..NodeColumns::default() };
    (graph.scale, graph.is_distances, graph.terms.depot) = (TENTHS, true, Some(0));
    graph.weights_are = Some("straight lines, cut to 0.1");
    graph.places = points.into_iter().map(Some).collect();
    Ok(graph)
}

#[cfg(test)]
mod tests {
    use super::super::testing::*;

    const FILE: &str = "T3\n\nVEHICLE\nNUMBER     CAPACITY\n  2   30\n\nCUSTOMER\n\
        CUST NO.  XCOORD.   YCOORD.    DEMAND   READY TIME  DUE DATE   SERVICE   TIME\n \n\
        0 0 0 0 0 99 0\n1 3 4 10 5 20 2\n2 1 2 25 0 50 2.5\n";

    #[test]
    fn distances_are_cut_to_tenths() {
        for body in [FILE, &FILE[2..]] {
            assert_eq!(show(body), "0>1:5 0>2:2.2 1>2:2.8");
            let graph = read(body);
            assert_eq!((graph.terms.vehicles, graph.terms.capacity), (Some(2), Some(30.into())));
            assert_eq!(graph.by_node.due.unwrap(), [99, 20, 50].map(|due| Some(due.into())));
        }
    }

    #[test]
    fn names_the_line_and_the_cause() {
        refused(&FILE.replace("\n2 1", "\n3 1"), "f:12: found customer 3 where 2 is due");
        refused(&FILE.replace(" 2.5", ""), "f:12: the service time is missing");
        refused(&FILE.replace("DEMAND   READY TIME", "READY TIME DEMAND"), "f:8: a Solomon file has a line");
        refused(&FILE[..FILE.find("0 0 0").unwrap()], "f: the graph has 0 nodes");
    }
}
