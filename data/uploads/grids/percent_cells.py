"""Find the cells that a workbook shows as percent. Its parser gives only their values: 0.078."""

import io
import re
import zipfile
from collections.abc import Iterator
from functools import reduce
from pathlib import PurePosixPath
from xml.etree.ElementTree import Element, fromstring, iterparse

Found = Iterator[tuple[str, int, int]]
"""Sheet, row and column."""

_BUILT_IN_PERCENT_FORMATS = {"9", "10"}
# A sign in quotes, or after a backslash, is only printed: the value is not scaled.
_LITERALS = re.compile(r'"[^"]*"|[\\_*].|\[[^]]*\]')


def percent_cells(content: bytes) -> Found:
    if not content.startswith(b"PK"):
        return _in_xls(content)
    archive = zipfile.ZipFile(io.BytesIO(content))
    members = archive.namelist()
    if "content.xml" in members:
        return _in_ods(archive)
    return _in_xlsx(archive) if "xl/styles.xml" in members else iter(())


def _is_percent(number_format: str) -> bool:
    return "%" in _LITERALS.sub("", number_format)


def _in_xls(content: bytes) -> Found:
    import xlrd

    book = xlrd.open_workbook(
        file_contents=content,
        formatting_info=True,
        on_demand=True,
        ignore_workbook_corruption=True,
        logfile=io.StringIO(),
    )
    formats = (book.format_map[style.format_key].format_str for style in book.xf_list)
    styles = {index for index, code in enumerate(formats) if _is_percent(code or "")}
    for sheet in book.sheets() if styles else ():
        for row in range(sheet.nrows):
            for column, cell in enumerate(sheet.row(row)):
                if cell.xf_index in styles:
                    yield sheet.name, row, column


def _in_xlsx(archive: zipfile.ZipFile) -> Found:
    styles = _percent_styles(fromstring(archive.read("xl/styles.xml")))
    if not styles:
        return
    links = fromstring(archive.read("xl/_rels/workbook.xml.rels"))
    paths = {link.attrib["Id"]: PurePosixPath("/xl", link.attrib["Target"]) for link in links}
    for sheet in fromstring(archive.read("xl/workbook.xml")).iterfind(".//{*}sheet"):
        row, path = -1, paths.get(_attribute(sheet, "id"))
        for _, cells in iterparse(archive.open(str(path)[1:])) if path else ():
            if not cells.tag.endswith("}row"):
                continue
            row, column = int(cells.get("r", row + 2)) - 1, -1
            for cell in cells:
                letters = [ord(a) - ord("A") + 1 for a in cell.get("r", "") if a.isalpha()]
                column = reduce(lambda n, a: 26 * n + a, letters) - 1 if letters else column + 1
                if cell.get("s", "0") in styles:
                    yield sheet.attrib["name"], row, column
            cells.clear()  # A large sheet is streamed.


def _percent_styles(styles: Element) -> set[str]:
    formats = _BUILT_IN_PERCENT_FORMATS | {
        each.attrib["numFmtId"]
        for each in styles.iterfind("{*}numFmts/*")
        if _is_percent(each.attrib["formatCode"])
    }
    used = enumerate(styles.iterfind("{*}cellXfs/*"))
    return {str(index) for index, style in used if style.get("numFmtId") in formats}


def _in_ods(archive: zipfile.ZipFile) -> Found:
    if b'"percentage"' not in archive.read("content.xml"):
        return
    sheet, top = "", 0
    for event, element in iterparse(archive.open("content.xml"), ("start", "end")):
        if event == "start" and element.tag.endswith("}table"):
            sheet, top = _attribute(element, "name"), 0
        elif event == "end" and element.tag.endswith("}table-row"):
            height, left = int(_attribute(element, "number-rows-repeated") or 1), 0
            for cell in element:
                width = int(_attribute(cell, "number-columns-repeated") or 1)
                if _attribute(cell, "value-type") == "percentage":
                    for row in range(top, top + height):
                        yield from ((sheet, row, column) for column in range(left, left + width))
                left += width
            top += height
            element.clear()


def _attribute(element: Element, name: str) -> str:
    """Find an attribute in whichever namespace."""
    return next((value for key, value in element.items() if key.endswith("}" + name)), "")
