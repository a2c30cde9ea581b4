//! Which variables have columns. An arc of a part gets one once it pays, and until then counts as 0.

use core::ops::Deref;

use super::Program;
use crate::arena::{Carver, Stack};
use crate::graph::{NONE, Random};
use crate::rows::{Part, Spoke, Variable};
use crate::simplex::Simplex;
use crate::store::{Integer, Literal, Past, Store, View};

/// What stands for the column of an arc that has none, and of an edge, which is the sum of two arcs.
pub const ARC: u32 = NONE - 1;
pub const EDGE: u32 = NONE - 2;

/// An integer's range is scaled down to so many steps.
const STEPS: u64 = 1 << 10;
/// No cost counts as more than so many typical ones.
const DEAREST: f64 = 1e7;
/// A column at 0 is dropped once its reduced cost is so many typical costs, if one in so many is.
const IDLE_COST: f64 = 1.0;
const IDLE_PART: usize = 8;

#[derive(Clone, Copy)]
pub struct Column {
    pub variable: Variable,
    /// The arc the other way, if they share it. It is then their sum, which may be *capped* at 1.
    pub twin: Variable,
    pub is_capped: bool,
    /// For an arc, its part and its number there.
    pub part: u32,
    pub arc: u32,
    /// What the variable counts for each unit of the column.
    pub scale: f64,
    /// What the bound gained for each unit when it was last probed down and up.
    pub gains: Option<[f32; 2]>,
}

impl Column {
    pub fn has_twin(&self) -> bool {
        self.twin != NONE
    }

    fn variables(&self) -> impl Iterator<Item = Variable> {
        [self.variable, self.twin].into_iter().filter(|&variable| variable != NONE)
    }
}

pub struct Columns<'a> {
    all: Stack<'a, Column>,
    /// For each variable its column, or else [`ARC`], [`EDGE`] or [`NONE`].
    pub of: Stack<'a, u32>,
    booleans: u32,
    /// A typical cost, which is 1 to the simplex method, and the most that is added to one against degeneracy.
    pub unit: f64,
    pub noise: f64,
    /// What the variables without a column add to the cost.
    pub offset: f64,
}

impl Deref for Columns<'_> {
    type Target = [Column];

    fn deref(&self) -> &[Column] {
        &self.all
    }
}

/// The greatest power of 2 that is no more than a positive number.
pub fn power_of_2(number: f64) -> f64 {
    f64::from_bits(number.to_bits() >> 52 << 52)
}

impl<'a> Columns<'a> {
    pub fn new(carver: &mut Carver<'a>, variables: usize, columns: usize) -> Self {
        Self {
            all: carver.stack(columns),
            of: carver.stack(variables),
            booleans: 0,
            unit: 1.0,
            noise: 0.0,
            offset: 0.0,
        }
    }

    pub fn clear(&mut self, store: &Store, parts: &[Part]) {
        self.all.clear();
        self.of.refill((store.booleans() + store.integers()) as usize, NONE);
        for part in parts {
            for (run, mark) in part.graph.arc_runs.into_iter().zip([ARC; 2]).chain([(part.edges, EDGE)]) {
                self.of[run.first as usize..][..run.len as usize].fill(mark);
            }
        }
        (self.booleans, self.offset) = (store.booleans(), 0.0);
    }

    pub fn spare(&self) -> usize {
        self.all.spare()
    }

    /// The column for a variable that is no arc, unless it has one, is fixed in this search or finds no room.
    pub fn wanted_for(&self, variable: Variable, view: &Past) -> Option<Column> {
        (self.of[variable as usize] == NONE && self.spare() > 0).then_some(())?;
        let [low, high] = self.range(variable, view);
        (low < high).then(|| {
            let scale = power_of_2((high.abs_diff(low) / STEPS).max(1) as f64);
            Column { variable, twin: NONE, is_capped: false, part: NONE, arc: NONE, scale, gains: None }
        })
    }

    pub fn push(
        &mut self,
        column: Column,
        cost: i64,
        store: &Store,
        simplex: &mut Simplex,
        random: &mut Random,
    ) {
        let index = self.len();
        column.variables().for_each(|variable| self.of[variable as usize] = index as u32);
        self.all.push(column);
        let noise = self.noise * f64::from(256 + random.below(256)) / 512.0;
        simplex.add_column((cost as f64 * column.scale / self.unit).clamp(-DEAREST, DEAREST) + noise);
        simplex.set_bounds(index, self.bounds(index, store));
    }

    pub fn note_gains(&mut self, column: usize, gains: [f32; 2]) {
        self.all[column].gains = Some(gains);
    }

    /// The least and the greatest value of a variable.
    #[inline]
    pub fn range(&self, variable: Variable, view: &impl View) -> [i64; 2] {
        match variable.checked_sub(self.booleans).map(Integer) {
            Some(integer) => [view.min(integer), view.max(integer)],
            None => view.value(Literal::new(variable, true)).map_or([0, 1], |value| [value.into(); 2]),
        }
    }

