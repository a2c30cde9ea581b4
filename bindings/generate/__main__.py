"""Writes the C++, Python and TypeScript layers of include/secateur.h. With --check, fails if one is stale."""

import argparse
import sys
from pathlib import Path

import cpp
import python
import typescript
from header import Header

ROOT = Path(__file__).resolve().parents[2]


def files(text: str) -> dict[str, str]:
    """The text of each generated file, by its path from the root, for the text of a header."""
    header = Header(text)
    made = cpp.files(header, ROOT) | python.files(header) | typescript.files(header)
    return {path: "\n".join(lines) + "\n" for path, lines in made.items()}


def main() -> str | None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--check", action="store_true")
    only_checks = parser.parse_args().check
    try:
        made = files((ROOT / "include/secateur.h").read_text())
    except ValueError as error:
        return str(error)
    stale = [
        path for path, text in made.items() if not (ROOT / path).exists() or (ROOT / path).read_text() != text
    ]
    if only_checks and stale:
        return f"stale: {', '.join(stale)}. Run `make generate`."
    for path in stale:
        (ROOT / path).write_text(made[path])
    return None


if __name__ == "__main__":
    sys.exit(main())
