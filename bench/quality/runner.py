"""Runs each solver on each case in a process of its own, and turns the costs into gaps."""

import json
import sys
import tempfile
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

from driver import install
from driver.files import Files
from driver.process import PATIENCE, Child
from driver.results import US, Outcome
from driver.secateur import CrashError, execute
from quality import minizinc
from quality.commands import AUDITS
from quality.course import Steps
from quality.families import MINIZINC, Case
from quality.text import WrongError, expect, lines_of


@dataclass
class Score:
    """Gaps are percentages of the reference. None is no solution, or no bound. `course` is of gaps."""

    case: str
    solver: str
    outcome: Outcome = "solved"
    note: str = ""
    gap: float | None = None
    bound_gap: float | None = None
    is_proved: bool = False
    peak_kb: int | None = None
    course: Steps = field(default_factory=list)


def load_scores(path: Path) -> list[Score]:
    """A last line that a kill has cut short is left out."""
    return [Score(**json.loads(line)) for line in path.read_text().split("\n")[:-1]]


def score(case: Case, solver: str, reply: dict[str, Any]) -> Score:
    """Raises WrongError if the reply is, or if secateur's contradicts the reference."""
    expect("wrong" not in reply, reply.get("wrong", ""))
    cost, bound, unit = reply["cost"], reply.get("bound"), reply.get("unit", 1)
    reference = reply["baseline"] if case.reference is None else round(case.reference / unit, 3)
    # Weights with many decimals are rounded.
    slack = 1e-5 * abs(reference) if abs(unit) < 0.01 else 0
    expect(bound is None or bound <= reference + slack, f"the bound {bound} passes a solution of {reference}")
    is_too_good = cost is not None and case.is_optimum and cost < reference - slack
    expect(solver != US or not is_too_good, f"{cost} beats the optimum {reference}")

    def gap_of(value: float) -> float:
        return float(100 * (value - reference) / abs(reference))

    gap = None if cost is None else gap_of(cost)
    bound_gap = None if bound is None else 100 * (reference - bound) / abs(reference)
    is_proved = cost is not None and cost == bound
    course = [(seconds, gap_of(it)) for seconds, it in reply.get("course", ())]
    return Score(case.name, solver, "solved", "", gap, bound_gap, is_proved, reply.get("peak_kb"), course)


@dataclass
class Runner:
    """`missing` has the reason for each solver in Python that is not installed, and for MiniZinc."""

    program: Path
    gnu_time: str | None
    files: Files
    seconds: float
    seed: int
    missing: dict[str, str]

    def by_command(self, case: Case, file: str) -> dict[str, Any]:
        if case.family == MINIZINC:
            return minizinc.solve(self.program, Path(file), self.seconds)
        command = [str(self.program), case.family.model, file, "--json", "--time-limit", str(self.seconds)]
        with tempfile.NamedTemporaryFile("r") as peak:
            measured = (
                [self.gnu_time, "--quiet", "--format=%M", f"--output={peak.name}"] if self.gnu_time else []
            )
            reply, _ = execute(measured + command, self.seconds)
            peak_kb = int(peak.read()) if measured else None
        expect(reply["status"] != "infeasible", "infeasible, though there is a solution")
        cost = reply.get("objective")
        if cost is not None:
            arcs = [(int(arc["from"]) - 1, int(arc["to"]) - 1) for arc in reply["arcs"]]
            expect(
                AUDITS[case.family.model](lines_of(Path(file)), arcs) == cost,
                f"the solution does not cost {cost}",
            )
        return {"cost": cost, "bound": reply.get("bound"), "peak_kb": peak_kb}

    def in_python(self, case: Case, solver: str, instance: str) -> dict[str, Any]:
        arguments = [solver, case.family.model, instance, str(self.seed), str(self.seconds)]
        child = Child([install.PYTHON, "-m", "quality", *arguments])
        try:
            if not (line := child.line(b"{", self.seconds + PATIENCE)):
                raise CrashError(child.cause_of_death())
            return dict(json.loads(line))
        finally:
            child.close()

    def run(self, case: Case, solver: str) -> Score:
        blank, is_command = Score(case.name, solver), solver == US and case.family.is_command
        try:
            instance = case.instance if case.reference is None else str(self.files.public_file(case.instance))
        except FileNotFoundError as error:
            return replace(blank, outcome="skipped", note=str(error))
        if reason := self.missing.get(case.family.model if is_command else solver):
            return replace(blank, outcome="not installed", note=reason)
        try:
            reply = self.by_command(case, instance) if is_command else self.in_python(case, solver, instance)
            return score(case, solver, reply)
        except (WrongError, CrashError) as error:
            return replace(
                blank, outcome="wrong" if isinstance(error, WrongError) else "crashed", note=str(error)
            )

    def measure(self, cases: list[Case], peers: list[str], processes: int) -> Iterator[Score]:
        """After Ctrl-C, the runs that have begun end by their time limit."""
        runs = [
            (case, solver) for case in cases for solver in (US, *peers) if solver in (US, *case.family.peers)
        ]
        pool = ThreadPoolExecutor(processes)
        try:
            for found in pool.map(lambda run: self.run(*run), runs):
                result = "no solution" if found.gap is None else f"{found.gap:.2f}%"
                print(f"{found.case}: {found.solver}: {found.note or result}", file=sys.stderr)
                yield found
        finally:
            pool.shutdown(cancel_futures=True)
