//! Each value is taken by a number of integers within its limits: the global cardinality constraint, and with limits
//! of 1 `alldifferent` on whole domains.
//!
//! Counters give the cheap rules, in O(1) a change. A flow makes the integers arc consistent with the bounds of the
//! counts, in O(n + p) for p value literals once it is warm (Régin 1994, 1996).

use crate::arena::Carver;
use crate::engine::{Change, Delivery, Installer, Propagator, Subject, Tier, Why, on};
use crate::graph::assignment::{Assignment, Flow};
use crate::graph::rows::Rows;
use crate::propagators::common::hall::Hall;
use crate::store::{Integer, Literal, Step, Store, View};
use crate::structure::total::{Total, cite_first, narrowed};
use crate::structure::{Constraint, Graphs};

/// A value literal, with its integer's place in the list and its value's row.
#[derive(Clone, Copy)]
pub struct Choice {
    pub literal: Literal,
    pub variable: u32,
    pub row: u32,
}

/// A value.
#[derive(Clone, Copy)]
pub struct Row {
    /// Where its choices end.
    pub end: u32,
    pub count: Option<Integer>,
}

#[derive(Clone, Copy)]
pub struct Cardinality<'a> {
    /// The numbers of integers, of rows and of choices.
    pub sizes: [usize; 3],
    pub rows: &'a [Row],
    pub choices: &'a [Choice],
    /// The limit of a value without a count.
    pub most: u32,
}

impl<'a> Cardinality<'a> {
    fn choices(&self, row: u32) -> &'a [Choice] {
        let start = self.rows.get((row as usize).wrapping_sub(1)).map_or(0, |before| before.end);
        &self.choices[start as usize..self.rows[row as usize].end as usize]
    }

    fn total(&self, row: u32) -> Total {
        self.rows[row as usize].count.map_or(Total::Between(0, self.most.into()), Total::Equal)
    }

    fn range(&self, store: &impl View, row: u32) -> (i64, i64) {
        self.total(row).range(store)
    }

    /// The rows that have a count, with it.
    fn counts(&self) -> impl Iterator<Item = (u32, Integer)> {
        (0..).zip(self.rows).filter_map(|(place, row)| Some((place, row.count?)))
    }

    fn watch(&self, into: &mut Installer, delivery: Delivery) {
        into.watch_each(self.choices.iter().map(|choice| Subject::Literal(choice.literal)), delivery);
        for (row, count) in self.counts() {
            into.watch(Subject::Integer(count), row, on::BOUNDS, delivery);
        }
    }

    fn flow<'s>(&self, carver: &mut Carver<'s>) -> Flow<'s> {
        Flow::new(carver, self.sizes[0], self.sizes[1], self.sizes[2])
    }

    /// Room for a Hall set, and for the places of each integer's choices.
    fn hall<'s>(&self, carver: &mut Carver<'s>) -> (Hall<'s>, Rows<'s, u32>) {
        let [variables, rows, choices] = self.sizes;
        (Hall::new(carver, variables, rows, choices), Rows::new(carver, variables, choices))
    }
}

impl<'a> Constraint<'a> for Cardinality<'a> {
    fn install(&self, _: Graphs<'_, 'a>, into: &mut Installer<'_, 'a>) {
        let [variables, rows, choices] = self.sizes;
        let decided = into.carver.filled(rows, [0; 2]);
        into.add(Tier::Cheap, Counters { table: *self, decided });
        self.watch(into.bound_changes(if self.most > 1 { choices } else { 0 }), Delivery::Notify);
        let values = Assignment::new(into.carver, variables);
        into.add(Tier::Pass, FlowPropagator { table: *self, values })
            .scratch(|carver| self.flow(carver))
            .scratch(|carver| self.hall(carver));
        self.watch(into, Delivery::Wake);
    }
}

struct Counters<'a> {
    table: Cardinality<'a>,
    /// Each row's false and true literals.
    decided: &'a mut [[u32; 2]],
}

