"""The words for a tableau: its rules, its verdict, and why each line is there."""

from __future__ import annotations

from functools import partial

from engine.logic.formula import Formula
from engine.logic.knowledge import KnowledgeBase
from engine.logic.tableau.rules import Branches, expansion
from engine.logic.tableau.tree import Tableau, read_model
from tutor.draw.text import Line, Span, Target, Text, fill, join, line, listing, shorten
from tutor.families.logic.writing import formula_text, model_pane, model_text, sentence_label
from tutor.study.reasons import Answer, Question

MEANINGS = {
    "and": "A conjunction needs all of its parts",
    "or": "A disjunction needs one of its parts",
    "implies": "An implication needs a false premise or a true conclusion",
    "iff": "A biconditional needs both sides true or both false",
    "xor": "An exclusive or needs its sides to differ",
    "nand": "A nand needs one of its sides to be false",
    "nor": "A nor needs both of its sides to be false",
    "not-nand": "A nand is false only if both sides are true",
    "not-nor": "A nor is false if one side is true",
    "not-not": "Two negations cancel",
    "not-and": "A conjunction is false if one part is false",
    "not-or": "A disjunction is false only if every part is false",
    "not-implies": "An implication is false only with a true premise and a false conclusion",
    "not-iff": "A biconditional is false if its sides differ",
    "not-xor": "An exclusive or is false if its sides agree",
}


def brief(formula: Formula) -> Line:
    return shorten(formula_text(formula), 32)


def cited(tableau: Tableau, number: int) -> Line:
    return line(brief(tableau.lines[number].formula), Span(f" (line {number})", "dim"))


def result_text(branches: Branches) -> Line:
    stacks = (join(", ", map(brief, stack[:8])) for stack in branches[:8])
    return shorten(join(Span("  /  ", "key"), stacks), 70)


def closing(tableau: Tableau, pair: tuple[int, ...]) -> Text:
    """Why these lines close a branch, in words."""
    clash = " can never be true" if len(pair) == 1 else " cannot both be true"
    return [listing(cited(tableau, number) for number in pair), clash]


def verdict(knowledge: KnowledgeBase, model: dict[str, bool] | None) -> Text:
    if model is None:
        if knowledge.query is None:
            return "Every branch is closed, so the sentences cannot all be true."
        status = "entailed" if knowledge.sentences else "valid"
        return [
            "Every branch is closed, so no model",
            " of the sentences makes " if knowledge.sentences else " makes ",
            brief(knowledge.query),
            f" false. It is {status}.",
        ]
    found: Text = [": ", model_text(model, 5)] if model else ""
    if knowledge.query is None:
        return ["A finished branch stays open, and gives a model", found, "."]
    status = "entailed" if knowledge.sentences else "valid"
    return [
        f"A finished branch stays open, so the query is not {status}. It gives a countermodel",
        found,
        ".",
    ]


def model_of(knowledge: KnowledgeBase, tableau: Tableau) -> dict[str, bool] | None:
    return (
        read_model(tableau.formulas(tableau.complete), knowledge.symbols)
        if tableau.complete
        else None
    )


def _ground(knowledge: KnowledgeBase, tableau: Tableau, number: int) -> Question:
    return Question(cited(tableau, number), partial(_origin, knowledge, tableau, number))


def _origin(knowledge: KnowledgeBase, tableau: Tableau, number: int) -> Answer:
    source = tableau.lines[number].source
    if source and (found := expansion(tableau.lines[source].formula)):
        text: Text = fill(
            "{}, so line {} gives {}.", MEANINGS[found.rule], source, result_text(found.branches)
        )
        return Answer(text, [_ground(knowledge, tableau, source)], [source, number])
    if number <= len(knowledge.sentences):
        return Answer(f"It is given, as {sentence_label(knowledge, number - 1)}.", marks=[number])
    why = "It denies the query. If that leads only to contradictions, the query follows."
    return Answer(
        why if knowledge.query else "With no sentences, nothing is required.", marks=[number]
    )


def _prospect(tableau: Tableau, number: int) -> Answer:
    if found := expansion(tableau.lines[number].formula):
        how = "stacks" if len(found.branches) == 1 else "branches into"
        return Answer(
            [f"{MEANINGS[found.rule]}, so it {how} ", result_text(found.branches), "."],
            marks=[number],
        )
    return Answer("None: it has no parts. It can close a branch, or be read into a model.")


def _ending(knowledge: KnowledgeBase, tableau: Tableau, leaf: int) -> Answer:
    if pair := tableau.closed.get(leaf) or tableau.clash(leaf):
        grounds = [_ground(knowledge, tableau, number) for number in pair]
        return Answer([closing(tableau, pair), "."], grounds, pair)
    if due := tableau.due(leaf):
        grounds = [Question(cited(tableau, n), partial(_prospect, tableau, n)) for n in due[:20]]
        return Answer(
            "Nothing on it clashes yet, and these lines are still to be used.", grounds, due
        )
    present = tableau.formulas(leaf)
    literals = [number for formula, number in present.items() if not expansion(formula)]
    text = (
        "No rule adds anything and nothing clashes. Its literals give a model; a "
        "symbol not among them may take either value."
    )
    grounds = [_ground(knowledge, tableau, number) for number in literals[:30]]
    return Answer(text, grounds, literals, model_pane(read_model(present, knowledge.symbols)))


def questions(knowledge: KnowledgeBase, tableau: Tableau, target: Target) -> list[Question]:
    if isinstance(target, int) and target in tableau.lines:
        return [
            Question(
                f"Where does line {target} come from?", partial(_origin, knowledge, tableau, target)
            ),
            Question("Which rule applies to it?", partial(_prospect, tableau, target)),
        ]
    leaf = (
        -target if isinstance(target, int) else tableau.complete or next(tableau.open_leaves(), 0)
    )
    if leaf:
        state = "closed" if leaf in tableau.closed else "not closed"
        return [
            Question(
                f"Why is the branch to line {leaf} {state}?",
                partial(_ending, knowledge, tableau, leaf),
            )
        ]
    grounds = [
        Question(f"the branch to line {n} is closed", partial(_ending, knowledge, tableau, n))
        for n in list(tableau.closed)[:50]
    ]
    return [
        Question("What does the tableau show?", lambda: Answer(verdict(knowledge, None), grounds))
    ]
