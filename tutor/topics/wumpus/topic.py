"""The wumpus world."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import replace
from functools import partial
from random import Random
from typing import TYPE_CHECKING, Any

from engine.events import Run, finish
from engine.wumpus.beliefs import beliefs_after
from engine.wumpus.frame import frame_problem
from engine.wumpus.grid import Heading
from engine.wumpus.satplan import satplan
from engine.wumpus.world import Action, Cave, Game
from engine.wumpus.worlds import check_models
from puzzles.text.source import Source
from puzzles.wumpus.caves import MAX_CAVES, MAX_SIDE, read_caves, write_cave
from tutor.draw.text import Line, Size, Span, Text, counted, wrap
from tutor.families.grid.reasons import percent
from tutor.registry.options import DIFFICULTY, QUERY, Option, Settings, choice, size_option, whole
from tutor.registry.topic import Algorithm, Result, Topic
from tutor.topics.wumpus import CARD, wording
from tutor.topics.wumpus import options as chosen
from tutor.topics.wumpus.chart import CaveChart, felt_in, labels
from tutor.topics.wumpus.options import AFTER, AGENTS

if TYPE_CHECKING:
    from tutor.study.exercise import Exercise
    from tutor.study.reasons import Answer
    from tutor.study.view import View

SIZE = size_option("Squares along each side.", 2, MAX_SIDE)
FAIR = choice(
    "caves",
    "fair: it can be won with no risk. any: the textbook's odds; may be hopeless.",
    ("fair", "any"),
)
NUMBER = Option("number", "How many caves.", 1, whole(1, MAX_CAVES))
SIZES = {"easy": 4, "medium": 6, "hard": 8}
PAGE = Size(78, 22)


class WumpusTopic(Topic[Cave]):
    """The `wumpus` kind: logical agents and planning in a cave with pits and gold."""

    card = CARD
    libraries = ("networkx", "pysat.solvers")
    algorithms = (
        Algorithm("hybrid", "hybrid agent", "Proves what is safe, plans, shoots and takes risks."),
        Algorithm("cautious", "cautious agent", "Enters only squares that it can prove safe."),
        Algorithm("circuit", "circuit agent", "Registers, gates and reflexes; no theorem prover."),
        Algorithm("satplan", "SATPlan", "A shortest plan for a known cave, by a SAT solver."),
        Algorithm(
            "worlds",
            "possible worlds",
            "Entailment by checking every model of the percepts.",
            solves=False,
        ),
        Algorithm(
            "frame",
            "the frame problem",
            "Why saying what actions change is not enough.",
            solves=False,
        ),
    )
    instructive = "hybrid"
    options = (AFTER, QUERY, chosen.ESTIMATION, chosen.RISK, *chosen.AXIOMS)
    generate_options = (DIFFICULTY, SIZE, FAIR, NUMBER)
    fact_example = "OK1,2"
    assignment = (
        "Play an agent that cannot see this map and knows only its percepts. It seeks the gold, "
        "then climbs out. Write its moves, one a line: go 2,1, Grab, Climb. While a new square is "
        "provably safe, it takes no risk. What it can prove may be written too: mark pit 3,1."
    )
    worked_key = True
    syntax = (
        "x across, y up, from 1:\n  size 4\n  wumpus 1 3\n  gold 2 3\n  pit 3 1\n"
        "Or a grid, top row first, of\nW, G, P and - for empty."
    )

    def read(self, source: Source, settings: Settings) -> Sequence[Cave]:
        return read_caves(source)

    def names(self, problem: Cave) -> Iterable[str]:
        return (*(action.lower() for action in Action), *map(str, Heading), "go", "mark")

    def describe(self, problem: Cave, size: Size) -> Sequence[Line]:
        floor = problem.floor
        reach = "" if problem.winnable else ", gold out of reach"
        words = f"{floor.width}x{floor.height}, {counted(len(problem.pits), 'pit')}{reach}"
        summary = wrap(Span(words, "dim"), size.width)
        chart = CaveChart(problem, Game.begin(problem).now, revealed=True)
        return [*summary, *chart.lines(Size(size.width, size.height - len(summary)))]

    def handout(self, problem: Cave, source: Source, size: Size) -> Sequence[Text]:
        return self.describe(problem, Size(size.width, min(size.height, PAGE.height)))

    def solve(self, problem: Cave, algorithm: str, settings: Settings, run: Run) -> Result:
        if algorithm == "satplan":
            return _plan(problem, settings, run)
        if algorithm == "worlds":
            return _check_models(problem, settings, run)
        if algorithm == "frame":
            return _frame(run)
        if AFTER in settings or QUERY in settings:
            return _survey(Game.begin(problem, settings[AFTER]), settings[QUERY])
        played = finish(chosen.episode(problem, algorithm, settings, run))
        game = Game.begin(problem, played.actions)

        def draw() -> list[Text]:
            chart = CaveChart(problem, game.now, felt_in(game.seen), revealed=True)
            actions = wrap(", ".join(game.actions), PAGE.width)
            return [*chart.lines(PAGE), *actions, Span(wording.ending(game), "bold")]

        return Result("solved", draw, _record(game))

    def view(self, problem: Cave, algorithm: str, settings: Settings) -> View[Any]:
        if algorithm in AGENTS:
            from tutor.topics.wumpus.agent_view import AgentView

            Game.begin(problem, settings[AFTER])  # refuses actions after the end
            one_cnf = algorithm != "circuit" and settings[chosen.ESTIMATION] == "1-cnf"
            episode = partial(chosen.episode, problem, algorithm, settings)
            return AgentView(problem, algorithm, episode, one_cnf)
        if algorithm == "satplan":
            from tutor.topics.wumpus.plan_view import PlanView

            return PlanView(problem, chosen.axioms(settings))
        if algorithm == "worlds":
            from tutor.topics.wumpus.worlds_view import WorldsView

            return WorldsView(chosen.first_doubt(problem, settings), chosen.query(settings))
        from tutor.topics.wumpus.frame_view import FrameView

        return FrameView()

    def exercises(
        self, problem: Cave, algorithm: str, settings: Settings
    ) -> Sequence[Exercise[Any]]:
        from tutor.topics.wumpus.planning import Planning
        from tutor.topics.wumpus.playing import Exploring, Playing

        game = Game.begin(problem, settings[AFTER])
        games: list[Exercise[Any]] = [Playing(game), Exploring(game)]
        plans: list[Exercise[Any]] = [Planning(problem)] if problem.winnable else []
        return [*plans, *games] if algorithm == "satplan" else [*games, *plans]

    def why(self, problem: Cave, fact: str, settings: Settings) -> Answer:
        from tutor.topics.wumpus.why import Inquiry

        game = Game.begin(problem, settings[AFTER])
        answer, time = Inquiry(problem.floor, game.seen).ask(fact), len(game.seen) - 1
        when = f"This is at time {time}, with the agent in {game.now.square}."
        later = "" if time else " It has not moved yet: --after gives its actions."
        return replace(answer, text=[answer.text, " ", Span(when + later, "dim")])

    def generate(self, settings: Settings, random: Random) -> str:
        from puzzles.wumpus.generating import random_cave

        side, fair = settings[SIZE] or SIZES[settings[DIFFICULTY]], settings[FAIR] == "fair"
        caves = (random_cave(side, random, fair=fair) for _ in range(settings[NUMBER]))
        return "\n".join(map(write_cave, caves))


def _record(game: Game) -> dict[str, Any]:
    return {"actions": list(game.actions), "score": game.score, "outcome": game.outcome or None}


def _survey(game: Game, query: str | None) -> Result:
    """What is known of every square after the given actions."""
    from tutor.topics.wumpus.why import Inquiry

    floor, alive = game.cave.floor, game.now.wumpus_alive
    beliefs = beliefs_after(floor, game.seen)
    beliefs.ask(floor.squares)
    chances = beliefs.pit_chances()
    squares = {
        square.key: {
            "pit": beliefs.pit.get(square),
            "wumpus": beliefs.wumpus.get(square),
            "pit_probability": float(chances[square]),
        }
        for square in floor.squares
    }
    answer = None if query is None else Inquiry(floor, game.seen).ask(query)

    def draw() -> list[Text]:
        edge = beliefs.frontier
        marks = {s: labels(beliefs.pit.get(s), beliefs.wumpus.get(s), alive) for s in edge}
        notes = {s: Span(percent(chances[s]), "dim") for s in edge if s not in beliefs.pit}
        chart = CaveChart(game.cave, game.now, felt_in(game.seen), marks, notes)
        legend = Span("P pit, W wumpus, ? maybe, ! proved; % is the chance of a pit", "dim")
        closing = wrap(answer.text if answer else wording.ending(game), PAGE.width)
        return [*chart.lines(PAGE), legend, *closing]

    status = answer.data["status"] if answer else "solved"
    return Result(status, draw, {**_record(game), "squares": squares})


def _plan(cave: Cave, settings: Settings, run: Run) -> Result:
    from tutor.topics.wumpus.plan_view import flaw_text, no_plan_text, plan_text

    plan = finish(satplan(cave, chosen.axioms(settings), run))
    if plan is None:
        return Result("unsatisfiable", lambda: [no_plan_text(not cave.winnable)], {"outcome": None})
    actions = plan_text(plan.moments)
    data: dict[str, Any] = {"actions": actions, "score": plan.score}
    data["outcome"] = None if plan.flaw else "won"
    closing = f"A shortest plan has {counted(len(actions), 'action')}. Score: {plan.score}."
    if plan.flaw:
        data["absurd"] = flaw_text(plan.flaw, plan.moments)
        closing = f"This plan is absurd: {data['absurd']}."
    route = {square for moment in plan.moments for square in moment.squares}
    chart = CaveChart(cave, Game.begin(cave).now, route=route, revealed=True)
    words = f"{', '.join(actions)}\n{closing}"
    return Result("solved", lambda: [*chart.lines(PAGE), *wrap(words, PAGE.width)], data)


def _check_models(cave: Cave, settings: Settings, run: Run) -> Result:
    from tutor.topics.wumpus.worlds_view import gallery_for, verdict

    worlds = gallery_for(chosen.first_doubt(cave, settings), chosen.query(settings))
    checked = finish(check_models(worlds, run))
    status = "entailed" if checked.models == checked.agreeing else "not-entailed"
    data = {"query": str(worlds.query), "count": checked.models}
    return Result(status, lambda: wrap(verdict(worlds.query, checked), PAGE.width), data)


def _frame(run: Run) -> Result:
    from tutor.topics.wumpus.frame_view import TITLES

    unknown = finish(frame_problem(run))
    lines = [f"{TITLES[name]}: {counted(n, 'fluent')} left unknown" for name, n in unknown.items()]
    return Result("solved", lambda: lines, {"unknown": unknown})


TOPIC = WumpusTopic()
