"""Sentences of propositional logic.

Formulas are interned: equal ones are one object, so comparing and hashing take constant time and
a shared part is visited once. Nothing here recurses.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from typing import Any, Self, TypeAlias, TypeVar
from weakref import WeakValueDictionary

T = TypeVar("T")
Model: TypeAlias = Mapping[str, bool]
Path: TypeAlias = tuple[int, ...]  # operand positions, from the root down to a part

_interned: WeakValueDictionary[tuple[Any, ...], Any] = WeakValueDictionary()


class Formula:
    """A sentence of propositional logic. Equal sentences are one and the same object."""

    __slots__ = ("__weakref__", "_parts", "depth", "operands", "size")
    _parts: tuple[Any, ...]
    operands: tuple[Formula, ...]
    depth: int
    size: int  # symbols, constants and connectives when written out

    @classmethod
    def _intern(cls, parts: tuple[Any, ...], operands: tuple[Formula, ...]) -> Self:
        key = (cls, parts)
        formula: Self | None = _interned.get(key)
        if formula is None:
            formula = object.__new__(cls)
            depth, size = 0, 1
            for operand in operands:
                size += operand.size
                depth = operand.depth + 1 if operand.depth >= depth else depth
            formula._parts, formula.operands = parts, operands
            formula.depth, formula.size = depth, size
            shared: Self = _interned.setdefault(key, formula)  # another thread may have won
            return shared
        return formula

    def rebuilt(self, operands: Sequence[Formula]) -> Formula:
        """The same connective over other operands."""
        return self._intern(tuple(operands), tuple(operands)) if self.operands else self

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self), self._parts

    def __str__(self) -> str:
        return "".join(text for text, _ in pieces(self))

    def __repr__(self) -> str:
        return f"<{self}>"


class Symbol(Formula):
    """A proposition symbol, such as P."""

    __slots__ = ()
    __match_args__ = ("name",)

    def __new__(cls, name: str) -> Self:
        return cls._intern((name,), ())

    @property
    def name(self) -> str:
        name: str = self._parts[0]
        return name


class Constant(Formula):
    """True or False."""

    __slots__ = ()
    __match_args__ = ("value",)

    def __new__(cls, value: bool) -> Self:
        return cls._intern((value,), ())

    @property
    def value(self) -> bool:
        return bool(self._parts[0])


class Not(Formula):
    """A negation, ¬A."""

    __slots__ = ()
    __match_args__ = ("operand",)

    def __new__(cls, operand: Formula) -> Self:
        return cls._intern((operand,), (operand,))

    @property
    def operand(self) -> Formula:
        return self.operands[0]


class Junction(Formula):
    """A conjunction or disjunction of two or more. `conjoin` and `disjoin` take any number."""

    __slots__ = ()
    __match_args__ = ("operands",)

    def __new__(cls, *operands: Formula) -> Self:
        return cls._intern(operands, operands)


class And(Junction):
    """A conjunction, A ∧ B ∧ ..."""

    __slots__ = ()


class Or(Junction):
    """A disjunction, A ∨ B ∨ ..."""

    __slots__ = ()


class Binary(Formula):
    """A connective with exactly two operands."""

    __slots__ = ()
    __match_args__ = ("left", "right")

    def __new__(cls, left: Formula, right: Formula) -> Self:
        return cls._intern((left, right), (left, right))

    @property
    def left(self) -> Formula:
        return self.operands[0]

    @property
    def right(self) -> Formula:
        return self.operands[1]


class Implies(Binary):
    """An implication, A ⇒ B."""

    __slots__ = ()


class Iff(Binary):
    """A biconditional, A ⇔ B."""

    __slots__ = ()


class Xor(Binary):
    """Exclusive or: one of the two, but not both."""

    __slots__ = ()


class Denial(Binary):
    """Nand or nor: the negation of a conjunction or a disjunction, as one connective."""

    __slots__ = ()

    @property
    def denied(self) -> Junction:
        return (And if isinstance(self, Nand) else Or)(*self.operands)


class Nand(Denial):
    """Not both."""

    __slots__ = ()


class Nor(Denial):
    """Neither."""

    __slots__ = ()


TRUE, FALSE = Constant(True), Constant(False)
SIGNS: dict[type, str] = {
    Not: "¬",
    And: "∧",
    Or: "∨",
    Implies: "⇒",
    Iff: "⇔",
    Xor: "⊕",
    Nand: "↑",
    Nor: "↓",
}


def opposite(formula: Formula) -> Formula:
    """The negation, except that a leading ¬ is dropped instead of doubled."""
    return formula.operand if isinstance(formula, Not) else Not(formula)


def conjoin(operands: Iterable[Formula]) -> Formula:
    """The conjunction of any number of sentences. Of none, it is True."""
    parts = tuple(operands)
    return And(*parts) if len(parts) > 1 else parts[0] if parts else TRUE


def disjoin(operands: Iterable[Formula]) -> Formula:
    """The disjunction of any number of sentences. Of none, it is False."""
    parts = tuple(operands)
    return Or(*parts) if len(parts) > 1 else parts[0] if parts else FALSE


def subformulas(*formulas: Formula) -> Iterator[Formula]:
    """Every distinct part, left to right, each after its own operands."""
    seen: set[Formula] = set()
    stack = [(formula, False) for formula in reversed(formulas)]
    while stack:
        formula, expanded = stack.pop()
        if expanded:
            yield formula
        elif formula not in seen:
            seen.add(formula)
            stack.append((formula, True))
            stack.extend((operand, False) for operand in reversed(formula.operands))


def fold(formula: Formula, combine: Callable[[Formula, list[T]], T]) -> T:
    """Compute bottom-up: `combine` gets a part and the results for its operands."""
    results: dict[Formula, T] = {}
    for part in subformulas(formula):
        results[part] = combine(part, [results[operand] for operand in part.operands])
    return results[formula]


def symbols(*formulas: Formula) -> list[str]:
    """In order of first appearance."""
    return [part.name for part in subformulas(*formulas) if isinstance(part, Symbol)]


def truth(formula: Formula, values: Sequence[bool], model: Model) -> bool:
    """The value of `formula`, given those of its operands."""
    match formula:
        case Symbol(name):
            return model[name]
        case Constant(value):
            return value
        case Not():
            return not values[0]
        case And():
            return all(values)
        case Or():
            return any(values)
        case Implies():
            return not values[0] or values[1]
        case Iff():
            return values[0] == values[1]
        case Nand():
            return not all(values)
        case Nor():
            return not any(values)
        case _:
            return values[0] != values[1]


def evaluate(formula: Formula, model: Model) -> bool:
    def combine(part: Formula, values: list[bool]) -> bool:
        return truth(part, values, model)

    return fold(formula, combine)


def part_at(formula: Formula, path: Path) -> Formula:
    for position in path:
        formula = formula.operands[position]
    return formula


def replace_at(formula: Formula, path: Path, new: Formula) -> Formula:
    spine = []
    for position in path:
        spine.append((formula, position))
        formula = formula.operands[position]
    for parent, position in reversed(spine):
        new = parent.rebuilt((*parent.operands[:position], new, *parent.operands[position + 1 :]))
    return new


def pieces(formula: Formula) -> Iterator[tuple[str, Path]]:
    """The written form, each piece with the path of the part it belongs to.

    Every compound operand is bracketed, so a reader never needs the binding order.
    """
    stack: list[tuple[Formula | str, Path]] = [(formula, ())]
    while stack:
        part, path = stack.pop()
        if isinstance(part, str):
            yield part, path
        elif not part.operands:
            yield str(part._parts[0]), path
        else:
            sign = SIGNS[type(part)]
            written: list[tuple[Formula | str, Path]] = []
            for position, operand in enumerate(part.operands):
                if position or isinstance(part, Not):
                    written.append((f" {sign} " if position else sign, path))
                below = (*path, position)
                if len(operand.operands) > 1:
                    written += [("(", below), (operand, below), (")", below)]
                else:
                    written.append((operand, below))
            stack.extend(reversed(written))
