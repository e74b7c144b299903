"""Finding a short proof: cheapest sentences first, and by contradiction when that fails."""

from __future__ import annotations

from collections import deque
from collections.abc import Iterator, Sequence
from heapq import heappop, heappush
from itertools import count, islice
from typing import NamedTuple

from engine.limits import Refused, check_limits
from engine.logic.clausal import MAX_CLAUSES
from engine.logic.clauses import clause_formula
from engine.logic.deduction.rules import (
    ASSUMPTION,
    CONTRADICTION,
    EXPLOSION,
    PREMISE,
    ProofStep,
    disjuncts,
    inferences,
)
from engine.logic.entailment import Reasoner
from engine.logic.formula import FALSE, And, Formula, Implies, Not, Or, opposite, subformulas
from engine.logic.resolution.proof import QUERY
from engine.logic.resolution.short import short_proof
from engine.logic.rewriting.judge import moves
from engine.logic.rewriting.laws import LAWS
from engine.logic.rewriting.shapes import Shapes

TEXTBOOK, SHORTCUTS = "textbook", "shortcuts"
MAX_WORK = (
    2_500  # lines and pairs examined (wide pairs count more), before a direct search gives up
)
MAX_SIZE = 120  # a larger sentence is not rewritten
_DERIVED = ("modus-tollens", "syllogism")  # shortcuts that the textbook does without
_INNER = ("de-morgan", "double-negation", "negated-implication")  # used at any depth
_OUTER = ("biconditional", "exclusive-or", "nand", "nor", "implication", "or-over-and", "constant")
_AWKWARD = ("implication", "resolution", "or-over-and")  # lose a tie, as inner rewrites do


class _Node(NamedTuple):
    formula: Formula
    rule: str
    parents: tuple[int, ...]
    uses: int  # a bit for each new line that it rests on
    awkward: bool = False
    position: int | None = None  # among the lines already written


def find_proof(
    steps: Sequence[ProofStep], goal: Formula, style: str = TEXTBOOK
) -> list[ProofStep] | None:
    """Further steps that end in the goal; None if the premises do not entail it."""
    given = [position for position, step in enumerate(steps) if step.rule == PREMISE]
    needed = Reasoner().needed([steps[position].formula for position in given], goal)
    if needed is None:
        return None
    core = sorted(given[place] for place in needed)
    if style != CONTRADICTION and not any(step.rule == ASSUMPTION for step in steps):
        usable = [*core, *range(len(given), len(steps))]
        for by_cases in False, True:
            if (direct := _Search(steps, goal, style, by_cases).run(usable)) is not None:
                return direct
    return _refutation(steps, core, goal)


def _refutation(steps: Sequence[ProofStep], core: Sequence[int], goal: Formula) -> list[ProofStep]:
    """Assume the goal is false, convert to clauses and resolve."""
    lines, shape = list(steps), Shapes()
    known = {shape(step.formula): position for position, step in enumerate(steps)}

    def add(step: ProofStep) -> int:
        if known.setdefault(shape(step.formula), len(lines)) == len(lines):
            lines.append(step)
        return known[shape(step.formula)]

    proof = short_proof([steps[n].formula for n in core], None if goal is FALSE else goal) or ()
    if any(line.names for line in proof):  # no rule here brings in a new symbol
        raise Refused(
            f"the proof needs a clause form of more than {MAX_CLAUSES:,} clauses, the limit",
            "The goal does follow: tutor resolution proves it with Tseitin's encoding.",
        )
    denied = any(line.origin == QUERY for line in proof)
    assumed = [add(ProofStep(Not(goal), ASSUMPTION))] if denied else []
    at: dict[int, int] = {}
    for line in proof:
        if line.origin is None:
            rule, parents = "resolution", tuple(at[parent] for parent in line.parents)
        else:
            rule, parents = (
                "clause-form",
                (assumed[0] if line.origin == QUERY else core[line.origin],),
            )
        at[line.id] = add(ProofStep(clause_formula(line.clause), rule, parents))
    assumed = [n for n, line in enumerate(lines) if line.rule == ASSUMPTION]
    if goal is not FALSE:
        rule = CONTRADICTION if assumed else EXPLOSION
        lines.append(ProofStep(goal, rule, (*assumed, at[proof[-1].id])))
    return lines[len(steps) :]


def _inner_laws(part: Formula) -> Iterator[tuple[str, Formula]]:
    return ((name, after) for name in _INNER for after in islice(LAWS[name](part), 1))


