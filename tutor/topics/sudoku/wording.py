"""The sentences for each technique."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Sequence

from engine.sudoku import events
from engine.sudoku.events import Eliminated, Link, Loss, Placed
from engine.sudoku.grid import Candidate, Grid, Need, Shape, Unit, shape_of
from engine.sudoku.human import hardest
from tutor.draw.text import Line, Span, Text, counted, fill, join, line, listing
from tutor.topics.sudoku.board import differences
from tutor.topics.sudoku.ledger import LedgerEntry, blockers
from tutor.topics.sudoku.model import unit_name

PSEUDOCODE = {
    "loop": "repeat with the first that applies:",
    "singles": "  a naked or hidden single",
    "locked": "  pointing or claiming",
    "subsets": "  a pair, triple or quad",
    "fish": "  X-wing, swordfish or jellyfish",
    "wings": "  XY-, XYZ- or W-wing",
    "colouring": "  colouring",
    "chains": "  an alternating chain",
    "nets": "  a forcing chain or net",
    "end": "until the grid is full",
}
MISSED = {
    "singles": "Every empty cell has two marks or more, and every digit two places or more in each "
    "unit that lacks it. So there is no single.",
    "locked": "No digit that is confined to where a box crosses a line removes anything.",
    "subsets": "No pair, triple or quad removes anything.",
    "fish": "No X-wing, swordfish or jellyfish removes anything.",
    "wings": "No XY-, XYZ- or W-wing removes anything.",
    "colouring": "Colouring removes nothing, for any digit.",
    "chains": "No alternating chain removes anything.",
}
# What to look for, without saying where.
RULES = {
    "naked-single": "a cell with only one digit left that its row, column and box allow",
    "hidden-single": "a digit with only one place left in a row, column or box",
    "pointing": "a digit whose places in a box all lie on one line",
    "claiming": "a digit whose places on a line all lie in one box",
    "naked-pair": "two cells of a unit with only two digits between them",
    "hidden-pair": "two digits with only two places between them in a unit",
    "naked-triple": "three cells of a unit with only three digits between them",
    "hidden-triple": "three digits with only three places between them in a unit",
    "naked-quad": "four cells of a unit with only four digits between them",
    "hidden-quad": "four digits with only four places between them in a unit",
    "x-wing": "two lines in which a digit is confined to the same two crossing lines",
    "swordfish": "three lines in which a digit is confined to the same three crossing lines",
    "jellyfish": "four lines in which a digit is confined to the same four crossing lines",
    "xy-wing": "a cell marked XY that sees a cell marked XZ and one marked YZ",
    "xyz-wing": "a cell marked XYZ that sees a cell marked XZ and one marked YZ",
    "w-wing": "two cells marked XY, and a unit whose two places for X see one of them each",
    "colouring": "units with two places for a digit, joined up and coloured alternately",
    "x-chain": "a chain on one digit, in which one end holds if the other does not",
    "xy-chain": "a chain of cells with two marks, in which one end holds if the other does not",
    "alternating-chain": "a chain of either-or links, in which one end holds if the other does not",
    "forcing-chain": "a mark that leads, by either-or links, to a contradiction",
    "forcing-net": "a mark that leads, by singles, to a contradiction",
    "nested-net": "a mark that leads to a contradiction in every case that follows from it",
}


def title(technique: str) -> str:
    first, rest = technique.partition("-")[::2]
    return f"{first.upper()}-{rest}" if len(first) <= 3 else technique.replace("-", " ")


def one(technique: str) -> str:
    """With its article."""
    if technique in ("pointing", "claiming", "colouring"):
        return technique
    return f"{'an' if technique[0] in 'ax' else 'a'} {title(technique)}"


def heading(technique: str) -> Span:
    name = title(technique)
    return Span(f"{name[0].upper()}{name[1:]}. ", "title")


def rating(used: Counter[str]) -> str:
    technique = hardest(used)
    return f"Rated {technique.level}: its hardest step is {one(technique.name)}."


def lines_named(units: Sequence[Unit]) -> Text:
    if len(units) == 1 or len({unit.kind for unit in units}) > 1:
        return listing(map(unit_name, units))
    return [f"{units[0].kind}s ", listing(unit_name(unit).split()[1] for unit in units)]


def digits(candidates: Iterable[Candidate], word: str = "and") -> Line:
    return listing(map(str, sorted({digit for _, digit in candidates})), word, 9)


class Words:
    """Names the cells of one grid, and puts its steps into sentences."""

    def __init__(self, givens: Grid, struck: Iterable[Candidate] = ()) -> None:
        self.givens, self.shape = givens, shape_of(givens)
        self.struck = set(struck)  # the marks that the puzzle came without

    def _removers(self, gone: Sequence[Candidate]) -> str:
        """What took away marks that no written digit rules out."""
        sources = ("the given marks" if c in self.struck else "earlier steps" for c in gone)
        return " and ".join(sorted(set(sources), reverse=True))

    def cell(self, cell: int) -> Span:
        return Span(self.shape.name(cell), "bold")

    def cells(self, cells: Iterable[int], word: str = "and", most: int = 6) -> Line:
        return listing(map(self.cell, dict.fromkeys(cells)), word, most)

    def where(self, candidates: Iterable[Candidate], word: str = "and", most: int = 6) -> Line:
        return self.cells(sorted(cell for cell, _ in candidates), word, most)

    def fact(self, candidate: Candidate, holds: bool = True) -> Text:
        return [self.cell(candidate.cell), f" is {'' if holds else 'not '}{candidate.digit}"]

    def brief(self, candidate: Candidate, holds: bool = True) -> str:
        return f"{self.shape.name(candidate.cell)}{'=' if holds else '≠'}{candidate.digit}"

    def removal(self, removed: Sequence[Candidate]) -> Text:
        """Exactly what goes, as briefly as it can be put."""
        groups: dict[tuple[int, ...], list[Candidate]] = {}
        for candidate in removed:
            cells = tuple(cell for cell, digit in removed if digit == candidate.digit)
            groups.setdefault(cells, []).append(candidate)
        if sum(map(len, groups)) > 7 and len(groups) > 1:
            return [f"remove {len(removed)} marks from ", self.where(removed)]
        parts: list[Text] = [
            [digits(gone), " from ", self.cells(cells, most=9)] for cells, gone in groups.items()
        ]
        return ["remove ", join("; ", parts)]

    def step(self, entry: LedgerEntry) -> Text:
        step = entry.step
        if isinstance(step, Placed):
            return [heading(step.technique), self.single(entry, step)]
        return [
            heading(step.technique),
            self._pattern(step, entry.links),
            self.removal(step.removed),
            ".",
        ]

    def single(self, entry: LedgerEntry, step: Placed) -> Text:
        (cell, digit), need = step.candidate, step.need
        seen, earlier = blockers(self.givens, entry.before.grid, entry.absent())
        removers = self._removers(earlier)
        if need.kind == "cell":
            ruled = [candidate for group in seen.values() for candidate in group]
            return fill(
                "{}{}. Only {} is left, so {}.",
                fill(
                    "{} sees {} in its row, column and box",
                    self.cell(cell),
                    digits(ruled) if len(ruled) < 9 else f"{len(ruled)} different digits",
                )
                if ruled
                else [],
                [
                    f", and {removers} removed " if ruled else f"{removers.capitalize()} removed ",
                    digits(earlier),
                ]
                if earlier
                else [],
                digit,
                self.fact(step.candidate),
            )
        causes: list[Text] = []
        if seen:
            verb = "s in " if len(seen) > 1 else " in "
            causes.append([f"the {digit}{verb}", self.cells(sorted(seen))])
        if earlier:
            causes.append(removers)
        verb = "rules" if len(seen) == 1 and not earlier else "rule"
        because: Text = (
            [": ", join(", and ", causes), f" {verb} out its other empty cells"] if causes else ""
        )
        kind, label = unit_name(need.unit).split()
        return fill(
            "{} {} has one place left for {}{}. So {}.",
            kind.capitalize(),
            label,
            digit,
            because,
            self.fact(step.candidate),
        )

    def _pattern(self, step: Eliminated, links: Sequence[Link]) -> Text:
        """The reasoning, up to the words that say what goes."""
        name, needs, pattern = step.technique, step.needs, step.pattern
        digit, taken = step.removed[0].digit, lines_named(step.units) if step.units else ""
        if links and isinstance(last := links[-1], events.Contradicted):
            dead_end = self.emptied(last.need)
            return fill("Supposing that {} left {}, so ", self.fact(last.supposition), dead_end)
        if links:
            (start,), (end,) = step.sides
            return fill(
                "If {}, then {}. So at least one of {} and {} holds, and a mark that clashes "
                "with both must go: ",
                self.fact(start, False),
                self.fact(end),
                self.brief(start),
                self.brief(end),
            )
        if name in ("pointing", "claiming"):
            return fill(
                "In {}, the {} can go only in {}, inside {}. That uses up the {} of {}, so ",
                unit_name(needs[0].unit),
                digit,
                self.where(pattern, "or"),
                taken,
                digit,
                taken,
            )
        if name.startswith("naked"):
            return fill(
                "{} have only {} between them, so they use those digits up in {}: ",
                self.where(pattern),
                digits(pattern),
                taken,
            )
        if name.startswith("hidden"):
            return fill(
                "In {}, the digits {} fit only in {}, so they fill those cells: ",
                taken,
                digits(pattern),
                self.where(pattern),
            )
        if name in ("x-wing", "swordfish", "jellyfish"):
            return fill(
                "In {}, the {} can go only in {}. Those {}s use up the {}s of those {}s, so ",
                lines_named([need.unit for need in needs]),
                digit,
                taken,
                needs[0].kind,
                digit,
                step.units[0].kind,
            )
        return self._colours(step) if name == "colouring" else self._wing(step)

    def _wing(self, step: Eliminated) -> Text:
        (pivot, *ends), digit = step.needs, step.removed[0].digit
        pincers = [need.number for need in ends]
        other = [next(d for c, d in step.pattern if c == end and d != digit) for end in pincers]
        if step.technique == "w-wing":
            places = [cell for cell, _ in step.pattern[:2]]
            return [
                self.cells(pincers),
                f" are each {other[0]} or {digit}. They cannot both be {other[0]}, as "
                f"{unit_name(pivot.unit)} needs its {other[0]} in ",
                self.cells(places, "or"),
                f". So one is {digit}, and no cell that sees both can be: ",
            ]
        three = step.technique == "xyz-wing"
        return fill(
            "If {}, {}; if it is {}, {}{} can be {}: ",
            self.fact(Candidate(pivot.number, other[0])),
            self.fact(Candidate(pincers[0], digit)),
            other[1],
            self.fact(Candidate(pincers[1], digit)),
            f"; or else it is {digit} itself. No cell that sees all three"
            if three
            else ". It must be one or the other, so no cell that sees both",
            digit,
        )

    def _colours(self, step: Eliminated) -> Text:
        first, second = step.sides
        either: Text = fill(
            "Units with two places for {} link these cells. It fills either {}, or {}",
            first[0].digit,
            self.where(first, most=4),
            self.where(second, most=4),
        )
        if step.units:
            return [either, f". The first set would put two in {unit_name(step.units[0])}, so "]
        return [either, ". A cell that sees both sets loses it: "]

    def emptied(self, need: Need) -> Text:
        if need.kind == "cell":
            return [self.cell(need.number), " with no digit"]
        return f"{unit_name(need.unit)} with no place for {need.digit}"

    def losses(self, losses: Sequence[Loss], need: Need) -> Text:
        def told(loss: Loss) -> Text:
            lost, cause = loss
            what = str(lost.digit) if need.kind == "cell" else self.cell(lost.cell)
            return [what, f" (as {self.brief(cause)})" if cause else " (as above)"]

        listed = listing(map(told, losses), "or", 5)
        if need.kind == "cell":
            return fill("{} cannot be {}", self.cell(need.number), listed)
        return [f"the {need.digit} of {unit_name(need.unit)} cannot be in ", listed]

    def link(self, link: Link, depth: int) -> Text:
        """`depth` counts the suppositions that are open after it."""
        if isinstance(link, events.Supposed):
            fact = self.fact(link.candidate, link.holds)
            if depth > 1:
                return fill(
                    "No single follows, so split into cases. Suppose as well that {}.", fact
                )
            aim = "to see whether it can be" if link.holds else "and follow what that forces"
            return fill(
                "{}Suppose that {}, {}. Nothing is written in yet.",
                heading(link.technique),
                fact,
                aim,
            )
        if isinstance(link, events.Contradicted):
            return [
                *(["Now ", self.losses(link.losses, link.need), ". "] if link.losses else []),
                "That leaves ",
                self.emptied(link.need),
                ": a contradiction. So ",
                "in this case " if depth else "",
                self.fact(link.supposition, False),
                ".",
            ]
        only = "the only mark left" if link.need.kind == "cell" else "the only place left"
        if not link.losses:
            return [self.fact(link.candidate), ", as a single already shows."]
        return fill(
            "Then {}, so {}, {}.",
            self.losses(link.losses, link.need),
            self.fact(link.candidate),
            only,
        )

    def argument(self, links: Sequence[Link]) -> list[Span]:
        """A short item for each link. An inner case stands in brackets."""
        items, depth = [], 0
        for link in links:
            if isinstance(link, events.Supposed):
                text = f"{'(' if depth else ''}if {self.brief(link.candidate, link.holds)}"
                items.append(Span(text, "bold warn"))
                depth += 1
            elif isinstance(link, events.Followed):
                items.append(Span(f"→ {self.brief(link.candidate)}"))
            else:
                depth -= 1
                need = link.need
                what = (
                    f"{self.shape.name(need.number)} has no digit"
                    if need.kind == "cell"
                    else f"no {need.digit} in {unit_name(need.unit)}"
                )
                items.append(Span(f"→ {what} ✗{')' if depth else ''}", "bad"))
        return items

    def several(self, first: Grid, second: Grid) -> Text:
        differing = differences(first, second)
        return fill(
            "The puzzle has several solutions. These two differ in {} cells, starred: {}.",
            len(differing),
            self.cells(differing, most=10),
        )

    def impossible(self, givens: Sequence[Candidate]) -> Text:
        if not givens:
            return (
                "There is no solution with these pencil marks, though the givens alone have one. "
                "A mark that it needs is missing."
            )
        shown = listing(map(self.brief, givens), most=12)
        if len(givens) == 2 and (units := _sharing(self.shape, *givens)):
            return fill(
                "There is no solution: the givens {} repeat a digit in {}.",
                shown,
                unit_name(units[0]),
            )
        return fill(
            "There is no solution. These {} cannot all stand, though they can without any "
            "one of them: {}.",
            counted(len(givens), "given"),
            shown,
        )


def _sharing(shape: Shape, first: Candidate, second: Candidate) -> list[Unit]:
    return shape.shared(first.cell, second.cell) if first.digit == second.digit else []


def tally(used: Counter[str], order: Iterable[str]) -> Line:
    """How often each technique was used, as one line."""
    return line(join(", ", (f"{title(name)} {used[name]}" for name in order if used[name])))
