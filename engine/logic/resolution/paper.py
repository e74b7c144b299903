"""A refutation as a student writes it, and the ruling on each line."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import islice

from engine.findings import Finding, Ruling, doubtful, note, right, wrong
from engine.logic.clausal import to_clauses
from engine.logic.clauses import Clause, clause_formula, is_tautology
from engine.logic.entailment import countermodel
from engine.logic.formula import Formula
from engine.logic.resolution import judge
from engine.logic.resolution.proof import QUERY, ProofLine, steps_in
from engine.logic.rewriting import judge as rewriting
from engine.logic.rewriting.slips import Miswritten, slips


class Resolved(Ruling):
    """The rulings on a line of a resolution proof."""

    RESOLVENT = right()
    TWO_STEPS = right()
    GIVEN = right()
    CONCEDED = right()
    PICKED = note()
    PUT_BACK = note()
    SKIPPED = note()
    HAVE_IT = note()
    SENTENCE = note()
    ALWAYS_TRUE = note()
    LEAP = doubtful("", "several-steps")
    SEVERAL_CLAUSES = doubtful()
    TAUTOLOGY = doubtful()
    SUBSUMED = doubtful()
    GAVE_UP = wrong("conclusion", "gave-up-early")
    UNKNOWN_SYMBOL = wrong("resolvent", "unknown-symbol")
    NOT_A_CLAUSE = wrong("resolvent", "not-a-clause")
    NOT_A_RESOLVENT = wrong("resolvent", "not-a-resolvent")
    TWO_PAIRS = wrong("two-pairs", "two-pairs")
    SAME_SIGN = wrong("no-pair", "same-sign")
    NO_PAIR = wrong("no-pair", "no-pair")
    KEPT_PIVOT = wrong("resolvent", "kept-pivot")
    LOST_LITERAL = wrong("resolvent", "lost-literal")
    FLIPPED_SIGN = wrong("resolvent", "flipped-sign")
    EXTRA_LITERAL = wrong("resolvent", "extra-literal")
    OFF_SUPPORT = wrong("strategy", "outside-the-support")
    WRONG_PARENTS = wrong("justification", "wrong-parents")
    NO_SUCH_PARENT = wrong("justification", "no-such-parent")
    NOT_GIVEN = wrong("justification", "wrong-origin")
    WRONG_ORIGIN = wrong("justification", "wrong-origin")
    QUERY_NOT_NEGATED = wrong("negation", "query-not-negated")


@dataclass(frozen=True)
class Paper:
    """The clauses so far. While some are `owed`, the student is still setting the proof up."""

    lines: tuple[ProofLine, ...]
    owed: tuple[int, ...] = ()  # given clauses that the student has yet to write
    picked: int = 0
    own_numbers: Mapping[int, int] = field(default_factory=dict)  # the student's, to ours
    order: tuple[int, ...] = ()  # our numbers, in the order that the student wrote them
    skipped: int = 0  # steps that were filled in for the student
    conceded: bool = False

    @cached_property
    def numbers(self) -> dict[frozenset[object], int]:
        return {frozenset(entry.clause): entry.id for entry in reversed(self.lines)}

    @cached_property
    def derived(self) -> int:
        return steps_in(self.lines)

    @cached_property
    def next_step(self) -> ProofLine | None:
        return next(judge.new_resolvents(self.lines), None)

    def wrote(self, number: int, label: int | None) -> Paper:
        own = self.own_numbers if label is None else {**self.own_numbers, label: number}
        owed = tuple(n for n in self.owed if n != number)
        return replace(self, owed=owed, own_numbers=own, order=(*self.order, number), picked=0)

    def granted(self, clause: Clause, label: int | None, origin: int | None = None) -> Paper:
        """With the clause as if it were given."""
        if old := self.numbers.get(frozenset(clause)):
            return self.wrote(old, label)
        entry = ProofLine(len(self.lines) + 1, clause, origin=origin)
        return replace(self, lines=(*self.lines, entry)).wrote(entry.id, label)

    def cited(self, parents: Sequence[int]) -> list[list[ProofLine]]:
        """The parents by the student's labels; or, with none, by ours and by the order written."""
        readings = [tuple(self.own_numbers.get(n, n) for n in parents)]
        if not all(n in self.own_numbers for n in parents):
            by_order = dict(enumerate(self.order, 1))
            readings += [tuple(parents), tuple(by_order.get(n, 0) for n in parents)]
        return [
            [self.lines[number - 1] for number in reading]
            for reading in dict.fromkeys(readings)
            if reading and all(0 < number <= len(self.lines) for number in reading)
        ]


