"""A row of houses: a variable for each item, whose value is its house."""

from __future__ import annotations

from collections.abc import Collection, Iterable, Sequence
from functools import cached_property, partial

from engine.csp.problem import Assignment, Value
from engine.zebra.deductions import HouseReasoner
from engine.zebra.grid import Deduction, Grid, Mark
from engine.zebra.puzzle import Combined, Relation, Statement, negation
from tutor.draw.layout import FRAME, Layout, Pane, Picture, Tabs, above, beside
from tutor.draw.text import Line, Size, Span, Target, Text, fill, listing, pad, width, wrap
from tutor.families.csp.model import Shown, variable_target
from tutor.topics.zebra.board import (
    LEGEND,
    ShownGrid,
    draw_grid,
    draw_houses,
    grid_size,
    houses_width,
)
from tutor.topics.zebra.model import Lighting, PuzzleModel, cell_target

BESIDE = 30  # the columns left for an algorithm's own panes


def _houses(numbers: Iterable[int], word: str = "or") -> Text:
    listed = sorted(numbers)
    noun = "houses " if word == "and" and len(listed) > 1 else "house "
    return [noun, listing(map(str, listed), word, most=12)]


class HousesModel(PuzzleModel):
    """The board and the words for a puzzle that sets items against houses."""

    value_noun = "house"
    introduction = (
        "Each house has one item of every category. In the grid a row is an item and a column "
        "is a house."
    )
    instructions = (
        "A row is an item and a column is a house. Tick (enter) where an item must be, and "
        "cross (space) where it cannot be. Mark only what follows from the clues."
    )
    complete = "Every item has its house."
    counting = " Houses count from 1 at the left."
    pseudocode = {  # noqa: RUF012
        "last-house": "  tick an item's last house",
        "last-item": "  tick a house's last item",
        "clue": "  mark what one clue forces",
        "spent": "    set it aside once used up",
    }

    @cached_property
    def reasoner(self) -> HouseReasoner:
        return HouseReasoner(self.puzzle, self.csp)

    def fact(self, variable: str, value: Value) -> Text:
        return [self.name(variable), f" is in house {value}"]

    def marked(self, marks: Sequence[Mark], firmly: bool = False) -> Text:
        groups: dict[tuple[str, bool], list[int]] = {}
        for item, house, holds in marks:
            groups.setdefault((item, holds), []).append(house)
        denial = "cannot be in" if firmly else "is not in"
        return listing(
            [self.name(item), f" {'is in' if holds else denial} ", _houses(numbers)]
            for (item, holds), numbers in groups.items()
        )

    def about(self, mark: Mark, why: bool) -> Text:
        if not why:
            return fill("Can {} be in house {}?", self.name(mark.item), mark.house)
        return fill(
            "Why is {} {} house {}?",
            self.name(mark.item),
            "in" if mark.holds else "not in",
            mark.house,
        )

    def by_clue_alone(self, step: Deduction) -> Text:
        (item, _, holds), scope = step.marks[0], self.reasoner.scopes[step.clue or 0]
        if others := [x for x in scope if x != item]:
            return fill(
                "So {}, or there would be no place for {}.",
                self.marked(step.marks, True),
                self.names(others),
            )
        houses = _houses((mark.house for mark in step.marks), "and")
        return fill("So {} {} for {}.", "tick" if holds else "cross out", houses, self.name(item))

    def by_rules(self, step: Deduction) -> Text:
        item, house, _ = (*step.marks, *step.grounds)[0]
        name, category = self.name(item), self.puzzle.category[item]
        result = self.marked(step.marks, True)
        match step.rule:
            case "last-house":
                return fill("Every other house is crossed out for {}, so {}.", name, result)
            case "last-item":
                others = self.names(ground.item for ground in step.grounds)
                verb = "is" if len(step.grounds) == 1 else "are"
                return fill(
                    "House {} needs its {}, and {} {} crossed out there. So {}.",
                    house,
                    category,
                    others,
                    verb,
                    result,
                )
            case "no-house":
                return fill(
                    "Now every house is crossed out for {}, which has to be somewhere.", name
                )
            case "no-item":
                return [f"Now house {house} has no {category} left: every one is crossed out."]
        rule = (
            "An item is in only one house"
            if step.grounds[0].item == item
            else f"A house has only one {category}"
        )
        return fill("{}, and {}. So {}.", rule, self.marked(step.grounds), result)

    def dead_end(self, step: Deduction) -> Text:
        item, house, _ = step.grounds[0]
        if step.rule == "no-house":
            return fill("But then {} has no house", self.name(item))
        return f"But then house {house} has no {self.puzzle.category[item]}"

    def nudge(self, step: Deduction) -> tuple[Text, Text]:
        item, house, _ = step.marks[0]
        if step.rule == "last-item":
            category = self.puzzle.category[item]
            return (
                f"Look at house {house}, under {category}.",
                f"Every house has its {category}. Which is left for house {house}?",
            )
        where = fill("Look along the row of {}.", self.name(item))
        if step.rule == "last-house":
            return where, "Every item is in some house. Which is not crossed out?"
        given = [", given that ", self.marked(step.grounds)] if step.grounds else ""
        return where, fill("Where can {} be{}?", self.name(item), given)

    def as_marks(self, statement: Statement) -> list[Mark]:
        match statement:
            case Relation("at", (item,), (house,)):
                return [Mark(item, house)]
            case Combined("none", (Relation("at", (item,), houses),)):
                return [Mark(item, house, False) for house in houses]
        return []

    def as_statement(self, mark: Mark) -> Statement:
        at = Relation("at", (mark.item,), (mark.house,))
        return at if mark.holds else negation(at)

    def find_column(self, item: str, text: str) -> Mark:
        return Mark(item, self.find_value(item, text))

    def tick_in(self, solution: Assignment, mark: Mark) -> Mark:
        return Mark(mark.item, solution[mark.item])

    def draw_empty(self, size: Size) -> Picture:
        return draw_grid(ShownGrid(self.puzzle, Grid(self.puzzle).open, {}), size)

    def draw_answer(self, solution: Assignment, lit: Collection[str], size: Size) -> Picture:
        placed = {item: int(house) for item, house in solution.items()}
        styles = {cell_target(item, placed[item]): "focus" for item in lit}
        left = {item: (house,) for item, house in placed.items()}
        return draw_houses(ShownGrid(self.puzzle, left, placed, styles, starred=lit), size)

    @property
    def answer_width(self) -> int:
        return houses_width(self.puzzle)

    def layout(
        self, grid: Grid, lighting: Lighting, clues: Pane, room: Size, shared: Sequence[Pane] = ()
    ) -> Layout:
        sheet = ShownGrid(self.puzzle, grid.open, grid.placed, *lighting)
        legend = "✓ is  × is not  ? only supposed" if sheet.supposed else LEGEND
        board = Pane("Grid", partial(draw_grid, sheet), legend)
        houses = Pane("Houses", partial(draw_houses, sheet))
        street = len(self.puzzle.categories) + 1 + FRAME.height
        if room.width >= 110 and room.height >= 24:
            left = max(
                room.width * 11 // 20, min(houses_width(self.puzzle) + FRAME.width, room.width - 44)
            )
            count, spare = len(self.reasoner.scopes), room.height - 13
            tall = min(spare, count * (2 if 2 * count <= spare else 1) + 2) + FRAME.height
            side = above(clues.sized(tall), Tabs(shared)) if shared else clues
            return beside(above(board, houses.sized(street + 2), size=left), side)
        most = Size(
            room.width - FRAME.width, max(room.height - street, self.puzzle.size + 3) - FRAME.height
        )
        height = min(grid_size(sheet, most).height, most.height) + FRAME.height
        narrowest = 7 * self.puzzle.size + 1 + FRAME.width  # six letters of each name
        if room.width - narrowest < 33:
            return above(board.sized(height), Tabs([clues, houses, *shared]))
        wide = max(
            narrowest, min(max(houses_width(self.puzzle) + FRAME.width, 34), room.width - 40)
        )
        return above(board.sized(height), beside(houses.sized(wide), Tabs([clues, *shared])))

    def board(self, shown: Shown, room: Size) -> Pane:
        sheet = self._sheet(shown)
        inner = Size(
            max(room.width * 3 // 5, room.width - BESIDE - 20) - FRAME.width,
            room.height - FRAME.height - 2,
        )
        inner = inner._replace(width=min(max(inner.width, 46), room.width - FRAME.width))
        wanted = max(grid_size(sheet, inner).width, min(inner.width, 40))

        def draw(size: Size) -> Picture:
            grid = draw_grid(sheet, Size(size.width, size.height - 2))
            spare = size.height - len(grid.lines) - 3
            blocks: list[Sequence[Line]] = [grid.lines]
            if spare > len(self.puzzle.categories) and size.width >= 7 * self.puzzle.size:
                blocks.insert(0, [*draw_houses(sheet, Size(size.width, spare)).lines, []])
            lines = [row for block in blocks for row in _centred(block, size.width)]
            clue = shown.constraint
            if clue is not None and clue not in self.puzzle.rules:
                label = Span(f"Clue {self.number(clue)}", "cause")
                lines += wrap([label, " ", self.csp.constraints[clue].label], size.width)[:2]
            return Picture(lines, row=grid.row)

        return Pane("Grid", draw, size=wanted + FRAME.width)

    def _sheet(self, shown: Shown) -> ShownGrid:
        placed = {item: int(house) for item, house in shown.assignment.items()}
        candidates = shown.candidates or self.csp.domains.__getitem__
        left = {
            x: [
                h
                for h in ((placed[x],) if x in placed else candidates(x))
                if (x, h) not in shown.struck
            ]
            for x in self.puzzle.category
        }
        lit: dict[Target, str] = {}
        for item in (*shown.causes, *shown.focus, *shown.clashes):
            lit[variable_target(item)] = shown.style(item)
            if item in placed:
                lit[cell_target(item, placed[item])] = shown.style(item)
        lit |= {cell_target(x, int(h)): shown.style(x) or "focus" for x, h in shown.struck}
        return ShownGrid(self.puzzle, left, placed, lit, named=True)


def _centred(lines: Sequence[Line], length: int) -> list[Line]:
    widest = max(map(width, lines))
    return [pad(pad(row, widest), max(length, widest), "centre") for row in lines]
