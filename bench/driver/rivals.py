"""The peers as the driver sees them: how each is installed, started and heard."""

import json
import shlex
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

from driver import install
from driver.judging import Task, judge
from driver.process import PATIENCE, Child
from driver.results import Run
from driver.rows import BRIEF_GROUPS
from peers.graphs import dimacs_lines, read_graph
from peers.instances import Answer

# Seconds past the limit that a peer has to stop by itself, and so to show its best solution.
GRACE = 1.0

MEASURES = ("solve_seconds", "cpu_seconds", "failures", "peak_kb")


@dataclass(frozen=True)
class Peer:
    """One that `listens` takes the arguments for each instance as a line of input."""

    title: str
    install: Callable[[], str]
    command: tuple[str | Path, ...]
    listens: bool = False


def in_python(title: str, module: str, *packages: str) -> Peer:
    return Peer(title, lambda: install.package(*packages), (install.PYTHON, "-m", "peers", module), True)


JAVA = ("java", "-XX:+UseSerialGC", "-Xmx4g", "-Xss64m", "-cp", f"{install.CLASSES}:{install.JAR}")
PEERS = {
    "pychoco": in_python("pychoco", "choco", "pychoco"),
    "choco": Peer("Choco (Java)", install.choco, (*JAVA, "ChocoPeer")),
    "cpsat": in_python("CP-SAT", "cpsat", "ortools"),
    "gecode": Peer("Gecode", install.gecode, (install.GECODE,)),
    "highs": in_python("HiGHS", "highs", "highspy", "scipy"),
    "rustworkx": in_python("rustworkx", "rustworkx", "rustworkx"),
}


def title(solver: str) -> str:
    return PEERS[solver].title if solver in PEERS else solver


def hear(child: Child, name: str, task: Task) -> Run:
    if not child.line(b"started", PATIENCE):
        return task.run(name, "crashed", child.cause_of_death())
    if not child.line(b"stopped", task.limit + GRACE) or child.overdue:
        if child.overdue:
            return task.run(name, "timed out", "killed")
        return task.run(name, "crashed", child.cause_of_death())
    if not (line := child.line(b"{", PATIENCE)):
        return task.run(name, "crashed", child.cause_of_death())
    reply = json.loads(line)
    answer = Answer(reply["status"], reply.get("objective"), periods=reply.get("periods", []))
    answer.arcs = [(u, v) for u, v in reply.get("arcs", [])]
    answer.bounds = [(low, high) for low, high in reply.get("bounds", [])]
    measures = {key: reply[key] for key in MEASURES if reply.get(key) is not None}
    return judge(task, name, answer, reply["seconds"], measures)


class Rivals:
    def __init__(self, scratch: Path) -> None:
        self.scratch = scratch
        self.waiting: dict[str, Child] = {}

    def arguments(self, name: str, task: Task) -> list[str]:
        job, file, side = task.row.job, task.file, task.side
        if name == "choco" and task.row.source.public:  # It reads nothing but plain DIMACS.
            file = self.scratch / "graph"
            file.write_text("".join(dimacs_lines(read_graph(task.file))))
            if side and task.data:
                side = self.scratch / "degrees"
                side.write_text("".join(f"{v} {a} {b}\n" for v, (a, b) in enumerate(task.data.degrees, 1)))
        words = [job.problem, str(file), "--time-limit", str(task.limit)]
        if side:
            words += ["--mandatory" if job.problem == "path" else "--degrees", str(side)]
        return [*words, "--minimize"] if job.minimize else words

    def run(self, name: str, task: Task) -> Run:
        peer, arguments = PEERS[name], self.arguments(name, task)
        shared = peer.listens and task.row.group in BRIEF_GROUPS
        try:
            if shared:
                child = self.waiting.pop(name, None) or Child(peer.command)
            else:
                child = Child([*peer.command, *arguments])
        except OSError as error:
            return task.run(name, "crashed", str(error))
        try:
            if shared:
                child.send(shlex.join(arguments))
            run = hear(child, name, task)
            if shared:
                run.measures.pop("peak_kb", None)  # It may be that of an earlier instance.
                if run.outcome == "solved":
                    self.waiting[name] = child
            return run
        finally:
            if self.waiting.get(name) is not child:
                child.close()

    def close(self) -> None:
        while self.waiting:
            self.waiting.popitem()[1].close()
