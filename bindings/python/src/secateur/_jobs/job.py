"""What all jobs on graphs share: the cost, the common options, the search and the result."""

from __future__ import annotations

import math
from collections.abc import Callable, Collection, Iterable, Mapping
from dataclasses import dataclass, field
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .._data import headings
from .._data.amounts import Scale
from .._data.by_node import rows
from .._data.tables import figures
from .._enums import Direction, Status
from .._errors import BadArgumentError, InfeasibleError, OutOfMemoryError
from .._handles import Integer
from .._network import Network, NetworkX
from .._solver import Solver
from .._split import SplitResult, SplitSearch
from .._worker import Variable, read
from .answers import Attributes, Clock, Verdict, infeasible, stopped
from .layout import Layout
from .options import NodeData, Options, mapping, new_solver, typed
from .posting import Posting


@dataclass(frozen=True)
class Outline:
    """What a solution has besides its arcs."""

    nodes: Iterable[int]
    """The network's nodes that the result lists first."""
    lists: Mapping[str, list[Any]] = field(default_factory=dict)
    stops: Collection[int] | None = None
    """The nodes whose prizes are won, unless those are all of the result's."""


@dataclass(frozen=True)
class Shape:
    """What a job has posted."""

    outline: Callable[..., Outline]
    """Takes the chosen arcs, and the values of `keep`."""
    keep: tuple[Variable, ...] = ()
    same_size: bool = False
    """Whether all solutions have equally many arcs."""
    has_waypoints: bool = False
    """Whether some nodes are required among optional ones. Their bound needs to know the direction."""
    unentered: list[int] | None = None
    """If one arc enters each other chosen node: the nodes that are always chosen and have no such arc."""


