"""Watch a sentence being translated from the outside in."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

from engine.events import Event, Run, Steps
from engine.logic import translation
from engine.logic.formula import Formula, Path, Symbol, symbols
from engine.logic.translation import MEANINGS, Named, Phrase, Split, Translated
from puzzles.english.reader import Passage
from tutor.draw.layout import Layout, Pane, Tabs, above, beside
from tutor.draw.text import Size, Target, Text, counted, fill
from tutor.families.logic.translating import LINK_KEYS, RULES, linked
from tutor.families.logic.writing import formula_text
from tutor.study.reasons import Link, Question
from tutor.study.view import View
from tutor.topics.english import wording


@dataclass
class TranslationState:
    """How many sentences are translated, and which phrases of the next are opened."""

    done: int = 0
    opened: tuple[Path, ...] = ()  # of the sentence in hand


class TranslationView(View[TranslationState]):
    """Watch each sentence become a formula, main connective first."""

    pseudocode = {  # noqa: RUF012
        "split": "find the main connective",
        "parts": "  put its sign between the parts",
        "name": "look a simple part up in the key",
        "done": "stop when no English is left",
    }

    keys = LINK_KEYS

    def __init__(self, passage: Passage) -> None:
        self.passage = passage

    def steps(self, run: Run) -> Steps[object]:
        return translation.translate(self.passage.sentences, run)

    def start(self) -> TranslationState:
        return TranslationState()

    def apply(self, state: TranslationState, event: Event) -> None:
        if isinstance(event, Split | Named):
            state.opened = (*state.opened, event.path)
        elif isinstance(event, Translated):
            state.done, state.opened = event.sentence + 1, ()

    def tell(self, state: TranslationState, event: Event | None) -> Text:
        match event:
            case Split(_, path, construction):
                lead = "Inside that" if path else "The main connective comes first"
                return f"{lead}: {RULES[construction]}"
            case Named(number) if phrase := self._phrase(event):
                return self._named(number, phrase)
            case Translated(number, formula):
                return fill(
                    "No English is left. Sentence {} is {}.", number + 1, formula_text(formula)
                )
            case None:
                return (
                    "The key gives each simple statement a symbol. Work from the "
                    "outside in, one connective at a time."
                )
        if self.passage.conclusion is not None:
            return ["All are translated. ", wording.validity(self.passage)]
        return "All are translated. Any equivalent formula would do as well."

    def _named(self, number: int, phrase: Phrase) -> Text:
        written, shown = (
            self.passage.texts[number][phrase.start : phrase.end],
            formula_text(phrase.formula),
        )
        if phrase.construction == "given":
            return fill("This sentence came with its formula: {}.", shown)
        (symbol,) = symbols(phrase.formula)
        statement = next(one for one in self.passage.key if one.symbol == symbol)
        whole = statement.worded(isinstance(phrase.formula, Symbol))
        if written.casefold() == whole.casefold():
            return fill("By the key, '{}' is {}.", written, shown)
        return fill("Here '{}' comes to '{}', which is {}.", written, whole, shown)

    def code_line(self, state: TranslationState, event: Event) -> str:
        return (
            "split" if isinstance(event, Split) else "name" if isinstance(event, Named) else "done"
        )

    def scene(
        self, state: TranslationState, event: Event | None, room: Size, shared: Sequence[Pane]
    ) -> Layout:
        def under(number: int) -> Text:
            root = self.passage.sentences[number]
            if number == state.done and state.opened:
                return formula_text(self._partial(number, root, (), state.opened))
            return formula_text(root.formula) if number < state.done else ""

        current = getattr(event, "sentence", state.done)
        board = wording.sentences_pane(self.passage, current, self._phrase(event), under)
        return above(
            board,
            beside(wording.key_pane(self.passage), Tabs(shared), size=max(7, room.height // 3)),
        )

    def link(self, key: str) -> Link | None:
        return linked(key, wording.as_sentences(self.passage))

    def counters(self, state: TranslationState) -> Sequence[str]:
        return [f"{state.done} of {counted(len(self.passage.texts), 'sentence')}"]

    def questions(
        self, state: TranslationState, event: Event | None, target: Target
    ) -> Sequence[Question]:
        return wording.questions(self.passage, target, state.done)

    def _phrase(self, event: Event | None) -> Phrase | None:
        if not isinstance(event, Split | Named):
            return None
        return dict(translation.walk(self.passage.sentences[event.sentence]))[event.path]

    def _partial(self, number: int, phrase: Phrase, path: Path, opened: Sequence[Path]) -> Formula:
        if path not in opened:
            return Symbol(f"[{self.passage.texts[number][phrase.start : phrase.end]}]")
        parts = [
            self._partial(number, part, (*path, n), opened) for n, part in enumerate(phrase.parts)
        ]
        return MEANINGS[phrase.construction](*parts) if parts else phrase.formula
