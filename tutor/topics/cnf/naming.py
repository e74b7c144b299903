"""Watching Tseitin's encoding."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import partial

from engine.events import Event, Run, Steps
from engine.logic.clauses import Clause
from engine.logic.formula import Formula, Iff, Symbol, fold, symbols
from engine.logic.knowledge import KnowledgeBase
from engine.logic.rewriting.shapes import places
from engine.logic.tseitin import Asserted, Defined, Dropped, Encoded, Named, encode
from tutor.draw.layout import Layout, Pane, Picture, Tabs, above, beside
from tutor.draw.text import (
    LazyLines,
    Line,
    Size,
    Span,
    Target,
    Text,
    counted,
    fill,
    line,
    styled,
    wrap,
)
from tutor.families.logic.writing import (
    assignment_text,
    clause_text,
    formula_text,
    sentence_label,
    sentence_text,
)
from tutor.study.reasons import Answer, Link, Question
from tutor.study.view import Diagram, View
from tutor.topics.cnf.wording import part

MAX_LIT = 2_000  # size of a sentence in which the named part is lit


@dataclass
class Naming:
    """Tseitin's encoding so far: the new symbols and the clauses."""

    names: dict[str, Named] = field(default_factory=dict)
    clauses: list[tuple[Clause, str | int]] = field(
        default_factory=list
    )  # with its name or sentence
    sentence: int = 0


