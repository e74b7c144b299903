"""The pictures that a model can ask for with `show`."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import partial
from itertools import pairwise

from engine.csp.problem import Value
from puzzles.csp.pictures import Sketch, square
from tutor.draw.canvas import Canvas
from tutor.draw.layout import FRAME, Pane, Picture
from tutor.draw.text import Line, Size, Span, Text, cells, flow, join, line, pad
from tutor.families.csp.model import Model, Shown
from tutor.topics.csp import figures
from tutor.topics.csp.gantt import gantt
from tutor.topics.csp.scene import Scene

MARKS: dict[tuple[Value, ...], str] = {(): "✗", (0,): "·", (1,): "♞", (0, 1): "?"}


def timetable(scene: Scene, size: Size) -> Picture:
    days, times = scene.sketches[0].heading, [entry[0] for entry in scene.entries]
    margin = max(map(cells, times))
    wide = max(4, min(14, (size.width - margin - 1) // len(days) - 1))
    tall = max(1, min(4, (size.height - 4) // len(times) - 1))
    lit = [*scene.shown.focus, *scene.shown.clashes]

    def cell(slot: int, row: int) -> Line:
        here = [x for x in scene.domains if scene.settled(x) == slot]
        if row < len(here):
            return scene.label(here[row], pad(here[row], wide, "centre"), "done")
        hopeful = [x for x in lit if x not in here and slot in scene.left(x)]
        note = f"{slot} {hopeful[0]}?" if hopeful else str(slot)
        return pad(Span(note if row == tall - 1 else "", "warn" if hopeful else "dim"), wide)

    def rule(joints: str) -> Line:
        return line(
            " " * margin,
            Span(joints[0] + joints[1].join(["─" * wide] * len(days)) + joints[2], "border"),
        )

    rows = [line(" " * margin, [[" ", pad(Span(day, "bold"), wide, "centre")] for day in days])]
    wall = Span("│", "border")
    for period, time in enumerate(times):
        rows.append(rule("├┼┤" if period else "┌┬┐"))
        for row in range(tall):
            slots = (cell(day * len(times) + period + 1, row) for day in range(len(days)))
            rows.append(
                line(pad("" if row else time, margin, "right"), wall, join(wall, slots), wall)
            )
    waiting = [scene.label(x) for x in scene.domains if scene.settled(x) is None]
    return Picture([*rows, rule("└┴┘"), [], join(" ", waiting)])


def tour(scene: Scene, size: Size) -> Picture:
    places = {name: (int(x), int(y)) for name, x, y in scene.entries}
    stops = [x for x, values in scene.domains.items() if isinstance(values[0], str)]
    wide = max(map(cells, places)) + 3
    right, bottom = (max(1, *axis) for axis in zip(*places.values(), strict=True))
    scale = max(0.01, min((size.width - wide - 1) / 2 / right, (size.height - 3) / bottom))
    spots = {
        name: (round(2 * scale * x) + wide // 2, round(scale * y))
        for name, (x, y) in places.items()
    }
    canvas = Canvas(round(2 * scale * right) + wide + 1, round(scale * bottom) + 1)
    route = [scene.settled(stop) for stop in stops]
    for a, b in pairwise([*route, route[0]]):
        if a is not None and b is not None:
            (ax, ay), (bx, by) = spots[str(a)], spots[str(b)]
            canvas.segment((ax + 0.5, ay + 0.5), (bx + 0.5, by + 0.5), "good")
    for name, (x, y) in spots.items():
        text = line(Span(f" {name} ", "reverse"))
        if name in route:
            text = scene.label(stops[route.index(name)], f" {route.index(name) + 1} {name}", "done")
        canvas.put(x - wide // 2, y, text)
    order = join(Span(" → ", "dim"), map(scene.label, stops))
    return Picture([*canvas.lines(), [], order], centred=True)


def knights(scene: Scene, size: Size) -> Picture:
    at = {spot: name for name in scene.domains if (spot := square(name))}
    if scene.arguments:  # row 1 is at the top, as in a table
        grid = scene.arguments[0][::-1]
        at = {(file, rank): x.name for rank, row in enumerate(grid) for file, x in enumerate(row)}
    files, ranks = (max(axis) + 1 for axis in zip(*at, strict=True))
    tall = 3 if 3 * ranks < size.height and 7 * files + 2 <= size.width else 1
    wide, rows = 2 * tall + 1, []
    for rank in reversed(range(ranks)):
        for row in range(tall):
            middle = row == tall // 2
            number = ranks - rank if scene.arguments else rank + 1
            squares: list[Text] = [Span(f"{number:<2}" if middle else "  ", "dim")]
            for file in range(files):
                name = at.get((file, rank))
                ground = f"fg:black bg:land{(file + rank + 1) % 2}"
                if name is None:
                    squares.append(" " * wide)
                    continue
                mark = MARKS[tuple(scene.left(name))]
                body = (mark if middle else "").center(wide)
                squares.append(
                    scene.label(name, body, ground)
                    if middle
                    else Span(body, scene.shown.style(name) or ground)
                )
            rows.append(line(squares))
    letters = "".join(
        name.center(wide)
        for name in (str(n + 1) if scene.arguments else chr(ord("a") + n) for n in range(files))
    )
    return Picture([*rows, line(Span(f"  {letters}", "dim"))], centred=True)


def crossword(scene: Scene, size: Size) -> Picture:
    squares: dict[tuple[int, int], list[tuple[str, int]]] = {}
    for name, row, column, way in scene.entries:
        for n in range(max(len(str(word)) for word in scene.domains[name])):
            spot = (
                int(column) - 1 + (n if way == "across" else 0),
                int(row) - 1 + (n if way == "down" else 0),
            )
            squares.setdefault(spot, []).append((name, n))
    columns, rows = (max(axis) + 1 for axis in zip(*squares, strict=True))
    tall = 2 if 2 * rows + 2 <= size.height else 1
    canvas = Canvas(4 * columns - 1, tall * (rows - 1) + 1)
    for (x, y), users in squares.items():
        words = [(scene.settled(name), n) for name, n in users]
        letters = {str(word)[n : n + 1] for word, n in words if word is not None}
        text = "✗" if len(letters) > 1 else "".join(letters) or "·"
        lit = [style for name, _ in users if (style := scene.shown.style(name))]
        canvas.put(4 * x, tall * y, Span(f" {text} ", f"bold {max(lit, default='reverse')}"))
    return Picture(
        [*canvas.lines(), [], *flow((scene.label(x) for x, *_ in scene.entries), size.width, " ")],
        centred=True,
    )


# kind: how to draw it, its title, its legend, and the width it wants on a small screen
_KINDS: dict[str, tuple[Callable[[Scene, Size], Picture], str, str, int]] = {
    "gantt": (gantt, "Gantt chart", "░ may start  ■ fixed", 38),
    "timetable": (timetable, "Timetable", "", 35),
    "tour": (tour, "Tour", "", 34),
    "knights": (knights, "Board", "♞ 1  · 0  ? open", 32),
    "crossword": (crossword, "Crossword", "", 30),
}
_COMPUTED = _KINDS | {
    "gantt": (figures.shop, *_KINDS["gantt"][1:]),
    "tour": (figures.round_trip, *_KINDS["tour"][1:]),
    "timetable": (figures.week, "Timetable", "", 38),
    "plan": (figures.plan, "Floor plan", "", 36),
}


def picture_pane(model: Model, sketches: Sequence[Sketch], shown: Shown, room: Size) -> Pane:
    draw, title, note, wide = (_COMPUTED if sketches[0].arguments else _KINDS)[sketches[0].kind]
    size = max(wide + FRAME.width, room.width * (wide + FRAME.width) // 80)
    return Pane(title, partial(draw, Scene(model, sketches, shown)), note, size)
