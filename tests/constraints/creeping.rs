//! Bounds that push each other round a cycle. Neither work nor memory may depend on the width of a domain.

use std::mem::MaybeUninit;

use proptest::collection::vec;
use proptest::prelude::*;
use secateur::{
    Consistency, CustomFilter, Direction, Effort, Error, Fact, Generator, Growth, Halted, Integer, Literal,
    Outcome, Relation, Scope, Solver, Visit,
};

use crate::costs::dot;
use crate::harness::{Case, Dice, Variable, Variables, check, seeds, solver};

const WIDE: i64 = 1 << 50;

fn at_most(solver: &mut Solver, terms: &[(Integer, i64)], limit: i64) -> Result<(), Error> {
    solver.linear([], terms.iter().copied(), i64::MIN, limit)
}

fn less(solver: &mut Solver, x: Integer, y: Integer) -> Result<(), Error> {
    at_most(solver, &[(x, 1), (y, -1)], -1)
}

fn integers<const N: usize>(solver: &mut Solver, width: i64) -> [Integer; N] {
    [(); N].map(|()| solver.integer(0, width).unwrap())
}

/// Rows over two Booleans and three integers, which are just wide enough for bounds to be suspected of creeping.
#[derive(Debug)]
struct Rows(Vec<([i64; 5], i64, i64)>);

impl Case for Rows {
    fn post(&self, solver: &mut Solver) -> Result<Variables, Error> {
        let literals = [solver.boolean()?, solver.boolean()?];
        let integers = [solver.integer(-20, 20)?, solver.integer(0, 40)?, solver.integer(-1, 4)?];
        for (weights, min, max) in &self.0 {
            let (first, second) = (weights[..2].iter().copied(), weights[2..].iter().copied());
            solver.linear(literals.into_iter().zip(first), integers.into_iter().zip(second), *min, *max)?;
        }
        let free = literals.map(Variable::from).into_iter().chain(integers.map(Variable::from));
        Ok(Variables { free: free.collect(), derived: Vec::new() })
    }

    fn holds(&self, free: &[i64]) -> Option<Vec<i64>> {
        self.0.iter().all(|(weights, min, max)| (*min..=*max).contains(&dot(weights, free))).then(Vec::new)
    }

    fn is_exact(&self) -> bool {
        false
    }
}

#[test]
fn shortcuts_keep_every_solution_and_have_valid_reasons() {
    let row = (1..24i64, -1..=1i64, proptest::array::uniform3(-2..=2i64), -3..3i64, 0..8i64).prop_map(
        |(scale, tilt, [a, b, z], offset, room)| {
            let min = scale * (offset - 20) + 20 * tilt.min(0);
            ([a * scale, b, scale, -scale - tilt, z * scale], min, min + room * scale / 2)
        },
    );
    check(300, vec(row, 2..4).prop_map(Rows));
}

/// `x + gap <= y` while a switch is on, as [switch, x, y] and the gap.
type Difference = ([usize; 3], i64);

/// Narrows the bounds of the first integers by some facts.
fn within(facts: &[Fact], mut bounds: Vec<(i64, i64)>) -> Vec<(i64, i64)> {
    for (integer, (low, high)) in (0..).map(Integer::from_index).zip(&mut bounds) {
        for &fact in facts {
            match fact {
                Fact::AtLeast(x, min) if x == integer => *low = min.max(*low),
                Fact::AtMost(x, max) if x == integer => *high = max.min(*high),
                _ => {}
            }
        }
    }
    bounds
}

/// Whether some values within `bounds` keep all differences (Bellman and Ford).
fn is_solvable(differences: &[Difference], mut bounds: Vec<(i64, i64)>) -> bool {
    for _ in 0..=bounds.len() {
        for &([_, x, y], gap) in differences {
            bounds[y].0 = bounds[y].0.max(bounds[x].0 + gap);
        }
    }
    differences.iter().all(|&([_, x, y], gap)| bounds[x].0 + gap <= bounds[y].0)
        && bounds.iter().all(|(min, max)| min <= max)
}

