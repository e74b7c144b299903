"""Files of other formats, each turned into a short model."""

from __future__ import annotations

import re

from puzzles.csp.crosswords import crossword_model, is_crossword
from puzzles.csp.tsplib import is_tsplib, tour_model
from puzzles.text.source import Source

MAX_STEPS = 4_000
_INTEGERS = re.compile(r"[0-9\s]+")
_SHOP = """let machine = {machines}
let length = {lengths}
let jobs = len(length)
let steps = len(length[1])
var Start[1..jobs, 1..steps] in 0..sum(length)
for j in 1..jobs, s in 2..steps: Start[j,s-1] + length[j,s-1] <= Start[j,s]
for m in min(machine)..max(machine):
  nooverlap((Start[j,s], length[j,s]) for j in 1..jobs, s in 1..steps if machine[j,s] = m)
let makespan = max(Start[j,steps] + length[j,steps] for j in 1..jobs)
minimize makespan
show gantt((Start[j,s], length[j,s], machine[j,s]) for j in 1..jobs, s in 1..steps)
"""


def as_model(source: Source) -> str | None:
    """None for a text that is in none of those formats."""
    if is_tsplib(source):
        return tour_model(source)
    if is_crossword(source):
        return crossword_model(source)
    return _shop_model(source) if is_job_shop(source) else None


def is_job_shop(source: Source) -> bool:
    """A line with the numbers of jobs and of machines, and then a line of numbers."""
    opening = re.sub("#.*", "", source.text[:5000])
    found = re.search(
        r"(?m)^[ \t]*[0-9]+[ \t]+[0-9]+[ \t]*\n\s*[0-9]+[ \t]+[0-9]+[0-9 \t]*$", opening
    )
    return found is not None and not re.search(r"[=<>{\[]|\bvar\b", opening[: found.start()])


def _shop_model(source: Source) -> str:
    """OR-Library's layout: for each job, a machine and a length for each of its steps."""
    rows = [row for row in source.rows() if row.text.strip("+ \t") and "EOF" not in row.text]
    first = next((n for n, row in enumerate(rows) if _INTEGERS.fullmatch(row.text)), 0)
    numbers = []
    for row in rows[first:]:
        if bad := re.search(r"[^0-9\s]|[0-9]{10}", row.text):
            fix = "A file holds one instance, and only whole numbers of up to 9 digits."
            raise source.error("this is not part of a job shop", fix, row.number, bad.start() + 1)
        numbers += [(int(word), row.number) for word in row.text.split()]
    (jobs, line), (machines, _), *body = numbers
    if not 0 < jobs * machines <= MAX_STEPS:
        raise source.error(f"the limit for a job shop is from 1 to {MAX_STEPS:,} steps", "", line)
    if len(body) != 2 * jobs * machines:
        odd = next(
            (r.number for r in rows[first + 1 :] if len(r.text.split()) != 2 * machines), line
        )
        cause = (
            f"{jobs} jobs on {machines} machines take {2 * jobs * machines} numbers, not "
            f"{len(body)}"
        )
        raise source.error(cause, "Give each job a line: machine, length, machine, length...", odd)
    lowest = min(1, *(machine for machine, _ in body[::2]))
    for machine, line in body[::2]:
        if machine >= lowest + machines:
            cause = f"there is no machine {machine} among {machines}"
            raise source.error(cause, "Each step is a machine and then a length.", line)
    values = [value for value, _ in body]
    lines = [values[n : n + 2 * machines] for n in range(0, len(values), 2 * machines)]
    if twice := next((n for n, job in enumerate(lines, 1) if len(set(job[::2])) < machines), 0):
        source.warn(
            f"job {twice} visits a machine twice; the numbers are read as pairs of a machine and a "
            "length, not as Taillard's table of lengths and table of machines"
        )
    return _SHOP.format(machines=[job[::2] for job in lines], lengths=[job[1::2] for job in lines])
