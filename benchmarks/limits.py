"""Input that is huge, deep or made to slow a pattern: each must be answered or refused in time.

`python -m benchmarks.limits [PATTERN [SEED]]` prints a line for each probe whose name matches.
Another SEED stretches the samples in other places.
"""

import bz2
import faulthandler
import gc
import gzip
import json
import lzma
import os
import re
import resource
import signal
import sys
import tempfile
import traceback
import zipfile
from contextlib import suppress
from functools import partial
from itertools import combinations, islice
from pathlib import Path
from random import Random
from typing import NamedTuple

from benchmarks.measure import Figure
from engine.limits import Refused
from puzzles.library.inputs import open_file
from puzzles.text.source import Source
from tests.samples import PUZZLES, SAMPLES, Sample
from tutor.cli.main import run as command
from tutor.study.recognising import recognise

SECONDS, MEGABYTES = 5, 1000
PATIENCE = 8  # seconds of processor time, after which a probe is killed
FAULT = 70  # the exit status of a probe that raised
LOGIC = ("truth", "cnf", "rules", "resolution", "chaining", "tableau", "sat")
# Just under the limits that readers put on a line, a statement and a file.
LENGTHS = (1_900, 9_000, 19_000, 190_000, 900_000, 3_900_000, 30_000_000)
RUNS = [*" \t\n1a.,-'\"<", "1 ", "1,", "a ", "not ", "if ", "9" * 9_000 + " ", "a" * 9_000 + " "]


class Outcome(NamedTuple):
    """What one probe cost, and the last that it said on standard error."""

    name: str
    seconds: float
    megabytes: float
    status: int
    said: str

    @property
    def met(self):
        return self.status in (0, 1, 2) and self.seconds <= SECONDS and self.megabytes <= MEGABYTES

    def __str__(self):
        return f"{self.seconds:.1f} s, {self.megabytes:.0f} MB"


def joined(gap, form, count):
    """Such as `x0 + x1 + x2` from `x{0}`. `{1}` is the next number."""
    return gap.join(form.format(n, n + 1) for n in range(count))


def saved(content, name="input"):
    Path(name).write_bytes(content if isinstance(content, bytes) else content.encode())
    return name


def solving(kind, make, *options):
    return lambda: partial(command, ["solve", *kind.split(), saved(make()), "--json", *options])


def reading(read, make):
    """For input whose answer is a long search or a batch, which `--time-limit` governs."""

    def work(path):
        read(open_file(path))
        return 0

    return lambda: partial(work, saved(make()))


def varied(seed):
    """A clause whose shape no other is likely to have, so that each meets the parser."""
    random = Random(seed)
    return " | ".join(random.choice(["A", "~~B", "C", "~~D"]) for _ in range(15))


def named():
    """The cases that have a row of their own."""
    csp = "a CSP that is one 4 MB sum"
    yield csp, solving("csp", lambda: "var A in 0..1\n" + "A + " * 1_000_000 + "A = 3")
    yield csp, solving("", lambda: "var A in 0..1\n" + "A + " * 1_000_000 + "A = 3")
    line = "a map that is one 30 MB line"
    yield line, solving("map", lambda: "A: " + "B " * 15_000_000)
    yield line, solving("", lambda: "A: " + joined(" ", "r{0}", 3_400_000))
    shapes = {
        "a chain of rules": lambda: "p0\n" + joined("\n", "p{0} => p{1}", 66_000) + "\n? p66000",
        "facts": lambda: joined("\n", "p{0}", 199_000) + "\n? p7",
        "one line repeated": lambda: "A & B => C\n" * 39_000 + "? C",
        "one conjunction": lambda: joined("&", "p{0}", 70_000) + "\n? p7",
        "one disjunction": lambda: joined("|", "~p{0}", 62_000) + "\n? p7",
        "few symbols": lambda: " & ".join(["(A | ~B)"] * 28_000) + "\n? A",
        "long names": lambda: joined("\n", "p" * 9_000 + "{0}", 550) + "\n? q",
        "varied sentences": lambda: "\n".join(map(varied, range(4_300))) + "\n? A",
        "arguments": lambda: joined("\n", "p{0} => q, p{0} |- q", 2_000),
        "deep sentences": lambda: joined("\n", "~(" * 240 + "p{0}" + ")" * 240, 270) + "\n? p7",
    }
    for kind in LOGIC:
        for shape, make in shapes.items():
            yield f"logic input at the length limit: {kind}, {shape}", solving(kind, make)


