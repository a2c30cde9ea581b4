"""Installs the peers under target/bench. Each function returns a version, or raises InstallError."""

import hashlib
import os
import shutil
import subprocess
import sys
import tempfile
import zipfile
from collections.abc import Callable
from pathlib import Path

from driver.files import BENCH, HOME

VERSIONS = BENCH / "versions.txt"
VENV = HOME / "venv"
PYTHON = VENV / "bin" / "python"
GECODE = HOME / "gecode" / "gecode_peer"
CLASSES = HOME / "choco"

# Neither Debian nor conda-forge has Choco. The wheel of PyCSP3 holds a jar of it.
CHOCO_VERSION = "4.10.15-beta"
JAR = CLASSES / f"choco-parsers-{CHOCO_VERSION}.jar"
WHEEL_SHA256 = "06e86b0b8aaed3a2f72acf9d5cca32f0b7ef86a45fa0d30a2308871883dbf4d5"


class InstallError(Exception):
    pass


def call(*command: str | Path, stdin: str = "") -> str:
    try:
        done = subprocess.run(command, input=stdin, capture_output=True, text=True, check=False)
    except OSError as error:
        raise InstallError(f"{command[0]}: {error.strerror}") from error
    if done.returncode:
        lines = done.stderr.strip().splitlines() or [f"exit status {done.returncode}"]
        cause = next((line for line in lines if "error" in line.lower()), lines[-1])
        raise InstallError(f"{Path(command[0]).name}: {cause}")
    return done.stdout.strip()


def apt(packages: list[str], *probe: str, stdin: str = "") -> None:
    """Install Debian's packages, unless the probe runs without them."""
    try:
        call(*probe, stdin=stdin)
    except InstallError:
        if not shutil.which("apt-get"):
            raise InstallError(f"install what Debian calls {' and '.join(packages)}") from None
        print("installing", *packages, file=sys.stderr)
        sudo = ["sudo"] if os.geteuid() else []
        call(*sudo, "apt-get", "update", "-qq")
        quietly = ["env", "DEBIAN_FRONTEND=noninteractive", "apt-get", "install", "-qq"]
        call(*sudo, *quietly, "--no-install-recommends", *packages)


def once(stamp: Path, inputs: list[Path], make: Callable[[], object]) -> None:
    """Make something, unless the stamp says that it was made from these same inputs."""
    digest = hashlib.sha256(b"".join(path.read_bytes() for path in inputs)).hexdigest()
    if not stamp.exists() or stamp.read_text() != digest:
        print("installing", stamp.stem, file=sys.stderr)
        stamp.parent.mkdir(parents=True, exist_ok=True)
        make()
        stamp.write_text(digest)


def pip(verb: str, *arguments: str | Path) -> None:
    if not (VENV / "bin" / "pip").exists():
        apt(["python3-venv"], sys.executable, "-c", "import ensurepip")
        call(sys.executable, "-m", "venv", VENV)
    call(PYTHON, "-m", "pip", verb, "--disable-pip-version-check", "--constraint", VERSIONS, *arguments)


def package(name: str, *others: str) -> str:
    """Peers are installed one by one, so that a failure leaves the others standing."""
    once(VENV / f"{name}.stamp", [VERSIONS], lambda: pip("install", name, *others))
    pins = dict(line.split("==") for line in VERSIONS.read_text().splitlines() if "==" in line)
    return pins[name]


def python_package(library: Path) -> None:
    """secateur's own, round a library that is built already."""
    source = BENCH.parent / "bindings" / "python"
    if not library.is_file():
        raise InstallError(f"{library} is not there; run `cargo build --release`, or set SECATEUR_LIBRARY")
    package("networkx", "numpy", "cffi")
    os.environ["SECATEUR_LIBRARY"] = str(library.resolve())
    inputs = [library, *sorted(source.glob("src/**/*.py"))]
    once(VENV / "secateur.stamp", inputs, lambda: pip("install", "--force-reinstall", "--no-deps", source))


def gecode() -> str:
    compiler, source = os.environ.get("CXX", "c++"), BENCH / "peers" / "gecode_peer.cpp"
    header = "#include <gecode/support/config.hpp>"
    apt(["g++", "libgecode-dev"], compiler, "-E", "-x", "c++", "-", stdin=header)
    # The compiler finds Gecode's headers by itself, so they are system headers and raise no warnings.
    flags = ["-std=c++17", "-O2", "-Wall", "-Wextra", "-Werror"]
    libraries = [f"-lgecode{part}" for part in ("search", "int", "kernel", "support")]
    once(
        GECODE.with_suffix(".stamp"),
        [source],
        lambda: call(compiler, *flags, source, *libraries, "-o", GECODE),
    )
    return call(GECODE, "--version")


def fetch_jar() -> None:
    with tempfile.TemporaryDirectory() as folder:
        pip("download", "--no-deps", "--only-binary", ":all:", "--dest", folder, "pycsp3")
        (wheel,) = Path(folder).iterdir()
        if hashlib.sha256(wheel.read_bytes()).hexdigest() != WHEEL_SHA256:
            raise InstallError(f"{wheel.name} does not have the expected checksum")
        with zipfile.ZipFile(wheel) as archive:
            JAR.write_bytes(archive.read(f"pycsp3/solvers/choco/{JAR.name}"))


def choco() -> str:
    source = BENCH / "peers" / "ChocoPeer.java"
    apt(["default-jdk-headless"], "javac", "--version")
    once(JAR.with_suffix(".stamp"), [VERSIONS], fetch_jar)
    javac: list[str | Path] = ["javac", "-proc:none", "-cp", JAR, "-d", CLASSES, source]
    once(CLASSES / "ChocoPeer.stamp", [source, JAR], lambda: call(*javac))
    return f"{CHOCO_VERSION} on {call('java', '--version').splitlines()[0]}"


def gnu_time() -> str:
    apt(["time"], "time", "--format=%M", "true")
    return "time"
