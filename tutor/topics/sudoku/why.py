"""Why a cell holds a digit or has lost a mark, back through the steps to the givens."""

from __future__ import annotations

from dataclasses import replace
from functools import partial

from engine.limits import Refused
from engine.masks import bits
from engine.sudoku.events import Deduction, Eliminated, Placed
from engine.sudoku.grid import Candidate, Grid, Position
from engine.sudoku.human import easiest
from engine.sudoku.solving import first_two
from engine.sudoku.subsets import single_for
from tutor.draw.layout import Pane
from tutor.draw.text import Target, Text, counted, fill
from tutor.study.reasons import Answer, Question
from tutor.topics.sudoku import board, lighting
from tutor.topics.sudoku.arguing import Reasoning
from tutor.topics.sudoku.ledger import Ledger, LedgerEntry, blockers, depths
from tutor.topics.sudoku.model import SudokuModel, unit_name
from tutor.topics.sudoku.wording import Words, digits, title


def picture(sheet: board.ShownSudoku, heading: str) -> Pane:
    return Pane(heading, partial(board.draw, sheet))


class SudokuReasons:
    """Answers questions about the digits and marks of a position, from its ledger."""

    def __init__(self, model: SudokuModel, ledger: Ledger) -> None:
        self.model, self.ledger, self.words = model, ledger, Words(model.givens, model.struck)
        self.reasoning = Reasoning(model, ledger)

    def questions(self, target: Target) -> list[Question]:
        ledger, words = self.ledger, self.words
        if target is None:
            general = [Question("Is there just one solution?", partial(solvable, self.model))]
            if (last := ledger.last) is None:
                return general
            return [
                Question(
                    fill("Why the last step, {}?", title(last.step.technique)),
                    partial(self.step, last),
                ),
                *general,
            ]
        if (cell := self.model.pointed(target)) is None:
            return []
        if digit := ledger.position.grid[cell]:
            text: Text = ["Why is ", words.cell(cell), f" {digit}?"]
            return [Question(text, partial(self.written, cell))]
        gone = [Candidate(cell, d) for d in self.model.shape.digits]
        gone = [candidate for candidate in gone if candidate not in ledger.position]
        marks = Question(
            fill("Why has {} these marks?", words.cell(cell)), partial(self.marks, cell, gone)
        )
        each = [
            Question(f"Why not {candidate.digit}?", partial(self.gone, candidate))
            for candidate in gone
            if candidate in ledger.eliminated
        ]
        return [marks, *each]

    def known(self, candidate: Candidate, holds: bool) -> Answer | None:
        """The reason for a fact that the position already shows."""
        position = self.ledger.position
        written = position.grid[candidate.cell]
        if holds:
            return self.written(candidate.cell) if written == candidate.digit else None
        return None if candidate in position or written == candidate.digit else self.gone(candidate)

    def written(self, cell: int) -> Answer:
        if entry := self.ledger.placed.get(cell):
            return self.step(entry)
        how = (
            "It is a given."
            if self.model.givens[cell]
            else "You wrote it before any single showed it."
        )
        return Answer(how, marks=[self.model.target(cell)])

    def _digit_ground(self, cell: int, digit: int) -> Question:
        fact = self.words.fact(Candidate(cell, digit))
        if self.model.givens[cell]:
            return Question([fact, ", given"])
        if self.ledger.position.grid[cell] != digit:
            return Question([fact, ", since erased"])
        return Question(fact, partial(self.written, cell))

    def gone(self, candidate: Candidate) -> Answer:
        ledger, words, cell = self.ledger, self.words, candidate.cell
        grid, shape = ledger.position.grid, self.model.shape
        seen, _ = blockers(self.model.givens, grid, [candidate])
        if (entry := ledger.eliminated.get(candidate)) is not None:
            return self.step(entry)
        if seen:
            (other,) = seen
            unit = unit_name(shape.shared(cell, other)[0])
            text: Text = fill(
                "{} shares {} with the {} in {}.",
                words.cell(cell),
                unit,
                candidate.digit,
                words.cell(other),
            )
            return self._ruled_out(text, candidate, other)
        if grid[cell]:
            text = [words.fact(Candidate(cell, grid[cell])), ", and a cell holds one digit."]
            return self._ruled_out(text, candidate, cell)
        if candidate in self.model.struck:
            text = "The pencil marks that came with the puzzle leave it out."
            return Answer(text, marks=[self.model.target(cell)])
        return Answer(
            "You removed it yourself, ahead of any technique.", marks=[self.model.target(cell)]
        )

    def _ruled_out(self, text: Text, candidate: Candidate, by: int) -> Answer:
        written = Candidate(by, self.ledger.position.grid[by])
        lit = [*map(self.model.target, dict.fromkeys((candidate.cell, by)))]
        answer = Answer(text, [self._digit_ground(*written)], lit)
        return self.reasoning.of_rules(answer, candidate, written)

    def marks(self, cell: int, gone: list[Candidate]) -> Answer:
        position = self.ledger.position
        left = [Candidate(cell, digit) for digit in bits(position.marks[cell])]
        text: Text = fill(
            "{} can still be {}. Each other digit is ruled out.",
            self.words.cell(cell),
            digits(left, "or") or "nothing",
        )
        seen, _ = blockers(self.model.givens, position.grid, gone)
        cells = {cell: "focus"} | dict.fromkeys(seen, "cause")
        sheet = board.ShownSudoku(self.model.givens, position.grid, position.marks, cells)
        return Answer(text, self._grounds(position, gone), picture=picture(sheet, "Grid"))

    def step(self, entry: LedgerEntry) -> Answer:
        grounds = self._grounds(entry.before, entry.absent())
        if entry.links:
            steps = counted(len(entry.links), "link")
            grounds.insert(0, Question(f"the argument, in {steps}", partial(self.argument, entry)))
        units = dict.fromkeys(need.unit for need in entry.needs if need.kind != "cell")
        for unit in units if not entry.links else ():
            if full := [c for c in self.model.shape.cells[unit] if entry.before.grid[c]]:
                named = self.words.cells(full, most=8)
                grounds.append(Question([f"already filled in {unit_name(unit)}: ", named]))
        sheet = lighting.step_sheet(self.model.givens, entry)
        then = picture(sheet, "The grid at that step")
        return self.reasoning.of_step(Answer(self.words.step(entry), grounds, picture=then), entry)

    def argument(self, entry: LedgerEntry) -> Answer:
        def link(count: int, text: Text) -> Answer:
            sheet = lighting.argument_sheet(self.model.givens, entry.before, entry.links[:count])
            return Answer(text, picture=picture(sheet, "The grid at that link"))

        told = map(self.words.link, entry.links, depths(entry.links))
        grounds = [Question(text, partial(link, count, text)) for count, text in enumerate(told, 1)]
        whole = link(len(entry.links), "Each link follows from those before it.")
        return replace(whole, grounds=grounds)

    def _grounds(self, position: Position, absent: list[Candidate]) -> list[Question]:
        """Earlier steps first, then the digits that were in the grid."""
        seen, rest = blockers(self.model.givens, position.grid, absent)
        by_step: dict[Placed | Eliminated | None, list[Candidate]] = {}
        for candidate in rest:
            entry = self.ledger.eliminated.get(candidate)
            by_step.setdefault(entry.step if entry else None, []).append(candidate)
        grounds = [
            Question(
                [
                    ", ".join(self.words.brief(c, False) for c in gone),
                    f" ({title(step.technique)})" if step else "",
                ],
                partial(self.gone, gone[0]),
            )
            for step, gone in by_step.items()
        ]
        order = sorted(seen, key=lambda cell: (bool(self.model.givens[cell]), position.grid[cell]))
        return grounds + [self._digit_ground(cell, position.grid[cell]) for cell in order]


