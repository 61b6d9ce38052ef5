"""Turn bytes into text."""

import codecs
import re

from data.uploads.errors import UploadError
from data.uploads.grids.lost_letters import is_known_word

# UTF-32 comes first because its little-endian mark begins with UTF-16's.
_BYTE_ORDER_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
    codecs.BOM_UTF8: "utf-8-sig",
}
_SAMPLE_BYTES = 65_536
_CONTROL_CHARACTERS = re.compile(r"[\x00-\x08\x0e-\x19]")
_OTHER_FORMATS = re.compile(r"\s*(%PDF|<\?xml|<!doctype|<html|<table|\{\s*\"|\[\s*\{)", re.I)
# Western languages have accents between plain letters; other scripts have long runs of high bytes.
_OTHER_SCRIPT = re.compile(rb"[\x80-\xff]{4}")
_OTHER_CODE_PAGES = ["cp1251", "cp1253", "cp932", "gb18030", "cp949", "big5", "cp1252"]
_MAC_LETTERS = re.compile(rb"[a-zA-Z][\x8a\x8e\x8f\x9a\x9f][a-z]|\ba\x96os?\b")
_LATIN_WORD = re.compile(r"[a-zA-ZÀ-ÖØ-öø-ÿ]{3,30}")
_MOST_WORDS = 200
_UTF8_LETTER = re.compile(rb"[\xc3-\xd1][\x80-\xbf]")
# A letter that was typed into a UTF-8 file under Windows' code page.
_STRAY_BYTE = re.compile("[\udc80-\udcff]")
_STRAY_BYTES = {0xDC00 + b: bytes([b]).decode("cp1252", "replace") for b in range(0x80, 0x100)}


def decode(name: str, content: bytes) -> tuple[str, str | None]:
    """Return a text file's content, and its code page if that had to be guessed."""
    encoding = _encoding(content)
    if encoding.startswith("utf-8"):
        text = content.decode(encoding, errors="surrogateescape")
        text = text.translate(_STRAY_BYTES) if _STRAY_BYTE.search(text) else text
    else:
        text = content.decode(encoding, errors="replace")
    head = text[:_SAMPLE_BYTES]
    if not head.strip():
        raise UploadError(f"{name} is empty. Export the table again.")
    if _OTHER_FORMATS.match(head) or len(_CONTROL_CHARACTERS.findall(head)) > len(head) / 50:
        raise UploadError(f"{name} is not a table. Save it as CSV, xlsx, xls or ods.")
    return text.replace("\0", ""), None if encoding.startswith("utf") else encoding


def _encoding(content: bytes) -> str:
    for mark, encoding in _BYTE_ORDER_MARKS.items():
        if content.startswith(mark):
            return encoding
    head = content[:_SAMPLE_BYTES]
    if head[1::2].count(0) > len(head) / 3:
        return "utf-16-le"
    if head[::2].count(0) > len(head) / 3:
        return "utf-16-be"
    try:
        content.decode()
    except UnicodeDecodeError as error:
        return _legacy_encoding(content[max(0, error.start - 1024) :][:_SAMPLE_BYTES])
    return "utf-8"


def _legacy_encoding(sample: bytes) -> str:
    """Take the code page that spells the most known words; of equals, the likeliest."""
    if len(_UTF8_LETTER.findall(sample)) > sample.decode(errors="replace").count("\ufffd"):
        return "utf-8"
    return max(
        dict.fromkeys([_likeliest_code_page(sample), "cp1252", "mac-roman", *_OTHER_CODE_PAGES]),
        key=lambda code_page: _known_accented(sample.decode(code_page, errors="replace")),
    )


def _known_accented(text: str) -> int:
    """Count the known words that have both plain and accented letters."""
    words = dict.fromkeys(_LATIN_WORD.findall(text))
    accented = [word for word in words if min(word).isascii() and not word.isascii()]
    return sum(map(is_known_word, accented[:_MOST_WORDS]))


def _likeliest_code_page(sample: bytes) -> str:
    if not _OTHER_SCRIPT.search(sample):
        return "mac-roman" if _MAC_LETTERS.search(sample) else "cp1252"
    from charset_normalizer import from_bytes

    whole_lines = sample.partition(b"\n")[2].rpartition(b"\n")[0] or sample
    best = from_bytes(whole_lines, cp_isolation=_OTHER_CODE_PAGES).best()
    return best.encoding if best else "cp1252"
