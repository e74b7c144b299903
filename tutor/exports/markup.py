"""Documents as text, Markdown and LaTeX. Whatever a user wrote stays text in each."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator
from textwrap import wrap

from tutor.draw.table import table
from tutor.draw.text import plain
from tutor.exports.blocks import Block, Kind, cells_of
from tutor.exports.latex import as_latex

_LEADS = {"heading": "# ", "subheading": "## ", "paragraph": ""}


def _laid_out(kind: Kind, text: str) -> str:
    if kind not in ("table", "ledger"):
        return text
    rows = cells_of(text)
    indent, align = (" " * 6, ">" * len(rows[0])) if kind == "table" else ("", "")
    return "\n".join((indent + plain(row)).rstrip() for row in table(rows, align=align))


def as_text(blocks: Iterable[Block]) -> Iterator[str]:
    previous = ""
    for kind, text, number in blocks:
        if previous and not kind == previous == "step":
            yield ""
        if kind == "step":
            rows = (
                row for part in text.split("\n") for row in wrap(part, 94, break_on_hyphens=False)
            )
            yield f"{number:>4}. " + "\n      ".join(rows)
        else:
            yield "\n".join(wrap(text, 100)) if kind == "paragraph" else _laid_out(kind, text)
        previous = kind


def as_markdown(blocks: Iterable[Block]) -> Iterator[str]:
    previous = ""
    for kind, text, number in blocks:
        if previous and not kind == previous == "step":
            yield ""
        if kind != "step" and kind not in _LEADS:
            text = _laid_out(kind, text)
            fence = "`" * (1 + max([2, *map(len, re.findall("`+", text))]))
            yield f"{fence}text\n{text}\n{fence}"
        else:
            escaped = re.sub(
                r"[\\`*_\[\]<>#|~&$!]|^[-+=]|(?<=\w):(?=//)|(?<=^\d)[.)]",
                r"\\\g<0>",
                " ".join(text.split()),
            )
            yield _LEADS.get(kind, f"{number}. ") + escaped
        previous = kind


MARKUPS = {"text": as_text, "markdown": as_markdown, "latex": as_latex}