def borders(count):
    return islice(combinations(range(1, 5_001), 2), count)


def at_limits():
    """Well-formed input that is about as large as its reader allows."""
    pairs = partial(borders, 199_000)
    city = lambda n: f"{n} {n * 37 % 101} {n * 53 % 103}\n"  # noqa: E731
    texts = {
        "csp": {
            "a sum": lambda: "var A in 0..1\n" + "A+" * 99_000 + "A = 3",
            "sums": lambda: "var A in 0..1\n" + ("A+" * 99_000 + "A = 3\n") * 20,
            "constraints": lambda: "var X[1..999] in 1..9\n"
            + "".join(f"X[{a % 999 + 1}] != X[{b % 999 + 1}]\n" for a, b in borders(24_000)),
            "short constraints": lambda: "var A, B in 1..9\n" + "A != B\n" * 39_000,
            "sets": lambda: joined("\n", "var x{0} in {{" + joined(",", "{0}", 999) + "}}", 999),
            "numbered domains": lambda: "Variables: X0, ..., X4998\n"
            + joined("\n", "D{0} = {{1, 2}}", 4_999),
            "words": lambda: joined("\n", "x{0} in {{a{0}, b}}", 4_999) + "\nx1 != x2",
            "an expansion": lambda: "var A, B in 1..9\nfor i in 1..49000: A + i != B",
            "a table": lambda: "let t = [" + "1," * 490_000 + "1]\nvar A in 1..9\nt[A] = 1",
            "AIspace": lambda: "<CSPIF>"
            + joined("", "<VARIABLE><NAME>x{0}</NAME><VALUE>1</VALUE></VARIABLE>", 60_000)
            + "</CSPIF>",
            "a job shop": lambda: "50 20\n" + (joined(" ", "{0} 7", 20) + "\n") * 50,
            "TSPLIB": lambda: "DIMENSION: 320\nEDGE_WEIGHT_TYPE: GEO\nNODE_COORD_SECTION\n"
            + "".join(map(city, range(1, 321))),
            "a crossword": lambda: ("." * 25 + "\n") * 25
            + "words: "
            + " ".join("".join(Random(n).choices("abc", k=25)) for n in range(9_999)),
        },
        "lp": {
            "a sum": lambda: "max " + joined(" + ", "2x{0}", 199_000),
            "rows": lambda: "max x0\n" + joined("\n", "x{0} + x{1} <= 3", 99_000),
            "two lists": lambda: "max x0\n" + " <= ".join([joined(", ", "x{0}", 9_000)] * 2),
            "products": lambda: "max (" + joined(" + ", "x{0}", 9_000) + ")" + " * 1" * 9_000,
            "fractions": lambda: "max x + " + joined(" + ", "1/{1}", 140_000),
            "MPS": lambda: "ROWS\n N z\nCOLUMNS\n" + joined("", " x{0} z 1\n", 199_000) + "ENDATA",
        },
        "map": {
            "borders": lambda: "".join(f"{a} {b}\n" for a, b in pairs()),
            "DIMACS": lambda: "".join(f"e {a} {b}\n" for a, b in pairs()),
            "JSON": lambda: json.dumps(list(pairs())),
            "pairs": lambda: str(list(borders(80_000))),
            "a matrix": lambda: ("0 " * 700 + "\n") * 700,
            "Graphviz": lambda: "graph {" + "".join(f"{a}--{b};" for a, b in borders(99_000)) + "}",
        },
        "sat": {"DIMACS": lambda: "p cnf 1000000 999999\n" + joined("\n", "1 -{1} 0", 999_999)},
        "chaining": {"rules": lambda: joined("\n", "a & p{0} => p{1}", 149_000) + "\n? p7"},
        "sudoku": {
            "puzzles": lambda: ("12" + "." * 79 + "\n") * 100_000,
            "grids": lambda: ("1 2 . | . . . | . . .\n" * 9) * 8_800,
        },
        "wumpus": {"caves": lambda: ("20\nWG" + "-" * 18 + ("\n" + "-" * 20) * 19 + "\n") * 3_700},
        "minesweeper": {"fields": lambda: ("mines 0\n" + ("0" * 30 + "\n") * 20) * 1_000},
        "english": {
            "sentences": lambda: joined("\n", "P{0}: kid{0} sings", 200)
            + ("\nIf " + joined(" and ", "kid{0} sings", 4) + ", kid9 does not sing.") * 200
        },
        "cryptarithm": {"sums": lambda: "AB+CD+E=FGH\n" * 20_000},
        "knaves": {
            "statements": lambda: 'Ada says, "If Bo is a knave, Cy and I are knights."\n' * 100
        },
        "zebra": {
            "clues": lambda: "".join(f"{c}: {joined(',', c + '{0}', 12)}\n" for c in "bcdfghjklmnp")
            + "b1 is somewhere between c2 and d3.\n" * 300
        },
    }  # fmt: skip
    for kind, makers in texts.items():
        for name, make in makers.items():
            yield f"at a limit: {kind}, {name}", reading(Sample(kind, "").read, make)
    proof = partial(joined, "\n", "{1}. Rain", 9_900)
    yield "at a limit: written work, a proof", reading(SAMPLES["derivation"].read, proof)


