"""Real servers and a real browser, for the benchmarks and the tests."""

import contextlib
import http.client
import io
import os
import re
import shutil
import signal
import socket
import subprocess
import sys
import tarfile
import tempfile
import time
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from playwright.sync_api import Browser, sync_playwright

from components.wire import CALLBACK as CALLBACK
from components.wire import call as call

ROOT = Path(__file__).parents[1]
RELEASED = "1ff035b"

Figures = list[tuple[str, float, str]]
"""What a benchmark gives: labels, values and units."""


@dataclass(frozen=True)
class Server:
    process: subprocess.Popen[bytes]
    port: int

    @property
    def url(self) -> str:
        return f"http://127.0.0.1:{self.port}"

    @property
    def workers(self) -> list[int]:
        """Their process ids. This and the next two work on Linux only."""
        return _children(self.process.pid)

    @property
    def helpers(self) -> list[int]:
        """The ids of the processes that draw the workers' pictures."""
        return [helper for worker in self.workers for helper in _children(worker)]

    @property
    def cpu_seconds(self) -> float:
        """What its workers and their helpers have used so far."""
        stats = (Path(f"/proc/{pid}/stat").read_text() for pid in self.workers + self.helpers)
        ticks = sum(int(each) for stat in stats for each in stat.rpartition(")")[2].split()[11:13])
        return ticks / os.sysconf("SC_CLK_TCK")

    @property
    def peak_megabytes(self) -> float:
        """Of the first worker."""
        return peak_megabytes(self.workers[0])

    def connect(self) -> http.client.HTTPConnection:
        return http.client.HTTPConnection("127.0.0.1", self.port, timeout=60)

    def get(self, path: str) -> tuple[int, bytes]:
        with contextlib.closing(self.connect()) as connection:
            connection.request("GET", path)
            response = connection.getresponse()
            return response.status, response.read()


def _children(pid: int) -> list[int]:
    found = []
    for thread in Path(f"/proc/{pid}/task").iterdir():
        with contextlib.suppress(FileNotFoundError, ProcessLookupError):
            found += [int(child) for child in (thread / "children").read_text().split()]
    return found


def peak_megabytes(pid: int) -> float:
    status = Path(f"/proc/{pid}/status").read_text()
    return int(re.findall(r"VmHWM:\s*(\d+)", status)[0]) * 1024 / 1e6


def free_port() -> int:
    with socket.create_server(("127.0.0.1", 0)) as listener:
        return int(listener.getsockname()[1])


@contextlib.contextmanager
def serving(
    command: Sequence[str] = (sys.executable, "app.py"),
    settings: Mapping[str, str] | None = None,
    port: int | None = None,
    folder: Path = ROOT,
    **options: Any,
) -> Iterator[Server]:
    """Start a server, and wait until it is healthy."""
    port = port or free_port()
    inherited = {
        name: value for name, value in os.environ.items() if not name.startswith("LIFELOSS_")
    }
    environment = inherited | {"LIFELOSS_PORT": str(port), **(settings or {})}
    options = {"stdout": subprocess.DEVNULL, "stderr": subprocess.DEVNULL} | options
    with subprocess.Popen(command, cwd=folder, env=environment, **options) as process:
        try:
            server = Server(process, port)
            _wait_until_healthy(server)
            yield server
        finally:
            process.send_signal(signal.SIGINT)


@contextlib.contextmanager
def released_checkout() -> Iterator[Path]:
    """The files of `RELEASED`, from the repository's history."""
    archive = subprocess.check_output(["git", "archive", RELEASED], cwd=ROOT)
    with (
        tempfile.TemporaryDirectory() as folder,
        tarfile.open(fileobj=io.BytesIO(archive)) as files,
    ):
        files.extractall(folder, filter="data")
        yield Path(folder)


@contextlib.contextmanager
def beside_release(workers: int = 2, **settings: str) -> Iterator[tuple[Server, Server]]:
    """A server of this checkout, and one of `RELEASED`."""
    settings["LIFELOSS_WORKERS"] = str(workers)
    with (
        released_checkout() as folder,
        serving(settings=settings) as ours,
        serving(settings=settings, folder=folder) as released,
    ):
        yield ours, released


def compared(label: str, values: Sequence[float], unit: str, target: str = "") -> Figures:
    """Ours and the release's, and with a target their ratio."""
    ours, released = values
    figures = [(label, ours, unit), (f"  the same for {RELEASED}", released, unit)]
    if target:
        figures.append((f"  their ratio (target: {target})", ours / released, "times"))
    return figures


def _wait_until_healthy(server: Server) -> None:
    deadline = time.monotonic() + 90
    while server.process.poll() is None and time.monotonic() < deadline:
        with contextlib.suppress(OSError):
            if server.get("/healthz")[0] == 200:
                return
        time.sleep(0.02)
    raise RuntimeError(f"The server did not start: {server.process.args!r}")


@contextlib.contextmanager
def running_redis(port: int) -> Iterator[subprocess.Popen[bytes]]:
    command = ["redis-server", "--port", str(port), "--bind", "127.0.0.1", "--save", ""]
    with subprocess.Popen(command, stdout=subprocess.DEVNULL) as process:
        try:
            wait_until_listening(port)
            yield process
        finally:
            process.kill()


def wait_until_listening(port: int) -> None:
    for _ in range(1500):
        with contextlib.suppress(OSError), socket.create_connection(("127.0.0.1", port)):
            return
        time.sleep(0.02)
    raise RuntimeError(f"Nothing listens on port {port}.")


@contextlib.contextmanager
def chromium() -> Iterator[Browser]:
    """The one on PATH, or else Playwright's own."""
    path = shutil.which("chromium") or shutil.which("chromium-browser")
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=path)
