"""Try: fire the rules, or pick the rule for each goal."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import Any, TypeAlias, TypeVar

from engine.findings import Finding
from engine.limits import Refused
from engine.logic.horn.practice import Happening, Pursuit, begin, promising, pursue, untried
from engine.logic.horn.program import ABSURD, Rule
from puzzles.work.submissions import WorkLine
from tutor.draw.layout import Layout, Pane, above, beside
from tutor.draw.text import Size, Span, Target, Text, counted, fill, flow, join
from tutor.study.exercise import Exercise, Hint
from tutor.study.reasons import Question
from tutor.topics.chaining import why
from tutor.topics.chaining.backward import LEGEND, Backward, stack_pane
from tutor.topics.chaining.forward import Forward
from tutor.topics.chaining.graph import Lights, graph_pane, status_span
from tutor.topics.chaining.moves import read_move
from tutor.topics.chaining.rulebook import Rulebook, named
from tutor.topics.chaining.rulings import HAPPENINGS, SENTENCES, Chained

Known: TypeAlias = Mapping[str, int]  # each proved symbol with its rule, in order
Items: TypeAlias = Sequence[str | int | Rule]
S = TypeVar("S")


def _proved(known: Known) -> dict[Target, str]:
    return dict.fromkeys([*known, *known.values()], "true")


def _as_move(book: Rulebook, number: int) -> str:
    """Its label, unless that would be read as something else."""
    label, (premises, head, _) = book.labels[number], book.rules[number]
    if label in book.knowledge.symbols or book.labels.index(label) != number:
        return f"{' & '.join(premises)} => {head}"
    return label


class OnRules(Exercise[S]):
    """The base of the chaining exercises. A move names symbols or rules."""

    sentences = SENTENCES
    say_named, say_conjunction = staticmethod(named), " ∧ ".join

    def __init__(self, book: Rulebook) -> None:
        self.book = self.words = book

    def read(self, state: S, line: WorkLine) -> Items:
        return read_move(self.book, line.text)

    def aim(self, state: S) -> Target:
        return next(iter(self.book.proper), None)

    def press(self, state: S, key: str, cursor: Target) -> str | None:
        if key not in ("enter", "space") or cursor is None:
            return None
        return _as_move(self.book, cursor) if isinstance(cursor, int) else str(cursor)


class Firing(OnRules[Known]):
    """Forward chaining, in any order."""

    name, title = "fire", "fire the rules"
    keys = (("←↑↓→", "point"), ("enter", "fire"))

    def __init__(self, book: Rulebook) -> None:
        super().__init__(book)
        self.example = book.rules[book.proper[0]].head if book.proper else "A"

    def start(self) -> Known:
        return self.book.program.facts

    def take_over(self, watched: Any) -> Known | None:
        if not isinstance(watched, Forward):
            return None
        known = {**self.start(), **watched.known}
        for number, count in watched.counts.items():
            if not count:
                known.setdefault(self.book.rules[number].head, number)
        return None if self.finished(known) else known

    def _ready(self, known: Known) -> list[int]:
        book = self.book
        return [
            n for n in book.proper if book.rules[n].head not in known and not book.missing(n, known)
        ]

    def task(self, state: Known) -> Text:
        aim: Text = fill(" Aim for {}.", named(self.book.goals)) if self.book.asked else ""
        return ["Fire a rule whose premises are all known, or name the symbol it gives.", aim]

    def judge(self, state: Known, move: Items) -> Finding[Known]:
        book, known = self.book, dict(state)
        for item in move:
            if isinstance(item, Rule):
                return Chained.NO_SUCH_RULE(premises=item.premises, head=item.head)
            head = item if isinstance(item, str) else book.rules[item].head
            if head in known and isinstance(item, str):
                continue
            rules = [item] if isinstance(item, int) else book.program.concluding.get(head, [])
            number = min(rules, key=lambda n: len(book.missing(n, known)), default=None)
            if number is None or book.missing(number, known):
                false = head not in book.provable and ABSURD not in book.provable
                found = self._mistake(known, head, number)
                carried = known if number is None else {**known, head: number}
                return found.plus(true=list(book.provable) if false else [], carried=carried)
            known.setdefault(head, number)
        fired = list(known.values())[len(state) :]
        return (
            Chained.FIRED(known, fired=fired, steps=len(fired)) if fired else Chained.KNOWN(state)
        )

    def _mistake(self, known: Known, head: str, number: int | None) -> Finding[Known]:
        book = self.book
        for user in () if head in book.provable else book.program.using.get(head, ()):
            if (result := book.rules[user].head) in known:
                return Chained.BACKWARDS(number=user, known=result, head=head, lit=[user])
        if number is None:
            return Chained.NO_RULE(lit=[head])
        ruling = Chained.TOO_EARLY if head in book.provable else Chained.MISSING_PREMISE
        return ruling(number=number, lit=book.missing(number, known))

    def say_fired(self, fired: Sequence[int]) -> Text:
        told = ((self.book.written(n), named([self.book.rules[n].head])) for n in fired[-3:])
        return join(" ", (fill("{} fires, so {} is known.", *one) for one in told))

    def say_model(self, true: Sequence[str]) -> Text:
        return named(true, most=12)

    def say_unknown(self, missing: Sequence[str]) -> Text:
        return [named(missing), " is not known" if len(missing) == 1 else " are not known"]

    def hints(self, state: Known) -> Sequence[Hint]:
        book, ready = self.book, self._ready(state)
        goals = [goal for goal in book.goals if goal in book.provable]
        useful = set(why.proof_of(book, book.provable, *goals))
        number = min(ready, key=lambda n: book.rules[n].head not in useful)
        premises, head, _ = book.rules[number]
        return [
            Hint(fill("Look at the rules that use {}.", named(premises[-1:])), premises[-1:]),
            Hint([book.cited(number), " has all its premises."], [number, *premises]),
            Hint(fill("Fire it, and infer {}.", named([head])), [number, head], head),
        ]

    def finished(self, state: Known) -> Text | None:
        if self.book.answered(state):
            return self.book.verdict(state)
        return None if self._ready(state) else ["No rule can add more. ", self.book.verdict(state)]

    def scene(self, state: Known, room: Size, cursor: Target) -> Layout:
        book, status = self.book, _proved(state)
        newest = dict.fromkeys(list(state)[-1:], "")
        rules = book.pane(
            state,
            {},
            lambda n: Span("✓" if n in status else " ", "good"),
            "known premises underlined",
            next(iter(book.program.using.get(next(iter(newest), ""), ())), None),
        )
        names = [Span(name, "good") for name in list(state)[-40:]]
        known = Pane("Known", lambda size: flow(names, size.width, " ")[-size.height :], size=4)
        return beside(
            graph_pane(book, Lights(status, dict(newest.items())), room), above(rules, known)
        )

    def counters(self, state: Known) -> Sequence[str]:
        return [f"{len(state):,} known"]

    def questions(self, state: Known, target: Target) -> Sequence[Question]:
        return why.questions(self.book, state, target)


class Choosing(OnRules[Pursuit]):
    """Backward chaining, with the student picking each rule."""

    name, title = "goals", "pick the rule for each goal"
    keys = (("←↑↓→", "point"), ("enter", "use this rule"))

    def __init__(self, book: Rulebook) -> None:
        super().__init__(book)
        self.example = book.labels[book.proper[0]] if book.proper else "S1"

    def instructions(self) -> str:
        return (
            "Prove the query by backward chaining. Write out the rule for each goal, a line each."
        )

    def start(self) -> Pursuit:
        return begin(self.book.program)

    def take_over(self, watched: Any) -> Pursuit | None:
        if not isinstance(watched, Backward):
            return None
        program = self.book.program
        failed = tuple(goal for goal in watched.opened if watched.status[goal] == "failed")
        state = pursue(program, Pursuit((), {**program.facts, **watched.known}, failed))[0]
        for frame in watched.stack:
            pursued = [
                n for n in program.concluding.get(frame.goal, ()) if watched.status.get(n) == "open"
            ]
            if pursued and state.stack and state.stack[-1].goal == frame.goal:
                state = pursue(program, state, pursued[0])[0]
        return state if state.stack else None

    def task(self, state: Pursuit) -> Text:
        return fill("Pick a rule to prove {}.", named([state.stack[-1].goal]))

    def read(self, state: Pursuit, line: WorkLine) -> Items:
        items = super().read(state, line)
        for symbol in (item for item in items if isinstance(item, str)):
            raise Refused(f"{symbol} is a symbol", f"Name a rule, such as {self.example}.")
        return items

    def judge(self, state: Pursuit, move: Sequence[int | Rule]) -> Finding[Pursuit]:
        finding: Finding[Pursuit] = Chained.NO_GOAL(state)
        for item in move:
            if isinstance(item, Rule):
                return Chained.NO_SUCH_RULE(premises=item.premises, head=item.head)
            if state.stack and self.book.rules[item].premises:
                finding = self._use(state, item).plus(number=item, head=self.book.rules[item].head)
                if finding.state is None:
                    break
                state = finding.state
        return finding

    def _use(self, state: Pursuit, number: int) -> Finding[Pursuit]:
        program, top = self.book.program, state.stack[-1]
        premises, head, _ = self.book.rules[number]
        if head != top.goal:
            ruling = Chained.WRONG_DIRECTION if top.goal in premises else Chained.WRONG_HEAD
            return ruling(goal=top.goal, lit=[head])
        if number in top.tried:
            return Chained.TRIED()
        (after, log), good = pursue(program, state, number), promising(program, state)
        if good and number not in good and after.stack:
            return Chained.DOOMED(after, log=log, quiet=not log, goal=after.stack[-1].goal)
        # The closing words tell the last goal's fate.
        return Chained.PURSUED(after, log=log if after.stack else log[:-1])

    def say_log(self, log: Sequence[Happening]) -> Text:
        said = [HAPPENINGS[what].format(symbol) for what, symbol in log]
        return " ".join(said if len(said) <= 3 else [said[0], "…", *said[-2:]])

    def hints(self, state: Pursuit) -> Sequence[Hint]:
        book, top = self.book, state.stack[-1]
        rules, good = untried(book.program, top), promising(book.program, state)
        number = (good or rules)[0]
        which = " Prefer one whose premises lead to facts, not back to a goal on the stack."
        which = which if len(rules) > 1 else ""
        return [
            Hint(fill("Look for {} to the right of an arrow.", named([top.goal])), [top.goal]),
            Hint(f"{counted(len(rules), 'untried rule')} could give it.{which}", rules),
            Hint(["Try ", book.cited(number), "."], [number], _as_move(book, number)),
        ]

    def finished(self, state: Pursuit) -> Text | None:
        return None if state.stack else self.book.verdict(state.proved)

    def scene(self, state: Pursuit, room: Size, cursor: Target) -> Layout:
        book, status = self.book, _proved(state.proved) | dict.fromkeys(state.failed, "failed")
        for frame in state.stack:
            status |= dict.fromkeys(frame.tried, "failed")
            status |= dict.fromkeys(
                [frame.goal, *(() if frame is state.stack[-1] else frame.tried[-1:])], "open"
            )
        goals = [frame.goal for frame in state.stack]
        graph = graph_pane(
            book, Lights(status, dict.fromkeys(goals[-1:], "focus")), room, note=LEGEND
        )
        rules = book.pane(
            state.proved,
            {},
            lambda n: status_span(status[n]) if n in status else " ",
            "known premises underlined",
            untried(book.program, state.stack[-1])[0] if goals else None,
        )
        return beside(graph, above(stack_pane(goals), rules))

    def counters(self, state: Pursuit) -> Sequence[str]:
        return [f"{counted(len(state.stack), 'goal')} open"]

    def questions(self, state: Pursuit, target: Target) -> Sequence[Question]:
        return why.questions(self.book, state.proved, target)
