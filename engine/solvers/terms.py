"""Numbers in Pumpkin: weighted sums of its variables. Only the child process imports this."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Sequence
from fractions import Fraction
from functools import reduce
from math import lcm
from typing import Any, NamedTuple, TypeAlias

import pumpkin_solver
from pumpkin_solver import Comparator, Predicate, constraints

from engine.csp.expressions import (
    COMPARISONS,
    Expression,
    Number,
    Operation,
    Variable,
    is_condition,
    summands,
    variables,
)
from engine.csp.problem import Domains, Value
from engine.solvers.model import Unsuited, tabulated

Literal: TypeAlias = Any
LARGEST = 2**30  # Pumpkin adds in 32 bits, and does not notice an overflow
MAX_ROWS = 100_000
MAX_HOLES = 1_000


class Inconsistent(Exception):
    """What has been posted has no solution."""


class Sum(NamedTuple):
    """A weight for each of some of the solver's variables, which are known by number."""

    terms: dict[int, Number]
    constant: Number = 0

    def plus(self, amount: Number) -> Sum:
        return Sum(self.terms, self.constant + amount)


class Terms(ABC):
    """A word is a number here. An expression that may be undefined comes with literals that say
    when it is not."""

    def __init__(self, domains: Domains) -> None:
        self.solver = pumpkin_solver.Model()
        self.tag, self.domains = self.solver.new_constraint_tag(), domains
        self.atoms: list[tuple[Any, int, int]] = []  # each with its least and greatest value
        self.codes: dict[str, int] = {}
        self.known: dict[Expression, tuple[Sum, list[Literal]]] = {}
        self.predicates: dict[tuple[int, str, int], Literal] = {}
        self.defined: list[Literal] = []
        self.own = {x: self._declare(values) for x, values in domains.items()}
        self.true = self.solver.new_boolean_variable()
        self.clause(self.true)

    @abstractmethod
    def truth(self, condition: Expression) -> Literal: ...

    @abstractmethod
    def test(self, sign: str, gap: Sum) -> Literal:
        """A literal that is true just when the sum has that sign, against zero."""

    def code(self, value: Value) -> int:
        """The number that stands for a word; a number stands for itself."""
        return self.codes.setdefault(value, len(self.codes)) if isinstance(value, str) else value

    def _declare(self, values: Sequence[Value]) -> Sum:
        if isinstance(values, range) and values.step == 1:
            return self.fresh(values[0], values[-1])
        codes = set(map(self.code, values))
        x = self.fresh(low := min(codes), high := max(codes))
        if high - low - len(codes) > MAX_HOLES:
            self.post(constraints.Table([self.view(x)], [[n] for n in sorted(codes)], self.tag))
        else:
            for hole in sorted(set(range(low, high)) - codes):
                self.compare("!=", x.plus(-hole))
        return x

    def post(self, constraint: Any, premise: Literal | None = None) -> None:
        try:
            if premise is None:
                self.solver.add_constraint(constraint)
            else:
                self.solver.add_implication(constraint, premise)
        except RuntimeError:
            raise Inconsistent from None
        if self.solver.is_inconsistent():
            raise Inconsistent

    def clause(self, *literals: Literal) -> None:
        """Requires one of them."""
        if not literals:
            raise Inconsistent
        self.post(constraints.Clause(list(literals), self.tag))

    def all_of(self, literals: Sequence[Literal]) -> Literal:
        if len(literals) < 2:
            return literals[0] if literals else self.true
        every = self.solver.new_boolean_variable()
        self.clause(every, *(literal.negate() for literal in literals))
        for literal in literals:
            self.clause(every.negate(), literal)
        return every

    def fresh(self, low: int, high: int) -> Sum:
        """A new variable with these ends."""
        if max(-low, high) >= LARGEST:
            raise Unsuited
        self.atoms.append((self.solver.new_integer_variable(low, high), low, high))
        return Sum({len(self.atoms) - 1: 1})

    def counted(self, literal: Literal) -> Sum:
        """1 where it is true, and 0 where it is false."""
        self.atoms.append((literal.as_integer(), 0, 1))
        return Sum({len(self.atoms) - 1: 1})

    def combined(self, *parts: tuple[Number, Sum]) -> Sum:
        terms: dict[int, Number] = {}
        for weight, part in parts:
            for atom, factor in part.terms.items():
                terms[atom] = terms.get(atom, 0) + weight * factor
        constant = sum(weight * part.constant for weight, part in parts)
        return Sum({atom: factor for atom, factor in terms.items() if factor}, constant)

    def wholes(self, sums: Sequence[Sum]) -> tuple[list[Sum], int]:
        """All times one number, which clears their fractions."""
        scale = lcm(*(n.denominator for one in sums for n in (one.constant, *one.terms.values())))
        return [self.combined((scale, one)) if scale > 1 else one for one in sums], scale

    def ends(self, total: Sum) -> tuple[int, int]:
        """Its least and greatest value. It is unsuited if adding it up could overflow."""
        spans = [
            sorted(int(w) * end for end in self.atoms[atom][1:]) for atom, w in total.terms.items()
        ]
        if abs(int(total.constant)) + sum(
            max(-low, high, 1) for low, high in spans
        ) >= LARGEST or any(abs(int(w)) >= LARGEST for w in total.terms.values()):
            raise Unsuited
        low, high = (int(total.constant + sum(span[end] for span in spans)) for end in (0, 1))
        return low, high

    def copy(self, total: Sum) -> Sum:
        """A single new variable that equals the sum."""
        x = self.fresh(*self.ends(total))
        self.compare("=", self.combined((1, total), (-1, x)))
        return x

    def view(self, total: Sum) -> Any:
        """One of the solver's own expressions for a whole sum."""
        if len(total.terms) != 1:
            total = self.copy(total)
        self.ends(total)
        ((atom, weight),) = total.terms.items()
        return self.atoms[atom][0].scaled(int(weight)).offset(int(total.constant))

    def compare(self, sign: str, gap: Sum, premise: Literal | None = None) -> None:
        """Requires that sign against zero, wherever the premise holds."""
        (gap,), _ = self.wholes([gap])
        if sign[0] == ">":
            gap, sign = self.combined((-1, gap)), sign.replace(">", "<")
        gap = gap.plus(int(sign == "<"))
        self.ends(gap)
        views = [self.atoms[atom][0].scaled(int(w)) for atom, w in gap.terms.items()]
        kinds = {"=": constraints.Equals, "!=": constraints.NotEquals}
        if views:
            self.post(
                kinds.get(sign, constraints.LessThanOrEquals)(views, -int(gap.constant), self.tag),
                premise,
            )
        elif not COMPARISONS["<=" if sign == "<" else sign](gap.constant, 0):
            self.clause(*([] if premise is None else [premise.negate()]))

    def predicate(self, sign: str, gap: Sum) -> Literal | None:
        """The solver's own literal, if the test is of one variable against a number."""
        if len(gap.terms) != 1 or gap.constant.denominator > 1:
            return None
        ((atom, weight),) = gap.terms.items()
        view, low, high = self.atoms[atom]
        if weight != 1 or not low < -gap.constant < high + int(sign in "!="):
            return None
        kind = "=" if sign in ("=", "!=") else "<="
        key = atom, kind, -int(gap.constant) - int(sign in ("<", ">="))
        if key not in self.predicates:
            comparator = Comparator.Equal if kind == "=" else Comparator.LessThanOrEqual
            self.predicates[key] = self.solver.predicate_as_boolean(
                Predicate(view, comparator, key[2]), self.tag
            )
        return self.predicates[key].negate() if sign in ("!=", ">", ">=") else self.predicates[key]

    def partial(self, expression: Expression) -> tuple[Sum, list[Literal]]:
        """Its value, and the literals that are all true where it has one."""
        outer, self.defined = self.defined, []
        found = self.number(expression), self.defined
        self.defined = outer
        return found

    def number(self, expression: Expression) -> Sum:
        weighted, constant = summands(expression)
        return self.combined(*((weight, self._term(term)) for weight, term in weighted)).plus(
            constant
        )

    def _term(self, term: Expression) -> Sum:
        if not isinstance(term, Operation):
            return self.own[term.name] if isinstance(term, Variable) else Sum({}, self.code(term))
        if term not in self.known:
            outer, self.defined = self.defined, []
            self.known[term] = self._operation(term), self.defined
            self.defined = outer
        total, defined = self.known[term]
        self.defined += defined
        return total

    def _operation(self, term: Operation) -> Sum:
        name, operands = term.operator, term.operands
        if is_condition(term):
            return self.counted(self.truth(term))
        if name == "element":
            return self._element(operands[0], operands[1:])
        if name == "^" and isinstance(operands[1], int) and 0 < operands[1] <= 8:
            name, operands = "*", operands[:1] * operands[1]
        if name == "*":
            return reduce(self._times, map(self.number, operands))
        if name in ("min", "max", "abs"):
            sums = [self.number(operand) for operand in operands]
            sums, scale = self.wholes(
                [*sums, *(self.combined((-1, x)) for x in sums if name == "abs")]
            )
            pick, rule = (min, constraints.Minimum) if name == "min" else (max, constraints.Maximum)
            low, high = map(pick, zip(*map(self.ends, sums), strict=True))
            result = self.fresh(max(0, low) if name == "abs" else low, high)
            self.post(rule([self.view(one) for one in sums], self.view(result), self.tag))
            return self.combined((Fraction(1, scale), result))
        if name in ("div", "%") and isinstance(by := operands[1], int) and by > 0:
            (top,), scale = self.wholes([self.number(operands[0])])
            times, rest = (
                self.fresh(*(end // (by * scale) for end in self.ends(top))),
                self.fresh(0, by * scale - 1),
            )
            self.compare("=", self.combined((by * scale, times), (1, rest), (-1, top)))
            return times if name == "div" else self.combined((Fraction(1, scale), rest))
        return self.tabulate(term)

    def _times(self, left: Sum, right: Sum) -> Sum:
        if not (left.terms and right.terms):
            return self.combined((right.constant, left) if left.terms else (left.constant, right))
        (left, right), scale = self.wholes([left, right])
        # Pumpkin 0.5 can crash on a product whose factors change sign, so both start from 0.
        p, q = (min(0, self.ends(factor)[0]) for factor in (left, right))
        left, right = left.plus(-p), right.plus(-q)
        corners = [a * b for a in self.ends(left) for b in self.ends(right)]
        result = self.fresh(min(corners), max(corners))
        self.post(
            constraints.Times(
                self.view(left), self.view(self.copy(right)), self.view(result), self.tag
            )
        )
        whole = self.combined((1, result), (q, left), (p, right)).plus(p * q)
        return self.combined((Fraction(1, scale * scale), whole))

    def _element(self, index: Expression, entries: Sequence[Expression]) -> Sum:
        place, parts = self.number(index).plus(-1), [self.partial(entry) for entry in entries]
        items, scale = self.wholes([item for item, _ in parts])
        chosen = self.fresh(0, len(items) - 1)
        gap = self.combined((1, chosen), (-1, place))
        (whole,), split = self.wholes([place])
        if split == 1 and self.ends(whole)[0] >= 0 and self.ends(whole)[1] < len(items):
            self.compare("=", gap)
        else:
            hits = [self.test("=", place.plus(-n)) for n in range(len(items))]
            self.defined.append(inside := self.all_of([hit.negate() for hit in hits]).negate())
            self.compare("=", gap, inside)
        for n, (_, defined) in enumerate(parts):
            if defined:
                self.defined.append(
                    self.all_of(
                        [self.test("=", chosen.plus(-n)), self.all_of(defined).negate()]
                    ).negate()
                )
        lows, highs = zip(*map(self.ends, items), strict=True)
        result = self.fresh(min(lows), max(highs))
        self.post(
            constraints.Element(
                self.view(chosen), [self.view(item) for item in items], self.view(result), self.tag
            )
        )
        return self.combined((Fraction(1, scale), result))

    def tabulate(self, term: Operation) -> Sum:
        """What Pumpkin has no constraint for is listed as a table."""
        rows = [
            (values, None if result is None else self.code(result))
            for values, result in tabulated(term, self.domains, MAX_ROWS)
        ]
        scale = lcm(*(result.denominator for _, result in rows if result is not None))
        table = [
            [*map(self.code, values), int(scale * (result or 0)), int(result is not None)]
            for values, result in rows
        ]
        result = self.fresh(min(row[-2] for row in table), max(row[-2] for row in table))
        valid = self.fresh(0, 1)
        columns = [*(self.own[x] for x in variables(term)), result, valid]
        self.post(constraints.Table([self.view(column) for column in columns], table, self.tag))
        if not all(row[-1] for row in table):
            self.defined.append(self.test("=", valid.plus(-1)))
        return self.combined((Fraction(1, scale), result))
