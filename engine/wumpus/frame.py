"""The frame problem: three ways to describe the same three actions, and what each can prove."""

from __future__ import annotations

from engine.events import Conclusion, Decision, Detail, Event, Run, Steps
from engine.logic.formula import And, Formula, Iff, Implies, Not, Symbol, symbols
from engine.wumpus import fluents
from engine.wumpus.fluents import facing, located, timed
from engine.wumpus.grid import Heading
from engine.wumpus.knowledge import Fact, Knowledge
from engine.wumpus.world import Action, Floor, Percept

FLOOR = Floor(2, 2)
SCRIPT = (Action.FORWARD, Action.TURN_LEFT, Action.SHOOT)
THEORIES = ("effect", "frame", "successor")
SHOWN = ("L1,1", "L2,1", "FacingEast", "FacingNorth", "HaveArrow")
PLACES = tuple(f"L{square.key}" for square in FLOOR.squares)
HEADINGS = tuple(f"Facing{heading.name.title()}" for heading in Heading)
TOUCHES = {
    Action.FORWARD: PLACES,
    Action.TURN_LEFT: HEADINGS,
    Action.TURN_RIGHT: HEADINGS,
    Action.GRAB: ("HaveGold",),
    Action.SHOOT: ("HaveArrow", "WumpusAlive"),
    Action.CLIMB: (),
}


class TheoryChosen(Decision):
    """The actions are about to be described by this kind of axiom."""

    theory: str
    axioms: int  # for each time step


class ActionTold(Event):
    """An action is told to the knowledge base, with its axioms."""

    detail = Detail.OUTLINE
    time: int
    action: Action


class FluentAsked(Event):
    """A fluent is asked for. Its value is None if the theory does not settle it."""

    fluent: str
    time: int
    value: bool | None
    axiom: Formula | None  # the one that carries the answer into this time step


class Compared(Conclusion):
    """Every theory has been tried on the same questions."""

    unknown: tuple[int, ...]  # how many answers each theory left open


def axioms(theory: str, t: int) -> list[Fact]:
    """What one theory says about the step from time `t` to the next."""
    if theory == "successor":
        return [Fact(theory, a) for a in fluents.successor_axioms(FLOOR, FLOOR.squares, t)]
    effects = [
        Implies(
            And(located(square, t), facing(way, t), timed(Action.FORWARD, t)),
            And(located(ahead, t + 1), Not(located(square, t + 1))),
        )
        for square in FLOOR.squares
        for way in Heading
        if (ahead := square.towards(way)) in FLOOR
    ]
    effects += [
        Implies(
            And(facing(way, t), timed(turn, t)), And(facing(to, t + 1), Not(facing(way, t + 1)))
        )
        for way in Heading
        for turn, to in ((Action.TURN_LEFT, way.left), (Action.TURN_RIGHT, way.right))
    ]
    effects += [
        Implies(timed(Action.SHOOT, t), Not(timed("HaveArrow", t + 1))),
        Implies(And(timed("Glitter", t), timed(Action.GRAB, t)), timed("HaveGold", t + 1)),
    ]
    frames = [
        Implies(timed(action, t), Iff(timed(name, t), timed(name, t + 1)))
        for action, touched in TOUCHES.items()
        for name in (*PLACES, *HEADINGS, *fluents.FLAGS)
        if name not in touched and theory == "frame"
    ]
    return [*(Fact("effect", axiom) for axiom in effects), *(Fact("frame", a) for a in frames)]


def theory_at(theory: str, time: int) -> Knowledge:
    """The knowledge base once `time` actions of the script have been told."""
    facts = [*fluents.initial_state(FLOOR), fluents.one_place(FLOOR.start, FLOOR.squares, 0)]
    for t, action in enumerate(SCRIPT[:time]):
        facts += [
            Fact("action", fluents.action_sentence(action, t)),
            Fact("percept", fluents.percept_sentence(Percept(), t + 1)),
            *axioms(theory, t),
        ]
    return Knowledge(facts)


def frame_problem(run: Run) -> Steps[dict[str, int]]:
    """Returns how many of the shown fluents each theory leaves unknown."""
    unknown = dict.fromkeys(THEORIES, 0)
    for theory in THEORIES:
        if run.watching:
            yield TheoryChosen(theory, len(axioms(theory, 0)))
        for time, action in enumerate(SCRIPT, 1):
            if run.watching:
                yield ActionTold(time - 1, action)
            knowledge = theory_at(theory, time)
            settled = knowledge.decide(timed(name, time) for name in SHOWN)
            for name in SHOWN:
                value = settled.get(symbol := timed(name, time))
                run.stats["asks"] += 1
                unknown[theory] += value is None
                if run.watching:
                    yield FluentAsked(name, time, value, _carrier(knowledge, theory, symbol, value))
    if run.watching:
        yield Compared(tuple(unknown.values()))
    return unknown


def _carrier(
    knowledge: Knowledge, theory: str, symbol: Symbol, value: bool | None
) -> Formula | None:
    if value is None:
        return None
    last = {fact.sentence for fact in axioms(theory, int(symbol.name.rpartition("_")[2]) - 1)}
    for fact in knowledge.reason(symbol if value else Not(symbol)) or ():
        sentence = fact.sentence
        if sentence in last and isinstance(sentence, Formula) and symbol.name in symbols(sentence):
            return sentence
    return None
