"""An attempt at an exercise: its moves, undo and hints."""

from __future__ import annotations

from typing import Generic, TypeVar

from tutor.study.exercise import Exercise, Hint, Verdict

S = TypeVar("S")


class Attempt(Generic[S]):
    def __init__(self, exercise: Exercise[S], state: S | None = None) -> None:
        self.exercise = exercise
        self.states = [exercise.start() if state is None else state]
        self.moves: list[str] = []  # those that were made, one for each later state
        self.mistakes: list[str] = []  # the family of each
        self.hints_taken = 0
        self._hints: list[Hint] = []
        self._rung = 0

    @property
    def state(self) -> S:
        return self.states[-1]

    @property
    def finished(self) -> bool:
        return self.exercise.finished(self.state) is not None

    def play(self, move: str) -> Verdict[S]:
        verdict = self.exercise.play(self.state, move)
        if verdict.mistake:
            self.mistakes.append(verdict.mistake)
        if verdict.state is not None:
            self.states.append(verdict.state)
            self.moves.append(move)
            self._hints = []
        return verdict

    def undo(self) -> bool:
        if not self.moves:
            return False
        del self.states[-1], self.moves[-1]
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