impl Counters<'_> {
    /// `is_rising` tells which limit may have been reached. Looking at the other too would scan a row once a change.
    fn check(&self, store: &mut Store, row: u32, is_rising: bool) -> Step {
        let (choices, [removed, chosen]) =
            (self.table.choices(row), self.decided[row as usize].map(i64::from));
        let possible = choices.len() as i64 - removed;
        store.cause.payload = row;
        if let Some(count) = self.table.rows[row as usize].count {
            store.confine(count, chosen, possible)?;
        }
        let (low, high) = self.table.range(store, row);
        if chosen > high {
            return store.fail();
        }
        if chosen < possible && if is_rising { chosen == high } else { possible == low } {
            store.work += choices.len() as u64;
            choices.iter().for_each(|choice| {
                store.set_if_open(if is_rising { !choice.literal } else { choice.literal })
            });
        }
        Ok(())
    }
}

impl Propagator for Counters<'_> {
    fn notify(&mut self, store: &mut Store, change: Change) -> Step<bool> {
        match change {
            Change::Literal { tag, holds } => {
                let row = self.table.choices[tag as usize].row;
                self.decided[row as usize][usize::from(holds)] += 1;
                self.check(store, row, holds)?;
            }
            Change::Bound { tag, upper, .. } => self.check(store, tag, upper)?,
            _ => {}
        }
        Ok(false)
    }

    fn undo(&mut self, change: Change) {
        if let Change::Literal { tag, holds } = change {
            self.decided[self.table.choices[tag as usize].row as usize][usize::from(holds)] -= 1;
        }
    }

    fn propagate(&mut self, store: &mut Store, _: &mut Carver) -> Step {
        store.work += self.table.rows.len() as u64;
        (0..self.table.rows.len() as u32).try_for_each(|row| {
            self.check(store, row, true)?;
            self.check(store, row, false)
        })
    }

    /// Too many literals in the row of the payload are true, or too many false.
    fn explain(&self, why: &mut Why, _: &mut Carver) -> Option<()> {
        let (choices, total) = (self.table.choices(why.payload), self.table.total(why.payload));
        let literals = choices.iter().map(|choice| choice.literal);
        let is_over =
            literals.clone().filter(|&literal| why.is_true(literal)).count() as i64 > total.range(why).1;
        let count =
            if is_over { total.cite_too_many(why) } else { total.cite_too_few(why, choices.len() as u32) };
        let facts = literals.map(|literal| if is_over { literal } else { !literal });
        let free = facts.clone().filter(|&fact| why.is_free(fact));
        let others = facts.filter(|&fact| why.is_true(fact) && !why.is_free(fact));
        cite_first(free.chain(others), count, |fact| why.cite(fact))
    }
}

struct FlowPropagator<'a> {
    table: Cardinality<'a>,
    values: Assignment<'a>,
}

impl Propagator for FlowPropagator<'_> {
    fn propagate(&mut self, store: &mut Store, scratch: &mut Carver) -> Step {
        let (table, mut flow) = (&self.table, self.table.flow(scratch));
        for row in 0..table.rows.len() as u32 {
            store.stop.visit()?;
            let possible = table.choices(row).iter().filter(|choice| !store.is_false(choice.literal));
            flow.push_value(narrowed(table.range(store, row)), possible.map(|choice| choice.variable));
        }
        let is_solved = flow.solve(&mut self.values, |_| core::iter::empty(), &store.stop)?;
        store.work += flow.work + 2 * table.choices.len() as u64;
        if !is_solved {
            return store.fail();
        }
        for choice in table.choices {
            if !store.is_false(choice.literal) && !flow.supports(&self.values, choice.variable, choice.row) {
                store.set(!choice.literal)?;
            }
        }
        for (row, count) in table.counts() {
            if let Some(load) = flow.fixed_load(row) {
                store.confine(count, load.into(), load.into())?;
            }
        }
        Ok(())
    }

    fn explain(&self, why: &mut Why, scratch: &mut Carver) -> Option<()> {
        let (why, table) = (&*why, &self.table);
        let (hall, mut places) = table.hall(scratch);
        places.fill(
            table.sizes[0],
            0,
            (0..).zip(table.choices).map(|(place, choice)| (choice.variable, place)),
        );
        let options = |variable| {
            let choices = places.row(variable).iter().map(|&place| table.choices[place as usize]);
            let taken = choices.clone().map(|choice| choice.literal).find(|&literal| why.is_true(literal));
            // One true literal speaks for all the values that it rules out.
            choices.map(move |Choice { literal, row, .. }| {
                let rival = taken.filter(|&taken| taken != literal && !why.is_free(!literal));
                (row, rival.map_or(literal, |rival| !rival))
            })
        };
        hall.refute(why, &self.values, |row| narrowed(table.range(why, row)), options)
    }
}
