"""A clue's structure, from its small words. The tags are those of `predicates`."""

from __future__ import annotations

import re

from engine.limits import Refused
from engine.zebra.puzzle import Combined, Relation, Statement, negation, same
from puzzles.zebra.grids.predicates import Predicates, every
from puzzles.zebra.items import Item

_FACT = r"I+N?(?:R|)I+"


class Structure(Predicates):
    """Turns the terms of one clue into a statement."""

    def statement(self) -> Statement:
        """What the whole clue says."""
        if match := re.fullmatch(r"B?,?(I+)1?&(I+)1?,?1(N?I+),?&?O(N?I+)", self.tags):
            return self._paired(match)
        self._drop("1")
        self._drop(",(?=[&|YxS])|(?<=I),$|^,")
        if match := re.fullmatch(r"(I+)&(I+?)(I)&(I)S", self.tags):
            return self._paired(match)
        if listed := self._different():
            return listed
        if match := re.fullmatch(rf"F({_FACT})(?:,H?|H)({_FACT})", self.tags):
            condition, result = (self._clause(*match.span(n)) for n in (1, 2))
            return Combined("any", (negation(condition), result))
        if match := re.fullmatch(r"(I+),(N?I+),(N?[REX]?I.*)", self.tags):  # Ann, who is..., is...
            subject = self._items(*match.span(1))
            aside, rest = (self._predicate(subject[0], *match.span(n)) for n in (2, 3))
            if not re.fullmatch(r"I+(?:,I+)*[&|].*", match[3]):
                return every([*self._described(subject), aside, rest])
        return self._sentence()

    def _drop(self, pattern: str) -> None:
        for match in reversed(list(re.finditer(pattern, self.tags))):
            del self.places[match.start()]
            self.tags = self.tags[: match.start()] + self.tags[match.end() :]

    def _listed(self, start: int, end: int) -> tuple[list[Item], list[Statement]]:
        """The head of each part of a list, and what the parts say of their heads."""
        parts = re.finditer("I+", self.tags[start:end])
        groups = [self._items(start + part.start(), start + part.end()) for part in parts]
        return [group[0] for group in groups], [s for g in groups for s in self._described(g)]

    def _paired(self, match: re.Match[str]) -> Statement:
        (a, b), facts = self._listed(match.start(1), match.end(2))
        if match[3] == match[4] == "I":
            x, y = self._items(match.start(3), match.end(4))
            return every([*facts, Relation("paired", (a.key, b.key, x.key, y.key))])
        cases = tuple(
            every([self._predicate(one, *match.span(3)), self._predicate(other, *match.span(4))])
            for one, other in ((a, b), (b, a))
        )
        return every([*facts, same(a.key, b.key, False), Combined("any", cases)])

    def _different(self) -> Statement | None:
        """'A, B and C are all different', or 'The three were A, B and C'."""
        if not (match := re.fullmatch(r"D?,?(I+(?:,I+)*&I+)(D?)|(I+DI+)", self.tags)):
            return None
        heads, facts = self._listed(0, len(self.tags))
        counts = [t.value.number for t in self.terms if t.value and not t.item and t.text != "one"]
        if any(count != len(heads) for count in counts):
            cause = f"this counts {counts[0]}, but I found {len(heads)} items"
            raise Refused(cause, "Check the names against the categories.")
        opening = (
            any(t.value for t in self.terms[: self.places[match.start(1)]]) if match[1] else False
        )
        if "D" not in self.tags and not opening:
            return None
        said = " ".join("@" if term.item else term.text for term in self.terms)
        unknown = any(part.strip() and "@" not in part for part in re.split(r",|\band\b", said))
        if len(set(heads)) < len(heads) or unknown:
            raise self.lost()
        if len(heads) == 2:
            return every([*facts, self._same(heads[0], heads[1], False)])
        return every([*facts, Relation("different", tuple(item.key for item in heads))])

    def _sentence(self) -> Statement:
        tags = self.tags
        match = re.fullmatch(rf"E?({_FACT})([&|])({_FACT})(x?)", tags)
        if match and self._starts_clause(match.start(3)):
            parts = [self._clause(*match.span(n)) for n in (1, 3)]
            if match[2] == "|":
                return self._either(parts)
            if tags[0] != "E" and not match[4]:
                return every(parts)
        if match := re.fullmatch(r"(I+)&(I+)R", tags):
            (a, b), facts = self._listed(0, len(tags))
            if (said := self._comparative(len(tags) - 1)).kind == "apart":
                return every([*facts, self.measurer.compare(said, a, b)])
        several = re.match(
            r"XI+(?:[,Y]I+)*YI|ZI+(?:,I+)*[&|]I|E?I(?:[,|]I)*\|I|I(?:,I)*&I(?=N?R|NI)", tags
        )
        if not several or several.end() == len(tags):
            return self._clause(0, len(tags))
        heads, facts = self._listed(0, several.end())
        rest = tags[several.end() :].removesuffix("x")
        if (tags[0] in "XZ" and "N" in rest) or not re.fullmatch("N?R?[IV]", rest):
            raise self.lost()
        parts = [self._predicate(x, several.end(), several.end() + len(rest)) for x in heads]
        if rest == "I":  # worded from the one item, a reading is shorter
            parts = [self._same(self._items(several.end(), len(tags))[0], x) for x in heads]
        if tags[0] in "XZ":
            return every([*facts, self._neither(parts, heads)])
        return every([*facts, self._either(parts) if "|" in several[0] else every(parts)])

    def _starts_clause(self, start: int) -> bool:
        """Whether what follows a joint has a subject and a verb of its own."""
        subject = self._words(start - 1, start)[:1] in ([], ["the"])
        return subject and (self.tags[start + 1] != "I" or bool(self._words(start, start + 1)))

    def _clause(self, start: int, end: int) -> Statement:
        run = re.match("I*", self.tags[start:end])
        middle = start + (run.end() if run else 0)
        if middle == end or self.tags[middle] in "&|,":
            middle -= 1  # the last item of the run is what is said of the others
        if middle <= start:
            raise self.lost()
        subject = self._items(start, middle)
        if re.fullmatch("I+", self.tags[start:end]):
            self._described(self._items(start, end))  # refuses two of one category
        return every([*self._described(subject), self._predicate(subject[0], middle, end)])
