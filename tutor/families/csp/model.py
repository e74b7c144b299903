"""A puzzle seen as a CSP: its board, and the words for its variables and constraints."""

from __future__ import annotations

import re
from abc import ABC, abstractmethod
from collections.abc import Callable, Collection, Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING, Any

from engine.csp import auto
from engine.csp.outcome import CspOutcome, Wanted
from engine.csp.problem import CSP, Assignment, Binding, Value
from engine.csp.restriction import Restriction
from engine.events import Run
from engine.limits import Refused
from puzzles.text.source import plain, quoted, suggest
from puzzles.work.claims import WrittenClaim, read_claim
from tutor.draw.layout import Pane
from tutor.draw.text import Line, Size, Span, Target, Text, fill, listing

if TYPE_CHECKING:
    from engine.argument.steps import Among
    from engine.csp.reasons import Explainer
    from tutor.study.reasons import Answer

_INDEXED = re.compile(r"\s*\w+\s*\[[-\d, ]*\]\s*")


def variable_target(variable: str) -> Target:
    return ("variable", variable)


def pointed_variable(target: Target) -> str | None:
    """The variable that a target of a variable, or of one of its values, belongs to."""
    match target:
        case ("variable", str(variable)) | ("value", str(variable), _):
            return variable
    return None


def pointed_value(target: Target) -> Value | None:
    match target:
        case ("value", _, int() | str() as value):
            return value
    return None


@dataclass(frozen=True)
class Shown:
    """What a board is to show, whichever algorithm or exercise is running."""

    assignment: Assignment
    candidates: Callable[[str], Sequence[Value]] | None = None  # None: domains are not in play
    focus: Collection[str] = ()  # what the step changes
    causes: Collection[str] = ()  # what the step rests on
    clashes: Collection[str] = ()
    struck: Collection[Binding] = ()  # values that the step removes or rejects
    constraint: int | None = None  # the one in use

    def style(self, variable: str) -> str:
        if variable in self.clashes:
            return "clash"
        return "focus" if variable in self.focus else "cause" if variable in self.causes else ""


