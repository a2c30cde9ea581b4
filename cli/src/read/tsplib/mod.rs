//! TSPLIB (Reinelt 1991): TSP, ATSP, HCP and SOP, and the files of CVRPLIB and OPLib.

mod distance;
mod matrix;
mod routing;
mod sections;
#[cfg(test)]
mod tests;

use hashbrown::{HashMap, HashSet};
use secateur::Ruler;

use super::error::quote;
use super::point_set::{FEW_POINTS, PointSet};
use super::words::Words;
use super::{GraphFile, InputError, Text, limits};
pub use distance::degrees;
use distance::{Distance, Point};
use matrix::{Layout, Matrix};
use routing::Routing;
use sections::Edge;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Kind {
    Tsp,
    Atsp,
    Hcp,
    Sop,
    /// Any of CVRPLIB and OPLib.
    Routing,
}

impl Kind {
    fn directed(self) -> bool {
        matches!(self, Self::Atsp | Self::Sop)
    }
}

#[derive(Clone, Copy)]
enum Weights {
    Explicit,
    Computed(Distance),
}

/// What has been read so far.
#[derive(Default)]
struct Instance {
    kind: Option<Kind>,
    node_count: Option<usize>,
    weights: Option<Weights>,
    layout: Option<Layout>,
    /// Whether `EDGE_DATA_FORMAT` is `ADJ_LIST`, if it is given.
    adjacency_lists: Option<bool>,
    points: Option<Vec<Point>>,
    matrix: Option<Matrix>,
    edges: Option<Vec<Edge>>,
    fixed: Vec<Edge>,
    routing: Routing,
    keeps_points: bool,
}

pub fn read(text: &Text) -> Result<GraphFile, InputError> {
    let mut words = Words::new(text);
    let mut instance = Instance { keeps_points: text.keeps_points, ..Instance::default() };
    let mut seen = HashSet::new();
    while words.next_line() {
        let keyword = words.keyword().0.to_ascii_uppercase();
        match keyword.as_str() {
            "EOF" => return instance.build(text, &seen),
            "NAME" | "COMMENT" | "TSPSOL" | "NODE_COORD_TYPE" | "DISPLAY_DATA_TYPE" => {}
            _ if !seen.insert(keyword.clone()) => {
                return Err(words.error(format!("found a second {keyword}; keep one")));
            }
            _ if keyword.ends_with("_SECTION") || keyword == "FIXED_EDGES" => {
                instance.read_section(&keyword, &mut words)?;
                words.end_line()?;
            }
            _ => instance.read_setting(&keyword, &mut words)?,
        }
    }
    let graph = instance.build(text, &seen)?;
    if text.body.ends_with(|last: char| last.is_ascii_digit() || last == '.') && !text.body.ends_with("-1") {
        return Err(
            text.error("the last number may be cut short; if the file is whole, end it with a line `EOF`")
        );
    }
    Ok(graph)
}

/// Whether a word ends a data section. Others, such as `NaN`, are bad data.
fn is_keyword(word: &str) -> bool {
    word.contains('_')
        || ["EOF", "NAME", "COMMENT", "TYPE", "DIMENSION", "CAPACITY", "VEHICLES", "DISTANCE"]
            .iter()
            .any(|known| word.eq_ignore_ascii_case(known))
}

impl Instance {
    /// What measures its points, if they are to be left without edges.
    fn ruler(&self) -> Option<Ruler> {
        let Some(Weights::Computed(distance)) = self.weights else { return None };
        let is_plain = matches!(self.kind?, Kind::Tsp | Kind::Routing) && self.adjacency_lists.is_none();
        let are_many = (FEW_POINTS + 1..=limits::MAX_TRIP_POINTS).contains(&self.node_count?);
        distance.ruler().filter(|_| self.keeps_points && is_plain && are_many && self.fixed.is_empty())
    }

