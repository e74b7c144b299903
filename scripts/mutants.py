"""Plants a seeded sample of mutmut's mutants, one at a time, and prints those no test notices.

The suite is traced once, to learn which tests run each line. Each mutant then meets those tests in
a forked process, so this needs Linux or macOS. It is killed by a test that fails or never ends with
it, and passes without it. Two sorts are left out of the figure: those that
scripts/equivalent-mutants.txt lists, and those that only stop tests from being collected.
"""

import argparse
import ast
import gc
import heapq
import os
import pickle
import pkgutil
import re
import resource
import shutil
import signal
import sys
import tempfile
import time
from collections import Counter
from contextlib import suppress
from functools import partial
from hashlib import sha256
from importlib import import_module
from importlib.machinery import SourceFileLoader
from pathlib import Path
from types import CodeType, FunctionType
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
PACKAGES = ("engine", "puzzles", "tutor")
LIBRARIES = ("click", "fsrs", "lark", "networkx", "pysat.solvers", "rich.console")
PYTEST = ["-qq", "-s", "--tb=no", "-pno:cacheprovider", "--basetemp=../tmp"]
SUITE = [f"--ignore={path}" for path in SLOW]
BUDGET = 20  # seconds of tests, as timed while tracing, that one mutant may meet
MEMORY = 4 << 30
IMPORT = ""  # in the map of tests, what runs before any of them


class Mutant(NamedTuple):
    name: str  # FILE:HASH, which lasts until the mutated expression is edited
    line: int
    code: str  # of the whole file

    @property
    def path(self):
        return self.name.partition(":")[0]

    def __str__(self):
        old, new = (" ".join(text.split()) for text in (read(self.path), self.code))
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


def mutations_of(path):
    """Each as its name, the parsed file and the change."""
    module, mutations = create_mutations(path, read(path))[:2]
    seen = Counter()
    for change in mutations:
        if (function := change.contained_by_top_level_function) is not None:
            owner = function.name.value if hasattr(function, "name") else ""
            nodes = (change.original_node, change.mutated_node)
            key = " ".join([owner, *map(module.code_for_node, nodes)])
            seen[key] += 1
            yield f"{path}:{sha256(f'{key} {seen[key]}'.encode()).hexdigest()[:8]}", module, change


def chosen(options):
    """Ranked by a hash of the seed and its name, so an edit moves no other function's mutants."""
    paths = dict.fromkeys(name.partition(":")[0] for name in options.names) or targets()
    found = (mutation for path in paths for mutation in mutations_of(path))
    if options.names:
        found = [mutation for mutation in found if mutation[0] in options.names]
    else:
        rank = lambda mutation: sha256(f"{options.seed} {mutation[0]}".encode()).digest()  # noqa: E731
        found = heapq.nsmallest(options.sample, found, key=rank)
    return [
        Mutant(
            name,
            change.source_span.start_line,
            module.deep_replace(change.original_node, change.mutated_node).code,
        )
        for name, module, change in found
    ]


def forked(job, *, quiet=True):
    """What `job(report)` returns or reports in a child process. None if the child dies first."""
    reading, writing = os.pipe()
    if not (child := os.fork()):

        def report(result):
            with open(writing, "wb") as pipe:
                pickle.dump(result, pipe)
            os._exit(0)

        try:
            if quiet:
                os.setpgid(0, 0)
                for stream in (1, 2):
                    os.dup2(os.open(os.devnull, os.O_WRONLY), stream)
            report(job(report))
        except Exception:
            sys.excepthook(*sys.exc_info())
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


def import_source():
    for package in PACKAGES:
        for module in pkgutil.walk_packages([package], f"{package}."):
            if not module.name.startswith("tutor.widgets"):
                import_module(module.name)


