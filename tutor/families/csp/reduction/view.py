"""Watch: encode a CSP, solve the clauses, and put the model back on the board."""

from __future__ import annotations

from collections.abc import Sequence
from functools import partial

from engine.csp.outcome import Wanted
from engine.events import Event, Run, Steps
from engine.sat import reduction
from tutor.draw.layout import Layout, Pane, Picture
from tutor.draw.text import LazyLines, Size, Span, Target, Text, counted, fill, join, listing, wrap
from tutor.families.csp import panes
from tutor.families.csp.facts import why_solvable
from tutor.families.csp.model import Model, Shown, pointed_variable, variable_target
from tutor.families.csp.reduction.ledger import (
    AT_LEAST,
    AT_MOST,
    FORBIDDEN,
    MAX_LITERALS,
    EncodedClause,
    Glossary,
    Ledger,
)
from tutor.study.reasons import Answer, Link, Question
from tutor.study.view import View

MAX_LINKED = 100_000  # clauses that are worth opening on the SAT screen
_LINES: dict[type, str] = {
    reduction.IndicatorsMade: "symbols",
    reduction.AtLeastOne: "least",
    reduction.PairExcluded: "most",
    reduction.AtMostOne: "most",
    reduction.CombinationForbidden: "forbid",
    reduction.ConstraintEncoded: "forbid",
    reduction.Decoded: "decode",
}


