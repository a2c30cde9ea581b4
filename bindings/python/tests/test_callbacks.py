"""Callbacks, threads and signals."""

import pickle
import signal
import subprocess
import sys
import threading
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import Any

import pytest
from secateur import BadArgumentError, Fact, Scope, Solver, State, Status, WrongPhaseError
from support import count, tours, weighted_tours


class Mistake(Exception):
    pass


def mistake(*_: object) -> None:
    raise Mistake


def test_a_filter_deduces_fails_and_explains() -> None:
    solver = Solver()
    a, b, x = solver.boolean(), solver.boolean(), solver.integer(0, 3)

    def propagate(scope: Scope) -> None:
        if scope.state(b) is State.TRUE and scope.bounds(x)[1] == 0:
            scope.fail(2)
        if scope.state(a) is State.TRUE:
            scope.deduce(x.at_least(2), 1)
            assert scope.bounds(x)[0] >= 2

    asked = []

    def explain(scope: Scope, fact: Fact | None, tag: int) -> None:
        asked.append((fact, tag))
        for reason in [a] if tag == 1 else [b, x.at_most(0)]:
            scope.cite(reason)

    solver.custom_filter(propagate, explain, literals=[a, b], integers=[x])
    assert count(solver) == 11
    solver.push()
    solver.assign([b, a])
    assert solver.propagate() is Status.OK and solver.explain(x.at_least(2)) == [a]
    assert asked[-1] == (x.at_least(2), 1)
    solver.pop_to(0)
    solver.push()
    solver.assign([~a, b, x.at_most(0)])
    assert solver.propagate() is Status.INFEASIBLE and solver.explain_conflict() == [b, x.at_most(0)]
    assert asked[-1] == (None, 2)
    for clone in (Solver.copy, pickle.dumps):
        with pytest.raises(BadArgumentError, match="cannot be copied"):
            clone(solver)


def test_a_branching_rule_decides() -> None:
    for wish in (1, 3):
        solver, graph = tours(5)
        solver.set_option("search.proposals", 0)
        arc = graph.arc(wish)
        solver.branching_rule(lambda scope, arc=arc: arc if scope.state(arc) is State.OPEN else None)
        solver.seal()
        assert solver.solve() is Status.FEASIBLE and solver.is_true(arc)


def test_the_solution_callback_reads_and_stops() -> None:
    solver, _, total, _ = weighted_tours(8, 0)
    solver.seal()
    costs = []
    solver.set_solution_callback(lambda seen: costs.append(seen.value(total)) or len(costs) == 1)
    assert solver.minimize(total) is Status.STOPPED and len(costs) == 1
    assert solver.resume() is Status.OPTIMAL
    assert costs == sorted(set(costs), reverse=True) and costs[-1] == solver.value(total) < costs[0]
    solver.set_solution_callback(None)
    costs.clear()
    assert solver.minimize(total) is Status.OPTIMAL and not costs


@pytest.mark.parametrize(
    "kind", ["set_stop_callback", "set_solution_callback", "branching_rule", "custom_filter"]
)
@pytest.mark.parametrize("deed", ["raise", "close", "push"])
def test_an_exception_comes_out_of_the_call(kind: str, deed: str) -> None:
    solver, graph, total, _ = weighted_tours(8, 0)
    deeds = [{"raise": mistake, "close": solver.close, "push": solver.push}[deed]]

    def callback(*given: Any) -> None:
        # A filter that gave up at level 0 would end the solver for good.
        if deeds and (kind != "custom_filter" or given[0].state(graph.arc(0)) is not State.OPEN):
            deeds.pop()()

    getattr(solver, kind)(callback, **({"graphs": [graph]} if kind == "custom_filter" else {}))
    solver.seal()
    with pytest.raises(Mistake if deed == "raise" else WrongPhaseError):
        solver.minimize(total)
    assert solver.count() is Status.FEASIBLE and solver.statistic("solutions") == 5040


def test_an_exception_comes_out_of_explain() -> None:
    solver = Solver()
    a, b = solver.boolean(), solver.boolean()
    solver.custom_filter(
        lambda s: s.deduce(b) if s.state(a) is State.TRUE else None, mistake, literals=[a, b]
    )
    solver.seal()
    solver.push()
    solver.assign([a])
    solver.propagate()
    with pytest.raises(Mistake):
        solver.explain(b)


