//! The loads that add up towards the roots and the *depths* that grow away from them, and by how much they pass their limits.
//!
//! Loads are always up to date. An orphan's nodes keep the depths that they had until it is hung, as a guess at their next.

use crate::arena::{Carver, Stack};
use crate::graph::{Link, NONE};
use crate::local_search::{self, Penalty, Score, Setting, Trial, excess, max, min};
use crate::search::moves::forest::{Forest, Logged, Ways};
use crate::search::moves::list::List;
use crate::search::moves::span::{Directory, ENDLESS, Span};
use crate::store::{Integer, Past, each};
use crate::structure::{Accumulate, Growth, Posted};

#[derive(Clone, Copy)]
enum Kind<'a> {
    /// With its demands.
    Load(&'a [i64]),
    Depth(&'a Accumulate<'a>),
}

#[derive(Clone, Copy, Default)]
struct Totals {
    cost: f64,
    excess: f64,
    /// The nodes with any excess. Unlike that sum, this is exact.
    broken: u32,
}

/// What the model says of one node's integer.
#[derive(Clone, Copy)]
struct Limit {
    bounds: [f64; 2],
    /// What a unit costs.
    rate: f64,
}

/// What the nodes below one of an orphan ask of its depth.
#[derive(Clone, Copy, Default)]
struct Below {
    /// The two lowest limits that the node and its children set.
    latest: [f64; 2],
    rates: f64,
}

impl Below {
    fn limit(&mut self, latest: f64) {
        self.latest = [min(self.latest[0], latest), min(self.latest[1], max(self.latest[0], latest))];
    }
}

struct Quantity<'a> {
    kind: Kind<'a>,
    integers: &'a [Integer],
    /// Where its rows begin.
    first: u32,
    /// A typical demand or amount.
    unit: f64,
    penalty: Penalty,
    totals: Totals,
    kept: Totals,
}

pub struct Quantities<'a> {
    /// The loads come first.
    all: Stack<'a, Quantity<'a>>,
    loads: usize,
    /// Each has a row for each quantity.
    limits: Stack<'a, Limit>,
    values: Logged<'a, Span>,
    below: Stack<'a, Below>,
    directory: Directory<'a>,
}

fn amount(record: &Accumulate, arc: u32) -> f64 {
    record.amount(arc) as i64 as f64
}

impl<'a> Quantities<'a> {
    pub fn new(carver: &mut Carver<'a>, posted: &Posted) -> Self {
        let loads = posted.all_loads().count();
        let count = loads + posted.all_resources().count();
        let size = count.saturating_mul(posted.var.nodes as usize);
        Self {
            all: carver.stack(count),
            loads,
            limits: carver.stack(size),
            values: Logged::new(carver, size),
            below: carver.stack(size),
            directory: Directory::new(carver, size),
        }
    }

    pub fn has_depths(&self) -> bool {
        self.all.len() > self.loads
    }

    /// Returns what they typically add to the cost of a node.
    pub fn read(&mut self, posted: &Posted<'a>, forest: &Forest, ways: &Ways, setting: &Setting) -> f64 {
        let (nodes, mut cost) = (forest.graph.nodes, 0.0);
        self.all.clear();
        self.limits.clear();
        let loads = posted.all_loads().map(|it| (Kind::Load(it.demands), it.loads));
        for (kind, integers) in loads.chain(posted.all_resources().map(|it| (Kind::Depth(it), it.quantities)))
        {
            let size = |node| match kind {
                Kind::Load(demands) => each(demands, node) as f64,
                Kind::Depth(record) => {
                    ways.up(node).first().map_or(0.0, |way| amount(record, way.link.arc).abs())
                }
            };
            let (first, unit) =
                (self.limits.len(), max((0..nodes).map(size).sum::<f64>() / f64::from(nodes), 1.0));
            let rates = integers.iter().map(|&it| setting.rate_of(it));
            self.limits.extend(rates.map(|rate| Limit { bounds: [0.0; 2], rate }));
            cost += unit * self.limits[first..].iter().map(|limit| limit.rate.abs()).sum::<f64>()
                / f64::from(nodes);
            let (penalty, totals, kept) = Default::default();
            self.all.push(Quantity { kind, integers, first: first as u32, unit, penalty, totals, kept });
        }
        self.directory.fill(self.all.iter().map(|quantity| quantity.integers), nodes as usize);
        self.below.refill(self.limits.len(), Below::default());
        self.read_bounds(&setting.view);
        cost
    }

