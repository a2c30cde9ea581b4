#!/usr/bin/env python3
"""Run secateur and its peers on the same instances, compare the answers, and write tables and plots.

SECATEUR names the command; the default is target/release/secateur. SECATEUR_LIBRARY names the C library;
the default is beside the command. The exit status is 1 if answers disagree, a solution is
wrong, secateur crashes or an extra fails.
"""

import argparse
import gc
import json
import math
import os
import platform
import re
import signal
import subprocess
import sys
import tempfile
import time
from functools import partial
from pathlib import Path

from driver import extras, install
from driver.files import BENCH, HOME, Files, generate_all
from driver.judging import Task, all_disagreements
from driver.report import markdown
from driver.results import US, Head, Results, Run, append, load
from driver.rivals import PEERS, Rivals
from driver.rows import Row, is_selected, select
from driver.schedule import measure, plan
from driver.secateur import Secateur
from quality import families, minizinc, tables
from quality.cases import CASES
from quality.runner import Runner, load_scores

LATEST = HOME / "latest"
RESULTS = "results.jsonl"
SCORES = "quality.jsonl"


def parse_options() -> argparse.Namespace:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    add = parser.add_argument
    add("rows", nargs="*", metavar="ROWS", help="groups or rows, as in targets, hampath or 'papers/*/*-25-*'")
    add("--list", action="store_true", help="name the chosen rows, and run nothing")
    add("--data", type=Path, metavar="FOLDER", help="where the public instances are")
    add("--first-seed", type=int, default=1, metavar="N", help="default: 1")
    add("--seeds", type=int, default=5, metavar="COUNT", help="default: 5")
    add("--time-limit", type=float, default=20.0, metavar="SECONDS", help="default: 20")
    add(
        "--peer",
        action="append",
        choices=[*PEERS, *families.PEERS],
        help="run only this peer; may be repeated",
    )
    add("--alone", action="store_true", help="run no peer")
    add("--processes", type=int, default=1, metavar="N", help="run so many rows of quality at once")
    add("--redraw", type=Path, nargs="?", const=LATEST, metavar="FOLDER", help="report an earlier run again")
    options = parser.parse_intermixed_args()
    if min(options.seeds, options.processes) < 1 or not 0 < options.time_limit < math.inf:
        parser.error("--seeds, --processes and --time-limit must be above 0")
    if options.alone and options.peer:
        parser.error("--alone and --peer cannot be combined")
    if options.data and not options.data.is_dir():
        parser.error(f"{options.data} is not a folder")
    options.cases = [case for case in CASES if is_selected(case.name, options.rows)]
    options.extras = [extra for extra in extras.EXTRAS if is_selected(extra.name, options.rows)]
    try:
        options.rows = select(options.rows, [it.name for it in (*options.cases, *options.extras)])
    except ValueError as error:
        parser.error(str(error))
    if options.alone or options.peer:
        options.extras = [extra for extra in options.extras if extra != extras.HOSTS]
    return options


def machine() -> str:
    names = re.findall(r"model name\s*: (.*)", Path("/proc/cpuinfo").read_text()) or [platform.machine()]
    cores = f"{len(os.sched_getaffinity(0))} of {os.cpu_count()} cores"
    return (
        f"{names[0]}, {cores}, load {os.getloadavg()[0]:.1f} at the start, Python {platform.python_version()}"
    )


def install_peers(names: list[str]) -> tuple[dict[str, str], dict[str, str]]:
    """Return what to print as each peer's version, and the reason for each that is missing."""
    versions, missing = {}, {}
    for name in names:
        try:
            versions[name] = PEERS[name].install() if name in PEERS else install.package(name)
        except install.InstallError as error:
            versions[name], missing[name] = f"not installed ({error})", str(error)
            print(f"bench: {name} is {versions[name]}", file=sys.stderr)
    return versions, missing


def prepare_ours(options: argparse.Namespace, program: Path) -> dict[str, str]:
    """Install what the rows need beside the command, and return the reason for each missing part."""
    library = Path(os.environ.get("SECATEUR_LIBRARY", program.parent / "libsecateur.so"))
    chosen, missing = {case.family for case in options.cases}, {}
    parts = {}
    if any(extra.needs_package for extra in options.extras) or not all(it.is_command for it in chosen):
        parts[US] = partial(install.python_package, library)
    if families.MINIZINC in chosen and options.data:
        parts[families.MINIZINC.model] = partial(minizinc.prepare, program)
    for name, prepare in parts.items():
        try:
            prepare()
        except install.InstallError as error:
            missing[name] = str(error)
            print(f"bench: the rows that need it are left out: {error}", file=sys.stderr)
    return missing


def new_folder() -> Path:
    (HOME / "runs").mkdir(parents=True, exist_ok=True)
    folder = Path(tempfile.mkdtemp(prefix=time.strftime("%Y-%m-%d-%H%M%S-"), dir=HOME / "runs"))
    LATEST.unlink(missing_ok=True)
    LATEST.symlink_to(folder.relative_to(HOME))
    return folder


