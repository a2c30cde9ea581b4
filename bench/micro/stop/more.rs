//! Cases in which a search has more to do than in those of a host, and timetables.

use secateur::Direction::{Directed, Undirected};
use secateur::{Degree, Direction, Graph, Outcome, School, Visit};

use crate::Result;
use crate::cases::FREE;
use crate::model::{Build, Model};

pub const ALL: &[(&str, Build)] = &[
    ("binary tree", |model| binary_tree(model).map(drop)),
    ("binary tree, weight", |model| binary_tree(model).and_then(|graph| model.length(graph, FREE))),
    ("Hamiltonian path, directed", |model| hamiltonian(model, Directed).map(drop)),
    ("Hamiltonian path, directed, weight", |model| {
        hamiltonian(model, Directed).and_then(|graph| model.length(graph, FREE))
    }),
    ("Hamiltonian path, undirected, weight", |model| {
        hamiltonian(model, Undirected).and_then(|graph| model.length(graph, FREE))
    }),
    ("path through nodes, directed, weight", |model| through_nodes(model, Directed, 1000)),
    ("path through nodes, undirected, weight", |model| through_nodes(model, Undirected, 20)),
    ("spanning_tree, two weights", |model| {
        let (graph, tolls) = (model.graph(Undirected)?, model.amounts(model.arcs.len(), 100));
        model.solver.spanning_tree(graph)?;
        model.length(graph, FREE)?;
        let toll = model.solver.weight(graph, &tolls)?;
        model.solver.linear([], [(toll, 1)], 0, 40 * i64::from(model.size))
    }),
    ("steiner_tree, few terminals", |model| {
        let graph = model.terminals(Undirected, 4001)?;
        model.solver.steiner_tree(graph)?;
        model.length(graph, FREE)
    }),
    ("connected, prizes", |model| {
        let graph = model.terminals(Undirected, 4001)?;
        let amounts = model.amounts(model.arcs.len(), 100);
        model.solver.connected(graph)?;
        model.weight(graph, &Vec::from_iter(amounts.iter().map(|amount| amount - 20)), FREE)
    }),
    ("reachable, weight", |model| {
        let graph = model.terminals(Directed, 101)?;
        model.solver.reachable(graph, 0)?;
        model.length(graph, FREE)
    }),
];

fn binary_tree(model: &mut Model) -> Result<Graph> {
    let graph = model.forest(Directed, model.size)?;
    model.solver.degree_limits(graph, Degree::Children, &[0], &[2]).map(|()| graph)
}

fn hamiltonian(model: &mut Model, direction: Direction) -> Result<Graph> {
    let graph = model.graph(direction)?;
    model.solver.path(graph, Visit::All, &[0], &[model.size - 1]).map(|_| graph)
}

fn through_nodes(model: &mut Model, direction: Direction, step: usize) -> Result {
    let graph = model.terminals(direction, step)?;
    model.path(graph)?;
    model.length(graph, FREE)
}

/// The name, the hours that each teacher and class is away, and the rooms for each hundred classes.
pub const SCHOOLS: [(&str, u32, u32); 3] =
    [("timetable", 0, 100), ("timetable, rooms", 0, 70), ("timetable, unavailable hours", 3, 100)];
const WEEK: u32 = 40;

/// Returns a call that schedules two lessons for each unit of the model's size, a week's worth for each class.
pub fn school(mut model: Model, away: u32, rooms: u32) -> impl FnOnce() -> Result<Outcome> {
    let count = (2 * model.size).div_ceil(WEEK);
    let classes = Vec::from_iter((0..count * WEEK).map(|lesson| lesson % count));
    let mut teachers = classes.clone();
    (1..count * WEEK).for_each(|lesson| teachers.swap(lesson as usize, model.below(lesson + 1) as usize));
    let away = [(); 2].map(|()| Vec::from_iter((0..count * away).map(|at| [at % count, model.below(WEEK)])));
    move || {
        let school = School::new(&teachers, &classes).rooms((count * rooms).div_ceil(100));
        model
            .solver
            .timetable(&school.teachers_away(&away[0]).classes_away(&away[1]), &mut vec![0; classes.len()])
    }
}