class Model(ABC):
    """A puzzle as a CSP, with the board and the words by which every algorithm shows it."""

    noun = "variable"
    value_noun = "value"
    constraint_noun = "constraint"  # for those that are not background, such as "clue"
    fills_page = False  # whether its board is printed as wide as the page

    def __init__(self, csp: CSP) -> None:
        self.csp = csp

    @abstractmethod
    def board(self, shown: Shown, room: Size) -> Pane:
        """Sized to the width it wants in `room`. Each variable carries its `variable_target`."""

    def is_worth_printing(self, board: Sequence[Line]) -> bool:
        """Whether this picture of a solution adds to the list of its values."""
        return True

    def name(self, variable: str) -> Text:
        return Span(variable, "bold")

    def value(self, value: Value) -> Text:
        return str(value)

    def chip(self, value: Value) -> Span:
        """The shortest way to show a value, for tables."""
        return Span(str(value))

    def fact(self, variable: str, value: Value) -> Text:
        return [self.name(variable), " is ", self.value(value)]

    def denial(self, variable: str, value: Value) -> Text:
        return [self.name(variable), " cannot be ", self.value(value)]

    def why_value(self, variable: str, value: Value) -> Text:
        return fill("Why is {} {}?", self.name(variable), self.value(value))

    def relation(self, constraint: int, variables: Sequence[str]) -> Text:
        """The constraint as a clause of a sentence, as it bears on these of its variables."""
        return [Span(self.csp.constraints[constraint].label, "accent"), " must hold"]

    def breach(self, constraint: int, chosen: Binding, others: Sequence[Binding]) -> Text:
        """What is wrong with a choice that breaks the constraint, as a clause of a sentence."""
        relation = self.relation(constraint, (chosen[0], *(x for x, _ in others)))
        return [relation, ", and ", self.facts(others)] if others else relation

    def background(self) -> Collection[int]:
        """Constraints that are the rules of the game. Reasons name only the others: the clues."""
        return ()

    def own_argument(self, claim: Among | None, lead: Text) -> Answer | None:
        """For what is known to follow, by a kind's own reasoning. None claims a contradiction."""
        return None

    def is_solution(self, solution: Assignment) -> bool:
        """The check of every answer before it is shown. A kind may know a quicker one."""
        return self.csp.is_solution(solution)

    def solution_json(self, solution: Assignment) -> Any:
        return {x: solution[x] for x in self.csp.variables if x not in self.csp.helpers}

    def solve_quickly(self, wanted: Wanted, run: Run) -> CspOutcome:
        """What `auto` does."""
        return auto.solve(self.csp, wanted, run)

    def names(self, variables: Iterable[str], word: str = "and") -> Text:
        return listing(map(self.name, variables), word)

    def values(self, values: Iterable[Value], word: str = "and") -> Text:
        return listing(map(self.value, values), word)

    def facts(self, bindings: Iterable[Binding]) -> Text:
        return listing((self.fact(*binding) for binding in bindings), most=5)

    @cached_property
    def explainer(self) -> Explainer:
        from engine.csp.reasons import Explainer

        return Explainer(self.csp, self.background())

    def find_variable(self, text: str) -> str:
        text = "".join(text.split()) if _INDEXED.fullmatch(text) else text.strip()
        if text in self.csp.domains:
            return text
        alike = [x for x in self.csp.variables if plain(x).casefold() == plain(text).casefold()]
        if len(alike) != 1:
            fix = suggest(text, self.csp.variables, f"The first is {self.csp.variables[0]}.")
            raise Refused(f"there is no {self.noun} called {quoted(text)}", fix)
        return alike[0]

    def find_value(self, variable: str, text: str) -> Value:
        """A word may be shortened while it stays unambiguous."""
        domain, text = self.csp.domains[variable], text.strip()
        if re.fullmatch(r"-?\d{1,30}", text) and int(text) in domain:
            return int(text)
        words = [] if isinstance(domain, range) else [v for v in domain if isinstance(v, str)]
        alike = [word for word in words if word.casefold() == text.casefold()]
        alike = alike or [word for word in words if word.casefold().startswith(text.casefold())]
        if text in words or (text and len(alike) == 1):
            return text if text in words else alike[0]
        some = ", ".join(map(str, domain[:8])) + (f", ... {domain[-1]}" if len(domain) > 8 else "")
        raise Refused(f"{quoted(text)} is not a {self.value_noun} of {variable}", f"It has {some}.")

    def find_binding(self, text: str) -> Binding:
        claim = self._claim(text)
        if not claim.holds or claim.bounded:
            cause = f"{quoted(text)} does not give one {self.value_noun}"
            raise Refused(cause, f"Write it like {self.example()}.")
        variable = self.find_variable(claim.subject)
        return variable, self.find_value(variable, claim.said.strip("{} "))

    def find_restriction(self, text: str) -> Restriction:
        """`X = v`, `X != v, w`, `X >= 3`, `X in 2..5` or `X = {…}`, in any spelling."""
        claim = self._claim(text)
        variable = self.find_variable(claim.subject)
        if claim.said.endswith(("..", "…")) or not (claim.said or claim.holds):
            raise Refused(f"{quoted(text)} is not finished", f"Write it like {self.example()}.")
        if claim.bounded and isinstance(next(iter(self.csp.domains[variable]), 0), str):
            cause = f"a bound needs a {self.noun} that holds whole numbers"
            raise Refused(cause, f"Name a {self.value_noun}, as in {self.example()}.")
        values = tuple(self.find_value(variable, word) for word in claim.values)
        return Restriction(variable, values, claim.holds, claim.low, claim.high)

    def _claim(self, text: str) -> WrittenClaim:
        if (claim := read_claim(text, self.csp.domains)) is None or claim.others:
            cause = f"{quoted(text)} has no '=', nor a bound that is a whole number"
            raise Refused(cause, f"Write it like {self.example()}.")
        return claim

    def example(self) -> str:
        variable = self.csp.variables[0]
        return f"{variable}={next(iter(self.csp.domains[variable]), 1)}"
