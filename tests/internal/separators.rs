//! Each row that a separator finds, at random points, holds in every solution of a small model.

#[path = "certificates.rs"]
mod certificates;

use std::alloc::System;
use std::mem::MaybeUninit;
use std::vec;
use std::vec::Vec;

use super::{Sealed, Shares};
use crate::arena::Arena;
use crate::engine::Effort;
use crate::graph::Random;
use crate::rows::{Call, Draft, Incidence, Row, RowStore, Side, Spoke};
use crate::solver::State;
use crate::solver::error::Result;
use crate::{Degree, Direction, Growth, Integer, Literal, Outcome, Solver, Visit};

#[derive(Clone, Copy, Debug, PartialEq)]
enum Family {
    Circuit,
    Combs,
    Capacity,
    Windows,
    TreeLoads,
    Connection,
}

fn pick<T: Copy>(random: &mut Random, items: &[T]) -> T {
    items[random.below(items.len() as u32) as usize]
}

/// Returns the total of its weight.
fn post(solver: &mut Solver, family: Family, random: &mut Random) -> Result<Integer> {
    solver.set_option("search.cuts", 2)?;
    let nodes = if family == Family::Combs { 7 } else { 3 + random.below(4) };
    let is_directed = random.below(3) > u32::from(family == Family::Combs);
    let pairs =
        (0..nodes).flat_map(|a| (0..nodes).map(move |b| (a, b))).filter(|&(a, b)| is_directed || a <= b);
    let mut copies = |(a, b)| match family {
        Family::TreeLoads if a == b => usize::from(a == 0 || random.below(4) == 0),
        Family::TreeLoads => pick(random, &[0, 0, 1, 1, 1]),
        Family::Combs => 1,
        Family::Connection => usize::from(random.below(nodes * (1 + u32::from(is_directed))) < 3),
        _ => pick(random, &[0, 1, 1, 1, 1, 1, 2]),
    };
    let (tails, heads): (Vec<_>, Vec<_>) = pairs.flat_map(|ends| vec![ends; copies(ends)]).unzip();
    let graph = solver.graph(
        if is_directed { Direction::Directed } else { Direction::Undirected },
        nodes,
        &tails,
        &heads,
    )?;
    let visit = if family == Family::Combs { Visit::All } else { pick(random, &[Visit::All, Visit::Chosen]) };
    let count = solver.integer(random.below(2).into(), pick(random, &[1, 2, 4]))?;
    match (family, random.below(3)) {
        (Family::TreeLoads, _) => solver.tree(graph, count)?,
        (Family::Connection, 0) => solver.connected(graph)?,
        (Family::Connection, 1) => solver.reachable(graph, 1)?,
        (Family::Connection, _) if is_directed => solver.strongly_connected(graph)?,
        (Family::Connection, _) => solver.steiner_tree(graph)?,
        (Family::Circuit | Family::Combs, 0) => solver.circuit(graph, visit)?,
        (Family::Circuit | Family::Combs | Family::Windows, 1) => {
            _ = solver.path(graph, visit, &[0, 1], &[1, 2])?
        }
        _ => solver.routes(graph, visit, 0, count)?,
    }
    if family == Family::Connection && visit == Visit::All {
        solver.clause([solver.node(graph, 0)?.into()])?;
    }
    let scale = pick(random, &[1, 1, 1, 1 << 50]);
    let weight = solver
        .weight(graph, &Vec::from_iter(tails.iter().map(|_| scale * (i64::from(random.below(9)) - 2))))?;

    // Quantities may be huge, far from 0, and now and then fall.
    let (unit, origin) = (pick(random, &[1, 1, 1 << 55]), pick(random, &[0, 0, -(1 << 61)]));
    let sizes = Vec::from_iter((0..nodes).map(|_| i64::from(random.below(6))));
    let mut integers = |origin: i64, random: &mut Random| -> Result<Vec<Integer>> {
        let window = |node| match (family, node) {
            (Family::TreeLoads, 0) => [0, 40],
            (_, 0) => [0, 0],
            (Family::Windows, _) => [i64::from(random.below(8)), i64::from(random.below(7))],
            _ => [0, pick(random, &[7, 7, 7, 9])],
        };
        (0..nodes)
            .map(window)
            .map(|[low, width]| solver.integer(origin + unit * low, origin + unit * (low + width)))
            .collect()
    };
    if family == Family::TreeLoads {
        let loads = integers(0, random)?;
        let limits =
            [[0, 0, 0, 1], [1, 2, 2, 9]].map(|it| Vec::from_iter((0..nodes).map(|_| pick(random, &it))));
        let degree = pick(random, &[Degree::In, Degree::Total, Degree::Children]);
        solver.degree_limits(graph, degree, &limits[0], &limits[1])?;
        solver.subtree_loads(graph, &Vec::from_iter(sizes.iter().map(|size| size * unit)), loads)?;
    } else if matches!(family, Family::Capacity | Family::Windows) {
        let (quantities, ends) = (integers(origin, random)?, pick(random, &[&tails, &heads]));
        let (noise, fall) = (pick(random, &[2, 2, 6]), pick(random, &[0, 0, 0, 1, 7]));
        let size = |end: u32| sizes[end as usize] - fall * i64::from(end == 2);
        let amounts =
            Vec::from_iter(ends.iter().map(|&end| unit * (size(end) + i64::from(random.below(noise)))));
        solver.accumulate(graph, Growth::AtLeast, &amounts, quantities)?;
    }
    Ok(weight)
}

