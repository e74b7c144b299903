"""How a passage is drawn, and what can be asked of it."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import partial

from engine.logic.clauses import Literal
from engine.logic.entailment import countermodel, find_model
from engine.logic.formula import And, Iff, Implies, Model, Not, Or
from engine.logic.translation import Phrase
from puzzles.english.reader import Passage
from tutor.draw.layout import Pane, Picture
from tutor.draw.text import Line, Size, Span, Target, Text, fill, listing, styled, wrap
from tutor.families.logic.translating import marked, meaning
from tutor.study.reasons import Answer, Question

_FALSIFIED = {
    Implies: " Then its condition holds, and what it promises does not.",
    Iff: " Then one of its sides is true and the other false.",
    And: " Then one of its parts is false, and that is enough.",
    Or: " Then every one of its parts is false.",
}


def situation(passage: Passage, model: Model) -> Text:
    """A model, told in the English of the passage's key."""
    key = (entry for entry in passage.key if entry.symbol in model)
    return listing(s.worded(model[s.symbol]) for s in key)


def sentences_pane(
    passage: Passage, current: int, lit: Phrase | None, under: Callable[[int], Text]
) -> Pane:
    def draw(size: Size) -> Picture:
        lines: list[Line] = []
        row = 0
        roomy = size.height >= 3 * len(passage.texts) - 1
        for number, text in enumerate(passage.texts):
            label = Span(
                f"{'▶' if number == current else ' '}{number + 1} ", "key", ("sentence", number)
            )
            shown = (
                marked(text, lit)
                if number == current
                else styled(text, "dim" if number > current else "")
            )
            lines += ([[]] if roomy and number > 0 else []) + wrap([label, shown], size.width, 3)
            lines += wrap(["     ", under(number)], size.width, 7)
            row = len(lines) - 1 if number == current else row
        return Picture(lines, row=row)

    return Pane("Sentences", draw)


def key_pane(passage: Passage) -> Pane:
    def draw(size: Size) -> list[Line]:
        entries: list[Text] = [[Span(s.symbol, "bold accent"), "  ", s.text] for s in passage.key]
        return [row for entry in entries for row in wrap(entry, size.width, 3)]

    return Pane("Key", draw, "proposed; e edits the text" if passage.proposed else "")


def questions(passage: Passage, target: Target, current: int) -> Sequence[Question]:
    number = target[1] if isinstance(target, tuple) else min(current, len(passage.texts) - 1)
    text, root = passage.texts[number], passage.sentences[number]

    def falsified() -> Answer:
        model = find_model(Not(root.formula))
        if model is None:
            return Answer("Never.")
        for symbol in list(model):  # leave out what makes no difference
            fewer = {name: value for name, value in model.items() if name != symbol}
            stated = (Literal(*pair).formula for pair in fewer.items())
            model = fewer if fewer and find_model(root.formula, *stated) is None else model
        how = _FALSIFIED.get(type(root.formula), "")
        return Answer(fill("It is false whenever {}.{}", situation(passage, model), how))

    return [
        Question(f"Why does {number + 1} mean that?", partial(meaning, text, root)),
        Question(f"When is {number + 1} false?", falsified),
    ]


def counterexample(passage: Passage) -> Model | None:
    """To the argument. Its premises are the sentences before its conclusion."""
    *premises, conclusion = (
        root.formula for root in passage.sentences[: (passage.conclusion or 0) + 1]
    )
    return countermodel(premises, conclusion)


def validity(passage: Passage) -> Text:
    """Whether the passage's argument is valid, with a counterexample if it is not."""
    if (model := counterexample(passage)) is None:
        return "The argument is valid: its conclusion is true whenever its premises are."
    return fill(
        "The argument is not valid. When {}, its premises are true and its conclusion is false.",
        situation(passage, model),
    )


def as_sentences(passage: Passage) -> str:
    """As the other logic topics read them."""
    signs = ("? " if n == passage.conclusion else "" for n in range(len(passage.sentences)))
    return "".join(
        f"{sign}{root.formula}\n" for sign, root in zip(signs, passage.sentences, strict=True)
    )