def benchmark(options: argparse.Namespace, scratch: Path) -> tuple[Path, bool]:
    """Return the folder of the results, and whether they are complete."""
    rows: list[Row] = options.rows
    seeds = list(range(options.first_seed, options.first_seed + options.seeds))
    program = Path(os.environ.get("SECATEUR", BENCH.parent / "target/release/secateur")).resolve()
    try:
        version = install.call(program, "--version").removeprefix("secateur ")
    except install.InstallError as error:
        sys.exit(f"bench: {error}; run `cargo build --release`, or set SECATEUR")
    allowed = [] if options.alone else options.peer or [*PEERS, *families.PEERS]
    wanted = {peer for row in (*rows, *(case.family for case in options.cases)) for peer in row.peers}
    versions, missing = install_peers([p for p in (*PEERS, *families.PEERS) if p in allowed and p in wanted])
    missing |= prepare_ours(options, program)
    try:
        gnu_time = install.gnu_time()
    except install.InstallError as error:
        gnu_time = None
        print(f"bench: secateur's peak memory will not be measured: {error}", file=sys.stderr)

    date = time.strftime("%Y-%m-%d %H:%M %Z")
    head = Head(date, machine(), {US: version} | versions, options.time_limit, seeds, [r.name for r in rows])
    print("generating the instances that are not yet cached", file=sys.stderr)
    generate_all((row.source, seed) for row, seed in plan(rows, seeds))
    folder = new_folder()
    append(folder / RESULTS, head)
    secateur, rivals = Secateur(program, gnu_time, scratch), Rivals(scratch)

    def solve(solver: str, task: Task) -> Run:
        return secateur.run(task) if solver == US else rivals.run(solver, task)

    files, seconds = Files(options.data), min(options.time_limit, families.LIMIT)
    runner = Runner(program, gnu_time, files, seconds, options.first_seed, missing)
    try:
        measure(Results(head), folder / RESULTS, files, solve, {p: missing[p] for p in missing if p in PEERS})
        rivals.close()
        for score in runner.measure(options.cases, list(versions), options.processes):
            with (folder / SCORES).open("a") as file:
                print(json.dumps(vars(score)), file=file)
        for extra in options.extras:
            extra.run(folder, options.first_seed, US not in missing)
    except KeyboardInterrupt:
        return folder, False
    finally:
        rivals.close()
    return folder, True


def plot(module: str, caption: str, picture: Path, *arguments: object) -> str:
    """Return the report's section for a plot. matplotlib is in the peers' environment."""
    try:
        install.package("matplotlib")
        subprocess.run([install.PYTHON, "-m", module, *map(str, arguments), picture], cwd=BENCH, check=True)
        body = f"![{caption}, for secateur and each peer]({picture.name})"
    except (install.InstallError, subprocess.CalledProcessError) as error:
        body = f"There is no plot: {error}"
    return f"\n## {caption}\n\n{body}\n"


def report(folder: Path) -> bool:
    """Return whether all answers agree."""
    try:
        results = load(folder / RESULTS)
        scores = load_scores(folder / SCORES) if (folder / SCORES).exists() else []
    except (OSError, ValueError, TypeError) as error:
        sys.exit(f"bench: cannot read the results in {folder}: {error}")
    text = markdown(results)
    if any(name.startswith("ladders/") and runs for name, runs in results.rows.items()):
        text += plot("driver.plot", "Time against size", folder / "plot.svg", folder / RESULTS)
    seconds = min(results.head.limit, families.LIMIT)
    if scores:
        text += "\n" + tables.markdown(scores, seconds)
    if any(score.course and score.solver != US for score in scores):
        text += plot("quality.plot", "Gap against time", folder / "gaps.svg", folder / SCORES, seconds)
    text += extras.markdown(folder)
    (folder / "report.md").write_text(text)
    print(text, flush=True)
    print(f"bench: the results and the report are in {folder}", file=sys.stderr)
    faults = all_disagreements(results) + tables.faults(scores) + extras.faults(folder)
    for fault in faults:
        print(f"bench: {fault}", file=sys.stderr)
    return not faults


def main() -> int:
    options = parse_options()
    if options.list:
        print(*(row.name for row in (*options.rows, *options.cases, *options.extras)), sep="\n")
        return 0
    if options.redraw:
        return 0 if report(options.redraw.resolve()) else 1
    gc.disable()  # Instances are millions of tuples and no cycles.
    # The solvers have process groups of their own, so they must be ended from here.
    for ending in (signal.SIGTERM, signal.SIGHUP):
        signal.signal(ending, signal.default_int_handler)
    with tempfile.TemporaryDirectory() as scratch:
        folder, complete = benchmark(options, Path(scratch))
    if not report(folder):
        return 1
    return 0 if complete else 130


if __name__ == "__main__":
    try:
        sys.exit(main())
    except KeyboardInterrupt:
        sys.exit(130)
