"""Map colouring as a CSP."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

from engine.csp import auto
from engine.csp.constraints import Given, NotEqual
from engine.csp.outcome import Outcome, Wanted
from engine.csp.problem import CSP
from engine.events import Run
from engine.limits import check_limits


def colouring(
    regions: Sequence[str], borders: Sequence[tuple[str, str]], colours: Sequence[str]
) -> CSP:
    return CSP(dict.fromkeys(regions, tuple(colours)), tuple(NotEqual(*pair) for pair in borders))


def large_clique(csp: CSP) -> list[str]:
    """Regions that all border each other, found greedily from the best-connected starts."""
    near = {region: set(others) for region, others in csp.neighbours.items()}
    best: list[str] = []
    for start in sorted(near, key=lambda region: -len(near[region]))[:60]:
        check_limits()
        clique, candidates = [start], list(csp.neighbours[start])
        while candidates:
            common = set(candidates)
            clique.append(max(candidates, key=lambda region: len(near[region] & common)))
            candidates = [region for region in candidates if region in near[clique[-1]]]
        best = max(best, clique, key=len)
    return best


def colour_quickly(csp: CSP, wanted: Wanted, run: Run) -> Outcome:
    """Colours are interchangeable, so a clique may take the first few without losing an answer."""
    if not all(isinstance(constraint, NotEqual) for constraint in csp.constraints):
        return auto.solve(csp, wanted, run)
    clique = large_clique(csp)
    colours = next(iter(csp.domains.values()), ())
    if len(clique) > len(colours):
        return Outcome(
            "unsatisfiable", count=0 if wanted.most is None else None, algorithm="clique"
        )
    if wanted.listed:
        return auto.solve(csp, wanted, run)
    fixed = tuple(map(Given, clique, colours))
    outcome = auto.solve(replace(csp, constraints=fixed + csp.constraints), wanted, run)
    if outcome.count is not None:
        for taken in range(len(clique)):
            outcome.count *= len(colours) - taken
    return outcome
