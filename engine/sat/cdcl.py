"""Conflict-driven clause learning."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass

from engine.events import Event, Run, Steps
from engine.limits import check_limits
from engine.sat import events
from engine.sat.activity import Activity
from engine.sat.analysis import LEVEL, analyse, resolutions
from engine.sat.cnf import CNF, Clause, Goal, SatOutcome
from engine.sat.watched import Propagator, WatchedClause, written

Proof = list[tuple[bool, Clause]]  # DRUP: whether each clause is added, or else deleted


@dataclass(frozen=True)
class Policy:
    """Which of CDCL's refinements are on, and when it restarts and deletes clauses."""

    activity: bool = True
    phase_saving: bool = True
    minimise: bool = True
    restart_after: int | None = 100  # conflicts, times Luby's sequence
    max_learned: int | None = 300  # it grows with each deletion, which keeps the search complete


def luby() -> Iterator[int]:
    """1, 1, 2, 1, 1, 2, 4, ... by Knuth's reluctant doubling."""
    round_, term = 1, 1
    while True:
        yield term
        round_, term = (round_ + 1, 1) if round_ & -round_ == term else (round_, 2 * term)


def cdcl(
    cnf: CNF, policy: Policy, run: Run, goal: Goal = "one", proof: Proof | None = None
) -> Steps[SatOutcome]:
    """If the clauses are unsatisfiable, `proof` is filled with a refutation."""
    run.stats.update(decisions=0, propagations=0, conflicts=0, learned=0, restarts=0)
    search, outcome, count = _Search(cnf, policy, run, proof), SatOutcome(), 0
    while (yield from search.next_model()):
        outcome.keep(written(search.solver.trail), cnf.unused, goal)
        count += 1 << len(cnf.unused)
        if goal == "one":
            break
        if run.watching:
            yield events.ModelsFound(len(cnf.unused))
        if not search.solver.starts:
            break
        search.block()
    if proof is not None and not count:
        proof.append((True, ()))
    outcome.count = None if goal == "one" else count
    if run.watching:
        answer = events.Satisfied() if count else events.Unsatisfiable()
        yield answer if goal == "one" else events.Counted(count)
    return outcome


class _Search:
    """Its methods put their events in the solver's log, which `next_model` hands on."""

    def __init__(self, cnf: CNF, policy: Policy, run: Run, proof: Proof | None) -> None:
        self.policy, self.stats, self.proof = policy, run.stats, proof
        symbols = sorted(set(cnf.symbols).difference(cnf.unused))
        self.solver = Propagator(symbols, run.watching)
        self.log, literal = self.solver.log, self.solver.literals.__getitem__
        self.order = Activity(cnf.variables, symbols)
        self.clauses = [list(map(literal, clause)) for clause in cnf.clauses]  # never deleted
        self.learned: list[tuple[int, WatchedClause]] = []  # each with the number of its levels
        self.numbered = len(self.clauses)
        self.max_learned = policy.max_learned
        self.luby = luby()
        self.patience, self.conflicts = next(self.luby), 0  # since the last restart
        self.false: WatchedClause | None = None  # a given clause that fails before any propagation
        for number, clause in enumerate(self.clauses):
            if not number & 0xFFF:
                check_limits()
            self.solver.attach(clause, number)
            if len(clause) < 2 and self.false is None:
                if not clause or clause[0].value is False:
                    self.false = clause
                elif not clause[0].value:
                    self.solver.assign(clause[0], clause)

    def next_model(self) -> Steps[bool]:
        solver, log = self.solver, self.log
        while True:
            check_limits()
            conflict = solver.propagate() if self.false is None else self.false
            self.stats["propagations"] = solver.propagations
            answer = None
            if conflict is not None:
                self.stats["conflicts"] += 1
                if log is not None:
                    log.append(events.Conflict(solver.number(conflict)))
                if solver.starts:
                    self._learn(conflict)
                else:
                    answer = False
            else:
                self._maybe_restart()
                self._maybe_delete()
                answer = None if self._decide() else True
            if log:
                yield from log
                log.clear()
            if answer is not None:
                return answer

    def block(self) -> None:
        solver = self.solver
        clause = [solver.trail[start].negation for start in reversed(solver.starts)]
        self.clauses.append(clause)
        self._assert(clause, events.Blocked(self.numbered, written(clause)))

    def _decide(self) -> bool:
        symbol = self.order.pop(self.solver.literals)
        if symbol is None:
            return False
        saved = self.order.phase[symbol] if self.policy.phase_saving else None
        literal = saved or self.solver.literals[symbol]
        self.stats["decisions"] += 1
        self.solver.assign(literal, None)
        if self.log is not None:
            score = self.order.relative(symbol)
            self.log.append(events.Decided(literal.number, score, bool(saved)))
        return True

    def _learn(self, conflict: WatchedClause) -> None:
        solver, log = self.solver, self.log
        analysis = analyse(solver, conflict, self.policy.minimise)
        clause = analysis.clause
        self.conflicts += 1
        self.stats["learned"] += 1
        self.learned.append((len(set(map(LEVEL, clause))), clause))
        if self.proof is not None:
            self.proof.append((True, written(clause)))
        if self.policy.activity:
            self.order.bump(analysis.involved)
        if log is None:
            self._assert(clause)
            return
        log += resolutions(solver, conflict, analysis)
        told: list[Event] = [events.Learned(self.numbered, written(clause))]
        if self.policy.activity:
            symbols = sorted(literal.symbol for literal in analysis.involved)
            told.append(events.Bumped(tuple((s, self.order.relative(s)) for s in symbols)))
        self._assert(clause, *told)

    def _assert(self, clause: WatchedClause, *told: Event) -> None:
        """Add a false clause, and jump to the level at which it forces its first literal."""
        solver = self.solver
        level = clause[1].level if len(clause) > 1 else 0
        if self.log is not None:
            self.log += [*told, events.Backjumped(level, len(solver.starts))]
        self.order.release(solver.undo(level))
        solver.attach(clause, self.numbered)
        self.numbered += 1
        solver.assign(clause[0], clause)

    def _maybe_restart(self) -> None:
        unit = self.policy.restart_after
        if unit and self.solver.starts and self.conflicts >= unit * self.patience:
            if self.log is not None:
                self.log.append(events.Restarted(self.conflicts))
            self.stats["restarts"] += 1
            self.patience, self.conflicts = next(self.luby), 0
            self.order.release(self.solver.undo(0))

    def _maybe_delete(self) -> None:
        """Drop the half that spans the most decision levels, but no reason on the trail."""
        if self.max_learned is None or len(self.learned) <= self.max_learned:
            return
        solver = self.solver
        self.max_learned += 1 + self.max_learned // 16
        self.learned.sort(key=lambda entry: (entry[0], len(entry[1])))
        half, dropped = len(self.learned) // 2, []
        self.learned, worse = self.learned[:half], self.learned[half:]
        for levels, clause in worse:
            if clause[0].value and clause[0].negation.reason is clause:
                self.learned.append((levels, clause))
            else:
                dropped.append(clause)
        if self.log is not None and dropped:
            self.log.append(events.Deleted(tuple(sorted(map(solver.number, dropped)))))
        if self.proof is not None:
            self.proof += ((False, written(clause)) for clause in dropped)
        self.stats["deleted"] += len(dropped)
        solver.detach(dropped)
