"""What a clue says of its subject.

Each term gets a one-letter tag, so that the forms can be patterns: I an item, R a comparison,
N not, & and, | or, E either, X neither, Y nor, 1 one, O the other, D different, B between,
W who, Z none, F if, H then, S in some order, x but not both, and V a value that is no item.
"""

from __future__ import annotations

import re
from collections.abc import Sequence
from itertools import combinations

from engine.limits import Refused
from engine.zebra.puzzle import Combined, Relation, Statement, negation, same
from puzzles.text.source import quoted
from puzzles.zebra.grids.comparing import Comparative, Measurer
from puzzles.zebra.grids.terms import Term
from puzzles.zebra.grids.values import converted
from puzzles.zebra.items import Item

_TAGS = {
    **dict.fromkeys(["not", "never", "no", "≠", "!"], "N"),
    **dict.fromkeys(["and", "but", "&", "while", "whereas", "yet"], "&"),
    **dict.fromkeys(["different", "distinct", "separate"], "D"),
    **dict.fromkeys(",():;", ","),
    **dict(
        zip(
            ["or", "either", "neither", "nor", "between", "none", "if", "then"],
            "|EXYBZFH",
            strict=True,
        )
    ),
}
_PHRASES = {
    "but not both": "x",
    "the other": "O",
    "in some order": "S",
    "in either order": "S",
    "in no particular order": "S",
}
_FORMS = (
    "Write it like 'A is not B', 'A is either B or C', 'A is 2 years older than B' or "
    "'Of A and B, one is X and the other is Y'."
)


def every(parts: Sequence[Statement]) -> Statement:
    """The statement that all the parts hold."""
    return parts[0] if len(parts) == 1 else Combined("all", tuple(parts))


