//! The linear relaxation by directed cuts, solved by a proximal method in integers.
//!
//! A *column* is a dart, or the loss of a node's prize. A *row* is the border of a set that holds a wanted node and not the
//! root, with that node's loss: its columns add up to 1 or more. Given the dual values, a column's value is its centre less
//! its reduced cost, or 0, in parts of a `unit`. A sweep sets each row's dual value in turn so that the row just holds
//! (Hildreth 1957), and then moves the centres to the values. Any dual values give a bound, so nothing rests on convergence.

use super::instances::DROPPED;
use crate::arena::{Carver, Stack};
use crate::graph::shortest::Shortest;
use crate::graph::steiner::Network;
use crate::graph::steiner::ascent::Ascent;
use crate::graph::steiner::heuristic::Tree;

/// What a column costs that no tree can take. All others together cost less.
const CLOSED: i64 = 1 << 46;
/// A dual value rises only until a value is a unit. So no level passes `CLOSED` and three units, and a row's add up within
/// 64 bits.
const UNITS: [i128; 2] = [1 << 12, 1 << 44];
const MOST_COLUMNS: usize = 1 << 16;
/// There is room for so many entries an edge, up to a limit, and for a row to so many entries.
const ENTRIES_EACH: usize = 96;
const MOST_ENTRIES: usize = 1 << 20;
const ROW_ENTRIES: usize = 16;
/// A row that has been idle for so many sweeps is looked at once in so many, and after so many it is dropped.
const IDLE_PERIOD: u32 = 4;
const MOST_IDLE: u32 = 60;

/// The cost of each column, or `None` for one that is closed.
fn costs(network: &Network) -> impl Iterator<Item = Option<i64>> {
    let darts = (0..2 * network.edges.len() as u32)
        .map(|dart| (network.edge(dart).name != DROPPED).then(|| network.cost(dart)));
    darts.chain(
        (0..network.nodes()).map(|node| (!network.is_required[node as usize]).then(|| network.prize(node))),
    )
}

#[derive(Clone, Copy)]
struct Row {
    dual: i64,
    /// Of its dual values after each sweep since the means began.
    sum: i64,
    len: u32,
    /// The sweeps since it last had a dual value.
    idle: u32,
}

pub struct Cuts<'a> {
    rows: Stack<'a, Row>,
    entries: Stack<'a, u32>,
    centres: Stack<'a, i64>,
    /// The centres less the reduced costs.
    levels: Stack<'a, i64>,
    /// The sweeps in the rows' sums.
    summed: i64,
    /// Costs are multiplied by 2 to this power.
    pub shift: u32,
    pub unit: i64,
    /// Whether the latest row has found no room.
    pub is_full: bool,
    pub work: u64,
}

impl<'a> Cuts<'a> {
    pub fn new(carver: &mut Carver<'a>, nodes: usize, edges: usize) -> Self {
        let (columns, entries) = (
            MOST_COLUMNS.min(nodes + 2 * edges),
            MOST_ENTRIES.min(edges.saturating_mul(ENTRIES_EACH.min(nodes))),
        );
        Self {
            rows: carver.stack(entries / ROW_ENTRIES),
            entries: carver.stack(entries),
            centres: carver.stack(columns),
            levels: carver.stack(columns),
            summed: 0,
            shift: 0,
            unit: 1,
            is_full: false,
            work: 0,
        }
    }

    /// The column of a node's loss.
    pub fn loss(network: &Network, node: u32) -> u32 {
        2 * network.edges.len() as u32 + node
    }

    /// Begins without rows. Returns false if the network is too large or too heavy.
    pub fn begin(&mut self, network: &Network) -> bool {
        let total = costs(network).flatten().fold(1, i64::saturating_add);
        self.rows.clear();
        self.entries.clear();
        self.levels.clear();
        (self.work, self.unit) = (0, 1);
        (self.shift, self.is_full) =
            (total.leading_zeros().saturating_sub(CLOSED.leading_zeros() + 1).min(20), false);
        let fits = total < CLOSED && network.size() <= self.levels.spare() as u64;
        if fits {
            self.levels.refill(network.size() as usize, 0);
            self.centres.refill(self.levels.len(), 0);
        }
        fits
    }