#[test]
fn a_host_is_told_of_each_negative_cycle_and_why() {
    for seed in seeds(300) {
        let (mut dice, mut solver) = (Dice(seed), solver());
        let (count, switches) = (2 + dice.below(30), 6);
        let xs = Vec::from_iter((0..count).map(|_| solver.integer(-WIDE, WIDE).unwrap()));
        let on = Vec::from_iter((0..switches).map(|_| solver.boolean().unwrap()));
        let mut differences: Vec<Difference> = (0..2 * count)
            .map(|index| {
                let y = if index < count { (index + 1) % count } else { dice.below(count) };
                ([dice.below(switches), index % count, y], dice.below(9) as i64 - 5)
            })
            .collect();
        dice.shuffle(&mut differences);
        for &([switch, x, y], gap) in &differences {
            solver.only_if(Some(on[switch])).unwrap();
            at_most(&mut solver, &[(xs[x], 1), (xs[y], -1)], -gap).unwrap();
        }
        solver.only_if(None).unwrap();
        if seed % 2 == 0 {
            solver.set_option("reserve.bound_changes", 4 * (switches * count) as u64).unwrap();
        }
        solver.set_option("budget.work", 1 << 20).unwrap();
        solver.seal().unwrap();
        let allows = |facts: &[Fact]| {
            let active = differences.iter().filter(|difference| facts.contains(&on[difference.0[0]].into()));
            is_solvable(&Vec::from_iter(active.copied()), within(facts, vec![(-WIDE, WIDE); count]))
        };
        let mut given = Vec::new();
        for &switch in &on {
            given.push(switch.into());
            solver.push().unwrap();
            solver.assign([switch.into()]).unwrap();
            let expected = if allows(&given) { Outcome::Consistent } else { Outcome::Infeasible };
            assert_eq!(solver.propagate(Effort::Cheap), Ok(expected), "seed {seed}");
            for fact in Vec::from_iter(solver.deductions().unwrap().step_by(7)) {
                let mut reason = vec![fact.negated().unwrap()];
                solver.explain(fact, |premise| reason.push(premise)).unwrap();
                assert!(!allows(&reason), "seed {seed}: {reason:?}");
            }
            if expected == Outcome::Infeasible {
                let mut reason = Vec::new();
                solver.explain_conflict(|premise| reason.push(premise)).unwrap();
                assert!(!allows(&reason), "seed {seed}: {reason:?}");
                solver.pop_to(solver.level() - 1).unwrap();
                given.pop();
            }
        }
    }
}

