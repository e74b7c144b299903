"""Commands that were slow in version 0.1, beside that version. It is taken from git."""

import io
import subprocess
import sys
import tarfile
import tempfile
from pathlib import Path

from benchmarks.measure import CORPUS, Figure, paired, process

ROOT, RELEASE = Path(__file__).parents[1], "ff1e6d9"
LARGE = CORPUS / "sudoku" / "formats" / "25x25-sudoku_p18.txt"
START = "import sys; sys.path[0] = sys.argv.pop(1); from tutor.__main__ import main; main()"
COMMANDS = {  # each with how many pairs of runs to take
    "cutset on SEND + MORE": (["cryptarithm", "SEND+MORE=MONEY", "--algorithm", "cutset"], 9),
    "`queens 12 --all`": (["queens", "12", "--all"], 3),
    "a hard 25x25 Sudoku, solved and shown unique": (["sudoku", str(LARGE)], 3),
}


def run():
    archive = subprocess.run(["git", "archive", RELEASE], cwd=ROOT, capture_output=True, check=True)
    with tempfile.TemporaryDirectory() as folder:
        with tarfile.open(fileobj=io.BytesIO(archive.stdout)) as tar:
            tar.extractall(folder, filter="data")
        for what, (arguments, repeats) in COMMANDS.items():
            if str(LARGE) in arguments:
                LARGE.stat()  # so that the row is skipped without the file

            def timed(root, arguments=arguments):
                command = [sys.executable, "-c", START, str(root), "solve", *arguments]
                return lambda: process(command, 1)[0]

            now, then = paired(timed(ROOT), timed(folder), repeats)
            measured = f"{now / then:.2f} of its time ({now:.2f} s, {then:.2f} s)"
            yield Figure(f"{what}, beside version 0.1", measured, "a third", 3 * now <= then)