/// The values of all variables, for each way to decide the Booleans. A quantity has only one of its values.
fn solutions(solver: &mut Solver) -> Vec<Vec<i64>> {
    solver.seal().unwrap();
    let booleans =
        Vec::from_iter((0..solver.statistic("booleans").unwrap() as u32).map(|it| Literal::new(it, true)));
    let integers = (0..solver.statistic("integers").unwrap() as u32).map(Integer);
    let (mut all, mut prefixes) = (Vec::new(), vec![Vec::<Literal>::new()]);
    while let Some(prefix) = prefixes.pop() {
        if solver.solve(prefix.iter().map(|&literal| literal.into())) == Ok(Outcome::Feasible) {
            let truths =
                Vec::from_iter(booleans.iter().map(|&it| if solver.is_true(it).unwrap() { it } else { !it }));
            all.push(Vec::from_iter(
                truths
                    .iter()
                    .map(|it| it.is_positive().into())
                    .chain(integers.clone().map(|it| solver.value(it).unwrap())),
            ));
            // Any other one differs in an arc that this one has chosen, or has more.
            let rest = truths.iter().filter(|it| !prefix.contains(it));
            let chosen = Vec::from_iter(
                rest.clone()
                    .filter(|it| it.is_positive())
                    .chain(rest.filter(|it| !it.is_positive()))
                    .copied(),
            );
            prefixes.extend(
                (0..chosen.len()).map(|place| [&prefix, &chosen[..place], &[!chosen[place]]].concat()),
            );
        }
    }
    all
}

fn holds(rows: &RowStore, row: &Row, values: &[i64]) -> bool {
    let mut sum = 0;
    for (part, side, set) in rows.sets(row) {
        for arc in (0..part.graph.arcs).filter(|&arc| values[part.graph.arc(arc).boolean() as usize] == 1) {
            let [tail, head] = part.graph.ends(arc).map(|end| set.contains(&end));
            sum +=
                i128::from(tail && !head && side != Side::Entering || head && !tail && side != Side::Leaving);
        }
    }
    rows.terms(row, |variable, coefficient| sum += coefficient * i128::from(values[variable as usize]));
    sum == row.least || sum > row.least && !row.is_equation
}

/// Which of a family's kinds a row is, if any, by the turn of its separator among so many.
fn kind_of(family: Family, rows: &RowStore, row: &Row, [turn, turns]: [usize; 2]) -> Option<usize> {
    match family {
        Family::Circuit => Some(0),
        Family::Connection => (rows.terms(row, |_, _| {}) > 2).then_some(0),
        Family::Combs => (rows.sets(row).count() > 3).then_some(0),
        Family::Windows => (turn == 1).then_some(0),
        Family::Capacity => (turn + 1 == turns).then_some(0),
        // The tree's own come first, then the limits on children, and last the loads.
        Family::TreeLoads => Some(if turn + 1 == turns { 2 } else { turn.min(1) }),
    }
}

