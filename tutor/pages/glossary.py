"""The glossary. Typing narrows it, in English or in Czech, with or without accents."""

from __future__ import annotations

import tomllib
from collections.abc import Sequence
from functools import cache
from typing import NamedTuple

from puzzles.library.builtins import DATA
from puzzles.text.source import unaccented
from tutor.draw.text import Line, Size, Span, Text, crop, line
from tutor.pages.menu import Item, Menu
from tutor.pages.page import Close, Edit, Request
from tutor.study import chrome
from tutor.study.chrome import Frame


class Term(NamedTuple):
    """An entry of the glossary."""

    name: str
    czech: str
    meaning: str


@cache
def terms() -> list[Term]:
    data = tomllib.loads((DATA / "glossary.toml").read_text(encoding="utf-8"))
    found = (Term(name, *entry) for name, entry in data.items())
    return sorted(found, key=lambda term: term.name.casefold())


def search(query: str) -> list[Term]:
    """Matches at the start of a name first, then inside one, then in a meaning."""
    wanted = unaccented(query).strip()

    def rank(term: Term) -> int:
        name, czech, meaning = map(unaccented, term)
        places = (
            name.startswith(wanted),
            czech.startswith(wanted),
            wanted in name + "|" + czech,
            wanted in meaning,
            True,
        )
        return places.index(True)

    return [term for term in sorted(terms(), key=rank) if rank(term) < 4]


class Glossary(Menu):
    """The page of terms, which narrows as the student types."""

    title = ("Glossary",)

    def __init__(self, then: Edit | None = None) -> None:
        super().__init__()
        self.query, self.found, self.then = "", terms(), then

    def items(self) -> Sequence[Item]:
        def about(term: Term) -> Text:
            return [
                Span(term.name, "bold"),
                Span(f" (Czech: {term.czech})", "accent"),
                f". {term.meaning}",
            ]

        items = [Item(t.name, Span(t.czech, "italic"), lambda: None, about(t)) for t in self.found]
        return items or [
            Item("nothing", "No term matches.", lambda: None, "Backspace widens the search.")
        ]

    def heading(self, size: Size) -> list[Line]:
        typed = line(Span(" Search › ", "key"), self.query, Span(" ", "reverse"))
        return [*super().heading(size), crop(typed, 0, size.width)]

    def frame(self, size: Size) -> Frame:
        keys = [("a-z", "search"), ("↑↓", "move"), ("esc", "back")]
        return super().frame(size)._replace(footer=chrome.footer(size.width, keys))

    def press(self, key: str) -> Request:
        if key in ("escape", "enter"):
            return Close(self.then)
        if len(key) != 1 and key not in ("space", "backspace"):
            return super().press(key)
        self.query = (
            self.query[:-1]
            if key == "backspace"
            else self.query[:40] + (key if len(key) == 1 else " ")
        )
        self.found, self.selected = search(self.query), 0
        return None