def solvable(model: SudokuModel) -> Answer:
    """Whether the puzzle has one solution, several or none, with the evidence."""
    found, words = model.solutions, Words(model.givens, model.struck)
    if not found:
        return Reasoning(model, Ledger(model.start)).of_clash(
            words.impossible(model.clash),
            premises=lambda: [Question([words.fact(given), ", given"]) for given in model.clash],
            picture=picture(board.lit_givens(model.givens, model.clash), "The givens that clash"),
            data={"status": "unsatisfiable"},
        )
    data = {"status": "solved", "unique": len(found) == 1}
    if len(found) == 1:
        names = {
            model.start.shape.name(n): found[0][n] for n, d in enumerate(model.givens) if not d
        }
        each = [
            Question(f"What must {name} be?", partial(why_fact, model, f"{name}={digit}"))
            for name, digit in names.items()
        ]
        text = "There is one solution. The givens force every empty cell: choose one to see how."
        return Answer(text, each, data=data, premises=tuple)
    both = Pane("Two solutions", partial(board.two_solutions, model.givens, found[0], found[1]))
    return Answer(words.several(*found), picture=both, data=data)


def why_fact(model: SudokuModel, fact: str) -> Answer:
    """`fact` is `A1=4`, `A1!=4`, `none` or `unique`."""
    if fact.strip().lower() in ("none", "no solution", "unsatisfiable", "unique"):
        return solvable(model)
    claimed, holds = model.find_claim(fact)
    if len(claimed) > 1:
        raise Refused("ask about one cell and one digit at a time", "Write it like A1!=4.")
    if not model.solutions:
        return solvable(model)
    if (other := _counterexample(model, claimed[0], holds)) is None:
        return replace(_derived(model, claimed[0], holds), data={"status": "entailed"})
    cell = claimed[0].cell
    lead = (
        "That is false: in the only solution "
        if len(model.solutions) == 1
        else "That does not follow: in this solution "
    )
    return Answer(
        [lead, Words(model.givens).fact(Candidate(cell, other[cell])), "."],
        picture=picture(
            board.ShownSudoku(model.givens, other, cells={cell: "focus"}), "A solution"
        ),
        data={"status": "not-entailed", "solution": model.shape.rows(other)},
    )


def _counterexample(model: SudokuModel, candidate: Candidate, holds: bool) -> Grid | None:
    cell, digit = candidate
    found = model.solutions
    if len(found) > 1:
        others = [Candidate(cell, d) for d in model.shape.digits if d != digit]
        found = first_two(model.givens, [*model.struck, *([candidate] if holds else others)])
    return next((grid for grid in found if (grid[cell] == digit) != holds), None)


def _derived(model: SudokuModel, candidate: Candidate, holds: bool) -> Answer:
    """Reason only until the fact shows."""
    ledger = Ledger(model.start)
    reasons = SudokuReasons(model, ledger)
    while (answer := reasons.known(candidate, holds)) is None:
        deduction: Deduction | None = single_for(ledger.position, candidate) if holds else None
        if (deduction := deduction or easiest(ledger.position)) is None:
            return Answer(
                "It holds in every solution. That was found by search: no technique shows it."
            )
        ledger.enter(deduction)
    return answer


def ask(model: SudokuModel, ledger: Ledger, fact: str) -> Answer | None:
    """From what is known so far; None leaves it to `why_fact`."""
    try:
        claimed, holds = model.find_claim(fact)
    except Refused:
        return None
    return SudokuReasons(model, ledger).known(claimed[0], holds) if len(claimed) == 1 else None
