//! The caller's own filters and branching rules.

use std::sync::atomic::{AtomicU32, Ordering::Relaxed};

use proptest::prelude::*;
use secateur::{
    CustomFilter, Effort, Error, ErrorKind, Fact, Graph, Halted, Integer, Literal, Outcome, Relation, Scope,
    Solver,
};

use crate::graphs::{Plain, graphs, pairs};
use crate::harness::{Case, Variables, check, refused, solver};

#[derive(Clone, Copy, Debug, PartialEq)]
enum Reasons {
    Precise,
    Missing,
    /// These misuse the scope and hide it, so that what they cite is too little.
    CitesItsConclusion,
    ReadsUnwatched,
    Deduces,
}

/// `count` is the number of true literals.
struct Among {
    literals: Vec<Literal>,
    count: Integer,
    unwatched: Literal,
    reasons: Reasons,
}

const TOO_MANY: u32 = 1;
const TOO_FEW: u32 = 2;

impl Among {
    fn with_state(&self, scope: &Scope, state: Option<bool>) -> Result<Vec<Literal>, Halted> {
        let states =
            self.literals.iter().map(|&literal| scope.state(literal)).collect::<Result<Vec<_>, _>>()?;
        Ok(self.literals.iter().zip(states).filter(|pair| pair.1 == state).map(|pair| *pair.0).collect())
    }
}

impl CustomFilter for Among {
    fn propagate(&self, scope: &mut Scope) -> Result<(), Halted> {
        let (least, open) = (self.with_state(scope, Some(true))?.len() as i64, self.with_state(scope, None)?);
        let (most, (min, max)) = (least + open.len() as i64, scope.bounds(self.count)?);
        if least > max {
            return scope.fail(TOO_MANY);
        }
        scope.deduce(Fact::AtLeast(self.count, least), TOO_MANY)?;
        scope.deduce(Fact::AtMost(self.count, most), TOO_FEW)?;
        // One a run, which leaves the rest to the next.
        match open.first() {
            Some(&literal) if least == max => scope.deduce(!literal, TOO_MANY),
            Some(&literal) if most == min => scope.deduce(literal, TOO_FEW),
            _ => Ok(()),
        }
    }

    fn explain(&self, scope: &mut Scope, fact: Option<Fact>, tag: u32) -> Result<(), Halted> {
        let misused = match (self.reasons, fact) {
            (Reasons::Missing, _) => return Err(Halted::Error),
            (Reasons::CitesItsConclusion, Some(fact)) => scope.cite(fact),
            (Reasons::ReadsUnwatched, _) => scope.state(self.unwatched).map(drop),
            (Reasons::Deduces, _) => scope.deduce(self.literals[0], 0),
            _ => {
                let (min, max) = scope.bounds(self.count)?;
                if let Some(Fact::Literal(literal)) = fact {
                    assert_eq!(scope.state(literal), Ok(None), "it was open just before");
                }
                for literal in self.with_state(scope, Some(tag == TOO_MANY))? {
                    scope.cite(if tag == TOO_MANY { literal } else { !literal })?;
                }
                return match fact {
                    Some(Fact::AtLeast(..) | Fact::AtMost(..)) => Ok(()),
                    _ if tag == TOO_MANY => scope.cite(Fact::AtMost(self.count, max)),
                    _ => scope.cite(Fact::AtLeast(self.count, min)),
                };
            }
        };
        assert_eq!(misused, Err(Halted::Error));
        Ok(())
    }
}

/// Counts a graph's nodes and arcs, and one negated Boolean.
#[derive(Debug)]
struct Counted {
    graph: Plain,
    range: (i64, i64),
    reasons: Reasons,
    branches: bool,
}

impl Case for Counted {
    fn post(&self, solver: &mut Solver) -> Result<Variables, Error> {
        let (unwatched, graph, last) = (solver.boolean()?, self.graph.post(solver)?, solver.boolean()?);
        let count = solver.integer(self.range.0, self.range.0 + self.range.1)?;
        let literals = [self.graph.literals(solver, graph), vec![!last]].concat();
        let among = &*Box::leak(Box::new(Among { literals, count, unwatched, reasons: self.reasons }));
        solver.custom_filter(among, [!last], [count], [graph])?;
        if self.branches {
            solver.branching_rule(move |scope| {
                let (min, max) = scope.bounds(count)?;
                let open = among.with_state(scope, None)?.pop().map(Fact::from);
                Ok(if min < max { Some(Fact::AtLeast(count, max)) } else { open })
            })?;
        }
        let free = among.literals.iter().chain([&unwatched]).map(|&literal| literal.into()).collect();
        Ok(Variables { free, derived: vec![count.into()] })
    }

