"""DIMACS CNF, as it is really published."""

from __future__ import annotations

import json
import re
from collections.abc import Iterable, Sequence
from itertools import chain
from typing import NamedTuple

from puzzles.text.source import Source, counted, quoted

MAX_VARIABLES = 1_000_000
_HEADER = re.compile(r"^[ \t]*p\s+cnf\b", re.MULTILINE | re.IGNORECASE)
_TIDY_START = re.compile(r"(?:c.*\n|\n)*p cnf +(\d{1,9}) +(\d{1,9}) *\n")
Clauses = list[tuple[int, ...]]


class Dimacs(NamedTuple):
    """The clauses of a file, as numbers, with their places for messages."""

    variables: int
    clauses: Clauses  # as read: tautologies and repeated literals stay
    lines: Sequence[int]  # where each clause starts


def is_dimacs(source: Source) -> bool:
    """Whether it has a `p cnf` line, or starts with numbers that end in 0."""
    if _HEADER.search(source.text):
        return True
    first = next((row.text for row in source.rows() if not _is_comment(row.text)), "")
    words = first.removeprefix("h ").split()
    return len(words) > 1 and words[-1] == "0" and all(w.lstrip("-").isdecimal() for w in words)


def read_dimacs(source: Source) -> Dimacs:
    return _read_tidy(source.text) or _read_any(source)


def _read_tidy(text: str) -> Dimacs | None:
    """Most large files have a clause a line and no surprise. JSON's parser reads those quickly."""
    start = _TIDY_START.match(text)
    if not start:
        return None
    variables, promised, body = int(start[1]), int(start[2]), text[start.end() :].rstrip()
    if not body.isascii() or body.encode().translate(None, b"-0123456789 \n") or "-0" in body:
        return None
    rows = body.removesuffix(" 0").replace(" 0\n", "],[").replace(" ", ",")
    if "\n" in rows or not body.endswith(" 0") or variables > MAX_VARIABLES:
        return None
    try:
        clauses = list(map(tuple, json.loads(f"[[{rows}]]")))
    except ValueError:
        return None
    literals = set(chain.from_iterable(clauses))
    if len(clauses) != promised or 0 in literals or max(map(abs, literals), default=0) > variables:
        return None
    first = start[0].count("\n") + 1
    return Dimacs(variables, clauses, range(first, first + promised))


def _read_any(source: Source) -> Dimacs:
    header, rows = _numbers(source)
    clauses, lines, unclosed = _split(rows, at_line_ends=False)
    largest = max((max(map(abs, numbers)) for _, numbers in rows), default=0)
    if header is None:
        if _is_weighted(source, rows):
            fix = "Drop the weights to ask whether all the clauses can hold, or add a 'p cnf' line."
            raise source.error("this is weighted CNF (MaxSAT), which tutor does not read", fix)
        source.warn("there is no 'p cnf' line, so a file cut short would go unnoticed")
        header = (0, largest, len(clauses))
    line, variables, promised = header
    if variables > MAX_VARIABLES:
        cause = f"{variables:,} variables are over the limit of {MAX_VARIABLES:,}"
        raise source.error(cause, "Check the numbers.", line)
    if largest > variables:
        beyond = next(n for n, numbers in rows if max(map(abs, numbers)) > variables)
        cause = f"a variable here is beyond the {variables:,} that the header declares"
        raise source.error(cause, f"Correct it, or declare {largest:,} variables.", beyond)
    if len(clauses) == promised + 1 and not clauses[-1]:
        del clauses[-1], lines[-1]  # a stray closing 0
    if len(clauses) < promised:
        # Some files leave out closing zeros; the header's count tells whether this is one.
        by_line, starts, _ = _split(rows, at_line_ends=True)
        if len(by_line) == promised:
            source.warn("some lines lack their closing 0; each line was read as one clause")
            clauses, lines = by_line, starts
    if len(clauses) != promised:
        cause = (
            f"the header promises {counted(promised, 'clause')} but the file has {len(clauses):,}"
        )
        short = "The file looks cut short: copy it again, or correct the header."
        raise source.error(cause, short if len(clauses) < promised else "Correct the header.", line)
    if unclosed:
        fix = "The file looks cut short. If the clause is whole, end it with 0."
        raise source.error("the last of the clauses has no closing 0", fix, lines[-1])
    return Dimacs(variables, clauses, lines)


