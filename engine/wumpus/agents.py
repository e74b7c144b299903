"""Knowledge-based agents, and the loop that sets any agent down in a cave."""

from __future__ import annotations

from collections import deque
from collections.abc import Sequence
from typing import Protocol

from engine.events import Run, Steps
from engine.limits import check_limits
from engine.wumpus import events
from engine.wumpus.axioms import cave_axioms, evidence
from engine.wumpus.beliefs import Beliefs
from engine.wumpus.fluents import Timeline
from engine.wumpus.grid import Square
from engine.wumpus.knowledge import Fact, at, signed
from engine.wumpus.policy import choose_plan
from engine.wumpus.world import Action, Cave, Floor, Game, Observation, Percept, entrance


class Agent(Protocol):
    """What the loop asks of any agent: to take in percepts and to choose actions."""

    def perceive(self, percept: Percept) -> Steps[None]: ...
    def choose(self) -> Steps[Action]: ...
    def record(self, action: Action) -> Steps[None]: ...


def live(cave: Cave, agent: Agent, run: Run, script: Sequence[Action] = ()) -> Steps[Game]:
    """The agent is led through the script, and then decides for itself."""
    game = Game.begin(cave)
    while not game.outcome:
        check_limits()
        time, percept = len(game.actions), game.seen[-1].percept
        if run.watching:
            yield events.Perceived(time, percept)
        yield from agent.perceive(percept)
        action = script[time] if time < len(script) else (yield from agent.choose())
        game = game.after(action)
        run.stats["actions"] += 1
        if run.watching:
            yield events.Acted(time, action, time < len(script))
        if not game.outcome:
            yield from agent.record(action)
    if run.watching:
        yield events.Ended(game.outcome, game.score)
    return game


class KnowledgeAgent:
    """The hybrid agent. Without the arrow and with no risk it is the cautious one."""

    def __init__(
        self, floor: Floor, run: Run, *, shoots: bool, risk: float, one_cnf: bool = False
    ) -> None:
        self.floor, self.run = floor, run
        self.shoots, self.risk, self.one_cnf = shoots, risk, one_cnf
        self.timeline = Timeline(floor)
        self.beliefs = Beliefs(floor, cave_axioms(floor))
        self.last = Observation(None, entrance(floor), Percept())
        self._action: Action | None = None
        self._plan: deque[Action] = deque()
        self._destination = floor.start
        self._asked: set[Square] = set()
        self._passing: list[Fact] = []  # under 1-CNF, the evidence that goes when the agent acts

    def perceive(self, percept: Percept) -> Steps[None]:
        beliefs, run = self.beliefs, self.run
        now = self.timeline.perceive(percept)
        run.stats["tells"] += 1
        if run.watching:
            yield events.Located(self.timeline.time, now)
        had_arrow = self.last.situation.have_arrow
        self.last = Observation(self._action, now, percept)
        beliefs.wumpus_alive = now.wumpus_alive
        again = now.square in beliefs.visited and self._action is not Action.SHOOT
        beliefs.visited[now.square] = None
        if again and not (self.one_cnf and percept.breeze and self._action is Action.FORWARD):
            return
        facts = [f for f in evidence(self.floor, self.last, had_arrow) if beliefs.knowledge.add(f)]
        if self.one_cnf:
            self._passing = [fact for fact in facts if not fact.kind.endswith("axiom")]
        if facts:
            run.stats["tells"] += len(facts)
            if run.watching:
                yield events.Told(now.square, tuple(facts))
            yield from self._ask()

    def _ask(self) -> Steps[None]:
        beliefs, frontier = self.beliefs, self.beliefs.frontier
        open_ = [s for s in frontier if s not in beliefs.pit or s not in beliefs.wumpus]
        # 1-CNF gets only this one chance to draw literals from the percept, so it asks everywhere.
        changed = beliefs.ask(self.floor.squares if self.one_cnf else frontier)
        self.run.stats["asks"] += len(open_)
        if self.run.watching:
            for square in frontier:
                fresh = square in changed or square not in self._asked
                if fresh or square in open_:
                    kind = events.Asked if fresh else events.AskedAgain
                    yield kind(square, beliefs.pit.get(square), beliefs.wumpus.get(square))
            self._asked.update(frontier)
            if far := [square for square in changed if square not in frontier]:
                answers = (events.Asked(s, beliefs.pit.get(s), beliefs.wumpus.get(s)) for s in far)
                yield events.Inferred(tuple(answers))

    def choose(self) -> Steps[Action]:
        _, now, percept = self.last
        if not self._plan or percept.glitter or self.beliefs.is_deadly(self._destination):
            plan = choose_plan(
                self.beliefs, now, percept.glitter, shoots=self.shoots, risk=self.risk
            )
            self._plan, self._destination = deque(plan.actions), plan.route[-1]
            self.run.stats["plans"] += 1
            self.run.stats["risks"] += plan.goal == "risk"
            if self.run.watching:
                yield plan
        return self._plan.popleft()

    def record(self, action: Action) -> Steps[None]:
        if self.run.watching:
            yield events.AxiomsTold(self.timeline.time, action)
        self.timeline.act(self.last.situation, action)
        self.run.stats["tells"] += 1
        self._action = action
        if self._passing:
            yield from self._keep_only_literals()

    def _keep_only_literals(self) -> Steps[None]:
        beliefs = self.beliefs
        for letter, proved in (("P", beliefs.pit), ("W", beliefs.wumpus)):
            for square, value in proved.items():
                beliefs.knowledge.add(Fact("remembered", signed(at(letter, square), value), square))
        for fact in self._passing:
            beliefs.knowledge.retract(fact)
            if fact.kind == "breeze" and not any(beliefs.pit.get(s) for s in fact.region):
                self.run.stats["forgotten"] += 1
                if self.run.watching:
                    lost = tuple(square for square in fact.region if square not in beliefs.pit)
                    yield events.Forgot(self.last.situation.square, lost)
        self._passing = []