    pub fn bounds(&self, column: usize, store: &Store) -> [f64; 2] {
        let column = &self.all[column];
        let mut range = self.range(column.variable, store);
        if column.has_twin() {
            let twin = self.range(column.twin, store);
            range = [0, 1].map(|end| (range[end] + twin[end]).min(2 - i64::from(column.is_capped)));
        }
        range.map(|end| end as f64 / column.scale)
    }

    pub fn open_literal(&self, column: usize, store: &Store) -> Option<Literal> {
        let booleans = self.all[column].variables().filter(|&variable| variable < self.booleans);
        booleans.map(|boolean| Literal::new(boolean, true)).find(|&literal| store.is_open(literal))
    }

    /// The arcs, each as its part's first node, its tail and its spoke there.
    pub fn spokes(
        &self,
        parts: &[Part],
        value: impl Fn(usize) -> Option<f32> + Clone,
    ) -> impl Iterator<Item = (u32, u32, Spoke)> + Clone {
        self.all.iter().enumerate().filter_map(move |(column, &Column { part, arc, .. })| {
            let (value, part) = (value(column)?, parts.get(part as usize)?);
            let [tail, node] = part.graph.ends(arc);
            Some((part.first_node, tail, Spoke { node, arc, column: column as u32, value, leaves: true }))
        })
    }
}

impl Program<'_> {
    pub(super) fn cost_of_arc(&self, part: &Part, arc: u32) -> i64 {
        self.costs.as_ref().map_or(0, |costs| costs.of_arc(part, arc))
    }

    pub(super) fn add_variable(&mut self, variable: Variable, store: &Store) {
        let (view, cost) = (self.view(store), self.costs.map_or(0, |costs| costs.of(variable)));
        if let Some(column) = self.columns.wanted_for(variable, &view) {
            self.columns.push(column, cost, store, &mut self.simplex, &mut self.random);
        }
    }

    /// Gives a column to an arc, if there is room. Returns whether it has.
    pub(super) fn add_arc(&mut self, part: u32, arc: u32, store: &Store) -> bool {
        let own @ Part { graph, anchors, is_symmetric, .. } = &self.rows.parts[part as usize];
        let (variable, ends @ [tail, head], cost) =
            (graph.arc(arc).boolean(), graph.ends(arc), self.cost_of_arc(own, arc));
        if self.columns.of[variable as usize] != ARC || self.columns.spare() == 0 {
            return false;
        }
        let is_real = |arc: u32| arc < graph.arc_runs[0].len;
        let pairs = *is_symmetric && graph.directed && tail != head && is_real(arc);
        let back = if pairs { graph.leaving(head) } else { &[] };
        let twins = back.iter().filter(|link| link.node == tail && self.cost_of_arc(own, link.arc) == cost);
        let twin =
            twins.map(|link| graph.arc(link.arc).boolean()).find(|&it| self.columns.of[it as usize] == ARC);
        let is_capped =
            twin.is_some() && anchors.iter().any(|anchor| *anchor != NONE && !ends.contains(anchor));
        self.work += 16 + back.len() as u64 / 4;
        let column =
            Column { variable, twin: twin.unwrap_or(NONE), is_capped, part, arc, scale: 1.0, gains: None };
        self.columns.push(column, cost, store, &mut self.simplex, &mut self.random);
        true
    }

    /// Drops the arcs that are removed or dear. Returns whether it has, and the matrix must then be written anew.
    pub(super) fn drop_columns(&mut self, store: &Store) -> bool {
        let Self { columns, simplex, rows, .. } = self;
        let is_idle = |column: usize, columns: &Columns| {
            let Some(Part { graph, hub, .. }) = rows.parts.get(columns[column].part as usize) else {
                return false;
            };
            // Those of a hub keep the program feasible.
            let is_kept = hub.is_some_and(|hub| graph.ends(columns[column].arc).contains(&hub));
            let is_dear =
                |reduced: f64| reduced > IDLE_COST && !is_kept || columns.bounds(column, store)[1] == 0.0;
            simplex.value(column) == 0.0 && simplex.reduced_cost(column).is_some_and(is_dear)
        };
        if IDLE_PART * (0..columns.len()).filter(|&column| is_idle(column, columns)).count() < columns.len() {
            return false;
        }
        let mut kept = 0;
        for index in 0..columns.len() {
            let (column, is_idle) = (columns[index], is_idle(index, columns));
            column
                .variables()
                .for_each(|variable| columns.of[variable as usize] = if is_idle { ARC } else { kept });
            kept += u32::from(!is_idle);
        }
        simplex.retain_columns(|column| columns.of[columns[column].variable as usize] != ARC);
        columns.all.retain(|column| columns.of[column.variable as usize] != ARC);
        true
    }

    /// The search as it began.
    pub(super) fn view<'s>(&self, store: &'s Store) -> Past<'s> {
        store.before(self.aim.assumed)
    }
}
