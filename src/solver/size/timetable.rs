//! What a timetable takes: counting, the colouring and the exchanges, and then the model of the complete search.

use super::distinct::Table;
use super::plan::{Plan, add};
use crate::arena::Carver;
use crate::graph::colouring::Edges;
use crate::graph::colouring::repair::Repair;
use crate::solver::timetable::construction_bytes;
use crate::solver::timetable::counting::Counts;
use crate::solver::timetable::model::partners;
use crate::store::Literal;

type Count<'c> = &'c dyn Fn(&str) -> usize;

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

impl Plan<'_> {
    /// Repeats `Model::add_timetable` as counts.
    pub fn timetable_search(&mut self) {
        let count = self.count;
        if meetings(count) == 0 {
            return;
        }
        let (nodes, pairs, hours) = (nodes(count), pairs(count), count("timetable.search_hours"));
        let (views, values) = (hours * nodes, hours * (nodes + 2 * pairs));
        let side = count("timetable.teachers").max(count("timetable.classes"));
        add(&mut self.census.booleans, meetings(count), 1);
        add(&mut self.census.integers, pairs, 1);
        self.take(Carver::measure(|carver| partners(carver, nodes, pairs)), 1);
        self.views(views, values);
        self.clauses([1, 1, 0], count("timetable.unavailable").min(views));
        self.advisers(1, views);

        let met = side.min(pairs);
        let all_nodes =
            Table { variables: views, rows: nodes + 2 * pairs, choices: values, counts: 2 * pairs };
        let one_node = Table { variables: hours, rows: met + 1, choices: hours * (met + 1), counts: met };
        self.uneven_cardinalities(nodes, [all_nodes, one_node], u32::MAX);
        let all_hours = Table { variables: views, rows: 2 * views, choices: values, counts: 0 };
        let one_hour = Table { variables: side, rows: nodes, choices: side + pairs, counts: 0 };
        self.uneven_cardinalities(2 * hours, [all_hours, one_hour], 1);

        let owners = [pairs, count("timetable.teachers"), count("timetable.classes")];
        for owners in owners.into_iter().filter(|_| count("timetable.rooms") > 0) {
            let (variables, rows) = (owners * hours, owners + hours);
            add(&mut self.census.integers, rows, 1);
            self.table::<[(i64, Literal); 2]>(variables, 1);
            self.cardinalities(1, Table { variables, rows, choices: 2 * variables, counts: rows }, u32::MAX);
        }
    }
}
