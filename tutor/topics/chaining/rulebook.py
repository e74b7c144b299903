"""How the rules of a knowledge base are named and written."""

from __future__ import annotations

from bisect import bisect_left
from collections import Counter
from collections.abc import Callable, Collection, Iterable, Mapping
from functools import cached_property

from engine.logic.horn.forward import closure
from engine.logic.horn.program import ABSURD
from puzzles.logic.horn import HornBase
from tutor.draw.layout import Pane, Picture
from tutor.draw.text import LazyLines, Line, Size, Span, Text, fill, join, line, listing, pad
from tutor.families.logic.writing import sentence_label

# A symbol's target is its name, and a rule's is its number.


def named(symbols: Iterable[str], word: str = "and", most: int = 6) -> Line:
    return listing((Span(name, "bold") for name in symbols), word, most=most)


class Rulebook:
    """Labels, writes and cites the rules of a Horn knowledge base."""

    def __init__(self, knowledge: HornBase) -> None:
        self.knowledge, self.program = knowledge, knowledge.program
        self.rules, self.goals = self.program.rules, self.program.goals
        self.asked = knowledge.query is not None

    @cached_property
    def provable(self) -> dict[str, int]:
        return closure(self.program)

    @cached_property
    def proper(self) -> list[int]:
        """The rules that are not facts."""
        return [number for number, rule in enumerate(self.rules) if rule.premises]

    @cached_property
    def labels(self) -> list[str]:
        """A sentence that gives several rules numbers them: S2.1, S2.2."""
        totals = Counter(rule.sentence for rule in self.rules)
        seen: Counter[int] = Counter()
        labels = []
        for rule in self.rules:
            seen[rule.sentence] += 1
            part = f".{seen[rule.sentence]}" if totals[rule.sentence] > 1 else ""
            labels.append(sentence_label(self.knowledge, rule.sentence) + part)
        return labels

    @cached_property
    def widest_label(self) -> int:
        return max(map(len, self.labels), default=0)

    def body(self, number: int, known: Collection[str] = ()) -> Line:
        """Premises that are `known` are underlined."""
        premises = self.rules[number].premises
        names = (Span(name, "good underline" if name in known else "") for name in premises[:40])
        return line(join(Span(" ∧ ", "accent"), names), " ∧ …" if len(premises) > 40 else "")

    def written(self, number: int, known: Collection[str] = ()) -> Line:
        premises, head, _ = self.rules[number]
        return line(self.body(number, known), Span(" ⇒ " if premises else "", "accent"), head)

    def cited(self, number: int) -> Line:
        return line(Span(f"{self.labels[number]}: ", "dim"), self.written(number))

    def missing(self, number: int, known: Collection[str]) -> list[str]:
        return [premise for premise in self.rules[number].premises if premise not in known]

    def answered(self, known: Collection[str]) -> bool:
        return ABSURD in known or all(goal in known for goal in self.goals)

    def verdict(self, known: Collection[str]) -> Text:
        """The answer, once a search that proved `known` has ended."""
        if ABSURD in known:
            anything = " A contradiction entails any query." if self.asked else ""
            return f"False is proved, so the sentences cannot all be true.{anything}"
        if not self.asked:
            return "False cannot be proved, so the sentences can all be true."
        if lost := [g for g in self.goals if g not in known and g not in self.provable]:
            return fill(
                "No chain of rules proves {}, so the query is not entailed.", named(lost, "or")
            )
        verb = " is" if len(self.goals) < 2 else " are"
        return [named(self.goals) or "True", verb, " proved, so the query is entailed."]

    def pane(
        self,
        known: Collection[str],
        looks: Mapping[int, str],
        badge: Callable[[int], Text],
        note: str,
        current: int | None = None,
    ) -> Pane:
        """The rules, each after its badge."""

        def row(place: int) -> Text:
            number = self.proper[place]
            label = Span(self.labels[number], looks.get(number, "dim"), number)
            return [
                pad(label, self.widest_label),
                " ",
                badge(number),
                " ",
                self.written(number, known),
            ]

        def draw(size: Size) -> Picture:
            at = 0 if current is None else bisect_left(self.proper, current)
            return Picture(LazyLines(len(self.proper), row), row=at)

        return Pane("Rules", draw, note)
