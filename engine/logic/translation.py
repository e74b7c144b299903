"""What the constructions of English mean in logic, and the usual ways to get them wrong."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from functools import partial
from typing import NamedTuple

from engine.events import Conclusion, Decision, Detail, Event, Run, Steps
from engine.findings import Finding, Ruling, note, right, wrong
from engine.logic.brackets import rebracketed
from engine.logic.entailment import difference
from engine.logic.formula import TRUE, And, Formula, Iff, Implies, Model, Not, Or, Path, Xor

Meaning = Callable[..., Formula]


def _converse(a: Formula, b: Formula) -> Formula:
    return Implies(b, a)


def _unless(a: Formula, b: Formula) -> Formula:
    return Implies(Not(b), a)


# The parts are in the order in which English says them.
MEANINGS: dict[str, Meaning] = {
    "not": Not,
    "and": And,
    "but": And,
    "or": Or,
    "not-both": lambda a, b: And(Or(a, b), Not(And(a, b))),
    "neither": lambda a, b: And(Not(a), Not(b)),
    "if-then": Implies,
    "if": _converse,
    "only-if": Implies,
    "iff": Iff,
    "unless": _unless,
    "unless-first": lambda b, a: _unless(a, b),
    "only-if-first": _converse,
    "sufficient": Implies,
    "necessary": _converse,
    "needs": Implies,
    "suffices": _converse,
    "both-conditions": Iff,
    "because": And,
    "both-words": And,
    "says": Iff,  # an islander, and what the islander says or would say
}


class Rendering(Ruling):
    """The rulings on a student's formula for an English sentence."""

    EQUIVALENT = right()
    OUT_OF_TURN = note()
    BRACKETS = wrong("scope", "brackets")
    LOST_NEGATION = wrong("negation", "lost-negation")
    OR_FOR_AND = wrong("connective", "or-for-and")
    AND_FOR_OR = wrong("connective", "and-for-or")
    AND_FOR_IF = wrong("connective", "and-for-if")
    BUT_NEGATES = wrong("connective", "but-negates")
    EXCLUSIVE = wrong("exclusive-or", "exclusive-for-inclusive")
    INCLUSIVE = wrong("exclusive-or", "inclusive-for-exclusive")
    NOT_BOTH = wrong("de-morgan", "not-both-for-neither")
    CONVERSE = wrong("converse", "converse")
    IF_SECOND = wrong("converse", "if-comes-second")
    BOTH_WAYS = wrong("converse", "both-ways")
    IF_FOR_ONLY_IF = wrong("only-if", "if-for-only-if")
    IFF_FOR_ONLY_IF = wrong("only-if", "iff-for-only-if")
    CONDITION_SWAPPED = wrong("converse", "necessary-for-sufficient")
    ONE_WAY = wrong("biconditional", "one-way")
    UNLESS_REVERSED = wrong("unless", "unless-reversed")
    UNLESS_BOTH_WAYS = wrong("unless", "unless-both-ways")
    IF_FOR_UNLESS = wrong("unless", "if-for-unless")
    NO_SPEAKER = wrong("speaker", "speaker-left-out")
    NO_LIE = wrong("speaker", "knave-left-out")
    SPEAKER_TRUSTED = wrong("speaker", "speaker-trusted")
    KINDS_SWAPPED = wrong("negation", "knight-for-knave")
    DIFFERENT = wrong("translation", "not-equivalent")


_R = Rendering
# For each construction: the usual slips, each with what the student wrote instead.
SLIPS: dict[str, Sequence[tuple[Rendering, Meaning]]] = {
    "not": [(_R.LOST_NEGATION, lambda a: a)],
    "and": [(_R.OR_FOR_AND, Or)],
    "but": [(_R.OR_FOR_AND, Or), (_R.BUT_NEGATES, lambda a, b: And(a, Not(b)))],
    "or": [(_R.EXCLUSIVE, Xor), (_R.AND_FOR_OR, And)],
    "not-both": [(_R.INCLUSIVE, Or)],
    "neither": [(_R.NOT_BOTH, lambda a, b: Not(And(a, b)))],
    "if-then": [(_R.CONVERSE, _converse), (_R.BOTH_WAYS, Iff), (_R.AND_FOR_IF, And)],
    "if": [(_R.IF_SECOND, Implies), (_R.BOTH_WAYS, Iff)],
    "only-if": [(_R.IF_FOR_ONLY_IF, _converse), (_R.IFF_FOR_ONLY_IF, Iff)],
    "iff": [(_R.ONE_WAY, Implies), (_R.ONE_WAY, _converse)],
    "unless": [
        (_R.UNLESS_REVERSED, lambda a, b: Implies(b, Not(a))),
        (_R.UNLESS_BOTH_WAYS, Xor),
        (_R.IF_FOR_UNLESS, _converse),
    ],
    "unless-first": [
        (_R.UNLESS_REVERSED, lambda b, a: Implies(b, Not(a))),
        (_R.UNLESS_BOTH_WAYS, Xor),
        (_R.IF_FOR_UNLESS, Implies),
    ],
    "only-if-first": [(_R.IF_FOR_ONLY_IF, Implies), (_R.IFF_FOR_ONLY_IF, Iff)],
    "sufficient": [(_R.CONDITION_SWAPPED, _converse), (_R.BOTH_WAYS, Iff)],
    "necessary": [(_R.CONDITION_SWAPPED, Implies), (_R.BOTH_WAYS, Iff)],
    "says": [
        (_R.NO_SPEAKER, lambda _, claim: claim),
        (_R.NO_LIE, Implies),
        (_R.SPEAKER_TRUSTED, And),
        (_R.KINDS_SWAPPED, Xor),
    ],
}
SLIPS |= {
    "needs": SLIPS["sufficient"],
    "suffices": SLIPS["necessary"],
    "both-conditions": SLIPS["iff"],
    "both-words": SLIPS["and"],
}


