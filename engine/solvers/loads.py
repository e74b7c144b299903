"""What tasks that share a resource imply: their work must fit between the first start and the
last end. A solver that knows them only in pairs would have to try every order to see that."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import TypeAlias

from engine.csp.expressions import Expression, Operation, Variable, difference, linear

Task: TypeAlias = tuple[str, int]  # its start and its length


def implied(conditions: Sequence[Expression]) -> Iterator[Expression]:
    """A bound on the span of each machine or resource that the conditions describe."""
    apart: dict[Task, dict[Task, None]] = defaultdict(dict)
    for condition in conditions:
        match condition:
            case Operation("or", (Operation("<=", first), Operation("<=", second))):
                one, other = _precedence(*first), _precedence(*second)
                if one and other and (one[0][0], one[1]) == (other[1], other[0][0]):
                    apart[one[0]][other[0]] = apart[other[0]][one[0]] = None
            case Operation("cumulative", (int(capacity), *rest)):
                tasks = list(zip(rest[::3], rest[1::3], rest[2::3], strict=True))
                fixed = [
                    (s, d, u) for s, d, u in tasks if isinstance(d, int) and isinstance(u, int)
                ]
                if len(fixed) == len(tasks) and (
                    busy := [t for t in fixed if t[1] > 0 and t[2] > 0]
                ):
                    yield _fits(capacity, busy)
    for machine in _machines(apart):
        yield _fits(1, [(Variable(start), length, 1) for start, length in machine])


def _precedence(left: Expression, right: Expression) -> tuple[Task, str] | None:
    """From `A + 3 <= B`: the task (A, 3), and B."""
    gap = linear(difference(left, right))
    if gap is None or sorted(gap.weights.values()) != [-1, 1] or gap.constant <= 0:
        return None
    later, earlier = sorted(gap.weights, key=gap.weights.__getitem__)
    return (earlier, gap.constant), later


def _machines(apart: dict[Task, dict[Task, None]]) -> Iterator[list[Task]]:
    """Groups in which no two tasks may overlap, found greedily."""
    grouped: set[Task] = set()
    for task, rivals in apart.items():
        if task not in grouped:
            machine = [task]
            for rival in rivals:
                if all(rival in apart[member] for member in machine):
                    machine.append(rival)
            grouped.update(machine)
            if len(machine) > 2:
                yield machine


def _fits(capacity: int, tasks: Sequence[tuple[Expression, int, int]]) -> Expression:
    first = Operation("min", tuple(start for start, _, _ in tasks))
    last = Operation("max", tuple(Operation("+", (start, length)) for start, length, _ in tasks))
    work = sum(length * use for _, length, use in tasks)
    return Operation("<=", (-(-work // max(1, capacity)), difference(last, first)))
