"""MPS files, fixed or free. Reading them here keeps every number exact and every error placed."""

from __future__ import annotations

import re
from collections.abc import Iterator
from fractions import Fraction

from engine.lp.program import ZERO, Program, Row, Sense
from puzzles.lp.draft import INFINITE, LpDraft
from puzzles.lp.expressions import Token, number
from puzzles.text.source import InputError, Source, plain, quoted, suggest

SECTIONS = ("NAME", "OBJSENSE", "OBJNAME", "ROWS", "COLUMNS", "RHS", "RANGES", "BOUNDS", "ENDATA")
_UNREAD = ("QUADOBJ", "QMATRIX", "QSECTION", "QCMATRIX", "CSECTION", "SOS", "SETS", "INDICATORS")
_PULP_MAXIMIZE = re.compile(r"(?m)^\*SENSE:Maximize")
_SENSES: dict[str, Sense] = {"L": "<=", "G": ">=", "E": "="}
_FIELDS = ((1, 3), (4, 12), (14, 22), (24, 36), (39, 47), (49, 61))
_NUMBER = re.compile(r"[+-]?(?:[0-9]++\.?[0-9]*|\.[0-9]+)(?:e[+-]?[0-9]+)?")


def is_mps(source: Source) -> bool:
    return bool(re.search(r"(?im)^[ \t]*ROWS[ \t]*$", source.text))


def read_mps(source: Source) -> Program:
    """Fields are parted by spaces; failing that, they are in fixed columns and may hold spaces."""
    warned = len(source.warnings)
    try:
        return _Reader(source, fixed=False).read()
    except InputError as free:
        del source.warnings[warned:]
        try:
            return _Reader(source, fixed=True).read()
        except InputError as fixed:
            raise (fixed if fixed.line > free.line else free) from None


