"""The moments at which a lesson takes over the message box."""

from __future__ import annotations

from collections.abc import Mapping, Sequence

from tutor.course.examples import Pause
from tutor.course.prose import inline
from tutor.draw.layout import Layout
from tutor.draw.text import Size, Span, Target, Text, flow, join, plain, styled, wrap
from tutor.study.mode import Keys, Mode

WIDTH, ROWS = 76, 6  # of the message box on the smallest screen


class Interlude(Mode):
    """The picture of another mode, held still under a message."""

    name = "Lesson"

    def __init__(self, base: Mode, text: Text, title: str, keys: Keys, style: str = "good") -> None:
        self.base, self.text, self._tone, self._keys = base, text, (title, style), keys

    def layout(self, room: Size, cursor: Target) -> Layout:
        return self.base.layout(room, None)

    def message(self, cursor: Target) -> Text:
        return self.text

    def keys(self) -> Keys:
        return self._keys

    def tone(self) -> tuple[str, str]:
        return self._tone

    def progress(self) -> str:
        return self.base.progress()

    def counters(self) -> Sequence[str]:
        return self.base.counters()

    def marks(self) -> Mapping[Target, str]:
        return self.base.marks()

    def press(self, key: str, cursor: Target) -> bool:
        return False

    def submit(self, text: str) -> None:
        """It has no prompt."""


class Quiz(Interlude):
    """Asks what happens next, with numbered choices, while the example stands still."""

    def __init__(self, base: Mode, pause: Pause) -> None:
        keys = [(f"1-{len(pause.stop.choices)}", "answer"), ("←", "look back"), ("tab", "pane")]
        super().__init__(base, inline(pause.stop.ask), "What happens next?", keys, "note")
        self.pause = pause
        self.rejected: list[str] = []
        self.answered = False

    def message(self, cursor: Target) -> Text:
        stop = self.pause.stop
        choices: list[Text] = [
            [
                Span(f"{number}) ", "key"),
                styled(f"{label} ✗", "dim") if value in self.rejected else label,
            ]
            for number, (value, label) in enumerate(stop.choices.items(), 1)
        ]
        reply = stop.replies.get(self.rejected[-1], stop.hint) if self.rejected else ""
        rows = [*([styled(inline(reply), "warn")] if reply else []), *flow(choices, WIDTH, "   ")]
        whole = join("\n", [*([self.text] if plain(self.text) else []), *rows])
        crowded = reply and len(wrap(whole, WIDTH)) > ROWS
        return join("\n", rows) if crowded else whole

    def press(self, key: str, cursor: Target) -> bool:
        values = dict(zip("123456789", self.pause.stop.choices, strict=False))
        if key not in values:
            return False
        self.answered = values[key] == self.pause.answer
        if not self.answered:
            self.rejected.append(values[key])
            self._tone = "✗ Not that. Choose again, or step back with ←", "bad"
        return True
