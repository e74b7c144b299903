"""What is said about each step of a resolution proof."""

from __future__ import annotations

from collections.abc import Sequence

from engine.events import Event
from engine.logic.clauses import Clause, Literal
from engine.logic.formula import Formula
from engine.logic.knowledge import KnowledgeBase
from engine.logic.resolution import events
from engine.logic.resolution.proof import QUERY, ProofLine, unfactored
from engine.logic.resolution.search import (
    AUTO,
    MAX_DERIVED,
    MAX_RESOLUTIONS,
    SATURATION,
    SUPPORT,
    UNITS,
)
from tutor.draw.text import Line, Text, counted, fill, listing, shorten, styled
from tutor.families.logic.proofs import numbered
from tutor.families.logic.writing import clause_text, formula_text, sentence_label

GAVE_UP = (
    f"No answer within the limit of {MAX_RESOLUTIONS:,} resolutions or {MAX_DERIVED:,} "
    "new clauses. "
    "The algorithm auto looks only at the clauses that matter."
)
_START = {"negate": "negate the query", "convert": "turn every sentence into clauses"}
_INNER = {
    "resolve": "    resolve; merge repeats",
    "discard": "    skip a tautology or old news",
    "subsume": "    drop the clauses it subsumes",
    "refuted": "    if it is empty: entailed",
    "satisfied": "nothing new: not entailed",
}
PSEUDOCODE = {
    AUTO: {
        **_START,
        "convert": "keep a few clauses that clash",
        "resolve": "resolve them, step by step",
        "refuted": "the empty clause: entailed",
        "satisfied": "if none clash: not entailed",
    },
    SATURATION: {
        **_START,
        "pick": "repeat in rounds",
        "pair": "  for each pair not yet tried",
        **_INNER,
    },
    SUPPORT: {
        **_START,
        "support": "support = the query's clauses",
        "pick": "take the shortest in the support",
        "pair": "  with each clause it clashes with",
        **_INNER,
    },
    UNITS: {
        **_START,
        "pick": "take the shortest clause",
        "pair": "  with each clause it clashes with",
        **_INNER,
    },
}
CODE_LINES: dict[type, str] = {
    events.QueryNegated: "negate",
    events.Converted: "convert",
    events.SupportChosen: "support",
    events.SupportWidened: "support",
    events.RoundStarted: "pick",
    events.Picked: "pick",
    events.Resolved: "resolve",
    events.Tautology: "discard",
    events.Redundant: "discard",
    events.Subsumed: "subsume",
    events.Refuted: "refuted",
    events.Satisfied: "satisfied",
    events.GaveUp: "satisfied",
}


def sentence(formula: Formula, length: int = 60) -> Line:
    return styled(shorten(formula_text(formula), length), "bold")


def clause(literals: Clause, length: int = 50) -> Line:
    return styled(shorten(clause_text(literals), length), "bold")


def named(entry: ProofLine) -> Line:
    return shorten(numbered(entry), 44)


def numbers(lines: Sequence[int]) -> Text:
    if len(lines) > 2 and lines[-1] - lines[0] == len(lines) - 1:
        return f"clauses {lines[0]} to {lines[-1]}"
    return ["clause " if len(lines) == 1 else "clauses ", listing(map(str, lines), most=6)]


def pair(pivot: Literal) -> str:
    return f"{pivot.symbol} and ¬{pivot.symbol}"


def introduction(knowledge: KnowledgeBase) -> Text:
    if knowledge.query is None:
        return (
            "There is no query, so we ask whether the sentences can all be true. They cannot if "
            "resolution reaches the empty clause □."
        )
    return fill(
        "Does {} follow? Suppose it is false. If resolution then reaches the empty clause □, "
        "a contradiction, it must be true.",
        sentence(knowledge.query),
    )


def refuted(knowledge: KnowledgeBase, contradictory: bool) -> Text:
    """The closing sentence when the empty clause has been derived."""
    if knowledge.query is None:
        return "Unsatisfiable: the sentences lead to the empty clause, so they cannot all be true."
    query = sentence(knowledge.query)
    if contradictory:
        return fill(
            "Entailed, but the knowledge base is contradictory by itself. It has no model, "
            "so it entails anything, even {}.",
            query,
        )
    return fill("Denying {} leads to the empty clause, so the query is entailed.", query)


def satisfied(knowledge: KnowledgeBase) -> Text:
    """The closing sentence when the empty clause cannot be derived."""
    if knowledge.query is None:
        return (
            "Satisfiable: the empty clause cannot be derived. Every sentence is true in this model."
        )
    return fill(
        "Not entailed: the empty clause cannot be derived. In this countermodel every "
        "sentence is true and {} is false.",
        sentence(knowledge.query),
    )


