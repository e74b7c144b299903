"""Running an algorithm with nobody watching, and writing down what it found."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

from engine.events import Run, finish
from engine.limits import Refused, Stopped
from engine.sat.cnf import Model, SatOutcome
from engine.sat.problem import Problem
from puzzles.sat.dimacs import write_dimacs, write_drup, write_values
from tutor.draw.text import Span, Text, counted, flow
from tutor.registry.options import ALGORITHM, ALL, Settings
from tutor.registry.topic import Output, Result
from tutor.topics.sat import options

PAGE = 79
MAX_COUNT_DIGITS = 4_000  # Python refuses to write much longer numbers
MAX_IN_WORDS = 200  # symbols; a larger model is printed as literals
SATISFIABLE, UNSATISFIABLE, UNKNOWN = 10, 20, 3  # exit statuses


def check_countable(count: int) -> None:
    """Refuse a count of models that has too many digits to print."""
    if count >= 10**MAX_COUNT_DIGITS:
        cause = f"the count has more digits than the limit of {MAX_COUNT_DIGITS:,}"
        raise Refused(cause, "Each symbol that is in no clause doubles it.")


def run_algorithm(
    problem: Problem, algorithm: str, settings: Settings, run: Run
) -> tuple[SatOutcome, str]:
    """The checked outcome, and the name of what found it."""
    cnf, goal = problem.cnf, options.goal(algorithm, settings)
    run.stats["clauses"] = problem.told
    if algorithm == "dpll":
        from engine.sat.dpll import dpll

        outcome = finish(dpll(cnf, options.rules(settings), run, goal))
    elif algorithm == "cdcl":
        from engine.sat.cdcl import cdcl

        outcome = finish(cdcl(cnf, options.policy(settings), run, goal))
    elif algorithm in options.LOCAL:
        from engine.sat.local import local_search

        outcome = finish(local_search(cnf, options.walk(cnf, algorithm, settings), run))
    else:
        from engine.sat.auto import solve

        outcome, algorithm = solve(cnf, run, goal)
    if not all(map(cnf.is_model, outcome.models)):
        raise AssertionError("the solver's answer leaves a clause false")
    check_countable(outcome.count or 0)
    return outcome, algorithm


def result(problem: Problem, algorithm: str, settings: Settings, run: Run) -> Result:
    outcome, used = run_algorithm(problem, algorithm, settings, run)
    found, none = ("not-entailed", "entailed") if problem.query else ("solved", "unsatisfiable")
    data: dict[str, Any] = {}
    if outcome.models:
        data["solution"] = problem.solution(outcome.models[0])
    if settings[ALL]:
        data["solutions"] = list(map(problem.solution, outcome.models))
    if outcome.count is not None:
        data["count"] = outcome.count
    status = found if outcome.models else "unknown" if outcome.gave_up else none
    return Result(status, lambda: _draw(problem, outcome), data, used)


def _draw(problem: Problem, outcome: SatOutcome) -> Iterator[Text]:
    query = problem.query
    if outcome.gave_up:
        yield "Unknown: no model was found. That does not show that there is none."
    elif query and outcome.models:
        yield [Span(f"{query} does not follow.", "bold"), " It is false in this model:"]
    elif query:
        yield [Span(f"{query} follows:", "bold"), " no model makes it false."]
    elif outcome.models:
        yield Span("Satisfiable.", "bold")
    else:
        yield [Span("Unsatisfiable:", "bold"), " no assignment makes every clause true."]
    for number, model in enumerate(outcome.models, 1):
        if len(outcome.models) > 1:
            yield Span(f"{number}.", "dim")
        yield from _model_lines(problem, model)
    if outcome.count:
        noun = "countermodel" if query else "model"
        yield Span(f"{counted(outcome.count, noun)} in all.", "bold")


def _model_lines(problem: Problem, model: Model) -> Iterator[Text]:
    if problem.names and problem.own <= MAX_IN_WORDS:
        from tutor.families.logic.writing import model_lines

        yield from model_lines(problem.solution(model), PAGE)
    elif problem.names:
        values = problem.solution(model).items()
        yield from flow((name if value else f"¬{name}" for name, value in values), PAGE, " ")
    else:
        literals = problem.cnf.literals(model)[: problem.own]
        size = len(str(problem.own)) + 2
        count = min(20, PAGE // size)
        for start in range(0, len(literals), count):
            row = literals[start : start + count]
            yield (f"{{:{size}}}" * len(row)).format(*row)


def _legend(problem: Problem) -> list[str]:
    return [f"{number} {name}" for number, name in enumerate(problem.names, 1)]


def _competition(problem: Problem, settings: Settings, run: Run) -> tuple[str, int]:
    try:
        outcome, _ = run_algorithm(problem, settings[ALGORITHM], settings, run)
    except Stopped as stop:
        if stop.limit.cancelled:
            raise
        outcome = SatOutcome(gave_up=True)
    if outcome.gave_up:
        return "s UNKNOWN\n", UNKNOWN
    notes = _legend(problem)[: problem.own] if outcome.models else []
    notes += [] if outcome.count is None else [f"models {outcome.count}"]
    text = "".join(f"c {note}\n" for note in notes)
    if not outcome.models:
        return text + "s UNSATISFIABLE\n", UNSATISFIABLE
    values = (write_values(problem.cnf.literals(m)[: problem.own]) for m in outcome.models)
    return text + "s SATISFIABLE\n" + "".join(values), SATISFIABLE


def _clauses(problem: Problem, settings: Settings, run: Run) -> tuple[str, int]:
    return write_dimacs(problem.cnf.variables, problem.cnf.written, _legend(problem)), 0


def _refutation(problem: Problem, settings: Settings, run: Run) -> tuple[str, int]:
    from engine.checker.drup import check_drup
    from engine.sat.cdcl import Proof, cdcl

    proof: Proof = []
    if finish(cdcl(problem.cnf, options.policy(settings), run, proof=proof)).models:
        cause = "the clauses are satisfiable, so there is no refutation to write"
        raise Refused(cause, "The dimacs format gives a model.")
    text = write_drup(proof)
    check_drup(problem.cnf.written, text.splitlines())
    return text, 0


def _curves(problem: Problem, settings: Settings, run: Run) -> tuple[str, int]:
    from engine.sat.transition import Point, experiment

    if settings[ALGORITHM] not in options.TRANSITION:
        fix = "Choose the algorithm phase-transition, or open the built-in of that name."
        raise Refused("only the phase transition has a table to write as CSV", fix)
    points = finish(experiment(options.experiment(settings), run))
    rows = [Point._fields, *(["" if x is None else f"{x:.10g}" for x in point] for point in points)]
    return "".join(",".join(row) + "\n" for row in rows), 0


OUTPUTS = {
    "dimacs": Output("The answer, as a solver's s and v lines.", ".txt", _competition),
    "cnf": Output("The clauses, as a DIMACS file.", ".cnf", _clauses),
    "drup": Output("CDCL's checked proof that there is no model.", ".drup", _refutation),
    "csv": Output("The phase transition's measurements.", ".csv", _curves),
}
