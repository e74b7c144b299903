"""Each deduction in a person's words."""

from __future__ import annotations

from collections.abc import Sequence

from engine.cryptarithm import events
from engine.cryptarithm.columns import Column, Whole, written
from engine.cryptarithm.events import Change, Deduced
from engine.cryptarithm.human import Domains
from tutor.draw.text import Span, Text, counted, fill, line, listing, plain
from tutor.families.csp.model import Shown
from tutor.topics.cryptarithm.model import SumModel
from tutor.topics.cryptarithm.state import DigitFact, Notes


def sentence(text: Text) -> Text:
    """The text with a capital at its start, unless it starts with a styled name."""
    first, *rest = line(text)
    capital = first.text[0].upper() + first.text[1:] if not first.style else first.text
    return [first._replace(text=capital), rest]


def claim(model: SumModel, change: Change, before: Sequence[int]) -> Text:
    """A change in words, by the digits kept or the digits lost, whichever reads better."""
    name, kept = model.name(change.variable), change.kept
    gone = [value for value in before if value not in kept]
    if not kept:
        return [name, " has nothing left"]
    if len(kept) > 2 and len(gone) == 1:
        return [name, f" is not {gone[0]}"]
    if len(kept) > 2 and gone and min(gone) > kept[-1]:
        return [name, f" is at most {kept[-1]}"]
    if len(kept) > 2 and gone and max(gone) < kept[0]:
        return [name, f" is at least {kept[0]}"]
    shorter = len(kept) <= max(2, len(gone))
    return [name, " is " if shorter else " is not ", model.values(kept if shorter else gone, "or")]


def deduction(model: SumModel, step: Deduced, before: Domains) -> Text:
    changes = sorted(step.changes, key=lambda change: len(change.kept))
    results = [claim(model, change, before[change.variable]) for change in changes]
    result: Text = ["So ", listing(results, most=3), "."]
    if not changes[0].kept:
        tried = step.rule in ("ways", "ending", "whole", "size", "arithmetic")
        result = ["" if tried else ["Then ", results[0], ". "], Span("A contradiction.", "bad")]
    elif step.rule == "taken":
        settled = [
            text for text, change in zip(results, changes, strict=True) if len(change.kept) == 1
        ]
        result = ["So ", listing(settled), "."] if settled else ""
    reason = sentence(_reason(model, step, before))
    variable, kept = changes[0]
    if len(changes) == len(kept) == 1 and plain(reason).endswith(f" to {variable} = {kept[0]}."):
        return reason
    return [reason, " " if result else "", result]


def _reason(model: SumModel, step: Deduced, before: Domains) -> Text:
    rule, (variable, kept) = model.csp.constraints[step.constraint], step.changes[0]
    if step.rule == "given":
        return [model.relation(step.constraint, rule.scope), "."]
    if step.rule == "taken":
        return [model.fact(step.uses[0], before[step.uses[0]][0]), ", so no other letter can be."]
    if step.rule == "only-place":
        return [f"Ten letters use all ten digits, and no other letter can be {kept[0]}."]
    if step.rule == "size":
        digit = next(value for value in before[variable] if value not in kept)
        relation = model.puzzle.relations[
            rule.relation if isinstance(rule, Column) else getattr(rule, "position", 0)
        ]
        low, high = (
            {x: before[x][end] for x in relation.letters} | {variable: digit} for end in (0, -1)
        )
        side = "large" if relation.gap(low, high)[0] >= 0 else "small"
        others = (
            " The other digits that go fail by size too."
            if len(before[variable]) - len(kept) > 1
            else ""
        )
        return [
            "With ",
            model.name(variable),
            f" = {digit} the left side is too {side}, whatever the other letters are.{others}",
        ]
    if isinstance(rule, Whole):
        label = Span(rule.label, "accent")
        if not step.places:
            return fill("take the whole of {}. {}", label, _ways(model, step, before))
        cleared = "once multiplied out, " if "/" in rule.relation.left + rule.relation.right else ""
        ending = counted(step.places, "digit").removeprefix("1 ")
        agree: Text = fill("{}both sides of {} must end in the same {}. ", cleared, label, ending)
        return [agree, _ways(model, step, before)]
    assert isinstance(rule, Column)
    lead: Text = [model.relation(step.constraint, rule.scope), _simplified(rule, before), "."]
    if step.sign and isinstance(other := model.csp.constraints[step.second], Column):
        first, rule = rule, rule.plus(other, step.sign)
        lead = [
            fill(
                "column {} now reads {} and column {} ",
                first.place,
                _equation(first, before),
                other.place,
            ),
            fill("{}. Together they give {}.", _equation(other, before), _equation(rule, before)),
        ]
    if step.rule == "ways":
        return [lead, " ", _ways(model, step, before)]
    if step.rule == "parity":
        return [
            lead,
            " Both sides are even or both odd, which makes ",
            model.name(variable),
            f" {'odd' if next(v for v in before[variable] if v not in kept) % 2 == 0 else 'even'}.",
        ]
    if step.rule == "bounds":
        return [lead, " ", sentence(_bounds(model, rule, variable, kept, before)), "."]
    return [lead, " No digit left fits." if not kept and len(before[variable]) > 1 else ""]


