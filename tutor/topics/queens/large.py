"""Watch and Why for min-conflicts on a board too large for constraints."""

from __future__ import annotations

import re
from collections import Counter, deque
from collections.abc import Sequence
from functools import partial

from engine.csp.local import events
from engine.events import Event, Run, Steps
from engine.limits import Refused
from engine.queens.repair import Filled, Repaired, min_conflicts
from tutor.draw.layout import Layout, Pane, Tabs, above, beside
from tutor.draw.table import bar, table
from tutor.draw.text import Line, Size, Span, Target, Text, advice, counted, fill, listing, wrap
from tutor.families.csp.local import panes, wording
from tutor.families.csp.local.state import PLOTTED
from tutor.families.csp.model import pointed_variable, variable_target
from tutor.study.reasons import Answer, Question
from tutor.study.view import View
from tutor.topics.queens.board import attacks, draw_sketch

LABELS: dict[type, str] = {Filled: "start", Repaired: "move"}


class Crowd:
    """Where the queens of a very large board stand.

    The rows stay in the events' own batches, so that a copy costs nothing.
    """

    def __init__(self) -> None:
        self.history: deque[tuple[float, float]] = deque(maxlen=PLOTTED)
        self.counts: Counter[str] = Counter()
        self.clear()

    def clear(self) -> None:
        self.batches: list[Sequence[int]] = []
        self.moved: dict[int, int] = {}
        self.attacked: tuple[int, ...] = ()
        self.placed = self.conflicts = 0

    def row(self, column: int) -> int:
        batch, place = divmod(column - 1, len(self.batches[0]))
        return self.moved.get(column, self.batches[batch][place])


