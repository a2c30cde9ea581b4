"""What all jobs on graphs share: their options in the model, and their answer. It mirrors the command."""

from __future__ import annotations

import time
from collections.abc import Callable, Hashable, Iterable, Iterator, Mapping
from concurrent.futures import Executor
from itertools import chain
from typing import Any, Literal, TypeAlias, TypedDict, TypeVar

import numpy as np
from numpy.typing import NDArray

from ._enums import Degree, Direction, Status, Visit
from ._errors import BadArgumentError, InfeasibleError, OutOfMemoryError, StoppedError
from ._handles import Integer
from ._network import Edge, Network, NetworkX, Source
from ._numbers import INT64_MAX, INT64_MIN, UINT32_MAX, duration, whole
from ._solver import Solver
from ._split import SplitResult, SplitSearch
from ._worker import Variable, read

Interval: TypeAlias = tuple[int | None, int | None]
Range: TypeAlias = int | Interval
"""Exactly one number, or the least and the greatest, where None is no limit."""
Nodes: TypeAlias = Iterable[Hashable]
Verdict: TypeAlias = Literal["optimal", "feasible"]
"""A plain word, so that NetworkX can save a result."""
T = TypeVar("T")


class Limits(TypedDict, total=False):
    """The options of every job that searches."""

    time_limit: float | None
    memory: int | None
    stop: Callable[[], object] | None
    seed: int
    options: Mapping[str, int]


class Options(Limits, total=False):
    """The options of the jobs that choose arcs."""

    weight: str | None
    directed: bool
    minimize: bool
    max_cost: int | None
    limits: Mapping[str, Interval]
    require: Iterable[Edge]
    forbid: Iterable[Edge]
    executor: Executor | None
    workers: int | None


def check_names(given: Iterable[str], known: Any) -> None:
    for name in given:
        if name not in known.__optional_keys__:
            raise TypeError(f"unexpected keyword argument {name!r}")


def mapping(given: Mapping[Any, T] | None, name: str) -> Mapping[Any, T]:
    if given is not None and not isinstance(given, Mapping):
        raise TypeError(f"{name} must be a dictionary, not {type(given).__name__}")
    return given or {}


def network_of(graph: Source, options: Options) -> Network:
    return Network(graph, directed=bool(options.get("directed")))


def new_solver(limits: Limits) -> Solver:
    solver = Solver(limits.get("memory"))
    solver.set_stop_callback(limits.get("stop"))
    # A job adds no clause after sealing.
    settings = {"reserve.clause_bytes": 0, "seed": limits.get("seed") or 0}
    settings.update(mapping(limits.get("options"), "options"))
    for name, value in settings.items():
        solver.set_option(name, value)
    return solver


def conclude(outcome: SplitResult, result: Callable[[Verdict], T]) -> T:
    """The result of a search that has a solution. Otherwise it raises."""
    if outcome.status is Status.INFEASIBLE:
        raise InfeasibleError("there is no solution")
    if outcome.values is None:
        error = StoppedError("stopped before a solution was found")
        error.bound = outcome.bound
        raise error
    return result("optimal" if outcome.status is Status.OPTIMAL else "feasible")


def within(given: Range | None, least: int, most: int, name: str) -> tuple[int, int]:
    """The ends of a range, cut down to those that can occur. That may leave it empty."""
    ends: Any = given if isinstance(given, tuple | list) else (given, given)
    if len(ends) != 2:
        raise BadArgumentError(f"{name} must be a number or a pair (least, most), not {given!r}")
    low, high = (None if end is None else whole(end, name) for end in ends)
    if low is not None and high is not None and low > high:
        raise BadArgumentError(f"{name} is a reversed range: {given!r}")
    return least if low is None else max(least, low), most if high is None else min(most, high)