def judge_given(
    paper: Paper, formula: Formula, label: int | None, origin: Formula, of_query: bool
) -> Finding[Paper]:
    """A clause, or several, said to come from one sentence."""
    after, clauses = paper, to_clauses(formula)[: judge.MAX_COMPARED]
    for clause in clauses:
        after = after.granted(clause, label, QUERY if of_query else None)
    if (model := countermodel([origin], formula)) is None:
        steps = (len(paper.owed) - len(after.owed)) / 2  # setting up is the lesser part
        return Resolved.GIVEN(
            after, origin=origin, steps=steps, lit=after.order[len(paper.order) :]
        )
    about = {"origin": origin, "model": model, "carried": after}
    if of_query and countermodel([origin.operands[0]], formula) is None:
        return Resolved.QUERY_NOT_NEGATED(**about)
    wrote, found = set(map(frozenset, clauses)), rewriting.judge(origin, formula)
    tried = islice(rewriting.moves(origin, slips), judge.MAX_COMPARED)
    partly = (move for move in tried if wrote <= set(map(frozenset, to_clauses(move.result))))
    if len(after.lines) > len(paper.lines) and (
        slip := next(partly, None) or [*found.moves, None][0]
    ):
        ruling: Ruling = Miswritten[slip.name]
        return ruling(**about)
    return Resolved.WRONG_ORIGIN(**about)


def judge_clause(
    paper: Paper, clause: Clause, label: int | None, cited: Sequence[Sequence[ProofLine]] | None
) -> Finding[Paper]:
    """`cited` holds each reading of the parents named, if any were."""
    lines, number, carried = paper.lines, len(paper.lines) + 1, paper.granted(clause, label)
    step = next(filter(None, (judge.step_to(clause, r, number) for r in cited or ())), None)
    named = cited[0] if cited and len(cited[0]) == 2 else None
    slip = judge.slip_in(clause, named or lines) if step is None else None
    if old := paper.numbers.get(frozenset(clause)):
        if named and slip:
            return _slipped(slip, clause, carried)
        if cited and lines[old - 1].parents and all(_countermodel(one, clause) for one in cited):
            return Resolved.WRONG_PARENTS(carried, named=cited[0], lit=[old])
        if old in paper.owed:
            return Resolved.GIVEN(carried, steps=0.5, lit=[old])
        return Resolved.HAVE_IT(carried, lit=[old])
    step = step or judge.step_to(clause, lines, number)
    if steps := [step] if step else None if named and slip else judge.steps_to(clause, lines):
        return _accepted(paper, steps, label, cited)
    if slip is not None and (slip.name == "two-pairs" or named or clause):
        return _slipped(slip, clause, carried)
    model = _countermodel(named or lines, clause)
    return Resolved.NOT_A_RESOLVENT(parents=named, any=not named, model=model, carried=carried)


def _accepted(
    paper: Paper,
    steps: list[ProofLine],
    label: int | None,
    cited: Sequence[Sequence[ProofLine]] | None,
) -> Finding[Paper]:
    last, count = steps[-1], len(steps)
    # The empty clause is known in advance, so with no step before it, it shows nothing.
    leaps = count > 2 or (count == 2 and not last.clause and not paper.derived and not cited)
    skipped = paper.skipped + (count - 1 if leaps else 0)
    after = replace(paper, lines=(*paper.lines, *steps), owed=(), skipped=skipped)
    after = after.wrote(last.id, label)
    parents = [after.lines[parent - 1] for parent in last.parents]
    about = {"parents": parents, "last": last, "lit": [last.id], "point": ("clause", last.id)}
    if cited is not None and all(_countermodel(one, last.clause) is not None for one in cited):
        return Resolved.WRONG_PARENTS(after, named=cited[0] if cited else None, **about)
    if leaps:
        return Resolved.LEAP(
            after, count=count, steps=bool(last.clause), skipped=count - 1, **about
        )
    if is_tautology(last.clause):
        return Resolved.TAUTOLOGY(after, steps=0, **about)
    if weaker := [entry for entry in paper.lines if set(entry.clause) < set(last.clause)]:
        return Resolved.SUBSUMED(after, weaker=weaker[:1], steps=0, **about)
    return (Resolved.RESOLVENT if count == 1 else Resolved.TWO_STEPS)(after, steps=count, **about)


def _countermodel(lines: Sequence[ProofLine], clause: Clause) -> dict[str, bool] | None:
    return countermodel([clause_formula(line.clause) for line in lines], clause_formula(clause))


def _slipped(slip: judge.Slip, clause: Clause, carried: Paper) -> Finding[Paper]:
    parents = slip.left, slip.right
    return Resolved[slip.name.upper().replace("-", "_")](
        parents=parents,
        literals=slip.literals,
        pivot=slip.pivot,
        model=_countermodel(parents, clause),
        lit=[parent.id for parent in parents],
        carried=carried,
    )
