"""Try for SATPlan: with the whole cave in view, find a shortest plan."""

from __future__ import annotations

from collections.abc import Sequence

from engine.findings import Finding, Ruling, right, wrong
from engine.limits import Refused
from engine.wumpus.routes import distances
from engine.wumpus.world import Action, Cave, Game
from puzzles.work.submissions import WorkLine
from tutor.draw.layout import Layout, Pane, Picture, above, beside
from tutor.draw.table import table
from tutor.draw.text import Size, Span, Target, Text, counted, shorten, wrap
from tutor.study.exercise import Exercise, Hint
from tutor.study.phrasing import Sentences
from tutor.study.reasons import Question
from tutor.topics.wumpus.chart import CaveChart, felt_in, status
from tutor.topics.wumpus.plan_view import reach_questions
from tutor.topics.wumpus.playing import ARROW_KEYS, step_actions
from tutor.topics.wumpus.wording import action_list


class Planned(Ruling):
    """The rulings on the next action of a shortest plan."""

    SHORTEST = right()
    FATAL = wrong("planning", "fatal-step")
    USELESS = wrong("planning", "useless-action")
    DETOUR = wrong("planning", "detour")


SENTENCES: Sentences = {
    Planned.SHORTEST: "That is on a shortest plan.",
    Planned.FATAL: "The agent would die in {grave}.",
    Planned.USELESS: "{action} in {square} does no good now.",
    Planned.DETOUR: "{action} in {square} makes the plan {extra:#action} longer.",
}


class Planning(Exercise[Game]):
    """Try: find a shortest plan. Each action must bring the end one nearer."""

    sentences = SENTENCES
    name, title, example = "plan", "find a shortest plan", "Forward, TurnLeft"
    pointing = False
    keys = (("←↑↓→", "walk"), ("l r", "turn"), ("s", "shoot"), ("space", "grab, climb"))

    def __init__(self, cave: Cave) -> None:
        self.cave = cave

    def start(self) -> Game:
        return Game.begin(self.cave)

    def _to_go(self, game: Game) -> int | None:
        return (
            0
            if game.outcome == "won"
            else None
            if game.outcome
            else distances(self.cave).to_go.get(game.now)
        )

    def _best(self, game: Game) -> list[Action]:
        """A shortest way to finish."""
        actions = []
        while left := self._to_go(game):
            actions.append(next(a for a in Action if self._to_go(game.after(a)) == left - 1))
            game = game.after(actions[-1])
        return actions

    def task(self, state: Game) -> Text:
        left = counted(self._to_go(state) or 0, "action")
        if state.actions:
            return f"{left} to go."
        return (
            f"You can see the whole cave. Fetch the gold and climb out in {left}; each turn counts."
        )

    def read(self, state: Game, line: WorkLine) -> tuple[Action, ...]:
        if state.outcome:
            raise Refused("the plan is complete", "Remove the moves after Climb.")
        return step_actions(state, " ".join(line.text.lower().split()))

    def judge(self, state: Game, move: tuple[Action, ...]) -> Finding[Game]:
        game = state
        for action in move:
            before, game = game, game.after(action)
            left, needed = self._to_go(game), self._to_go(before) or 0
            if left == needed - 1:
                continue
            about = {"action": action, "square": before.now.square, "lit": [game.now.square]}
            if game.outcome in ("fell", "eaten"):
                return Planned.FATAL(grave=game.now.square, **about)
            if left is None or game.now == before.now or before.outcome:
                return Planned.USELESS(**about)
            return Planned.DETOUR(extra=left + 1 - needed, **about)
        return Planned.SHORTEST(game, steps=len(move))

    def hints(self, state: Game) -> Sequence[Hint]:
        best = self._best(state)
        goal = [self.cave.floor.start] if state.now.have_gold else sorted(self.cave.gold)
        return [
            Hint("Head here, and count the turns as well as the steps.", goal),
            Hint(f"One shortest plan goes on: {action_list(best[:3])}."),
            Hint(f"{best[0]}.", move=str(best[0])),
        ]

    def finished(self, state: Game) -> Text | None:
        if not state.outcome:
            return None
        return f"{counted(len(state.actions), 'action')}: SATPlan refutes every smaller horizon."

    def scene(self, state: Game, room: Size, cursor: Target) -> Layout:
        def plan(size: Size) -> Picture:
            rows: list[list[Text]] = [
                [Span(str(time), "dim"), str(state.seen[time].situation.square), str(action)]
                for time, action in enumerate(state.actions)
            ]
            empty = wrap(Span("Your actions are listed here.", "dim"), size.width)
            return Picture(table(rows, align=">") or empty, row=len(rows))

        chart = CaveChart(self.cave, state.now, felt_in(state.seen), revealed=True)
        rows = status(state.now, state.seen[-1].percept, state.score, self.cave.floor.has_wumpus)
        agent = Pane("Agent", lambda size: [shorten(row, size.width) for row in rows], size=5)
        return beside(chart.pane(room), above(agent, Pane("Your plan", plan)))

    def press(self, state: Game, key: str, cursor: Target) -> str | None:
        if key in ("space", "enter"):
            return "Climb" if state.now.have_gold else "Grab"
        return {**ARROW_KEYS, "f": "Forward", "l": "TurnLeft", "r": "TurnRight", "s": "Shoot"}.get(
            key
        )

    def counters(self, state: Game) -> Sequence[str]:
        return [counted(len(state.actions), "action")]

    def questions(self, state: Game, target: Target) -> Sequence[Question]:
        return reach_questions(self.cave, target)
