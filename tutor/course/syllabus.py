"""All the lessons, ours and the teacher's, in prerequisite order."""

from __future__ import annotations

import os
from pathlib import Path
from typing import NamedTuple

from engine.limits import Refused
from puzzles.library.builtins import DATA
from puzzles.library.inputs import open_file
from puzzles.library.lessons import Lesson, read_lesson, read_lesson_lazily
from tutor.storage.profile import home


class Syllabus(NamedTuple):
    """The lessons that could be loaded, in order, and what is wrong with the others."""

    lessons: list[Lesson]
    faults: list[str]  # a bad lesson is reported and left out; the rest still work


def is_built_in(lesson: Lesson) -> bool:
    return Path(lesson.file).parent == folders()[0]


def folders() -> list[Path]:
    """A later folder's lesson replaces an earlier one of the same name."""
    extra = os.environ.get("TUTOR_LESSONS", "").split(os.pathsep)
    return [DATA / "lessons", *(Path(folder) for folder in extra if folder), home() / "lessons"]


def load() -> Syllabus:
    found: dict[str, Lesson] = {}
    faults = []
    ours, *_ = every = folders()
    for path in (path for folder in every for path in sorted(folder.glob("*.toml"))):
        read = read_lesson_lazily if path.parent == ours else read_lesson
        try:
            found[path.stem] = read(path.stem, open_file(str(path)))
        except Refused as refusal:
            faults.append(str(refusal))
    waiting = sorted(found.values(), key=lambda lesson: (lesson.order, lesson.name))
    ordered: dict[str, Lesson] = {}
    while ready := next((x for x in waiting if set(x.requires) <= set(ordered)), None):
        ordered[ready.name] = ready
        waiting.remove(ready)
    for lesson in waiting:
        needs = ", ".join(name for name in lesson.requires if name not in ordered)
        faults.append(f"{lesson.name} requires {needs}, which is missing or requires it in turn.")
    return Syllabus(list(ordered.values()), faults)
