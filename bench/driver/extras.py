"""Measurements that have a program of their own. What each prints goes into the report as it is."""

import os
import shutil
import subprocess
import sys
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

from driver.files import BENCH
from driver.install import PYTHON


@dataclass(frozen=True)
class Extra:
    """The shell runs `command` in the project's root, with the first seed as SEED."""

    key: str
    title: str
    command: str
    tools: tuple[str, ...] = ()
    needs_package: bool = False

    @property
    def name(self) -> str:
        return f"extras/{self.key}"

    def file(self, folder: Path) -> Path:
        return folder / f"{self.key}.txt"

    def run(self, folder: Path, seed: int, has_package: bool) -> None:
        absent = [tool for tool in self.tools if not shutil.which(tool)]
        if absent := absent + ["the Python package"] * (self.needs_package and not has_package):
            self.file(folder).write_text(f"Not run, for lack of {' and '.join(absent)}.\n")
            return
        print(self.name, file=sys.stderr)
        variables = os.environ | {"SEED": str(seed), "PYTHON": str(PYTHON)}
        with self.file(folder).open("wb", buffering=0) as file:
            done = subprocess.run(
                self.command, shell=True, cwd=BENCH.parent, env=variables, stdout=file, check=False
            )
            if done.returncode:
                file.write(f"{FAILED} {done.returncode}.\n".encode())


FAILED = "It failed, with exit status"
HOSTS = Extra("hosts", "Inside other solvers", "make --silent hosts ARGS=$SEED", ("micromamba",))
EXTRAS = [
    Extra("dive", "A host's decisions", "make --silent dive ARGS=seed=$SEED"),
    Extra(
        "stop",
        "How late a stop can be",
        "cargo bench --quiet --package secateur-micro --bench stop -- scattered/solve scattered/minimize",
    ),
    HOSTS,
    Extra("memory", "Bytes for each node and arc", '"$PYTHON" bench/memory.py', needs_package=True),
    Extra("sizes", "Sizes of programs", "bench/sizes", ("micromamba", "npm", "apt-get")),
]


def outputs(folder: Path) -> Iterator[tuple[Extra, str]]:
    return ((extra, extra.file(folder).read_text()) for extra in EXTRAS if extra.file(folder).exists())


def markdown(folder: Path) -> str:
    return "".join(f"\n## {extra.title}\n\n```text\n{text}```\n" for extra, text in outputs(folder))


def faults(folder: Path) -> list[str]:
    return [f"{extra.name} failed" for extra, text in outputs(folder) if FAILED in text]
