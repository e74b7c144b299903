"""What a comparison measures, which way it points, and by how much."""

from __future__ import annotations

import re
from collections.abc import Hashable, Sequence
from fractions import Fraction
from typing import NamedTuple

from engine.limits import Refused
from engine.zebra.puzzle import Comparison, Relation, Scale, Statement
from puzzles.text.source import quoted
from puzzles.zebra.grids.guessing import Chooser
from puzzles.zebra.grids.orders import Order, traits_of
from puzzles.zebra.grids.values import UNITS, Value, converted
from puzzles.zebra.items import Item
from puzzles.zebra.lexicon import TAGS

# Words for more, words for less, and the traits that they suit. On a trait marked "-" they point
# the other way, as "older" does on years of birth; "?" marks a direction that is only likely.
_PAIRS = (
    ("more greater over", "less fewer lesser under", "rank?"),
    ("after later follows followed following",
     "before earlier sooner prior precedes preceded preceding", "time rank row duration age-?"),
    ("older elder", "younger newer recently recent", "age time-"),
    ("dearer pricier costlier expensive costly valuable richer", "cheaper cheaply poorer", "money"),
    ("taller", "", "height length"),
    ("longer", "shorter briefer", "length duration height"),
    ("wider broader deeper thicker farther further beyond past",
     "narrower shallower thinner nearer closer short", "length"),
    ("heavier", "lighter", "weight"),
    ("larger bigger", "smaller", "size"),
    ("higher above", "lower below beneath", "level height rank-?"),
    ("faster quicker quickly", "slower slowly", "speed duration- time-? rank-"),
    ("ahead front", "behind", "rank- time- duration- row-?"),
    ("better beat beats outscored outranked", "worse", "grade rank- duration-? time-?"),
    ("louder", "quieter softer", "loudness"),
    ("hotter warmer", "colder cooler", "heat"),
    ("brighter stronger steeper", "dimmer weaker", ""),
    ("right", "left", "row"),
    ("north", "south", "*"),
    ("east", "west", "*"),
)  # fmt: skip
COMPARATIVES = {
    word: (sign, pair)
    for pair in _PAIRS
    for sign, words in ((1, pair[0]), (-1, pair[1]))
    for word in words.split()
}
_SUPERLATIVES = {
    "most": "more",
    "least": "less",
    "best": "better",
    "worst": "worse",
    "first": "before",
    "last": "after",
}
_STEPS = {"place", "position", "spot", "slot", "rank", "step", "turn", "house", "door", "seat"}
CLEAR = 2.5  # a reading that is this much less likely than the best is no reading
ROW = "house"


class Comparative(NamedTuple):
    """The words of a comparison, apart from what is compared."""

    word: str  # such as "older"
    sign: int = 1  # -1 for "less expensive"
    kind: str = "more"  # as for Comparison, or "next"
    amount: Value | None = None
    near: tuple[str, ...] = ()  # the words that it governs, as "wins" in "more wins than"
    around: tuple[str, ...] = ()  # the clue's other words


def comparative_of(superlative: str) -> str | None:
    """'older' for 'oldest'. None for a word that is no known superlative."""
    word = _SUPERLATIVES.get(superlative) or re.sub("est$", "er", superlative)
    return word if word != superlative and word in COMPARATIVES else None


def row_order(size: int) -> Order:
    """The houses' numbers, as one more order that clues may compare by."""
    scale = Scale(ROW, tuple(map(Fraction, range(1, size + 1))), "house")
    return Order(scale, (), "row", frozenset({"house", "door", "position"}), frozenset({"row"}))


