"""The routing jobs that secateur and the peers share, and the check of their trips. Node 0 is the depot."""

from collections.abc import Callable
from dataclasses import dataclass
from itertools import pairwise
from pathlib import Path
from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

from quality.text import expect, keyword, lines_of, section

Numbers: TypeAlias = NDArray[np.int64]
Trips = list[list[int]]


@dataclass
class Fleet:
    """A duration includes the service at its tail. `unit` is the file's units in one of the distances."""

    distance: Numbers
    vehicles: tuple[int, int]
    demand: Numbers | None = None
    capacity: int = 0
    windows: Numbers | None = None
    duration: Numbers | None = None
    unit: float = 1

    def check(self, trip: list[int]) -> None:
        """A trip has the depot at both ends."""
        expect(self.demand is None or self.demand[trip].sum() <= self.capacity, "overloaded")
        if self.windows is not None and self.duration is not None:
            time = 0
            for tail, head in pairwise(trip):
                time = max(time + int(self.duration[tail, head]), int(self.windows[head, 0]))
                expect(time <= self.windows[head, 1], "late")

    def cost(self, trips: Trips) -> int:
        served = sorted(stop for trip in trips for stop in trip[1:-1])
        expect(served == [*range(1, len(self.distance))], "a customer is missed, or served twice")
        expect(len(trips) <= self.vehicles[1], "too many vehicles")
        for trip in trips:
            self.check(trip)
        return sum(int(self.distance[trip[:-1], trip[1:]].sum()) for trip in trips)


def distances(points: object, scale: int = 1, rounding: float = 0.5) -> Numbers:
    places = np.array(points, float)
    return np.floor(scale * np.linalg.norm(places[:, None] - places, axis=2) + rounding).astype(np.int64)


def cvrp(path: Path) -> Fleet:
    """CVRPLIB. Outside set X, the published optimum is for exactly the vehicles in the name."""
    lines = lines_of(path)
    demand = np.array(section(lines, "DEMAND_SECTION"), np.int64)[:, 0]
    named = int(path.name.split("-k")[1].split(".")[0])
    vehicles = (1, len(demand)) if path.name.startswith("X") else (named, named)
    return Fleet(
        distances(section(lines, "NODE_COORD_SECTION")), vehicles, demand, keyword(lines, "CAPACITY")
    )


def vrptw(path: Path) -> Fleet:
    """Solomon's files, with distances cut to one decimal."""
    lines = lines_of(path)
    (vehicles, capacity), rows = map(int, lines[3]), np.array(lines[6:], np.int64)
    distance = distances(rows[:, 1:3], 10, 0)
    return Fleet(
        distance, (1, vehicles), rows[:, 3], capacity, 10 * rows[:, 4:6], distance + 10 * rows[:, 6:], 0.1
    )


def tsptw(path: Path) -> Fleet:
    """The number of nodes, a matrix of times, and each node's window."""
    numbers = [float(word) for words in lines_of(path) if words[0][0] != "#" for word in words]
    nodes, scaled = int(numbers[0]), np.round(10_000 * np.array(numbers[1:])).astype(np.int64)
    distance, windows = scaled[: nodes**2].reshape(nodes, nodes), scaled[nodes**2 :][: 2 * nodes]
    return Fleet(distance, (1, 1), None, 0, windows.reshape(nodes, 2), distance, 1e-4)


READERS: dict[str, Callable[[Path], Fleet]] = {"cvrp": cvrp, "vrptw": vrptw, "tsptw": tsptw}
