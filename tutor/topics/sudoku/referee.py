"""The finding on each kind of move. The position always keeps a solution, if it began with one."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace

from engine.findings import Finding
from engine.sudoku import judging
from engine.sudoku.events import Contradicted, Followed
from engine.sudoku.grid import Candidate, Grid, Position
from engine.sudoku.subsets import single_for
from tutor.topics.sudoku.ledger import Ledger, LedgerEntry
from tutor.topics.sudoku.model import SudokuModel
from tutor.topics.sudoku.rulings import Refereed


@dataclass(frozen=True)
class Game:
    """The student's grid so far, with their pencil marks and their switches."""

    ledger: Ledger  # copied before it is changed
    notes: tuple[int, ...]  # the student's own marks
    own: bool = False  # whether those are shown
    pencil: bool = False
    row: int = 0  # the one that a row with no letter stands for
    conceded: bool = False


class Referee:
    """Judges digits, marks and whole rows."""

    def __init__(self, model: SudokuModel) -> None:
        self.model = model

    def witness(self, position: Position) -> Grid:
        found = self._solution(position, [])
        assert found is not None
        return found

    def _solution(self, position: Position, without: Sequence[Candidate]) -> Grid | None:
        known = self.model.solutions
        if len(known) > 1:
            return judging.completion(position, without)
        return next((s for s in known if all(s[cell] != digit for cell, digit in without)), None)

    def _unsolvable(self) -> Finding[Game]:
        return Refereed.NO_SOLUTION(clash=self.model.clash, lit=[c for c, _ in self.model.clash])

    def concede(self, game: Game) -> Finding[Game]:
        if self.model.solutions:
            return Refereed.HAS_A_SOLUTION()
        return Refereed.CONCEDED(replace(game, conceded=True))

    def _broken_rule(self, grid: Sequence[int], candidate: Candidate) -> Finding[Game] | None:
        cell, digit = candidate
        if grid[cell] not in (0, digit):
            ruling = Refereed.CHANGED_GIVEN if self.model.givens[cell] else Refereed.CELL_FILLED
            return ruling(candidate=Candidate(cell, grid[cell]), lit=[cell])
        if found := judging.repeat(grid, candidate):
            unit, other = found
            ruling = Refereed[f"IN_{unit.kind.upper()}"]
            return ruling(
                candidate=candidate, unit=unit, digit=digit, other=other, lit=[cell, other]
            )
        return None

    def write(self, game: Game, candidate: Candidate) -> Finding[Game]:
        position, cell = game.ledger.position, candidate.cell
        if broken := self._broken_rule(position.grid, candidate):
            return broken
        if not self.model.solutions:
            return self._unsolvable()
        if position.grid[cell]:
            return Refereed.WRITTEN_ALREADY(candidate=candidate)
        others = [Candidate(cell, d) for d in self.model.shape.digits if d != candidate.digit]
        if self._solution(position, others) is None:
            return self._leads_nowhere(game.ledger, candidate).plus(candidate=candidate)
        notes = _without(game.notes, [candidate, *others, *position.rivals(candidate)])
        after = replace(game, ledger=game.ledger.copy(), notes=notes)
        if deduction := single_for(position, candidate):
            after.ledger.enter(deduction)
            return Refereed.BY_A_STEP(after, entry=after.ledger.last)
        after.ledger.fresh().place(candidate)
        return Refereed.IN_THE_SOLUTION(after, candidate=candidate)

    def _leads_nowhere(self, ledger: Ledger, candidate: Candidate) -> Finding[Game]:
        position, lit = ledger.position, [candidate.cell]
        if candidate not in position:
            entry = ledger.eliminated.get(candidate)
            technique = entry and entry.step.technique
            at_first = entry is None and candidate in self.model.struck
            return Refereed.REMOVED_EARLIER(technique=technique, at_first=at_first, lit=lit)
        if (found := judging.dead_end(position, candidate)) is None:
            return Refereed.NO_COMPLETION(lit=lit)
        forced = [link.candidate for link in found.links if isinstance(link, Followed)]
        last = found.links[-1]
        assert isinstance(last, Contradicted)
        lit += [c.cell for c in (*forced[:8], *position.options(last.need))]
        return Refereed.FORCES_CONTRADICTION(forced=forced, need=last.need, lit=lit)

    def strike(self, game: Game, claimed: Sequence[Candidate]) -> Finding[Game]:
        position = game.ledger.position
        if not self.model.solutions:
            return self._unsolvable()
        for candidate in claimed:
            if position.grid[candidate.cell] == candidate.digit:
                return Refereed.STRUCK_DIGIT(candidate=candidate, lit=[candidate.cell])
        if not (marks := [one for one in dict.fromkeys(claimed) if one in position]):
            return Refereed.NO_SUCH_MARK()
        if self._solution(position, marks) is None:
            solution = self.witness(position)
            true = next(c for c in marks if solution[c.cell] == c.digit)
            entry = (
                LedgerEntry(*single, position) if (single := single_for(position, true)) else None
            )
            return Refereed.NEEDED(**true._asdict(), entry=entry, unshown=not entry, lit=true[:1])
        after = replace(game, ledger=game.ledger.copy(), notes=_without(game.notes, marks))
        if deduction := judging.removing(position, marks):
            after.ledger.enter(deduction)
            return Refereed.BY_A_STEP(after, entry=after.ledger.last)
        after.ledger.fresh().remove(marks)
        several = len(self.model.solutions) > 1
        return (Refereed.SOLUTION_REMAINS if several else Refereed.NOT_IN_THE_SOLUTION)(after)

    def claim(self, game: Game, claims: Sequence[tuple[list[Candidate], bool]]) -> Finding[Game]:
        """Digits written and marks struck, on one line."""
        if not any(holds for _, holds in claims):
            return self.strike(game, [c for claimed, _ in claims for c in claimed])
        for claimed, holds in claims:
            finding = self.write(game, claimed[0]) if holds else self.strike(game, claimed)
            if finding.is_wrong:
                break
            game = finding.state or game
        return finding

    def note(self, game: Game, candidate: Candidate) -> Finding[Game]:
        """The student's own marks are jottings, so only one against the rules is remarked on."""
        (cell, digit), grid = candidate, game.ledger.position.grid
        if grid[cell]:
            return Refereed.TAKES_NO_MARKS(cell=cell)
        notes = list(game.notes)
        notes[cell] ^= 1 << digit
        after, added = replace(game, notes=tuple(notes), own=True), notes[cell] >> digit & 1
        if added and (found := judging.repeat(grid, candidate)):
            unit, other = found
            return Refereed.MARK_REPEATS(after, unit=unit, digit=digit, other=other, lit=[other])
        return (Refereed.MARKED if added else Refereed.RUBBED_OUT)(after, digit=digit, cell=cell)

    def erase(self, game: Game, cell: int) -> Finding[Game]:
        old = game.ledger
        if self.model.givens[cell]:
            return Refereed.GIVEN_STAYS(cell=cell)
        if not old.position.grid[cell] and not (game.own and game.notes[cell]):
            return Refereed.NOTHING_TO_ERASE(cell=cell)
        ledger, grid = old.copy(), list(old.position.grid)
        grid[cell] = 0
        ledger.position = Position(grid)
        ledger.position.remove(self.model.struck)
        ledger.placed.pop(cell, None)
        if len(self.model.solutions) == 1:
            ledger.position.remove(old.position.eliminated())
        else:  # they may have rested on the choice that is being taken back
            ledger.eliminated.clear()
        notes = (*game.notes[:cell], 0, *game.notes[cell + 1 :])
        return Refereed.ERASED(replace(game, ledger=ledger, notes=notes), cell=cell)

    def rows(self, game: Game, row: int, digits: Sequence[int]) -> Finding[Game]:
        """One row, or all of them, with 0 for a blank."""
        size, grid = self.model.shape.size, list(game.ledger.position.grid)
        entered = [Candidate(*pair) for pair in enumerate(digits, row * size) if pair[1]]
        for candidate in entered:  # a broken rule is the plainer fault, so it is reported first
            if broken := self._broken_rule(grid, candidate):
                return broken.plus(steps=self._fresh(game, entered))
            grid[candidate.cell] = candidate.digit
        after, fresh = game, self._fresh(game, entered)
        for candidate in entered:
            if (finding := self.write(after, candidate)).is_wrong:
                return finding.plus(steps=fresh)
            after = finding.state or after
        return Refereed.ROW(replace(after, row=row + len(digits) // size), steps=fresh)

    @staticmethod
    def _fresh(game: Game, entered: Sequence[Candidate]) -> int:
        return sum(not game.ledger.position.grid[cell] for cell, _ in entered)

    def may_count_up(self, game: Game) -> bool:
        """Whether the top row can read 1, 2, 3... in a solution."""
        position, digits = game.ledger.position, self.model.shape.digits
        others = [Candidate(n - 1, d) for n in digits for d in digits if d != n]
        return bool(self.model.solutions) and self._solution(position, others) is not None


def _without(notes: Sequence[int], candidates: Sequence[Candidate]) -> tuple[int, ...]:
    left = list(notes)
    for cell, digit in candidates:
        left[cell] &= ~(1 << digit)
    return tuple(left)
