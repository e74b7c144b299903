"""The coach's finding on each action and mark, and the sentences for it."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace

from engine.findings import Finding, Ruling, doubtful, note, right, wrong
from engine.logic.formula import Not
from engine.wumpus.axioms import is_ok
from engine.wumpus.coach import judge_step
from engine.wumpus.grid import Square
from engine.wumpus.knowledge import at
from engine.wumpus.world import Action, Game
from tutor.study.phrasing import Sentences
from tutor.topics.wumpus.chart import felt_in
from tutor.topics.wumpus.debrief import JudgedStep
from tutor.topics.wumpus.why import Inquiry
from tutor.topics.wumpus.wording import WORTHWHILE

SEVERITY = ("note", "right", "doubtful", "wrong")


@dataclass(frozen=True)
class Play:
    """A game, with what the student has marked and switched on."""

    game: Game
    marks: tuple[tuple[Square, str], ...] = ()
    steps: tuple[JudgedStep, ...] = ()  # each step into a new square, as the coach judged it
    revealed: bool = False
    assisted: bool = False
    peeked: bool = False


class Coached(Ruling):
    """The rulings on an action or a mark in the cave."""

    SAFE = right()
    MARK_FOLLOWS = right()
    OUT_WITH_GOLD = right()
    LEFT_SOUNDLY = right()
    GRABBED = right()
    FAIR_SHOT = right()
    MOVED = note()
    REVEALED = note()
    HIDDEN = note()
    ASSISTED = note()
    UNASSISTED = note()
    GAMBLE = doubtful()
    LEFT_THE_GOLD = doubtful()
    LEFT_TOO_SOON = doubtful()
    WALL = doubtful()
    NO_GOLD = doubtful()
    NO_ARROW = doubtful()
    NO_EXIT = doubtful()
    LONG_SHOT = doubtful()
    DEADLY = wrong("risk", "certain-death")
    NEEDLESS = wrong("risk", "needless-risk")
    MARK_REFUTED = wrong("inference", "refuted-mark")
    MARK_UNPROVED = wrong("inference", "unproved-mark")


_ODDS = "Its chance of killing you was {danger:percent}."
_SHOT = (
    "?{hit:if}The wumpus is dead!",
    "?{missed:if}A miss, so the wumpus is not that way.",
    "The chance of a hit was {chance:percent}.",
)
SENTENCES: Sentences = {
    Coached.SAFE: "Provably safe. {inquiry,goal,square:proof}",
    Coached.MARK_FOLLOWS: "That follows. {inquiry,goal,square:proof}",
    Coached.OUT_WITH_GOLD: "Daylight!",
    Coached.LEFT_SOUNDLY: "Nothing more could be proved safe, so leaving is sound.",
    Coached.GRABBED: "The gold is yours!",
    Coached.FAIR_SHOT: _SHOT,
    Coached.MOVED: "",
    Coached.REVEALED: "This is the true cave.",
    Coached.HIDDEN: "The true cave is hidden again.",
    Coached.ASSISTED: "The board now shows all that can be proved, and the chance of dying "
    "elsewhere.",
    Coached.UNASSISTED: "The board shows only your own marks again.",
    Coached.GAMBLE: (
        f"A forced gamble on {{square}}: no square was provably safe. {_ODDS}",
        "?{better} was a better bet, at {least:percent}.",
        "?{dear:if}At those odds it pays to climb out.",
    ),
    Coached.LEFT_THE_GOLD: "You saw the gold, and left it behind.",
    Coached.LEFT_TOO_SOON: "You left too soon: {lit:squares} could be proved safe.",
    Coached.WALL: "That is the wall.",
    Coached.NO_GOLD: "There is no gold here to grab.",
    Coached.NO_ARROW: "You had only one arrow.",
    Coached.NO_EXIT: "The only way out is in {exit}.",
    Coached.LONG_SHOT: _SHOT,
    Coached.DEADLY: "Stop: {square} is certain death. {inquiry,goal,square:proof}",
    Coached.NEEDLESS: (
        f"{{square}} was a needless risk. {_ODDS}",
        "?{better} was provably safe.",
        "?{rich:if}You had found the gold.",
    ),
    Coached.MARK_REFUTED: "The opposite follows. {inquiry,goal,square:proof}",
    Coached.MARK_UNPROVED: "That does not follow yet: {inquiry,goal,square:other_cave} fits every "
    "percept too.",
}
_FUTILE = {
    Action.FORWARD: Coached.WALL,
    Action.GRAB: Coached.NO_GOLD,
    Action.SHOOT: Coached.NO_ARROW,
    Action.CLIMB: Coached.NO_EXIT,
}


def inquiry_of(game: Game) -> Inquiry:
    return Inquiry(game.cave.floor, game.seen)


def judge_actions(state: Play, actions: Sequence[Action]) -> Finding[Play]:
    """The finding on the worst of them. Certain death is not let happen."""
    worst: Finding[Play] = Coached.MOVED()
    for action in actions:
        game, steps = state.game, state.steps
        if game.outcome:
            break
        ahead = game.now.square.towards(game.now.facing)
        if (
            action is Action.FORWARD
            and ahead in game.cave.floor
            and ahead not in felt_in(game.seen)
        ):
            found, step = _step(game, ahead)
            if found.ruling is Coached.DEADLY:
                return found
            steps += (step,)
        else:
            found = judge_action(game, action)
        state = replace(state, game=game.after(action), steps=steps)
        worst = max(found, worst, key=lambda one: SEVERITY.index(one.ruling.value.grade))
    return replace(worst, state=state).plus(steps=1)


def _step(game: Game, square: Square) -> tuple[Finding[Play], JudgedStep]:
    inquiry = inquiry_of(game)
    kind, danger, better, least = judge_step(inquiry.beliefs, game.seen[-1], square)
    found: Finding[Play]
    if kind == "safe":
        found = Coached.SAFE(goal=None)
    elif kind == "deadly":
        goal = inquiry.threat(square)
        found = Coached.DEADLY(goal=goal, lit=inquiry.because(goal, square)[1])
    elif kind == "needless":
        found = Coached.NEEDLESS(rich=not better, lit=[better] if better else [])
    else:
        found = Coached.GAMBLE(least=least, dear=not better and danger > WORTHWHILE)
    found = found.plus(inquiry=inquiry, square=square, danger=danger, better=better)
    return found, JudgedStep(square, kind, danger)


def judge_action(game: Game, action: Action) -> Finding[Play]:
    """Any but a step into a new square."""
    now, after = game.now, game.after(action)
    if action is Action.CLIMB and after.outcome:
        if now.have_gold:
            return Coached.OUT_WITH_GOLD()
        if any(observation.percept.glitter for observation in game.seen):
            return Coached.LEFT_THE_GOLD()
        beliefs = inquiry_of(game).beliefs
        safe = [square for square in beliefs.frontier if beliefs.is_safe(square)]
        return Coached.LEFT_TOO_SOON(lit=safe) if safe else Coached.LEFT_SOUNDLY()
    if after.now == now:
        return _FUTILE[action](exit=game.cave.floor.start)
    if action is Action.SHOOT:
        lairs, path = inquiry_of(game).beliefs.lairs(), game.cave.floor.ray(now.square, now.facing)
        chance = sum(square in lairs for square in path) / max(1, len(lairs))
        hit = now.wumpus_alive and not after.now.wumpus_alive
        ruling = Coached.FAIR_SHOT if chance >= 1 / 3 else Coached.LONG_SHOT
        return ruling(hit=hit, missed=not hit, chance=chance, lit=path)
    return Coached.GRABBED() if action is Action.GRAB else Coached.MOVED()


def judge_mark(state: Play, square: Square, mark: str) -> Finding[Play]:
    """`mark` is P!, W! or OK. A goal of None stands for the square's being safe."""
    inquiry, ok = inquiry_of(state.game), mark == "OK"
    beliefs, about = inquiry.beliefs, {"inquiry": inquiry, "square": square}
    beliefs.ask([square])
    if ok:
        goal = is_ok(square, state.game.now.wumpus_alive)
        holds = True if beliefs.is_safe(square) else False if beliefs.is_deadly(square) else None
    else:
        goal, holds = at(mark[0], square), inquiry.value(mark[0], square)
    if holds is None:
        return Coached.MARK_UNPROVED(goal=goal, lit=[square], **about)
    if not holds:
        goal = inquiry.threat(square) if ok else Not(goal)
        return Coached.MARK_REFUTED(goal=goal, lit=inquiry.because(goal, square)[1], **about)
    _, used = inquiry.why_safe(square) if ok else inquiry.because(goal, square)
    after = replace(state, marks=tuple(dict.fromkeys((*state.marks, (square, mark)))))
    return Coached.MARK_FOLLOWS(after, goal=None if ok else goal, lit=used, **about)
