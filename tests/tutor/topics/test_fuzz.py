"""Mangled input and random keys. TUTOR_FUZZ=50 runs fifty times as many."""

import os
import re
from contextlib import suppress
from random import Random

import pytest

from engine.events import Run
from engine.limits import Limit, Refused, Stopped, limited
from puzzles.library.builtins import builtins
from puzzles.text.source import Source
from tests.samples import PUZZLES, SAMPLES, WORK
from tests.student import Student
from tutor.draw.text import Size, plain
from tutor.registry import catalogue
from tutor.registry.options import Settings
from tutor.study.puzzle import Puzzle
from tutor.study.recognising import recognise
from tutor.study.solving import solve

ROUNDS = range(int(os.environ.get("TUTOR_FUZZ", "1")))
SCRAPS = [
    *"()[]{}:;,.=<>-+*/^#\"'?~&|\\ \t\n0179",
    "\x1b",
    "東",
    "²",
    "٣",
    "İ",
    "9" * 30,
    "[/x]",
    "-1",
    "..",
    "nan",
]
KEYS = [
    *"nnpdtthhhhuwwzq.,/[]+-!12340<>vf",
    "enter",
    "enter",
    "space",
    "tab",
    "escape",
    "delete",
    "backspace",
]
KEYS += [*["right", "left", "up", "down"] * 3, "right", "right", "home", "pagedown", "a", "o", "?"]
SIZES = [(80, 24), (80, 24), (140, 40), (101, 31), (80, 50), (200, 24)]


def mangled(text, random):
    for _ in range(random.choice([1, 1, 2, 4])):
        at, length = random.randrange(len(text) + 1), random.choice([0, 1, 1, 4, 30])
        other = random.randrange(len(text) + 1)
        scrap = random.choice([random.choice(SCRAPS), "", text[other : other + length]])
        text = text[:at] + scrap + text[at + length :]
    return text


@pytest.mark.parametrize("seed", ROUNDS)
@pytest.mark.parametrize("kind", catalogue.kinds())
def test_mangled_input_is_read_or_refused(kind, seed):
    topic, random = catalogue.load(kind), Random(f"{kind}{seed}")
    texts = [builtin.source().text for builtin in builtins(kind).values()]
    for number in range(30):
        text = mangled(random.choice(texts), random)
        print(repr(text))
        try:
            with suppress(Stopped), limited(Limit(0.5)):
                puzzle = Puzzle.read(topic, Source(text), Settings())
                topic.describe(puzzle.problem, Size(36, 14))
                if number % 3 == 0:
                    drawn = [plain(row) for row in solve(puzzle, Run()).draw()]
                    assert any(drawn)
                    assert all(row.replace("\n", "").isprintable() for row in drawn)
        except Refused as refusal:
            assert refusal.cause  # noqa: PT017


def reshuffled(text, random):
    """Whole words and lines are lost, repeated or borrowed, which gets further into a reader."""
    pattern = random.choice([r"\w+|\W", r"\w+|\W", r"\S+\s*", r".*\n?"])
    pieces = re.findall(pattern, text)
    for _ in range(random.choice([1, 1, 2, 3])):
        other = random.choice([text, text, random.choice(list(SAMPLES.values())).text])
        at, new = random.randrange(len(pieces) + 1), random.choice(re.findall(pattern, other))
        pieces[at : at + random.randint(0, 2)] = random.choice([[], [new], [new], ["0"]])
    return "".join(pieces)


@pytest.mark.parametrize("seed", ROUNDS)
@pytest.mark.parametrize("name", SAMPLES)
def test_a_mangled_sample_of_any_format_is_read_or_refused(name, seed):
    sample, random = SAMPLES[name], Random(f"{name}{seed}")
    assert sample.read(Source(sample.text))
    for number in range(12):
        text = random.choice([mangled, reshuffled])(sample.text, random)
        print(repr(text))
        try:
            with suppress(Stopped), limited(Limit(0.5)):
                found = sample.read(Source(text))
                if name in PUZZLES:
                    found.topic.describe(found.problem, Size(36, 14))
                elif name in WORK:
                    assert 0 <= found.score <= 1
            if name in PUZZLES and number % 6 == 0:
                assert recognise(Source(text))
        except Refused as refusal:
            assert refusal.cause  # noqa: PT017


@pytest.mark.parametrize("seed", ROUNDS)
@pytest.mark.parametrize("kind", catalogue.kinds())
def test_random_keys_keep_the_screen_whole(kind, seed):
    """Student checks every frame."""
    random = Random(f"{kind}{seed}")
    name = random.choice(list(builtins(kind)))
    student = Student(kind, name, screen=random.choice(SIZES))
    moves = [student.session.puzzle.topic.fact_example, "3"]
    for _ in range(100):
        key, shell = random.choice(KEYS), student.shell
        with limited(Limit(1)):  # as if the student lost patience
            if student.frame.prompt and key != "escape":
                trying = student.session.trying
                move = random.choice(
                    moves
                    + ([trying.exercise.example, *trying.attempt.moves[-2:]] * 2 if trying else [])
                )
                key = random.choice([move, mangled(move, random)])
                shell.submit(key)
            elif random.random() < 0.05:
                x, y = random.randrange(80), random.randrange(24)
                shell.act(lambda page, x=x, y=y: page.click(x, y))
            elif (
                key not in ("q", "escape")
                or len(shell.pages) > 2
                or student.frame.prompt
                or not (student.session.mode.name == "Watch" or student.session.concealed)
            ):
                shell.press(key)
            if student.frame.delay is not None:
                shell.tick()
        print(name, student.size, repr(key))
        student.look()
