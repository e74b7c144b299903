"""Watch, for solving by reasoning."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import partial

from engine.events import Event, Run, Steps
from engine.sudoku import events
from engine.sudoku.events import Deduction, Link
from engine.sudoku.human import TECHNIQUES, reason
from tutor.draw.layout import Layout, Pane, Tabs, beside
from tutor.draw.text import Size, Target, Text, counted
from tutor.study.reasons import Answer, Question
from tutor.study.view import Diagram, View
from tutor.topics.sudoku import board, lighting, panes, why, wording
from tutor.topics.sudoku.ledger import Ledger, blockers, depths
from tutor.topics.sudoku.model import SudokuModel

LEGEND = "[1] given  (1) deduced  123 pencil marks"
LINKS = events.Supposed, events.Followed, events.Contradicted


@dataclass
class SudokuState:
    """The grid so far, and any argument from a supposition that is under way."""

    ledger: Ledger
    links: list[Link]  # of the argument that is open


class ReasoningView(View[SudokuState]):
    """Watch a Sudoku being solved, always by the easiest technique that applies."""

    pseudocode = wording.PSEUDOCODE

    def __init__(self, model: SudokuModel) -> None:
        self.model, self.words = model, wording.Words(model.givens, model.struck)

    def steps(self, run: Run) -> Steps[object]:
        return reason(self.model.givens, run, self.model.struck)

    def start(self) -> SudokuState:
        return SudokuState(Ledger(self.model.start), [])

    def apply(self, state: SudokuState, event: Event) -> None:
        if isinstance(event, LINKS):
            state.links.append(event)
        elif isinstance(event, events.Placed | events.Eliminated):
            state.ledger.enter(Deduction(event, tuple(state.links)))
            state.links = []

    def tell(self, state: SudokuState, event: Event | None) -> Text:
        ledger, words = state.ledger, self.words
        match event:
            case None if self.model.struck:
                return (
                    "The pencil marks are those that came with the puzzle, less any that a given "
                    "rules out. Each step takes the easiest technique that writes a digit or "
                    "removes a mark. Nothing is guessed."
                )
            case None:
                return (
                    "An empty cell's pencil marks are the digits that its row, column and box (its "
                    "units) still allow. Each step takes the easiest technique that writes a digit "
                    "or removes a mark. Nothing is guessed."
                )
            case events.Missed(family):
                return f"{wording.MISSED[family]} Try something harder."
            case events.Supposed() | events.Followed() | events.Contradicted():
                return words.link(event, depths(state.links)[-1])
            case events.Solved():
                rating = wording.rating(ledger.used) if ledger.used else ""
                return f"Solved. Every step was forced, so this is the only solution. {rating}"
            case events.Ambiguous(first, second):
                return ["Reasoning can go no further. ", words.several(first, second)]
            case events.Impossible(givens):
                return words.impossible(givens)
            case events.Stuck():
                return (
                    "The puzzle has one solution, but the next step needs an argument beyond the "
                    "limit. Choose another algorithm to finish it."
                )
        assert ledger.last is not None
        return words.step(ledger.last)

    def _technique(self, state: SudokuState, event: Event | None) -> str:
        """Or for a miss, the family."""
        if isinstance(event, events.Missed):
            return event.family
        return str(getattr(state.links[0] if state.links else event, "technique", ""))

    def code_line(self, state: SudokuState, event: Event) -> str:
        name = self._technique(state, event)
        return TECHNIQUES[name].family if name in TECHNIQUES else name or "end"

    def scene(
        self, state: SudokuState, event: Event | None, room: Size, shared: Sequence[Pane]
    ) -> Layout:
        givens, ledger, links = self.model.givens, state.ledger, tuple(state.links)
        position = ledger.position
        sheet, note = (
            board.ShownSudoku(givens, position.grid, position.marks),
            LEGEND,
        )
        if isinstance(event, events.Ambiguous | events.Impossible):
            return self._verdict(event, room)
        if links:
            sheet = lighting.argument_sheet(givens, position, links)
            note = "lit marks would be true, and struck ones false"
        elif isinstance(event, events.Placed | events.Eliminated) and ledger.last:
            sheet, links = lighting.step_sheet(givens, ledger.last), ledger.last.links
            gone = (c for c in event.removed if not sheet.grid[c.cell])
            note = " ".join(self.words.brief(candidate, False) for candidate in gone)
        ladder = panes.ladder_pane(ledger.used, self._technique(state, event))
        others = [ladder, *reversed(shared)]
        if links:
            others = [panes.argument_pane(self.words, links), *reversed(shared), ladder]
        return panes.arrange(replace(sheet, steady=self.model.start.marks), room, note, others)

    def _verdict(self, event: events.Ambiguous | events.Impossible, room: Size) -> Layout:
        givens = self.model.givens
        if isinstance(event, events.Ambiguous):
            return Pane(
                "Two solutions", partial(board.two_solutions, givens, event.first, event.second)
            )
        clash = board.lit_givens(givens, event.givens)
        whole = board.pane(replace(clash, grid=givens), room).sized(None)
        if 2 * (board.pane(clash, room).size or 0) > room.width:
            return Tabs([whole, why.picture(clash, "The givens that clash")])
        return beside(whole, why.picture(clash, "The givens that clash"))

    def counters(self, state: SudokuState) -> Sequence[str]:
        ledger = state.ledger
        return [
            f"{ledger.position.grid.count(0)} empty",
            f"{counted(len(ledger.placed), 'digit')} written",
            f"{counted(len(ledger.eliminated), 'mark')} eliminated",
        ]

    def questions(
        self, state: SudokuState, event: Event | None, target: Target
    ) -> Sequence[Question]:
        return why.SudokuReasons(self.model, state.ledger).questions(target)

    def ask(self, state: SudokuState, fact: str) -> Answer | None:
        return why.ask(self.model, state.ledger, fact)

    def diagram(self, state: SudokuState) -> Diagram | None:
        """Which steps each step rests on."""
        ledger, words = state.ledger, self.words
        nodes, edges = {}, []
        entries = {id(e): e for e in (*ledger.placed.values(), *ledger.eliminated.values())}
        number = {key: str(n) for n, key in enumerate(entries)}
        for key, entry in entries.items():
            step = entry.step
            holds = isinstance(step, events.Placed)
            facts = [step.candidate] if isinstance(step, events.Placed) else step.removed
            told = " ".join(words.brief(fact, holds) for fact in facts)
            nodes[number[key]] = f"{wording.title(step.technique)}: {told}"
            seen, rest = blockers(ledger.givens, entry.before.grid, entry.absent())
            earlier = [*map(ledger.placed.get, seen), *map(ledger.eliminated.get, rest)]
            edges += [(number[id(other)], number[key]) for other in earlier if other]
        return Diagram(nodes, list(dict.fromkeys(edges))) if nodes else None