class Predicates:
    """Reads stretches of one clue's tags."""

    def __init__(self, terms: Sequence[Term], measurer: Measurer) -> None:
        self.terms, self.measurer, self.choose = terms, measurer, measurer.chooser.choose
        tags = [self._tag(place) for place in range(len(terms))]
        for place in range(len(terms)):
            for phrase, tag in _PHRASES.items():
                length = len(phrase.split())
                if [t.text for t in terms[place : place + length] if not t.item] == phrase.split():
                    tags[place : place + length] = tag + " " * (length - 1)
        self.places = [n for n, tag in enumerate(tags) if tag != " "]
        self.tags = "".join(tags).replace(" ", "")

    def _tag(self, place: int) -> str:
        term = self.terms[place]
        if term.item or term.comparative:
            return "I" if term.item else "R"
        if term.value and place and self.terms[place - 1].comparative:
            return "V"
        if term.text == "one":
            return " " if place and self.terms[place - 1].text == "the" else "1"
        return _TAGS.get(term.text, " ")

    def _items(self, start: int, end: int) -> list[Item]:
        return [item for n in self.places[start:end] if (item := self.terms[n].item)]

    def _words(self, start: int, end: int) -> list[str]:
        """The free words between two tags."""
        first = self.places[start] + 1 if start >= 0 else 0
        last = self.places[end] if end < len(self.places) else len(self.terms)
        return [term.text for term in self.terms[first:last] if not term.item]

    def _same(self, a: Item, b: Item, holds: bool = True) -> Statement:
        if a.category == b.category and (holds or a == b):
            cause = f"{a.key} and {b.key} are both in the category {quoted(a.category.title)}"
            raise Refused(cause, _FORMS)
        return same(a.key, b.key, holds)

    def _described(self, items: Sequence[Item]) -> list[Statement]:
        """Items that are named in one breath go together."""
        head, *rest = dict.fromkeys(items)
        if any(a.category == b.category for a, b in combinations(rest, 2)):
            raise self.lost()
        return [self._same(head, item) for item in rest]

    def _predicate(self, subject: Item, start: int, end: int) -> Statement:
        tags = self.tags[start:end]
        if re.fullmatch("I+", tags):
            return every(
                self._described([subject, *self._items(start, end)])
                or [self._same(subject, subject)]
            )
        if re.fullmatch("N?(?:I|RI+|RV|BI&I)", tags):
            facts, fact = self._fact(subject, start + (tags[0] == "N"), end)
            return every([*facts, negation(fact) if tags[0] == "N" else fact])
        if re.fullmatch(
            r"N?(?:E?R?|RE)I(?:[,|]R?I)*\|R?Ix?|(?:[XN]R?|RX)I(?:[,Y]R?I)*YN?R?I", tags
        ):
            return self._alternatives(subject, start, end)
        if re.fullmatch("N?R?I+(?:[,&]N?R?I+)+", tags):
            pieces = [m.span() for m in re.finditer("[^,&]+", tags)]
            for first, _ in pieces[1:]:
                joint = self.terms[self.places[start + first - 1]].text
                # In 'is not A and B', how far does the first word reach?
                if tags[first] == "I" and re.search("[NR]", tags[:first]) and joint != "but":
                    if tags[0] != "R" or self._words(start + first - 1, start + first) not in (
                        [],
                        ["the"],
                    ):
                        raise self.lost()
                    said = self._comparative(start)
                    others = self._items(start, end)
                    if said.amount or not re.fullmatch("RI(?:[,&]I)+", tags):
                        raise self.lost()
                    return every([self.measurer.compare(said, subject, x) for x in others])
            if "," in tags and "&" not in tags and not re.search(",N", tags):
                raise self.lost()
            return every([self._predicate(subject, start + a, start + b) for a, b in pieces])
        raise self.lost()

    def _comparative(self, place: int) -> Comparative:
        said = self.terms[self.places[place]].comparative
        assert said is not None  # its tag is R
        return said

    def _fact(self, subject: Item, start: int, end: int) -> tuple[list[Statement], Statement]:
        """What is said in passing, and the fact itself."""
        others, measurer = self._items(start, end), self.measurer
        if self.tags[start] == "I":
            return [], self._same(subject, others[0]) if subject.category != others[
                0
            ].category else same(subject.key, others[0].key)
        if self.tags[start] == "B":
            said = Comparative(
                "after", around=tuple(term.text for term in self.terms if not term.item)
            )
            order = next((o for o in measurer.orders if set(others) <= set(o.items)), None)
            order = order or measurer.measure(said._replace(word="between"))[0]
            cases = tuple(
                every(
                    [
                        measurer.compare(said._replace(word="greater"), *pair, order)
                        for pair in pairs
                    ]
                )
                for pairs in (((subject, a), (b, subject)) for a, b in (others, others[::-1]))
            )
            return [], cases[0] if "order" in self._words(end - 1, end) else Combined("any", cases)
        said, term = self._comparative(start), self.terms[self.places[start + 1]]
        if not others:
            return [], self._beyond(subject, said, term)
        bare = term.value is not None and not self._words(start, start + 1)
        order = next((o for o in measurer.orders if others[0] in o.items), None) if bare else None
        if subject == others[0]:
            raise self.lost()
        return self._described(others), measurer.compare(said, subject, others[0], order)

    def _beyond(self, subject: Item, said: Comparative, term: Term) -> Statement:
        """'Older than 30', where no item is 30."""
        value, measurer = term.value, self.measurer
        assert value is not None  # its tag is V
        order = measurer.measure(said._replace(near=(*said.near, value.unit)))[0]
        if said.kind != "more" or said.amount or order.kind != value.kind:
            raise self.lost()
        limit, sign = (
            converted(value.number, value.unit, order.scale.unit) or value.number,
            measurer.direction(said, order),
        )
        barred = [
            x
            for x, own in zip(order.items, order.written, strict=True)
            if sign * ((converted(own.number, own.unit, order.scale.unit) or own.number) - limit)
            <= 0
        ]
        if not 0 < len(barred) < len(order.items):
            raise Refused(
                f"{quoted(term.written)} is outside {quoted(order.scale.category)}", _FORMS
            )
        return Combined("none", tuple(same(subject.key, item.key) for item in barred))

    def _alternatives(self, subject: Item, start: int, end: int) -> Statement:
        """A comparison carries over in 'older than A or B', but not in 'older than A or is B'."""
        parts, heads, said = list[Statement](), list[Item](), None
        for place in range(start, end):
            if self.tags[place] == "R":
                said = self._comparative(place)
            elif item := self.terms[self.places[place]].item:
                lead = self._words(place - 1, place)[:1]
                if heads and self.tags[place - 1] != "R" and lead not in ([], ["the"]):
                    if self.tags[start] == "N" and lead[0].endswith("s") and "Y" not in self.tags:
                        raise self.lost()
                    said = None
                heads.append(item)
                parts.append(
                    self.measurer.compare(said, subject, item)
                    if said
                    else self._same(subject, item)
                )
        if not re.search("[NX]", self.tags[start:end]):
            return self._either(parts)
        if "x" in self.tags:
            raise self.lost()
        return self._neither(parts, heads)

    def _either(self, parts: Sequence[Statement]) -> Statement:
        """In puzzle books 'either A or B' is one and not the other."""
        kinds = {tuple(self._category(item) for item in part.items) for part in parts}
        if "x" in self.tags:
            return Combined("one", tuple(parts))
        if len(kinds) == 1 and all(
            isinstance(p, Relation) and set(p.items) & set(parts[0].items) for p in parts
        ):
            return Combined("any", tuple(parts))
        if self.choose(
            ("or", "E" in self.tags),
            [(0, "E" in self.tags), (1, "E" not in self.tags)],
            custom=True,
        ):
            return Combined("one", tuple(parts))
        return Combined("any", tuple(parts))

    def _neither(self, parts: Sequence[Statement], heads: Sequence[Item]) -> Statement:
        """Some books also mean that the two are not one."""
        denied = Combined("none", tuple(parts))
        if len(heads) == 2 and heads[0].category != heads[1].category:
            apart = every([denied, same(heads[0].key, heads[1].key, False)])
            return self.choose("neither", [(0, denied), (0.125, apart)], custom=True)
        return denied

    def _category(self, key: str) -> str:
        return next(t.item.category.title for t in self.terms if t.item and t.item.key == key)

    def lost(self) -> Refused:
        """The refusal for a clue whose form was not found, saying what was."""
        names = list(dict.fromkeys(term.item.key for term in self.terms if term.item))
        if not names:
            fix = "List them first, as in 'pet: dog, fox'. Start a line that is no clue with #."
            return Refused("this line names none of the items", fix)
        if len(names) == 1:
            return Refused(f"I found {names[0]}, but no other item for it", _FORMS)
        listed = f"{', '.join(names[:-1])} and {names[-1]}"
        return Refused(f"I cannot tell for certain how this relates {listed}", _FORMS)
