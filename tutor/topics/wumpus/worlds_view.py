"""Possible worlds: a gallery of small caves, crossed off as the percepts rule them out."""

from __future__ import annotations

from collections.abc import Sequence
from functools import partial

from engine.events import Event, Run, Steps
from engine.logic.formula import Formula, Not
from engine.wumpus import queries, worlds
from engine.wumpus.grid import Square
from engine.wumpus.knowledge import at
from engine.wumpus.world import Game
from tutor.draw.layout import Layout, Pane, Picture, Tabs, above, beside
from tutor.draw.table import bar, table
from tutor.draw.text import (
    LazyLines,
    Line,
    Size,
    Span,
    Target,
    Text,
    counted,
    fill,
    join,
    line,
    pad,
    wrap,
)
from tutor.families.grid.reasons import named
from tutor.families.logic.writing import formula_text
from tutor.study.reasons import Answer, Question
from tutor.study.view import View
from tutor.topics.wumpus.arguing import fact_text, narrate
from tutor.topics.wumpus.chart import STYLES, felt_in
from tutor.topics.wumpus.why import Inquiry

WINDOW = 6  # the most squares along each side of a small cave


def gallery_for(game: Game, typed: Formula | None) -> worlds.Worlds:
    """Without a query it asks that a square of the frontier has no pit."""
    floor, here = game.cave.floor, game.now.square
    inquiry = Inquiry(floor, game.seen)
    frontier = sorted(inquiry.beliefs.frontier, key=here.distance)[: worlds.FRONTIER_SHOWN]
    if typed is None:
        clear = [square for square in frontier if inquiry.value("P", square) is False]
        typed = Not(at("P", [*clear, *frontier, here][0]))
    query = queries.standard(typed, floor, len(game.seen) - 1)
    return worlds.possible_worlds(queries.facts_for(query, floor, game.seen), query, frontier)


def verdict(query: Formula, checked: worlds.Checked) -> Text:
    models, shown = counted(checked.models, "model"), formula_text(query)
    if checked.agreeing == checked.models:
        return [
            shown,
            f" is true in every model of the knowledge base ({checked.models} in all), "
            "so it is entailed.",
        ]
    if not checked.agreeing:
        return [
            shown,
            " is false in every model of the knowledge base, so its negation is entailed.",
        ]
    return [
        shown,
        f" is true in {checked.agreeing} of the {models} of the knowledge base and false in the "
        "rest, so neither it nor its negation is entailed.",
    ]


def _enlarged(cell: Span, row: int) -> Span:
    """One of three rows of a square in a box."""
    rows = ("╭───╮ ", f"│{cell.text}│ ", "╰───╯ ")
    return Span(rows[row], cell.style)


class Tally:
    """The possible worlds checked so far, each kept or rejected."""

    def __init__(self) -> None:
        self.checked: list[worlds.WorldKept | worlds.WorldRejected] = []


