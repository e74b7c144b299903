"""How a symbol was proved, and why another was not."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from functools import cache, partial

from engine.argument.steps import Setting, Step, given
from engine.logic.formula import Formula, Symbol
from engine.logic.horn.program import ABSURD
from tutor.draw.layout import Pane
from tutor.draw.text import Span, Target, Text, counted, fill
from tutor.draw.tree import Branch, draw_tree
from tutor.study.arguments import backed
from tutor.study.reasons import Answer, Question, Told
from tutor.topics.chaining.rulebook import Rulebook, named

MAX_GROUNDS = 12
MAX_PICTURED = 60


def proof_of(book: Rulebook, reasons: Mapping[str, int], *symbols: str) -> list[str]:
    """The symbols that their proof passes through, premises first."""
    used, stack = set(symbols), list(symbols)
    while stack:
        fresh = book.missing(reasons[stack.pop()], used)
        used.update(fresh)
        stack += fresh
    return [name for name in reasons if name in used]


def _proof_pane(book: Rulebook, reasons: Mapping[str, int], symbol: str) -> Pane | None:
    used = proof_of(book, reasons, symbol)
    if not 1 < len(used) <= MAX_PICTURED:
        return None
    trees: dict[str, Branch] = {}
    for name in used:
        premises = book.rules[reasons[name]].premises
        # A shared proof is drawn once.
        children = [trees.pop(p, Branch(Span(p, "good"))) for p in premises]
        source = book.labels[reasons[name]] if premises else "fact"
        trees[name] = Branch([Span(name, "bold good"), Span(f" {source}", "dim")], children)
    return Pane("Proof", partial(draw_tree, trees[symbol]))


def with_proof(
    answer: Answer,
    book: Rulebook,
    reasons: Mapping[str, int],
    symbols: Sequence[str],
    fact: Formula | None = None,
) -> Answer:
    """The answer with the proof of a symbol as its steps, or of a fact that the symbols give."""

    @cache
    def step(symbol: str) -> Step:
        number = reasons[symbol]
        premises, _, sentence = book.rules[number]
        rule = given(book.knowledge.formulas[sentence], Told(book.cited(number)))
        if not premises:
            return rule
        verb = "holds" if len(premises) == 1 else "hold"
        text = fill(
            "{} {}, so {} gives {}.", named(premises), verb, book.labels[number], named([symbol])
        )
        claim = None if symbol == ABSURD else Symbol(symbol)
        return Step(claim, lambda: [rule, *map(step, premises)], Told("", text))

    last = step(symbols[0]) if fact is None else Step(fact, map(step, symbols), Told(answer.text))
    return backed(answer, last, Setting(book.knowledge.formulas))


def explain(book: Rulebook, symbol: str, known: Mapping[str, int] | None = None) -> Answer:
    """`known` holds the proofs found so far, which are preferred to others."""
    reasons = known if known and symbol in known else book.provable
    if symbol in reasons:
        number = reasons[symbol]
        premises = book.rules[number].premises
        grounds = [Question(book.cited(number))]
        grounds += [_ground(book, name, reasons) for name in premises[:MAX_GROUNDS]]
        text: Text = [named([symbol]), " is a fact: it is given."]
        if premises:
            early = (
                "Not yet, but it will be. " if known is not None and reasons is not known else ""
            )
            verb = "is" if len(premises) == 1 else "are"
            text = fill("{}{} concludes {}, and ", early, book.labels[number], named([symbol]))
            text = [text, named(premises), f" {verb} provable."]
        picture = _proof_pane(book, reasons, symbol)
        marks = [number, *premises]
        answer = Answer(text, grounds, marks, picture, data={"status": "entailed"})
        return with_proof(answer, book, reasons, [symbol])
    if ABSURD in reasons:
        text = fill("No rule proves {}, but a contradiction entails anything.", named([symbol]))
        answer = Answer(text, [_ground(book, ABSURD, reasons)], data={"status": "entailed"})
        return with_proof(answer, book, reasons, [ABSURD], Symbol(symbol))
    return _why_not(book, symbol)


def _ground(book: Rulebook, symbol: str, reasons: Mapping[str, int]) -> Question:
    if symbol in book.program.facts:
        return Question([named([symbol]), " is a fact"])
    return Question([named([symbol]), " is provable"], partial(explain, book, symbol, reasons))


def _why_not(book: Rulebook, symbol: str) -> Answer:
    numbers = book.program.concluding.get(symbol, [])
    lacking = {number: book.missing(number, book.provable) for number in numbers}
    missing = list(dict.fromkeys(name for names in lacking.values() for name in names))
    text: Text = [named([symbol]), " is not a fact, and no rule concludes it."]
    if numbers:
        each = "The one rule" if len(numbers) == 1 else f"Each of the {len(numbers):,} rules"
        text = fill("{} for {} lacks a premise.", each, named([symbol]))
    grounds = [
        Question([book.cited(number), " lacks ", named([name])], partial(_why_not, book, name))
        for number in numbers[:MAX_GROUNDS]
        for name in lacking[number][:MAX_GROUNDS]
    ]
    if _in_a_loop(book, symbol):
        text = fill("{} What is lacking leads back to {}, and a loop proves nothing.", text, symbol)
    data = {"status": "not-entailed", "missing": missing}
    return Answer(text, grounds, [*numbers, *missing], data=data)


def _in_a_loop(book: Rulebook, symbol: str) -> bool:
    seen: set[str] = set()
    stack = [symbol]
    while stack and symbol not in seen:
        for number in book.program.concluding.get(stack.pop(), ()):
            fresh = [name for name in book.missing(number, book.provable) if name not in seen]
            seen.update(fresh)
            stack += fresh
    return symbol in seen


def _rule_answer(book: Rulebook, number: int, known: Mapping[str, int]) -> Answer:
    premises, head, _ = book.rules[number]
    text: Text = fill("Yes. Every premise is proved, so {} follows.", named([head]))
    if missing := book.missing(number, known):
        never = book.missing(number, book.provable)
        text = ["No. It lacks " if never else "Not yet. It lacks ", named(missing)]
        share = f": {len(missing):,} of {counted(len(premises), 'premise')}."
        text = [text, share if premises[1:] else ", its one premise."]
    grounds = [
        Question([name, " is proved" if name in known else " is not proved"], answer)
        for name in premises[:MAX_GROUNDS]
        for answer in [partial(explain, book, name, known)]
    ]
    return Answer(text, grounds, [number, *premises])


def questions(book: Rulebook, known: Mapping[str, int], target: Target) -> list[Question]:
    if isinstance(target, int):
        text: Text = fill("Can {} fire?", book.written(target))
        return [Question(text, partial(_rule_answer, book, target, known))]
    found = []
    for name in [target] if isinstance(target, str) else book.goals[:3]:
        if name in known:
            text = f"How was {name} proved?"
        else:
            text = f"Can {name} be proved?" if name in book.provable else f"Why not {name}?"
        found.append(Question(text, partial(explain, book, name, known)))
    return found
