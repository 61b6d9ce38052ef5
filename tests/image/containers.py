"""Two ways to build the Dockerfile and start it read-only: with Docker, and without an engine."""

import contextlib
import json
import os
import shutil
import signal
import subprocess
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from pathlib import Path

from benchmarks.harness import Server, serving
from tests.image import stand_in
from tests.image.stand_in import CONFINED, ROOT

# As in `docker run --read-only`, only /dev/shm, which is memory, can be written to.
_ENTER = """
root=$1 user=$2; shift 2
mount --bind -o ro "$root" "$root"
mount -t proc proc "$root/proc"
mount -t tmpfs -o mode=755 dev "$root/dev"
mkdir "$root/dev/shm"
mount -t tmpfs shm "$root/dev/shm"
for name in null zero random urandom; do cp -a "/dev/$name" "$root/dev"; done
exec chroot --userspec "$user" --groups "" "$root" "$@"
"""


@dataclass(frozen=True)
class Container:
    server: Server
    health_check: list[str]
    log: Path
    inside: list[str]
    """Put before a command, runs it in the container as the image's user."""
    terminate: Callable[[], object]
    """Sends SIGTERM to the container's first process."""

    def run(self, *command: str) -> subprocess.CompletedProcess[str]:
        return subprocess.run([*self.inside, *command], capture_output=True, text=True, timeout=60)


def docker_runs() -> bool:
    if not shutil.which("docker"):
        return False
    return subprocess.run(["docker", "info"], capture_output=True).returncode == 0


@contextlib.contextmanager
def in_docker(folder: Path, port: int) -> Iterator[Container]:
    name, log = f"lifeloss-test-{port}", folder / "log"
    with contextlib.ExitStack() as cleanup:
        subprocess.run(["docker", "build", "--tag", name, ROOT], check=True)
        cleanup.callback(subprocess.run, ["docker", "image", "rm", name])
        (image,) = json.loads(subprocess.check_output(["docker", "image", "inspect", name]))
        cleanup.callback(subprocess.run, ["docker", "rm", "--force", name])
        options = ["--name", name, "--read-only", "--publish", f"127.0.0.1:{port}:8050"]
        yield Container(
            cleanup.enter_context(_started(["docker", "run", *options, name], port, log)),
            health_check=image["Config"]["Healthcheck"]["Test"][1:],
            log=log,
            inside=["docker", "exec", name],
            terminate=lambda: subprocess.run(["docker", "kill", "-s", "TERM", name], check=True),
        )


@contextlib.contextmanager
def in_chroot(folder: Path, port: int) -> Iterator[Container]:
    """It shares this machine's network, so it is told where to listen."""
    if os.geteuid() or not (shutil.which("buildah") and shutil.which("debootstrap")):
        raise RuntimeError("Without a Docker engine, this needs root, buildah and debootstrap.")
    storage, log = folder / "storage", folder / "log"
    with contextlib.ExitStack() as cleanup:
        cleanup.callback(shutil.rmtree, storage, ignore_errors=True)
        root, config = _build_without_engine(storage)
        address = ["LIFELOSS_HOST=127.0.0.1", f"LIFELOSS_PORT={port}"]
        # Docker gives this home to a user that the image does not list.
        environment = ["env", "-i", "HOME=/", *config["Env"], *address]
        enter = [*CONFINED, "sh", "-ec", _ENTER, "enter", root, config["User"]]
        server = cleanup.enter_context(_started([*enter, *environment, *config["Cmd"]], port, log))
        (first,) = server.workers  # The one child of unshare.
        user, group = config["User"].split(":")
        join = ["nsenter", f"--target={first}", "--mount", "--pid", "--root", "--wd"]
        yield Container(
            server,
            health_check=config["Healthcheck"]["Test"][1:],
            log=log,
            inside=[*join, f"--setuid={user}", f"--setgid={group}", *environment],
            terminate=lambda: os.kill(first, signal.SIGTERM),
        )


def _build_without_engine(storage: Path) -> tuple[str, dict]:
    """The image's unpacked files, and its configuration."""
    own_storage = [f"--root={storage}/root", f"--runroot={storage}/run", "--storage-driver=vfs"]

    def buildah(*arguments: str | Path) -> str:
        command = [*CONFINED, "buildah", *own_storage, *arguments]
        result = subprocess.run(command, capture_output=True, text=True)
        if result.returncode:
            raise RuntimeError(f"buildah {arguments[0]} failed:\n{result.stdout}{result.stderr}")
        return result.stdout.strip()

    base = buildah("from", "scratch")
    buildah("add", base, stand_in.base_archive(), "/")
    buildah("config", "--env", "PATH=/usr/local/bin:/usr/bin", base)
    buildah("commit", "--rm", base, stand_in.BASE)
    wheels = f"--volume={stand_in.wheels()}:{stand_in.WHEELS_IN_BUILD}:ro"
    # The default format has no place for a health check.
    options = ["--isolation=chroot", "--format=docker", "--pull-never", wheels]
    buildah("build", *options, "--tag=lifeloss", ROOT)
    image = json.loads(buildah("inspect", "--type=image", "lifeloss"))
    return buildah("mount", buildah("from", "--pull-never", "lifeloss")), image["Docker"]["config"]


@contextlib.contextmanager
def _started(command: list[str], port: int, log: Path) -> Iterator[Server]:
    try:
        with log.open("w") as file, serving(command, port=port, stdout=file, stderr=file) as server:
            try:
                yield server
            finally:
                server.process.kill()
    finally:
        print(log.read_text())