class WorldsView(View[Tally]):
    """Watch a query being decided by trying every possible world."""

    pseudocode = {  # noqa: RUF012
        "loop": "for each possible world",
        "reject": "  if the KB is false in it, skip it",
        "keep": "  else see if the query is true",
        "end": "entailed if it was true each time",
    }

    def __init__(self, game: Game, query: Formula | None) -> None:
        self.floor, self.felt = game.cave.floor, felt_in(game.seen)
        self.inquiry = Inquiry(self.floor, game.seen)
        self.worlds = gallery_for(game, query)
        self.count = 2 ** len(self.worlds.names)
        self.varied = [square for name in self.worlds.names if (square := queries.parts(name)[1])]
        shown = [*self.varied, game.now.square]
        left, low = min(s.x for s in shown), min(s.y for s in shown)
        self.columns = range(left, min(max(s.x for s in shown), left + WINDOW * 2) + 1)
        self.rows = range(low, min(max(s.y for s in shown), low + WINDOW * 2) + 1)

    def steps(self, run: Run) -> Steps[object]:
        return worlds.check_models(self.worlds, run)

    def start(self) -> Tally:
        return Tally()

    def apply(self, state: Tally, event: Event) -> None:
        if isinstance(event, worlds.WorldKept | worlds.WorldRejected):
            state.checked.append(event)

    def _name(self, number: int) -> str:
        true = [name for name, value in self.worlds.world(number).items() if value]
        return f"World {number + 1}, with {', '.join(true) or 'nothing'} true,"

    def tell(self, state: Tally, event: Event | None) -> Text:
        query = formula_text(self.worlds.query)
        match event:
            case worlds.WorldRejected(number, against):
                why = narrate(against, self.varied) or "It contradicts what is known."
                return f"{self._name(number)} is no model of the knowledge base. {why}"
            case worlds.WorldKept(number, holds):
                end = " is true in it." if holds else " is false in it, so it is not entailed."
                return [f"{self._name(number)} fits every percept, so it is a model. ", query, end]
            case worlds.Checked():
                return verdict(self.worlds.query, event)
        return fill(
            "The agent has been in {}. Does {} follow? Check all {} ways of setting {}: it "
            "must be true wherever the knowledge base is.",
            named(self.felt, most=3),
            query,
            self.count,
            ", ".join(self.worlds.names),
        )

    def code_line(self, state: Tally, event: Event) -> str:
        return {worlds.WorldRejected: "reject", worlds.WorldKept: "keep"}.get(type(event), "end")

    def scene(
        self, state: Tally, event: Event | None, room: Size, shared: Sequence[Pane]
    ) -> Layout:
        current = len(state.checked) - 1 if not isinstance(event, worlds.Checked) else -1
        # A few worlds on a large screen get squares of 6x3 cells instead of 3x1.
        roomy = self.count * (6 * len(self.columns) + 3) * (3 * len(self.rows) + 2)
        cell = Size(6, 3) if 2 * roomy < room.width * room.height else Size(3, 1)
        card = Size(max(cell.width * len(self.columns), 9) + 2, cell.height * len(self.rows) + 2)

        def gallery(size: Size) -> Picture:
            across = max(1, min((size.width + 1) // (card.width + 1), self.count))
            across = 2 ** (across.bit_length() - 1) if across > 3 else across

            def row(n: int) -> Text:
                band, offset = divmod(n, card.height)
                numbers = range(band * across, min((band + 1) * across, self.count))
                return join(
                    " ", (self._card(state, k, offset, card, k == current) for k in numbers)
                )

            lines = LazyLines(-(-self.count // across) * card.height, row)
            return Picture(lines, (max(0, current) // across + 1) * card.height - 1, centred=True)

        def tally(size: Size) -> list[Line]:
            kept = [one for one in state.checked if isinstance(one, worlds.WorldKept)]
            counts = {
                "checked": len(state.checked),
                "models": len(kept),
                "query true": sum(one.query_holds for one in kept),
            }
            rows: list[list[Text]] = [
                [name, str(count), bar(count, self.count, max(4, size.width - 17))]
                for name, count in counts.items()
            ]
            query = wrap([Span("query ", "dim"), formula_text(self.worlds.query)], size.width)
            return [*table(rows, align="<>", gap=1), *query]

        board = Pane("Possible worlds", gallery, "P pit  o empty  b breeze  · visited")
        side = above(Pane("Entailment", tally, size=6), Tabs(shared), size=max(29, room.width // 3))
        return beside(board, side)

    def _card(self, state: Tally, number: int, offset: int, card: Size, current: bool) -> Line:
        result = state.checked[number] if number < len(state.checked) else None
        label, style = "", "border"
        if isinstance(result, worlds.WorldKept):
            label, style = (
                ("✓ true", "bold good") if result.query_holds else ("! false", "bold bad")
            )
        elif result:
            label, style = "✗ no model", "dim"
        inner, target = card.width - 2, ("world", number)
        edge = "focus" if current else style
        if offset == 0:
            return line(Span(f"┌{f' {number + 1} ':─^{inner}}┐", edge, target))
        if offset == card.height - 1:
            return line(
                Span(f"└{label.removeprefix('✗ ' if inner < 10 else ''):─^{inner}}┘", edge, target)
            )
        tall = (card.height - 2) // len(self.rows)
        band, part = divmod(offset - 1, tall)
        y, world = self.rows[-band - 1], self.worlds.world(number)
        cells = [self._cell(Square(x, y), world) for x in self.columns]
        if tall > 1:
            cells = [_enlarged(cell, part) for cell in cells]
        faded = isinstance(result, worlds.WorldRejected) and not current
        body = pad([Span(c.text, "dim") if faded else c for c in cells], inner, "centre")
        return line(Span("│", edge, target), body, Span("│", edge, target))

    def _cell(self, square: Square, world: dict[str, bool]) -> Span:
        true = [letter for letter in "PWBS" if world.get(f"{letter}{square.key}")]
        if true:
            return Span(f"{''.join(true)[:3]:^3}", STYLES["pit" if "P" in true else "wumpus"])
        if percept := self.felt.get(square):
            text = ("b" if percept.breeze else "") + ("s" if percept.stench else "")
            return Span(f"{text or '·':^3}", "accent")
        return Span(" o ") if square in self.varied else Span("░░░", "border")

    def counters(self, state: Tally) -> Sequence[str]:
        return [f"{len(state.checked)} of {counted(self.count, 'world')}"]

    def questions(self, state: Tally, event: Event | None, target: Target) -> Sequence[Question]:
        match target:
            case ("world", int(number)):
                return [Question(f"Is world {number + 1} a model?", partial(self._why, number))]
        query = str(self.worlds.query)
        return [Question(f"Does {query} follow?", partial(self.inquiry.ask, query))]

    def _why(self, number: int) -> Answer:
        found = worlds.check_world(self.worlds, number)
        against = found.against if isinstance(found, worlds.WorldRejected) else ()
        return Answer(self.tell(Tally(), found), [Question(fact_text(fact)) for fact in against])

    def ask(self, state: Tally, fact: str) -> Answer:
        return self.inquiry.ask(fact)
