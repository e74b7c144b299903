"""Each student's own questions for an assignment, and the record that marking needs of them."""

from __future__ import annotations

import json
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import NamedTuple

from engine.limits import Refused
from puzzles.text.source import Source, quoted, suggest
from puzzles.work.assignments import FORMAT, Assignment, Question
from puzzles.work.class_list import Student
from tutor.draw.text import plain
from tutor.exports import worksheet
from tutor.exports.blocks import Block
from tutor.marking.marker import EXERCISE, STRICT, exercise_to_mark
from tutor.marking.marks import points
from tutor.registry import catalogue
from tutor.registry.options import ALGORITHM, Settings
from tutor.study.puzzle import Puzzle

RECORD = "papers.json"


class Papers(NamedTuple):
    """An assignment as it was set. `puzzles[q][s]` is the text of question q for student s."""

    title: str
    questions: Sequence[Question]
    students: Sequence[Student]
    puzzles: Sequence[Sequence[str]]

    def puzzle(self, question: int, student: int) -> Puzzle:
        asked, name = self.questions[question], f"question {question + 1}"
        source = Source(self.puzzles[question][student], name)
        return Puzzle.read(catalogue.load(asked.kind), source, Settings(asked.options))

    def as_json(self) -> str:
        return json.dumps({"format": FORMAT, **self._asdict()}, ensure_ascii=False, indent=1)


def set_papers(assignment: Assignment, students: Sequence[Student], folder: Path) -> Papers:
    """A question's file is sought in `folder`."""
    questions, texts = [], []
    for number, question in enumerate(assignment.questions, 1):
        try:
            puzzles = _puzzles(question, f"{assignment.seed}{number:02}", students, folder)
            exercise_to_mark(puzzles[0])
        except Refused as refusal:
            raise Refused(f"question {number}: {refusal}") from None
        questions.append(question._replace(options=dict(puzzles[0].settings.typed)))
        texts.append([puzzle.source.text for puzzle in puzzles])
    return Papers(assignment.title, questions, students, texts)


def _puzzles(
    question: Question, seed: str, students: Sequence[Student], folder: Path
) -> list[Puzzle]:
    topic = catalogue.load(question.kind)
    taken = (ALGORITHM, EXERCISE, STRICT, *topic.options), topic.generate_options
    for typed, options in zip((question.options, question.generate), taken, strict=True):
        known = [option.name for option in options]
        for name in typed.keys() - set(known):
            fix = suggest(name, known, f"There are {', '.join(known)}.")
            raise Refused(f"{question.kind} has no option {quoted(name)} there", fix)
    if not question.puzzle:
        settings, labels = (
            Settings({**question.generate, "seed": seed}),
            [s.label for s in students],
        )
        return worksheet.variants(topic, settings, labels, Settings(question.options))
    beside = "\n" not in question.puzzle and len(question.puzzle) < 200
    file = folder / question.puzzle
    argument = str(file) if beside and file.is_file() else question.puzzle
    return [Puzzle.open(topic, argument, question.options)] * len(students)


def read_papers(folder: Path) -> Papers:
    try:
        stored = json.loads((folder / RECORD).read_bytes())
        if stored["format"] > FORMAT:
            raise Refused(f"{folder} was made by a newer tutor", "Upgrade tutor.")
        questions = [Question(*fields) for fields in stored["questions"]]
        students = [Student(*fields) for fields in stored["students"]]
        if [len(texts) for texts in stored["puzzles"]] != [len(students)] * len(questions):
            raise ValueError(RECORD)
        return Papers(stored["title"], questions, students, stored["puzzles"])
    except OSError:
        raise Refused(
            f"{folder} has no {RECORD}", "Name the folder that tutor assign made."
        ) from None
    except (ValueError, LookupError, TypeError):
        raise Refused(f"{folder / RECORD} is damaged", "Run tutor assign again.") from None


def sheet(papers: Papers, student: int, *, key: bool = False) -> Iterator[Block]:
    """A student's questions, or their answers."""
    label = papers.students[student].label
    yield Block("heading", plain(f"{papers.title}{', key' if key else ''}: {label}"))
    if not key:
        how = "Answer in a plain text file, and start each answer with a line such as: Question 1"
        yield Block("paragraph", how)
    for number, question in enumerate(papers.questions):
        worth = points(question.points)
        yield Block("paragraph", plain(f"Question {number + 1} ({worth}). {question.text}".strip()))
        puzzle = papers.puzzle(number, student)
        yield from worksheet.answer(puzzle) if key else worksheet.question(puzzle)
