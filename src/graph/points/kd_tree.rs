//! A k-d tree (Bentley 1975). It reorders the points so that each of its *cells* is a range of them.
//!
//! The root is cell 1, and the halves of cell `i` are `2i` and `2i + 1`.

use core::ops::Range;

use super::metric::{Point, Ruler, squared};
use crate::arena::{Carver, Stack};
use crate::graph::NONE;

/// The most points of a leaf.
const LEAF: usize = 8;
/// The neighbours that a point gets in each quadrant.
pub const PER_QUADRANT: usize = 2;

#[derive(Clone, Copy)]
pub struct Site {
    pub place: Point,
    /// The caller's number of it.
    pub id: u32,
}

#[derive(Clone, Copy)]
struct Cell {
    low: Point,
    high: Point,
    /// The least price of its points, and their label if they have only one.
    price: i64,
    label: u32,
}

impl Cell {
    /// No point of it is nearer.
    #[inline]
    fn nearest(&self, place: Point) -> Point {
        core::array::from_fn(|axis| {
            let above = if place[axis] < self.low[axis] { self.low[axis] } else { place[axis] };
            if above > self.high[axis] { self.high[axis] } else { above }
        })
    }

    /// Its axes, by falling extent.
    fn axes(&self) -> [usize; 3] {
        by_falling_size(core::array::from_fn(|axis| self.high[axis] - self.low[axis]))
    }
}

/// There may be no prices.
#[inline]
fn price(prices: &[i64], site: usize) -> i64 {
    prices.get(site).copied().unwrap_or(0)
}

fn by_falling_size(numbers: Point) -> [usize; 3] {
    let mut axes = [0, 1, 2];
    axes.sort_unstable_by(|&a, &b| numbers[b].abs().total_cmp(&numbers[a].abs()).then(a.cmp(&b)));
    axes
}

pub struct KdTree<'a> {
    pub ruler: Ruler,
    /// The first `count` are in the tree.
    pub sites: Stack<'a, Site>,
    count: u32,
    leaves: u32,
    cells: Stack<'a, Cell>,
}

/// The cells that a search has yet to look at, the nearest last.
struct Search {
    cells: [u32; 32],
    len: usize,
    work: u64,
}

impl Search {
    #[inline]
    fn push(&mut self, cell: u32) {
        (self.cells[self.len], self.len) = (cell, self.len + 1);
    }

    #[inline]
    fn pop(&mut self) -> Option<u32> {
        (self.len, self.work) = (self.len.checked_sub(1)?, self.work + 2);
        Some(self.cells[self.len])
    }
}

impl<'a> KdTree<'a> {
    /// It has room for `others` sites after the `count` that it will hold.
    pub fn new(carver: &mut Carver<'a>, ruler: Ruler, count: usize, others: usize) -> Self {
        let leaves = count.div_ceil(LEAF).next_power_of_two();
        let (sites, cells) = (carver.stack(count + others), carver.stack(2 * leaves));
        Self { ruler, sites, count: count as u32, leaves: leaves as u32, cells }
    }

    #[inline]
    fn range(&self, cell: u32) -> Range<usize> {
        let (depth, index) = (cell.ilog2(), u64::from(cell ^ 1 << cell.ilog2()));
        let start = |index: u64| ((index * u64::from(self.count)) >> depth) as usize;
        start(index)..start(index + 1)
    }

    fn leaf(&self, site: u32) -> u32 {
        self.leaves + (((u64::from(site) + 1) * u64::from(self.leaves) - 1) / u64::from(self.count)) as u32
    }

    /// Makes one more cell, and returns the work, or `None` once there are all.
    pub fn grow(&mut self) -> Option<u64> {
        (self.cells.spare() > 0).then_some(())?;
        let index = self.cells.len().max(1) as u32;
        let (range, half) = (self.range(index), self.range(2 * index).len());
        let sites = &mut self.sites[range];
        let mut cell = Cell { low: [f64::MAX; 3], high: [f64::MIN; 3], price: 0, label: NONE };
        for site in &*sites {
            cell.low = core::array::from_fn(|axis| cell.low[axis].min(site.place[axis]));
            cell.high = core::array::from_fn(|axis| cell.high[axis].max(site.place[axis]));
        }
        let axis = cell.axes()[0];
        let order = |a: &Site, b: &Site| a.place[axis].total_cmp(&b.place[axis]).then(a.id.cmp(&b.id));
        if index < self.leaves {
            sites.select_nth_unstable_by(half, order);
        } else {
            sites.sort_unstable_by(order);
        }
        // There is no cell 0.
        self.cells.extend([cell; 2].into_iter().take(if index == 1 { 2 } else { 1 }));
        Some(4 * sites.len() as u64)
    }

    /// A search that begins at the leaf of a site, and widens from there.
    #[inline]
    fn around(&self, site: u32) -> Search {
        let (leaf, mut search) =
            (self.leaf(site.min(self.count - 1)), Search { cells: [0; 32], len: 0, work: 8 });
        (0..leaf.ilog2()).rev().for_each(|height| search.push(leaf >> height ^ 1));
        search.push(leaf);
        search
    }