def step(left: ProofLine, right: ProofLine, pivot: Literal, made: Clause) -> Text:
    """The sentence for resolving two clauses."""
    both: Text = [named(left), " and ", named(right)]
    if not made:
        return [both, " contradict each other. Nothing is left of them: the empty clause □."]
    kept = unfactored(left.clause, right.clause, pivot)
    twice = [str(literal) for literal in made if kept.count(literal) > 1]
    factoring: Text = (
        fill(" Factoring keeps one copy of {}.", listing(twice, most=3)) if twice else ""
    )
    return fill(
        "{} clash on {}. Cancelling it leaves {}.{}", both, pivot.symbol, clause(made), factoring
    )


def tell(knowledge: KnowledgeBase, strategy: str, lines: Sequence[ProofLine], event: Event) -> Text:
    match event:
        case events.QueryNegated(negation):
            return fill(
                "Add the negated query, {}. The query follows exactly when this cannot be "
                "true along with the sentences.",
                sentence(negation),
            )
        case events.Converted():
            return _converted(knowledge, event, strategy == AUTO)
        case events.SupportChosen(chosen):
            return _support(knowledge, chosen)
        case events.SupportWidened():
            return (
                "The support gives nothing new. That would settle it if the other clauses had a "
                "model, but a check finds none. So now every clause joins the support."
            )
        case events.RoundStarted(number, count):
            new = "" if number == 1 else ", one of them at least from the last round"
            return (
                f"Round {number} starts with {count:,} clauses. Resolve every two that clash{new}."
            )
        case events.Picked(number, partners):
            return _picked(lines[number - 1], partners, strategy)
        case events.Resolved(entry) if entry.pivot is not None:
            left, right = (lines[parent - 1] for parent in entry.parents)
            return step(left, right, entry.pivot, entry.clause)
        case events.Discarded():
            return _discarded(lines, event)
        case events.Subsumed(weaker, by):
            them = "it" if len(weaker) == 1 else "them"
            return fill(
                "{} subsumes {}: it says more, with only some of the same literals. We set "
                "{} aside.",
                named(lines[by - 1]),
                numbers(weaker),
                them,
            )
        case events.Refuted(_, contradictory):
            return [refuted(knowledge, contradictory), " The proof shows only the lines used."]
        case events.Satisfied():
            return satisfied(knowledge)
    return GAVE_UP


def _converted(knowledge: KnowledgeBase, event: events.Converted, pruned: bool) -> Text:
    first, last = event.origins[0], event.origins[-1]
    which = numbers([entry.id for entry in event.lines])
    if len(event.origins) > 1:
        labels = [sentence_label(knowledge, origin) for origin in event.origins]
        run = len(labels) > 3 and last - first == len(labels) - 1
        whose = f"{labels[0]} to {labels[-1]}" if run else listing(labels, most=6)
        return fill("{} are clauses already. They become {}.", whose, which)
    name: Text = "The negated query"
    if first != QUERY:
        name = [
            sentence_label(knowledge, first),
            ", ",
            sentence(knowledge.formulas[first], 80),
            ",",
        ]
    if not event.lines:
        return [name, " is true in every model, so it gives no clause."]
    if any(entry.names for entry in event.lines):
        whose = "The negated query" if first == QUERY else sentence_label(knowledge, first)
        return [
            [whose, " is too large to distribute, so Tseitin's encoding names its parts with new"],
            fill(
                " symbols. That gives {}{}.", which, ", as far as the proof needs" if pruned else ""
            ),
        ]
    if pruned:
        return fill("{} gives {}. Only the clauses that the proof needs are listed.", name, which)
    if len(event.lines) == 1:
        return fill("{} gives one clause: {}.", name, named(event.lines[0]))
    return fill("{} is converted to CNF, and gives {}.", name, which)


def _support(knowledge: KnowledgeBase, chosen: Sequence[int]) -> Text:
    what = "of the negated query" if knowledge.query is not None else "with no positive literal"
    if not chosen:
        return f"The set of support is empty, as there is no clause {what}."
    return fill(
        "The set of support starts with the clauses {}: {}. Each step takes a parent from "
        "it, and the resolvent joins it.",
        what,
        numbers(chosen),
    )


def _picked(entry: ProofLine, partners: int, strategy: str) -> Text:
    if strategy == SUPPORT:
        reason = "as no shorter clause of the support is waiting for its turn"
    elif len(entry.clause) == 1:
        reason = "a unit clause: resolving with it shortens the other parent"
    else:
        reason = "as no unit clause has a step left, and no shorter clause is waiting"
    return fill(
        "Take {}, {}. It has {} to try.", named(entry), reason, counted(partners, "partner")
    )


def _discarded(lines: Sequence[ProofLine], event: events.Discarded) -> Text:
    made: Text = [
        f"Resolving {event.parents[0]} and {event.parents[1]} on {event.pivot.symbol} gives ",
        clause(event.clause),
    ]
    if isinstance(event, events.Redundant):
        older = lines[event.because - 1]
        if set(older.clause) == set(event.clause):
            return [made, f", which we already have as clause {older.id}."]
        return fill(
            "{}. {} subsumes it, saying more in fewer literals, so it goes.", made, named(older)
        )
    both = next(literal for literal in event.clause if -literal in event.clause)
    return [made, f". It holds both {pair(both)}, so it is a tautology: always true, and no use."]
