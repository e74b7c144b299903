"""Verifies traces of local search by recounting every conflict from the definitions."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from itertools import combinations
from math import exp, isclose

from engine.checker import require, require_one_ending
from engine.csp.constraints import NotEqual
from engine.csp.local import events
from engine.csp.problem import CSP, Assignment, Binding, Constraint, Value
from engine.events import Event
from engine.queens.repair import Filled, Repaired


def check_local_search(csp: CSP, rule: str, trace: Sequence[Event], tenure: int = 0) -> None:
    require_one_ending(trace)
    replay = _Replay(csp, rule, tenure)
    for event in trace:
        replay.check(event)


def check_queens(size: int, trace: Sequence[Event]) -> None:
    """For min-conflicts on counted lines. It takes cubic time, so keep the board small."""
    require_one_ending(trace)
    rows: dict[int, int] = {}

    def attackers(column: int, row: int) -> list[int]:
        return [c for c, r in rows.items() if c != column and abs(r - row) in (0, abs(c - column))]

    def move(column: int, row: int, event: Event) -> list[int]:
        weights = [len(attackers(column, other)) for other in range(1, size + 1)]
        require(weights[row - 1] == min(weights), "not a least attacked row", event)
        rows[column] = row
        return weights

    for event in trace:
        match event:
            case Filled(first, batch):
                require(first == len(rows) + 1, "columns are skipped", event)
                for column, row in enumerate(batch, first):
                    move(column, row, event)
            case Repaired(column, old, new, before, after, histogram):
                require(
                    before and sorted(before) == attackers(column, rows[column]),
                    "wrong attackers",
                    event,
                )
                require(old == rows[column], "not where it stood", event)
                tally = Counter(min(weight, 3) for weight in move(column, new, event))
                require(histogram == tuple(tally[n] for n in range(4)), "wrong weights", event)
                require(sorted(after) == attackers(column, new), "wrong attackers", event)
            case events.Restarted():
                rows.clear()
        attacked = {column: len(attackers(column, row)) for column, row in rows.items()}
        conflicts = sum(attacked.values()) // 2
        require(getattr(event, "conflicts", conflicts) == conflicts, "miscounted", event)
        if isinstance(event, Filled | Repaired):
            require(
                sorted(event.attacked) == [c for c, n in attacked.items() if n],
                "wrong queens",
                event,
            )
        if isinstance(event, events.Satisfied):
            require(len(rows) == size and not conflicts, "not a solution", event)


class _Replay:
    def __init__(self, csp: CSP, rule: str, tenure: int) -> None:
        self.csp, self.rule, self.tenure = csp, rule, tenure
        parts = [part for constraint in csp.constraints for part in constraint.parts()]
        twice = {
            later
            for earlier, later in combinations((p for p in parts if isinstance(p, NotEqual)), 2)
            if set(earlier.scope) == set(later.scope)
        }
        self.parts = [part for part in parts if part not in twice]
        self.clear()

    def clear(self) -> None:
        self.values: dict[str, Value] = {}
        self.weights = dict.fromkeys(self.parts, 1)
        self.left: list[Binding] = []
        self.fewest = len(self.parts)

    def check(self, event: Event) -> None:
        values, now = self.values, len(self._broken(self.values))
        match event:
            case events.Placed(variable, value, how):
                require(
                    variable not in values and value in self.csp.domains[variable],
                    "not a fresh value",
                    event,
                )
                require(how != "greedy" or self._cheapest(variable, value), "not greedy", event)
                values[variable] = value
            case events.Started(conflicts):
                require(len(values) == len(self.csp.domains), "incomplete", event)
                require(conflicts == now, "miscounted", event)
                self.fewest = now
            case events.Picked(variable, costs):
                require(variable in self._conflicted(), "in no conflict", event)
                wanted = [(value, self._cost(variable, value)) for value in self._options(variable)]
                require(list(costs) == wanted, "wrong costs", event)
            case events.Proposed(variable, value, change, temperature, chance):
                require(change == self._change(variable, value), "wrong change", event)
                require(
                    isclose(chance, exp(-max(0, change) / max(temperature, 1e-9))),
                    "wrong chance",
                    event,
                )
            case events.Moved():
                self._moved(event)
            case events.Stayed(variable):
                stays = self.rule == "annealing" or self._cheapest(variable, values[variable])
                require(stays, "a better value was passed over", event)
            case events.Reweighted(parts):
                broken = self._broken(values)
                require([self.parts[n] for n in parts] == broken, "not the broken parts", event)
                for part in broken:
                    self.weights[part] += 1
            case events.Restarted(reason):
                better = any(self._change(*move) < 0 for move in self._moves())
                require(reason != "local-minimum" or not better, "not a local minimum", event)
                self.clear()
            case events.Satisfied():
                require(len(values) == len(self.csp.domains) and not now, "not a solution", event)
            case _:
                require(isinstance(event, events.GaveUp) and now, "an unknown step", event)

    def _moved(self, event: events.Moved) -> None:
        move = event.variable, event.new
        require(
            self.values[event.variable] == event.old and move in self._moves(),
            "no such move",
            event,
        )
        require(event.change == self._change(*move), "wrong change", event)
        if self.rule == "min-conflicts":
            require(self._cheapest(*move), "not the fewest conflicts", event)
        elif self.rule != "annealing":
            tabu = self.left[-self.tenure :] if self.tenure else []
            now, moves = len(self._broken(self.values)), self._moves()
            moves = [
                m for m in moves if m not in tabu or now + self._change(*m) < self.fewest
            ] or moves
            require(move in moves, "a tabu move", event)
            require(
                event.change == min(self._change(*m) for m in moves), "not the best move", event
            )
        self.left.append((event.variable, event.old))
        self.values[event.variable] = event.new
        require(event.conflicts == len(self._broken(self.values)), "miscounted", event)
        self.fewest = min(self.fewest, event.conflicts)

    def _broken(self, row: Assignment) -> list[Constraint]:
        ready = (part for part in self.parts if set(part.scope) <= set(row))
        return [part for part in ready if not part.holds([row[x] for x in part.scope])]

    def _conflicted(self) -> list[str]:
        return [variable for part in self._broken(self.values) for variable in part.scope]

    def _options(self, variable: str) -> list[Value]:
        domain = list(self.csp.domains[variable])
        return [
            v for v in domain if not any(p.scope for p in self._broken({variable: v}))
        ] or domain

    def _moves(self) -> list[Binding]:
        return [(x, v) for x in self._conflicted() for v in self._options(x) if v != self.values[x]]

    def _cost(self, variable: str, value: Value) -> int:
        broken = self._broken({**self.values, variable: value})
        return sum(self.weights[part] for part in broken if variable in part.scope)

    def _change(self, variable: str, value: Value) -> int:
        return self._cost(variable, value) - self._cost(variable, self.values[variable])

    def _cheapest(self, variable: str, value: Value) -> bool:
        return all(
            self._cost(variable, value) <= self._cost(variable, v) for v in self._options(variable)
        )
