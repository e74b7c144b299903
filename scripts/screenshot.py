"""Save a screen as SVG: screenshot.py OUT.svg 80x24 [KIND [INPUT] [OPTION=VALUE ...]] [-- KEY ...]

A key that starts with `=` is typed out, character by character.
"""

import asyncio
import io
import os
import sys
import tempfile
from pathlib import Path

from rich.console import Console
from rich.segment import Segment, Segments
from rich.terminal_theme import TerminalTheme

from tutor import catalogue
from tutor.pages.home import Home
from tutor.pages.shell import Shell
from tutor.pages.study import StudyPage
from tutor.study.puzzle import Puzzle
from tutor.widgets.app import TutorApp

BASIC = [(0, 0, 0), (224, 80, 70), (60, 180, 100), (220, 170, 50), (60, 110, 220), (190, 100, 200)]
DARK = TerminalTheme((22, 24, 29), (222, 224, 228), [*BASIC, (50, 170, 200), (210, 210, 210)])


async def capture(size, words, keys):
    options = dict(word.split("=", 1) for word in words[2:])
    opened = [Puzzle.open(catalogue.load(words[0]), *words[1:2], typed=options)] if words else []
    app = TutorApp(Shell(Home(), *map(StudyPage, opened)))
    async with app.run_test(size=size) as pilot:
        for key in keys:
            await pilot.press(*(key[1:] if key.startswith("=") and len(key) > 1 else [key]))
            while app.jobs:
                await pilot.pause(0.02)
        await pilot.pause(0.6)
        while app.jobs:
            await pilot.pause(0.02)
        if app.faults:
            raise app.faults[0]
        console = Console(width=size[0], height=size[1], file=io.StringIO(), record=True)
        for strip in app.screen._compositor.render_strips():
            console.print(Segments([*strip, Segment.line()]), end="")
    return console.export_svg(title="tutor", theme=DARK)


def main(arguments):
    cut = arguments.index("--") if "--" in arguments else len(arguments)
    out, size, *words = arguments[:cut]
    with tempfile.TemporaryDirectory() as folder:
        os.environ["XDG_DATA_HOME"] = folder  # a newcomer's screen, whoever runs this
        svg = asyncio.run(capture(tuple(map(int, size.split("x"))), words, arguments[cut + 1 :]))
    Path(out).write_text(svg, encoding="utf-8")


if __name__ == "__main__":
    main(sys.argv[1:])
