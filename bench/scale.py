#!/usr/bin/env python3
"""Time each constraint at its usual size and at ten times that, and in 1,000 and 10,000 small copies.

Every model is easy, so a time that grows far more than tenfold shows a stall. It needs the Python package:
scale.py [NAME...]
"""

import argparse
import math
import time
from collections.abc import Callable
from itertools import pairwise
from typing import Any

from secateur import (
    Characteristic,
    Consistency,
    Degree,
    Direction,
    Generator,
    Growth,
    Relation,
    Solver,
    Status,
    Visit,
)

Model = Callable[[Any, int], object]
SMALL = 6
COPIES = (1_000, 10_000)


def grid(solver: Any, size: int, is_directed: bool = False, has_loop: bool = False) -> Any:
    """A grid of about so many nodes, which has a round trip."""
    rows = 2 * max(1, math.isqrt(size) // 2)
    nodes = size // rows * rows
    arcs = [(node, node + 1) for node in range(nodes) if (node + 1) % rows]
    arcs += [(node, node + rows) for node in range(nodes - rows)]
    arcs += [(head, tail) for tail, head in arcs] * is_directed + [(0, 0)] * has_loop
    direction = Direction.DIRECTED if is_directed else Direction.UNDIRECTED
    return solver.graph(direction, nodes, *zip(*arcs, strict=True))


def required(solver: Any, graph: Any) -> Any:
    """Requires every fifth node."""
    for node in range(0, solver.node_count(graph), 5):
        solver.clause([solver.node(graph, node)])
    return graph


def half_full(solver: Any, graph: Any) -> Any:
    """Requires half as many arcs as there are nodes."""
    arcs = [(solver.arc(graph, arc), 1) for arc in range(solver.arc_count(graph))]
    solver.linear(arcs, min=solver.node_count(graph) // 2)
    return graph


def fixed(solver: Any, value: int) -> Any:
    return solver.integer(value, value)


def ranges(solver: Any, count: int, high: int) -> list[Any]:
    return [solver.integer(0, high) for _ in range(count)]


def listed(solver: Any, count: int, values: int) -> list[Any]:
    return [solver.integer_with_values(range(values)) for _ in range(count)]


def booleans(solver: Any, count: int) -> list[Any]:
    return [solver.boolean() for _ in range(count)]


def tree(solver: Any, size: int) -> Any:
    graph = grid(solver, size, True, True)
    solver.tree(graph, fixed(solver, 1))
    return graph


def way(solver: Any, size: int) -> Any:
    graph = grid(solver, size, True)
    solver.path(graph, Visit.CHOSEN, [0], [solver.node_count(graph) - 1])
    return graph


def per_node(solver: Any, graph: Any, high: int) -> list[Any]:
    return ranges(solver, solver.node_count(graph), high)


def chain(post: Callable[[Any, Any, Any], object]) -> Model:
    """Posts something on each two neighbours in a list."""
    return lambda s, n: [post(s, x, y) for x, y in pairwise([s.integer(1, 10**6) for _ in range(n)])]


def operation(name: str) -> Model:
    return chain(lambda s, x, y: getattr(s, name)(x, s.integer(1, 3), y))


def counted(characteristic: Any) -> Model:
    return lambda s, n: s.characteristic(grid(s, n, True), characteristic, Relation.EQUAL, fixed(s, n // 3))


def cumulative(solver: Any, size: int) -> None:
    durations, demands = ([fixed(solver, 1 + task % period) for task in range(size)] for period in (5, 3))
    solver.cumulative(ranges(solver, size, 5 * size), durations, demands, fixed(solver, 4))


def table(solver: Any, size: int) -> None:
    solver.table(listed(solver, 3, 50), [row // period % 50 for row in range(size) for period in (1, 7, 50)])


def two_routes(solver: Any, size: int) -> None:
    """From the second node of the second row."""
    graph = grid(solver, size, True)
    solver.routes(
        required(solver, graph), Visit.CHOSEN, 2 * max(1, math.isqrt(size) // 2) + 1, fixed(solver, 2)
    )


def section(solver: Any, size: int) -> None:
    switch, graph = solver.boolean(), grid(solver, size)
    solver.clause([switch])
    solver.only_if(switch)
    solver.spanning_tree(graph)
    solver.only_if(None)


# Each has its usual size, which is that of a list or the nodes of a graph.
MODELS: dict[str, tuple[int, Model]] = {
    "clause": (5000, lambda s, n: [s.clause(pair) for pair in pairwise(booleans(s, n))]),
    "linear": (5000, lambda s, n: s.linear([(x, 1) for x in ranges(s, n, 9)], 4 * n, 4 * n)),
    "linear on Booleans": (5000, lambda s, n: s.linear([(x, 1) for x in booleans(s, n)], n // 2, n // 2)),
    "linear in a chain": (5000, chain(lambda s, x, y: s.linear([(y, 1), (x, -1)], min=1))),
    "linear_iff": (5000, chain(lambda s, x, y: s.linear_iff(s.boolean(), [(y, 1), (x, -1)], min=1))),
    "compare": (5000, chain(lambda s, x, y: s.compare(x, Relation.LESS, y))),
    "compare_iff": (5000, chain(lambda s, x, y: s.compare_iff(s.boolean(), x, Relation.EQUAL, y))),
    "absolute": (5000, chain(lambda s, x, y: s.absolute(x, y))),
    **{name: (5000, operation(name)) for name in ("product", "quotient", "remainder")},
    "maximum": (5000, lambda s, n: s.maximum(ranges(s, n, 99), s.integer(50, 99))),
    "element": (5000, lambda s, n: s.element(s.integer(0, n), ranges(s, n, 99), s.integer(50, 99))),
    "table": (5000, table),
    "cumulative": (300, cumulative),
    "alldifferent": (5000, lambda s, n: s.alldifferent(ranges(s, n, n), Consistency.BOUNDS)),
    "alldifferent on domains": (60, lambda s, n: s.alldifferent(listed(s, n, n), Consistency.DOMAIN)),
    "cardinality": (6000, lambda s, n: s.cardinality(listed(s, n, 3), range(3), [fixed(s, n // 3)] * 3)),
    "nvalue": (20, lambda s, n: s.nvalue(ranges(s, n, n // 2), fixed(s, n // 4 + 1))),
    "not_all_equal": (5000, lambda s, n: s.not_all_equal(ranges(s, n, 9))),
    "soft_alldifferent_var": (20, lambda s, n: s.soft_alldifferent_var(ranges(s, n, n), fixed(s, n // 4))),
    "soft_alldifferent_ctr": (20, lambda s, n: s.soft_alldifferent_ctr(ranges(s, n, n), fixed(s, n // 4))),
    "change": (2000, lambda s, n: s.change(ranges(s, n, 9), Relation.NOT_EQUAL, fixed(s, n // 2))),
    "common": (20, lambda s, n: s.common(ranges(s, n, n), ranges(s, n, n), *[fixed(s, n // 2)] * 2)),
    "disjoint": (20, lambda s, n: s.disjoint(ranges(s, n, n), ranges(s, n, n))),
    "inverse": (30, lambda s, n: s.inverse(ranges(s, n, n), ranges(s, n, n))),
    "cycle": (30, lambda s, n: s.cycle(ranges(s, n, n), fixed(s, n // 3))),
    "group": (300, lambda s, n: s.group(booleans(s, n), fixed(s, n // 10 + 1), fixed(s, n // 2))),
    "cutset": (1000, lambda s, n: s.cutset(booleans(s, n), range(n), [*range(1, n), 0], fixed(s, n // 3))),
    "compare_ends": (
        2000,
        lambda s, n: s.compare_ends(s.generate(Generator.PATH, n), ranges(s, n, 9), Relation.LESS),
    ),
    **{f"characteristic {it.name.lower()}": (300, counted(it)) for it in Characteristic},
    "degree_limits": (1000, lambda s, n: s.degree_limits(half_full(s, grid(s, n)), Degree.TOTAL, 0, 2)),
    "spanning_tree": (1000, lambda s, n: s.spanning_tree(grid(s, n))),
    "tree": (1000, tree),
    "ancestor": (1000, lambda s, n: s.ancestor(tree(s, n), 2, 3)),
    "subtree_loads": (1000, lambda s, n: s.subtree_loads(g := tree(s, n), 1, per_node(s, g, n))),
    "path": (1000, way),
    "precedences": (1000, lambda s, n: s.precedences(way(s, n), [1], [2])),
    "accumulate": (1000, lambda s, n: s.accumulate(g := way(s, n), Growth.AT_LEAST, 1, per_node(s, g, n))),
    "circuit": (1000, lambda s, n: s.circuit(grid(s, n, True), Visit.ALL)),
    "routes": (1000, lambda s, n: s.routes(grid(s, n, True), Visit.ALL, 0, s.integer(1, 2))),
    "routes, two of them": (1000, two_routes),
    "paths": (1000, lambda s, n: s.paths(grid(s, n), [0, 1], [n // 2, n // 2 + 1], 1)),
    "connected": (1000, lambda s, n: s.connected(required(s, grid(s, n)))),
    "strongly_connected": (1000, lambda s, n: s.strongly_connected(required(s, grid(s, n, True)))),
    "reachable": (1000, lambda s, n: s.reachable(required(s, grid(s, n, True)), 0)),
    "steiner_tree": (1000, lambda s, n: s.steiner_tree(required(s, grid(s, n)))),
    "acyclic": (1000, lambda s, n: s.acyclic(half_full(s, grid(s, n)))),
    "acyclic and directed": (1000, lambda s, n: s.acyclic(half_full(s, grid(s, n, True)))),
    "only_if": (1000, section),
}


def measure(model: Model, size: int, copies: int, limit: float) -> str:
    """The milliseconds to seal the model and find a solution."""
    with Solver() as solver:
        for _ in range(copies):
            model(solver, size)
        start = time.perf_counter()
        solver.seal()
        solver.set_time_limit(limit)
        status = solver.solve()
        return (
            f"{1000 * (time.perf_counter() - start):.0f}"
            if status == Status.FEASIBLE
            else status.name.lower()
        )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("names", nargs="*", metavar="NAME")
    parser.add_argument("--time-limit", type=float, default=2, metavar="SECONDS")
    options = parser.parse_args()
    print("| Milliseconds | Size | At that | Tenfold | 1,000 copies | 10,000 |\n|" + " --- |" * 6)
    for name in options.names or MODELS:
        size, model = MODELS[name]
        runs = [(size, 1), (10 * size, 1), *((SMALL, copies) for copies in COPIES)]
        cells = [measure(model, *run, options.time_limit) for run in runs]
        print(f"| {name} | {size} | {' | '.join(cells)} |", flush=True)


if __name__ == "__main__":
    main()
