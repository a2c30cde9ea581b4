//! What a timetable takes: counting, the colouring and the exchanges, and then the model of the complete search.

use super::Count;
use super::estimate::{Estimate, Price};
use super::sample::{INTEGER, On, Sample};
use crate::arena::Carver;
use crate::graph::colouring::Edges;
use crate::graph::colouring::repair::Repair;
use crate::solver::error::Result;
use crate::solver::timetable::construction_bytes;
use crate::solver::timetable::counting::Counts;
use crate::solver::timetable::model::partners;
use crate::solver::variables;
use crate::store::Literal;

pub const KEYS: &str = "timetable.teachers timetable.classes timetable.lessons timetable.unavailable \
    timetable.search_hours timetable.rooms timetable.pairs";

/// A table of so many variables. Their value literals are the `firsts` of a value without a count, or `others`.
const TABLE: Sample = Sample(On::Nothing, "tables variables firsts others counts", |solver, a| {
    let (others, most) = (a.table("others", &[(0, Literal(0)); _]), (a.count)("most") as u32);
    let counts = a.values("counts").iter().map(|value| (!value.0, INTEGER));
    solver.build(|model, arena| {
        let domains =
            [a.values("firsts"), others].into_iter().chain(a.integers("variables").map(|_| &[][..]));
        model.add_cardinality(arena, domains, counts, most)
    })
});

const BRANCHER: Sample = Sample(On::Nothing, "branchers variables", |solver, a| {
    solver.build(|model, arena| model.with_brancher(arena, a.integers("variables")).map(drop))
});

const FACT: Sample = Sample(On::Nothing, "facts", |solver, _| solver.clause([Literal(0).into()]));

fn nodes(count: Count) -> usize {
    count("timetable.teachers") + count("timetable.classes")
}

fn pairs(count: Count) -> usize {
    let most = count("timetable.teachers")
        .saturating_mul(count("timetable.classes"))
        .min(count("timetable.lessons"));
    if count("timetable.pairs") > 0 { most.min(count("timetable.pairs")) } else { most }
}

/// The Booleans of the complete search, or 0 if there is none.
pub fn meetings(count: Count) -> usize {
    let hours = if count("timetable.unavailable") > 0 { count("timetable.search_hours") } else { 0 };
    hours.saturating_mul(nodes(count) + pairs(count))
}

pub fn before_search(count: Count) -> usize {
    let (nodes, lessons, away) = (nodes(count), count("timetable.lessons"), count("timetable.unavailable"));
    let carved = Carver::measure(|carver| {
        Counts::new(carver, nodes, lessons, away);
        if away > 0 {
            // The exchanges try the most hours when there is one room, and one node has all lessons and absences.
            let (edges, hours) =
                (Edges { nodes: nodes as u32, tails: &[], heads: &[], offset: 0 }, 3 * lessons + 2 * away);
            Repair::new(carver, (edges, 0, 0), [lessons, away, hours]);
        }
    });
    carved.saturating_add(construction_bytes(nodes, lessons))
}

impl Estimate<'_> {
    /// Measures a sample whose keys have `counts`, in their order. One more is the limit of a table's values.
    fn cost_of(&self, sample: &Sample, counts: &[usize]) -> Result<Price> {
        let keys = || sample.keys().chain(["most"]).zip(counts);
        self.cost(sample, &|key| keys().find(|it| it.0 == key).map_or(0, |it| *it.1), None)
    }

    fn add_all(&mut self, sample: &Sample, counts: &[usize]) -> Result {
        self.cost_of(sample, counts).map(|cost| self.add(cost, counts[0]))
    }

    /// Adds tables of which only the total and the largest size are known.
    fn add_tables(&mut self, total: [usize; 6], largest: [usize; 6]) -> Result {
        let mut cost = self.cost_of(&TABLE, &total)?;
        cost.each = cost.each.with_scratch_of(self.cost_of(&TABLE, &largest)?.each);
        self.add(cost, total[0]);
        Ok(())
    }

    /// Repeats `Model::add_timetable` as counts, since its loops follow the lessons themselves.
    pub fn timetable_search(&mut self) -> Result {
        let count = self.args.count;
        if meetings(count) == 0 {
            return Ok(());
        }
        let (nodes, pairs, hours) = (nodes(count), pairs(count), count("timetable.search_hours"));
        let (views, met) = (hours * nodes, 2 * hours * pairs);
        self.add_all(&variables::WITH_VALUES, &[views, views + met])?;
        self.add_all(&FACT, &[count("timetable.unavailable").min(views)])?;
        self.add_all(&BRANCHER, &[1, views])?;
        // The two who meet share a Boolean.
        self.usage.census.booleans -= hours * pairs;
        self.usage.census.integers += pairs;
        self.take(Carver::measure(|carver| partners(carver, nodes, pairs)));

        let (side, any) = (count("timetable.teachers").max(count("timetable.classes")), u32::MAX as usize);
        let partners = side.min(pairs);
        self.add_tables(
            [nodes, views, nodes, views + met, 2 * pairs, any],
            [1, hours, 1, hours * (partners + 1), partners, any],
        )?;
        let firsts = views.min(met);
        self.add_tables(
            [2 * hours, views, views + firsts, met - firsts, 0, 1],
            [1, side, nodes, pairs, 0, 1],
        )?;

        let owners = [pairs, count("timetable.teachers"), count("timetable.classes")];
        for owners in owners.into_iter().filter(|_| count("timetable.rooms") > 0) {
            let (variables, rows) = (owners * hours, owners + hours);
            self.usage.census.integers += rows;
            self.take(Carver::size_of::<[(i64, Literal); 2]>(variables));
            self.add_all(&TABLE, &[1, variables, 0, 2 * variables, rows, any])?;
        }
        Ok(())
    }

    fn take(&mut self, bytes: usize) {
        self.usage.bytes = self.usage.bytes.saturating_add(bytes);
    }
}
