"""Random models, built around a hidden solution so that there is always one."""

from __future__ import annotations

from itertools import combinations
from random import Random
from string import ascii_uppercase

from engine.csp.conditions import Condition
from puzzles.csp.expressions import ExpressionReader

MAX_SIZE = len(ascii_uppercase)
_BINARY = (
    "{} < {}",
    "{} != {}",
    "{} + 1 = {}",
    "abs({} - {}) > 1",
    "{} + {} = {n}",
    "{} + {} <= {n}",
)
_TERNARY = ("{} + {} = {}", "alldiff({}, {}, {})", "{} + {} > {}", "atmost({n}, {}, {}, {})")


def random_model(size: int, top: int, extra: int, optimise: bool, random: Random) -> str:
    """`size` variables in 1..top, connected by a tree of constraints and `extra` more."""
    names = ascii_uppercase[:size]
    hidden = {name: random.randint(1, top) for name in names}
    reader = ExpressionReader(dict.fromkeys(names, range(1, top + 1)))
    scopes = [(random.choice(names[:n]), names[n]) for n in range(1, size)]
    others: list[tuple[str, ...]] = [p for p in combinations(names, 2) if p not in scopes]
    triples = list(combinations(names, 3))
    wide = random.sample(triples, min(len(triples), (extra + 1) // 2))
    lines = []
    for scope in sorted([*scopes, *wide, *random.sample(others, min(len(others), extra // 2))]):
        total = sum(hidden[name] for name in scope)
        true = []
        for form in _BINARY if len(scope) == 2 else _TERNARY:
            text = form.format(*random.sample(scope, len(scope)), n=total)
            rule = Condition(reader.condition(text), text)
            if rule.holds([hidden[name] for name in rule.scope]):
                true.append(text)
        lines.append(random.choice(true))
    if optimise:
        terms = (
            f"{random.randint(2, 4)} * {name}"
            for name in sorted(random.sample(names, min(3, size)))
        )
        lines.append(f"{random.choice(('minimize', 'maximize'))} {' + '.join(terms)}")
    return "\n".join([f"var {', '.join(names)} in 1..{top}", *lines]) + "\n"
