"""Formats that no topic reads. Each is refused by its name, lest it be taken for another."""

from __future__ import annotations

import re

from puzzles.text.source import Source

HEAD = 20_000  # characters in which a format must show itself
_MODEL = "Write the model with lines such as `var A, B in 1..9` and `A < B`."
_FORMATS = (
    (
        "a MiniZinc model",
        r"solve\s+(?:::|satisfy\s*;|m(?:in|ax)imize\b.*;)|include\s+\"\w+\.mzn\""
        r"|(?:array\s*\[.{1,80}\]\s*of\s+)?var\s+(?:int|bool|-?\w+\s*\.\.\s*\w+)\s*:\s*[a-zA-Z]\w*\s*;",
        _MODEL,
    ),
    ("an XCSP3 instance", r"(?:<\?xml.{0,80}\?>\s*)?<instance\b", _MODEL),
    (
        "weighted CNF (MaxSAT)",
        r"p\s+wcnf\b",
        "Drop the weights to ask whether all the clauses can hold.",
    ),
    ("SMT-LIB", r"\((?:set-logic|declare-fun|declare-const)\s", "Write a sentence a line."),
    ("PDDL", r"\(define\s*\((?:domain|problem)\s", "Planning is only in `tutor wumpus`."),
)
_START = re.compile(
    "(?m)^[ \t]{0,40}(?:" + "|".join(f"({pattern})" for _, pattern, _ in _FORMATS) + ")"
)


def refuse_foreign(source: Source) -> None:
    """Raise InputError if the text starts like one of these formats."""
    if match := _START.search(source.text, 0, HEAD):
        name, _, fix = _FORMATS[(match.lastindex or 1) - 1]
        line = source.text.count("\n", 0, match.start()) + 1
        raise source.error(f"this is {name}, which tutor does not read", fix, line)
