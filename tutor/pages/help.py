"""The help on `?`."""

from __future__ import annotations

from typing import TYPE_CHECKING

from tutor.draw.table import side_by_side, table
from tutor.draw.text import Line, Size, Span, line, wrap
from tutor.pages.menu import TextPage
from tutor.pages.page import Request
from tutor.study.mode import Keys

if TYPE_CHECKING:
    from tutor.study.session import Session

WATCH: Keys = (
    ("→ ←", "next step, step back"),
    (". ,", "the same"),
    ("n", "next decision"),
    ("Home End", "start, end"),
    (":", "go to a step"),
    ("p", "play or pause"),
    ("+ -", "faster, slower"),
    ("d", "outline, normal or fine"),
)
TRY: Keys = (
    ("t", "try; again for another exercise"),
    ("h", "hint; again for a stronger one"),
    ("u", "undo"),
    ("/", "type a move"),
)
WHY: Keys = (
    ("w", "ask why"),
    ("←↑↓→", "point at something"),
    ("Enter 1-9", "ask, and ask again"),
    ("/", "type a fact to ask about"),
)
PUZZLES: Keys = (
    ("a", "algorithm and options"),
    ("o", "open a built-in or a file"),
    ("e", "edit, type or paste"),
    ("g", "generate a new one"),
    ("c", "compare algorithms"),
    ("k", "these sentences, another topic"),
    ("x", "export"),
    ("[ ]", "previous, next in a file"),
)
PANES: Keys = (
    ("Tab", "next pane"),
    ("z", "zoom the pane"),
    ("PgUp PgDn", "scroll; also ↑ ↓ and < >"),
    ("F2", "glossary; from here, also g"),
    ("q Esc", "back; from home, quit"),
)


def _section(title: str, keys: Keys) -> list[Line]:
    rows = [[Span(key, "key"), Span(label)] for key, label in keys]
    return [line(Span(title, "bold")), *table(rows), []]


class Help(TextPage):
    """The page of help, from which `g` opens the glossary."""

    def press(self, key: str) -> Request:
        from tutor.pages.glossary import Glossary

        return Glossary() if key == "g" else super().press(key)


def help_page(session: Session | None = None) -> TextPage:
    def draw(size: Size) -> list[Line]:
        left = [*_section("Watch", WATCH), *_section("Your own puzzles", PUZZLES)]
        right = [*_section("Try", TRY), *_section("Why", WHY), *_section("Anywhere", PANES)]
        lines = side_by_side(left, right, gap=2)
        if session is not None:
            topic, algorithm = session.puzzle.topic, session.watching.algorithm
            lines += wrap([Span(f"{algorithm.title}. ", "bold"), algorithm.summary], size.width)
            if session.trying is session.mode:
                exercise = session.trying.exercise
                typed = ("/", f"type a move, such as {exercise.example}")
                lines = [*_section(exercise.title, [*exercise.keys, typed]), *lines]
            lines += [[], line(Span("Writing your own", "bold")), *wrap(topic.syntax, size.width)]
        return lines

    return Help(("Help",), draw)
