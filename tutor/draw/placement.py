"""Where to put the nodes of a small graph so that it reads well in character cells."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from functools import lru_cache
from math import ceil, exp, hypot
from random import Random

from tutor.draw.text import Size

Cell = tuple[int, int]
Edge = tuple[int, int]
PITCH = 3  # lines between rows of slots, before the drawing is stretched to its pane


def place(count: int, edges: Iterable[Edge], label: int, size: Size) -> list[Cell]:
    """The centre of each node, for labels `label` cells wide.

    The height only stretches the drawing, so it keeps its shape when a long message takes a row.
    """
    rows = _grid(count, label, size.width)[1]
    pairs = tuple(sorted({(min(edge), max(edge)) for edge in edges}))
    spots = _arranged(count, pairs, label, size.width)
    return [(x, round(y / PITCH * (size.height - 1) / max(1, rows - 1))) for x, y in spots]


def fits(count: int, label: int, size: Size) -> bool:
    """Whether that many nodes leave room for their edges."""
    return label <= size.width and 3 * _grid(count, label, size.width)[1] <= 2 * (size.height + 1)


@lru_cache(maxsize=32)
def _arranged(count: int, edges: tuple[Edge, ...], label: int, width: int) -> list[Cell]:
    """Stress majorisation gives the rough shape; annealing on a grid then undoes crossings."""
    random = Random(0)
    slots = _slots(count, label, width)
    columns, rows = zip(*slots, strict=True)
    spots: list[Cell] = []
    for x, y in _stress(count, edges, random):
        x, y = columns[0] + x * (columns[-1] - columns[0]), rows[0] + y * (rows[-1] - rows[0])
        free = (slot for slot in slots if slot not in spots)
        spots.append(min(free, key=lambda slot: hypot(slot[0] - x, 2 * (slot[1] - y))))
    moves = min(1200, 400_000 // max(1, len(edges) * len(edges) // max(1, count) * 8))
    cost = best_cost = 0.0
    best = list(spots)
    for move in range(moves if edges else 0):
        node, slot = random.randrange(count), random.choice(slots)
        trial = list(spots)
        moved = {node}
        if slot in spots:
            trial[spots.index(slot)] = spots[node]
            moved.add(spots.index(slot))
        trial[node] = slot
        change = _cost(trial, edges, moved, label) - _cost(spots, edges, moved, label)
        if change < 0 or random.random() < exp(-change / (1.5 * (1 - move / moves))):
            spots, cost = trial, cost + change
            if cost < best_cost:
                best, best_cost = spots, cost
    return _in_reading_order(best, columns[0] + columns[-1], rows[-1])


def _in_reading_order(spots: list[Cell], right: int, bottom: int) -> list[Cell]:
    """Mirrored so that the first node is not right of the last, nor below it."""
    across, down = (first > last for first, last in zip(spots[0], spots[-1], strict=True))
    return [(right - x if across else x, bottom - y if down else y) for x, y in spots]


def _grid(count: int, label: int, width: int) -> tuple[int, int]:
    """Columns and rows of slots, most of which stay empty."""
    columns = max(1, min(int(count**0.5) + 4, (width + 3) // (label + 3)))
    return columns, max(min(5, count), ceil(2.5 * count / columns))


def _slots(count: int, label: int, width: int) -> list[Cell]:
    columns, rows = _grid(count, label, width)
    return [
        (label // 2 + column * (width - label) // max(1, columns - 1), row * PITCH)
        for row in range(rows)
        for column in range(columns)
    ]


def _stress(count: int, edges: Sequence[Edge], random: Random) -> list[tuple[float, float]]:
    """Points in the unit square whose distances follow those in the graph."""
    far = [[0 if a == b else count for b in range(count)] for a in range(count)]
    for a, b in edges:
        far[a][b] = far[b][a] = 1
    for via in range(count):
        far = [[min(d, row[via] + e) for d, e in zip(row, far[via], strict=True)] for row in far]
    apart = 1 + max((d for row in far for d in row if d < count), default=1)
    points = [complex(random.random(), random.random()) for _ in range(count)]
    pairs = [(a, b, min(far[a][b], apart)) for a in range(count) for b in range(a)]
    for sweep in range(25):
        random.shuffle(pairs)
        for a, b, distance in pairs:
            gap = points[a] - points[b] or 1e-6
            pull = (
                min(1, 20 * 0.8**sweep / distance**2) * (abs(gap) - distance) / 2 * gap / abs(gap)
            )
            points[a], points[b] = points[a] - pull, points[b] + pull

    def scaled(values: list[float]) -> list[float]:
        return [(value - min(values)) / (max(values) - min(values) or 1) for value in values]

    return list(
        zip(scaled([p.real for p in points]), scaled([p.imag for p in points]), strict=True)
    )


def _cost(spots: list[Cell], edges: Sequence[Edge], moved: set[int], label: int) -> float:
    """The part of the layout's cost that depends on the moved nodes."""
    cost = 0.0
    for a, b in edges:
        (ax, ay), (bx, by) = spots[a], spots[b]
        dx, dy = bx - ax, by - ay
        touched = a in moved or b in moved
        for node in range(len(spots)) if touched else moved:
            x, y = spots[node]
            along = ((x - ax) * dx + 4 * (y - ay) * dy) / (dx * dx + 4 * dy * dy)
            side = abs((x - ax) * dy - (y - ay) * dx)
            if 0 < along < 1 and side < abs(dy) * (label / 2 + 0.5) + abs(dx) * 0.7:
                cost += 25  # an edge through a label looks like two edges
        if not touched:
            continue
        cost += (hypot(dx, 2 * dy) / (2 * label + 4) - 1) ** 2 + (0.3 if dx and dy else 0)
        for c, d in edges:
            if c != a and c != b and d != a and d != b:
                (cx, cy), (ex, ey) = spots[c], spots[d]
                if (dx * (cy - ay) - dy * (cx - ax)) * (dx * (ey - ay) - dy * (ex - ax)) < 0:
                    fx, fy = ex - cx, ey - cy
                    if (fx * (ay - cy) - fy * (ax - cx)) * (fx * (by - cy) - fy * (bx - cx)) < 0:
                        cost += 4 if c in moved or d in moved else 8
    return cost
