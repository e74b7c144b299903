"""Reading and generating knowledge bases of Horn clauses."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from random import Random

from engine.limits import Refused
from engine.logic.clauses import clause_formula
from engine.logic.horn.program import NotHorn, Program, goals_of, horn_rules
from engine.logic.knowledge import KnowledgeBase
from puzzles.logic.sentences import read_sentences
from puzzles.text.source import Source, quoted

MAX_SIZE = 100_000
_ELSEWHERE = "Resolution takes any sentence: use tutor resolution."


@dataclass(frozen=True)
class HornBase(KnowledgeBase):
    """A knowledge base that chaining can run on, as its sentences are Horn clauses."""

    @cached_property
    def program(self) -> Program:
        """Raises NotHorn."""
        if (goals := goals_of(self.query)) is None:
            cause = f"the query {quoted(str(self.query))} is not a symbol or a conjunction of them"
            raise Refused(cause, f"Chaining over Horn clauses proves only those. {_ELSEWHERE}")
        return Program(horn_rules(self), goals)


def read_horn(source: Source, query: str | None = None, vocabulary: Sequence[str] = ()) -> HornBase:
    """Sentences as usual. The first that is no Horn clause is refused by its line."""
    read = read_sentences(source, query, vocabulary=vocabulary, horn=True)
    knowledge = HornBase(read.sentences, read.query, read.declared)
    try:
        _ = knowledge.program
    except NotHorn as fault:
        cause = "this sentence passes the limit on clauses, so it cannot be read as Horn clauses"
        if fault.clause is not None:
            clause = quoted(str(clause_formula(fault.clause)))
            cause = f"this is not a Horn clause: {clause} has more than one positive literal"
        raise source.error(cause, _ELSEWHERE, read.sentences[fault.sentence].line) from None
    except Refused as fault:
        asking = (row.number for row in source.rows() if row.text.lstrip().startswith("?"))
        line = next(asking, 0) if query is None else 0
        raise source.error(fault.cause, fault.fix, line) from None
    return knowledge


def random_horn(size: int, random: Random, *, loops: int = 0, dead_ends: int = 1) -> str:
    """A query that takes `size` rules to prove, among loops, dead ends and unneeded rules."""
    facts = 2 + (size > 3)
    total = facts + size + 2 * dead_ends
    letters = list("ABCDEGHJKLMNPQRSUWXYZ")
    names = letters[:total] if total <= len(letters) else [f"p{n}" for n in range(1, total + 1)]
    random.shuffle(names)
    chain, spare = names[: facts + size], names[facts + size :]
    rules = []
    for place in range(facts, len(chain)):
        other = chain[random.randrange(max(0, place - 5), place - 1)]
        rules.append(([chain[place - 1], other][: random.choice([1, 2, 2])], chain[place]))
    for missing, unneeded in zip(spare[::2], spare[1::2], strict=True):
        place = random.randrange(facts, len(chain))
        rules.append(([random.choice(chain[:place]), missing], chain[place]))
        rules.append(([random.choice(chain[:-1])], unneeded))
    for _ in range(loops if size > 1 else 0):
        early, late = sorted(random.sample(range(facts, len(chain)), 2))
        rules.append(([random.choice(chain[:facts]), chain[late]], chain[early]))
    random.shuffle(rules)
    lines = dict.fromkeys(f"{' & '.join(sorted(body))} => {head}" for body, head in rules)
    return "\n".join([*lines, *sorted(chain[:facts]), f"? {chain[-1]}"]) + "\n"