class LargeView(View[Crowd]):
    """Watch min-conflicts on a board with too many queens for a constraint on each pair."""

    def __init__(self, size: int, max_steps: int) -> None:
        self.size, self.max_steps = size, max_steps
        self.pseudocode = wording.pseudocode("min-conflicts") | {
            "start": "place the queens greedily"
        }

    def steps(self, run: Run) -> Steps[object]:
        return min_conflicts(self.size, self.max_steps, run)

    def start(self) -> Crowd:
        return Crowd()

    def apply(self, state: Crowd, event: Event) -> None:
        if isinstance(event, Filled | Repaired):
            state.conflicts, state.attacked = event.conflicts, event.attacked
        if isinstance(event, Filled):
            state.batches.append(event.rows)
            state.placed += len(event.rows)
        elif isinstance(event, Repaired):
            state.moved[event.column] = event.new
            state.counts.update(steps=1, moves=int(event.new != event.old))
        elif isinstance(event, events.Restarted):
            state.clear()
        if isinstance(event, Repaired | events.Started):
            state.history.append((state.counts["steps"], state.conflicts))

    def tell(self, state: Crowd, event: Event | None) -> Text:
        match event:
            case None:
                return [
                    f"{self.size:,} queens make {self.size * (self.size - 1) // 2:,} pairs. "
                    "Min-conflicts needs no list of them: it counts the queens on each row and "
                    "diagonal. It starts greedily, then repairs.",
                    advice("Press n to skip to the repairs."),
                ]
            case Filled(first):
                safe = (
                    f"The safe squares have run out: {counted(state.conflicts, 'conflict')} so far."
                    if state.conflicts
                    else "Every one has found a safe square."
                )
                return (
                    f"Columns {first:,} to {state.placed:,} each take a row that the "
                    f"queens so far attack least. {safe}"
                )
            case events.Started(conflicts):
                return (
                    f"The greedy start leaves {counted(conflicts, 'conflict')} among "
                    f"{self.size:,} queens. That number hardly grows with the board, "
                    "and neither does the number of repairs."
                )
            case Repaired(column, old, new, before, after, histogram):
                lead = fill("{} is attacked by {}. ", _names([column]), _names(before))
                ties = histogram[min(len(after), 3)]
                best = f"{counted(ties, 'row')} with {counted(len(after), 'attacker')}"
                if new == old:
                    return [lead, f"The best on offer is {best}, its own included, and it stays."]
                end: Text = fill("It now attacks {}.", _names(after)) if after else "It is safe."
                return [
                    lead,
                    f"The best on offer is {best}, so it moves from row {old:,} to {new:,}. ",
                    end,
                ]
            case events.Satisfied():
                return (
                    f"Solved: none of the {self.size:,} queens attacks another, "
                    f"after only {counted(state.counts['moves'], 'move')}."
                )
        return wording.tell_ending(event)

    def code_line(self, state: Crowd, event: Event) -> str:
        return LABELS.get(type(event)) or wording.code_line(event)

    def scene(
        self, state: Crowd, event: Event | None, room: Size, shared: Sequence[Pane]
    ) -> Layout:
        marked = dict.fromkeys(state.attacked, "clash")
        if isinstance(event, Repaired):
            marked[event.column] = "focus"
        sketch = partial(draw_sketch, self.size, state.placed, state.row, marked)
        board = Pane("Board", sketch, "dots: a sample; ♛ under attack", room.width // 2)
        rows = Pane("Rows of the column", partial(_histogram, event), size=7)
        plot = panes.plot_pane(state.history)
        if room.height >= 26:
            return beside(board, above(rows, plot, Tabs(shared) if shared else plot))
        return beside(board, above(rows, Tabs([plot, *shared])))

    def counters(self, state: Crowd) -> Sequence[str]:
        return [
            f"{state.placed:,} placed",
            counted(state.conflicts, "conflict"),
            counted(state.counts["moves"], "move"),
        ]

    def questions(self, state: Crowd, event: Event | None, target: Target) -> Sequence[Question]:
        name = pointed_variable(target)
        columns = [int(name[1:])] if name else state.attacked[:9]
        found = [
            Question(fill("Who attacks {}?", _names([c])), partial(_attackers, state, c))
            for c in columns
        ]
        return [*found, Question("Why are so few repairs needed?", _few_repairs)]

    def ask(self, state: Crowd, fact: str) -> Answer:
        match = re.match(r"\s*[Qq]?(\d{1,9})\b", fact)
        if not (match and 1 <= int(match[1]) <= state.placed):
            raise Refused(
                "on a large board you can ask only about a queen that is placed",
                "Name one, such as Q1.",
            )
        return _attackers(state, int(match[1]))


def _names(columns: Sequence[int]) -> Text:
    return listing((Span(f"Q{column}", "bold") for column in columns), most=4)


def _histogram(event: Event | None, size: Size) -> list[Line]:
    if not isinstance(event, Repaired):
        return wrap(Span("Each repair weighs every row of one column here.", "dim"), size.width)
    best, length = min(len(event.after), 3), max(4, size.width - 24)
    rows: list[list[Text]] = [
        [
            Span(label, "done" if n == best else ""),
            f"{count:,}",
            bar(count, max(event.histogram), length),
        ]
        for n, (label, count) in enumerate(zip(("0", "1", "2", "3+"), event.histogram, strict=True))
    ]
    return table(rows, ["attackers", "rows".rjust(9), ""], "<>")


def _attackers(state: Crowd, column: int) -> Answer:
    row = state.row(column)
    others = [c for c in state.attacked if attacks((column, row), (c, state.row(c)))]
    grounds = [
        Question(
            [
                _names([c]),
                f" is in row {state.row(c):,}",
                ", on its diagonal" if state.row(c) != row else "",
            ],
            partial(_attackers, state, c),
        )
        for c in others
    ]
    text = [_names([column]), f" is in row {row:,}, with {counted(len(others), 'attacker')}."]
    return Answer(text, grounds, [variable_target(f"Q{c}") for c in (column, *others)])


def _few_repairs() -> Answer:
    return Answer(
        "A good share of the diagonals stays empty, so a queen finds a safe square as "
        "long as more than a few rows are free. Only the last queens cannot, however "
        "large the board."
    )
