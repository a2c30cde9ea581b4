//! An answer, and its JSON form.

use serde::{Serialize, Serializer};

use crate::read::{Decimal, GraphFile, Name, Spellings};
use crate::schedule::Schedule;

#[derive(Clone, Copy, Default, PartialEq, Eq, Serialize)]
#[serde(rename_all = "lowercase")]
pub enum Status {
    Optimal,
    Feasible,
    Infeasible,
    #[default]
    Unknown,
    Filtered,
}

/// What cut a run short.
#[derive(Clone, Copy, PartialEq, Eq, Serialize)]
#[serde(rename_all = "lowercase")]
pub enum Limit {
    Time,
    Memory,
    Interrupt,
    Budget,
}

#[derive(Serialize)]
pub struct UsedArc<'g> {
    /// Its number for the user, and its place among the arcs that the file has in memory.
    pub id: u64,
    #[serde(skip)]
    pub index: u32,
    pub from: Name<'g>,
    pub to: Name<'g>,
    pub weight: Decimal,
}

/// What filtering has decided.
#[derive(Default, Serialize)]
pub struct Decided<'g> {
    pub required_arcs: Vec<u32>,
    pub forbidden_arcs: Vec<u32>,
    pub required_nodes: Vec<Name<'g>>,
    pub forbidden_nodes: Vec<Name<'g>>,
    #[serde(serialize_with = "as_object")]
    pub bounds: Vec<(&'g str, (Decimal, Decimal))>,
    #[serde(skip)]
    pub open_arcs: usize,
}

fn as_object<S: Serializer>(
    pairs: &[(impl Serialize, impl Serialize)],
    serializer: S,
) -> Result<S::Ok, S::Error> {
    serializer.collect_map(pairs.iter().map(|(key, value)| (key, value)))
}

/// Something for each row of `alldiff`. It is serialised as an object, by the rows' names.
pub struct ByName<'g, T> {
    pub names: &'g Spellings,
    pub items: Vec<T>,
}

impl<T> ByName<'_, T> {
    pub fn iter(&self) -> impl Iterator<Item = (&str, &T)> {
        self.names.iter().zip(&self.items)
    }
}

impl<T: Serialize> Serialize for ByName<'_, T> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_map(self.iter())
    }
}

/// Requirements that cannot all be met, each as it is typed. With none, the graph alone is to blame.
#[derive(Serialize)]
pub struct Conflict {
    #[serde(rename = "conflict")]
    pub items: Vec<String>,
    #[serde(rename = "conflict_is_minimal")]
    pub is_minimal: bool,
}

impl Conflict {
    /// For a person. `listed` is the items, or as many as there is room for.
    pub fn sentence(&self, listed: &str) -> String {
        match (self.items.is_empty(), self.is_minimal) {
            (true, _) => "conflict: none, so the graph alone is to blame".into(),
            (_, true) => format!("conflict: {listed}"),
            (_, false) => format!("conflict, which may not be minimal: {listed}"),
        }
    }
}

/// What a solution makes of the nodes' prizes.
#[derive(Serialize)]
pub struct Prizes<'g> {
    /// Whether those that are collected are the objective.
    #[serde(skip)]
    pub are_sought: bool,
    /// Of the arcs alone.
    pub weight: Decimal,
    #[serde(rename = "prizes_collected")]
    pub collected: Decimal,
    #[serde(rename = "prizes_missed")]
    pub missed: Decimal,
    pub nodes: Vec<Name<'g>>,
    pub skipped: Vec<Name<'g>>,
}

/// What of a file the answer rests on.
#[derive(Default, Serialize)]
pub struct Basis<'g> {
    #[serde(skip_serializing_if = "Option::is_none")]
    pub weight_column: Option<&'g str>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub ignored_columns: Vec<&'g str>,
    /// What values were rounded to, if any were.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub precision: Option<Decimal>,
    /// What the weights are, if no column has them.
    #[serde(skip)]
    pub weights: Option<&'g str>,
    /// Where time windows take them from.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub travel_times: Option<String>,
}

impl<'g> Basis<'g> {
    pub fn of(file: &'g GraphFile) -> Self {
        Self {
            weight_column: file.weight_column.as_deref(),
            ignored_columns: file.unused.iter().map(String::as_str).collect(),
            precision: file.scale.precision(),
            weights: file.weights_are,
            travel_times: None,
        }
    }
}

#[derive(Clone, Copy, Default, Serialize)]
pub struct Stats {
    pub seconds: f64,
    pub read_seconds: f64,
    pub decisions: u64,
    pub failures: u64,
    pub arena_bytes: u64,
}

#[derive(Default, Serialize)]
pub struct Report<'g> {
    pub status: Status,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub limit: Option<Limit>,
    /// Why there is no solution.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub reason: Option<String>,
    /// What could give it one.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub hint: Option<&'static str>,
    #[serde(flatten)]
    pub conflict: Option<Conflict>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub objective: Option<Decimal>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub bound: Option<Decimal>,
    /// Whether the bound is an upper one.
    #[serde(skip)]
    pub maximizes: bool,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub solutions: Option<u64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub arcs: Option<Vec<UsedArc<'g>>>,
    /// The nodes of each round trip, from the depot.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub routes: Option<Vec<Vec<Name<'g>>>>,
    /// The nodes that shortest paths join, in order.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub stops: Option<Vec<Name<'g>>>,
    /// When the service of each node starts.
    #[serde(serialize_with = "as_object", skip_serializing_if = "Vec::is_empty")]
    pub times: Vec<(Name<'g>, Decimal)>,
    #[serde(flatten)]
    pub prizes: Option<Prizes<'g>>,
    #[serde(flatten)]
    pub decided: Option<Decided<'g>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub bounds: Option<ByName<'g, (i64, i64)>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub values: Option<ByName<'g, i64>>,
    #[serde(rename = "lessons", skip_serializing_if = "Option::is_none")]
    pub schedule: Option<Schedule<'g>>,
    #[serde(flatten)]
    pub basis: Basis<'g>,
    pub stats: Stats,
}
