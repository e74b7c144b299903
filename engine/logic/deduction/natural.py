"""Finding a natural deduction, backwards from the goal.

The goal's form picks an introduction rule. Failing that, a line that the goal needs is taken
apart; failing that, the proof is indirect. Every call has less to take apart, so it ends.
"""

from collections.abc import Iterator, Sequence

from engine.limits import Refused, check_limits
from engine.logic.deduction import rules
from engine.logic.deduction.rules import ASSUMPTION, ProofStep, support
from engine.logic.deduction.subproofs import Scope, subproofs, visible
from engine.logic.entailment import Reasoner
from engine.logic.formula import (
    FALSE,
    TRUE,
    And,
    Denial,
    Formula,
    Iff,
    Implies,
    Not,
    Or,
    Xor,
    subformulas,
)
from engine.logic.rewriting.laws import LAWS

NATURAL = "natural"
MAX_SIZE = 150  # symbols and connectives in the lines that the goal needs; it bounds the recursion
MAX_LINES = 4_000  # before those that are not needed are dropped
Lines = dict[Formula, int]  # each sentence, with its position


def natural_proof(
    steps: Sequence[ProofStep], goal: Formula, scope: Scope = ()
) -> list[ProofStep] | None:
    """Further lines that end in the goal, using the open subproofs where they help."""
    prover, aims = _Prover(steps), [goal]
    for depth, first in enumerate(scope):
        held = [steps[n].formula for n in visible(steps[:first], scope[:depth])]
        aims.append(next(_aims(aims[-1], steps[first].formula, held), aims[-1]))
    for depth in range(len(scope), -1, -1):
        prover.scope = scope[:depth]
        live = {prover.lines[n].formula: n for n in visible(prover.lines, prover.scope)}
        if (needed := prover.needed(live, aims[depth])) is not None:
            if sum(formula.size for formula in (*needed, aims[depth])) > MAX_SIZE:
                raise _too_long()
            last = prover.here(prover.prove(aims[depth], live))
        elif not depth:
            return None
    return _pruned(prover.lines, len(steps), last)


def _too_long() -> Refused:
    cause = f"natural deduction is for arguments of up to {MAX_SIZE} symbols and connectives"
    return Refused(f"{cause} and {MAX_LINES:,} lines", "Use --algorithm contradiction.")


def _spelt_out(formula: Formula) -> tuple[Formula, str]:
    """A connective with no rules of its own is traded for its definition."""
    law = "exclusive-or" if isinstance(formula, Xor) else type(formula).__name__.lower()
    return next(iter(LAWS[law](formula))), law


def _aims(goal: Formula, assumed: Formula, held: Sequence[Formula]) -> Iterator[Formula]:
    """What a subproof with this assumption would be for."""
    for part in [*reversed(list(subformulas(goal))), *subformulas(*held)]:
        if part is Not(assumed) or assumed is Not(part):
            yield FALSE
        elif isinstance(part, Implies) and part.left is assumed and part not in held:
            yield part.right
        elif isinstance(part, Iff) and assumed in part.operands and part not in held:
            yield part.right if assumed is part.left else part.left
        elif isinstance(part, Or) and assumed in part.operands and part in held:
            yield goal


def _pruned(lines: Sequence[ProofStep], given: int, last: int) -> list[ProofStep]:
    used = [n for n in support(lines, last) if n >= given]
    new = {old: n for n, old in enumerate(used, given)}
    return [
        lines[n]._replace(
            parents=tuple(new.get(p, p) for p in lines[n].parents),
            box=tuple(new.get(first, first) for first in lines[n].box),
        )
        for n in used
    ]


