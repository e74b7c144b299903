"""Watching the simplex method."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from fractions import Fraction

from engine.events import Event, Run, Steps
from engine.lp import events
from engine.lp.program import Point, Program
from engine.lp.simplex import simplex
from engine.lp.tableau import StandardForm, Tableau
from tutor.draw.layout import Layout, Pane
from tutor.draw.text import Size, Span, Target, Text, counted, fill, listing
from tutor.study.reasons import Question
from tutor.topics.lp import why, why_tableau, writing
from tutor.topics.lp.panes import (
    Lights,
    bottom_name,
    chart_of,
    grid,
    program_pane,
    row_name,
    tableau_scene,
)
from tutor.topics.lp.region import RegionChart, Sketch
from tutor.topics.lp.view import ProgramView, relaxed_note

MAX_PRINTED_COLUMNS = 16  # a wider tableau does not fit a page


@dataclass
class Pivoting:
    """The simplex method so far.

    `shown` runs ahead of `tableau` while the rows of a pivot are being rewritten.
    """

    tableau: Tableau
    shown: Tableau
    written: int = 0  # equations
    column: int | None = None
    row: int | None = None
    fresh: list[int] = field(default_factory=list)
    path: list[Point] = field(default_factory=list)
    pivots: int = 0


def corner_pane(chart: RegionChart | None, tableau: Tableau, path: Sequence[Point]) -> Pane | None:
    if chart is None:
        return None
    spots = [chart.plane.spot(point) for point in path]
    level = chart.plane.value(spots[-1]) if spots and tableau.phase == 2 else None
    marks = {spot: Span("○", "good") for spot in spots}
    return chart.pane(
        Sketch(level=level, path=spots, spots=marks, here=spots[-1] if spots else None)
    )


def standing(tableau: Tableau) -> Text:
    """Where the tableau is, and what that is worth."""
    program, point = tableau.form.program, tableau.point()
    worth = f"{program.name} = {writing.number(program.value(point))}"
    if tableau.phase == 1:
        worth = f"{tableau.form.total} = {writing.number(-tableau.costs[-1])}"
    return fill("{}, where {}", writing.place(program, point), Span(worth, "bold"))


class SimplexView(ProgramView[Pivoting]):
    """Watch the simplex tableau, and with two variables the corner that it stands for."""

    pseudocode = {  # noqa: RUF012
        "equations": "make each constraint an equation",
        "one": "phase 1: bring artificials to 0",
        "two": "phase 2: improve the objective",
        "enter": "  a negative bottom entry enters",
        "leave": "  the least ratio's row leaves",
        "pivot": "  pivot, and repeat",
        "endless": "  no ratio: unbounded",
        "best": "no negative entry: optimal",
    }

    def __init__(self, program: Program, rule: str) -> None:
        self.note, self.program, self.rule = relaxed_note(program), program.relaxed(), rule
        self.form, self.chart = StandardForm(self.program), chart_of(self.program)

    def steps(self, run: Run) -> Steps[object]:
        return simplex(self.program, self.rule, run)

    def start(self) -> Pivoting:
        tableau = self.form.tableau()
        return Pivoting(tableau, tableau)

    def apply(self, state: Pivoting, event: Event) -> None:
        place = self.form.place
        match event:
            case events.EquationMade(row):
                state.written = row + 1
            case events.PhaseBegun(phase, costs):
                begun = replace(state.tableau, phase=phase)
                state.tableau = state.shown = begun.with_row(len(begun.basis), costs)
                state.path = state.path or [begun.point()]
            case events.Entering(variable):
                state.column = place[variable]
            case events.Leaving(variable):
                state.row = state.tableau.basis.index(place[variable])
            case events.DrivenOut(artificial, entering):
                row = state.tableau.basis.index(place[artificial])
                if entering:
                    state.row, state.column = row, place[entering]
                else:
                    state.tableau = state.shown = state.tableau.without(row)
            case events.RowRewritten(row, _, entries):
                state.shown = state.shown.with_row(row, entries)
                if row == state.row and state.column is not None:
                    state.shown = state.shown.exchanged(row, state.column)
                state.fresh.append(row)
            case events.Pivoted():
                state.tableau, state.row, state.column, state.fresh = state.shown, None, None, []
                state.path.append(state.tableau.point())
                state.pivots += 1

    def tell(self, state: Pivoting, event: Event | None) -> Text:
        tableau = state.tableau
        match event:
            case events.EquationMade():
                return self._equation(tableau, event)
            case events.PhaseBegun(phase):
                return self._phase(tableau, phase)
            case events.Entering(variable, cost, rule, tied):
                return self._entering(tableau, Span(variable, "bold"), cost, rule, tied)
            case events.Leaving(variable, ratio, tied):
                return self._leaving(state, Span(variable, "bold"), ratio, tied)
            case events.DrivenOut(artificial, ""):
                return fill(
                    "The row of {} is 0 in every real column: it follows from the others, so "
                    "it goes.",
                    artificial,
                )
            case events.DrivenOut(artificial, entering):
                return fill(
                    "{} is 0 but still basic. Pivoting on {} in its row takes it out, and moves "
                    "nothing.",
                    artificial,
                    entering,
                )
            case events.RowRewritten(row, factor) if row == state.row:
                if factor == 1:
                    return fill(
                        "The pivot is 1 already, so its row stays as it is. It is now the "
                        "row of {}.",
                        state.shown.basic(row),
                    )
                return fill(
                    "The pivot row is divided by {}, so that the pivot becomes 1. It is now the "
                    "row of {}.",
                    str(factor),
                    state.shown.basic(row),
                )
            case events.RowRewritten(row, factor):
                return fill(
                    "{} the row of {}, to make its entry in the pivot column 0.",
                    operation(factor),
                    row_name(tableau, row),
                )
            case events.Pivoted(entering, leaving, moved):
                where = "We move to" if moved else "It is degenerate: we stay at"
                return fill(
                    "The pivot puts {} in the basis in place of {}. {} {}.",
                    entering,
                    leaving,
                    where,
                    standing(tableau),
                )
            case events.Cycled(pivots):
                return fill(
                    "We had this very basis {} pivots ago: the method is going round in a cycle. "
                    "Bland's rule, which always takes the first candidate, cannot cycle, so it "
                    "takes over.",
                    pivots,
                )
            case events.Answered():
                return self._conclusion(state, event)
        return fill(
            "{}We {} {}. Simplex walks from corner to better corner. First each constraint "
            "becomes an equation.",
            self.note,
            writing.aim(self.program),
            writing.objective(self.program),
        )

    def _equation(self, tableau: Tableau, event: events.EquationMade) -> Text:
        form, entries = self.form, tableau.rows[event.row]
        terms = writing.terms(dict(zip(form.columns, entries, strict=False)), most=8)
        equation = f"{terms} = {writing.number(entries[-1])}"
        name = [writing.named(self.program, event.row), ", times -1," if event.turned else ""]
        split = [x for x in self.program.rows[event.row].terms if x in self.program.free]
        halves = [part for part, (x, _) in form.parts.items() if [x] == split[:1]]
        free = f" The free {split[0]} is {' - '.join(halves)}." if split else ""
        if not event.artificial:
            return fill(
                "{} gets the slack {}, the room that it has left: {}.{}",
                name,
                event.slack,
                equation,
                free,
            )
        if not event.slack:
            return fill(
                "{} is an equation and has no slack, so the artificial {} gives its row a "
                "start: {}.{}",
                name,
                event.artificial,
                equation,
                free,
            )
        return fill(
            "{} gets the surplus {}. That would start below 0, so the artificial {} gives the row "
            "a start: {}.{}",
            name,
            event.slack,
            event.artificial,
            equation,
            free,
        )

    def _phase(self, tableau: Tableau, phase: int) -> Text:
        form, name = self.form, bottom_name(tableau)
        if phase == 1:
            return fill(
                "Phase 1 seeks a feasible corner, by bringing {} = {} down to 0. The bottom row "
                "maximises {}, with the basic columns cleared from it.",
                form.total,
                writing.terms(dict.fromkeys(form.artificials, Fraction(1)), most=4),
                name,
            )
        if form.artificials:
            return fill(
                "Every artificial variable is 0, so this corner is feasible: {}. Phase 2 drops "
                "their columns, and its bottom row maximises {}.",
                standing(tableau),
                name,
            )
        turned = (
            "" if self.program.maximize else f"To minimise {self.program.name} we maximise {name}. "
        )
        return fill(
            "{}The bottom row is {} with its terms moved to the left, so a negative entry marks "
            "a gain. We start at {}.",
            turned,
            name,
            standing(tableau),
        )

    def _entering(
        self, tableau: Tableau, name: Span, cost: Fraction, rule: str, tied: Sequence[str]
    ) -> Text:
        which = (
            "first negative entry of the bottom row, as Bland's rule asks"
            if rule == "bland"
            else "most negative entry of the bottom row"
        )
        tie = fill(" It ties with {}; any of them would do.", listing(tied, most=4)) if tied else ""
        return fill(
            "{} enters: its {} is the {}. Each unit of it adds {} to {}.{}",
            name,
            str(cost),
            which,
            str(-cost),
            bottom_name(tableau),
            tie,
        )

    def _leaving(self, state: Pivoting, name: Span, ratio: Fraction, tied: Sequence[str]) -> Text:
        entering = self.form.columns[state.column or 0]
        tie = (
            fill(" It ties with {}, which will stay basic at 0.", listing(tied, most=4))
            if tied
            else ""
        )
        if not ratio:
            return fill(
                "{} leaves: its ratio is 0, the least. It is 0 already, so {} cannot grow "
                "at all.{}",
                name,
                entering,
                tie,
            )
        return fill(
            "{} leaves: its ratio of right side to positive entry, "
            "{}, is the "
            "least. As "
            "{} grows "
            "to {}, {} is the first to reach 0.{}",
            name,
            str(ratio),
            entering,
            str(ratio),
            name.text,
            tie,
        )

    def _conclusion(self, state: Pivoting, event: events.Answered) -> Text:
        tableau, said = state.tableau, writing.verdict(self.program, event.status, event.point)
        if event.status == "unsatisfiable":
            left = writing.number(-tableau.costs[-1])
            return fill(
                "No bottom entry is negative, yet {} is still {}, not 0. {}",
                self.form.total,
                left,
                said,
            )
        if event.status == "unbounded":
            name = self.form.columns[state.column or 0]
            return fill(
                "No entry in the column of {} is positive, so no row stops it from growing. {}",
                name,
                said,
            )
        others = [
            self.form.columns[c]
            for c in range(tableau.width)
            if not tableau.costs[c]
            and all(tableau.ratios(c).values())
            and c not in tableau.basis
            and any(tableau.ray(c).values())
        ]
        more = f" The 0 under {others[0]} shows that other points are as good." if others else ""
        return fill("No bottom entry is negative, so no move gains. {}{}", said, more)

    def code_line(self, state: Pivoting, event: Event) -> str:
        match event:
            case events.PhaseBegun(phase):
                return "one" if phase == 1 else "two"
            case events.Answered(status):
                return {"solved": "best", "unbounded": "endless"}.get(status, "one")
            case events.Entering() | events.Cycled():
                return "enter"
        lines = {events.EquationMade: "equations", events.Leaving: "leave", events.DrivenOut: "one"}
        return lines.get(type(event), "pivot")

    def scene(
        self, state: Pivoting, event: Event | None, room: Size, shared: Sequence[Pane]
    ) -> Layout:
        lights = Lights(state.column, state.row, isinstance(event, events.Leaving), state.fresh)
        styles: dict[Target, str] = {}
        if not state.tableau.phase:
            lights.rows, lights.fresh = state.written, [state.written - 1]
            styles = {("row", state.written - 1): "focus"}
        listed = program_pane(self.program, styles, 0 if state.tableau.phase else state.written)
        region = corner_pane(self.chart, state.tableau, state.path)
        return tableau_scene(state.shown, lights, room, region, [listed, *shared])

    def printed(self, state: Pivoting, event: Event) -> list[list[str]]:
        whole = isinstance(event, events.PhaseBegun | events.Pivoted)
        return grid(state.tableau) if whole and state.tableau.width <= MAX_PRINTED_COLUMNS else []

    def counters(self, state: Pivoting) -> Sequence[str]:
        return [counted(state.pivots, "pivot")]

    def questions(self, state: Pivoting, event: Event | None, target: Target) -> Sequence[Question]:
        own = why_tableau.questions(state.tableau, state.column, target)
        return [*own, *why.questions(self.program, target)]


def operation(factor: Fraction) -> str:
    """What is done to a row, up to its name."""
    times = "the new pivot row" if abs(factor) == 1 else f"{abs(factor)} times the new pivot row"
    return f"Subtract {times} from" if factor > 0 else f"Add {times} to"
