"""Our CDCL beside sympy and MiniSat, WalkSAT as sentences grow, and `auto` beside python-sat."""

import signal
import sys
import time
from functools import partial
from random import Random

from benchmarks.measure import CORPUS, TUTOR, Figure, paired, paired_processes, seconds
from engine.events import Run, finish
from engine.sat.cdcl import Policy, cdcl
from engine.sat.cnf import CNF
from engine.sat.local import Walk, local_search
from engine.sat.random_cnf import random_cnf
from puzzles.sat.dimacs import read_dimacs
from puzzles.text.source import Source

STRUCTURED = ("bf1355-638", "pret150_25", "dubois100", "aim-200-2_0-no-1")
FLIPS = 100_000
PATIENCE = 6  # times our own time; left to finish, sympy takes minutes
SCRIPT = """
import sys
from pysat.formula import CNF
from pysat.solvers import Solver
solver = Solver(bootstrap_with=CNF(from_file=sys.argv[1]).clauses)
print(solver.solve(), solver.get_model())
"""


def load(path):
    variables, clauses, _ = read_dimacs(Source(path.read_text()))
    return CNF(variables, clauses)


def ours(cnf):
    return bool(finish(cdcl(CNF(cnf.variables, cnf.written), Policy(), Run())).models)


def sympy(cnf):
    """dpll2's solver on integer clauses, so that no time goes on building expressions."""
    from sympy.logic.algorithms.dpll2 import SATSolver

    solver = SATSolver(list(map(set, cnf.written)), set(cnf.symbols), set())
    return next(solver._find_model(), None) is not None


def minisat(cnf):
    from pysat.solvers import Minisat22

    return Minisat22(bootstrap_with=cnf.written).solve()


def total_seconds(solve, cnfs, satisfiable):
    start = time.process_time()
    assert all(solve(cnf) == satisfiable for cnf in cnfs)
    return time.process_time() - start


def sympy_within(budget, cnfs, satisfiable):
    """The processor time it used, and how many it solved before the budget ran out."""

    def stop(*_):
        raise TimeoutError

    signal.signal(signal.SIGPROF, stop)
    signal.setitimer(signal.ITIMER_PROF, budget)
    done = 0
    try:
        for cnf in cnfs:
            assert sympy(cnf) == satisfiable
            done += 1
    except TimeoutError:
        pass
    left, _ = signal.setitimer(signal.ITIMER_PROF, 0)
    return budget - left, done


def flips_a_second(symbols):
    """On an unsatisfiable sentence, so that every flip is made. Setting up is not counted."""
    cnf = random_cnf(symbols, 5 * symbols, 3, Random(1))

    def walk(flips):
        assert finish(local_search(cnf, Walk(max_flips=flips), Run())).gave_up

    walk(0)
    return FLIPS / (seconds(partial(walk, FLIPS), 1) - seconds(partial(walk, 0), 1))


def run():
    structured = CORPUS / "sat" / "structured"
    for solve in (sympy, minisat):
        solve(CNF(1, [(1,)]))  # imports are not timed
    for family in ("uf150", "uuf150"):
        cnfs = [load(path) for path in sorted((CORPUS / "sat" / family).iterdir())]
        timed = (partial(total_seconds, f, cnfs, family == "uf150") for f in (ours, minisat))
        own, best = paired(*timed, 7)
        what = f"CDCL on {len(cnfs)} {family} files"
        peer, done = sympy_within(PATIENCE * own, cnfs, family == "uf150")
        measured = f"{peer / own:.1f}× as fast ({own:.2f} s against {peer:.1f} s)"
        if done < len(cnfs):
            measured = f"over {measured}, when sympy was stopped with {done} of them solved"
        yield Figure(f"{what}, against sympy's dpll2", measured, "at least 5×", peer >= 5 * own)
        measured = f"{own / best:.1f}× as slow ({own:.2f} s against {best:.3f} s)"
        yield Figure(f"{what}, against MiniSat 2.2", measured, "at most 15×", own <= 15 * best)
    for name in STRUCTURED:
        taken = total_seconds(ours, [load(structured / f"{name}.cnf")], False)
        yield Figure(f"CDCL on {name}", f"{taken:.2f} s", "under 2 s", taken < 2)
    small, large = flips_a_second(1_000), flips_a_second(100_000)
    yield Figure(
        "WalkSAT's flips a second, from 1,000 to 100,000 variables",
        f"fall {small / large:.1f}× ({small:,.0f} to {large:,.0f})",
        "less than 6×",
        small < 6 * large,
    )
    path = str(structured / "bmc-ibm-1.cnf")
    own, peer = paired_processes(
        [TUTOR, "solve", "sat", path], [sys.executable, "-c", SCRIPT, path]
    )
    yield Figure(
        "`auto` on bmc-ibm-1, whole process, against a python-sat script",
        f"{own / peer:.2f}× ({own:.2f} s against {peer:.2f} s)",
        "within 2×",
        own <= 2 * peer,
    )
