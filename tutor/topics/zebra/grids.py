"""A logic grid: its marks pair items, and its steps reason across the blocks."""

from __future__ import annotations

from collections import Counter
from collections.abc import Collection, Iterator, Sequence
from functools import cached_property, partial

from engine.csp.outcome import CspOutcome, Wanted
from engine.csp.problem import Assignment, Value
from engine.events import Run
from engine.limits import Refused
from engine.zebra.grid import Deduction, Mark
from engine.zebra.grids.deductions import GridReasoner
from engine.zebra.grids.links import LinkExplainer
from engine.zebra.grids.puzzle import LogicGrid, conjuncts
from engine.zebra.grids.triangle import Triangle
from engine.zebra.puzzle import Combined, Comparison, Relation, Statement, same, simple_parts
from puzzles.text.source import quoted
from tutor.draw.layout import FRAME, Layout, Pane, Picture, Tabs, above, beside
from tutor.draw.text import Size, Target, Text, fill, listing
from tutor.families.csp.model import Shown, variable_target
from tutor.topics.zebra.model import Lighting, PuzzleModel
from tutor.topics.zebra.triangle import Drawing, draw_rows, rows_width

CLUES = 32  # the fewest columns that the clues get beside the grid


class GridModel(PuzzleModel):
    """The board and the words for a logic grid, with every category against every other."""

    puzzle: LogicGrid
    value_noun = "row"
    introduction = (
        "Each item goes with one item of every other category. A cell pairs the item of its row "
        "with that of its column."
    )
    instructions = (
        "A cell pairs the item of its row with that of its column. Tick (enter) if they must go "
        "together, and cross (space) if they cannot. Mark only what follows from the clues."
    )
    complete = "Every item has its partners."
    pseudocode = {  # noqa: RUF012
        "last-item": "  tick a line's last cell",
        "carried": "  copy marks across a tick",
        "clue": "  mark what one clue forces",
        "spent": "    set it aside once used up",
        "no-overlap": "  part two with no common option",
    }

    @cached_property
    def reasoner(self) -> GridReasoner:
        return GridReasoner(self.puzzle, self.csp)

    def solve_quickly(self, wanted: Wanted, run: Run) -> CspOutcome:
        if wanted.most is None:
            return super().solve_quickly(wanted, run)
        explainer = LinkExplainer(self.puzzle, self.csp, self.puzzle.rules)
        found: list[Assignment] = [*explainer.links.two_solutions(explainer.switches)]
        run.stats.update({x: explainer.links.oracle.stats()[x] for x in ("decisions", "conflicts")})
        return CspOutcome(
            "solved" if found else "unsatisfiable", found[: wanted.most], algorithm="sat"
        )

    def _head(self, row: Value) -> str:
        return self.puzzle.categories[self.puzzle.first][int(row) - 1]

    def fact(self, variable: str, value: Value) -> Text:
        if variable == self._head(value):
            return [self.name(variable), f" is in row {value}"]
        return [self.name(variable), f" is in row {value}, with {self._head(value)}"]

    def marked(self, marks: Sequence[Mark], firmly: bool = False) -> Text:
        verbs = " cannot go with " if firmly else " does not go with ", " goes with "
        parts: list[Text] = [
            [self.name(item), verbs[holds], listing(others, "and" if holds else "or", most=9)]
            for item, others, holds in self._grouped(marks)
        ]
        if len(parts) == 2 and len(marks) > 2:
            return [parts[0], ", and ", parts[1]]
        return listing(parts, most=5)

    def _grouped(self, marks: Sequence[Mark]) -> Iterator[tuple[str, list[str], bool]]:
        """Marks of one item are said together, the item with most of them first."""
        left = list(marks)
        while left:
            ends = ((x, m.holds) for m in left for x in self._oriented(m))
            (item, holds), _ = Counter(ends).most_common(1)[0]
            own = [m for m in left if m.holds == holds and item in m[:2]]
            yield item, [m.house if m.item == item else m.item for m in own], holds
            left = [m for m in left if m not in own]

    def _oriented(self, mark: Mark) -> tuple[str, str]:
        """A name makes a better subject than a number."""
        numbered = (
            any(c.isdecimal() for c in mark.item)
            or self.puzzle.category[mark.item] in self._ordered
        )
        return (mark.house, mark.item) if numbered else (mark.item, mark.house)

    @cached_property
    def _ordered(self) -> set[str]:
        return {order.scale.category for order in self.reader.spotter.orders}

    def about(self, mark: Mark, why: bool) -> Text:
        item, other = self._oriented(mark)
        if not why:
            return fill("Can {} go with {}?", self.name(item), other)
        return fill(
            "Why does {} {} with {}?", self.name(item), "go" if mark.holds else "not go", other
        )

    def by_clue_alone(self, step: Deduction) -> Text:
        statement = getattr(self.csp.constraints[step.clue or 0], "statement", None)
        if (
            isinstance(statement, Relation)
            and statement.kind == "different"
            and len(step.marks) > 2
        ):
            return "So no two of them go together: cross out each pair."
        if isinstance(statement, Comparison) and any(
            statement.scale.category in map(self.puzzle.category.get, m[:2]) for m in step.marks
        ):
            return fill("To leave room for the difference, {}.", self.marked(step.marks, True))
        return fill("So {}.", self.marked(step.marks, True))

    def _line(self, marks: Sequence[Mark]) -> tuple[str, str]:
        """The item that all these marks have, and the category of their other ends."""
        item = next(x for x in self._oriented(marks[0]) if all(x in mark[:2] for mark in marks))
        return item, self.puzzle.category[
            marks[0].house if marks[0].item == item else marks[0].item
        ]

    def _third(self, step: Deduction) -> tuple[str, list[str], list[str]]:
        """For no overlap: the third category, and what each of the two has left in it."""
        one, other = self._oriented(step.marks[0])
        name = self.puzzle.category[next(x for x in step.grounds[0][:2] if x not in (one, other))]
        left = (
            [
                x
                for x in self.puzzle.categories[name]
                if self.puzzle.link(y, x, False) in step.grounds
            ]
            for y in (one, other)
        )
        return name, next(left), next(left)

    def by_rules(self, step: Deduction) -> Text:
        result, grounds = self.marked(step.marks, True), step.grounds
        match step.rule:
            case "last-item":
                item, category = self._line([*step.marks, *grounds])
                return fill(
                    "Under {}, all else is crossed out for {}. So {}.",
                    category,
                    self.name(item),
                    result,
                )
            case "no-item":
                item, category = self._line(grounds)
                return fill(
                    "Now everything under {} is crossed out for {}.", category, self.name(item)
                )
            case "carried":
                return fill(
                    "Look across the grid: {}, and {}. So {}.",
                    self.marked(grounds[:1]),
                    self.marked(grounds[1:]),
                    result,
                )
            case "torn":
                return fill(
                    "Now {}, and yet {}.", self.marked(grounds[:2]), self.marked(grounds[2:])
                )
            case "no-overlap":
                return fill(
                    "Nothing under {} suits both: {}. So {}.",
                    self._third(step)[0],
                    self.marked(grounds),
                    result,
                )
        return fill(
            "A line of a block has only one tick, and {}. So {}.", self.marked(grounds), result
        )

    def dead_end(self, step: Deduction) -> Text:
        if step.rule == "torn":
            return fill("But {}", self.marked(step.grounds[2:]))
        item, category = self._line(step.grounds)
        return fill("But then {} has nothing left under {}", self.name(item), category)

    def nudge(self, step: Deduction) -> tuple[Text, Text]:
        match step.rule:
            case "last-item":
                item, category = self._line([*step.marks, *step.grounds])
                return fill(
                    "Look at {}, under {}.", self.name(item), category
                ), "Each line of a block has one tick. Which cell is left?"
            case "carried":
                return fill(
                    "Use the tick: {}.", self.marked(step.grounds[:1])
                ), "What is marked for one of them holds for the other too."
            case "no-overlap":
                both = self.names(self._oriented(step.marks[0]))
                return fill(
                    "Compare {}, under {}.", both, self._third(step)[0]
                ), "If they went together, which item there would they share?"
        item = next(self._grouped(step.marks))[0]
        given = [", given that ", self.marked(step.grounds)] if step.grounds else ""
        return "", fill("What can go with {}{}?", self.name(item), given)

    def as_marks(self, statement: Statement) -> list[Mark]:
        marks: list[Mark] = []
        for part in conjuncts(statement):
            denied = isinstance(part, Combined) and part.needs == "none"
            for one in part.parts if isinstance(part, Combined) and denied else (part,):
                if (
                    not isinstance(one, Relation)
                    or one.kind != "same"
                    or len({*map(self.puzzle.category.get, one.items)}) < 2
                ):
                    return []
                marks.append(self.puzzle.link(one.items[0], one.items[1], not denied))
        return marks

    def as_statement(self, mark: Mark) -> Statement:
        return same(*self._oriented(mark), mark.holds)

    def find_column(self, item: str, text: str) -> Mark:
        house = f"house {text}" if self.puzzle.added and text not in self.puzzle.category else ""
        other = house if house in self.puzzle.category else self.find_variable(text)
        if (category := self.puzzle.category[item]) == self.puzzle.category[other]:
            raise Refused(
                f"{item} and {other} are both of {quoted(category)}",
                "Pair items of two categories.",
            )
        return self.puzzle.link(item, other)

    def find_binding(self, text: str) -> tuple[str, Value]:
        """A row may be named by its item of the first category."""
        name, _, value = text.rpartition("=")
        heads = self.puzzle.categories[self.puzzle.first]
        if value.strip() in heads:
            return self.find_variable(name), heads.index(value.strip()) + 1
        return super().find_binding(text)

    def _partner(self, solution: Assignment, item: str, category: str) -> Mark:
        items = self.puzzle.categories[category]
        return self.puzzle.link(item, next(x for x in items if solution[x] == solution[item]))

    def tick_in(self, solution: Assignment, mark: Mark) -> Mark:
        item, other = self._oriented(mark)
        return self._partner(solution, item, self.puzzle.category[other])

    def witness(self, solution: Assignment, statement: Statement) -> Text:
        puzzle, ticks = self.puzzle, dict[Mark, None]()
        for part in simple_parts(statement):
            category = puzzle.axis(part) or puzzle.category[part.items[-1]]
            ticks |= {
                self._partner(solution, x, category): None
                for x in part.items
                if puzzle.category[x] != category
            }
        return self.marked(list(ticks)) if ticks else "they are two items of one category"

    def draw_empty(self, size: Size) -> Picture:
        return Drawing(Triangle(self.puzzle), Lighting()).draw(size)

    def draw_answer(self, solution: Assignment, lit: Collection[str], size: Size) -> Picture:
        return draw_rows(
            self.puzzle, solution, {variable_target(x): "focus" for x in lit}, size, lit
        )

    @property
    def answer_width(self) -> int:
        return rows_width(self.puzzle)

    def layout(
        self,
        grid: Triangle,
        lighting: Lighting,
        clues: Pane,
        room: Size,
        shared: Sequence[Pane] = (),
    ) -> Layout:
        drawing = Drawing(grid, lighting)
        framed = drawing.least_height <= room.height - FRAME.height
        frame = FRAME if framed else Size(1, 0)
        most = Size(
            room.width - max(CLUES, room.width * 2 // 5) - frame.width, room.height - frame.height
        )
        wide = min(drawing.size(most).width + frame.width, room.width - CLUES + 6)
        legend = (
            "✓ is  × is not  ? only supposed" if lighting.supposed else "✓ together  × not  · open"
        )
        board = Pane("Grid", drawing.draw, legend, max(wide, 34), framed)
        answer = Pane("Answer", partial(draw_rows, self.puzzle, grid.placed, {}))
        tall = self.puzzle.size + 1 + FRAME.height
        if room.height < tall + 18:
            return beside(board, Tabs([clues, answer, *shared], alone=True))
        rest = Tabs([answer, *shared], max(tall, room.height // 3), alone=True)
        return beside(board, above(clues, rest))

    def board(self, shown: Shown, room: Size) -> Pane:
        """For the algorithms of every CSP: the rows as far as they are filled."""
        lit: dict[Target, str] = {variable_target(x): shown.style(x) for x in self.puzzle.category}
        size = min(max(self.answer_width, 36) + FRAME.width, room.width * 3 // 5)
        return Pane(
            "Rows", partial(draw_rows, self.puzzle, shown.assignment, lit, spare=True), size=size
        )
