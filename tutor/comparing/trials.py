"""Who takes part in a comparison, and what one run of one of them measures."""

from __future__ import annotations

import sys
from collections.abc import Iterator, Mapping, Sequence
from typing import Any, NamedTuple

from engine.events import Run
from engine.limits import Limit, Refused, Stopped, limited
from engine.solvers.child import processor_time
from puzzles.text.source import quoted, suggest
from tutor.registry.options import ALGORITHM, SEED, Option, Settings, real
from tutor.registry.topic import Topic

EACH = Option(
    "each", "The seconds that each algorithm gets for each puzzle.", 2.0, real(0.001, 1e6)
)
RESULTS = ("score", "objective", "count")  # the keys of an answer that are worth a column
VARIANTS = {
    "backtracking": ("mrv",),
    "forward-checking": ("mrv", "mrv-degree", "mrv+lcv"),
    "mac": ("mrv",),
}
MAIN, ALL = "main", "all"
# A CSP has too many algorithms for one table. Of these, the main group has only min-conflicts.
GROUPS = {
    "local": ("min-conflicts", "tabu", "weighting", "annealing"),
    "structure": ("components", "tree", "cutset", "decomposition", "symmetry"),
    "propagation": ("ac3", "gac", "ac4", "pc2", "bounds", "alldiff-counting", "alldiff-matching"),
}


class Entrant(NamedTuple):
    """An algorithm with its heuristics, which makes one row of a comparison."""

    name: str  # such as forward-checking+mrv
    typed: Mapping[str, str]  # the settings that the name stands for


class Trial(NamedTuple):
    """How one entrant fared on one puzzle."""

    status: str  # as `solve` gives it, or "stopped" or "refused"
    seconds: float = 0.0
    stats: Mapping[str, int] = {}
    results: Mapping[str, float] = {}
    note: str = ""  # why it was refused, or what `auto` used


def entrant(topic: Topic[Any], name: str) -> Entrant:
    """An algorithm, then after each + a flag of its own or one of an option's choices."""
    first, *words = name.lower().split("+")
    algorithm = topic.algorithm(Settings({ALGORITHM.name: first}), watching=False).name
    known = _modifiers(topic, algorithm)
    typed = {ALGORITHM.name: algorithm}
    for word in words:
        if word not in known:
            listed = f"It takes {', '.join(known)}." if known else "It has none."
            raise Refused(
                f"{algorithm} has no variant {quoted(word)}", suggest(word, known, listed)
            )
        typed.update([known[word]])
    return Entrant("+".join([algorithm, *words]), typed)


def groups(topic: Topic[Any]) -> dict[str, list[str]]:
    """The sets of this kind's algorithms that are worth a table together, the main one first."""
    every = [algorithm.name for algorithm in topic.algorithms if algorithm.solves]
    own = {group: [name for name in every if name in names] for group, names in GROUPS.items()}
    aside = {name for names in own.values() for name in names} - {"min-conflicts"}
    main = [name for name in every if name not in aside]
    return {MAIN: main} | {group: names for group, names in own.items() if names}


def entrants(topic: Topic[Any], settings: Settings, chosen: Sequence[str] = ()) -> list[Entrant]:
    """For names of entrants, of groups, or `all`."""
    sets = groups(topic)
    sets[ALL] = [name for names in sets.values() for name in names]
    names: list[str] = []
    for word in chosen or [MAIN]:
        names += _varied(topic, sets[word.lower()], settings) if word.lower() in sets else [word]
    return [entrant(topic, name) for name in dict.fromkeys(names)]


def _varied(topic: Topic[Any], algorithms: Sequence[str], settings: Settings) -> Iterator[str]:
    """With the usual heuristics too, unless the user has chosen some."""
    for algorithm in algorithms:
        known = _modifiers(topic, algorithm)
        yield algorithm
        for variant in VARIANTS.get(algorithm, ()):
            if all(w in known and known[w][0] not in settings.typed for w in variant.split("+")):
                yield f"{algorithm}+{variant}"


def _modifiers(topic: Topic[Any], algorithm: str) -> dict[str, tuple[str, str]]:
    found: dict[str, tuple[str, str]] = {}
    for option in topic.options:
        if option.algorithms and algorithm not in option.algorithms:
            continue
        if option.is_flag and option.algorithms:
            found |= {option.name: (option.name, "on"), f"no-{option.name}": (option.name, "off")}
        elif not option.is_flag:
            found |= {choice: (option.name, choice) for choice in option.choices}
    return found


def trial(topic: Topic[Any], problem: Any, who: Entrant, settings: Settings) -> Trial:
    """Processor time is measured, so that a busy machine or a redraw does not count."""
    modules = len(sys.modules)
    found = _once(topic, problem, who, settings)
    loaded = len(sys.modules) > modules  # then much of the time went on importing a library
    return _once(topic, problem, who, settings) if loaded else found


def _once(topic: Topic[Any], problem: Any, who: Entrant, settings: Settings) -> Trial:
    run, limit, started = Run(seed=settings[SEED]), Limit(settings[EACH]), processor_time()
    try:
        with limited(limit):
            result = topic.solve(problem, who.typed[ALGORITHM.name], settings | who.typed, run)
    except Refused as refusal:
        return Trial("refused", note=str(refusal))
    except Stopped as stop:
        if stop.limit is not limit:
            raise
        return Trial("stopped", processor_time() - started, dict(run.stats))
    seconds = processor_time() - started
    results = {
        key: value for key in RESULTS if isinstance(value := result.data.get(key), int | float)
    }
    used = (
        ""
        if result.algorithm in ("", who.typed[ALGORITHM.name])
        else f"It used {result.algorithm}."
    )
    return Trial(result.status, seconds, dict(run.stats), results, used)
