"""Watch, for binarisation and the dual graph."""

from __future__ import annotations

from collections.abc import Sequence
from functools import partial

from engine.csp.consistency import events
from engine.csp.consistency.rewriting import RowVariable, nodes, rewrite
from engine.csp.outcome import Wanted
from engine.csp.problem import Assignment, Value
from engine.events import Event, Run, Steps
from tutor.draw.graph import draw_graph
from tutor.draw.layout import Layout, Pane, Picture, Tabs, above, beside
from tutor.draw.text import (
    Line,
    Size,
    Span,
    Target,
    Text,
    counted,
    fill,
    flow,
    join,
    line,
    styled,
    wrap,
)
from tutor.families.csp.facts import why_solvable
from tutor.families.csp.model import Model, Shown, pointed_variable, variable_target
from tutor.study.reasons import Answer, Question
from tutor.study.view import Diagram, View

SHOWN_ROWS = 120


class Built:
    """The new variables and links of the binary problem so far."""

    def __init__(self) -> None:
        self.names: list[str] = []
        self.links: list[events.Linked] = []
        self.solution: Assignment = {}


def row_text(model: Model, row: Sequence[Value]) -> Line:
    return line("(", join(",", map(model.chip, row)), ")")


class RewritingView(View[Built]):
    """Watch a CSP being rewritten so that all its constraints are binary."""

    def __init__(self, model: Model, dual: bool) -> None:
        self.model, self.dual = model, dual
        self.nodes = {node.name: node for node in nodes(model.csp, dual)}
        self.pseudocode = {
            "each": "for each constraint" + ("" if dual else " on 3 or more"),
            "node": "  make a variable of its rows",
            "link": "  link it to each that overlaps"
            if dual
            else "  link it to each of its variables",
            "end": "solve the binary problem",
        }
        replaced = {node.constraint for node in self.nodes.values()}
        kept = [c for n, c in enumerate(model.csp.constraints) if n not in replaced and not dual]
        self.kept = [(p.scope[0], p.scope[1]) for c in kept for p in c.parts() if len(p.scope) == 2]

    def steps(self, run: Run) -> Steps[object]:
        return rewrite(self.model.csp, self.dual, Wanted(), run)

    def start(self) -> Built:
        return Built()

    def apply(self, state: Built, event: Event) -> None:
        if isinstance(event, events.Reified):
            state.names.append(event.name)
        elif isinstance(event, events.Linked):
            state.links.append(event)
        elif isinstance(event, events.Rewritten):
            state.solution = dict(event.solution or ())

    def tell(self, state: Built, event: Event | None) -> Text:
        model = self.model
        match event:
            case events.Reified(name):
                return self._meaning(self.nodes[name])
            case events.Linked(left, right, shared) if self.dual:
                return fill(
                    "{} and {} share {}, so link them: their rows must agree on {}.",
                    Span(left, "bold"),
                    Span(right, "bold"),
                    model.names(shared),
                    model.names(shared),
                )
            case events.Linked(left, right):
                place = self.nodes[left].scope.index(right) + 1
                return fill(
                    "Link {} to {}: {} must equal part {} of its row. That is a constraint "
                    "on just two variables.",
                    Span(left, "bold"),
                    model.name(right),
                    model.name(right),
                    place,
                )
            case events.Rewritten(solution):
                lead = (
                    "No constraint now has more than two variables, and the "
                    "solutions are the same. "
                )
                return [
                    lead,
                    fill("In one, {}.", model.facts(solution)) if solution else "There are none.",
                ]
        if self.dual:
            return (
                "In the dual graph each constraint becomes a variable, whose values "
                "are the rows it allows. Two are linked if they share a variable."
            )
        return (
            "Any constraint can be made binary. A hidden variable takes its allowed "
            "rows as values, and is linked to each variable in it."
        )

    def _meaning(self, node: RowVariable) -> Text:
        model, name = self.model, Span(node.name, "bold")
        if node.constraint is None:
            return [name, " is in no constraint, so it stays as it is."]
        scope: Text = ["(", join(", ", map(model.name, node.scope)), ")"]
        values: Text = fill(". It allows no row for {}, so it has no values.", scope)
        if node.rows:
            many = (
                f"values are the {len(node.rows):,} rows"
                if node.rows[1:]
                else "value is the one row"
            )
            example: Text = [", such as " if node.rows[1:] else ": ", row_text(model, node.rows[0])]
            values = fill(". Its {} allowed for {}{}.", many, scope, example)
        rule = model.relation(node.constraint, node.scope)
        return fill("{}. Make that a variable, {}{}", rule, name, values)

    def code_line(self, state: Built, event: Event) -> str:
        return {events.Reified: "node", events.Linked: "link"}.get(type(event), "end")

    def scene(
        self, state: Built, event: Event | None, room: Size, shared: Sequence[Pane]
    ) -> Layout:
        current = self.nodes[state.names[-1]] if state.names else None
        shown = Shown(state.solution)
        if current and not isinstance(event, events.Rewritten):
            lit = event.shared if isinstance(event, events.Linked) else ()
            shown = Shown({}, focus=lit, causes=current.scope, constraint=current.constraint)
        board = self.model.board(shown, room)
        graph = Pane(
            "Dual graph" if self.dual else "Binary graph", partial(self._graph, state, event)
        )
        rows = Pane("Rows", partial(self._rows, state))
        if room.width - (board.size or 0) < 30:
            return Tabs([board, graph, rows, *shared])
        return beside(board, above(graph.sized(max(11, room.height // 2)), Tabs([rows, *shared])))

    def _labels(self, state: Built) -> dict[str, str]:
        old = {x: x for x in self.model.csp.variables if not self.dual}
        inside = {n: f"{n} {','.join(self.nodes[n].scope)}" for n in state.names}
        short = self.dual and all(
            len(n) + len(",".join(node.scope)) < 10 for n, node in self.nodes.items()
        )
        return old | (inside if short else {name: name for name in state.names})

    def _edges(self, state: Built) -> list[tuple[str, str]]:
        return [*self.kept, *((link.left, link.right) for link in state.links)]

    def _graph(self, state: Built, event: Event | None, size: Size) -> Picture:
        """What is still to come is drawn faintly, so that nothing moves."""
        whole = Built()
        whole.names = list(self.nodes)
        made, labels = list(self.nodes.values()), {}
        edges = [*self.kept]
        for place, node in enumerate(made):
            earlier = [other.name for other in made[:place] if set(other.scope) & set(node.scope)]
            edges += [(node.name, other) for other in (earlier if self.dual else node.scope)]
        newest = state.names[-1:] if event and not event.final else []
        for name, text in self._labels(whole).items():
            style = (
                "focus"
                if name in newest
                else "done"
                if name in state.names
                else "dim"
                if name in self.nodes
                else "reverse"
            )
            labels[name] = Span(
                f" {text} ", style, ("new", name) if name in self.nodes else variable_target(name)
            )
        lit = dict.fromkeys(self._edges(state), "accent")
        if isinstance(event, events.Linked):
            lit[event.left, event.right] = "bold warn"
        return draw_graph(labels, edges, size, lit, newest)

    def _rows(self, state: Built, size: Size) -> list[Line]:
        lines: list[Line] = []
        for node in (self.nodes[name] for name in state.names[: -size.height : -1]):
            chosen = tuple(state.solution.get(x) for x in node.scope)
            rows = [
                styled(row_text(self.model, row), "done" if row == chosen else "")
                for row in node.rows[:SHOWN_ROWS]
            ]
            title = Span(f"{node.name} ({','.join(node.scope)}):", "bold", ("new", node.name))
            lines += flow(
                [title, *rows, *(["…"] if len(node.rows) > SHOWN_ROWS else [])], size.width, " "
            )
        return lines or wrap(Span("no new variable yet", "dim"), size.width)

    def counters(self, state: Built) -> Sequence[str]:
        return [counted(len(state.names), "new variable"), counted(len(state.links), "link")]

    def questions(self, state: Built, event: Event | None, target: Target) -> Sequence[Question]:
        if target is None:
            return [Question("Is there a solution?", partial(why_solvable, self.model))]
        variable = pointed_variable(target)
        return [
            Question(
                f"What does {name} stand for?",
                partial(Answer, self._meaning(node), (), list(map(variable_target, node.scope))),
            )
            for name, node in self.nodes.items()
            if target == ("new", name) or variable in node.scope
        ]

    def diagram(self, state: Built) -> Diagram | None:
        return Diagram(self._labels(state), self._edges(state), directed=False)
