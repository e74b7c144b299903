"""The puzzles that ship with tutor: data/KIND/index.toml lists files in the user's own formats."""

from __future__ import annotations

import tomllib
from collections.abc import Mapping
from functools import cache
from pathlib import Path
from typing import NamedTuple

from puzzles.text.source import Source

DATA = Path(__file__).parent.parent / "data"


class Builtin(NamedTuple):
    """A puzzle that comes with tutor, and the options that it is meant to run with."""

    name: str
    summary: str
    path: Path
    options: Mapping[str, str]  # how the example is meant to be run; the user's own options win

    def source(self) -> Source:
        return Source(self.path.read_text(encoding="utf-8"), self.name)


@cache
def builtins(kind: str) -> dict[str, Builtin]:
    """By name, easiest first."""
    index = DATA / kind / "index.toml"
    if not index.exists():
        return {}
    return {
        name: Builtin(
            name,
            entry["summary"],
            DATA / kind / entry.get("file", f"{name}.txt"),
            entry.get("options", {}),
        )
        for name, entry in tomllib.loads(index.read_text(encoding="utf-8")).items()
    }
