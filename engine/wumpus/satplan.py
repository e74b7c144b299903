"""SATPlan: a shortest plan for a known cave is a model of the axioms at the least horizon."""

from __future__ import annotations

from collections.abc import Hashable, Iterator, Sequence
from itertools import combinations
from typing import NamedTuple

from engine.events import Conclusion, Decision, Detail, Event, Run, Steps
from engine.limits import check_limits
from engine.oracle import Oracle
from engine.wumpus.grid import Heading, Square
from engine.wumpus.world import Action, Cave, Game

Clauses = Iterator[list[int]]


class Axioms(NamedTuple):
    """Which groups of axioms are in use. Each can be switched off, to see what goes wrong."""

    location: bool = True
    precondition: bool = True
    exclusion: bool = True


class Moment(NamedTuple):
    """One time step of a model. With axioms missing it may hold several of anything."""

    squares: tuple[Square, ...]
    headings: tuple[Heading, ...]
    actions: tuple[Action, ...]


class Flaw(NamedTuple):
    """The point at which a model stops being a real plan, for want of some axioms."""

    time: int
    missing: str  # the field of Axioms that would have forbidden it


class Plan(NamedTuple):
    """A model read as a plan, and how it fares in the cave."""

    moments: tuple[Moment, ...]
    flaw: Flaw | None
    score: int | None  # None for a plan that cannot be carried out


class Unrolled(Decision):
    """The axioms now reach to this horizon, and the solver is asked for a model."""

    horizon: int
    symbols: int
    clauses: int


class AxiomsAdded(Event):
    """One group of axioms is added for one time step."""

    detail = Detail.FINE
    group: str
    time: int
    clauses: int


class Refuted(Event):
    """No plan fits within this horizon."""

    horizon: int


class ModelFound(Decision):
    """The solver has a model, which is read off a time step at a time."""

    moments: tuple[Moment, ...]


class Followed(Event):
    """One step of the model is tried in the real cave."""

    time: int
    flaw: Flaw | None


class PlanChecked(Conclusion):
    """The plan has been tried out: it has a score, or else a flaw."""

    flaw: Flaw | None
    score: int | None


class NoPlan(Conclusion):
    """No plan brings the gold out."""

    walled_off: bool  # if not, every horizon that could matter was refuted


class CaveEncoding:
    """A known cave as clauses, which grow by a time step for each horizon."""

    def __init__(self, cave: Cave, axioms: Axioms) -> None:
        self.cave, self.axioms = cave, axioms
        self.squares = [square for square in cave.floor.squares if square not in cave.pits]
        self.symbols: dict[tuple[Hashable, int], int] = {}

    def at(self, name: Hashable, time: int) -> int:
        """The symbol for a square, a heading, an action or another fluent at a time."""
        return self.symbols.setdefault((name, time), len(self.symbols) + 1)

    def groups(self, horizon: int) -> Iterator[tuple[str, Clauses]]:
        """What this horizon adds to the one before."""
        t = horizon - 1
        yield ("successor", self._successor(t)) if horizon else ("initial", self._initial())
        yield "safety", self._safety(horizon)
        if self.axioms.location:
            yield "location", self._one_place(horizon)
        if horizon and self.axioms.precondition:
            yield "precondition", self._preconditions(t)
        if horizon and self.axioms.exclusion:
            yield (
                "exclusion",
                ([-self.at(a, t), -self.at(b, t)] for a, b in combinations(Action, 2)),
            )

    def _initial(self) -> Clauses:
        true = self.cave.floor.start, Heading.EAST, "HaveArrow", "WumpusAlive"
        false = Heading.NORTH, Heading.WEST, Heading.SOUTH, "HaveGold", "Out"
        yield from ([self.at(name, 0)] for name in true)
        yield from ([-self.at(name, 0)] for name in false)

    def _safety(self, t: int) -> Clauses:
        yield from ([-self.at(pit, t)] for pit in sorted(self.cave.pits))
        if self.cave.wumpus:
            yield [-self.at(self.cave.wumpus, t), -self.at("WumpusAlive", t)]

    def _one_place(self, t: int) -> Clauses:
        # A ladder: rung n holds if the agent is in one of the first n squares.
        for n, square in enumerate(self.squares):
            here, rung, below = self.at(square, t), self.at(n + 1, t), self.at(n, t)
            yield from ([-here, rung], [-below, rung], [-below, -here])

    def _preconditions(self, t: int) -> Clauses:
        yield [-self.at(Action.SHOOT, t), self.at("HaveArrow", t)]
        yield [-self.at(Action.GRAB, t), *(self.at(heap, t) for heap in sorted(self.cave.gold))]
        yield [-self.at(Action.CLIMB, t), self.at(self.cave.floor.start, t)]

    def _successor(self, t: int) -> Clauses:
        floor = self.cave.floor

        def now(name: Hashable) -> int:
            return self.at(name, t)

        forward, left, right, grab, shoot, climb = map(now, Action)
        yield from ([-now("Out"), -now(action)] for action in Action)
        for square in floor.squares:
            if self.axioms.location and square.distance(floor.start) > t + 1:
                yield [-self.at(square, t + 1)]  # all that its axiom could say this early
                continue
            ways = [[now(square), -forward]]
            for way in Heading:
                if square.towards(way) not in floor:
                    ways.append([now(square), now(way)])  # walking into a wall leaves it there
                behind = square.towards(way.left.left)
                if behind in floor and behind not in self.cave.pits:
                    ways.append([now(behind), now(way), forward])
            yield from self._holds_iff(square, t + 1, ways)
        for way in Heading:
            ways = [[now(way), -left, -right], [now(way.right), left], [now(way.left), right]]
            yield from self._holds_iff(way, t + 1, ways)
        lair = self.cave.wumpus
        aims = [(s, way) for way in Heading for s in floor.ray(lair, way.left.left)] if lair else []
        yield from self._holds_iff("Scream", t + 1, [[shoot, now(s), now(way)] for s, way in aims])
        quiet = -self.at("Scream", t + 1)
        yield from self._holds_iff("WumpusAlive", t + 1, [[now("WumpusAlive"), quiet]])
        yield from self._holds_iff("HaveArrow", t + 1, [[now("HaveArrow"), -shoot]])
        yield from self._holds_iff("HaveGold", t + 1, [[now("HaveGold")], [grab]])
        yield from self._holds_iff("Out", t + 1, [[now("Out")], [climb]])

    def _holds_iff(self, name: Hashable, time: int, ways: Sequence[list[int]]) -> Clauses:
        fluent = self.at(name, time)
        gates = [self.at((name, number), time) for number in range(len(ways))]
        yield [-fluent, *gates]
        for gate, way in zip(gates, ways, strict=True):
            yield [fluent, *(-literal for literal in way)]
            yield from ([-gate, literal] for literal in way)

    def too_far(self, horizon: int) -> list[int]:
        """Places from which the way home is too long. They are implied, and speed refutations."""
        if not all(self.axioms):
            return []
        home, heaps = self.cave.floor.start, self.cave.gold
        ruled_out = []
        for square in self.squares:
            out = home.distance(square)
            by_gold = min(square.distance(heap) + heap.distance(home) for heap in heaps)
            ruled_out += [
                -self.at(square, t)
                for t in range(out, horizon + 1)
                # Either the gold is behind it, with a Grab, or still ahead.
                if (t + out + 1 > horizon or t <= by_gold) and t + by_gold + 2 > horizon and out
            ]
        return ruled_out

    def moments(self, true: set[int], horizon: int) -> tuple[Moment, ...]:
        return tuple(
            Moment(
                tuple(square for square in self.squares if self.at(square, t) in true),
                tuple(heading for heading in Heading if self.at(heading, t) in true),
                tuple(action for action in Action if self.at(action, t) in true),
            )
            for t in range(horizon)
        )


