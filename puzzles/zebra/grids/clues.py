"""Reading a clue whose other words are free, by its items and its small words."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from functools import partial

from engine.limits import Refused
from engine.zebra.puzzle import Statement, negation
from puzzles.zebra.english import MAX_WORDS, read_tokens
from puzzles.zebra.grids.comparing import Measurer, row_order
from puzzles.zebra.grids.guards import Guard, in_doubt
from puzzles.zebra.grids.guessing import Chooser, Reading, readings
from puzzles.zebra.grids.orders import Order, by_spelling
from puzzles.zebra.grids.structure import Structure
from puzzles.zebra.grids.terms import Term, Terms
from puzzles.zebra.grids.tokens import Spotter, Token
from puzzles.zebra.grids.values import stem
from puzzles.zebra.items import Mention, Vocabulary, folded

_HOUSE = "(?:house|home|position|seat|room|flat|apartment|office|building|door)"
_ROW_WORDS = re.compile(
    r"\b(?:(?:left|right)(?: hand)?(?: side)? of|(?:left|right) ?most|next (?:door|to(?! last))"
    r"|(?:to|on|at|from|far|further|farther|immediate|'s|his|her) (?:the )?(?:left|right)"
    r"(?= (?:end|side|hand|neighbou?r|of|than|is|lives|and|or|,|@)|$)"
    r"|beside|adjacent|neighbou?r(?:s|ing)?|side by side|adjoins|alongside|separated by"
    r"|the ends|(?:one|either|an|left|right) end|there are \w+ houses"
    r"|in the (?:very )?(?:middle|cent(?:re|er))(?: of the \w+)?(?= (?:is|lives|and|or)|$)"
    r"|(?:middle|cent(?:re|er|ral)|first|second|third|f\w+th|s\w+th|\d+(?:st|nd|rd|th)|last"
    rf"|penultimate|odd|even|numbered) {_HOUSE}s?"
    rf"|(?!home){_HOUSE} (?:number |no |# )?(?:\d+|one|two|three|four|five|six)"
    r"|(?:houses?|doors?) (?:\w+ )?(?:between|away|separates?)|(?:houses|doors) from)\b"
)
_SEQUENCE_WORDS = re.compile(
    r"\b(?:before|after|between|first|second|third|fourth|fifth|last|number \d+)\b"
)


class ClueGrammar:
    """Reads the clues of one puzzle. `row` says whether it has a row for "left of" to mean."""

    def __init__(self, vocabulary: Vocabulary, size: int, story: str = "") -> None:
        self.vocabulary, self.size, self.spotter = vocabulary, size, Spotter(vocabulary)
        self.row = False
        self.guard = Guard(self.spotter, story)

    def _masked(self, text: str) -> str:
        tokens = self.spotter.find(text)
        return " ".join(
            "@" if token.items and token.text != "one" else token.text for token in tokens
        )

    def speaks_of_a_row(self, text: str) -> bool:
        """Whether the text has words that need houses in a row."""
        return _ROW_WORDS.search(self._masked(text)) is not None

    def speaks_of_a_sequence(self, text: str) -> bool:
        """With words such as "before", which suit a row and a time alike."""
        return _SEQUENCE_WORDS.search(self._masked(text)) is not None

    def names_an_order(self, text: str) -> bool:
        """Whether it says what it compares by, as "between them in age" does."""
        named = re.findall(r"\b(?:in|by) (?:terms of |order of )?(\w+)", self._masked(text))
        orders = (order for order in self.spotter.orders if "row" not in order.traits)
        return "between" in text.split() and any(o.cued(word) for o in orders for word in named)

    @property
    def timed(self) -> bool:
        """Whether some category is of times or ranks, which "before" may then mean."""
        return any(order.traits & {"time", "duration", "rank"} for order in self.spotter.orders)

    def read(self, text: str, doubts: list[str]) -> list[Reading]:
        """Raises Refused. Warnings that need no choice are added to `doubts`."""
        if len(text.split()) > MAX_WORDS:
            raise Refused(f"the limit for a clue is {MAX_WORDS} words", "Give one fact a line.")
        exact, loose = self.spotter.find(text), self.spotter.find(text, loosely=True)
        return readings(partial(self._statement, text, exact, loose, doubts))

    def _orders(self, tokens: Sequence[Token]) -> list[Order]:
        said = {stem(token.text) for token in tokens if not token.items}
        unit = "alphabet" if any(word.startswith("alphabet") for word in said) else ""
        unit = "letter" if "letter" in said else unit
        if unit and not any(order.cued(unit) for order in self.spotter.orders):
            return [by_spelling(items, unit) for items in self.spotter.categories.values()]
        return [*self.spotter.orders, *([row_order(self.size)] if self.row else [])]

    def _statement(
        self, text: str, exact: list[Token], loose: list[Token], doubts: list[str], chooser: Chooser
    ) -> Statement:
        options = [(0, exact)] if exact == loose else [(0, exact), (3, loose)]
        tokens = chooser.choose(("loosely", text), options, custom=True)
        measurer = Measurer(self._orders(tokens), chooser, text)
        between = "between" in text.split() and not any(o.scale.temporal for o in measurer.orders)
        if self.row and ((between and not self.names_an_order(text)) or self.speaks_of_a_row(text)):
            terms = Terms(tokens, self.spotter, measurer).read(houses=True)
            self.guard.check(terms, houses=True)
            statement, warnings = read_tokens(list(_for_houses(terms)), self.size, free=True)
            doubts += warnings
            return statement
        denied = re.match(r"(?i)it is (?:not (?:true|the case)|false) that ", text)
        terms = Terms(
            tokens[len(denied[0].split()) :] if denied else tokens, self.spotter, measurer
        ).read()
        self.guard.check(terms, houses=False)
        if self.row and (sides := [t.text for t in terms if t.text in ("left", "right")]):
            raise in_doubt(sides[0])
        structure = Structure(terms, measurer)
        statement = structure.statement()
        averse = self.guard.averse(terms)
        if (denied or averse) and not re.fullmatch("IN?R?I", structure.tags):
            raise structure.lost()
        if averse and chooser.choose(("sense", averse), [(0, True), (0, False)]):
            statement = negation(statement)
        return negation(statement) if denied else statement


def _for_houses(terms: Sequence[Term]) -> Iterator[Mention | str]:
    for place, term in enumerate(terms):
        passive = term.text == "by" and terms[place - 1].text not in ("separated", "side", "close")
        if term.item:
            yield Mention((term.item,), term.written)
        elif term.text != "it" and not passive:
            yield from folded(term.text) if term.text != "'s" else ["'s"]
