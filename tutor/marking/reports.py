"""What marking a class gives: gradebooks, a page for each student, and the commonest slips."""

from __future__ import annotations

import csv
import io
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence

from puzzles.text.source import quoted
from puzzles.work.class_list import student_key
from tutor.draw.text import plain
from tutor.exports.blocks import Block, picture
from tutor.exports.data import spreadsheet_cell
from tutor.marking.grading import Graded
from tutor.marking.marks import SIGNS
from tutor.marking.papers import Papers

# Given a blank for the column that it matches on, Moodle can put the grade in the row above.
NOBODY = "(none)"


def as_csv(rows: Iterable[Iterable[object]]) -> str:
    """With no cell that a spreadsheet would run as a formula."""
    table = io.StringIO()
    cells = (
        [spreadsheet_cell(f"{c:g}" if isinstance(c, float) else str(c)) for c in row]
        for row in rows
    )
    csv.writer(table, lineterminator="\n").writerows(cells)
    return table.getvalue()


def gradebook(papers: Papers, graded: Sequence[Graded]) -> str:
    """For the teacher: each question's points and status."""
    numbers = range(1, len(papers.questions) + 1)
    header = ["student", "id", "email", "total", *(f"q{n}" for n in numbers)]
    header += [*(f"q{n} status" for n in numbers), "to look at"]
    rows = (
        [s.name, s.id, s.email, g.total, *g.points, *statuses, " ".join(to_look_at(g))]
        for g in graded
        for s, statuses in [(g.student, [mark.status for mark in g.marks])]
    )
    return as_csv([header, *rows])


def to_look_at(graded: Graded) -> list[str]:
    """What could not be read has earned nothing, which may be unjust."""
    unread = (
        f"Question {number} has text that could not be read."
        for number, mark in enumerate(graded.marks, 1)
        if graded.written[number - 1]
        and (mark.status == "unreadable" or any(one.slip == "unreadable" for one in mark.lines))
    )
    unjudged = (
        f"Question {number} ends with words that were not judged: {quoted(mark.closing_words, 80)}."
        for number, mark in enumerate(graded.marks, 1)
        if mark.closing_words
    )
    return [*graded.troubles, *unread, *unjudged]


def _handed_in(graded: Sequence[Graded]) -> list[Graded]:
    """The others get no row, because an import erases the grade of a student with a blank."""
    return [one for one in graded if any(one.written)]


def moodle(papers: Papers, graded: Sequence[Graded]) -> str:
    """Moodle asks which column is which. It matches addresses with their case, so that is kept."""
    header = ["Full name", "ID number", "Email address", "Username", papers.title]
    rows = (
        [s.name, *(key or NOBODY for key in (s.id, s.email, s.login)), g.total]
        for g in _handed_in(graded)
        for s in [g.student]
    )
    return as_csv([header, *rows])


def canvas(papers: Papers, graded: Sequence[Graded]) -> str:
    """Canvas takes only these columns, in this order, and then one for each assignment."""
    header = ["Student", "ID", "SIS User ID", "SIS Login ID", "Section", papers.title]
    possible = ["Points Possible", "", "", "", "", float(sum(q.points for q in papers.questions))]
    rows = (
        [s.name, s.canvas_id, s.id, s.login or s.email, s.section, g.total]
        for g in _handed_in(graded)
        for s in [g.student]
    )
    return as_csv([header, possible, *rows])


def commonest_slips(graded: Sequence[Graded]) -> list[list[object]]:
    """How many students made each, with one of its messages."""
    counts: Counter[tuple[int, str, str]] = Counter()
    examples: dict[tuple[int, str, str], str] = {}
    for one in graded:
        for number, mark in enumerate(one.marks, 1):
            made = {
                (number, x.mistake, x.slip): x.message for x in mark.lines if x.verdict == "wrong"
            }
            counts.update(made.keys())
            examples |= made
    return [[students, *slip, examples[slip]] for slip, students in counts.most_common()]


def feedback(papers: Papers, graded: Graded) -> Iterator[Block]:
    """The student's own page: each line that they wrote, ticked or explained."""
    yield Block("heading", plain(f"{papers.title}: {graded.student.label}"))
    yield Block(
        "paragraph", f"{graded.total:g} of {sum(q.points for q in papers.questions):g} points."
    )
    yield from (Block("paragraph", plain(trouble)) for trouble in graded.troubles)
    answered = zip(papers.questions, graded.marks, graded.points, graded.written, strict=True)
    for number, (question, mark, points, written) in enumerate(answered, 1):
        told = "" if mark.status == "wrong" else f" {mark.message}"
        score = f"Question {number}: {points:g} of {question.points:g}, {mark.status}.{told}"
        yield Block("paragraph", plain(score))
        if mark.lines:
            signed = ((one.line, SIGNS.get(one.verdict, " ")) for one in mark.lines)
            yield picture([plain(f"{n:>3} {sign} {written[n - 1][:200]}") for n, sign in signed])
        for line in mark.lines:
            if line.verdict in ("wrong", "doubtful", "unread"):
                yield Block("paragraph", plain(f"Line {line.line}: {line.message}"))


def page_name(graded: Graded) -> str:
    """What the file of a student's feedback is called."""
    return student_key(graded.student.label)
