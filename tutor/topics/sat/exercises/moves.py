"""Moves as a student writes them: a verb, then what it applies to."""

from __future__ import annotations

import re
from typing import NamedTuple

from engine.limits import Refused
from engine.logic.clauses import as_clause
from engine.sat.cnf import Clause
from engine.sat.problem import Problem
from puzzles.sat.reader import read_fact
from puzzles.text.source import quoted
from tutor.topics.sat.facts import typed_literal

_VERBS = {
    "decide": "decide|decision|guess|branch(?: on)?|split(?: on)?|try|assume",
    "propagate": "(?:unit )?propagat(?:e|ion)|unit(?: clause)?|forced?",
    "pure": "pure(?: symbol| literal)?",
    "backtrack": "backtrack(?: to)?",
    "conflict": "conflict(?: in| at)?",
    "learn": "learn(?:ed|t)?(?: clause)?",
    "jump": "(?:back)?jump(?: back)?(?: to)?(?: level)?|level",
    "flip": "flip",
    "unsat": "unsat(?:isfiable)?",
    "sat": "sat(?:isfiable)?",
}
_MOVE = re.compile(
    f"(?i)(?:{'|'.join(f'(?P<{verb}>{words})' for verb, words in _VERBS.items())})(?![\\w,]):?"
)
_GROUNDS = "|".join(_VERBS[verb] for verb in ("decide", "propagate", "pure", "backtrack"))
_AFTERWARDS = re.compile(  # "C (pure)", "A = false, by unit propagation"
    rf"(?i)(?P<literal>.{{1,200}}?)[\s(:,-]+(?:(?:is|by|an?)\s+)*(?P<verb>{_GROUNDS})\)?"
)
_CITED = re.compile(r"(?i),?\s+(?:(?:from|by|using|because of)\s+([CL]\d+)|\(([CL]\d+)\))$")


class SatMove(NamedTuple):
    """A verb, and its object.

    `rest` is read as a literal, a clause or a level once the verb is known.
    """

    verb: str  # "" if the student gave none
    rest: str
    cited: str = ""  # the label of a clause given as the reason


def parse_move(text: str) -> SatMove:
    text = text.strip().rstrip(".")
    cited = ""
    if found := _CITED.search(text):
        text, cited = text[: found.start()], (found[1] or found[2]).upper()
    if len(text) < 300 and (after := _AFTERWARDS.fullmatch(text)) and not _MOVE.match(text):
        text = f"{after['verb']} {after['literal']}"
    verb = _MOVE.match(text)
    return (
        SatMove(verb.lastgroup or "", text[verb.end() :].strip(), cited)
        if verb
        else SatMove("", text, cited)
    )


def read_literal(problem: Problem, text: str, example: str) -> int:
    if not text or (literal := typed_literal(problem, text)) is None:
        cause = f"{quoted(text)} is not a literal" if text else "the move names no symbol"
        raise Refused(cause, f"Write a move such as {example}.")
    return literal


def read_clause(problem: Problem, text: str) -> Clause:
    """Commas may stand for ∨, as in a set of literals."""
    text = re.sub(r",(?!\d)" if problem.names else ",", " | ", text.strip("{} "))
    if not problem.names and re.fullmatch(r"[-\d ]+", text):
        text = " | ".join(text.removesuffix(" 0").split())
    clause = as_clause(read_fact(problem, text))
    if clause is None:
        raise Refused(f"{quoted(text)} is not a clause", "Join literals with |, such as ~A | B.")
    numbers = problem.numbers
    return tuple(dict.fromkeys(numbers[name] if sign else -numbers[name] for name, sign in clause))
