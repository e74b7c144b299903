"""Translate each sentence. Any equivalent formula is right."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from functools import partial
from typing import Any

from engine.limits import Refused
from engine.logic.formula import Formula, symbols
from engine.logic.translation import Comparison, judge, slips, walk
from puzzles.english.reader import Passage
from puzzles.text.source import Row, quoted
from puzzles.work.submissions import WorkLine
from tutor.draw.layout import Layout, above
from tutor.draw.text import Size, Target, Text, fill
from tutor.families.logic.topic import typed_formula
from tutor.families.logic.translating import (
    RULES,
    answered_place,
    in_numbered_order,
    marked,
    verdict,
)
from tutor.families.logic.writing import formula_text
from tutor.study.exercise import Exercise, Hint, Said
from tutor.study.reasons import Question
from tutor.topics.english import wording
from tutor.topics.english.view import TranslationState

Answers = tuple[Formula, ...]


class Translating(Exercise[Answers]):
    """Try: write a formula for each English sentence."""

    name = "translate"
    title = "translate them"
    example = "A => ~B | C"
    typed = True
    pointing = False

    def __init__(self, passage: Passage) -> None:
        self.passage = passage

    def start(self) -> Answers:
        return ()

    def take_over(self, watched: Any) -> Answers | None:
        done = watched.done if isinstance(watched, TranslationState) else 0
        return tuple(root.formula for root in self.passage.sentences[:done])

    def task(self, state: Answers) -> Text:
        return f"Write sentence {len(state) + 1} with the key's symbols and ~ & | => <=>."

    def transcribe(self, rows: Sequence[Row]) -> Iterable[Row]:
        return in_numbered_order(rows)

    def read(self, state: Answers, line: WorkLine) -> tuple[int, Formula]:
        place = answered_place(line.label, len(self.passage.sentences), len(state))
        answer = typed_formula(line.text)
        if place == len(self.passage.sentences):
            raise Refused("there are more answers than sentences", "Give one for each.")
        known = [statement.symbol for statement in self.passage.key]
        if strange := [name for name in symbols(answer) if name not in known]:
            raise Refused(f"{quoted(strange[0])} is not in the key", f"Use {', '.join(known)}.")
        return place, answer

    def judge(self, state: Answers, move: tuple[int, Formula]) -> Comparison:
        return judge(self.passage.sentences, state, *move)

    def say(self, state: Answers, finding: Comparison) -> Said:
        return Said(verdict(finding, partial(wording.situation, self.passage)))

    def hints(self, state: Answers) -> Sequence[Hint]:
        text, root = self.passage.texts[len(state)], self.passage.sentences[len(state)]
        rules = dict.fromkeys(RULES[p.construction] for _, p in walk(root) if p.parts or p is root)
        return [
            Hint(["Find the main connective: ", marked(text, root)]),
            Hint(" ".join(list(rules)[:2])),
            Hint(fill("It is {}.", formula_text(root.formula)), move=str(root.formula)),
        ]

    def invites(self, mistake: str) -> bool:
        roots = self.passage.sentences
        return any(slip.value.mistake == mistake for root in roots for slip, *_ in slips(root))

    def finished(self, state: Answers) -> Text | None:
        return (
            "Every sentence is translated." if len(state) == len(self.passage.sentences) else None
        )

    def scene(self, state: Answers, room: Size, cursor: Target) -> Layout:
        board = wording.sentences_pane(
            self.passage,
            len(state),
            None,
            lambda n: formula_text(state[n]) if n < len(state) else "",
        )
        return above(
            board,
            wording.key_pane(self.passage).sized(min(len(self.passage.key) + 2, room.height // 2)),
        )

    def aim(self, state: Answers) -> Target:
        return "sentence", len(state)

    def questions(self, state: Answers, target: Target) -> Sequence[Question]:
        return wording.questions(self.passage, target, len(state))
