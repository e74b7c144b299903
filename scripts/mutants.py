"""Plants a seeded sample of mutmut's mutants, one at a time, and prints those no test notices.

The suite is traced once, to learn which tests run each line. Each mutant then meets those tests in
a forked process, so this needs Linux or macOS. It is killed by a test that fails or never ends with
it, and passes without it. Two sorts are left out of the figure: those that
scripts/equivalent-mutants.txt lists, and those that only stop tests from being collected.
"""

import argparse
import ast
import os
import pickle
import re
import resource
import shutil
import signal
import sys
import tempfile
import time
from collections import Counter
from contextlib import suppress
from hashlib import sha256
from importlib import import_module
from importlib.machinery import SourceFileLoader
from pathlib import Path
from typing import NamedTuple

import coverage
import pytest
from mutmut.mutation.file_mutation import create_mutations

ROOT = Path(__file__).resolve().parent.parent
TARGETS = (
    # judges, with every file that matches JUDGE
    "engine/**/judg*.py", "engine/**/slips.py", "tutor/**/exercises/*.py", "tutor/**/referee.py",
    "tutor/**/moves.py", "tutor/study/attempt.py", "tutor/marking/script.py",
    "tutor/marking/mark*.py",
    # wording
    "tutor/**/*wording.py", "tutor/**/words.py", "tutor/**/why*.py", "tutor/**/feedback.py",
    "tutor/**/slips.py", "tutor/study/phrasing.py",
    # readers and storage
    "puzzles/**/*.py", "tutor/storage/*.py", "tutor/study/saving.py",
)  # fmt: skip
JUDGE = re.compile(r"\(Ruling\):|def judge\(")
GENERATORS = ("generating.py", "random_arguments.py")  # in puzzles/, but they read nothing
SLOW = ("tests/tutor/widgets", "tests/tutor/topics/test_fuzz.py", "tests/test_docs.py")
LIBRARIES = (
    "click", "fsrs", "hypothesis.strategies", "lark", "networkx", "pysat.solvers", "rich.console",
)  # fmt: skip
FIRST_TESTS = 10  # most mutants die here, before other files of tests are collected
BUDGET = 40  # traced seconds of tests that one mutant may meet
MEMORY = 4 << 30


class Mutant(NamedTuple):
    name: str  # FILE:HASH, which lasts until the mutated expression is edited
    line: int
    module: object
    mutation: object

    @property
    def path(self):
        return self.name.partition(":")[0]

    def code(self):
        change = self.mutation
        return self.module.deep_replace(change.original_node, change.mutated_node).code

    def __str__(self):
        old, new = (" ".join(text.split()) for text in (self.module.code, self.code()))
        start = max(alike(old, new) - 30, 0)
        end = -max(alike(old[start:][::-1], new[start:][::-1]) - 20, 1)
        return f"{self.name} line {self.line}: {old[start:end][:200]}  ->  {new[start:end][:200]}"


def alike(one, other):
    """How many characters they start with in common."""
    return next((n for n, (a, b) in enumerate(zip(one, other, strict=False)) if a != b), len(one))


def read(path):
    return Path(path).read_text(encoding="utf-8")


def targets():
    found = {path for pattern in TARGETS for path in Path().glob(pattern)}
    for package in ("engine", "tutor"):
        found |= {path for path in Path(package).rglob("*.py") if JUDGE.search(read(path))}
    return sorted(path.as_posix() for path in found if path.name not in GENERATORS)


def mutants_of(path):
    module, mutations = create_mutations(path, read(path))[:2]
    seen = Counter()
    for mutation in mutations:
        if (function := mutation.contained_by_top_level_function) is not None:
            owner = function.name.value if hasattr(function, "name") else ""
            nodes = (mutation.original_node, mutation.mutated_node)
            key = " ".join([owner, *map(module.code_for_node, nodes)])
            seen[key] += 1
            name = f"{path}:{sha256(f'{key} {seen[key]}'.encode()).hexdigest()[:8]}"
            yield Mutant(name, mutation.source_span.start_line, module, mutation)


def sample(seed, size):
    """Ranked by a hash of its own name, so an edit to one function moves no other's mutants."""
    found = [mutant for path in targets() for mutant in mutants_of(path)]
    print(f"{size} of {len(found)} mutants, seed {seed}", flush=True)
    return sorted(found, key=lambda mutant: sha256(f"{seed} {mutant.name}".encode()).digest())[
        :size
    ]


