"""A propositional knowledge base whose sentences remember where they came from."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from itertools import combinations
from math import comb
from typing import NamedTuple

from engine.logic.entailment import Reasoner
from engine.logic.formula import Formula, Not, Symbol, disjoin, symbols
from engine.wumpus.grid import Square

MAX_SPELLED_OUT = 3_000  # clauses that one counting sentence may become in a written proof
RADII = (0, 1, 2, 3, 4, 6)  # a reason is sought among the nearest facts first


class Count(NamedTuple):
    """From `least` to `most` of the symbols are true."""

    symbols: tuple[str, ...]
    least: int
    most: int


class Fact(NamedTuple):
    """A sentence of the knowledge base, with its kind and the squares that it concerns."""

    kind: str
    sentence: Formula | Count
    square: Square | None = None  # where it was perceived; None if it is about the whole grid
    region: tuple[Square, ...] = ()  # the squares it says something about


def at(letter: str, square: Square) -> Symbol:
    """The symbol for something in a square, such as P1,2."""
    return Symbol(f"{letter}{square.key}")


def signed(formula: Formula, holds: bool) -> Formula:
    """The sentence if it holds, or else its negation."""
    return formula if holds else Not(formula)


class Knowledge(Reasoner):
    """A knowledge base to TELL and ASK.

    Facts are assumptions of one incremental solver, so they can be cited and retracted.
    """

    def __init__(self, facts: Iterable[Fact] = ()) -> None:
        super().__init__()
        self.facts: dict[Fact, int] = {}
        for fact in facts:
            self.add(fact)

    def add(self, fact: Fact) -> bool:
        """TELL. False if the fact was there already."""
        if fact in self.facts:
            return False
        sentence = fact.sentence
        self.facts[fact] = (
            self._counter(sentence) if isinstance(sentence, Count) else self.literal(sentence)
        )
        return True

    def retract(self, fact: Fact) -> None:
        del self.facts[fact]

    def satisfiable(self, *assumed: Formula) -> bool:
        return self.oracle.solve([*self.facts.values(), *map(self.literal, assumed)])

    def decide(self, questions: Iterable[Symbol]) -> dict[Symbol, bool]:
        """ASK each symbol and its negation, and return those that are settled.

        One model that disagrees with the first answers many questions at once.
        """
        variables = {self.literal(symbol): symbol for symbol in questions}
        assumed = list(self.facts.values())
        if not variables or not self.oracle.solve(assumed):
            return {}
        true = self.oracle.model()
        open_ = [variable if variable in true else -variable for variable in variables][::-1]
        settled = {}
        while open_:
            self.oracle.prefer([-literal for literal in open_])
            literal = open_.pop()
            if self.oracle.solve([*assumed, -literal]):
                true = self.oracle.model()
                open_ = [other for other in open_ if (abs(other) in true) == (other > 0)]
            else:
                settled[variables[abs(literal)]] = literal > 0
        return settled

    def reason(self, goal: Formula, near: Square | None = None) -> list[Fact] | None:
        """Facts that entail the goal, none of them spare. None if it does not follow."""
        local = [fact for fact in self.facts if fact.square]
        general = [fact for fact in self.facts if not fact.square]
        rings = [local]
        if near:
            away = {fact: near.distance(fact.square or near) for fact in local}
            local.sort(key=away.__getitem__)
            rings = [*([f for f in local if away[f] <= radius] for radius in RADII), local]
        tries = [*rings, *([*ring, *general] for ring in rings if general)]
        if self.satisfiable(Not(goal)):
            return None
        for facts in tries:
            by_literal = {self.facts[fact]: fact for fact in reversed(facts)}
            soft = list(dict.fromkeys(self.facts[fact] for fact in facts))
            core = self.oracle.minimal_core(soft, [-self.literal(goal)])
            if core is not None:
                return [by_literal[literal] for literal in core]
        return None

    def world(self, assumed: Formula, hazards: Sequence[Symbol]) -> list[Symbol] | None:
        """The hazards in a model of the facts and `assumed`; the solver tries to place few."""
        literals = [self.literal(symbol) for symbol in hazards]
        self.oracle.prefer([-literal for literal in literals])
        if not self.satisfiable(assumed):
            return None
        true = self.oracle.model()
        return [symbol for symbol, n in zip(hazards, literals, strict=True) if n in true]

    def _counter(self, count: Count) -> int:
        from pysat.card import CardEnc

        literals = [self.literal(Symbol(name)) for name in count.symbols]
        self._variables += 1
        switch = self._variables
        negated = [-literal for literal in literals]
        for side, bound in ((literals, count.most), (negated, len(literals) - count.least)):
            if bound < 0:
                self.oracle.add([-switch])
            elif bound < len(side):
                encoded = CardEnc.atmost(side, bound, top_id=self._variables)
                self._variables = max(self._variables, encoded.nv)
                self.oracle.extend([-switch, *clause] for clause in encoded.clauses)
        return switch


def premises(facts: Sequence[Fact], goal: Formula) -> list[Formula] | None:
    """The facts as plain sentences, each count cut down to the clauses that the goal needs.

    None if a count is too large to spell out.
    """
    sentences = [fact.sentence for fact in facts if not isinstance(fact.sentence, Count)]
    counts = [fact.sentence for fact in facts if isinstance(fact.sentence, Count)]
    for count in counts:
        elsewhere = {name for other in counts if other is not count for name in other.symbols}
        elsewhere.update(symbols(goal, *sentences))
        mentioned = [name for name in count.symbols if name in elsewhere]
        # Among any most + 1 symbols one is false; among any n - least + 1 one is true.
        for names, size, holds in (
            (mentioned, count.most + 1, False),
            (count.symbols, len(count.symbols) - count.least + 1, True),
        ):
            if comb(len(names), max(size, 0)) > MAX_SPELLED_OUT:
                return None
            sentences += [
                disjoin(signed(Symbol(name), holds) for name in group)
                for group in combinations(names, max(size, 0))
            ]
    needed = Reasoner().needed(sentences, goal)
    return None if needed is None else [sentences[position] for position in needed]
