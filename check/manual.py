#!/usr/bin/env python3
"""Runs the `sh` blocks of some pages of the manual, against a release build.

`cargo test` runs the `console` blocks, and `make packages` installs as the other pages say.
"""

import os
import re
import subprocess
import sys
import tempfile
from pathlib import Path

PROJECT = Path(__file__).resolve().parent.parent
PAGES = ("README.md", "docs/c-api.md", "docs/cpp.md", "docs/minizinc.md", "docs/performance.md")
# Cargo runs in the project. The tests and the sanitizer have steps of their own, and are only listed.
PRELUDE = """
cargo() { [[ $1 != test ]] || set -- "$@" -- --list; (cd "$0" && command cargo "$@"); }
make() { [[ ${1:-} != sanitize ]] || set -- --dry-run "$@"; command make "$@"; }
"""


def main() -> int:
    environment = {**os.environ, "PATH": f"{PROJECT}/target/release{os.pathsep}{os.environ['PATH']}"}
    blocks = [
        (page, block)
        for page in PAGES
        for block in re.findall(r"^```sh\n(.*?)^```", (PROJECT / page).read_text(), re.MULTILINE | re.DOTALL)
    ]
    # What the commands write goes to a folder that mirrors the project.
    with tempfile.TemporaryDirectory() as folder:
        for entry in PROJECT.iterdir():
            Path(folder, entry.name).symlink_to(entry)
        for page, block in blocks:
            script = PRELUDE + block
            done = subprocess.run(
                ["bash", "-euo", "pipefail", "-c", script, PROJECT],
                cwd=folder,
                env=environment,
                capture_output=True,
                text=True,
                check=False,
            )
            if done.returncode != 0:
                print(f"{page}: this ends with {done.returncode}:\n{block}{done.stdout}{done.stderr}")
                return 1
    print(f"{len(blocks)} blocks of commands run")
    return 0 if blocks else 1


if __name__ == "__main__":
    sys.exit(main())
