//! The largest inputs that are read. Node and arc indices within them fit a `u32`.

pub const MAX_NODES: usize = 100_000_000;
pub const MAX_ARCS: usize = 250_000_000;
/// Of a trip that needs no edges.
pub const MAX_TRIP_POINTS: usize = 10_000_000;
/// Of a timetable. A short row can ask for any number, and each takes memory.
pub const MAX_LESSONS: usize = 10_000_000;

/// Of the rectangle from the first cell of a sheet to its last.
pub const MAX_CELLS: usize = 100_000_000;
/// Of GraphML: how deep elements are nested, and how many keys there are.
pub const MAX_DEPTH: usize = 100;
pub const MAX_KEYS: usize = 1000;

/// Of one input, after unpacking.
pub struct Sizes {
    pub file_bytes: u64,
    /// What is packed or piped has to be held before its size is known.
    pub stream_bytes: u64,
    pub line_bytes: usize,
    /// This keeps an edge list, whose size no header tells, within what indices can count.
    pub lines: usize,
}

pub const SIZES: Sizes =
    Sizes { file_bytes: 4 << 30, stream_bytes: 400 << 20, line_bytes: 64 << 20, lines: 100_000_000 };

/// Whether a message is that of a count of nodes or arcs past its limit.
pub fn is_excess(message: &str) -> bool {
    [MAX_NODES, MAX_ARCS].iter().any(|limit| message.contains(&format!("are more than the limit of {limit}")))
}

/// A line of a file can give a column to all nodes, and each cell takes memory.
pub fn nodes_with_columns(count: usize) -> Result<usize, String> {
    const MOST: usize = 10_000_000;
    let excess = || format!("{count} nodes are more than the limit of {MOST} for a file with values by node");
    (count <= MOST).then_some(count).ok_or_else(excess)
}

pub fn node_count(count: i64) -> Result<usize, String> {
    match usize::try_from(count) {
        Ok(count @ 1..=MAX_NODES) => Ok(count),
        _ if count < 1 => Err(format!("the graph has {count} nodes; it needs at least one")),
        _ => Err(format!("{count} nodes are more than the limit of {MAX_NODES}")),
    }
}

pub fn arc_count(count: i64) -> Result<usize, String> {
    match usize::try_from(count) {
        Ok(count @ ..=MAX_ARCS) => Ok(count),
        _ if count < 0 => Err(format!("the number of arcs is {count}; it cannot be negative")),
        _ => Err(format!("{count} arcs are more than the limit of {MAX_ARCS}")),
    }
}
