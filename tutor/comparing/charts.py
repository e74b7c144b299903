"""A comparison as a table with bars, and the experiment as a table and a plot."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from math import ceil, floor, log10

from tutor.comparing.contest import TIME, Contest, EntrantRow, Growth, Number
from tutor.comparing.trials import RESULTS
from tutor.draw.plot import Series, plot
from tutor.draw.table import bar, table
from tutor.draw.text import Line, Size, Span, Text, crop, width

STATUSES = {
    "solved": ("solved", "good"),
    "entailed": ("entailed", "good"),
    "unsatisfiable": ("none", "good"),
    "not-entailed": ("not entailed", "good"),
    "reduced": ("open", "warn"),
    "unknown": ("gave up", "warn"),
    "stopped": ("too slow", "bad"),
    "refused": ("refused", "dim"),
}
CURVES = (("o", "accent"), ("x", "warn"), ("+", "good"), ("*", "note"), ("#", "bad"), ("@", "bold"))
SHORTEST_BAR = 7
TICK = 8  # columns for a label on the y axis


def figure(value: Number | None, measure: str) -> str:
    """A count or a time, short enough for a column."""
    if value is None:
        return "-"
    if measure == TIME:
        seconds = float(value)
        return f"{seconds:.2f} s" if seconds >= 1 else f"{seconds * 1000:.{int(seconds < 0.1)}f} ms"
    size = max(value, -value)
    if size >= 10**8:
        return f"{'-' if value < 0 else ''}{10 ** (_log(size) % 1):.1f}e{int(_log(size))}"
    return f"{float(value):,.{int(size < 100 and value != int(value))}f}"


def _log(value: Number) -> float:
    return log10(int(value)) if value >= 10**8 else log10(value)


def cell(row: EntrantRow, measure: str) -> str:
    """The mean, after > if a run was stopped and so would have done more."""
    mean = row.mean(measure)
    bound = mean is not None and row.statuses["stopped"] and measure not in RESULTS
    return (">" if bound else "") + figure(mean, measure)


def status(row: EntrantRow, running: bool = False) -> Span:
    """How its runs ended, or how many of them gave an answer."""
    statuses = row.statuses
    if not statuses:
        return Span("running…" if running else "waiting", "focus" if running else "dim")
    if len(statuses) == 1:
        return Span(*STATUSES.get(row.trials[0].status, (row.trials[0].status, "")))
    answered = sum(
        n for name, n in statuses.items() if STATUSES.get(name, ("", "good"))[1] == "good"
    )
    total = statuses.total()
    return Span(f"{answered}/{total} done", "good" if answered == total else "warn")


def unsolvable(contests: Sequence[Contest], noun: str) -> str:
    """Showing that there is no solution is other work than finding one, so a mean must say so."""
    none, total = sum(one.unsolvable for one in contests), sum(one.done for one in contests)
    if not none:
        return ""
    return f"{none:,} of {total:,} {noun}s had no solution" if total > 1 else "There is no solution"


def is_logarithmic(contest: Contest, measure: str) -> bool:
    """Otherwise one slow algorithm would flatten all the other bars."""
    means = [mean for row in contest.rows if (mean := row.mean(measure)) and mean > 0]
    return measure not in RESULTS and bool(means) and max(means) / min(means) > 100


def _lengths(contest: Contest, measure: str) -> list[float]:
    """From 0 to 1."""
    means = [row.mean(measure) or 0 for row in contest.rows]
    if is_logarithmic(contest, measure):
        least = min(mean for mean in means if mean > 0)
        means = [_log(mean / least) + 0.3 if mean > 0 else 0 for mean in means]
    # A score can be negative; the bars then start from the lowest.
    lowest = min(0, *means)
    span = max(means) - lowest or 1
    return [float((mean - lowest) / span) for mean in means]


def contest_table(contest: Contest, length: int, barred: str) -> list[Line]:
    """A header and a line for each row, with as many counts as fit and bars for `barred`."""
    counts = dict.fromkeys([*contest.measures()[:7], barred])
    shown = [*(name for name in counts if name != TIME), TIME]
    gap = 2 if length > 100 else 1
    columns = {name: _column(contest, name, barred) for name in shown}
    names: list[Text] = ["algorithm", *_names(contest.rows)]
    results: list[Text] = [
        "result".ljust(8),
        *(status(r, r is contest.running) for r in contest.rows),
    ]

    def needed() -> int:
        return sum(max(map(width, column)) + gap for column in (names, results, *columns.values()))

    spare = [name for name in shown if name not in (barred, TIME)]
    while spare and needed() + max(SHORTEST_BAR, length // 6 if len(columns) > 4 else 0) > length:
        del columns[spare.pop()]
    header, *rows = zip(names, results, *columns.values(), strict=True)
    lines = table(rows, header, "<<" + ">" * len(columns), gap)
    room = min(40, length - needed())
    for row, drawn, share in zip(contest.rows, lines[1:], _lengths(contest, barred), strict=True):
        if room > 2 and row.mean(barred) is not None:
            style = "accent" if status(row).style == "good" else "dim"
            drawn += [Span(" " * gap), *bar(share, 1, room, style)]
    return lines


def _names(rows: Sequence[EntrantRow]) -> Iterator[str]:
    """A variant under its own algorithm shows only what it adds."""
    above = ""
    for row in rows:
        algorithm, plus, variant = row.who.name.partition("+")
        yield f"  +{variant}" if plus and algorithm == above else row.who.name
        above = algorithm if not plus or algorithm == above else ""


def _column(contest: Contest, measure: str, barred: str) -> list[Text]:
    cells = ("" if row.mean(TIME) is None else cell(row, measure) for row in contest.rows)
    return [Span(measure, "bold accent underline" if measure == barred else ""), *cells]


def details(row: EntrantRow) -> Text:
    """All that is known of one row, in words."""
    if not row.trials:
        return [Span(row.who.name, "bold"), " has not finished yet."]
    names = dict.fromkeys(
        name for found in row.trials[:50] for name in (*found.results, *found.stats)
    )
    work = ", ".join(f"{name} {cell(row, name)}" for name in names)
    tally = ", ".join(f"{count:,} {name}" for name, count in row.statuses.items())
    note = next((found.note for found in row.trials if found.note), "")
    parts = [tally if len(row.trials) > 1 else "", work, note.removesuffix(".")]
    return [
        Span(row.who.name, "bold"),
        ": ",
        ". ".join(filter(None, parts)) or row.trials[0].status,
        ".",
    ]


def growth_table(growth: Growth, measure: str) -> list[Line]:
    """A ! marks a mean that includes maps on which local search gave up."""
    columns = [dict(growth.series(who)) for who in growth.entrants]

    def entry(row: EntrantRow | None) -> Text:
        return "" if row is None else [cell(row, measure), "!" if row.statuses["unknown"] else " "]

    tallies = {size: f"{one.unsolvable} of {one.done}" for size, one in growth.rounds[:]}
    rows = [
        [str(size), *(entry(column.get(size)) for column in columns), tallies.get(size, "")]
        for size in growth.sizes
    ]
    heads = [
        Span(f"{who.name} ", CURVES[n % len(CURVES)][1]) for n, who in enumerate(growth.entrants)
    ]
    return table(rows, ["regions", *heads, "no solution"], ">" * (len(heads) + 2))


def growth_plot(growth: Growth, measure: str, size: Size) -> list[Line]:
    """On a log scale, so that exponential growth is a straight line."""
    curves = []
    for number, who in enumerate(growth.entrants):
        mark, style = CURVES[number % len(CURVES)]
        means = ((regions, row.mean(measure)) for regions, row in growth.series(who))
        points = [(float(regions), _log(mean)) for regions, mean in means if mean]
        curves.append(Series(who.name, points, style, mark))
    powers = [y for curve in curves for _, y in curve.points] or [0]
    low = floor(min(powers))
    high = max(ceil(max(powers)), low + 1)
    across = min(growth.sizes), max(growth.sizes)
    room = Size(size.width - TICK, size.height)
    lines = plot(curves, room, "regions", across, (low, high))
    # The plot's own ticks are exponents. Put the quantities in their place, one for each decade.
    rows, margin = len(lines) - 3, max(len(str(low)), len(str(high)))
    ticks = {
        1 + min(rows - 1, (high - power) * rows // (high - low)): figure(10.0**power, measure)
        for power in range(low, high + 1)
    }
    return [
        [
            Span(ticks.get(y, "").rjust(TICK + margin), "dim"),
            *crop(row, margin, room.width - margin),
        ]
        for y, row in enumerate(lines)
    ]
