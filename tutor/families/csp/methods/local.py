"""Min-conflicts, tabu search, constraint weighting and simulated annealing."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from typing import TYPE_CHECKING, Any

from engine.csp import auto
from engine.csp.constraints import negation
from engine.csp.outcome import CspOutcome, Wanted
from engine.csp.problem import Binding
from engine.events import Run, finish
from engine.limits import Refused
from tutor.families.csp import options
from tutor.families.csp.methods import Method
from tutor.families.csp.model import Model
from tutor.registry.options import SEED, Option, Settings, choice, flag, names, real, whole
from tutor.registry.topic import Algorithm

if TYPE_CHECKING:
    from engine.csp.local.search import LocalPlan
    from tutor.study.exercise import Exercise
    from tutor.study.view import View

_ALGORITHMS = (
    Algorithm("min-conflicts", "min-conflicts", "Move a variable in conflict to its best value."),
    Algorithm("tabu", "tabu search", "Make the best move, but never straight back."),
    Algorithm("weighting", "constraint weighting", "What stays broken comes to count for more."),
    Algorithm("annealing", "simulated annealing", "Allow worse moves, less often as it cools."),
)
LOCAL = tuple(algorithm.name for algorithm in _ALGORITHMS)

INITIAL = choice(
    "initial",
    "How local search starts: with random values, or each with the fewest conflicts so far.",
    ("random", "greedy"),
    LOCAL,
)
START = options.Names(
    "start",
    "Values for local search to start from, such as an old solution: A=1,B=2.",
    (),
    names,
    repeats=True,
    algorithms=LOCAL,
)
REPAIR = flag(
    "repair",
    "Start from an old solution that the givens, or else the last constraint, have broken.",
    False,
    LOCAL,
)
SIDEWAYS = flag("sideways", "Allow moves that leave the conflicts as they are.", True, LOCAL[:1])
TENURE = Option(
    "tenure",
    "For how many moves a value just left is tabu.",
    5,
    whole(1, 1000),
    algorithms=("tabu",),
)
TEMPERATURE = Option(
    "temperature", "The temperature at the start.", 1.0, real(0, 1e6), algorithms=("annealing",)
)
COOLING = Option(
    "cooling",
    "What each step multiplies the temperature by.",
    0.99,
    real(0, 1),
    algorithms=("annealing",),
)
RESTART: Option[int | None] = Option(
    "restart",
    "Start afresh after this many steps with no new low; 0 for never.",
    None,
    whole(0, 10**9),
    algorithms=LOCAL,
)
MAX_STEPS = Option(
    "max-steps", "Give up after this many steps.", 10_000, whole(0, 10**12), algorithms=LOCAL
)
_OPTIONS: tuple[Option[Any], ...] = (
    INITIAL, START, REPAIR, SIDEWAYS, TENURE, TEMPERATURE, COOLING, RESTART, MAX_STEPS,
)  # fmt: skip


def refuse_counting(settings: Settings) -> None:
    if options.wanted(settings).most is None:
        cause = "local search cannot tell when it has seen every solution"
        raise Refused(cause, "Leave out --count and --all, or use --algorithm forward-checking.")


def _plan(model: Model, algorithm: str, settings: Settings) -> LocalPlan:
    from engine.csp.local.search import LocalPlan

    refuse_counting(settings)
    start = dict(_old_solution(model, settings) if settings[REPAIR] else ())
    start.update(map(model.find_binding, options.bindings(settings[START])))
    return LocalPlan(
        algorithm,
        settings[INITIAL] == "greedy",
        tuple(start.items()),
        settings[SIDEWAYS] or algorithm != "min-conflicts",
        settings[TENURE] if algorithm == "tabu" else 0,
        settings[TEMPERATURE],
        settings[COOLING],
        settings[RESTART],
        settings[MAX_STEPS],
    )


def _old_solution(model: Model, settings: Settings) -> Sequence[Binding]:
    added = len(options.bindings(settings[options.GIVEN])) or 1
    constraints = model.csp.constraints
    for change in reversed(constraints[-added:]):
        before = replace(model.csp, constraints=(*constraints[:-added], negation(change)))
        for solution in auto.solve(before, Wanted(), Run()).solutions:
            return list(solution.items())
    cause = "there is nothing to repair: the change breaks no solution of the problem before it"
    raise Refused(cause, "Make a change with --given, or leave out --repair.")


def _solve(model: Model, algorithm: str, settings: Settings, run: Run) -> CspOutcome:
    from engine.csp.local.search import local_search

    return finish(local_search(model.csp, _plan(model, algorithm, settings), run))


def _view(model: Model, algorithm: str, settings: Settings) -> View[Any]:
    from tutor.families.csp.local.view import LocalView

    return LocalView(model, _plan(model, algorithm, settings))


def _exercises(model: Model, algorithm: str, settings: Settings) -> Sequence[Exercise[Any]]:
    from tutor.families.csp.local.repairing import Repairing

    return [Repairing(model, _plan(model, algorithm, settings), settings[SEED])]


METHODS = tuple(
    Method(order, algorithm, _solve, _view, _OPTIONS, _exercises)
    for order, algorithm in enumerate(_ALGORITHMS, 30)
)
