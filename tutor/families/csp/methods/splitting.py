"""Branch and bound, domain splitting, and the export to MiniZinc."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

from engine.csp.outcome import CspOutcome
from engine.events import Run, finish
from engine.limits import Refused
from tutor.families.csp import options
from tutor.families.csp.methods import Method
from tutor.families.csp.model import Model
from tutor.registry.options import Settings
from tutor.registry.topic import Algorithm, Output

if TYPE_CHECKING:
    from engine.csp.splitting import SplitPlan
    from tutor.study.exercise import Exercise
    from tutor.study.view import View


def _plan(model: Model, algorithm: str, settings: Settings) -> SplitPlan:
    from engine.csp.splitting import SplitPlan

    optimise = algorithm == "branch-and-bound"
    if optimise and model.csp.objective is None:
        fix = (
            "Give a model a minimize, maximize or prefer line, or a map --colors "
            "min; or use --algorithm splitting."
        )
        raise Refused("this problem has nothing to optimise", fix)
    order = options.named_variables(model, settings[options.ORDER])
    return SplitPlan(optimise, settings[options.VARIABLE], order)


def _solve(model: Model, algorithm: str, settings: Settings, run: Run) -> CspOutcome:
    from engine.csp.splitting import split

    return finish(
        split(model.csp, _plan(model, algorithm, settings), options.wanted(settings), run)
    )


def _view(model: Model, algorithm: str, settings: Settings) -> View[Any]:
    from tutor.families.csp.splitting.view import SplittingView

    return SplittingView(model, _plan(model, algorithm, settings), options.wanted(settings))


def _exercises(model: Model, algorithm: str, settings: Settings) -> Sequence[Exercise[Any]]:
    from tutor.families.csp.splitting.steering import Steering

    return [Steering(model, algorithm == "branch-and-bound")]


def _minizinc(model: Model, settings: Settings, run: Run) -> tuple[str, int]:
    from puzzles.csp.minizinc import write_minizinc

    return write_minizinc(model.csp), 0


_OPTIONS = (options.VARIABLE, options.ORDER)
METHODS = (
    Method(
        20,
        Algorithm(
            "branch-and-bound", "branch and bound", "Cut off whatever cannot beat the best so far."
        ),
        _solve,
        _view,
        _OPTIONS,
        _exercises,
        [("minizinc", Output("The problem as a MiniZinc model.", ".mzn", _minizinc))],
        optimises=True,
    ),
    Method(
        21,
        Algorithm(
            "splitting", "domain splitting", "Propagate, halve a domain, and solve each half."
        ),
        _solve,
        _view,
        _OPTIONS,
        _exercises,
    ),
)
