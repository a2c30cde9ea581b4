#!/usr/bin/env python3
"""Print the bytes that each node and each arc add to a sealed model. It needs the Python package."""

from collections.abc import Callable
from typing import Any

from secateur import Direction, Solver, Visit

NODES, ARCS = 200_000, 1_000_000
RESERVES = ("bound_changes", "clause_bytes", "learning_bytes")

# For each model: how it is posted, and whether it may be directed.
MODELS: dict[str, tuple[Callable[[Any, Any], object], bool]] = {
    "A graph": (lambda solver, graph: None, True),
    "`tree`": (lambda solver, graph: solver.tree(graph, solver.integer(1, 1)), True),
    "`spanning_tree`": (lambda solver, graph: solver.spanning_tree(graph), False),
    "`circuit`": (lambda solver, graph: solver.circuit(graph, Visit.ALL), True),
    "`path`": (lambda solver, graph: solver.path(graph, Visit.CHOSEN, [0], [1]), True),
    "`connected`": (lambda solver, graph: solver.connected(graph), True),
    "`steiner_tree`": (lambda solver, graph: solver.steiner_tree(graph), False),
    "`acyclic`": (lambda solver, graph: solver.acyclic(graph), True),
}


def size(name: str, direction: Direction, has_weight: bool, nodes: int, arcs: int) -> int:
    with Solver() as solver:
        solver.set_option("reserve.levels", 1)
        for reserve in RESERVES:
            solver.set_option(f"reserve.{reserve}", 0)
        tails = [arc % nodes for arc in range(arcs)]
        heads = [(arc + 1 + arc // nodes) % nodes for arc in range(arcs)]
        graph = solver.graph(direction, nodes, tails, heads)
        MODELS[name][0](solver, graph)
        if has_weight:
            solver.weight(graph, [1 + arc % 97 for arc in range(arcs)])
        solver.seal()
        return int(solver.statistic("arena_bytes"))


def slopes(name: str, direction: Direction, has_weight: bool = False) -> tuple[int, int]:
    more = NODES // 10
    base, more_nodes, more_arcs = (
        size(name, direction, has_weight, NODES + nodes, ARCS + arcs)
        for nodes, arcs in ((0, 0), (more, 0), (0, more))
    )
    return round((more_nodes - base) / more), round((more_arcs - base) / more)


def main() -> None:
    print("| Model | Directed | Undirected | With a weight, at most |\n| --- | --- | --- | --- |")
    for name, (_, may_be_directed) in MODELS.items():
        directions = [Direction.DIRECTED] * may_be_directed + [Direction.UNDIRECTED]
        weighted = map(max, zip(*(slopes(name, direction, True) for direction in directions), strict=True))
        pairs = [()] * (not may_be_directed) + [*(slopes(name, it) for it in directions), tuple(weighted)]
        print("|", name, "|", " | ".join(", ".join(map(str, pair)) for pair in pairs), "|")


if __name__ == "__main__":
    main()
