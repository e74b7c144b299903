"""The phase transition, plotted as it is measured."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import partial
from itertools import pairwise

from engine.events import Event, Run, Steps, finish
from engine.sat.problem import Problem
from engine.sat.random_cnf import THRESHOLDS
from engine.sat.transition import (
    WALK,
    Experiment,
    Point,
    Sampled,
    SweepFinished,
    experiment,
    summarise,
)
from tutor.draw.layout import Layout, Pane, Picture, Tabs, above, beside
from tutor.draw.plot import Series, plot
from tutor.draw.table import table
from tutor.draw.text import Line, Size, Span, Target, Text, counted, wrap
from tutor.registry.options import Settings
from tutor.registry.topic import Result
from tutor.study.reasons import Answer, Question
from tutor.study.view import View
from tutor.topics.sat import answers, options

AXIS = "clauses a symbol"
_WHY = {
    "Why does satisfiability fall?": "A clause of k literals rules out one assignment in 2^k, so"
    " each new clause removes the same share of the models. Their expected number falls"
    " exponentially, and the more symbols there are, the more suddenly it runs out.",
    "Why does the cost peak?": "With few clauses there are many models, and almost any guess"
    " leads to one. With many, a few guesses already force a conflict, so the tree is small. In"
    " between, a branch goes deep before it fails.",
}


def measure(problem: Problem, settings: Settings, run: Run) -> Result:
    """The experiment draws its own sentences. The status is still that of the input."""
    points = finish(experiment(options.experiment(settings), run))
    result = answers.result(problem, "auto", settings, Run())

    def draw() -> Iterator[Text]:
        yield from _table(points)
        yield from wrap(["\n", _finding(points)], answers.PAGE)

    data = {**result.data, "points": [point._asdict() for point in points]}
    return replace(result, draw=draw, data=data, algorithm="")


def _table(points: Sequence[Point], current: float = 0) -> list[Line]:
    rows: list[list[Text]] = [
        [
            Span(f"{p.ratio:.1f}", "focus" if p.ratio == current else "bold", ("ratio", p.ratio)),
            f"{p.satisfiable:.0%}",
            f"{p.dpll_calls:,.0f}",
            "-" if p.walksat_flips is None else f"{p.walksat_flips:,.0f}",
        ]
        for p in points
    ]
    return table(rows, ("ratio", "satisfiable", "DPLL", "WalkSAT"), ">>>>")


def _crossing(points: Sequence[Point]) -> tuple[float, float] | None:
    """The first two ratios between which the satisfiable share falls below one half."""
    pairs = pairwise(points)
    return next(
        ((a.ratio, b.ratio) for a, b in pairs if a.satisfiable >= 0.5 > b.satisfiable), None
    )


def _finding(points: Sequence[Point]) -> str:
    peak = max(points, key=lambda point: point.dpll_calls)
    hardest = (
        f"DPLL works hardest at {peak.ratio:g}, with a median of {peak.dpll_calls:,.0f} calls."
    )
    if half := _crossing(points):
        between = f"between {half[0]:g} and {half[1]:g} {AXIS}"
        return f"The share of satisfiable sentences falls below half {between}. {hardest}"
    return f"The share of satisfiable sentences does not cross one half. {hardest}"


class TransitionView(View[list[Sampled]]):
    """Watch the plots of the phase transition fill in, a random problem at a time."""

    autoplay = True

    def __init__(self, plan: Experiment) -> None:
        self.plan = plan
        self.pseudocode = {
            "sweep": f"repeat {counted(plan.samples, 'time')}, for each ratio:",
            "draw": f"  draw a random {plan.length}-CNF sentence",
            "dpll": "  count DPLL's calls",
            "walk": "  if it has a model, count flips",
            "done": "plot the medians",
        }

    def steps(self, run: Run) -> Steps[object]:
        return experiment(self.plan, run)

    def start(self) -> list[Sampled]:
        return []

    def copy(self, state: list[Sampled]) -> list[Sampled]:
        return state.copy()

    def apply(self, state: list[Sampled], event: Event) -> None:
        if isinstance(event, Sampled):
            state.append(event)

    def code_line(self, state: list[Sampled], event: Event) -> str:
        if isinstance(event, Sampled):
            return "walk" if event.satisfiable else "dpll"
        return "done" if event.final else "sweep"

    def tell(self, state: list[Sampled], event: Event | None) -> Text:
        plan = self.plan
        match event:
            case None:
                return (
                    f"Draw random {plan.length}-CNF sentences over {plan.symbols} "
                    "symbols, with more"
                    " and more clauses. How many have a model, and which are hardest to solve?"
                )
            case Sampled(ratio, clauses, _, calls, flips):
                start = f"{counted(clauses, 'clause')}, {ratio:g} a symbol:"
                if flips is None:
                    return f"{start} unsatisfiable, as DPLL shows in {counted(calls, 'call')}."
                walked = "gives up after" if flips == WALK.max_flips else "needs"
                return (
                    f"{start} satisfiable. DPLL needs {counted(calls, 'call')}, and WalkSAT"
                    f" {walked} {counted(flips, 'flip')}."
                )
            case SweepFinished(sweep):
                return f"That ends sweep {sweep} of {plan.samples}. {_finding(summarise(state))}"
        theory = f" For large sentences the change comes at {THRESHOLDS[plan.length]:.2g}."
        return _finding(summarise(state)) + theory

    def scene(
        self, state: list[Sampled], event: Event | None, room: Size, shared: Sequence[Pane]
    ) -> Layout:
        points, ratios = summarise(state), self.plan.ratios
        current = event.ratio if isinstance(event, Sampled) else 0
        chart = partial(plot, x_label=AXIS, x_range=(ratios[0], ratios[-1]))
        share = Series("", [(p.ratio, 100 * p.satisfiable) for p in points], "good", "•")
        calls = Series("", [(p.ratio, p.dpll_calls) for p in points], "accent", "•")
        walked = [(p.ratio, p.walksat_flips) for p in points if p.walksat_flips is not None]
        row = ratios.index(current) + 1 if current else 0
        numbers = Pane("Numbers", lambda size: Picture(_table(points, current), row, header=1))
        half, peak = _crossing(points), max(points, key=lambda p: p.dpll_calls, default=None)
        note = f"half between {half[0]:g} and {half[1]:g}" if half else ""
        satisfiable = Pane("Satisfiable, %", partial(chart, [share], y_range=(0, 100)), note)
        note = f"median, highest at {peak.ratio:g}" if peak else ""
        dpll = Pane("DPLL's calls", partial(chart, [calls]), note)
        note = "median, where there is a model"
        walk = Pane("WalkSAT's flips", partial(chart, [Series("", walked, "warn", "•")]), note)
        tabs = Tabs([numbers, *shared])
        if room.height >= 27:
            return beside(
                above(satisfiable, dpll, walk), replace(tabs, size=min(44, room.width // 2))
            )
        return beside(above(satisfiable, dpll), above(walk, tabs))

    def counters(self, state: list[Sampled]) -> Sequence[str]:
        total = self.plan.samples * len(self.plan.ratios)
        return [f"{len(state):,} of {total:,} sentences", f"{self.plan.symbols} symbols"]

    def questions(
        self, state: list[Sampled], event: Event | None, target: Target
    ) -> list[Question]:
        if target is None:
            return [Question(asked, partial(Answer, text)) for asked, text in _WHY.items()]
        samples = [sample for sample in state if target == ("ratio", sample.ratio)]
        if not samples:
            return []
        found = sum(sample.satisfiable for sample in samples)
        text = f"Of {counted(len(samples), 'sentence')} so far, {found:,} had a model."
        grounds = [Question(self.tell(state, sample)) for sample in samples[-20:]]
        return [
            Question(f"What was drawn at {samples[0].ratio:g}?", partial(Answer, text, grounds))
        ]