    /// Takes the costs of a network that is the first one with fewer edges or more required nodes.
    pub fn set_costs(&mut self, network: &Network) {
        for ((level, centre), cost) in self.levels.iter_mut().zip(self.centres.iter()).zip(costs(network)) {
            *level = centre - cost.map_or(CLOSED, |cost| cost << self.shift);
        }
        let duals = self.rows.iter().flat_map(|row| core::iter::repeat_n(row.dual, row.len as usize));
        self.entries.iter().zip(duals).for_each(|(&column, dual)| self.levels[column as usize] += dual);
        self.work += (self.entries.len() + self.levels.len()) as u64;
    }

    /// Moves the centres to a tree. The values then leave it only where that gains.
    pub fn centre_on(&mut self, network: &Network, tree: &Tree) {
        self.levels
            .iter_mut()
            .zip(self.centres.iter_mut())
            .for_each(|(level, centre)| *level -= core::mem::take(centre));
        (0..network.nodes()).for_each(|node| self.centres[Self::loss(network, node) as usize] = self.unit);
        for (node, link) in tree.darts() {
            (self.centres[link.arc as usize], self.centres[Self::loss(network, node) as usize]) =
                (self.unit, 0);
        }
        self.levels.iter_mut().zip(self.centres.iter()).for_each(|(level, centre)| *level += centre);
    }

    /// Adds a row with a dual value, if there is room.
    fn add(&mut self, columns: impl Iterator<Item = u32> + Clone, dual: i64) -> bool {
        let len = columns.clone().count();
        self.is_full = self.rows.spare() == 0 || self.entries.spare() < len;
        if !self.is_full {
            self.entries.extend(columns.inspect(|&column| self.levels[column as usize] += dual));
            self.rows.push(Row { dual, sum: 0, len: len as u32, idle: 0 });
        }
        self.work += 2 * len as u64;
        !self.is_full
    }

    /// Adds the nested sets of one step of a dual ascent. The lists have room for all nodes and all darts.
    pub fn add_nested(
        &mut self,
        network: &Network,
        (search, dual): (&Shortest, i64),
        [inside, border]: &mut [Stack<u32>; 2],
    ) {
        inside.clear();
        border.clear();
        inside.extend(Ascent::inside(search, dual));
        inside.sort_unstable_by_key(|&node| (search.distance(node), node));
        let loss = [Self::loss(network, search.reached()[0])];
        for (place, &node) in inside.iter().enumerate() {
            let (near, far) =
                (search.distance(node), inside.get(place + 1).map_or(dual, |&next| search.distance(next)));
            border.extend(network.entering(node).iter().map(|link| link.arc));
            if near < far && !self.is_full {
                border.retain(|dart| search.distance(network.head(dart ^ 1)) > near);
                self.add(border.iter().copied().chain(loss), (far - near) << self.shift);
            }
        }
    }

    /// Adds a row that does not hold, and makes it hold.
    pub fn enforce(&mut self, columns: impl Iterator<Item = u32> + Clone) -> bool {
        let first = self.entries.len();
        let fits = self.add(columns, 0);
        if let Some(row) = self.rows.last_mut().filter(|_| fits) {
            self.work += project(row, &self.entries[first..], &mut self.levels, self.unit);
        }
        fits
    }

    #[inline]
    pub fn value(&self, column: u32) -> i64 {
        self.levels[column as usize].max(0)
    }

    /// Lets the means of the dual values begin with the next sweep.
    pub fn begin_means(&mut self) {
        self.rows.iter_mut().for_each(|row| row.sum = 0);
        self.summed = 0;
    }

