"""Time windows and service times on routes."""

from __future__ import annotations

from dataclasses import replace
from fractions import Fraction
from numbers import Number
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .._data import headings
from .._data.amounts import Amounts, amounts, exact, is_infinite, is_missing
from .._data.edges import is_a
from .._enums import Growth
from .._errors import BadArgumentError
from .._network import Network
from .._numbers import INT64_MAX, INT64_MIN
from .job import Job
from .layout import Layout, Trip
from .legs import Legs
from .options import typed
from .posting import Posting


def read_windows(job: Job, windows: Any) -> dict[int, tuple[Any, Any]]:
    """The earliest and the latest start of service at each node that has either."""
    data = job.node_data
    if is_a(windows, "pandas", "DataFrame"):
        usual = [headings.find(windows.columns, usual) for usual in (headings.READY, headings.DUE)]
        windows = windows if usual == [None, None] else windows.reindex(columns=usual)
    if windows is not None:
        data.used.update(map(data.heading, (headings.READY, headings.DUE)))
        pairs = data.filled(windows, "windows")
    else:
        ready, due = (data.filled(None, "windows", usual) for usual in (headings.READY, headings.DUE))
        pairs = {node: (ready.get(node), due.get(node)) for node in sorted({*ready, *due})}
    for node, pair in pairs.items():
        if not isinstance(pair, tuple | list | np.ndarray) or len(pair) != 2:
            name = job.network.nodes[node]
            raise TypeError(f"the window of {name!r} must be a pair (earliest, latest), not {pair!r}")
    return {
        node: (
            None if is_missing(a) or is_infinite(a, -1) else a,
            None if is_missing(b) or is_infinite(b) else b,
        )
        for node, (a, b) in pairs.items()
    }


def read_service(job: Job, service: Any, depot: int) -> Amounts:
    data = job.node_data
    if isinstance(service, Number):
        cells = {node: service for node in range(len(job.network.nodes)) if node != depot}
    else:
        cells = data.filled(service, "service", headings.SERVICE)
    return data.column(cells, "service time")


def _travel_times(job: Job, layout: Layout, travel_time: Any, pace: Any) -> tuple[Amounts, Fraction]:
    """The time of each arc, and how far the rounding of the weights may have moved a total."""
    network, factor = job.network, exact(1 if pace is None else pace, "pace")
    if (
        pace is None
        and network._edges.is_geographic
        and (travel_time is None or isinstance(travel_time, str))
    ):
        raise BadArgumentError(
            "the weights are kilometres: give `pace`, the time that one takes, or `travel_time`"
        )
    if travel_time is None or (isinstance(travel_time, str) and travel_time == job.costs.attribute):
        times, factor, give = layout.weights, factor / job.costs.scale.per_one, job.costs.scale.give * factor
    elif isinstance(layout, Legs):
        cause = "revisit joins the stops by shortest paths, which may be late where others are not"
        raise BadArgumentError(f"{cause}: give the times as `weight`, or give `pace` for `travel_time`")
    elif isinstance(travel_time, str):
        times, give = network._amounts(network._attribute(travel_time)), Fraction(0)
        job.costs.used_columns.add(travel_time)
    else:
        times, give = _from_matrix(network, Network(travel_time, directed=True)), Fraction(0)
    if factor != 1:
        # One division of whole numbers gives the float that prints as the exact decimal.
        times = times.astype(float) * float(factor.numerator) / float(factor.denominator)
    if len(negative := np.flatnonzero(times < 0)):
        ends = job.named(layout.nodes[ends[negative[0]]] for ends in (layout.tails, layout.heads))
        raise BadArgumentError(
            f"the way from {ends[0]!r} to {ends[1]!r} takes a negative time: see `travel_time`"
        )
    return times, give


def _from_matrix(network: Network, other: Network) -> Amounts:
    """The other's weight of each arc. It has the same names, or none."""
    if other.nodes == list(range(len(network.nodes))) and network._edges.is_distances:
        own = np.arange(len(network.nodes))
    else:
        own = np.array(list(map(other.node, network.nodes)), np.intp)
    wanted, (pairs, arcs) = other._pair(own[network.tails], own[network.heads]), other._by_ends()
    first, last = pairs.searchsorted(wanted), pairs.searchsorted(wanted, "right")
    if len(wrong := np.flatnonzero(last - first != 1)):
        raise BadArgumentError(f"`travel_time` must have one time for the edge {network.edge(wrong[0])!r}")
    times: Amounts = other._amounts(other._attribute(...))[arcs[first]]
    return times