def _simplified(column: Column, before: Domains) -> Text:
    now = _equation(column, before)
    return "" if now.text == column.label else [", which comes to ", now]


def _equation(column: Column, before: Domains) -> Span:
    """With what is known filled in."""
    open_ = {x: times for x, times in column.terms.items() if len(before[x]) > 1}
    constant = column.constant + sum(
        t * before[x][0] for x, t in column.terms.items() if x not in open_
    )
    left, right = ({x: sign * t for x, t in open_.items() if sign * t > 0} for sign in (1, -1))
    return Span(
        f"{written(left, max(constant, 0))} = {written(right, max(-constant, 0))}", "accent"
    )


def _bounds(
    model: SumModel, column: Column, variable: str, kept: Sequence[int], before: Domains
) -> Text:
    others = [x for x in column.scope if x != variable and len(before[x]) > 1]
    capped = bool(kept) and kept[-1] < before[variable][-1]
    floored = bool(kept) and kept[0] > before[variable][0]

    def limit(other: str) -> Text:
        low, high = before[other][0], before[other][-1]
        name: Text = (
            ["the carry ", model.name(other)] if other in model.csp.helpers else model.name(other)
        )
        if capped == floored:
            return [name, f" is from {low} to {high}"]
        together = column.terms[other] * column.terms[variable] > 0
        return [name, f" is at least {low}" if together == capped else f" is at most {high}"]

    return listing(map(limit, others), most=4)


def _ways(model: SumModel, step: Deduced, before: Domains) -> Text:
    rows = model.reasoner.rows(step.constraint, step.uses, step.places, before) or []
    open_ = [n for n, x in enumerate(step.uses) if len(before[x]) > 1]
    if not rows:
        return "No different digits fit."
    if len(rows) * len(open_) > 12:
        return f"Trying the digits left, all different, {len(rows)} ways fit."
    form = "({})" if len(open_) > 1 else "{}"
    names, *ways = (form.format(",".join(str(row[n]) for n in open_)) for row in [step.uses, *rows])
    return fill("With different digits, {} can only be {}.", names, listing(ways, "or", 12))


def tell(model: SumModel, fact: DigitFact) -> Text:
    event, before = fact.event, fact.before
    if isinstance(event, Deduced):
        return deduction(model, event, before)
    name = model.name(event.variable)
    if isinstance(event, events.Supposed):
        return fill(
            "Nothing more follows directly, so take cases: {} is {}. Suppose it is {}.",
            name,
            listing(map(str, before[event.variable]), "or", 10),
            Span(str(event.value), "bold"),
        )
    rest = Change(event.variable, tuple(v for v in before[event.variable] if v != event.value))
    return fill(
        "Supposing {} = {} led to a contradiction. Undo that case: {}.",
        name,
        event.value,
        claim(model, rest, before[event.variable]),
    )


def shown(notes: Notes, lit: bool) -> Shown:
    """With `lit`, the last step is marked."""
    domains, fact = notes.domains, notes.last
    settled = {x: values[0] for x, values in domains.items() if len(values) == 1}
    if not lit or fact is None:
        return Shown(settled, domains.__getitem__)
    changed = [x for x in domains if domains[x] != fact.before[x]]
    struck = {(x, value) for x in changed for value in fact.before[x] if value not in domains[x]}
    step = fact.event if isinstance(fact.event, Deduced) else None
    focus = [x for x in changed if step is None or step.rule != "taken" or x in settled]
    empty = [x for x in changed if not domains[x]]
    constraint = step.constraint if step and step.rule != "size" else None
    return Shown(
        settled, domains.__getitem__, focus, step.uses if step else (), empty, struck, constraint
    )