    fn holds(&self, free: &[i64]) -> Option<Vec<i64>> {
        let (nodes, count) = (&free[self.graph.arcs.len()..], free[..free.len() - 1].iter().sum::<i64>());
        let has_ends =
            self.graph.chosen(free).arcs.iter().all(|&(a, b)| nodes[a as usize] * nodes[b as usize] == 1);
        (has_ends && (0..=self.range.1).contains(&(count - self.range.0))).then(|| vec![count])
    }

    fn is_exact(&self) -> bool {
        self.graph.arcs.is_empty()
    }

    fn can_be_copied(&self) -> bool {
        false
    }
}

#[test]
fn a_filter_and_a_rule_of_the_callers_are_sound_whatever_its_reasons_misuse() {
    use Reasons::*;
    let reasons =
        prop::sample::select(vec![Precise, Precise, Missing, CitesItsConclusion, ReadsUnwatched, Deduces]);
    let graphs = prop_oneof![graphs(3, 3, 1), graphs(4, 0, 0)];
    let cases = (graphs, (0..5i64, 0..3i64), reasons, any::<bool>());
    check(
        150,
        cases.prop_map(|(graph, range, reasons, branches)| Counted { graph, range, reasons, branches }),
    );
}

#[test]
fn a_reason_is_the_callers_or_else_all_that_it_watches() {
    for reasons in [Reasons::Precise, Reasons::Missing, Reasons::CitesItsConclusion] {
        let mut solver = solver();
        let [a, b, c, unwatched] = [(); 4].map(|()| solver.boolean().unwrap());
        let count = solver.integer(0, 1).unwrap();
        let among = Box::leak(Box::new(Among { literals: vec![a, b, c], count, unwatched, reasons }));
        solver.custom_filter(&*among, [a, b, c], [count], []).and_then(|()| solver.seal()).unwrap();
        solver.push().and_then(|()| solver.assign([unwatched, !a, b].map(Fact::from))).unwrap();
        assert_eq!(solver.propagate(Effort::Cheap), Ok(Outcome::Consistent));
        let mut reason = Vec::new();
        solver.explain((!c).into(), |fact| reason.push(fact)).unwrap();
        let all = [(!a).into(), b.into(), Fact::AtLeast(count, 1)];
        assert_eq!(reason, if reasons == Reasons::Precise { &all[1..2] } else { &all });
    }
}

type Body = fn(&mut Scope) -> Result<(), Halted>;

/// Runs its body once the first Boolean is true.
#[derive(Clone, Copy)]
struct Guarded(Body);

fn literal(number: i32) -> Literal {
    Literal::from_dimacs(number).unwrap()
}

impl CustomFilter for Guarded {
    fn propagate(&self, scope: &mut Scope) -> Result<(), Halted> {
        if scope.state(literal(1))? == Some(true) { self.0(scope) } else { Ok(()) }
    }
}

fn guarded(body: Body) -> Solver<'static> {
    let mut solver = solver();
    let ([watched, _], x) = ([(); 2].map(|()| solver.boolean().unwrap()), solver.integer(0, 1000).unwrap());
    solver.integer(0, 0).unwrap();
    let more = [(); 40].map(|()| solver.boolean().unwrap());
    solver.custom_filter(Guarded(body), more.into_iter().chain([watched]), [x], []).unwrap();
    solver.set_option("reserve.bound_changes", 20).and_then(|()| solver.seal()).unwrap();
    solver
}

#[test]
fn a_filter_that_cannot_go_on_gives_an_error_and_no_answer() {
    use ErrorKind::{BadArgument, OutOfMemory};
    let bodies: [(Body, _, _); 7] = [
        (|scope| scope.state(literal(2)).map(drop).or(Ok(())), BadArgument, "not in its scope"),
        (
            |scope| scope.state(literal(99)).map(drop).or(Err(Halted::Conflict)),
            BadArgument,
            "not in its scope",
        ),
        (
            |scope| scope.bounds(Integer::from_index(1)).map(drop).or(scope.fail(0)),
            BadArgument,
            "not in its scope",
        ),
        (|scope| scope.deduce(literal(2), 0), BadArgument, "not in its scope"),
        (|scope| scope.cite(literal(1)), BadArgument, "outside a reason"),
        (|_| Err(Halted::Error), BadArgument, "returned an error"),
        (
            |scope| {
                // Literals between the steps keep them from being merged.
                let step =
                    |min: i32| [Fact::AtLeast(Integer::from_index(0), min.into()), literal(min).into()];
                (3..43).flat_map(step).try_for_each(|fact| scope.deduce(fact, 0)).or(Ok(()))
            },
            OutOfMemory,
            "reserve",
        ),
    ];
    for (body, kind, cause) in bodies {
        let mut solver = guarded(body);
        refused(solver.count([literal(1).into()]), kind, cause);
        refused(solver.check([literal(1).into()]), kind, cause);
        solver.push().and_then(|()| solver.assign([literal(1).into()])).unwrap();
        (0..2).for_each(|_| refused(solver.propagate(Effort::Full), kind, cause));
        solver.pop_to(0).unwrap();
        assert_eq!(solver.solve([literal(-1).into()]), Ok(Outcome::Feasible));
    }
}

