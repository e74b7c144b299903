"""The pictures of indexed models: a shop's machines, a round trip, a floor plan and a week."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from engine.csp.expressions import Variable
from tutor.draw.canvas import Canvas
from tutor.draw.layout import Picture
from tutor.draw.text import Line, Size, Span, Text, cells, flow, line, pad, styled
from tutor.families.csp.model import variable_target
from tutor.topics.csp.gantt import HUES, GanttChart, Task
from tutor.topics.csp.scene import Scene

MOST_NAMED = 30  # places whose names are written on the map


def _hue(number: int) -> str:
    return f"fg:{HUES[number % len(HUES)]}"


def _job(name: str) -> str:
    """What tells a task's bar from its neighbours: its first index."""
    return name.partition("[")[2].rstrip("]").partition(",")[0] or name


def shop(scene: Scene, size: Size) -> Picture:
    """A row for each machine, and then one for each task."""
    rows = scene.arguments[0]
    jobs = {job: n for n, job in enumerate(dict.fromkeys(_job(row[0].name) for row in rows))}
    tasks = [
        Task(x.name, length, _lane(*lane) if lane else "", _hue(jobs[_job(x.name)]), _job(x.name))
        for x, length, *lane in rows
    ]
    lanes = sorted({task.lane for task in tasks if task.lane}, key=lambda name: (len(name), name))
    settled = all(scene.settled(task.name) is not None for task in tasks)
    listed = [] if lanes and settled and len(lanes) + len(tasks) + 2 > size.height else tasks
    names = min(12, max(map(cells, [*lanes, *(task.name for task in listed)])))
    chart = GanttChart(scene, tasks, max(4, size.width - names - 1), fitted=settled)
    lines = [line(" " * (names + 1), chart.axis())]
    for lane in lanes:
        lines += [line(pad(lane, names), " ", chart.lane(lane))]
        lines += [[]] if not listed and 2 * len(lanes) < size.height else []
    lines += [[]] if lanes and listed else []
    lit = (*scene.shown.focus, *scene.shown.clashes)
    active = next((n for n, task in enumerate(listed, len(lines)) if task.name in lit), 0)
    lines += [line(pad(scene.label(task.name), names), " ", chart.window(task)) for task in listed]
    return Picture(
        lines, row=active, header=1 + (len(lanes) if listed and 2 * len(lanes) < size.height else 0)
    )


def _lane(name: int | str) -> str:
    return name if isinstance(name, str) else f"M{name}"


