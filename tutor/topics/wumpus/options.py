"""The wumpus world's options, and the runs that they choose."""

from __future__ import annotations

from engine.events import Run, Steps
from engine.logic.formula import Formula
from engine.wumpus.agents import Agent, KnowledgeAgent, live
from engine.wumpus.circuit import CircuitAgent
from engine.wumpus.events import Acted
from engine.wumpus.satplan import Axioms
from engine.wumpus.world import Action, Cave, Game
from puzzles.wumpus.caves import read_actions
from tutor.registry.options import QUERY, Option, Settings, choice, flag, real

AGENTS = ("hybrid", "cautious", "circuit")
AFTER: Option[tuple[Action, ...]] = Option(
    "after",
    "Actions to take first, such as Forward,TurnLeft.",
    (),
    read_actions,
    repeats=True,
    algorithms=(*AGENTS, "worlds"),
)
ESTIMATION = choice(
    "estimation", "1-cnf keeps only provable literals.", ("exact", "1-cnf"), ("hybrid", "cautious")
)
RISK = Option(
    "risk",
    "The greatest chance of dying to accept, 0 to 1.",
    1.0,
    real(0, 1),
    algorithms=("hybrid",),
)
AXIOMS = (
    flag("location-axioms", "The agent is in one square at a time.", True, ("satplan",)),
    flag("precondition-axioms", "Actions need their preconditions.", True, ("satplan",)),
    flag("exclusion-axioms", "One action at a time.", True, ("satplan",)),
)


def axioms(settings: Settings) -> Axioms:
    return Axioms(*(settings[option] for option in AXIOMS))


def query(settings: Settings) -> Formula | None:
    if (text := settings[QUERY]) is None:
        return None
    from puzzles.logic.formulas import parse_formula

    return parse_formula(text)


def episode(cave: Cave, name: str, settings: Settings, run: Run) -> Steps[Game]:
    """The steps of the named agent in the cave, set up as the options say."""
    agent: Agent = CircuitAgent(cave.floor, run)
    if name != "circuit":
        bold, one_cnf = name == "hybrid", settings[ESTIMATION] == "1-cnf"
        agent = KnowledgeAgent(
            cave.floor, run, shoots=bold, risk=settings[RISK] if bold else 0, one_cnf=one_cnf
        )
    return live(cave, agent, run, settings[AFTER])


def first_doubt(cave: Cave, settings: Settings) -> Game:
    """The game after --after; without it, once the cautious agent first feels a breeze."""
    if AFTER in settings:
        return Game.begin(cave, settings[AFTER])
    game = Game.begin(cave)
    for event in episode(cave, "cautious", Settings(), Run(watching=True)):
        if isinstance(event, Acted):
            last = game.seen[-1].percept
            if last.breeze or last.glitter or event.action is Action.CLIMB:
                break
            game = game.after(event.action)
    return game
