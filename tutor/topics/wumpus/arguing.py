"""Proofs about the cave in the student's words. The axioms stay one level down."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from functools import partial
from itertools import groupby
from typing import Any

from engine.argument.steps import Claim, Setting, Step, given
from engine.logic.formula import And, Formula, symbols
from engine.wumpus import queries
from engine.wumpus.grid import Square
from engine.wumpus.knowledge import Count, Fact
from engine.wumpus.world import Action, Observation
from tutor.draw.text import Span, Target, Text, counted, fill, listing
from tutor.families.grid.reasons import named
from tutor.families.logic.arguing import Speaker, literal_of
from tutor.families.logic.writing import formula_text
from tutor.study.arguments import argued, sentence
from tutor.study.reasons import Answer, Question, Told

# kind: what the fact says, and where it comes from
FACTS = {
    "breeze": ("Breeze in {0}", "The agent felt it on entering {0}."),
    "no-breeze": ("No breeze in {0}", "The agent stood in {0} and felt none."),
    "stench": ("Stench in {0}", "The agent smelt it on entering {0}."),
    "no-stench": ("No stench in {0}", "The agent stood in {0} and smelt none."),
    "not-fallen": ("No fall in {0}", "The agent stood in {0} and lived."),
    "not-eaten": ("Not eaten in {0}", "The agent stood in {0} while the wumpus was alive."),
    "scream": (
        "A scream",
        "The arrow shot from {0} hit the wumpus, so it lay in the arrow's path.",
    ),
    "miss": ("No scream", "The arrow shot from {0} flew to the wall and hit nothing."),
    "breeze-axiom": ("Axiom", "A square is breezy exactly when a square beside it has a pit."),
    "stench-axiom": ("Axiom", "A square stinks exactly when the wumpus is in it or beside it."),
    "some-wumpus": ("There is a wumpus", "This is a rule: W1,1 ∨ W1,2 ∨ … over every square."),
    "one-wumpus": ("There is only one wumpus", "This is a rule: ¬W1,1 ∨ ¬W1,2 for every pair."),
    "no-wumpus": ("This cave has no wumpus", "The agent is told so before it enters."),
    "initial": ("At the start", "The agent is told how it starts."),
    "action": ("Action", "The agent TELLs itself each action that it takes."),
    "percept": ("Percept", "The agent TELLs itself each percept, with its time."),
    "successor": ("Axiom", "A fluent holds next if it is made true, or holds and is not undone."),
    "one-place": ("Axiom", "The agent is in one square at a time."),
    "ok-axiom": ("Axiom", "A square is OK if it has no pit and no live wumpus."),
}
WHOLE_CAVE = ("some-wumpus", "one-wumpus", "no-wumpus")
POSITIVE = {
    "breeze": "The breeze in {0} means a pit in {1}.",
    "stench": "The stench in {0} puts the wumpus in {1}.",
    "scream": "The scream puts the wumpus in {1}.",
    "some-wumpus": "The wumpus is somewhere.",
    "one-wumpus": "There is only one wumpus.",
}
NEGATIVE = {
    "no-breeze": "No breeze in {0} means no pit in {1}.",
    "no-stench": "No stench in {0} means no wumpus in {1}.",
    "not-fallen": "The agent did not fall in {0}.",
    "not-eaten": "The agent was not eaten in {0}.",
    "miss": "The arrow met no wumpus in {1}.",
    "no-wumpus": "This cave has no wumpus.",
}


_RULES = {  # as the first part of a deduction
    "some-wumpus": "the wumpus is somewhere",
    "one-wumpus": "there is only one wumpus",
    "no-wumpus": "the cave has no wumpus",
    "scream": "the scream puts the wumpus in {1}",
    "miss": "the arrow from {0} hit nothing",
}
_TIMED = ("initial", "action", "percept", "successor", "one-place", "ok-axiom")
_DONE = {
    Action.FORWARD: "went forward",
    Action.TURN_LEFT: "turned left",
    Action.TURN_RIGHT: "turned right",
    Action.GRAB: "grabbed",
    Action.SHOOT: "shot",
    Action.CLIMB: "climbed",
}
_TURNS = (Action.TURN_LEFT, Action.TURN_RIGHT)
_MOVES = (*_TURNS, Action.FORWARD)
# fluent: how it starts, the actions that bear on it, and what to say if there were none
_STORIES = {
    "Facing": ("started facing east", _TURNS, "never turned"),
    "L": ("started in {0} facing east", _MOVES, "never moved"),
    "HaveArrow": ("started with the arrow", (Action.SHOOT,), "never shot"),
    "HaveGold": ("started without the gold", (Action.GRAB,), "never grabbed"),
    "WumpusAlive": ("started with the arrow", (Action.SHOOT,), "never shot"),
}
_ANY_STORY = ("started in {0} facing east", tuple(Action), "has done nothing")
_TIMES = {1: "", 2: " twice", 3: " three times"}
_STATES = {
    "B": ("{0} is breezy", "{0} is not breezy"),
    "S": ("{0} stinks", "{0} does not stink"),
    "P": ("{0} has a pit", "{0} has no pit"),
    "W": ("the wumpus is in {0}", "the wumpus is not in {0}"),
    "OK": ("{0} is safe", "{0} is not safe"),
    "L": ("it is in {0}", "it is not in {0}"),
    "HaveArrow": ("it has the arrow", "it has no arrow"),
    "HaveGold": ("it has the gold", "it does not have the gold"),
    "WumpusAlive": ("the wumpus is alive", "no live wumpus is in the cave"),
} | {
    f"Facing{way.title()}": (f"it faces {way}", f"it does not face {way}")
    for way in ("east", "north", "west", "south")
}


def fact_text(fact: Fact) -> Text:
    title = FACTS[fact.kind][0].format(fact.square)
    if fact.kind in WHOLE_CAVE or isinstance(fact.sentence, Count):
        return title
    return [Span(f"{title}: ", "dim" if title == "Axiom" else ""), formula_text(fact.sentence)]


def narrate(facts: Sequence[Fact], about: Sequence[Square]) -> str:
    """The argument in order: where something must be, then where it cannot be."""
    claims = sorted((f for f in facts if f.kind in POSITIVE), key=lambda fact: not fact.region)
    wanted = {*about, *(s for fact in claims for s in fact.region)}
    sentences = [POSITIVE[f.kind].format(f.square, named(f.region, "or")) for f in claims]
    denials = [fact for fact in facts if fact.kind in NEGATIVE]
    sentences += [
        NEGATIVE[f.kind].format(f.square, named((s for s in f.region if s in wanted), "or"))
        for f in denials[:4]
    ]
    if len(denials) > 4:
        more = counted(len(denials) - 4, "more percept rules", "more percepts rule")
        sentences.append(f"{more} out other squares.")
    return " ".join(sentences)


def claim(letter: str, square: Square, holds: bool) -> str:
    if letter == "P":
        return f"{square} has {'a' if holds else 'no'} pit"
    return f"The wumpus is {'' if holds else 'not '}in {square}"


def _origin(fact: Fact) -> Answer:
    formal = [] if fact.kind in WHOLE_CAVE else [Question(fact_text(fact))]
    marks = [fact.square] if fact.square else []
    return Answer(FACTS[fact.kind][1].format(fact.square), formal, marks)


def _listed(text: str, facts: Sequence[Fact]) -> Answer:
    return Answer(text, [Question(fact_text(fact)) for fact in facts])


class CaveSpeaker(Speaker):
    """Tells the steps of an argument in terms of pits, breezes and the wumpus."""

    def __init__(self, seen: Sequence[Observation]) -> None:
        self.seen = seen
        self._facts: dict[Step, Fact] = {}

    def proof(self, facts: Sequence[Fact], goal: Formula, lead: Text, **more: Any) -> Answer:
        """The facts entail the goal, with none to spare."""
        known = Setting([fact.sentence for fact in facts])
        timeless = [self._premise(fact) for fact in facts if fact.kind not in _TIMED]
        if len(timeless) == len(facts):
            return self.answer(timeless, goal, known, lead, **more)
        story = self._story(goal)
        told = Told(self.stated(goal), fill("{}, so {}.", story, self.stated(goal)))
        parts = (
            (story, "It TELLs itself each of these.", _TIMED[:3]),
            ("The axioms that say what each action does", "These are needed.", _TIMED[3:]),
        )
        history = [
            given([f.sentence for f in some], Told(title, more=partial(_listed, text, some)))
            for title, text, kinds in parts
            if (some := [fact for fact in facts if fact.kind in kinds])
        ]
        last, listed = Step(goal, [*history, *timeless], told), _listed("", facts).grounds
        return argued(last, known, self.tell, lead, premises=lambda: listed, **more)

    def _premise(self, fact: Fact) -> Step:
        title = FACTS[fact.kind][0].format(fact.square)
        if fact.kind == "breeze-axiom":
            title = f"{fact.square} is breezy just if {named(fact.region, 'or')} has a pit"
        elif fact.kind == "stench-axiom":
            title = f"{fact.square} stinks just if the wumpus is in {named(fact.region, 'or')}"
        marks = [fact.square] if fact.square else []
        step = given(fact.sentence, Told(title, marks=marks, more=partial(_origin, fact)))
        self._facts[step] = fact
        return step

    def _story(self, goal: Formula) -> Text:
        """What the agent did that bears on the goal, up to the latest time in it."""
        timed = [found for name in symbols(goal) if (found := queries.parts(name))[2] is not None]
        words = {"Facing" if word.startswith("Facing") else word for word, _, _ in timed}
        start, bearing, idle = (
            _STORIES.get(min(words), _ANY_STORY) if len(words) == 1 else _ANY_STORY
        )
        until = max((time or 0 for _, _, time in timed), default=0)
        deeds = list(_deeds(o for o in self.seen[1 : until + 1] if o.action in bearing))
        first = start.format(self.seen[0].situation.square)
        return ["The agent ", listing([first, *(deeds or [idle])], most=12)]

    def literal(self, symbol: str, holds: bool) -> Text:
        word, square, time = queries.parts(symbol)
        if word not in _STATES:
            return super().literal(symbol, holds)
        return _STATES[word][not holds].format(square) + (
            "" if time is None else f" at time {time}"
        )

    def marks(self, symbol: str) -> list[Target]:
        square = queries.parts(symbol)[1]
        return [square] if square else []

    def stated(self, claim: Claim) -> Text:
        parts = claim.operands if isinstance(claim, And) else ()
        if parts and all(map(literal_of, parts)):
            return listing(map(self.stated, parts))
        return super().stated(claim)

    def inferred(self, premise: Step, known: Sequence[tuple[str, bool]], claim: Claim) -> Text:
        if (fact := self._facts.get(premise)) is None:
            return super().inferred(premise, known, claim)
        facts: list[Text] = [self.literal(*pair) for pair in known]
        if fact.kind in _RULES:
            facts.insert(0, _RULES[fact.kind].format(fact.square, named(fact.region, "or")))
        if claim is None:
            return fill("But it cannot be that {}: a contradiction.", listing(facts, most=6))
        return sentence(fill("{}, so {}.", listing(facts, most=6), self.stated(claim)))


def _deeds(seen: Iterable[Observation]) -> Iterator[str]:
    def deed(one: Observation) -> str:
        if one.percept.bump:
            return "bumped into the wall"
        heard = " and heard a scream" if one.percept.scream else ""
        return _DONE[one.action or Action.FORWARD] + heard

    for done, run in groupby(map(deed, seen)):
        count = len(list(run))
        yield done + _TIMES.get(count, f" {count} times")
