"""Every solution, quickly."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Iterator, Mapping, Sequence
from functools import partial

from engine.cryptarithm.polynomials import Polynomial, evaluate
from engine.cryptarithm.puzzle import (
    Cryptarithm,
    Digits,
    Linear,
    Relation,
    fixed_part,
    letters_of,
    number,
)
from engine.events import Run
from engine.limits import check_limits

Candidates = Mapping[str, Sequence[int]]


def full_candidates(puzzle: Cryptarithm) -> dict[str, Sequence[int]]:
    """The digits that each letter may take before any reasoning."""
    return {letter: range(letter in puzzle.leading, 10) for letter in puzzle.letters}


def solutions(puzzle: Cryptarithm, candidates: Candidates, run: Run) -> Iterator[Digits]:
    if len(puzzle.letters) > 10 or not all(candidates.values()):
        return
    if (
        len(puzzle.relations) == 1
        and puzzle.relations[0].sign == "="
        and puzzle.relations[0].linear
    ):
        yield from _by_weight(puzzle.relations[0].linear, candidates, run)
    else:
        yield from _ByPlace(puzzle, candidates, run).extend()


def _by_weight(linear: Linear, candidates: Candidates, run: Run) -> Iterator[Digits]:
    """Heaviest letter first: the rest can make up so little that few digits are left to try."""
    weights = linear.weights()
    order = sorted(weights, key=lambda letter: -abs(weights[letter]))
    least, most = [0], [0]  # of the letters from each position on
    for letter in reversed(order):
        ends = [weights[letter] * digit for digit in candidates[letter]]
        least.insert(0, least[0] + min(ends))
        most.insert(0, most[0] + max(ends))
    stack: list[tuple[tuple[int, ...], int]] = [((), -linear.offset)]
    tried = 0
    while stack:
        digits, needed = stack.pop()
        if (depth := len(digits)) == len(order):
            if not needed:
                yield dict(zip(order, digits, strict=True))
            continue
        if not (tried := tried + 1) & 0x3FF:
            check_limits()
        weight, low, high = weights[order[depth]], least[depth + 1], most[depth + 1]
        for digit in reversed(candidates[order[depth]]):
            if low <= (rest := needed - weight * digit) <= high and digit not in digits:
                stack.append(((*digits, digit), rest))
        run.stats["assignments"] += 1


def _units_matter(relation: Relation) -> bool:
    """Not in NORTH * WEST = SOUTH * EAST, where both sides end as H * T does."""
    units: Counter[tuple[str, ...]] = Counter()
    for words, factor in (relation.polynomial or {}).items():
        units[tuple(sorted(word[-1] for word in words))] += factor
    return any(units.values())


class _ByPlace:
    """From the units up, checking last digits; or, if those say nothing, from the top down."""

    def __init__(self, puzzle: Cryptarithm, candidates: Candidates, run: Run) -> None:
        self.candidates, self.run = candidates, run
        longest = max(map(len, puzzle.words), default=0)
        equations = sorted(filter(_units_matter, puzzle.relations), key=lambda r: len(r.letters))
        rising = [x for n in range(1, longest + 1) for r in equations for x in r.ending_letters(n)]
        falling = [word[n] for n in range(longest) for word in puzzle.words if n < len(word)]
        self.order = order = list(letters_of(*rising, *falling))
        self.digits: dict[str, int] = {}
        self.values = {w: fixed_part(w) for w in puzzle.words}  # 0 for each unassigned letter
        self.places = {
            x: [(w, Linear({w: 1}, 0).weights()[x]) for w in puzzle.words if x in w] for x in order
        }
        self.low, self.high = ({x: end(candidates[x]) for x in order} for end in (min, max))
        # What to test once a letter has its digit: last digits first, and then anything else.
        self.endings: list[list[tuple[Polynomial, int, bool]]] = [[] for _ in order]
        self.checks: list[list[Callable[[], bool]]] = [[] for _ in order]
        for relation in puzzle.relations:
            self._schedule(relation, longest, relation in equations)

    def _schedule(self, relation: Relation, longest: int, rising: bool) -> None:
        def last(letters: Sequence[str]) -> int:
            return max(map(self.order.index, letters), default=0)

        end = last(relation.letters)
        self.checks[end].append(partial(relation.holds, self.digits))
        # Where last digits prune, sizes are worth comparing only for the weightiest letters.
        weighty = letters_of(*(word[:2] if rising else word for word in relation.words))
        for depth in sorted(set(map(self.order.index, weighty))):
            if depth < end - (2 if rising else 0):
                self.checks[depth].append(self._size_check(relation, depth))
        if not relation.polynomial:
            return
        for depth, places in {
            last(relation.ending_letters(n)): n for n in range(1, longest + 1)
        }.items():
            # A digit in the upper half of the places tested has no square that reaches them.
            linear = places > 1 and self.order[depth] not in relation.ending_letters(
                (places + 1) // 2
            )
            self.endings[depth].append((relation.polynomial, 10**places, linear))

    def _size_check(self, relation: Relation, depth: int) -> Callable[[], bool]:
        if not relation.polynomial:
            return partial(relation.may_hold, self.low, self.high)
        # What the letters still to come can add to each word, at least and at most.
        assigned, values = dict.fromkeys(self.order[: depth + 1], 0), self.values
        least, most = (
            {word: number(word, ends | assigned) - fixed_part(word) for word in relation.words}
            for ends in (self.low, self.high)
        )
        terms = [
            (factor, [(w, least[w], most[w]) if factor > 0 else (w, most[w], least[w]) for w in ws])
            for ws, factor in relation.polynomial.items()
        ]

        def may_be_zero() -> bool:
            low = high = 0
            for factor, words in terms:
                below = above = factor
                for word, down, up in words:
                    below *= values[word] + down
                    above *= values[word] + up
                low, high = low + below, high + above
            return low <= 0 <= high

        return may_be_zero

    def extend(self, depth: int = 0) -> Iterator[Digits]:  # no deeper than the ten letters
        if depth == len(self.order):
            yield dict(self.digits)
            return
        if depth < 7:
            check_limits()
        letter, digits, low, high = self.order[depth], self.digits, self.low, self.high
        taken, bounds, checks = digits.values(), (low[letter], high[letter]), self.checks[depth]
        left = [digit for digit in self.candidates[letter] if digit not in taken]
        for polynomial, modulus, linear in self.endings[depth]:
            if linear and len(left) > 2:
                base = evaluate(polynomial, self.values)
                slope = self._value_with(polynomial, letter, 1) - base
                left = [digit for digit in left if not (base + slope * digit) % modulus]
            else:
                left = [d for d in left if not self._value_with(polynomial, letter, d) % modulus]
        for digit in left:
            digits[letter] = low[letter] = high[letter] = digit
            self._add(letter, digit)
            if not checks or all(check() for check in checks):
                yield from self.extend(depth + 1)
            self._add(letter, -digit)
        self.run.stats["assignments"] += len(left)
        digits.pop(letter, None)
        low[letter], high[letter] = bounds

    def _add(self, letter: str, digit: int) -> None:
        for word, weight in self.places[letter]:
            self.values[word] += weight * digit

    def _value_with(self, polynomial: Polynomial, letter: str, digit: int) -> int:
        values = self.values.copy()
        for word, weight in self.places[letter]:
            values[word] += weight * digit
        return evaluate(polynomial, values)
