"""Watching a real solver: its best solution, and the bound that closes in on it."""

from __future__ import annotations

from abc import abstractmethod
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

from engine.events import Event
from engine.solvers.pursuit import Abandoned, BoundMoved, Consulted, Improved, Number, Settled
from tutor.draw.layout import Layout, Pane, Tabs, above, beside
from tutor.draw.plot import Series, plot
from tutor.draw.text import Line, Size, Span, Text, advice, counted, figure, fill, line
from tutor.study.view import View

SIDE = 29  # columns for the plot


@dataclass
class Pursuit:
    """What the solver has reported so far."""

    solver: str = ""
    solution: Mapping[str, Any] | None = None
    best: Number | None = None
    bound: Number | None = None
    found: int = 0
    history: list[tuple[Number | None, Number | None]] = field(default_factory=list)


class SolverView(View[Pursuit]):
    """The base of the views of a real solver.

    A topic adds the steps, the board, and the name of what is optimised.
    """

    autoplay = True
    goal: str
    pseudocode = {  # noqa: RUF012
        "hand": "the solver reports",
        "best": "  a better solution",
        "bound": "  or a tighter bound",
        "end": "until the two meet",
    }

    @abstractmethod
    def board(self, solution: Mapping[str, Any] | None, room: Size) -> Pane: ...

    def start(self) -> Pursuit:
        return Pursuit()

    def apply(self, state: Pursuit, event: Event) -> None:
        match event:
            case Consulted(solver):
                state.solver = solver
            case Improved(solution, value):
                state.solution, state.best = solution, value
                state.found += 1
            case BoundMoved(bound):
                state.bound = bound
            case Settled("solved"):
                state.bound = state.best
        state.history.append((state.best, state.bound))

    def tell(self, state: Pursuit, event: Event | None) -> Text:
        best = "" if state.best is None else Span(f"{self.goal} = {figure(state.best)}", "bold")
        match event:
            case Consulted(solver):
                return fill(
                    "{} takes the model. Each solution it reports is checked against ours.", solver
                )
            case Improved(_, None) | Settled("solved") if not best:
                return fill("{} has found a solution.", state.solver)
            case Improved():
                return fill("{} has found a solution with {}, the best so far.", state.solver, best)
            case BoundMoved(bound):
                return fill(
                    "{} has proved that no solution is better than {}.", state.solver, figure(bound)
                )
            case Settled("solved"):
                return fill("The bound has met the best solution, so {} is optimal.", best)
            case Settled("unbounded"):
                return fill(
                    "{} has found that there are ever better solutions, without limit.",
                    state.solver,
                )
            case Settled():
                return fill("{} has proved that there is no solution.", state.solver)
            case Abandoned():
                return fill("{} has stopped without a proof.", state.solver)
        return [
            "A real solver takes too many steps to watch. It shows its best solution and its "
            "bound as they move.",
            advice("Escape stops it, and the best stays."),
        ]

    def code_line(self, state: Pursuit, event: Event) -> str:
        return {Consulted: "hand", Improved: "best", BoundMoved: "bound"}.get(type(event), "end")

    def scene(
        self, state: Pursuit, event: Event | None, room: Size, shared: Sequence[Pane]
    ) -> Layout:
        def gap(size: Size) -> list[Line]:
            series = [
                Series(
                    name,
                    [
                        (n, float(v))
                        for n, pair in enumerate(state.history)
                        if (v := pair[side]) is not None
                    ],
                    style,
                )
                for side, (name, style) in enumerate((("best", "good"), ("bound", "note")))
            ]
            if not (values := [y for one in series for _, y in one.points]):
                return [line(Span("Nothing yet.", "dim"))]
            return plot(series, size, "step", y_range=(min(values), max(values)))

        side = above(Pane("Best and bound", gap), Tabs(shared), size=max(SIDE, room.width // 3))
        return beside(self.board(state.solution, room), side)

    def counters(self, state: Pursuit) -> Sequence[str]:
        known = {"best": state.best, "bound": state.bound}
        return [
            counted(state.found, "solution"),
            *(f"{k} {figure(v)}" for k, v in known.items() if v is not None),
        ]
