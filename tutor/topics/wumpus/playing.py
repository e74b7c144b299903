"""The game. A coach judges each step by what could be proved before it."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from engine.findings import Finding
from engine.limits import Refused
from engine.logic.formula import Formula
from engine.wumpus.grid import Heading, Square
from engine.wumpus.policy import choose_plan
from engine.wumpus.routes import any_way, route, turns
from engine.wumpus.world import Action, Game
from puzzles.text.source import quoted
from puzzles.work.submissions import WorkLine
from puzzles.wumpus.caves import read_actions
from tutor.draw.layout import Layout, Pane, above, beside
from tutor.draw.text import Size, Span, Target, Text, counted, plain, shorten
from tutor.families.grid.reasons import named, percent, typed_square
from tutor.study.exercise import Exercise, Hint, OpenPrompt, Said
from tutor.study.reasons import Answer, Question
from tutor.topics.wumpus import debrief, wording
from tutor.topics.wumpus.chart import LEGEND, CaveChart, felt_in, labels, status
from tutor.topics.wumpus.coaching import (
    SENTENCES,
    Coached,
    Play,
    inquiry_of,
    judge_action,
    judge_actions,
    judge_mark,
)
from tutor.topics.wumpus.story import Story
from tutor.topics.wumpus.why import Inquiry
from tutor.topics.wumpus.wording import WORTHWHILE

WAYS = {str(heading): heading for heading in Heading}
ARROW_KEYS = {"up": "north", "down": "south", "left": "west", "right": "east"}
MARKS = {"pit": "P!", "p": "P!", "wumpus": "W!", "w": "W!", "ok": "OK", "safe": "OK"}
MARK_KEYS = {"p": "pit", "m": "wumpus", "k": "ok"}
MOVES = "Try Forward, TurnLeft, TurnRight, Grab, Shoot, Climb, north, go 2,1 or mark pit 3,1."


def step_actions(game: Game, move: str) -> tuple[Action, ...]:
    """Actions by name, a compass direction, `go SQUARE`, or `shoot` and a direction."""
    now, floor = game.now, game.cave.floor
    verb, _, rest = re.sub(r"^(?:go|move|walk)(?: to)? ", "go ", move).partition(" ")
    if way := WAYS.get(rest.strip() if verb in ("go", "shoot") else move):
        return (*turns(now.facing, way), Action.SHOOT if verb == "shoot" else Action.FORWARD)
    if square := typed_square(rest if verb == "go" else move, floor):
        found = route(now, any_way([square]), felt_in(game.seen))
        if found is None or not found.actions:
            cause = f"{square} is not next to an explored square" if not found else "you are there"
            raise Refused(cause, "Choose a square beside one that you have visited.")
        return found.actions
    try:
        if actions := read_actions(move):
            return actions
    except ValueError:
        pass
    raise Refused(f"{quoted(move)} is not a move", MOVES)


class Playing(Exercise[Play]):
    """Try: explore the cave, walking the agent with the arrow keys."""

    sentences, blames = SENTENCES, False
    name, title, example = "play", "find the gold", "mark pit 3,1"
    pointing = False
    keys: Sequence[tuple[str, str]] = (("←↑↓→", "walk"), ("space", "grab, climb"), ("m", "mark"))
    controls: Sequence[tuple[str, str]] = (
        ("←↑↓→", "walk that way"),
        ("space", "grab the gold, or climb out"),
        ("l r", "turn left, turn right"),
        ("s", "shoot straight ahead"),
        ("m", "mark: pit, wumpus or ok"),
    )

    def __init__(self, game: Game) -> None:
        self.game, self.cave = game, game.cave

    def start(self) -> Play:
        return Play(self.game)

    def take_over(self, watched: Any) -> Play | None:
        return Play(watched.game) if isinstance(watched, Story) else None

    def invites(self, mistake: str) -> bool:
        return bool(self.cave.pits or self.cave.wumpus)

    def task(self, state: Play) -> str:
        game, start = state.game, self.cave.floor.start
        percept = game.seen[-1].percept
        sensed = f"In {game.now.square} you perceive {wording.perceived(percept)}."
        if percept.glitter:
            return f"{sensed} The gold is here: press space to grab it."
        if game.now.have_gold:
            home = game.now.square == start
            return "Press space to climb out." if home else f"Carry the gold back to {start}."
        if game.actions:
            return sensed
        return (
            f"Find the gold and climb out again from {start}. A breeze means a pit next door; a "
            f"stench means the wumpus. {sensed}"
        )

    def read(self, state: Play, line: WorkLine) -> Any:
        """A switch, a square and its mark, or actions."""
        if (move := " ".join(line.text.lower().split())) in ("reveal", "assist"):
            return move
        if state.game.outcome:
            raise Refused("the game is over", "Remove the moves after the last one.")
        found = re.fullmatch(rf"(?:mark )?({'|'.join(MARKS)})!? ?([\[(\d].*)", move)
        if found and (square := typed_square(found[2], self.cave.floor)):
            return square, MARKS[found[1]]
        if move.startswith("mark"):
            fix = "Write mark pit 3,1, mark wumpus 1,3 or mark ok 2,2."
            raise Refused("that is not a mark", fix)
        return step_actions(state.game, move)

    def judge(self, state: Play, move: Any) -> Finding[Play]:
        if move == "reveal":
            ruling = Coached.HIDDEN if state.revealed else Coached.REVEALED
            return ruling(replace(state, revealed=not state.revealed, peeked=True))
        if move == "assist":
            ruling = Coached.UNASSISTED if state.assisted else Coached.ASSISTED
            return ruling(replace(state, assisted=not state.assisted))
        marks = isinstance(move[0], Square)
        return judge_mark(state, *move) if marks else judge_actions(state, move)

    def say(self, state: Play, finding: Finding[Play]) -> Said:
        """A warning takes the place of the task, so it tells the new percept too."""
        said, after = super().say(state, finding), finding.state
        warns = finding.ruling.value.grade in ("doubtful", "wrong")
        if warns and after and not after.game.outcome:
            return said._replace(advice=self.task(after))
        return said

    say_percent, say_squares = staticmethod(percent), staticmethod(named)
    say_other_cave = staticmethod(Inquiry.counterexample)

    def say_proof(self, inquiry: Inquiry, goal: Formula | None, square: Square) -> Text:
        return (inquiry.why_safe(square) if goal is None else inquiry.because(goal, square))[0]

    def hints(self, state: Play) -> Sequence[Hint]:
        game, inquiry = state.game, inquiry_of(state.game)
        glitter = game.seen[-1].percept.glitter
        heap = [square for square, percept in felt_in(game.seen).items() if percept.glitter]
        if heap and not (glitter or game.now.have_gold):
            back = f"go {heap[0].key}"
            return [
                Hint("You walked past the gold.", heap),
                Hint(f"Go back to {heap[0]}.", heap, back),
            ]
        plan = choose_plan(inquiry.beliefs, game.now, glitter, shoots=True, risk=WORTHWHILE)
        end = plan.route[-1]
        if plan.goal == "explore":
            proof, used = inquiry.why_safe(end)
            return [
                Hint(
                    f"A safe square is left. Look at what you perceived in {named(used)}.",
                    used,
                ),
                Hint(proof, used),
                Hint(f"Go to {end}.", [end], f"go {end.key}"),
            ]
        if plan.goal == "shoot":
            return [
                Hint("No square is provably safe, but you still have the arrow."),
                Hint("Even a miss tells you where the wumpus is not.", plan.targets),
                Hint(
                    f"From {end}, shoot at {named(plan.targets, 'or')}.",
                    plan.targets,
                    ", ".join(plan.actions),
                ),
            ]
        if plan.goal == "risk":
            return [
                Hint("No square is provably safe, so compare the odds. Press i to see them."),
                Hint(
                    f"No gamble is better than {end}, at {percent(plan.chance)}.",
                    [end],
                    f"go {end.key}",
                ),
            ]
        if glitter:
            return [Hint("Something glitters here."), Hint("Grab the gold.", move="Grab")]
        why = (
            "You have the gold." if game.now.have_gold else "No square is safe, or worth a gamble."
        )
        if game.now.square == end:
            return [Hint(why), Hint("Climb out.", move="Climb")]
        return [Hint(why), Hint(f"Go back to the exit in {end}.", plan.route, f"go {end.key}")]

    def finished(self, state: Play) -> Text | None:
        return wording.ending(state.game, "You") if state.game.outcome else None

    def shortfall(self, state: Play) -> str:
        game = state.game
        if game.actions[-1:] != (Action.CLIMB,) or game.now.have_gold:
            return ""
        found = judge_action(Game.begin(self.cave, game.actions[:-1]), Action.CLIMB)
        doubted = found.ruling.value.grade == "doubtful"
        return plain(self.say(state, found).message) if doubted else ""

    def scene(self, state: Play, room: Size, cursor: Target) -> Layout:
        game, felt = state.game, felt_in(state.game.seen)
        marks: dict[Square, list[str]] = {}
        for square, mark in state.marks:
            stale = square in felt or (mark == "W!" and not game.now.wumpus_alive)
            marks.setdefault(square, []).extend([] if stale else [mark])
        notes: dict[Square, Text] = {}
        if state.assisted and not game.outcome:
            beliefs = inquiry_of(game).beliefs
            for square in beliefs.frontier:
                marks[square] = labels(
                    beliefs.pit.get(square), beliefs.wumpus.get(square), game.now.wumpus_alive
                )
            doubtful = [
                s for s in beliefs.frontier if not (beliefs.is_safe(s) or beliefs.is_deadly(s))
            ]
            dangers = beliefs.dangers() if doubtful else {}
            notes = {square: Span(percent(dangers[square]), "dim") for square in doubtful}
        chart = CaveChart(
            self.cave, game.now, felt, marks, notes, revealed=state.revealed or bool(game.outcome)
        )
        board = chart.pane(room, LEGEND if marks else "")
        if game.outcome:
            return beside(board, debrief.debrief(game, state.steps, state.peeked))
        rows = status(game.now, game.seen[-1].percept, game.score, self.cave.floor.has_wumpus)
        you = Pane("You", lambda size: [shorten(row, size.width) for row in rows], size=5)
        panes = [you, debrief.key_pane(self.controls)]
        return beside(
            board,
            above(*panes, debrief.journal(state.steps)) if room.height > 19 else above(*panes),
        )

    def press(self, state: Play, key: str, cursor: Target) -> str | OpenPrompt | None:
        if key in ("space", "enter"):
            at_exit = state.game.now.square == self.cave.floor.start
            return "Climb" if at_exit and not state.game.seen[-1].percept.glitter else "Grab"
        if key == "m":
            return OpenPrompt("mark ")
        keys = {"f": "Forward", "l": "TurnLeft", "r": "TurnRight", "s": "Shoot"}
        return {**ARROW_KEYS, **keys, "v": "reveal", "i": "assist"}.get(key)

    def counters(self, state: Play) -> Sequence[str]:
        kinds = Counter(step.kind for step in state.steps)
        return [counted(kinds["safe"], "safe step"), counted(kinds["forced"], "gamble")]

    def questions(self, state: Play, target: Target) -> Sequence[Question]:
        return inquiry_of(state.game).questions(target)

    def ask(self, state: Play, fact: str) -> Answer:
        return inquiry_of(state.game).ask(fact)


class Exploring(Playing):
    """The same game with a cursor or the mouse, which suits marking and large caves."""

    name, title = "explore", "point and explore"
    pointing = True
    keys = (("←↑↓→", "point"), ("enter", "go"), ("p m k", "mark"))
    controls = (
        ("enter", "walk to the cursor"),
        ("space", "grab the gold, or climb out"),
        ("s", "shoot towards the cursor"),
        ("p m", "mark a pit, mark the wumpus"),
        ("k", "mark the square OK"),
    )

    def aim(self, state: Play) -> Target:
        return state.game.now.square

    def press(self, state: Play, key: str, cursor: Target) -> str | OpenPrompt | None:
        now = state.game.now
        if isinstance(cursor, Square):
            if key == "enter" and cursor != now.square:
                return f"go {cursor.key}"
            if key in MARK_KEYS:
                return f"mark {MARK_KEYS[key]} {cursor.key}"
            if key == "s" and cursor != now.square:
                ways = [way for way in Heading if cursor in self.cave.floor.ray(now.square, way)]
                if not ways:
                    raise Refused("the arrow flies straight", "Point along your row or column.")
                return f"shoot {ways[0]}"
        return None if key in ARROW_KEYS else super().press(state, key, cursor)
