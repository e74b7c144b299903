"""A truth table that is never stored: rows are worked out on demand, many at once as bits."""

from __future__ import annotations

import re
from functools import cache, reduce
from operator import and_, or_

from engine.limits import Refused, check_limits
from engine.logic.formula import (
    And,
    Constant,
    Denial,
    Formula,
    Iff,
    Implies,
    Not,
    Or,
    Symbol,
    conjoin,
    fold,
    subformulas,
    truth,
)
from engine.logic.knowledge import KnowledgeBase
from engine.logic.tseitin import conjuncts

MAX_SYMBOLS = 26
BLOCK_BITS = 16
ALL, MODELS, COUNTEREXAMPLES = ROW_KINDS = ("all", "models", "counterexamples")


@cache
def _stripes(bit: int, length: int) -> int:
    """Bit n of the result is that bit of n."""
    pattern, period = ((1 << (1 << bit)) - 1) << (1 << bit), 2 << bit
    while period < length:
        pattern |= pattern << period
        period *= 2
    return pattern


def lowest_bit(bits: int) -> int:
    """The position of the lowest set bit."""
    return (bits & -bits).bit_length() - 1


class TruthTable:
    """The truth table of a knowledge base.

    Rows count from 0. Symbols are in natural order, and the last changes fastest.
    """

    def __init__(self, knowledge: KnowledgeBase, true_first: bool = False) -> None:
        if (count := len(knowledge.symbols)) > MAX_SYMBOLS:
            cause = f"a truth table of {count:,} symbols is over the limit of {MAX_SYMBOLS}"
            raise Refused(cause, "Use tutor resolution or tutor sat, which do not list models.")
        self.knowledge, self.query = knowledge, knowledge.query
        self.whole = conjoin(knowledge.formulas)
        self.symbols = sorted(
            knowledge.symbols, key=lambda s: re.sub(r"\d+", lambda m: m[0].zfill(20), s)
        )
        self.size = 1 << count
        self.block_size = min(self.size, 1 << BLOCK_BITS)
        self.full = (1 << self.block_size) - 1
        self._bit = {name: count - 1 - n for n, name in enumerate(self.symbols)}
        self._flip = self.size - 1 if true_first else 0
        self._parts = list(subformulas(self.whole, *filter(None, [self.query])))
        self._conjuncts = [part for one in knowledge.formulas for part in conjuncts(one)]
        self._blocks: dict[int, dict[str, int]] = {}
        self._counts: dict[tuple[str, int], int] = {}

    def model(self, row: int) -> dict[str, bool]:
        return {name: bool((row ^ self._flip) >> bit & 1) for name, bit in self._bit.items()}

    def row_of(self, model: dict[str, bool]) -> int:
        return sum(model[name] << bit for name, bit in self._bit.items()) ^ self._flip

    def values(self, row: int) -> dict[Formula, bool]:
        """Of every symbol and part, each after its own operands."""
        model = self.model(row)
        values: dict[Formula, bool] = {Symbol(name): value for name, value in model.items()}
        for part in self._parts:
            values[part] = truth(part, [values[operand] for operand in part.operands], model)
        return values

    def column(self, formula: Formula, block: int) -> int:
        """Bit n is the formula's value in row n of the block."""
        full = self.full

        def combine(part: Formula, bits: list[int]) -> int:
            match part:
                case Symbol(name):
                    bit = self._bit[name]
                    start = full * ((block * self.block_size ^ self._flip) >> bit & 1)
                    return start ^ _stripes(bit, self.block_size) if bit < BLOCK_BITS else start
                case Constant(value):
                    return full if value else 0
                case Not():
                    return full ^ bits[0]
                case And() | Or():
                    return reduce(and_ if isinstance(part, And) else or_, bits)
                case Denial():
                    return full ^ combine(part.denied, bits)
                case Implies():
                    return full ^ bits[0] | bits[1]
            return bits[0] ^ bits[1] ^ (full if isinstance(part, Iff) else 0)

        return fold(formula, combine)

    def rows_in(self, kind: str, block: int) -> int:
        if block not in self._blocks:
            models = self.full
            for sentence in self._conjuncts:
                check_limits()
                if not (models := models & self.column(sentence, block)):
                    break
            bad = models & ~self.column(self.query, block) if models and self.query else 0
            self._blocks[block] = {ALL: self.full, MODELS: models, COUNTEREXAMPLES: bad}
        return self._blocks[block][kind]

    def _count_in(self, kind: str, block: int) -> int:
        if (kind, block) not in self._counts:
            self._counts[kind, block] = self.rows_in(kind, block).bit_count()
        return self._counts[kind, block]

    def count(self, kind: str, before: int | None = None) -> int:
        """Of the whole table, or of the rows before one."""
        before = self.size if before is None else before
        if kind == ALL:
            return before
        blocks, rest = divmod(before, self.block_size)
        partial = (self.rows_in(kind, blocks) & (1 << rest) - 1).bit_count() if rest else 0
        return sum(self._count_in(kind, block) for block in range(blocks)) + partial

    def nth(self, kind: str, place: int) -> int:
        """The row at that place, from 0, among those of one kind."""
        if kind == ALL:
            return place
        block = 0
        while place >= (inside := self._count_in(kind, block)):
            place, block = place - inside, block + 1
            if block * self.block_size == self.size:
                raise IndexError(place)
        bits, row, span = self.rows_in(kind, block), block * self.block_size, self.block_size
        while span := span // 2:
            low = bits & (1 << span) - 1
            if place < (inside := low.bit_count()):
                bits = low
            else:
                bits, place, row = bits >> span, place - inside, row + span
        return row
