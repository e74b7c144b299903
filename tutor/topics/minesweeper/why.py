"""Why on a minefield: the numbers that settle a square, or two layouts that disagree."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from functools import cache, cached_property, lru_cache, partial
from random import Random
from re import fullmatch

from engine.argument.steps import Claim, Setting, Step, given
from engine.limits import Refused
from engine.logic.clauses import as_literal
from engine.logic.formula import Formula, Not, Symbol, fold, symbols
from engine.wumpus import mines
from engine.wumpus.grid import Grid, Square
from engine.wumpus.knowledge import Count, Fact, Knowledge, at, signed
from engine.wumpus.mines import MineDeduction, Need, Numbers, Odds
from engine.wumpus.sweeper import derivations
from tutor.draw.layout import Pane
from tutor.draw.text import Target, Text, counted, fill, listing
from tutor.families.grid.reasons import exactly, named, proof_link, two_worlds, typed_square
from tutor.families.logic.arguing import Speaker
from tutor.families.logic.writing import formula_text
from tutor.study.arguments import backed, sentence
from tutor.study.reasons import Answer, Link, Question, Told
from tutor.topics.minesweeper.board import Board

CONTRADICTION = "no layout of mines fits these numbers"
TOLD = 3  # steps of a refutation that fit in the message box


def _are(squares: tuple[Square, ...], one: str, many: str) -> str:
    return f"{named(squares, most=4)} {one if len(squares) == 1 else many}"


def argument(deduction: MineDeduction, numbers: Numbers) -> str:
    """A deduction in words."""
    rule, safe, mined, needs, unfound = deduction
    parts = [_are(mined, "is a mine", "are mines")] if mined else []
    parts += [_are(safe, "is safe", "are safe")] if safe else []
    result = ", and ".join(parts)

    def the(need: Need) -> str:
        return f"the {numbers[need.square]} in {need.square}"

    def more(need: Need) -> str:
        return counted(need.mines, "mine" if need.mines == numbers[need.square] else "more mine")

    if rule == "total":
        if not unfound:
            return f"Count the mines: all of them have been found, so {result}."
        left = counted(unfound, "is", "are")
        return (
            f"Count the mines: {left} still to be found. In every layout of just that many that "
            f"fits the numbers, {result}."
        )
    first = needs[0]
    opening = the(first).capitalize()
    if rule == "satisfied":
        has = "touches no mine" if not numbers[first.square] else "has all its mines already"
        return f"{opening} {has}, so {result}."
    if rule == "full":
        return (
            f"{opening} needs {more(first)} and has only "
            f"{counted(len(first.among), 'square')} left, so {result}."
        )
    if rule == "pair" and not mined:
        return (
            f"{opening} needs {more(first)}, and every square it has left also touches "
            f"{the(needs[1])}. That is all {needs[1].square} still needs, so {result}."
        )
    if rule == "pair":
        rest = f" The shared ones then fill the {numbers[needs[1].square]}, so {parts[-1]}."
        return (
            f"{opening} needs {more(first)}, but {the(needs[1])} allows only {more(needs[1])} "
            f"in the squares they share. So {parts[0]}.{rest if safe else ''}"
        )
    square = (*safe, *mined)[0]
    steps, broken = mines.supposing(needs, {square: not mined})
    if broken and len(steps) <= TOLD:
        forced = (
            f"{the(step.needs[0])} makes {_are(step.safe, 'safe', 'safe')}"
            if step.safe
            else f"{the(step.needs[0])} makes {_are(step.mines, 'a mine', 'mines')}"
            for step in steps
        )
        return (
            f"Suppose that {square} is {'safe' if mined else 'a mine'}. Then {'; '.join(forced)}. "
            f"Now {the(broken)} has too {'many' if broken.mines < 0 else 'few'} mines, so {result}."
        )
    return (
        f"Take the numbers in {named(need.square for need in needs)} together: in "
        f"every layout that fits them, {result}."
    )


class _Sweeper(Speaker):
    noun = "number"

    def literal(self, symbol: str, holds: bool) -> Text:
        return f"[{symbol[1:]}] is {'a mine' if holds else 'safe'}"

    def inferred(self, premise: Step, known: Sequence[tuple[str, bool]], claim: Claim) -> Text:
        if premise.role == "supposed":
            return super().inferred(premise, known, claim)
        facts = listing([self.cited(premise), *(self.literal(*pair) for pair in known)], most=9)
        end: Text = [", so ", self.stated(claim)] if claim else ": a contradiction"
        return sentence([facts, end])


@lru_cache(maxsize=8)
def _inquiry(grid: Grid, shown: tuple[tuple[Square, int], ...], total: int | None) -> Inquiry:
    return Inquiry(grid, dict(shown), total)


def inquiry(field: mines.Minefield, numbers: Numbers) -> Inquiry:
    return _inquiry(field.grid, tuple(numbers.items()), field.total)


class Inquiry:
    """Answers questions about a minefield from its open numbers alone."""

    def __init__(self, grid: Grid, numbers: Numbers, total: int | None) -> None:
        self.grid, self.numbers, self.total = grid, numbers, total

    @cached_property
    def odds(self) -> Odds:
        found = mines.odds(self.grid, self.numbers, {}, self.total)
        if not found.layouts:
            raise Refused(CONTRADICTION, "Check the numbers and the count of mines.")
        return found

    @cached_property
    def settled(self) -> dict[Square, bool]:
        return {s: bool(chance) for s, chance in self.odds.chances.items() if chance in (0, 1)}

    @cached_property
    def derived(self) -> dict[Square, MineDeduction]:
        return derivations(self.grid, self.numbers, self.total, {})

    @cached_property
    def local_facts(self) -> list[Fact]:
        return [mines.need_fact(need) for need in mines.needs(self.grid, self.numbers, {})]

    @cached_property
    def _counts(self) -> list[Fact]:
        if self.total is None:
            return self.local_facts
        return [*self.local_facts, mines.total_fact(self.grid, self.numbers, self.total)]

    def _about(self, query: Formula) -> tuple[Knowledge, list[Square]]:
        """What is known, and the covered squares that neither a number nor the query mentions.

        Those only take up the rest of the mines, so the solver need not count them.
        """
        near = {square for fact in self.local_facts for square in fact.region}
        covered = [square for square in self.grid.squares if square not in self.numbers]
        asked = symbols(query)
        rest = [s for s in covered if s not in near and at("M", s).name not in asked]
        facts = [*self.local_facts, *map(mines.open_fact, self.numbers)]
        if self.total is not None:
            edge = tuple(at("M", square).name for square in covered if square not in rest)
            facts.append(Fact("total", Count(edge, max(0, self.total - len(rest)), self.total)))
        return Knowledge(facts), rest

    def questions(self, target: Target) -> list[Question]:
        if not isinstance(target, Square):
            return [Question("What can be proved now?", self.summary)]
        if target in self.numbers:
            return [Question(f"What does {target} say?", partial(self.number, target))]
        return [Question(f"Is {target} a mine?", partial(self.square, target))]

    def summary(self) -> Answer:
        squares = sorted(self.settled, key=lambda square: (self.settled[square], square))
        found = sum(self.settled.values())
        text = f"{counted(len(squares) - found, 'safe square')} and {counted(found, 'mine')}."
        return Answer(text, [self._lemma(square) for square in squares], squares)

    def number(self, square: Square) -> Answer:
        covered = [near for near in self.grid.around(square) if near not in self.numbers]
        if not covered:
            return Answer("Nothing more: every square round it is open.")
        count = self.numbers[square]
        some = "" if count == len(covered) else f"Exactly {count} of "
        each = "each " if count > 1 and not some else ""
        text = f"{some}{named(covered, most=8)} must {each}hold a mine."
        return Answer(text, [self.questions(near)[0] for near in covered], covered)

    def square(self, square: Square) -> Answer:
        if square in self.numbers:
            return Answer(f"{square} is open, so it is no mine.")
        if square not in self.settled:
            chance, symbol = self.odds.chances[square], at("M", square)
            counting = (
                ""
                if self.total is not None
                else " With no total given, every layout that fits counts alike."
            )
            return Answer(
                f"It cannot be proved either way: both these layouts fit every number. The chance "
                f"of a mine is {exactly(chance)}.{counting}",
                picture=self._layouts(symbol, square, ("mine", "no mine")),
                data={"probability": float(chance)},
            )
        deduction = self.derived[square]
        used = [need.square for need in deduction.needs]
        grounds = [Question(f"{s} shows {self.numbers[s]}", partial(self.number, s)) for s in used]
        grounds += map(self._lemma, self.lemmas(deduction))
        if deduction.rule == "total":
            grounds.insert(0, Question(f"There are {counted(self.total or 0, 'mine')} in all"))
        answer = Answer(argument(deduction, self.numbers), grounds, used, link=self._link(square))
        return backed(answer, *self._steps(deduction))

    def lemmas(self, deduction: MineDeduction) -> list[Square]:
        """The covered squares that the deduction takes as already decided."""
        near = (
            square
            for need in deduction.needs
            for square in self.grid.around(need.square)
            if square not in self.numbers and square not in need.among
        )
        return list(dict.fromkeys(near))

    def _steps(self, last: MineDeduction) -> tuple[Step, Setting]:
        known = {f.square: given(f.sentence, Told(self._fact_text(f))) for f in self._counts}

        @cache
        def step(deduction: MineDeduction) -> Step:
            def grounds() -> list[Step]:
                if deduction.rule == "total":
                    return list(known.values())
                earlier = (step(self.derived[square]) for square in self.lemmas(deduction))
                return [*(known[need.square] for need in deduction.needs), *earlier]

            claim = [signed(at("M", s), mined) for s, mined in mines.verdicts(deduction).items()]
            return Step(claim, grounds, lambda: Told(argument(deduction, self.numbers)))

        return step(last), Setting([fact.sentence for fact in self._counts])

    def _fact_text(self, fact: Fact) -> str:
        if fact.square:
            return f"{fact.square} shows {self.numbers[fact.square]}"
        return f"There are {counted(self.total or 0, 'mine')} in all"

    def _lemma(self, square: Square) -> Question:
        verdict = "a mine" if self.settled[square] else "safe"
        return Question(f"{square} is {verdict}", partial(self.square, square))

    def _link(self, square: Square) -> Link | None:
        goal = signed(at("M", square), self.settled[square])
        facts = Knowledge(self.local_facts).reason(goal, square)
        return None if facts is None else proof_link(facts, goal)

    def _layouts(self, query: Formula, centre: Square, captions: tuple[str, str]) -> Pane:
        covered = {at("M", s): s for s in self.grid.squares if s not in self.numbers}
        knowledge, rest = self._about(query)
        covered = {symbol: square for symbol, square in covered.items() if square not in rest}
        boards = []
        for holds in (True, False):
            found = knowledge.world(signed(query, holds), list(covered)) or []
            spare = Random(0).sample(rest, self.total - len(found)) if self.total else []
            laid = {*map(covered.__getitem__, found), *spare}
            boards.append(Board(self.grid, self.numbers, {}, laid, {centre: "focus"}))
        return two_worlds(
            self.grid, centre, [(c, b.tile) for c, b in zip(captions, boards, strict=True)]
        )

    def ask(self, text: str) -> Answer:
        """A square, or any sentence over symbols such as M2,3."""
        from puzzles.logic.formulas import parse_formula

        squares: dict[Formula, Square] = {}

        def respell(part: Formula, operands: list[Formula]) -> Formula:
            if not isinstance(part, Symbol):
                return part.rebuilt(operands)
            found = fullmatch(r"(?i)M_?(.*)", part.name)
            if not (found and (square := typed_square(found[1], self.grid))):
                raise Refused(
                    f"there is no symbol {part.name[:30]}", "M2,3 says that [2,3] is a mine."
                )
            squares[at("M", square)] = square
            return at("M", square)

        text = text.strip().removeprefix("?")
        alone = typed_square(text, self.grid)
        query = fold(at("M", alone) if alone else parse_formula(text), respell)
        settled = self.settled  # refuses a contradictory position
        if literal := as_literal(query):
            square = squares[Symbol(literal.symbol)]
            mined = False if square in self.numbers else settled.get(square)
            answer, holds = (
                self.square(square),
                None if mined is None else mined == literal.positive,
            )
        else:
            answer, holds = self._sentence(query, next(iter(squares.values()), Square(1, 1)))
        status = "entailed" if holds else "not-entailed"
        return replace(answer, data={"status": status, "refuted": holds is False, **answer.data})

    def _sentence(self, query: Formula, near: Square) -> tuple[Answer, bool | None]:
        shown, (knowledge, _) = formula_text(query), self._about(query)
        for holds, goal in ((True, query), (False, Not(query))):
            if (facts := knowledge.reason(goal, near)) is not None:
                lead: Text = [shown, " follows." if holds else " is false."]
                premises = [
                    given(
                        f.sentence, Told(self._fact_text(f), marks=[f.square] if f.square else [])
                    )
                    for f in facts
                ]
                known, link = Setting([f.sentence for f in facts]), proof_link(facts, goal)
                return _Sweeper().answer(premises, goal, known, lead, link=link), holds
        text = fill("Neither {} nor its negation follows: both these layouts fit.", shown)
        return Answer(text, picture=self._layouts(query, near, ("true", "false"))), None
