"""Judges each answer by itself, and the answers to one instance against each other."""

import hashlib
from dataclasses import dataclass, replace
from itertools import permutations
from pathlib import Path

from driver.results import US, Outcome, Results, Run
from driver.rows import ROWS, Row, Source
from peers.checking import is_correct
from peers.instances import Answer, Instance


@dataclass
class Task:
    """One instance of a row. `data` is None for a job that has no solution to check."""

    row: Row
    seed: int
    limit: float
    file: Path
    side: Path | None
    data: Instance | None

    def run(self, solver: str, outcome: Outcome, note: str = "") -> Run:
        return Run(self.row.name, self.seed, solver, self.limit, outcome, note)


def is_conclusive(task: Task, answer: Answer) -> bool:
    return answer.status in ("infeasible", "optimal" if task.row.job.minimize else "feasible")


def judge(task: Task, solver: str, answer: Answer, seconds: float, measures: dict[str, float]) -> Run:
    run = replace(task.run(solver, "solved"), status=answer.status, seconds=seconds, measures=measures)
    if task.row.job.minimize:
        run.objective = answer.objective
    if answer.bounds:
        run.digest = hashlib.sha256(repr(answer.bounds).encode()).hexdigest()[:16]
    if task.data and not is_correct(task.data, answer):
        return replace(run, outcome="wrong", note="its solution fails the check")
    if not is_conclusive(task, answer) and seconds + measures.get("read_seconds", 0) < task.limit / 2:
        # To count this as the limit would make the solver look slower than it was seen to be.
        return replace(run, outcome="crashed", note="it gave up long before the time limit")
    if not is_conclusive(task, answer) or seconds > task.limit:
        run.outcome = "timed out"
    return run


def refutes(one: Run, other: Run) -> bool:
    """Whether the first has a solution that the second rules out. A run that timed out may have one."""
    if one.status not in ("feasible", "optimal"):
        return False
    if other.status == "optimal" and one.objective is not None and other.objective is not None:
        return one.objective < other.objective
    if one.digest and other.digest:
        return one.solver < other.solver and one.digest != other.digest
    return other.status == "infeasible"


def claim(run: Run) -> str:
    detail = run.digest or run.objective
    return f"{run.solver} says {run.status}" + ("" if detail is None else f" ({detail})")


def disagreements(source: Source, runs: list[Run]) -> list[str]:
    """What is amiss on one instance. A peer's crash is not: the tables show it."""
    faults = [
        f"{run.solver}: {run.outcome}: {run.note}"
        for run in runs
        if run.outcome == "wrong" or (run.outcome == "crashed" and run.solver == US)
    ]
    claims = [run for run in runs if run.outcome in ("solved", "timed out")]
    if source.solvable:
        known = Run("", 0, "what is known", 0, "solved", status="feasible", objective=source.optimum)
        claims.append(known if source.optimum is None else replace(known, status="optimal"))
    return faults + [f"{claim(a)}, but {claim(b)}" for a, b in permutations(claims, 2) if refutes(a, b)]


def instance_name(row: Row, seed: int) -> str:
    return row.name if row.source.public else f"{row.name}, seed {seed}"


def all_disagreements(results: Results) -> list[str]:
    return [
        f"{instance_name(row, runs[0].seed)}: {fault}"
        for row in ROWS
        for runs in results.instances(row.name)
        for fault in disagreements(row.source, runs)
    ]
