"""SAT problems: DIMACS goes straight to numbered clauses, and sentences by way of CNF."""

from __future__ import annotations

import re
from collections.abc import Sequence
from typing import TYPE_CHECKING

from engine.limits import Refused
from engine.sat.cnf import CNF, Clause
from engine.sat.problem import Problem, from_knowledge
from puzzles.sat.dimacs import is_dimacs, read_dimacs
from puzzles.text.source import Source, quoted, suggest

if TYPE_CHECKING:
    from engine.logic.formula import Formula


def read_problem(
    source: Source, query: str | None = None, vocabulary: Sequence[str] = ()
) -> Problem:
    """Numbered clauses, with the denial of the query among them if there is one."""
    if vocabulary or not is_dimacs(source):
        from puzzles.logic.sentences import read_sentences

        return from_knowledge(read_sentences(source, query, asks=False, vocabulary=vocabulary))
    variables, clauses, _ = read_dimacs(source)
    problem = Problem(CNF(variables, clauses), variables, len(clauses))
    return problem if query is None else problem.denying(read_fact(problem, query))


def read_fact(problem: Problem, text: str) -> Formula:
    """A sentence over the problem's symbols. DIMACS symbol 7 is written 7 or x7."""
    from engine.logic.formula import symbols
    from puzzles.logic.formulas import parse_formula

    if not problem.names:
        text = re.sub(r"\b[xX](?=\d+\b)", "", text)
    formula = parse_formula(text, numerals=not problem.names, commas=True)
    for name in symbols(formula):
        if name not in problem.numbers:
            numbered = f"They are numbered from 1 to {problem.cnf.variables:,}."
            some = f"The symbols begin {', '.join(problem.names[:6])}."
            fix = suggest(name, problem.names, some) if problem.names else numbered
            raise Refused(f"there is no symbol called {quoted(name)}", fix)
    return formula


def write_clauses(clauses: Sequence[Clause], names: Sequence[str]) -> str:
    """As sentences, a clause a line."""
    return "".join(
        (" | ".join(("~" if x < 0 else "") + names[abs(x) - 1] for x in clause) or "False") + "\n"
        for clause in clauses
    )
