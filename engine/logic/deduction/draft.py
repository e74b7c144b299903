"""A proof as a student writes it, and the ruling on each line."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

from engine.findings import Finding, Ruling, doubtful, note, right, wrong
from engine.logic.deduction import rules, subproofs
from engine.logic.deduction.judge import LineJudgement, fallacy_in, is_clause_of, judge_line
from engine.logic.deduction.rules import ASSUMPTION, PREMISE, ProofStep
from engine.logic.deduction.search import SHORTCUTS, find_proof
from engine.logic.deduction.subproofs import Scope, Span
from engine.logic.entailment import countermodel
from engine.logic.formula import Formula, symbols
from engine.logic.rewriting.shapes import Shapes
from engine.logic.rewriting.slips import Miswritten

LEAP, JOINED = "leap", "joined"
# A name that a student gives, with the other rules that go by it.
_ALSO = {
    "distribution": ("or-over-and", "and-over-or"),
    "biconditional": ("biconditional-cases", rules.IFF_OUT, rules.IFF_IN),
    "implication": ("modus-ponens", "negated-implication"),
    "and-elimination": ("constant", "complement", "idempotence", "absorption"),
    "and-introduction": ("idempotence",),
    "or-introduction": ("idempotence",),
    "double-negation": ("reordering",),
    "reordering": (rules.REITERATION,),
    rules.REITERATION: ("reordering",),
    rules.CONTRADICTION: ("resolution", "complement", rules.NOT_OUT, rules.NOT_IN, rules.EXPLOSION),
    rules.NOT_OUT: ("complement", "double-negation", rules.CONTRADICTION),
    rules.NOT_IN: (rules.CONTRADICTION,),
    rules.CASES: ("resolution", "idempotence"),
    rules.IFF_IN: ("biconditional",),
}


class Inferred(Ruling):
    """The rulings on a line of a proof by inference rules."""

    STEP = right()
    TWO_STEPS = right()
    NO_PROOF = right()
    HAVE_IT = note()
    ENDED = note()
    REMARK = note()
    LEAP = doubtful("", "several-steps")
    NO_RULE_NAMED = doubtful("", "no-rule-named")
    GAVE_UP = wrong("proof", "gave-up")
    UNFOUNDED = wrong("proof", "unfounded")
    DOES_NOT_FOLLOW = wrong("proof", "does-not-follow")
    MISNAMED = wrong("justification", "misnamed-rule")
    WRONG_LINES = wrong("justification", "wrong-lines")
    NO_SUCH_LINE = wrong("justification", "no-such-line")
    WRONG_SUBPROOF = wrong("justification", "wrong-subproof")
    CLOSED = wrong("scope", "closed-subproof")
    NOT_A_SUBPROOF = wrong("scope", "not-a-subproof")
    AFFIRMING_THE_CONSEQUENT = wrong("fallacy", "affirming-the-consequent")
    DENYING_THE_ANTECEDENT = wrong("fallacy", "denying-the-antecedent")
    PARTIAL_ANTECEDENT = wrong("fallacy", "partial-antecedent")
    SHARED_CONSEQUENT = wrong("fallacy", "shared-consequent")
    AFFIRMING_A_DISJUNCT = wrong("fallacy", "affirming-a-disjunct")
    DENYING_A_CONJUNCT = wrong("fallacy", "denying-a-conjunct")
    TWO_PAIRS = wrong("two-pairs", "two-pairs")
    OR_ELIMINATION = wrong("fallacy", "or-elimination")
    NEGATED_CONJUNCTION = wrong("fallacy", "negated-conjunction")
    MISSING_ANTECEDENT = wrong("fallacy", "missing-antecedent")
    ASSUMED_ANTECEDENT = wrong("fallacy", "assumed-antecedent")
    SIDE_OF_BICONDITIONAL = wrong("fallacy", "side-of-biconditional")


class DraftLine(NamedTuple):
    """A sentence, and what is claimed for it."""

    formula: Formula
    label: str = ""
    rule: str = ""
    cited: tuple[int, ...] = ()
    spans: tuple[Span, ...] = ()
    idle_reason: bool = False  # it gives a reason that names no rule and no line


class ProofDraft(NamedTuple):
    """The lines so far, and the subproofs that are open."""

    steps: tuple[ProofStep, ...]
    labels: Mapping[str, int]  # the student's own names for lines
    scope: Scope = ()
    refuted: bool = False  # rightly said to have no proof

    def labelled(self, label: str, position: int) -> ProofDraft:
        return self._replace(labels={**self.labels, label: position}) if label else self

    def extended(self, line: DraftLine, rule: str, parents: Sequence[int] = ()) -> ProofDraft:
        scope = (*self.scope, len(self.steps)) if rule == ASSUMPTION else self.scope
        steps = (*self.steps, ProofStep(line.formula, rule, tuple(parents), scope))
        return self.labelled(line.label, len(self.steps))._replace(steps=steps, scope=scope)


def judge_step(draft: ProofDraft, line: DraftLine, goal: Formula) -> Finding[ProofDraft]:
    """Rule on a new line of a proof. Unless it is wrong, the finding has the longer draft."""
    shape, seen = Shapes(), subproofs.visible(draft.steps, draft.scope)
    same = [n for n in seen if shape(draft.steps[n].formula) == shape(line.formula)]
    if line.rule == ASSUMPTION:
        return _made(draft.extended(line, ASSUMPTION), line)
    if line.rule == PREMISE:
        if not same:
            return Inferred.UNFOUNDED(carried=draft.extended(line, LEAP))
        return Inferred.HAVE_IT(draft.labelled(line.label, same[0]), lit=same[:1])
    here = [n for n in same if draft.steps[n][::3] == (line.formula, draft.scope)]
    if here and not line.rule and not line.spans:
        return Inferred.HAVE_IT(draft.labelled(line.label, here[0]), lit=here[:1])
    found = _discharge(draft, line) or _inference(draft, line, seen, goal)
    if found.is_wrong and found.state is None:
        return found.plus(carried=found.data.get("carried") or draft.extended(line, LEAP))
    return found


def _names(line: DraftLine) -> tuple[str, ...]:
    return line.rule, *_ALSO.get(line.rule, ())


def _made(after: ProofDraft, line: DraftLine, *rules_used: str) -> Finding[ProofDraft]:
    about: dict[str, Any] = {"proof": after.steps, "lit": [len(after.steps) - 1]}
    if line.rule and set(_names(line)).isdisjoint(rules_used or [after.steps[-1].rule]):
        return Inferred.MISNAMED(after, **about)
    if line.idle_reason:
        return Inferred.NO_RULE_NAMED(after, credit=0.5, **about)
    return (
        Inferred.TWO_STEPS(after, steps=2, **about) if rules_used else Inferred.STEP(after, **about)
    )


def _discharge(draft: ProofDraft, line: DraftLine) -> Finding[ProofDraft] | None:
    """The finding, if the line ends a subproof or claims to."""
    steps, scope = draft.steps, draft.scope
    claims = line.rule in rules.DISCHARGING or line.spans
    if not claims and (line.rule or (line.cited and set(line.cited).isdisjoint(scope))):
        return None
    tried = subproofs.uncited(steps, scope, line.formula)
    for cited, spans in [(line.cited, line.spans)] if line.spans else tried:
        ways = list(subproofs.discharges(steps, line.formula, cited, spans))
        after = subproofs.closed(steps, scope, cited, spans) if ways or line.spans else None
        named = line.spans or not line.rule or not set(ways).isdisjoint(_names(line))
        if after and ways and named:
            rule = min(ways, key=lambda way: (way != line.rule, way not in _names(line)))
            ended = draft._replace(steps=after[0], scope=after[1])
            return _made(ended.extended(line, rule, [*cited, *sum(spans, ())]), line)
        if line.spans and not after:
            return Inferred.NOT_A_SUBPROOF(lit=sum(spans, ()))
        if after and line.spans:
            carried = draft._replace(steps=after[0], scope=after[1]).extended(line, LEAP)
            rule = line.rule if line.rule in rules.DISCHARGING else ""
            return Inferred.WRONG_SUBPROOF(rule=rule or None, lit=sum(spans, ()), carried=carried)
    return None


def _inference(
    draft: ProofDraft, line: DraftLine, seen: Sequence[int], goal: Formula
) -> Finding[ProofDraft]:
    formula, steps = line.formula, [draft.steps[n] for n in seen]
    if hidden := [n for n in line.cited if n not in seen]:
        return Inferred.CLOSED(cited=[draft.steps[n].formula for n in hidden], lit=hidden)
    cited = [seen.index(n) for n in line.cited]
    for n in (cited or range(len(steps))) if line.rule == "clause-form" else ():
        if is_clause_of(formula, steps[n].formula):
            return _made(draft.extended(line, line.rule, [seen[n]]), line)
    found = judge_line(steps, formula, cited, _names(line))
    if found.kind == "leap" and line.rule in ("modus-ponens", "modus-tollens") and not cited:
        slip, blamed = fallacy_in(steps, range(len(steps))[-60:], formula) or ("", ())
        if len(blamed) == 2:
            model = countermodel([steps[n].formula for n in blamed], formula)
            found = LineJudgement("wrong", slip, blamed, model)
    parents = [seen[n] for n in found.parents]
    if found.kind == "step":
        return _made(draft.extended(line, found.rule, parents), line)
    if found.kind == "wrong":
        return _mistake(draft, line, found, steps).plus(lit=parents)
    grounds = [ProofStep(steps[n].formula, PREMISE) for n in found.parents]
    between = find_proof(grounds, formula, SHORTCUTS) or []
    # The goal is known in advance, so with no step before it, it shows nothing.
    bare = formula is goal and not cited and all(step.rule == PREMISE for step in draft.steps)
    if len(between) <= 2 and not bare:
        used = [step.rule for step in between]
        return _made(draft.extended(line, JOINED, parents), line, JOINED, *used)
    after, skipped = draft.extended(line, LEAP, parents), max(1, len(between) - 1)
    return Inferred.LEAP(after, steps=formula is not goal, skipped=skipped, lit=parents)


def _mistake(
    draft: ProofDraft, line: DraftLine, found: LineJudgement, seen: Sequence[ProofStep]
) -> Finding[ProofDraft]:
    cited = [seen[n].formula for n in found.parents]
    names, vague = symbols(line.formula, *cited), found.rule in ("", "missing-antecedent")
    model = {x: value for x, value in (found.model or {}).items() if x in names or not cited}
    ruling: Ruling | None = Inferred.__members__.get(found.rule.upper().replace("-", "_"))
    if vague and line.cited and judge_line(seen, line.formula).kind == "step":
        ruling = Inferred.WRONG_LINES
    elif not line.cited and len(seen) < len(draft.steps):
        whole = judge_line(draft.steps, line.formula)
        if whole.kind == "step":
            used = [draft.steps[n] for n in whole.parents]
            return Inferred.CLOSED(cited=[step.formula for step in used if step not in seen])
    ruling = ruling or (Miswritten[found.rule] if found.rule else Inferred.DOES_NOT_FOLLOW)
    return ruling(model=model, cited=cited, uncited=not cited)
