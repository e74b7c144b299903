"""Reading one sentence about a puzzle's items, by whichever grammar suits it."""

from __future__ import annotations

from contextlib import suppress

from engine.limits import Refused
from engine.zebra.grids.puzzle import MAX_CATEGORIES, MAX_ITEMS, LogicGrid, conjuncts
from engine.zebra.grids.ways import Ways
from engine.zebra.puzzle import Comparison, Statement, is_positional, same, simple_parts
from puzzles.text.meanings import NOTHING
from puzzles.zebra.arithmetic import is_arithmetic, read_arithmetic
from puzzles.zebra.categories import ROW_TITLES
from puzzles.zebra.english import Misleading, read_clue
from puzzles.zebra.grids.clues import ClueGrammar
from puzzles.zebra.grids.comparing import ROW
from puzzles.zebra.grids.guessing import Reading
from puzzles.zebra.items import Item, Vocabulary
from puzzles.zebra.offers import offers
from puzzles.zebra.phrases import UnknownWord
from puzzles.zebra.writing import reading

MAX_CASES = 50_000  # ways to house the items of one clue
_ROW_LIKE = ROW_TITLES | {"lane", "order", "locker", "stall", "booth", "spot", "lot", "desk"}


class ClueReader:
    """The grammar of houses knows every word that it accepts. That of grids leaves most free."""

    def __init__(self, items: list[Item], story: str = "") -> None:
        self.vocabulary = Vocabulary(items)
        self.size = sum(item.category == items[0].category for item in items)
        self.grammar = ClueGrammar(self.vocabulary, self.size, story)
        self.spotter = self.grammar.spotter
        self.categories = {
            title: tuple(item.key for item in own) for title, own in self.spotter.categories.items()
        }
        self.row = ""  # the category that is the row, if one is
        self.free = True  # whether a second grammar is tried
        self.guessed: list[int] = []  # the numbers of the clues whose reading was a guess

    @property
    def houses(self) -> bool:
        """Whether the items stand in houses that no category of the puzzle numbers."""
        return self.grammar.row and not self.row

    def needs_a_row(self, text: str) -> bool:
        """Whether the clue makes sense only if the items stand in a row."""
        grammar = self.grammar
        if grammar.speaks_of_a_row(text) or (is_arithmetic(text) and not self._equation(text)):
            return True
        if grammar.timed or grammar.names_an_order(text) or not grammar.speaks_of_a_sequence(text):
            return False
        return not self.spotter.orders or self.plainly_positional(text)

    def plainly_positional(self, text: str) -> bool:
        """Whether the clue, read strictly, says where in the row something is."""
        with suppress(Refused):
            return is_positional(self.strictly(text, []))
        return False

    def row_category(self) -> str:
        """One that numbers places in a row, in their order."""
        for order in self.spotter.orders:
            values = list(order.scale.values)
            if order.items[0].category.cues <= _ROW_LIKE and values == sorted(values):
                return order.scale.category
        return ""

    def stand_in_a_row(self, category: str = "") -> None:
        """Of houses, unless a category is the row."""
        self.grammar.row, self.row = True, category
        if category:
            self.categories = {category: self.categories[category], **self.categories}

    def grid(self) -> LogicGrid:
        """With no clues. Houses are one more category."""
        categories, title = self.categories, ROW if ROW not in self.categories else "house number"
        if self.houses:
            categories = {title: tuple(f"house {n}" for n in range(1, self.size + 1)), **categories}
        if self.size > MAX_ITEMS or len(categories) > MAX_CATEGORIES:
            cause = f"the limit for a logic grid is {MAX_CATEGORIES} categories of {MAX_ITEMS}"
            raise Refused(cause, "Use fewer.")
        return LogicGrid(categories, (), title if self.houses else self.row, self.houses)

    def worded(self, statement: Statement) -> str:
        """The statement in English, to show how a clue was read."""
        return reading(statement, "is" if self.houses else "goes")

    def offered(self, sentence: str) -> list[str]:
        """Meanings for the student to pick from, when the sentence was refused."""
        return [self.worded(one) for one in offers(sentence, self.grammar)]

    def picked(self, sentence: str, meaning: str) -> list[Reading]:
        """One of the readings that were on offer, or else the clue in other words."""
        if meaning.strip().lower() == NOTHING:
            return []
        options = offers(sentence, self.grammar)
        with suppress(Refused):
            options += (one.statement for one in self.readings(sentence, []))
        found = [Reading(one) for one in options if self.worded(one) == meaning.strip()]
        return self._within_limits(found[:1]) or self.readings(meaning, [])

    def readings(self, text: str, doubts: list[str]) -> list[Reading]:
        """The likeliest first. Warnings are added to `doubts`. Raises Refused."""
        if not is_arithmetic(text):
            return self._within_limits(self._in_english(text, doubts))
        equation = None if self.houses else self._equation(text)
        if not (equation or self.grammar.row):
            fix = "Write A = B or A != B, with two items."
            raise Refused("there are no house numbers to reckon with", fix)
        return self._within_limits([Reading(equation or self.strictly(text, doubts))])

    def strictly(self, text: str, doubts: list[str]) -> Statement:
        """Read as a constraint, or in the known words of houses alone."""
        if is_arithmetic(text):
            return read_arithmetic(text, self.vocabulary.items, self.size)
        statement, warnings = read_clue(text.rstrip("!;"), self.vocabulary, self.size)
        doubts += warnings
        return statement

    def _in_english(self, text: str, doubts: list[str]) -> list[Reading]:
        timed = {"before", "after"} & set(text.split()) and not self.grammar.speaks_of_a_row(text)
        first = self.houses and not (timed and any(o.scale.temporal for o in self.spotter.orders))
        faults: list[Refused] = []
        ways = (first, not first) if self.free else (first,)
        for strictly in (False,) if self.grammar.names_an_order(text) else ways:
            warnings: list[str] = []
            try:
                if not strictly:
                    found = self.grammar.read(text, warnings)
                elif not self._makes_sense((found := [Reading(self.strictly(text, warnings))])[0]):
                    continue
            except Refused as fault:
                if isinstance(fault, Misleading) and not faults:
                    raise
                faults.append(fault)
                continue
            doubts += warnings
            return found
        raise faults[-1] if isinstance(faults[0], UnknownWord) else faults[0]

    def _makes_sense(self, found: Reading) -> bool:
        """With no row, the grammar of houses may only pair items of two categories."""
        if self.grammar.row:
            return True
        category = {item.key: item.category for item in self.vocabulary.items}
        kinds = ({category[item] for item in part.items} for part in simple_parts(found.statement))
        return not is_positional(found.statement) and all(len(kind) > 1 for kind in kinds)

    def _equation(self, text: str) -> Statement | None:
        """`A = B` and `A != B` need no row."""
        tokens = self.spotter.find(text)
        sign = "".join(token.text for token in tokens[1:-1])
        ends = [token.items[0].key for token in tokens[:1] + tokens[-1:] if len(token.items) == 1]
        if sign in ("=", "==", "!=", "≠", "<>") and len(ends) == 2:
            return same(ends[0], ends[1], sign[0] == "=")
        return None

    def _within_limits(self, found: list[Reading]) -> list[Reading]:
        for statement in (one.statement for one in found):
            if not self.houses or compares(statement):
                for part in conjuncts(statement):
                    Ways(self.grid(), part)
            elif self.size ** len(set(statement.items)) > MAX_CASES:
                cause = f"these items can be housed in more ways than the limit of {MAX_CASES:,}"
                raise Refused(cause, "Split it into sentences about fewer items.")
        return found


def compares(statement: Statement) -> bool:
    """Whether any part of it compares items by a category's order."""
    return any(isinstance(part, Comparison) for part in simple_parts(statement))
