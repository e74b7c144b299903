"""Telling a text's kind from its content: the cards' signs propose, and the readers confirm."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import replace

from engine.limits import Refused
from puzzles.text.foreign import refuse_foreign
from puzzles.text.source import Source
from tutor.registry import catalogue
from tutor.registry.card import Card
from tutor.registry.options import Settings
from tutor.registry.signs import Fit
from tutor.study.puzzle import Puzzle

HEAD = 10_000  # characters in which the signs are sought
LINE = 700  # of each line, which bounds the work of any pattern
MAX_RETRIED = 100_000  # a longer text is not read over and over, by one kind after another


def _head(source: Source) -> str:
    rows = Source(source.text[:HEAD]).rows()
    return "\n".join(row.text[:LINE] + row.text[LINE:][-100:] for row in rows)


def _fit(card: Card, head: str) -> Fit:
    if not card.signs:
        return Fit.POSSIBLE
    return max((sign.fit for sign in card.signs if sign.shows(head)), default=Fit.NONE)


def candidates(source: Source) -> tuple[Fit, list[Card]]:
    """The kinds whose signs fit best."""
    head = _head(source)
    fits = [(_fit(card, head), card) for card in catalogue.cards()]
    best = max(fit for fit, _ in fits)
    return best, [card for fit, card in fits if fit == best > Fit.NONE]


def readings(source: Source, cards: Sequence[Card], settings: Settings) -> Iterator[Puzzle]:
    """By each of these kinds that reads the text. Raises the likeliest fault if none does."""
    faults: list[tuple[Card, Refused]] = []
    for card in cards:
        try:
            own = Source(source.text, source.name, list(source.warnings))
            yield replace(Puzzle.read(catalogue.load(card.kind), own, settings), own=True)
        except Refused as fault:
            faults.append((card, fault))
    if faults and len(faults) == len(cards):
        # The reader that got furthest is likeliest to be the right one.
        card, furthest = max(faults, key=lambda pair: getattr(pair[1], "line", 0))
        furthest.fix = f"{furthest.fix} (It was taken for {card.family or card.kind}.)".strip()
        raise furthest


def recognise(source: Source) -> list[Puzzle]:
    """The text as each kind that fits it best reads it: at least one."""
    refuse_foreign(source)
    fit, cards = candidates(source)
    if len(source.text) > MAX_RETRIED and sum(bool(card.family) for card in cards) > 1:
        cause = f"several kinds may read this, and the limit for trying each is {MAX_RETRIED:,}"
        raise source.error(f"{cause} characters", "Name the kind, as in `tutor sat INPUT`.")
    try:
        found = list(readings(source, cards, Settings()))
    except Refused:
        if fit > Fit.POSSIBLE:
            raise
        found = []
    if not found:
        fix = "Name the kind, as in `tutor csp INPUT`, to see what it lacks; `tutor list` has them."
        raise source.error("it is not clear what kind of puzzle this is", fix)
    return found


def rivals(card: Card, source: Source, *, refused: bool) -> list[Puzzle]:
    """How the text reads in the other kinds, if it was likely meant for one of those."""
    if len(source.text) > MAX_RETRIED:
        return []
    own = _fit(card, _head(source))
    if not refused and own is Fit.SURE:
        return []
    fit, cards = candidates(source)
    if fit < Fit.LIKELY or (not refused and (fit <= own or not card.signs)):
        return []
    others = [
        c for c in cards if c != card and (refused or not c.family or c.family != card.family)
    ]
    try:
        return list(readings(Source(source.text, source.name), others, Settings()))
    except Refused:
        return []


def kinds_of(puzzles: Sequence[Puzzle]) -> str:
    """Such as "truth, cnf or sat"."""
    *others, last = (puzzle.topic.card.kind for puzzle in puzzles)
    return f"{', '.join(others)} or {last}" if others else last


def carried(puzzle: Puzzle) -> list[Puzzle]:
    """The same text, query and symbols in the other topics of its family."""
    card = puzzle.topic.card
    family = [c for c in catalogue.cards() if c.family and c.family == card.family and c != card]
    kept = {k: v for k, v in puzzle.settings.typed.items() if k in ("query", "symbols")}
    if kept.get("symbols", "").isdecimal():  # sat's size of an experiment
        del kept["symbols"]
    found = readings(Source(puzzle.source.text, puzzle.source.name), family, Settings(kept))
    return [
        replace(one, own=puzzle.own, index=min(puzzle.index, len(one.problems) - 1))
        for one in found
    ]
