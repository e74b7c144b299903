"""Checks resolution proofs and traces."""

from __future__ import annotations

from collections.abc import Iterable, Mapping

from engine.checker import require
from engine.checker.meaning import equivalent, implies, rows
from engine.events import Event
from engine.limits import check_limits
from engine.logic.clauses import Clause, Literal, clause_formula
from engine.logic.formula import Formula, Iff, Model, Not, Symbol, conjoin, evaluate
from engine.logic.knowledge import KnowledgeBase
from engine.logic.resolution import events
from engine.logic.resolution.proof import QUERY, Proof

Clauses = Mapping[int, frozenset[Literal]]


def check_proof(proof: Proof) -> None:
    """Each step is a resolution, each line is used, and the last is empty."""
    clauses: dict[int, frozenset[Literal]] = {}
    for line in proof:
        check_limits()
        if line.parents:
            _check_step(clauses, line.parents, line.pivot, line.clause)
        clauses[line.id] = frozenset(line.clause)
    require(not proof[-1].clause, "the proof does not end in the empty clause")
    used = {parent for line in proof for parent in line.parents}
    require(used == set(clauses) - {proof[-1].id}, "the proof holds unused lines")


def check_model(knowledge: KnowledgeBase, model: Model) -> None:
    """The model must make every sentence true, and any query false."""
    for formula in knowledge.formulas:
        check_limits()
        require(evaluate(formula, model), "the model makes a sentence false", formula)
    query = knowledge.query
    require(query is None or not evaluate(query, model), "the model makes the query true")


def check_trace(knowledge: KnowledgeBase, trace: Iterable[Event]) -> None:
    clauses: dict[int, frozenset[Literal]] = {}
    parts: dict[str, Formula] = {}  # what each of Tseitin's symbols stands for
    retired: set[int] = set()
    support: set[int] | None = None
    ended = False
    for event in trace:
        require(not ended, "a step follows the conclusion", event)
        ended = event.final
        match event:
            case events.QueryNegated(negation):
                require(equivalent(negation, _source(knowledge, QUERY)), "not the negation", event)
            case events.Converted(_, lines):
                for line in lines:
                    for name, part in line.names:
                        fresh = name not in knowledge.symbols
                        require(fresh and parts.setdefault(name, part) is part, "not new", line)
                    named = [Iff(Symbol(name), part) for name, part in line.names]
                    source = conjoin([_source(knowledge, line.origin), *named])
                    require(implies(source, clause_formula(line.clause)), "not given", line)
                    clauses[line.id] = frozenset(line.clause)
            case events.SupportChosen(chosen):
                support = set(chosen)
            case events.SupportWidened():
                require(_contradictory(knowledge), "the knowledge base has a model", event)
                support = None
            case events.Resolved(line):
                _check_step(clauses, line.parents, line.pivot, line.clause)
                require(not retired & set(line.parents), "a parent was set aside", event)
                require(line.id not in clauses, "the number is taken", event)
                clauses[line.id] = frozenset(line.clause)
                if support is not None:
                    require(support & set(line.parents), "no parent is in the support", event)
                    support.add(line.id)
            case events.Discarded(parents, pivot, clause):
                _check_step(clauses, parents, pivot, clause)
                if isinstance(event, events.Redundant):
                    require(clauses[event.because] <= set(clause), "it is not subsumed", event)
                else:
                    require(any(-a in clause for a in clause), "it is no tautology", event)
            case events.Subsumed(weaker, by):
                require(all(clauses[by] < clauses[n] for n in weaker), "not subsumed", event)
                retired.update(weaker)
            case events.Refuted(empty, contradictory):
                require(clauses.get(empty) == frozenset(), "there is no empty clause", event)
                require(contradictory == _contradictory(knowledge), "wrong about the sentences")
            case events.Satisfied(model):
                check_model(knowledge, model)
    require(ended, "the trace has no conclusion")


def _source(knowledge: KnowledgeBase, origin: int | None) -> Formula:
    if origin == QUERY and knowledge.query is not None:
        return Not(knowledge.query)
    require(origin is not None and origin >= 0, "a given clause has no sentence")
    return knowledge.formulas[origin or 0]


def _contradictory(knowledge: KnowledgeBase) -> bool:
    whole = conjoin(knowledge.formulas)
    return not any(evaluate(whole, row) for row in rows(whole))


def _check_step(
    clauses: Clauses, parents: tuple[int, ...], pivot: Literal | None, clause: Clause
) -> None:
    require(len(parents) == 2 and all(p in clauses for p in parents), "unknown parents", parents)
    left, right = clauses[parents[0]], clauses[parents[1]]
    opposite = pivot and -pivot
    require(pivot in left and opposite in right, "there is no complementary pair", parents)
    require((left - {pivot}) | (right - {opposite}) == set(clause), "not the resolvent", clause)
    require(len(set(clause)) == len(clause), "it is not factored", clause)
