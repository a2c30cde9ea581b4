"""Works out the cost of the command's solution from the file, and raises WrongError if it breaks a rule."""

import math
from collections.abc import Callable
from itertools import pairwise

from peers.checking import components
from peers.graphs import Arc
from quality.text import Lines, expect, keyword, section


def stops(arcs: list[Arc]) -> list[int]:
    expect(all(one[1] == other[0] for one, other in pairwise(arcs)), "the arcs do not join")
    return [arcs[0][0], *(head for _, head in arcs)]


def tour(lines: Lines, arcs: list[Arc]) -> int:
    points, trip = section(lines, "NODE_COORD_SECTION"), stops(arcs)
    expect(trip[0] == trip[-1] and sorted(trip[1:]) == [*range(len(points))], "not a tour")
    lengths = (math.dist(points[tail], points[head]) for tail, head in arcs)
    if ["EDGE_WEIGHT_TYPE", "ATT"] in lines:
        return sum(math.ceil(math.sqrt(round(length**2) / 10)) for length in lengths)
    return sum(int(length + 0.5) for length in lengths)


def path(lines: Lines, arcs: list[Arc]) -> int:
    """In an SOP file, -1 says that the column's node comes before the row's."""
    nodes, trip = keyword(lines, "DIMENSION"), stops(arcs)
    words = [word for words in lines[lines.index(["EDGE_WEIGHT_SECTION"]) + 1 :] for word in words]
    cells = [int(word) for word in words if word != "EOF"][-nodes * nodes :]
    expect(sorted(trip) == [*range(nodes)], "not a path through all nodes")
    expect(all(cells[a * nodes + b] != -1 for at, a in enumerate(trip) for b in trip[at:]), "out of order")
    return sum(cells[tail * nodes + head] for tail, head in arcs)


def steiner(lines: Lines, arcs: list[Arc]) -> int:
    edges = sorted(([*map(int, words[1:])] for words in lines if words[0] == "E"), key=lambda edge: -edge[2])
    weights = {frozenset((u - 1, v - 1)): weight for u, v, weight in edges}
    terminals = {int(words[1]) - 1 for words in lines if words[0] == "T"}
    expect(any(map(terminals.issubset, components(keyword(lines, "Nodes"), arcs))), "a terminal is cut off")
    expect(all(frozenset(arc) in weights for arc in arcs), "no such edge")
    return sum(weights[frozenset(arc)] for arc in arcs)


AUDITS: dict[str, Callable[[Lines, list[Arc]], int]] = {"tour": tour, "path": path, "steiner": steiner}
