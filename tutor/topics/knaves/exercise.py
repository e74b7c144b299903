"""Try: write each statement as a sentence, and then say who is what."""

from __future__ import annotations

import re
from collections.abc import Iterable, Sequence
from dataclasses import replace
from functools import partial
from typing import Any

from engine.findings import Finding
from engine.knaves.cases import Cases, Forced
from engine.knaves.island import Island, Kind
from engine.knaves.judge import Deciding, Decision, IslandWork, Verdicts, judge
from engine.limits import Refused
from engine.logic import translation
from engine.logic.formula import And, Formula, Not, Symbol
from puzzles.knaves.reader import read_claim, read_formula
from puzzles.text.source import Row, quoted
from puzzles.work.claims import says_none
from puzzles.work.submissions import WorkLine
from tutor.draw.layout import Layout, beside
from tutor.draw.text import Size, Target, Text, fill
from tutor.families.logic.translating import RULES, answered_place, in_numbered_order, verdict
from tutor.families.logic.writing import formula_text
from tutor.study.exercise import Exercise, Hint, Said
from tutor.study.reasons import Question
from tutor.topics.knaves import why, wording
from tutor.topics.knaves.view import CasesState

Move = Verdicts | tuple[int, Formula]
_FITS = "the statement does not fit,", "the statement fits,"
_KINDS = re.compile(r"(?i)\b(?:knights?|knaves?|either)\b")


