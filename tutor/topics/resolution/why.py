"""Why a clause is there: its parents, and so on back to the sentences."""

from __future__ import annotations

from collections.abc import Sequence
from functools import partial
from typing import Any

from engine.argument.steps import Setting, Step, given, supposed
from engine.logic.clauses import as_clause
from engine.logic.entailment import find_model
from engine.logic.formula import FALSE, disjoin
from engine.logic.knowledge import KnowledgeBase
from engine.logic.resolution.proof import QUERY, Proof, ProofLine, ancestry, premises, steps_in
from engine.logic.resolution.search import model_of
from engine.logic.resolution.short import short_proof
from tutor.draw.text import Target, Text, counted, fill, listing
from tutor.families.logic.proofs import proof_pane
from tutor.families.logic.topic import written_line
from tutor.families.logic.writing import (
    formula_text,
    literal_data,
    model_pane,
    sentence_label,
    sentence_text,
)
from tutor.study.arguments import backed
from tutor.study.reasons import Answer, Link, Question, Told
from tutor.topics.resolution import wording


def proof_data(proof: Proof) -> list[dict[str, Any]]:
    return [
        {"id": entry.id, "clause": literal_data(entry.clause), "from": sorted(entry.parents)}
        for entry in proof
    ]


def questions(
    knowledge: KnowledgeBase, lines: Sequence[ProofLine], target: Target
) -> list[Question]:
    match target:
        case ("clause", int(number)) if number <= len(lines):
            return [_question(knowledge, lines, number)]
        case ("sentence", int(origin)):
            name = "the negated query" if origin == QUERY else sentence_label(knowledge, origin)
            return [Question(f"What does {name} give?", partial(_gives, knowledge, lines, origin))]
        case None:
            newest = [_question(knowledge, lines, len(lines))] if lines else []
            asked = "Can they all be true?" if knowledge.query is None else "Does the query follow?"
            return [*newest, Question(asked, partial(why_proved, knowledge))]
    return []


def ask(knowledge: KnowledgeBase, lines: Sequence[ProofLine], fact: str) -> Answer | None:
    """A clause on the board, by its number or its literals."""
    number = fact.lower().removeprefix("clause").strip()
    if number.isdecimal() and len(number) < 9 and 0 < int(number) <= len(lines):
        return why_clause(knowledge, lines, int(number))
    clause = as_clause(written_line(fact, knowledge).formula)
    found = (e.id for e in lines if clause is not None and set(e.clause) == set(clause))
    return next((why_clause(knowledge, lines, number) for number in found), None)


def _question(knowledge: KnowledgeBase, lines: Sequence[ProofLine], number: int) -> Question:
    text: Text = ["Why ", wording.named(lines[number - 1]), "?"]
    return Question(text, partial(why_clause, knowledge, lines, number))


def why_clause(knowledge: KnowledgeBase, lines: Sequence[ProofLine], number: int) -> Answer:
    entry = lines[number - 1]
    if entry.pivot is None:
        return _given(knowledge, entry)
    proof = ancestry(lines, number)
    left, right = (lines[parent - 1] for parent in entry.parents)
    supposed = bool(entry.clause) and any(line.origin == QUERY for line in proof)
    text: Text = [
        wording.step(left, right, entry.pivot, entry.clause),
        " It rests on the negated query, so it need not follow from the sentences."
        if supposed
        else "",
    ]
    grounds = [
        Question(wording.named(parent), partial(why_clause, knowledge, lines, parent.id))
        for parent in (left, right)
    ]
    picture = proof_pane(proof, knowledge, "Ancestry")
    answer = Answer(text, grounds, [("clause", parent) for parent in entry.parents], picture)
    return backed(answer, *_steps(knowledge, proof, closed=False))


