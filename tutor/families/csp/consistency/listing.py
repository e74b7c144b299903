"""Rewrite by hand: give each new variable its rows."""

from __future__ import annotations

import re
from collections.abc import Sequence
from typing import TypeAlias

from engine.csp.consistency.rewriting import RowVariable, nodes
from engine.csp.problem import Value
from engine.findings import Finding, Ruling, note, right, wrong
from engine.limits import Refused
from puzzles.text.source import quoted
from puzzles.work.submissions import WorkLine
from tutor.draw.layout import Layout, Pane, Picture
from tutor.draw.text import Line, Size, Span, Target, Text, counted, fill, flow, join
from tutor.families.csp.consistency.rewriting import Built, RewritingView, row_text
from tutor.families.csp.exercises.claiming import OnModel
from tutor.families.csp.model import Model, Shown, variable_target
from tutor.families.csp.panes import arrange, domains_pane
from tutor.study.exercise import Hint
from tutor.study.phrasing import Sentences
from tutor.study.reasons import Question

Listed: TypeAlias = dict[str, tuple[tuple[Value, ...], ...]]
ENOUGH = 6  # rows of a long table that show the idea
MOST = 6  # new variables to ask for


class Rows(Ruling):
    """The rulings on a row given for a new variable."""

    ALLOWED = right()
    LISTED = note()
    NOT_ALLOWED = wrong("broken-constraint", "row-not-allowed")


SENTENCES: Sentences = {
    Rows.ALLOWED: "{node} has {listed} of its {rows:#row}.",
    Rows.LISTED: "That is listed already.",
    Rows.NOT_ALLOWED: "{constraint,lit:relation}, so it cannot be that {row:facts}.",
}


class Listing(OnModel[Listed]):
    """Try: list the values of the new variables, in the dual or the hidden-variable form."""

    sentences = SENTENCES
    name = "rows"
    title = "list the rows"
    typed = True
    pointing = False

    def __init__(self, model: Model, dual: bool) -> None:
        super().__init__(model)
        self.dual = dual
        self.nodes = {n.name: n for n in nodes(model.csp, dual)[:MOST] if n.rows}
        first = next(iter(self.nodes.values()), RowVariable("c1", None, (), ()))
        self.example = self._move(first, [model.csp.domains[x][0] for x in first.scope])

    @staticmethod
    def _move(node: RowVariable, row: Sequence[Value]) -> str:
        return f"{node.name}: ({', '.join(map(str, row))})"

    def _open(self, state: Listed) -> list[RowVariable]:
        return [n for n in self.nodes.values() if len(state[n.name]) < min(ENOUGH, len(n.rows))]

    def start(self) -> Listed:
        return dict.fromkeys(self.nodes, ())

    def task(self, state: Listed) -> Text:
        node = self._open(state)[0]
        wanted = min(ENOUGH, len(node.rows)) - len(state[node.name])
        rule = (
            ""
            if node.constraint is None
            else [self.model.relation(node.constraint, node.scope), ". "]
        )
        return [
            rule,
            f"Give {counted(wanted, 'more value' if state[node.name] else 'value')} of "
            f"{node.name}, each a row for ({', '.join(node.scope)}).",
        ]

    def read(self, state: Listed, line: WorkLine) -> tuple[RowVariable, list[tuple[Value, ...]]]:
        name, colon, listed = line.text.partition(":")
        if not colon and re.fullmatch(r"c\d+", line.label):  # a misspelt name is no mere label
            name, listed = line.label, line.text
        elif not colon:
            name, listed = (self._open(state) or [*self.nodes.values()])[0].name, line.text
        if (node := self.nodes.get(name.strip())) is None:
            fix = f"They are {', '.join(self.nodes)}."
            raise Refused(f"{quoted(name)} is not a new variable", fix)
        rows = [
            t.replace(",", " ").split() for t in re.findall(r"\(([^()]*)\)", listed) or [listed]
        ]
        if any(len(row) != len(node.scope) for row in rows):
            fix = f"Write it like {self._move(node, node.scope)}."
            raise Refused(f"a row of {node.name} has {len(node.scope)} values", fix)
        return node, [tuple(map(self.model.find_value, node.scope, row)) for row in rows]

    def judge(
        self, state: Listed, move: tuple[RowVariable, list[tuple[Value, ...]]]
    ) -> Finding[Listed]:
        node, rows = move
        for row in rows:
            if row not in node.rows and node.constraint is not None:
                pairs = list(zip(node.scope, row, strict=True))
                return Rows.NOT_ALLOWED(constraint=node.constraint, lit=node.scope, row=pairs)
        listed = tuple(dict.fromkeys([*state[node.name], *rows]))
        if not (steps := len(listed) - len(state[node.name])):
            return Rows.LISTED()
        after = {**state, node.name: listed}
        return Rows.ALLOWED(
            after, node=node.name, listed=len(listed), rows=len(node.rows), steps=steps
        )

    def hints(self, state: Listed) -> Sequence[Hint]:
        node, model = self._open(state)[0], self.model
        row = next(row for row in node.rows if row not in state[node.name])
        marks = list(map(variable_target, node.scope))
        return [
            Hint(
                fill("Find values of {} that this one constraint allows.", model.names(node.scope)),
                marks,
            ),
            Hint(fill("Suppose that {}.", model.fact(node.scope[0], row[0])), marks[:1]),
            Hint([row_text(model, row), " is allowed."], marks, self._move(node, row)),
        ]

    def finished(self, state: Listed) -> Text | None:
        return (
            None
            if self._open(state)
            else "Those rows are the new variables' values. Watch shows how they are linked."
        )

    def scene(self, state: Listed, room: Size, cursor: Target) -> Layout:
        current = next(iter(self._open(state)), None)
        shown = (
            Shown({}, causes=current.scope, constraint=current.constraint) if current else Shown({})
        )

        def draw(size: Size) -> Picture:
            lines: list[Line] = []
            for name, node in self.nodes.items():
                title = Span(
                    f"{name} ({','.join(node.scope)}):", "bold focus" if node is current else "bold"
                )
                blanks = ["?"] * (min(ENOUGH, len(node.rows)) - len(state[name]))
                lines += flow(
                    [title, *(row_text(self.model, row) for row in state[name]), join(" ", blanks)],
                    size.width,
                    " ",
                )
            return Picture(lines)

        return arrange(
            self.model.board(shown, room),
            room,
            [Pane("Rows", draw), domains_pane(self.model, shown)],
        )

    def questions(self, state: Listed, target: Target) -> Sequence[Question]:
        return RewritingView(self.model, self.dual).questions(Built(), None, target)
