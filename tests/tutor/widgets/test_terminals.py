"""The installed command on a pseudo-terminal, in tmux, and through OpenSSH on loopback."""

import getpass
import os
import re
import shlex
import shutil
import signal
import socket
import subprocess
import sys
import time
from pathlib import Path

import pytest

from tests.terminal import Terminal
from tutor.registry import catalogue
from tutor.storage.profile import open_profile

TUTOR = str(Path(sys.executable).with_name("tutor"))
SSHD = shutil.which("sshd", path=f"{os.defpath}:/usr/sbin:/usr/local/sbin")


def saved_step():
    return open_profile("default").recent()[0][1].step


@pytest.mark.parametrize(
    ("ending", "status"), [(signal.SIGTERM, 143), (b"\x03", 130), (b"\xe9\xffqq", 0)]
)
def test_every_ending_saves_and_restores_the_terminal(ending, status):
    with Terminal([TUTOR, "map"]) as terminal:
        terminal.wait_for(b"Watch")
        terminal.send(b"n")
        terminal.wait_for(b"the first of")
        terminal.send(ending) if isinstance(ending, bytes) else terminal.process.send_signal(ending)
        assert terminal.status() == status
        terminal.wait_for(b"\x1b[?1049l")
        assert terminal.is_restored()
        assert b"Traceback" not in terminal.output
    assert saved_step() == 1


@pytest.mark.skipif(sys.platform != "linux", reason="needs Linux's thread ids")
def test_a_signal_wakes_an_idle_screen():
    with Terminal([TUTOR, "map"], COLUMNS="80", LINES="24") as terminal:
        terminal.wait_for(b"Watch")
        terminal.drain(1)
        terminal.resize((60, 20))
        terminal.signal_past_main_thread(signal.SIGWINCH)
        terminal.wait_for(b"too small")
        terminal.drain(1)
        terminal.signal_past_main_thread(signal.SIGTERM)
        assert terminal.status() == 143
        assert terminal.is_restored()


@pytest.mark.parametrize(
    ("moment", "status"), [("widgets.app.TutorApp.run", 143), ("storage.profile.Profile.flush", 0)]
)
def test_a_signal_just_before_or_after_the_screen_ends_it_quietly(moment, status):
    module, owner, method = f"tutor.{moment}".rsplit(".", 2)
    script = f"""
import signal
from {module} import {owner} as owner
from tutor.__main__ import main
method = owner.{method}
owner.{method} = lambda *a, **k: (signal.raise_signal(signal.SIGTERM), method(*a, **k))[1]
main()
"""
    with Terminal([sys.executable, "-c", script, "map"]) as terminal:
        if status == 0:
            terminal.wait_for(b"Watch")
            terminal.send(b"\x11")
        assert terminal.status() == status
        assert b"Error" not in terminal.drain() + terminal.output
        assert terminal.is_restored()


@pytest.mark.skipif(sys.platform != "linux", reason="needs a poll() that works on terminals")
def test_a_hang_up_ends_it_even_when_the_signal_is_ignored():
    with Terminal(["sh", "-c", f"trap '' HUP; exec {shlex.quote(TUTOR)} map"]) as terminal:
        terminal.wait_for(b"Watch")
        terminal.send(b"n")
        terminal.wait_for(b"the first of")
        terminal.hang_up()
        assert terminal.status() == 129
    assert saved_step() == 1


def test_an_idle_screen_writes_nothing_even_with_the_prompt_open():
    with Terminal([TUTOR, "english"]) as terminal:
        terminal.wait_for(b"Watch")
        terminal.send(b"t")
        terminal.wait_for(b"Your move")
        terminal.drain(1)
        assert terminal.read(1.2) == b""


def test_ctrl_c_ends_a_long_solve_quietly():
    clique = "\n".join(f"{a} {b}" for a in range(14) for b in range(a))
    with Terminal(
        [TUTOR, "solve", "map", clique, "--colors", "13", "--algorithm", "sat"]
    ) as terminal:
        terminal.wait_for(b"working")
        terminal.process.send_signal(signal.SIGINT)
        assert terminal.status() == 130
        assert b"Traceback" not in terminal.drain()


@pytest.fixture
def ssh(tmp_path):
    """The start of a command that logs in to a server of this test's own."""
    if not (sys.platform == "linux" and SSHD and shutil.which("ssh") and shutil.which("tmux")):
        pytest.skip("needs Linux, OpenSSH and tmux")
    for name in ("host", "user"):
        subprocess.run(
            ["ssh-keygen", "-q", "-t", "ed25519", "-N", "", "-f", tmp_path / name], check=True
        )
    with socket.create_server(("127.0.0.1", 0)) as probe:
        port = probe.getsockname()[1]
    (tmp_path / "config").write_text(
        f"ListenAddress 127.0.0.1:{port}\nHostKey {tmp_path}/host\nPidFile none\nStrictModes no\n"
        f"AuthorizedKeysFile {tmp_path}/user.pub\nPasswordAuthentication no\n"
        f"KbdInteractiveAuthentication no\nUsePAM {'no' if os.geteuid() else 'yes'}\n"
    )
    if not os.geteuid():
        Path("/run/sshd").mkdir(exist_ok=True)
    with subprocess.Popen(
        [SSHD, "-D", "-e", "-f", tmp_path / "config"], stderr=subprocess.PIPE
    ) as server:
        assert b"listening" in server.stderr.readline()
        options = [
            "StrictHostKeyChecking=no",
            f"UserKnownHostsFile={tmp_path}/known",
            "BatchMode=yes",
        ]
        login = ["ssh", "-tt", "-F", os.devnull, "-p", str(port), "-i", str(tmp_path / "user")]
        yield [*login, *(f"-o{option}" for option in options), f"{getpass.getuser()}@127.0.0.1"]
        server.terminate()


