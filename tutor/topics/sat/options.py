"""The options of the SAT algorithms, and what they mean to the engine."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

from engine.limits import Refused
from engine.sat.cnf import CNF, Goal
from tutor.registry.options import ALL, COUNT, QUERY, Option, Settings, choice, flag, real, whole

if TYPE_CHECKING:
    from engine.sat.cdcl import Policy
    from engine.sat.dpll import Rules
    from engine.sat.local import Walk
    from engine.sat.transition import Experiment

DPLL, CDCL, TRANSITION = ("dpll",), ("cdcl",), ("phase-transition",)
NOISY = ("walksat", "walksat-sk", "gsat")
LOCAL = (*NOISY, "random-walk")

EARLY = flag("early-termination", "Stop once a clause is false, or all are true.", True, DPLL)
PURE = flag("pure-symbols", "Set a symbol that has one sign in every open clause.", True, DPLL)
UNIT = flag("unit-propagation", "Set the last literal left in a clause.", True, DPLL)
COMPONENTS = flag("components", "Solve apart the clauses that share no symbol.", False, DPLL)
BRANCHING = choice(
    "branching",
    "Which symbol to guess: the first, the one in most open clauses (degree), in most of the "
    "shortest (moms), or in most when short ones weigh more (jeroslow-wang).",
    ("first", "degree", "moms", "jeroslow-wang"),
    DPLL,
)
ACTIVITY = flag("activity", "Decide on the symbols of recent conflicts first.", True, CDCL)
PHASE_SAVING = flag("phase-saving", "Give a decided symbol the value it had last.", True, CDCL)
MINIMISE = flag("minimise", "Drop a learned literal that the others imply.", True, CDCL)
DELETION = flag("deletion", "Delete the less useful learned clauses.", True, CDCL)
MAX_LEARNED = Option(
    "max-learned",
    "Learned clauses before the first deletion.",
    300,
    whole(1, 10**9),
    algorithms=CDCL,
)
RESTARTS = flag("restarts", "Start again now and then.", True, (*CDCL, *LOCAL))
RESTART_AFTER: Option[int | None] = Option(
    "restart-after",
    "Conflicts (cdcl, times 1, 1, 2, 1, 1, 2, 4...) or flips between restarts.",
    None,
    whole(1, 10**12),
    algorithms=(*CDCL, *LOCAL),
)
NOISE: Option[float | None] = Option(
    "noise", "The chance of a random flip: 0.5, or 0 for gsat.", None, real(0, 1), algorithms=NOISY
)
MAX_FLIPS = Option(
    "max-flips",
    "Give up after this many flips in all.",
    100_000,
    whole(0, 10**12),
    algorithms=LOCAL,
)
SYMBOLS: Option[int | tuple[str, ...]] = Option(
    "symbols",
    "Every symbol, such as A,B,C; for the phase transition, how many.",
    50,
    lambda text: whole(5, 150)(text) if text.strip("- ").isdecimal() else _vocabulary(text),
    algorithms=TRANSITION,
)
LENGTH = Option("clause-length", "Literals in each clause.", 3, whole(2, 5), algorithms=TRANSITION)
SAMPLES = Option("samples", "Sentences at each ratio.", 20, whole(1, 500), algorithms=TRANSITION)
OPTIONS: tuple[Option[Any], ...] = (
    EARLY, PURE, UNIT, COMPONENTS, BRANCHING,
    ACTIVITY, PHASE_SAVING, MINIMISE, DELETION, MAX_LEARNED,
    NOISE, MAX_FLIPS, RESTARTS, RESTART_AFTER,
    SYMBOLS, LENGTH, SAMPLES,
    QUERY, COUNT, ALL,
)  # fmt: skip
FLIPS_A_SYMBOL = {"gsat": 10, "walksat-sk": 200}  # between restarts; the others make none


def goal(algorithm: str, settings: Settings) -> Goal:
    """Whether one model is wanted, all of them or their count."""
    if algorithm in LOCAL and (settings[COUNT] or settings[ALL]):
        raise Refused("local search cannot count or list models", "Use auto, dpll or cdcl.")
    return "all" if settings[ALL] else "count" if settings[COUNT] else "one"


def rules(settings: Settings) -> Rules:
    from engine.sat.dpll import Rules

    return Rules(
        settings[EARLY], settings[PURE], settings[UNIT], settings[COMPONENTS], settings[BRANCHING]
    )


def policy(settings: Settings) -> Policy:
    from engine.sat.cdcl import Policy

    return Policy(
        settings[ACTIVITY],
        settings[PHASE_SAVING],
        settings[MINIMISE],
        (settings[RESTART_AFTER] or Policy.restart_after) if settings[RESTARTS] else None,
        settings[MAX_LEARNED] if settings[DELETION] else None,
    )


def walk(cnf: CNF, algorithm: str, settings: Settings) -> Walk:
    from engine.sat.local import Walk

    noise = settings[NOISE]
    if noise is None:
        noise = 0 if algorithm == "gsat" else Walk.noise
    flips = settings[RESTART_AFTER] or FLIPS_A_SYMBOL.get(algorithm, 0) * cnf.variables
    return Walk(
        algorithm, noise, settings[MAX_FLIPS], flips if flips and settings[RESTARTS] else None
    )


def experiment(settings: Settings) -> Experiment:
    from engine.sat.transition import Experiment

    symbols = settings[SYMBOLS]
    if not isinstance(symbols, int):
        raise Refused("the phase transition makes its own symbols", "Give --symbols a number.")
    return Experiment(symbols, settings[LENGTH], settings[SAMPLES])


def _vocabulary(text: str) -> tuple[str, ...]:
    from puzzles.logic.sentences import read_vocabulary

    return read_vocabulary(text)
