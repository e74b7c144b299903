"""The export key."""

from __future__ import annotations

import re
from collections.abc import Callable, Sequence
from functools import partial
from pathlib import Path

from engine.events import Run
from engine.limits import Refused
from tutor.draw.text import Size
from tutor.exports.attempts import attempt_blocks
from tutor.exports.formats import FORMATS, Format
from tutor.exports.markup import MARKUPS
from tutor.exports.working import Working
from tutor.pages.menu import Item, Menu
from tutor.pages.page import Close, Request
from tutor.registry.options import SEED
from tutor.registry.topic import Output
from tutor.storage.files import write_aside
from tutor.study.mode import Prompt
from tutor.study.session import Session

MAX_STEPS = 5_000


class ExportMenu(Menu):
    """The menu of files that can be written from the open puzzle."""

    def __init__(self, session: Session, size: Size) -> None:
        super().__init__()
        self.session, self.puzzle, self.size = session, session.puzzle, size
        self.title = self.puzzle.topic.card.title, "Export"
        self._overwrite: Path | None = None

    def items(self) -> Sequence[Item]:
        outputs = self.puzzle.topic.outputs
        return [
            *self._own_work(),
            Item("The worked solution"),
            *(
                self._item(n, f.summary, f.suffix, partial(self._steps, f))
                for n, f in FORMATS.items()
            ),
            Item("The screen"),
            self._item("svg", "A picture of it as it stands.", ".svg", self._screen),
            Item("The puzzle"),
            self._item(
                "source", "Its text, to open again.", ".txt", lambda: self.puzzle.source.text
            ),
            *(
                self._item(n, o.summary, o.suffix, partial(self._output, o))
                for n, o in outputs.items()
            ),
        ]

    def _own_work(self) -> list[Item]:
        trying = self.session.trying
        if trying is None or not trying.attempt.moves:
            return []

        def written(markup: str) -> str:
            return "\n".join(MARKUPS[markup](attempt_blocks(self.puzzle, trying.attempt))) + "\n"

        summary = "Your moves and the board that they lead to."
        files = (
            self._item(f"my-{n}", summary, FORMATS[n].suffix, partial(written, n)) for n in MARKUPS
        )
        return [Item("Your work"), *files]

    def _item(self, name: str, summary: str, suffix: str, text: Callable[[], str]) -> Item:
        stem = re.sub(r"\W+", "-", Path(self.puzzle.source.name).stem).strip("-") or "puzzle"
        prompt = Prompt("Save as", f"{stem}-{name}{suffix}")
        return Item(name, summary, lambda: self.ask(prompt, partial(self._save, text)))

    def _steps(self, form: Format) -> str:
        working = Working(self.puzzle, self.session.watching.player.detail, MAX_STEPS)
        return "\n".join(form.write([working])) + "\n"

    def _screen(self) -> str:
        from tutor.exports.svg import as_svg

        frame = self.session.frame(self.size)
        return as_svg([*frame.lines, frame.footer])

    def _output(self, output: Output) -> str:
        settings = self.puzzle.settings
        return output.write(self.puzzle.problem, settings, Run(seed=settings[SEED]))[0]

    def _save(self, text: Callable[[], str], name: str) -> Request:
        try:
            path = Path(name).expanduser()
            if path.exists() and path != self._overwrite:
                self._overwrite = path
                raise Refused(
                    f"there is already a {name}", "Enter replaces it; or change the name."
                )
            write_aside(path, text())
        except (OSError, ValueError, RuntimeError) as fault:
            cause = getattr(fault, "strerror", None) or str(fault)
            raise Refused(f"cannot write {name}: {cause.lower()}", "Try another name.") from None
        self.session.notice = f"Saved as {path.absolute()}", ("✓ Exported", "good")
        return Close()
