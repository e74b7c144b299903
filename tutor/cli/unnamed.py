"""A command line that gives an INPUT and no KIND."""

from __future__ import annotations

import os
import re
from collections.abc import Sequence
from contextlib import suppress
from typing import NamedTuple

from engine.limits import Refused
from puzzles.library.builtins import builtins
from puzzles.library.inputs import is_name, open_input
from puzzles.text.source import Source, quoted
from tutor.cli import output
from tutor.registry import catalogue
from tutor.registry.options import Settings
from tutor.registry.signs import SENTENCES, Fit
from tutor.study import recognising
from tutor.study.puzzle import Puzzle

FLAGS = ("--json", "--ascii", "--count", "--all", "--strict", "--help")
MAX_TABULATED = 16  # symbols; `solve` gives more to a SAT solver


class Recognised(NamedTuple):
    """The kinds that read the INPUT, and its text unless it is a built-in."""

    kinds: list[str]
    source: Source | None = None
    puzzles: Sequence[Puzzle] = ()  # where several had to be tried


def input_among(words: Sequence[str]) -> str | None:
    """The first word that is neither an option nor an option's value."""
    value_due = False
    for word in words:
        if not value_due and not (word.startswith("--") and word[2:3].isalpha()):
            return word
        is_flag = word in FLAGS or word.startswith("--no-") or "=" in word
        value_due = not value_due and not is_flag
    return None


def value_of(option: str, words: Sequence[str]) -> str | None:
    """What the command line gives an option, found before click has parsed it."""
    for word, following in zip(words, [*words[1:], None], strict=False):
        if word.partition("=")[0] == option:
            return word.partition("=")[2] or following
    return None


def recognised(argument: str, words: Sequence[str], *, solving: bool) -> Recognised | None:
    """None for a bare word that names nothing, which is likelier a misspelt command or kind."""
    if argument != "-" and not os.path.isfile(argument):
        if kinds := [kind for kind in catalogue.kinds() if argument.lower() in builtins(kind)]:
            return Recognised(kinds)
        if is_name(argument) and not _is_puzzle(argument):
            return None
    source, _ = open_input("", argument, value_of("--encoding", words), _is_puzzle)
    fit, cards = recognising.candidates(source)
    if len(cards) == 1 and fit > Fit.POSSIBLE:
        return Recognised([cards[0].kind], source)
    sentences = [card for card in cards if card.family == SENTENCES]
    if solving and sentences and fit > Fit.POSSIBLE:
        with suppress(Refused):
            first = next(recognising.readings(source, sentences[:1], Settings()))
            return Recognised([_solver_of(first, words)], source)
        if len(source.text) > recognising.MAX_RETRIED:
            return Recognised([sentences[0].kind], source)  # it will say what is wrong
    puzzles = recognising.recognise(source)
    logic = [puzzle for puzzle in puzzles if puzzle.topic.card.family == SENTENCES]
    if solving and logic:
        return Recognised([_solver_of(logic[0], words)], source)
    return Recognised([puzzle.topic.card.kind for puzzle in puzzles], source, puzzles)


def _is_puzzle(text: str) -> bool:
    """A Sudoku on one line, or a number of queens, though it looks like a name or a path."""
    return bool(re.fullmatch(r"[\d.xX_*/-]+|\d+-?queens", text))


def _solver_of(puzzle: Puzzle, words: Sequence[str]) -> str:
    """The topic that has the algorithm asked for, or else one that suits the size."""
    if algorithm := value_of("--algorithm", words):
        for card in (card for card in catalogue.cards() if card.family == SENTENCES):
            if algorithm.lower() in (a.name for a in catalogue.load(card.kind).algorithms):
                return card.kind
    small = all(len(list(puzzle.topic.names(one))) <= MAX_TABULATED for one in puzzle.problems)
    return puzzle.topic.card.kind if small else "sat"


def the_kind(found: Recognised, verb: str, argument: str) -> str:
    """Name it on standard error, or refuse with the commands to choose from."""
    if len(found.kinds) > 1:
        shown = argument if is_name(argument) or os.path.isfile(argument) else "INPUT"
        commands = (" ".join(filter(None, ("tutor", verb, kind, shown))) for kind in found.kinds)
        listed = "".join(f"\n  {command}" for command in commands)
        name = found.source.name if found.source else quoted(argument)
        raise Refused(f"several kinds read {name}", f"Choose one:{listed}")
    output.note(f"the kind is {found.kinds[0]}")
    return found.kinds[0]
