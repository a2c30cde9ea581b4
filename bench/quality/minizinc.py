"""Flattens a MiniZinc model and solves it. The solution and its cost are not checked."""

import re
import tempfile
from pathlib import Path
from typing import Any

from driver import install
from driver.files import BENCH
from driver.process import PATIENCE, Child
from driver.secateur import CrashError
from quality.text import expect

BACK_END = "fzn-secateur"
CONFIGURATION = BENCH.parent / "minizinc" / "secateur.msc"


def prepare(program: Path) -> None:
    """Raises InstallError unless MiniZinc and the back end both run."""
    install.apt(["minizinc"], "minizinc", "--version")
    install.call(program.with_name(BACK_END), "--version")


def solve(program: Path, instance: Path, seconds: float) -> dict[str, Any]:
    """The instance is a model, or data for the one in its folder. It must be to minimise."""
    files = [instance] if instance.suffix == ".mzn" else [*instance.parent.glob("*.mzn"), instance]
    with tempfile.NamedTemporaryFile(suffix=".fzn") as flat:
        try:
            install.call("minizinc", "--solver", CONFIGURATION, "-c", "-O-", "--fzn", flat.name, *files)
        except install.InstallError as error:
            raise CrashError(str(error)) from error
        child = Child([program.with_name(BACK_END), "-f", "-s", "-t", str(round(1000 * seconds)), flat.name])
        try:
            printed, code = child.finish(seconds + PATIENCE)
            if code:
                raise CrashError(child.cause_of_death())
        finally:
            child.close()
    output = printed.decode()
    expect("UNSATISFIABLE" not in output, "infeasible, though there is a solution")
    figures = {name: int(value) for name, value in re.findall(r"mzn-stat: (objective\w*)=(\S+)", output)}
    return {"cost": figures.get("objective"), "bound": figures.get("objectiveBound")}
