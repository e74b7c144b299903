"""Assign or exclude digits, and hear whether that follows yet."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import groupby
from typing import Any

from engine.cryptarithm import events
from engine.cryptarithm.events import Change, Deduced
from engine.cryptarithm.human import Domains
from engine.csp.problem import Assignment
from engine.csp.restriction import Restriction
from engine.events import Run
from engine.findings import Finding, Ruling, note, right, wrong
from puzzles.text.source import Row
from tutor.draw.layout import Layout, Pane
from tutor.draw.text import Size, Span, Target, Text, advice, fill, wrap
from tutor.families.csp import why
from tutor.families.csp.exercises.claiming import Claiming
from tutor.families.csp.model import pointed_variable, variable_target
from tutor.study.exercise import Hint
from tutor.study.phrasing import Advice, Sentences
from tutor.study.reasons import Question
from tutor.topics.cryptarithm import wording
from tutor.topics.cryptarithm.model import SumModel
from tutor.topics.cryptarithm.state import Notes
from tutor.topics.cryptarithm.view import arrange
from tutor.topics.cryptarithm.why import questions

State = tuple[Domains, bool]  # the candidates, and whether "no solution" has been said
_STACKED = re.compile(r"[-+*×=]?\s*\d+\s*[-+*×]?|[-=_─]+")
LOOKAHEAD = 6  # deductions within which a move counts as following


class Digits(Ruling):
    """The rulings on a claim about a letter or a carry."""

    FOLLOWS = right()
    SUPPOSED = right()
    CHOSEN = right()
    FURTHER_OFF = right()
    IMPOSSIBLE = right()
    KNOWN = note()
    SOLVABLE = wrong("gave-up", "solvable")
    CLASH = wrong("broken-constraint", "clash")
    NOTHING_LEFT = wrong("broken-constraint", "nothing-left")
    DEAD_END = wrong("dead-end", "no-extension")
    LOST_SOLUTION = wrong("lost-solution", "no-extension")


_NO_SOLUTION = (
    "No solution is left if {change,before:claim}.",
    "?After {further} more steps:",
    "?{last:ending}",
    "?{unshown:if}Suppose it, and work along the columns to see why.",
)
SENTENCES: Sentences = {
    Digits.FOLLOWS: (
        "?{partly:if}{change,before:statement}.",
        "?It first follows that {found:facts}.",
        "{step,reached:deduction}",
    ),
    Digits.SUPPOSED: "{change,before:statement}. That is a supposition: see whether it can be "
    "completed.",
    Digits.CHOSEN: "{change,before:statement}. That is a choice: there is a solution either way.",
    Digits.FURTHER_OFF: "{change,before:statement}. That is so, though it takes some steps or "
    "cases to show.",
    Digits.IMPOSSIBLE: "",
    Digits.KNOWN: "You had that already.",
    Digits.SOLVABLE: ("There is a solution.", Advice("Press h for a hint.")),
    Digits.CLASH: "{variable:name} cannot be {value}: {constraint,chosen,others:breach}.",
    Digits.NOTHING_LEFT: "{variable:name} is already known to be {before:choices}.",
    Digits.DEAD_END: _NO_SOLUTION,
    Digits.LOST_SOLUTION: _NO_SOLUTION,
}


class Deducing(Claiming[State]):
    """Try: find the digits. Any claim on a letter or a carry is taken if a solution is left."""

    model: SumModel
    name, sentences = "solve", SENTENCES
    title = "find the digits"
    keys = (("←↑↓→", "point"), ("0-9", "assign"), ("-", "exclude"), ("!", "impossible"))

    def __init__(self, model: SumModel) -> None:
        super().__init__(model)
        self.reasoner = model.reasoner
        self.example = f"{model.example()} or {model.example().replace('=', '!=')}"

    def start(self) -> State:
        return self.reasoner.start(), False

    def take_over(self, watched: Any) -> State | None:
        return (
            (watched.domains, False)
            if isinstance(watched, Notes) and not watched.cases and all(watched.domains.values())
            else None
        )

    def task(self, state: State) -> Text:
        if state[0] != self.reasoner.start():
            return ""
        return (
            "Point at a letter or a carry and press its digit, or point at a digit "
            "in the grid and press - to cross it out."
        )

    def aim(self, state: State) -> Target:
        return ("value", self.model.puzzle.letters[0], 0)

    def press(self, state: State, key: str, cursor: Target) -> str | None:
        variable = pointed_variable(cursor)
        if variable and key in tuple("0123456789"):
            return f"{variable}={key}"
        if (
            isinstance(cursor, tuple)
            and cursor[0] == "value"
            and key in ("enter", "-", "space", "delete", "backspace")
        ):
            return f"{variable}{'=' if key == 'enter' else '!='}{cursor[2]}"
        return "none" if key == "!" else None

    def transcribe(self, rows: Sequence[Row]) -> Iterator[Row]:
        """The sum written out in digits gives every letter's."""
        words = re.findall(r"\w+", self.model.puzzle.text)
        for stacked, run in groupby(rows, lambda row: _STACKED.fullmatch(row.text) is not None):
            lines = list(run)
            whole = lines[0]._replace(text=" ".join(row.text for row in lines))
            for row in [whole] if stacked else lines:
                numbers = re.findall(r"[^\W_]+", row.text.rpartition(":")[2])
                written = "".join(numbers)
                if list(map(len, numbers)) != list(map(len, words)) or not written.isdecimal():
                    yield row
                    continue
                pairs = dict.fromkeys(zip("".join(words), written, strict=True))
                yield from (row._replace(text=f"{x}={digit}") for x, digit in pairs if x.isalpha())

    def concede(self, state: State) -> Finding[State]:
        solvable = self._solution(state[0]) is not None
        return Digits.SOLVABLE() if solvable else Digits.IMPOSSIBLE((state[0], True))

    def restrict(self, state: State, said: Restriction) -> Finding[State]:
        domains, variable = state[0], said.variable
        change = Change(variable, tuple(map(int, said.kept(domains[variable]))))
        found = self._clash(domains, said) or self._narrowed(domains, change, said.holds)
        about = {"variable": variable, "change": change, "before": domains[variable]}
        return found.plus(
            **about, lit=found.data.get("lit") or [variable] if found.is_wrong else ()
        )

    def _clash(self, domains: Domains, said: Restriction) -> Finding[State] | None:
        if said.holds and len(said.values) == 1:
            variable, value = said.variable, said.values[0]
            if clash := why.first_clash(self.model, self._settled(domains), variable, value):
                lit = [x for x, _ in clash.culprits]
                about = {"chosen": (variable, value), "others": clash.culprits, "lit": lit}
                return Digits.CLASH(value=value, constraint=clash.constraint, **about)
        return None

    def _narrowed(self, domains: Domains, change: Change, asserts: bool) -> Finding[State]:
        variable, kept = change
        if not kept:
            return Digits.NOTHING_LEFT()
        if kept == domains[variable]:
            return Digits.KNOWN((domains, False))
        after = {**domains, variable: kept}
        if self._solution(after) is not None or self._solution(domains) is None:
            return replace(self._standing(domains, change), state=(self._tidied(after), False))
        notes = Notes(after)
        steps = self.reasoner.refutation(domains, variable, kept[0]) if len(kept) == 1 else None
        for step in steps or ():
            notes.apply(step)
        told = sum(not isinstance(step, events.Tidied) for step in steps or ())
        ruling = Digits.DEAD_END if asserts else Digits.LOST_SOLUTION
        return ruling(further=told > 2 and told - 1, last=notes.last, unshown=notes.last is None)

    def remaining(self, state: State) -> float:
        return max(1, sum(len(state[0][letter]) > 1 for letter in self.model.puzzle.letters))

    def say_claim(self, change: Change, before: tuple[int, ...]) -> Text:
        return wording.claim(self.model, change, before)

    def say_statement(self, change: Change, before: tuple[int, ...]) -> Text:
        return wording.sentence(self.say_claim(change, before))

    def say_deduction(self, step: Deduced, before: Domains) -> Text:
        return wording.deduction(self.model, step, before)

    def say_ending(self, last: Any) -> Text:
        return wording.tell(self.model, last)

    def hints(self, state: State) -> Sequence[Hint]:
        model, domains = self.model, state[0]
        step, solution = self.reasoner.deduce(domains), self._solution(domains)
        if step and all(change.kept for change in step.changes):
            variable, kept = min(step.changes, key=lambda change: len(change.kept))
            marks = list(map(variable_target, dict.fromkeys([variable, *step.uses])))
            return [
                Hint(fill("Look at {}.", model.name(variable)), marks[:1]),
                Hint(
                    wording.sentence([model.relation(step.constraint, step.uses), "."])
                    if step.rule != "size"
                    else "Compare the sizes of the two sides.",
                    marks,
                ),
                Hint(
                    wording.deduction(model, step, domains),
                    marks,
                    f"{variable}={','.join(map(str, kept))}",
                ),
            ]
        if solution is None:
            reason = (
                wording.deduction(model, step, domains)
                if step
                else "Every case ends in a contradiction."
            )
            return [
                Hint("Look for a contradiction."),
                Hint([reason, advice("Press ! to say so.")], (), "none"),
            ]
        variable, value = self.reasoner.choose_case(domains)
        works = self._solution({**domains, variable: (value,)}) is not None
        marks, case = [variable_target(variable)], [model.name(variable), f" = {value}"]
        return [
            Hint(fill("Nothing follows directly. Take cases on {}.", model.name(variable)), marks),
            Hint(fill("Suppose {}, and follow it through.", case), marks),
            Hint(
                [
                    case,
                    " leads to a solution."
                    if works
                    else " leads to a contradiction, so exclude it.",
                ],
                marks,
                f"{variable}{'=' if works else '!='}{value}",
            ),
        ]

    def finished(self, state: State) -> Text | None:
        settled, puzzle = self._settled(state[0]), self.model.puzzle
        if state[1]:
            return "There is indeed no solution."
        done = all(letter in settled for letter in puzzle.letters) and puzzle.is_solution(settled)
        return "Solved: the arithmetic is right." if done else None

    def scene(self, state: State, room: Size, cursor: Target) -> Layout:
        rules = [
            self.model.relation(n, rule.scope)
            for n, rule in enumerate(self.model.csp.constraints)
            if len(rule.scope) > 1
        ]
        listed = Pane(
            "Rules",
            lambda size: [
                row for rule in rules for row in wrap([Span("• ", "key"), rule], size.width, 2)
            ],
        )
        return arrange(self.model, wording.shown(Notes(state[0]), lit=False), room, [listed])

    def questions(self, state: State, target: Target) -> Sequence[Question]:
        """About what follows from the student's notes without taking cases."""
        notes = Notes(state[0])
        while all(notes.domains.values()) and (step := self.reasoner.deduce(notes.domains)):
            notes.apply(step)
        notes.last = None
        return questions(self.model, notes, target)

    def _standing(self, domains: Domains, change: Change) -> Finding[State]:
        trial, (variable, kept) = dict(domains), change
        for _ in range(LOOKAHEAD):
            if not all(trial.values()) or (step := self.reasoner.deduce(trial)) is None:
                break
            reached = dict(trial)
            trial.update(step.changes)
            if set(trial[variable]) <= set(kept):
                # The reason takes these as known, although the board does not have them.
                found = [(x, d[0]) for x, d in reached.items() if len(d) == 1 < len(domains[x])]
                partly = trial[variable] != kept or len(kept) > 1
                return Digits.FOLLOWS(step=step, reached=reached, found=found, partly=partly)
        if self._solution(domains) is None:
            return Digits.SUPPOSED()
        others = tuple(v for v in domains[variable] if v not in kept)
        either = self._solution({**domains, variable: others}) is not None
        return Digits.CHOSEN() if either else Digits.FURTHER_OFF()

    def _tidied(self, domains: Domains) -> Domains:
        """A settled digit is crossed out for the other letters, as with pencil marks."""
        letters = self.model.puzzle.letters
        taken = {domains[x][0] for x in letters if len(domains[x]) == 1}
        left = {x: tuple(d for d in domains[x] if d not in taken) for x in letters}
        return {**domains, **{x: kept for x, kept in left.items() if kept}}

    @staticmethod
    def _settled(domains: Domains) -> dict[str, int]:
        return {variable: values[0] for variable, values in domains.items() if len(values) == 1}

    def _solution(self, domains: Domains) -> Assignment | None:
        return next(self.model.solutions(domains, Run()), None)
