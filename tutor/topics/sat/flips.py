"""The panes and answers that Watch and Try share for local search."""

from __future__ import annotations

from collections.abc import Sequence
from functools import partial
from heapq import nlargest
from itertools import filterfalse
from operator import sub

from engine.sat.scores import Scores
from tutor.draw.layout import Pane, Picture
from tutor.draw.plot import Series, plot
from tutor.draw.table import table
from tutor.draw.text import (
    LazyLines,
    Line,
    Size,
    Span,
    Target,
    Text,
    counted,
    fill,
    pad,
    width,
    wrap,
)
from tutor.study.reasons import Answer, Question
from tutor.topics.sat.clauses import ShownClauses, clauses_pane
from tutor.topics.sat.facts import solvable_question
from tutor.topics.sat.words import (
    Words,
    clause_target,
    pointed_clause,
    pointed_literal,
    symbol_target,
)

MAX_GROUNDS = 20


def effect(makes: int, breaks: int) -> str:
    """What a flip makes and breaks, in words."""
    return f"makes {counted(makes, 'clause')} true and breaks {breaks or 'none'}"


def still_false(scores: Scores) -> str:
    count = len(scores.false)
    return f"{counted(count, 'clause')} {'is' if count == 1 else 'are'} false"


def board_pane(words: Words, scores: Scores, lit: dict[int, str], changed: int, room: Size) -> Pane:
    def false_first() -> list[int]:
        front = dict.fromkeys([*sorted(scores.false), *lit])
        return [*front, *filterfalse(front.__contains__, range(len(words.cnf.clauses)))]

    note = f"✗ {len(scores.false):,} false"
    sheet = ShownClauses(scores.holds, {}, lit, changed, note=note, crowded=false_first)
    return clauses_pane(words, sheet, room)


def blank_board(words: Words, room: Size) -> Pane:
    return clauses_pane(words, ShownClauses(lambda literal: None), room)


def assignment_pane(words: Words, scores: Scores, changed: int) -> Pane:
    count = words.cnf.variables

    def draw(size: Size) -> Picture:
        cell = max((width(words.name(s)) for s in words.cnf.symbols[-200:]), default=0) + 2
        across = max(1, (size.width + 1) // cell)

        def chip(symbol: int) -> Line:
            literal = scores.literal[symbol]
            style = "focus" if symbol == changed else "good" if literal > 0 else ""
            return pad(
                Span(words.literal(literal), style, symbol_target(symbol)), cell - 1, "right"
            )

        def row(index: int) -> Text:
            symbols = words.cnf.symbols[index * across : (index + 1) * across]
            return [[" " if n else "", chip(symbol)] for n, symbol in enumerate(symbols)]

        return Picture(LazyLines(-(-count // across), row), row=max(0, changed - 1) // across)

    return Pane("Assignment", draw)


def history_pane(history: Sequence[int], flips: int) -> Pane:
    """`history` ends with the present count of false clauses."""

    def draw(size: Size) -> list[Line]:
        first = flips + 1 - len(history)
        points = [(float(flip), float(count)) for flip, count in enumerate(history, first)]
        span = next((n for n in (10, 20, 50, 100, 200) if len(history) <= n), len(history))
        curve = Series("", points, "bad", "•" if len(points) <= size.width // 3 else "")
        low = min(history) // 50 * 50  # far from 0, the changes would be too small to see
        return plot([curve], size, "flips", (first, first + span), (low, max(low + 1, *history)))

    return Pane("False clauses", draw, f"now {history[-1]:,}")


def counts_pane(words: Words, scores: Scores, symbols: Sequence[int], changed: int = 0) -> Pane:
    """For these symbols; without any, for the best of all."""

    def draw(size: Size) -> Picture:
        listed = symbols
        if not listed:
            gains = list(map(sub, scores.makes, scores.breaks))
            listed = nlargest(max(1, size.height - 1), words.cnf.symbols, key=gains.__getitem__)
        rows: list[list[Text]] = [
            [
                Span(words.name(s), "focus" if s == changed else "bold", symbol_target(s)),
                str(scores.makes[s]),
                str(scores.breaks[s]),
                Span(
                    f"{scores.gain(s):+}".replace("+0", "0"), "good" if scores.gain(s) > 0 else ""
                ),
            ]
            for s in listed[:100]
        ]
        lines = table(rows, ("flip", "makes", "breaks", "gain"), "<>>>")
        return Picture(lines if rows else wrap("There are no symbols.", size.width), header=1)

    return Pane("Make and break", draw)


def questions(words: Words, scores: Scores, target: Target) -> list[Question]:
    if target is None:
        return [solvable_question(words)]
    found = []
    if literal := pointed_literal(target):
        asked: Text = fill("What would flipping {} do?", words.symbol(literal))
        found.append(Question(asked, partial(_flipping, words, scores, abs(literal))))
    if (number := pointed_clause(target)) is not None:
        status = "false" if number in scores.false else "true"
        answer = partial(_standing, words, scores, number)
        found.append(Question(f"Why is {words.label(number)} {status}?", answer))
    return found


def _flipping(words: Words, scores: Scores, symbol: int) -> Answer:
    made, broken = scores.made(symbol), scores.broken(symbol)
    grounds = [
        Question([words.cite(number), outcome], partial(_standing, words, scores, number))
        for numbers, outcome in ((made, " would turn true"), (broken, " would turn false"))
        for number in numbers[:MAX_GROUNDS]
    ]
    text = [words.fact(scores.literal[symbol]), f". A flip {effect(len(made), len(broken))}."]
    return Answer(text, grounds, list(map(clause_target, made + broken)))


def _standing(words: Words, scores: Scores, number: int) -> Answer:
    clause = words.cnf.clauses[number]
    true = list(filter(scores.holds, clause))
    text: Text = [
        " has no true literal. Flipping any of its symbols would mend it." if clause else ""
    ]
    if true:
        alone = " alone" if len(true) == 1 else ""
        text = [" is made true by ", words.literals(true), f"{alone}."]
    return Answer([words.cite(number), text], marks=[clause_target(number)])