class Tmux:
    def __init__(self, folder, command):
        self.socket = str(folder / "tmux")
        self.run("-u", "-f", os.devnull, "new", "-d", "-x", "80", "-y", "24", shlex.join(command))

    def run(self, *arguments):
        return subprocess.check_output(["tmux", "-S", self.socket, *arguments], text=True)

    def after(self, keys, pattern):
        """The screen, with its colours, once it shows the pattern."""
        if keys:
            self.run("send-keys", *keys.split())
        deadline = time.monotonic() + 60
        while not re.search(pattern, screen := self.run("capture-pane", "-p"), re.DOTALL):
            assert time.monotonic() < deadline, screen
            time.sleep(0.05)
        return self.run("capture-pane", "-p", "-e")


CONDITIONS = {
    "16 colours": (
        "TERM=xterm LC_ALL=C.UTF-8",
        lambda screen: "8;5;" not in screen and "[3" in screen,
    ),
    "no colour": (
        "NO_COLOR=1 LC_ALL=C.UTF-8",
        lambda screen: not re.search(r"\[[349][0-8][m;]", screen),
    ),
    "not UTF-8": ("TERM=xterm-256color LC_ALL=C", str.isascii),
}


@pytest.mark.parametrize("condition", CONDITIONS)
def test_every_screen_over_ssh(ssh, tmp_path, condition):
    variables, suits = CONDITIONS[condition]
    home, pid = shlex.quote(os.environ["TUTOR_HOME"]), tmp_path / "pid"
    remote = f"echo $$ >{pid}; exec env TUTOR_HOME={home} {variables} {shlex.quote(TUTOR)}"
    tmux = Tmux(tmp_path, [*ssh, remote])
    try:
        assert suits(tmux.after("", "Start the course"))
        tmux.after("Down", "[▶>] Mock exam")
        for card in catalogue.cards():
            title = re.escape(card.title)
            tmux.after("Down", f"[▶>] {title}")
            assert suits(tmux.after("Enter Right", rf"^ {title} .*Watch +step 1.*q home\s*$"))
            screen = tmux.after("t", rf"^ {title} .*Try +move.*(q back|other keys)\s*$")
            assert suits(screen)
            if "other keys" in screen:
                tmux.after("Escape", "q back")
            tmux.after("q q", "q quit")
        tmux.run("resize-window", "-x", "60", "-y", "20")
        tmux.after("", "too small")
        tmux.run("resize-window", "-x", "140", "-y", "40")
        tmux.after("Enter Right Right", r"Watch +step 2([^\n]*\n){39}")
    finally:
        tmux.run("kill-server")  # the connection drops
    deadline = time.monotonic() + 30
    while subprocess.run(
        ["ps", "-o", "stat=", "-p", pid.read_text().strip()], capture_output=True, check=False
    ).stdout.strip(b" \nZs+"):
        assert time.monotonic() < deadline, "tutor outlived its connection"
        time.sleep(0.1)
    assert saved_step() == 2


def test_replies_are_no_keys_and_the_screen_is_repainted_on_demand():
    with Terminal([TUTOR, "map"]) as terminal:
        terminal.wait_for(b"Watch")
        terminal.send(b"\x1b]11;rgb:1e1e/2a2a/cccc\x07\x1bP>|tmux 3.4\x1b\\\x1b[?62;22c" + b"n")
        terminal.wait_for(b"the first of")
        for disturb in (lambda: terminal.send(b"\x0c"), lambda: suspend(terminal.process)):
            terminal.drain(0.3)
            start = len(terminal.output)
            disturb()
            terminal.wait_for(b"Map colouring", start)
            terminal.wait_for(b"the first of", start)
        terminal.send(b"qq")
        assert terminal.status() == 0
    assert saved_step() == 1


def suspend(process):
    process.send_signal(signal.SIGTSTP)
    os.waitpid(process.pid, os.WUNTRACED)
    process.send_signal(signal.SIGCONT)


def test_it_draws_without_textuals_private_driver():
    script = """
from tutor.widgets import private
private.getattr = lambda owner, name, default: default
from tutor.__main__ import main
main()
"""
    with Terminal([sys.executable, "-c", script, "map"]) as terminal:
        terminal.wait_for(b"Watch")
        terminal.send(b"n")
        terminal.wait_for(b"the first of")
        assert b"\x1b7" not in terminal.output  # with which a patch of our own starts
