"""One student's puzzles, places, drafts, results and exams."""

from __future__ import annotations

import os
import re
import time
from functools import cached_property, partial
from pathlib import Path

from engine.limits import Refused
from puzzles.text.source import quoted
from tutor.storage import records
from tutor.storage.folder import Change, Folder, Record
from tutor.storage.records import Credit, Draft, Exam, Result, Text, Work

APPLICATION = "logic-tutor"
KEPT_PLACES = 12  # in built-ins; own puzzles and unfinished attempts are never dropped


def home() -> Path:
    """The folder for all stored work: TUTOR_HOME, or the platform's place for user data."""
    from platformdirs import user_data_path

    return Path(os.environ.get("TUTOR_HOME") or user_data_path(APPLICATION, appauthor=False))


def open_profile(name: str) -> Profile:
    if not re.fullmatch(r"\w[\w.-]{0,39}", name):
        fix = "Use up to 40 letters, digits, dots and dashes."
        raise Refused(f"{quoted(name)} cannot be a profile's name", fix)
    return Profile(Folder(home() / "profiles" / name.casefold()), name)


class Profile:
    """All that is stored for one student. Without a folder it forgets everything on exit."""

    def __init__(self, folder: Folder | None = None, name: str = "default") -> None:
        self.folder, self.name = folder, name
        self.run = os.urandom(6).hex()  # in the name of every file that this run may change
        self._texts: dict[str, str] = {}
        self._mine: dict[str, Result] = {}
        self._credits: list[Credit] = []

    @cached_property
    def works(self) -> dict[str, Work]:
        return self.folder.read_all("work", partial(records.parse, Work)) if self.folder else {}

    @cached_property
    def drafts(self) -> dict[str, Draft]:
        return self.folder.read_all("drafts", partial(records.parse, Draft)) if self.folder else {}

    @cached_property
    def _earlier(self) -> list[Result]:
        return self._of_other_runs(Result, "results", "results")

    @cached_property
    def _earlier_credits(self) -> list[Credit]:
        return self._of_other_runs(Credit, "lessons", "credits")

    def _of_other_runs(self, kind: type[records.R], folder: str, key: str) -> list[records.R]:
        def parse(stored: Record) -> list[records.R]:
            return [records.parse(kind, one) for one in stored[key]]

        runs = self.folder.read_all(folder, parse) if self.folder else {}
        return [one for name, found in runs.items() if self.run not in name for one in found]

    @cached_property
    def exams(self) -> dict[str, Exam]:
        return self.folder.read_all("exams", partial(records.parse, Exam)) if self.folder else {}

    def credits(self) -> list[Credit]:
        """Oldest first."""
        return sorted([*self._earlier_credits, *self._credits], key=lambda credit: credit.time)

    def results(self) -> list[Result]:
        """Oldest first."""
        return sorted([*self._earlier, *self._mine.values()], key=lambda result: result.time)

    def recent(self) -> list[tuple[str, Work]]:
        return sorted(self.works.items(), key=lambda entry: -entry[1].time)

    def text(self, digest: str) -> str | None:
        def parse(stored: Record) -> str:
            if records.digest(text := records.parse(Text, stored).text) != digest:
                raise ValueError(digest)
            return text

        folder = None if digest in self._texts else self.folder
        if folder and (text := folder.read(f"texts/{digest}", parse)) is not None:
            self._texts[digest] = text
        return self._texts.get(digest)

    def keep_text(self, text: str) -> str:
        digest = records.digest(text)
        if self.text(digest) is None:
            self._texts[digest] = text
            self._write(f"texts/{digest}", Text(text)._asdict())
        return digest

    def keep_work(self, slot: str, work: Work, continues: str = "") -> None:
        """`slot` is a name within this run. `continues` is the record it was restored from."""
        name = f"work/{self.run}-{slot}"
        if (old := self.works.get(name)) and old._replace(time=0.0) == work:
            return
        self.works[name] = work = work._replace(time=time.time())
        self._write(name, work._asdict())
        places = 0
        for other, record in self.recent():
            same = (record.kind, record.digest) == (work.kind, work.digest)
            places += not record.own and not record.unfinished
            stale = same or (not record.own and places > KEPT_PLACES)
            if other != name and (other == continues or (stale and not record.unfinished)):
                self._drop(other, self.works.pop(other))

    def forget(self, name: str) -> None:
        del self.works[name]
        self._write(name, None)

    def draft(self, kind: str, original: str) -> str | None:
        found = [
            d
            for d in self.drafts.values()
            if (d.kind, d.digest) == (kind, records.digest(original))
        ]
        return max(found, key=lambda draft: draft.time).text if found else None

    def keep_draft(self, kind: str, original: str, text: str | None, replaces: str | None) -> None:
        """`replaces` is the draft that the editor opened with; None for `text` ends the draft."""
        digest = records.digest(original)
        name = f"drafts/{self.run}-{kind}-{digest}"
        for other, draft in list(self.drafts.items()):
            if other == name or (draft.kind, draft.text) == (kind, replaces):
                self._drop(other, self.drafts.pop(other))
        if text is not None and text.strip() and text != original:
            self.drafts[name] = Draft(kind, digest, text, time.time())
            self._write(name, self.drafts[name]._asdict())

    def keep_result(self, slot: str, result: Result) -> None:
        if (old := self._mine.get(slot)) is None or old._replace(time=0.0) != result:
            self._mine[slot] = result._replace(time=time.time())
            self._write(
                f"results/{self.run}", {"results": [r._asdict() for r in self._mine.values()]}
            )

    def keep_credit(self, lesson: str, item: str, outcome: str) -> None:
        self._credits.append(Credit(lesson, item, outcome, time.time()))
        self._write(f"lessons/{self.run}", {"credits": [c._asdict() for c in self._credits]})

    def keep_exam(self, exam: Exam, name: str = "") -> str:
        """`name` is the one that it has had so far. Returns the one that it has now."""
        old = self.exams.get(name)
        if old and old._replace(time=exam.time) == exam:
            return name
        mine = name if self.run in name else f"exams/{self.run}-{os.urandom(3).hex()}"
        self.exams[mine] = exam._replace(time=time.time())
        self._write(mine, records.written(self.exams[mine]))
        if old and mine != name:
            self._drop(name, self.exams.pop(name))
        return mine

    def forget_exam(self, name: str) -> None:
        del self.exams[name]
        self._write(name, None)

    def take_reports(self) -> list[str]:
        reports = self.folder.reports if self.folder else []
        return [reports.pop(0) for _ in range(len(reports))]

    @property
    def trouble(self) -> str:
        """Why some work is unsaved, for as long as it is."""
        return self.folder.trouble if self.folder else ""

    def flush(self) -> None:
        if self.folder and not self.folder.flush():
            cause = self.trouble or "the disk did not answer"
            self.folder.reports.append(
                f"Your latest work is not saved. Cannot write in {self.folder.path}: {cause}."
            )

    def _drop(self, name: str, known: records.R) -> None:
        def unchanged(stored: Record) -> bool:
            return records.parse(type(known), stored) == known

        # Another copy of tutor may have moved on with it since it was read.
        self._write(name, None if self.run in name else unchanged)

    def _write(self, name: str, change: Change) -> None:
        if self.folder:
            self.folder.write(name, change)
