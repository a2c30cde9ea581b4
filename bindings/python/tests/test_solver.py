"""Searching, driving, copying, and what a solver refuses."""

import copy
import gc
import pickle
import weakref
from collections.abc import Callable
from decimal import Decimal
from fractions import Fraction
from typing import Any

import numpy as np
import pytest
import secateur
from secateur import (
    BadArgumentError,
    BadHandleError,
    Degree,
    Direction,
    Effort,
    Relation,
    Solver,
    State,
    Status,
    WrongPhaseError,
)
from support import count, pigeons, tours, weighted_tours


def weights_of(weights: Any) -> list[int]:
    """What the library has received as the weights of three arcs."""
    solver = Solver()
    graph = solver.graph(Direction.DIRECTED, 2, [0] * 3, [1] * 3)
    total = solver.weight(graph, weights)
    solver.seal()
    received = []
    for chosen in range(3):
        solver.solve(graph.arc(arc) if arc == chosen else ~graph.arc(arc) for arc in range(3))
        received.append(solver.value(total))
    return received


@pytest.mark.parametrize(
    "weights",
    [
        *(
            np.array([1, 0, 100], kind)
            for kind in ["i1", "u1", ">i2", ">u4", "<i8", ">i8", "u8", "f2", ">f8", "g", "O"]
        ),
        np.array([100, 7, 0, 7, 1])[::-2],
        np.array([[1, 9], [0, 9], [100, 9]])[:, 0],
        np.frombuffer(b"x" + np.array([1, 0, 100]).tobytes(), int, offset=1),
        np.ma.array([1, 0, 100]),
        [1.0, -0.0, 1e2],
        (True, np.False_, np.float32(100)),
        [Fraction(2, 2), np.uint64(0), Decimal("100.0")],
        bytearray([1, 0, 100]),
    ],
)
def test_whole_numbers_of_any_type_arrive(weights: Any) -> None:
    assert weights_of(weights) == [1, 0, 100]


def test_large_numbers_arrive_exactly() -> None:
    assert weights_of([2**60 + 1, 2.0, -(2**60) - 1]) == [2**60 + 1, 2, -(2**60) - 1]
    assert weights_of(np.int8(-3)) == [-3] * 3
    solver = Solver()
    assert solver.bounds(solver.integer(-(2**63), 2**63 - 1)) == (-(2**63), 2**63 - 1)


@pytest.mark.parametrize(
    "weights",
    [
        *(
            [1, 2, bad]
            for bad in [2.5, np.nan, np.inf, 2**63, -(2**63) - 1, 2.0**63, None, "3", 1j, Fraction(1, 2)]
        ),
        *([1, 2, bad] for bad in [np.float32(2.5), Decimal("NaN"), np.ma.masked, [3]]),
        *(np.array([1, 2, bad]) for bad in [2.5, np.nan, -np.inf, 2.0**63, 1j, "3"]),
        [1.0, 2.0, 2.5],
        np.array([1, 2, 2**64 - 1], np.uint64),
        np.array([1, 2, 3], "m8[ns]"),
        np.ma.array([1, 2, 3], mask=[0, 0, 1]),
        np.ones((3, 1), int),
        [1],
        [1, 2],
        {0: 1, 1: 2, 2: 3},
        {1, 2, 3},
        b"123",
        2.5,
        None,
    ],
)
def test_other_numbers_are_refused(weights: Any) -> None:
    with pytest.raises((BadArgumentError, TypeError), match="weights"):
        weights_of(weights)


