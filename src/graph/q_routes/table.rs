//! The dynamic program: for each *level* of the resource and each node, the two cheapest ways there that use no more, and come
//! from different nodes. The second serves the step back to where the first has come from.

use crate::arena::{Carver, Stack};

/// With these limits on a cost or a price and on the levels, a way costs less than [`FAR`], and no sum leaves 32 bits.
pub const MOST_COST: i32 = 1 << 19;
pub const MOST_LEVELS: usize = 1 << 9;
const FAR: i32 = 1 << 30;
/// What is never reached costs this at first, and stays [`FAR`] whatever is added.
const UNREACHED: Label = Label { costs: [FAR + FAR / 2; 2], steps: [(NOWHERE, 0); 2] };
const NOWHERE: u16 = u16::MAX;

/// One that does not come from the depot rises by at least one level.
#[derive(Clone, Copy)]
pub struct Arc {
    pub tail: u16,
    pub rise: u16,
    pub cost: i32,
}

#[derive(Clone, Copy)]
struct Label {
    costs: [i32; 2],
    /// The tail and the rise of each one's last arc.
    steps: [(u16, u16); 2],
}

impl Label {
    /// Takes a way that is cheaper than its second.
    fn offer(&mut self, cost: i32, arc: &Arc) {
        let (is_first, is_other) = (cost < self.costs[0], arc.tail != self.steps[0].0);
        if is_first && is_other {
            (self.costs[1], self.steps[1]) = (self.costs[0], self.steps[0]);
        }
        if is_first || is_other {
            let slot = usize::from(!is_first);
            (self.costs[slot], self.steps[slot]) = (cost, (arc.tail, arc.rise));
        }
    }

    /// Which of the two may go on to a node.
    #[inline]
    fn slot_for(&self, next: u16) -> usize {
        usize::from(self.steps[0].0 == next)
    }
}

/// The arcs into a node. Those of the core come first.
#[derive(Clone, Copy)]
struct Row {
    start: usize,
    core_end: usize,
    end: usize,
    window: [u16; 2],
}

pub struct Table<'a> {
    rows: Stack<'a, Row>,
    arcs: Stack<'a, Arc>,
    /// Level by level.
    labels: Stack<'a, Label>,
    depot: u16,
    pub levels: u16,
    /// The next to fill.
    level: u16,
    /// The most that the levels of all routes add up to, unless they may have to wait.
    pub total_rise: Option<i64>,
    pub work: u64,
}

impl<'a> Table<'a> {
    pub fn new(carver: &mut Carver<'a>, nodes: usize, arcs: usize, labels: usize) -> Self {
        let (rows, arcs, labels) = (carver.stack(nodes), carver.stack(arcs), carver.stack(labels));
        Self { rows, arcs, labels, depot: 0, levels: 0, level: 0, total_rise: None, work: 0 }
    }

    pub fn begin(&mut self, depot: u32, levels: u16) {
        self.rows.clear();
        self.arcs.clear();
        (self.depot, self.levels, self.level, self.work) = (depot as u16, levels, 0, 0);
        self.total_rise = Some(0);
    }

    /// The core gets the arcs from the depot, and then the cheapest, up to that size. Returns those in this order.
    pub fn add(&mut self, window: [u16; 2], arcs: impl Iterator<Item = Arc>, core: usize) -> &[Arc] {
        let start = self.arcs.len();
        self.arcs.extend(arcs);
        let (row, depot) = (&mut self.arcs[start..], self.depot);
        let (key, core) =
            (|arc: &Arc| (arc.tail != depot, arc.cost, arc.tail, arc.rise), core.min(row.len()));
        if core < row.len() {
            row.select_nth_unstable_by_key(core, key);
        }
        let rise = row.iter().map(|arc| arc.rise).max().unwrap_or(0);
        self.total_rise = self
            .total_rise
            .filter(|_| window[0] <= row.iter().map(|arc| arc.rise).min().unwrap_or(0))
            .map(|total| total + i64::from(rise));
        row[..core].sort_unstable_by_key(key);
        self.rows.push(Row { start, core_end: start + core, end: start + row.len(), window });
        &row[..core]
    }

    /// About the work of a pass over all arcs.
    pub fn full_work(&self) -> u64 {
        let steps =
            |row: &Row| (row.end - row.start) as u64 * u64::from(row.window[1].saturating_sub(row.window[0]));
        self.rows.iter().map(steps).sum::<u64>() / 4
    }

    /// Fills the next level, by all arcs or those of the core. Returns whether that has ended a pass.
    pub fn fill_level(&mut self, is_full: bool, price: impl Fn(usize) -> i32) -> bool {
        let (level, nodes) = (self.level, self.rows.len());
        self.labels.truncate(usize::from(level) * nodes);
        for _ in 0..nodes {
            self.labels
                .push(self.labels.get(self.labels.len().wrapping_sub(nodes)).copied().unwrap_or(UNREACHED));
        }
        let (labels, first) = (&mut *self.labels, usize::from(level) * nodes);
        labels[first + usize::from(self.depot)].costs = [0; 2];
        for (node, row) in self.rows.iter().enumerate() {
            if (row.window[0]..=row.window[1]).contains(&level) {
                let arcs = &self.arcs[row.start..if is_full { row.end } else { row.core_end }];
                let (mut label, price) = (labels[first + node], price(node));
                for arc in arcs {
                    // An arc that rises by more than the level leads out of the table.
                    let place = (first + usize::from(arc.tail)).wrapping_sub(usize::from(arc.rise) * nodes);
                    let Some(before) = labels.get(place) else { continue };
                    let cost = before.costs[before.slot_for(node as u16)] + arc.cost - price;
                    if cost < label.costs[1] {
                        label.offer(cost, arc);
                    }
                }
                labels[first + node] = label;
                self.work += 3 + arcs.len() as u64 / if is_full { 4 } else { 2 };
            }
        }
        self.work += nodes as u64 / 2;
        self.level = (level + 1) % self.levels;
        self.level == 0
    }

    /// The cost of the cheapest way to a node after a pass, with a `rent` for each level.
    pub fn cost(&self, node: u32, rent: i64) -> Option<i64> {
        let levels = (0..usize::from(self.levels)).rev().take(if rent > 0 { usize::MAX } else { 1 });
        let costs =
            levels.map(|level| (level as i64, self.labels[level * self.rows.len() + node as usize].costs[0]));
        costs.filter(|it| it.1 < FAR).map(|(level, cost)| i64::from(cost) + rent * level).min()
    }

    /// Visits the nodes of that way. If it `adds` to the core, that gets the way's arcs.
    pub fn trace(&mut self, last: u32, adds: bool, mut visit: impl FnMut(usize)) {
        let (mut node, mut next, mut level, nodes) = (last as u16, NOWHERE, self.levels, self.rows.len());
        while node != self.depot {
            let row = &mut self.rows[usize::from(node)];
            level = level.min(row.window[1]);
            let label = &self.labels[usize::from(level) * nodes + usize::from(node)];
            let (tail, rise) = label.steps[label.slot_for(next)];
            let arcs = &mut self.arcs[row.start..if adds { row.end } else { row.start }];
            let place = arcs.iter().position(|arc| (arc.tail, arc.rise) == (tail, rise)).unwrap_or(0);
            if row.start + place >= row.core_end && adds {
                arcs.swap(place, row.core_end - row.start);
                row.core_end += 1;
            }
            visit(node.into());
            (next, node, level, self.work) = (node, tail, level - rise, self.work + 4 + place as u64 / 4);
        }
    }
}
