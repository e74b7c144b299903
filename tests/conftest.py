import io
import json
import random
import sys
from importlib import import_module
from typing import NamedTuple

import pytest

from tutor.cli.main import run
from tutor.draw.glyphs import TERMINAL


class Done(NamedTuple):
    status: int
    out: str
    err: str

    @property
    def json(self):
        return json.loads(self.out)


def pytest_make_parametrize_id(val, argname):
    """pytest puts a test's name in an environment variable, and Windows limits those."""
    return argname if isinstance(val, str | bytes) and len(val) > 1_000 else None


@pytest.fixture(autouse=True)
def ordinary_terminal(monkeypatch, tmp_path):
    """Every test starts on a UTF-8 colour terminal, with a user directory of its own."""
    monkeypatch.setenv("LC_ALL", "C.UTF-8")
    monkeypatch.setenv("TUTOR_HOME", str(tmp_path / "user-data"))
    monkeypatch.setattr(TERMINAL, "ascii", False)
    monkeypatch.setattr(TERMINAL, "colours", 256)


@pytest.fixture(autouse=True)
def seeded():
    """Lessons and the generate menu draw their seeds from the global generator."""
    random.seed(1)


@pytest.fixture
def cli(capsys, monkeypatch):
    """Runs the command line in this process: `cli("solve", "map", "-", "--json", stdin="A B")`."""

    def call(*arguments, stdin=""):
        data = stdin.encode() if isinstance(stdin, str) else stdin
        monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(data)))
        status = run([str(argument) for argument in arguments])
        TERMINAL.ascii, TERMINAL.colours = False, 256
        return Done(status, *capsys.readouterr())

    return call


@pytest.fixture
def solvers_in_this_process(monkeypatch):
    """Starting a child for each of hundreds of small problems would take minutes."""

    def consult(module, job):
        reports = []
        import_module(module).solve(job, reports.append)
        yield from reports

    for user in ("engine.solvers.child", "engine.csp.consulting"):
        monkeypatch.setattr(import_module(user), "consult", consult)
