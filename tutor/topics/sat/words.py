"""How literals and clauses are written, and what can be pointed at."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from functools import cached_property

from engine.sat.cnf import Clause
from engine.sat.problem import Problem
from tutor.draw.text import Line, Span, Target, Text, counted, join, line, listing, width, wrap

MAX_DESCRIBED = 60
CITED = 34  # cells of a clause that a sentence has room for


def clause_target(number: int) -> Target:
    return ("clause", number)


def symbol_target(literal: int) -> Target:
    return ("symbol", abs(literal))


def pointed_clause(target: Target) -> int | None:
    match target:
        case ("clause", int(number)) | ("literal", int(number), _):
            return number
    return None


def pointed_literal(target: Target) -> int | None:
    match target:
        case ("symbol", int(literal)) | ("literal", _, int(literal)):
            return literal
    return None


class Words:
    """Writes a problem's literals and clauses with the user's own names."""

    def __init__(self, problem: Problem) -> None:
        self.problem, self.cnf = problem, problem.cnf

    def name(self, literal: int) -> str:
        """Of its symbol. A bare number would be taken for a count or a level."""
        return self.problem.name(abs(literal)) if self.problem.names else f"x{abs(literal)}"

    def literal(self, literal: int) -> str:
        return ("¬" if literal < 0 else "") + self.name(literal)

    def bold(self, literal: int) -> Span:
        return Span(self.literal(literal), "bold")

    def symbol(self, literal: int) -> Span:
        return self.bold(abs(literal))

    def value(self, literal: int) -> Span:
        return Span("true", "good") if literal > 0 else Span("false", "bad")

    def fact(self, literal: int) -> Text:
        return [self.symbol(literal), " is ", self.value(literal)]

    def falsifying(self, literals: Sequence[int]) -> Text:
        """The facts that make some of a clause's literals false."""
        if len(literals) > 3:
            return f"{len(literals):,} of its literals are false"
        return listing(map(self.fact, literals))

    def literals(self, literals: Iterable[int], word: str = "and") -> Text:
        return listing(map(self.bold, literals), word, most=5)

    def label(self, number: int) -> str:
        given = len(self.cnf.written)
        return f"C{number + 1}" if number < given else f"L{number - given + 1}"

    def labels(self, numbers: Iterable[int]) -> Text:
        return listing((Span(self.label(number), "accent") for number in numbers), most=5)

    def whole(self, clause: Iterable[int]) -> str:
        return " ∨ ".join(map(self.literal, clause)) or "□"

    def clause(self, clause: Sequence[int]) -> Span:
        """Cut short, if need be, to stand in a sentence."""
        count = min(len(clause), CITED // 4)
        while count > 1 and len(self.whole(clause[:count])) > CITED:
            count -= 1
        return Span(self.whole(clause[:count]) + (" ∨ …" if count < len(clause) else ""), "bold")

    def cite(self, number: int, clause: Clause | None = None) -> Text:
        literals = self.cnf.clauses[number] if clause is None else clause
        return [Span(self.label(number), "accent"), " (", self.clause(literals).text, ")"]

    def listed(self, number: int, clause: Clause | None = None) -> Text:
        literals = self.cnf.clauses[number] if clause is None else clause
        denial = self.problem.told <= number < len(self.cnf.written)
        note = Span(" (negated query)" if denial else "", "note")
        return [Span(f"{self.label(number)}: ", "dim"), self.whole(literals), note]

    @cached_property
    def clause_width(self) -> int:
        """Of the widest clause, leaving out the odd very long one of a large file."""
        clauses = self.cnf.clauses
        widths = sorted(width(self.whole(c[:40])) for c in clauses[:: len(clauses) // 300 + 1])
        usual = widths[len(widths) * 19 // 20] if widths else 1
        return max((size for size in widths if size <= usual + 4), default=usual)

    def question(self) -> Text:
        """What is being asked, for step 0."""
        problem, count = self.problem, len(self.cnf.written)
        if problem.query is None:
            return f"Can {'this clause' if count == 1 else f'these {count:,} clauses all'} be true?"
        query = str(problem.query)
        shown = Span(query, "bold") if len(query) < 24 else "The query"
        return [shown, " follows if the clauses, with its negation, have no model."]

    def has_model(self) -> str:
        if self.problem.query is None:
            return "The clauses are satisfiable."
        return "The query is false in this model, so it does not follow."

    def has_no_model(self) -> str:
        if self.problem.query is None:
            return "The clauses are unsatisfiable."
        return "No model makes the query false, so it follows."

    def description(self, length: int) -> list[Line]:
        problem, count = self.problem, len(self.cnf.written)
        sizes = [counted(count, "clause"), counted(problem.own, "symbol")]
        if helpers := self.cnf.variables - problem.own:
            sizes.append(counted(helpers, "helper"))
        rows: list[Text] = [Span(", ".join(sizes), "dim")]
        if problem.query is not None:
            rows.append(line(Span("Query: ", "note"), str(problem.query)[:500]))
        for number, clause in enumerate(self.cnf.written[:MAX_DESCRIBED]):
            literals = join(Span(" ∨ ", "accent"), map(self.literal, clause[:40])) or "□"
            rows.append([Span(f"{self.label(number)} ", "dim"), literals])
        return [piece for row in rows for piece in wrap(row, length, 4)]
