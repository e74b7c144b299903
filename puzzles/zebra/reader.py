"""A puzzle from its text: a row of houses if its clues speak of one, and else a logic grid."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from itertools import accumulate
from typing import NamedTuple

from engine.limits import Refused, check_limits
from engine.zebra.grids.puzzle import LogicGrid
from engine.zebra.puzzle import Clue, Statement, Zebra
from puzzles.text.meanings import MEANS, NOTHING, doubt_about
from puzzles.text.source import InputError, Source, quoted
from puzzles.zebra import categories, story
from puzzles.zebra.categories import Declared, Line
from puzzles.zebra.grids.guessing import Reading, settle
from puzzles.zebra.proposing import without_categories
from puzzles.zebra.sentences import ClueReader, compares

MAX_CLUES, MAX_DOUBTFUL = 300, 50
MAX_SEARCHED = 40_000  # characters in which words of a row are sought


class _Found(NamedTuple):
    line: Line
    text: str
    readings: list[Reading]


def read_zebra(source: Source) -> tuple[Zebra, ClueReader]:
    """The puzzle, and the means to read further sentences about it."""
    lines = categories.read_lines(source)
    if not (declared := categories.declarations(lines)):
        raise without_categories(source, lines)
    rest = [line for line in lines if line not in declared and not story.is_aside(line.text)]
    rows = [line for line, parts in declared.items() if categories.numbers_the_row(*parts)]
    text = _Text(source, declared, rest)
    spatial = len(declared) == 1 or text.needs_a_row()
    row = text.reader.row_category() if rows or spatial else ""
    if (rest or len(declared) == 1) and (row or rows):
        # Clues in the plain words of houses are about houses, whatever the row is called.
        with suppress(InputError):
            return _as_houses(source, declared, rest, rows)
    if spatial:
        text.reader.stand_in_a_row(row if len(declared) > 1 else "")
    return text.puzzle(), text.reader


def _as_houses(
    source: Source, declared: Declared, rest: list[Line], rows: list[Line]
) -> tuple[Zebra, ClueReader]:
    trial = replace(source, warnings=[], doubts=[])
    kept = {line: parts for line, parts in declared.items() if line not in rows}
    for line in rows if kept else ():
        trial.warn(f"{quoted(declared[line][0])} is read as the row of houses itself", line.number)
    text = _Text(trial, kept or declared, rest)
    text.reader.stand_in_a_row()
    text.reader.free = False
    puzzle, text.reader.free = text.puzzle(), True
    source.warnings += trial.warnings
    source.doubts += trial.doubts
    return puzzle, text.reader


class _Text:
    """The lines that are not categories: clues, and the story round them."""

    def __init__(self, source: Source, declared: Declared, lines: Sequence[Line]) -> None:
        self.source, self.lines = source, lines
        self._heading = min(line.number for line in declared)
        opening = [line for line in lines if line.number < self._heading and not line.marker]
        self._opening = set(opening if lines and lines[-1].number > self._heading else ())
        self._outside = story.outside_the_list(lines)
        told = " ".join(line.text for line in opening)
        self.reader = ClueReader(categories.listed_items(source, declared), told)

    def needs_a_row(self) -> bool:
        reader = self.reader
        ends = accumulate(len(line.text) for line in self.lines)
        for line in (
            line for line, end in zip(self.lines, ends, strict=True) if end < MAX_SEARCHED
        ):
            check_limits()
            text = picked[1] if (picked := MEANS.search(line.text)) else line.text
            if line not in self._opening and line not in self._outside:
                if reader.needs_a_row(text):
                    return True
            elif story.counts_houses(text, reader.spotter) or (
                not reader.grammar.timed and reader.plainly_positional(text)
            ):
                return True
        return False

    def puzzle(self) -> Zebra:
        found: list[_Found] = []
        for line in self.lines:
            check_limits()
            found += self._clues(line)
            if len(found) > MAX_CLUES:
                cause = f"the limit is {MAX_CLUES} clues"
                raise self.source.error(cause, "Use fewer.", line.number)
            if sum(len(one.readings) > 1 for one in found) > MAX_DOUBTFUL:
                cause = f"the limit is {MAX_DOUBTFUL} clues that have several readings"
                raise self.source.error(cause, "Say what each one compares.", line.number)
        labels = [one.line.label for one in found]
        if not all(labels) or len(set(labels)) < len(labels):
            labels = list(range(1, len(found) + 1))
        statements = self._settled(found, labels)
        clues = tuple(map(Clue, statements, (one.text for one in found), labels))
        if self.reader.houses and not any(map(compares, statements)):
            return Zebra(self.reader.categories, clues)
        return replace(self._grid(), clues=clues)

    def _grid(self) -> LogicGrid:
        try:
            return self.reader.grid()
        except Refused as fault:
            raise self.source.error(fault.cause, fault.fix, self._heading) from None

    def _settled(self, found: Sequence[_Found], labels: Sequence[int]) -> list[Statement]:
        if all(len(one.readings) == 1 for one in found):
            return [one.readings[0].statement for one in found]
        chosen, unique, tied = settle(self._grid(), [one.readings for one in found])
        source, worded = self.source, self.reader.worded
        if tied is not None:
            line, text, options = found[tied]
            first, second, *_ = meanings = [worded(one.statement) for one in options]
            fault = Refused(f"this may mean that {first}, or that {second}", "Reword it.")
            raise self._refusal(fault, line, text, meanings)
        outcome = "that gives one solution" if unique else "no reading gives just one solution"
        for (line, text, options), taken, label in zip(found, chosen, labels, strict=True):
            guessed = any(n or not fork.custom for fork, n in taken.answers.items())
            if len(options) > 1 and (guessed or not unique):
                meanings = [worded(one.statement) for one in (taken, *options)]
                warning = f"clue {label} was a guess: it is read as '{meanings[0]}'; {outcome}"
                source.warn(warning, line.number)
                source.doubts.append(doubt_about(source, line.number, text, [*meanings, NOTHING]))
                self.reader.guessed.append(label)
        return [one.statement for one in chosen]

    def _clues(self, line: Line) -> Iterator[_Found]:
        text, reader = line.text.replace("`", ""), self.reader
        try:
            story.check_count(text, reader.size)
            if self._passed_over(text, line):
                return
        except Refused as fault:
            raise self.source.error(fault.cause, fault.fix, line.number) from None
        for part in story.sentences(text, [item.names[0] for item in reader.vocabulary.items]):
            picked, clue = MEANS.search(part), MEANS.sub("", part)
            doubts: list[str] = []
            try:
                found = reader.picked(clue, picked[1]) if picked else reader.readings(clue, doubts)
            except Refused as fault:
                raise self._refusal(fault, line, clue, reader.offered(clue)) from None
            for doubt in dict.fromkeys(doubts):
                self.source.warn(doubt, line.number)
            if found:
                yield _Found(line, clue, found)

    def _passed_over(self, text: str, line: Line) -> bool:
        reader = self.reader
        if MEANS.search(text):
            return False
        if story.counts_houses(text, reader.spotter):
            return True
        with suppress(Refused):
            if [reader.strictly(part, []) for part in story.sentences(text)]:
                return False
        if line not in self._opening:
            if not story.is_story(text, reader.spotter, line in self._outside):
                return False
            with suppress(Refused):
                if reader.readings(text, []):
                    return False
        story.check_rules(text, reader.houses)
        self.source.warn(f"passed over, as it is no clue: {quoted(text)}", line.number)
        return True

    def _refusal(self, fault: Refused, line: Line, clue: str, meanings: list[str]) -> InputError:
        example = (
            f" Or say what it means after it, in the form [means: {meanings[0]}]"
            if meanings
            else ""
        )
        error = self.source.error(fault.cause, f"{fault.fix}{example}".strip(), line.number)
        error.doubt = doubt_about(self.source, line.number, clue, [*meanings, NOTHING])
        return error
