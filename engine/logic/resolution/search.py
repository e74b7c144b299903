"""Refutation by resolution. The strategies differ only in which clause they take up next."""

from __future__ import annotations

from collections.abc import Iterable
from heapq import heappop, heappush
from itertools import groupby
from typing import NamedTuple

from engine.events import Run, Steps
from engine.limits import check_limits
from engine.logic.clauses import Clause, as_clause, is_tautology
from engine.logic.entailment import Reasoner
from engine.logic.knowledge import KnowledgeBase
from engine.logic.resolution import events
from engine.logic.resolution.proof import (
    QUERY,
    Proof,
    ProofLine,
    ancestry,
    clashes,
    given_lines,
    premises,
    resolvent,
)
from engine.logic.resolution.short import short_proof
from engine.logic.subsumption import ClauseIndex
from engine.masks import bits

MAX_RESOLUTIONS = 100_000
MAX_DERIVED = 10_000
AUTO, SATURATION, SUPPORT, UNITS = "auto", "saturation", "set-of-support", "unit-preference"


class ResolutionOutcome(NamedTuple):
    """A proof or a model. With neither, the search reached its limit."""

    proof: Proof | None = None
    model: dict[str, bool] | None = None
    contradictory: bool = False


def resolve(
    knowledge: KnowledgeBase, strategy: str, run: Run, subsumption: bool = True
) -> Steps[ResolutionOutcome]:
    """Without a query, it tests whether the sentences can all be true."""
    if run.watching and knowledge.query is not None:
        yield events.QueryNegated(premises((), knowledge.query)[0][1])
    if strategy == AUTO:
        follows, contradictory = _verdict(knowledge)
        proof = (yield from _shortcut(knowledge, run)) if follows else None
    else:
        given = given_lines(premises(knowledge.formulas, knowledge.query))
        if run.watching:
            yield from _conversions(knowledge, given, every=True)
        search = _Search(given, strategy, subsumption, run)
        proof = yield from search.refute(knowledge)
        if proof is None and search.spent:
            if run.watching:
                yield events.GaveUp(run.stats["resolutions"])
            return ResolutionOutcome()
        contradictory = proof is not None and _verdict(knowledge)[1]
    if proof is None:
        model = model_of(knowledge)
        assert model is not None, "resolution is complete"
        if run.watching:
            yield events.Satisfied(model)
        return ResolutionOutcome(model=model)
    if run.watching:
        yield events.Refuted(proof[-1].id, contradictory)
    return ResolutionOutcome(proof, contradictory=contradictory)


def model_of(knowledge: KnowledgeBase) -> dict[str, bool] | None:
    """A model of the sentences in which the query, if there is one, is false."""
    reasoner = Reasoner()
    for _, formula in premises(knowledge.formulas, knowledge.query):
        check_limits()
        reasoner.tell(formula)
    return reasoner.model(knowledge.symbols) if reasoner.satisfiable() else None


def _verdict(knowledge: KnowledgeBase) -> tuple[bool, bool]:
    """Whether there is a refutation, and whether there is one even without the query."""
    reasoner = Reasoner()
    for formula in knowledge.formulas:
        check_limits()
        reasoner.tell(formula)
    if not reasoner.satisfiable():
        return True, True
    return knowledge.query is not None and reasoner.ask(knowledge.query), False


def _shortcut(knowledge: KnowledgeBase, run: Run) -> Steps[Proof]:
    proof = short_proof(knowledge.formulas, knowledge.query) or ()
    given = [line for line in proof if not line.parents]
    run.stats["resolutions"] = len(proof) - len(given)
    if run.watching:
        yield from _conversions(knowledge, given, every=False)
        yield from map(events.Resolved, proof[len(given) :])
    return proof


def _conversions(
    knowledge: KnowledgeBase, given: list[ProofLine], every: bool
) -> Iterable[events.Converted]:
    """With `every`, also of the sentences that gave no line."""
    lines = {origin: tuple(group) for origin, group in groupby(given, lambda line: line.origin)}
    sources = [s for s in premises(knowledge.formulas, knowledge.query) if every or s[0] in lines]
    for plain, group in groupby(
        sources, lambda s: s[0] != QUERY and s[0] in lines and as_clause(s[1]) is not None
    ):
        origins = tuple(origin for origin, _ in group)
        for batch in [origins] if plain else zip(origins):
            yield events.Converted(batch, tuple(a for o in batch for a in lines.get(o, ())))


