"""What a learning platform hands a teacher: flat files, a folder a student, or a zip of either."""

from __future__ import annotations

import re
import zipfile
import zlib
from collections.abc import Callable, Iterator, Sequence
from functools import partial
from pathlib import Path, PurePosixPath
from typing import NamedTuple

from engine.limits import Refused
from puzzles.text.decoding import decode
from puzzles.text.source import Source, quoted
from puzzles.work.class_list import Student, pair_names, student_key
from puzzles.work.html import handed_in

MAX_FILE = 1_000_000  # bytes
MAX_FILES = 25_000
MAX_DOWNLOAD = 200_000_000  # bytes, in the files that are small enough to be read
MAX_NAME = 255  # characters of a name in which an ID is sought
MAX_DEPTH = 50  # folders within each other
_UNREADABLE = (OSError, RuntimeError, EOFError, ValueError, zipfile.BadZipFile, zlib.error)
_WORD = r"question|problem|task|exercise|aufgabe|uloha"
_HEADING = re.compile(rf"(?i)[#*\s]*(?:(?:{_WORD}) *(\d{{1,2}})\b[^=]*|q(\d{{1,2}})[.:)*\s]*)")
_NUMBERED = re.compile(rf"(?:^|-)(?:q|{_WORD})-?(\d{{1,2}})(?:-|$)|^(\d{{1,2}})$")


class File(NamedTuple):
    """It is read only when it is marked, and nothing is ever unpacked onto the disk."""

    path: PurePosixPath
    size: int  # in bytes, as the folder or the zip states it
    read: Callable[[], bytes]

    def source(self, encoding: str | None = None) -> Source:
        """Its text. A file that is too large, damaged or outside the download is refused."""
        if ".." in self.path.parts or self.path.is_absolute():
            raise Refused(f"{self.path} points outside the download")
        if self.size > MAX_FILE:
            raise Refused(f"{self.path.name} is over the limit of {MAX_FILE:,} bytes")
        try:
            data = self.read()
        except _UNREADABLE as fault:
            cause = getattr(fault, "strerror", None) or "it is damaged or encrypted"
            raise Refused(f"cannot read {self.path.name}: {cause.lower()}") from None
        return handed_in(decode(data, self.path.name, encoding, MAX_FILE))


def files_in(download: Path) -> list[File]:
    """The files of a folder or a zip, in order and without hidden ones."""
    try:
        found = list(_in_folder(download) if download.is_dir() else _in_zip(download))
    except (zipfile.BadZipFile, NotImplementedError, ValueError):
        raise Refused(f"{download} is neither a folder nor a zip") from None
    except OSError as fault:
        raise Refused(f"cannot read {download}: {str(fault.strerror).lower()}") from None
    hidden = re.compile(r"(?:^|/)(?:\.[^./]|__MACOSX)")
    found = sorted((f for f in found if not hidden.search(str(f.path))), key=lambda f: f.path)
    if not 0 < len(found) <= MAX_FILES:
        raise Refused(f"{download} must hold from 1 to the limit of {MAX_FILES:,} files")
    if deep := next((file for file in found if len(file.path.parts) > MAX_DEPTH), None):
        raise Refused(f"{quoted(str(deep.path))} lies deeper than the limit of {MAX_DEPTH} folders")
    if sum(file.size for file in found if file.size <= MAX_FILE) > MAX_DOWNLOAD:
        cause = f"the answers in {download} are over the limit of {MAX_DOWNLOAD // 10**6} MB"
        raise Refused(cause, "Take out the files that are not text.")
    return found


def _in_folder(folder: Path) -> Iterator[File]:
    def read(path: Path) -> bytes:
        with path.open("rb") as stream:
            return stream.read(MAX_FILE)

    for path in folder.rglob("*"):
        if path.is_file() and not path.is_symlink():
            name = path.relative_to(folder).as_posix()
            yield File(PurePosixPath(name), path.stat().st_size, partial(read, path))


def _in_zip(path: Path) -> Iterator[File]:
    archive = zipfile.ZipFile(path)

    def read(member: zipfile.ZipInfo) -> bytes:
        # zipfile unpacks these without a bound, whatever size the member claims to have.
        if member.compress_type in (zipfile.ZIP_BZIP2, zipfile.ZIP_LZMA):
            cause = f"{member.filename} is packed with bzip2 or LZMA, which is not read in a zip"
            raise Refused(cause, "Unpack the zip, and name the folder.")
        with archive.open(member) as stream:
            return stream.read(MAX_FILE)

    for member in archive.infolist():
        if not member.is_dir():
            name = member.filename.replace("\\", "/")
            yield File(PurePosixPath(name), member.file_size, partial(read, member))


def owners(files: Sequence[File], students: Sequence[Student]) -> dict[PurePosixPath, Student]:
    """By an ID, a login or an address in the path; failing that, by a name that one student has."""
    parts = list(dict.fromkeys(part for file in files for part in _parts(file)))
    codes = {
        student_key(code): student
        for student in students
        for code in (student.canvas_id, student.id, student.login, student.email)
        if len(code) > 2
    }
    lengths = {code.count("-") + 1 for code in codes}
    keys = [student_key(student.name) for student in students]
    by_name = {s.name: s for s, key in zip(students, keys, strict=True) if keys.count(key) == 1}
    named = pair_names(parts, [s.name for s in students if s.name not in by_name] + list(by_name))
    whose = {part: by_name[name] for part, name in named.items() if name in by_name}
    for part in parts:
        words = "-".join(map(student_key, part[:MAX_NAME].split("_"))).split("-")
        runs = ("-".join(words[n : n + length]) for length in lengths for n in range(len(words)))
        coded = {codes[run] for run in runs if run in codes}
        # A platform's own numbers may happen to equal an ID, so a name that fits is trusted more.
        if len(coded) == 1:
            whose.setdefault(part, coded.pop())
    found = ((f.path, next((whose[p] for p in _parts(f) if p in whose), None)) for f in files)
    return {path: student for path, student in found if student}


def _parts(file: File) -> list[str]:
    return [*file.path.parts[:-1], file.path.stem]


def answers(source: Source, name: str, count: int) -> dict[int, Source]:
    """By question, from headings such as Question 2, or else from the file's own name."""
    sections: dict[int, list[str]] = {}
    for place, text in enumerate(source.lines):
        found = _HEADING.fullmatch(text) if len(text) < 200 else None
        if found and 0 < (number := int(found[1] or found[2])) <= count:
            current = sections[number] = ["\n" * place]  # so that lines keep their numbers
        elif sections:
            current.append(text)
    if sections:
        return {number: Source("\n".join(lines), source.name) for number, lines in sections.items()}
    numbered = _NUMBERED.search(student_key(name.rpartition("_")[2])) or _NUMBERED.search(
        student_key(name)
    )
    if count > 1 and not (numbered and 0 < int(numbered[1] or numbered[2]) <= count):
        fix = "Start each answer with a line such as Question 1."
        raise Refused(f"{source.name} does not say which question it answers", fix)
    return {int(numbered[1] or numbered[2]) if numbered and count > 1 else 1: source}