def _is_weighted(source: Source, rows: list[tuple[int, list[int]]]) -> bool:
    """The newer files have no header, and each line starts with its weight."""
    if re.search(r"\.wcnf(\.\w+)?$", source.name, re.I):
        return True
    literals = {abs(number) for _, numbers in rows for number in numbers[1:]}
    weights = [numbers[0] for _, numbers in rows]
    weighed = min(weights) > 0 and all(len(numbers) > 2 for _, numbers in rows)
    return weighed and len(rows) > 2 and max(weights) > max(literals) + 1


def write_dimacs(
    variables: int, clauses: Sequence[Sequence[int]], comments: Iterable[str] = ()
) -> str:
    lines = [f"c {' '.join(comment.split())}" for comment in comments]
    lines.append(f"p cnf {variables} {len(clauses)}")
    lines += (" ".join(map(str, (*clause, 0))) for clause in clauses)
    return "\n".join(lines) + "\n"


def write_drup(proof: Iterable[tuple[bool, Sequence[int]]]) -> str:
    """Each clause comes with whether it is added, or else deleted."""
    return "".join(
        ("" if added else "d ") + " ".join(map(str, (*clause, 0))) + "\n" for added, clause in proof
    )


def write_values(literals: Sequence[int]) -> str:
    """A model as the `v` lines of the SAT competitions."""
    words = [*map(str, literals), "0"]
    return "".join(f"v {' '.join(words[n : n + 10])}\n" for n in range(0, len(words), 10))


def _is_comment(text: str) -> bool:
    return text.lstrip()[:1] in ("c", "C")


def _numbers(source: Source) -> tuple[tuple[int, int, int] | None, list[tuple[int, list[int]]]]:
    """The header (line, variables, clauses), and the numbers on each line."""
    header = None
    rows = []
    for number, text, _ in source.rows():
        words = text.split()
        try:
            rows.append((number, list(map(int, words))))
        except ValueError:
            if words[0].startswith("%") and rows:
                break
            if _is_comment(text) or words[0].startswith("%"):
                continue
            if words[0] == "h" and words[-1] == "0":
                cause = "this is weighted CNF (MaxSAT), which tutor does not read"
                raise source.error(cause, "Drop each weight and each h.", number) from None
            counts = words[2:4]
            if not _HEADER.match(text):
                word = next(w for w in words if not re.fullmatch(r"[-+]?\d{1,99}", w))
                fix = "A clause is whole numbers ending in 0; a comment starts with c."
                if word == "-" and source.text.endswith("-"):
                    fix = "The file looks cut short: copy it again."
                cause = f"{quoted(word)} is not a literal"
                raise source.error(cause, fix, number, text.index(word) + 1) from None
            if header or len(counts) < 2 or not all(w.isdecimal() and len(w) < 99 for w in counts):
                fix = "Write one header: p cnf VARIABLES CLAUSES."
                raise source.error("this header cannot be read", fix, number) from None
            header = (number, int(counts[0]), int(counts[1]))
    return header, rows


def _split(
    rows: list[tuple[int, list[int]]], at_line_ends: bool
) -> tuple[Clauses, list[int], bool]:
    """The clauses, their lines, and whether the last was left open."""
    clauses: Clauses = []
    lines = []
    pending: list[int] = []
    start = 0
    for line, numbers in rows:
        if not pending and not numbers[-1] and numbers.count(0) == 1:
            clauses.append(tuple(numbers[:-1]))
            lines.append(line)
            continue
        for number in [*numbers, 0] if at_line_ends and numbers[-1] else numbers:
            start = start if pending else line
            if number:
                pending.append(number)
            else:
                clauses.append(tuple(pending))
                lines.append(start)
                pending = []
    if pending:
        clauses.append(tuple(pending))
        lines.append(start)
    return clauses, lines, bool(pending)
