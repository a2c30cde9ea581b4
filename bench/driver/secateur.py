"""Runs the secateur command, and restates its answers for the checker."""

import json
import statistics
import time
from collections import defaultdict
from pathlib import Path
from typing import Any

from driver.judging import Task, judge
from driver.process import PATIENCE, Child
from driver.results import US, Run
from peers.instances import Answer, Instance

# Short runs are noisy, so they are repeated, until the repeats have taken this many seconds.
REPEATS = 5
REPEAT_SECONDS = 2.0


class CrashError(Exception):
    pass


def restate(data: Instance | None, reply: dict[str, Any]) -> Answer:
    """Raises LookupError or ValueError if the reply does not fit the instance."""
    answer = Answer("feasible" if reply["status"] == "filtered" else reply["status"], reply.get("objective"))
    if data is None or answer.status in ("infeasible", "unknown"):
        return answer
    if data.problem == "alldiff":
        answer.bounds = [tuple(reply["bounds"][name]) for _, name in data.ids]
    elif data.problem == "timetable":
        hours = defaultdict(list)
        for lesson in reply["lessons"]:
            ends = data.ids["teacher", lesson["teacher"]], data.ids["class", lesson["class"]]
            hours[ends].append(lesson["hour"])
        answer.periods = [hours[ends].pop() for ends in data.lessons]
        if any(hours.values()):
            raise ValueError("too many lessons")
    else:
        answer.arcs = [(int(arc["from"]) - 1, int(arc["to"]) - 1) for arc in reply["arcs"]]
        if data.problem == "bintree":
            answer.arcs.remove((data.nodes - 1, data.nodes - 1))
    return answer


def execute(command: list[str], limit: float) -> tuple[dict[str, Any], dict[str, float]]:
    """Return the reply and, apart from it, the statistics."""
    start = time.perf_counter()
    child = Child(command)
    try:
        output, code = child.finish(limit + PATIENCE)
        wall = time.perf_counter() - start
        if code not in (0, 3):  # 3 is for "unknown".
            raise CrashError(child.cause_of_death())
        reply = json.loads(output)
        return reply, reply.pop("stats") | {"wall_seconds": wall}
    except (ValueError, KeyError) as error:
        raise CrashError(f"its output cannot be read: {error}") from error
    finally:
        child.close()


class Secateur:
    def __init__(self, program: Path, gnu_time: str | None, scratch: Path) -> None:
        self.program, self.gnu_time, self.peak = program, gnu_time, scratch / "peak"

    def run(self, task: Task) -> Run:
        words = task.row.job.command.split()
        subcommand, *flags = (word.format(last=task.row.source.size, side=task.side) for word in words)
        command = [str(self.program), subcommand, str(task.file), *flags]
        command += ["--json", "--time-limit", str(task.limit)]
        # A child's peak memory starts from its parent's, so a small parent must measure it.
        measured = [self.gnu_time, "--quiet", "--format=%M", f"--output={self.peak}"] if self.gnu_time else []
        try:
            reply, stats = execute(measured + command, task.limit)
            repeats = [stats]
            while len(repeats) < REPEATS and sum(s["wall_seconds"] for s in repeats) < REPEAT_SECONDS:
                again, stats = execute(command, task.limit)
                if again != reply and "limit" not in again and "limit" not in reply:
                    return task.run(US, "wrong", "a repeat gave another answer")
                repeats.append(stats)
        except CrashError as error:
            return task.run(US, "crashed", str(error))
        try:
            answer = restate(task.data, reply)
        except (LookupError, ValueError) as error:
            return task.run(US, "wrong", f"its answer does not fit the instance: {error!r}")

        measures = {key: statistics.median(s[key] for s in repeats) for key in stats}
        measures["repeats"] = len(repeats)
        if self.gnu_time:
            measures["peak_kb"] = int(self.peak.read_text())
        return judge(task, US, answer, measures.pop("seconds"), measures)
