"""What all jobs on graphs share: the common options, the search and the result."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from typing import Any

from .._data import headings
from .._data.by_node import rows
from .._data.tables import Columns, figures
from .._enums import Direction, Status
from .._errors import BadArgumentError, InfeasibleError, OutOfMemoryError
from .._handles import Integer
from .._network import Network, NetworkX
from .._solver import Solver
from .._split import SplitResult, SplitSearch
from .._worker import Variable, read
from .answers import Attributes, Clock, infeasible, stopped
from .costs import Costs
from .layout import Layout
from .options import NodeData, Options, new_solver, typed
from .posting import Outline, Posting, Shape


class Job:
    """Reads the options that all jobs have. `prizes` is left out by the jobs that have none."""

    def __init__(self, network: Network, options: Options, prizes: Any = ...) -> None:
        if options.get("workers") is not None and options.get("executor") is None:
            raise BadArgumentError("`workers` needs an `executor`")
        self.options, self.clock, self.node_data = options, Clock(options), NodeData(network)
        self.notes: list[str] = []
        """What an `InfeasibleError` adds to its conflict."""
        if prizes is ...:
            self.node_data.refuse(headings.PRIZE, "this job has no prizes")
        self._prizes = {} if prizes is ... else self.node_data.filled(prizes, "prizes", headings.PRIZE)
        self.optional = list(self._prizes)
        self._edge_lists = {name: list(rows(options.get(name))) for name in ("require", "forbid")}
        self.use(network)

    def use(self, network: Network) -> None:
        """Reads the options that go by arc. The nodes stay as they are."""
        self.network, self.costs = network, Costs(network, self.options, self._prizes)
        self.required, self.forbidden = (
            [(f"{name}=[{typed(edge)}]", network._arcs(edge)) for edge in edges]
            for name, edges in self._edge_lists.items()
        )

    def layout(self, loops: Iterable[int] = ()) -> Layout:
        return Layout(self.network, self.costs.weights, loops)

    def named(self, nodes: Iterable[int]) -> list[Any]:
        return list(map(self.network.nodes.__getitem__, nodes))

    def _post(self, model: Posting, post: Callable[[Posting], Shape]) -> tuple[Shape, Integer | None]:
        shape = post(model)
        for text, arcs in self.required:
            model.clause(text, *map(model.graph.arc, arcs))
        for text, arcs in self.forbidden:
            for arc in arcs:
                model.clause(text, ~model.graph.arc(arc))
        return shape, self.costs.post(model, shape)

    def refuse_windows(self) -> None:
        for usual in (headings.READY, headings.DUE):
            self.node_data.refuse(usual, "only `routes` has time windows")

    def solve(self, layout: Layout, post: Callable[[Posting], Shape]) -> NetworkX:
        self.refuse_windows()
        with new_solver(self.options) as solver:
            model = Posting(solver, layout, self.network.nodes, explains=False)
            shape, objective = self._post(model, post)

            def result(outcome: SplitResult) -> NetworkX:
                assert outcome.values is not None
                chosen, *kept = (outcome.values[variable] for variable in (model.graph, *shape.keep))
                is_best = outcome.status is Status.OPTIMAL or (self.costs.optimizes and objective is None)
                bound = self.costs.bound(model, shape, outcome.bound)
                return self.result(layout.roads(chosen), shape.outline(chosen, *kept), is_best, bound)

            try:
                outcome = self._search(solver, objective, (model.graph, *shape.keep))
            except OutOfMemoryError as error:
                error.best = None if error.best is None else result(error.best)
                raise
        if outcome.status is Status.INFEASIBLE:
            raise self._explain(layout, post)
        if outcome.values is None:
            raise stopped(self.costs.bound(model, shape, outcome.bound))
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

    def result(self, roads: list[int], outline: Outline, is_best: bool, bound: float | None) -> NetworkX:
        costs, graph = self.costs, self.network.subgraph(list(dict.fromkeys(roads)), list(outline.nodes))
        visited = set(outline.stops or map(self.network.node, graph)) if self.optional else set()
        cost = costs.total(roads, visited)
        if is_best or (bound is not None and costs.sign * (bound - cost) > 0):
            bound = cost
        is_chosen = "weight" not in self.options and costs.attribute is not None
        scalars = {
            "status": "optimal" if is_best else "feasible",
            "cost": cost,
            "bound": bound,
            "prizes_missed": costs.total([], visited) if self.optional else None,
            "precision": costs.precision,
            "weight_column": str(costs.attribute) if is_chosen and costs.attribute != "weight" else None,
        }
        lists = dict(outline.lists)
        if ignored := self._ignored_columns(is_chosen):
            lists["ignored_columns"] = ignored
        graph.graph = Attributes(graph.graph, scalars, lists)
        return graph

    def _ignored_columns(self, is_chosen: bool) -> list[Any]:
        """The other numbers, where the job has chosen the weights or has read a table of points."""
        edges, ignored = self.network._edges, []
        if is_chosen and (self.costs.attribute != "weight" or isinstance(edges.table, Columns)):
            ignored += [heading for heading in figures(edges.table) if heading not in self.costs.used_columns]
        if edges.node_index is not None:
            used = {*self.node_data.used, *edges.axes}
            ignored += [heading for heading in figures(edges.node_table) if heading not in used]
        return ignored
