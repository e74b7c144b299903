"""Steps and verdicts in words, and the panes that Watch and Try share."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping, Sequence

from engine.knaves.cases import Broken, Forced, TruthMask
from engine.knaves.island import Island, Kind
from engine.logic.formula import FALSE, Model, conjoin
from tutor.draw.layout import Pane, Picture
from tutor.draw.table import table
from tutor.draw.text import Line, Size, Span, Text, fill, listing, shorten, styled, wrap
from tutor.families.logic.writing import brief

ROLES = {True: "knight", False: "knave", None: "either"}
_STYLES = {True: "good", False: "bad", None: "warn"}


def name(island: Island, symbol: str) -> Span:
    return Span(island.names[symbol], "bold")


def kinds(island: Island, pairs: Iterable[tuple[str, bool | None]]) -> Text:
    """Who is a knight and who a knave, in words."""
    return listing(
        [name(island, x), " could be either" if knight is None else f" is a {ROLES[knight]}"]
        for x, knight in pairs
    )


def summary(island: Island, model: Model) -> Text:
    """Shorter than `kinds`, for a whole solution."""
    parts: list[Text] = []
    for knight in (True, False):
        if group := [name(island, symbol) for symbol in model if model[symbol] == knight]:
            verb = f" is a {ROLES[knight]}" if len(group) == 1 else f" are {ROLES[knight]}s"
            parts.append([listing(group, most=26), verb])
    return listing(parts) if len(model) < 3 or len(parts) < 2 else [parts[0], ", and ", parts[1]]


def numbers(statements: Sequence[int]) -> Text:
    noun = "statement " if len(statements) == 1 else "statements "
    return [noun, listing((str(n + 1) for n in sorted(statements)), most=12)]


def quotation(island: Island, place: int, most: int = 90) -> Text:
    speaker, text, _ = island.statements[place]
    said = shorten(Span(text, "accent"), most)
    return (
        fill('{} says, "{}."', name(island, speaker), said)
        if speaker
        else fill("We are told: {}.", said)
    )


def stated(island: Island, place: int) -> Text:
    statement = island.statements[place]
    if not statement.speaker:
        return fill(
            "{} That is simply true: {}.", quotation(island, place), brief(statement.formula)
        )
    return fill(
        "{} The claim is true just if {} is a knight: {}.",
        quotation(island, place),
        name(island, statement.speaker),
        brief(statement.formula, 50) if len(str(statement.formula)) <= 50 else "see the board",
    )


def forced(island: Island, step: Forced) -> Text:
    return [quotation(island, step.statement, 70), " ", _forcing(island, step)]


def _forcing(island: Island, step: Forced) -> Text:
    statement, result = island.statements[step.statement], kinds(island, [step.kind])
    speaker, grounds = statement.speaker, dict(step.grounds)
    others = kinds(island, (kind for kind in step.grounds if kind.symbol != speaker))
    if not speaker:
        return fill("As {}, {}.", others, result) if grounds else fill("So {}.", result)
    if speaker in grounds:
        truth = fill(
            "{}, so that is {}.",
            kinds(island, [(speaker, grounds[speaker])]),
            _truth(grounds[speaker]),
        )
        return (
            fill("{} As {}, {}.", truth, others, result)
            if len(grounds) > 1
            else fill("{} Hence {}.", truth, result)
        )
    given: Text = fill("{}. ", others) if grounds else ""
    if step.kind.symbol != speaker:
        return fill(
            "{}If {} were a {}, neither a knight nor a knave could say that. So {}.",
            given,
            name(island, step.kind.symbol),
            ROLES[not step.kind.knight],
            result,
        )
    claim = TruthMask(statement.claim.formula, island.scopes[step.statement])
    claim.true ^= claim.every if step.kind.knight else 0
    if not claim.allows(step.grounds):  # the claim's value does not hang on who makes it
        lead: Text = fill("As {}, that is", others) if grounds else "That is bound to be"
        return fill("{} {}. So {}.", lead, _truth(step.kind.knight), result)
    if step.kind.knight:
        return fill("{}Said by a knave, that would be true, but knaves lie. So {}.", given, result)
    return fill(
        "{}Said by a knight, that would be false, but knights do not lie. So {}.", given, result
    )


def _truth(value: bool) -> str:
    return "true" if value else "false"


def broken(island: Island, step: Broken) -> Text:
    speaker, said = island.statements[step.statement].speaker, quotation(island, step.statement, 70)
    grounds = dict(step.grounds)
    others = kinds(island, (kind for kind in step.grounds if kind.symbol != speaker))
    if not speaker:
        return fill("{} But {}.", said, others) if grounds else fill("{} That is impossible.", said)
    if speaker not in grounds:
        lead: Text = fill("As {}, neither", others) if grounds else "Neither"
        return fill("{} {} a knight nor a knave could say that: a contradiction.", said, lead)
    lead = fill("As {}, that", others) if len(grounds) > 1 else "That"
    own = kinds(island, [(speaker, grounds[speaker])])
    return fill(
        "{} {} is {}, yet {}: a contradiction.", said, lead, _truth(not grounds[speaker]), own
    )


def outcome(island: Island) -> Text:
    """Whether the puzzle has one solution, several or none, in words."""
    if (solution := island.solution()) is None:
        clash = island.needed(FALSE) or []
        cause = "cannot be made by a knight or by a knave" if len(clash) == 1 else "cannot all fit"
        return fill("This is a paradox: {} {}, so there is no solution.", numbers(clash), cause)
    if len(island.settled) == len(solution):
        return fill("{}. This is the only solution.", summary(island, solution))
    unsettled = listing(name(island, symbol) for symbol in solution if symbol not in island.settled)
    sure: Text = (
        fill(" In every one {}.", summary(island, island.settled)) if island.settled else ""
    )
    return fill(
        "The puzzle is open: there are several solutions, which differ in {}.{}", unsettled, sure
    )


def as_sentences(island: Island) -> str:
    """As the other logic topics read them, with what follows as the query."""
    lines = [str(formula) for formula in island.formulas]
    if island.settled:
        lines.append(f"? {conjoin(Kind(*pair).formula for pair in island.settled.items())}")
    return "\n".join(lines) + "\n"


def statements_pane(
    island: Island, current: int | None, under: Callable[[int], Text], style: str = "cause"
) -> Pane:
    def draw(size: Size) -> Picture:
        lines: list[Line] = []
        row = 0
        for place, (speaker, text, _) in enumerate(island.statements):
            sign = "▶" if place == current else " "
            label = Span(f"{sign}{place + 1}", "key", ("statement", place))
            who: Text = [name(island, speaker), ": "] if speaker else ""
            lines += [[]] if lines and size.height >= 4 * len(island.statements) else []
            lines += wrap(
                [label, " ", who, styled(text, style if place == current else "")], size.width, 3
            )
            lines += wrap(["     ", under(place)], size.width, 7)
            row = len(lines) - 1 if place == current else row
        return Picture(lines, row=row)

    return Pane("Statements", draw, "a symbol is true for a knight")


def islanders_pane(
    island: Island,
    known: Mapping[str, bool | None],
    supposed: Iterable[str] = (),
    lit: Mapping[str, str] | None = None,
) -> Pane:
    unsure = set(supposed)

    def row(symbol: str) -> list[Text]:
        who = Span(island.names[symbol], (lit or {}).get(symbol, ""), ("islander", symbol))
        kind = Span("·", "dim")
        if symbol in unsure:
            kind = Span(f"{ROLES[known[symbol]]}?", "note")
        elif symbol in known:
            kind = Span(ROLES[known[symbol]], f"bold {_STYLES[known[symbol]]}")
        return (
            [who, kind] if symbol == island.names[symbol] else [Span(symbol, "accent"), who, kind]
        )

    rows = table([row(symbol) for symbol in island.names])
    return Pane("Islanders", lambda _: rows, "? only supposed" if unsure else "", len(rows) + 2)