class ReductionView(View[Ledger]):
    """Watch a CSP become clauses, and their model become a solution."""

    def __init__(self, model: Model, wanted: Wanted) -> None:
        self.model, self.wanted, self.glossary = model, Wanted(wanted.most), Glossary(model)
        self.pseudocode = {
            "symbols": f"make a symbol for each {model.value_noun}",
            "least": "  write: at least one is true",
            "most": "  write: no two are true",
            "forbid": "forbid each bad combination",
            "solve": "give the clauses to a solver",
            "decode": "read off the true symbols",
        }

    def steps(self, run: Run) -> Steps[object]:
        return reduction.reduce_to_sat(self.glossary.encoding, self.wanted, run)

    def start(self) -> Ledger:
        return Ledger()

    def apply(self, state: Ledger, event: Event) -> None:
        state.apply(event)

    def code_line(self, state: Ledger, event: Event) -> str:
        return _LINES.get(type(event), "decode" if state.assignment else "solve")

    def tell(self, state: Ledger, event: Event | None) -> Text:
        model, glossary, total = self.model, self.glossary, state.counts.total()
        indicator = glossary.encoding.indicator
        match event:
            case reduction.IndicatorsMade(variable):
                names = listing((glossary.name(n) for n in indicator[variable].values()), most=4)
                return [
                    [model.name(variable), f" gets a symbol for each {model.value_noun}: "],
                    [
                        names or "none",
                        f". A symbol is true when that {model.value_noun} is chosen.",
                    ],
                ]
            case reduction.AtLeastOne():
                return [
                    glossary.meaning(state.clauses[-1]),
                    " One clause says so: the symbols, joined by ∨.",
                ]
            case reduction.PairExcluded() | reduction.CombinationForbidden():
                says = [" That is the empty clause.", " The clause denies that symbol."]
                says += [" The clause denies at least one of those symbols."]
                clause = state.clauses[-1]
                return [glossary.meaning(clause), says[min(len(clause.literals), 2)]]
            case reduction.AtMostOne(variable, count):
                return [
                    [model.name(variable), f" has at most one {model.value_noun}. That takes "],
                    f"{counted(count, 'clause')}: for each pair of its symbols, one must be false.",
                ]
            case reduction.ConstraintEncoded(constraint, 0):
                relation = model.relation(constraint, model.csp.constraints[constraint].scope)
                return [relation, ". No combination breaks that, so it needs no clause."]
            case reduction.ConstraintEncoded(_, count):
                each = f" That is one of {count:,} forbidden combinations. Each gets a clause."
                return [
                    glossary.meaning(state.clauses[-1]),
                    each if count > 1 else " One clause says so.",
                ]
            case reduction.ModelFound():
                return (
                    f"The encoding is whole: {counted(glossary.encoding.size, 'symbol')} and "
                    f"{counted(total, 'clause')}. A SAT solver, which knows nothing of the puzzle, "
                    f"finds a model. It has one true symbol for each {model.noun}."
                )
            case reduction.Decoded(variable, value):
                name = Span(glossary.name(indicator[variable][value]), "bold")
                return fill("{} is true in the model, so {}.", name, model.fact(variable, value))
            case reduction.Concluded(True, count):
                models = f" There are as many solutions as models: {count:,}." if count else ""
                return (
                    "The model breaks no clause, so these values break no "
                    f"constraint: solved.{models}"
                )
            case reduction.Concluded():
                return (
                    f"A SAT solver finds the {counted(total, 'clause')} unsatisfiable. "
                    "Any solution "
                    "would be a model of them, so there is no solution."
                )
        return (
            f"Turn the puzzle into clauses: a symbol for each {model.value_noun} of each "
            f"{model.noun}, clauses that pick exactly one, and a clause against each forbidden "
            "combination. Then any SAT solver can solve it."
        )

    def _fresh(self, state: Ledger, event: Event | None) -> int:
        """How many of the latest clauses this step is about."""
        if isinstance(event, reduction.AtMostOne | reduction.ConstraintEncoded):
            return min(event.clauses, len(state.clauses))
        return int(hasattr(event, "clause"))

    def scene(
        self, state: Ledger, event: Event | None, room: Size, shared: Sequence[Pane]
    ) -> Layout:
        constraint, variable = getattr(event, "constraint", None), getattr(event, "variable", None)
        focus: Sequence[str] = [] if variable is None else [variable]
        if isinstance(event, reduction.CombinationForbidden):
            focus = [self.glossary.binding(literal)[0] for literal in event.clause]
        elif constraint is not None:
            focus = self.model.csp.constraints[constraint].scope
        board = self.model.board(Shown(state.assignment, focus=focus, constraint=constraint), room)
        clauses = Pane("Clauses", partial(self._clauses, state, self._fresh(state, event)))
        symbols = Pane("Symbols", partial(self._symbols, state, focus))
        if state.true is not None:
            clauses, symbols = symbols, clauses
        return panes.arrange(board, room, [clauses], [*shared[:1], symbols, *shared[1:]])

    def _clauses(self, state: Ledger, fresh: int, size: Size) -> Picture:
        if not state.clauses:
            return Picture(wrap(Span("The clauses will be listed here.", "dim"), size.width))
        lines = []
        shown = list(state.clauses)[-3 * size.height - 20 :]
        for place, written in enumerate(shown, -len(shown)):
            new = place >= -fresh
            label = Span(f"C{written.number}", "focus" if new else "dim", ("written", written))
            text = self.glossary.clause(written.literals, "bold" if new else "")
            lines += wrap([label, " ", text], size.width, len(label.text) + 1)
        return Picture(lines, row=len(lines) + size.height)

    def _symbols(self, state: Ledger, focus: Sequence[str], size: Size) -> Picture:
        if not state.variables:
            return Picture(wrap(Span("The symbols will be listed here.", "dim"), size.width))

        def row(index: int) -> Text:
            variable, true = state.variables[index], state.true
            numbers = list(self.glossary.encoding.indicator[variable].values())
            lit = "focus" if variable in focus else ""
            if true is None:
                spans = [Span(self.glossary.name(n), lit) for n in numbers[:MAX_LITERALS]]
            else:  # the true one comes first, where a narrow pane still shows it
                false = [
                    Span(self.glossary.name(-n), "dim")
                    for n in numbers[:MAX_LITERALS]
                    if n not in true
                ]
                spans = [
                    Span(self.glossary.name(n), lit or "good") for n in numbers if n in true
                ] + false
            return join(" ", (span._replace(target=variable_target(variable)) for span in spans))

        current = state.variables.index(focus[0]) if focus else 0
        return Picture(LazyLines(len(state.variables), row), row=current)

    def counters(self, state: Ledger) -> Sequence[str]:
        symbols = sum(len(self.model.csp.domains[variable]) for variable in state.variables)
        families = (f"{state.counts[name]:,} {name}" for name in (AT_LEAST, AT_MOST, FORBIDDEN))
        return [counted(symbols, "symbol"), f"clauses: {', '.join(families)}"]

    def questions(self, state: Ledger, event: Event | None, target: Target) -> Sequence[Question]:
        match target:
            case None:
                return [
                    Question("Why is a model a solution?", self._why_sound),
                    Question("Is there a solution?", partial(why_solvable, self.model)),
                ]
            case ("written", EncodedClause() as written):
                return [Question(f"Why is C{written.number} there?", partial(self._why, written))]
        if (variable := pointed_variable(target)) is None:
            return []
        asked = fill("How is {} encoded?", self.model.name(variable))
        return [Question(asked, partial(self._why_variable, state, variable))]

    def _why(self, written: EncodedClause) -> Answer:
        marks = [variable_target(self.glossary.binding(literal)[0]) for literal in written.literals]
        return Answer(self.glossary.meaning(written), marks=marks)

    def _why_variable(self, state: Ledger, variable: str) -> Answer:
        glossary = self.glossary
        own = set(glossary.encoding.at_least_one(variable))
        mentions = [w for w in state.clauses if not own.isdisjoint(map(abs, w.literals))]
        grounds = [
            Question(glossary.clause(w.literals), partial(self._why, w)) for w in mentions[:30]
        ]
        text: Text = [
            [
                self.model.name(variable),
                f" has {counted(len(own), 'symbol')}, of which exactly one",
            ],
            " is true in any model." + (" These are among the clauses on them." if grounds else ""),
        ]
        return Answer(text, grounds, [variable_target(variable)])

    def _why_sound(self) -> Answer:
        noun, value = self.model.noun, self.model.value_noun
        text = (
            f"At least one and at most one of each {noun}'s symbols is true, so a model gives it "
            f"exactly one {value}. Had those broken a constraint, the clause against that "
            "combination would be false."
        )
        dimacs = self.glossary.dimacs()
        link = Link("solve the clauses in SAT", "sat", dimacs, {"algorithm": "cdcl"})
        return Answer(text, link=link if dimacs.count("\n") <= MAX_LINKED else None)