    /// The sites of a leaf. Another cell gives none, and its halves are searched next.
    #[inline]
    fn open(&self, cell: u32, place: Point, search: &mut Search) -> Range<usize> {
        if cell >= self.leaves {
            search.work += LEAF as u64;
            return self.range(cell);
        }
        let [a, b] = [0, 1].map(|half| squared(place, self.cells[2 * cell as usize + half].nearest(place)));
        let nearer = 2 * cell + u32::from(b < a);
        search.push(nearer ^ 1);
        search.push(nearer);
        search.work += 2;
        0..0
    }

    /// The nearest few in each quadrant round a site, by a straight line and padded with [`NONE`], and the work.
    pub fn neighbours(&self, site: u32) -> ([[u32; PER_QUADRANT]; 4], u64) {
        let (place, mut search) = (self.sites[site as usize].place, self.around(site));
        // On the globe, the quadrants lie in the plane that is nearest to the horizon.
        let ([_, a, b], [x, y, _]) = (by_falling_size(place), self.cells[1].axes());
        let [x, y] = if self.ruler.is_on_globe() { [a, b] } else { [x, y] };
        let (mut found, mut squares) = ([[NONE; PER_QUADRANT]; 4], [[f64::INFINITY; PER_QUADRANT]; 4]);
        let quadrant =
            |east: f64, north: f64| usize::from(east > place[x]) + 2 * usize::from(north > place[y]);
        while let Some(index) = search.pop() {
            let cell @ Cell { low, high, .. } = &self.cells[index as usize];
            let square = squared(place, cell.nearest(place));
            let corners = [[low[x], low[y]], [low[x], high[y]], [high[x], low[y]], [high[x], high[y]]];
            if corners.iter().all(|&[east, north]| square >= squares[quadrant(east, north)][PER_QUADRANT - 1])
            {
                continue;
            }
            for other in self.open(index, place, &mut search).filter(|&other| other != site as usize) {
                let at = self.sites[other].place;
                let (quadrant, mut square, mut other) =
                    (quadrant(at[x], at[y]), squared(place, at), other as u32);
                for (known, site) in squares[quadrant].iter_mut().zip(&mut found[quadrant]) {
                    if square < *known {
                        (*known, square, *site, other) = (square, *known, other, *site);
                    }
                }
            }
        }
        (found, 2 * search.work)
    }

    fn summarise(&mut self, index: u32, (prices, labels): (&[i64], &[u32])) {
        let both = |a: (i64, u32), b: (i64, u32)| (a.0.min(b.0), if a.1 == b.1 { a.1 } else { NONE });
        let summary = if index < self.leaves {
            self.cells[2 * index as usize..][..2].iter().map(|cell| (cell.price, cell.label)).reduce(both)
        } else {
            self.range(index).map(|site| (price(prices, site), labels[site])).reduce(both)
        };
        let cell = &mut self.cells[index as usize];
        (cell.price, cell.label) = summary.expect("no cell is empty");
    }

    /// Reads the prices and the labels of all sites, for `cheapest`.
    pub fn mark_all(&mut self, marks: (&[i64], &[u32])) {
        (1..2 * self.leaves).rev().for_each(|cell| self.summarise(cell, marks));
    }

    /// The same where only one site has changed.
    pub fn mark(&mut self, site: u32, marks: (&[i64], &[u32])) {
        let leaf = self.leaf(site);
        (0..=leaf.ilog2()).for_each(|height| self.summarise(leaf >> height, marks));
    }

    /// Among the sites with another label than `own`, the one with the least *weight* below `limit`: its length from `site`,
    /// times 2 to the `shift`, plus its price. It comes with that weight, and the work.
    pub fn cheapest(
        &self,
        (site, own): (u32, u32),
        (prices, labels): (&[i64], &[u32]),
        shift: u32,
        mut limit: i64,
    ) -> (Option<(u32, i64)>, u64) {
        let (place, mut search, mut found) = (self.sites[site as usize].place, self.around(site), None);
        let weight = |other: Point, price: i64, limit: i64| {
            let may_be = self.ruler.may_be_below(place, other, ((limit - price - 1) >> shift) + 1);
            may_be
                .then(|| (self.ruler.length(place, other) << shift) + price)
                .filter(|&weight| weight < limit)
        };
        while let Some(index) = search.pop() {
            let cell = &self.cells[index as usize];
            if cell.label == own || weight(cell.nearest(place), cell.price, limit).is_none() {
                continue;
            }
            for other in self.open(index, place, &mut search).filter(|&other| labels[other] != own) {
                if let Some(weight) = weight(self.sites[other].place, price(prices, other), limit) {
                    (found, limit) = (Some((other as u32, weight)), weight);
                }
            }
            search.work += 4;
        }
        (found, search.work)
    }
}
