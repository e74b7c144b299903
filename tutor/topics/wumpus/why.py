"""Why in the cave: a short proof from the percepts, or two caves that both fit them."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from fractions import Fraction
from functools import cached_property, partial

from engine.logic.clauses import as_literal
from engine.logic.formula import Formula, Not, symbols
from engine.wumpus import queries
from engine.wumpus.axioms import is_ok
from engine.wumpus.beliefs import Beliefs, beliefs_after
from engine.wumpus.grid import Square
from engine.wumpus.knowledge import Fact, Knowledge, at, signed
from engine.wumpus.world import Floor, Observation
from tutor.draw.layout import Pane
from tutor.draw.text import Span, Target, Text, fill
from tutor.families.grid.board import Painter, Scale, Tile
from tutor.families.grid.reasons import exactly, named, proof_link, two_worlds, typed_square
from tutor.families.logic.writing import formula_text
from tutor.study.reasons import Answer, Question
from tutor.topics.wumpus.arguing import CaveSpeaker, claim, narrate
from tutor.topics.wumpus.chart import STYLES, felt_in


class Inquiry:
    """Answers questions about the cave from the percepts alone, forgetting none of them."""

    def __init__(self, floor: Floor, seen: Sequence[Observation], aside: str = "") -> None:
        self.floor, self.seen, self.aside = floor, seen, aside
        self.alive = seen[-1].situation.wumpus_alive
        self._slain = " The wumpus is dead." if floor.has_wumpus and not self.alive else ""

    @cached_property
    def beliefs(self) -> Beliefs:
        return beliefs_after(self.floor, self.seen)

    def questions(self, target: Target) -> list[Question]:
        if not isinstance(target, Square):
            return [Question("Which squares are safe to explore?", self.frontier)]
        return [
            Question(f"Is {target} safe?", partial(self.safety, target)),
            Question(f"Is there a pit in {target}?", partial(self.hazard, "P", target)),
            Question(f"Is the wumpus in {target}?", partial(self.hazard, "W", target)),
        ]

    def frontier(self) -> Answer:
        edge = self.beliefs.frontier
        safe = [square for square in edge if self.beliefs.is_safe(square)]
        text = f"Of the squares next to explored ones, {named(safe) or 'none'} can be proved safe."
        grounds = [self.questions(s)[0] for s in sorted(edge, key=lambda s: s not in safe)]
        return Answer(text, grounds, safe)

    def value(self, letter: str, square: Square) -> bool | None:
        self.beliefs.ask([square])
        return (self.beliefs.pit if letter == "P" else self.beliefs.wumpus).get(square)

    def because(self, goal: Formula, square: Square) -> tuple[str, list[Square]]:
        """The proof in words, and the squares whose percepts it uses."""
        facts = self.beliefs.knowledge.reason(goal, square) or []
        used = dict.fromkeys(fact.square for fact in facts if fact.square)
        return narrate(facts, [square]), list(used)

    def why_safe(self, square: Square) -> tuple[str, list[Square]]:
        proof, used = self.because(is_ok(square, self.alive), square)
        return proof + self._slain, used

    def counterexample(self, goal: Formula, square: Square) -> str:
        """What lies round the square in a cave that fits the percepts and makes the goal false."""
        hazards = {at(letter, s): (letter, s) for letter in "PW" for s in self.floor.squares}
        found = [
            hazards[symbol]
            for symbol in self.beliefs.knowledge.world(Not(goal), list(hazards)) or ()
        ]
        letters = {name[0] for name in symbols(goal)}
        pits = sorted((s for letter, s in found if letter == "P"), key=square.distance)
        parts = [f"the wumpus in {s}" for letter, s in found if letter == "W" and "W" in letters]
        if "P" in letters:
            parts.append(
                f"{'a pit' if len(pits) == 1 else 'pits'} only in {named(pits, most=4)}"
                if pits
                else "no pits"
            )
        return f"a cave with {' and '.join(parts)}"

    def threat(self, square: Square) -> Formula:
        """For a square that is provably deadly."""
        return at("P" if self.value("P", square) else "W", square)

    def hazard(self, letter: str, square: Square) -> Answer:
        symbol, holds = at(letter, square), self.value(letter, square)
        if holds is not None:
            end = f" That leaves only {square}." if holds else ""
            return self._proof(
                f"{claim(letter, square, holds)}.", signed(symbol, holds), square, end
            )
        if letter == "P":
            chance = self.beliefs.pit_chances()[square]
            odds = (
                "With each square a pit one time in five, the chance of a pit is "
                f"{exactly(chance)}."
            )
        else:
            lairs = self.beliefs.lairs()
            chance = Fraction(1, len(lairs))
            odds = f"It may be in {named(lairs, 'or')}, so the chance is {exactly(chance)}."
        captions = ("pit", "no pit") if letter == "P" else ("wumpus", "no wumpus")
        return Answer(
            f"Neither {symbol} nor ¬{symbol} follows: both these caves fit every percept. {odds}",
            picture=self._worlds(self.beliefs.knowledge, symbol, square, captions),
            data={"probability": float(chance)},
        )

    def safety(self, square: Square) -> Answer:
        goal = is_ok(square, self.alive)
        self.beliefs.ask([square])
        if self.beliefs.is_safe(square):
            return self._proof(f"{square} is safe.", goal, square, self._slain)
        if self.beliefs.is_deadly(square):
            end = f" That leaves only {square}."
            return self._proof(f"{square} is deadly.", self.threat(square), square, end)
        pit, danger = self.beliefs.pit_chances()[square], self.beliefs.dangers()[square]
        both = f", and of dying there {exactly(danger)}" if danger != pit else ""
        return Answer(
            f"{square} cannot be proved safe or deadly: both these caves fit every percept. The "
            f"chance of a pit is {exactly(pit) if pit else 0}{both}.",
            self.questions(square)[1:],
            picture=self._worlds(self.beliefs.knowledge, Not(goal), square, ("deadly", "safe")),
            data={"pit_probability": float(pit)},
        )

    def ask(self, text: str) -> Answer:
        """A square, or any sentence."""
        from puzzles.logic.formulas import parse_formula

        text = text.strip().removeprefix("?").strip()
        square, now = typed_square(text, self.floor), len(self.seen) - 1
        typed = at("OK", square) if square else parse_formula(text)
        query = queries.standard(typed, self.floor, now)
        knowledge = Knowledge(queries.facts_for(query, self.floor, self.seen))
        holds = True if knowledge.ask(query) else False if knowledge.ask(Not(query)) else None
        literal = as_literal(query)
        word, square, time = queries.parts(literal.symbol) if literal else ("", None, None)
        if square and word in ("P", "W"):
            answer = self.hazard(word, square)
        elif square and word == "OK" and time == now:
            answer = self.safety(square)
        else:
            answer = self._sentence(knowledge, query, holds)
        status = "entailed" if holds else "not-entailed"
        return replace(answer, data={"status": status, "refuted": holds is False, **answer.data})

    def _sentence(self, knowledge: Knowledge, query: Formula, holds: bool | None) -> Answer:
        places = [square for name in symbols(query) if (square := queries.parts(name)[1])]
        near = places[0] if places else self.seen[-1].situation.square
        shown = formula_text(query)
        if holds is None:
            text: Text = fill(
                "Neither {} nor its negation follows from what is known so far.", shown
            )
            picture = self._worlds(knowledge, query, near, ("true", "false"), places)
            return Answer(text, picture=picture if places else None)
        facts = knowledge.reason(goal := signed(query, holds), near) or []
        lead: Text = [shown, " follows." if holds else " is false."]
        return self._rested(lead, facts, goal)

    def _proof(self, verdict: str, goal: Formula, square: Square, end: str) -> Answer:
        """The whole proof is short enough to be told at once. Its steps unfold below."""
        facts = self.beliefs.knowledge.reason(goal, square) or []
        text: Text = [Span(verdict, "good"), f" {narrate(facts, [square])}{end}"]
        return self._rested("", facts, goal, text)

    def _rested(self, lead: Text, facts: Sequence[Fact], goal: Formula, text: Text = "") -> Answer:
        found = CaveSpeaker(self.seen).proof(facts, goal, lead, link=proof_link(facts, goal))
        marks = [fact.square for fact in facts if fact.square]
        return replace(found, text=[text or found.text, Span(self.aside, "dim")], marks=marks)

    def _worlds(
        self,
        knowledge: Knowledge,
        query: Formula,
        centre: Square,
        captions: tuple[str, str],
        lit: Sequence[Square] = (),
    ) -> Pane:
        hazards = [at(letter, square) for letter in "PW" for square in self.floor.squares]
        worlds = [
            (caption, self.painter({s.name for s in found or ()}, lit or [centre]))
            for caption, holds in zip(captions, (True, False), strict=True)
            for found in [knowledge.world(signed(query, holds), hazards)]
        ]
        return two_worlds(self.floor, centre, worlds)

    def painter(self, true: set[str], lit: Sequence[Square]) -> Painter:
        felt = felt_in(self.seen)

        def paint(square: Square, scale: Scale) -> Tile:
            row = [
                Span(name[0].upper(), STYLES[name])
                for name in ("pit", "wumpus")
                if f"{name[0].upper()}{square.key}" in true
            ]
            if percept := felt.get(square):
                row += [Span(n[0], STYLES[n]) for n in ("breeze", "stench") if getattr(percept, n)]
            blank = Span("·" if percept else "" if scale.ruled else "░", "dim")
            return Tile([row or blank], light="focus" if square in lit else "")

        return paint
