"""An attempt at an exercise: its moves, undo and hints."""

from __future__ import annotations

from dataclasses import replace
from typing import Generic, TypeVar

from puzzles.text.source import quoted
from puzzles.work.submissions import LineReading, Vocabulary, understood
from tutor.draw.text import fill
from tutor.study.exercise import Exercise, Hint, Verdict

S = TypeVar("S")


def after(state: S, verdict: Verdict[S]) -> S:
    """The state that marking goes on from, were the move to stand."""
    carried: S | None = verdict.finding.data.get("carried")
    return next(one for one in (verdict.state, carried, state) if one is not None)


def play_line(
    exercise: Exercise[S], vocabulary: Vocabulary, state: S, text: str
) -> tuple[LineReading, list[Verdict[S]]]:
    """The first reading that the exercise understands, and a verdict for each of its moves."""

    def verdicts(reading: LineReading) -> list[Verdict[S]] | None:
        found, reached = [], state
        for move in reading.moves:
            found.append(verdict := exercise.respond(reached, move))
            reached = after(reached, verdict)
        # Words can happen to form a sentence of logic, as "Tom and Eva" does.
        foreign = verdict.slip == "unknown-symbol" and vocabulary.is_foreign(move.text)
        if foreign and (move.text != text or vocabulary.is_remark(text, heading=False)):
            return None
        return found

    return understood(vocabulary.readings(text, numbered=exercise.numbered), verdicts)


class Attempt(Generic[S]):
    """The moves made so far, each with the state that it led to."""

    def __init__(
        self, exercise: Exercise[S], state: S | None = None, vocabulary: Vocabulary | None = None
    ) -> None:
        self.exercise, self.vocabulary = exercise, vocabulary or Vocabulary()
        self.states = [exercise.start() if state is None else state]
        self.moves: list[str] = []  # those that were made, one for each later state
        self.mistakes: list[str] = []  # the family of each
        self.hints_taken = 0
        self._right: list[bool] = []  # of each move
        self._hints: list[Hint] = []
        self._rung = 0

    @property
    def state(self) -> S:
        return self.states[-1]

    @property
    def right_moves(self) -> int:
        """Of those that stand: making one and undoing it earns nothing."""
        return sum(self._right)

    @property
    def finished(self) -> bool:
        return self.exercise.finished(self.state) is not None

    def replay(self, text: str) -> bool:
        """A stored move is made even if a stricter judge now finds fault with it."""
        made, verdict = len(self.moves), self.play(text)
        if len(self.moves) == made and (carried := verdict.finding.data.get("carried")) is not None:
            self.states.append(carried)
            self.moves.append(text)
            self._right.append(False)
        return len(self.moves) > made

    def play(self, text: str) -> Verdict[S]:
        """A line of several moves is played up to its first wrong one."""
        reading, verdicts = play_line(self.exercise, self.vocabulary, self.state, text)
        for move, verdict in zip(reading.moves, verdicts, strict=True):
            if verdict.mistake:
                self.mistakes.append(verdict.mistake)
            if verdict.state is None:
                break
            self._right.append(verdict.grade == "right")
            self.states.append(verdict.state)
            self.moves.append(move.text if len(verdicts) > 1 else text)
            self._hints = []
        if reading.rest:
            message = fill("{} Passed over: {}.", verdict.message, quoted(reading.rest, 30))
            return replace(verdict, message=message)
        return verdict

    def undo(self) -> bool:
        if not self.moves:
            return False
        del self.states[-1], self.moves[-1], self._right[-1]
        self._hints = []
        return True

    def hint(self) -> tuple[Hint, int, int] | None:
        """The next stronger hint, with its rung and their number; None once past the last."""
        if not self._hints:
            self._hints, self._rung = list(self.exercise.hints(self.state)), 0
            self.hints_taken += bool(self._hints)
        if self._rung == len(self._hints):
            return None
        self._rung += 1
        return self._hints[self._rung - 1], self._rung, len(self._hints)

    def hinted_move(self) -> str | None:
        return self._hints[-1].move if self._hints else None
