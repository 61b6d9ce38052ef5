"""Real servers with one worker, and more uploads than it has threads."""

import contextlib
import io
import json
import select
import sys
from concurrent.futures import ThreadPoolExecutor
from threading import Event, Semaphore

import pytest
from werkzeug.datastructures import FileStorage
from werkzeug.test import encode_multipart

from benchmarks.harness import CALLBACK, ROOT, free_port, serving
from components.api import life_table
from components.web.upload_slots import SLOTS
from data.uploads.limits import MAX_UPLOAD_BYTES

API = "/api/v1/lifetable"
TABLE = (ROOT / "assets/examples/life-table.csv").read_bytes()
ONE_WORKER = {"LIFELOSS_WORKERS": "1"}


def form(content=TABLE):
    file = FileStorage(io.BytesIO(content), "table.csv")
    return encode_multipart({"file": file}, boundary="boundary")[1]


FORM = form()
FORM_TYPE = {"Content-Type": "multipart/form-data; boundary=boundary"}


@pytest.fixture(scope="module", params=["app.py", "-m gunicorn --preload --threads 4 app:server"])
def server(request):
    port = free_port()
    command = [sys.executable, *request.param.split()]
    options = {"GUNICORN_CMD_ARGS": f"--bind 127.0.0.1:{port} --no-control-socket"}
    with serving(command, ONE_WORKER | options, port) as running:
        yield running


@pytest.fixture
def begin():
    """Sends the start of a body, and leaves the connection open."""
    with contextlib.ExitStack() as connections:

        def send_start(server, path=API):
            connection = connections.enter_context(contextlib.closing(server.connect()))
            headers = FORM_TYPE | {"Content-Length": str(len(FORM))}
            connection.request("POST", path, FORM[:100], headers)
            return connection

        yield send_start


def answered(connections, count):
    """The first so many to get an answer, and the others."""
    waiting = {connection.sock: connection for connection in connections}
    done = []
    while len(done) < count:
        ready, _, _ = select.select(waiting, [], [], 30)
        assert ready, "The server has stopped answering."
        done += [waiting.pop(each) for each in ready]
    return done, list(waiting.values())


def post(server, body=FORM, path=API):
    with contextlib.closing(server.connect()) as connection:
        connection.request("POST", path, body, FORM_TYPE)
        return connection.getresponse().status


def finish(connection):
    connection.send(FORM[100:])
    return connection.getresponse().status


@pytest.mark.parametrize("path", [API, "/_upload/population", "/_upload/curve"])
def test_slow_senders_leave_threads_for_readers(server, begin, path):
    refused, admitted = answered([begin(server, path) for _ in range(40)], 40 - SLOTS)
    # The refused are still connected. gunicorn alone would take minutes to get rid of them.
    assert [server.get(page)[0] for page in ("/healthz", "/", "/api/v1/whatif")] == [200] * 3
    for connection in refused:
        response = connection.getresponse()
        assert (response.status, response.headers["Retry-After"]) == (503, "5")
        assert response.headers["Connection"] == "close"
        assert "busy with other uploads" in json.load(response)["error"]
    assert [finish(connection) for connection in admitted] == [200] * SLOTS
    assert post(server) == 200


def test_a_client_that_sends_everything_before_it_reads_gets_its_refusal(server, begin):
    _, admitted = answered([begin(server) for _ in range(SLOTS + 1)], 1)
    assert post(server, form(b"0" * (MAX_UPLOAD_BYTES - 1000))) == 503
    assert [finish(connection) for connection in admitted] == [200] * SLOTS
    assert post(server, form(b"0" * MAX_UPLOAD_BYTES)) == 413


def test_a_sender_that_hangs_up_gives_its_slot_back(server, begin):
    _, admitted = answered([begin(server) for _ in range(SLOTS + 1)], 1)
    for connection in admitted:
        connection.close()
    assert any(post(server) == 200 for _ in range(100))


def test_a_batch_of_small_files_is_not_refused(server):
    with ThreadPoolExecutor(8) as senders:
        assert set(senders.map(lambda _: post(server), range(16))) == {200}


@pytest.mark.parametrize("is_chunked", [False, True])
def test_a_whole_body_keeps_its_connection(server, is_chunked):
    with contextlib.closing(server.connect()) as connection:
        for _ in range(2):
            connection.request("POST", API, iter([FORM]) if is_chunked else FORM, FORM_TYPE)
            response = connection.getresponse()
            assert (response.status, response.headers["Connection"]) == (200, "keep-alive")
            response.read()


def test_a_stalled_body_is_given_up(begin):
    impatient = "import app; app.slow_senders.SILENCE_SECONDS = 1; app.main()"
    with serving([sys.executable, "-c", impatient], ONE_WORKER) as server:
        for connection in [begin(server, path) for path in (API, API, CALLBACK, CALLBACK)]:
            response = connection.getresponse()
            assert response.status == 408
            assert "Nothing arrived" in json.load(response)["error"]
        assert post(server) == 200


def test_files_that_are_slow_to_read_hold_their_slots(client, monkeypatch):
    may_finish, answers = Event(), Semaphore(0)
    read = life_table.understand

    def read_slowly(*arguments):
        may_finish.wait(60)
        return read(*arguments)

    def upload():
        response = client.application.test_client().post(API, data=FORM, headers=FORM_TYPE)
        answers.release()
        return response

    monkeypatch.setattr(life_table, "understand", read_slowly)
    with ThreadPoolExecutor(SLOTS + 1) as senders:
        uploads = [senders.submit(upload) for _ in range(SLOTS + 1)]
        answers.acquire(timeout=30)
        may_finish.set()
    *admitted, refused = sorted((each.result() for each in uploads), key=lambda r: r.status_code)
    assert [each.status_code for each in (*admitted, refused)] == [*[200] * SLOTS, 503]
    assert refused.headers["Access-Control-Allow-Origin"] == "*"
    assert refused.headers["Access-Control-Expose-Headers"] == "Retry-After"