def round_trip(scene: Scene, size: Size) -> Picture:
    steps, xs, ys, *named = scene.arguments
    names = (
        [f"{n} {name}" for n, name in enumerate(named[0], 1)]
        if named
        else [str(n) for n in range(1, len(steps) + 1)]
    )
    names = names if len(names) <= MOST_NAMED else ["●"] * len(names)
    wide = min(size.width // 3, max(map(cells, names)))
    across, down = max(1, max(xs) - min(xs)), max(1, max(ys) - min(ys))
    scale = max(0, min((size.width - wide - 1) / 2 / across, (size.height - 1) / down))
    spots = [
        (2 * scale * (x - min(xs)) + wide / 2, scale * (y - min(ys)) + 0.5)
        for x, y in zip(xs, ys, strict=True)
    ]
    canvas = Canvas(int(2 * scale * across) + wide + 1, int(scale * down + 0.5) + 1)
    for spot, step in zip(spots, steps, strict=True):
        if (after := scene.settled(step.name)) is not None:
            canvas.segment(spot, spots[int(after) - 1], "good")
    for (x, y), step, name in zip(spots, steps, names, strict=True):
        canvas.put(
            int(x - min(wide, cells(name)) / 2 + (0.5 if cells(name) > 1 else 0)),
            int(y),
            scene.label(step.name, name[:wide]),
        )
    return Picture(canvas.lines(), centred=True)


def plan(scene: Scene, size: Size) -> Picture:
    """Coordinates count from 0 at the top left."""
    wide, deep, rooms = scene.arguments
    down = min((size.height - 4) / deep, (size.width - 2) / wide / 2)
    down = max(0.01, int(down) or down)
    across = min((size.width - 2) / wide, 3 * down)
    across = max(0.01, int(across) or across)
    columns, rows = max(1, round(wide * across)), max(1, round(deep * down))
    canvas, waiting = Canvas(columns + 2, rows + 2), []
    _box(canvas, (0, 0, columns + 2, rows + 2), ("╔═╗", "║·║", "╚═╝"), "border")
    for number, (x, y, width, depth, *name) in enumerate(rooms):
        title, (left, top) = (
            str(name[0]) if name else _job(x.name),
            map(scene.settled, (x.name, y.name)),
        )
        look = scene.shown.style(x.name) or scene.shown.style(y.name)
        label = Span(title, f"bold {look}", variable_target(x.name))
        if not isinstance(left, int) or not isinstance(top, int):
            waiting.append(line(label, Span(f" {width}×{depth}", "dim")))
            continue
        a, b = 1 + round(left * across), 1 + round(top * down)
        c, d = (
            max(a + 1, 1 + round((left + width) * across)),
            max(b + 1, 1 + round((top + depth) * down)),
        )
        _box(canvas, (a, b, c - a, d - b), ("┌─┐", "│ │", "└─┘"), _hue(number))
        shown = label._replace(text=title[: c - a])
        canvas.put(a + (c - a - cells(shown.text)) // 2, b + (d - b - 1) // 2, shown)
    return Picture([*canvas.lines(), *flow(waiting, size.width)], centred=True)


def _box(
    canvas: Canvas, box: tuple[int, int, int, int], edges: Sequence[Sequence[str]], style: str
) -> None:
    x, y, wide, tall = box
    for row in range(max(0, -y), min(tall, canvas.height - y)):
        first, middle, last = edges[0 if not row else 2 if row == tall - 1 else 1]
        text = first + middle * (wide - 2) + last if min(wide, tall) > 1 else "▒" * wide
        canvas.put(x, y + row, Span(text, style))


def week(scene: Scene, size: Size) -> Picture:
    """Slots count from 1, down each day in turn."""
    days, times, classes = scene.arguments
    margin = max(cells(str(time)) for time in times)
    wide = max(4, (size.width - margin) // len(days) - 1)
    held: dict[object, list[Text]] = {}
    for slot, name, *details in classes:
        entry = [scene.label(slot.name, str(name), "accent"), *_details(scene, details)]
        held.setdefault(scene.settled(slot.name), []).append(entry)
    wall = Span("│", "border")
    rule = line(Span("─" * margin + ("┼" + "─" * wide) * len(days), "border"))
    rows = [
        line(" " * margin, [[wall, pad(Span(str(day), "bold"), wide, "centre")] for day in days])
    ]
    for period, time in enumerate(times):
        slots = [held.get(day * len(times) + period + 1, []) for day in range(len(days))]
        rows.append(rule)
        for row in range(max(2, *map(len, slots))):
            texts: list[Text] = [
                [wall, pad(here[row] if row < len(here) else "", wide)] for here in slots
            ]
            rows.append(line(pad("" if row else str(time), margin, "right"), texts))
    return Picture([*rows, [], *flow(held.get(None, []), size.width)])


def _details(scene: Scene, details: Sequence[Any]) -> list[Line]:
    """A room or a teacher, once it is known."""
    found = []
    for detail in details:
        if not isinstance(detail, Variable):
            found.append(styled(f" {detail}", "dim"))
        elif (value := scene.settled(detail.name)) is not None:
            text = value if isinstance(value, str) else f"{detail.name[0]}{value}"
            found.append(
                line(
                    " ", styled(text, scene.shown.style(detail.name), variable_target(detail.name))
                )
            )
    return found
