"""Builds what the wheel holds besides Python: the C library, its callbacks, and cffi's declarations."""

import json
import os
import re
import shlex
import shutil
import subprocess
import sys
import sysconfig
import tempfile
from pathlib import Path
from typing import Any

import cffi
from hatchling.builders.hooks.plugin.interface import BuildHookInterface

HERE = Path(__file__).resolve().parent
WORKSPACE = HERE.parent.parent


def library() -> Path:
    if built := os.environ.get("SECATEUR_LIBRARY"):
        return Path(built)
    if not shutil.which("cargo"):
        raise RuntimeError("building secateur needs cargo, which is not on the PATH")
    command = ["cargo", "build", "--release", "--locked", "--package", "secateur-capi"]
    command += ["--message-format", "json-render-diagnostics"]
    output = subprocess.run(command, cwd=WORKSPACE, check=True, stdout=subprocess.PIPE, text=True).stdout
    files = [Path(name) for line in output.splitlines() for name in json.loads(line).get("filenames", ())]
    return next(file for file in files if file.name in ("libsecateur.so", "libsecateur.dylib"))


def declarations(header: Path) -> str:
    """A header without what cffi cannot read: conditions, includes and inline functions."""
    text = re.sub(r"/\*.*?\*/", "", header.read_text(encoding="utf-8"), flags=re.S)
    text = re.sub(r"^#ifdef __cplusplus.*?^#endif.*?$|^static inline.*?^}", "", text, flags=re.S | re.M)
    return re.sub(r"^#(?!define \w+ -?\d).*", "", text, flags=re.M)


class Hook(BuildHookInterface):  # type: ignore[type-arg]
    def initialize(self, version: str, build_data: dict[str, Any]) -> None:
        if (self.target_name, version) != ("wheel", "standard"):
            raise RuntimeError("secateur is built only as a plain wheel, from a checkout of its repository")
        self.folder = tempfile.TemporaryDirectory()
        folder = Path(self.folder.name)
        shutil.copy(library(), folder / "libsecateur.so")

        compiler = [*shlex.split(os.environ.get("CC", "cc")), "-std=c11", "-O2", "-Wall", "-Wextra"]
        # Python's own functions are found in the process that loads it.
        linking = ["-shared", "-fPIC", *(["-undefined", "dynamic_lookup"] * (sys.platform == "darwin"))]
        files = [str(HERE / "native/callbacks.c"), "-o", str(folder / "libcallbacks.so")]
        subprocess.run([*compiler, *linking, f"-I{WORKSPACE / 'include'}", *files], check=True)

        ffi = cffi.FFI()
        ffi.cdef(declarations(WORKSPACE / "include/secateur.h") + declarations(HERE / "native/callbacks.h"))
        ffi.set_source("_declarations", None)
        ffi.emit_python_code(str(folder / "_declarations.py"))

        build_data["force_include"].update({str(file): f"secateur/{file.name}" for file in folder.iterdir()})
        build_data["pure_python"] = False
        # Neither library links to Python, so one wheel serves all its versions.
        build_data["tag"] = "py3-none-" + re.sub(r"[-.]", "_", sysconfig.get_platform())

    def finalize(self, version: str, build_data: dict[str, Any], artifact_path: str) -> None:
        self.folder.cleanup()
