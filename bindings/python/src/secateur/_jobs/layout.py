"""The graph that the solver sees, and the way from its arcs back to the user's."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from .._enums import Direction
from .._network import Network


class Trip(NamedTuple):
    """A path or a round trip: its nodes without the return, and the arc that leaves each."""

    nodes: list[int]
    arcs: list[int]


class Layout:
    """The network's own nodes and arcs, and then a loop of weight 0 at each of `loops`."""

    nodes: Sequence[int]
    """The network's node that each node is."""

    def __init__(self, network: Network, weights: NDArray[np.int64], loops: Iterable[int] = ()) -> None:
        self.nodes, self.direction = range(len(network.nodes)), network.direction
        self.tails, self.heads, self.weights = network.tails, network.heads, weights
        self._own = len(network.tails)
        self.add_loops(loops)

    def add_loops(self, loops: Iterable[int]) -> None:
        looped = np.fromiter(loops, np.uint32)
        self.tails, self.heads = (np.concatenate([ends, looped]) for ends in (self.tails, self.heads))
        self.weights = self.padded(self.weights)

    def padded(self, column: NDArray[np.int64]) -> NDArray[np.int64]:
        return np.concatenate([column, np.zeros(len(self.tails) - len(column), np.int64)])

    def places(self, nodes: Iterable[int]) -> list[int]:
        """The numbers that some of the network's nodes have here."""
        return list(nodes)

    def roads(self, arcs: list[int]) -> list[int]:
        """The network's arcs that these stand for."""
        return [arc for arc in arcs if arc < self._own]

    def trips(self, chosen: list[int], start: int) -> list[Trip]:
        """The paths or cycles that leave `start`."""
        exits: dict[int, dict[int, int]] = {start: {}}
        for arc, tail, head in zip(
            chosen, self.tails[chosen].tolist(), self.heads[chosen].tolist(), strict=True
        ):
            exits.setdefault(tail, {})[arc] = head
            back = exits.setdefault(head, {})
            if self.direction is Direction.UNDIRECTED:
                back[arc] = tail
        trips = []
        while exits[start]:
            trips.append(trip := Trip([start], []))
            while exits[node := trip.nodes[-1]]:
                trip.arcs.append(arc := next(iter(exits[node])))
                exits[after := exits[node].pop(arc)].pop(arc, None)
                if after == start:
                    break
                trip.nodes.append(after)
        return trips
