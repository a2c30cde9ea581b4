"""Graph files: DIMACS, and the kinds of TSPLIB file that the rows use. Either may be gzipped."""

import functools
import gzip
import math
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from itertools import combinations, product
from pathlib import Path
from typing import TextIO

Arc = tuple[int, int]


@dataclass
class Graph:
    """Nodes are numbered from 0. An undirected edge is held once, low end first."""

    nodes: int = 0
    directed: bool = False
    cost: dict[Arc, int] = field(default_factory=dict)

    def add(self, u: int, v: int, cost: int) -> None:
        """Add a link, dropping loops and the dearer of two parallel links."""
        if u != v:
            link = (u, v) if self.directed or u < v else (v, u)
            self.cost[link] = min(cost, self.cost.get(link, cost))


def open_text(path: Path) -> TextIO:
    return (
        gzip.open(path, "rt", encoding="latin-1") if path.suffix == ".gz" else path.open(encoding="latin-1")
    )


def parse_dimacs(lines: Iterable[str]) -> Graph:
    graph = Graph()
    for line in lines:
        match line.split():
            case ["p", *_, nodes, _]:
                graph.nodes = int(nodes)
            case ["a" | "e" as tag, u, v, *weight]:
                graph.directed = tag == "a"
                graph.add(int(u) - 1, int(v) - 1, int(weight[0]) if weight else 1)
    return graph


def parse_tsplib(lines: Iterable[str]) -> Graph:
    head: dict[str, str] = {}
    sections: dict[str, list[str]] = {}
    words: list[str] = []
    for line in lines:
        key, _, value = (part.strip() for part in line.partition(":"))
        if key.endswith("_SECTION"):
            words = sections[key] = []
        elif key[:1].isalpha():
            head[key] = value
        else:
            words += line.split()

    graph = Graph(int(head.get("DIMENSION", 0)), head.get("TYPE") == "ATSP")
    if "FIXED_EDGES_SECTION" in sections:
        raise ValueError("fixed edges are not supported")
    if head.get("EDGE_DATA_FORMAT") == "EDGE_LIST":
        ends = [int(word) - 1 for word in sections["EDGE_DATA_SECTION"] if word != "-1"]
        for u, v in zip(ends[::2], ends[1::2], strict=True):
            graph.add(u, v, 1)
    elif head.get("EDGE_WEIGHT_FORMAT") == "FULL_MATRIX":
        cells = product(range(graph.nodes), repeat=2)
        for (u, v), weight in zip(cells, sections["EDGE_WEIGHT_SECTION"], strict=True):
            graph.add(u, v, int(weight))
    elif head.get("EDGE_WEIGHT_TYPE") == "EUC_2D":
        numbers = [*map(float, sections["NODE_COORD_SECTION"])]
        points = zip(numbers[1::3], numbers[2::3], strict=True)
        for (u, p), (v, q) in combinations(enumerate(points), 2):
            graph.add(u, v, int(math.dist(p, q) + 0.5))
    else:
        raise ValueError("only EDGE_LIST, FULL_MATRIX and EUC_2D are supported")
    return graph


@functools.lru_cache(maxsize=1)
def read_graph(path: Path) -> Graph:
    """The last graph is kept, as jobs share files that take seconds to read. Do not change it."""
    tsplib = path.name.removesuffix(".gz").endswith((".tsp", ".atsp", ".hcp"))
    with open_text(path) as file:
        graph = parse_tsplib(file) if tsplib else parse_dimacs(file)
    if not graph.nodes:
        raise ValueError("it holds no graph")
    return graph


def dimacs_lines(graph: Graph) -> Iterator[str]:
    kind, tag = ("sp", "a") if graph.directed else ("edge", "e")
    yield f"p {kind} {graph.nodes} {len(graph.cost)}\n"
    for (u, v), cost in graph.cost.items():
        yield f"{tag} {u + 1} {v + 1} {cost}\n"
