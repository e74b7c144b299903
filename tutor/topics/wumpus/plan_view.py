"""Watching SATPlan: horizon after horizon, then the model tried out in the cave."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence

from engine.events import Event, Run, Steps
from engine.wumpus import satplan
from engine.wumpus.grid import Square
from engine.wumpus.routes import distances
from engine.wumpus.satplan import Axioms, Flaw, Moment
from engine.wumpus.world import Cave, Game
from tutor.draw.layout import Layout, Pane, Picture, Tabs, above, beside
from tutor.draw.table import bar, table
from tutor.draw.text import Line, Size, Span, Target, Text, advice, counted, join, wrap
from tutor.families.grid.reasons import named
from tutor.study.reasons import Answer, Question
from tutor.study.view import View
from tutor.topics.wumpus.chart import ARROWS, CaveChart, contents

GROUPS = {
    "initial": "The initial state: the agent is at the start, facing east, with the arrow",
    "successor": "Successor-state axioms: each fluent at time {0} is fixed by the step before",
    "safety": "At time {0} the agent is not in a pit, nor with the live wumpus",
    "location": "Location axioms: at time {0} the agent is in at most one square",
    "precondition": "Precondition axioms: Grab needs gold, Shoot the arrow, and Climb the exit",
    "exclusion": "Exclusion axioms: no two actions happen at once",
}
LACKS = {
    "Grab": "where there is no gold",
    "Shoot": "though it has no arrow",
    "Climb": "which is not the exit",
}


def plan_text(moments: Sequence[Moment]) -> list[str]:
    return ["+".join(moment.actions) for moment in moments]


def flaw_text(flaw: Flaw, moments: Sequence[Moment]) -> str:
    moment = moments[flaw.time]
    doing, where = plan_text([moment])[0], named(moment.squares)
    lack = LACKS.get(doing, "where that cannot be done")
    what = {
        "location": f"is in {where} at once. Saying where it is does not say where it is not: "
        "that takes the location axioms",
        "precondition": f"does {doing} in {where}, {lack}. Only the precondition axioms say what "
        "an action needs, and they are off",
        "exclusion": f"does {doing} all at once. Only the exclusion axioms forbid that, and they "
        "are off",
    }
    return f"at time {flaw.time} the agent {what[flaw.missing]}"


def no_plan_text(walled_off: bool) -> str:
    if walled_off:
        return "There is no plan at any horizon: every way to the gold ends in a pit."
    return "There is no plan: every horizon that a plan could need is unsatisfiable."


class PlanState:
    """SATPlan so far: the horizons tried, any model, and how far it has been followed."""

    def __init__(self) -> None:
        self.horizons: list[satplan.Unrolled] = []
        self.refuted = -1
        self.clauses: Counter[str] = Counter()
        self.moments: tuple[Moment, ...] = ()
        self.followed = -1
        self.flaw: Flaw | None = None


class PlanView(View[PlanState]):
    """Watch SATPlan lengthen its horizon until there is a model, and then try that out."""

    pseudocode = {  # noqa: RUF012
        "loop": "for horizon T = 0, 1, 2, ...",
        "axioms": "  add the axioms for time T",
        "goal": "  ask for HaveGold_T ∧ Out_T",
        "refuted": "  if unsatisfiable, go on",
        "model": "  else read actions off the model",
        "follow": "try the plan in the cave",
    }

    def __init__(self, cave: Cave, axioms: Axioms) -> None:
        self.cave, self.axioms = cave, axioms

    def steps(self, run: Run) -> Steps[object]:
        return satplan.satplan(self.cave, self.axioms, run)

    def start(self) -> PlanState:
        return PlanState()

    def apply(self, state: PlanState, event: Event) -> None:
        match event:
            case satplan.AxiomsAdded(group, _, clauses):
                state.clauses[group] += clauses
            case satplan.Unrolled():
                state.horizons.append(event)
            case satplan.Refuted(horizon):
                state.refuted = horizon
            case satplan.ModelFound(moments):
                state.moments = moments
            case satplan.Followed(time, flaw):
                state.followed, state.flaw = time, state.flaw or flaw

    def tell(self, state: PlanState, event: Event | None) -> Text:
        match event:
            case satplan.AxiomsAdded(group, time, clauses):
                return f"{GROUPS[group].format(time)}. That adds {counted(clauses, 'clause')}."
            case satplan.Unrolled(horizon, symbols, clauses):
                return (
                    f"Horizon {horizon}: can HaveGold_{horizon} ∧ Out_{horizon} be true? The "
                    f"solver gets {counted(clauses, 'clause')} over {counted(symbols, 'symbol')}, "
                    "with the actions left for it to choose."
                )
            case satplan.Refuted(horizon):
                return (
                    f"Unsatisfiable: no plan has {counted(horizon, 'step')}.{self._short(horizon)}"
                )
            case satplan.ModelFound(moments):
                return (
                    f"Satisfiable. The action symbols that are true in the model make a plan of "
                    f"{counted(len(moments), 'step')}. Every smaller horizon failed, so "
                    "none is shorter."
                )
            case satplan.Followed(_, flaw) if flaw:
                return f"This is absurd: {flaw_text(flaw, state.moments)}."
            case satplan.Followed(time):
                moment = state.moments[time]
                doing = " and ".join(f"{action}_{time}" for action in moment.actions)
                return (
                    f"At time {time} the model has the agent in "
                    f"{named(moment.squares)}, with {doing}."
                )
            case satplan.PlanChecked(flaw, score):
                if flaw:
                    return f"The model is no real plan: {flaw_text(flaw, state.moments)}."
                steps = counted(len(state.moments), "action")
                return (
                    f"The plan works: {steps} bring the gold out, and no fewer can. Score: {score}."
                )
            case satplan.NoPlan(walled_off):
                return no_plan_text(walled_off)
        off = [name for name, on in self.axioms._asdict().items() if not on]
        return [
            "The planner sees the whole cave. It asks a SAT solver for a way to be out with the "
            "gold after 0 steps, then 1, and so on.",
            f" Switched off: {', '.join(off)} axioms."
            if off
            else advice("Press a to switch axioms off."),
        ]

    def _short(self, horizon: int) -> str:
        if not all(self.axioms):
            return ""
        earliest = distances(self.cave).earliest
        first = min(earliest[heap] for heap in self.cave.gold if heap in earliest)
        if horizon < first:
            return " The gold cannot even be reached so soon."
        return f" The gold can be reached by time {first}, but not grabbed and carried out in time."

    def code_line(self, state: PlanState, event: Event) -> str:
        return {
            satplan.AxiomsAdded: "axioms", satplan.Unrolled: "goal", satplan.Refuted: "refuted",
            satplan.ModelFound: "model", satplan.NoPlan: "loop",
        }.get(type(event), "follow")  # fmt: skip

    def scene(
        self, state: PlanState, event: Event | None, room: Size, shared: Sequence[Pane]
    ) -> Layout:
        chart, note = CaveChart(self.cave, revealed=True), ""
        if state.moments:
            chart.route = {square for moment in state.moments for square in moment.squares}
            moment = state.moments[max(0, state.followed)]
            chart.others = dict.fromkeys(
                moment.squares, "".join(map(ARROWS.__getitem__, moment.headings))
            )
            if all(self.axioms):
                chart.now = Game.begin(
                    self.cave, (m.actions[0] for m in state.moments[: max(0, state.followed)])
                ).now
            if isinstance(event, satplan.Followed):
                chart.lights = dict.fromkeys(moment.squares, "clash" if event.flaw else "focus")
        else:
            chart.now = Game.begin(self.cave).now
            if state.horizons and all(self.axioms):
                horizon, earliest = state.horizons[-1].horizon, distances(self.cave).earliest
                chart.notes = {
                    s: Span(f"t={t}", "accent") for s, t in earliest.items() if t <= horizon
                }
                chart.lights = {s: "focus" for s, t in earliest.items() if t == horizon}
                note = "t: the earliest it can be there"
        work = Pane(
            "Horizons",
            lambda size: self._plan(state) if state.moments else self._horizons(state, size),
        )
        axioms = Pane("Axioms", lambda size: self._axioms(state), "clauses so far", 6)
        return beside(chart.pane(room, note), above(axioms, Tabs([work, *shared])))

    def _axioms(self, state: PlanState) -> list[Line]:
        rows: list[list[Text]] = [
            [Span("✓", "good"), name, f"{state.clauses[name]:,}"]
            if on
            else [Span("✗", "bad"), name, Span("off", "bad")]
            for name, on in {"successor": True, **self.axioms._asdict()}.items()
        ]
        return table(rows, align="<<>", gap=1)

    def _horizons(self, state: PlanState, size: Size) -> Picture:
        if not state.horizons:
            return Picture(wrap(Span("Each horizon tried is listed here.", "dim"), size.width))
        most = state.horizons[-1].clauses
        rows: list[list[Text]] = [
            [
                str(one.horizon),
                f"{one.clauses:,}",
                bar(one.clauses, most, max(4, size.width - 24)),
                Span("✗ none", "bad") if one.horizon <= state.refuted else Span("?", "focus"),
            ]
            for one in state.horizons
        ]
        return Picture(table(rows, ["T", "clauses", "", "plan"], ">>"), row=len(rows), header=1)

    def _plan(self, state: PlanState) -> Picture:
        rows: list[list[Text]] = []
        for time, moment in enumerate(state.moments):
            absurd = state.flaw and state.flaw.time == time
            style = "clash" if absurd else "focus" if time == state.followed else ""
            where = join(" ", map(str, moment.squares[:2])), "…" if len(moment.squares) > 2 else ""
            rows.append([str(time), where, Span(plan_text([moment])[0], style)])
        head = ["t", "at", f"plan for T = {len(rows)}"]
        return Picture(table(rows, head, ">", 1), row=state.followed + 1, header=1)

    def counters(self, state: PlanState) -> Sequence[str]:
        return [counted(len(state.horizons), "horizon"), counted(state.clauses.total(), "clause")]

    def questions(
        self, state: PlanState, event: Event | None, target: Target
    ) -> Sequence[Question]:
        return reach_questions(self.cave, target)


def reach_questions(cave: Cave, target: Target) -> list[Question]:
    """Why, for someone who sees the whole cave."""

    def shortest() -> Answer:
        length = distances(cave).to_go.get(Game.begin(cave).now)
        if length is None:
            return Answer(no_plan_text(True), marks=cave.pits)
        return Answer(
            f"With every axiom on it takes {length} actions, counting each turn, the Grab and the "
            f"Climb. The axioms and the goal have no model at horizon {length - 1} or less."
        )

    def reach(square: Square) -> Answer:
        earliest = distances(cave).earliest
        if square not in earliest:
            why = "it is a pit" if square in cave.pits else "pits cut it off from the start"
            return Answer(f"No plan enters {square}: {why}.", marks=[square])
        if not earliest[square]:
            return Answer(f"The agent starts in {square}, at time 0.")
        shot = " The wumpus must be shot first." if "wumpus" in contents(cave, square) else ""
        earlier = [
            s for s in cave.floor.beside(square) if earliest.get(s, 10**6) < earliest[square]
        ]
        text = f"At time {earliest[square]}, counting each turn as a step.{shot}"
        return Answer(text, [reach_questions(cave, s)[0] for s in earlier], earlier)

    if isinstance(target, Square):
        return [Question(f"How soon can the agent be in {target}?", lambda: reach(target))]
    return [Question("How long is the shortest plan?", shortest)]
