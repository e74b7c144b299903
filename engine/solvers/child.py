"""A solver in a child process.

Pumpkin holds the interpreter's lock while it searches, and HiGHS looks for an interrupt only in
some of its stages. A child can be stopped at any moment, gives its memory back, and repeats
exactly, which solving in slices of time would not.
"""

from __future__ import annotations

import os
import pickle
import signal
import sys
from collections.abc import Generator
from contextlib import suppress
from contextvars import ContextVar
from importlib import import_module
from time import process_time, thread_time
from typing import IO, Any

from engine.limits import Refused, check_limits
from engine.solvers.pursuit import Report

POLL = 0.02  # seconds between two looks at the limits
_START = "import sys; sys.path[:] = sys.argv[2:]; from engine.solvers.child import serve; serve()"
_spent = ContextVar("spent", default=0.0)  # seconds, by the solvers that this thread has consulted


class SolverFailed(Refused):
    """The solver could not be started, or ended without an answer."""


def processor_time() -> float:
    """This thread's own, and its solvers' from when they had loaded to their last report."""
    return thread_time() + _spent.get()


def consult(module: str, job: object) -> Generator[Report, None, None]:
    """What `solve(job, tell)` of that module tells. Closing the iterator ends the child."""
    from queue import Empty, SimpleQueue
    from subprocess import DEVNULL, PIPE, Popen
    from threading import Thread

    root = os.path.dirname(os.path.dirname(os.path.dirname(os.path.abspath(__file__))))
    command = [sys.executable, "-S", "-P", "-c", _START, module, root, *filter(None, sys.path)]
    one_thread = os.environ | {"OPENBLAS_NUM_THREADS": "1", "OMP_NUM_THREADS": "1"}
    child = Popen(command, stdin=PIPE, stdout=PIPE, stderr=DEVNULL, env=one_thread)
    news: SimpleQueue[tuple[Report | str | None, float]] = SimpleQueue()

    def converse(inward: IO[bytes], outward: IO[bytes]) -> None:
        with suppress(OSError, ValueError):
            pickle.dump(job, inward)
            inward.flush()
        try:
            while True:
                news.put(pickle.load(outward))
        except (EOFError, OSError, ValueError, pickle.UnpicklingError):
            news.put(("it ended unexpectedly", 0))

    listener = Thread(target=converse, args=(child.stdin, child.stdout), daemon=True)
    try:
        listener.start()
        while True:
            check_limits()
            try:
                message, seconds = news.get(timeout=POLL)
            except Empty:
                continue
            _spent.set(_spent.get() + seconds)
            if message is None:
                return
            if isinstance(message, str):
                cause = f"the solver {module.rpartition('.')[2]} failed: {message}"
                raise SolverFailed(cause, "Choose another --algorithm.")
            yield message
    finally:
        child.kill()
        child.wait()
        if not sys.is_finalizing():
            listener.join()
            for stream in filter(None, (child.stdin, child.stdout)):
                with suppress(OSError):
                    stream.close()


def serve() -> None:
    """The child's side: it reads one job, and sends each report with the time that it took."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl+C is for the parent to act on
    outward = os.fdopen(os.dup(1), "wb")
    os.dup2(2, 1)  # whatever a solver prints stays out of the reports
    told = 0.0

    def tell(message: Any) -> None:
        nonlocal told
        before, told = told, process_time()
        pickle.dump((message, told - before), outward)
        outward.flush()

    try:
        job = pickle.load(sys.stdin.buffer)
        _die_with_parent()
        solver, told = import_module(sys.argv[1]), process_time()
        solver.solve(job, tell)
        tell(None)
    except BaseException as fault:  # a panic in Rust is no Exception
        tell(repr(fault)[:200])
    os._exit(0)


def _die_with_parent() -> None:
    """Linux signals the end of our input, even in mid-search. Elsewhere the next report fails."""
    if sys.platform == "linux":
        import fcntl
        import resource

        resource.setrlimit(resource.RLIMIT_CORE, (0, 0))  # a panic in Pumpkin aborts
        fcntl.fcntl(0, fcntl.F_SETOWN, os.getpid())
        fcntl.fcntl(0, fcntl.F_SETFL, os.O_ASYNC)
