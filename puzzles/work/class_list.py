"""Reading a class list: a name a line, or a spreadsheet's export."""

from __future__ import annotations

import csv
import re
from collections import Counter, defaultdict
from collections.abc import Sequence
from itertools import takewhile
from typing import NamedTuple

from puzzles.text.source import Source, plain, quoted, unaccented

MAX_STUDENTS = 500
HEADER_ROWS = 6  # within which the columns' names are sought
# The headings of columns that hold a name, in the order that the parts are joined.
_PARTS = (
    r"(first|given|fore) ?names?|(full |student )?names?|(krestni |cele )?jmeno( a prijmeni)?"
    r"|vorname|prenom|nombre|imie",
    r"(last|family|sur) ?names?|prijmeni( a? ?jmeno)?|(nach|familien)name|nom|apellidos?|nazwisko",
)
_OTHERWISE = r"students?|studierender?|login|user ?name|(student )?id"
_COLUMNS = {  # the first pattern that fits a heading is taken
    "id": (
        r"sis user id|(student )?id ?(number|no)|student (id|number|no|#)|matrikel ?(nummer|nr)"
        r"|uco",
        r"(osobni |studentske )?cislo( studenta)?|id",
    ),
    "email": (r"e ?mail( address|adresse| adresse|ova adresa)?|mail",),
    "login": (r"(sis )?login( id)?|user ?name|benutzername|uzivatelske jmeno",),
    "section": (r"sections?|groups?|gruppe|skupina",),
}
# Rows that Canvas adds, and those that close a spreadsheet.
_NOT_STUDENTS = ("points-possible", "student-test", "test-student", "total", "sum", "average")


class Student(NamedTuple):
    """`label` is the name, and with it an ID or an address if another student has that name."""

    label: str
    name: str
    id: str = ""
    email: str = ""
    login: str = ""
    section: str = ""
    canvas_id: str = ""


def student_key(name: str) -> str:
    """The same for `Jan Novák` and `jan_novak`, and safe as a file's name."""
    return re.sub(r"[\W_]+", "-", unaccented(name)).strip("-")[:60]


def pair_names(files: Sequence[str], students: Sequence[str]) -> dict[str, str]:
    """Whose each file is, where just one name fits: in any order, with more words, or in part."""
    parts = {student: student_key(student).split("-") for student in students}
    # A name can fit only a file that has its rarest word or all of it, or only words of it.
    uses = Counter(word for own in parts.values() for word in own)
    sought, holding = defaultdict[str, list[str]](list), defaultdict[str, list[str]](list)
    for name, own in parts.items():
        for run in (min(own, key=uses.__getitem__), *_joined(own)):
            sought[run].append(name)
        for word in own:
            holding[word].append(name)
    owners = {}
    for file in files:
        words = student_key(file).split("-")
        runs = {"".join(words[start:end]) for end in range(len(words) + 1) for start in range(end)}
        likely = [name for run in runs & sought.keys() for name in sought[run]]
        rarest = min((holding.get(word, []) for word in words), key=len)
        likely += rarest
        near = {name: parts[name] for name in likely}
        fits = (
            [name for name, own in near.items() if own == words]
            or [name for name, own in near.items() if "".join(own) == "".join(words)]
            or [name for name, own in near.items() if sorted(own) == sorted(words)]
            or [name for name, own in near.items() if set(own) <= runs or runs & _joined(own)]
            or [name for name, own in near.items() if len(file) > 2 and set(words) <= set(own)]
        )
        if len(fits) == 1:
            owners[file] = fits[0]
    return owners


def _joined(parts: list[str]) -> set[str]:
    """A name as one word, with the surname last or first."""
    return {"".join(parts), "".join([*parts[1:], parts[0]])}


