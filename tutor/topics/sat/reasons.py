"""Why a literal is on the trail, and why a clause stands as it does."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from functools import partial

from engine.sat.trail import Trail
from tutor.draw.text import Target, Text, counted, fill
from tutor.study.reasons import Answer, Question
from tutor.topics.sat.facts import solvable_question, typed_literal
from tutor.topics.sat.tree import SearchTree
from tutor.topics.sat.words import (
    Words,
    clause_target,
    pointed_clause,
    pointed_literal,
    symbol_target,
)

MAX_GROUNDS = 40


@dataclass(frozen=True)
class TrailReasons:
    """Answers questions about the literals and clauses of a search in progress."""

    words: Words
    trail: Trail
    tree: SearchTree | None = None
    sources: Mapping[int, tuple[int, ...]] = field(default_factory=dict)  # of learned clauses

    def questions(self, target: Target) -> list[Question]:
        if target is None:
            return [solvable_question(self.words)]
        return list(self._about(pointed_literal(target), pointed_clause(target)))

    def _about(self, literal: int | None, number: int | None) -> Iterator[Question]:
        words, trail = self.words, self.trail
        if literal and trail.value[literal] is not None:
            literal = trail.entry(literal).literal
            asked: Text = fill("Why is {} {}?", words.symbol(literal), words.value(literal))
            yield Question(asked, partial(self.why_set, literal))
            if any(map(trail.causes, trail.causes(literal))):
                yield Question("What is the whole chain?", partial(self.chain, literal))
        if number is not None and (number < len(words.cnf.clauses) or number in trail.learned):
            left = trail.left(trail.clause(number))
            status = "true" if left is None else ("false", "unit", "open")[min(2, len(left))]
            label = words.label(number)
            yield Question(f"Why is {label} {status}?", partial(self.why_status, number))
            if number in self.sources:
                yield Question(f"How was {label} learned?", partial(self.why_learned, number))

    def ask(self, fact: str) -> Answer | None:
        literal = typed_literal(self.words.problem, fact)
        return self.why_set(literal) if literal and self.trail.value[literal] else None

    def forcing(self, literal: int, number: int) -> Text:
        words, clause = self.words, self.trail.clause(number)
        cited, causes = words.cite(number, clause), [-x for x in clause if x != literal]
        must: Text = fill("{} must be {}.", words.symbol(literal), words.value(literal))
        if not causes:
            return fill("{} is a unit clause: it has just one literal. So {}", cited, must)
        return [
            fill("{} is a unit clause: as {}, only ", cited, words.falsifying(causes)),
            fill("{} is left to make it true. So {}", words.bold(literal), must),
        ]

    def settled_by(self, literal: int) -> list[int]:
        """The clauses that were still open when this literal made them true."""
        trail, position = self.trail, self.trail.entry(literal).position
        return [
            number
            for number in trail.cnf.occurrences[literal]
            if not any(
                trail.value[x] and trail.entry(x).position < position for x in trail.clause(number)
            )
        ]

    def purity(self, literal: int) -> Text:
        words = self.words
        return [
            fill(
                "{} is pure: the open clauses hold {} (", words.symbol(literal), words.bold(literal)
            ),
            [words.labels(self.settled_by(literal)), ") but never ", words.bold(-literal)],
            fill(". Making it {} cannot make any of them false.", words.value(literal)),
        ]

    def why_set(self, literal: int) -> Answer:
        words, trail, entry = self.words, self.trail, self.trail.entry(literal)
        if entry.clause is not None:
            causes = trail.causes(literal)
            grounds = [self._clause(entry.clause), *map(self._literal, causes)]
            marks = [clause_target(entry.clause), *map(symbol_target, causes)]
            return Answer(self.forcing(literal, entry.clause), grounds, marks)
        if entry.kind == "pure":
            closed = trail.cnf.occurrences[-literal][:MAX_GROUNDS]
            grounds = [
                Question([words.cite(n), " was already true"], partial(self.why_status, n))
                for n in closed
            ]
            text = [self.purity(literal), " It is a safe choice, not a consequence."]
            return Answer(text, grounds, list(map(clause_target, self.settled_by(literal))))
        if entry.kind == "decision":
            guess = f"It is the guess that opened level {entry.level}. Nothing forced it."
            return Answer(guess, marks=[symbol_target(literal)])
        tried = self.tree.first_try(literal) if self.tree else None
        first: Text = fill("The guess that {} came first", words.fact(-literal))
        if tried is None or tried.solved or not tried.conflicts:
            return Answer([first, ", and the search below it is finished."])
        some = "such as these" if tried.size > len(tried.conflicts) * 2 else "among these"
        ending = f", and every branch below it ended in a false clause, {some}."
        ending = ending if tried.size > 1 else ", and it led to this clause being false."
        marks = list(map(clause_target, tried.conflicts))
        return Answer([first, ending], list(map(self._clause, tried.conflicts)), marks)

    def chain(self, literal: int) -> Answer:
        """Everything it rests on, in the order it was set."""
        words, trail = self.words, self.trail
        needed = {literal}
        for earlier in reversed(trail.trail):
            if earlier in needed:
                needed.update(trail.causes(earlier))
        entries = [trail.entry(x) for x in trail.trail if x in needed]
        kinds = {"decision": "a guess", "second": "a second try", "pure": "as it is pure"}
        grounds = []
        for x, kind, _, _, number in entries[-MAX_GROUNDS:]:
            how = (
                kinds[kind] if number is None else ["by ", words.cite(number, trail.clause(number))]
            )
            grounds.append(Question([words.fact(x), ", ", how], partial(self.why_set, x)))
        text = f"The chain has {counted(len(entries), 'link')}, each resting on those before."
        if len(entries) > MAX_GROUNDS:
            text += f" These are the last {MAX_GROUNDS}."
        marks = [clause_target(entry.clause) for entry in entries if entry.clause is not None]
        return Answer(text, grounds, marks)

    def why_status(self, number: int) -> Answer:
        words, trail = self.words, self.trail
        clause = trail.clause(number)
        cited, left = words.cite(number, clause), trail.left(clause)
        facts = [-literal for literal in clause if trail.value[literal] is False]
        text: Text
        if left is None:
            true = (literal for literal in clause if trail.value[literal])
            facts = [min(true, key=lambda literal: trail.entry(literal).position)]
            text = fill(
                "{} has a true literal, {}, and one is enough.", cited, words.bold(facts[0])
            )
        elif left:
            text = fill(
                "{} has no true literal yet. It needs {}.", cited, words.literals(left, "or")
            )
        else:
            text = [cited, " has no literal left that could make it true."]
        return Answer(text, list(map(self._literal, facts[:MAX_GROUNDS])), [clause_target(number)])

    def why_learned(self, number: int) -> Answer:
        sources = self.sources[number]
        text: Text = [
            [
                self.words.labels(sources[:1]),
                " was false, and resolving it with the reasons for its",
            ],
            fill(" literals gave {}.", self.words.cite(number, self.trail.clause(number))),
        ]
        grounds = list(map(self._clause, sources[:MAX_GROUNDS]))
        return Answer(text, grounds, list(map(clause_target, sources)))

    def _literal(self, literal: int) -> Question:
        return Question(self.words.fact(literal), partial(self.why_set, literal))

    def _clause(self, number: int) -> Question:
        words, learned = self.words, self.trail.learned
        if number < len(words.cnf.clauses):
            return Question(words.listed(number))
        if number not in learned:
            return Question(
                words.label(number), lambda: Answer("It was learned, and later deleted.")
            )
        added = Answer("It was added after a conflict, or to rule out a model already counted.")
        answer = partial(self.why_learned, number) if number in self.sources else lambda: added
        return Question(words.listed(number, learned[number]), answer)
