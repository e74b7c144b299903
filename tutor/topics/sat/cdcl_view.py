"""Watch, for CDCL."""

from __future__ import annotations

from collections.abc import Sequence
from functools import partial
from heapq import nlargest

from engine.events import Event, Run, Steps
from engine.sat import events
from engine.sat.cdcl import Policy, cdcl
from engine.sat.cnf import Clause, Goal
from engine.sat.problem import Problem
from tutor.draw.layout import Layout, Pane, Picture
from tutor.draw.table import bar, table
from tutor.draw.text import Line, Size, Span, Text, counted, fill, join, wrap
from tutor.study.view import Diagram
from tutor.topics.sat.clauses import ShownClauses, arrange, clauses_pane
from tutor.topics.sat.graph import ImplicationGraph
from tutor.topics.sat.reasons import TrailReasons
from tutor.topics.sat.search_view import SearchView
from tutor.topics.sat.state import CdclState
from tutor.topics.sat.trail import trail_pane
from tutor.topics.sat.words import symbol_target

MAX_RESOLUTIONS = 12  # the latest, in the pane
_LINES: dict[type, str] = {
    events.Decided: "decide",
    events.Propagated: "propagate",
    events.WatchMoved: "propagate",
    events.Conflict: "conflict",
    events.Unsatisfiable: "conflict",
    events.Resolved: "resolve",
    events.Minimised: "resolve",
    events.Learned: "learn",
    events.Bumped: "learn",
    events.Backjumped: "learn",
    events.Restarted: "tidy",
    events.Deleted: "tidy",
}