class TseitinView(View[Naming]):
    """Watch each compound part get a symbol, and the clauses that define it."""

    def __init__(self, knowledge: KnowledgeBase) -> None:
        self.knowledge = knowledge
        self.pseudocode = {
            "each": "for each part, innermost first",
            "name": "  give it a new symbol x",
            "define": "  add the clauses of x ⇔ part",
            "assert": "add the whole's name as a clause",
            "done": "satisfiable just when it was",
        }

    def steps(self, run: Run) -> Steps[object]:
        return encode(self.knowledge.formulas, run, self.knowledge.symbols)

    def start(self) -> Naming:
        return Naming()

    def apply(self, state: Naming, event: Event) -> None:
        match event:
            case Named():
                state.names[event.symbol], state.sentence = event, event.sentence
            case Defined(symbol, clauses):
                state.clauses += [(clause, symbol) for clause in clauses]
            case Asserted(sentence, clause):
                state.clauses.append((clause, sentence))
                state.sentence = sentence

    def tell(self, state: Naming, event: Event | None) -> Text:
        match event:
            case Named(_, symbol, _, gate):
                return [
                    "The part ",
                    part(gate, 80),
                    " has only literals inside it." if gate.operands else " is a constant.",
                    f" Name it {symbol}, and write {symbol} wherever it stood.",
                ]
            case Defined(symbol, clauses):
                return [
                    part(_definition(state.names[symbol]), 80),
                    f" gives {counted(len(clauses), 'clause')}. They force {symbol} to be true "
                    "exactly when its part is.",
                ]
            case Asserted(_, clause) if len(clause) == 1 and clause[0].symbol in state.names:
                return (
                    f"The sentence says that {clause[0]} is true, so that is a clause of its own."
                )
            case Asserted(_, clause):
                return [clause_text(clause), " is a clause already, so it needs no name."]
            case Dropped(_, clause):
                return [clause_text(clause), " is true in every model, so it is left out."]
            case Encoded(clauses, 0):
                return f"That gives {counted(clauses, 'clause')}, and no part needed a name."
            case Encoded(clauses, names):
                return (
                    f"{counted(clauses, 'clause')}, with {counted(names, 'new symbol')}. They are "
                    "not equivalent to the input, but they are satisfiable exactly when it is, and "
                    "each of their models is a model of it."
                )
        return (
            "Distributing can double the clauses again and again. Tseitin's encoding gives each "
            "part a name instead, at the price of a few clauses and one new symbol."
        )

    def code_line(self, state: Naming, event: Event) -> str:
        return {Named: "name", Defined: "define", Encoded: "done"}.get(type(event), "assert")

    def scene(
        self, state: Naming, event: Event | None, room: Size, shared: Sequence[Pane]
    ) -> Layout:
        symbol = event.symbol if isinstance(event, Named | Defined) else ""
        fresh = len(event.clauses) if isinstance(event, Defined) else isinstance(event, Asserted)

        def clauses(size: Size) -> Picture:
            def row(number: int) -> Text:
                clause, source = state.clauses[number]
                whose = (
                    source if isinstance(source, str) else sentence_label(self.knowledge, source)
                )
                style = "focus" if number >= len(state.clauses) - fresh else ""
                shown = styled(clause_text(clause), style, ("clause", number))
                return [Span(f"{whose:<4} ", "note"), shown]

            return Picture(LazyLines(len(state.clauses), row), row=len(state.clauses) - 1)

        def names(size: Size) -> Picture:
            named = list(state.names.values())

            def row(number: int) -> Text:
                name = named[number].symbol
                style = "" if name != symbol else "focus" if isinstance(event, Named) else "cause"
                return styled(
                    formula_text(_definition(named[number]), {(): style} if style else {}),
                    "",
                    ("name", name),
                )

            return Picture(LazyLines(len(named), row), row=len(named) - 1)

        rows = 5 if room.height < 26 else 10
        sentence = Pane("Sentence", partial(self._sentence, state, event), size=rows)
        right = above(sentence, Pane("Names", names), Tabs(shared, 7 if room.height < 26 else 12))
        return beside(Pane("Clauses", clauses, size=max(32, room.width // 3)), right)

    def _sentence(self, state: Naming, event: Event | None, size: Size) -> Picture:
        """With the parts named so far replaced; while one is being named, before and after."""
        formula = self.knowledge.formulas[state.sentence]
        named = {entry.part: Symbol(symbol) for symbol, entry in state.names.items()}

        def shown(focus: Formula | None, style: str) -> list[Line]:
            now = fold(formula, lambda p, operands: named.get(p) or p.rebuilt(operands))
            found = places(now) if now.size <= MAX_LIT else ()
            text = formula_text(now, {at: style for at, p in found if p is focus})
            return wrap([Span("→ " if style == "focus" else "", "dim"), text], size.width, 2)

        if not isinstance(event, Named):
            return Picture(shown(None, ""))
        after = shown(Symbol(event.symbol), "focus")
        del named[event.part]
        rows = shown(event.gate, "cause")
        if len(rows) + len(after) <= size.height:
            rows += after
        return Picture(
            rows, row=next((n for n, r in enumerate(rows) if "cause" in (s.style for s in r)), 0)
        )

    def counters(self, state: Naming) -> Sequence[str]:
        return [counted(len(state.names), "new symbol"), counted(len(state.clauses), "clause")]

    def questions(self, state: Naming, event: Event | None, target: Target) -> Sequence[Question]:
        match target:
            case ("name", str(symbol)):
                return [Question(f"What is {symbol}?", partial(self._why_name, state, symbol))]
            case ("clause", int(number)):
                text: Text = ["Why ", clause_text(state.clauses[number][0]), "?"]
                return [Question(text, partial(self._why_clause, state, number))]
            case None if state.names:
                return self.questions(state, event, ("name", next(reversed(state.names))))
        return []

    def ask(self, state: Naming, fact: str) -> Answer | None:
        return self._why_name(state, fact.strip()) if fact.strip() in state.names else None

    def _why_name(self, state: Naming, symbol: str) -> Answer:
        named = state.names[symbol]
        grounds = [Question(sentence_text(self.knowledge, named.sentence))]
        link = Link("convert its definition", "cnf", f"{_definition(named)}\n")
        text: Text = fill("{} is a new symbol that stands for {}.", symbol, part(named.part, 200))
        return Answer(text, grounds, [("name", symbol)], link=link)

    def _why_clause(self, state: Naming, number: int) -> Answer:
        clause, source = state.clauses[number]
        if isinstance(source, int):
            given = Question(sentence_text(self.knowledge, source))
            return Answer("The sentence says that this is true.", [given], [("clause", number)])
        model = {literal.symbol: not literal.positive for literal in clause}
        text = line(
            "It rules out ", assignment_text(model, 40), f", where {source} and its part differ."
        )
        definition = formula_text(_definition(state.names[source]))
        grounds = [Question(definition, partial(self._why_name, state, source))]
        return Answer(text, grounds, [("clause", number)])

    def diagram(self, state: Naming) -> Diagram | None:
        nodes = {symbol: str(_definition(named)) for symbol, named in state.names.items()}
        edges = [
            (symbol, inner)
            for symbol, named in state.names.items()
            for inner in symbols(named.gate)
            if inner in nodes
        ]
        return Diagram(nodes, edges)


def _definition(named: Named) -> Formula:
    return Iff(Symbol(named.symbol), named.gate)