/// A reason is valid if no order of the stops keeps it. Each holds the pickups, which are odd, before their deliveries.
#[test]
fn a_delivery_before_its_pickup_is_a_conflict_with_a_valid_reason() {
    const STOPS: usize = 5;
    let orders =
        (0..256usize).map(|code| [0, 1 + code % 4, 1 + code / 4 % 4, 1 + code / 16 % 4, 1 + code / 64]);
    let orders = Vec::from_iter(orders.filter(|order| (1..STOPS).all(|stop| order.contains(&stop))));
    for seed in seeds(100) {
        let (mut dice, mut solver) = (Dice(seed), solver());
        let (roads, times) =
            (solver.generate(Generator::Clique, 5).unwrap(), integers::<STOPS>(&mut solver, WIDE));
        let lengths = Vec::from_iter((0..STOPS * STOPS).map(|_| dice.below(9) as i64));
        let one = solver.integer(1, 1).unwrap();
        match seed % 2 {
            0 => solver.routes(roads, Visit::All, 0, one).unwrap(),
            _ => _ = solver.path(roads, Visit::All, &[0], &[]).unwrap(),
        }
        solver.accumulate(roads, Growth::AtLeast, &lengths, times).unwrap();
        [1, 3].into_iter().for_each(|pickup| less(&mut solver, times[pickup], times[pickup + 1]).unwrap());
        solver.seal().unwrap();
        let arcs = Vec::from_iter((0..25).map(|arc| solver.arc(roads, arc).unwrap()));
        let allows = |facts: &[Fact]| {
            orders.iter().any(|order| {
                let mut used = Vec::from_iter(order.windows(2).map(|pair| pair[0] * STOPS + pair[1]));
                let steps = used.iter().map(|&arc| ([0, arc / STOPS, arc % STOPS], lengths[arc]));
                let differences = Vec::from_iter(steps.chain([([0, 1, 2], 1), ([0, 3, 4], 1)]));
                used.extend((seed % 2 == 0).then_some(order[4] * STOPS));
                let breaks =
                    |arc| facts.contains(&if used.contains(&arc) { !arcs[arc] } else { arcs[arc] }.into());
                !(0..arcs.len()).any(breaks)
                    && is_solvable(&differences, within(facts, vec![(0, WIDE); STOPS]))
            })
        };
        let order = orders[dice.below(orders.len())];
        for pair in order.windows(2) {
            solver.push().and_then(|()| solver.assign([arcs[pair[0] * STOPS + pair[1]].into()])).unwrap();
            let is_early = pair[1] % 2 == 0
                && order.iter().position(|&stop| stop + 1 == pair[1]) > Some(solver.level() as usize);
            assert_eq!(solver.propagate(Effort::Full) == Ok(Outcome::Infeasible), is_early, "seed {seed}");
            if is_early {
                let mut reason = Vec::new();
                solver.explain_conflict(|premise| reason.push(premise)).unwrap();
                assert!(!allows(&reason), "seed {seed}: {reason:?}");
                break;
            }
        }
    }
}

/// Posts on integers of a width, and returns what to minimise, if anything.
type Model = fn(&mut Solver, i64) -> Result<Option<Integer>, Error>;

