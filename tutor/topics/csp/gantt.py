"""A schedule as a Gantt chart: a row for each task, and one for each named resource."""

from __future__ import annotations

from typing import NamedTuple

from engine.csp.problem import Value
from tutor.draw.canvas import Canvas
from tutor.draw.layout import Picture
from tutor.draw.text import Line, Size, Span, cells, line, pad
from tutor.families.csp.consistency.wording import span_text
from tutor.families.csp.model import variable_target
from tutor.topics.csp.scene import Scene

HUES = ("cyan", "orange", "green", "purple", "yellow", "pink")


class Task(NamedTuple):
    """A bar of a Gantt chart: a start variable, with its length and its resource."""

    name: str
    length: int
    lane: str
    style: str
    short: str = ""  # for its bar, if not its name


def gantt(scene: Scene, size: Size) -> Picture:
    order = {name: place for place, name in enumerate(scene.domains)}
    tasks = [
        Task(name, int(length), " ".join(sketch.heading), f"fg:{HUES[number % len(HUES)]}")
        for number, sketch in enumerate(scene.sketches)
        for name, length in sketch.entries
    ]
    lanes = dict.fromkeys(task.lane for task in tasks if task.lane)
    tasks.sort(key=lambda task: order[task.name])
    names = min(12, max(map(cells, [*lanes, *(task.name for task in tasks)])))
    chart = GanttChart(scene, tasks, max(4, size.width - names - 1))
    rows = [line(pad(scene.label(task.name), names), " ", chart.window(task)) for task in tasks]
    if lanes:
        rows.append([])
    rows += [line(pad(lane, names), " ", chart.lane(lane)) for lane in lanes]
    if len(rows) == size.height:  # each row gives its own times, so the axis can be spared
        return Picture(rows)
    lit = (*scene.shown.focus, *scene.shown.clashes)
    active = next((row for row, task in enumerate(tasks, 1) if task.name in lit), 0)
    return Picture([line(" " * (names + 1), chart.axis()), *rows], row=active, header=1)


class GanttChart:
    """One scale of time for all the rows. If `fitted`, it ends when the last task does."""

    def __init__(self, scene: Scene, tasks: list[Task], room: int, *, fitted: bool = False) -> None:
        self.scene, self.tasks, self.room = scene, tasks, room
        self.first = min(int(scene.domains[task.name][0]) for task in tasks)
        # Only the last task can really start at the last moment, so only it needs room after that.
        latest = max(int(scene.domains[task.name][-1]) for task in tasks)
        self.last = latest + max(1, tasks[-1].length)
        if fitted:
            ends = (int(scene.left(task.name)[0]) + task.length for task in tasks)
            self.last = max(self.first + 1, *ends)
        self.scale = room // (self.last - self.first) or room / (self.last - self.first)

    def column(self, time: Value, later: int = 0) -> int:
        return min(self.room, int((int(time) + later - self.first) * self.scale))

    def window(self, task: Task) -> Line:
        canvas, starts = Canvas(self.room, 1), self.scene.left(task.name)
        if not starts:
            return line(Span("✗ no time left", "bad"))
        left = self.column(starts[0])
        extent = max(1, self.column(starts[-1], task.length) - left)
        fill = "·" if len(starts) > 1 else "■" if task.length else "◆"
        canvas.put(left, 0, Span(fill * extent, task.style))
        for start in starts[:: len(starts) // (2 * self.room) + 1] if len(starts) > 1 else ():
            canvas.put(self.column(start), 0, Span("░" * max(1, int(self.scale)), task.style))
        times = span_text(starts)
        if left > len(times):
            canvas.put(left - len(times) - 1, 0, Span(times, "dim"))
        else:
            canvas.put(min(left + extent + 1, self.room - len(times)), 0, Span(times, "dim"))
        return canvas.lines()[0]

    def lane(self, name: str) -> Line:
        canvas = Canvas(self.room, 1)
        for task in self.tasks:
            if task.lane == name and (start := self.scene.settled(task.name)) is not None:
                extent = max(1, self.column(start, task.length) - self.column(start))
                text = (task.short or task.name)[:extent].ljust(extent, "─")
                target = variable_target(task.name) if task.short else None
                canvas.put(self.column(start), 0, Span(text, f"{task.style} reverse", target))
        return canvas.lines()[0]

    def axis(self) -> Line:
        canvas, step = Canvas(self.room, 1), 5
        while step * self.scale < len(str(self.last)) + 2:
            step *= 2
        canvas.put(0, 0, Span(str(self.first), "dim"))
        for time in range((self.first // step + 1) * step, self.last, step):
            if len(str(self.first)) < self.column(time) <= self.room - len(str(time)):
                canvas.put(self.column(time), 0, Span(str(time), "dim"))
        return canvas.lines()[0]
