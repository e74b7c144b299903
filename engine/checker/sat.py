"""Replays the traces of DPLL, CDCL and local search."""

from __future__ import annotations

from collections.abc import Iterable, Sequence

from engine.checker import require
from engine.events import Event
from engine.sat import events


def check_search(variables: int, clauses: Sequence[Sequence[int]], trace: Iterable[Event]) -> None:
    """For DPLL and CDCL. A count that was multiplied over components is not added up again."""
    replay, last = _Search(variables, clauses), None
    for event in trace:
        require(last is None or not last.final, "a step follows the conclusion", event)
        replay.assignment(event)
        replay.ending(event)
        replay.component(event)
        replay.learning(event)
        last = event
    require(last is not None and last.final, "the trace has no conclusion")


class _Search:
    def __init__(self, variables: int, clauses: Sequence[Sequence[int]]) -> None:
        self.variables, self.given = variables, [set(clause) for clause in clauses]
        self.clauses = dict(enumerate(self.given))
        self.trail: list[int] = []
        self.choices: list[int] = []  # decisions whose other value is untried
        self.reasons: dict[int, set[int]] = {}
        self.closed = False  # the branch has ended in a conflict, or its models are counted
        self.resolvent: set[int] | None = None
        self.parts: dict[tuple[int, ...], tuple[int, list[set[int]]]] = {}
        self.models = 0

    def left(self, clause: set[int]) -> set[int] | None:
        return clause - {-x for x in self.trail} if clause.isdisjoint(self.trail) else None

    def open(self) -> list[set[int]]:
        return [left for left in map(self.left, self.given) if left is not None]

    def level(self, literal: int) -> int:
        return sum(x in self.choices for x in self.trail[: self.trail.index(literal) + 1])

    def cut(self, length: int) -> None:
        del self.trail[length:]
        self.choices = [x for x in self.choices if x in self.trail]
        self.reasons = {x: clause for x, clause in self.reasons.items() if x in self.trail}
        self.closed, self.resolvent = False, None

    def assignment(self, event: Event) -> None:
        match event:
            case events.Decided(literal):
                self.choices.append(literal)
            case events.Propagated(literal, number):
                require(number in self.clauses, "there is no such clause", event)
                require(self.left(self.clauses[number]) == {literal}, "not a unit clause", event)
                self.reasons[literal] = self.clauses[number]
            case events.PureAssigned(literal):
                present = {x for left in self.open() for x in left}
                require(literal in present and -literal not in present, "not pure", event)
            case events.Backtracked(literal):
                require(self.closed, "the branch is not finished", event)
                require(self.choices[-1:] == [-literal], "not the latest open decision", event)
                self.cut(self.trail.index(-literal))
            case events.Simplified(literal, satisfied, shortened):
                before = [(n, c) for n, c in enumerate(self.given) if c.isdisjoint(self.trail[:-1])]
                true = tuple(n for n, c in before if literal in c)
                shorter = tuple(n for n, c in before if -literal in c and literal not in c)
                require((satisfied, shortened) == (true, shorter), "wrong clauses", event)
                return
            case _:
                return
        require(abs(literal) not in map(abs, self.trail), "the symbol has a value", event)
        self.trail.append(literal)

    def ending(self, event: Event) -> None:
        match event:
            case events.Conflict(number):
                require(self.left(self.clauses[number]) == set(), "the clause is not false", event)
                self.closed, self.resolvent = True, self.clauses[number]
            case events.ModelsFound(free):
                whole = not self.open() and free == self.variables - len(self.trail)
                require(whole or self.parts, "these are not models", event)
                self.closed, self.models = True, self.models + 2**free
            case events.Satisfied():
                require(not self.open(), "a clause is not true", event)
            case events.Unsatisfiable() | events.Counted():
                require((self.closed and not self.choices) or self._product(), "unfinished", event)
                claimed = event.models if isinstance(event, events.Counted) else 0
                require(claimed == self.models or self._product(), "the count is wrong", event)

    def _product(self) -> bool:
        return bool(self.parts and self.models) and not self.choices

    def component(self, event: Event) -> None:
        match event:
            case events.ComponentStarted(symbols):
                inside = {x for symbol in symbols for x in (symbol, -symbol)}
                touching = [c for c in self.given if (self.left(c) or set()) & inside]
                apart = all((self.left(c) or set()) <= inside for c in touching)
                require(apart, "a clause joins the component to the rest", event)
                self.parts[symbols], self.closed = (len(self.trail), touching), False
            case events.ComponentSolved(symbols, models):
                start, clauses = self.parts[symbols]
                require({abs(x) for x in self.trail[start:]} <= set(symbols), "strayed", event)
                if models is None:
                    require(all(self.left(c) is None for c in clauses), "it is not solved", event)
                    self.choices = [x for x in self.choices if x in self.trail[:start]]
                else:
                    self.cut(start)
                    self.closed = True

    def learning(self, event: Event) -> None:
        clause = self.resolvent or set()
        match event:
            case events.WatchMoved(number, old, new):
                require({old, new} <= self.clauses[number], "not the clause's literals", event)
                require(-old in self.trail and -new not in self.trail, "a needless move", event)
            case events.Resolved(literal, number, resolvent):
                reason = self.clauses[number]
                require(-literal in clause and literal in reason, "no complementary pair", event)
                self.resolvent = (clause - {-literal}) | (reason - {literal})
                require(set(resolvent) == self.resolvent, "the wrong resolvent", event)
            case events.Minimised(dropped, resolvent):
                for x in dropped:
                    require(-x in self.reasons, "a decision cannot be dropped", event)
                    extra = self.reasons[-x] - {-x} - clause
                    require(not any(self.level(-y) for y in extra), "it is needed", event)
                self.resolvent = clause - set(dropped)
                require(set(resolvent) == self.resolvent, "the wrong clause is left", event)
            case events.Learned(number, literals):
                require(set(literals) == self.resolvent, "the clause was not derived", event)
                top = [x for x in literals if self.level(-x) == len(self.choices)]
                require(top == [literals[0]], "the clause is not asserting", event)
                self.clauses[number] = clause
            case events.Blocked(number, literals):
                against = {-x for x in self.choices}
                require(self.closed and set(literals) == against, "it blocks too much", event)
                self.clauses[number] = self.resolvent = against
            case events.Backjumped(level, origin):
                levels = [0, *sorted(self.level(-x) for x in clause)]
                require(levels[-2:] == [level, origin], "the wrong level", event)
                self.cut(self.trail.index(self.choices[level]))
            case events.Restarted():
                self.cut(self.trail.index(self.choices[0]))
            case events.Deleted(numbers):
                for number in numbers:
                    gone = self.clauses.pop(number)
                    needed = any(gone is reason for reason in self.reasons.values())
                    require(number >= len(self.given) and not needed, "it is needed", event)