class _Prover:
    def __init__(self, steps: Sequence[ProofStep]) -> None:
        self.lines, self.reasoner = list(steps), Reasoner()
        self.scope: Scope = ()

    def add(self, formula: Formula, rule: str, *parents: int) -> int:
        check_limits()
        if len(self.lines) > MAX_LINES:
            raise _too_long()
        self.lines.append(ProofStep(formula, rule, parents, self.scope))
        return len(self.lines) - 1

    def here(self, n: int) -> int:
        """A subproof must end on a line of its own."""
        inside = self.lines[n].box == self.scope
        return n if inside else self.add(self.lines[n].formula, rules.REITERATION, n)

    def needed(self, live: Lines, goal: Formula) -> Lines | None:
        formulas = sorted(live, key=lambda formula: formula.size)
        core = self.reasoner.needed(formulas, goal)
        return None if core is None else {formulas[n]: live[formulas[n]] for n in sorted(core)}

    def subproof(self, assumed: Formula, goal: Formula, live: Lines) -> tuple[int, int]:
        for first in subproofs(self.lines, self.scope):
            if self.lines[first].formula is assumed and first not in self.scope:
                box = self.lines[first].box
                for last, step in enumerate(self.lines[first:], first):
                    if step.formula is goal and step.box == box:
                        return first, last
        self.scope = (*self.scope, len(self.lines))
        first = self.add(assumed, ASSUMPTION)
        last = self.here(self.prove(goal, {**live, assumed: first}))
        self.scope = self.scope[:-1]
        return first, last

    def prove(self, goal: Formula, live: Lines) -> int:
        """`live` entails the goal, and holds what has not been taken apart yet."""
        known = {self.lines[n].formula: n for n in visible(self.lines, self.scope)}
        live = self._unpacked(live, known)
        if goal in known:
            return known[goal]
        clash = next(((known[Not(a)], n) for a, n in known.items() if Not(a) in known), None)
        if clash or FALSE in known:
            false = known[FALSE] if FALSE in known else self.add(FALSE, rules.NOT_OUT, *clash or ())
            return false if goal is FALSE else self.add(goal, rules.EXPLOSION, false)
        live = self.needed(live, goal) or {}
        found = self._introduce(goal, live)
        found = self._eliminate(goal, live) if found is None else found
        if found is None:
            return self.add(goal, rules.CONTRADICTION, *self.subproof(Not(goal), FALSE, live))
        return found

    def _unpacked(self, live: Lines, known: Lines) -> Lines:
        """Apply the eliminations that need no subproof, adding to `known`."""
        live, waiting = dict(live), list(live)
        while waiting:
            formula, results = waiting.pop(0), list[tuple[Formula, str, tuple[int, ...]]]()
            match formula:
                case And(parts):
                    results = [(part, "and-elimination", ()) for part in parts]
                case Not(Not(inner)):
                    results = [(inner, "double-negation", ())]
                case Xor() | Denial():
                    results = [(*_spelt_out(formula), ())]
                case Implies(a, b) if a in known:
                    results = [(b, "modus-ponens", (known[a],))]
                case Iff(a, b) if a in known or b in known:
                    have, other = (a, b) if a in known else (b, a)
                    results = [(other, rules.IFF_OUT, (known[have],)), (have, "", ())]
            if results and formula in live:
                source = live.pop(formula)
                for result, rule, minor in results:
                    if result not in known:
                        known[result] = self.add(result, rule, source, *minor)
                    live[result] = known[result]
                waiting = list(live)
        return live

    def _introduce(self, goal: Formula, live: Lines) -> int | None:
        match goal:
            case And(parts):
                found = dict.fromkeys(self.prove(part, live) for part in parts)
                return self.add(goal, "and-introduction", *found)
            case Implies(a, b):
                return self.add(goal, rules.IMPLIES_IN, *self.subproof(a, b, live))
            case Not(a):
                return self.add(goal, rules.NOT_IN, *self.subproof(a, FALSE, live))
            case Iff(a, b):
                spans = *self.subproof(a, b, live), *self.subproof(b, a, live)
                return self.add(goal, rules.IFF_IN, *spans)
            case Xor() | Denial():
                spelt, law = _spelt_out(goal)
                return self.add(goal, law, self.prove(spelt, live))
            case Or(parts):
                for part in parts:
                    if not self.reasoner.satisfiable(*live, Not(part)):
                        return self.add(goal, "or-introduction", self.prove(part, live))
        return self.add(goal, rules.TRUTH) if goal is TRUE else None

    def _deny(self, part: Formula, either: Formula, denial: int) -> int:
        """One part of a disjunction that is denied."""
        self.scope = (*self.scope, len(self.lines))
        first = self.add(part, ASSUMPTION)
        last = self.add(FALSE, rules.NOT_OUT, denial, self.add(either, "or-introduction", first))
        self.scope = self.scope[:-1]
        return self.add(Not(part), rules.NOT_IN, first, last)

    def _eliminate(self, goal: Formula, live: Lines) -> int | None:
        for formula in sorted(live, key=lambda one: _ORDER.index(type(one)) if one.operands else 9):
            n, rest = live[formula], {f: m for f, m in live.items() if f is not formula}
            match formula:
                case Implies(a, b) if not self.reasoner.satisfiable(*rest, Not(a)):
                    result = self.add(b, "modus-ponens", n, self.prove(a, rest))
                    return self.prove(goal, {**rest, b: result})
                case Or(parts):
                    spans = [end for part in parts for end in self.subproof(part, goal, rest)]
                    return self.add(goal, rules.CASES, n, *spans)
                case Iff(a, b):
                    for left, right in (a, b), (b, a):
                        half = self.subproof(left, right, {formula: n})
                        rest[Implies(left, right)] = self.add(
                            Implies(left, right), rules.IMPLIES_IN, *half
                        )
                    return self.prove(goal, rest)
                case Not(Or(parts) as either) if goal is FALSE:
                    if all(self.reasoner.satisfiable(*rest, Not(part)) for part in parts):
                        for part in parts:
                            rest[Not(part)] = self._deny(part, either, n)
                        return self.prove(goal, rest)
                    return self.add(FALSE, rules.NOT_OUT, n, self.prove(either, rest))
                case Not(denied) if goal is FALSE and (denied.operands or denied is TRUE):
                    return self.add(FALSE, rules.NOT_OUT, n, self.prove(denied, rest))
        return None


_ORDER = (Or, Implies, Iff, Not)