def forked(plugin, arguments):
    """Runs pytest in a child, and returns what the plugin made of it."""
    reading, writing = os.pipe()
    if not (child := os.fork()):
        try:
            os.setpgid(0, 0)
            for stream in (1, 2):
                os.dup2(os.open(os.devnull, os.O_WRONLY), stream)

            def report(result):
                with open(writing, "wb") as pipe:
                    pickle.dump(result, pipe)
                os._exit(0)

            plugin.run(report, ["--tb=no", "-pno:cacheprovider", "--basetemp=../tmp", *arguments])
        finally:
            os._exit(1)
    os.close(writing)
    try:
        with open(reading, "rb") as pipe:
            return pickle.load(pipe)
    except EOFError:
        return None
    finally:
        with suppress(OSError):
            os.killpg(child, signal.SIGKILL)  # with any solver that it started
        os.waitpid(child, 0)


class Tracer:
    """Finds the processor time of each test that passes, and the lines that it runs."""

    def run(self, report, arguments):
        self.seconds, self.failed = {}, set()
        self.tracing = coverage.Coverage(data_file=None, source=["engine", "puzzles", "tutor"])
        self.tracing.start()
        status = pytest.main(arguments, [self])
        self.tracing.stop()
        data = self.tracing.get_data()
        tests = {test: (self.seconds[test], set()) for test in self.seconds.keys() - self.failed}
        for file in data.measured_files():
            path, lines = Path(file).relative_to(Path.cwd()).as_posix(), read(file).splitlines()
            for number, contexts in data.contexts_by_lineno(file).items():
                # A line is known by its text, so that a kept map outlasts edits around it.
                line = (path, "".join(lines[number - 1 : number]).strip())
                for test in tests.keys() & contexts:
                    tests[test][1].add(line)
        report((tests, self.failed) if status in (0, 1) else None)

    @pytest.hookimpl(wrapper=True)
    def pytest_runtest_protocol(self, item):
        self.tracing.switch_context(item.nodeid)
        start = time.process_time()
        result = yield
        self.seconds[item.nodeid] = time.process_time() - start
        return result

    def pytest_runtest_logreport(self, report):
        if report.failed:
            self.failed.add(report.nodeid)


class Trial:
    """Runs tests in the order given, up to the first that fails. Its result is that test."""

    def __init__(self, seconds, mutant=None):
        self.seconds, self.mutant = seconds, mutant
        self.test, self.result = "uncollected", "survived"

    def __call__(self):
        files = dict.fromkeys(test.partition("::")[0] for test in self.seconds)
        return forked(self, ["--continue-on-collection-errors", *files]) or "survived"

    def run(self, report, arguments):
        self.report = report
        if self.mutant:
            plant(self.mutant)
        with suppress(ValueError):  # macOS has no such limit
            resource.setrlimit(resource.RLIMIT_AS, (MEMORY, MEMORY))
        # Only processor time shows an endless loop. The clock may show no more than a busy machine.
        signal.signal(signal.SIGPROF, lambda *_: report(self.test))
        signal.setitimer(signal.ITIMER_PROF, 60)
        signal.alarm(15 * BUDGET)
        status = pytest.main(arguments, [self])
        report("survived" if status in (0, 5) else "uncollected")

    def pytest_collection_modifyitems(self, items):
        found = {item.nodeid: item for item in items}
        items[:] = [found[test] for test in self.seconds if test in found]

    def pytest_runtest_logstart(self, nodeid):
        self.test = nodeid
        signal.setitimer(signal.ITIMER_PROF, 10 + 5 * self.seconds[nodeid])

    def pytest_runtest_makereport(self, call):
        if call.excinfo and not call.excinfo.errisinstance(pytest.skip.Exception):
            self.report(self.test)


def plant(mutant):
    """On import, so that no file changes and no stale bytecode can hide it."""
    file, get_code = str(Path(mutant.path).resolve()), SourceFileLoader.get_code
    code = compile(mutant.code(), file, "exec", dont_inherit=True)
    SourceFileLoader.get_code = lambda self, name: (
        code if self.path == file else get_code(self, name)
    )


