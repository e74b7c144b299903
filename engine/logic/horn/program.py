"""A knowledge base as facts and rules."""

from __future__ import annotations

from array import array
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property, partial
from typing import NamedTuple

from engine.limits import check_limits
from engine.logic.clausal import BlowsUp, to_clauses
from engine.logic.clauses import Clause, Literal, clause_formula
from engine.logic.entailment import Reasoner
from engine.logic.formula import FALSE, TRUE, And, Formula, Implies, Symbol
from engine.logic.knowledge import KnowledgeBase

ABSURD = "False"  # the head of a goal clause; no symbol can have this name


class Rule(NamedTuple):
    """A definite clause: if all the premises are true, so is the head."""

    premises: tuple[str, ...]  # each once; none for a fact
    head: str
    sentence: int  # the position of the sentence that it comes from


class NotHorn(Exception):
    """A sentence cannot be written as Horn clauses."""

    def __init__(self, sentence: int, clause: Clause | None) -> None:
        super().__init__(sentence, clause)
        self.sentence, self.clause = sentence, clause  # no clause if there are too many to list


class Index(NamedTuple):
    """What forward chaining looks up."""

    using: Mapping[str, Sequence[int]]  # the rules that have each symbol as a premise
    facts: dict[str, int]  # each with the first rule that states it
    heads: list[str]  # by rule
    sizes: list[int]  # how many premises each rule has


@dataclass(frozen=True)
class Program:
    """Horn rules and goals, indexed for chaining.

    Rules are known by their positions. With no query, the goal is ABSURD.
    """

    rules: tuple[Rule, ...]
    goals: tuple[str, ...]  # all of them are to be proved

    @cached_property
    def concluding(self) -> dict[str, list[int]]:
        """The rules for each head, a fact before the others."""
        index: dict[str, list[int]] = {}
        for facts in (True, False):
            for number, rule in enumerate(self.rules):
                if facts != bool(rule.premises):
                    index.setdefault(rule.head, []).append(number)
        return index

    @cached_property
    def index(self) -> Index:
        """Made in one pass and kept in arrays, as a large rule base outgrows the cache."""
        using: defaultdict[str, array[int]] = defaultdict(partial(array, "i"))
        index = Index(using, {}, [], [])
        for number, (premises, head, _) in enumerate(self.rules):
            index.heads.append(head)
            index.sizes.append(len(premises))
            for premise in premises:
                using[premise].append(number)
            if not premises:
                index.facts.setdefault(head, number)
        using.default_factory = None
        return index

    @property
    def using(self) -> Mapping[str, Sequence[int]]:
        return self.index.using

    @property
    def facts(self) -> dict[str, int]:
        return self.index.facts


def conjuncts(formula: Formula) -> tuple[str, ...] | None:
    """The symbols of a conjunction however bracketed, each once; None if it is not one."""
    names: dict[str, None] = {}
    stack = [formula]
    while stack:
        part = stack.pop()
        if isinstance(part, Symbol):
            names[part.name] = None
        elif isinstance(part, And):
            stack += reversed(part.operands)
        elif part is not TRUE:
            return None
    return tuple(names)


def goals_of(query: Formula | None) -> tuple[str, ...] | None:
    """The symbols that the query asks for, or None if it is no conjunction of symbols."""
    return (ABSURD,) if query is None or query is FALSE else conjuncts(query)


def horn_rules(knowledge: KnowledgeBase) -> tuple[Rule, ...]:
    """Raises NotHorn for the first sentence that no set of Horn clauses is equivalent to."""
    rules: list[Rule] = []
    for position, formula in enumerate(knowledge.formulas):
        if not position & 0x3FF:
            check_limits()
        rules += rules_of(formula, position)
    return tuple(rules)


def _one_enough(
    formula: Formula, negative: list[Literal], positive: list[Literal]
) -> list[Literal]:
    """A Horn sentence that entails a clause entails it with one positive literal kept."""
    reasoner = Reasoner()
    reasoner.tell(formula)
    while positive and not reasoner.ask(clause_formula([*negative, positive[0]])):
        model = reasoner.model([literal.symbol for literal in positive])
        positive = [literal for literal in positive if model[literal.symbol]]
    return positive[:1]


def rules_of(formula: Formula, position: int) -> Iterator[Rule]:
    """A sentence as Horn rules. Raises NotHorn if it cannot be written so."""
    body, head = formula.operands if isinstance(formula, Implies) else (TRUE, formula)
    premises, heads = conjuncts(body), goals_of(head)
    if premises is not None and heads is not None:
        yield from (Rule(premises, name, position) for name in heads)
        return
    try:
        clauses = to_clauses(formula)
    except BlowsUp:
        raise NotHorn(position, None) from None
    found: dict[Rule, None] = {}
    for clause in clauses:
        positive = [literal for literal in clause if literal.positive]
        negative = [literal for literal in clause if not literal.positive]
        if len(positive) > 1 and not (positive := _one_enough(formula, negative, positive)):
            raise NotHorn(position, clause)
        name = positive[0].symbol if positive else ABSURD
        found[Rule(tuple(literal.symbol for literal in negative), name, position)] = None
    yield from found
