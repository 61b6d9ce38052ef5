import contextlib
import json
import os
import re
import signal
import subprocess
import sys
import time

import pytest

from benchmarks.harness import CALLBACK, ROOT, call, free_port, serving
from data.uploads.limits import MAX_UPLOAD_BYTES

BODY = json.dumps(call(page="what-if")).encode()
# Kubernetes sets such a port by itself for a service named lifeloss.
BAD_VARIABLES = {"LIFELOSS_PORT": "tcp://127.0.0.1:8050", "LIFELOSS_WORKERS": "many"}


def half_sent(server):
    """A request that stays in flight until `finish`."""
    connection = server.connect()
    connection.request(
        "POST",
        CALLBACK,
        BODY[:10],
        {"Content-Type": "application/json", "Content-Length": str(len(BODY))},
    )
    time.sleep(0.5)
    return connection


def finish(connection):
    with contextlib.closing(connection):
        connection.send(BODY[10:])
        return connection.getresponse().status


def test_sigterm_lets_requests_in_flight_finish():
    with serving() as server:
        connection = half_sent(server)
        server.process.terminate()
        time.sleep(1.5)
        assert finish(connection) == 200
        assert server.process.wait(60) == 0


@pytest.mark.skipif(sys.platform != "linux", reason="finds the workers through /proc")
def test_killing_a_worker_loses_only_its_requests_in_flight():
    with serving(settings={"LIFELOSS_WORKERS": "1"}) as server:
        doomed, (worker,) = half_sent(server), server.workers
        os.kill(worker, signal.SIGKILL)
        assert {server.get(f"/api/v1/whatif?prevalence={share}")[0] for share in range(20)} == {200}
        with pytest.raises(ConnectionError):
            finish(doomed)


def test_an_oversized_upload_is_refused_before_it_is_sent():
    with serving() as server, contextlib.closing(server.connect()) as connection:
        headers = {
            "Content-Type": "multipart/form-data; boundary=x",
            "Content-Length": str(100 * MAX_UPLOAD_BYTES),
        }
        connection.request("POST", "/api/v1/lifetable", b"--x", headers)
        assert connection.getresponse().status == 413


@pytest.mark.parametrize("variables", [{"LIFELOSS_PORT": "1"}, BAD_VARIABLES], ids=["good", "bad"])
def test_the_command_takes_flags_over_variables_and_prints_its_address(variables):
    port = free_port()
    command = [sys.executable, "app.py", "--port", str(port), "--workers", "1"]
    with serving(command, variables, port, stdout=subprocess.PIPE) as server:
        assert server.process.stdout.readline().decode() == f"lifeloss is at {server.url}/\n"


def test_a_bad_flag_is_explained():
    result = subprocess.run(
        [sys.executable, "app.py", "--workers", "many"], capture_output=True, text=True
    )
    assert result.returncode == 2
    assert "--workers must be a number of processes" in result.stderr


def test_a_bad_variable_that_no_flag_replaces_is_explained():
    result = subprocess.run(
        [sys.executable, "app.py", "--workers", "1"],
        env=os.environ | BAD_VARIABLES,
        capture_output=True,
        text=True,
        timeout=90,
    )
    assert result.returncode == 1
    assert result.stderr == "lifeloss: LIFELOSS_PORT must be a port number up to 65535.\n"


def test_the_documented_gunicorn_line_needs_no_home_and_no_variable_of_the_command(tmp_path):
    docs = (ROOT / "docs/deployment.md").read_text(encoding="utf-8")
    (line,) = re.findall(r"`(gunicorn .*app:server)`", docs)
    command = [sys.executable, "-m", *line.split()]
    port, log = free_port(), tmp_path / "log"
    variables = BAD_VARIABLES | {
        "GUNICORN_CMD_ARGS": f"--bind 127.0.0.1:{port}",
        "HOME": str(log),  # Not even root can write below a file.
        "XDG_RUNTIME_DIR": "",
    }
    with log.open("w") as stderr, serving(command, variables, port, stderr=stderr) as server:
        assert server.get("/")[0] == 200
        server.process.terminate()
        assert server.process.wait(60) == 0
    assert set(re.findall(r"\[([A-Z]+)\]", log.read_text())) == {"INFO"}