const CONTRADICTIONS: [(&str, Model); 18] = [
    ("|x| < y <= x", |solver, width| {
        let ([y, size], x) = (integers(solver, width), solver.integer(-width, width)?);
        solver.absolute(x, size)?;
        less(solver, size, y).and(at_most(solver, &[(y, 1), (x, -1)], 0)).map(|()| None)
    }),
    ("0 <= x < |x|", |solver, width| {
        let [x, size] = integers(solver, width);
        solver.absolute(x, size).and(less(solver, x, size)).map(|()| None)
    }),
    ("x < y < x", |solver, width| {
        let [x, y] = integers(solver, width);
        less(solver, x, y).and(less(solver, y, x)).map(|()| None)
    }),
    ("a long ring, posted out of order", |solver, width| {
        let ring: [_; 101] = integers(solver, width);
        (0..101).try_for_each(|link| less(solver, ring[link * 37 % 101], ring[(link * 37 + 1) % 101]))?;
        Ok(None)
    }),
    ("a ring with a long tail", |solver, width| {
        let chain: [_; 40] = integers(solver, width);
        chain.windows(2).try_for_each(|pair| less(solver, pair[0], pair[1]))?;
        less(solver, chain[2], chain[0]).map(|()| None)
    }),
    ("tasks of varying length in a ring", |solver, width| {
        let (starts, lengths): ([_; 5], [_; 5]) = (integers(solver, width), integers(solver, width));
        for task in 0..5 {
            at_most(solver, &[(starts[task], 1), (lengths[task], 1), (starts[(task + 1) % 5], -1)], 0)?;
        }
        less(solver, lengths[0], lengths[3]).map(|()| None)
    }),
    ("even and odd", |solver, width| {
        let [x, y, z] = integers(solver, width);
        solver.linear([], [(x, 1), (y, -2)], 0, 0)?;
        solver.linear([], [(x, 1), (z, -2)], 1, 1).map(|()| None)
    }),
    ("an even sum that is odd", |solver, width| {
        let [x, y, z] = integers(solver, width);
        solver.linear([], [(x, 2), (y, 4), (z, -6)], 1, 1).map(|()| None)
    }),
    ("a sum above and below another", |solver, width| {
        let [a, b, x, y] = integers(solver, width);
        at_most(solver, &[(a, 1), (b, 1), (x, -1), (y, -1)], -1)?;
        at_most(solver, &[(a, -1), (b, -1), (x, 1), (y, 1)], 0).map(|()| None)
    }),
    ("a sum above another whose terms are no less", |solver, width| {
        let [x, y, z, w] = integers(solver, width);
        at_most(solver, &[(z, 1), (w, 1), (x, -1), (y, -1)], -1)?;
        at_most(solver, &[(x, 1), (z, -1)], 0).and(at_most(solver, &[(y, 1), (w, -1)], 0)).map(|()| None)
    }),
    ("all above their average", |solver, width| {
        let ([average], all): (_, [_; 12]) = (integers(solver, width), integers(solver, width));
        solver.linear([], all.iter().map(|&x| (x, 1)).chain([(average, -12)]), 0, 0)?;
        all.iter().try_for_each(|&x| less(solver, average, x)).map(|()| None)
    }),
    ("equal and not all equal", |solver, width| {
        let [_, x, y, z] = integers(solver, width);
        solver.linear([], [(x, 1), (y, -1)], 0, 0)?;
        solver.linear([], [(y, 1), (z, -1)], 0, 0)?;
        solver.not_all_equal([x, y, z]).map(|()| None)
    }),
    ("equal and all different", |solver, width| {
        let [a, x, b, y] = integers(solver, width);
        at_most(solver, &[(x, 1), (y, -1)], 0).and(at_most(solver, &[(y, 1), (x, -1)], 0))?;
        solver.alldifferent([a, b, x, y], Consistency::Bounds).map(|()| None)
    }),
    ("less than each entry that it may equal", |solver, width| {
        let ([value], table): (_, [_; 3]) = (integers(solver, width), integers(solver, width));
        let index = solver.integer(0, 2)?;
        solver.element(index, table, value)?;
        table.iter().try_for_each(|&entry| less(solver, value, entry)).map(|()| None)
    }),
    ("each stop before the other", |solver, width| {
        let (roads, vans) = (solver.generate(Generator::Clique, 4)?, solver.integer(1, 1)?);
        let times: [_; 4] = integers(solver, width);
        solver.routes(roads, Visit::All, 0, vans)?;
        solver.accumulate(roads, Growth::AtLeast, &[7], times)?;
        solver.linear([], [(times[1], 1), (times[3], -1)], -6, 6).map(|()| None)
    }),
    ("a stop before either start", |solver, width| {
        let (roads, times) = (solver.generate(Generator::Clique, 4)?, integers::<4>(solver, width));
        solver.path(roads, Visit::All, &[0, 1], &[])?;
        solver.accumulate(roads, Growth::AtLeast, &[7], times)?;
        less(solver, times[3], times[0]).and(less(solver, times[3], times[1])).map(|()| None)
    }),
    ("a depth that is no step from its parent's", |solver, width| {
        let chain = solver.graph(Direction::Directed, 3, &[0, 1, 2], &[0, 0, 1])?;
        let (one, depths) = (solver.integer(1, 1)?, integers::<3>(solver, width));
        solver.tree(chain, one)?;
        solver.accumulate(chain, Growth::Exact, &[2], depths)?;
        at_most(solver, &[(depths[0], 1), (depths[2], -1)], -5).map(|()| None)
    }),
    ("a child that carries more than its parent", |solver, width| {
        let links = solver.generate(Generator::Clique, 4)?;
        let (one, loads) = (solver.integer(1, 1)?, integers::<4>(solver, width));
        solver.tree(links, one)?;
        solver.subtree_loads(links, &[1], loads)?;
        solver.ancestor(links, 0, 3)?;
        less(solver, loads[0], loads[3]).map(|()| None)
    }),
];

