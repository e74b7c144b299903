"""Lines of written work, with the numbers and remarks that students put round them."""

from __future__ import annotations

import re
from collections.abc import Collection, Iterator
from typing import NamedTuple

from engine.logic.formula import Formula
from puzzles.logic.formulas import parse_formula, spaced_or
from puzzles.text.source import InputError

_NUMBER = r"[CcRrSs#]?(\d{1,7})"
_AND = r"\s*(?:,\s*and|[,+&;]|and|with|\s)\s*"
_PARENTS = rf"\(?{_NUMBER}\)?(?:{_AND}\(?{_NUMBER}\)?)+"
_VERB = (
    r"(?:(?:by|from|of|resolution|resolvent|resolving|resolve|res|lines|clauses)\b[.:,]?\s*){0,9}"
)
_PIVOT = r"(?:\s*,?\s*on\s+[^\s:)\]]+)?"
_CITATION = rf"{_VERB}[(\[]?\s*{_VERB}(?P<parents>{_PARENTS}){_PIVOT}\s*[)\]]?"
_BEFORE = re.compile(rf"{_CITATION}\s*(?::|=>|->|=|⊢|\|-|→|⇒|gives?\b|yields?\b|\s)\s*", re.I)
_AFTER = re.compile(rf"(?<=\S)(?:\s*[:;]\s*|,?\s+|(?=[(\[])){_CITATION}[\s.,]*{_VERB}$", re.I)
_LABEL = re.compile(r"\(?(?:(?i:step|line)\s*|[A-Za-z])?(\d{1,7})(?:\s*:(?!-)|[.)])\s*")
_BARE_LABEL = re.compile(r"(\d{1,7})\s+")
_EQUALS = re.compile(r"(?:≡|⇔|<=>|<->|==?(?![>=])|\\equiv\b|∴)\s*")
_REMARK = re.compile(
    r"\s+(?:[(\[{][^\W\d_]|(?:by|from|given|premise|negated|remove|eliminate)\b)"
    r"|\t| {2,}|\s*;|\s//|\s--?\s"
)
# Only a remark in the words of the subject is skipped: any other may be part of the sentence.
_JARGON = re.compile(
    r"(?i)morgan|elim|distrib|negat|implic|conditional|resol|absor|simplif|assoc|commut|idempot"
    r"|contrapos|equiv|\b(by|from|law|rule|given|premise|query|goal|kb|def|definition|cnf)\b"
    r"|\b(remov(e|ing|al)|push|inwards?|contradiction)\b"
    r"|^(\t|  )\s*S\d+$"
)
_EMPTY = re.compile(r"(?i)\{\s*\}|\(\s*\)|∅|nil|(the )?empty( clause)?|contradiction|box")
_SET = re.compile(r"\{([^{}]*)\}")
MAX_REMARKS = 8  # places at which a remark is sought


class Written(NamedTuple):
    """A sentence in a student's working, and the lines that it is said to come from."""

    formula: Formula
    label: int | None = None  # the student's own number for the line
    parents: tuple[int, ...] = ()


def read_line(text: str, known: Collection[str] = (), *, numerals: bool = False) -> Written:
    """Raises the InputError of the likeliest reading when there is no reading at all."""
    faults, text = [], spaced_or(text, known)
    for body, label, parents in _readings(" ".join(text.splitlines()).strip(), numerals):
        try:
            return Written(_sentence(body, numerals), label, parents)
        except InputError as fault:
            faults.append(fault)
    raise faults[0]


def read_parents(text: str) -> tuple[int, ...]:
    """The numbers of a line that names parents and no more, such as "3, 5:"."""
    match = re.fullmatch(rf"{_CITATION}[\s:]*", text.strip(), re.I)
    return _numbers(match) if match else ()


def _readings(text: str, numerals: bool) -> Iterator[tuple[str, int | None, tuple[int, ...]]]:
    labelled = _LABEL.match(text) or (None if numerals else _BARE_LABEL.match(text))
    # Parents that start with a letter, as R1 and R2, may as well be symbols: that is tried first.
    if (
        (cited := _BEFORE.match(text))
        and text[cited.end() :]
        and not re.match(r"\(?[CRS]\d", text, re.I)
    ):
        yield text[cited.end() :], None, _numbers(cited)
    label = int(labelled[1]) if labelled else None
    text = text[labelled.end() :] if labelled else text
    text = text[equals.end() :] if (equals := _EQUALS.match(text)) else text
    yield text, label, ()
    if cited := _BEFORE.match(text):
        yield text[cited.end() :], label, _numbers(cited)
    tail = max(0, len(text) - 80)
    for start in range(tail, len(text)):
        if cited := _AFTER.match(text, start):
            yield text[:start], label, _numbers(cited)
    for remark in list(_REMARK.finditer(text, tail))[:MAX_REMARKS]:
        if _JARGON.search(text[remark.start() :]):
            yield (body := text[: remark.start()]), label, ()
            if cited := _AFTER.search(body, tail):
                yield body[: cited.start()], label, _numbers(cited)


def _numbers(match: re.Match[str]) -> tuple[int, ...]:
    return tuple(map(int, re.findall(r"\d+", match["parents"])))


def _sentence(text: str, numerals: bool) -> Formula:
    """Also a clause written as a set, such as {A, ~B}, or several."""
    text = text.strip()
    if _EMPTY.fullmatch(text):
        text = "[]"
    elif text.startswith("{"):
        text = re.sub(r"_\{([\w, ]*)\}", lambda index: index[1].replace(" ", ""), text)
        if re.fullmatch(r"\{\s*\{.*\}\s*\}", text):
            text = text[1:-1]
        sets = [
            re.split(r"(?<!\d),|,(?!\d)" if not numerals else ",", s) for s in _SET.findall(text)
        ]
        if not _SET.sub("", text).strip(" ,"):
            text = " & ".join(f"({' | '.join(members)})" for members in sets)
    return parse_formula(text, numerals=numerals, commas=True)