@pytest.mark.parametrize(
    ("error", "propagate"),
    [
        (BadArgumentError, lambda scope, other: scope.state(other)),
        (BadArgumentError, lambda scope, other: scope.deduce(Solver().boolean())),
        (TypeError, lambda scope, other: False),
        (WrongPhaseError, lambda scope, other: ThreadPoolExecutor(1).submit(scope.fail).result()),
    ],
)
def test_a_misused_scope_gives_no_answer(error: type[Exception], propagate: Any) -> None:
    solver, scopes = Solver(), []
    watched, other = solver.boolean(), solver.boolean()
    solver.custom_filter(lambda scope: scopes.append(scope) or propagate(scope, other), literals=[watched])
    solver.seal()
    with pytest.raises(error):
        solver.solve()
    with pytest.raises(WrongPhaseError, match="within its callback"):
        scopes[0].state(watched)


def test_other_threads_run_and_are_refused() -> None:
    solver, _ = tours(30)
    solver.seal()
    begun, enough = threading.Event(), threading.Event()
    solver.set_stop_callback(lambda: begun.set() or enough.is_set())
    with ThreadPoolExecutor(1) as pool:
        counting = pool.submit(solver.count)
        try:
            assert begun.wait(60)
            for call in (solver.close, solver.level, solver.copy, solver.solve):
                with pytest.raises(WrongPhaseError, match="another thread"):
                    call()
        finally:
            enough.set()
    assert counting.result() is Status.STOPPED and solver.statistic("solutions") > 0


def test_few_polls_take_the_gil() -> None:
    solver, _ = tours(30)
    solver.seal()
    asked = []
    solver.set_stop_callback(lambda: asked.append(1))
    solver.set_time_limit(0.25)
    assert solver.count() is Status.STOPPED
    assert 1 <= len(asked) <= 4


# It says that it is ready from another thread, once the main one is inside the library and has let it run.
CHILD = """
import signal, sys, threading, time
from concurrent.futures import ThreadPoolExecutor
import secateur, support

signal.signal(signal.SIGINT, signal.default_int_handler)
def announce():
    start = time.process_time()
    while time.process_time() < start + 0.3:
        time.sleep(0.01)
    print("ready", flush=True)

solver, _ = support.tours(30)
solver.seal()
graph = support.hard_graph(500)
threading.Thread(target=announce).start()
try:
    {call}
except KeyboardInterrupt:
    {then}
    print("interrupted")
"""


@pytest.mark.parametrize(
    ("call", "then"),
    [
        ("solver.count()", "solver.set_time_limit(0.01); assert solver.resume() is secateur.Status.STOPPED"),
        ("secateur.tour(graph)", "pass"),
        ("secateur.SplitSearch(solver, pool := ThreadPoolExecutor(2)).count()", "pool.shutdown()"),
        ("while True: solver.level()", "ThreadPoolExecutor(1).submit(solver.close).result()"),
    ],
)
def test_ctrl_c_stops_a_search(call: str, then: str) -> None:
    command = [sys.executable, "-c", CHILD.format(call=call, then=then)]
    with subprocess.Popen(command, cwd=Path(__file__).parent, stdout=subprocess.PIPE, text=True) as child:
        try:
            assert child.stdout is not None and child.stdout.readline() == "ready\n"
            child.send_signal(signal.SIGINT)
            assert child.communicate(timeout=60)[0] == "interrupted\n" and child.returncode == 0
        finally:
            child.kill()


def test_python_may_exit_while_a_daemon_searches() -> None:
    script = "import support, threading, time; solver, _ = support.tours(30); solver.seal()\n"
    script += "threading.Thread(target=solver.count, daemon=True).start(); time.sleep(0.1)"
    done = subprocess.run(
        [sys.executable, "-c", script], cwd=Path(__file__).parent, capture_output=True, timeout=60
    )
    assert (done.returncode, done.stderr) == (0, b"")


# PR_SET_MDWE with PR_MDWE_REFUSE_EXEC_GAIN, which is what systemd's MemoryDenyWriteExecute sets.
HARDENED = """
import ctypes, mmap, sys
if ctypes.CDLL(None).prctl(65, *map(ctypes.c_ulong, (1, 0, 0, 0))):
    sys.exit(77)
import pytest, test_callbacks as tests
with pytest.raises(PermissionError):
    mmap.mmap(-1, 4096, prot=mmap.PROT_WRITE | mmap.PROT_EXEC)
tests.test_a_filter_deduces_fails_and_explains()
tests.test_a_branching_rule_decides()
tests.test_the_solution_callback_reads_and_stops()
tests.test_an_exception_comes_out_of_the_call("set_stop_callback", "raise")
"""


def test_callbacks_need_no_memory_that_is_writable_and_executable() -> None:
    done = subprocess.run([sys.executable, "-c", HARDENED], cwd=Path(__file__).parent, timeout=60)
    if done.returncode == 77:
        pytest.skip("this kernel cannot forbid such memory")
    assert done.returncode == 0
