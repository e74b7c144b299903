"""Why an islander is of one kind, and why a statement means what it does."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from functools import partial
from typing import Any

from engine.argument.steps import Claim, Setting, Step, given
from engine.events import Event
from engine.knaves import cases
from engine.knaves.island import Island, Kind
from engine.limits import Refused
from engine.logic.formula import FALSE, Formula, Not
from puzzles.knaves.reader import read_claim, read_formula
from puzzles.work import claims
from tutor.draw.text import Target, Text, fill
from tutor.families.logic.arguing import Speaker, literal_of
from tutor.families.logic.translating import RULES, meaning
from tutor.families.logic.writing import brief, formula_text
from tutor.study.reasons import Answer, Link, Question, Told
from tutor.topics.knaves import wording


def questions(island: Island, target: Target, steps: Mapping[str, Event]) -> list[Question]:
    """`steps` has, for some islanders, the step that gave each a kind."""
    match target:
        case ("statement", int(place)):
            return [Question(f"Why does {place + 1} mean that?", partial(_meaning, island, place))]
        case ("islander", str(symbol)) if isinstance(
            step := steps.get(symbol), cases.Forced | cases.Supposed | cases.Otherwise
        ):
            text = fill(
                "Why is {} a {}?", wording.name(island, symbol), wording.ROLES[step.kind.knight]
            )
            return [Question(text, partial(_by_step, island, dict(steps), symbol))]
        case ("islander", str(symbol)):
            text = fill("What is {}?", wording.name(island, symbol))
            return [Question(text, partial(_what_is, island, symbol))]
    return [Question("Is there just one solution?", partial(_how_many, island))]


def _how_many(island: Island) -> Answer:
    if len(island.settled) < len(island.names) or island.solution() is None:
        return whole(island)
    each = [questions(island, ("islander", symbol), {})[0] for symbol in island.names]
    return Answer("Yes. For each islander, one of the two kinds leads to a contradiction.", each)


def _meaning(island: Island, place: int) -> Answer:
    speaker, text, claim = statement = island.statements[place]
    inner: Question = Question(
        ["The claim is ", formula_text(claim.formula)],
        partial(meaning, text, claim) if claim.parts else None,
    )
    rule = RULES["says"] if speaker else "The puzzle gives this as a fact."
    return Answer(
        fill("{} So this is {}.", rule, formula_text(statement.formula)),
        [inner],
        [("statement", place)],
    )


def _ground(island: Island, place: int) -> Question:
    return Question(
        [f"Statement {place + 1}: ", wording.quotation(island, place)],
        partial(_meaning, island, place),
    )


def _by_step(island: Island, steps: Mapping[str, Event], symbol: str) -> Answer:
    match step := steps[symbol]:
        case cases.Forced(place, _, grounds):
            known = (
                Question(
                    wording.kinds(island, [kind]), partial(_by_step, island, steps, kind.symbol)
                )
                for kind in grounds
            )
            return Answer(
                wording.forced(island, step),
                [_ground(island, place), *known],
                [("statement", place)],
            )
        case cases.Otherwise(kind, True) if island.settled.get(symbol) == kind.knight:
            return follows(island, kind.formula)
        case cases.Otherwise(_, True):
            return Answer("Within this case, the other kind led to a contradiction.")
    return Answer("It is only supposed, to see what would follow.")


def _what_is(island: Island, symbol: str) -> Answer:
    if island.solution() is None:
        return whole(island)
    if symbol in island.settled:
        return follows(island, Kind(symbol, island.settled[symbol]).formula)
    both = (island.solution(Kind(symbol, knight).formula) or {} for knight in (True, False))
    text = fill("{} could be either. Both of these fit.", wording.name(island, symbol))
    return Answer(text, [Question(wording.summary(island, model)) for model in both])


def whole(island: Island) -> Answer:
    """The answer about the whole puzzle: its outcome, with the argument if it is a paradox."""
    clash = island.needed(FALSE)
    if clash is None:
        return Answer(wording.outcome(island), data={"status": "solved"})
    lead = wording.outcome(island)
    return _Islander(island).of(clash, FALSE, lead, data={"status": "unsatisfiable"})


def _worded(island: Island, fact: Formula) -> Text:
    kinds = (Kind(symbol, knight) for symbol in island.names for knight in (True, False))
    kind = next((kind for kind in kinds if kind.formula is fact), None)
    return wording.kinds(island, [kind]) if kind else brief(fact)


def follows(island: Island, fact: Formula) -> Answer:
    """Why a fact holds in every solution, or a solution in which it does not."""
    if island.solution() is None:
        return whole(island)
    if (needed := island.needed(fact)) is None:
        model = island.solution(Not(fact)) or {}
        text = fill(
            "It does not follow that {}: it all fits if {}.",
            _worded(island, fact),
            wording.summary(island, model),
        )
        solution = {island.names[x]: wording.ROLES[knight] for x, knight in model.items()}
        return Answer(text, data={"status": "not-entailed", "solution": solution})
    used = [island.statements[place] for place in sorted(needed)]
    link = Link(
        "prove it in Resolution",
        "resolution",
        "".join(f"{one.formula}\n" for one in used) + f"? {fact}\n",
    )
    if not needed:
        return Answer(fill("{} is true whoever is what.", brief(fact)), data={"status": "entailed"})
    lead = fill("It follows from {} that {}.", wording.numbers(needed), _worded(island, fact))
    return _Islander(island).of(needed, fact, lead, link=link, data={"status": "entailed"})


class _Islander(Speaker):
    noun = "statement"

    def __init__(self, island: Island) -> None:
        self.island = island
        self._places: dict[Step, int] = {}

    def of(self, needed: Sequence[int], fact: Formula, lead: Text, **more: Any) -> Answer:
        island = self.island
        for place in sorted(needed):
            text, deeper = _ground(island, place)
            told = Told(text, marks=[("statement", place)], more=deeper)
            self._places[given(island.formulas[place], told)] = place
        return self.answer(list(self._places), fact, Setting(island.formulas), lead, **more)

    def literal(self, symbol: str, holds: bool) -> Text:
        return wording.kinds(self.island, [(symbol, holds)])

    def marks(self, symbol: str) -> list[Target]:
        return [("islander", symbol)]

    def inferred(self, premise: Step, known: Sequence[tuple[str, bool]], claim: Claim) -> Text:
        if premise not in self._places:
            return super().inferred(premise, known, claim)
        place, grounds = self._places[premise], tuple(Kind(*pair) for pair in known)
        if (kind := literal_of(claim)) is None:
            return wording.broken(self.island, cases.Broken(place, grounds))
        return wording.forced(self.island, cases.Forced(place, Kind(*kind), grounds))


def read_kinds(island: Island, text: str) -> list[tuple[str, bool | None]]:
    """`Ada = knight`, `Ada is not a knave` or `Ada: either`; empty for anything else."""
    claim = claims.read_claim(text.replace(" could be ", " is ").replace(" must be ", " is "))
    if claim is None:
        return []
    subject = claim.subject.casefold()
    symbol = next(
        (x for x, name in island.names.items() if subject in (x.casefold(), name.casefold())), None
    )
    said = [word for word in claim.said.lower().split() if word != "a"]
    known = {
        "knight": True,
        "knave": False,
        "either": None,
        "open": None,
        "unknown": None,
        "?": None,
    }
    if (
        symbol is None
        or len(said) != 1
        or said[0] not in known
        or (known[said[0]] is None and not claim.holds)
    ):
        return []
    return [(symbol, None if known[said[0]] is None else known[said[0]] == claim.holds)]


def typed(island: Island, text: str) -> Answer:
    """The answer to a question that the student typed."""
    if claims.says_none(text) or text.strip().lower() in ("unique", "paradox"):
        return whole(island)
    for symbol, knight in read_kinds(island, text):
        return (
            _what_is(island, symbol)
            if knight is None
            else follows(island, Kind(symbol, knight).formula)
        )
    try:
        fact = read_claim(text.rstrip(".?"), island)
    except Refused:
        if "kn" in text.lower():
            raise
        fact = read_formula(text, island.names)
    return follows(island, fact)
