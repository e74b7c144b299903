import doctest
import re
import runpy
import shlex
from pathlib import Path

import pytest

import tutor
from puzzles.library.lessons import read_lesson
from puzzles.text.source import Source
from tutor.draw.text import Size
from tutor.pages.home import Home
from tutor.pages.shell import Shell
from tutor.registry import catalogue

ROOT = Path(__file__).parents[1]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").rglob("*.md"))]
WITH_COMMANDS = [page for page in PAGES if "```console" in page.read_text(encoding="utf-8")]


def test_the_python_examples_run():
    failed, attempted = doctest.testfile(str(ROOT / "docs" / "python.md"), module_relative=False)
    assert (failed, attempted > 5) == (0, True)
    assert all(f"`{name}" in (ROOT / "docs" / "python.md").read_text() for name in tutor.__all__)


def prose(page):
    return re.sub(r"(?s)```.*?```", "", page.read_text(encoding="utf-8"))


def anchors(page):
    """As GitHub makes them from the headings."""
    headings = re.findall(r"(?m)^#+ (.+)", prose(page))
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    broken = []
    for name, anchor in re.findall(r"\]\(([\w./-]*)(?:#([\w-]+))?\)", prose(page)):
        target = page.parent / name if name else page
        if not target.exists() or (anchor and anchor not in anchors(target)):
            broken.append(f"{name}#{anchor}")
    assert broken == []


def test_the_list_of_slips_is_current():
    listed = runpy.run_path(str(ROOT / "scripts" / "list_slips.py"))["page"]()
    assert (ROOT / "docs" / "slips.md").read_text(encoding="utf-8") == listed, "run `make slips`"


def test_every_kind_has_a_page_with_commands():
    assert {page.stem for page in WITH_COMMANDS} >= set(catalogue.kinds())


def missing(shown, said):
    """The first shown row that is not said after those above it. `...` stands for anything."""
    rest = " ".join(said.split())
    for row in shown:
        for words in filter(None, (" ".join(part.split()) for part in row.split("..."))):
            _, found, rest = rest.partition(words)
            if not found:
                return row
    return None


@pytest.mark.parametrize("page", WITH_COMMANDS, ids=lambda page: page.stem)
def test_the_commands_do_what_the_page_shows(page, cli, tmp_path, monkeypatch):
    """Files are saved as the page says. A command that opens a screen must draw its first frame.

    A command may fail only where the page shows what it then says.
    """
    frames = []

    def draw(profile, *pages):
        frames.append(Shell(Home(), *filter(None, pages), profile=profile).frame(Size(80, 24)))
        return 0

    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr("tutor.cli.screens.has_terminal", lambda *_: True)
    monkeypatch.setattr("tutor.widgets.launch.launch", draw)
    text, ran = page.read_text(encoding="utf-8"), 0
    for name, form, body in re.findall(r"(?s)(?:as\s`([\w./-]+)`:\s+)?```(\w+)\n(.*?)```", text):
        if name:
            Path(name).parent.mkdir(exist_ok=True)
            Path(name).write_text(body, encoding="utf-8")
        for entry in re.split(r"(?m)^\$ ", body)[1:] if form == "console" else ():
            command, *shown = entry.splitlines()
            words = shlex.split(command, comments=True)
            output = words.pop() if words[-2:-1] == [">"] else None
            frames.clear()
            done = cli(*words[1 : -1 if output else None])
            assert done.status == 0 or "".join(shown).strip(". "), (command, done.err)
            assert done.out or frames or done.status, command
            assert missing(shown, done.err + done.out) is None, (command, done.err + done.out)
            if output:
                Path(output).write_text(done.out, encoding="utf-8")
            ran += 1
    assert ran


def test_the_lesson_in_the_manual_is_read():
    text = (ROOT / "docs" / "lessons.md").read_text(encoding="utf-8")
    (example,) = re.findall(r"(?s)```toml\n(.*?)```", text)
    lesson = read_lesson("mine", Source(example, "mine.toml"))
    assert [part.type for part in lesson.parts] == ["read", "example", "question", "practice"]
