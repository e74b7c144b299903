"""An argument as an answer: its last step first, with grounds that unfold. Or every step."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from functools import cache, partial
from typing import Any, NamedTuple

from engine.argument.steps import Setting, Step, in_cases, suppositions
from tutor.draw.text import Span, Text, counted, fill, line, plain
from tutor.study.reasons import Answer, Argument, Question, Told

ROOM = 520  # characters of grounds that are told with their own reasons, and not only stated
MOST_IN_A_CASE = 12  # steps listed under a supposition
_OPENERS = ("the", "we", "there", "column", "different", "every", "no", "given", "clue")


class Numbered(NamedTuple):
    """A step of an argument that is written out."""

    text: Text
    grounds: Sequence[int] = ()  # earlier steps, by their place from 0
    supposed: bool = False
    depth: int = 0  # how many suppositions it depends on


def own_words(step: Step) -> Told:
    """For steps that were made with their words, or with a function that gives them."""
    told: Told = step.how() if callable(step.how) else step.how
    return told


def sentence(text: Text) -> Text:
    """With a full stop, and a capital if it starts with a word of ours, and not with a name."""
    if not (spans := line(text)):
        return ""
    first, word = spans[0], spans[0].text.split(" ")[0]
    if not first.style and word in _OPENERS:
        spans[0] = first._replace(text=first.text[0].upper() + first.text[1:])
    return [spans, "" if plain(spans).rstrip('"').endswith((".", "?", "!")) else "."]


def supposing(statement: Text) -> Told:
    """The words for a step that opens a case."""
    return Told(["suppose that ", statement], fill("Suppose that {}.", statement))


def refuting(supposition: Text, statement: Text) -> Told:
    """The words for a step that closes a case by contradiction."""
    reason = fill("Supposing that {} leads to a contradiction, so {}.", supposition, statement)
    return Told(statement, reason)


def leap(statement: Text, count: int, noun: str, clash: bool = False) -> Told:
    """For a fact with no short argument, which rests on its minimal premises instead."""
    these = f"these {counted(count, noun)}" if count > 1 else f"this {noun}"
    if not count:
        return Told(statement, f"That takes no {noun}, but no short argument for it was found.")
    spare = ", with none to spare" if count > 1 else ""
    basis = f"The clash is within {these}" if clash else f"It follows from {these}"
    return Told(statement, f"No short argument was found. {basis}{spare}.")


def argued(
    last: Step,
    setting: Setting,
    tell: Callable[[Step], Told] = own_words,
    lead: Text = "",
    **more: Any,
) -> Answer:
    """`lead` gives the verdict, before the last step. `more` has further fields of the answer."""
    answer = _unfolded(Argument(last, setting, cache(tell)))
    told = line(answer.text)
    if lead and told[0].text.startswith("But "):  # nothing that it could contradict has been said
        told[0] = told[0]._replace(text=told[0].text.replace("But", "The argument ends here:", 1))
    return replace(answer, **{"text": [lead, " " if lead else "", told], **more})


def as_grounds(premises: Iterable[Step]) -> list[Question]:
    """For premises that come with their words."""
    return [Question(told.statement, told.more) for told in map(own_words, premises)]


def backed(answer: Answer, last: Step, setting: Setting) -> Answer:
    """For an answer that unfolds in a way of its own. The steps come with their words."""
    return replace(answer, argument=Argument(last, setting, cache(own_words)))


def _unfolded(argument: Argument) -> Answer:
    last, tell = argument.last, argument.tell
    told, shown = tell(last), _case(last) if last.closes else list(last.grounds)
    roomy = sum(len(plain(_reason(tell(step)))) for step in shown[:40]) <= ROOM

    def ground(step: Step) -> Question:
        words = tell(step)
        if step.role == "given":
            return Question(words.statement, words.more)
        text = _reason(words) if roomy else words.statement
        return Question(text, partial(_unfolded, argument._replace(last=step)))

    text = _reason(told)
    if last.role != "derived":
        aside = "That is given." if last.role == "given" else "It is a choice, not a deduction."
        text = [text, " ", Span(aside, "dim")]
    marks = [mark for step in shown for mark in tell(step).marks]
    return Answer(
        text,
        list(map(ground, shown)),
        [*told.marks, *marks],
        told.picture() if told.picture else None,
        argument=argument,
    )


def _reason(told: Told) -> Text:
    return told.reason or sentence(told.statement)


def _case(last: Step) -> list[Step]:
    """The steps from a supposition to its contradiction. A case within it is one step."""
    resting = suppositions(last)
    around = resting[last] | {last.closes}
    inside = [step for step, open_ in resting.items() if last.closes in open_ and open_ <= around]
    inside += [step for step in last.grounds if step not in inside]
    if len(inside) <= MOST_IN_A_CASE:
        return inside
    clash = inside[-1]
    return [*dict.fromkeys([inside[0], *(s for s in clash.grounds if s in inside), clash])]


def written_out(answer: Answer) -> list[Numbered]:
    """The last step is the fact. An answer that is no deduction rests on its grounds alone."""
    if answer.argument is None:
        grounds = [Numbered(ground.text) for ground in answer.grounds]
        return [*grounds, Numbered(answer.text, range(len(grounds)))]
    last, _, tell = answer.argument
    resting = suppositions(last)
    steps = sorted(in_cases(last), key=lambda step: step.role != "given")
    places = {step: place for place, step in enumerate(steps)}
    return [
        Numbered(
            _reason(tell(step)),
            sorted(places[ground] for ground in step.grounds),
            step.role == "supposed",
            len(resting[step]),
        )
        for step in steps
    ]
