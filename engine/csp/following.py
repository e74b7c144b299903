"""Whether a student's step is the one that a search makes next."""

from __future__ import annotations

from collections.abc import Collection
from typing import Any

from engine.csp import events
from engine.csp.problem import Value
from engine.csp.stepping import Listed, SteeredSearch
from engine.findings import Finding, Ruling, note, right, wrong


class Followed(Ruling):
    """The rulings on a step of a backtracking search done by hand."""

    ASSIGNED = right()
    CLASHES = right()
    EMPTIES = right()
    NEVER_OPEN = right()
    WENT_BACK = right()
    EXHAUSTED = right()
    CONFLICT_SET = right()
    DOMAIN = right()
    STRUCK = right()
    PRUNED = note()
    HAND = note()
    AUTOMATIC = note()
    SAID = note()
    NOT_NEXT = wrong("search", "wrong-variable")
    NOT_FEWEST = wrong("heuristic", "mrv")
    LOWER_DEGREE = wrong("heuristic", "degree")
    CONSTRAINS_MORE = wrong("heuristic", "lcv")
    VALUE_SKIPPED = wrong("search", "value-skipped")
    PRUNED_VALUE = wrong("search", "pruned-value")
    REPEATED = wrong("search", "value-repeated")
    MISSED_FAILURE = wrong("search", "missed-failure")
    NO_DEAD_END = wrong("search", "no-dead-end")
    TOO_FAR = wrong("search", "wrong-target")
    TOO_SHORT = wrong("search", "wrong-target")
    OVER = wrong("search", "search-over")
    CONFLICT_MISSING = wrong("search", "wrong-conflict-set")
    CONFLICT_EXTRA = wrong("search", "wrong-conflict-set")
    NOT_RESTORED = wrong("pruning", "not-restored")
    BEYOND_NEIGHBOURS = wrong("pruning", "beyond-neighbours")
    HAS_SUPPORT = wrong("pruning", "has-support")
    NO_INFERENCE = wrong("pruning", "no-inference")
    KEPT = wrong("pruning", "missed-value")


Found = Finding[SteeredSearch]


def follow(search: SteeredSearch, variable: str, value: Value) -> Found:
    """Values that fail at once, and the going back that they cause, may have been left out."""
    if search.solved and search.store.solution()[variable] == value:
        return Followed.SAID(search)  # the solution, stated at the end
    if not search.alive or search.solved:
        return Followed.OVER()
    here = search.copy()
    if not here.is_assigned(variable):
        pass_givens(here, variable)
    if here.is_assigned(variable):
        number = here.network.number[variable]
        if here.network.value(number, here.store.domains[number]) == value:
            return Followed.SAID(search)
        if (back := go_back(here, variable)).state is None:
            return _despite(back, back.data["carried"], variable, value)
        here = back.state
    elif variable not in (choices := here.choices()):
        return _despite(_wrong_variable(here, variable, choices[0]), here, variable, value)
    here.choose(variable)
    if value not in (ranks := here.untried()):
        if value not in here.roots[variable]:
            return Followed.NEVER_OPEN(here, steps=0)
        left = here.store.listed()[variable]
        return Followed.REPEATED() if value in left else Followed.PRUNED_VALUE(lit=[variable])
    if (skipped := here.pass_failures(ranks[value])) is not None:
        by_cost = search.strategy.value == "lcv" and here.stack[-1].variable not in here.opening
        ruling = Followed.CONSTRAINS_MORE if by_cost else Followed.VALUE_SKIPPED
        found = ruling(other=skipped, cost=ranks[value], least=ranks[skipped], lit=[variable])
        return _despite(found, here, variable, value)
    return _tried(here, value)


def _tried(here: SteeredSearch, value: Value) -> Found:
    about: dict[str, Any] = {"domains": here.after(value), "start": len(here.log)}
    if here.attempt(value):
        return Followed.ASSIGNED(here, **about)
    if isinstance(clash := here.log[-1], events.Rejected):
        return Followed.CLASHES(here, clash=clash, steps=0, lit=[x for x, _ in clash.culprits])
    emptied = next(e.variable for e in reversed(here.log) if isinstance(e, events.WipedOut))
    return Followed.EMPTIES(here, emptied=emptied, steps=0, **about)


