//! The registered separators at the service of a host, which has a linear program of its own.
//!
//! They see the root alone, so their rows hold in every solution. The two ways between two nodes are told apart wherever the host
//! does so. No row is kept from one call to the next.

mod expansion;
mod point;

use super::{Call, Draft, HostRow, Incidence, Registry, RowSizes, RowStore, Separator, Spoke};
use crate::arena::{Carver, Stack};
use crate::graph::Random;
use crate::store::{Literal, Store};
use expansion::{Expansion, Setting};
use point::Point;

/// A value that is no further from a whole number counts as that, and a row that is broken by no more is not given.
const TOLERANCE: f64 = 1e-4;

/// For each node: the work of one separator, the arcs of a point that it sees, the rows that a part always has, and those that
/// are found, with their words.
const BUDGET: u64 = 2048;
const SUPPORT: usize = 6;
const FIRST_ROWS: usize = 4;
const FOUND_ROWS: usize = 8;
const WORDS: usize = 256;
/// The found rows of one call are compared with each other.
const MOST_FOUND: usize = 1 << 12;

/// A stored row that the point breaks, with the square of its distance from there.
#[derive(Clone, Copy)]
struct Broken {
    depth: f32,
    row: u32,
    part: u32,
    sign: i8,
}

pub struct Separation<'a> {
    rows: RowStore<'a>,
    separators: Stack<'a, (u32, &'a mut dyn Separator)>,
    /// Those of all parts.
    nodes: usize,
    /// The store's progress when the separators last read the root, and the parts whose ways the host then lacked.
    prepared: Option<(u64, usize)>,
    point: Point<'a>,
    support: Incidence<'a>,
    expansion: Expansion<'a>,
    broken: Stack<'a, Broken>,
}

impl<'a> Separation<'a> {
    pub fn new(
        carver: &mut Carver<'a>,
        booleans: usize,
        RowSizes { parts, nodes, arcs, .. }: RowSizes,
    ) -> Self {
        let each = |count: usize| nodes.saturating_mul(count);
        let found = each(FOUND_ROWS).min(MOST_FOUND);
        let rows = each(FIRST_ROWS).saturating_add(found).saturating_add(parts);
        let words = each(4 * FIRST_ROWS + nodes.min(WORDS)).saturating_add(arcs.saturating_mul(4));
        Self {
            rows: RowStore::new(carver, booleans, rows, words.min(u32::MAX as usize)),
            separators: Stack::over(&mut []),
            nodes: 0,
            prepared: None,
            point: Point::new(carver, booleans),
            support: Incidence::new(carver, nodes, each(SUPPORT).min(arcs)),
            expansion: Expansion::new(carver, booleans, nodes),
            broken: carver.stack(rows),
        }
    }

    /// Takes what the constraints have registered.
    pub fn adopt(&mut self, registry: Registry<'a>) {
        (self.rows.sums, self.rows.parts, self.separators) =
            (registry.sums, registry.parts, registry.separators);
        self.nodes = self.rows.parts.iter().map(|part| part.graph.nodes as usize).sum();
    }

    /// Takes the point. It fails with a literal whose Boolean is given twice.
    pub fn load(
        &mut self,
        store: &Store,
        values: impl Iterator<Item = (Literal, f64)>,
    ) -> Result<(), Literal> {
        self.point.load(store, values)
    }

    pub fn is_whole(&self) -> bool {
        self.point.all().all(|(_, value)| value.min(1.0 - value) <= TOLERANCE)
    }

    /// Shows as a row the clause that denies the literals which `list` gives.
    pub fn deny(&mut self, list: impl FnOnce(&mut dyn FnMut(Literal)), show: &mut dyn FnMut(HostRow)) {
        self.expansion.clear(1);
        list(&mut |literal| self.expansion.add_to_clause(!literal));
        self.show(show);
    }

    fn show(&self, show: &mut dyn FnMut(HostRow)) {
        let expansion = &self.expansion;
        show(HostRow::at_least(expansion.least(), &|visit| {
            expansion.terms().for_each(|it| visit(it.0, it.1))
        }));
    }

