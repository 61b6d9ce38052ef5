"""Open a file, whatever its packaging, as sheets. The content decides, never the extension."""

import gzip
import io
import zipfile
import zlib
from collections.abc import Sequence
from dataclasses import replace

from data.uploads import limits
from data.uploads.errors import UploadError
from data.uploads.grids.decode import decode
from data.uploads.grids.delimited import split_text
from data.uploads.grids.grid import Grid, cell_at
from data.uploads.grids.lost_letters import with_letters_restored
from data.uploads.grids.publishers import adapt
from data.uploads.grids.workbook import read_workbook
from data.uploads.limits import Budget, too_large
from data.uploads.specification import UserFile

_GZIP, _ZIP, _XLS = b"\x1f\x8b", b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
_WORKBOOK_MEMBERS = {"[Content_Types].xml", "content.xml"}
_TEXT_MEMBERS = (".csv", ".tsv", ".txt")
# zipfile raises RuntimeError for a password or an unknown compression method.
_DAMAGE = (OSError, EOFError, RuntimeError, ValueError, zipfile.BadZipFile, zlib.error)


def check_upload_size(files: Sequence[UserFile]) -> None:
    """Refuse an upload by its size as sent."""
    if len(files) > limits.MAX_FILES:
        raise too_large("The upload", f"{limits.MAX_FILES} files")
    if sum(len(file.content) for file in files) > limits.MAX_UPLOAD_BYTES:
        name = files[0].name if len(files) == 1 else "The upload"
        raise too_large(name, f"{limits.MAX_UPLOAD_BYTES // limits.MEGABYTE} MB")


def unpack(file: UserFile, budget: Budget) -> list[Grid]:
    """Return a workbook's sheets, a zip archive's text files, or a text file as one sheet."""
    try:
        sheets = _sheets(file.name, file.content, budget)
        return [adapt(_split_again(file.name, sheet, budget)) for sheet in sheets]
    except UploadError:
        raise
    except _DAMAGE:
        raise UploadError(
            f"{file.name} is damaged or protected by a password. Download or save it again."
        ) from None


def _split_again(name: str, sheet: Grid, budget: Budget) -> Grid:
    """Split a CSV file that a spreadsheet, expecting another separator, put in one column."""
    if any(any(row[1:]) for row in sheet.rows):
        return sheet
    budget.rows += len(sheet.rows)
    rows, aligned = split_text(name, "\n".join(cell_at(row, 0) for row in sheet.rows), budget)
    return replace(sheet, rows=rows, aligned=aligned)


def _sheets(name: str, content: bytes, budget: Budget) -> list[Grid]:
    if content.startswith(_GZIP):
        content = gzip.GzipFile(fileobj=io.BytesIO(content)).read(budget.unpacked_bytes + 1)
    if content.startswith(_ZIP):
        return _zipped_sheets(name, content, budget)
    budget.spend(name, unpacked_bytes=len(content))
    if content.startswith(_XLS):
        return read_workbook(name, content, budget)
    return [_text_sheet(name, "", content, budget)]


def _zipped_sheets(name: str, content: bytes, budget: Budget) -> list[Grid]:
    archive = zipfile.ZipFile(io.BytesIO(content))
    budget.spend(name, unpacked_bytes=sum(member.file_size for member in archive.infolist()))
    if _WORKBOOK_MEMBERS.intersection(archive.namelist()):
        return read_workbook(name, content, budget)
    members = [
        member
        for member in archive.infolist()
        if member.filename.lower().endswith(_TEXT_MEMBERS)
        and not member.filename.startswith("__MACOSX/")
    ]
    if not members:
        raise UploadError(f"{name} holds no CSV or text file. Unzip it and upload the table.")
    if len(members) > limits.MAX_SHEETS:
        raise too_large(name, f"{limits.MAX_SHEETS} files")
    return [
        _text_sheet(name, member.filename, _extract(archive, member), budget) for member in members
    ]


def _text_sheet(name: str, sheet_name: str, content: bytes, budget: Budget) -> Grid:
    text, code_page = decode(name, content)
    rows, aligned = split_text(name, with_letters_restored(text), budget)
    return Grid(sheet_name, rows, aligned=aligned, code_page=code_page)


def _extract(archive: zipfile.ZipFile, member: zipfile.ZipInfo) -> bytes:
    # Only deflate can be stopped at the size that the archive declares, which is what was charged.
    if member.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
        raise zipfile.BadZipFile
    with archive.open(member) as stream:
        return stream.read(member.file_size)
