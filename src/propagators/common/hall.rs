//! The reason why no flow exists: a Hall set.
//!
//! It is some variables whose values have too little room for them, or some values that too few variables can take.

use crate::arena::Carver;
use crate::engine::Why;
use crate::graph::assignment::{Assignment, Flow};
use crate::graph::flood::Flood;
use crate::graph::rows::Rows;
use crate::graph::{Link, NONE};
use crate::store::{Literal, View};

pub struct Hall<'s> {
    variables: u32,
    values: u32,
    takers: Rows<'s, u32>,
    assignment: Assignment<'s>,
    flow: Flow<'s>,
    set: Flood<'s>,
}

impl<'s> Hall<'s> {
    pub fn new(carver: &mut Carver<'s>, variables: usize, values: usize, pairs: usize) -> Self {
        Self {
            variables: variables as u32,
            values: values as u32,
            takers: Rows::new(carver, values, pairs),
            assignment: Assignment::new(carver, variables),
            flow: Flow::new(carver, variables, values, pairs),
            set: Flood::new(carver, values),
        }
    }

    /// Cites a Hall set, if there is one. `options` lists all values of a variable, each with the literal that it
    /// needs, and `range` reads from `why` how often a value may be taken. `warm` only saves time.
    pub fn refute<I: Iterator<Item = (u32, Literal)> + Clone>(
        mut self,
        why: &Why,
        warm: &Assignment,
        range: impl Fn(u32) -> (u32, u32),
        options: impl Fn(u32) -> I,
    ) -> Option<()> {
        let possible =
            |variable| options(variable).filter(|&(_, literal)| !why.is_false(literal)).map(|pair| pair.0);
        let pairs =
            (0..self.variables).flat_map(|variable| possible(variable).map(move |value| (value, variable)));
        self.takers.fill(self.values as usize, 0, pairs);
        for value in 0..self.values {
            why.stop.visit().ok()?;
            let (low, high) = range(value);
            if low > high {
                why.citing(|| range(value));
                return Some(());
            }
            self.flow.push_value((low, high), self.takers.row(value).iter().copied());
        }
        self.assignment.copy(warm);
        if self.flow.solve(&mut self.assignment, possible, why.stop).ok()? {
            return None;
        }
        let (mates, takers) = (self.assignment.mates(), |value| self.takers.row(value).iter().copied());
        let step = |node| Link { arc: NONE, node };
        let cite = |variable, set: &Flood, inside| {
            why.cite_all(options(variable).filter(|pair| set.has(pair.0) == inside).map(|pair| !pair.1))
        };
        if let Some(short) = self.flow.short_value() {
            // No variable outside the set can take a value of it.
            self.set
                .run(short, NONE, |value| takers(value).map(|taker| step(mates[taker as usize])), why.stop)
                .ok()?;
            let outside = (0..self.variables).filter(|&variable| !self.set.has(mates[variable as usize]));
            outside.for_each(|variable| cite(variable, &self.set, true));
        } else {
            // Neither a free variable nor those that fill the set can take a value outside it.
            let free = mates.iter().position(|&mate| mate == NONE)? as u32;
            let holders = |value| takers(value).filter(move |&taker| mates[taker as usize] == value);
            possible(free).for_each(|value| self.set.start(value));
            self.set.spread(NONE, |value| holders(value).flat_map(possible).map(step), why.stop).ok()?;
            let inside = self.set.nodes().flat_map(holders).chain([free]);
            inside.for_each(|variable| cite(variable, &self.set, false));
        }
        self.set.nodes().for_each(|value| _ = why.citing(|| range(value)));
        Some(())
    }
}
