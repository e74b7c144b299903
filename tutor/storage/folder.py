"""A folder of small versioned JSON files.

Nothing is locked, because locks fail on network home directories. Instead a file is replaced
atomically, and every name has one writer: the run whose id it carries, or anyone at all when the
name is the hash of the content. Another run may delete a file, but only in the state that it read.
"""

from __future__ import annotations

import json
import os
import time
from collections.abc import Callable, Iterator
from contextlib import suppress
from pathlib import Path
from threading import Condition, Thread
from typing import Any, TypeVar

from tutor.storage.files import write_aside

T = TypeVar("T")
Record = dict[str, Any]
Change = Record | Callable[[Record], bool] | None
FORMAT = 1
ASIDE = "kept-aside"
REST = 0.25  # seconds between two rounds of writing, so that fast stepping is not a write a key
RETRY = 2  # seconds before another try, after a round that failed
DAY = 86_400
DAMAGE = (ValueError, LookupError, TypeError, RecursionError)  # what reading a bad record raises


class NewerFormat(ValueError):
    """A file was written by a later version of tutor, in a format that this one lacks."""


class Folder:
    """Reads and writes the records in one folder.

    Writes happen on a thread of their own, so a slow disk never holds up a key.
    """

    def __init__(self, path: Path) -> None:
        self.path = path
        self.reports: list[str] = []  # for the student, who is shown each one once
        self.trouble = ""  # why the last round of writing failed, if it did
        self.on_trouble: Callable[[], object] = tuple  # called when that changes, from the thread
        self._pending: dict[str, Change] = {}
        self._rounds = 0
        self._changed = Condition()
        self._busy = self._hurry = False
        self._thread: Thread | None = None

    def read_all(self, section: str, parse: Callable[[Record], T]) -> dict[str, T]:
        """By name. `parse` raises ValueError, KeyError or TypeError for a damaged record."""
        found = {}
        for path in self._files(self.path / ASIDE / section):
            self._bring_back(path, self.path / section / path.name, parse)
        for path in self._files(self.path / section):
            if path.suffix == ".tmp":
                with suppress(OSError):  # left by a run that was killed
                    if time.time() - path.stat().st_mtime > DAY:
                        path.unlink()
            elif (record := self.read(name := f"{section}/{path.stem}", parse)) is not None:
                found[name] = record
        return found

    def read(self, name: str, parse: Callable[[Record], T]) -> T | None:
        path = self.path / f"{name}.json"
        try:
            return parse(_load(path))
        except FileNotFoundError:
            return None
        except OSError as fault:
            self.reports.append(f"Cannot read {path}: {str(fault.strerror).lower()}.")
        except DAMAGE as fault:
            what = "is from a newer tutor" if isinstance(fault, NewerFormat) else "is damaged"
            self.reports.append(f"A saved file {what}. It is kept as {self._set_aside(name)}")
        return None

    def write(self, name: str, change: Change) -> None:
        """Changes reach the disk in the order they were last asked for.

        None deletes the file. A function deletes it if it holds of the record then on the disk.
        """
        with self._changed:
            self._pending.pop(name, None)
            self._pending[name] = change
            self._changed.notify_all()
            if self._thread is None:
                self._thread = Thread(target=self._serve, name="saver", daemon=True)
                self._thread.start()

    def flush(self, seconds: float = 5) -> bool:
        """Write now, also what has failed before. False if something is still unsaved."""
        with self._changed:
            self._hurry, last = True, self._rounds + self._busy + 1
            self._changed.notify_all()
            self._changed.wait_for(lambda: self._idle() or self._rounds >= last, seconds)
            self._hurry = False
            return self._idle()

    def _idle(self) -> bool:
        return not self._pending and not self._busy

    def _serve(self) -> None:
        while True:
            with self._changed:
                self._changed.wait_for(lambda: self._pending)
                batch, self._pending, self._busy = self._pending, {}, True
            before, self.trouble = self.trouble, self._save(batch)
            if self.trouble != before:
                self.on_trouble()
            with self._changed:
                if self.trouble:
                    left = {name: batch[name] for name in batch if name not in self._pending}
                    self._pending = left | self._pending
                self._busy, self._rounds = False, self._rounds + 1
                self._changed.notify_all()
                pause = RETRY if self.trouble else REST
                self._changed.wait_for(lambda: self._hurry and self._pending, pause)

    def _save(self, batch: dict[str, Change]) -> str:
        """Returns the cause of a failure. Nothing is deleted unless all was written."""
        try:
            for name in sorted(batch, key=lambda name: not isinstance(batch[name], dict)):
                path, change = self.path / f"{name}.json", batch[name]
                if change is None:
                    path.unlink(missing_ok=True)
                elif callable(change):
                    _delete_if(path, change)
                else:
                    _replace(path, json.dumps({"format": FORMAT, **change}))
        except OSError as fault:
            return str(fault.strerror).lower()
        return ""

    def _set_aside(self, name: str) -> Path:
        path, aside = self.path / f"{name}.json", self.path / ASIDE / f"{name}.json"
        try:
            aside.parent.mkdir(parents=True, exist_ok=True)
            if aside.exists():
                aside = aside.with_suffix(f".{os.urandom(4).hex()}.json")
            return path.rename(aside)
        except OSError:
            return path

    @staticmethod
    def _bring_back(aside: Path, path: Path, parse: Callable[[Record], object]) -> None:
        """An older tutor may have set aside a file that this one can read."""
        with suppress(OSError, *DAMAGE):
            parse(_load(aside))
            if not path.exists():
                path.parent.mkdir(exist_ok=True)
                aside.rename(path)

    @staticmethod
    def _files(folder: Path) -> Iterator[Path]:
        with suppress(OSError):
            yield from sorted(folder.iterdir())


def _load(path: Path) -> Record:
    record: Record = json.loads(path.read_bytes())
    if record["format"] > FORMAT:
        raise NewerFormat
    return record


def _delete_if(path: Path, unchanged: Callable[[Record], bool]) -> None:
    """Its writer may replace the file at any moment, so it is moved before it is judged.

    The new name is read like any other, so a kill on the way loses nothing.
    """
    try:
        taken = path.rename(path.with_suffix(f".{os.urandom(4).hex()}.json"))
    except FileNotFoundError:
        return
    with suppress(OSError, *DAMAGE):
        if unchanged(_load(taken)):
            taken.unlink()
            return
    with suppress(OSError):  # without hard links it keeps the new name
        with suppress(FileExistsError):  # its writer has saved a later state
            os.link(taken, path)
        taken.unlink()


def _replace(path: Path, text: str) -> None:
    path.parent.parent.mkdir(mode=0o700, parents=True, exist_ok=True)  # a lab machine is shared
    path.parent.mkdir(exist_ok=True)
    write_aside(path, text)
