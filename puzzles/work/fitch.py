"""Proofs with subproofs, as forall x, Huth and Ryan, and Carnap lay them out.

Bars, indents and the ranges that later lines cite all say where a subproof ends. Each such place
becomes a line `end`, which is also how a student at the screen says it.
"""

import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from engine.limits import Refused
from engine.logic.knowledge import KnowledgeBase
from puzzles.text.source import Row
from puzzles.work.derivations import WrittenStep, read_step

END = "end"
_MARGIN = re.compile(r"([\s|│┃]*)(?:(\(?\d{1,7}[.):]?)(?=[\s|│┃]))?([\s|│┃]*)(?:_+ *(?!\|))?(.*)")
_DRAWN = re.compile(r"[-_─━═=+|│┃├┌└┐┘\s]*")


class _Placed(NamedTuple):
    row: Row
    label: str
    level: tuple[int, int]  # from the edge and from the label; lines may be aligned by either
    step: WrittenStep | None


def unboxed(rows: Sequence[Row], knowledge: KnowledgeBase) -> Iterator[Row]:
    """The lines without bars and indents, and a line `end` where each subproof ends."""
    placed = [_placed(row, knowledge) for row in rows if not _DRAWN.fullmatch(row.text)]
    lines = [one for one in placed if one.step]
    # Carnap numbers no line, and counts from the premises that are copied out.
    if lines and not any(one.label for one in lines) and _rule(lines[0]) == "premise":
        numbers = {one.row.number: str(n) for n, one in enumerate(lines, 1)}
        placed = [_numbered(one, numbers.get(one.row.number, "")) for one in placed]
    lasts = {first: last for one in lines if one.step for first, last in one.step.spans}
    margin = min((one.level for one in lines), default=(0, 0))
    open_: list[_Placed] = []
    done: set[str] = set()
    for one in placed:
        while one.step and open_ and _ends(open_[-1], one, lasts, done, margin):
            open_.pop()
            yield one.row._replace(text=END)
        yield one.row
        done.add(one.label)
        if _rule(one) == "assumption":
            open_.append(one)
        elif one.row.text.lower() == END and open_:
            open_.pop()
        elif one.step and one.step.spans:  # it ends what it cites, if nothing has said so yet
            open_ = [
                first for first in open_ if first.label and first.label not in dict(one.step.spans)
            ]


def _rule(one: _Placed) -> str:
    return one.step.rule if one.step else ""


def _numbered(one: _Placed, number: str) -> _Placed:
    text = f"{number}. {one.row.text}" if number else one.row.text
    return one._replace(label=number, row=one.row._replace(text=text))


def _ends(
    first: _Placed, line: _Placed, lasts: dict[str, str], done: set[str], margin: tuple[int, int]
) -> bool:
    if first.label in lasts:
        return lasts[first.label] in done
    pairs = list(zip(line.level, first.level, strict=True))
    if not all(level > least for level, least in zip(first.level, margin, strict=True)):
        return False  # the layout says nothing
    if _rule(line) == "assumption":
        return any(here <= there for here, there in pairs)
    return all(here < there for here, there in pairs)


def _placed(row: Row, knowledge: KnowledgeBase) -> _Placed:
    indent = row.raw[: len(row.raw) - len(row.raw.lstrip())].expandtabs(4)
    found = _MARGIN.fullmatch(row.text)
    assert found is not None
    before, label, after, body = found.groups("")
    if knowledge.declared and label.isdecimal():  # a numeral is a symbol here
        before, label, after, body = "", "", "", row.text
    gap = len(after.expandtabs(4)) if label else len(indent + before)
    level = len(indent + before + label + after.expandtabs(4)), gap
    if bars := len(re.findall("[|│┃]", before + after)):
        level = bars + 100, bars + 100
    text = f"{label} {body}".strip()
    try:
        step = None if body.lower() == END else read_step(text, knowledge, ())
    except Refused:
        step = None
    return _Placed(row._replace(text=text), step.label if step else "", level, step)
