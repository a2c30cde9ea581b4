"""Decides what runs and in which order, and saves each result as it comes."""

import sys
from collections.abc import Callable
from pathlib import Path

from driver.figures import show_run
from driver.files import Files
from driver.judging import Task, disagreements, instance_name
from driver.results import US, Results, Run, append
from driver.rows import ROWS, Row
from peers.instances import read_instance


def plan(rows: list[Row], seeds: list[int]) -> list[tuple[Row, int]]:
    pairs = [(row, seed) for row in rows for seed in ([0] if row.source.public else seeds)]
    # Times that will be divided by each other are taken close together, and share one reading of a graph.
    growth = sorted((p for p in pairs if p[0].group == "growth"), key=lambda p: (p[1], p[0].source.size))
    return [pair for pair in pairs if pair[0].group != "growth"] + growth


def reason_to_spare(results: Results, row: Row, solver: str) -> str | None:
    """Why a solver need not run on the next seed of a row."""

    def outcomes(row: Row, solver: str) -> list[str]:
        return [run.outcome for run in results.of(row.name, solver)]

    if row.group == "ladders":
        for rung in ROWS:
            if (rung.group, rung.job) == (row.group, row.job) and rung.source.size < row.source.size:
                seen = outcomes(rung, solver)
                if seen.count("timed out") > seen.count("solved"):
                    return "it timed out on a smaller size"
    if outcomes(row, solver)[:2] == ["timed out"] * 2:
        # Outside the ladders, every seed needs secateur and a peer to give a ratio.
        stand_in = any("solved" in outcomes(row, peer)[:2] for peer in row.peers)
        if row.group == "ladders" or (solver != US and stand_in):
            return "it timed out on the first two seeds"
    return None


def measure(
    results: Results, path: Path, files: Files, solve: Callable[[str, Task], Run], missing: dict[str, str]
) -> None:
    """Run what the head of the results asks for. `missing` says why each absent peer is."""
    head = results.head

    def save(run: Run) -> Run:
        results.add(run)
        append(path, run)
        return run

    pairs = plan([row for row in ROWS if row.name in head.rows], head.seeds)
    for number, (row, seed) in enumerate(pairs, 1):
        label, job, limit = (
            f"[{number}/{len(pairs)}] {instance_name(row, seed)}",
            row.job,
            row.limit(head.limit),
        )
        try:
            file, side = files.find(row.source, seed)
            data = read_instance(job.problem, job.minimize, file, side) if job.problem else None
        except (OSError, EOFError, ValueError, LookupError) as error:
            note = str(error) if isinstance(error, FileNotFoundError) else f"it cannot be read: {error}"
            save(Run(row.name, seed, US, limit, "skipped", note))
            print(f"{label}: skipped: {note}", file=sys.stderr)
            continue

        task, runs = Task(row, seed, limit, file, side, data), []
        for solver in (US, *(peer for peer in row.peers if peer in head.versions)):
            if solver in missing:
                runs.append(save(task.run(solver, "not installed", missing[solver])))
            elif reason := reason_to_spare(results, row, solver):
                runs.append(save(task.run(solver, "not run", reason)))
            else:
                runs.append(save(solve(solver, task)))
        print(f"{label}:", ", ".join(f"{run.solver} {show_run(run)}" for run in runs), file=sys.stderr)
        for fault in disagreements(row.source, runs):
            print(f"  DISAGREEMENT: {fault}", file=sys.stderr)