def _steps(knowledge: KnowledgeBase, proof: Proof, *, closed: bool) -> tuple[Step, Setting]:
    """A proof that is closed ends in the query. Clauses with Tseitin's symbols count as given."""
    denied = [formula for _, formula in premises((), knowledge.query)]
    sources = {
        n: given(knowledge.formulas[n], Told(sentence_text(knowledge, n)))
        for n in {entry.origin for entry in proof}
        if n is not None and n != QUERY
    }
    for formula in denied:
        sources[QUERY] = supposed(formula, Told(["Suppose ¬query: ", wording.sentence(formula)]))
    lines, steps, named = {entry.id: entry for entry in proof}, dict[int, Step](), []
    for entry in proof:
        claim = disjoin(literal.formula for literal in entry.clause) if entry.clause else None
        if entry.pivot is not None:
            both = listing(wording.clause(lines[parent].clause) for parent in entry.parents)
            made = wording.clause(entry.clause) if claim else "the empty clause"
            told = Told(fill("{} clash on {}, which leaves {}", both, entry.pivot.symbol, made))
            steps[entry.id] = Step(claim, [steps[parent] for parent in entry.parents], told)
        elif entry.names:
            named.append(claim)
            steps[entry.id] = given(
                claim, Told(["From Tseitin's CNF: ", formula_text(claim or FALSE)])
            )
        elif (source := sources[entry.origin or 0]).claim is claim:
            steps[entry.id] = source
        else:
            told = Told(["In CNF it has the clause ", formula_text(claim or FALSE)])
            steps[entry.id] = Step(claim, [source], told)
    last, query = steps[proof[-1].id], knowledge.query
    if closed and query is not None and query is not FALSE:
        refuted = sources[QUERY] if any(entry.origin == QUERY for entry in proof) else None
        told = Told(["The empty clause is a contradiction, so ", formula_text(query), " follows"])
        last = Step(query, [last], told, closes=refuted)
    return last, Setting([*knowledge.formulas, *named], choices=denied)


def _given(knowledge: KnowledgeBase, entry: ProofLine) -> Answer:
    origin, marks = entry.origin or 0, [("clause", entry.id)]
    if origin == QUERY:
        formula = premises((), knowledge.query)[0][1]
        text = (
            "It comes from the negated query, which we suppose in order to reach a contradiction."
        )
        ground: Text = ["¬query: ", wording.sentence(formula, 200)]
    else:
        formula, ground = knowledge.formulas[origin], sentence_text(knowledge, origin)
        text = f"It is a clause of {sentence_label(knowledge, origin)}, in CNF."
    plain = as_clause(formula) is not None or knowledge.numbered
    settings = {"algorithm": "tseitin"} if entry.names else {}
    link = None if plain else Link("watch the conversion", "cnf", f"{formula}\n", settings)
    names = [
        Question([f"{name} stands for ", wording.sentence(part)]) for name, part in entry.names[:20]
    ]
    return Answer(text, [Question(ground), *names], marks, link=link)


def _gives(knowledge: KnowledgeBase, lines: Sequence[ProofLine], origin: int) -> Answer:
    own = [entry for entry in lines if entry.origin == origin]
    grounds = [Question(wording.named(e), partial(_given, knowledge, e)) for e in own[:50]]
    text = f"It gives {counted(len(own), 'clause')} on the board."
    text = text if own else "None of the clauses on the board so far comes from it."
    return Answer(text, grounds, [("clause", entry.id) for entry in own])


def why_proved(knowledge: KnowledgeBase) -> Answer:
    """A short proof of the query, or a countermodel."""
    asked = knowledge.query is not None
    data: dict[str, Any]
    if (model := model_of(knowledge)) is not None:
        data = {"status": "not-entailed" if asked else "solved", "solution": model}
        picture = model_pane(model, "Countermodel" if asked else "Model")
        return Answer(wording.satisfied(knowledge), picture=picture, data=data)
    proof = short_proof(knowledge.formulas, knowledge.query) or ()
    used = dict.fromkeys(e.origin for e in proof if e.origin is not None and e.origin != QUERY)
    contradictory = find_model(*knowledge.formulas) is None
    verdict = wording.refuted(knowledge, contradictory)
    if knowledge.query is FALSE:
        verdict = "The sentences lead to the empty clause, so they cannot all be true."
    text: Text = [
        verdict,
        f" The proof takes {counted(steps_in(proof), 'step')} and "
        f"{counted(len(used), 'sentence')}.",
    ]
    grounds = [Question(sentence_text(knowledge, origin)) for origin in used]
    data = {"status": "entailed" if asked else "unsatisfiable", "proof": proof_data(proof)}
    answer = Answer(text, grounds, picture=proof_pane(proof, knowledge), data=data)
    return backed(answer, *_steps(knowledge, proof, closed=True)) if proof else answer