def satplan(cave: Cave, axioms: Axioms, run: Run) -> Steps[Plan | None]:
    floor = cave.floor
    # Refuting horizons never shows that there is no plan at all, so that is checked first.
    origins = [floor.start] if axioms.location else [s for s in floor.squares if s != cave.wumpus]
    walled_off = axioms.precondition and not cave.gold & floor.flood(origins, cave.pits)
    encoding, oracle = CaveEncoding(cave, axioms), Oracle()
    clauses = 0
    # There and back, with a turn before every step, is the most that a plan can need.
    for horizon in range(0 if walled_off else 4 * len(floor.squares) + 8):
        check_limits()
        for group, made in encoding.groups(horizon):
            oracle.extend(added := list(made))
            clauses += len(added)
            if run.watching and added:
                yield AxiomsAdded(group, horizon, len(added))
        goal = [encoding.at("HaveGold", horizon), encoding.at("Out", horizon)]
        run.stats["horizons"], run.stats["clauses"] = horizon + 1, clauses
        if run.watching:
            yield Unrolled(horizon, len(encoding.symbols), clauses)
        if oracle.solve(assumed := [*goal, *encoding.too_far(horizon)]):
            moments = encoding.moments(_plainest(oracle, encoding, assumed, horizon), horizon)
            return (yield from _follow(cave, moments, run))
        if run.watching:
            yield Refuted(horizon)
    if run.watching:
        yield NoPlan(walled_off)
    return None


def _plainest(oracle: Oracle, encoding: CaveEncoding, assumed: list[int], horizon: int) -> set[int]:
    """A model with no needless shot, and with missing axioms no needless absurdity either."""
    true = oracle.model()
    wishes = [[encoding.at(Action.SHOOT, t) for t in range(horizon)]]
    if not encoding.axioms.location:
        wishes += [[encoding.at(square, 0)] for square in encoding.squares]
    if not encoding.axioms.exclusion:
        wishes += [[encoding.at(action, t)] for t in range(horizon) for action in Action]
    for wish in wishes:
        denied = [-symbol for symbol in wish]
        if true.isdisjoint(wish):
            assumed = [*assumed, *denied]
        elif oracle.solve([*assumed, *denied]):
            assumed, true = [*assumed, *denied], oracle.model()
    return true


def _follow(cave: Cave, moments: tuple[Moment, ...], run: Run) -> Steps[Plan]:
    """Try the model in the real cave, and note the first thing that cannot happen there."""
    if run.watching:
        yield ModelFound(moments)
    game, flaw = Game.begin(cave), None
    for time, moment in enumerate(moments):
        missing = _impossible(game, moment)
        flaw = flaw or (Flaw(time, missing) if missing else None)
        if flaw is None:
            game = game.after(moment.actions[0])
        if run.watching:
            yield Followed(time, flaw if flaw and flaw.time == time else None)
    assert flaw or game.outcome == "won"
    score = None if flaw else game.score
    run.stats["actions"] = sum(len(moment.actions) for moment in moments)
    if run.watching:
        yield PlanChecked(flaw, score)
    return Plan(moments, flaw, score)


def _impossible(game: Game, moment: Moment) -> str:
    now = game.now
    if moment.squares != (now.square,):
        return "location"
    allowed = {
        Action.GRAB: now.square in game.cave.gold,
        Action.SHOOT: now.have_arrow,
        Action.CLIMB: now.square == game.cave.floor.start,
    }
    if not all(allowed.get(action, True) for action in moment.actions):
        return "precondition"
    return "exclusion" if len(moment.actions) != 1 else ""
