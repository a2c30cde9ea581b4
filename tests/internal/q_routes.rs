//! The bound of q-routes never passes the optimum, whatever the numbers, and is often that.

use std::alloc::System;
use std::vec::Vec;

use crate::graph::Random;
use crate::solver::error::Result;
use crate::{Direction, Growth, Integer, Outcome, Solver, Visit};

/// Routes with loads or windows, and with prizes and a cost for each route. Returns an objective to minimise.
fn post(solver: &mut Solver, random: &mut Random) -> Result<Integer> {
    let mut below = |end: i64| i64::from(random.below(end as u32));
    let (nodes, is_directed, has_windows) = (7 + below(3) as u32, below(3) > 0, below(2) == 0);
    let pairs =
        (0..nodes).flat_map(|a| (0..nodes).map(move |b| (a, b))).filter(|&(a, b)| is_directed || a <= b);
    let (tails, heads): (Vec<_>, Vec<_>) =
        pairs.flat_map(|ends| [ends].repeat([0, 1, 1, 1, 1, 1, 1, 2][below(8) as usize])).unzip();
    let graph = solver.graph(
        if is_directed { Direction::Directed } else { Direction::Undirected },
        nodes,
        &tails,
        &heads,
    )?;
    let (depot, count) = (below(nodes.into()) as u32, solver.integer(below(3), 3 + below(6))?);
    solver.routes(graph, [Visit::All, Visit::All, Visit::Chosen][below(3) as usize], depot, count)?;

    // Amounts may be 0, too fine for the levels, or huge.
    let (unit, origin) = ([1, 1, 997, 1 << 50][below(4) as usize], [0, 5, -(1 << 61)][below(3) as usize]);
    let sizes = Vec::from_iter(
        (0..nodes).map(|_| [below(3), 5, 9, 12][below(4) as usize] * unit + below(unit.min(900))),
    );
    let ends = if below(3) == 0 { &tails } else { &heads };
    let amounts = Vec::from_iter(
        ends.iter().map(|&end| sizes[end as usize] + i64::from(has_windows) * below(4) * unit),
    );
    let quantities = Result::<Vec<_>>::from_iter((0..nodes).map(|node| {
        let [low, width] = if node == depot {
            [0, below(2)]
        } else if has_windows {
            [below(25), 12 + below(12)]
        } else {
            [0, 22]
        };
        solver.integer(origin + unit * low, origin + unit * (low + width))
    }))?;
    solver.accumulate(
        graph,
        if has_windows { Growth::AtLeast } else { Growth::Exact },
        &amounts,
        quantities,
    )?;

    let (scale, shift) = ([1, 1, 1 << 45][below(3) as usize], [0, 0, 30][below(3) as usize]);
    let costs = Vec::from_iter(
        tails.iter().map(|_| if below(40) == 0 { 1 << 53 } else { scale * (below(99) - shift) + below(3) }),
    );
    let weight = solver.weight(graph, &costs)?;
    if below(2) == 0 {
        return Ok(weight);
    }
    let prizes = Result::<Vec<_>>::from_iter(
        (0..nodes).map(|node| Ok((solver.node(graph, node)?, scale * (9 - below(99))))),
    )?;
    let (extra, total) = (solver.integer(-3, 3)?, solver.integer(i64::MIN, i64::MAX)?);
    solver.linear(
        prizes,
        [(weight, 1), (count, scale * (below(60) - 9)), (extra, below(2)), (total, -1)],
        7,
        7,
    )?;
    Ok(total)
}

/// By how much the optimum passes the bound, if there are both.
fn excess(seed: u64) -> Option<i64> {
    let [mut exact, mut bounding] = [("search.cuts", 0), ("budget.work", 1)].map(|(key, value)| {
        let mut solver = Solver::with_allocator(&System, usize::MAX);
        let objective = post(&mut solver, &mut Random::new(seed)).unwrap();
        solver.seal().unwrap();
        solver.set_option(key, value).unwrap();
        let search = if seed.is_multiple_of(5) { Solver::maximize } else { Solver::minimize };
        let outcome = search(&mut solver, objective, []).unwrap();
        (solver, outcome)
    });
    ([exact.1, bounding.1] == [Outcome::Optimal, Outcome::Stopped]).then_some(())?;
    let bound = bounding.0.write(|state| {
        let engine = &mut state.sealed.as_mut()?.engine;
        core::iter::from_fn(|| engine.work_aside(1 << 10)).filter_map(|aside| aside.bound).max()
    });
    Some(exact.0.write(|state| state.sealed.as_ref()?.search.bound)? - bound?)
}

#[test]
fn q_routes_never_pass_the_optimum() {
    let excesses = Vec::from_iter((0..150).filter_map(|seed| Some((excess(seed)?, seed))));
    assert!(excesses.iter().all(|it| it.0 >= 0), "{excesses:?}");
    assert!(excesses.iter().filter(|it| it.0 == 0).count() > 10, "{excesses:?}");
}