    fn read_setting(&mut self, keyword: &str, words: &mut Words) -> Result<(), InputError> {
        if keyword == "DIMENSION" {
            let count = words.integer("DIMENSION")?;
            self.node_count = Some(limits::node_count(count).map_err(|cause| words.error(cause))?);
            return words.end_line();
        }
        if self.routing.read_setting(keyword, words)? {
            return Ok(());
        }
        let value = words.word().to_ascii_uppercase();
        let unread =
            |known: &str| words.error(format!("{keyword} {} is not read; use {known}", quote(&value)));
        match (keyword, value.as_str()) {
            ("TYPE", "TSP") => self.kind = Some(Kind::Tsp),
            ("TYPE", "ATSP") => self.kind = Some(Kind::Atsp),
            ("TYPE", "HCP") => self.kind = Some(Kind::Hcp),
            ("TYPE", "SOP") => self.kind = Some(Kind::Sop),
            ("TYPE", name) if self.routing.read_type(name) => self.kind = Some(Kind::Routing),
            ("TYPE", _) => return Err(unread("TSP, ATSP, HCP, SOP, CVRP, VRPTW or OP")),
            ("EDGE_WEIGHT_TYPE", "EXPLICIT") => self.weights = Some(Weights::Explicit),
            ("EDGE_WEIGHT_TYPE", name) => {
                let known = "EXPLICIT, EUC_2D, EUC_3D, MAN_2D, MAN_3D, MAX_2D, MAX_3D, CEIL_2D, \
                 GEO, ATT, XRAY1 or XRAY2";
                self.weights = Some(Weights::Computed(Distance::named(name).ok_or_else(|| unread(known))?));
            }
            ("EDGE_WEIGHT_FORMAT", "FUNCTION") => {}
            ("EDGE_WEIGHT_FORMAT", name) => {
                let known = "FUNCTION, FULL_MATRIX, or a triangle such as UPPER_ROW or LOWER_DIAG_COL";
                self.layout = Some(Layout::named(name).ok_or_else(|| unread(known))?);
            }
            ("EDGE_DATA_FORMAT", "EDGE_LIST") => self.adjacency_lists = Some(false),
            ("EDGE_DATA_FORMAT", "ADJ_LIST") => self.adjacency_lists = Some(true),
            ("EDGE_DATA_FORMAT", _) => return Err(unread("EDGE_LIST or ADJ_LIST")),
            _ => {
                return Err(words.error(format!(
                    "found {} where a TSPLIB keyword should be; remove the line, or start it with `COMMENT:`",
                    quote(keyword)
                )));
            }
        }
        Ok(())
    }

    fn read_section(&mut self, keyword: &str, words: &mut Words) -> Result<(), InputError> {
        let heading = words.clone();
        let needs = |what: &str| heading.error(format!("{keyword} needs {what} above it; add that line"));
        let kind = self.kind.ok_or_else(|| needs("a TYPE"))?;
        let node_count = self.node_count.ok_or_else(|| needs("a DIMENSION"))?;
        if kind != Kind::Hcp && self.adjacency_lists.is_none() && self.ruler().is_none() {
            complete_size(kind.directed(), node_count).map_err(|cause| heading.error(cause))?;
        }
        match (keyword, self.weights) {
            ("NODE_COORD_SECTION", Some(Weights::Computed(distance))) => {
                self.points = Some(sections::points(words, node_count, distance.dimensions)?);
            }
            ("NODE_COORD_SECTION", None) if kind != Kind::Hcp => return Err(needs("an EDGE_WEIGHT_TYPE")),
            ("NODE_COORD_SECTION" | "DISPLAY_DATA_SECTION", _) => sections::skip(words),
            ("EDGE_WEIGHT_SECTION", Some(Weights::Explicit)) => {
                let layout = self.layout.ok_or_else(|| needs("the matrix's EDGE_WEIGHT_FORMAT"))?;
                if kind == Kind::Sop && layout != Layout::Full {
                    return Err(needs("`EDGE_WEIGHT_FORMAT: FULL_MATRIX`"));
                }
                self.matrix = Some(sections::matrix(words, kind, node_count, layout)?);
            }
            ("EDGE_WEIGHT_SECTION", _) => return Err(needs("`EDGE_WEIGHT_TYPE: EXPLICIT`")),
            ("EDGE_DATA_SECTION", _) => {
                self.edges = Some(if self.adjacency_lists.ok_or_else(|| needs("an EDGE_DATA_FORMAT"))? {
                    sections::adjacency_lists(words, node_count, kind.directed())?
                } else {
                    sections::edge_list(words, node_count)?
                });
            }
            ("FIXED_EDGES_SECTION" | "FIXED_EDGES", _) => {
                self.fixed.extend(sections::edge_list(words, node_count)?)
            }
            _ if self.routing.read_section(keyword, words, node_count)? => {}
            _ => return Err(heading.error(format!("{} is not read; remove that section", quote(keyword)))),
        }
        Ok(())
    }