#[test]
fn a_conflict_counts_whether_it_is_returned_or_dropped() {
    let bodies: [Body; 3] = [
        |_| Err(Halted::Conflict),
        |scope| scope.fail(0).or(Ok(())),
        |scope| scope.deduce(literal(-1), 0).or(Ok(())),
    ];
    for body in bodies {
        assert_eq!(guarded(body).solve([literal(1).into()]), Ok(Outcome::Infeasible));
    }
}

#[test]
fn a_filter_on_what_is_not_there_is_refused() {
    let (mut solver, filter) = (solver(), Guarded(|_| Err(Halted::Conflict)));
    refused(solver.custom_filter(filter, [literal(1)], [], []), ErrorKind::BadHandle, "literal");
    refused(solver.custom_filter(filter, [], [Integer::from_index(0)], []), ErrorKind::BadHandle, "integer");
    refused(solver.custom_filter(filter, [], [], [Graph::from_index(0)]), ErrorKind::BadHandle, "graph");
    assert_eq!(solver.seal().and_then(|()| solver.solve([])), Ok(Outcome::Feasible));
}

#[test]
fn the_search_follows_a_rule_ahead_of_a_constraints_brancher() {
    static CALLS: AtomicU32 = AtomicU32::new(0);
    let mut solver = solver();
    let graph = Plain::clique(6).post(&mut solver).unwrap();
    solver.spanning_tree(graph).unwrap();
    let first = solver.arc(graph, 0).unwrap().to_dimacs();
    let last_open = move |scope: &Scope| {
        CALLS.fetch_add(1, Relaxed);
        let mut arcs = (first..first + 15).rev().map(literal);
        Ok(arcs.find(|&arc| scope.state(arc) == Ok(None)).map(Fact::from))
    };
    solver.branching_rule(last_open).unwrap();
    solver.set_option("search.proposals", 0).and_then(|()| solver.seal()).unwrap();
    assert_eq!(solver.solve([]), Ok(Outcome::Feasible));
    assert!(solver.chosen_arcs(graph).unwrap().eq(10..15));
    assert_eq!(solver.statistic("decisions"), Ok(CALLS.load(Relaxed).into()));
}

#[test]
fn a_rule_that_does_not_lead_takes_turns() {
    let calls = [1, 0].map(|leads| {
        let (calls, mut solver) = (&*Box::leak(Box::new(AtomicU32::new(0))), solver());
        let pigeons = Vec::from_iter((0..8).map(|_| solver.integer(1, 7).unwrap()));
        for (a, b) in pairs(8) {
            solver.compare(pigeons[a as usize], Relation::NotEqual, pigeons[b as usize]).unwrap();
        }
        let count = move |_: &Scope| Ok(None).inspect(|_| _ = calls.fetch_add(1, Relaxed));
        solver.branching_rule(count).and_then(|()| solver.set_option("search.learning", 2)).unwrap();
        solver.set_option("search.rule_leads", leads).and_then(|()| solver.seal()).unwrap();
        refused(solver.set_option("search.rule_leads", 1), ErrorKind::WrongPhase, "before sealing");
        assert_eq!(solver.solve([]), Ok(Outcome::Infeasible));
        (u64::from(calls.load(Relaxed)), solver.statistic("decisions").unwrap())
    });
    assert!(calls[0].0 == calls[0].1 && (1..calls[1].1).contains(&calls[1].0), "{calls:?}");
}

#[test]
fn a_rule_that_names_no_open_fact_gives_an_error() {
    let x = Integer::from_index(0);
    for (decision, cause) in [
        (Ok(literal(1).into()), "decided"),
        (Ok(literal(-1).into()), "decided"),
        (Ok(Fact::AtMost(x, i64::MAX)), "decided"),
        (Ok(literal(3).into()), "not in its scope"),
        (Ok(Fact::AtMost(Integer::from_index(1), 0)), "not in its scope"),
        (Err(Halted::Conflict), "returned an error"),
    ] {
        let mut solver = solver();
        let [fixed, _] = [(); 2].map(|()| solver.boolean().unwrap());
        solver.integer(0, 1).and_then(|_| solver.clause([fixed.into()])).unwrap();
        solver.branching_rule(move |_| decision.map(Some)).and_then(|()| solver.seal()).unwrap();
        refused(solver.count([]), ErrorKind::BadArgument, cause);
        assert_eq!(solver.propagate(Effort::Full), Ok(Outcome::Consistent));
    }
}