class Measurer:
    """Reads the comparisons of one clue."""

    def __init__(self, orders: Sequence[Order], chooser: Chooser, clue: Hashable) -> None:
        self.orders, self.chooser, self.clue = orders, chooser, clue

    def compare(self, said: Comparative, a: Item, b: Item, only: Order | None = None) -> Statement:
        """The statement that `a` stands to `b` as the words say."""
        order, scale, amount = self.measure(said, only)
        sign = (
            1
            if said.kind in ("apart", "times") and said.word not in COMPARATIVES
            else self.direction(said, order)
        )
        items = (a.key, b.key) if sign > 0 else (b.key, a.key)
        kind = "by" if said.kind == "next" else said.kind
        if order.kind == "row" and kind in ("by", "apart"):
            return Relation("offset" if kind == "by" else "distance", items, (int(amount),))
        if order.kind == "row" and kind == "more" and not amount:
            return Relation("right", items)
        return Comparison(kind, items, scale, amount)

    def suits(self, word: str) -> bool:
        """Whether some category is of a kind that this word compares."""
        return any(_suited(COMPARATIVES[word][1][2], order) is not None for order in self.orders)

    def extreme(self, said: Comparative, place: int) -> Item:
        """The item that a superlative names: with `place` 2, the second oldest."""
        order = self.measure(said._replace(kind="most"))[0]
        sign = self.direction(said, order)
        ranked = sorted(
            zip(order.scale.values, order.items, strict=True), key=lambda p: -sign * p[0]
        )
        if not 1 <= place <= len(ranked):
            raise Refused(f"there are only {len(ranked)} of {order.scale.category}")
        return ranked[place - 1][1]

    def measure(
        self, said: Comparative, only: Order | None = None
    ) -> tuple[Order, Scale, Fraction]:
        """Which order the words compare by, on what scale, and by how much."""
        orders = [only] if only else [o for o in self.orders if o.items or _along_the_row(said)]
        if not orders:
            cause = f"{quoted(said.word)} compares, but no category has an order"
            raise Refused(cause, "List one of numbers, money, dates, times, months or days.")
        scored = [
            (_score(said, order) - (0.25 if n else 0), order) for n, order in enumerate(orders)
        ]
        fitting = [
            (score, (order, *step)) for score, order in scored if (step := _step(said, order))
        ]
        best = max((score for score, _ in fitting), default=None)
        if best is None or best <= max(score for score, _ in scored) - CLEAR:
            title = max(scored, key=lambda pair: pair[0])[1].scale.category
            raise Refused(
                f"no two of {quoted(title)} differ by that much", "Check the amount and its unit."
            )
        options = [(-score, found) for score, found in fitting if score > best - CLEAR]
        return self.chooser.choose(("scale", self.clue, said), options)

    def direction(self, said: Comparative, order: Order) -> int:
        """1 if the words put the first item higher in the order, and -1 if lower."""
        sign, pair = COMPARATIVES.get(
            said.word, (1, (said.word, "", "?" if said.word in said.near else "*"))
        )
        mark = _suited(pair[2], order)
        if mark is None:
            # A word of time on a scale that is not one, or the like, may point either way.
            turns = "-" in pair[2] and not pair[0].startswith(("higher", "after"))
            mark = pair[2] if pair[2] in ("*", "?") else "?" if turns else ""
        if order.scale.unit in ("letter", "alphabet"):
            mark = ""
        likely = said.sign * sign * (-1 if "-" in mark else 1)
        if "?" not in mark and mark != "*":
            return likely
        flips = [(0.0, 1), (0.0 if mark == "*" else 2.0, -1)]
        return likely * self.chooser.choose(("way", pair[0], order.scale.category), flips)


def _along_the_row(said: Comparative) -> bool:
    """'Sits before' is about the row, but 'was born before' and 'is taller' are not."""
    if said.kind == "most" or "row" not in COMPARATIVES.get(said.word, (1, ("", "", "")))[1][2]:
        return said.word == "between"
    verb = next((w for w in said.around if not w.startswith("some") and w != "not"), "is")
    steps = said.amount and said.amount.unit in _STEPS
    return bool(steps) or (TAGS.get(verb) == "C" and "time" not in traits_of(said.around))


def _suited(traits: str, order: Order) -> str | None:
    """The marks of the first of these traits that the order has."""
    found = (
        t.lstrip("abcdefghijklmnopqrstuvwxyz")
        for t in traits.split()
        if t.strip("-?") in order.traits
    )
    return next(found, None)


def _score(said: Comparative, order: Order) -> float:
    """How well the clue's words fit this category."""
    traits = COMPARATIVES.get(said.word, (1, ("", "", "")))[1][2]
    mark = _suited(traits, order)
    score = 0.0
    if traits == "rank?":  # "more" and "less" say nothing of what is measured, but it is not time
        score -= 3 if order.traits & {"time", "rank", "row"} else 0
    elif mark is not None:
        first = traits.split()[0].strip("-?") in order.traits
        score += 4 if first else 1 if "?" in mark else 3
    elif "time" in order.traits:
        score -= 3
    unit = said.amount.unit if said.amount else ""
    if unit and (order.cued(unit) or converted(Fraction(1), unit, order.scale.unit)):
        score += 6
    elif unit in UNITS and order.scale.unit in UNITS:
        score -= 3
    elif unit in _STEPS and order.traits & {"rank", "row"}:
        score += 4
    if any(map(order.cued, said.near)) or traits_of(said.near) & order.traits:
        score += 5
    elif any(map(order.cued, said.around)) or traits_of(said.around) & order.traits:
        score += 3 if traits == "rank?" else 2
    return score - (9 if order.kind == "months" and unit not in ("month", "year") else 0)


def _step(said: Comparative, order: Order) -> tuple[Scale, Fraction] | None:
    """The amount in the category's own unit, if two of its items do differ so."""
    scale, value = order.scale, said.amount
    ranks = sorted(scale.values)
    by_rank = scale._replace(
        values=tuple(Fraction(ranks.index(v)) for v in scale.values), unit="place"
    )
    if said.kind == "next":
        return by_rank, Fraction(1)
    if value is None:
        return scale, Fraction(0)
    amount = converted(value.number, value.unit, scale.unit) or value.number
    tries = [(scale, amount)]
    if order.kind == "time" and not order.written[0].exact:  # 3:45 may be minutes and seconds
        tries.append((scale._replace(unit="second"), amount * 60))
    if value.unit in _STEPS and not order.cued(value.unit) and "rank" not in order.traits:
        tries = [(by_rank, amount)]
    return next((t for t in tries if Comparison(said.kind, (), *t).possible), None)
