"""`make test-image`. The file's name keeps it out of `make test`. The last test stops the image."""

import contextlib
import csv
import io
import json
import os
import re

import openpyxl
import pytest
from werkzeug.datastructures import FileStorage
from werkzeug.test import encode_multipart

from benchmarks.harness import ROOT, free_port
from tests.image.containers import docker_runs, in_chroot, in_docker

BUILDERS = {"docker": in_docker, "buildah": in_chroot}
BUILDER = os.environ.get("BUILDER") or ("docker" if docker_runs() else "buildah")


# As a parameter, the builder shows in each test's name.
@pytest.fixture(scope="module", params=[BUILDER])
def container(request, tmp_path_factory):
    if request.param not in BUILDERS:
        pytest.exit(f"BUILDER must be {' or '.join(BUILDERS)}.")
    with BUILDERS[request.param](tmp_path_factory.mktemp("image"), free_port()) as started:
        yield started


def test_it_runs_as_its_own_user(container):
    status = container.run("cat", "/proc/1/status").stdout
    assert re.findall(r"^[UG]id:\s+(\d+)", status, re.M) == ["10001", "10001"]


def test_no_file_is_writable(container):
    assert container.run("find", "/", "-xdev", "-writable", "-type", "d,f").stdout == ""
    assert "Read-only file system" in container.run("touch", "/tmp/file").stderr


def test_its_health_check_passes_only_where_it_listens(container):
    assert container.run(*container.health_check).returncode == 0
    elsewhere = f"LIFELOSS_PORT={free_port()}"
    assert container.run("env", elsewhere, *container.health_check).returncode == 1


@pytest.mark.parametrize("path", ["/", "/methods"])
def test_it_serves_a_page(container, path):
    status, page = container.server.get(path)
    assert status == 200
    assert b"life expectancy" in page


@pytest.mark.parametrize("path", ["/chart.png", "/chart.svg"])
def test_it_draws_the_same_picture_as_the_checkout(container, client, path):
    """Without its fonts it would still give a PNG, but one with no text."""
    assert container.server.get(path) == (200, client.get(path).data)


def test_it_reads_a_workbook_as_the_checkout_reads_its_cells(container, client):
    example = ROOT / "assets/examples/counts.csv"
    workbook, packed = openpyxl.Workbook(), io.BytesIO()
    for row in csv.reader(example.read_text(encoding="utf-8").splitlines()):
        workbook.active.append(row)
    workbook.save(packed)
    packed.seek(0)
    boundary, body = encode_multipart({"file": FileStorage(packed, "counts.xlsx")})
    with contextlib.closing(container.server.connect()) as connection:
        form = {"Content-Type": f"multipart/form-data; boundary={boundary}"}
        connection.request("POST", "/api/v1/lifetable", body, form)
        response = connection.getresponse()
        assert response.status == 200
        answer = json.load(response)
    expected = client.post("/api/v1/lifetable", data={"file": example.open("rb")}).json
    assert answer["life_expectancy"] == pytest.approx(expected["life_expectancy"])


def test_sigterm_stops_it_and_it_has_logged_no_trouble(container):
    container.terminate()
    assert container.server.process.wait(60) == 0
    lines = container.log.read_text().splitlines()
    assert [line for line in lines if not re.search(r"\[INFO\]|^lifeloss is at", line)] == []
