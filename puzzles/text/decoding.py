"""Bytes as people save them, turned into text."""

from __future__ import annotations

import codecs
import io
import re
from typing import IO

from puzzles.text.source import InputError, Source

MAX_BYTES = 32_000_000
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_DOCUMENTS = {
    b"PK\x03\x04": "a zip archive or an office document",
    b"\xd0\xcf\x11\xe0": "an office document",
    b"%PDF-": "a PDF",
    b"{\\rtf": "a rich text document",
}
# The likeliest code page is the one whose accented letters all belong to one language.
_ALPHABETS = {
    "cp1252": ("àâæçéèêëîïôœùûüÿ", "äöüßé", "áéíñóúü¿¡", "áâãàçéêíóôõú", "àèéìòù", "åäöæøé"),
    "cp1250": ("áčďéěíňóřšťúůýž", "áäčďéíĺľňóôŕšťúýž", "ąćęłńóśźż", "áéíóöőúüű", "čćđšž", "ăâîşţ"),
    "cp1251": ("абвгдеёжзийклмнопрстуфхцчшщъыьэюяєіїґ",),
    "cp1253": ("αβγδεζηθικλμνξοπρςστυφχψωάέήίόύώϊϋΐΰ",),
    "cp1254": ("çğıöşüâîû\u0307",),  # İ in lower case is an i and a dot
    "cp1257": ("ąčęėįšųūž", "āčēģīķļņšūž"),
}
_PUNCTUATION = "¬×÷·°§«»–—‘’‚“”„…•\xa0"
_AS_TEXT = "Save it as plain text in UTF-8."


def read_stream(stream: IO[bytes], name: str, encoding: str | None = None) -> Source:
    """Decode all of it, but stop reading at the limit on size."""
    return decode(_bounded(stream, name, MAX_BYTES), name, encoding)


def decode(
    data: bytes, name: str = "", encoding: str | None = None, most: int = MAX_BYTES
) -> Source:
    """Text from bytes in any encoding. Compressed ones may unpack to `most` bytes."""
    data = _unpack(data, name, most)
    for magic, document in _DOCUMENTS.items():
        if data.startswith(magic):
            raise InputError(f"this is {document}, not text", _AS_TEXT, source=name)
    stated = encoding or _marked_encoding(data)
    warning = ""
    try:
        text = data.decode(stated or "utf-8")
    except LookupError:
        fix = "Use a name such as utf-8, utf-16 or cp1250."
        raise InputError(f"there is no text encoding called '{encoding}'", fix) from None
    except UnicodeError as fault:
        if stated:
            line = data.count(b"\n", 0, getattr(fault, "start", 0)) + 1
            fix = f"Name the right encoding with --encoding. Or: {_AS_TEXT}"
            raise InputError(f"this is not valid {stated}", fix, source=name, line=line) from None
        text, warning = _guess(data)
    text = text.rstrip("\0")
    if "\0" in text:
        raise InputError("this is binary data, not text", _AS_TEXT, source=name)
    source = Source(text, name)
    if warning:
        source.warn(f"{warning}; use --encoding if letters look wrong")
    return source


def _bounded(stream: IO[bytes] | io.BufferedIOBase, name: str, most: int) -> bytes:
    data = stream.read(most + 1)
    if len(data) > most:
        raise InputError(f"the input is over the limit of {most // 10**6} MB", source=name)
    return data


def _unpack(data: bytes, name: str, most: int) -> bytes:
    if not data.startswith((b"\x1f\x8b", b"\xfd7zXZ", b"BZh9")):
        return data
    import bz2
    import gzip
    import lzma
    import zlib

    packed = io.BytesIO(data)
    try:
        if data.startswith(b"\x1f"):
            return _bounded(gzip.GzipFile(fileobj=packed), name, most)
        return _bounded(
            bz2.BZ2File(packed) if data[:1] == b"B" else lzma.LZMAFile(packed), name, most
        )
    except (OSError, EOFError, lzma.LZMAError, zlib.error):
        cause = "the compressed file is damaged or cut short"
        raise InputError(cause, "Download or copy it again.", source=name) from None


def _marked_encoding(data: bytes) -> str | None:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    # UTF-16 without a mark shows as a zero in every other byte, or a 3 or 4 in Greek and Cyrillic.
    start = data[:2000].translate(bytes.maketrans(b"\3\4", b"\0\0"))
    even, odd = start[::2], start[1::2]
    if odd.count(0) > len(odd) / 3 > even.count(0):
        return "utf-16-le"
    if even.count(0) > len(even) / 3 > odd.count(0):
        return "utf-16-be"
    return None


def _guess(data: bytes) -> tuple[str, str]:
    """The text of bytes that are not valid UTF-8, and what was assumed."""
    text = data.decode(errors="replace")
    stray = text.count("\ufffd")
    if len(text) - len(text.encode("ascii", "ignore")) > 2 * stray:
        line = text.count("\n", 0, text.index("\ufffd")) + 1
        return text, f"read as UTF-8, though line {line} holds a byte that is not"
    page = min(_ALPHABETS, key=lambda page: _strangeness(data, page))
    return data.decode(page, errors="replace"), f"not UTF-8, so read as {page}"


def _strangeness(data: bytes, page: str) -> int:
    text = data[:100_000].decode(page, errors="replace")
    letters = [c for c in text.lower() if not c.isascii() and c not in _PUNCTUATION]
    foreign = min(sum(c not in alphabet for c in letters) for alphabet in _ALPHABETS[page])
    mixed = re.findall("(?i)[a-z][а-яά-ώ]|[а-яά-ώ][a-z]", text)
    # Greek and Cyrillic share their bytes, but not where capitals and a final sigma fall.
    misplaced = re.findall("[а-я][А-Я]|[ά-ώ][Α-Ω]|ς[ά-ώ]|σ\\b", text)
    return foreign + 2 * (len(mixed) + len(misplaced))
