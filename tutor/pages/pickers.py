"""Choosing a puzzle, an algorithm and options."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial
from random import randrange
from typing import Any

from puzzles.library.builtins import builtins
from puzzles.library.inputs import open_file
from puzzles.text.source import InputError
from tutor.draw.text import Span, Text, pad
from tutor.pages.captions import summary
from tutor.pages.doubts import settling
from tutor.pages.menu import Item, Menu
from tutor.pages.page import Close, Edit, Page, Request, Resume
from tutor.registry.options import SEED, Option, Settings
from tutor.storage.records import digest
from tutor.study.mode import Prompt
from tutor.study.puzzle import Puzzle
from tutor.study.recognising import recognise
from tutor.study.session import Session

VALUE_COLUMN = 10


class OpenMenu(Menu):
    """The menu of puzzles to open, the student's own and the built-in ones."""

    def __init__(
        self, session: Session, show: Callable[[list[Puzzle]], Page] | None = None
    ) -> None:
        """With `show`, as from the home screen, a text's own content chooses its topic."""
        super().__init__()
        self.show = show
        self.session, self.topic = session, session.puzzle.topic
        self.title = self.topic.card.title, "Open"

    def items(self) -> Sequence[Item]:
        prompt = Prompt("File", example="~/homework.txt")
        puzzle = self.session.puzzle
        showing = digest(puzzle.source.text)
        return [
            Item("Your own"),
            Item("a file", "Read it from disk.", lambda: self.ask(prompt, self._file)),
            Item("a new one", "Type or paste it.", partial(self._edit, "")),
            *(
                Item("saved", summary(work), partial(self._saved, name))
                for name, work in self.profile.recent()
                if work.own and work.kind == self.topic.card.kind and work.digest != showing
            ),
            Item("Built in"),
            *(
                Item(name, builtin.summary, partial(self._builtin, name))
                for name, builtin in builtins(self.topic.card.kind).items()
            ),
        ]

    def _saved(self, name: str) -> Request:
        return Close(Resume(name))

    def _builtin(self, name: str) -> Request:
        builtin = builtins(self.topic.card.kind)[name]
        self.session.open(Puzzle.read(self.topic, builtin.source(), Settings(builtin.options)))
        return Close()

    def _file(self, path: str) -> Request:
        source = open_file("./-" if path == "-" else path.strip("'\""))
        try:
            if self.show:
                return Close(self.show(recognise(source)), leaves=2)
            self.session.open(replace(Puzzle.read(self.topic, source, Settings()), own=True))
        except InputError as refusal:
            if self.show:
                return self._edit(source.text)
            return Close(settling(self.session.puzzle, source, self.session.open, refusal))
        return Close()

    def _edit(self, text: str) -> Request:
        edit = Edit(self.session.puzzle, self.session.open, text, self.show is not None)
        return Close(edit, leaves=2 if self.show else 1)


class OptionsMenu(Menu):
    """A menu with options. Enter on one moves to its next choice, or asks for its value."""

    def __init__(self, session: Session, settings: Settings) -> None:
        super().__init__()
        self.session, self.topic, self.settings = session, session.puzzle.topic, settings

    def change(self, settings: Settings) -> None:
        self.settings = settings

    def option_item(self, option: Option[Any]) -> Item:
        default = option.choices[0] if option.choices else option.default
        value = self.settings.typed.get(option.name, "" if default in (None, ()) else str(default))
        shown = Span(f"[{value}]", "bold") if value else Span("not set", "dim")
        turns = f" Enter goes through {', '.join(option.choices)}." if option.choices else ""
        summary: Text = [pad(shown, max(VALUE_COLUMN, len(value) + 3)), option.help]
        label = option.name.replace("-", " ")
        return Item(label, summary, partial(self._edit, option, value), option.help + turns)

    def _edit(self, option: Option[Any], value: str) -> None:
        if option.choices:
            place = option.choices.index(value) if value in option.choices else -1
            self._set(option, option.choices[(place + 1) % len(option.choices)])
        else:
            self.ask(
                Prompt(option.name, value, "nothing, for the default"), partial(self._set, option)
            )

    def _set(self, option: Option[Any], value: str) -> None:
        others = {name: text for name, text in self.settings.typed.items() if name != option.name}
        settings = Settings(others) | ({option.name: value} if value else {})
        settings[option]  # refuses a bad value
        self.change(settings)


class AlgorithmMenu(OptionsMenu):
    """The menu that chooses the algorithm and sets its options."""

    keys = (("↑↓", "move"), ("enter", "choose or change"), ("end", "options"))

    def __init__(self, session: Session) -> None:
        super().__init__(session, session.puzzle.settings)
        self.title = self.topic.card.title, "Algorithm"
        self.algorithms = [a for a in self.topic.algorithms if a.watchable]
        self.selected = self.algorithms.index(session.watching.algorithm) + 1

    def _options(self) -> list[Item]:
        name = self.session.watching.algorithm.name
        options = [o for o in self.topic.options if not o.algorithms or name in o.algorithms]
        return [Item(f"Options of {name}"), *map(self.option_item, [*options, SEED])]

    def items(self) -> Sequence[Item]:
        current = self.session.watching.algorithm
        return [
            Item("Algorithms"),
            *(
                Item(
                    a.name + (" ✓" if a == current else ""),
                    a.summary,
                    partial(self._run, a.name),
                    [Span(f"{a.title}. ", "bold"), a.summary],
                )
                for a in self.algorithms
            ),
            *self._options(),
        ]

    def change(self, settings: Settings) -> None:
        self.session.open(self.session.puzzle.with_settings(settings))
        self.settings = settings

    def _run(self, name: str) -> Request:
        self.change(self.settings | {"algorithm": name})
        return Close()


class GenerateMenu(OptionsMenu):
    """The menu that sets the options for a new random puzzle, and makes it."""

    def __init__(self, session: Session) -> None:
        super().__init__(session, session.recipe)
        self.title = self.topic.card.title, "Generate"

    def items(self) -> Sequence[Item]:
        about = "Without a seed it is different every time. The same seed gives the same puzzle."
        seed = self.option_item(SEED)
        return [
            Item("generate", "Make a new puzzle with the options below.", self._generate, about),
            Item("Options"),
            *map(self.option_item, self.topic.generate_options),
            seed if SEED in self.settings else seed._replace(summary=Span("not set", "dim")),
        ]

    def press(self, key: str) -> Request:
        return self._generate() if key == "g" else super().press(key)

    def _generate(self) -> Request:
        fresh = {
            "seed": str(randrange(1, 100_000)),
            "algorithm": self.session.watching.algorithm.name,
        }
        self.session.open(Puzzle.generated(self.topic, Settings(fresh) | self.settings.typed))
        self.session.recipe = self.settings
        return Close()
