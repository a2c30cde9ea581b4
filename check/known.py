#!/usr/bin/env python3
"""Run the command on public instances with known answers, and check each solution.

Run it from the project's root: known.py FOLDER [WORD...] [--time-limit SECONDS] [--misses N]
FOLDER holds the instances and answers.csv, with rows such as:

    file,arguments,status,objective
    jean.col,tree FILE --any-root --trees ..3 --any,infeasible,

A row is run when each WORD begins one of its arguments. Solutions on TSP, ATSP and
SOP files are checked for shape and total only.
"""

import argparse
import csv
import sys
from collections import Counter
from pathlib import Path

import definitions
from contract import Answer, Wrong, expect, parse, read_graph, run


def check_solution(arguments: list[str], folder: Path, answer: Answer) -> None:
    options = parse(arguments, folder)
    if options.command == "timetable":
        definitions.check_lessons(answer, options)
    elif options.command != "alldiff":
        options.all_nodes |= options.file.suffix == ".sop"
        definitions.check_arcs(read_graph(options), answer, options)


def attempt(arguments: list[str], folder: Path, status: str, objective: str, seconds: float) -> Answer:
    """Run one instance. An unfinished answer is returned; a false one raises Wrong."""
    answer = run([*arguments, "--time-limit", f"{seconds:g}"], folder, seconds + 10)
    expect(answer["exit"] != 2, f"refused: {answer['stderr'].strip()}")
    if answer["status"] in ("feasible", "optimal"):
        expect(status != "infeasible", "a solution where there is none")
        check_solution(arguments, folder, answer)
    if objective:
        best = int(objective)
        expect(answer.get("bound", best) <= best, f"the bound passes the optimum {best}")
        expect(answer.get("objective", best) >= best, f"the cost beats the optimum {best}")
    if "limit" not in answer:
        expect(answer["status"] == status, f"{answer['status']}, not {status}")
        expect(not objective or answer["objective"] == int(objective), f"the optimum is {objective}")
    return answer


def report(arguments: list[str], folder: Path, row: dict[str, str], seconds: float) -> str:
    """Print one line on an instance, and return solved, unfinished or wrong."""
    try:
        answer = attempt(arguments, folder, row["status"], row["objective"], seconds)
        outcome = "unfinished" if "limit" in answer else "solved"
        detail = f"{answer['stats']['seconds']:.3f} s"
        if outcome == "unfinished" and row["objective"]:
            detail = f"{answer.get('bound')}..{answer.get('objective')} around {row['objective']}"
    except (Wrong, KeyError) as error:
        outcome, detail = "wrong", repr(error)
    print(f"{outcome:10} {' '.join(arguments)}: {detail}", flush=True)
    return outcome


def summary(tally: Counter[str]) -> str:
    return f"{tally['solved']} of {tally.total()} solved, {tally['wrong']} wrong"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("folder", type=Path, metavar="FOLDER")
    parser.add_argument("words", nargs="*", metavar="WORD")
    parser.add_argument("--time-limit", type=float, default=10, metavar="SECONDS")
    parser.add_argument("--misses", type=int, default=0, help="rows that may run out of time")
    options = parser.parse_args()
    answers = options.folder / "answers.csv"
    if not answers.is_file():
        parser.error(f"{answers} is not a file")
    tally: Counter[str] = Counter()
    with answers.open(newline="") as file:
        for row in csv.DictReader(file):
            line = row["arguments"].replace("FILE", row["file"])
            if all(f" {word}" in f" {line}" for word in options.words):
                tally[report(line.split(), options.folder, row, options.time_limit)] += 1
    print(summary(tally))
    sys.exit(tally["wrong"] > 0 or tally["unfinished"] > options.misses or not tally)


if __name__ == "__main__":
    main()
