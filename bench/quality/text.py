"""Reads the instances as lines of words, and says when a solution is wrong."""

from pathlib import Path

from peers.graphs import open_text

Lines = list[list[str]]


class WrongError(Exception):
    pass


def expect(holds: object, fault: str) -> None:
    if not holds:
        raise WrongError(fault)


def lines_of(path: Path) -> Lines:
    with open_text(path) as file:
        return [words for line in file if (words := line.replace(":", " ").split())]


def keyword(lines: Lines, name: str) -> int:
    return next(int(words[1]) for words in lines if words[0] == name)


def section(lines: Lines, name: str) -> list[list[float]]:
    """The rows of a TSPLIB section, one a node, without their node numbers."""
    start = lines.index([name]) + 1
    return [[*map(float, words[1:])] for words in lines[start : start + keyword(lines, "DIMENSION")]]