/// Seals without the program, and lets the separators loose. Counts the rows that they find of each kind.
fn separate(
    state: &mut State,
    family: Family,
    solutions: &[Vec<i64>],
    random: &mut Random,
    found: &mut [u64],
) {
    let uses = state.model.uses(state.options.reserves.uses());
    let mut census = state.model.census(uses);
    census.needs.program = Some(|_, _| {});
    let sizes = census.sizes(&state.options.reserves, Shares::WHOLE);
    let mut carver = state.arena.take(Sealed::bytes(&sizes)).ok().unwrap();
    let Sealed { engine, search, .. } = state.sealed.insert(Sealed::new(&mut carver, &sizes, &state.model));
    engine.install(&mut carver, &mut search.portfolio.tables, |into| state.model.install(uses, into));
    assert!(engine.propagate(Effort::Cheap, &mut |_| false).is_ok());
    let (mut registry, view) =
        (search.portfolio.tables.registry.take().unwrap(), engine.store.before(engine.store.now()));

    let layout = |carver: &mut _| {
        (RowStore::new(carver, sizes.booleans, 4000, 1 << 17), Incidence::new(carver, 8, 200))
    };
    let (mut rows, mut support) = state.arena.carve(layout).ok().unwrap();
    core::mem::swap(&mut rows.parts, &mut registry.parts);
    registry
        .separators
        .iter_mut()
        .for_each(|(_, separator)| _ = separator.prepare(&mut rows.parts[0], &view));
    let graph = rows.parts[0].graph;
    rows.parts[0].is_symmetric &= !graph.directed || random.below(2) == 0;
    registry
        .separators
        .iter()
        .for_each(|(_, separator)| separator.begin(&view, &mut Draft::new(&mut rows, 0)));
    let part = rows.parts[0];
    let mut buffer = vec![MaybeUninit::uninit(); sizes.needs.scratch + 64];
    for round in 0..24 {
        let mut values = vec![0.0; sizes.booleans];
        (0..graph.nodes).for_each(|node| {
            values[graph.node(node).boolean() as usize] = pick(random, &[1.0, 1.0, 1.0, 1.0, 0.5, 0.5, 0.0])
        });
        let arcs = (0..graph.nodes + random.below(graph.nodes))
            .map(|_| random.below(graph.arcs))
            .filter(|_| graph.arcs > 0);
        let arcs = Vec::from_iter(
            arcs.filter(|&arc| view.is_true(graph.arc(arc)) || !view.is_true(!graph.arc(arc))),
        );
        arcs.into_iter()
            .for_each(|arc| values[graph.arc(arc).boolean() as usize] = pick(random, &[1.0, 1.0, 0.5, 0.3]));
        if family == Family::Combs {
            (0..graph.nodes).for_each(|node| values[graph.node(node).boolean() as usize] = 1.0);
            // The combs that the program has are tightened again at each later point.
            rows.all.iter_mut().for_each(|row| row.place = 0);
        }
        if family == Family::Combs && round % 3 > 0 {
            // Two triangles of halves, and three whole edges between them.
            let mut order = Vec::from_iter(0..7);
            random.shuffle(&mut order);
            for (arc, ends) in (0..graph.arcs).map(|arc| (arc, graph.ends(arc))) {
                let [a, b] = ends.map(|end| order.iter().position(|&node| node == end).unwrap_or(9));
                let is_whole = [(0, 3), (1, 4), (2, 6), (5, 6)].contains(&(a, b));
                values[graph.arc(arc).boolean() as usize] =
                    if a < b && b < 6 && a / 3 == b / 3 { 0.5 } else { is_whole.into() };
            }
        }
        let value = |literal: Literal| values[literal.boolean() as usize];
        let spoke = |arc| Spoke {
            node: graph.ends(arc)[1],
            arc,
            column: 0,
            value: value(graph.arc(arc)),
            leaves: true,
        };
        let spokes =
            (0..graph.arcs).map(|arc| (0, graph.ends(arc)[0], spoke(arc))).filter(|it| it.2.value > 0.0);
        support.fill(graph.nodes as usize, spokes);
        for (turn, (_, separator)) in registry.separators.iter().enumerate().flat_map(|it| [it; 2]) {
            let (scratch, first) =
                (Arena::over(&mut buffer).take(sizes.needs.scratch).ok().unwrap(), rows.all.len());
            let (support, core, cost, reduced) = (&support, &support, &|arc| i64::from(arc % 7), &|_| 0.0);
            let mut call = Call {
                part,
                view,
                support,
                value: &value,
                core,
                reduced,
                cost,
                scratch,
                random,
                budget: 1 << 14,
                work: 0,
            };
            separator.separate(&mut call, &mut Draft::new(&mut rows, 0));
            let kind = |row| kind_of(family, &rows, row, [turn, registry.separators.len()]);
            rows.all[first..].iter().filter_map(kind).for_each(|kind| found[kind] += 1);
        }
    }
    for (index, row) in rows.all.iter().enumerate() {
        assert!(solutions.iter().all(|values| holds(&rows, row, values)), "{family:?}, row {index}");
    }
}

fn check(family: Family, cases: u64) {
    let mut found = vec![0; if family == Family::TreeLoads { 3 } else { 1 }];
    for seed in 0..cases {
        let [mut listing, mut cutting] = [(); 2].map(|()| Solver::with_allocator(&System, usize::MAX));
        [&mut listing, &mut cutting]
            .into_iter()
            .for_each(|it| _ = post(it, family, &mut Random::new(seed)).unwrap());
        let solutions = solutions(&mut listing);
        if !solutions.is_empty() {
            cutting.write(|state| separate(state, family, &solutions, &mut Random::new(!seed), &mut found));
        }
    }
    assert!(found.iter().all(|&rows| rows > cases / 2), "{family:?}: only {found:?} rows");
}

#[test]
fn degrees_and_subtours_lose_no_solution() {
    check(Family::Circuit, 120);
}

#[test]
fn combs_lose_no_solution() {
    check(Family::Combs, 8);
}

#[test]
fn capacity_cuts_lose_no_routes() {
    check(Family::Capacity, 200);
}

#[test]
fn the_cuts_of_windows_lose_no_solution() {
    check(Family::Windows, 500);
}

#[test]
fn capacity_cuts_lose_no_tree() {
    check(Family::TreeLoads, 250);
}

#[test]
fn the_cuts_of_connection_lose_no_solution() {
    check(Family::Connection, 200);
}
