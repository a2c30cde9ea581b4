"""Builds what the wheel holds besides Python: the C library, its callbacks, and cffi's declarations.

An sdist holds the sources of the C library instead, in the folder `rust`.
"""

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
IS_SDIST = (HERE / "rust").is_dir()
WORKSPACE = HERE / "rust" if IS_SDIST else HERE.parent.parent


def library() -> Path:
    if built := os.environ.get("SECATEUR_LIBRARY"):
        return Path(built)
    if not shutil.which("cargo"):
        raise RuntimeError("building secateur needs cargo, which is not on the PATH")
    # In an sdist, cargo keeps the lock file's versions, but must drop the crates that were left out.
    command = ["cargo", "build", "--release", *["--locked"] * (not IS_SDIST), "--package", "secateur-capi"]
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
        if version != "standard":
            raise RuntimeError("secateur cannot be installed as editable")
        self.folder = tempfile.TemporaryDirectory()
        fill = self.fill_sdist if self.target_name == "sdist" else self.fill_wheel
        fill(Path(self.folder.name), build_data)

    def fill_sdist(self, folder: Path, build_data: dict[str, Any]) -> None:
        manifest = (WORKSPACE / "Cargo.toml").read_text(encoding="utf-8")
        manifest = re.sub(r"^((default-)?members) = .*", r'\1 = ["capi"]', manifest, flags=re.M)
        (folder / "Cargo.toml").write_text(manifest, encoding="utf-8")
        sources = [WORKSPACE / name for name in ("Cargo.lock", "src", "capi", "include")]
        for source in [folder / "Cargo.toml", *sources]:
            build_data["force_include"][str(source)] = f"rust/{source.name}"

    def fill_wheel(self, folder: Path, build_data: dict[str, Any]) -> None:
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