    /// Returns whether any has changed.
    pub fn read_bounds(&mut self, view: &Past) -> bool {
        let integers = self.all.iter().flat_map(|quantity| quantity.integers);
        integers.zip(self.limits.iter_mut()).fold(false, |has_changed, (&integer, limit)| {
            let bounds = <[i64; 2]>::from(view.bounds(integer)).map(|end| end as f64);
            core::mem::replace(&mut limit.bounds, bounds) != bounds || has_changed
        })
    }

    pub fn locate(&self, integer: Integer) -> Option<local_search::Quantity> {
        let index = self.directory.find(integer, 0)?;
        let quantity = &self.all[self.all.partition_point(|quantity| quantity.first <= index) - 1];
        Some(local_search::Quantity { index, unit: quantity.unit })
    }

    pub fn span(&self, index: u32) -> [f64; 2] {
        [self.values[index as usize].low, self.values[index as usize].high]
    }

    /// A node's loads together, in typical demands.
    pub fn size(&self, node: u32) -> f64 {
        self.all[..self.loads].iter().map(|load| self.value(load, node) / load.unit).sum()
    }

    /// Sets the penalties, for nodes that typically cost so much.
    pub fn scale(&mut self, typical: f64) {
        self.all.iter_mut().for_each(|quantity| quantity.penalty = Penalty::new(typical / quantity.unit));
    }

    #[inline]
    fn value(&self, quantity: &Quantity, node: u32) -> f64 {
        self.values[(quantity.first + node) as usize].low
    }

    #[inline]
    fn set(&mut self, index: usize, node: u32, new: Span) {
        let Quantity { first, totals, .. } = &mut self.all[index];
        let old = core::mem::replace(self.values.edit(*first + node), new);
        totals.cost += self.limits[(*first + node) as usize].rate * (new.low - old.low);
        totals.broken = totals.broken + u32::from(new.excess > 0.0) - u32::from(old.excess > 0.0);
        totals.excess = if totals.broken == 0 { 0.0 } else { totals.excess + new.excess - old.excess };
    }

    #[inline]
    fn set_load(&mut self, index: usize, node: u32, load: f64) {
        let excess = excess(load, self.limits[(self.all[index].first + node) as usize].bounds);
        self.set(index, node, Span { low: load, high: load, excess });
    }

    /// Works out all values. The `list` is for its own use.
    pub fn recount(&mut self, forest: &Forest, list: &mut List, trial: &mut Trial) {
        self.values.reset(Span { low: 0.0, high: 0.0, excess: 0.0 });
        self.all.iter_mut().for_each(|quantity| quantity.totals = Totals::default());
        for top in (0..forest.graph.nodes).filter(|&node| forest.at(node).up.node == NONE) {
            forest.list_subtree(top, usize::MAX, list);
            for index in 0..self.loads {
                let Kind::Load(demands) = self.all[index].kind else { continue };
                for &node in list.iter().rev() {
                    let load = self.value(&self.all[index], node) + each(demands, node) as f64;
                    self.set_load(index, node, load);
                    if node != top {
                        let parent = forest.at(node).up.node;
                        self.set_load(index, parent, self.value(&self.all[index], parent) + load);
                    }
                }
            }
            self.hand_down(forest, top, list, trial);
        }
        trial.work += 8 * self.limits.len() as u64;
    }

    /// Adds a node's loads, times a `sign`, to those above it.
    pub fn carry(&mut self, forest: &Forest, node: u32, sign: f64, trial: &mut Trial) {
        for index in 0..self.loads {
            let load = sign * self.value(&self.all[index], node);
            for above in forest.upwards(node).skip(1) {
                self.set_load(index, above, self.value(&self.all[index], above) + load);
                trial.work += 3;
            }
        }
    }

    /// Gives an orphan the loads that it will have with another `top`.
    pub fn turn(&mut self, forest: &Forest, top: u32, trial: &mut Trial) {
        let Some(orphan) = forest.upwards(top).last().filter(|&orphan| orphan != top) else { return };
        for index in 0..self.loads {
            let (whole, mut below) = (self.value(&self.all[index], orphan), 0.0);
            for node in forest.upwards(top) {
                let load = whole - core::mem::replace(&mut below, self.value(&self.all[index], node));
                self.set_load(index, node, load);
                trial.work += 4;
            }
        }
    }

    /// Works out the depths in a subtree. The `list` is for its own use.
    pub fn hand_down(&mut self, forest: &Forest, top: u32, list: &mut List, trial: &mut Trial) {
        if self.has_depths() {
            forest.list_subtree(top, usize::MAX, list);
        }
        for index in self.loads..self.all.len() {
            let Quantity { kind: Kind::Depth(record), first, .. } = self.all[index] else { continue };
            let waiting = if record.growth == Growth::Exact { 0.0 } else { ENDLESS };
            for &node in list.iter() {
                let Link { arc, node: parent } = forest.at(node).up;
                let span = match parent {
                    NONE => Span::ANY,
                    _ => self.values[(first + parent) as usize]
                        .plus(amount(record, arc), amount(record, arc) + waiting),
                };
                let span = Span { excess: 0.0, ..span }.within(self.limits[(first + node) as usize].bounds);
                self.set(index, node, span);
            }
            trial.work += 7 * list.len() as u64;
        }
    }

