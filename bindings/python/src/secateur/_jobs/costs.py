"""What a solution costs, and the limits on that and on other totals."""

from __future__ import annotations

import math
from collections.abc import Collection, Mapping
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .._data.amounts import Amounts, Scale
from .._enums import Direction
from .._errors import BadArgumentError
from .._handles import Integer
from .._network import Network
from .options import NodeData, Options, mapping, typed
from .posting import Posting, Shape


class Costs:
    """The cost is the weights of the arcs, and the prizes that are missed. `prizes` has the nodes' cells."""

    def __init__(self, network: Network, options: Options, prizes: Mapping[int, Any]) -> None:
        self._network, self._options = network, options
        self.precision: float | None = None
        """The coarsest unit that any of the job's numbers are rounded to."""
        self.optional = list(prizes)
        self._read_aim()
        self.attribute = network._attribute(options.get("weight", ...))
        self._amounts = network._amounts(self.attribute)
        self._prizes = NodeData(network).column(prizes, "prize", signed=True) if prizes else np.zeros(0, int)
        if self._most_prizes:
            self.scale = self.fit("the weights", self._amounts)
            self._cost_scale = self.fit("the prizes", self._prizes, is_cost=True)
        else:
            self.scale = self.fit("the weights", self._amounts, self._prizes, is_cost=True)
            self._cost_scale = self.scale
        self.weights = self.scale.units(self._amounts)
        self._prize_units = self._cost_scale.units(self._prizes)
        self._read_limits()

    def _read_aim(self) -> None:
        minimize, maximize = self._options.get("minimize"), self._options.get("maximize")
        self._most_prizes = bool(self._options.get("most_prizes"))
        if maximize and (minimize or self._most_prizes):
            other = "minimize" if minimize else "most_prizes"
            raise BadArgumentError(f"give only one of maximize and {other}")
        if self._most_prizes and not self.optional:
            raise BadArgumentError("most_prizes needs `prizes`")
        self.optimizes = bool(maximize or minimize or minimize is None)
        # The dearest is the cheapest by negated weights, which have the same bounds.
        self.sign = -1 if maximize else 1

    def _read_limits(self) -> None:
        """Each is kept under its text: those on the cost, on the weights alone, and on other columns."""
        self._on_cost: dict[str, tuple[int, int]] = {}
        self.on_weights: dict[str, tuple[int, int]] = {}
        self.on_columns: dict[str, tuple[NDArray[np.int64], tuple[int, int]]] = {}
        self.used_columns = {self.attribute}
        if (most := self._options.get("max_cost")) is not None:
            if self._most_prizes:
                remedy = f"to limit the way, give limits={{{self.attribute!r}: (None, {typed(most)})}}"
                raise BadArgumentError(f"with most_prizes the cost is only the prizes missed: {remedy}")
            self._on_cost[f"max_cost={typed(most)}"] = self.scale.limits((None, most), "max_cost")
        for given, interval in mapping(self._options.get("limits"), "limits").items():
            text, name = f"limits={{{given!r}: {typed(interval)}}}", f"the limit on {given!r}"
            self.used_columns.add(attribute := self._network._attribute(given))
            if attribute == self.attribute:
                self.on_weights[text] = self.scale.limits(interval, name)
            else:
                scale = self.fit(f"the values of {given!r}", values := self._network._amounts(attribute))
                self.on_columns[text] = scale.units(values), scale.limits(interval, name)

    def fit(self, name: str, *columns: Amounts, is_cost: bool = False) -> Scale:
        """The scale of some numbers. If they are rounded, the answer says so."""
        scale = Scale.fitting(name, len(self._network.nodes), *columns, is_cost=is_cost)
        if scale.give:
            self.precision = max(self.precision or 0, scale.show(1))
        return scale

    def post(self, model: Posting, shape: Shape) -> Integer | None:
        """Posts the limits. Returns the integer to minimise, unless any solution will do."""
        weights, totals, on_cost = model.layout.weights, dict(self.on_columns), dict(self._on_cost)
        if self.optional:
            totals |= {text: (weights, ends) for text, ends in self.on_weights.items()}
        else:
            on_cost |= self.on_weights
        for text, (column, ends) in totals.items():
            model.bound(text, model.solver.weight(model.graph, model.layout.padded(column)), *ends)
        # If all solutions tie, any is a best one, and a bound would only slow the search.
        all_tie = shape.same_size and not self.optional and (weights == weights[:1]).all()
        minimizes = self.optimizes and not all_tie and not model.explains
        if not minimizes and not on_cost:
            return None
        objective, offset = self._post_objective(model, shape), self._offset(model, shape)
        for text, (low, high) in on_cost.items():
            ends = (low - offset, high - offset) if self.sign > 0 else (offset - high, offset - low)
            model.bound(text, objective, *ends)
        if shape.has_waypoints:
            model.solver.orientation(model.graph)
        return objective if minimizes else None

    def _open_prizes(self, model: Posting, shape: Shape) -> NDArray[np.int64]:
        """What each of the model's nodes takes off the objective."""
        prizes, places = np.zeros(model.size, np.int64), model.layout.places(self.optional)
        prizes[places] = self._prize_units[[model.layout.nodes[place] for place in places]]
        prizes[shape.unentered or []] = 0
        return prizes

    def _offset(self, model: Posting, shape: Shape) -> int:
        """What the cost has on top of the objective: all prizes that can be missed."""
        return int(self._open_prizes(model, shape).sum()) if self.optional else 0

    def _post_objective(self, model: Posting, shape: Shape) -> Integer:
        solver, graph, layout = model.solver, model.graph, model.layout
        weights = layout.weights * (not self._most_prizes)
        if not self.optional:
            return solver.weight(graph, self.sign * weights)
        prizes = self._open_prizes(model, shape)
        if shape.unentered is not None:
            # The arc that enters a node wins its prize, so that the bound on the weights sees it.
            ends = [layout.heads] if layout.direction is Direction.DIRECTED else [layout.heads, layout.tails]
            net = np.concatenate([weights - prizes[entered] for entered in ends])
            return solver.weight(solver.orientation(graph), self.sign * net)
        most = int(np.abs(weights).sum() + np.abs(prizes).sum())
        total = solver.integer(-most, most)
        won = [(graph.node(node), prizes[node]) for node in np.flatnonzero(prizes).tolist()]
        solver.linear([(total, self.sign), (solver.weight(graph, weights), -1), *won], 0, 0)
        return total

    def bound(self, model: Posting, shape: Shape, objective: int | None) -> float | None:
        """A bound on the objective as one on the cost."""
        if objective is None:
            return None
        return self._cost_scale.show(self.sign * objective + self._offset(model, shape))

    def total(self, arcs: list[int], visited: Collection[int]) -> float:
        """The cost of these of the network's arcs and nodes, by the user's own numbers."""
        arcs = [] if self._most_prizes else arcs
        missed = [node for node in self.optional if node not in visited]
        if self._cost_scale.give:
            return math.fsum([*self._amounts[arcs].tolist(), *self._prizes[missed].tolist()])
        return self._cost_scale.show(sum(self.weights[arcs].tolist() + self._prize_units[missed].tolist()))
