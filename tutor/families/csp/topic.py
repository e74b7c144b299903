"""The topic that every kind of CSP extends."""

from __future__ import annotations

from abc import abstractmethod
from collections.abc import Iterable, Iterator, Sequence
from functools import cache, partial
from typing import TYPE_CHECKING, Any, TypeVar

from engine.csp.outcome import CspOutcome, Wanted
from engine.csp.problem import Assignment, Domains
from engine.events import Run
from puzzles.text.source import Source
from tutor.draw.layout import FRAME
from tutor.draw.text import Line, Size, Span, Text, counted, fill, flow, join, line, listing, wrap
from tutor.families.csp import optimum, options
from tutor.families.csp.methods import methods
from tutor.families.csp.model import Model, Shown
from tutor.registry.options import ALGORITHM, ALL, COUNT, Option, Settings
from tutor.registry.topic import Algorithm, Result, Topic

if TYPE_CHECKING:
    from tutor.study.exercise import Exercise
    from tutor.study.reasons import Answer
    from tutor.study.view import View

M = TypeVar("M", bound=Model)
PAGE = Size(80, 24)  # the room that a board gets on the command line


class CspTopic(Topic[M]):
    """The base of every topic that is a CSP.

    Its problems are Models. A kind adds algorithms of its own by extending these methods.
    """

    instructive = "forward-checking"
    assignment = "Find values that meet every constraint. Write them like A=1, or write 'none'."
    decides = True
    own_algorithms: Sequence[Algorithm] = ()
    own_options: Sequence[Option[Any]] = ()
    searched_by = "forward-checking"  # by hand, while the algorithm is no search
    expects_one = False  # a puzzle: `auto` then looks for a second solution, or for the clash

    def __init__(self) -> None:
        shared = methods().values()
        auto, *rest = (method.algorithm for method in shared)
        self.algorithms = (auto, *self.own_algorithms, *rest)
        every = [
            *self.own_options,
            *(o for m in shared for o in m.options),
            options.GIVEN,
            COUNT,
            ALL,
        ]
        self.options = tuple({option.name: option for option in every}.values())
        self.outputs = {**self.outputs, **{name: o for m in shared for name, o in m.outputs}}

    @abstractmethod
    def models(self, source: Source, settings: Settings) -> Sequence[M]: ...

    def read(self, source: Source, settings: Settings) -> Sequence[M]:
        models = self.models(source, settings)
        for model in models:
            options.add_givens(model, settings)
        return models

    def names(self, problem: M) -> Iterable[str]:
        stems = (name.partition("[")[0] for name in problem.csp.variables)
        return (word for name in stems for word in (*name.split(), name.lower()))

    def property_of(self, problem: M, name: str, settings: Settings) -> int | None:
        counts = name == "count" and problem.csp.objective is None
        return problem.solve_quickly(Wanted(None), Run()).count if counts else None

    def describe(self, problem: M, size: Size) -> Sequence[Line]:
        room = Size(size.width + FRAME.width, size.height + FRAME.height)
        return problem.board(Shown({}), room).picture(size).lines

    def solve(self, problem: M, algorithm: str, settings: Settings, run: Run) -> Result:
        if self.expects_one and algorithm == "auto" and not options.steered(settings):
            return self._solve_puzzle(problem, settings, run)
        method = methods()[algorithm]
        if problem.csp.objective is None or method.optimises:
            outcome = method.solve(problem, algorithm, settings, run)
        else:
            outcome = optimum.by_repeating(method.solve, problem, algorithm, settings, run)
        result = self.result(problem, outcome, settings)
        if method.report is not None:
            result.draw = partial(method.report, problem, outcome)
        return result

    def _solve_puzzle(self, model: M, settings: Settings, run: Run) -> Result:
        wanted = options.wanted(settings)
        outcome = model.solve_quickly(Wanted(2, listed=True) if wanted.most else wanted, run)
        result = self.result(model, outcome, settings)
        if outcome.solutions:
            result.data["unique"] = (outcome.count or len(outcome.solutions)) == 1
        if wanted.most:
            result.draw = lambda: self._draw_puzzle(model, outcome.solutions)
        return result

    def _draw_puzzle(self, model: M, solutions: Sequence[Assignment]) -> Iterator[Text]:
        if not solutions:
            from tutor.families.csp.facts import clash_text, conflict_grounds

            if clash := model.explainer.conflict():
                yield from wrap(clash_text(model, clash), PAGE.width - 1)
                yield from (["  • ", ground.text] for ground in conflict_grounds(model, clash))
            return
        first, last = solutions[0], solutions[-1]
        differing = [x for x in first if first[x] != last[x] and x not in model.csp.helpers]
        for solution in solutions:
            yield from self.draw_solution(model, solution, differing)
        verdict: Text = fill(
            "There are several solutions. These two differ in {}.",
            listing(map(model.name, differing), most=24),
        )
        yield from wrap(verdict if differing else "This is the only solution.", PAGE.width - 1)

    def result(self, model: M, outcome: CspOutcome, settings: Settings) -> Result:
        """Check the outcome's solutions, and make them ready to print."""
        if not all(map(model.is_solution, outcome.solutions)):
            raise AssertionError("the solver's answer breaks a constraint")
        data: dict[str, Any] = {}
        if outcome.solutions:
            data["solution"] = model.solution_json(outcome.solutions[0])
        if settings[ALL] and outcome.count is not None:
            data["solutions"] = [model.solution_json(solution) for solution in outcome.solutions]
        if outcome.count is not None:
            data["count"] = outcome.count
        if outcome.domains is not None:
            data["domains"] = {
                x: sorted(values, key=lambda value: (isinstance(value, str), value))
                for x, values in outcome.domains.items()
                if x not in model.csp.helpers
            }
        if outcome.bounds is not None:
            data |= _ends(model, outcome.bounds)
        if outcome.objective is not None:
            data["objective"] = optimum.as_number(outcome.objective)
        if outcome.bound is not None:
            data["bound"] = optimum.as_number(outcome.bound)
        data |= outcome.findings
        return Result(outcome.status, lambda: self.draw(model, outcome), data, outcome.algorithm)

    def draw(self, model: M, outcome: CspOutcome) -> Iterator[Text]:
        if outcome.solutions:
            yield from self.draw_solution(model, outcome.solutions[0])
        elif outcome.status == "unsatisfiable":
            yield Span("There is no solution.", "bold")
        elif outcome.status == "unknown":
            yield "No solution was found. That does not show that there is none."
        elif outcome.domains is not None:
            yield "Propagation leaves the problem open, with these values:"
            for variable, values in outcome.domains.items():
                yield ["  ", model.name(variable), ": ", join(" ", map(model.value, values))]
        if len(outcome.solutions) > 1:
            pair = cache(lambda x, value: line(" ", model.name(x), "=", model.value(value)))
            shown = [x for x in model.csp.variables if x not in model.csp.helpers]
            for number, solution in enumerate(outcome.solutions, 1):
                spans = [span for x in shown for span in pair(x, solution[x])]
                yield [Span(f"{number}.", "dim"), *spans]
        yield from optimum.verdict(model, outcome)
        if outcome.count:
            noun = "solution" if outcome.objective is None else "optimal solution"
            yield Span(f"{counted(outcome.count, noun)} in all.", "bold")

    def draw_solution(
        self, model: M, solution: Assignment, lit: Sequence[str] = ()
    ) -> Iterator[Text]:
        """The board, and the values in words."""
        board = model.board(Shown(solution, focus=lit), PAGE)
        across = PAGE.width if model.fills_page else board.size or PAGE.width
        size = Size(across - FRAME.width, PAGE.height - FRAME.height)
        lines = board.picture(size).lines
        if model.is_worth_printing(lines) and len(lines) <= 3 * PAGE.height:
            yield from [*lines, []]
        yield from flow(_pairs(model, solution), PAGE.width - 1)

    def view(self, problem: M, algorithm: str, settings: Settings) -> View[Any]:
        method = methods()[algorithm]
        assert method.view is not None  # Topic.algorithm picks only one that can be watched
        if problem.csp.objective is None or method.optimises:
            return method.view(problem, algorithm, settings)
        from tutor.families.csp.splitting.ignoring_objective import IgnoringObjective

        return IgnoringObjective(
            method.view(optimum.without_objective(problem), algorithm, settings)
        )

    def instructive_for(self, problem: M) -> str:
        return self.instructive if problem.csp.objective is None else "branch-and-bound"

    def exercises(self, problem: M, algorithm: str, settings: Settings) -> Sequence[Exercise[Any]]:
        from tutor.families.csp.exercises.arcs import Revising
        from tutor.families.csp.exercises.predicting import Predicting

        heuristic = settings[options.VARIABLE] != "static" or settings[options.VALUE] != "static"
        assigning, revising = self.main_exercise(problem), Revising(problem)
        predicting = Predicting(problem, settings[options.VARIABLE])
        shared: list[Exercise[Any]] = [assigning, revising, predicting]
        if algorithm in ("ac3", "ac4", "mac"):
            shared = [revising, assigning, predicting]
        elif heuristic and algorithm in options.SEARCHES:
            shared = [predicting, assigning, revising]
        own = methods()[algorithm].exercises if algorithm in methods() else None
        return [
            *(own(problem, algorithm, settings) if own else ()),
            *shared,
            *self.by_hand(problem, algorithm, settings),
        ]

    def by_hand(self, model: M, algorithm: str, settings: Settings) -> Sequence[Exercise[Any]]:
        """Running a search or an inference as an exam asks."""
        from tutor.families.csp.exercises.searching import Searching
        from tutor.families.csp.exercises.tabulating import Tabulating

        searches = algorithm in options.SEARCHES
        if not searches and not options.steered(settings):  # a fixed order could take all day
            settings |= {options.VARIABLE.name: "mrv-degree"}
        strategy = options.strategy(model, algorithm if searches else self.searched_by, settings)
        chosen = searches and (ALGORITHM in settings or options.steered(settings))
        return [Searching(model, strategy, chosen), Tabulating(model, strategy, algorithm)]

    def main_exercise(self, model: M) -> Exercise[Any]:
        """Solving the puzzle by hand."""
        from tutor.families.csp.exercises.assigning import Assigning

        return Assigning(model)

    def why(self, problem: M, fact: str, settings: Settings) -> Answer:
        from tutor.families.csp.facts import why_fact

        if problem.csp.objective is not None and fact.strip().lower() in ("best", "optimal"):
            return optimum.why_optimal(problem)
        return why_fact(problem, fact)


def _ends(model: Model, domains: Domains) -> dict[str, Any]:
    """Numbers as `bounds`; words, which have no ends, as `domains`."""
    shown = {x: values for x, values in domains.items() if x not in model.csp.helpers}
    words = {
        x: sorted(d)
        for x, d in shown.items()
        if isinstance(next(iter(model.csp.domains[x]), 0), str)
    }
    bounds = {x: [*d[:1], *d[-1:]] for x, d in shown.items() if x not in words}
    return {"bounds": bounds} | ({"domains": words} if words else {})


def _pairs(model: Model, solution: Assignment) -> Iterator[Text]:
    for variable in model.csp.variables:
        if variable not in model.csp.helpers:
            yield [model.name(variable), "=", model.value(solution[variable])]
