"""What the three methods' views share, and the view of the graphical one."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import TypeVar

from engine.events import Event, Run, Steps
from engine.lp import events
from engine.lp.events import Spot
from engine.lp.plane import Plane, graphical
from engine.lp.program import ZERO, Program
from tutor.draw.layout import Layout, Pane, Picture, Tabs, above, beside
from tutor.draw.table import table
from tutor.draw.text import Size, Span, Target, Text, counted, fill, line, listing
from tutor.study.reasons import Question
from tutor.study.view import View
from tutor.topics.lp import why, writing
from tutor.topics.lp.panes import program_lines, program_pane
from tutor.topics.lp.region import RegionChart, Sketch

S = TypeVar("S")


class ProgramView(View[S]):
    """A view of a linear program."""

    program: Program

    def questions(self, state: S, event: Event | None, target: Target) -> Sequence[Question]:
        return why.questions(self.program, target)


def relaxed_note(program: Program) -> str:
    return "Fractions are allowed here: this is the relaxation. " if program.integers else ""


def corners_pane(plane: Plane, corners: Sequence[Spot], valued: Sequence[Spot]) -> Pane:
    def draw(size: Size) -> Picture:
        rows: list[list[Text]] = [
            [
                Span(writing.pair(spot), "bold" if spot in valued[-1:] else "", ("corner", spot)),
                writing.number(plane.value(spot)) if spot in valued else "",
            ]
            for spot in corners
        ]
        header = [f"({', '.join(plane.program.variables)})", plane.program.name]
        lines = table(rows, header, "<>") if rows else [line(Span("None yet.", "dim"))]
        return Picture(lines, row=corners.index(valued[-1]) + 1 if valued else 0)

    return Pane("Corners", draw)


def plane_scene(region: Pane, listed: Pane, rows: int, room: Size, rest: Sequence[Pane]) -> Layout:
    side = above(listed.sized(min(rows + 2, room.height // 2)), Tabs(rest))
    return beside(region.sized(room.width * 11 // 20), side)


@dataclass
class Drawn:
    """How far the drawing has got."""

    conditions: list[int] = field(default_factory=list)
    corners: tuple[Spot, ...] = ()
    passed: list[Spot] = field(default_factory=list)


class GraphicalView(ProgramView[Drawn]):
    """Watch the graphical method: half-planes, and then the objective line."""

    pseudocode = {  # noqa: RUF012
        "each": "for each constraint",
        "cut": "  draw its line, keep its side",
        "empty": "  nothing left: infeasible",
        "corners": "find the region's corners",
        "slide": "slide the objective line",
        "last": "its last point is the best",
        "endless": "if there is no last: unbounded",
    }

    def __init__(self, program: Program) -> None:
        self.note, self.program = relaxed_note(program), program.relaxed()
        self.plane = Plane(self.program)
        self.chart = RegionChart(self.plane)

    def steps(self, run: Run) -> Steps[object]:
        return graphical(self.program, run)

    def start(self) -> Drawn:
        return Drawn()

    def apply(self, state: Drawn, event: Event) -> None:
        match event:
            case events.HalfPlaneAdded(condition):
                state.conditions.append(condition)
            case events.RegionFound(corners):
                state.corners = corners
            case events.LineSlid(corner):
                state.passed.append(corner)

    def tell(self, state: Drawn, event: Event | None) -> Text:
        program = self.program
        match event:
            case events.HalfPlaneAdded(condition, effect):
                after = {"nothing": " That cuts nothing away.", "empties": " Nothing is left."}
                return [self._half_plane(condition), after.get(effect, "")]
            case events.RegionFound(corners, bounded):
                if not corners:
                    return "The shaded points meet every constraint. This region has no corner."
                return fill(
                    "The shaded points meet every constraint. The region {}has {}: {}.",
                    "" if bounded else "goes on without end, and ",
                    counted(len(corners), "corner"),
                    listing(map(writing.pair, corners), most=6),
                )
            case events.LineSlid(corner, value):
                return self._slid(state, corner, f"{program.name} = {writing.number(value)}")
            case events.Answered("solved", point) if point is not None:
                said = writing.verdict(program, "solved", point)
                level = program.value(point)
                if sum(self.plane.value(spot) == level for spot in self.plane.region) > 1:
                    whole = "all of the region" if not program.objective else "a whole edge"
                    return fill(
                        "{} The line lies on {}, where every point is as good.", said, whole
                    )
                return ["Any further, and the line would leave the region. ", said]
            case events.Answered("unbounded"):
                said = writing.verdict(program, "unbounded", None)
                return ["However far the line slides, it still meets the region. ", said]
            case events.Answered(status, point):
                return writing.verdict(program, status, point)
        return fill(
            "{}We {} {}. Each constraint keeps one side of a line, and what all of them keep is "
            "the feasible region.",
            self.note,
            writing.aim(program),
            writing.objective(program),
        )

    def _half_plane(self, condition: int) -> Text:
        row, cited = self.program.conditions[condition], writing.cited(self.program, condition)
        a, b = self.plane.spot(row.terms)
        if not (a or b):
            return fill("{} has no variables, so it has no line.", cited)
        if a and b:
            ends = [(row.bound / a, ZERO), (ZERO, row.bound / b)]
            ends = ends if row.bound else [(ZERO, ZERO), (abs(b), -a if b > 0 else a)]
            drawn = f"the line through {writing.pair(ends[0])} and {writing.pair(ends[1])}"
        else:
            name = self.program.variables[0 if a else 1]
            drawn = f"the line {name} = {writing.number(row.bound / (a or b))}"
        if row.sense == "=":
            return fill("{} is an equation: it keeps only {}.", cited, drawn)
        lower = (row.sense == "<=") == ((b or a) > 0)
        side = ("below" if lower else "above") if b else ("left of" if lower else "right of")
        if not row.bound:
            return fill("{} keeps what is on or {} {}.", cited, side, drawn)
        origin = "meets it" if row.slack(self.plane.point((ZERO, ZERO))) > 0 else "does not meet it"
        return fill(
            "{} is bounded by {}. The origin {}, so we keep what is on or {} the line.",
            cited,
            drawn,
            origin,
            side,
        )

    def _slid(self, state: Drawn, corner: Spot, level: str) -> Text:
        program, where = self.program, writing.pair(corner)
        way = "greater" if program.maximize else "smaller"
        if len(state.passed) == 1:
            return fill(
                "The objective line through {} holds all the points where {}. It will slide, "
                "parallel to itself, towards {} values.",
                where,
                level,
                way,
            )
        meeting = writing.names(program, program.tight(self.plane.point(corner)))
        if self.plane.value(state.passed[-2]) == self.plane.value(corner):
            return fill("The same line also passes through {}, so {} there too.", where, level)
        return fill(
            "The line reaches {}, the corner of {}. There {}.", where, meeting, Span(level, "bold")
        )

    def code_line(self, state: Drawn, event: Event) -> str:
        if isinstance(event, events.Answered):
            return {"solved": "last", "unbounded": "endless"}.get(event.status, "empty")
        return {events.HalfPlaneAdded: "cut", events.RegionFound: "corners"}.get(
            type(event), "slide"
        )

    def scene(
        self, state: Drawn, event: Event | None, room: Size, shared: Sequence[Pane]
    ) -> Layout:
        program = self.program
        lit = event.condition if isinstance(event, events.HalfPlaneAdded) else None
        here = state.passed[-1] if state.passed else None
        level = None if here is None else self.plane.value(here)
        if isinstance(event, events.Answered) and event.status == "unbounded":
            seen = self.plane.within(self.chart.window, program.conditions)
            levels = sorted(map(self.plane.value, seen), reverse=not program.maximize)
            here, level = None, (levels[0] + 5 * levels[-1]) / 6 if levels else None
        spots = {spot: Span("●", "bold") for spot in state.corners}
        sketch = Sketch(state.conditions, lit=lit, level=level, spots=spots, here=here)
        sketch.pieces = [()] if state.conditions else []
        styles: dict[Target, str] = {("row", n): "dim" for n in range(len(program.rows))}
        styles |= {("row", n): "focus" if n == lit else "" for n in state.conditions}
        listed = program_pane(program, styles, (lit or 0) + 1)
        corners = corners_pane(self.plane, state.corners, state.passed)
        rest = [corners, *shared] if state.corners else [*shared, corners]
        return plane_scene(self.chart.pane(sketch), listed, len(program_lines(program)), room, rest)

    def counters(self, state: Drawn) -> Sequence[str]:
        drawn = f"{len(state.conditions)} of {counted(len(self.program.conditions), 'constraint')}"
        return [drawn, f"{counted(len(state.passed), 'corner')} passed"]