class _Search:
    """Knuth's generalisation of Dijkstra's algorithm. A sentence costs the new lines it needs.

    Unless `by_cases`, disjunctions are neither made from implications nor resolved with each other.
    """

    def __init__(
        self, steps: Sequence[ProofStep], goal: Formula, style: str, by_cases: bool
    ) -> None:
        self.steps, self.goal, self.style, self.by_cases = steps, goal, style, by_cases
        self.shape, self.longest, self.work = Shapes(), 0, 0
        self.nodes: list[_Node] = []
        self.settled: dict[int, int] = {}  # node, by shape
        self.heap: list[tuple[int, int, int, _Node]] = []
        self.order = count()
        self.awkward = 0  # a bit for each awkward node
        self.by_key: dict[int, list[int]] = {}  # nodes that may combine with one of that key
        self.wanted: dict[int, list[tuple[Formula, str, tuple[Formula, ...]]]] = {}

    def run(self, usable: Sequence[int]) -> list[ProofStep] | None:
        formulas = [self.steps[position].formula for position in usable]
        self.longest = 4 + 2 * max(formula.size for formula in [*formulas, self.goal])
        for position, formula in zip(usable, formulas, strict=True):
            heappush(
                self.heap, (0, 0, next(self.order), _Node(formula, "", (), 0, False, position))
            )
        self._want([self.goal, *(p.left for p in subformulas(*formulas) if isinstance(p, Implies))])
        while self.heap:
            check_limits()
            node = heappop(self.heap)[-1]
            key = self.shape(node.formula)
            if key in self.settled or (self.work >= MAX_WORK and key != self.shape(self.goal)):
                continue
            number = self.settled[key] = len(self.nodes)
            if node.position is None:
                node = node._replace(uses=node.uses | 1 << number)
                self.awkward |= node.awkward << number
            self.nodes.append(node)
            if key == self.shape(self.goal):
                return self._proof(node)
            if node.formula is FALSE:
                self._offer(self.goal, EXPLOSION, number)
            self._grow(number)
        return None

    def _want(self, targets: Sequence[Formula]) -> None:
        """Rules that build larger sentences are used only towards these."""
        queue, seen = deque(targets), set(targets)
        while queue and len(seen) < 40 * len(targets):
            target = queue.popleft()
            ways: list[tuple[str, tuple[Formula, ...]]] = [
                (name, (before,))
                for name in (
                    *_INNER,
                    "biconditional",
                    "implication",
                    "exclusive-or",
                    "nand",
                    "nor",
                    "contraposition",
                )
                if name != "contraposition" or target is self.goal
                for before in islice(LAWS[name](target), 1)
            ]
            if isinstance(target, And):
                ways.append(("and-introduction", target.operands))
            elif isinstance(target, Or):
                ways += [("or-introduction", (operand,)) for operand in target.operands]
            for rule, parts in ways:
                for part in parts:
                    self.wanted.setdefault(self.shape(part), []).append((target, rule, parts))
                    if part not in seen:
                        seen.add(part)
                        queue.append(part)

    def _offer(self, formula: Formula, rule: str, *parents: int, inside: bool = False) -> None:
        members = disjuncts(formula)
        if formula is not self.goal and any(Not(member) in members for member in members):
            return
        if formula.size <= self.longest and self.shape(formula) not in self.settled:
            uses = 0
            for parent in parents:
                uses |= self.nodes[parent].uses
            node = _Node(formula, rule, parents, uses, inside or rule in _AWKWARD)
            awkward = (uses & self.awkward).bit_count() + node.awkward
            heappush(self.heap, (uses.bit_count() + 1, awkward, next(self.order), node))

    def _grow(self, number: int) -> None:
        formula = self.nodes[number].formula
        for target, rule, parts in self.wanted.get(self.shape(formula), ()):
            if all(self.shape(part) in self.settled for part in parts):
                self._offer(
                    target, rule, *dict.fromkeys(self.settled[self.shape(p)] for p in parts)
                )
        for operand in formula.operands if isinstance(formula, And) else ():
            self._offer(operand, "and-elimination", number)
        if formula.size <= MAX_SIZE:
            for rule in _OUTER:
                for after in islice(LAWS[rule](formula), self.by_cases or rule not in _AWKWARD):
                    self._offer(after, rule, number)
            for move in moves(formula, _inner_laws):
                self._offer(move.result, move.name, number, inside=bool(move.path))
        sides = formula.operands if isinstance(formula, Implies) else disjuncts(formula)
        parts = tuple(dict.fromkeys([formula, *sides]))
        partners = (
            n
            for p in parts
            for f in (p, opposite(p), Not(p))
            for n in self.by_key.get(self.shape(f), ())
        )
        self.work += 4
        for other in dict.fromkeys(partners):
            cases = isinstance(formula, Or) and isinstance(self.nodes[other].formula, Or)
            if cases and not self.by_cases:
                continue
            self.work += 1 + len(sides) * len(self.nodes[other].formula.operands) // 25
            if self.work >= 2 * MAX_WORK:
                break
            for major, minor in (other, number), (number, other):
                for rule, result in inferences(
                    self.nodes[major].formula, self.nodes[minor].formula, self.shape
                ):
                    if self.style == SHORTCUTS or rule not in _DERIVED:
                        self._offer(result, rule, major, minor)
                    elif rule == "modus-tollens":
                        # Contraposition is of use only where modus ponens can follow it.
                        turned = Implies(self.nodes[minor].formula, result)
                        self._offer(turned, "contraposition", major)
        for part in parts:
            self.by_key.setdefault(self.shape(part), []).append(number)

    def _proof(self, last: _Node) -> list[ProofStep]:
        if last.position is not None:
            return (
                []
                if last.formula is self.goal
                else [ProofStep(self.goal, "reordering", (last.position,))]
            )
        at = {n: node.position for n, node in enumerate(self.nodes) if node.position is not None}
        new: list[ProofStep] = []
        # Depth first, so that each line of reasoning is written out in one piece.
        stack = [len(self.nodes) - 1]
        while stack:
            node = self.nodes[stack[-1]]
            if unwritten := [parent for parent in node.parents if parent not in at]:
                stack.append(unwritten[0])
                continue
            at[stack.pop()] = len(self.steps) + len(new)
            formula = self.goal if node is last else node.formula
            new.append(ProofStep(formula, node.rule, tuple(at[parent] for parent in node.parents)))
        return new
