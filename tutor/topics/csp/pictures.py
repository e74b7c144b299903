"""The pictures that a model can ask for with `show`."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import partial
from itertools import pairwise

from engine.csp.problem import Value
from puzzles.csp_pictures import Sketch, square
from tutor.draw.canvas import Canvas
from tutor.draw.layout import FRAME, Pane, Picture
from tutor.draw.text import Line, Size, Span, Text, cells, join, line, pad, styled
from tutor.families.csp.model import Model, Shown, variable_target

HUES = ("cyan", "orange", "green", "purple", "yellow", "pink")
MARKS: dict[tuple[Value, ...], str] = {(): "✗", (0,): "·", (1,): "♞", (0, 1): "?"}


class Scene:
    def __init__(self, model: Model, sketches: Sequence[Sketch], shown: Shown) -> None:
        self.model, self.sketches, self.shown = model, sketches, shown
        self.domains, self.entries = model.csp.domains, sketches[0].entries

    def left(self, variable: str) -> Sequence[Value]:
        if variable in self.shown.assignment:
            return (self.shown.assignment[variable],)
        return (self.shown.candidates or self.domains.__getitem__)(variable)

    def settled(self, variable: str) -> Value | None:
        values = self.left(variable)
        return values[0] if len(values) == 1 else None

    def label(self, variable: str, text: Text | None = None, style: str = "") -> Line:
        look = f"bold {self.shown.style(variable) or style}"
        return styled(variable if text is None else text, look, variable_target(variable))

    def gantt(self, size: Size) -> Picture:
        """A row for each task; below them, one for each named resource."""
        groups = [[(name, int(length)) for name, length in s.entries] for s in self.sketches]
        tasks = [(*task, HUES[n % len(HUES)]) for n, group in enumerate(groups) for task in group]
        lanes = [" ".join(sketch.heading) for sketch in self.sketches]
        names = min(12, max(map(cells, [*lanes, *(task[0] for task in tasks)])))
        first = min(int(self.domains[name][0]) for name, _, _ in tasks)
        # Long tasks cannot start late, so the axis need not allow for that.
        last = max(int(self.domains[name][-1]) for name, _, _ in tasks) + max(1, tasks[-1][1])
        room = max(4, size.width - names - 1)
        scale = room // (last - first) or room / (last - first)

        def column(time: Value, later: int = 0) -> int:
            return int((int(time) + later - first) * scale)

        def bar(canvas: Canvas, name: str, length: int, hue: str, text: str) -> None:
            if (start := self.settled(name)) is not None:
                extent = max(1, column(start, length) - column(start))
                body = (text if len(text) <= extent else "").ljust(extent, "■" if length else "◆")
                canvas.put(
                    column(start), 0, Span(body, f"fg:{hue} reverse" if text else f"fg:{hue}")
                )

        rows: list[Line] = []
        for name, length, hue in tasks:
            canvas, values = Canvas(room, 1), self.left(name)
            if len(values) > 1:
                low, high = column(values[0]), column(values[-1], length)
                canvas.put(low, 0, Span("·" * max(1, min(room, high - low)), f"fg:{hue}"))
                for start in values[:: len(values) // room + 1]:
                    canvas.put(column(start), 0, Span("░" * max(1, int(scale)), f"fg:{hue}"))
            bar(canvas, name, length, hue, "")
            rows.append(
                line(
                    pad(self.label(name), names),
                    " ",
                    canvas.lines()[0] if values else Span("✗ no time left", "bad"),
                )
            )
        rows += [[]] * any(lanes)
        for number, (lane, group) in enumerate(zip(lanes, groups, strict=True)):
            canvas = Canvas(room, 1)
            for name, length in group:
                bar(canvas, name, length, HUES[number % len(HUES)], name)
            rows += [line(pad(lane, names), " ", canvas.lines()[0])] * bool(lane)
        axis, step = Canvas(room, 1), 5
        while step * scale < len(str(last)) + 2:
            step *= 2
        for time in (first, *range((first // step + 1) * step, last, step)):
            if time == first or column(time) > len(str(first)):
                axis.put(column(time), 0, Span(str(time), "dim"))
        active = (
            n for n, task in enumerate(tasks) if task[0] in (*self.shown.focus, *self.shown.clashes)
        )
        return Picture(
            [line(" " * (names + 1), axis.lines()[0]), *rows], row=next(active, 0) + 1, header=1
        )

    def timetable(self, size: Size) -> Picture:
        days, times = self.sketches[0].heading, [entry[0] for entry in self.entries]
        margin = max(map(cells, times))
        wide = max(4, min(14, (size.width - margin - 1) // len(days) - 1))
        tall = max(1, min(4, (size.height - 4) // len(times) - 1))
        lit = [*self.shown.focus, *self.shown.clashes]

        def cell(slot: int, row: int) -> Line:
            here = [x for x in self.domains if self.settled(x) == slot]
            if row < len(here):
                return self.label(here[row], pad(here[row], wide, "centre"), "done")
            hopeful = [x for x in lit if x not in here and slot in self.left(x)]
            note = f"{slot} {hopeful[0]}?" if hopeful else str(slot)
            return pad(Span(note * (row == tall - 1), "warn" if hopeful else "dim"), wide)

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
                    line(pad(time * (not row), margin, "right"), wall, join(wall, slots), wall)
                )
        waiting = [self.label(x) for x in self.domains if self.settled(x) is None]
        return Picture([*rows, rule("└┴┘"), [], join(" ", waiting)])

    def tour(self, size: Size) -> Picture:
        places = {name: (int(x), int(y)) for name, x, y in self.entries}
        stops = [x for x, values in self.domains.items() if isinstance(values[0], str)]
        wide = max(map(cells, places)) + 3
        right, bottom = (max(1, *axis) for axis in zip(*places.values(), strict=True))
        scale = max(0.01, min((size.width - wide - 1) / 2 / right, (size.height - 3) / bottom))
        spots = {
            name: (round(2 * scale * x) + wide // 2, round(scale * y))
            for name, (x, y) in places.items()
        }
        canvas = Canvas(round(2 * scale * right) + wide + 1, round(scale * bottom) + 1)
        route = [self.settled(stop) for stop in stops]
        for a, b in pairwise([*route, route[0]]):
            if a is not None and b is not None:
                (ax, ay), (bx, by) = spots[str(a)], spots[str(b)]
                canvas.segment((ax + 0.5, ay + 0.5), (bx + 0.5, by + 0.5), "good")
        for name, (x, y) in spots.items():
            text = line(Span(f" {name} ", "reverse"))
            if name in route:
                text = self.label(
                    stops[route.index(name)], f" {route.index(name) + 1} {name}", "done"
                )
            canvas.put(x - wide // 2, y, text)
        order = join(Span(" → ", "dim"), map(self.label, stops))
        return Picture([*canvas.lines(), [], order], centred=True)

    def knights(self, size: Size) -> Picture:
        at = {spot: name for name in self.domains if (spot := square(name))}
        files, ranks = (max(axis) + 1 for axis in zip(*at, strict=True))
        tall = 3 if 3 * ranks < size.height and 7 * files + 2 <= size.width else 1
        wide, rows = 2 * tall + 1, []
        for rank in reversed(range(ranks)):
            for row in range(tall):
                middle = row == tall // 2
                squares: list[Text] = [Span(f"{rank + 1} " if middle else "  ", "dim")]
                for file in range(files):
                    name = at.get((file, rank))
                    ground = f"fg:black bg:land{(file + rank + 1) % 2}"
                    if name is None:
                        squares.append(" " * wide)
                        continue
                    mark = MARKS[tuple(self.left(name))]
                    body = (mark * middle).center(wide)
                    squares.append(
                        self.label(name, body, ground)
                        if middle
                        else Span(body, self.shown.style(name) or ground)
                    )
                rows.append(line(squares))
        letters = "".join(chr(ord("a") + file).center(wide) for file in range(files))
        return Picture([*rows, line(Span(f"  {letters}", "dim"))], centred=True)

    def crossword(self, size: Size) -> Picture:
        squares: dict[tuple[int, int], list[tuple[str, int]]] = {}
        for name, row, column, way in self.entries:
            for n in range(max(len(str(word)) for word in self.domains[name])):
                spot = (int(column) - 1 + n * (way == "across"), int(row) - 1 + n * (way == "down"))
                squares.setdefault(spot, []).append((name, n))
        columns, rows = (max(axis) + 1 for axis in zip(*squares, strict=True))
        tall = 2 if 2 * rows + 2 <= size.height else 1
        canvas = Canvas(4 * columns - 1, tall * (rows - 1) + 1)
        for (x, y), users in squares.items():
            words = [(self.settled(name), n) for name, n in users]
            letters = {str(word)[n : n + 1] for word, n in words if word is not None}
            text = "✗" if len(letters) > 1 else "".join(letters) or "·"
            lit = [style for name, _ in users if (style := self.shown.style(name))]
            canvas.put(4 * x, tall * y, Span(f" {text} ", f"bold {max(lit, default='reverse')}"))
        return Picture(
            [*canvas.lines(), [], join(" ", (self.label(entry[0]) for entry in self.entries))],
            centred=True,
        )


# kind: how to draw it, its title, its legend, and the width it wants on a small screen
_KINDS: dict[str, tuple[Callable[[Scene, Size], Picture], str, str, int]] = {
    "gantt": (Scene.gantt, "Gantt chart", "░ may start  ■ fixed", 38),
    "timetable": (Scene.timetable, "Timetable", "", 35),
    "tour": (Scene.tour, "Tour", "", 34),
    "knights": (Scene.knights, "Board", "♞ 1  · 0  ? open", 32),
    "crossword": (Scene.crossword, "Crossword", "", 30),
}


def picture_pane(model: Model, sketches: Sequence[Sketch], shown: Shown, room: Size) -> Pane:
    draw, title, note, wide = _KINDS[sketches[0].kind]
    size = max(wide + FRAME.width, room.width * (wide + FRAME.width) // 80)
    return Pane(title, partial(draw, Scene(model, sketches, shown)), note, size)
