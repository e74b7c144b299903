"""Try the graphical method."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import cached_property

from engine.lp.judges.corners import CornerFinding, CornerMove, CornerRuling, Survey, judge
from engine.lp.plane import Plane
from engine.lp.program import Outcome, Program
from engine.lp.simplex import relaxation
from puzzles.lp.moves import listed_corners, read_corner
from puzzles.text.source import Row
from puzzles.work.submissions import WorkLine
from tutor.draw.layout import Layout
from tutor.draw.text import Size, Span, Target, Text, fill
from tutor.study.exercise import Exercise, Hint, Said
from tutor.study.reasons import Question
from tutor.topics.lp import optimality, why, writing
from tutor.topics.lp.panes import program_lines, program_pane
from tutor.topics.lp.region import RegionChart, Sketch
from tutor.topics.lp.view import corners_pane, plane_scene, relaxed_note


class Cornering(Exercise[Survey]):
    """Try: with the lines drawn, find the corners, and then the best."""

    name, title, example = "corners", "Find the best corner", "(2, 6) = 36"
    typed, pointing = True, False

    def __init__(self, program: Program) -> None:
        self.note, self.program = relaxed_note(program), program.relaxed()

    @cached_property
    def plane(self) -> Plane:
        return Plane(self.program)

    @cached_property
    def truth(self) -> Outcome:
        return relaxation(self.program)

    def start(self) -> Survey:
        return Survey()

    def instructions(self) -> str:
        return (
            "Write each corner of the feasible region with the objective's value there, as "
            "(2, 6) = 36. End with the best, as 'best (2, 6)', or with 'unbounded' or 'infeasible'."
        )

    def task(self, state: Survey) -> Text:
        if state.found:
            return "Give another corner, or conclude with `best (…)` or `unbounded`."
        return fill(
            "{}Give the corners of the feasible region, each with its {} if you like. End with "
            "`best (…)`, `unbounded` or `infeasible`.",
            self.note,
            self.program.name,
        )

    def transcribe(self, rows: Sequence[Row]) -> Iterator[Row]:
        for row in rows:
            yield from (row._replace(text=text) for text in listed_corners(row.text))

    def ceiling(self, state: Survey) -> float:
        """The best point alone, with no corner to compare it with, is not the method."""
        return 0.5 if self.truth.status == "solved" and not state.found else 1

    def missing(self, state: Survey) -> str:
        return "It does not say which corner is best: end with a line like 'best (2, 6)'."

    def read(self, state: Survey, line: WorkLine) -> CornerMove:
        return read_corner(self.program, line.text)

    def judge(self, state: Survey, move: CornerMove) -> CornerFinding:
        return judge(self.plane, self.truth, state, move)

    def say(self, state: Survey, finding: CornerFinding) -> Said:
        program, ruling, spot = self.program, finding.ruling, finding.spot
        if ruling is CornerRuling.STATUS:
            return Said(self._correction())
        if spot is None:
            proof = (
                optimality.optimum(program).text if finding.state else "That is not the best value."
            )
            return Said(proof)
        point, where = self.plane.point(spot), writing.pair(spot)
        worth = f"{program.name} = {writing.number(program.value(point))}"
        tight, broken = program.tight(point), program.broken(point)
        if broken is not None:
            said = fill(
                "{} is outside the region: it {}.", where, writing.breach(program, broken, point)
            )
            order = f" Are its coordinates swapped? {program.variables[0]} comes first."
            return Said([said, order if ruling is CornerRuling.SWAPPED else ""], [("row", broken)])
        marks = [("row", n) for n in tight]
        match ruling:
            case CornerRuling.CORNER:
                return Said(
                    fill(
                        "{} is the corner of {}, and there {}.",
                        where,
                        writing.names(program, tight),
                        worth,
                    ),
                    marks,
                )
            case CornerRuling.AGAIN:
                return Said(fill("You have {} already.", where))
            case CornerRuling.NO_CORNER:
                lies = (
                    fill("lies only on the line of {}", writing.names(program, tight))
                    if tight
                    else "is inside the region"
                )
                return Said(
                    fill("{} is feasible but {}. A corner is where two lines cross.", where, lies),
                    marks,
                )
            case CornerRuling.VALUE:
                return Said(
                    fill(
                        "At {}, {} comes to {}.",
                        where,
                        writing.objective(program),
                        writing.number(program.value(point)),
                    )
                )
            case CornerRuling.WORST:
                return Said(
                    fill(
                        "{} is the worst point, with {}. We {} {}.",
                        where,
                        worth,
                        writing.aim(program),
                        program.name,
                    )
                )
            case CornerRuling.NOT_BEST if finding.other:
                better = (
                    f"{writing.pair(finding.other)} gives "
                    f"{writing.number(self.plane.value(finding.other))}"
                )
                return Said(
                    fill("At {}, {}, but the line can slide further: {}.", where, worth, better)
                )
        return Said(fill("No feasible point beats {}.", worth))

    def _correction(self) -> Text:
        program, point = self.program, self.truth.point
        if point is None:
            return optimality.infeasible(program).text
        if self.truth.status == "unbounded":
            return optimality.optimum(program).text
        return fill(
            "There is an optimum: {} is feasible, and {} cannot improve without limit.",
            writing.place(program, point),
            program.name,
        )

    def hints(self, state: Survey) -> Sequence[Hint]:
        program, point = self.program, self.truth.point
        if spot := next((c for c in self.plane.corners if c not in state.found), None):
            tight = program.tight(self.plane.point(spot))
            lines = [writing.inequality(program.conditions[n]._replace(sense="=")) for n in tight]
            return [
                Hint(
                    fill("Look where the lines of {} meet.", writing.names(program, tight)),
                    [("row", n) for n in tight],
                ),
                Hint(f"Solve {' and '.join(lines)} together."),
                Hint(f"They meet at {writing.pair(spot)}.", move=f"({spot[0]}, {spot[1]})"),
            ]
        move = "infeasible" if point is None else "unbounded"
        if point and self.truth.status == "solved":
            move = "best ({}, {})".format(*self.plane.spot(point))
        look = (
            "Does any point meet every constraint?"
            if point is None
            else f"No corner is left to find. Where does {program.name} get better, and does the "
            "region end that way?"
        )
        return [Hint(look), Hint(writing.verdict(program, self.truth.status, point), move=move)]

    def finished(self, state: Survey) -> Text | None:
        return (
            writing.verdict(self.program, self.truth.status, self.truth.point)
            if state.done
            else None
        )

    def scene(self, state: Survey, room: Size, cursor: Target) -> Layout:
        sketch = Sketch(spots={spot: Span("●", "bold") for spot in state.found})
        if state.done and self.truth.status == "solved" and self.truth.point:
            sketch.here = self.plane.spot(self.truth.point)
            sketch.level = self.plane.value(sketch.here)
        rest = [corners_pane(self.plane, state.found, state.found)]
        listed, rows = program_pane(self.program), len(program_lines(self.program))
        return plane_scene(RegionChart(self.plane).pane(sketch), listed, rows, room, rest)

    def questions(self, state: Survey, target: Target) -> Sequence[Question]:
        return why.questions(self.program, target)