@pytest.mark.parametrize(
    ("error", "call"),
    [
        (BadArgumentError, lambda s, g: s.graph(Direction.DIRECTED, 2, np.array([-1]), [0])),
        (BadArgumentError, lambda s, g: s.graph(Direction.DIRECTED, 2, np.array([2**32]), [0])),
        (BadArgumentError, lambda s, g: s.graph(Direction.DIRECTED, 2**32 + 2, [0], [1])),
        (BadArgumentError, lambda s, g: s.graph(Direction.DIRECTED, 2, [0, 1], [1])),
        (BadArgumentError, lambda s, g: s.graph(Direction.DIRECTED, 2, [0], [2])),
        (BadArgumentError, lambda s, g: s.integer(2, 1)),
        (BadArgumentError, lambda s, g: s.integer(0, 2**63)),
        (BadArgumentError, lambda s, g: s.reachable(g, 2**32)),
        (BadArgumentError, lambda s, g: s.precedences(g, [0, 1], [2])),
        (BadArgumentError, lambda s, g: s.set_option("seed\0x", 1)),
        (BadArgumentError, lambda s, g: s.set_option("seed", -1)),
        (BadArgumentError, lambda s, g: s.statistic("wörk")),
        (BadArgumentError, lambda s, g: s.set_time_limit(-1)),
        (BadHandleError, lambda s, g: g.arc(-1)),
        (BadHandleError, lambda s, g: g.node(4)),
        (BadHandleError, lambda s, g: s.clause([Solver().boolean()])),
        (BadHandleError, lambda s, g: s.clause([Solver().integer(0, 1).at_most(0)])),
        (BadHandleError, lambda s, g: s.acyclic(tours(4)[1])),
        (BadHandleError, lambda s, g: s.tree(g, Solver().integer(1, 1))),
        (TypeError, lambda s, g: s.clause([1])),
        (TypeError, lambda s, g: s.tree(g, 1)),
        (TypeError, lambda s, g: s.degree_limits(g, Relation.EQUAL, 0, 0)),
        (TypeError, lambda s, g: s.clause([g.arc(0) or g.arc(1)])),
        (TypeError, lambda s, g: bool(Status.INFEASIBLE)),
        (TypeError, lambda s, g: bool(State.FALSE)),
        (WrongPhaseError, lambda s, g: s.solve()),
        (secateur.TooLargeError, lambda s, g: s.weight(g, 2**61)),
    ],
)
def test_misuse_changes_nothing(error: type[Exception], call: Callable[..., Any]) -> None:
    solver, graph = tours(4)
    with pytest.raises(error):
        call(solver, graph)
    assert count(pickle.loads(pickle.dumps(solver))) == count(solver) == 6


def test_errors_have_the_librarys_text() -> None:
    solver, graph = tours(3)
    with pytest.raises(BadHandleError, match=r"secateur_reachable: .*7"):
        solver.reachable(graph, 7)
    for memory in (0, 20_000):
        with pytest.raises(secateur.OutOfMemoryError, match="secateur_") as caught:
            Solver(memory).generate(secateur.Generator.CLIQUE, 100)
        assert isinstance(caught.value, MemoryError)


def test_facts() -> None:
    solver = Solver()
    literal, x = solver.boolean(), solver.integer(0, 9)
    assert ~~literal == literal != ~literal and (~literal).number == -1 and literal.bound is None
    assert ~x.at_least(5) == x.at_most(4) and x.at_most(4).bound == (x, Relation.AT_MOST, 4)
    assert literal != Solver().boolean() and pickle.loads(pickle.dumps(~literal)) == ~literal
    with pytest.raises(BadArgumentError, match="no opposite"):
        _ = ~x.at_most(2**63 - 1)


@pytest.mark.parametrize(
    "clone", [Solver.copy, copy.copy, copy.deepcopy, lambda s: pickle.loads(pickle.dumps(s))]
)
def test_handles_carry_over_to_a_copy(clone: Callable[[Solver], Solver]) -> None:
    source, graph = tours(5)
    total = source.weight(graph, 1)
    source.set_option("budget.decisions", 1000)
    twin = clone(source)
    assert twin.arc(graph, 3) == graph.arc(3)
    own = [(s.boolean(), s.integer(0, 0), s.graph(Direction.DIRECTED, 0, [], [])) for s in (source, twin)]
    for solver, (literal, integer, empty) in zip((twin, source), own, strict=True):
        for use, handle in [(solver.state, literal), (solver.bounds, integer), (solver.arc_count, empty)]:
            with pytest.raises(BadHandleError, match="another solver"):
                use(handle)
    twin.seal()
    twin.assign([graph.arc(0), own[1][0]])
    twin.clause([~graph.arc(5)])
    twin.push()
    twin.assign([graph.arc(6)])
    third = clone(twin)
    twin.close()
    third.degree_limits(graph, Degree.OUT, 1, 1)
    assert (count(source), count(third)) == (48, 4)
    assert third.minimize(total, [own[1][0]]) is Status.OPTIMAL and third.value(total) == 5


def test_a_closed_solver_refuses() -> None:
    with Solver() as solver:
        literal = solver.boolean()
    solver.close()
    for call in (solver.seal, solver.copy, lambda: solver.state(literal), lambda: pickle.dumps(solver)):
        with pytest.raises(WrongPhaseError, match="closed"):
            call()


def test_a_solver_with_callbacks_is_collected() -> None:
    solver, graph = tours(3)
    solver.custom_filter(lambda _, own=solver: None, graphs=[graph])
    solver.set_stop_callback(solver.level)
    solver.set_solution_callback(lambda _: None)
    native = weakref.ref(solver._native)
    del solver
    gc.collect()
    assert native() is None


