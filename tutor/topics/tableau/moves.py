"""Reading a move in a tableau. Sentences may be signed: `T A` is A, and `F A` is ¬A."""

import re
from typing import NamedTuple

from engine.limits import Refused
from engine.logic.formula import Formula, Not
from engine.logic.knowledge import KnowledgeBase
from engine.logic.tableau.rules import Branches, expansion
from engine.logic.tableau.tree import Tableau
from tutor.families.logic.topic import typed_formula

_CLAIM = re.compile(
    r"(?i)(close|open|pick|[x✗×])\s*(\d{1,9})?(?:\s*(?:,|and|with|\s)\s*(\d{1,9}))?"
)
_USE = re.compile(r"(?i)(?:line\s*)?(\d{1,9})(?:\s+under\s+(\d{1,9}))?\s*[:.)\s]\s*(.+)")
_SIGNED = re.compile(r"\s*([TF])\s*(?::|\s|(?=[(¬~]))\s*(.+)|(.+?)\s*:\s*([TF])\s*")
_STACKS, _BRANCHES = ("stack", "alpha", "α"), ("branch", "split", "beta", "β")
_FORMS = "Write '3: A, B' to stack, '3: ~A / B' to branch, 'close 4 7' or 'open 7'."


class TableauMove(NamedTuple):
    """One move in a tableau, as it was read."""

    verb: str  # use, close, open or pick
    numbers: list[int]
    given: Branches = ()


def read_move(text: str, tableau: Tableau, knowledge: KnowledgeBase) -> TableauMove:
    claim, use = _CLAIM.fullmatch(text), _USE.fullmatch(text)
    if claim and (claim[2] or claim[1].lower() == "open"):
        verb = claim[1].lower() if claim[1].lower() in ("open", "pick") else "close"
        move = TableauMove(verb, [int(n) for n in claim.groups()[1:] if n] or [1])
    elif use:
        move = TableauMove("use", [int(n) for n in use.groups()[:2] if n])
    else:
        raise Refused("this is not a move in a tableau", _FORMS)
    if absent := [number for number in move.numbers if number not in tableau.lines]:
        raise Refused(f"there is no line {absent[0]}", f"The last is {len(tableau.lines)}.")
    if use and move.verb == "use" and (found := expansion(tableau.lines[move.numbers[0]].formula)):
        return move._replace(given=_result(use[3].strip(), found.branches, knowledge))
    return move


def _result(answer: str, right: Branches, knowledge: KnowledgeBase) -> Branches:
    if answer.lower() in (*_STACKS, *_BRANCHES):
        parts = tuple(part for stack in right for part in stack)
        if (answer.lower() in _STACKS) == (len(right) == 1):
            return right
        if len(parts) == 1:
            return (parts, (Not(parts[0]),))
        return (parts,) if len(right) > 1 else tuple((part,) for part in parts)
    return tuple(
        tuple(_sentence(text, knowledge) for text in re.split(r"(?<!\d),|,(?!\d)", stack))
        for stack in re.split(r"(?<!\\)/(?!\\)", answer)
    )


def _sentence(text: str, knowledge: KnowledgeBase) -> Formula:
    try:
        return typed_formula(text, knowledge)
    except Refused:  # so a symbol called T or F keeps its meaning
        if not (signed := _SIGNED.fullmatch(text)):
            raise
    formula = typed_formula(signed[2] or signed[3], knowledge)
    return formula if "T" in (signed[1], signed[4]) else Not(formula)
