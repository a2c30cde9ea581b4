"""Split searches, on threads, on processes and on a Dask cluster."""

import multiprocessing
import pickle
import random
from collections.abc import Iterator
from concurrent.futures import Executor, Future, ProcessPoolExecutor, ThreadPoolExecutor
from typing import Any

import pytest
import secateur
from distributed import Client, LocalCluster
from secateur import BadArgumentError, BadHandleError, Solver, SplitSearch, Status, _split, _worker
from support import hard_graph, pigeons, tours, weighted_tours, without_a_head_start


class Spy(Executor):
    """Passes tasks on, and keeps them with their futures. It makes sure that the whole is split."""

    def __init__(self, executor: Executor) -> None:
        self.executor, self.tasks = executor, list[tuple[Any, Future[Any]]]()

    def submit(self, function: Any, /, *args: Any, **kwargs: Any) -> Future[Any]:
        self.tasks.append((args[0], future := self.executor.submit(without_a_head_start, function, *args)))
        return future

    def parts(self) -> set[int]:
        return {
            future.result().part for _, future in self.tasks if future.done() and not future.cancelled()
        } - {None}


class Fickle(Executor):
    """Runs each task at once, in one of some pretended processes that now and then forget everything."""

    def __init__(self, seed: int) -> None:
        self.random = random.Random(seed)
        self.shelves = [_worker._Shelf() for _ in range(1 + seed % 4)]
        self.forgetfulness = [0, 0.2, 1][seed % 3]

    def submit(self, function: Any, /, *args: Any, **kwargs: Any) -> Future[Any]:
        _worker._shelf = self.random.choice(self.shelves)
        if self.random.random() < self.forgetfulness:
            _worker.release(args[0].question.key)
        (future := Future[Any]()).set_result(function(*pickle.loads(pickle.dumps(args))))
        return future


@pytest.fixture(autouse=True)
def short_slices(monkeypatch: pytest.MonkeyPatch) -> None:
    """So that small searches are split too."""
    monkeypatch.setattr(_split, "_SHORTEST_SLICE", 0.002)
    monkeypatch.setattr(_split, "_DELAYS_A_SLICE", 3)


@pytest.fixture(scope="module", params=["threads", "processes", "dask"])
def executor(request: pytest.FixtureRequest) -> Iterator[Executor]:
    if request.param == "dask":
        # Dask serves HTTP even without a dashboard, and by default on every interface.
        local = {"host": "127.0.0.1", "worker_dashboard_address": "127.0.0.1:0"}
        local["scheduler_kwargs"] = {"dashboard_address": "127.0.0.1:0", "dashboard": False}
        with LocalCluster(n_workers=2, threads_per_worker=1, **local) as cluster, Client(cluster) as client:
            yield client.get_executor()
    else:
        spawn = multiprocessing.get_context("spawn")
        with ThreadPoolExecutor(2) if request.param == "threads" else ProcessPoolExecutor(2, spawn) as pool:
            yield pool


def test_count(executor: Executor) -> None:
    solver, graph = tours(9)
    outcome = SplitSearch(solver, spy := Spy(executor), workers=2).count([~graph.arc(0)])
    assert (outcome.status, outcome.solutions) == (Status.FEASIBLE, 40_320 - 5040)
    assert len(spy.parts()) > 2


def test_solve(executor: Executor) -> None:
    refuted = SplitSearch(pigeons(7), Spy(executor), workers=2).solve()
    assert refuted.status is Status.INFEASIBLE
    with pytest.raises(TypeError, match="status"):
        bool(refuted)
    solver, graph, total, weights = weighted_tours(9, 1)
    solver.seal()
    outcome = SplitSearch(solver, executor).solve([total.at_most(150)], keep=[graph, total, ~graph.arc(0)])
    assert outcome.status is Status.FEASIBLE and outcome.values is not None
    arcs = outcome.values[graph]
    assert solver.check(map(graph.arc, arcs)) is Status.FEASIBLE and outcome.values[~graph.arc(0)] == (
        0 not in arcs
    )
    assert outcome.values[total] == sum(weights[arc] for arc in arcs) <= 150


def test_minimize_shares_the_best(executor: Executor) -> None:
    solver, graph, total, weights = weighted_tours(12, 2)
    outcome = SplitSearch(solver, spy := Spy(executor), workers=3).minimize(total, keep=[graph])
    solver.seal()
    assert solver.minimize(total) is outcome.status is Status.OPTIMAL and outcome.values is not None
    assert (
        solver.value(total) == outcome.cost == outcome.bound == sum(weights[a] for a in outcome.values[graph])
    )
    assert len(spy.parts()) > 2 and spy.tasks[-1][0].best is not None


def test_a_job(executor: Executor) -> None:
    graph = hard_graph(80)
    result = secateur.tour(graph, executor=executor, workers=2)
    assert result.graph == secateur.tour(graph).graph and result.size("weight") == result.graph["cost"]


def test_limits(executor: Executor) -> None:
    outcome = SplitSearch(tours(30)[0], executor, time_limit=0.2).count()
    assert outcome.status is Status.STOPPED
    solver, _, total, _ = weighted_tours(30, 0)
    spy = Spy(executor)
    split = SplitSearch(solver, spy, stop=lambda: sum(task.best is not None for task, _ in spy.tasks) > 3)
    outcome = split.minimize(total, keep=[total])
    assert outcome.status is Status.STOPPED and outcome.values == {total: outcome.cost}
    assert outcome.bound is not None and outcome.cost is not None and outcome.bound < outcome.cost


def test_out_of_memory_comes_back(executor: Executor) -> None:
    solver, _ = tours(12)
    solver.set_option("reserve.levels", 2)
    with pytest.raises(secateur.OutOfMemoryError):
        SplitSearch(solver, executor).count()


@pytest.mark.parametrize("seed", range(8))
def test_no_answer_depends_on_what_workers_remember(seed: int, monkeypatch: pytest.MonkeyPatch) -> None:
    monkeypatch.setattr(_worker, "_shelf", _worker._shelf)
    solver, _, total, _ = weighted_tours(9, seed)
    split = SplitSearch(solver, Fickle(seed), workers=1 + seed % 5)
    solver.seal()
    solver.minimize(total)
    least = solver.value(total)
    assert split.minimize(total).cost == least
    assert split.minimize(total, [total.at_most(least - 1)]).status is Status.INFEASIBLE
    solver.count([total.at_most(least + 200)])
    assert split.count([total.at_most(least + 200)]).solutions == solver.statistic("solutions")
    for slices in (2, 5, 20):
        stop = iter([False] * slices + [True]).__next__
        early = SplitSearch(solver, Fickle(seed), workers=3, stop=stop).minimize(total)
        assert (early.bound is None or early.bound <= least) and (early.cost is None or least <= early.cost)


def test_misuse() -> None:
    (solver, _), pool = tours(4), Executor()
    split = SplitSearch(solver, pool)
    for call in (
        lambda: split.solve(keep=[solver.boolean()]),
        lambda: split.minimize(Solver().integer(0, 1)),
    ):
        with pytest.raises(BadHandleError):
            call()
    with pytest.raises(BadArgumentError, match="worker"):
        SplitSearch(solver, pool, workers=0)
    solver.set_option("budget.work", 5)
    with pytest.raises(BadArgumentError, match="budget"):
        SplitSearch(solver, pool)
