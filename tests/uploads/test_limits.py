"""Uploads past a limit are refused, in a process that could not hold them unpacked."""

import gzip
import io
import subprocess
import sys
import zipfile
from pathlib import Path

import openpyxl
import pytest

from data.uploads.limits import MAX_ROWS, MAX_UNPACKED_BYTES, MAX_UPLOAD_BYTES, MEGABYTE

READ_UNDER_A_CAP = """
import os, resource, sys
os.environ["OPENBLAS_NUM_THREADS"] = "1"
resource.setrlimit(resource.RLIMIT_AS, (600 * 2**20,) * 2)
from data.uploads import Choices, UploadTooLarge, UserFile, read_files
try:
    read_files([UserFile("big", sys.stdin.buffer.read())], Choices())
except UploadTooLarge as error:
    print(error)
"""


def zipped(members):
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
        for name, member in members.items():
            archive.writestr(name, member)
    return content.getvalue()


def sparse_xlsx(corner):
    workbook, content = openpyxl.Workbook(), io.BytesIO()
    workbook.active["A1"] = workbook.active[corner] = 1
    workbook.save(content)
    return content.getvalue()


def repeated_ods():
    media_type = "application/vnd.oasis.opendocument.spreadsheet"
    sheet = (
        '<office:document-content><table:table table:name="A">'
        '<table:table-row table:number-rows-repeated="60000">'
        '<table:table-cell table:number-columns-repeated="1000" office:value="1"/>'
        "</table:table-row></table:table></office:document-content>"
    )
    return zipped({"mimetype": media_type, "META-INF/manifest.xml": "<a/>", "content.xml": sheet})


OVERSIZED = {
    "request": (lambda: b"0" * (MAX_UPLOAD_BYTES + 1), "20 MB"),
    "gzip": (lambda: gzip.compress(b"0" * MEGABYTE) * 2000, "100 MB unpacked"),
    "workbook": (lambda: zipped({"content.xml": bytes(MAX_UNPACKED_BYTES + 1)}), "100 MB unpacked"),
    "rows": (lambda: b"0,1\n" * (MAX_ROWS + 1), "1,000,000 rows"),
    "columns": (lambda: b"0," * 5000, "2,000 columns"),
    "cells": (lambda: gzip.compress((b"0," * 99 + b"\n") * 400_000, 1), "15,000,000 cells"),
    "ragged": (lambda: b"age,deaths" + b",a" * 1900 + b"\n" + b"0,1\n1,1\n" * 90_000, "empty ones"),
    "far corner": (lambda: sparse_xlsx("XFD1048576"), "furthest cell"),
    "far row": (lambda: sparse_xlsx("A1048576"), "1,000,000 rows"),
    "repeated cells": (repeated_ods, "furthest cell"),
}


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux enforces the memory cap")
@pytest.mark.parametrize("kind", OVERSIZED)
def test_an_oversized_upload_is_refused_under_a_memory_cap(kind):
    make, limit = OVERSIZED[kind]
    reader = subprocess.run(
        [sys.executable, "-c", READ_UNDER_A_CAP],
        input=make(),
        capture_output=True,
        cwd=Path(__file__).parents[2],
        check=True,
    )
    assert reader.stdout.decode().startswith("big is past the limit of")
    assert limit in reader.stdout.decode()
