"""Runs random cases of some subcommands, each in a folder of its own, and shows the first that are wrong."""

import argparse
import sys
import tempfile
from collections import Counter
from collections.abc import Callable, Iterable
from itertools import product
from pathlib import Path

from contract import Wrong

# The command's arguments, and a check of its answers that returns whether the case has a solution.
Trial = tuple[list[str], Callable[[], bool]]


def main(
    description: str | None, commands: Iterable[str], cases: int, make: Callable[[str, str, Path], Trial]
) -> None:
    """`make` takes a subcommand, a seed and the folder. `commands` and `cases` are defaults."""
    parser = argparse.ArgumentParser(description=description)
    parser.add_argument("commands", nargs="*", default=list(commands), metavar="SUBCOMMAND")
    parser.add_argument("--cases", type=int, default=cases)
    parser.add_argument("--seed", default="1")
    options = parser.parse_args()
    tally: Counter[str] = Counter()
    for command, case in product(options.commands, range(options.cases)):
        with tempfile.TemporaryDirectory() as name:
            folder = Path(name)
            arguments, check = make(command, f"{options.seed} {command} {case}", folder)
            try:
                tally["solvable" if check() else "unsolvable"] += 1
            except (Wrong, KeyError) as error:
                tally["wrong"] += 1
                if tally["wrong"] <= 3:
                    print("secateur", *arguments, f"\n  {error!r}")
                    for file in sorted(folder.iterdir()):
                        print(f"  {file.name}: {' / '.join(file.read_text().splitlines())}")
    print(f"{tally['wrong']} of {tally.total()} cases wrong ({tally['solvable']} solvable and right)")
    sys.exit(tally["wrong"] > 0)
