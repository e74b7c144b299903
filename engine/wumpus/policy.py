"""What a knowledge-based agent does next, given what it has proved."""

from __future__ import annotations

from collections.abc import Sequence

from engine.wumpus.beliefs import Beliefs
from engine.wumpus.events import Planned
from engine.wumpus.grid import Heading, Square
from engine.wumpus.routes import Pose, any_way, route
from engine.wumpus.world import Action, Situation


def choose_plan(
    beliefs: Beliefs, now: Situation, glitter: bool, *, shoots: bool, risk: float
) -> Planned:
    """Take the gold home, explore, shoot, take a risk of at most `risk`, or leave."""
    frontier = beliefs.frontier
    unvisited = [square for square in frontier if beliefs.is_safe(square)]
    safe = {*beliefs.visited, *unvisited}

    def plan(goal: str, ends: Sequence[Pose], *last: Action, chance: float = 0.0) -> Planned:
        found = route(now, ends, safe)
        assert found is not None  # the visited squares are connected
        return Planned(goal, (*found.actions, *last), found.squares, chance=chance)

    home = any_way([beliefs.floor.start])
    if glitter or now.have_gold:
        way = plan("gold", home, Action.CLIMB)
        return Planned("gold", (Action.GRAB, *way.actions) if glitter else way.actions, way.route)
    if unvisited:
        return plan("explore", any_way(unvisited))
    open_ = [square for square in frontier if not beliefs.pit.get(square)]
    if shoots and now.have_arrow and (shot := _best_shot(beliefs, now, open_)):
        return shot
    open_ = [square for square in open_ if not beliefs.is_deadly(square)]
    if not (risk and open_):
        return plan("leave", home, Action.CLIMB)
    dangers = beliefs.dangers()
    least = min(dangers[square] for square in open_)
    if float(least) > risk:
        return plan("leave", home, Action.CLIMB, chance=float(least))
    return plan("risk", any_way(s for s in open_ if dangers[s] == least), chance=float(least))


def _best_shot(beliefs: Beliefs, now: Situation, wanted: Sequence[Square]) -> Planned | None:
    """Aim through the most possible lairs, one of them a square that is worth entering."""
    suspects = {square for square in wanted if beliefs.wumpus.get(square) is not False}
    if not (now.wumpus_alive and suspects):
        return None
    lairs = beliefs.lairs()
    hits = {
        (square, heading): tuple(s for s in path if s in lairs)
        for square in beliefs.visited
        for heading in Heading
        if suspects.intersection(path := beliefs.floor.ray(square, heading))
    }
    most = max(map(len, hits.values()))
    found = route(now, [pose for pose, hit in hits.items() if len(hit) == most], beliefs.visited)
    assert found is not None
    targets = hits[found.squares[-1], found.facing]
    actions = (*found.actions, Action.SHOOT)
    return Planned("shoot", actions, found.squares, targets, most / len(lairs))
