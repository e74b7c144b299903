"""Why a node of branch and bound is closed, and how good it can be."""

from __future__ import annotations

from functools import partial

from engine.lp.program import Program
from engine.lp.tree import Tree, incumbent
from tutor.draw.text import Target, Text, fill
from tutor.study.reasons import Answer, Question
from tutor.topics.lp import writing
from tutor.topics.lp.optimality import bound_at, leaf_text, node_optimum
from tutor.topics.lp.panes import node_name


def closed(program: Program, tree: Tree, number: int) -> Text:
    """Why a node needs no more work, in words."""
    node, name = tree[number], node_name(number)
    bound, best = bound_at(program, tree, number), incumbent(program, tree)
    if bound is None or best is None:
        return fill(
            "{} is closed: it has no solution even with fractions, so it has no whole one.", name
        )
    if node.fate == "whole":
        lead = ", the best so far" if node.point == best else ""
        return fill(
            "{} is closed: its relaxation's answer is whole already. That is a solution with "
            "{} = {}{}.",
            name,
            program.name,
            writing.number(bound),
            lead,
        )
    source = "its relaxation" if node.point else "its parent's relaxation"
    whole = (
        ""
        if not program.better(bound, program.value(best))
        else f" Whole solutions have a whole {program.name}."
    )
    return fill(
        "{} is closed: {} gives {}, so nothing in it beats the {} that we have.{}",
        name,
        source,
        writing.number(bound),
        writing.number(program.value(best)),
        whole,
    )


def node_questions(program: Program, tree: Tree, target: Target) -> list[Question]:
    match target:
        case ("node", int(number)) if number < len(tree):
            name, deeper = node_name(number), partial(node_optimum, program, tree, number)
            found = [Question(f"How good can {name} be?", deeper)]
            if tree[number].fate not in ("open", "split"):
                said = Answer(
                    closed(program, tree, number),
                    [Question(leaf_text(program, tree, number), deeper)],
                )
                found.insert(0, Question(f"Why is {name} closed?", lambda: said))
            return found
    return []
