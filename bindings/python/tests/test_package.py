"""The package against the header, the workspace and the manual."""

import re
import subprocess
import sys
import tomllib
from importlib import metadata
from pathlib import Path

import pytest
import secateur
from secateur._journal import ARGUMENTS
from support import ROOT

HEADER = re.sub(r"/\*.*?\*/", "", (ROOT / "include/secateur.h").read_text(), flags=re.S)
SAMPLES = {
    page.name: re.findall(r"^```(python|pycon)\n(.*?)^```", page.read_text(), re.S | re.M)
    for page in [*sorted(ROOT.glob("docs/*.md")), ROOT / "README.md"]
}
SESSIONS = {page: [code for kind, code in samples if kind == "pycon"] for page, samples in SAMPLES.items()}
SCRIPTS = [code for samples in SAMPLES.values() for kind, code in samples if kind == "python"]

RENAMED = {
    "version": secateur.__version__,
    "new": secateur.Solver,
    "free": secateur.Solver.close,
    "fact_literal": secateur.Literal,
    "fact_at_least": secateur.Integer.at_least,
    "fact_at_most": secateur.Integer.at_most,
    "fact_negated": secateur.Fact.__invert__,
    "part_facts": secateur.Solver.split,
    "last_error": secateur.Error,
    "status_text": secateur.Error,
}
# Python manages the memory.
LEFT_OUT = {"buffer_size", "init", "new_with_allocator"}


def test_each_function_has_a_counterpart() -> None:
    functions = set(re.findall(r"\bsecateur_(\w+)\(", HEADER))
    assert functions > RENAMED.keys() | LEFT_OUT
    plain = {
        "alldifferent_bounds",
        "characteristic_bounds",
        "colour_bipartite",
        "colour_simple",
        "balance_colours",
    }
    counterparts = set(dir(secateur.Solver)) | {f"scope_{name}" for name in dir(secateur.Scope)}
    assert plain <= set(secateur.__all__)
    assert functions - counterparts - plain - RENAMED.keys() - LEFT_OUT == set()


def test_each_error_has_its_class() -> None:
    # The package passes no null pointer, and gives arrays their room.
    for name, status in re.findall(r"#define SECATEUR_ERROR_(?!NULL|SHORT_ARRAY)(\w+) (\S+)", HEADER):
        assert secateur._errors._CLASSES[int(status)] is getattr(
            secateur, name.title().replace("_", "") + "Error"
        )


def test_each_call_that_builds_is_a_key_of_the_size_query() -> None:
    ffi, lib = secateur._library.ffi, secateur._library.lib

    def is_key(name: str) -> bool:
        key = ffi.new("char[]", name.encode())
        return lib.secateur_buffer_size([(key, 0)], 1, ffi.new("size_t *")) == lib.SECATEUR_OK

    # The header names the keys that count the first two, and the last takes no memory.
    others = {"characteristic", "successor_or_self", "set_weight"}
    assert {name for name in ARGUMENTS if not is_key(name)} == others


def test_the_wheel_has_the_version_the_licences_and_the_types() -> None:
    version = tomllib.loads((ROOT / "Cargo.toml").read_text())["workspace"]["package"]["version"]
    assert secateur.__version__ == metadata.version("secateur") == version
    files = {file.name: file for file in metadata.files("secateur") or ()}
    for licence in ("LICENSE-APACHE", "LICENSE-MIT"):
        assert files[licence].read_text() == (ROOT / licence).read_text()
    assert "py.typed" in files


def test_nothing_else_is_public() -> None:
    assert {name for name in vars(secateur) if not name.startswith("_")} == set(secateur.__all__)


def test_the_manual_has_samples_to_run() -> None:
    assert SESSIONS["python.md"] and SCRIPTS


@pytest.mark.parametrize("page", [page for page, sessions in SESSIONS.items() if sessions])
def test_the_sessions_of_the_manual(page: str, tmp_path: Path) -> None:
    (text := tmp_path / "sessions.txt").write_text("\n".join(SESSIONS[page]))
    subprocess.run([sys.executable, "-m", "doctest", text], check=True, timeout=120)


@pytest.mark.parametrize("code", SCRIPTS, ids=lambda _: "")
def test_a_script_of_the_manual(code: str, tmp_path: Path) -> None:
    (script := tmp_path / "script.py").write_text(code)
    printed = subprocess.run(
        [sys.executable, script], check=True, timeout=120, stdout=subprocess.PIPE, text=True
    )
    assert printed.stdout.splitlines() == re.findall(r"print\(.*  # (.*)", code)
