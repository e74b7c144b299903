"""The real command on a pseudo-terminal."""

import os
import select
import signal
import struct
import subprocess
import sys
import time
from unittest import SkipTest

if sys.platform != "win32":
    import fcntl
    import pty
    import termios

ENVIRONMENT = {"TERM": "xterm-256color", "LC_ALL": "C.UTF-8"}


class Terminal:
    def __init__(self, command, size=(80, 24), **environment):
        if sys.platform == "win32":
            raise SkipTest("needs a pseudo-terminal")
        self.master, self.slave = pty.openpty()
        self.resize(size)
        self.modes = termios.tcgetattr(self.slave)
        self.output = b""
        self.process = subprocess.Popen(
            command,
            stdin=self.slave,
            stdout=self.slave,
            stderr=self.slave,
            env=os.environ | ENVIRONMENT | environment,
            start_new_session=True,
            # A shell's background job ignores SIGINT, and its children would too.
            preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
        )

    def __enter__(self):
        return self

    def __exit__(self, *_):
        self.process.kill()
        self.process.wait()
        os.close(self.slave)
        self.hang_up()

    def is_restored(self):
        return termios.tcgetattr(self.slave) == self.modes

    def resize(self, size):
        fcntl.ioctl(self.slave, termios.TIOCSWINSZ, struct.pack("4H", size[1], size[0], 0, 0))

    def signal_past_main_thread(self, number):
        """Linux hands a signal sent to a thread's id to that thread, so the main one sleeps on."""
        threads = set(map(int, os.listdir(f"/proc/{self.process.pid}/task")))
        os.kill(min(threads - {self.process.pid}), number)

    def send(self, data):
        os.write(self.master, data)

    def read(self, seconds):
        """Whatever arrives first within that time."""
        ready = select.select([self.master], [], [], seconds)[0]
        self.output += (data := os.read(self.master, 1 << 16) if ready else b"")
        return data

    def drain(self, quiet=0.05):
        return b"".join(iter(lambda: self.read(quiet), b""))

    def wait_for(self, text, start=0):
        deadline = time.monotonic() + 60
        while text not in self.output[start:]:
            assert time.monotonic() < deadline, self.output[-2000:]
            self.read(0.5)

    def hang_up(self):
        if self.master is not None:
            os.close(self.master)
            self.master = None

    def status(self):
        deadline = time.monotonic() + 60
        while self.process.poll() is None:
            assert time.monotonic() < deadline, "the process is still running"
            self.read(0.05) if self.master else time.sleep(0.05)
        return self.process.returncode
