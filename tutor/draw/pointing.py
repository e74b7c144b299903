"""Moving a cursor among the targets on a composed screen."""

from __future__ import annotations

from collections.abc import Sequence

from tutor.draw.compose import Box, Placed
from tutor.draw.text import Target

DIRECTIONS = {"left": (-1, 0), "right": (1, 0), "up": (0, -1), "down": (0, 1)}
Spot = tuple[str, Target]  # a pane's title and a target in it


def spots(placed: Sequence[Placed]) -> dict[Spot, Box]:
    """Every target, in the screen's coordinates, whether or not it is scrolled into view."""
    return {
        (one.pane.title, target): box._replace(x=box.x + one.origin[0], y=box.y + one.origin[1])
        for one in placed
        for target, box in one.targets().items()
    }


def towards(placed: Sequence[Placed], start: Spot, direction: str) -> Spot:
    """The nearest target that way, in the same pane if there is one."""
    boxes = spots(placed)
    if start not in boxes:
        return next(iter(boxes), start)
    frames = {one.pane.title: one.box for one in placed}
    here = boxes[start]
    ranked = []
    for order, (spot, box) in enumerate(boxes.items()):
        ahead, aside, drift = _offset(here, box, direction)
        elsewhere = spot[0] != start[0]
        if ahead <= 0 or (
            elsewhere and not _reachable(frames[start[0]], frames[spot[0]], box, direction)
        ):
            continue
        ranked.append((elsewhere, ahead + 3 * aside, drift, order, spot))
    return min(ranked)[-1] if ranked else start


def _reachable(source: Box, pane: Box, target: Box, direction: str) -> bool:
    return _offset(source, pane, direction)[0] > 0 and _holds(pane, target.x, target.y)


def _offset(here: Box, there: Box, direction: str) -> tuple[float, float, float]:
    """Distance ahead, gap to the side and drift of the centres. A row counts as two columns."""
    dx, dy = DIRECTIONS[direction]
    columns = (here.x, here.width, there.x, there.width)
    rows = (2 * here.y, 2 * here.height, 2 * there.y, 2 * there.height)
    (a, a_size, b, b_size), (c, c_size, d, d_size) = (columns, rows) if dx else (rows, columns)
    ahead = (dx or dy) * (b + b_size / 2 - a - a_size / 2)
    aside = max(0, d - c - c_size + 1, c - d - d_size + 1)
    return ahead, aside, abs(d + d_size / 2 - c - c_size / 2)


def pane_at(placed: Sequence[Placed], x: int, y: int) -> Placed | None:
    return next((one for one in placed if _holds(one.box, x, y)), None)


def spot_at(placed: Sequence[Placed], x: int, y: int) -> Spot | None:
    """The target under the mouse, or one close by."""
    pane = pane_at(placed, x, y)
    distances = {
        spot: max(0, b.x - x, x - b.x - b.width + 1) + 2 * max(0, b.y - y, y - b.y - b.height + 1)
        for spot, b in spots([pane] if pane else []).items()
    }
    nearest = min(distances, key=distances.__getitem__, default=None)
    return nearest if nearest and distances[nearest] <= 8 else None


def _holds(box: Box, x: int, y: int) -> bool:
    return box.x <= x < box.x + box.width and box.y <= y < box.y + box.height