def covering(mutant, tests):
    """The tests that run its statement, likeliest first. Code run on import takes its file's."""
    text, start = read(mutant.path), mutant.line
    statement = max(
        (
            n
            for n in ast.walk(ast.parse(text))
            if isinstance(n, ast.stmt) and n.lineno <= start <= n.end_lineno
        ),
        key=lambda node: node.lineno,
    )
    rows = text.splitlines()
    lines = {
        (mutant.path, row.strip()) for row in rows[statement.lineno - 1 : statement.end_lineno]
    }
    found = [test for test, (_, run) in tests.items() if lines & run]
    if not found:
        lines = {(mutant.path, row.strip()) for row in rows}
        found = [test for test, (_, run) in tests.items() if lines & run]
    own, subjects = (mutant.path, rows[start - 1].strip()), Path(mutant.path).parts[1:-1]

    def rank(test):
        near = "transcripts" in test or (subjects and subjects[-1] in test.partition("::")[0])
        return own not in tests[test][1], (tests[test][0] + 0.05) / (8 if near else 1), test

    spent, chosen = 0, {}
    for test in sorted(found, key=rank):
        if spent < BUDGET:
            spent, chosen[test] = spent + tests[test][0], tests[test][0]
    return chosen


def outcome(mutant, tests, sound):
    """`sound` holds the tests that have been seen to pass on their own."""
    chosen, result = list(covering(mutant, tests).items()), "survived"
    for batch in filter(None, (chosen[:FIRST_TESTS], chosen[FIRST_TESTS:])):
        if (killer := Trial(dict(batch), mutant)()) == "uncollected":
            result = killer
        elif killer != "survived":
            if killer in sound or Trial({killer: tests[killer][0]})() == "survived":
                sound.add(killer)
                return "killed"
            print(f"fails with no mutant: {killer}", flush=True)
            del tests[killer]
            return outcome(mutant, tests, sound)
    return result


def traced(kept, again):
    """The map of tests. It is read from the file `kept` if that exists, and written to it."""
    tests = pickle.loads(kept.read_bytes()) if kept and kept.exists() else {}
    if again or not tests:
        found = forked(Tracer(), again or [f"--ignore={path}" for path in SLOW])
        if found is None or found[1]:
            sys.exit(f"the tests must pass first: {sorted(found[1]) if found else 'none ran'}")
        tests |= found[0]
    if kept:
        kept.write_bytes(pickle.dumps(tests))
    return tests


def arguments():
    parser = argparse.ArgumentParser(description=__doc__.partition("\n")[0])
    add = parser.add_argument
    add("names", nargs="*", metavar="FILE:HASH", help="try only these mutants")
    add("--seed", type=int, default=1)
    add("--sample", type=int, default=300, help="how many mutants")
    add("--map", type=lambda text: Path(text).resolve(), help="a file to keep the trace in")
    add("--trace", action="append", metavar="TESTS", help="add these tests to a kept trace")
    return parser.parse_args()


def main():
    options, start = arguments(), time.monotonic()
    listed = read(ROOT / "scripts" / "equivalent-mutants.txt").splitlines()
    equivalent = {line.partition(" ")[0] for line in listed}
    for library in LIBRARIES:
        import_module(library)
    with tempfile.TemporaryDirectory() as folder:
        copy = Path(folder).resolve() / "tutor"  # so that work on the source can go on meanwhile
        shutil.copytree(ROOT, copy, ignore=shutil.ignore_patterns(".*", "__pycache__"))
        os.chdir(copy)
        Path("setup.cfg").write_text("[mutmut]\nsource_paths=tutor\n")  # mutmut insists on one
        os.environ["PYTHONPATH"] = sys.path[0] = str(copy)
        sys.dont_write_bytecode = False
        tests = traced(options.map, options.trace)
        if options.names:
            paths = dict.fromkeys(name.partition(":")[0] for name in options.names)
            mutants = [m for path in paths for m in mutants_of(path) if m.name in options.names]
            for name in sorted(set(options.names) - {mutant.name for mutant in mutants}):
                print(f"no such mutant: {name}")
        else:
            mutants = sample(options.seed, options.sample)
        tally, sound = Counter(), set()
        for number, mutant in enumerate(mutants, 1):
            result = "equivalent" if mutant.name in equivalent else outcome(mutant, tests, sound)
            tally[result] += 1
            if result in ("survived", "uncollected"):
                print(f"{number} {result} {mutant}", flush=True)
        os.chdir(ROOT)
    killed, tried = tally["killed"], tally["killed"] + tally["survived"]
    print(
        f"{killed} of {tried} killed ({killed / max(tried, 1):.1%}) in "
        f"{(time.monotonic() - start) / 60:.0f} minutes. Set aside: "
        f"{tally['equivalent']} equivalent, {tally['uncollected']} that stop collection."
    )
    return killed < 0.9 * tried


if __name__ == "__main__":
    sys.exit(main())
