//! Tables of points. The graph is complete, with straight lines or great circles as its edges.

use secateur::{Metric, Point, Ruler};

use super::coordinates::Coordinates;
use super::decimal::ROOM;
use super::flags::Header;
use super::headings::{is_in, is_one_of, words};
use super::limits::{MAX_ARCS, MAX_TRIP_POINTS};
use super::names::NameColumn;
use super::node_columns::{NodeDraft, pass_over};
use super::point_set::{FEW_POINTS, PointSet};
use super::table::{Table, Top, is_amount};
use super::{GraphFile, InputError, Scale, Text, complete_size, places};

/// Distances are rounded so that the longest keeps about so many digits, and the short ones no fewer than so many.
const DIGITS: f64 = 8.0;
const SHORT_DIGITS: f64 = 6.0;
/// The units up to which they may stretch the reach of a set. The solver's longest leg is four times as much.
const MOST_REACH: f64 = (1_u64 << 40) as f64;
/// The short distances are sought among so many of the first points.
const SAMPLE_POINTS: usize = 200;
/// The most points whose edges keep to the limit on arcs.
const MAX_POINTS: usize = (2 * MAX_ARCS).isqrt() + 1;

pub const PLACES: &str = "node city town place site stop station location customer address";

pub fn read(mut table: Table) -> Result<GraphFile, InputError> {
    let (text, filled) = (table.text, table.top.filled());
    let found = if table.has_header { Coordinates::find(&table)? } else { None };
    table.has_header = found.is_some() || text.flags.header == Some(Header::Yes);
    let mut coordinates = match (found, &filled[..]) {
        (Some(found), _) => found,
        (None, &[x, y] | &[_, x, y]) => Coordinates::new(&table, &[x, y], false),
        (None, _) => {
            return Err(
                table.error_at_top("is not `x,y` or `name,x,y`; start with a header that has such columns")
            );
        }
    };
    let mut others: Vec<_> = (0..table.top.cells.len()).collect();
    others.retain(|place| coordinates.columns.iter().all(|column| column.0 != *place));
    let mut drafts = NodeDraft::take_all(&table, &mut others)?;
    let most = if text.keeps_points { MAX_TRIP_POINTS } else { MAX_POINTS };
    let names = name_column(&table, &others, most);

    let (mut column, mut count) = (NameColumn::default(), 0);
    table.each_row(names.as_slice(), |row| {
        count += 1;
        if count > most {
            return Err(row.error(format!("the points are more than the limit of {most}")));
        }
        names.iter().try_for_each(|&place| row.name(place, "the name").map(|name| column.push(name)))?;
        coordinates.columns.iter_mut().for_each(|(place, numbers)| numbers.push(row.cell(*place), row.line));
        drafts.iter_mut().for_each(|draft| draft.numbers.push(row.cell(draft.place), row.line));
        Ok(())
    })?;
    if count == 0 {
        return Err(table.error_at_top("is a header but no point follows; add a row a point"));
    }

    let mut graph = GraphFile::new(&text.name, count, false);
    if names.is_some() {
        graph.nodes = table.distinct_names(column, "point")?.into();
    }
    graph.is_geographic = coordinates.is_geographic;
    let mut points = vec![[0.0; 3]; count];
    for (axis, (_, numbers)) in coordinates.columns.into_iter().enumerate() {
        points.iter_mut().zip(numbers.decimals()?).for_each(|(point, value)| point[axis] = value.to_f64());
    }
    let is_off_globe =
        |&[latitude, longitude, _]: &[f64; 3]| latitude.abs() > 90.0 || longitude.abs() > 360.0;
    if let Some(row) = points.iter().position(is_off_globe).filter(|_| graph.is_geographic) {
        let cause = "this is no place on the globe; write degrees, with the latitude from -90 to 90";
        return Err(table.error_in_row(row, cause));
    }
    measure(text, &mut graph, points)?;
    others.retain(|place| Some(*place) != names);
    pass_over(&table, &others, &mut graph);
    drafts.into_iter().try_for_each(|draft| draft.store(text, &mut graph, 0..count as u32))?;
    Ok(graph)
}

