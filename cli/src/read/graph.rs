//! A graph as its file gives it.

use unicode_normalization::UnicodeNormalization;

use super::error::quote;
use super::headings::{stem, words};
use super::{Amounts, InputError, Names, NodeColumns, PointSet, Scale, TableFlags, Terms};

/// For each node, how far east and north it is. Empty if no node has a place.
pub type Places = Vec<Option<[f64; 2]>>;

/// Nodes and arcs are indices from 0, in the order of the file. There is at least one node.
#[derive(Debug, Default)]
pub struct GraphFile {
    /// What messages call the file.
    pub name: String,
    pub nodes: Names,
    pub directed: bool,
    pub tails: Vec<u32>,
    pub heads: Vec<u32>,
    /// In the units of `scale`.
    pub weights: Vec<i64>,
    pub scale: Scale,
    /// While it has these, it has no arcs yet.
    pub points: Option<PointSet>,
    /// The heading of the column that the weights come from, or else what they are if that is not plain from the format.
    pub weight_column: Option<String>,
    pub weights_are: Option<&'static str>,
    /// The headings of the columns that only `--limit` could give a meaning, or nothing could.
    pub unused: Vec<String>,
    pub has_decimal_commas: bool,
    /// The arcs that a TSPLIB file fixes, rising.
    pub fixed_arcs: Vec<u32>,
    /// The terminals of an STP file, each once.
    pub terminals: Vec<u32>,
    /// For an SOP file, the pairs `(a, b)` where `a` comes before `b`.
    pub precedences: Option<Vec<(u32, u32)>>,
    pub by_node: NodeColumns,
    pub terms: Terms,
    /// Whether it is a table of distances between places, so that a trip may go out and back on one edge, or stay.
    pub is_distances: bool,
    /// Whether the weights are kilometres on the globe.
    pub is_geographic: bool,
    /// Whether the file says that it is directed, and does not just list its arcs some way round.
    pub states_direction: bool,
    /// The coordinates, if they were asked for.
    pub places: Places,
    /// Whether `--weight` has a meaning for its format.
    pub(super) has_columns: bool,
    pub(super) weight_place: usize,
    pub(super) columns: Vec<Column>,
    /// For the files that speak of its nodes.
    pub(super) flags: TableFlags,
}

/// A column of an edge list, other than the two ends and the weights.
#[derive(Debug)]
pub(super) struct Column {
    pub name: String,
    /// Among all columns of its table, from 0.
    pub place: usize,
    /// A value an arc, or the first that is no number: an error only if the column is asked for.
    pub values: Result<Amounts, InputError>,
}

/// The numbers of a column, by arc.
pub struct ColumnView<'g> {
    pub heading: &'g str,
    pub units: &'g [i64],
    pub scale: Scale,
}

impl GraphFile {
    /// Appends a loop that is 0 in every column.
    pub fn add_free_loop(&mut self, node: u32) {
        self.tails.push(node);
        self.heads.push(node);
        self.weights.push(0);
        self.columns.iter_mut().flat_map(|column| &mut column.values).for_each(|values| values.units.push(0));
    }

    /// A graph of numbered nodes, with no arc yet.
    pub(super) fn new(name: &str, node_count: usize, directed: bool) -> Self {
        Self {
            name: name.to_owned(),
            nodes: Names::numbered(node_count),
            directed,
            weight_place: usize::MAX,
            ..Self::default()
        }
    }

    /// Makes room for arcs. The file's content must bear out `count`; its header is not enough.
    pub(super) fn reserve(&mut self, count: usize) -> Result<(), InputError> {
        (self.tails.try_reserve_exact(count))
            .and_then(|()| self.heads.try_reserve_exact(count))
            .and_then(|()| self.weights.try_reserve_exact(count))
            .map_err(|_| InputError::new(&self.name, format!("{count} arcs do not fit in memory")))
    }

    #[inline]
    pub(super) fn push(&mut self, tail: u32, head: u32, weight: i64) {
        self.tails.push(tail);
        self.heads.push(head);
        self.weights.push(weight);
    }

