"""Running the command, and reading its flags and files without any of its code."""

import argparse
import csv
import gzip
import json
import os
import subprocess
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

Answer = dict[str, Any]

CHARACTERISTICS = ("narc", "nvertex", "ncc", "nscc", "nsink", "nsource")
UNDIRECTED_COMMANDS = ("spanning-tree", "steiner")


class Wrong(Exception):
    """The command's answer contradicts its documentation."""


def expect(condition: object, message: str) -> None:
    if not condition:
        raise Wrong(message)


def run(arguments: list[str], folder: Path, seconds: float = 60) -> Answer:
    """Run the command in a folder. The answer gains `exit` and `stderr`."""
    program = Path(os.environ.get("SECATEUR", "target/release/secateur")).resolve()
    command = [str(program), *arguments, "--json"]
    try:
        done = subprocess.run(
            command, cwd=folder, capture_output=True, text=True, timeout=seconds, check=False
        )
    except subprocess.TimeoutExpired:
        raise Wrong(f"no answer in {seconds:g} s") from None
    expect(done.returncode in (0, 2, 3), f"exit {done.returncode}: {done.stderr[-200:]}")
    try:
        answer: Answer = {} if done.returncode == 2 else json.loads(done.stdout)
    except json.JSONDecodeError:
        raise Wrong(f"not JSON: {done.stdout[:100]!r}") from None
    return answer | {"exit": done.returncode, "stderr": done.stderr}


def answer_of(arguments: list[str], folder: Path, statuses: list[str]) -> Answer:
    """Run the command on a tiny input. It must end, with one of some statuses."""
    answer = run(arguments, folder, seconds=10)
    mode = " ".join(arguments)
    expect(answer["exit"] == 0, f"{mode}: exit {answer['exit']}: {answer['stderr']}")
    expect(answer["status"] in statuses, f"{mode}: {answer['status']}, not {statuses[0]}")
    return answer


def within(value: int, text: str | None) -> bool:
    """Tell whether a value lies in a RANGE. No range allows every value."""
    if text is None:
        return True
    for part in text.split(","):
        low, dots, high = part.partition("..")
        high = high if dots else low
        if (not low or int(low) <= value) and (not high or value <= int(high)):
            return True
    return False


def rows(path: Path) -> list[list[str]]:
    return [row.replace(",", " ").split() for row in path.read_text().splitlines() if row]


def parse(arguments: list[str], folder: Path) -> argparse.Namespace:
    def items(text: str) -> list[str]:
        return (folder / text[1:]).read_text().split() if text[0] == "@" else text.split(",")

    def table(name: str) -> list[list[str]]:
        return rows(folder / name)

    parser = argparse.ArgumentParser(allow_abbrev=False)
    parser.add_argument("command")
    parser.add_argument("file", type=lambda name: folder / name)
    parser.add_argument("--from", dest="source")
    parser.add_argument("--to", dest="target")
    parser.add_argument("--limit", action="append", default=[])
    for flag in ("trees", "children", "time-limit", "memory", "seed", *CHARACTERISTICS):
        parser.add_argument(f"--{flag}")
    for flag in ("roots", "via", "avoid", "require-arcs", "forbid-arcs"):
        parser.add_argument(f"--{flag}", type=items, default=[])
    for flag in ("degrees", "before", "unavailable"):
        parser.add_argument(f"--{flag}", type=table, default=[])
    for flag in ("max-cost", "max-degree", "rooms", "hours"):
        parser.add_argument(f"--{flag}", type=int)
    for flag in ("any-root", "all-nodes", "undirected", "any", "minimize", "maximize", "count", "filter"):
        parser.add_argument(f"--{flag}", action="store_true")
    return parser.parse_args(arguments)


@dataclass
class Arc:
    tail: str
    head: str
    weight: int = 1
    columns: dict[str, int] = field(default_factory=dict)


@dataclass
class Graph:
    nodes: list[str] = field(default_factory=list)
    arcs: dict[int, Arc] = field(default_factory=dict)
    directed: bool = False
    terminals: list[str] = field(default_factory=list)
    # True for TSP, ATSP and SOP, whose arcs are not read here.
    complete: bool = False

    def add(self, arc: Arc) -> None:
        self.arcs[len(self.arcs) + 1] = arc

    def number_nodes(self, count: str) -> None:
        self.nodes = [str(node) for node in range(1, int(count) + 1)]


def read_edge_list(text: str) -> Graph:
    graph = Graph(directed=True)
    header, *body = csv.reader(text.splitlines())
    for tail, head, weight, *rest in body:
        columns = dict(zip(header[3:], map(int, rest), strict=True))
        graph.add(Arc(tail, head, int(weight), columns))
    graph.nodes = list(dict.fromkeys(node for row in body for node in row[:2]))
    return graph


def read_keyed(text: str) -> Graph:
    """Read DIMACS, STP and TSPLIB, whose lines do not collide."""
    graph, listing = Graph(), False
    for line in text.lower().replace(":", " ").splitlines():
        match line.split():
            case ["p", *kind, count, _]:
                graph.number_nodes(count)
                graph.directed = kind == ["sp"]
            case ["nodes" | "dimension", count]:
                graph.number_nodes(count)
            case ["a" | "e", tail, head, *weight]:
                graph.add(Arc(tail, head, int(weight[0]) if weight else 1))
            case ["t", terminal]:
                graph.terminals.append(terminal)
            case ["type", "tsp" | "atsp" | "sop" as kind, *_]:
                graph.complete, graph.directed = True, kind != "tsp"
            case ["edge_data_section"]:
                listing = True
            case [tail, head] if listing:
                graph.add(Arc(tail, head))
            case ["-1"]:
                listing = False
    return graph


def read_graph(options: argparse.Namespace) -> Graph:
    """Read a clean file, and add the loops that `tree` adds."""
    raw = options.file.read_bytes()
    text = (gzip.decompress(raw) if raw[:2] == b"\x1f\x8b" else raw).decode("latin-1")
    graph = read_edge_list(text) if text.startswith("from,") else read_keyed(text)
    if options.undirected or options.command in UNDIRECTED_COMMANDS:
        graph.directed = False
    looped = {arc.tail for arc in graph.arcs.values() if arc.tail == arc.head}
    roots = set(graph.nodes if options.any_root else options.roots) - looped
    for node in graph.nodes:
        if node in roots:
            graph.add(Arc(node, node, 0))
    return graph
