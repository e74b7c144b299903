"""The sentences for an agent's steps."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import groupby

from engine.wumpus import events
from engine.wumpus.circuit import bit
from engine.wumpus.grid import Square
from engine.wumpus.world import Action, Cave, Game, Percept
from tutor.draw.text import counted, listing, plain
from tutor.families.grid.reasons import named, percent

WORTHWHILE = 0.5  # the gold is worth as much as a life, so a worse gamble cannot pay
SENSATIONS = {
    "bump": "a bump", "scream": "a scream", "breeze": "a breeze", "stench": "a stench",
    "glitter": "a glitter",
}  # fmt: skip
INTRODUCTIONS = {
    "hybrid": "The hybrid agent sees only what it perceives. It TELLs its knowledge base, ASKs "
    "what is safe and plans a route.",
    "cautious": "The cautious agent enters a square only when its knowledge base proves it safe. "
    "It never shoots and never dies, but may leave the gold behind.",
    "circuit": "The circuit agent has no theorem prover. Gates switch registers on: K(P) says that "
    "a pit is known, K(¬P) that there is known to be none. Reflexes then pick each action.",
}
GATES = {
    "B": "a breeze is felt here",
    "¬B": "no breeze is felt here",
    "S": "a stench is smelt here",
    "¬S": "no stench is smelt here",
    "¬P": "a square with no breeze has no pit beside it",
    "¬W": "a square with no stench has no wumpus in or beside it",
    "P": "every other source of that breeze is ruled out",
    "W": "every other source of that stench is ruled out",
}


def perceived(percept: Percept) -> str:
    felt = [phrase for name, phrase in SENSATIONS.items() if getattr(percept, name)]
    return plain(listing(felt)) or "nothing"


def action_list(actions: Sequence[Action], most: int = 7) -> str:
    runs = [(action, len(list(run))) for action, run in groupby(actions)]
    words = [f"{action}×{times}" if times > 1 else str(action) for action, times in runs]
    return ", ".join(words if len(words) <= most else [*words[: most - 2], "…", words[-1]])


def told(event: events.Told) -> str:
    kinds = {fact.kind: fact for fact in event.facts}
    here = event.square.key
    parts = []
    for kind, sentence in (
        ("scream", "The scream says that the wumpus was in {0}."),
        ("miss", "There was no scream, so the wumpus is not in {0}."),
        ("breeze", f"B{here} holds, so by the breeze axiom there is a pit in {{0}}."),
        ("no-breeze", f"¬B{here} holds, so there is no pit in {{0}}."),
        ("stench", f"S{here} holds, so the wumpus is in {{0}}."),
        ("no-stench", f"¬S{here} holds, so the wumpus is not in or beside {event.square}."),
    ):
        if kind in kinds:
            parts.append(sentence.format(named(kinds[kind].region, "or")))
    return f"TELL what this says about the cave. {' '.join(parts[:2])}"


def asked(event: events.Asked, alive: bool, proof: str) -> str:
    square, pit, wumpus = event.square, event.pit, event.wumpus if alive else False
    if isinstance(event, events.AskedAgain):
        return f"ASK about {square} again: the new percept settles nothing more there."
    if pit is False and wumpus is False:
        return f"ASK about {square}: it is OK. {proof}"
    if pit or wumpus:
        return f"ASK about {square}: {'it has a pit' if pit else 'the wumpus is there'}. {proof}"
    unsure = [letter for letter, known in (("P", pit), ("W", wumpus)) if known is None]
    doubts = [f"{letter}{square.key}" for letter in unsure]
    feared = " or ".join("a pit" if letter == "P" else "the wumpus" for letter in unsure)
    return (
        f"ASK about {square}: the knowledge base can neither prove nor refute "
        f"{' or '.join(doubts)}. The square may hold {feared}, so it is not OK yet."
    )


def planned(plan: events.Planned, agent: str) -> str:
    end, steps = plan.route[-1], action_list(plan.actions)
    if plan.goal == "gold":
        return f"The gold is found, so take it home by the shortest safe route. Plan: {steps}."
    if plan.goal == "explore":
        return f"{end} is the nearest square that is OK and unvisited. A* finds a route: {steps}."
    if plan.goal == "shoot":
        aim = f"{named(plan.targets, 'or')}, with a {percent(plan.chance)} chance of a hit"
        return f"No safe square is left, so shoot from {end} at {aim}. Plan: {steps}."
    if plan.goal == "risk":
        return (
            f"No safe square is left and the arrow cannot help. No gamble is better than {end}, "
            f"with a {percent(plan.chance)} chance of dying. Plan: {steps}."
        ) + (" At those odds, going home would pay better." if plan.chance > WORTHWHILE else "")
    if plan.chance:
        why = f"Even the best gamble kills {percent(plan.chance)} of the time, which is too risky"
    elif agent == "cautious":
        why = "No unvisited square can be proved safe, and this agent never gambles"
    else:
        why = "No square is left that is worth a risk"
    return f"{why}, so go home without the gold. Plan: {steps}."


def reflex(plan: events.Planned, have_gold: bool) -> str:
    end, (action,) = plan.route[-1], plan.actions
    reason = "HaveGold is on" if have_gold else "no unvisited square beside it is known to be safe"
    return {
        "gold": "Reflex: the Glitter wire is on, so Grab.",
        "explore": f"Reflex: {end} is unvisited and its registers say it is safe, so {action}.",
        "retreat": f"Reflex: {reason}, so head back the way it came, to {end}: {action}.",
        "leave": f"Reflex: the agent is at the exit and {reason}, so Climb.",
    }[plan.goal]


def latched(event: events.Latched) -> str:
    names = plain(listing(bit(event.kind, square) for square in event.squares))
    stood = event.kind in ("¬P", "¬W") and event.inputs[0].startswith("L")
    why = "the agent stands here alive" if stood else GATES[event.kind]
    return f"{' ∧ '.join(event.inputs)} switches on {names}: {why}. A delay line keeps it on."


def acted(game: Game, scripted: bool) -> str:
    action, now = game.actions[-1], game.now
    before = game.seen[len(game.actions) - 1].situation
    if game.outcome in ("fell", "eaten"):
        fate = "falls into a pit" if game.outcome == "fell" else "meets the wumpus"
        what = f"steps into {now.square} and {fate}"
    elif now == before and not game.outcome:
        what = "walks into the wall" if action is Action.FORWARD else "achieves nothing"
    else:
        what = {
            Action.FORWARD: f"steps into {now.square}",
            Action.GRAB: "picks up the gold",
            Action.SHOOT: f"shoots its only arrow to the {now.facing}",
            Action.CLIMB: "climbs out of the cave",
        }.get(action, f"now faces {now.facing}")
    return f"{action}{', as scripted' if scripted else ''}: the agent {what}."


def ending(game: Game, who: str = "The agent") -> str:
    what = {
        "won": "climbed out with the gold",
        "left": "climbed out without the gold",
        "fell": f"fell into the pit in {game.now.square}",
        "eaten": f"met the wumpus in {game.now.square}",
    }.get(game.outcome, f"stands in {game.now.square}, facing {game.now.facing},")
    return f"{who} {what} after {counted(len(game.actions), 'action')}. Score: {game.score:,}."


def out_of_reach(cave: Cave) -> str:
    """Why the gold cannot be had, in words."""
    return "The gold lies in a pit." if cave.gold <= cave.pits else "Pits cut the gold off."


def pit_disjunction(squares: Sequence[Square]) -> str:
    return " ∨ ".join(f"P{square.key}" for square in squares)