class Tracer:
    """Finds the processor time of each test that passes, and the lines that it runs."""

    def run(self, arguments, _report):
        self.seconds, self.failed = {IMPORT: 0}, set()
        self.tracing = coverage.Coverage(data_file=None, source=PACKAGES)
        self.tracing.start()
        import_source()
        status = pytest.main([*PYTEST, *arguments], [self])
        self.tracing.stop()
        data = self.tracing.get_data()
        tests = {test: (seconds, set()) for test, seconds in self.seconds.items()}
        for file in data.measured_files():
            path, lines = Path(file).relative_to(Path.cwd()).as_posix(), read(file).splitlines()
            for number, contexts in data.contexts_by_lineno(file).items():
                # A line is known by its text, so that a kept map outlasts edits around it.
                line = (path, "".join(lines[number - 1 : number]).strip())
                for test in contexts:
                    tests[test][1].add(line)
        return (tests, self.failed) if status in (0, 1) else None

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
    """Runs tests in the order given. Its result is the first that fails, or a word for none."""

    def __init__(self, seconds, mutant, collected):
        self.seconds, self.mutant, self.collected = seconds, mutant, collected
        self.test = "uncollected"

    def run(self, report):
        self.report = report
        with suppress(ValueError):  # macOS has no such limit
            resource.setrlimit(resource.RLIMIT_AS, (MEMORY, MEMORY))
        # Only processor time shows an endless loop. The clock may show no more than a busy machine.
        signal.signal(signal.SIGPROF, lambda *_: report(self.test))
        signal.setitimer(signal.ITIMER_PROF, 60)
        signal.alarm(30 * BUDGET)
        if not self.collected:
            if self.mutant:
                plant_on_import(self.mutant)
            files = dict.fromkeys(test.partition("::")[0] for test in self.seconds)
            status = pytest.main([*PYTEST, "--continue-on-collection-errors", *files], [self])
            return "survived" if status in (0, 5) else "uncollected"
        if self.mutant:
            self.collected.plant(self.mutant)
        self.collected.config.pluginmanager.register(self)
        for test in filter(self.collected.items.__contains__, self.seconds):
            item = self.collected.items[test]
            item.ihook.pytest_runtest_protocol(item=item, nextitem=None)
        return "survived"

    def pytest_collection_modifyitems(self, items):
        found = {item.nodeid: item for item in items}
        items[:] = [found[test] for test in self.seconds if test in found]

    def pytest_runtest_logstart(self, nodeid):
        self.test = nodeid
        signal.setitimer(signal.ITIMER_PROF, 5 + 3 * self.seconds[nodeid])

    def pytest_runtest_makereport(self, call):
        if call.excinfo and not call.excinfo.errisinstance(pytest.skip.Exception):
            self.report(self.test)


def compiled(mutant):
    return compile(mutant.code, str(Path(mutant.path).resolve()), "exec", dont_inherit=True)


def plant_on_import(mutant):
    """No file changes, so no stale bytecode can hide it."""
    code, get_code = compiled(mutant), SourceFileLoader.get_code
    SourceFileLoader.get_code = lambda self, name: (
        code if self.path == code.co_filename else get_code(self, name)
    )


class Collected:
    """The suite, collected once. Each mutant's function takes the place of the real one."""

    def __init__(self, mutants, tests):
        self.mutants, self.tests = mutants, tests

    def run(self, report):
        self.report = report
        import_source()
        sys.exit(pytest.main([*PYTEST, *SUITE], [self]))

    def pytest_runtestloop(self, session):
        self.config, self.items = session.config, {item.nodeid: item for item in session.items}
        self.functions = [one for one in gc.get_objects() if type(one) is FunctionType]
        gc.freeze()
        self.report(None if session.testsfailed else try_all(self.mutants, self.tests, self))

    def plant(self, mutant):
        codes = [compiled(mutant)]
        for code in codes:
            codes += (inner for inner in code.co_consts if isinstance(inner, CodeType))
        names = Counter(code.co_qualname for code in codes)
        sole = {code.co_qualname: code for code in codes if names[code.co_qualname] == 1}
        for function in self.functions:
            old = function.__code__
            new = sole.get(old.co_qualname) if old.co_filename == codes[0].co_filename else None
            if new and new.co_freevars == old.co_freevars:
                function.__code__ = new


