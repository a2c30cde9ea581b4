//! Some integers have the values of one row of a table.
//!
//! Arc consistent. Each value keeps the row that last supported it (Lecoutre and Hemery 2007), so a run mostly takes
//! O(k v) for k columns with v different values in all. No state is undone.

use crate::arena::Carver;
use crate::engine::{Delivery, Installer, Propagator, Tier, Why};
use crate::store::{Fact, Step, Store, View};
use crate::structure::domain::Domain;
use crate::structure::{Constraint, Graphs};

/// Before a reason looks at so many rows, it cites a fixed column that spares most of them.
const MANY_ROWS: usize = 64;

/// A value of a column.
#[derive(Clone, Copy)]
pub struct Item {
    pub value: i64,
    /// Where the rows that have it end.
    pub end: u32,
    pub column: u32,
}

#[derive(Clone, Copy)]
pub struct Table<'a> {
    pub columns: &'a [Domain<'a>],
    /// The item of each cell, row by row.
    pub cells: &'a [u32],
    /// By column and value.
    pub items: &'a [Item],
    /// The first cell of each row that has an item, item by item.
    pub rows: &'a [u32],
}

struct Supports<'a> {
    table: Table<'a>,
    /// For each item, the first cell of a row that has it.
    rows: &'a mut [u32],
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum State {
    Unknown,
    /// The column's integer no longer has the value.
    Absent,
    /// It has, but no row of it is known to be whole.
    Present,
    /// In a run, a row of it is whole. In a reason, that it is absent is cited.
    Settled,
}

impl<'a> Constraint<'a> for Table<'a> {
    fn install(&self, _: Graphs<'_, 'a>, into: &mut Installer<'_, 'a>) {
        let rows = into.carver.collect(self.items.len(), |item| self.rows_of(item)[0]);
        into.add(Tier::Cheap, Supports { table: *self, rows }).scratch(|carver| self.states(carver));
        self.columns.iter().for_each(|column| column.watch(into, 0, Delivery::Repeat));
        into.bound_changes(self.items.len());
    }
}

impl<'a> Table<'a> {
    fn states<'s>(&self, carver: &mut Carver<'s>) -> &'s mut [State] {
        carver.filled(self.items.len(), State::Unknown)
    }

    fn rows_of(&self, item: usize) -> &'a [u32] {
        let start = self.items.get(item.wrapping_sub(1)).map_or(0, |before| before.end);
        &self.rows[start as usize..self.items[item].end as usize]
    }

    fn row(&self, first: u32) -> impl Iterator<Item = usize> + Clone + use<'a> {
        self.cells[first as usize..][..self.columns.len()].iter().map(|&item| item as usize)
    }

    /// The items of a column from one value to another.
    fn span(&self, column: usize, low: i64, high: i64) -> core::ops::Range<usize> {
        let key = |item: &Item| (item.column as usize, item.value);
        self.items.partition_point(|it| key(it) < (column, low))
            ..self.items.partition_point(|it| key(it) <= (column, high))
    }

    fn left(&self, view: &impl View, column: usize) -> core::ops::Range<usize> {
        let integer = self.columns[column].integer;
        self.span(column, view.min(integer), view.max(integer))
    }

    /// Keeps a column to its items that are settled.
    fn narrow(&self, store: &mut Store, column: usize, states: &[State]) -> Step {
        let (domain, left) = (self.columns[column], self.left(store, column));
        let values = left.filter(|&item| states[item] == State::Settled).map(|item| self.items[item].value);
        store.cause.payload = column as u32;
        let (Some(low), Some(high)) = (values.clone().next(), values.clone().next_back()) else {
            return store.fail();
        };
        store.confine(domain.integer, low, high)?;
        let mut values = values.peekable();
        for (value, literal) in domain.within(low, high) {
            while values.next_if(|&own| own < value).is_some() {}
            if values.peek() != Some(&value) {
                store.set(!literal)?;
            }
        }
        Ok(())
    }

    /// Marks the items of a column that its bounds have left, and those that cost a reason nothing. Returns its only item, if it has one.
    fn survey(&self, why: &Why, column: usize, states: &mut [State]) -> Option<usize> {
        let (domain, all) = (self.columns[column], self.span(column, i64::MIN, i64::MAX));
        let supposed = (column == why.payload as usize).then(|| domain.supposed_value(why)).flatten();
        let (min, max) = supposed
            .map_or_else(|| (why.min(domain.integer), why.max(domain.integer)), |value| (value, value));
        let left = self.span(column, min, max);
        let outside =
            |bound| if supposed.is_some() || why.is_free(bound) { State::Settled } else { State::Absent };
        states[all.start..left.start].fill(outside(Fact::AtLeast(domain.integer, min)));
        states[left.clone()].fill(if domain.values.is_empty() { State::Present } else { State::Unknown });
        states[left.end..all.end].fill(outside(Fact::AtMost(domain.integer, max)));
        (left.len() == 1).then_some(left.start)
    }

    /// The state of an item, by its literals if that is not known yet.
    fn judge(&self, why: &Why, item: usize, states: &mut [State]) -> State {
        if states[item] == State::Unknown {
            let (Item { value, .. }, domain) =
                (self.items[item], self.columns[self.items[item].column as usize]);
            states[item] = match domain.meets(why, value, value) {
                true => State::Present,
                false if domain.within(value, value).all(|(_, literal)| why.is_free(!literal)) => {
                    State::Settled
                }
                false => State::Absent,
            };
        }
        states[item]
    }

    /// Cites that an item is absent. A bound speaks for all values beyond it too, and a true literal for all others.
    fn cite_absent(&self, why: &Why, item: usize, states: &mut [State]) -> Option<()> {
        let Item { value, column, .. } = self.items[item];
        let (domain, all) = (self.columns[column as usize], self.span(column as usize, i64::MIN, i64::MAX));
        let (min, max) = (why.min(domain.integer), why.max(domain.integer));
        let taken = domain.within(min, max).take_while(|_| min == max).map(|(_, literal)| literal);
        let mut settle =
            |other: usize| core::mem::replace(&mut states[other], State::Settled) != State::Settled;
        if min != value && why.cite_any(taken).is_some() {
            all.filter(|&other| self.items[other].value != min).for_each(|other| _ = settle(other));
        } else {
            domain.cite_none_within(why, value, value)?;
            _ = (all.start..item).rev().all(|other| value < min && settle(other));
            _ = (item + 1..all.end).all(|other| value > max && settle(other));
            settle(item);
        }
        Some(())
    }
}