class Job:
    """Reads the options that all jobs have. `prizes` is left out by the jobs that have none."""

    def __init__(self, network: Network, options: Options, prizes: Any = ...) -> None:
        self.network, self.options, self.clock = network, options, Clock(options)
        self.node_data = NodeData(network)
        self.notes: list[str] = []
        """What an `InfeasibleError` adds to its conflict."""
        self._precision: float | None = None
        self._read_aim()
        self._read_prizes(prizes)
        self._edge_lists = {name: list(rows(options.get(name))) for name in ("require", "forbid")}
        self._read_arcs()

    def split_edges(self) -> None:
        """Takes each edge as two arcs."""
        if self.network.direction is Direction.UNDIRECTED:
            self.network = self.network._directed()
            self._read_arcs()

    def _read_aim(self) -> None:
        minimize, maximize = self.options.get("minimize"), self.options.get("maximize")
        if maximize and (minimize or self.options.get("most_prizes")):
            raise BadArgumentError(
                f"give only one of maximize and {'minimize' if minimize else 'most_prizes'}"
            )
        if self.options.get("workers") is not None and self.options.get("executor") is None:
            raise BadArgumentError("`workers` needs an `executor`")
        self._optimizes = bool(maximize or minimize or minimize is None)
        # The dearest is the cheapest by negated weights, which have the same bounds.
        self.sign = -1 if maximize else 1

    def _read_prizes(self, prizes: Any) -> None:
        cells = {}
        if prizes is ...:
            self.node_data.refuse(headings.PRIZE, "this job has no prizes")
        else:
            cells = self.node_data.filled(prizes, "prizes", headings.PRIZE)
        self.optional, self._most_prizes = list(cells), bool(self.options.get("most_prizes"))
        if self._most_prizes and not cells:
            raise BadArgumentError("most_prizes needs `prizes`")
        self._prize_amounts = (
            self.node_data.column(cells, "prize", signed=True) if cells else np.zeros(0, int)
        )

    def _read_arcs(self) -> None:
        network = self.network
        self.attribute = network._attribute(self.options.get("weight", ...))
        self._amounts = network._amounts(self.attribute)
        if self._most_prizes:
            self.scale = self.fit("the weights", self._amounts)
            self._cost_scale = self.fit("the prizes", self._prize_amounts, is_cost=True)
        else:
            self.scale = self._cost_scale = self.fit(
                "the weights", self._amounts, self._prize_amounts, is_cost=True
            )
        self.weights = self.scale.units(self._amounts)
        self._prizes = self._cost_scale.units(self._prize_amounts)
        self.required, self.forbidden = (
            {f"{name}=[{typed(edge)}]": network._arcs(edge) for edge in edges}
            for name, edges in self._edge_lists.items()
        )
        self._read_limits()

    def _read_limits(self) -> None:
        """Each is kept under its text: those on the cost, on the weights alone, and on other columns."""
        self._on_cost: dict[str, tuple[int, int]] = {}
        self.on_weights: dict[str, tuple[int, int]] = {}
        self.on_columns: dict[str, tuple[NDArray[np.int64], tuple[int, int]]] = {}
        self.used_columns = {self.attribute}
        if (most := self.options.get("max_cost")) is not None:
            if self._most_prizes:
                remedy = f"to limit the way, give limits={{{self.attribute!r}: (None, {typed(most)})}}"
                raise BadArgumentError(f"with most_prizes the cost is only the prizes missed: {remedy}")
            self._on_cost[f"max_cost={typed(most)}"] = self.scale.limits((None, most), "max_cost")
        for given, interval in mapping(self.options.get("limits"), "limits").items():
            text, name = f"limits={{{given!r}: {typed(interval)}}}", f"the limit on {given!r}"
            self.used_columns.add(attribute := self.network._attribute(given))
            if attribute == self.attribute:
                self.on_weights[text] = self.scale.limits(interval, name)
            else:
                scale = self.fit(f"the values of {given!r}", values := self.network._amounts(attribute))
                self.on_columns[text] = scale.units(values), scale.limits(interval, name)

    def fit(self, name: str, *columns: Any, is_cost: bool = False) -> Scale:
        """The scale of some numbers. If they are rounded, the answer says so."""
        scale = Scale.fitting(name, len(self.network.nodes), *columns, is_cost=is_cost)
        if scale.give:
            self._precision = max(self._precision or 0, scale.show(1))
        return scale

    def layout(self, loops: Iterable[int] = ()) -> Layout:
        return Layout(self.network, self.weights, loops)

    def named(self, nodes: Iterable[int]) -> list[Any]:
        return list(map(self.network.nodes.__getitem__, nodes))

    # The model

    def _post(self, model: Posting, post: Callable[[Posting], Shape]) -> tuple[Shape, Integer | None, int]:
        """Returns the shape, any integer to minimise, and what the cost has on top of that."""
        shape, graph, weights = post(model), model.graph, model.layout.weights
        for text, arcs in self.required.items():
            model.clause(text, *map(graph.arc, arcs))
        for text, arcs in self.forbidden.items():
            for arc in arcs:
                model.clause(text, ~graph.arc(arc))
        totals = list(self.on_columns.items())
        on_cost = dict(self._on_cost)
        if self.optional:
            totals += [(text, (weights, ends)) for text, ends in self.on_weights.items()]
        else:
            on_cost |= self.on_weights
        for text, (column, ends) in totals:
            model.bound(text, model.solver.weight(graph, model.layout.padded(column)), *ends)
        # If all solutions tie, any is a best one, and a bound would only slow the search.
        all_tie = shape.same_size and not self.optional and (weights == weights[:1]).all()
        minimizes = self._optimizes and not all_tie and not model.explains
        if not minimizes and not on_cost:
            return shape, None, 0
        objective, offset = self._post_cost(model, shape)
        for text, (low, high) in on_cost.items():
            ends = (low - offset, high - offset) if self.sign > 0 else (offset - high, offset - low)
            model.bound(text, objective, *ends)
        if shape.has_waypoints:
            model.solver.orientation(graph)
        return shape, objective if minimizes else None, offset

    def _post_cost(self, model: Posting, shape: Shape) -> tuple[Integer, int]:
        solver, graph, layout = model.solver, model.graph, model.layout
        weights = layout.weights * (not self._most_prizes)
        if not self.optional:
            return solver.weight(graph, self.sign * weights), 0
        prizes, places = np.zeros(model.size, np.int64), layout.places(self.optional)
        prizes[places] = self._prizes[[layout.nodes[place] for place in places]]
        offset = int(self._prizes.sum())
        if shape.unentered is not None:
            # The arc that enters a node wins its prize, so that the bound on the weights sees it.
            offset -= int(prizes[shape.unentered].sum())
            prizes[shape.unentered] = 0
            ends = [layout.heads] if layout.direction is Direction.DIRECTED else [layout.heads, layout.tails]
            net = np.concatenate([weights - prizes[entered] for entered in ends])
            return solver.weight(solver.orientation(graph), self.sign * net), offset
        most = int(np.abs(weights).sum() + np.abs(prizes).sum())
        total, won = solver.integer(-most, most), [(graph.node(node), prizes[node]) for node in places]
        solver.linear([(total, self.sign), (solver.weight(graph, weights), -1), *won], 0, 0)
        return total, offset

    # The search

    def solve(self, layout: Layout, post: Callable[[Posting], Shape]) -> NetworkX:
        self.node_data.refuse(headings.READY, "only `routes` has time windows")
        self.node_data.refuse(headings.DUE, "only `routes` has time windows")
        with new_solver(self.options) as solver:
            model = Posting(solver, layout, self.network.nodes, explains=False)
            shape, objective, offset = self._post(model, post)

            def bound(outcome: SplitResult) -> float | None:
                return (
                    None
                    if outcome.bound is None
                    else self._cost_scale.show(self.sign * outcome.bound + offset)
                )

            def result(outcome: SplitResult) -> NetworkX:
                assert outcome.values is not None
                chosen, *kept = (outcome.values[variable] for variable in (model.graph, *shape.keep))
                is_best = outcome.status is Status.OPTIMAL or (self._optimizes and objective is None)
                status: Verdict = "optimal" if is_best else "feasible"
                return self._result(
                    layout.roads(chosen), shape.outline(chosen, *kept), status, bound(outcome)
                )

            try:
                outcome = self._search(solver, objective, (model.graph, *shape.keep))
            except OutOfMemoryError as error:
                error.best = None if error.best is None else result(error.best)
                raise
        if outcome.status is Status.INFEASIBLE:
            raise self._explain(layout, post)
        if outcome.values is None:
            raise stopped(bound(outcome))
        return result(outcome)

    def _search(self, solver: Solver, objective: Integer | None, keep: tuple[Variable, ...]) -> SplitResult:
        if (executor := self.options.get("executor")) is not None:
            workers, stop = self.options.get("workers"), self.options.get("stop")
            split = SplitSearch(solver, executor, workers=workers, time_limit=self.clock.left(), stop=stop)
            solver.close()
            return split.solve(keep=keep) if objective is None else split.minimize(objective, keep=keep)

        def outcome(status: Status) -> SplitResult:
            values = read(solver, keep) if solver.has_solution() else None
            return SplitResult(status, values, bound=solver.lower_bound())

        solver.seal()
        solver.set_time_limit(self.clock.left())
        try:
            return outcome(solver.solve() if objective is None else solver.minimize(objective))
        except OutOfMemoryError as error:
            error.best = outcome(Status.STOPPED) if solver.has_solution() else None
            raise

    def _explain(self, layout: Layout, post: Callable[[Posting], Shape]) -> InfeasibleError:
        notes = list(self.notes)
        if self.network._edges.assumes_direction and layout.direction is Direction.DIRECTED:
            notes.append("each row was read as one way: directed=False takes it both ways")
        if self._precision is not None:
            notes.append(f"numbers were rounded to {self._precision}")
        if self.options.get("why") is False:
            return infeasible(None, False, notes)
        self.clock.turn_to_why()
        try:
            with new_solver(self.options) as solver:
                self._post(model := Posting(solver, layout, self.network.nodes, explains=True), post)
                if not model.switches:
                    return infeasible([], True, notes)
                solver.seal()
                solver.set_time_limit(self.clock.left())
                status, core = solver.minimal_core(model.switches.values())
        except OutOfMemoryError:
            return infeasible(None, False, [*notes, "there is too little memory to find what clashes"])
        assert status is not Status.FEASIBLE, "the requirements have been proved to clash"
        blamed = set(model.switches.values() if core is None else core)
        conflict = [text for text, switch in model.switches.items() if switch in blamed]
        return infeasible(conflict, status is Status.INFEASIBLE, notes)

    # The result

    def _result(self, roads: list[int], outline: Outline, status: Verdict, bound: float | None) -> NetworkX:
        graph = self.network.subgraph(list(dict.fromkeys(roads)), list(outline.nodes))
        stops = set(
            map(self.network.node, graph) if outline.stops is None and self.optional else outline.stops or ()
        )
        missed = [node for node in self.optional if node not in stops]

        def total(arcs: list[int]) -> float:
            if self._cost_scale.give:
                return math.fsum([*self._amounts[arcs].tolist(), *self._prize_amounts[missed].tolist()])
            return self._cost_scale.show(
                sum(self.weights[arcs].tolist()) + sum(self._prizes[missed].tolist())
            )

        cost = total([] if self._most_prizes else roads)
        if bound is not None or status == "optimal":
            bound = cost if bound is None or status == "optimal" else (min, max)[self.sign < 0](bound, cost)
        is_chosen = "weight" not in self.options and self.attribute not in ("weight", None)
        scalars = {
            "status": status,
            "cost": cost,
            "bound": bound,
            "prizes_missed": total([]) if self.optional else None,
            "precision": self._precision,
            "weight_column": str(self.attribute) if is_chosen else None,
        }
        ignored = self._ignored_columns(is_chosen)
        graph.graph = Attributes(
            graph.graph, scalars, {**outline.lists, **({"ignored_columns": ignored} if ignored else {})}
        )
        return graph

    def _ignored_columns(self, is_chosen: bool) -> list[Any]:
        """The other numbers, where the job has chosen the weights or has read a table of points."""
        edges, ignored = self.network._edges, []
        if is_chosen:
            ignored += [heading for heading in figures(edges.table) if heading not in self.used_columns]
        if edges.node_index is not None:
            used = {*self.node_data.used, *edges.axes}
            ignored += [heading for heading in figures(edges.node_table) if heading not in used]
        return ignored
