"""Reading a line of a refutation: a clause, with the parents or the origin claimed for it."""

import re
from contextlib import suppress
from typing import NamedTuple

from engine.limits import Refused
from engine.logic.formula import Formula, Not, conjoin
from engine.logic.knowledge import KnowledgeBase
from puzzles.work.claims import says_no_proof
from puzzles.work.workings import Written, read_parents
from tutor.families.logic.topic import typed_formula, written_line
from tutor.families.logic.writing import sentence_label

_NO_PROOF = re.compile(r"(?i)(satisfiable|saturated|nothing new)\.?")
_PICK = re.compile(r"(?i)pick (\d{1,7})")
_ORIGIN = r"(?:from|given|premise|KB|neg(?:at\w+|\.)?|query|goal|conclusion)\b"
_LEADING = re.compile(rf"(?i)(?P<label>\d{{1,7}}[.)] *)?(?P<origin>{_ORIGIN}[^:]*): *(?P<body>.+)")
_TRAILING = re.compile(
    rf"(?i)(?P<body>.{{1,2000}}?)(?:\s*(?P<open>[(\[])|[,;]?\s(?:--? )?)"
    rf"[¬~]?(?P<origin>{_ORIGIN}.*)"
)
_QUERY = re.compile(r"(?i)\b(?:query|goal|conclusion)\b|^neg")
_TURNSTILE = re.compile(r"\s(?:\|-|\\vdash)\s|⊢")
_BETWEEN = re.compile(r"(?:(?<!\d),|,(?!\d)|;)(?![^{}]*\})")


class ResolutionMove(NamedTuple):
    """One line of a refutation, as it was read."""

    verb: str  # clause, pick, skip or concede
    number: int = 0  # of the clause picked
    written: Written | None = None
    origin: Formula | None = None  # what it is said to be a clause of
    of_query: bool = False
    quoted: tuple[Formula, ...] = ()  # parents that are written out


def read_move(text: str, knowledge: KnowledgeBase) -> ResolutionMove:
    if picked := _PICK.fullmatch(text):
        return ResolutionMove("pick", int(picked[1]))
    if text not in knowledge.symbols:
        if says_no_proof(text) or _NO_PROOF.fullmatch(text):
            return ResolutionMove("concede")
        if text.lower() == "skip":
            return ResolutionMove("skip")
    if read_parents(text):
        raise Refused("the resolvent is missing", "Add it after a colon; the empty one is [].")
    with suppress(Refused):
        if move := _with_origin(text, knowledge) or _with_parents(text, knowledge):
            return move
    return ResolutionMove("clause", written=written_line(text, knowledge))


def _with_origin(text: str, knowledge: KnowledgeBase) -> ResolutionMove | None:
    found = _LEADING.fullmatch(text) or _TRAILING.fullmatch(text)
    if (
        not found
        or found["origin"].upper().startswith("KB ")
        or found["origin"].split()[0] in knowledge.symbols
    ):
        return None
    parts, origin = found.groupdict(), found["origin"].strip(" .")
    origin = origin[:-1] if parts.get("open") and origin[-1] in ")]" else origin
    if read_parents(origin):
        return None
    move = ResolutionMove(
        "clause", written=written_line((parts.get("label") or "") + found["body"], knowledge)
    )
    if _QUERY.search(origin) and knowledge.query is not None:
        return move._replace(origin=Not(knowledge.query), of_query=True)
    named = re.sub(r"(?i)^from\s+(?:the\s+)?", "", origin)
    if re.match(r"(?i)(?:given|premise|KB)\b", named):
        denied = [] if knowledge.query is None else [Not(knowledge.query)]
        return move._replace(origin=conjoin([*knowledge.formulas, *denied]))
    for position, formula in enumerate(knowledge.formulas):
        if sentence_label(knowledge, position) == named:
            return move._replace(origin=formula)
    source = typed_formula(named, knowledge)
    return move._replace(origin=source) if source.operands else None


def _with_parents(text: str, knowledge: KnowledgeBase) -> ResolutionMove | None:
    left, *right = _TURNSTILE.split(text)
    if len(right) != 1 or read_parents(left) or len(pieces := _BETWEEN.split(left)) < 2:
        return None
    parents = [written_line(piece, knowledge) for piece in pieces]
    written = written_line(right[0], knowledge)._replace(label=parents[0].label)
    return ResolutionMove(
        "clause", written=written, quoted=tuple(parent.formula for parent in parents)
    )