const OPTIMA: [(&str, Model, i64); 7] = [
    (
        "pickup before delivery",
        |solver, width| {
            let (places, roads) = ([0i64, 40, 10, 90, 60], solver.generate(Generator::Clique, 5)?);
            let ends = (0..solver.arc_count(roads)?).map(|arc| solver.arc_ends(roads, arc).unwrap());
            let lengths = Vec::from_iter(ends.map(|[u, v]| (places[u as usize] - places[v as usize]).abs()));
            let times: [_; 5] = integers(solver, width);
            solver.path(roads, Visit::All, &[0], &[])?;
            solver.accumulate(roads, Growth::AtLeast, &lengths, times)?;
            less(solver, times[1], times[2])?;
            solver.weight(roads, &lengths).map(Some)
        },
        150,
    ),
    (
        "the sum of two durations",
        |solver, width| {
            let [a, b, c, d, total] = integers(solver, width);
            at_most(solver, &[(a, 1), (b, -1)], -300_000).and(at_most(solver, &[(c, 1), (d, -1)], -10))?;
            solver.clause([Fact::AtLeast(d, 700_000)])?;
            solver.linear([], [(b, 1), (a, -1), (d, 1), (c, -1), (total, -1)], 0, 0).map(|()| Some(total))
        },
        300_010,
    ),
    (
        "the total time of two rides",
        |solver, width| {
            let (roads, times) = (solver.generate(Generator::Clique, 5)?, integers::<5>(solver, width));
            let ([_, a, b, c, d], [total]) = (times, integers(solver, width));
            solver.path(roads, Visit::All, &[0], &[])?;
            solver.accumulate(roads, Growth::AtLeast, &[60], times)?;
            less(solver, a, b).and(less(solver, c, d))?;
            solver.linear([], [(b, 1), (a, -1), (d, 1), (c, -1), (total, -1)], 0, 0).map(|()| Some(total))
        },
        120,
    ),
    (
        "what three parts leave of a whole",
        |solver, width| {
            let ([x, y, z], left) = (integers(solver, width), solver.integer(-3 * width, width)?);
            at_most(solver, &[(x, 1), (y, 1), (z, 1)], width - 5)?;
            solver.linear([], [(x, 1), (y, 1), (z, 1), (left, 1)], width, width).map(|()| Some(left))
        },
        5,
    ),
    (
        "a rising ring",
        |solver, width| {
            let ring = solver.graph(Direction::Directed, 4, &[0, 1, 2, 3], &[1, 2, 3, 0])?;
            let values: [_; 4] = integers(solver, width);
            solver.compare_ends(ring, values, Relation::Less)?;
            solver.weight(ring, &[-1]).map(Some)
        },
        -3,
    ),
    (
        "laps that only near their end",
        |solver, width| {
            let [x, y] = integers(solver, width);
            at_most(solver, &[(x, 999_999), (y, -1_000_000)], -900_000)?;
            at_most(solver, &[(y, 1), (x, -1)], 0).map(|()| Some(x))
        },
        900_000,
    ),
    (
        "two values among four",
        |solver, width| {
            let (values, two): ([_; 4], _) = (integers(solver, width), solver.integer(2, 2)?);
            solver.nvalue(values, two)?;
            less(solver, values[1], values[0]).map(|()| Some(values[0]))
        },
        1,
    ),
];

/// Solves in a small buffer and with an allocator, at the root and under a switch, on a small budget.
fn assert_answer(name: &str, model: Model, expected: Option<i64>) {
    for (width, way) in
        [1_000_000, 1 << 31, WIDE].into_iter().flat_map(|width| (0..4).map(move |way| (width, way)))
    {
        let mut buffer = vec![MaybeUninit::uninit(); 1 << 17];
        let mut solver = match way % 2 {
            0 => Solver::with_buffer(&mut buffer),
            _ => solver(),
        };
        let switch = (way > 1 && expected.is_none()).then(|| solver.boolean().unwrap());
        solver.only_if(switch).unwrap();
        let objective = model(&mut solver, width).unwrap();
        solver.only_if(None).unwrap();
        solver.set_option("budget.work", 1 << 22).unwrap();
        solver.seal().unwrap();
        let (bytes, assumed) = (solver.statistic("arena_bytes"), switch.map(Fact::from));
        let outcome = match objective {
            Some(objective) => solver.minimize(objective, assumed),
            None => solver.solve(assumed),
        };
        let found = objective.and_then(|objective| solver.value(objective).ok());
        let wanted = Ok(expected.map_or(Outcome::Infeasible, |_| Outcome::Optimal));
        assert_eq!((outcome, found), (wanted, expected), "{name}, {width} wide, way {way}");
        assert_eq!(solver.statistic("arena_bytes"), bytes, "{name}");
    }
}