/// Of the columns that may name the points, the likeliest that gives each its own.
fn name_column(table: &Table, columns: &[usize], most: usize) -> Option<usize> {
    let first = Top::take(&mut table.data())?;
    let rank = |&column: &usize| {
        let (heading, cell) = (table.top.cell(column), first.cell(column));
        let words = words(heading);
        let has = |list: &str| words.iter().any(|word| is_in(word, list));
        match () {
            () if !table.has_header || is_one_of(heading, &["name"]) => Some(0),
            () if has("name label") || words.len() == 1 && has(PLACES) => Some(1),
            () if has("id no nr number code osmid") => Some(2),
            () if cell.is_empty() => None,
            () => (!is_amount(cell)).then_some(3).or(heading.is_empty().then_some(4)),
        }
        .filter(|_| table.has_header || !cell.is_empty())
    };
    let mut ranked: Vec<_> = columns.iter().filter_map(|column| Some((rank(column)?, *column))).collect();
    ranked.sort_unstable();
    let is_distinct = |column: usize| {
        let (mut rows, mut seen) = (table.data(), hashbrown::HashSet::new());
        let mut cells =
            std::iter::from_fn(|| Some(rows.next_row().ok()??.cell(column).to_owned())).take(most);
        cells.all(|cell| !cell.is_empty() && seen.insert(cell))
    };
    let headed = ranked.first().filter(|(rank, _)| *rank < 3);
    ranked.iter().find(|&&(_, column)| is_distinct(column)).or(headed).map(|&(_, column)| column)
}

/// Gives the graph its points and their places and, unless they are kept as they are, an edge for each pair.
fn measure(text: &Text, graph: &mut GraphFile, points: Vec<Point>) -> Result<(), InputError> {
    graph.places = points.iter().map(|&[first, second, _]| Some([first, second])).collect();
    if graph.is_geographic {
        places::project(&mut graph.places);
    }
    let metric = if graph.is_geographic { Metric::GreatCircle } else { Metric::Euclidean };
    let (plain, are_kept) = (Ruler::new(metric, 1.0), text.keeps_points && points.len() > FEW_POINTS);
    // This is half of the longest distance at least.
    let first = plain.place(points[0]);
    let reach = points.iter().map(|&point| plain.distance(first, plain.place(point))).fold(0.0, f64::max);
    let total = reach * (points.len() as f64).powi(if are_kept { 1 } else { 2 });
    if total > (1_u64 << 61) as f64 {
        return Err(text.error("the points are too far apart to add up their distances; use a larger unit"));
    }
    let room = (ROOM / total).min(MOST_REACH / reach).log10();
    let for_short = (SHORT_DIGITS - short_distance(plain, &points).log10()).min(room);
    let places = (DIGITS - reach.log10()).max(for_short).min(18.0) as u8;
    graph.points = Some(PointSet { ruler: Ruler::new(metric, 10_f64.powi(places.into())), points });
    graph.scale = Scale { places, is_rounded: true };
    graph.weights_are = Some(if graph.is_geographic { "great circles in km" } else { "straight lines" });
    graph.is_distances = true;
    if are_kept { Ok(()) } else { graph.join_points("the command") }
}

/// The usual distance to the nearest other place, which a far point or a far cluster does not lengthen.
fn short_distance(ruler: Ruler, points: &[Point]) -> f64 {
    let places: Vec<_> = points.iter().take(SAMPLE_POINTS).map(|&point| ruler.place(point)).collect();
    let nearest = |&from| {
        let distances = places.iter().map(|&to| ruler.distance(from, to));
        distances.filter(|&distance| distance > 0.0).fold(f64::INFINITY, f64::min)
    };
    let mut distances: Vec<_> = places.iter().map(nearest).collect();
    *distances.select_nth_unstable_by((places.len() - 1) / 2, f64::total_cmp).1
}