class _Reader:
    def __init__(self, source: Source, *, fixed: bool) -> None:
        self.source, self.fixed, self.draft, self.line = source, fixed, LpDraft(source), 0
        self.kinds: dict[str, str] = {}
        self.terms: dict[str, dict[str, Fraction]] = {}
        self.vectors: dict[str, dict[str, Fraction]] = {"RHS": {}, "RANGES": {}}
        self.sets: dict[str, str] = {}  # only the first named vector of each section counts
        self.uppers: dict[str, int] = {}  # the line of each upper bound
        self.goal, self.whole, self.entries = "", False, 0

    def read(self) -> Program:
        sensed = False
        for section, fields in self._cards():
            if section == "OBJSENSE":
                sensed = True
                if fields[0].upper()[:3] not in ("MAX", "MIN"):
                    raise self._error("OBJSENSE is MAX or MIN")
                self.draft.maximize = fields[0].upper().startswith("MAX")
            elif section == "OBJNAME":
                self.goal = fields[0]
            elif section == "ROWS":
                self._row(fields)
            elif section == "COLUMNS":
                self._column(fields)
            elif section == "BOUNDS":
                self._bound(fields)
            elif section in self.vectors:
                self._vector(section, fields)
            elif not section or re.match("(?i)MAX|OBJSEN", fields[0]):
                self.source.warn(f"{quoted(fields[0])} is no section, so it is ignored", self.line)
        if not sensed and _PULP_MAXIMIZE.search(self.source.text):
            self.draft.maximize = True
            self.source.warn("it is maximised, as PuLP's comment *SENSE says; HiGHS would minimise")
        return self._program()

    def _cards(self) -> Iterator[tuple[str, list[str]]]:
        section = ""
        for row in self.source.rows():
            self.line, text = row.number, plain(row.raw)
            fields = re.split(r"\s[$#](?:\s|$)", text)[0].split()
            if not fields or fields[0][0] == "*":
                continue
            word, opening = fields[0].upper(), section in ("", *SECTIONS[:3])
            if word in _UNREAD and len(fields) < 3 and not text[0].isspace():
                raise self._error(f"a {word} section is not linear, so it is not read")
            with_value = word in SECTIONS[:3] and (opening or len(fields) == 2)
            if word in SECTIONS and (len(fields) == 1 or with_value):
                section, fields = word, fields[1:]
                if section == "ENDATA":
                    return
                if section == "NAME":
                    continue
            elif len(fields) == 1 and not opening and not text[0].isspace():
                fix = suggest(word, SECTIONS, f"The sections are {', '.join(SECTIONS)}.")
                raise self._error(f"the section {quoted(fields[0])} is not read", fix)
            elif self.fixed:
                fields = [field for a, b in _FIELDS if (field := text[a:b].strip())]
            if fields:
                yield section, fields
        raise self._error("the file ends before ENDATA", "It may have been cut short.")

    def _error(self, cause: str, fix: str = "") -> InputError:
        return self.source.error(cause, fix, self.line)

    def _is_first(self, section: str, name: str) -> bool:
        if self.sets.setdefault(section, name) != name:
            other = name or "this one, which has no name"
            self.source.warn(f"only the first {section} set is read, so not {other}", self.line)
        return self.sets[section] == name

    def _number(self, text: str) -> Fraction:
        digits = text.lower().replace("d", "e")  # Fortran's exponent
        if digits.lstrip("+-") in ("inf", "infinity"):
            return Fraction(-INFINITE if text[0] == "-" else INFINITE)
        if not _NUMBER.fullmatch(digits):
            raise self._error(f"{quoted(text)} is not a number")
        return number(self.source, Token("number", digits, self.line, 0))

    def _pairs(self, fields: list[str]) -> Iterator[tuple[str, Fraction]]:
        if not fields or len(fields) % 2:
            raise self._error("each row's name needs a number after it")
        for name, value in zip(fields[::2], fields[1::2], strict=True):
            if name not in self.kinds:
                raise self._error(
                    f"ROWS has no {quoted(name)}", suggest(name, list(self.kinds)[:500])
                )
            yield name, self._number(value)

    def _vector(self, section: str, fields: list[str]) -> None:
        named = len(fields) % 2
        pairs = list(self._pairs(fields[named:]))
        for name, value in pairs if self._is_first(section, fields[0] if named else "") else ():
            if self.vectors[section].setdefault(name, value) != value:
                raise self._error(f"{section} has two numbers for the row {quoted(name)}")
            if section == "RHS":
                self._check_side(value, _SENSES.get(self.kinds[name], "="))

    def _check_side(self, value: Fraction, sense: Sense) -> None:
        """Infinity may stand only for a missing limit."""
        if abs(value) >= INFINITE and sense != ("<=" if value > 0 else ">="):
            raise self._error("10²⁰ or more stands for infinity, which no value can reach")

    def _row(self, fields: list[str]) -> None:
        if len(fields) != 2 or fields[0].upper() not in ("N", *_SENSES):
            raise self._error("a row is N, L, G or E and then a name")
        kind, name = fields[0].upper(), fields[1]
        if name in self.kinds:
            raise self._error(f"two rows are called {quoted(name)}")
        self.kinds[name], self.terms[name] = kind, {}
        if kind == "N" and not self.goal:
            self.goal = name

    def _column(self, fields: list[str]) -> None:
        marks = [field.strip("'\"").upper() for field in fields[-2:]]
        if marks[0] == "MARKER" and marks[-1].endswith(("ORG", "END")):
            if marks[-1] not in ("INTORG", "INTEND"):
                raise self._error(f"the marker {quoted(marks[-1])} is not read")
            self.whole = marks[-1] == "INTORG"
            return
        x = fields[0]
        self.draft.mention([x])
        if self.whole:
            self.draft.integers.add(x)
        for name, value in self._pairs(fields[1:]):
            if x in self.terms[name]:
                raise self._error(f"{quoted(x)} has two entries in the row {quoted(name)}")
            self.terms[name][x] = value
            self.entries += 1
        self.draft.count(self.entries, self.line)

    def _bound(self, fields: list[str]) -> None:
        kind, *rest = fields
        kind, draft, value = kind.upper(), self.draft, ZERO
        valued = kind in ("UP", "LO", "FX", "UI", "LI")
        if not valued and kind not in ("FR", "MI", "PL", "BV"):
            raise self._error(
                f"the bound {quoted(kind)} is not read", "Use UP, LO, FX, FR, MI or BV."
            )
        if len(rest) > 1 and (valued or len(rest) == 3 or rest[-1] not in draft.variables):
            value = self._number(rest.pop())
        elif valued:
            raise self._error("this bound needs a column and a number")
        if len(rest) not in (1, 2) or rest[-1] not in draft.variables:
            raise self._error(f"COLUMNS has no {quoted(' '.join(rest[-1:]))}")
        x = rest[-1]
        if not self._is_first("BOUNDS", "".join(rest[:-1])):
            return
        if valued:
            self._check_side(value, "<=" if kind[0] == "U" else ">=" if kind[0] == "L" else "=")
        limit = value if valued else None
        if kind in ("LO", "LI", "FX", "FR", "MI"):
            self._set(draft.lower, x, limit)
        if kind in ("UP", "UI", "FX", "FR", "PL"):
            self._set(draft.upper, x, limit)
            self.uppers[x] = self.line
        if kind in ("UI", "LI"):
            draft.integers.add(x)
        if kind == "BV":
            draft.binary(x)

    def _set(self, limits: dict[str, Fraction | None], x: str, limit: Fraction | None) -> None:
        if limits.get(x, limit) != limit:
            self.source.warn(f"this replaces a bound on {x}; HiGHS would keep the first", self.line)
        limits[x] = limit

    def _program(self) -> Program:
        draft, sides, ranges = self.draft, self.vectors["RHS"], self.vectors["RANGES"]
        if not draft.variables:
            raise self._error("the program has no columns")
        if self.goal and self.kinds.get(self.goal) != "N":
            raise self._error(f"ROWS has no N row called {quoted(self.goal)}")
        draft.objective, draft.name = self.terms.get(self.goal, {}), self.goal
        draft.constant = -sides.get(self.goal, ZERO)
        for name, kind in self.kinds.items():
            terms = {x: factor for x, factor in self.terms[name].items() if factor}
            side, span = sides.get(name, ZERO), ranges.get(name)
            if kind != "N" and span is not None:
                down = kind == "L" or (kind == "E" and span < 0)
                width = abs(span) if abs(span) < INFINITE else 2 * INFINITE
                low, high = (side - width, side) if down else (side, side + width)
                draft.rows += [Row(terms, ">=", low, name), Row(terms, "<=", high, name)]
            elif kind != "N":
                draft.rows.append(Row(terms, _SENSES[kind], side, name))
        draft.rows = [row for row in draft.rows if abs(row.bound) < INFINITE]
        for x, line in self.uppers.items():
            if (draft.upper[x] or 0) < 0 and x not in draft.lower:
                self.source.warn(f"{x} has a negative upper bound, so it gets no lower one", line)
                draft.lower[x] = None
        bare = [x for x in draft.variables if x in draft.integers]
        if bare := [x for x in bare if x not in draft.lower and x not in draft.upper]:
            self.source.warn(
                f"integer columns with no bounds, such as {bare[0]}, are read as 0 or 1, "
                "as HiGHS reads them; give a PL bound to one that has no upper limit"
            )
            for x in bare:
                draft.binary(x)
        return draft.program()
