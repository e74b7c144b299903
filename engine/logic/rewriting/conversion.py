"""Conversion to a normal form, in the book's stages."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from contextlib import suppress
from itertools import islice
from typing import NamedTuple

from engine.events import Conclusion, Decision, Detail, Event, Run, Steps, finish
from engine.limits import Refused, check_limits
from engine.logic.clausal import BlowsUp, to_clauses
from engine.logic.clauses import Clause, as_literal
from engine.logic.formula import And, Formula, Iff, Not, Or, Path, Xor, conjoin, fold, part_at
from engine.logic.rewriting.laws import LAWS
from engine.logic.rewriting.shapes import CNF, DNF, NNF, flattened, groups, members_of, splice
from engine.logic.subsumption import without_subsumed

MAX_GROWTH = 10_000  # symbols and connectives that rewriting may add to a sentence
MAX_STEPPED = 500  # clauses that distributing may give, one rewrite at a time
SHORT = 200  # clauses, and size once ⇔ is written out, of a sentence that is quick to rewrite
STAGES = ("biconditionals", "implications", "negations", "distribution", "simplification")
TIDYING = ("constant", "complement", "idempotence", "absorption")
MAX_COUNTED = 200  # rewrites looked at, in counting the steps that a conversion takes


class Rewrite(NamedTuple):
    """One use of a law on one part of a sentence."""

    stage: str
    law: str
    path: Path
    before: Formula  # the part at the path
    after: Formula


class SentenceStarted(Decision):
    """The conversion takes up the next sentence."""

    sentence: int
    formula: Formula  # without brackets inside chains of ∧ or of ∨


class PartChosen(Event):
    """The part to rewrite next is pointed out, before it changes."""

    detail = Detail.FINE
    rewrite: Rewrite


class Rewritten(Event):
    """A part of the sentence is replaced by an equivalent one."""

    rewrite: Rewrite


class StageEnded(Decision):
    """A stage has nothing left to rewrite, and leaves this sentence."""

    stage: str
    formula: Formula


class Normalised(Conclusion):
    """Every sentence is in the normal form."""

    form: str


class TooLong(Refused):
    """The conversion would make the sentence grow past the limit."""

    def __init__(self) -> None:
        super().__init__(
            f"rewriting would add more than {MAX_GROWTH:,} symbols and connectives, "
            "which is the limit",
            "Tseitin's encoding stays small: use --algorithm tseitin.",
        )


def convert(formulas: Sequence[Formula], form: str, run: Run) -> Steps[list[Formula]]:
    """Each sentence in turn. Only CNF and NNF survive conjoining, so DNF takes them as one."""
    results = []
    for number, given in enumerate(units(formulas, form)):
        check_growth(given, form)
        formula, stage = flattened(given), ""
        longest = formula.size + MAX_GROWTH
        if run.watching and (number or len(formulas) > 1 or formula is not given):
            yield SentenceStarted(number, formula)
        for rewrite in rewrites(formula, form):
            if run.watching:
                if stage and stage != rewrite.stage:
                    yield StageEnded(stage, formula)
                yield PartChosen(rewrite)
                yield Rewritten(rewrite)
            formula, stage = splice(formula, rewrite.path, rewrite.after)[0], rewrite.stage
            run.stats["rewrites"] += 1
            if formula.size > longest:
                raise TooLong
        results.append(formula)
    if run.watching:
        yield Normalised(form)
    return results


def units(formulas: Sequence[Formula], form: str) -> Sequence[Formula]:
    """The sentences to convert one by one. For DNF they must be taken as one conjunction."""
    return [conjoin(formulas)] if form == DNF else formulas


def _expanded_size(formula: Formula) -> int:

    def expanded(part: Formula, sizes: list[int]) -> int:
        return 2 * sum(sizes) + 5 if isinstance(part, Iff | Xor) else sum(sizes) + 1

    return fold(formula, expanded)


def check_growth(formula: Formula, form: str) -> None:
    """Refuse at the start what would be refused after thousands of steps."""
    if _expanded_size(formula) > formula.size + MAX_GROWTH:
        raise TooLong
    if form != NNF:
        most = max(MAX_STEPPED, formula.size)
        try:
            to_clauses(formula if form == CNF else Not(formula), most)
        except BlowsUp:
            raise Refused(
                f"distributing blows up past the limit of {most:,} clauses or terms for stepping",
                "Tseitin's encoding stays small: choose the algorithm tseitin.",
            ) from None


def rewrites(formula: Formula, form: str) -> Iterator[Rewrite]:
    """From a flattened sentence to its normal form."""
    finders = {
        "biconditionals": _Finder(("biconditional", "exclusive-or", "nand", "nor")),
        "implications": _Finder(("implication",)),
        "negations": _Finder(("double-negation", "de-morgan")),
        "distribution": _Finder(
            {CNF: ("or-over-and",), DNF: ("and-over-or",), NNF: ()}[form], True
        ),
        "simplification": _Finder(TIDYING, True),
    }
    for stage, finder in finders.items():
        while found := finder.find(formula):
            check_limits()
            if stage == "distribution":  # whatever is simplified now is not copied
                found = finders["simplification"].find(formula) or found
            law, path, after = found
            yield Rewrite(stage, law, path, part_at(formula, path), after)
            formula = splice(formula, path, after)[0]


def laws_needed(formula: Formula, form: str) -> set[str]:
    """Each is one step of a conversion, in however many places it applies. Tidying is free."""
    found = set()
    with suppress(Refused):
        for rewrite in islice(rewrites(flattened(formula), form), MAX_COUNTED):
            found.add(rewrite.law)
    return found.difference(TIDYING)


class _Finder:
    """Finds the leftmost part that one of the laws rewrites: the outermost, or the innermost."""

    def __init__(self, laws: Sequence[str], innermost: bool = False) -> None:
        self.laws, self.innermost = laws, innermost
        self.clean: set[Formula] = set()  # parts with nothing to rewrite anywhere in them

    def find(self, formula: Formula) -> tuple[str, Path, Formula] | None:
        stack: list[tuple[Formula, Path, bool]] = [(formula, (), False)]
        while stack:
            part, path, leaving = stack.pop()
            if leaving == self.innermost:
                for law in self.laws:
                    for after in LAWS[law](part):
                        return law, path, after
            if leaving:
                self.clean.add(part)
                continue
            stack.append((part, path, True))
            stack += reversed(
                [
                    (operand, (*path, position), False)
                    for position, operand in enumerate(part.operands)
                    if operand.operands and operand not in self.clean
                ]
            )
        return None


def normal_form(formula: Formula, form: str, run: Run, *, stepwise: bool = True) -> list[Clause]:
    """The clauses of the CNF, or the terms of the DNF.

    A short conversion is rewritten step by step, so that it ends just as it does when watched. A
    long one is multiplied out at once, and may keep a pair such as A ∧ ¬A that rewriting removes.
    """
    try:
        clauses = to_clauses(formula if form == CNF else Not(formula))
    except BlowsUp as refusal:
        if form == CNF:
            raise
        cause = refusal.cause.replace("clauses", "terms")
        raise Refused(cause, "For a small CNF instead, use --algorithm tseitin.") from None
    if stepwise and len(clauses) <= SHORT and _expanded_size(formula) <= SHORT:
        with suppress(Refused):
            (result,) = finish(convert([formula], form, run))
            inner = Or if form == CNF else And
            return [
                tuple(filter(None, map(as_literal, members_of(group, inner))))
                for group in groups(result, form)
            ]
    clauses = without_subsumed(clauses) if len(clauses) > 1 else clauses
    return clauses if form == CNF else [tuple(-a for a in clause) for clause in clauses]
