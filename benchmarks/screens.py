"""The real command on a pseudo-terminal: start-up, keys, bytes, memory and a full lab (Linux)."""

import os
import sys
import tempfile
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack
from pathlib import Path
from random import Random
from statistics import median

from benchmarks.measure import TUTOR, Figure, paired, paired_processes
from puzzles.library.builtins import builtins
from tests.terminal import Terminal
from tutor.registry import catalogue
from tutor.study.puzzle import Puzzle
from tutor.study.session import Session

RIGHT, LEFT, UP, END = b"\x1b[C", b"\x1b[D", b"\x1b[A", b"\x1b[F"
STEPS = 20
MINIMAL = """
from textual.app import App
from textual.widgets import Static
class Minimal(App):
    def compose(self):
        yield Static("ready")
Minimal().run()
"""
HOPELESS = "\n".join(f"{a} {b}" for a in range(14) for b in range(a))


def percentile(values, share=0.95):
    return sorted(values)[min(len(values) - 1, int(share * len(values)))]


def opened(*arguments):
    terminal = Terminal([TUTOR, *arguments])
    terminal.wait_for(b"Watch")
    terminal.drain(0.2)
    return terminal


def press(terminal, key, patience=0.3):
    """Seconds from the key to the last byte of the answer, and how many bytes; None for none."""
    start = time.perf_counter()
    terminal.send(key)
    size, last = 0, start
    while data := terminal.read(0.012 if size else patience):
        size, last = size + len(data), time.perf_counter()
    return (last - start, size) if size else None


def megabytes(terminal):
    status = Path(f"/proc/{terminal.process.pid}/status").read_text()
    return int(status.split("VmHWM:")[1].split()[0]) / 1024


def processor_seconds(terminal):
    fields = Path(f"/proc/{terminal.process.pid}/stat").read_text().rsplit(")")[-1].split()
    return (int(fields[11]) + int(fields[12])) / os.sysconf("SC_CLK_TCK")


def starting():
    def drawn(command, text):
        start = time.perf_counter()
        with Terminal(command) as terminal:
            terminal.wait_for(text)
            return time.perf_counter() - start

    home, minimal = paired(
        lambda: drawn([TUTOR], b"quit"),
        lambda: drawn([sys.executable, "-c", MINIMAL], b"ready"),
        41,
    )
    measured = f"{home / minimal:.2f} times ({home:.2f} s, {minimal:.2f} s)"
    yield Figure(
        "home screen drawn, beside a minimal Textual app",
        measured,
        "1.3 times",
        home <= 1.3 * minimal,
    )
    solve, importing = paired_processes(
        [TUTOR, "solve", "map", "australia"], [sys.executable, "-c", "import textual.app"]
    )
    measured = f"{solve / importing:.2f} times ({solve:.2f} s, {importing:.2f} s)"
    yield Figure(
        "`tutor solve map australia`, beside importing `textual.app`",
        measured,
        "under 1",
        solve < importing,
    )


def stepping():
    """Each kind's built-ins are opened in turn in one process, as a student would."""
    presses, memory = {}, {}
    for kind in catalogue.kinds():
        with opened(kind) as terminal:
            for back, name in enumerate(reversed(builtins(kind))):
                session = Session(Puzzle.open(catalogue.load(kind), name))
                if session.watching.playing or session.concealed or session.trying:
                    continue  # it plays by itself, or is an exercise with no steps to show
                terminal.send(b"o" + END + UP * back + b"\r")
                terminal.drain(0.3)
                forward = list(iter_presses(terminal, RIGHT, STEPS))
                assert forward, f"{kind} {name} took no step"
                presses[f"{kind} {name}"] = forward + list(
                    iter_presses(terminal, LEFT, len(forward))
                )
            memory[kind] = megabytes(terminal)
    slow = {name: percentile([t for t, _ in found]) * 1000 for name, found in presses.items()}
    overall = percentile([t for found in presses.values() for t, _ in found]) * 1000
    over = sorted((name for name in slow if slow[name] >= 30), key=slow.get, reverse=True)
    worst = ", ".join(f"{name} {slow[name]:.0f}" for name in over[:8] or [max(slow, key=slow.get)])
    measured = (
        f"{overall:.0f} ms over all; {len(over)} of {len(slow)} built-ins at 30 "
        f"or more; slowest: {worst}"
    )
    yield Figure(
        f"key to painted step, 95th percentile, {STEPS} steps and back",
        measured,
        "under 30 ms on each",
        not over,
    )
    sizes = {name: median(size for _, size in found) for name, found in presses.items()}
    overall, most = (
        median(size for found in presses.values() for _, size in found),
        max(sizes, key=sizes.get),
    )
    measured = f"{overall:,.0f} bytes; most on {most}, {sizes[most]:,.0f}"
    yield Figure("written a step, median", measured, "under 2 kB", overall < 2000)
    most = max(memory, key=memory.get)
    measured = f"{min(memory.values()):.0f} to {memory[most]:.0f} MB ({most})"
    yield Figure("peak memory over a kind's built-ins", measured, "under 80 MB", memory[most] < 80)


def iter_presses(terminal, key, most):
    for number in range(most):
        if (found := press(terminal, key, 0.5 if number else 5)) is None:
            return
        yield found


def idling():
    with opened("map") as terminal:
        before = processor_seconds(terminal)
        written = len(terminal.drain(10))
        share = (processor_seconds(terminal) - before) * 10
    yield Figure(
        "idle for 10 s",
        f"{written} bytes, {share:.1f}% of a core",
        "none, under 1%",
        not written and share < 1,
    )


def hopeless():
    with opened("map", HOPELESS, "--colors", "13") as terminal:
        terminal.send(b":1000000\r")
        terminal.drain(2)
        latency = max(press(terminal, key, 5)[0] for key in [RIGHT] * 5 + [LEFT] * 10) * 1000
        peak = megabytes(terminal)
    measured = f"{peak:.0f} MB; the slowest of 15 keys {latency:.0f} ms"
    yield Figure("after a million steps of a hopeless search", measured, "under 200 MB", peak < 200)


def lab(students=100, seconds=30):
    def study(number):
        times, start = [], time.monotonic() + Random(number).random()
        for second in range(seconds):
            time.sleep(max(0, start + second - time.monotonic()))
            times.append(press(terminals[number], LEFT if second % 8 >= 4 else RIGHT, 5)[0])
        return times

    kinds = catalogue.kinds()
    with ExitStack() as stack, ThreadPoolExecutor(students) as pool:
        terminals = [stack.enter_context(opened(kinds[n % len(kinds)])) for n in range(students)]
        latency = (
            percentile([t for times in pool.map(study, range(students)) for t in times]) * 1000
        )
    what = f"{students} students, each stepping once a second, 95th percentile"
    yield Figure(what, f"{latency:.0f} ms", "under 100 ms", latency < 100)


def run():
    os.environ.pop("PYTHONDONTWRITEBYTECODE", None)
    with tempfile.TemporaryDirectory() as folder:
        os.environ["TUTOR_HOME"] = folder
        for part in (starting, stepping, idling, hopeless, lab):
            yield from part()