class Solving(Exercise[IslandWork]):
    """Try: write the statements as sentences, and then say who is a knight.

    Any equivalent sentence is right, and the islanders may be taken in any order.
    """

    name = "solve"
    title = "translate, then decide"
    typed = True
    pointing = False

    def __init__(self, island: Island) -> None:
        self.island = island
        self.phrases = [statement.phrase for statement in island.statements]
        first = next(iter(island.names))
        self.example = f"{first} <=> ~{list(island.names)[-1]}, or {island.names[first]} = knight"

    def start(self) -> IslandWork:
        return IslandWork()

    def take_over(self, watched: Any) -> IslandWork | None:
        if not isinstance(watched, CasesState):
            return None
        return IslandWork(
            tuple(self.island.formulas[: max(watched.stated, len(self.start().sentences))])
        )

    def _translating(self, state: IslandWork) -> bool:
        return len(state.sentences) < len(self.phrases)

    def task(self, state: IslandWork) -> Text:
        if self._translating(state):
            return (
                f"Write statement {len(state.sentences) + 1} as a sentence, speaker and all. A "
                "symbol is true for a knight."
            )
        name = self.island.names[next(x for x in self.island.names if x not in state.kinds)]
        return f"Who is what? Write '{name} = knight', 'knave' or 'either', or else 'paradox'."

    def transcribe(self, rows: Sequence[Row]) -> Iterable[Row]:
        sentences = len(self.phrases) - len(self.start().sentences)
        return [*in_numbered_order(rows[:sentences]), *rows[sentences:]]

    def read(self, state: IslandWork, line: WorkLine) -> Move:
        text = line.text.strip()
        if says_none(text) or re.fullmatch(r"(?i)(?:it is )?(?:a )?paradox\.?", text):
            return Verdicts()
        if kinds := why.read_kinds(self.island, text):
            return Verdicts(tuple(kinds))
        if _KINDS.search(text):
            return self._verdicts(text)
        formula = read_formula(text, self.island.names)
        if not self._translating(state) and (literals := _literals(formula)):
            return Verdicts(literals)
        place = answered_place(line.label, len(self.phrases), len(state.sentences))
        if place == len(self.phrases):
            cause = "every statement has its sentence already"
            raise Refused(cause, f"Say who is what: {self._a_verdict}.")
        return place, formula

    @property
    def _a_verdict(self) -> str:
        return f"{next(iter(self.island.names.values()))} = knight"

    def _verdicts(self, text: str) -> Verdicts:
        """'Ann and Bob are knaves', or 'Ann = knight, Bob = either'."""
        parts = [
            why.read_kinds(self.island, part) for part in re.split(r", (?:and )?|; | and ", text)
        ]
        if all(parts):
            return Verdicts(tuple(part[0] for part in parts))
        if literals := _literals(read_claim(text.rstrip("."), self.island)):
            return Verdicts(literals)
        raise Refused(
            f"{quoted(text)} does not say who is what", f"Write it like {self._a_verdict}."
        )

    def judge(self, state: IslandWork, move: Move) -> Finding[Any]:
        if isinstance(move, Verdicts):
            return judge(self.island, state, move)
        found: Finding[Any] = translation.judge(self.phrases, state.sentences, *move)
        return (
            found
            if found.state is None
            else replace(found, state=state._replace(sentences=found.state))
        )

    def say(self, state: IslandWork, finding: Decision | translation.Comparison) -> Said:
        island = self.island
        if isinstance(finding, translation.Comparison):
            return Said(verdict(finding, partial(wording.summary, island), _FITS))
        truth, marks = (
            wording.kinds(island, finding.kinds),
            [("statement", n) for n in finding.statements],
        )
        shown, fitting = (
            wording.numbers(finding.statements),
            wording.summary(island, finding.solution or {}),
        )
        match finding.ruling:
            case Deciding.FOLLOWS | Deciding.OPEN if len(finding.kinds) > 1:
                return Said(fill("Yes: {}.", truth))
            case Deciding.FOLLOWS:
                return Said(fill("{}, by {}.", truth, shown), marks)
            case Deciding.OPEN:
                return Said(fill("{}: there is a solution each way.", truth))
            case Deciding.KNOWN:
                return Said(fill("You have already said that {}.", truth))
            case Deciding.PARADOX:
                return Said("No choice of knights and knaves fits.", marks)
            case Deciding.NOT_SETTLED:
                return Said(fill("That does not follow: it also fits if {}.", fitting))
            case Deciding.SOLVABLE:
                return Said(fill("It is no paradox: it all fits if {}.", fitting))
            case Deciding.NO_SOLUTION:
                return Said(
                    fill("That leads to a contradiction. Try the other case too, with {}.", shown),
                    marks,
                )
            case Deciding.SETTLED:
                return Said(
                    fill(
                        "One of the two cases leads to a contradiction. Try both, with {}.", shown
                    ),
                    marks,
                )
        return Said(
            fill("That leads to a contradiction: by {}, {}.", shown, truth),
            marks,
            "Ask why to see the steps.",
        )

    def hints(self, state: IslandWork) -> Sequence[Hint]:
        island = self.island
        if self._translating(state):
            statement = island.statements[len(state.sentences)]
            claim = fill("The claim by itself is {}.", formula_text(statement.claim.formula))
            rule = (
                RULES["says"]
                if statement.speaker
                else "A fact that the puzzle gives is simply true."
            )
            whole = fill("It is {}.", formula_text(statement.formula))
            return [Hint(rule), Hint(claim), Hint(whole, move=str(statement.formula))]
        if island.solution() is None:
            first = wording.name(island, next(s.speaker for s in island.statements if s.speaker))
            return [
                Hint(
                    fill("Suppose that {} is a knight, and then that {} is a knave.", first, first)
                ),
                Hint(wording.outcome(island), move="paradox"),
            ]
        known = {symbol: knight for symbol, knight in state.kinds.items() if knight is not None}
        cases = Cases(island)
        if isinstance(step := cases.step(known), Forced):
            where = Hint(
                f"Look at statement {step.statement + 1}.", [("statement", step.statement)]
            )
            return [
                where,
                Hint(wording.forced(island, step), where.marks, self._move(step.kind.symbol)),
            ]
        left = [symbol for symbol in island.names if symbol not in state.kinds]
        symbol = next(
            (x for x in (cases.supposition(known).symbol, *left) if x in island.settled), left[0]
        )
        supposed = wording.kinds(island, [Kind(symbol, not island.settled.get(symbol, False))])
        result = wording.kinds(island, [(symbol, island.settled.get(symbol))])
        last = (
            "That leads to a contradiction, so "
            if symbol in island.settled
            else "Both cases fit, so "
        )
        return [
            Hint(fill("Suppose that {}, and see what follows.", supposed)),
            Hint([last, result, "."], move=self._move(symbol)),
        ]

    def _move(self, symbol: str) -> str:
        return f"{self.island.names[symbol]} = {wording.ROLES[self.island.settled.get(symbol)]}"

    def finished(self, state: IslandWork) -> Text | None:
        decided = state.paradox or len(state.kinds) == len(self.island.names)
        return wording.outcome(self.island) if decided and not self._translating(state) else None

    def scene(self, state: IslandWork, room: Size, cursor: Target) -> Layout:
        done = state.sentences
        current = len(done) if self._translating(state) else None
        board = wording.statements_pane(
            self.island, current, lambda n: formula_text(done[n]) if n < len(done) else ""
        )
        return beside(
            board, wording.islanders_pane(self.island, state.kinds).sized(max(28, room.width // 4))
        )

    def counters(self, state: IslandWork) -> Sequence[str]:
        return [f"{len(state.kinds)} of {len(self.island.names)} decided"]

    def questions(self, state: IslandWork, target: Target) -> Sequence[Question]:
        return why.questions(self.island, target, {})


class Answering(Solving):
    """Try: say who is a knight, with the sentences given."""

    name = "decide"
    title = "decide who is what"

    def start(self) -> IslandWork:
        return IslandWork(tuple(self.island.formulas))


def _literals(formula: Formula) -> tuple[tuple[str, bool | None], ...]:
    """What a conjunction of symbols and their denials says; nothing for any other sentence."""
    parts, found = [formula], []
    for part in parts:
        match part:
            case And(operands):
                parts += operands
            case Symbol(name) | Not(Symbol(name)):
                found.append((name, isinstance(part, Symbol)))
            case _:
                return ()
    return tuple(found)