class Phrase(NamedTuple):
    """An English clause: a simple one, or a construction over smaller ones."""

    start: int  # where it stands in the sentence's text
    end: int
    formula: Formula
    construction: str = ""
    parts: tuple[Phrase, ...] = ()


class Comparison(Finding[tuple[Formula, ...]]):
    """A student's formula beside the sentence's meaning."""

    answer: Formula = TRUE
    meant: Formula = TRUE  # for a slip of brackets, the answer as it should be bracketed
    construction: str = ""  # where the slip was made
    situation: Model | None = None  # in which the two differ


class Split(Decision):
    """A phrase is taken apart at its main connective."""

    sentence: int
    path: Path
    construction: str


class Named(Event):
    """A simple clause is replaced by its literal."""

    sentence: int
    path: Path
    literal: str


class Translated(Event):
    """A whole sentence has its formula."""

    detail = Detail.OUTLINE
    sentence: int
    formula: Formula


class Finished(Conclusion):
    """Every sentence is translated."""

    sentences: int


def walk(root: Phrase) -> Iterator[tuple[Path, Phrase]]:
    """From the outside in."""
    stack: list[tuple[Path, Phrase]] = [((), root)]
    while stack:
        path, phrase = stack.pop()
        yield path, phrase
        stack += reversed([((*path, n), part) for n, part in enumerate(phrase.parts)])


def translate(sentences: Sequence[Phrase], run: Run) -> Steps[list[Formula]]:
    run.stats["sentences"] = len(sentences)
    for number, root in enumerate(sentences if run.watching else ()):
        for path, phrase in walk(root):
            if phrase.parts:
                yield Split(number, path, phrase.construction)
            else:
                yield Named(number, path, str(phrase.formula))
        yield Translated(number, root.formula)
    if run.watching:
        yield Finished(len(sentences))
    return [root.formula for root in sentences]


def rebuilt(root: Phrase, path: Path, formula: Formula) -> Formula:
    """The sentence's meaning if the clause at `path` meant `formula`."""
    spine = [root]
    for position in path[:-1]:
        spine.append(spine[-1].parts[position])
    for phrase, position in reversed(list(zip(spine, path, strict=False))):
        parts = [formula if n == position else part.formula for n, part in enumerate(phrase.parts)]
        formula = MEANINGS[phrase.construction](*parts)
    return formula


def slips(root: Phrase) -> Iterator[tuple[Rendering, str, Formula]]:
    """Each usual slip that this sentence invites, with its construction and its formula."""
    for path, phrase in walk(root):
        parts = [part.formula for part in phrase.parts]
        for slip, meaning in SLIPS.get(phrase.construction, ()):
            yield slip, phrase.construction, rebuilt(root, path, meaning(*parts))
        if not parts and isinstance(phrase.formula, Not):
            yield _R.LOST_NEGATION, "", rebuilt(root, path, phrase.formula.operand)


def compare(root: Phrase, answer: Formula) -> Comparison:
    """A slip written out exactly comes first; then brackets, which can mimic any other slip."""
    if (situation := difference(root.formula, answer)) is None:
        return Comparison(_R.EQUIVALENT, None, answer, root.formula)
    found = partial(Comparison, answer=answer, meant=root.formula, situation=situation)
    usual = [slip for slip in slips(root) if difference(slip[2], answer) is None]
    exact = [slip for slip in usual if slip[2] is answer]
    if not exact and (mended := rebracketed(answer, root.formula)):
        return found(_R.BRACKETS, meant=mended)
    ruling, construction, _ = (*exact, *usual, (_R.DIFFERENT, "", answer))[0]
    return found(ruling, construction=construction)


def judge(
    sentences: Sequence[Phrase], done: tuple[Formula, ...], place: int, answer: Formula
) -> Comparison:
    """An answer out of turn is judged, but earns nothing."""
    found = compare(sentences[place], answer)
    if found.situation is not None:
        return found
    if place == len(done):
        return replace(found, state=(*done, answer))
    return replace(found, ruling=_R.OUT_OF_TURN, state=done)
