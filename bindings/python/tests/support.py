"""Models that several tests share."""

import random
from collections.abc import Iterable
from dataclasses import replace
from itertools import combinations, permutations
from pathlib import Path
from typing import Any

import networkx as nx
from secateur import Direction, Graph, Integer, Solver, Status, Visit, _worker

ROOT = Path(__file__).resolve().parents[3]


def add_complete(solver: Solver, nodes: int, direction: Direction = Direction.DIRECTED) -> Graph:
    pairs = (permutations if direction is Direction.DIRECTED else combinations)(range(nodes), 2)
    return solver.graph(direction, nodes, *zip(*pairs, strict=True))


def tours(nodes: int) -> tuple[Solver, Graph]:
    """An unsealed model with (nodes - 1)! solutions."""
    solver = Solver()
    graph = add_complete(solver, nodes)
    solver.circuit(graph, Visit.ALL)
    return solver, graph


def weighted_tours(nodes: int, seed: int) -> tuple[Solver, Graph, Integer, list[int]]:
    """The cost is a plain sum, doubled so that presolve does not know it and much is left to search."""
    solver, graph = tours(nodes)
    generator = random.Random(seed)
    weights = [generator.randint(-20, 100) for _ in range(graph.arc_count)]
    total = solver.integer(-20 * nodes, 100 * nodes)
    solver.linear([*((graph.arc(arc), 2 * weight) for arc, weight in enumerate(weights)), (total, -2)], 0, 0)
    return solver, graph, total, weights


def pigeons(holes: int) -> Solver:
    """An unsealed model without a solution, whose proof takes many failures."""
    solver = Solver()
    sits = [[solver.boolean() for _ in range(holes)] for _ in range(holes + 1)]
    for pigeon in sits:
        solver.clause(pigeon)
    for hole in zip(*sits, strict=True):
        for a, b in combinations(hole, 2):
            solver.clause([~a, ~b])
    return solver


def count(solver: Solver) -> int:
    solver.seal()
    assert solver.count() is not Status.STOPPED
    return solver.statistic("solutions")


def solutions(solver: Solver, integers: Iterable[Integer]) -> set[tuple[int, ...]]:
    solver.seal()
    found, status = set(), solver.solve()
    while status is Status.FEASIBLE:
        found.add(tuple(map(solver.value, integers)))
        status = solver.next_solution()
    return found


def hard_graph(nodes: int = 300) -> Any:
    """A complete graph whose cheapest tour is far harder to prove than a first tour is to find."""
    generator = random.Random(1)
    points = [complex(generator.random(), generator.random()) * 10_000 for _ in range(nodes)]
    return nx.Graph(
        (a, b, {"weight": round(abs(points[a] - points[b]))}) for a, b in combinations(range(nodes), 2)
    )


def without_a_head_start(work: Any, task: Any) -> Any:
    """Does a task of a split search. Until the whole is split, it cuts that search short and forgets it."""
    if task.made > 1:
        return work(task)
    _worker.release(task.question.key)
    if task.offer is not None and task.offer.pieces == 1:
        task = replace(task, offer=replace(task.offer, seconds=0))
    report = work(task)
    _worker.release(task.question.key)
    return report
