"""Demands and a capacity, on routes or in the branches of a tree."""

from __future__ import annotations

from collections.abc import Collection, Iterable, Mapping
from numbers import Number
from typing import Any

import numpy as np

from .._data import headings
from .._data.amounts import exact, is_infinite, is_missing
from .._enums import Growth
from .._errors import BadArgumentError
from .._handles import Integer, Literal
from .._numbers import INT64_MAX
from .job import Job
from .options import typed
from .posting import Posting


class Loads:
    """`sources` are the depot or the roots, which need no demand."""

    def __init__(self, job: Job, demands: Any, capacity: Any, sources: Collection[int]) -> None:
        self._job, data = job, job.node_data
        heading = data.heading(headings.DEMAND)
        if capacity is None:
            given = "`demands` need" if demands is not None else f"the column {heading!r} needs"
            raise BadArgumentError(f"{given} a `capacity`, which may be math.inf")
        if demands is None and heading is None:
            raise BadArgumentError("a `capacity` needs `demands`; demands=1 counts the nodes")
        if not is_infinite(capacity) and exact(capacity, "capacity") < 0:
            raise BadArgumentError(f"capacity must be 0 or more, not {capacity}")
        if isinstance(demands, Number):
            only = sources if len(sources) == 1 else ()
            cells = {node: demands for node in range(len(job.network.nodes)) if node not in only}
        else:
            cells = data.cells(demands, "demands", headings.DEMAND)
            cells = {
                node: cell for node, cell in cells.items() if node not in sources or not is_missing(cell)
            }
        values = data.column(cells, "demand")
        self._scale = job.costs.fit("the demands", values)
        self.demands, self._text = self._scale.units(values), f"capacity={typed(capacity)}"
        self._total = int(self.demands.sum())
        self.capacity = min(self._scale.limits((None, capacity), "capacity")[1], self._total)

    def too_heavy(self, nodes: Iterable[int]) -> list[str]:
        """Words for the first of these nodes that nothing can serve."""
        for node in nodes:
            if self.demands[node] > self.capacity:
                name, demand = self._job.network.nodes[node], self._scale.show(int(self.demands[node]))
                return [f"the demand of {name!r} is {demand}, above {self._text}"]
        return []

    def fewest_routes(self, nodes: list[int]) -> int:
        return -(-int(self.demands[nodes].sum()) // max(self.capacity, 1))

    def too_many(self, nodes: list[int], vehicles: int) -> list[str]:
        if (fewest := self.fewest_routes(nodes)) <= vehicles:
            return []
        total = self._scale.show(int(self.demands[nodes].sum()))
        return [f"the demands add up to {total}, which takes {fewest} vehicles or more"]

    def _load(self, model: Posting, *unless: Literal) -> Integer:
        if not model.explains and not unless:
            return model.solver.integer(0, self.capacity)
        model.bound(self._text, load := model.solver.integer(0, self._total), 0, self.capacity, *unless)
        return load

    def post_on_routes(self, model: Posting, depot: int, count: Integer, required: list[int]) -> None:
        nodes, solver = model.layout.nodes, model.solver
        loads = [solver.integer(0, 0) if node == depot else self._load(model) for node in range(model.size)]
        solver.accumulate(model.graph, Growth.EXACT, self.demands[np.array(nodes)[model.layout.heads]], loads)
        model.bound(self._text, count, self.fewest_routes([nodes[node] for node in required]), INT64_MAX)

    def post_on_tree(self, model: Posting, loops: Mapping[int, list[Literal]]) -> None:
        """A root carries any load."""
        loads = [self._load(model, *loops.get(node, ())) for node in range(model.size)]
        model.solver.subtree_loads(model.graph, self.demands, loads)
