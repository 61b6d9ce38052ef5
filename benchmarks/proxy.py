"""A real nginx on loopback, set up with the lines of `docs/deployment.md`: what gets past it."""

import contextlib
import getpass
import re
import shutil
import subprocess
import tempfile
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

from playwright.sync_api import Browser

from benchmarks.harness import (
    ROOT,
    Figures,
    Server,
    beside_release,
    chromium,
    compared,
    free_port,
    wait_until_listening,
)

NGINX = shutil.which("nginx") or shutil.which("nginx", path="/usr/sbin")
PREFIX = "/lifeloss"
_CONFIGURATION = """
daemon off;
user {user};
pid nginx.pid;
events {{}}
http {{
    log_format passed '$upstream_addr $request_uri';
    access_log access.log passed;
    {temporary_paths}
    {documented}
}}
"""


@dataclass(frozen=True)
class Proxy(Server):
    folder: Path

    def passed_on(self) -> list[str]:
        """The addresses that reached a worker since the last call."""
        # nginx logs a request after answering it, and before it takes another.
        self.get("/outside-the-site")
        log = self.folder / "access.log"
        lines = [line.split() for line in log.read_text().splitlines()]
        log.write_text("")
        return [address for upstream, *_, address in lines if upstream != "-"]


def measure() -> Figures:
    counts = []
    with beside_release(LIFELOSS_PATH_PREFIX=PREFIX) as servers, chromium() as browser:
        for server in servers:
            with behind_nginx(server) as proxy:
                counts.append([len(read(browser, proxy, "/?place=DEU")) for _ in range(2)])
    first, second = zip(*counts, strict=True)
    return [
        *compared("Requests that reach a worker when a link is first read", first, ""),
        *compared("When it is read again, in a new browser (target: at most 2)", second, ""),
    ]


def read(browser: Browser, proxy: Proxy, address: str) -> list[str]:
    """Opens the address in a new browser, and returns what reached a worker."""
    with browser.new_context() as context:
        page = context.new_page()
        page.goto(f"{proxy.url}{PREFIX}{address}")
        page.locator(".js-plotly-plot .main-svg").first.wait_for()
        page.wait_for_load_state("networkidle")
    return proxy.passed_on()


@contextlib.contextmanager
def behind_nginx(server: Server) -> Iterator[Proxy]:
    if NGINX is None:
        raise RuntimeError("This needs nginx (on Debian: apt-get install nginx).")
    port = free_port()
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "nginx.conf").write_text(_configuration(port, server.port))
        command = [NGINX, "-p", folder, "-c", "nginx.conf", "-e", "error.log"]
        with subprocess.Popen(command) as process:
            try:
                wait_until_listening(port)
                yield Proxy(process, port, Path(folder))
            finally:
                process.terminate()


def _configuration(port: int, upstream_port: int) -> str:
    """Only the ports and the cache's folder differ from the manual."""
    manual = (ROOT / "docs/deployment.md").read_text(encoding="utf-8")
    (documented,) = re.findall(r"```nginx\n(.*?)```", manual, re.DOTALL)
    for old, new in {
        "listen 80;": f"listen 127.0.0.1:{port};",
        "127.0.0.1:8050": f"127.0.0.1:{upstream_port}",
        "/var/cache/lifeloss": "cache",
    }.items():
        if old not in documented:
            raise RuntimeError(f"The manual's nginx lines no longer hold {old}")
        documented = documented.replace(old, new)
    kinds = ("client_body", "proxy", "fastcgi", "scgi", "uwsgi")
    return _CONFIGURATION.format(
        user=getpass.getuser(),
        temporary_paths=" ".join(f"{kind}_temp_path {kind};" for kind in kinds),
        documented=documented,
    )