def check_walk(clauses: Sequence[Sequence[int]], trace: Iterable[Event]) -> None:
    """For local search: every count, and that each flip keeps to the rule it names."""
    true: set[int] = set()
    picked: int | None = None
    last = None

    def false(model: set[int]) -> set[int]:
        return {n for n, c in enumerate(clauses) if all((abs(x) in model) != (x > 0) for x in c)}

    def counts(symbol: int) -> tuple[int, int]:
        before, after = false(true), false(true ^ {symbol})
        return len(before - after), len(after - before)

    for event in trace:
        match last := event:
            case events.Randomised(symbols):
                true, picked = set(symbols), None
            case events.ClausePicked(picked):
                require(picked in false(true), "the clause is not false", event)
            case events.Scored(symbol, makes, breaks):
                require(counts(symbol) == (makes, breaks), "wrong counts", event)
            case events.Flipped(literal, rule, makes, breaks):
                among = clauses if picked is None else [clauses[picked]]
                rivals = {abs(x): counts(abs(x)) for clause in among for x in clause}
                require(rivals.get(abs(literal)) == (makes, breaks), "wrong counts", event)
                require((abs(literal) in true) == (literal < 0), "it has that value", event)
                kept = {
                    "best": makes - breaks == max(m - b for m, b in rivals.values()),
                    "least-break": breaks == min(b for _, b in rivals.values()),
                    "free": not breaks,
                }
                require(kept.get(rule, picked is not None), "the rule was not kept", event)
                true, picked = true ^ {abs(literal)}, None
            case events.Satisfied():
                require(not false(true), "a clause is false", event)
    require(isinstance(last, events.Satisfied | events.GaveUp), "the wrong conclusion", last)