    /// Readies the prices for an orphan. Where there are depths, the `list` has all its nodes.
    pub fn survey(&mut self, forest: &Forest, list: &List, trial: &mut Trial) {
        for quantity in &self.all[self.loads..] {
            let Quantity { kind: Kind::Depth(record), first, .. } = *quantity else { continue };
            let (below, limits) = (&mut self.below[first as usize..], &self.limits[first as usize..]);
            for node in list.iter().map(|&node| node as usize) {
                below[node] = Below { latest: [limits[node].bounds[1], ENDLESS], rates: limits[node].rate };
            }
            for &node in list[1..].iter().rev() {
                let (up, own) = (forest.at(node).up, below[node as usize]);
                let above = &mut below[up.node as usize];
                above.limit(own.latest[0] - amount(record, up.arc));
                above.rates += own.rates;
            }
            trial.work += 4 * list.len() as u64;
        }
    }

    /// What a node's load costs more if it is `new`, and not `old`.
    #[inline]
    fn price_load(&self, quantity: &Quantity, node: u32, old: f64, new: f64) -> f64 {
        let limit = &self.limits[(quantity.first + node) as usize];
        limit.rate * (new - old)
            + quantity.penalty.weight * (excess(new, limit.bounds) - excess(old, limit.bounds))
    }

    /// What it adds to move an orphan's top from a node's parent to the node, by the arc `back`. Parents must be asked for
    /// first.
    pub fn price_turn(&mut self, orphan: u32, node: u32, up: Link, back: u32) -> f64 {
        let mut price = 0.0;
        for quantity in self.all.iter() {
            if let Kind::Depth(record) = quantity.kind {
                let below = &mut self.below[quantity.first as usize..];
                let (all, above, own) =
                    (below[orphan as usize].rates, below[up.node as usize], &mut below[node as usize]);
                let is_lowest = own.latest[0] - amount(record, up.arc) == above.latest[0];
                own.limit(above.latest[usize::from(is_lowest)] - amount(record, back));
                price += (all - own.rates) * amount(record, back) - own.rates * amount(record, up.arc);
            } else {
                let (whole, own) = (self.value(quantity, orphan), self.value(quantity, node));
                price += self.price_load(quantity, up.node, whole, whole - own)
                    + self.price_load(quantity, node, own, whole);
            }
        }
        price
    }

    /// The top of the tree that a link leads to, and what it adds to hang an orphan there by one of its nodes.
    #[inline]
    pub fn price(
        &self,
        forest: &Forest,
        orphan: u32,
        node: u32,
        link: Link,
        trial: &mut Trial,
    ) -> (u32, f64) {
        let (mut top, mut price) = (link.node, 0.0);
        for above in forest.upwards(link.node) {
            for quantity in &self.all[..self.loads] {
                let old = self.value(quantity, above);
                price += self.price_load(quantity, above, old, old + self.value(quantity, orphan));
            }
            (top, trial.work) = (above, trial.work + 1 + self.loads as u64);
        }
        for quantity in &self.all[self.loads..] {
            let Kind::Depth(record) = quantity.kind else { continue };
            let below = &self.below[quantity.first as usize..];
            let depth = self.value(quantity, link.node) + amount(record, link.arc);
            price += below[orphan as usize].rates * depth
                + quantity.penalty.weight * max(depth - below[node as usize].latest[0], 0.0);
            trial.work += 3;
        }
        (top, price)
    }

    pub fn add_to(&self, score: &mut Score) {
        for Quantity { totals, penalty, .. } in self.all.iter() {
            score.cost += totals.cost;
            score.penalty += penalty.weight * totals.excess;
            score.is_feasible &= totals.broken == 0;
        }
    }

    pub fn reweigh(&mut self, is_feasible: bool) {
        self.all
            .iter_mut()
            .for_each(|quantity| quantity.penalty.adapt(quantity.totals.broken > 0, is_feasible));
    }

    /// Keeps the changes since the last call, or takes them back.
    pub fn conclude(&mut self, keeps: bool, trial: &mut Trial) {
        trial.work += self.values.log.len() as u64;
        self.values.conclude(keeps);
        for Quantity { totals, kept, .. } in self.all.iter_mut() {
            if keeps { *kept = *totals } else { *totals = *kept }
        }
    }
}
