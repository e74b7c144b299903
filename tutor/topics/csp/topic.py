"""Models that students write themselves."""

from __future__ import annotations

import re
from collections.abc import Mapping, Sequence
from random import Random
from typing import TYPE_CHECKING, Any

from engine.csp.auto import is_wide
from engine.csp.conditions import Condition
from engine.csp.problem import CSP, combinations_of
from engine.events import Run, finish
from puzzles.text.source import Source
from tutor.draw.text import Line, Size, Span, counted, wrap
from tutor.families.csp.topic import CspTopic
from tutor.registry.options import DIFFICULTY, Option, Settings, choice, flag, size_option
from tutor.registry.topic import Algorithm, Output, Result
from tutor.topics.csp import CARD
from tutor.topics.csp.model import WrittenModel

if TYPE_CHECKING:
    from tutor.study.exercise import Exercise
    from tutor.study.view import View


def _bindings(text: str) -> dict[str, str]:
    found = [re.fullmatch(r"\s*(\w+)\s*=(.+)", part) for part in re.split(r",(?=\s*\w+\s*=)", text)]
    if not all(found):
        raise ValueError("Write it like n=12.")
    return {binding[1]: binding[2].strip() for binding in found if binding}


def _as_text(model: WrittenModel, settings: Settings, run: Run) -> tuple[str, int]:
    return model.text, 0


LET: Option[Mapping[str, str]] = Option(
    "let", "Another value for a `let`, such as n=12.", {}, _bindings, repeats=True
)
TEACHABLE = 10**12  # assignments of an indexed model whose optimum is worth seeking step by step
MAX_GROUPED = 40
BOARD = choice(
    "board", "Draw the model's own picture, if it has one, or its graph.", ("picture", "graph")
)
SIZE = size_option("How many variables.", 2, 26)
OBJECTIVE = flag("objective", "Add something to minimise or maximise.")
# variables, the largest value, and constraints beyond those that connect the variables
LEVELS = {"easy": (4, 3, 1), "medium": (6, 4, 3), "hard": (9, 6, 6)}


def _groupings(csp: CSP, size: Size) -> list[Line]:
    """The constraints that were read with brackets which the student did not write."""
    from puzzles.csp.grouping import grouped
    from puzzles.csp.labels import parted

    lines: list[Line] = []
    for rule in csp.constraints[:MAX_GROUPED]:
        if isinstance(rule, Condition) and len(rule.label) < 200 and not parted(rule.label)[1]:
            text = grouped(rule.expression)
            if text.count("(") > rule.label.count("(") and not re.search(
                r"[{|∈]|\bin\b", rule.label
            ):
                lines += wrap(text, size.width, 2)
    return lines[: size.height // 2]


class ModelTopic(CspTopic[WrittenModel]):
    """The `csp` kind: any problem written as variables, domains and constraints."""

    card = CARD
    own_algorithms = (
        Algorithm(
            "three-ways",
            "three ways",
            "Search, SAT and an integer program, side by side.",
            solves=False,
        ),
    )
    own_options = (BOARD, LET)
    outputs = {"model": Output("The model, also of a job shop or a tour.", ".txt", _as_text)}  # noqa: RUF012
    generate_options = (DIFFICULTY, SIZE, OBJECTIVE)
    fact_example = "C != 4"
    syntax = (
        "var A, B, C in 1..9\nvar Wall, Door in {red, green}\nA + 2 <= B or B + 2 <= A\n"
        "alldiff(A, B, C)\natmost(10, A, B, C)\n(Wall, Door) in {(red, green)}\n"
        "prefer A < C cost 2\nminimize A + B\nlet n = 8\nvar Q[1..n] in 1..n\n"
        "for i in 2..n: Q[i-1] != Q[i]\nsum(Q[i] for i in 1..n) <= 20"
    )

    def models(self, source: Source, settings: Settings) -> Sequence[WrittenModel]:
        from puzzles.csp.reader import read_csp

        csp, sketches, text = read_csp(source, settings[LET])
        pictures = sketches if settings[BOARD] == "picture" else ()
        return [WrittenModel(csp, pictures, text or source.text)]

    def solve(self, problem: WrittenModel, algorithm: str, settings: Settings, run: Run) -> Result:
        if algorithm != "three-ways":
            return super().solve(problem, algorithm, settings, run)
        from engine.csp.three_ways import ZeroOne, three_ways

        outcome = finish(three_ways(problem.csp, ZeroOne(problem.csp), run))
        return self.result(problem, outcome, settings)

    def view(self, problem: WrittenModel, algorithm: str, settings: Settings) -> View[Any]:
        if algorithm != "three-ways":
            return super().view(problem, algorithm, settings)
        from tutor.topics.csp.three_ways import ThreeWaysView

        return ThreeWaysView(problem)

    def instructive_for(self, problem: WrittenModel) -> str:
        csp = problem.csp
        indexed = csp.objective is not None and any(x.endswith("]") for x in csp.variables)
        if indexed and combinations_of(csp.domains, csp.variables) > TEACHABLE:
            return "solver"
        wide = problem.csp.objective is None and is_wide(problem.csp)
        return "splitting" if wide else super().instructive_for(problem)

    def describe(self, problem: WrittenModel, size: Size) -> Sequence[Line]:
        csp = problem.csp
        text = (
            f"{counted(len(csp.domains), 'variable')}, "
            f"{counted(len(csp.constraints), 'constraint')}"
        )
        if csp.objective is not None:
            text += (
                f"; {'maximise' if csp.objective.maximize else 'minimise'} {csp.objective.label}"
            )
        summary = [*wrap(Span(text, "dim"), size.width)[:2], *_groupings(csp, size)]
        return [
            *summary,
            *super().describe(problem, Size(size.width, size.height - len(summary)))[:500],
        ]

    def modelling(self, problem: WrittenModel, source: Source) -> Exercise[Any]:
        from tutor.topics.csp.writing import Constraining

        return Constraining(problem, source)

    def generate(self, settings: Settings, random: Random) -> str:
        from puzzles.csp.generating import random_model

        size, top, extra = LEVELS[settings[DIFFICULTY]]
        return random_model(settings[SIZE] or size, top, extra, settings[OBJECTIVE], random)


TOPIC = ModelTopic()
