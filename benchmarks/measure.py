"""What the benchmark modules share. Each has `run()`, which yields Figures."""

import os
import subprocess
import sys
import time
from pathlib import Path
from typing import NamedTuple

CORPUS = Path(os.environ.get("TUTOR_CORPUS", Path(__file__).parents[2] / "shared" / "corpus"))
TUTOR = str(Path(sys.executable).with_name("tutor"))


class Figure(NamedTuple):
    what: str
    measured: str
    target: str = ""
    met: bool | None = None


def seconds(work, repeats=3):
    """The least processor time of a few runs, which other load disturbs least."""
    times = []
    for _ in range(repeats):
        start = time.process_time()
        work()
        times.append(time.process_time() - start)
    return min(times)


def in_turn(one, other, repeats):
    """The least processor time of each. They take turns, as a machine's speed drifts."""
    turns = [(seconds(one, 1), seconds(other, 1)) for _ in range(repeats)]
    return tuple(map(min, zip(*turns, strict=True)))


def process(command, repeats=3):
    """The least wall time in seconds of a whole process, and its peak memory in MB."""
    environment = {k: v for k, v in os.environ.items() if k != "PYTHONDONTWRITEBYTECODE"}
    runs = []
    for _ in range(repeats):
        start = time.perf_counter()
        child = subprocess.Popen(command, stdout=subprocess.DEVNULL, env=environment)
        _, status, usage = os.wait4(child.pid, 0)
        child.returncode = os.waitstatus_to_exitcode(status)
        if child.returncode:
            raise subprocess.CalledProcessError(child.returncode, command)
        runs.append((time.perf_counter() - start, usage.ru_maxrss / 1024))
    return min(runs)
