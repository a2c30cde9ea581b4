//! Reserves that fill: those that grow, and those that may not.

use std::alloc::{GlobalAlloc, Layout, System};
use std::mem::MaybeUninit;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use secateur::{Effort, Error, ErrorKind, Fact, Generator, Integer, Literal, Outcome, Solver, Visit};

use crate::creeping::Climber;
use crate::harness::{solution_count, solver};

/// Each true switch raises all integers of a chain, so the changes of a branch grow with the square of its length.
fn staircase(solver: &mut Solver, steps: i64) -> Result<Vec<Literal>, Error> {
    let chain = (0..steps).map(|_| solver.integer(0, steps)).collect::<Result<Vec<_>, _>>()?;
    chain.windows(2).try_for_each(|pair| solver.linear([], [(pair[0], 1), (pair[1], -1)], i64::MIN, 0))?;
    let switches = (0..steps).map(|_| solver.boolean()).collect::<Result<Vec<_>, _>>()?;
    solver.linear(switches.iter().map(|&switch| (switch, 1)), [(chain[0], -1)], i64::MIN, 0)?;
    Ok(switches)
}

/// Sets the switches, a level each, and checks a reason on each.
fn climb(solver: &mut Solver, switches: &[Literal]) -> Result<(), Error> {
    for (step, &switch) in switches.iter().enumerate() {
        solver.push().and_then(|()| solver.assign([switch.into()]))?;
        assert_eq!(solver.propagate(Effort::Cheap)?, Outcome::Consistent);
        let (first, mut reason) = (Integer::from_index(0), Vec::new());
        solver.explain(Fact::AtLeast(first, step as i64 + 1), |premise| reason.push(premise))?;
        assert!(reason.into_iter().eq(switches[..=step].iter().map(|&switch| switch.into())));
    }
    Ok(())
}

#[test]
fn a_full_reserve_is_no_proof_and_does_no_harm() {
    let mut solver = solver();
    let switches = staircase(&mut solver, 30).unwrap();
    solver.set_option("reserve.bound_changes", 100).and_then(|()| solver.seal()).unwrap();
    assert_eq!(climb(&mut solver, &switches).unwrap_err().kind(), ErrorKind::OutOfMemory);
    assert_eq!(solver.propagate(Effort::Full).unwrap_err().kind(), ErrorKind::OutOfMemory);
    solver.pop_to(0).unwrap();
    assert_eq!(climb(&mut solver, &switches[..3]), Ok(()));
}

#[test]
fn the_root_needs_no_reserve_and_can_be_stopped() {
    let mut solver = solver();
    let (on, x) = (solver.boolean().unwrap(), solver.integer(0, 30_000).unwrap());
    solver.custom_filter(Climber { on, x, end: i64::MAX }, [on], [x], []).unwrap();
    solver.set_option("reserve.bound_changes", 0).and_then(|()| solver.seal()).unwrap();
    solver.set_option("budget.work", 1000).and_then(|()| solver.assign([on.into()])).unwrap();
    let mut stops = 0;
    while solver.propagate(Effort::Cheap) == Ok(Outcome::Stopped) {
        let known = solver.deductions().unwrap().last();
        assert!(stops == 0 || known == Some(Fact::AtLeast(x, solver.bounds(x).unwrap().0)));
        stops += 1;
    }
    assert!(stops > 3);
    assert_eq!(solver.propagate(Effort::Cheap), Ok(Outcome::Infeasible));
}

#[test]
fn clauses_between_solves_fill_their_reserve() {
    let mut solver = solver();
    let literals = [0; 4].map(|_| solver.boolean().unwrap());
    solver.set_option("reserve.clause_bytes", 5 * (12 + 4 * 4)).unwrap();
    solver.seal().unwrap();
    let block_one = |solver: &mut Solver| {
        assert_eq!(solver.solve([]), Ok(Outcome::Feasible));
        let others = literals
            .map(|literal| Fact::from(if solver.is_true(literal).unwrap() { !literal } else { literal }));
        solver.clause(others)
    };
    (0..5).for_each(|_| block_one(&mut solver).unwrap());
    assert_eq!(block_one(&mut solver).unwrap_err().kind(), ErrorKind::OutOfMemory);
    assert_eq!(solution_count(&mut solver), 11);
}

/// Counts the bytes that are held, and the most that ever were.
#[derive(Default)]
struct Counted {
    held: AtomicUsize,
    peak: AtomicUsize,
}

#[allow(unsafe_code)]
// SAFETY: it passes each call on to the system's allocator.
unsafe impl GlobalAlloc for Counted {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        self.peak.fetch_max(self.held.fetch_add(layout.size(), Relaxed) + layout.size(), Relaxed);
        // SAFETY: the caller's contract.
        unsafe { System.alloc(layout) }
    }

    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        self.held.fetch_sub(layout.size(), Relaxed);
        // SAFETY: the caller's contract.
        unsafe { System.dealloc(block, layout) }
    }
}

/// Builds and seals a model, and then uses one reserve far beyond its default.
type Load = fn(&mut Solver) -> Result<(), Error>;

const LOADS: [(&str, Load); 3] = [
    ("reserve.levels", |solver| solver.seal().and_then(|()| (0..100_000).try_for_each(|_| solver.push()))),
    ("reserve.bound_changes", |solver| {
        let switches = staircase(solver, 700)?;
        solver.seal().and_then(|()| climb(solver, &switches))
    }),
    ("reserve.clause_bytes", |solver| {
        let towns = solver.generate(Generator::Clique, 7)?;
        solver.circuit(towns, Visit::All).and_then(|()| solver.seal())?;
        let mut tours = 0;
        while solver.solve([])? == Outcome::Feasible {
            let others =
                Vec::from_iter(solver.chosen_arcs(towns)?.map(|arc| !solver.arc(towns, arc).unwrap()));
            solver.clause(others.into_iter().map(Fact::from))?;
            tours += 1;
        }
        assert_eq!(tours, 720);
        Ok(())
    }),
];

#[test]
fn a_default_reserve_grows_up_to_the_cap() {
    for (key, load) in LOADS {
        let run = |cap| {
            let counted = Counted::default();
            let result = load(&mut Solver::with_allocator(&counted, cap));
            assert_eq!(counted.held.into_inner(), 0, "{key}");
            (result, counted.peak.into_inner())
        };
        let (result, peak) = run(usize::MAX);
        assert_eq!((result, run(peak).0), (Ok(()), Ok(())), "{key}");
        let (result, capped) = run(peak / 3);
        assert!(result.is_err_and(|error| error.to_string().contains(key)) && capped <= peak / 3, "{key}");
    }
}

#[test]
fn a_reserve_that_is_set_or_in_a_buffer_does_not_grow() {
    for (key, load) in LOADS {
        let mut set = solver();
        set.set_option(key, 64).unwrap();
        assert_eq!(load(&mut set).unwrap_err().kind(), ErrorKind::OutOfMemory, "{key}");
        let mut buffer = vec![MaybeUninit::uninit(); 1 << 20];
        assert_eq!(load(&mut Solver::with_buffer(&mut buffer)).unwrap_err().kind(), ErrorKind::OutOfMemory);
    }
}