def read_class(source: Source) -> list[Student]:
    """Under a header only known columns count; with none, a row's cells make one name."""
    rows, columns = _table(source), dict[str, int]()
    names = list(range(max((len(cells) for _, cells in rows), default=0)))
    for at, (number, cells) in enumerate(rows[:HEADER_ROWS]):
        if named := _name_columns(cells):
            if at:
                source.warn("this is the header, so the lines above it are passed over", number)
            names, columns, rows = named, _other_columns(cells), rows[at + 1 :]
            if _is_canvas(cells, rows) and (own := _matching(cells, "id")):
                # Its ID is Canvas's own number, and may well be another student's SIS ID.
                columns = {what: n for what, n in columns.items() if n != own[0]}
                columns["canvas_id"] = own[0]
            read = [" + ".join(cells[n].strip() for n in names) + " as the name"]
            read += [f"{cells[n].strip()} as the {what}" for what, n in columns.items()]
            source.note("; ".join(read).replace("canvas_id", "Canvas ID"))
            break
    else:
        rows = [(number, cells) for number, cells in rows if not cells[0].startswith("#")]
        source.note("no header, so each line is a name and perhaps an address")
    found = [(number, _student(cells, names, columns)) for number, cells in rows]
    canvas = "canvas_id" in columns
    found = [(n, s) for n, s in found if student_key(s.name) not in _NOT_STUDENTS]
    found = [(n, s) for n, s in found if not canvas or s.name or s.canvas_id]
    return _told_apart(source, found)


def _student(cells: list[str], names: list[int], columns: dict[str, int]) -> Student:
    more = {what: cells[n].strip() for what, n in columns.items() if n < len(cells)}
    words = [word for n in names if n < len(cells) for word in cells[n].split()]
    if not columns:  # with no header, a remark may follow
        words = list(takewhile(lambda word: not word.startswith("#"), words))
    if len(words) > 1 and (addresses := [word for word in words if "@" in word]):
        more["email"], words = addresses[0].strip("<>"), [w for w in words if "@" not in w]
    return Student(" ".join(words), " ".join(words), **more)


def _told_apart(source: Source, found: list[tuple[int, Student]]) -> list[Student]:
    shared, students = Counter(student_key(s.name) for _, s in found), dict[str, Student]()
    for number, student in found:
        if not student.name:
            raise source.error("this row has no name", "Fill it in, or delete the row.", number)
        own = student.id or student.login or student.email or student.canvas_id
        if own and shared[student_key(student.name)] > 1:
            student = student._replace(label=f"{student.name} ({own})")
        if not (key := student_key(student.label)) or key in students:
            cause = f"{quoted(student.name)} cannot be told from another name when it names a file"
            raise source.error(cause, "Add a column of IDs or addresses, or an initial.", number)
        students[key] = student
    if not students:
        raise source.error("there are no names in it", "Write one on each line.")
    if len(students) > MAX_STUDENTS:
        raise source.error(f"a class is limited to {MAX_STUDENTS} students", "Split the list.")
    return list(students.values())


def _table(source: Source) -> list[tuple[int, list[str]]]:
    """A # is part of a cell, but a line that is plainly a comment is dropped."""
    numbered = enumerate(map(plain, source.lines), 1)
    lines = [
        (n, text) for n, text in numbered if not re.fullmatch(r"sep=.?|\s*|\s*# .*|```.*", text)
    ]
    texts = [text[:2000] + "\n" for _, text in lines]
    separator = max("\t;,", key=lambda mark: sum(mark in text for text in texts))
    reader = csv.reader(texts, delimiter=separator, skipinitialspace=True)
    try:
        return [(lines[reader.line_num - 1][0], row) for row in reader if "".join(row).strip()]
    except csv.Error:
        raise source.error("a quotation mark is never closed", "Close or remove it.") from None


def _matching(cells: list[str], pattern: str) -> list[int]:
    headings = (re.sub(r"[^\w#]+|_", " ", unaccented(cell)).strip() for cell in cells)
    return [n for n, heading in enumerate(headings) if re.fullmatch(pattern, heading)][:1]


def _name_columns(cells: list[str]) -> list[int]:
    first, last = (_matching(cells, part) for part in _PARTS)
    if given := _matching(cells, "vorname"):  # beside it, Name is the surname
        first, last = given, last or _matching(cells, "name")
    return [*first, *last] or _matching(cells, _OTHERWISE)


def _other_columns(cells: list[str]) -> dict[str, int]:
    return {
        what: found[0]
        for what, patterns in _COLUMNS.items()
        if (found := [n for pattern in patterns for n in _matching(cells, pattern)])
    }


def _is_canvas(header: list[str], rows: list[tuple[int, list[str]]]) -> bool:
    """A teacher who may not see SIS data gets an export without those columns."""
    below = [student_key(cells[0]) for _, cells in rows[:HEADER_ROWS]]
    return "points-possible" in below or bool(_matching(header, "sis (user|login) id"))
