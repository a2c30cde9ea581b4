"""Instances, answers, and the reading of instances from files. Nodes are numbered from 0.

hampath    Hamiltonian path from the first node to the last
bintree    spanning anti-arborescence rooted at the last node, at most 2 children a node
path       elementary path from the first node to the last through the mandatory nodes
tour       Hamiltonian cycle; when minimising, the TSP or the ATSP
dcmst      minimum spanning tree within the degree bounds (default 1 to 3)
alldiff    bounds consistency
timetable  bipartite edge colouring; the objective is the number of periods
"""

import csv
from dataclasses import dataclass, field
from pathlib import Path
from typing import Literal

from peers.graphs import Arc, open_text, read_graph

Status = Literal["optimal", "feasible", "infeasible", "unknown"]


@dataclass
class Instance:
    """One problem and its data. An undirected edge is in `cost` both ways round, except for dcmst."""

    problem: str
    minimize: bool
    nodes: int = 0
    directed: bool = True
    cost: dict[Arc, int] = field(default_factory=dict)
    mandatory: set[int] = field(default_factory=set)
    degrees: list[tuple[int, int]] = field(default_factory=list)
    intervals: list[tuple[int, int]] = field(default_factory=list)
    lessons: list[Arc] = field(default_factory=list)
    # The number of each ("row", name), ("teacher", name) and ("class", name).
    ids: dict[tuple[str, str], int] = field(default_factory=dict)


@dataclass
class Answer:
    """What a solver found: arcs in a graph, a period for each lesson, or bounds for each row."""

    status: Status
    objective: int | None = None
    failures: int | None = None
    arcs: list[Arc] = field(default_factory=list)
    periods: list[int] = field(default_factory=list)
    bounds: list[tuple[int, int]] = field(default_factory=list)


def read_numbers(path: Path | None) -> list[list[int]]:
    if path is None:
        return []
    with open_text(path) as file:
        return [[*map(int, line.split())] for line in file if line.strip()]


def read_csv(path: Path) -> list[list[str]]:
    with open_text(path) as file:
        return list(csv.reader(file))[1:]


def read_instance(problem: str, minimize: bool, file: Path, side: Path | None = None) -> Instance:
    """`side` lists the mandatory nodes of a path, or the degree bounds of a dcmst."""
    data = Instance(problem, minimize or problem in ("dcmst", "timetable"))
    if problem == "alldiff":
        for name, low, high in read_csv(file):
            data.ids["row", name] = len(data.intervals)
            data.intervals.append((int(low), int(high)))
        return data
    if problem == "timetable":
        for teacher, group, hours in read_csv(file):
            u = data.ids.setdefault(("teacher", teacher), len(data.ids))
            v = data.ids.setdefault(("class", group), len(data.ids))
            data.lessons += [(u, v)] * int(hours)
        data.nodes = len(data.ids)
        return data

    graph = read_graph(file)
    data.nodes, data.directed, data.cost = graph.nodes, graph.directed, graph.cost
    if not graph.directed and problem != "dcmst":
        data.cost = graph.cost | {(v, u): cost for (u, v), cost in graph.cost.items()}
    if problem == "path":
        data.mandatory = {0, data.nodes - 1, *(node - 1 for (node,) in read_numbers(side))}
    else:
        data.mandatory = set(range(data.nodes))
    if problem == "dcmst":
        data.degrees = [(1, 3)] * data.nodes
        for node, least, most in read_numbers(side):
            data.degrees[node - 1] = (least, most)
    return data
