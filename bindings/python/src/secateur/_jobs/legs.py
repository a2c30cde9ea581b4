"""For `revisit`: the graph of the stops alone, whose arcs are the shortest paths between them."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from heapq import heappop, heappush

import numpy as np
from numpy.typing import NDArray

from .._enums import Direction
from .._errors import TooLargeError
from .._network import Edge, Network
from .layout import Layout, Trip

# The nodes to settle between two looks at the clock.
_POLL = 1 << 14


class Legs(Layout):
    """A stop may be listed twice. The roads are the `open_arcs`, and `poll` raises once time is up."""

    def __init__(
        self,
        network: Network,
        weights: NDArray[np.int64],
        open_arcs: NDArray[np.intp],
        stops: list[int],
        poll: Callable[[], None],
    ) -> None:
        self._network, self.nodes, self.direction = network, stops, network.direction
        self._places = {node: place for place, node in reversed(list(enumerate(stops)))}
        is_undirected = self.direction is Direction.UNDIRECTED
        exits: list[list[tuple[int, int, int]]] = [[] for _ in network.nodes]
        columns = (column[open_arcs].tolist() for column in (network.tails, network.heads, weights))
        for arc, tail, head, weight in zip(open_arcs.tolist(), *columns, strict=True):
            exits[tail].append((head, weight, arc))
            if is_undirected:
                exits[head].append((tail, weight, arc))
        # For each stop, the last arc of its way to each node.
        self._ways: list[NDArray[np.int32]] = []
        lengths = np.full((len(stops), len(stops)), -1, np.int64)
        for place, stop in enumerate(stops):
            first = place if is_undirected else 0
            lengths[place, first:], ways = _shortest_paths(exits, stop, stops[first:], poll)
            self._ways.append(np.array(ways, np.int32))
        np.fill_diagonal(lengths, -1)
        self.tails, self.heads = (ends.astype(np.uint32) for ends in np.nonzero(lengths >= 0))
        self.weights, self._own = lengths[self.tails, self.heads], len(self.tails)
        if self.weights.sum(dtype=float) >= 2**62:
            raise TooLargeError("the ways between the stops add up to over 2**62 units: round the weights")
        self._joined = (lengths >= 0) | (lengths.T >= 0) if is_undirected else lengths >= 0

    def places(self, nodes: Iterable[int]) -> list[int]:
        return [self._places[node] for node in nodes if node in self._places]

    def gaps(self, pairs: Iterable[tuple[int, int]]) -> list[str]:
        """Words for the first of these ways that does not exist."""
        for tail, head in pairs:
            if tail != head and not self._joined[tail, head]:
                start, end = (self._network.nodes[self.nodes[stop]] for stop in (tail, head))
                return [f"no road leads from {start!r} to {end!r}"]
        return []

    def _other_end(self, road: int, node: int) -> int:
        return int(self._network.tails[road]) + int(self._network.heads[road]) - node

    def _leg(self, arc: int) -> list[int]:
        """The roads from the arc's tail to its head."""
        start, node = self.nodes[self.tails[arc]], self.nodes[self.heads[arc]]
        ways, roads = self._ways[self.tails[arc]], []
        while node != start:
            roads.append(road := int(ways[node]))
            node = self._other_end(road, node)
        return roads[::-1]

    def roads(self, arcs: list[int]) -> list[int]:
        return [road for arc in arcs for road in self._leg(arc)]

    def travel(self, trip: Trip) -> tuple[list[int], list[Edge]]:
        """The network's nodes from start to end, and its edges between them, each the way it is taken."""
        walk, edges, names = [self.nodes[trip.nodes[0]]], [], self._network.nodes
        for stop, arc in zip(trip.nodes, trip.arcs, strict=False):
            for road in self._leg(arc)[:: 1 if self.tails[arc] == stop else -1]:
                walk.append(self._other_end(road, walk[-1]))
                edges.append((names[walk[-2]], names[walk[-1]], *self._network.edge(road)[2:]))
        return walk, edges


def _shortest_paths(
    exits: list[list[tuple[int, int, int]]], start: int, targets: list[int], poll: Callable[[], None]
) -> tuple[list[int], list[int]]:
    """Dijkstra's algorithm. Gives the distance of each target or -1, and the last arc to each node."""
    distances, ways = [-1] * len(exits), [-1] * len(exits)
    distances[start], heap, waiting, settled = 0, [(0, start)], set(targets), 0
    while heap and waiting:
        distance, node = heappop(heap)
        if distance > distances[node]:
            continue
        if settled % _POLL == 0:
            poll()
        settled += 1
        waiting.discard(node)
        for head, weight, arc in exits[node]:
            if not 0 <= distances[head] <= distance + weight:
                distances[head], ways[head] = distance + weight, arc
                heappush(heap, (distance + weight, head))
    return [distances[target] for target in targets], ways