impl Propagator for Supports<'_> {
    fn propagate(&mut self, store: &mut Store, scratch: &mut Carver) -> Step {
        let (table, width) = (self.table, self.table.columns.len());
        let states = scratch.filled(table.items.len(), State::Absent);
        // The column whose present items have the fewest rows.
        let mut tightest = (usize::MAX, 0);
        for (column, domain) in table.columns.iter().enumerate() {
            let (left, mut rows) = (table.left(store, column), 0);
            store.work += left.len() as u64;
            for item in
                left.filter(|&item| domain.meets(store, table.items[item].value, table.items[item].value))
            {
                (states[item], rows) = (State::Present, rows + table.rows_of(item).len());
            }
            tightest = tightest.min((rows, column));
        }
        let is_whole = |states: &[State], row| table.row(row).all(|item| states[item] != State::Absent);
        let (mut lost, mut rows_of_lost) = (0, 0);
        for item in (0..width).flat_map(|column| table.left(store, column)) {
            if states[item] == State::Present && is_whole(states, self.rows[item]) {
                states[item] = State::Settled;
            } else if states[item] == State::Present {
                (lost, rows_of_lost) = (lost + 1, rows_of_lost + table.rows_of(item).len());
            }
        }
        let (sweeps_column, mut work) = (tightest.0 < rows_of_lost, 0);
        let columns = if sweeps_column { tightest.1..tightest.1 + 1 } else { 0..width };
        for item in columns.flat_map(|column| table.left(store, column)) {
            for &row in table.rows_of(item) {
                if lost == 0
                    || states[item] == State::Absent
                    || states[item] == State::Settled && !sweeps_column
                {
                    break;
                }
                work += 1;
                for own in table.row(row).take(if is_whole(states, row) { width } else { 0 }) {
                    if states[own] == State::Present {
                        (states[own], self.rows[own], lost) = (State::Settled, row, lost - 1);
                    }
                }
            }
        }
        store.work += work / 2;
        (0..width).try_for_each(|column| table.narrow(store, column, states))
    }

    /// Each row has an item that is absent. It looks only at the rows of one column's items that are not known to be.
    fn explain(&self, why: &mut Why, scratch: &mut Carver) -> Option<()> {
        let (table, mut column, states) = (&self.table, why.payload as usize, self.table.states(scratch));
        let fixed = (0..table.columns.len()).filter_map(|column| table.survey(why, column, states));
        let shortest = fixed.min_by_key(|&item| table.rows_of(item).len());
        let unsettled = table.span(column, i64::MIN, i64::MAX).filter(|&item| states[item] != State::Settled);
        let rows = unsettled.map(|item| table.rows_of(item).len()).sum::<usize>();
        if let Some(item) = shortest.filter(|&item| rows > MANY_ROWS + 2 * table.rows_of(item).len()) {
            column = table.items[item].column as usize;
        }
        for item in table.span(column, i64::MIN, i64::MAX) {
            for &row in table.rows_of(item) {
                if table.judge(why, item, states) == State::Settled {
                    break;
                }
                let is_other = states[item] == State::Absent && column != why.payload as usize;
                if is_other || !table.row(row).any(|own| table.judge(why, own, states) == State::Settled) {
                    let absent =
                        [item].into_iter().chain(table.row(row)).find(|&own| states[own] == State::Absent)?;
                    table.cite_absent(why, absent, states)?;
                }
                why.count(1);
            }
        }
        Some(())
    }
}
