"""A child process that can be given a deadline."""

import contextlib
import os
import signal
import subprocess
import tempfile
import threading
from collections.abc import Iterator, Sequence
from pathlib import Path

from driver.files import BENCH

ONE_THREAD = {"OMP_NUM_THREADS": "1", "OPENBLAS_NUM_THREADS": "1", "RAYON_NUM_THREADS": "1"}

# Seconds allowed for what is not timed: starting, reading and printing.
PATIENCE = 120


class Child:
    def __init__(self, command: Sequence[str | Path]) -> None:
        self.errors = tempfile.TemporaryFile()  # noqa: SIM115 (it lives until close)
        self.process = subprocess.Popen(
            command,
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=self.errors,
            cwd=BENCH,
            env=os.environ | ONE_THREAD,
            process_group=0,
        )
        assert self.process.stdin and self.process.stdout
        self.input, self.output = self.process.stdin, self.process.stdout
        self.overdue = False

    @contextlib.contextmanager
    def deadline(self, seconds: float) -> Iterator[None]:
        """Kill the child if the block lasts longer, which ends any read of its output."""

        def expire() -> None:
            self.overdue = True
            self.kill()

        timer = threading.Timer(seconds, expire)
        timer.start()
        try:
            yield
        finally:
            timer.cancel()
            timer.join()

    def send(self, line: str) -> None:
        with contextlib.suppress(BrokenPipeError):  # The next read finds that it has died.
            self.input.write(f"{line}\n".encode())
            self.input.flush()

    def line(self, start: bytes, seconds: float) -> bytes | None:
        """Wait for a whole line that starts so, and pass over whatever else a solver prints."""
        with self.deadline(seconds):
            return next((line for line in self.output if line.startswith(start) and line[-1:] == b"\n"), None)

    def finish(self, seconds: float) -> tuple[bytes, int]:
        """Wait for all that it prints, and for its exit status."""
        with self.deadline(seconds):
            return self.output.read(), self.process.wait()

    def cause_of_death(self) -> str:
        with self.deadline(PATIENCE):
            code = self.process.wait()
        self.errors.seek(0)
        # The frames of a stack trace are indented, and its message is not.
        lines = [
            line for line in self.errors.read().decode(errors="replace").splitlines() if line[:1].strip()
        ]
        ending = "it hung" if self.overdue else f"signal {-code}" if code < 0 else f"exit status {code}"
        return ": ".join([ending, *lines[-1:]])

    def kill(self) -> None:
        if self.process.returncode is None:
            with contextlib.suppress(ProcessLookupError):
                os.killpg(self.process.pid, signal.SIGKILL)

    def close(self) -> None:
        self.kill()
        self.process.wait()
        for file in (self.input, self.output, self.errors):
            with contextlib.suppress(BrokenPipeError):
                file.close()