    fn build(mut self, text: &Text, seen: &HashSet<String>) -> Result<GraphFile, InputError> {
        let lacks =
            |what: &str| text.error(format!("there is no {what}; the file is cut short, or needs one"));
        let kind = self.kind.ok_or_else(|| lacks("TYPE"))?;
        let node_count = self.node_count.ok_or_else(|| lacks("DIMENSION"))?;
        if self.edges.is_none() && (kind == Kind::Hcp || self.adjacency_lists.is_some()) {
            return Err(lacks("EDGE_DATA_SECTION"));
        }
        match self.weights {
            _ if kind == Kind::Hcp => {}
            None => return Err(lacks("EDGE_WEIGHT_TYPE")),
            Some(Weights::Explicit) if self.matrix.is_none() => return Err(lacks("EDGE_WEIGHT_SECTION")),
            Some(Weights::Computed(_)) if self.points.is_none() => return Err(lacks("NODE_COORD_SECTION")),
            Some(_) => {}
        }

        let is_routing = kind == Kind::Routing;
        if let Some(part) = self.routing.lack(seen) {
            return Err(lacks(part));
        }

        let directed =
            kind.directed() || is_routing && self.matrix.as_ref().is_some_and(Matrix::is_asymmetric);
        let mut graph = GraphFile::new(&text.name, node_count, directed);
        graph.scale = self.matrix.as_ref().map(|matrix| matrix.entries.scale).unwrap_or_default();
        let mark = self.matrix.as_ref().filter(|_| kind == Kind::Sop).map(Matrix::mark);
        graph.precedences = (kind == Kind::Sop).then(|| self.precedences(node_count, mark));
        match self.ruler() {
            Some(ruler) => graph.points = self.points.take().map(|points| PointSet { ruler, points }),
            None => self.add_arcs(text, &mut graph, mark)?,
        }
        self.routing.give(text, &mut graph)?;
        if is_routing {
            graph.terms.depot.get_or_insert(0);
            graph.is_distances = true;
        }
        Ok(graph)
    }

    /// Those with the weight `mark` are left out.
    fn add_arcs(&mut self, text: &Text, graph: &mut GraphFile, mark: Option<i64>) -> Result<(), InputError> {
        let (directed, node_count) = (graph.directed, graph.nodes.len());
        if let Some(Weights::Computed(distance)) = self.weights {
            self.points.iter_mut().flatten().for_each(|point| *point = distance.place(*point));
        }
        graph.reserve(match &self.edges {
            Some(edges) => edges.len(),
            None => complete_size(directed, node_count).map_err(|cause| text.error(cause))?,
        })?;
        let mut add = |tail: u32, head: u32| {
            let weight = self.weight(tail as usize, head as usize).ok_or_else(|| {
                text.error(format!(
                    "nodes {} and {} are too far apart to measure exactly; scale the coordinates down",
                    tail + 1,
                    head + 1
                ))
            })?;
            if Some(weight) != mark {
                graph.push(tail, head, weight);
            }
            Ok(())
        };
        if let Some(edges) = &self.edges {
            edges.iter().try_for_each(|edge| add(edge.tail, edge.head))?;
        } else {
            for tail in 0..node_count as u32 {
                let first = if directed { 0 } else { tail + 1 };
                (first..node_count as u32)
                    .filter(|&head| head != tail)
                    .try_for_each(|head| add(tail, head))?;
            }
        }
        graph.fixed_arcs = find_arcs(text, graph, &self.fixed)?;
        Ok(())
    }

    fn weight(&self, tail: usize, head: usize) -> Option<i64> {
        match (&self.matrix, &self.points, self.weights) {
            (None, None, _) => Some(1),
            _ if tail == head => Some(0),
            (Some(matrix), ..) => Some(matrix.at(tail, head)),
            (_, Some(points), Some(Weights::Computed(distance))) => {
                distance.between(points[tail], points[head])
            }
            _ => unreachable!("points are read only for a distance function"),
        }
    }

    /// In an SOP matrix, -1 says that the column's node comes before the row's.
    fn precedences(&self, node_count: usize, mark: Option<i64>) -> Vec<(u32, u32)> {
        let entries = self.matrix.iter().flat_map(|matrix| matrix.entries.units.iter().enumerate());
        entries
            .filter(|&(_, &entry)| Some(entry) == mark)
            .map(|(index, _)| ((index % node_count) as u32, (index / node_count) as u32))
            .filter(|(before, after)| before != after)
            .collect()
    }
}

/// How many arcs the complete graph has.
pub fn complete_size(directed: bool, node_count: usize) -> Result<usize, String> {
    let n = node_count as i64;
    limits::arc_count(n * (n - 1) / if directed { 1 } else { 2 })
        .map_err(|cause| format!("the complete graph on {n} nodes is too large: {cause}"))
}

/// For each of `edges`, the first arc between its ends.
fn find_arcs(text: &Text, graph: &GraphFile, edges: &[Edge]) -> Result<Vec<u32>, InputError> {
    let key = |tail: u32, head: u32| if graph.directed || tail < head { (tail, head) } else { (head, tail) };
    let mut wanted: HashMap<_, _> = edges.iter().map(|edge| (key(edge.tail, edge.head), edge)).collect();
    let mut arcs = Vec::new();
    for (arc, (&tail, &head)) in (0..).zip(graph.tails.iter().zip(&graph.heads)) {
        if wanted.is_empty() {
            break;
        }
        arcs.extend(wanted.remove(&key(tail, head)).map(|_| arc));
    }
    match wanted.into_values().min_by_key(|edge| edge.line) {
        None => Ok(arcs),
        Some(Edge { tail, head, line }) => {
            let cause = format!(
                "the fixed edge {} {} is not in the graph; add it there, or remove it here",
                tail + 1,
                head + 1
            );
            Err(text.error_at(*line, cause))
        }
    }
}
