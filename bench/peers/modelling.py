"""What the peers' models share: the clock, and problems restated over successors."""

import time
from collections.abc import Iterable

from peers.graphs import Arc
from peers.instances import Instance, Status


class Clock:
    def __init__(self, limit: float) -> None:
        self.limit = limit
        self.start = self.built = time.perf_counter()

    def remaining(self) -> float:
        return max(0.0, self.start + self.limit - time.perf_counter())

    def model_built(self) -> None:
        self.built = time.perf_counter()


def circuit_arcs(data: Instance) -> dict[Arc, int]:
    """Restate a path problem as a circuit in which a skipped node takes its loop."""
    if data.problem == "tour":
        return data.cost
    last = data.nodes - 1
    arcs = {(u, v): c for (u, v), c in data.cost.items() if u != last and v != 0}
    loops = {(v, v): 0 for v in range(data.nodes) if v not in data.mandatory}
    return arcs | loops | {(last, 0): 0}


def real_arcs(data: Instance, arcs: Iterable[Arc]) -> list[Arc]:
    """Drop the loops and the closing arc that a model added."""
    if data.problem == "tour":
        return list(arcs)
    return [(u, v) for u, v in arcs if u not in (v, data.nodes - 1)]


def parent_arcs(data: Instance) -> dict[Arc, int]:
    """List the arcs from a node to a possible parent; the root takes its loop."""
    root = data.nodes - 1
    return {(u, v): c for (u, v), c in data.cost.items() if u != root} | {(root, root): 0}


def successors(nodes: int, arcs: Iterable[Arc]) -> list[list[int]]:
    lists: list[list[int]] = [[] for _ in range(nodes)]
    for u, v in arcs:
        lists[u].append(v)
    return [sorted(heads) for heads in lists]


def outcome(found: bool, complete: bool, minimize: bool) -> Status:
    if not found:
        return "infeasible" if complete else "unknown"
    return "optimal" if complete and minimize else "feasible"
