"""Cutting a program's text into statements, each under its heading."""

from __future__ import annotations

import re
from collections.abc import Iterator
from typing import NamedTuple

from puzzles.lp.expressions import RELATIONS, Token, fault, tokens
from puzzles.text.source import Source, plain

HEADINGS = {
    **dict.fromkeys(("max", "maximize", "maximise", "maximum"), "max"),
    **dict.fromkeys(("min", "minimize", "minimise", "minimum"), "min"),
    **dict.fromkeys(("subject to", "such that", "s.t.", "s. t.", "s.t", "st", "st."), "rows"),
    **dict.fromkeys(("constraints", "where", "with"), "rows"),
    **dict.fromkeys(("bounds", "bound"), "bounds"),
    **dict.fromkeys(("integer", "integers", "int", "general", "generals", "gen", "gin"), "integer"),
    **dict.fromkeys(("binary", "binaries", "bin"), "binary"),
    **dict.fromkeys(("free", "unrestricted", "urs"), "free"),
    **dict.fromkeys(("semi", "semis", "sos"), "unsupported"),
    "end": "end",
}
DECLARATIONS = ("integer", "binary", "free")
MAX_TOKENS = 600_000
_UNFINISHED = ("+", "-", "*", "/", ":", "(", *RELATIONS)
_CPLEX = re.compile(r"(?im)^[ \t]*(?:end[ \t]*$|bounds[ \t]*$|\\[ *\\]|\\problem)")


class LpStatement(NamedTuple):
    """`heading` is a value of HEADINGS, and `start` is there to be blamed."""

    heading: str
    start: Token
    words: list[Token]


def is_cplex(source: Source) -> bool:
    """A solver's file has wider rules for names, and `\\` for comments."""
    return bool(_CPLEX.search(source.text)) and not re.search(
        r"[≤≥;]|, ", _uncommented(source.text)
    )


def _uncommented(text: str) -> str:
    return re.sub(r"(?m)\\.*|(?:^|\s)#.*", "", text)


def statements(source: Source, cplex: bool) -> list[LpStatement]:
    """The objective, constraints and declarations, each joined up over its lines."""
    found: list[LpStatement] = []
    heading, ended = "rows", True
    for words, closes in _pieces(source, cplex):
        start, (named, length) = words[0], _heading(words)
        if named == "end":
            break
        if named == "unsupported":
            raise fault(source, start, "semi-continuous variables and SOS sets are not read")
        if named:
            words = words[length:]
            words = words[1:] if words and words[0].text == ":" else words
            heading, ended = named, True
            if not words and named not in ("max", "min"):
                continue
        related = any(word.text in RELATIONS for word in words)
        if not ended and _continues(found[-1], words, related):
            if not cplex and related and words[0].text == "-" and _is_whole_sum(found[-1]):
                source.warn("this line is read as the rest of the one before", start.line)
            found[-1].words.extend(words)
        else:
            if not named and (heading in ("max", "min") or (related and heading in DECLARATIONS)):
                heading = "rows"
            found.append(LpStatement(heading, start, words))
        ended = closes
    return found


def _is_whole_sum(statement: LpStatement) -> bool:
    return bool(statement.words) and statement.words[-1].text not in _UNFINISHED


def _continues(before: LpStatement, words: list[Token], related: bool) -> bool:
    if before.heading in DECLARATIONS:
        return False
    if not _is_whole_sum(before) or words[0].text in RELATIONS:
        return True
    if before.heading in ("max", "min"):
        return not related and (words[0].text in "+-" or before.words[-1].kind == "number")
    if any(word.text in RELATIONS for word in before.words[-40:]):
        return False
    if before.words[-1].text == "," or before.words[-1].kind == "number":
        return True
    return words[0].text in "+-" and before.words[-1].text.lower() not in HEADINGS


def _heading(words: list[Token]) -> tuple[str, int]:
    for length in (2, 1):
        name = " ".join(word.text for word in words[:length]).lower()
        after = words[length].text if len(words) > length else ""
        if name in HEADINGS and after not in (*RELATIONS, "*"):
            kind = HEADINGS[name]
            # Any other heading before a sign or a colon is a variable or a label of that name.
            labels = after in ("+", "-", ":") and any(w.text in RELATIONS for w in words)
            sense = kind in ("max", "min") and not any(w.text in ("<=", ">=") for w in words)
            if sense or (not labels and (kind != "end" or not after)) or name[0] == "s":
                return kind, length
    return "", 0


def _pieces(source: Source, cplex: bool) -> Iterator[tuple[list[Token], bool]]:
    """Lines, cut at each `;` and before "subject to", with whether a `;` closed them."""
    count = 0
    for row in source.rows():
        text = plain(_uncommented(row.raw)) if cplex else row.text.removesuffix("\\\\")
        words: list[Token] = []
        for token in tokens(text.partition("//")[0], row.number, cplex=cplex):
            if (count := count + 1) > MAX_TOKENS:
                raise fault(source, token, f"the program is over the limit of {MAX_TOKENS:,} words")
            lowered = token.text.lower()
            if token.text == ";" or (
                not cplex and (lowered in ("subject", "such") or lowered.startswith("s."))
            ):
                if words:
                    yield _trimmed(words), True
                words = []
            if token.text != ";":
                words.append(token)
        if words:
            yield _trimmed(words), False


def _trimmed(words: list[Token]) -> list[Token]:
    """Without the comma or full stop of the sentence that it stands in."""
    return words[:-1] if len(words) > 1 and words[-1].text in (",", ".") else words