    pub fn sweep(&mut self) {
        let mut entries = &self.entries[..];
        for row in self.rows.iter_mut() {
            let columns = entries.split_off(..row.len as usize).expect("the entries of a row");
            if row.idle < IDLE_PERIOD || row.idle.is_multiple_of(IDLE_PERIOD) {
                self.work += project(row, columns, &mut self.levels, self.unit);
            } else {
                row.idle += 1;
            }
            row.sum += row.dual;
        }
        self.summed += 1;
    }

    pub fn recentre(&mut self) {
        for (centre, level) in self.centres.iter_mut().zip(self.levels.iter_mut()) {
            let value = (*level).clamp(0, 2 * self.unit);
            *level += value - core::mem::replace(centre, value);
        }
        self.work += self.levels.len() as u64 / 3;
    }

    /// Takes another unit, within limits, and keeps the centres' values and the reduced costs.
    pub fn set_unit(&mut self, unit: i128) {
        let unit = unit.clamp(UNITS[0], UNITS[1]);
        for (centre, level) in self.centres.iter_mut().zip(self.levels.iter_mut()) {
            let scaled = (i128::from(*centre) * unit / i128::from(self.unit)) as i64;
            *level += scaled - core::mem::replace(centre, scaled);
        }
        self.unit = unit as i64;
    }

    /// Drops the rows that have long been idle.
    pub fn forget(&mut self) {
        let (mut next, mut kept) = (0, 0);
        self.rows.retain(|row| {
            let (len, stays) = (row.len as usize, row.idle < MOST_IDLE);
            if stays {
                self.entries.copy_within(next..next + len, kept);
                kept += len;
            }
            next += len;
            stays
        });
        self.entries.truncate(kept);
        self.work += next as u64 / 8;
    }

    pub fn entries(&self) -> u64 {
        self.entries.len() as u64
    }

    pub fn duals(&self) -> i128 {
        self.rows.iter().map(|row| i128::from(row.dual)).sum()
    }

    /// Takes the means of the dual values, which overdraw far less than any one sweep's. Returns their sum, and that less what
    /// they overdraw: the least that a tree costs, with the prizes that it loses, times the scale. Lists the reduced costs.
    pub fn certify(&self, reduced: &mut Stack<i64>) -> [i128; 2] {
        reduced.clear();
        reduced.extend(self.centres.iter().zip(self.levels.iter()).map(|(centre, level)| centre - level));
        let (mut entries, mut duals) = (&self.entries[..], 0);
        for row in self.rows.iter() {
            let (columns, mean) =
                (entries.split_off(..row.len as usize).expect("the entries of a row"), row.sum / self.summed);
            columns.iter().for_each(|&column| reduced[column as usize] += row.dual - mean);
            duals += i128::from(mean);
        }
        let overdrawn: i128 = reduced.iter().map(|&reduced| i128::from(reduced.min(0))).sum();
        reduced.iter_mut().for_each(|reduced| *reduced = 0.max(*reduced));
        [duals, duals + overdrawn]
    }
}

/// Moves a row's dual value by Newton's method, to about where its values add up to a unit, or to 0. Returns the work.
#[inline]
fn project(row: &mut Row, columns: &[u32], levels: &mut [i64], unit: i64) -> u64 {
    let above = |floor: i64| {
        let levels = columns.iter().map(|&column| levels[column as usize]);
        levels.fold((0, 0), |(sum, count), level| {
            (sum + if level > floor { level } else { 0 }, count + i64::from(level > floor))
        })
    };
    let (mut passes, (sum, count)) = (1, above(0));
    let mut step = match count {
        0 => unit - columns.iter().map(|&column| levels[column as usize]).max().unwrap_or(unit),
        _ => (unit - sum) / count,
    };
    if step > 0 {
        let (sum, count) = above(-step);
        (passes, step) = (2, (unit - sum) / count.max(1));
    }
    step = step.max(-row.dual);
    if step != 0 {
        columns.iter().for_each(|&column| levels[column as usize] += step);
        (passes, row.dual) = (passes + 1, row.dual + step);
    }
    row.idle = if row.dual > 0 { 0 } else { row.idle + 1 };
    4 + passes * columns.len() as u64 / 4
}
