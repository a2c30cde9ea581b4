"""HiGHS, on the degree-constrained minimum spanning tree (DCMST)."""

from typing import Any

import highspy
import numpy as np
from scipy import sparse
from scipy.sparse import csgraph

from peers.instances import Answer, Instance
from peers.modelling import Clock

EPSILON = 1e-6


class Arborescence:
    """The directed subtour formulation of the DCMST, built up only as needed.

    Each node but the root has one incoming arc, and a set S without the root holds
    at most |S| - 1 arcs. The model starts from the cheapest arcs, takes in others by
    reduced cost and finds violated sets by maximum flow.
    """

    def __init__(self, data: Instance, clock: Clock) -> None:
        n = self.n = data.nodes
        self.clock = clock
        self.cost = np.full((n, n), np.inf)
        u, v = np.array(list(data.cost)).T
        self.cost[u, v] = self.cost[v, u] = list(data.cost.values())
        low, high = np.array(data.degrees, dtype=float).T
        self.root = int(np.argmax(high))
        self.cost[high < 2, :] = np.inf  # A leaf has no children.
        self.cost[:, self.root] = np.inf
        self.tail = self.head = np.zeros(0, dtype=np.int32)
        self.inside = np.zeros((0, n), dtype=bool)  # One row for each set.

        self.highs = highspy.Highs()
        self.highs.silent()
        self.highs.setOptionValue("threads", 1)
        self.highs.setOptionValue("mip_rel_gap", 0.0)
        self.highs.setOptionValue("mip_abs_gap", 0.99)
        parents = (np.arange(n) != self.root).astype(float)
        self.highs.addRows(n, parents, parents, 0, [], [], [])
        self.highs.addRows(n, low - parents, high - parents, 0, [], [], [])

    def add_arcs(self, chosen: Any) -> None:
        tail, head = np.nonzero(chosen)
        unit = sparse.identity(self.n, format="csc")
        sets = sparse.csc_matrix(self.inside[:, tail] & self.inside[:, head])
        a = sparse.vstack([unit[:, head], unit[:, tail], sets], format="csc")
        k, cost = len(tail), self.cost[tail, head]
        self.highs.addCols(k, cost, np.zeros(k), np.ones(k), a.nnz, a.indptr[:-1], a.indices, a.data)
        self.tail, self.head = np.r_[self.tail, tail], np.r_[self.head, head]

    def add_sets(self, sets: list[Any]) -> None:
        inside = np.zeros((len(sets), self.n), dtype=bool)
        for row, members in zip(inside, sets, strict=True):
            row[members] = True
        a = sparse.csr_matrix(inside[:, self.tail] & inside[:, self.head], dtype=float)
        low, high = np.full(len(sets), -np.inf), inside.sum(axis=1) - 1.0
        self.highs.addRows(len(sets), low, high, a.nnz, a.indptr[:-1], a.indices, a.data)
        self.inside = np.vstack([self.inside, inside])

    def solve(self) -> Any:
        """Return the value of each arc, or None if the arcs so far cannot do."""
        if not self.clock.remaining():
            raise TimeoutError
        spent = self.highs.getRunTime()
        self.highs.setOptionValue("time_limit", spent + self.clock.remaining())
        self.highs.run()
        status = self.highs.getModelStatus()
        if status == highspy.HighsModelStatus.kInfeasible:
            return None
        if status != highspy.HighsModelStatus.kOptimal:
            raise TimeoutError
        return np.array(self.highs.getSolution().col_value)

    def violated_sets(self, x: Any) -> list[Any]:
        scale, n = 10**6, self.n
        weight = np.rint(x * scale).astype(np.int32)
        support = sparse.csr_matrix((weight, (self.tail, self.head)), shape=(n, n))
        support.eliminate_zeros()
        _, label = csgraph.connected_components(support, connection="strong")
        cycles = [np.flatnonzero(label == c) for c in np.flatnonzero(np.bincount(label) > 1)]
        sets = [s for s in cycles if support[s][:, s].sum() > (len(s) - 0.999) * scale]
        if sets:
            return sets
        # A node with a single parent is cut off only if its parent is.
        todo = np.bincount(support.indices, minlength=n) > 1
        for node in np.flatnonzero(todo):
            if not todo[node]:
                continue
            result = csgraph.maximum_flow(support, self.root, node)
            if result.flow_value < 0.999 * scale:
                residual = (support - result.flow > 0).T
                sets.append(csgraph.breadth_first_order(residual, node)[0])
                todo[sets[-1]] = False
        return sets

    def reduced_costs(self) -> Any:
        """Price the arcs that are not in the model; the others are infinite."""
        n, dual = self.n, np.array(self.highs.getSolution().row_dual)
        reduced = self.cost - dual[None, :n] - dual[n : 2 * n, None]
        for row in np.flatnonzero(dual[2 * n :]):
            members = np.flatnonzero(self.inside[row])
            reduced[np.ix_(members, members)] -= dual[2 * n + row]
        reduced[self.tail, self.head] = np.inf
        return reduced

    def widen(self, price: Any, count: int, below: float) -> bool:
        """Add, at each node, the count cheapest new arcs priced below a limit."""
        price = price.copy()
        price[self.tail, self.head] = np.inf
        chosen = np.zeros(price.shape, dtype=bool)
        for axis in (0, 1):
            best = np.argpartition(price, min(count, self.n - 1), axis=axis)
            np.put_along_axis(chosen, best.take(range(min(count, self.n)), axis), True, axis)
        chosen &= price < below
        if chosen.any():
            self.add_arcs(chosen)
        return bool(chosen.any())


def solve(data: Instance, _variant: str | None, clock: Clock) -> Answer:
    """Cut and price at the root, then solve the MIP until no subtour is left."""
    model = Arborescence(data, clock)
    model.widen(model.cost, 4, np.inf)
    clock.model_built()
    integer, bound, reduced = False, 0.0, model.cost
    try:
        while True:
            if integer:
                k = len(model.tail)
                kinds = np.full(k, highspy.HighsVarType.kInteger)
                model.highs.changeColsIntegrality(k, np.arange(k), kinds)
            x = model.solve()
            if x is None:
                if not model.widen(reduced, 4, np.inf):
                    return Answer("infeasible")
                continue
            if sets := model.violated_sets(x):
                model.add_sets(sets)
                continue
            value = float(model.cost[model.tail, model.head] @ x)
            if not integer:
                bound, reduced = value, model.reduced_costs()
                if model.widen(reduced, 4, -EPSILON):
                    continue
                integer = bool(np.abs(x - np.rint(x)).max() > EPSILON)
                if integer:
                    continue
            # Only an arc priced within the gap can be part of a cheaper tree.
            if not model.widen(reduced, data.nodes, value - 1 - bound + 1e-4):
                break
    except TimeoutError:
        return Answer("unknown")
    ends = model.tail[x > 0.5].tolist(), model.head[x > 0.5].tolist()
    return Answer("optimal", round(value), arcs=list(zip(*ends, strict=True)))