def test_maximizing() -> None:
    solver = Solver()
    x, y = solver.integer(0, 10**9), solver.integer(0, 10**9)
    solver.linear([(x, 10**10)], min=0)
    solver.linear([(y, 1), (x, -1)], min=3)
    solver.seal()
    assert solver.maximize(x) is Status.OPTIMAL
    assert (solver.value(x), solver.upper_bound(), solver.lower_bound()) == (10**9 - 3, 10**9 - 3, None)
    assert solver.minimize(x) is Status.OPTIMAL and solver.upper_bound() is None


def test_stopping_resuming_and_cutting_off() -> None:
    solver, graph, total, weights = weighted_tours(7, 0)
    solver.seal()
    assert solver.minimize(total) is Status.OPTIMAL
    least, arcs = solver.value(total), solver.chosen_arcs(graph)
    assert least == solver.lower_bound() == sum(weights[arc] for arc in arcs) and solver.is_true(
        graph.arc(arcs[0])
    )
    solver.set_hint(map(graph.arc, arcs))
    assert (
        solver.solve() is Status.FEASIBLE
        and solver.chosen_arcs(graph) == arcs
        and solver.lower_bound() is None
    )
    solver = solver.copy()
    solver.seal()
    solver.set_option("budget.decisions", 1)
    assert solver.minimize(total) is Status.STOPPED
    solver.set_option("budget.decisions", 0)
    solver.cut_off(least - 2)
    assert solver.resume() is Status.INFEASIBLE


def test_a_time_limit_of_zero_is_a_limit() -> None:
    solver, _ = tours(30)
    solver.seal()
    solver.set_time_limit(0)
    assert solver.count() is Status.STOPPED


def test_cores_and_learnt_clauses() -> None:
    solver, graph = tours(4)
    solver.seal()
    wishes = [graph.node(0), graph.arc(0), graph.arc(8), graph.arc(1)]
    assert solver.solve(wishes) is Status.INFEASIBLE
    assert set(wishes) >= set(solver.core()) >= {graph.arc(0), graph.arc(1)}
    status, core = solver.minimal_core(wishes)
    assert status is Status.INFEASIBLE and set(core or ()) == {graph.arc(0), graph.arc(1)}
    assert solver.minimal_core(wishes[:2]) == solver.minimal_core([]) == (Status.FEASIBLE, None)
    solver, graph, total, _ = weighted_tours(8, 0)
    solver.set_option("search.learning", 2)
    twin = solver.copy()
    solver.seal()
    solver.minimize(total)
    clauses = solver.learnt_clauses()
    assert sum(map(len, clauses)) > 64
    for clause in clauses:
        twin.clause(clause)
    assert count(twin) == 5040


def test_split_parts_hold_each_solution_once() -> None:
    solver, graph = tours(6)
    solver.seal()
    status, parts = solver.split(7, assumptions=[~graph.arc(0)])
    counts = []
    for facts in parts:
        solver.count([~graph.arc(0), *facts])
        counts.append(solver.statistic("solutions"))
    assert (status, len(parts), sum(counts)) == (Status.OK, 7, 96)
    solver = pigeons(1)
    solver.seal()
    assert solver.split(4) == (Status.INFEASIBLE, [])


def test_a_host_reads_long_lists_whole() -> None:
    solver = Solver()
    literals, x = [solver.boolean() for _ in range(128)], solver.integer(0, 200)
    solver.linear([*((literal, 1) for literal in literals), (x, -1)], 0, 0)
    solver.seal()
    assert solver.propagate() is Status.OK and solver.deductions() == [x.at_most(128)]
    solver.push()
    solver.assign([x.at_least(128)])
    assert solver.propagate(Effort.CHEAP) is Status.OK and set(solver.deductions()) == set(literals)
    assert solver.deductions() == [] and solver.state(~literals[0]) is State.FALSE and solver.level() == 1
    solver.pop_to(0)
    solver.push()
    solver.assign(literals)
    solver.propagate()
    assert solver.bounds(x) == (128, 128) and solver.explain(x.at_least(128)) == literals
    solver.pop_to(0)
    solver.push()
    solver.assign([*literals, x.at_most(127)])
    assert solver.propagate() is Status.INFEASIBLE and set(solver.explain_conflict()) == {
        *literals,
        x.at_most(127),
    }


def test_narrow_and_check() -> None:
    solver, graph = tours(3)
    total = solver.weight(graph, range(6))
    solver.seal()
    given = {graph.arc(0): State.TRUE, graph.arc(1): State.OPEN}
    narrowed = {graph.arc(0): State.TRUE, graph.arc(1): State.FALSE}
    assert solver.narrow(given, {total: (0, 99)}) == (Status.OK, narrowed, {total: (7, 7)})
    assert solver.narrow(given, {total: (8, 99)})[0] is Status.INFEASIBLE
    assert solver.check([graph.arc(0)]) is Status.FEASIBLE
    assert solver.check([graph.arc(0), graph.arc(1)]) is Status.INFEASIBLE