impl GraphFile {
    /// Gives a set of points an edge for each pair. `cause` is what needs those.
    pub fn join_points(&mut self, cause: &str) -> Result<(), InputError> {
        let Some(PointSet { ruler, points }) = self.points.take() else { return Ok(()) };
        let refuse = |excess| format!("{cause} needs an edge for each pair of points, and {excess}");
        let count = complete_size(false, points.len());
        self.reserve(count.map_err(|excess| InputError::new(&self.name, refuse(excess)))?)?;
        let (places, mut is_rounded) =
            (Vec::from_iter(points.iter().map(|&point| ruler.place(point))), false);
        for (tail, &from) in places.iter().enumerate() {
            for (head, &to) in places.iter().enumerate().skip(tail + 1) {
                let weight = ruler.length(from, to);
                is_rounded = is_rounded || (ruler.distance(from, to) - weight as f64).abs() > 1e-6;
                self.push(tail as u32, head as u32, weight);
            }
        }
        self.scale.is_rounded &= is_rounded;
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use super::super::testing::*;

    #[test]
    fn many_spellings_give_the_same_points() {
        for body in [
            "name,x,y\na,0,0\nb,1.5,2\nc,3,4",
            "Sites\n\nY (m);kind;X (m);Site\n0;p;0;a\n2;p;1,5;b\n4;q;3;c",
            "id,XCOORD.,YCOORD.,Name\n7,0,0,a\n8,1.5,2,b\n9,3,4,c",
            ",land,easting,northing,Ort\n0,F,0,0,a\n1,F,1.5,2,b\n2,D,3,4,c",
            ",x,y,z\na,0,0,0\nb,1.5,0,2\nc,3,0,4",
            "name,town,weight,x,y\na,p,1,0,0\nb,p,1,1.5,2\nc,q,1,3,4",
            "name,utm_x,utm_y\na,0,0\nb,1.5,2\nc,3,4",
            "# name x y\na 0 0\nb 1.5 2\nc 3 4",
        ] {
            let graph = read(body);
            assert_eq!(arcs_of(&graph), "a>b:2.5 a>c:5 b>c:2.5", "{body}");
            assert!(!graph.directed && !graph.scale.is_rounded && graph.places[0] == Some([0.0; 2]));
        }
        assert_eq!(show("x,y\n0,0\n3,4"), "1>2:5");
        assert_eq!(read("x,y\n0,0").nodes.len(), 1);
    }

    #[test]
    fn great_circles_are_in_kilometres() {
        // A quarter of the way round, and two degrees across the date line.
        let graph = read("stop_name;stop_lon;stop_lat\npole;0;90,000\nwest;179°;0°\neast;-179;0");
        assert_eq!(arcs_of(&graph), "pole>west:10007.557 pole>east:10007.557 west>east:222.39");
        assert_eq!(graph.scale.precision().unwrap().to_string(), "0.001");
        assert!(read("lat,lon,weight\n0,1,5\n0,2,5").is_geographic);
        let places = read("lat,lon\n0,179\n0,-179").places;
        assert_eq!(places, [Some([179.0, 0.0]), Some([181.0, 0.0])]);
    }

    #[test]
    fn other_columns_are_by_node_or_named() {
        let graph = read("name,x,y,Demand (kg),start,end,people\na,0,0,,0,9,1\nb,0,1,2.5,3,4,2");
        assert_eq!(graph.by_node.demand.unwrap(), [None, "2.5".parse().ok()]);
        assert_eq!(graph.by_node.due.unwrap(), [Some(9.into()), Some(4.into())]);
        assert_eq!(graph.unused, ["people"]);
    }

    #[test]
    fn names_the_line_and_the_cause() {
        refused("name,x,y\na,0,0\na,1,1", "f:3: the name `a` is also on line 2");
        refused("name,x,y\na,0,0\nb,1,", "f:3: the coordinate is missing");
        refused("name,x,y\na,1,1\nTotal,1,1", "f:3: the row of `Total` could be data or a total");
        refused("name,x,y\na,1,1\nAverage,1,1", "f:3: the row of `Average` could be data or a total");
        refused("lat,lon\n0,0\n120,30", "f:3: this is no place on the globe");
        refused("lat,latitude,lon\n0,0,0", "f:1: `lat` and `latitude` could both");
        refused("name,lat,lon", "f:1: `name,lat,lon` is a header but no point");
        refused(
            &format!("x,y\n{}", "0,0\n".repeat(22_362)),
            "f:22363: the points are more than the limit of 22361",
        );
    }
}
