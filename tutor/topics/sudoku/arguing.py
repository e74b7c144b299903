"""A ledger's entries as the steps of an argument, back to the givens."""

from __future__ import annotations

from collections.abc import Iterable
from copy import copy
from dataclasses import replace
from functools import partial
from typing import Any

from engine.argument.steps import Among, Setting, Step, given
from engine.csp.constraints import Given, Table
from engine.sudoku.events import Eliminated, Placed
from engine.sudoku.grid import Candidate
from tutor.draw.text import Text, join, listing
from tutor.families.csp import arguing
from tutor.study.arguments import backed
from tutor.study.reasons import Answer, Told
from tutor.topics.sudoku.ledger import Ledger, LedgerEntry, blockers, depths
from tutor.topics.sudoku.model import SudokuModel
from tutor.topics.sudoku.wording import Words


class Reasoning:
    """Turns a ledger into an argument.

    What the student entered with no technique at hand counts as given.
    """

    def __init__(self, model: SudokuModel, ledger: Ledger) -> None:
        self.model, self.ledger, self.words = model, ledger, Words(model.givens, model.struck)
        self._steps: dict[Placed | Eliminated, Step] = {}

    def of_step(self, answer: Answer, entry: LedgerEntry) -> Answer:
        return self._backed(answer, self._step(entry))

    def of_rules(self, answer: Answer, gone: Candidate, written: Candidate) -> Answer:
        """For a candidate that a written digit rules out."""
        grounds = self._grounds([written], [])
        return self._backed(answer, Step(self._claim(gone, False), grounds, Told("", answer.text)))

    def of_clash(self, lead: Text, **more: Any) -> Answer:
        """Propagation from the few givens that clash, where that gives a short argument."""
        model = copy(self.model)
        model.csp = replace(model.csp, domains=dict.fromkeys(model.cells, model.shape.digits))
        clashing = {model.shape.name(cell) for cell, _ in model.clash}
        core = [
            number
            for number, rule in enumerate(model.csp.constraints)
            if isinstance(rule, Table) or (isinstance(rule, Given) and rule.scope[0] in clashing)
        ]
        return arguing.answer(
            model, arguing.argue(model, core, None, "a contradiction"), lead, **more
        )

    def _backed(self, answer: Answer, last: Step) -> Answer:
        model, grid = self.model, self.ledger.position.grid
        cells = (cell for cell, digit in enumerate(grid) if digit)
        premises = {
            *(self._claim(Candidate(c, grid[c])) for c in cells if c not in self.ledger.placed),
            *(self._claim(gone, False) for gone in model.struck),
        }
        rules = [model.csp.constraints[n] for n in model.background()]
        domains = dict.fromkeys(model.cells, model.shape.digits)
        return backed(answer, last, Setting(premises, domains, rules))

    def _claim(self, candidate: Candidate, holds: bool = True) -> Among:
        return Among(self.model.shape.name(candidate.cell), (candidate.digit,), holds)

    def _step(self, entry: LedgerEntry) -> Step:
        step = entry.step
        if step not in self._steps:
            claim = (
                self._claim(step.candidate)
                if isinstance(step, Placed)
                else [self._claim(gone, False) for gone in step.removed]
            )
            self._steps[step] = Step(claim, partial(self._basis, entry), partial(self._told, entry))
        return self._steps[step]

    def _told(self, entry: LedgerEntry) -> Told:
        links = map(self.words.link, entry.links, depths(entry.links))
        return Told("", join(" ", [*links, self.words.step(entry)]))

    def _basis(self, entry: LedgerEntry) -> list[Step]:
        """A cell that an earlier step filled is left out where a given does as well."""
        givens, grid = self.model.givens, entry.before.grid
        seen, struck = blockers(givens, grid, entry.absent())
        options = (option for need in entry.needs for option in self.model.shape.options(need))
        taken = [option for option in options if grid[option.cell]]
        instead, needed = blockers(givens, list(givens), (c for c in taken if not givens[c.cell]))
        cells = [*seen, *instead, *(c.cell for c in taken if givens[c.cell] or c in needed)]
        return self._grounds((Candidate(cell, grid[cell]) for cell in sorted(set(cells))), struck)

    def _grounds(self, written: Iterable[Candidate], struck: Iterable[Candidate]) -> list[Step]:
        """The earlier steps, after one step for all that is given."""
        ledger, facts = self.ledger, list[tuple[Candidate, bool]]()
        steps = []
        for candidate, holds in (*((c, True) for c in written), *((c, False) for c in struck)):
            entry = ledger.placed.get(candidate.cell) if holds else ledger.eliminated.get(candidate)
            steps += [self._step(entry)] if entry else []
            facts += [] if entry else [(candidate, holds)]
        text: Text = ["Given: ", listing((self.words.brief(*fact) for fact in facts), most=40)]
        if not facts:
            return steps
        return [given([self._claim(*fact) for fact in facts], Told(text)), *steps]
