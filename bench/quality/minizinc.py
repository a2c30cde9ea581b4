"""Flattens a MiniZinc model and solves it. Only the cost of the solution is checked."""

import re
import tempfile
from pathlib import Path
from typing import Any

from driver import install
from driver.files import BENCH
from driver.process import PATIENCE, Child
from driver.secateur import CrashError
from quality.text import expect

CONFIGURATION = BENCH.parent / "minizinc" / "secateur.msc"


def solve(program: Path, instance: Path, seconds: float) -> dict[str, Any]:
    """The instance is a model, or data for the one in its folder. It must be to minimise."""
    files = [instance] if instance.suffix == ".mzn" else [*instance.parent.glob("*.mzn"), instance]
    with tempfile.NamedTemporaryFile(suffix=".fzn") as flat:
        try:
            install.apt(["minizinc"], "minizinc", "--version")
            install.call("minizinc", "--solver", CONFIGURATION, "-c", "-O-", "--fzn", flat.name, *files)
        except install.InstallError as error:
            raise CrashError(str(error)) from error
        child = Child([program, "-f", "-s", "-t", str(round(1000 * seconds)), flat.name])
        try:
            with child.deadline(seconds + PATIENCE):
                output = child.output.read().decode()
            if child.process.wait():
                raise CrashError(child.cause_of_death())
        finally:
            child.close()
    expect("UNSATISFIABLE" not in output, "infeasible, though there is a solution")
    figures = {name: int(value) for name, value in re.findall(r"mzn-stat: (objective\w*)=(\S+)", output)}
    return {"cost": figures.get("objective"), "bound": figures.get("objectiveBound")}
