"""Where things are, and the files of an instance: generated once, or found in the user's folder."""

import hashlib
import os
import subprocess
import sys
from collections import defaultdict
from collections.abc import Iterable
from concurrent.futures import ThreadPoolExecutor
from fnmatch import fnmatchcase
from pathlib import Path

from driver.rows import Source

BENCH = Path(__file__).resolve().parent.parent
HOME = BENCH.parent / "target" / "bench"
GENERATOR = BENCH / "generate.py"
# A changed generator starts a new cache.
CACHE = HOME / "instances" / hashlib.sha256(GENERATOR.read_bytes()).hexdigest()[:8]


def generated(arguments: str, seed: int) -> Path:
    words = [*arguments.split(), "--seed", str(seed)]
    path = CACHE / "-".join(word.removeprefix("--") for word in words)
    if not path.exists():
        CACHE.mkdir(parents=True, exist_ok=True)
        partial = path.with_name(f"{path.name}.{os.getpid()}.partial")
        with partial.open("wb") as file:
            subprocess.run([sys.executable, GENERATOR, *words], stdout=file, check=True)
        partial.replace(path)
    return path


def generate_all(instances: Iterable[tuple[Source, int]]) -> None:
    """Fill the cache on every core, before anything is timed."""
    wanted = {(text, seed) for s, seed in instances if not s.public for text in (s.main, s.side) if text}
    with ThreadPoolExecutor(len(os.sched_getaffinity(0))) as pool:
        list(pool.map(lambda pair: generated(*pair), sorted(wanted)))


class Files:
    def __init__(self, folder: Path | None) -> None:
        self.folder = folder
        self.public: dict[str, list[Path]] = defaultdict(list)
        for parent, _, names in sorted(os.walk(folder.resolve(), followlinks=True)) if folder else []:
            for name in sorted(names):
                self.public[name.removesuffix(".gz")].append(Path(parent, name))

    def public_file(self, name: str) -> Path:
        """The name may follow a pattern for the folder that holds it. Raises FileNotFoundError."""
        if self.folder is None:
            raise FileNotFoundError("no folder of public instances was named")
        folder, _, base = name.rpartition("/")
        for path in self.public.get(base, []):
            if fnmatchcase(path.parent.name, folder or "*"):
                return path
        raise FileNotFoundError(f"{name} is not in the folder of public instances")

    def find(self, source: Source, seed: int) -> tuple[Path, Path | None]:
        """Return the main file and the side file, or raise FileNotFoundError."""

        def one(text: str) -> Path:
            return self.public_file(text) if source.public else generated(text, seed)

        return one(source.main), one(source.side) if source.side else None
