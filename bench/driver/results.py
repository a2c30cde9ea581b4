"""The raw results: a line of JSON for the head, and then one for each solver on each instance."""

import json
from collections import defaultdict
from dataclasses import dataclass, field
from pathlib import Path
from typing import Literal

from peers.instances import Status

US = "secateur"

Outcome = Literal["solved", "timed out", "wrong", "crashed", "not installed", "not run", "skipped"]


@dataclass
class Head:
    date: str
    machine: str
    versions: dict[str, str]
    limit: float
    seeds: list[int]
    rows: list[str]


@dataclass
class Run:
    """`seed` is 0 for a public instance. `digest` stands for the bounds that alldifferent leaves."""

    row: str
    seed: int
    solver: str
    limit: float
    outcome: Outcome
    note: str = ""
    status: Status = "unknown"
    objective: int | None = None
    digest: str | None = None
    seconds: float | None = None
    measures: dict[str, float] = field(default_factory=dict)


class Results:
    def __init__(self, head: Head) -> None:
        self.head = head
        self.rows: dict[str, list[Run]] = defaultdict(list)

    def add(self, run: Run) -> None:
        self.rows[run.row].append(run)

    def of(self, row: str, solver: str) -> list[Run]:
        return [run for run in self.rows[row] if run.solver == solver]

    def instances(self, row: str) -> list[list[Run]]:
        """The runs of a row, seed by seed."""
        seeds: dict[int, list[Run]] = defaultdict(list)
        for run in self.rows[row]:
            seeds[run.seed].append(run)
        return list(seeds.values())


def append(path: Path, record: Head | Run) -> None:
    with path.open("a") as file:
        print(json.dumps(vars(record)), file=file)


def load(path: Path) -> Results:
    # What follows the last line end is nothing, or a line that was cut short.
    head, *runs = map(json.loads, path.read_text().split("\n")[:-1])
    results = Results(Head(**head))
    for run in runs:
        results.add(Run(**run))
    return results