class Job:
    """A model under way, in a `with` block. `loops` are nodes that get an arc of weight 0 to themselves."""

    def __init__(
        self, network: Network, options: Options, *, undirected: bool = False, loops: Iterable[int] = ()
    ) -> None:
        check_names(options, Options)
        self._deadline = time.monotonic() + duration(options.get("time_limit"))
        self.network, self._options = network, options
        self.size = len(network.nodes)
        self._loops = np.fromiter(loops, np.uint32)
        self.tails, self.heads = (
            np.concatenate([ends, self._loops]) for ends in (network.tails, network.heads)
        )
        self._weights = self._column(options.get("weight", "weight"))
        self.solver = new_solver(options)
        direction = Direction.UNDIRECTED if undirected else network.direction
        self.graph = self.solver.graph(direction, self.size, self.tails, self.heads)
        self._cost: Integer | None = None
        self._minimizes = options.get("minimize") is None or bool(options["minimize"])
        self._all_tie = False

    def __enter__(self) -> Job:
        return self

    def __exit__(self, *_: object) -> None:
        self.solver.close()

    def _column(self, attribute: str | None) -> NDArray[np.int64]:
        return np.concatenate([self.network.weights(attribute), np.zeros(len(self._loops), np.int64)])

    def _arcs(self, edges: Iterable[Edge] | None) -> Iterator[list[int]]:
        """The arcs of each edge. It has two if the job, and not the user, has asked for directions."""
        network = self.network
        for edge in () if edges is None else edges:
            arcs = [network.arc(edge)]
            if network._has_edges and not self._options.get("directed"):
                arcs.append(network.arc((edge[1], edge[0], *edge[2:])))
            yield list(dict.fromkeys(arcs))

    def post_options(self, *, same_size: bool = False) -> None:
        """Posts the shared options. With `same_size`, all solutions have equally many arcs."""
        solver, options, weights = self.solver, self._options, self._weights
        for arcs in self._arcs(options.get("require")):
            solver.clause([self.graph.arc(arc) for arc in arcs])
        for arc in chain.from_iterable(self._arcs(options.get("forbid"))):
            solver.clause([~self.graph.arc(arc)])
        on_cost: list[Range] = [] if (most := options.get("max_cost")) is None else [(None, most)]
        for attribute, interval in mapping(options.get("limits"), "limits").items():
            if not isinstance(interval, tuple | list):
                raise TypeError(f"the limit on {attribute!r} must be a pair, such as (None, {interval!r})")
            if np.array_equal(column := self._column(attribute), weights):
                on_cost.append(interval)
            else:
                self.impose(solver.weight(self.graph, column), interval, f"the limit on {attribute!r}")
        # Then any solution is a cheapest one, and a bound would only slow the search.
        self._all_tie = self._minimizes and same_size and bool((weights == weights[:1]).all())
        if on_cost or (self._minimizes and not self._all_tie):
            self._cost = solver.weight(self.graph, weights)
            for limit in on_cost:
                self.impose(self._cost, limit, "the limit on the cost")

    def orient(self) -> None:
        """The bound for required nodes among optional ones needs to know the direction."""
        if self._cost is not None:
            self.solver.orientation(self.graph)

    def impose(self, integer: Integer, given: Range | None, name: str) -> None:
        low, high = within(given, INT64_MIN, INT64_MAX, name)
        if low > high:
            return self.solver.clause([])
        if low > INT64_MIN:
            self.solver.clause([integer.at_least(low)])
        if high < INT64_MAX:
            self.solver.clause([integer.at_most(high)])

    def fix(self, nodes: Iterable[int], chosen: bool) -> None:
        for literal in map(self.graph.node, nodes):
            self.solver.clause([literal if chosen else ~literal])

    def visits(self, via: list[int], avoid: list[int], everywhere: bool) -> Visit:
        """Fixes the nodes, and returns what is left for the shape to say of them."""
        if everywhere and not avoid:
            return Visit.ALL
        left = sorted(set(range(self.size)).difference(avoid))
        self.fix(left if everywhere else (), True)
        self.fix(via, True)
        self.fix(avoid, False)
        if not left:
            self.solver.clause([])
        return Visit.CHOSEN

    def limit_degrees(
        self, degree: Degree, of_all: Range | None, name: str, own: Mapping[Any, Range]
    ) -> None:
        if of_all is None and not own:
            return
        low, high = within(of_all, 0, UINT32_MAX, name)
        if low > high:
            return self.solver.clause([])
        if not own:
            return self.solver.degree_limits(self.graph, degree, low, high)
        least, most = [low] * self.size, [high] * self.size
        for node, given in own.items():
            place = self.network.node(node)
            least[place], most[place] = within(given, low, high, f"the degree of {node!r}")
        if any(low > high for low, high in zip(least, most, strict=True)):
            return self.solver.clause([])
        self.solver.degree_limits(self.graph, degree, least, most)

    def solve(self, arrange: Callable[..., tuple[Iterable[int], dict[str, Any]]], *keep: Integer) -> NetworkX:
        """Searches. `arrange(arcs, *values of keep)` gives the nodes in order, and more graph attributes."""

        def result(outcome: SplitResult, status: Verdict) -> NetworkX:
            assert outcome.values is not None
            chosen = outcome.values[self.graph]
            nodes, attributes = arrange(chosen, *(outcome.values[integer] for integer in keep))
            graph = self.network.subgraph(
                [arc for arc in chosen if arc < len(self.network.tails)], list(nodes)
            )
            cost = sum(self._weights[chosen].tolist())
            status, bound = ("optimal", cost) if self._all_tie else (status, outcome.bound)
            graph.graph.update(attributes, status=status, cost=cost, bound=bound)
            if bound is None:
                del graph.graph["bound"]
            return graph

        try:
            outcome = self._search((self.graph, *keep))
        except OutOfMemoryError as error:
            error.best = None if error.best is None else result(error.best, "feasible")
            raise
        return conclude(outcome, lambda status: result(outcome, status))

    def _search(self, keep: tuple[Variable, ...]) -> SplitResult:
        solver, options = self.solver, self._options
        objective = self._cost if self._minimizes and not self._all_tie else None
        if (executor := options.get("executor")) is not None:
            workers, stop = options.get("workers"), options.get("stop")
            split = SplitSearch(solver, executor, workers=workers, time_limit=self._time_left(), stop=stop)
            solver.close()
            return split.solve(keep=keep) if objective is None else split.minimize(objective, keep=keep)
        if options.get("workers") is not None:
            raise BadArgumentError("`workers` needs an `executor`")

        def outcome(status: Status) -> SplitResult:
            return SplitResult(
                status, read(solver, keep) if solver.has_solution() else None, bound=solver.lower_bound()
            )

        solver.seal()
        solver.set_time_limit(self._time_left())
        try:
            return outcome(solver.solve() if objective is None else solver.minimize(objective))
        except OutOfMemoryError as error:
            error.best = outcome(Status.STOPPED) if solver.has_solution() else None
            raise

    def _time_left(self) -> float:
        return max(0, self._deadline - time.monotonic())