    /// The values, by arc, of a column of an edge list. `weight` is the weights, unless a column has that heading.
    pub fn column(&self, name: &str) -> Result<ColumnView<'_>, InputError> {
        let mut headings: Vec<_> =
            self.columns.iter().map(|column| (column.name.as_str(), column.place)).collect();
        headings.extend(self.weight_column.as_deref().map(|heading| (heading, self.weight_place)));
        headings.sort_unstable_by_key(|&(_, place)| place);
        let place = match position(&headings, name) {
            Ok(at) => headings[at].1,
            Err(_) if name == "weight" => self.weight_place,
            Err(cause) => return Err(InputError::new(&self.name, cause)),
        };
        let Some(Column { name: heading, values, .. }) =
            self.columns.iter().find(|column| column.place == place)
        else {
            let heading = self.weight_column.as_deref().unwrap_or_default();
            return Ok(ColumnView { heading, units: &self.weights, scale: self.scale });
        };
        let Amounts { units, scale } = values.as_ref().map_err(InputError::clone)?;
        Ok(ColumnView { heading, units, scale: *scale })
    }

    /// The node with this name, or the cause for a message.
    pub fn node(&self, name: &str) -> Result<u32, String> {
        let unknown =
            || format!("{} is not a node of {}; {}", quote(name), self.name, self.nodes.advice(name));
        self.nodes.find(name).ok_or_else(unknown)
    }

    /// The node that a flag names, if the flag is given.
    pub fn node_of_flag(&self, flag: &str, name: Option<&str>) -> Result<Option<u32>, InputError> {
        name.map(|name| self.node(name).map_err(|cause| InputError::new(flag, cause))).transpose()
    }

    /// Counts the weights in another unit.
    pub fn rescale(&mut self, scale: Scale) {
        let old = self.scale;
        if scale.places != old.places {
            self.weights.iter_mut().for_each(|weight| *weight = scale.round(old.show(*weight)));
        }
        self.scale = Scale { is_rounded: old.is_rounded || scale.is_rounded, ..scale };
    }

    pub fn is_weight_column(&self, name: &str) -> bool {
        self.column(name)
            .is_ok_and(|column| column.heading == self.weight_column.as_deref().unwrap_or_default())
    }

    /// Whether the arcs have a column of numbers beside the weights.
    pub fn has_other_numbers(&self) -> bool {
        self.unused.iter().any(|heading| self.column(heading).is_ok())
    }
}

/// The index among some headings, each with its place, of the column that a flag names. An error is the cause for a message.
///
/// A name is a heading or else, in turn, one in another letter case, one without its unit, or a place counted from 1.
pub(super) fn position(columns: &[(&str, usize)], name: &str) -> Result<usize, String> {
    let composed: String = name.nfc().collect();
    type Test<'t> = &'t dyn Fn(&str, usize) -> bool;
    let tests: [Test; 4] = [
        &|heading, _| heading == composed,
        &|heading, _| heading.to_lowercase() == composed.to_lowercase(),
        &|heading, _| stem(heading) == words(&composed).concat(),
        &|_, place| name.parse::<usize>().is_ok_and(|number| number.checked_sub(1) == Some(place)),
    ];
    let passing =
        |test: &Test| Vec::from_iter((0..columns.len()).filter(|&at| test(columns[at].0, columns[at].1)));
    let name = quote(name);
    match tests.iter().map(passing).find(|found| !found.is_empty()).as_deref() {
        Some(&[at]) => Ok(at),
        Some(_) => Err(format!("several columns are called {name}; give each its own name")),
        None if columns.is_empty() => {
            Err(format!("there is no column {name}; only an edge list with more than two columns has any"))
        }
        None => {
            let known: Vec<_> = columns.iter().map(|(heading, _)| quote(heading)).collect();
            Err(format!("there is no column {name}; the columns are {}", known.join(", ")))
        }
    }
}
