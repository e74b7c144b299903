"""Watch, for DPLL."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

from engine.events import Event, Run, Steps
from engine.sat import events
from engine.sat.cnf import Goal
from engine.sat.dpll import Rules, dpll
from engine.sat.problem import Problem
from tutor.draw.layout import Layout, Pane, Picture
from tutor.draw.text import Line, Size, Span, Text, counted, fill, listing
from tutor.draw.tree import outline, top_down
from tutor.study.view import Diagram, tree_diagram
from tutor.topics.sat.clauses import arrange, clauses_pane, shrinking
from tutor.topics.sat.reasons import TrailReasons
from tutor.topics.sat.search_view import SearchView
from tutor.topics.sat.state import DpllState
from tutor.topics.sat.trail import trail_pane

_LINES: dict[type, str] = {
    events.Decided: "guess",
    events.Backtracked: "other",
    events.Propagated: "unit",
    events.PureAssigned: "pure",
    events.Conflict: "false",
    events.Unsatisfiable: "false",
    events.ComponentStarted: "parts",
    events.ComponentSolved: "parts",
}
_SECOND = {"decision": "guess", "second": "other"}


class DpllView(SearchView[DpllState]):
    """Watch DPLL simplify the clauses, branch and backtrack."""

    def __init__(self, problem: Problem, rules: Rules, goal: Goal) -> None:
        super().__init__(problem, goal)
        self.rules = rules = replace(rules, pure=rules.pure and goal == "one")
        wait, success = "" if rules.early else "  ", "succeed" if goal == "one" else "count"
        lines = {
            "wait": not rules.early and "once every symbol has a value:",
            "true": f"{wait}if all clauses are true, {success}",
            "false": f"{wait}if a clause is false, fail",
            "pure": rules.pure and "if a symbol is pure, set it",
            "unit": rules.unit and ("else " if rules.pure else "") + "if a clause is unit, set it",
            "parts": rules.components and "if they fall apart, solve each",
            "guess": "else guess a symbol's value",
            "other": f"  {'if that fails,' if goal == 'one' else 'then'} try the other",
        }
        self.pseudocode = {label: text for label, text in lines.items() if text}

    def steps(self, run: Run) -> Steps[object]:
        return dpll(self.cnf, self.rules, run, self.goal)

    def start(self) -> DpllState:
        return DpllState(self.cnf, self.goal != "one")

    def reasons(self, state: DpllState) -> TrailReasons:
        return TrailReasons(self.words, state.trail, tree=state.tree)

    def code_line(self, state: DpllState, event: Event) -> str:
        if isinstance(event, events.Simplified):
            kind = state.trail.entry(event.literal).kind
            return _SECOND.get(kind, kind)
        return _LINES.get(type(event), "true")

    def _shortcuts(self) -> list[str]:
        shortcuts = {"pure symbol": self.rules.pure, "unit clause": self.rules.unit}
        return [name for name, used in shortcuts.items() if used]

    def tell(self, state: DpllState, event: Event | None) -> Text:
        words = self.words
        match event:
            case None:
                sought = ", then for a ".join(self._shortcuts())
                how = f"looks for a {sought}, and only then guesses" if sought else "guesses"
                return [words.question(), f" DPLL {how} a value. A wrong guess is undone."]
            case events.Decided(literal, score):
                missing = " and no ".join(self._shortcuts())
                start = f"There is no {missing}, so guess: " if missing else "Guess: "
                return [start, words.fact(literal), ". ", self._chosen(literal, score)]
            case events.PureAssigned(literal):
                return self.reasons(state).purity(literal)
            case events.Simplified(literal, satisfied, shortened):
                return self._simplified(literal, satisfied, shortened)
            case events.Backtracked(literal):
                after = state.undone[1:]
                failed = "is counted" if state.counting else "has failed"
                undo: Text = fill(", with {} after it", words.literals(after)) if after else ""
                return [
                    ["The guess that ", words.fact(-literal), f" {failed}. Undo it", undo],
                    fill(", and try the other value: {}.", words.fact(literal)),
                ]
            case events.ComponentStarted(symbols, 1, total):
                return [
                    f"The open clauses fall into {total:,} components that share no "
                    "symbol, so each",
                    fill(" is solved alone. The first has {}.", words.literals(symbols)),
                ]
            case events.ComponentStarted(symbols, number, total):
                return fill(
                    "Component {} of {} has {}.",
                    f"{number:,}",
                    f"{total:,}",
                    words.literals(symbols),
                )
            case events.ComponentSolved(symbols, models):
                done = " is solved. No failure in another can be mended by changing it."
                if models is not None:
                    done = " is counted. The components' counts are multiplied together."
                return ["The component with ", words.literals(symbols), done]
            case events.Unsatisfiable():
                why = "Both values of every guess that matters have failed. "
                why = why if state.counts["decisions"] else "The conflict rests on no guess. "
                return [why, Span(words.has_no_model(), "bold")]
        told = super().tell(state, event)
        return [told, " This branch is a dead end." if isinstance(event, events.Conflict) else ""]

    def _chosen(self, literal: int, score: float) -> Text:
        name = self.words.symbol(literal)
        if not score:
            first = "still in an open clause" if self.rules.early else "with no value"
            return [name, f" is the first symbol {first}, and true is tried first."]
        reason = {
            "degree": f" is in the most open clauses, {score:,.0f}",
            "moms": f" occurs most often in the shortest clauses, {counted(int(score), 'time')}",
        }.get(self.rules.branching, f" weighs most, {score:.3g}, when n literals weigh 1/2^n")
        return [name, reason, "; its heavier sign goes first."]

    def _simplified(self, literal: int, satisfied: Sequence[int], shortened: Sequence[int]) -> Text:
        words, parts = self.words, list[Text]()
        if satisfied:
            verb = " are true and vanish" if len(satisfied) > 1 else " is true and vanishes"
            parts.append([words.labels(satisfied), verb])
        if shortened:
            verb = " lose " if len(shortened) > 1 else " loses "
            parts.append([words.labels(shortened), verb, words.bold(-literal)])
        effect = listing(parts, "while") or "no open clause changes"
        return fill("Now that {}, {}.", words.fact(literal), effect)

    def scene(
        self, state: DpllState, event: Event | None, room: Size, shared: Sequence[Pane]
    ) -> Layout:
        words, trail = self.words, state.trail
        clauses, literals = self.lights(state, event)
        match event:
            case events.Simplified(literal, satisfied, shortened):
                clauses = dict.fromkeys(shortened, "focus") | dict.fromkeys(satisfied, "done")
                literals = {literal: "focus"}
            case events.PureAssigned(literal):
                clauses = dict.fromkeys(self.reasons(state).settled_by(literal), "cause")
            case events.Decided(literal) | events.Backtracked(literal):
                clauses = dict.fromkeys(trail.open_clauses(-literal), "bold")
            case events.ComponentStarted(symbols):
                inside = (n for s in symbols for x in (s, -s) for n in trail.open_clauses(x))
                clauses = dict.fromkeys(sorted(inside), "focus")
        changed = abs(getattr(event, "literal", 0))
        sheet = shrinking(trail, clauses, changed)

        def tree(size: Size) -> Picture:
            full = state.tree.branch(words)
            drawn = top_down(full, size)
            if drawn is None and len(self.cnf.clauses) > 40:
                drawn = top_down(state.tree.branch(words, brief=True), size)
            if drawn is None:
                return outline(full, size)
            spare: list[Line] = [[]] * (size.height - len(drawn.lines))  # holds the root still
            return replace(drawn, lines=[*drawn.lines, *spare])

        return arrange(
            clauses_pane(words, sheet, room),
            len(self.cnf.clauses) + 3,
            trail_pane(words, trail, literals, "dpll"),
            Pane("Search tree", tree, "guess: what was set next"),
            shared,
            room,
        )

    def counters(self, state: DpllState) -> Sequence[str]:
        pure = [counted(state.counts["pure"], "pure symbol")] if self.rules.pure else []
        return [*super().counters(state), *pure]

    def diagram(self, state: DpllState) -> Diagram:
        return tree_diagram(state.tree.branch(self.words))