class _Search:
    def __init__(self, given: list[ProofLine], strategy: str, subsumption: bool, run: Run) -> None:
        self.strategy, self.subsumption, self.run = strategy, subsumption, run
        self.given = len(given)
        self.lines: list[ProofLine] = []
        self.index = ClauseIndex()
        self.numbers: dict[frozenset[object], int] = {}
        self.met: list[int] = [0]  # by number: the clauses that each has been resolved with
        self.waiting: list[tuple[int, int]] = []  # a heap of (rank, number)
        self.idle_units = 0  # the unit clauses that have had their turn, as bits
        self.round, self.round_ends = 0, 0
        for line in given:
            self._store(line)

    @property
    def spent(self) -> bool:
        derived = len(self.lines) - self.given
        return derived >= MAX_DERIVED or self.run.stats["resolutions"] >= MAX_RESOLUTIONS

    def refute(self, knowledge: KnowledgeBase) -> Steps[Proof | None]:
        if empty := self.numbers.get(frozenset()):
            return ancestry(self.lines, empty)
        first = self.lines
        if self.strategy == SUPPORT:
            # Without a query: making every symbol true satisfies all but the negative clauses.
            asked = knowledge.query is not None
            first = [
                line
                for line in self.lines
                if (line.origin == QUERY if asked else not any(a.positive for a in line.clause))
            ]
            if self.run.watching:
                yield events.SupportChosen(tuple(line.id for line in first))
        proof = yield from self._saturate(first)
        if proof or self.spent or self.strategy != SUPPORT or model_of(knowledge) is not None:
            return proof
        if self.run.watching:
            yield events.SupportWidened()
        return (yield from self._saturate(self.lines))

    def _saturate(self, first: list[ProofLine]) -> Steps[Proof | None]:
        for line in first:
            self._enqueue(line)
        while self.waiting and not self.spent:
            check_limits()
            line = self.lines[heappop(self.waiting)[1] - 1]
            if len(line.clause) == 1 and self.strategy != SATURATION:
                self.idle_units |= 1 << line.id
            if not (partners := self._partners(line)):
                continue
            if self.strategy == SATURATION and line.id > self.round_ends:
                self.round, self.round_ends = self.round + 1, len(self.lines)
                if self.run.watching:
                    yield events.RoundStarted(self.round, self.index.alive.bit_count())
            elif self.strategy != SATURATION and self.run.watching:
                yield events.Picked(line.id, partners.bit_count())
            order = [*bits(partners)]
            if self.strategy != SATURATION:
                order.sort(key=lambda number: len(self.lines[number - 1].clause))
            for number in order:
                if not self.index.alive >> number & 1:
                    continue
                new = yield from self._resolve(line, self.lines[number - 1])
                if new is not None and not new.clause:
                    return ancestry(self.lines, new.id)
                if self.spent or not self.index.alive >> line.id & 1:
                    break
                if new is not None and self.waiting[0][0] < self._rank(line):
                    self._enqueue(line)  # a shorter clause goes first, and this one waits
                    break
        return None

    def _partners(self, line: ProofLine) -> int:
        if not self.index.alive >> line.id & 1:
            return 0
        partners = self.index.clashing(line.clause) & ~self.met[line.id]
        return partners & (1 << line.id) - 1 if self.strategy == SATURATION else partners

    def _resolve(self, left: ProofLine, right: ProofLine) -> Steps[ProofLine | None]:
        check_limits()
        run, parents = self.run, (left.id, right.id)
        self.met[left.id] |= 1 << right.id
        self.met[right.id] |= 1 << left.id
        run.stats["resolutions"] += 1
        pivot = clashes(left.clause, right.clause)[0]
        clause = resolvent(left.clause, right.clause, pivot)
        if is_tautology(clause):
            run.stats["tautologies"] += 1
            if run.watching:
                yield events.Tautology(parents, pivot, clause)
            return None
        if because := self._covering(clause):
            run.stats["redundant"] += 1
            if run.watching:
                yield events.Redundant(parents, pivot, clause, because)
            return None
        weaker = self.index.supersets(clause) if self.subsumption and clause else 0
        line = ProofLine(len(self.lines) + 1, clause, parents, pivot)
        self.index.alive &= ~weaker
        self._store(line)
        self._enqueue(line)
        for number in bits(self.idle_units & self.index.clashing(clause)):
            self._enqueue(self.lines[number - 1])
        if run.watching:
            yield events.Resolved(line)
            if weaker:
                yield events.Subsumed(tuple(bits(weaker)), line.id)
        return line

    def _covering(self, clause: Clause) -> int:
        same = self.numbers.get(frozenset(clause), 0)
        if not self.subsumption or self.index.alive >> same & 1:
            return same
        return next(bits(self.index.subsets(clause)), 0)

    def _store(self, line: ProofLine) -> None:
        self.lines.append(line)
        self.met.append(0)
        self.index.add(line.id, line.clause)
        self.numbers.setdefault(frozenset(line.clause), line.id)

    def _enqueue(self, line: ProofLine) -> None:
        self.idle_units &= ~(1 << line.id)
        heappush(self.waiting, (self._rank(line), line.id))

    def _rank(self, line: ProofLine) -> int:
        """Oldest first for saturation; else shortest, and a unit that ends the proof at once."""
        if self.strategy == SATURATION:
            return 0
        ends = len(line.clause) == 1 and frozenset([-line.clause[0]]) in self.numbers
        return 0 if ends else len(line.clause)
