"""Run a peer on one thread: python -m peers MODULE [PROBLEM FILE [OPTION]...]

MODULE is choco, cpsat, highs or rustworkx. Given nothing more, it takes the rest from each line of
standard input in turn, which saves loading the solver for each instance.

For each instance it prints "started", "stopped" and the answer as one line of JSON. The seconds are
those between the two words: building the model and solving, but not imports or reading. The solver
may overrun its time limit.
"""

import argparse
import gc
import importlib
import json
import re
import shlex
import sys
import time
from collections.abc import Callable
from pathlib import Path

from peers.instances import Answer, Instance, read_instance
from peers.modelling import Clock

Solve = Callable[[Instance, str | None, Clock], Answer]

PROBLEMS = {
    "choco": ["hampath", "bintree", "path", "alldiff"],
    "cpsat": ["hampath", "bintree", "path", "tour"],
    "highs": ["dcmst"],
    "rustworkx": ["timetable"],
}


def peak_kb() -> int:
    """getrusage would count the memory of the process that started this one."""
    return int(re.findall(r"VmHWM:\s*(\d+)", Path("/proc/self/status").read_text())[0])


def run(solve: Solve, options: argparse.Namespace) -> None:
    data = read_instance(options.problem, options.minimize, options.file, options.side)
    # Keep what is already in memory out of the collections that the clock would see.
    gc.collect()
    gc.freeze()

    print("started", flush=True)
    cpu_start, clock = time.process_time(), Clock(options.time_limit)
    answer = solve(data, options.variant, clock)
    end, cpu_end = time.perf_counter(), time.process_time()
    print("stopped", flush=True)

    measures = {
        "seconds": end - clock.start,
        "solve_seconds": end - clock.built,
        "cpu_seconds": cpu_end - cpu_start,
        "peak_kb": peak_kb(),
    }
    print(json.dumps(measures | vars(answer)), flush=True)


def main() -> None:
    if len(sys.argv) < 2 or sys.argv[1] not in PROBLEMS:
        sys.exit(__doc__)
    module, *arguments = sys.argv[1:]
    parser = argparse.ArgumentParser(prog=f"python -m peers {module}")
    add = parser.add_argument
    add("problem", choices=PROBLEMS[module])
    add("file", type=Path)
    add("--mandatory", "--degrees", dest="side", type=Path, metavar="FILE", help="for path, and for dcmst")
    add("--minimize", action="store_true", help="for path and tour: least cost")
    add("--variant", help="search settings joined by '+'")
    add("--time-limit", type=float, default=20.0, metavar="SECONDS")

    solve = importlib.import_module(f"peers.{module}").solve
    for request in [arguments] if arguments else map(shlex.split, sys.stdin):
        run(solve, parser.parse_args(request))


if __name__ == "__main__":
    main()