def _despite(found: Found, here: SteeredSearch, variable: str, value: Value) -> Found:
    """With the search as it would stand had the wrong step been right."""
    here = here.copy()
    here.choose(variable)
    if value in (ranks := here.untried()):
        for earlier in (other for other in ranks if ranks[other] < ranks[value]):
            here.drop(earlier)
        here.attempt(value)
    return found.plus(carried=here)


def _wrong_variable(here: SteeredSearch, variable: str, due: str) -> Found:
    heuristic = here.strategy.variable
    if here.trying:
        return Followed.MISSED_FAILURE(due=due, lit=[due])
    if heuristic == "static" or len(here.stack) < len(here.opening):
        return Followed.NOT_NEXT(due=due, lit=[due])
    mine, best = here.score(variable), here.score(due)
    by_degree = heuristic == "degree" or mine.remaining == best.remaining
    ruling = Followed.LOWER_DEGREE if by_degree else Followed.NOT_FEWEST
    return ruling(mine=mine, best=best, lit=[due])


def pass_givens(here: SteeredSearch, wanted: str = "") -> None:
    """A variable that never had a choice, such as a Sudoku's given, need not be written."""
    while not here.trying and wanted not in (choices := here.choices()):
        given = next((x for x in choices if here.network.number[x] in here.givens), None)
        if given is None:
            return
        here.choose(given)
        for value in here.untried():
            here.attempt(value)


def dead_end(search: SteeredSearch, prefer: str = "") -> SteeredSearch | None:
    """The search once every value of some next variable has failed at once, if they all do."""
    for variable in sorted(search.choices(), key=lambda name: name != prefer):
        (here := search.copy()).choose(variable)
        if here.pass_failures(every=True) is None:
            return here
    return None


def go_back(search: SteeredSearch, target: str | None, *, out: bool = False) -> Found:
    """To a variable; or, with None, from one dead end; or, with `out`, from all that are left."""
    here, moved = search.copy(), False
    while here.alive and (out or not (here.trying == target if target else moved)):
        pass_givens(here)
        if (dead := dead_end(here)) is None:
            due = next(iter(here.choices()), None)
            ruling = Followed.TOO_FAR if moved and not out else Followed.NO_DEAD_END
            found = ruling(due=due, lit=[due] if due else [])
            break
        dead.go_back()
        if target and dead.trying != target and not (dead.alive and dead.is_assigned(target)):
            found = Followed.TOO_SHORT(due=dead.trying, target=target, lit=[target])
            break
        here, moved = dead, True
    else:
        ruling = Followed.WENT_BACK if here.alive else Followed.EXHAUSTED
        return ruling(here, due=here.trying, steps=not here.alive)
    if target and here.is_assigned(target):
        here.return_to(target)
    return found.plus(carried=here)


def judge_conflicts(search: SteeredSearch, variable: str, named: Collection[str]) -> Found:
    """A choice that clashes with some value may be named though an older one is to blame."""
    here = dead_end(search, variable) or search.copy()
    if not here.trying:
        return Followed.NO_DEAD_END(due=next(iter(here.choices()), None))
    if variable and variable != here.trying:
        return Followed.NOT_NEXT(due=here.trying)
    due, csp, store = here.trying, here.network.csp, here.store
    blamed = here.conflict_set()
    # It may be given as it stands, before the other values are tried.
    partly = search.trying == due and set(named) == set(search.conflict_set())
    for missing in () if partly else (x for x in blamed if x not in named):
        return Followed.CONFLICT_MISSING(due=due, other=missing, lit=[missing])
    for extra in (x for x in named if x not in blamed):
        alone = {extra: store.listed()[extra][0]} if here.is_assigned(extra) else {}
        if len(csp.legal(alone, due)) == len(csp.legal({}, due)):
            return Followed.CONFLICT_EXTRA(due=due, other=extra, lit=[extra])
    return Followed.CONFLICT_SET(search, due=due, steps=0)


def judge_domain(
    variable: str, claimed: Collection[Value], least: Listed | None, most: Listed
) -> Finding[Any] | None:
    """The fault, unless the domain lies between these. `least` is None where anything may go."""
    for value in claimed:
        if value not in most[variable]:
            return Followed.KEPT(variable=variable, value=value, lit=[variable])
    for value in least[variable] if least else ():
        if value not in claimed:
            return Followed.HAS_SUPPORT(variable=variable, value=value, lit=[variable])
    return None