    /// Lists the arcs of the point, or the heaviest if they are too many.
    fn fill_support(&mut self, store: &Store) {
        let (point, parts) = (&self.point, &*self.rows.parts);
        let above = |floor: f32| {
            parts.iter().flat_map(move |part| {
                (0..part.graph.arcs).filter_map(move |arc| {
                    let value =
                        Some(point.estimate(part.graph.arc(arc), part, store)).filter(|&it| it > floor)?;
                    let [tail, node] = part.graph.ends(arc);
                    Some((part.first_node, tail, Spoke { node, arc, column: arc, value, leaves: true }))
                })
            })
        };
        let (room, mut floor) = (SUPPORT * self.nodes, TOLERANCE as f32);
        while floor < 0.125 && above(floor).count() > room {
            floor *= 4.0;
        }
        self.support.fill(self.nodes, above(floor).take(room));
    }

    /// Notes which of a part's rows the point breaks.
    fn measure(&mut self, rows: core::ops::Range<usize>, part: u32, store: &Store) {
        let setting =
            Setting { rows: &self.rows, part: &self.rows.parts[part as usize], point: &self.point, store };
        for (index, row) in rows.map(|index| (index, &self.rows.all[index])) {
            self.broken.extend([1, -1].into_iter().take(1 + usize::from(row.is_equation)).find_map(|sign| {
                self.expansion.expand(setting, row, sign.into());
                let [lack, norm] = self.expansion.violation(&self.point);
                let depth = (lack * lack / norm.max(1.0)) as f32;
                (lack > TOLERANCE).then_some(Broken { depth, row: index as u32, part, sign })
            }));
        }
    }

    /// Runs all separators, and returns their work.
    fn find(&mut self, store: &Store, mut scratch: Carver, seed: u64) -> u64 {
        let (view, mut work, random) = (store.before(store.now()), 0, &mut Random::new(seed));
        let key =
            (store.progress(), self.rows.parts.iter().filter(|part| self.point.lacks_ways(part)).count());
        if self.prepared.replace(key) != Some(key) {
            for (part, separator) in self.separators.iter_mut() {
                work += separator.prepare(&mut self.rows.parts[*part as usize], &view);
            }
            for part in self.rows.parts.iter_mut() {
                part.is_symmetric &= !part.graph.directed || self.point.lacks_ways(part);
            }
        }
        self.rows.clear();
        self.broken.clear();
        self.expansion.begin(&self.rows, self.nodes);
        for turn in 0..self.separators.len() {
            let (first, (part, separator)) = (self.rows.all.len(), &self.separators[turn]);
            separator.begin(&view, &mut Draft::new(&mut self.rows, *part));
            self.measure(first..self.rows.all.len(), *part, store);
        }
        self.expansion.begin(&self.rows, self.nodes);
        self.fill_support(store);
        for turn in 0..self.separators.len() {
            let (first, (part, separator)) = (self.rows.all.len(), &self.separators[turn]);
            let (own, point, support) = (self.rows.parts[*part as usize], &self.point, &self.support);
            let mut call = Call {
                part: own,
                view,
                support,
                value: &|literal| point.estimate(literal, &own, store),
                core: support,
                reduced: &|_| 0.0,
                cost: &|_| 0,
                scratch: scratch.lend(),
                random,
                budget: BUDGET * u64::from(own.graph.nodes),
                work: 0,
            };
            let mut draft = Draft::new(&mut self.rows, *part);
            separator.separate(&mut call, &mut draft);
            work += call.work + draft.work + u64::from(own.graph.arcs);
            self.measure(first..self.rows.all.len(), *part, store);
        }
        work
    }

    /// Shows `most` broken rows at most, the furthest from the point first, and returns how many. The store is at its root.
    pub fn separate(
        &mut self,
        (store, scratch): (&mut Store, Carver),
        seed: u64,
        most: usize,
        show: &mut dyn FnMut(HostRow),
    ) -> usize {
        let work = self.find(store, scratch, seed);
        let mut shown = 0;
        for (literal, value) in self.point.all() {
            let Some(is_true) = store.value(literal) else { continue };
            if shown < most && TOLERANCE < if is_true { 1.0 - value } else { value } {
                HostRow::show_fixed(literal, is_true, show);
                shown += 1;
            }
        }
        self.broken.sort_unstable_by(|a, b| b.depth.total_cmp(&a.depth).then(a.row.cmp(&b.row)));
        for &Broken { row, part, sign, .. } in self.broken.iter().take(most - shown) {
            let (rows, point) = (&self.rows, &self.point);
            let setting = Setting { rows, part: &rows.parts[part as usize], point, store };
            self.expansion.expand(setting, &rows.all[row as usize], sign.into());
            self.show(show);
            shown += 1;
        }
        store.work += work + core::mem::take(&mut self.expansion.work);
        shown
    }
}