#[test]
fn contradictions_are_found_whatever_the_width() {
    CONTRADICTIONS.into_iter().for_each(|(name, model)| assert_answer(name, model, None));
}

#[test]
fn optima_are_found_whatever_the_width() {
    OPTIMA.into_iter().for_each(|(name, model, least)| assert_answer(name, model, Some(least)));
}

#[test]
fn the_reason_for_a_cycle_is_its_switches() {
    let mut solver = solver();
    let ([x, y], on) = (integers(&mut solver, WIDE), [(); 3].map(|()| solver.boolean().unwrap()));
    for (switch, (first, second)) in [(on[0], (x, y)), (on[2], (y, x))] {
        solver.only_if(Some(switch)).and(less(&mut solver, first, second)).unwrap();
    }
    solver.only_if(None).and(solver.seal()).and(solver.push()).unwrap();
    solver.assign(on.map(Fact::from).into_iter().chain([Fact::AtLeast(x, 5)])).unwrap();
    assert_eq!(solver.propagate(Effort::Cheap), Ok(Outcome::Infeasible));
    let mut reason = Vec::new();
    solver.explain_conflict(|premise| reason.push(premise)).unwrap();
    assert_eq!(reason, [on[0], on[2]].map(Fact::from));
}

/// While `on` is true, raises `x` a step at a time up to `end`. The solver sees no inequality in that.
#[derive(Clone, Copy)]
pub struct Climber {
    pub on: Literal,
    pub x: Integer,
    pub end: i64,
}

impl CustomFilter for Climber {
    fn propagate(&self, scope: &mut Scope) -> Result<(), Halted> {
        let min = scope.bounds(self.x)?.0;
        if scope.state(self.on)? == Some(true) && min < self.end {
            scope.deduce(Fact::AtLeast(self.x, min + 1), 0)?;
        }
        Ok(())
    }
}

#[test]
fn steps_that_cannot_be_cut_short_take_no_room() {
    for reserve in [Some(12), None] {
        let mut solver = solver();
        let ([x, y], [on, other]) =
            (integers(&mut solver, WIDE), [(); 2].map(|()| solver.boolean().unwrap()));
        solver.custom_filter(Climber { on, x, end: 50_000 }, [on], [x], []).unwrap();
        less(&mut solver, x, y).unwrap();
        reserve.into_iter().for_each(|reserve| solver.set_option("reserve.bound_changes", reserve).unwrap());
        solver.seal().unwrap();
        let bytes = solver.statistic("arena_bytes");
        for switch in [other, on] {
            solver.push().and(solver.assign([switch.into()])).unwrap();
            assert_eq!(solver.propagate(Effort::Cheap), Ok(Outcome::Consistent));
        }
        assert_eq!((solver.bounds(y), solver.statistic("arena_bytes")), (Ok((50_001, WIDE)), bytes));
        let mut reason = Vec::new();
        solver.explain(Fact::AtLeast(y, 777), |premise| reason.push(premise)).unwrap();
        assert!(reason.contains(&on.into()) || matches!(reason[..], [Fact::AtLeast(_, 776..)]), "{reason:?}");
        solver.pop_to(1).unwrap();
        assert_eq!([x, y].map(|integer| solver.bounds(integer)), [Ok((0, WIDE - 1)), Ok((1, WIDE))]);
        // The sum has undone what it had seen of the steps.
        solver.assign([Fact::AtMost(y, 9)]).unwrap();
        assert_eq!(
            (solver.propagate(Effort::Cheap), solver.bounds(x)),
            (Ok(Outcome::Consistent), Ok((0, 8)))
        );
    }
}