class CdclView(SearchView[CdclState]):
    """Watch CDCL propagate, analyse each conflict, learn a clause and jump back."""

    def __init__(self, problem: Problem, policy: Policy, goal: Goal) -> None:
        super().__init__(problem, goal)
        self.policy = policy
        chores = ["restart"] if policy.restart_after else []
        if policy.max_learned:
            chores.append("delete")
        lines = {
            "propagate": "propagate the unit clauses",
            "conflict": "on a conflict (at level 0, fail):",
            "resolve": "  resolve back to the first UIP",
            "learn": "  learn the clause and jump back",
            "tidy": chores and f"now and then, {' or '.join(chores)}",
            "decide": "decide a symbol; if none, " + ("succeed" if goal == "one" else "count"),
        }
        self.pseudocode = {label: text for label, text in lines.items() if text}

    def steps(self, run: Run) -> Steps[object]:
        return cdcl(self.cnf, self.policy, run, self.goal)

    def start(self) -> CdclState:
        return CdclState(self.cnf, self.goal != "one")

    def reasons(self, state: CdclState) -> TrailReasons:
        return TrailReasons(self.words, state.trail, sources=state.sources)

    def code_line(self, state: CdclState, event: Event) -> str:
        return _LINES.get(type(event), "decide")

    def tell(self, state: CdclState, event: Event | None) -> Text:
        words, trail = self.words, state.trail
        match event:
            case None:
                return [
                    words.question(),
                    " CDCL decides and propagates. At a conflict it works out the cause, learns a"
                    " clause that forbids it, and jumps back.",
                ]
            case events.Decided(literal, score, saved):
                return self._decided(state, literal, score, saved)
            case events.WatchMoved(number, old, new):
                return [
                    fill(
                        "{} was watching {}",
                        words.cite(number, trail.clause(number)),
                        words.bold(old),
                    ),
                    fill(", which is now false. It watches {} instead, and needs", words.bold(new)),
                    " no visit until a watched literal turns false.",
                ]
            case events.Conflict(number) if trail.level:
                top = len(trail.at_top(trail.clause(number)))
                plan = (
                    f" {top} of its literals are from level {trail.level}: resolve "
                    "until only one is."
                )
                return [super().tell(state, event), plan if top > 1 else ""]
            case events.Restarted(conflicts):
                return (
                    f"Restart: after {counted(conflicts, 'conflict')}, undo every decision, in case"
                    " the early ones were poor. The learned clauses are kept, so no work is lost."
                )
            case events.Deleted(clauses):
                return [
                    ["Too many learned clauses slow propagation. Delete ", words.labels(clauses)],
                    ", from the half that spanned the most levels. They follow from the given"
                    " clauses, so no model changes.",
                ]
            case events.Unsatisfiable():
                cause = "The conflict is at level 0, so no decision is to blame. "
                return [cause, Span(words.has_no_model(), "bold")]
        return self._analysis(state, event) or super().tell(state, event)

    def _decided(self, state: CdclState, literal: int, score: float, saved: bool) -> Text:
        words, level = self.words, state.trail.level
        which = f"most active symbol with no value ({score:.3g})" if score else ""
        return [
            [f"Nothing more is forced, so open level {level} with a decision: "],
            [words.fact(literal), ". ", words.symbol(literal)],
            f" is the {which or 'first symbol with no value'}",
            ", and it takes the value it had last." if saved else ".",
        ]

    def _analysis(self, state: CdclState, event: Event) -> Text:
        words, trail = self.words, state.trail
        match event:
            case events.Resolved(literal, number, resolvent):
                top = len(trail.at_top(resolvent))
                return [
                    fill("Of these symbols, {} was set last, by ", words.symbol(literal)),
                    [words.cite(number, trail.clause(number)), ". Resolving with it on "],
                    fill("{} gives {}, with ", words.symbol(literal), words.clause(resolvent)),
                    f"{counted(top, 'literal')} from level {trail.level}",
                    "." if top > 1 else ", so stop.",
                ]
            case events.Minimised(dropped, resolvent):
                fixed = [not trail.entry(literal).level for literal in dropped]
                grounds = ["at level 0, for good"] if any(fixed) else []
                if not all(fixed):
                    grounds.append("whenever the other literals are")
                each = "it is" if len(dropped) == 1 else "each is"
                return [
                    fill(
                        "Drop {}: {} false {}.",
                        words.literals(dropped),
                        each,
                        ", or ".join(grounds),
                    ),
                    fill(" That leaves {}.", words.clause(resolvent)),
                ]
            case events.Learned(number, literals):
                return [
                    ["Learn ", words.cite(number, literals), ". ", words.bold(-literals[0])],
                    " is the first unique implication point (UIP): the last literal that lies on"
                    f" every path from level {trail.level}'s decision to the conflict.",
                ]
            case events.Blocked(number, literals):
                cited = words.cite(number, literals)
                return fill("Add {} against these decisions, so that the next model is new.", cited)
            case events.Bumped(activities):
                return [
                    ["This conflict involved ", words.literals(s for s, _ in activities)],
                    ". Each gains 1 in activity, while older activity fades by 5%.",
                ]
            case events.Backjumped(level, origin):
                number = next(reversed(trail.learned))
                first, *rest = trail.learned[number]
                why = "the highest level among the other literals of " if rest else "as "
                skipped = origin - level - 1
                return [
                    [f"Jump from level {origin} back to level {level}, {why}"],
                    [words.labels([number]), ". There it forces " if rest else " alone forces "],
                    [words.bold(first), "."],
                    f" {counted(skipped, 'decision')} in between played no part."
                    if skipped
                    else "",
                ]
        return ""

    def lights(
        self, state: CdclState, event: Event | None
    ) -> tuple[dict[int, str], dict[int, str]]:
        clauses, literals = super().lights(state, event)
        if state.conflict is not None:
            literals = {-literal: "cause" for literal in state.resolvent}
        match event:
            case events.Resolved(literal, number):
                clauses, literals[literal] = {number: "cause", **clauses}, "focus"
            case events.WatchMoved(number, old):
                clauses, literals = {number: "focus"}, {-old: "cause"}
            case events.Backjumped():
                clauses = {next(reversed(state.trail.learned)): "focus"}
        if state.fresh is not None:
            clauses = {state.fresh: "focus", **clauses}
            literals[-state.trail.learned[state.fresh][0]] = "done"
        return clauses, literals

    def scene(
        self, state: CdclState, event: Event | None, room: Size, shared: Sequence[Pane]
    ) -> Layout:
        words, trail = self.words, state.trail
        clauses, literals = self.lights(state, event)
        changed = abs(getattr(event, "literal", getattr(event, "new", 0)))
        note = "! unit · underlined: watched"
        sheet = ShownClauses(
            trail.value.__getitem__, trail.learned, clauses, changed, state.watched, note=note
        )
        tabs = list(shared)
        if self.policy.activity:
            activity = Pane("Activity", partial(self._activities, state))
            tabs.insert(0 if isinstance(event, events.Bumped) else 1, activity)
        if state.conflict is not None and trail.level and not isinstance(event, events.Bumped):
            note = f"bold: from level {trail.level}"
            tabs.insert(0, Pane("Resolution", partial(self._resolutions, state), note))
        return arrange(
            clauses_pane(words, sheet, room),
            len(self.cnf.clauses) + 5,
            trail_pane(words, trail, literals, "cdcl"),
            ImplicationGraph(words, trail, state.conflict, literals).pane(),
            tabs,
            room,
        )

    def _resolutions(self, state: CdclState, size: Size) -> Picture:
        words, trail = self.words, state.trail
        assert state.conflict is not None

        def row(label: str, clause: Clause, style: str = "") -> list[Line]:
            top = trail.at_top(x for x in clause if trail.value[x] is False)
            spans = (
                Span(words.literal(x), "bold warn" if x in top else style) for x in clause[:40]
            )
            text = join(Span(" ∨ ", "dim"), spans)
            return wrap([Span(label.rjust(margin) + " ", "accent"), text], size.width, margin + 1)

        margin = len(words.label(len(self.cnf.clauses) - 1)) + 2
        steps = state.resolutions[-MAX_RESOLUTIONS:]
        start = state.resolutions[-MAX_RESOLUTIONS - 1 :][: -len(steps)] if steps else []
        if start:
            lines = row("…", start[0].resolvent)
        else:
            lines = row(words.label(state.conflict), trail.clause(state.conflict))
        for step in steps:
            if isinstance(step, events.Resolved):
                lines += row(f"+ {words.label(step.clause)}", trail.clause(step.clause), "dim")
            lines += row("=" if isinstance(step, events.Resolved) else "cut", step.resolvent)
        return Picture(lines, row=len(lines) + size.height)

    def _activities(self, state: CdclState, size: Size) -> list[Line]:
        ranked = nlargest(size.height, state.activities().items(), lambda item: (item[1], -item[0]))
        if not ranked:
            return wrap(Span("A symbol gains activity by being in a conflict.", "dim"), size.width)
        rows: list[list[Text]] = [
            [
                Span(self.words.name(symbol), "bold", symbol_target(symbol)),
                bar(activity, ranked[0][1], size.width // 3),
                f"{activity:.2f}",
                Span("" if state.trail.value[symbol] is None else "set", "dim"),
            ]
            for symbol, activity in ranked
        ]
        return table(rows, align="<<>", gap=1)

    def counters(self, state: CdclState) -> Sequence[str]:
        restarts = (
            [counted(state.counts["restarts"], "restart")] if state.counts["restarts"] else []
        )
        return [*super().counters(state), f"{len(state.trail.learned):,} learned", *restarts]

    def diagram(self, state: CdclState) -> Diagram:
        return ImplicationGraph(self.words, state.trail, state.conflict, {}).diagram()