def stretched(text, shape, random):
    """A sample that has been made long in one way, at a place that `random` picks."""
    length = random.choice(LENGTHS)
    at = random.choice([found.start() for found in re.finditer(r"\b|\W|$", text)])
    if shape == "many lines":
        lines = text.splitlines(keepends=True)
        at = random.randrange(len(lines))
        line = lines[at].rstrip("\n") + "\n"
        count = min(240_000, length // len(line))
        return "".join([*lines[:at], line * count, *lines[at:]])
    if shape == "deep nesting":
        opener, closer = random.choice(["()", "()", "[]", "{}", ("<a>", "</a>"), ("not (", ")")])
        end, depth = at + re.match(r"\w*", text[at:]).end(), length // len(opener + closer)
        return text[:at] + opener * depth + text[at:end] + closer * depth + text[end:]
    own = "".join(re.findall(r"\w+|.", text[at:])[: random.randint(2, 6)])
    piece = random.choice(RUNS) if shape == "a run" else own or " "
    return text[:at] + piece * (length // len(piece)) + random.choice(["", "x"]) + text[at:]


def stretches(seed):
    shapes = ("one long line", "many lines", "deep nesting", "a run")
    for name, sample in SAMPLES.items():
        for shape in shapes:
            make = partial(stretched, sample.text, shape, Random(f"{name}{shape}{seed}"))
            yield f"stretched: {name}, {shape}", reading(sample.read, make)
    for name, sample in PUZZLES.items():
        random = Random(f"{name}{seed}")
        make = partial(stretched, sample.text, random.choice(shapes), random)
        yield f"stretched: {name}, with no kind", reading(recognise, make)


def marking(members, method=zipfile.ZIP_DEFLATED):
    def prepare():
        homework = saved('[[question]]\nkind = "cnf"\npuzzle = "A => B"\n')
        command(["assign", homework, "--students", "500", "--out", "set"])
        with zipfile.ZipFile("download.zip", "w", method) as archive:
            for name, content in members():
                archive.writestr(name, content)
        return partial(command, ["mark", "set", "download.zip", "--out", "marks"])

    return prepare


def archives():
    own, answer = "Student 1.txt", "~A | B"
    for method in ("DEFLATED", "BZIP2", "LZMA"):
        oversized = marking(lambda: [(own, b"A" * 10**8)], getattr(zipfile, f"ZIP_{method}"))
        yield f"a zip: a member of 100 MB, {method.lower()}", oversized
    zips = {
        "escaping members": lambda: [(f"{up}/{own}", answer) for up in ("..", "a/../..", "..\\..")],
        "25,000 members": lambda: ((f"{n}/answer {n}.txt", answer) for n in range(25_000)),
        "200,000 members": lambda: ((f"{n}.txt", "") for n in range(200_000)),
        "long names": lambda: ((joined("-", "{0}", 9_000) + str(n), answer) for n in range(20)),
        "deep folders": lambda: [(joined("/", "{0}", 9_000) + own, answer)],
        "packed members": lambda: (
            (f"Student {n}.txt", packed)
            for packed in [gzip.compress(b"~A | B\n" * 4_000_000)]
            for n in range(1, 100)
        ),
        "199 members of 1 MB": lambda: ((f"Student 1/{n}.txt", "\n" * 999_000) for n in range(199)),
    }
    for name, members in zips.items():
        yield f"a zip: {name}", marking(members)
    for packer in (gzip, bz2, lzma):
        bomb = partial(lambda pack: pack(b"A" * 10**7) * 200, packer.compress)
        yield f"compressed: 2 GB in {packer.__name__}", solving("", bomb)


def probes(seed=0):
    for group in (named(), at_limits(), stretches(seed), archives()):
        yield from group


def in_child(prepare, report):
    """Making the input is not timed. A probe that overruns says where it was."""
    start, status = 0, FAULT
    try:
        os.dup2(os.open(os.devnull, os.O_WRONLY), 1)
        os.dup2(os.open("said", os.O_WRONLY | os.O_CREAT), 2)
        resource.setrlimit(resource.RLIMIT_DATA, (3 * MEGABYTES * 2**20,) * 2)
        work = prepare()
        start = sum(os.times()[:2])
        os.write(report, f"{start:20}".encode())
        faulthandler.register(signal.SIGPROF, all_threads=False, chain=True)
        signal.setitimer(signal.ITIMER_PROF, PATIENCE)
        status = work()
    except Refused as refusal:
        print(refusal, file=sys.stderr)
        status = 2
    except BaseException:
        traceback.print_exc(-3)
    finally:
        sys.stderr.flush()
        os._exit(status)


def measured(name, prepare):
    with tempfile.TemporaryDirectory() as folder:
        heard, report = os.pipe()
        sys.stdout.flush()
        if not (child := os.fork()):
            os.chdir(folder)
            in_child(prepare, report)
        os.close(report)
        _, status, usage = os.wait4(child, 0)
        seconds = usage.ru_utime + usage.ru_stime - float(os.read(heard, 20) or 0)
        os.close(heard)
        said = Path(folder, "said").read_text(errors="replace")
    return Outcome(name, seconds, usage.ru_maxrss / 1024, os.waitstatus_to_exitcode(status), said)


def outcomes(pattern="", seed=0):
    """Each probe is a fork of this process, so the time to import tutor is left out."""
    for sample in SAMPLES.values():
        with suppress(Refused):
            sample.read(Source(sample.text))
    gc.set_threshold(400_000)  # as the command has it
    gc.freeze()
    return (measured(name, prepare) for name, prepare in probes(seed) if re.search(pattern, name))


def run():
    done = list(outcomes())
    target = f"{SECONDS} s, {MEGABYTES:,} MB"
    for group in dict.fromkeys(one.name.partition(":")[0] for one in done):
        own = [one for one in done if one.name.startswith(group)]
        slowest = max(own, key=lambda one: one.seconds)
        largest = max(own, key=lambda one: one.megabytes)
        time, memory = f"{slowest.seconds:.1f} s", f"{largest.megabytes:.0f} MB"
        if ":" in slowest.name:
            time += f" ({slowest.name.partition(': ')[2]})"
            memory += f" ({largest.name.partition(': ')[2]})"
        missed = sum(not one.met for one in own)
        figures = f"{time}, {memory}" + (f"; {missed} over" if missed else "")
        yield Figure(f"{group}, worst of {len(own)}", figures, target, not missed)


if __name__ == "__main__":
    for one in outcomes(*sys.argv[1:]):
        said = " ".join(one.said.split())[: 100 if one.met else 600]
        verdict = "    " if one.met else "MISS"
        print(verdict, f"{one.name}: {one}, status {one.status}. {said}")