class Schedule:
    """A window bounds the start of service, and waiting is free. The depot's bounds leaving and returning."""

    def __init__(
        self,
        job: Job,
        layout: Layout,
        depot: int,
        windows: dict[int, tuple[Any, Any]],
        service: Amounts,
        travel: tuple[Any, Any],
    ) -> None:
        """`travel` has the options `travel_time` and `pace`."""
        self._job, self._layout, self._depot = job, layout, depot
        self._given = [windows.get(node, (None, None)) for node in layout.nodes]
        ends = [(node, end) for node, pair in windows.items() for end in pair if end is not None]
        clock = amounts(
            [end for _, end in ends], lambda i: f"the window of {job.network.nodes[ends[i][0]]!r}"
        )
        times, give = _travel_times(job, layout, *travel)
        self._scale = scale = job.costs.fit("the times", times, service, clock)
        self._service = scale.units(service)[layout.nodes]
        self._steps = scale.units(times) + self._service[layout.tails]
        loose = replace(scale, give=scale.give + give, small_terms=None)
        names = job.named(layout.nodes)
        pairs = zip(self._given, names, strict=True)
        self._due = [loose.limits(pair, f"the window of {name!r}")[1] for pair, name in pairs]
        ready = [None if a is None else round(exact(a, "") * scale.per_one) for a, _ in self._given]
        self._dawn = min(0, *(a for a in ready if a is not None), 0)
        self._ready = [self._dawn if a is None else a for a in ready]
        longest = np.zeros(len(names), np.int64)
        np.maximum.at(longest, layout.tails, self._steps)
        # No vehicle that waits only when it must is later than this.
        self._dusk = max(0, *self._ready) + int(longest.sum())

    def _shortest(self, tails: NDArray[Any], heads: NDArray[Any]) -> list[int]:
        """The least time from the depot to each node along these arcs, by rounds of relaxation."""
        least = np.full(len(self._ready), self._dusk - self._dawn + 1, np.int64)
        least[self._depot] = 0
        while len(better := np.flatnonzero(least[tails] + self._steps < least[heads])):
            np.minimum.at(least, heads[better], least[tails[better]] + self._steps[better])
        return least.tolist()

    def too_late(self, nodes: list[int]) -> list[str]:
        """Words for the first of these nodes that is out of reach even on a route of its own."""
        out = self._shortest(self._layout.tails, self._layout.heads)
        for node in nodes:
            arrival = self._ready[self._depot] + out[node]
            if self._due[node] < arrival <= self._dusk:
                name = self._job.network.nodes[self._layout.nodes[node]]
                return [f"no vehicle reaches {name!r} before {self._scale.show(arrival)}"]
        return []

    def post(self, model: Posting) -> None:
        solver, graph, layout, depot = model.solver, model.graph, self._layout, self._depot
        texts = [f"windows={{{model.name(node)}: {typed(pair)}}}" for node, pair in enumerate(self._given)]
        close, back = self._due[depot], self._shortest(layout.heads, layout.tails)
        times = []
        for node, (ready, due) in enumerate(zip(self._ready, self._due, strict=True)):
            home_by = INT64_MAX if close == INT64_MAX else close - back[node]
            if model.explains:
                times.append(time := solver.integer(self._dawn, self._dusk))
                absent = [] if node == depot else [~graph.node(node)]
                if self._given[node] != (None, None):
                    model.bound(texts[node], time, ready, INT64_MAX if node == depot else due, *absent)
                if node != depot:
                    model.bound(texts[depot], time, INT64_MIN, home_by, *absent)
                continue
            latest = ready if node == depot else min(due, home_by, self._dusk)
            times.append(solver.integer(ready, max(ready, latest)))
            if latest < ready:
                solver.clause([~graph.node(node)])
        solver.accumulate(graph, Growth.AT_LEAST, self._steps, times)
        # That leaves out the arcs into the depot, and the bounds hold only the quickest way back.
        for arc in np.flatnonzero((layout.heads == depot) & (layout.tails != depot)).tolist():
            tail, step = int(layout.tails[arc]), int(self._steps[arc])
            if close < INT64_MAX and step > back[tail]:
                model.clause(texts[depot], ~graph.arc(arc), times[tail].at_most(close - step))

    def times(self, trip: Trip) -> list[float]:
        """The earliest start of service at each node of a route, and then the return."""
        times = [self._ready[self._depot]]
        for arc, node in zip(trip.arcs, [*trip.nodes[1:], self._depot], strict=True):
            times.append(max(times[-1] + int(self._steps[arc]), self._ready[node]))
        return list(map(self._scale.show, times))
