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
    """The processor time of each. They take turns, as a machine's speed drifts."""
    return paired(lambda: seconds(one, 1), lambda: seconds(other, 1), repeats)


def process(command, repeats=3):
    """The least wall time in seconds of a whole process, and its peak memory in MB.

    Linux starts a child's peak at its parent's size, so the memory is an upper bound.
    """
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


def paired(one, other, repeats=15):
    """Of the pairs of times that two functions give in turn, the one with the median ratio."""
    pairs = sorted(((one(), other()) for _ in range(repeats)), key=lambda pair: pair[0] / pair[1])
    return pairs[len(pairs) // 2]


def paired_processes(one, other):
    return paired(lambda: process(one, 1)[0], lambda: process(other, 1)[0])
