//! What a file says beside its arcs. A subcommand obeys each of these, or tells the user that it does not.

use super::Decimal;

/// A column with a cell for each node, if there is one. A cell may be empty.
pub type ByNode = Option<Vec<Option<Decimal>>>;

/// The columns of a table of points, or of `--nodes`.
#[derive(Debug, Default)]
pub struct NodeColumns {
    pub demand: ByNode,
    /// The earliest and the latest start of service.
    pub ready: ByNode,
    pub due: ByNode,
    pub service: ByNode,
    pub prize: ByNode,
    /// The nodes that have a row in the file of `--nodes`.
    pub listed: Vec<u32>,
    /// How `ready`, `due` and `service` are written.
    pub times: Vec<TimeColumn>,
    /// The heading of a column that seems to hold times, and is none of those.
    pub stray_times: Option<String>,
}

#[derive(Debug)]
pub struct TimeColumn {
    pub heading: String,
    pub is_service: bool,
    /// Whether its cells are such as `8:30`, and so count minutes.
    pub is_clock: bool,
}

impl NodeColumns {
    /// How many columns there are.
    pub fn count(&self) -> usize {
        [&self.demand, &self.ready, &self.due, &self.service, &self.prize].into_iter().flatten().count()
    }

    /// The nodes that have a prize, rising.
    pub fn prized(&self) -> impl Iterator<Item = u32> {
        (0..).zip(self.prize.iter().flatten()).filter_map(|(node, prize)| prize.map(|_| node))
    }
}

/// What only the formats of benchmarks state.
#[derive(Debug, Default)]
pub struct Terms {
    /// Where round trips start.
    pub depot: Option<u32>,
    /// Where the arcs of a Steiner tree lead from.
    pub root: Option<u32>,
    pub capacity: Option<Decimal>,
    /// The most round trips.
    pub vehicles: Option<u32>,
    /// The most that the arcs may weigh together.
    pub cost_limit: Option<Decimal>,
    /// Whether the best solution is the one with the most prizes, whatever its arcs weigh.
    pub seeks_prizes: bool,
    /// What each node adds to the cost if it is chosen.
    pub node_weights: ByNode,
    /// The most edges at each node.
    pub max_degrees: Option<Vec<u32>>,
    /// Each edge that only lists an earlier one the other way round, with that one. Rising.
    pub repeats: Vec<(u32, u32)>,
}
