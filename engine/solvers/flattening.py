"""A model in Pumpkin's own constraints. Only the child process imports this."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from itertools import combinations

from pumpkin_solver import constraints

from engine.csp.decompositions import decomposed
from engine.csp.expressions import COMPARISONS, Expression, Operation, difference
from engine.solvers.model import Model, Unsuited
from engine.solvers.terms import Literal, Sum, Terms

_OPPOSITE = {"=": "!=", "!=": "=", "<": ">=", ">=": "<", ">": "<=", "<=": ">"}


class Flat(Terms):
    """Adds conditions. Where one need only follow from a literal, the converse is left out."""

    def __init__(self, model: Model) -> None:
        self.truths: dict[Expression, Literal] = {}
        super().__init__(model.domains)
        for condition in model.conditions:
            self.imply(None, condition)

    def imply(self, premise: Literal | None, condition: Expression) -> None:
        """With no premise, the condition simply holds."""
        assert isinstance(condition, Operation)
        name, operands = condition.operator, condition.operands
        unless = [] if premise is None else [premise.negate()]
        if name == "and":
            for operand in operands:
                self.imply(premise, operand)
        elif name == "or":
            cases = [
                self.solver.new_boolean_variable()
                for _ in operands[int(premise is None and len(operands) == 2) :]
            ]
            if len(cases) < len(operands):  # one choice decides which of two tasks goes first
                cases.append(cases[0].negate())
            else:
                self.clause(*unless, *cases)
            for case, operand in zip(cases, operands, strict=True):
                self.imply(case, operand)
        elif name in COMPARISONS:
            gap, defined = self.partial(difference(*operands))
            self.compare(name, gap, premise)
            for literal in defined:
                self.clause(*unless, literal)
        elif premise is not None or not self._post_whole(name, operands):
            self.clause(*unless, self.truth(condition))

    def _post_whole(self, name: str, operands: Sequence[Expression]) -> bool:
        """As one global constraint, if Pumpkin has one for it."""
        posts: dict[str, Callable[[list[Sum]], bool]] = {
            "alldiff": self._all_different,
            "circuit": self._circuit,
            "cumulative": self._cumulative,
        }
        if name not in posts:
            return False
        parts = [self.partial(operand) for operand in operands]
        for literal in (literal for _, defined in parts for literal in defined):
            self.clause(literal)
        return posts[name]([total for total, _ in parts])

    def _all_different(self, sums: list[Sum]) -> bool:
        for one, other in combinations(self.wholes(sums)[0], 2):
            self.compare("!=", self.combined((1, one), (-1, other)))
        return True

    def _circuit(self, sums: list[Sum]) -> bool:
        """Each place comes one later in the tour than the place before it."""
        steps, scale = self.wholes(sums)
        if scale > 1:
            raise Unsuited
        size = len(steps)
        turns = [self.fresh(min(1, place), size - 1 if place else 0) for place in range(size)]
        for step, turn in zip(steps, turns, strict=True):
            self.compare(">=", step.plus(-1))
            self.compare("<=", step.plus(-size))
            for place, later in enumerate(turns):
                gap = self.combined((1, turn), (-1, later)).plus(1 if place else 1 - size)
                self.compare("=", gap, self.test("=", step.plus(-1 - place)))
        return self._all_different(steps)

    def _cumulative(self, sums: list[Sum]) -> bool:
        fixed = [sums[0], *sums[2::3], *sums[3::3]]
        starts, scale = self.wholes(sums[1::3])
        if scale > 1 or any(
            n.terms or n.constant.denominator > 1 or not 0 <= n.constant < 10**6 for n in fixed
        ):
            return False
        capacity = int(sums[0].constant)
        every = zip(starts, sums[2::3], sums[3::3], strict=True)
        tasks = [
            (s, int(d.constant), int(u.constant)) for s, d, u in every if d.constant and u.constant
        ]
        if any(use > capacity for _, _, use in tasks):
            self.clause()
        if tasks:
            # Pumpkin 0.5 miscounts the load at times before 0.
            earliest = min(0, *(self.ends(start)[0] for start, _, _ in tasks))
            views = [self.view(self.copy(start.plus(-earliest))) for start, _, _ in tasks]
            lengths, uses = [task[1] for task in tasks], [task[2] for task in tasks]
            self.post(constraints.Cumulative(views, lengths, uses, capacity, self.tag))
        return True

    def truth(self, condition: Expression) -> Literal:
        """A literal that is true just when the condition is."""
        if (found := self.truths.get(condition)) is None:
            assert isinstance(condition, Operation)
            found = self.truths[condition] = self._reify(condition.operator, condition.operands)
        return found

    def _reify(self, name: str, operands: Sequence[Expression]) -> Literal:
        if name in COMPARISONS:
            gap, defined = self.partial(difference(*operands))
            return self.all_of([self.test(name, gap), *defined])
        if name == "alldiff":
            pairs = [Operation("!=", pair) for pair in combinations(operands, 2)]
            return self.all_of(
                [*map(self.truth, pairs or [Operation("=", (x, x)) for x in operands])]
            )
        if name in ("cumulative", "circuit"):
            if (plainer := decomposed(name, operands)) is None:
                raise Unsuited
            return self.truth(plainer)
        parts = [self.truth(operand) for operand in operands]
        if name == "<=>":
            return self.test(
                "=", self.combined((1, self.counted(parts[0])), (-1, self.counted(parts[1])))
            )
        if name in ("and", "not"):
            return self.all_of(parts) if name == "and" else parts[0].negate()
        denied = [parts[0], parts[1].negate()] if name == "=>" else [p.negate() for p in parts]
        return self.all_of(denied).negate()

    def test(self, sign: str, gap: Sum) -> Literal:
        if (simple := self.predicate(sign, gap)) is not None:
            return simple
        literal = self.solver.new_boolean_variable()
        self.compare(sign, gap, literal)
        self.compare(_OPPOSITE[sign], gap, literal.negate())
        return literal
