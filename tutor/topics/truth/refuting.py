"""Try: find a counterexample, or see that there is none."""

from __future__ import annotations

import re
from collections.abc import Sequence
from typing import NamedTuple

from engine.findings import Finding, Ruling, note, right, wrong
from engine.limits import Refused
from engine.logic.truth.table import COUNTEREXAMPLES, MODELS
from puzzles.text.source import quoted, suggest
from puzzles.work.claims import says_none
from puzzles.work.submissions import WorkLine
from tutor.draw.layout import Layout, Pane, above
from tutor.draw.text import Line, Size, Span, Target, Text, fill, flow
from tutor.families.logic.writing import brief, model_text, sentence_label
from tutor.study.exercise import Exercise, Hint
from tutor.study.phrasing import Advice, Sentences
from tutor.study.reasons import Question
from tutor.topics.truth import why
from tutor.topics.truth.sheet import VALUES, Cell, TruthSheet, letter

_SETTING = re.compile(r"([~¬!-]?)\s*([\w']+(?:(?<=\d),\d\w*)*)(?:\s*(?:=|:|\bis\b)\s*(\w+))?")
_NONE = ("none", "entailed", "valid", "equivalent", "unsatisfiable", "no counterexample")


class Guess(NamedTuple):
    """The row that the student is setting up as a counterexample."""

    row: int  # how the switches stand
    done: bool = False


class Guessed(Ruling):
    """The rulings on a counterexample, or on the claim that there is none."""

    FOUND = right()
    NONE = right()
    FLIPPED = note()
    MISSED = wrong("counterexample", "missed")
    NOT_A_MODEL = wrong("counterexample", "not-a-model")
    QUERY_TRUE = wrong("counterexample", "query-true")


SENTENCES: Sentences = {
    Guessed.FOUND: "That is row {row}.",
    Guessed.NONE: "There is none.",
    Guessed.FLIPPED: "",
    Guessed.MISSED: ("There is a {sought}.", Advice("Press h for where to start.")),
    Guessed.NOT_A_MODEL: (
        "{number:label}, {sentence:brief}, is false there.",
        "?{compound:if}That is because {sentence,values:reason}.",
        "A {sought} must make every sentence true.",
    ),
    Guessed.QUERY_TRUE: "The query {query:brief} is true there. A counterexample must make it "
    "false.",
}


