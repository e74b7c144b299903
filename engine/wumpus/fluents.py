"""Time-indexed fluents and their successor-state axioms. `HaveArrow_3` is about time 3."""

from __future__ import annotations

from collections.abc import Sequence

from engine.logic.entailment import Reasoner
from engine.logic.formula import And, Formula, Iff, Implies, Not, Or, Symbol, conjoin, disjoin
from engine.wumpus.grid import Heading, Square
from engine.wumpus.knowledge import Fact, signed
from engine.wumpus.world import Action, Floor, Observation, Percept, Situation, entrance

FLAGS = ("HaveArrow", "HaveGold", "WumpusAlive")  # in the order of Situation's fields
SENSES = tuple(name.title() for name in Percept._fields)


def timed(name: str, time: int) -> Symbol:
    """The symbol for a fluent or an action at one time."""
    return Symbol(f"{name}_{time}")


def located(square: Square, time: int) -> Symbol:
    """The symbol that says the agent is in the square at that time."""
    return timed(f"L{square.key}", time)


def facing(heading: Heading, time: int) -> Symbol:
    return timed(f"Facing{heading.name.title()}", time)


def initial_state(floor: Floor) -> list[Fact]:
    now = entrance(floor)
    sentences = [
        located(now.square, 0),
        conjoin(signed(facing(heading, 0), heading is now.facing) for heading in Heading),
        *(signed(timed(name, 0), value) for name, value in zip(FLAGS, now[2:], strict=True)),
    ]
    return [Fact("initial", sentence) for sentence in sentences]


def percept_sentence(percept: Percept, time: int) -> Formula:
    return And(*(signed(timed(n, time), felt) for n, felt in zip(SENSES, percept, strict=True)))


def action_sentence(action: Action, time: int) -> Formula:
    return And(*(signed(timed(other, time), other is action) for other in Action))


def location_axiom(floor: Floor, square: Square, t: int) -> Formula:
    forward = timed(Action.FORWARD, t)
    stays = And(located(square, t), Or(Not(forward), timed("Bump", t + 1)))
    arrivals = [
        And(located(behind, t), facing(heading, t), forward)
        for heading in Heading
        if (behind := square.towards(heading.left.left)) in floor
    ]
    return Iff(located(square, t + 1), disjoin([stays, *arrivals]))


def one_place(here: Square, others: Sequence[Square], time: int) -> Fact:
    """If the agent is here, it is in none of the other squares."""
    elsewhere = conjoin(Not(located(other, time)) for other in others if other != here)
    return Fact("one-place", Implies(located(here, time), elsewhere))


def successor_axioms(floor: Floor, squares: Sequence[Square], t: int) -> list[Formula]:
    """One for each fluent: it holds next if something makes it true or nothing makes it false."""
    left, right = timed(Action.TURN_LEFT, t), timed(Action.TURN_RIGHT, t)
    arrow, gold, alive = (timed(name, t) for name in FLAGS)
    arrow_next, gold_next, alive_next = (timed(name, t + 1) for name in FLAGS)
    turning = [
        Iff(
            facing(heading, t + 1),
            Or(
                And(facing(heading, t), Not(left), Not(right)),
                And(facing(heading.right, t), left),
                And(facing(heading.left, t), right),
            ),
        )
        for heading in Heading
    ]
    return [
        *(location_axiom(floor, square, t) for square in squares),
        *turning,
        Iff(arrow_next, And(arrow, Not(timed(Action.SHOOT, t)))),
        Iff(gold_next, Or(gold, And(timed("Glitter", t), timed(Action.GRAB, t)))),
        Iff(alive_next, And(alive, Not(timed("Scream", t + 1)))),
    ]


def within_reach(floor: Floor, now: Situation) -> list[Square]:
    """The squares in which the agent can be after one action."""
    return [s for s in (now.square, now.square.towards(now.facing)) if s in floor]


def transition(floor: Floor, now: Situation, action: Action, time: int) -> list[Fact]:
    """The action and the axioms from `time` to the next.

    Location axioms are made only for the squares within reach; `one_place` covers the rest.
    """
    squares = within_reach(floor, now)
    mentioned = sorted({near for square in squares for near in floor.beside(square)})
    return [
        Fact("action", action_sentence(action, time)),
        one_place(now.square, mentioned, time),
        *(Fact("successor", axiom) for axiom in successor_axioms(floor, squares, time)),
    ]


def history(floor: Floor, seen: Sequence[Observation]) -> list[Fact]:
    """The facts about time: the start, and each action and percept since."""
    facts = initial_state(floor)
    for time, (action, _, percept) in enumerate(seen):
        if action is not None:
            facts += transition(floor, seen[time - 1].situation, action, time - 1)
        facts.append(Fact("percept", percept_sentence(percept, time)))
    return facts


class Timeline:
    """The part of a knowledge base that changes with time. The agent ASKs it where it is."""

    def __init__(self, floor: Floor) -> None:
        self.floor, self.time = floor, 0
        self._reasoner = Reasoner()
        self._candidates = [floor.start]
        self._tell(initial_state(floor))

    def perceive(self, percept: Percept) -> Situation:
        ask, time = self._reasoner.ask, self.time
        self._reasoner.tell(percept_sentence(percept, time))
        square = next(square for square in self._candidates if ask(located(square, time)))
        heading = next(heading for heading in Heading if ask(facing(heading, time)))
        return Situation(square, heading, *(ask(timed(name, time)) for name in FLAGS))

    def act(self, now: Situation, action: Action) -> None:
        self._tell(transition(self.floor, now, action, self.time))
        self._candidates = within_reach(self.floor, now)
        self.time += 1

    def _tell(self, facts: Sequence[Fact]) -> None:
        for fact in facts:
            assert isinstance(fact.sentence, Formula)
            self._reasoner.tell(fact.sentence)