def statement(mutant):
    """Its lines, as the map has them, and its own line."""
    text, line = read(mutant.path), mutant.line
    nodes = (node for node in ast.walk(ast.parse(text)) if isinstance(node, ast.stmt))
    node = max((n for n in nodes if n.lineno <= line <= n.end_lineno), key=lambda n: n.lineno)
    rows = [(mutant.path, row.strip()) for row in text.splitlines()]
    return {row for row in rows[node.lineno - 1 : node.end_lineno] if len(row[1]) > 2}, rows[
        line - 1
    ]


def runs_on_import(mutant, tests):
    return statement(mutant)[1] in tests[IMPORT][1]


def covering(mutant, tests):
    """The tests that run its statement, likeliest first. Code run on import takes its folder's."""
    lines, own = statement(mutant)
    if runs_on_import(mutant, tests):
        beside = Path(mutant.path).parent.glob("*.py")
        lines = {
            (path.as_posix(), row.strip()) for path in beside for row in read(path).splitlines()
        }
    subjects = [
        part.removesuffix("s") for part in Path(mutant.path).parts[1:-1] if part != "topics"
    ]

    def rank(test):
        weight = (8 if "test_transcripts" in test else 1) * (
            8 if any(map(test.__contains__, subjects)) else 1
        )
        return own not in tests[test][1], (tests[test][0] + 0.05) / weight, test

    spent, found = 0, {}
    for test in sorted((test for test in tests if test and lines & tests[test][1]), key=rank):
        if spent + tests[test][0] < BUDGET or not found:
            spent, found[test] = spent + tests[test][0], tests[test][0]
    return found


def outcome(mutant, tests, sound, collected):
    """`sound` holds the tests that have been seen to pass with no mutant."""
    seconds = covering(mutant, tests)
    killer = forked(Trial(seconds, mutant, collected).run) if seconds else None
    if killer not in seconds:
        return killer or "survived"
    alone = Trial({killer: seconds[killer]}, None, collected)
    if killer in sound or forked(alone.run) == "survived":
        sound.add(killer)
        return "killed"
    print(f"{killer} fails with no mutant, so {mutant.name} counts as a survivor", flush=True)
    del tests[killer]
    return "survived"


def try_all(mutants, tests, collected=None):
    tally, sound = Counter(), set()
    for mutant in mutants:
        tally[result := outcome(mutant, tests, sound, collected)] += 1
        if result != "killed":
            print(f"{result} ({tally[result]} of {tally.total()}) {mutant}", flush=True)
    return tally


def traced(kept, again):
    """The map of tests. It is read from the file `kept` if that exists, and written to it."""
    tests = pickle.loads(kept.read_bytes()) if kept and kept.exists() else {}
    if again or not tests:
        found = forked(partial(Tracer().run, again or SUITE))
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
        mutants = forked(lambda _: chosen(options), quiet=False)  # the parsed files are bulky
        for name in sorted(set(options.names) - {mutant.name for mutant in mutants}):
            print(f"no such mutant: {name}", flush=True)
        live = [mutant for mutant in mutants if mutant.name not in equivalent]
        early = [mutant for mutant in live if runs_on_import(mutant, tests)]
        rest = Collected([mutant for mutant in live if mutant not in early], tests)
        if (tally := forked(rest.run, quiet=False)) is None:
            sys.exit("the tests could not be collected")
        tally += try_all(early, tests)
        os.chdir(ROOT)
    killed, tried = tally["killed"], tally["killed"] + tally["survived"]
    print(
        f"{killed} of {tried} killed ({killed / max(tried, 1):.1%}) in "
        f"{(time.monotonic() - start) / 60:.0f} minutes. Set aside: "
        f"{len(mutants) - len(live)} equivalent, {tally['uncollected']} that stop collection."
    )
    return killed < 0.9 * tried


if __name__ == "__main__":
    sys.exit(main())