class Refuting(Exercise[Guess]):
    """Try: find a counterexample, by setting a switch for each symbol."""

    name, sentences, switch_key = "counterexample", SENTENCES, "s"
    keys = (("space", "flip"), ("enter", "check"), ("n", "there is none"))

    def __init__(self, sheet: TruthSheet) -> None:
        self.sheet, self.table = sheet, sheet.table
        self.kind = MODELS if sheet.query is None else COUNTEREXAMPLES
        self.sought = self.kind[:-1]
        self.title = f"find a {self.sought}"
        self.example = self._written(0) if len(self.table.symbols) <= 5 else "none"

    def _written(self, row: int) -> str:
        return (
            ", ".join(f"{name}={letter(v)}" for name, v in self.table.model(row).items()) or "check"
        )

    def start(self) -> Guess:
        return Guess(0)

    def task(self, state: Guess) -> Text:
        wanted = ["every sentence is true"] if self.sheet.premised or not self.sheet.query else []
        wanted += ["the query is false"] if self.sheet.query else []
        return f"Set the symbols so that {' and '.join(wanted)}, or say that it cannot be done."

    def instructions(self) -> str:
        return (
            f"Find a {self.sought}, if there is one. Write its values on one line, as "
            f"{self._written(0)}, or write 'none'."
        )

    def _read(self, move: str) -> dict[str, bool]:
        symbols, words = self.table.symbols, re.findall(r"\w+", move.lower())
        if (
            len(words) == len(symbols)
            and set(words) <= VALUES.keys()
            and symbols[0] not in ("1", "T", "F")
        ):
            return {name: VALUES[word] for name, word in zip(symbols, words, strict=True)}
        model: dict[str, bool] = {}
        for sign, name, word in _SETTING.findall(re.sub(r"\band\b", ",", move)):
            if name not in symbols:
                raise Refused(
                    f"there is no symbol {quoted(name)}", suggest(name, symbols, "Write A=T, B=F.")
                )
            if word and word.lower() not in VALUES:
                raise Refused(f"{quoted(word)} is not a truth value", "Write T or F.")
            value = VALUES[word.lower() or "t"] != bool(sign)
            if model.setdefault(name, value) != value:
                raise Refused(f"{name} is given both values", "Keep one.")
        if unset := [name for name in symbols if name not in model]:
            raise Refused(f"{unset[0]} has no value", "Give every symbol one, as in A=T, B=F.")
        return model

    def read(self, state: Guess, line: WorkLine) -> Guess | None:
        """The row to check, or with `done` false only to switch to. None says there is none."""
        table, move = self.table, line.text
        if move.lower().rstrip(".") in _NONE or says_none(move):
            return None
        if move.startswith("flip ") and (name := move[5:].strip()) in table.symbols:
            switches = table.model(state.row)
            return Guess(table.row_of({**switches, name: not switches[name]}))
        return Guess(state.row if move == "check" else table.row_of(self._read(move)), True)

    def judge(self, state: Guess, move: Guess | None) -> Finding[Guess]:
        if move is None:
            missed = self.table.count(self.kind)
            return Guessed.MISSED() if missed else Guessed.NONE(Guess(state.row, True))
        if not move.done:
            return Guessed.FLIPPED(Guess(move.row, state.done))
        values, query = self.sheet.values(move.row), self.sheet.query
        for number, one in enumerate(self.sheet.knowledge.formulas):
            if not values[one]:
                about = {"sentence": one, "values": values, "compound": bool(one.operands)}
                return Guessed.NOT_A_MODEL(number=number, **about)
        if query is not None and values[query]:
            return Guessed.QUERY_TRUE(query=query)
        return Guessed.FOUND(move, row=f"{move.row + 1:,}")

    say_brief, say_reason = staticmethod(brief), staticmethod(why.reason)

    def say_label(self, number: int) -> Text:
        return sentence_label(self.sheet.knowledge, number)

    def hints(self, state: Guess) -> Sequence[Hint]:
        table, query = self.table, self.sheet.query
        start: Text = "Start from the shortest sentence: which values does it force?"
        if query is not None:
            start = fill("Start from the query: which values make {} false?", brief(query))
        if not table.count(self.kind):
            stuck = "Follow what each sentence then forces. Every way ends with a sentence false."
            return [Hint(start), Hint(stuck), Hint("There is none.", move="none")]
        row = table.nth(self.kind, 0)
        half = dict(list(table.model(row).items())[: (len(table.symbols) + 1) // 2])
        return [
            Hint(start),
            Hint(fill("There is one in which {}.", model_text(half, 7)), list(half)),
            Hint(f"Try {self._written(row)}.", move=self._written(row)),
        ]

    def finished(self, state: Guess) -> Text | None:
        if not state.done:
            return None
        return why.verdict(self.sheet, *map(self.table.count, (MODELS, COUNTEREXAMPLES)))

    def scene(self, state: Guess, room: Size, cursor: Target) -> Layout:
        def switches(length: int) -> list[Line]:
            model = self.table.model(state.row)
            return flow(
                (
                    Span(f" {n}={letter(v)} ", "bold good" if v else "bold bad", n)
                    for n, v in model.items()
                ),
                length,
            )

        height = len(switches(room.width - 4)) + 2
        board = Pane(
            "Your row", lambda size: switches(size.width), f"row {state.row + 1:,}", max(3, height)
        )
        return above(board, self.sheet.sentences_pane(state.row if state.done else None))

    def press(self, state: Guess, key: str, cursor: Target) -> str | None:
        if key in ("t", "T", "f", "F") and isinstance(cursor, str):
            differs = self.table.model(state.row)[cursor] != (key in "tT")
            return f"flip {cursor}" if differs else None
        if key == "space" and cursor is not None:
            return f"flip {cursor}"
        return {"enter": "check", "n": "none"}.get(key)

    def questions(self, state: Guess, target: Target) -> Sequence[Question]:
        cell = Cell(state.row, self.sheet.query or self.table.whole)
        return why.questions(self.sheet, None if target is None else cell)
