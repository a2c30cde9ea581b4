"""A job as a user of the Python package would first model it, with no option and no hint."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from secateur import Graph, Integer, Solver

from quality.fleets import Numbers


@dataclass
class Job:
    """`audit` works the cost out from the solution, and raises WrongError if that breaks a rule.

    `unit` is the file's units in one of the model's, and negative for a gain. A generated job has the cost
    by a simple heuristic as its `baseline`.
    """

    solver: Solver
    cost: Integer
    audit: Callable[[], int]
    unit: float = 1
    baseline: int | None = None


def complete(nodes: int) -> tuple[Numbers, Numbers]:
    tails, heads = np.nonzero(~np.eye(nodes, dtype=bool))
    return tails, heads


def node_sum(solver: Solver, graph: Graph, weights: Numbers) -> Integer:
    total = solver.integer(int(weights[weights < 0].sum()), int(weights[weights > 0].sum()))
    solver.linear([(total, -1), *((graph.node(v), int(w)) for v, w in enumerate(weights) if w)], 0, 0)
    return total
