"""`tutor compare KIND INPUT`, and `tutor compare map --growing`."""

from __future__ import annotations

import shutil
from collections.abc import Iterator
from typing import Any

import click

from engine.limits import Refused, Stopped
from puzzles.maps.generating import MAX_SIZE
from tutor.cli import output
from tutor.cli.request import JSON, KindCommand, Request
from tutor.comparing import charts
from tutor.comparing.contest import GROWING, MAPS, SIZES, TIME, Contest, EntrantRow, Growth, Number
from tutor.comparing.trials import EACH, Trial, entrants, groups
from tutor.draw.text import Size, Span, Text, counted, wrap
from tutor.exports.data import json_line
from tutor.registry.options import Option, flag, names, whole
from tutor.registry.topic import Topic

SUMMARY = "Run several algorithms on one problem, and tabulate their work."
NO_ANSWER = 3

ALGORITHMS = Option[tuple[str, ...]](
    "algorithms",
    "Which to run, such as mac,forward-checking+mrv+lcv; or for a CSP a group: main (the "
    "default), local, structure, propagation or all.",
    (),
    names,
    repeats=True,
    aliases=("algorithm",),
)
MEASURE = Option(
    "measure", "What the bars or the plot show: time, or a column's name.", TIME, str.lower
)
MEANS = flag("means", "With --json, print one object of means over all the puzzles.")
GROW = flag("growing", "Instead of INPUT, use random maps of growing size.")
GROWN_SIZES = Option[tuple[int, ...]](
    "sizes",
    "With --growing, the numbers of regions, such as 10,20,40.",
    SIZES,
    lambda text: tuple(sorted({*map(whole(1, MAX_SIZE), text.split(","))})),
)
GROWN_MAPS = Option("maps", "With --growing, how many maps of each size.", MAPS, whole(1, 1000))


def command(topic: Topic[Any]) -> click.Command:
    options = [ALGORITHMS, EACH, MEASURE, JSON, MEANS, *topic.options]
    if topic.card.kind != "map":
        return KindCommand(topic, SUMMARY, ["INPUT"], options, _compare)
    return KindCommand(
        topic, SUMMARY, ["[INPUT]"], [*options, GROW, GROWN_SIZES, GROWN_MAPS], _maps
    )


def _maps(request: Request) -> int:
    growing = any(option in request.settings for option in (GROW, GROWN_SIZES, GROWN_MAPS))
    if growing and request.arguments:
        raise Refused("the experiment makes its own maps", "Leave out INPUT.")
    if not growing and not request.arguments:
        raise Refused("INPUT is missing", "Name a map, or use --growing for random ones.")
    return _grow(request) if growing else _compare(request)


def _compare(request: Request) -> int:
    topic, puzzle, status = request.topic, request.puzzle(), 0
    settings = puzzle.settings
    contest = Contest(topic, entrants(topic, settings, settings[ALGORITHMS]), settings)
    try:
        for problem in puzzle.problems:
            found = contest.run(problem)
            if settings[JSON] and not settings[MEANS]:
                _print({"kind": topic.card.kind, "results": [_trial_json(*pair) for pair in found]})
    except Stopped as stop:
        output.note(f"stopped before the end: {stop}")
        status = NO_ANSWER
    if not settings[JSON]:
        output.show(_report(contest, _measure(request, [contest])))
        if not settings[ALGORITHMS] and (others := list(groups(topic))[1:]):
            output.show(
                [Span(f"For the others, use --algorithms {', '.join(others)} or all.", "dim")]
            )
    elif settings[MEANS]:
        _print({"kind": topic.card.kind, "puzzles": contest.done, "results": _means_json(contest)})
    return status


def _grow(request: Request) -> int:
    settings, status = request.settings, 0
    growth = Growth(
        settings, settings[ALGORITHMS] or GROWING, settings[GROWN_SIZES], settings[GROWN_MAPS]
    )
    try:
        for size, contest in growth.run():
            if settings[JSON]:
                _print(
                    {
                        "kind": "map",
                        "size": size,
                        "puzzles": contest.done,
                        "results": _means_json(contest),
                    }
                )
    except Stopped as stop:
        output.note(f"stopped before the end: {stop}")
        status = NO_ANSWER
    if not settings[JSON]:
        measure = _measure(request, [contest for _, contest in growth.rounds])
        legend = (
            f"Mean {measure} over {counted(growth.maps, 'map')} of each size. >: "
            f"some runs were stopped after {settings[EACH]:g} s. !: local search gave up on some."
        )
        picture = charts.growth_plot(growth, measure, Size(min(_columns(), 100), 16))
        output.show(
            [
                *charts.growth_table(growth, measure),
                "",
                *picture,
                "",
                *wrap(Span(legend, "dim"), _columns()),
            ]
        )
    return status


def _measure(request: Request, contests: list[Contest]) -> str:
    known = list(dict.fromkeys([TIME, *(name for c in contests for name in c.measures())]))
    if MEASURE not in request.settings:
        return "score" if "score" in known else TIME
    if (measure := request.settings[MEASURE]) not in known:
        output.note(
            f"warning: no algorithm counted '{measure}', so time is shown. There are "
            f"{', '.join(known)}."
        )
    return measure if measure in known else TIME


def _report(contest: Contest, measure: str) -> Iterator[Text]:
    columns = _columns()
    yield from charts.contest_table(contest, columns, measure)
    scale = ", on a log scale" if charts.is_logarithmic(contest, measure) else ""
    notes = [
        f"Means over {counted(contest.done, 'puzzle')}" if contest.done > 1 else "",
        charts.unsolvable([contest], "puzzle"),
        f"Bars show {measure}{scale}",
    ]
    if any(row.statuses["stopped"] for row in contest.rows):
        notes.append(f">: stopped after {contest.settings[EACH]:g} s; --each allows longer")
    yield ""
    yield from wrap(Span(" ".join(f"{note}." for note in notes if note), "dim"), columns)
    refused: dict[str, list[str]] = {}
    for row in contest.rows:
        if refusal := next((found for found in row.trials if found.status == "refused"), None):
            refused.setdefault(refusal.note, []).append(row.who.name)
    for reason, algorithms in refused.items():
        yield from wrap(Span(f"{', '.join(algorithms)}: {reason}", "dim"), columns, 2)


def _trial_json(row: EntrantRow, found: Trial) -> dict[str, Any]:
    known: dict[str, Any] = {"algorithm": row.who.name, "status": found.status}
    if found.status == "refused":
        return known | {"message": found.note}
    return known | {**found.results, "seconds": round(found.seconds, 6), "stats": found.stats}


def _means_json(contest: Contest) -> list[dict[str, Any]]:
    def means(row: EntrantRow) -> dict[str, float]:
        found = ((name, row.mean(name)) for name in (*contest.measures(), TIME))
        return {
            "seconds" if name == TIME else name: _plain_number(mean)
            for name, mean in found
            if mean is not None
        }

    return [
        {"algorithm": row.who.name, "statuses": row.statuses, "means": means(row)}
        for row in contest.rows
    ]


def _plain_number(mean: Number) -> float:
    return round(float(mean), 6) if -(2**53) < mean < 2**53 else int(mean)


def _print(value: dict[str, Any]) -> None:
    output.write(json_line(value) + "\n")


def _columns() -> int:
    return max(79, shutil.get_terminal_size((100, 24)).columns - 1)
