"""Reading and writing wumpus caves: keywords, letters with coordinates, or a grid."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from itertools import islice

from engine.wumpus.grid import Square
from engine.wumpus.world import Action, Cave, Floor, Situation
from puzzles.text.source import Row, Source, counted, plain, quoted, suggest

MAX_SIDE = 20
MAX_CAVES = 5_000
MAX_TEXT = 1_500_000  # characters
EXAMPLE = "Write lines such as 'size 4', 'wumpus 1 3', 'gold 2 3' and 'pit 3 1'."
_KEYWORDS = {
    "size": "size", "wumpus": "W", "gold": "G", "pit": "P", "pits": "P", "start": "A", "agent": "A",
}  # fmt: skip
_NAMES = {"W": "wumpus", "G": "gold", "P": "pit", "A": "agent"}
_OTHER_RULES = {"P_G": "poison gas", "H_P": "a healing potion"}
_PUNCTUATION = re.compile(r"[\s,;:=()\[\]xX×\"]+")
_RULE = re.compile(r"\s*(?:[-=]{3,}|\+[-+=]+)\s*")
_ACTIONS = {action.lower(): action for action in Action} | {
    "f": Action.FORWARD, "goforward": Action.FORWARD, "l": Action.TURN_LEFT,
    "left": Action.TURN_LEFT, "r": Action.TURN_RIGHT, "right": Action.TURN_RIGHT,
}  # fmt: skip


@dataclass
class _Draft:
    line: int
    width: int = 4
    height: int = 4
    things: list[tuple[str, Square, int]] = field(default_factory=list)  # letter, square, line
    no_wumpus: bool = False


def read_caves(source: Source) -> list[Cave]:
    source.check_content(MAX_TEXT, "Split the file.")
    rows = [row for row in source.rows() if row.text.strip(" \t,;")]
    if not rows:
        raise source.error("there is no cave here", EXAMPLE)
    if any(re.match(r"\W*[A-Za-z]{3,}", r.text) and _word(r)[0].lower() in _KEYWORDS for r in rows):
        drafts = list(islice(_keyword_drafts(source, rows), MAX_CAVES + 1))
    elif any(re.match(r"\s*[A-Za-z][\s,;]+-?\d", row.text) for row in rows):
        drafts = [_letter_draft(source, rows)]
    else:
        # Unless - marks them, a spreadsheet's row of empty squares is nothing but separators.
        if not any("-" in row.text for row in rows):
            rows = [row for row in source.rows(blank=True) if row.text or _is_tabs(row, rows)]
        return [_read_grid(source, block) for block in _blocks(source, rows)]
    _check_count(source, len(drafts))
    return [_finish(source, draft) for draft in drafts]


def _check_count(source: Source, caves: int) -> None:
    if caves > MAX_CAVES:
        cause = f"there are more caves than the limit of {MAX_CAVES:,}"
        raise source.error(cause, "Split the file.")


def _word(row: Row) -> tuple[str, str]:
    found = re.match(r'[\s",;]*([^\W\d]*)"?(.*)', row.text)
    assert found
    return found[1], found[2]


def _numbers(source: Source, row: Row, text: str, example: str) -> list[int]:
    words = _PUNCTUATION.sub(" ", text.rstrip(".")).split()
    if not words or not all(re.fullmatch(r"-?\d{1,9}", word) for word in words):
        cause = f"{quoted(row.text.strip())} needs whole numbers"
        raise source.error(cause, f"Write it like '{example}'.", row.number)
    return list(map(int, words))


def _sized(source: Source, line: int, sides: Sequence[int]) -> tuple[int, int]:
    if len(sides) > 2 or not all(2 <= side <= MAX_SIDE for side in sides):
        cause = f"a cave cannot have the size {'x'.join(map(str, sides[:3]))}"
        raise source.error(cause, f"Each side runs from 2 up to the limit of {MAX_SIDE}.", line)
    return sides[0], sides[-1]


def _keyword_drafts(source: Source, rows: Sequence[Row]) -> Iterator[_Draft]:
    """Each size line after the first starts another cave."""
    draft, sized = _Draft(rows[0].number), False
    for row in rows:
        word, rest = _word(row)
        letter = _KEYWORDS.get(word.lower())
        if letter is None:
            fix = suggest(word, _KEYWORDS, EXAMPLE)
            raise source.error(
                f"{quoted(word or row.text.strip())} is no keyword", fix, row.number, 1
            )
        if letter == "W" and rest.strip(" \t:=,;").lower() == "none":
            draft.no_wumpus = True
        elif letter == "size":
            if sized:
                yield draft
                draft = _Draft(row.number)
            sides = _numbers(source, row, rest, "size 4")
            (draft.width, draft.height), sized = _sized(source, row.number, sides), True
        else:
            numbers = _numbers(source, row, rest, f"{word} 1 3")
            if len(numbers) % 2:
                fix = f"Give x and then y, as in '{word} 1 3'."
                raise source.error("a square takes two numbers", fix, row.number)
            squares = map(Square, numbers[::2], numbers[1::2])
            draft.things += [(letter, square, row.number) for square in squares]
    if not sized:
        source.warn("there is no size line, so the cave is taken to be 4x4")
    yield draft


def _letter_draft(source: Source, rows: Sequence[Row]) -> _Draft:
    """Rows and columns, then a letter a line with its row and column from 0 at the top left."""
    first = rows[0]
    if _word(first)[0]:
        fix = "Start with the rows and columns, such as '4 4'. Or use keywords: 'wumpus 1 3'."
        raise source.error("the size is missing", fix, first.number)
    height, width = _sized(source, first.number, _numbers(source, first, first.text, "4 4"))
    draft = _Draft(first.number, width, height)
    for row in rows[1:]:
        word, rest = _word(row)
        if word.upper() not in _NAMES:
            fix = "The letters are A (agent), W (wumpus), G (gold) and P (pit)."
            raise source.error(
                f"{quoted(word or row.text)} is nothing in a cave", fix, row.number, 1
            )
        numbers = _numbers(source, row, rest, f"{word} 1 0")
        if len(numbers) != 2 or not (0 <= numbers[0] < height and 0 <= numbers[1] < width):
            fix = f"Give a row from 0 to {height - 1} and a column from 0 to {width - 1}."
            raise source.error(f"{quoted(row.text.strip())} is not in the cave", fix, row.number)
        draft.things.append((word.upper(), Square(numbers[1] + 1, height - numbers[0]), row.number))
    return draft


def _blocks(source: Source, rows: Sequence[Row]) -> list[list[Row]]:
    """Each size line starts another grid."""
    blocks: list[list[Row]] = []
    for row in rows:
        if not blocks or _is_size(row):
            blocks.append([])
        blocks[-1].append(row)
    _check_count(source, len(blocks))
    return blocks


def _is_tabs(row: Row, filled: Sequence[Row]) -> bool:
    return 0 < row.raw.count("\t") == filled[-1].raw.count("\t") and not row.raw.strip()


def _is_size(row: Row) -> bool:
    return re.fullmatch(r"\s*\d{1,9}(?:[ x,]+\d{1,9})?[\s,;]*", row.text) is not None


def _cells(rows: Sequence[Row], side: int) -> list[list[str]]:
    texts = [row.text.strip() for row in rows]
    tabbed = [row.raw.partition("#")[0].split("\t") for row in rows]
    if (
        len({*map(len, tabbed)}) == 1
        and sum(any(map(str.strip, c)) for c in zip(*tabbed, strict=True)) > 1
    ):
        return [[plain(cell).strip() for cell in cells] for cells in tabbed]
    for mark in "|,;":
        if all(mark in text for text in texts):
            framed = mark == "|" and all(text[0] == text[-1] == mark for text in texts)
            return [[c.strip() for c in (t[1:-1] if framed else t).split(mark)] for t in texts]
    # A dot parts the squares only if something shows that it is not itself an empty square.
    parted = all(re.fullmatch(r"[^.\s]+(?:\s?\.\s?[^.\s]+)+", text) for text in texts)
    if (
        parted
        and re.search(r"\S\.\S", texts[0])
        and (any("-" in text or "_" in text for text in texts) or texts[0].count(".") + 1 == side)
    ):
        return [[cell.strip() for cell in text.split(".")] for text in texts]
    spaced = any(len(text.split()) > 1 for text in texts)
    return [text.split() if spaced else list(text) for text in texts]


def _read_grid(source: Source, block: list[Row]) -> Cave:
    stated = [int(n) for n in re.findall(r"\d+", block[0].text)] if _is_size(block[0]) else []
    rows = block[bool(stated) :]
    if any("|" in row.text for row in rows):
        rows = [row for row in rows if not _RULE.fullmatch(row.text)]
    if stated:
        _sized(source, block[0].number, stated)
    if len(rows) < 2:
        raise source.error("this is too little for a cave", EXAMPLE, block[0].number)
    if len(rows) > MAX_SIDE:
        cause = f"this grid has {len(rows):,} rows, and the limit is {MAX_SIDE}"
        raise source.error(cause, "Start each further cave with a size line.", block[0].number)
    cells = _cells(rows, stated[0] if stated else 0)
    draft = _Draft(block[0].number, len(cells[0]), len(rows))
    signs: dict[Square, tuple[set[str], int]] = {}
    for y, row, found in zip(range(len(rows), 0, -1), rows, cells, strict=True):
        for x, cell in enumerate(found, 1):
            if cell in ("-", "."):
                continue
            letters = _letters(source, row, cell)
            draft.things += [(c, Square(x, y), row.number) for c in letters if c in _NAMES]
            if drawn := set(letters) & {"B", "S"}:
                signs[Square(x, y)] = drawn, row.number
        if len(found) != draft.width:
            cause = f"this row has {counted(len(found), 'square')} and the first has {draft.width}"
            raise source.error(cause, "Write - for an empty square.", row.number)
    if stated and sorted((stated[0], stated[-1])) != sorted((draft.width, draft.height)):
        cause = f"the size line does not match the grid, which is {draft.width}x{draft.height}"
        raise source.error(cause, "Correct it, or add the missing rows.", block[0].number)
    _sized(source, draft.line, (draft.width, draft.height))
    if not any(letter == "W" for letter, _, _ in draft.things):
        draft.no_wumpus = True
        source.warn("this map has no wumpus; the agent is told so")
    cave = _finish(source, draft)
    _compare_signs(source, cave, signs)
    return cave


def _letters(source: Source, row: Row, cell: str) -> str:
    for code, thing in _OTHER_RULES.items():
        if code in cell.upper():
            fix = "This cave has only pits, one wumpus and gold. Replace it with -."
            cause = f"{code} is {thing}, so this map follows other rules"
            raise source.error(cause, fix, row.number, row.text.upper().find(code) + 1)
    letters = re.sub(r'[-._0/+,\s"]', "", cell.upper())
    if set(letters) - set("WGPABS"):
        fix = f"A grid holds W, G, P, A and - for empty. {EXAMPLE}"
        raise source.error(f"{quoted(cell)} is no square", fix, row.number, row.text.find(cell) + 1)
    return letters


def _compare_signs(source: Source, cave: Cave, signs: dict[Square, tuple[set[str], int]]) -> None:
    for square, (drawn, line) in signs.items():
        percept = cave.sense(Situation(square))
        for letter, felt, what in (("B", percept.breeze, "pit"), ("S", percept.stench, "wumpus")):
            if letter in drawn and not felt:
                source.warn(
                    f"the {letter} in {square} has no {what} beside it, and is ignored", line
                )


def _finish(source: Source, draft: _Draft) -> Cave:
    found: dict[str, dict[Square, int]] = {letter: {} for letter in _NAMES}
    for letter, square, line in draft.things:
        if not (1 <= square.x <= draft.width and 1 <= square.y <= draft.height):
            fix = f"Squares run from [1,1] to [{draft.width},{draft.height}]."
            raise source.error(f"the {_NAMES[letter]} in {square} is outside the cave", fix, line)
        found[letter].setdefault(square, line)
        if letter in "WA" and len(found[letter]) > 1:
            cause = (
                f"there is a second {_NAMES[letter]} in {square}, so this map follows other rules"
            )
            raise source.error(cause, f"Keep one {_NAMES[letter]}.", line)
    if not found["W"] and not draft.no_wumpus:
        raise source.error("the cave has no wumpus", "Add one, as in 'wumpus 1 3'.", draft.line)
    if not found["G"]:
        fix = "Add it, as in 'gold 2 3' or a G in the grid."
        raise source.error("the cave has no gold", fix, draft.line)
    start = next(iter(found["A"]), Square(1, 1))
    for letter in "PW":
        if start in found[letter]:
            cause = f"the {_NAMES[letter]} is in {start}, where the agent starts"
            raise source.error(cause, "Move it: the start is always safe.", found[letter][start])
    if start != (1, 1):
        source.warn(
            f"the agent starts in {start}, not [1,1], and must climb out there", found["A"][start]
        )
    if len(found["G"]) > 1:
        source.warn(
            f"this map has {len(found['G'])} heaps of gold; by our rules any one of them wins"
        )
    floor = Floor(draft.width, draft.height, start, bool(found["W"]))
    return Cave(floor, next(iter(found["W"]), None), frozenset(found["G"]), frozenset(found["P"]))


def write_cave(cave: Cave) -> str:
    floor = cave.floor
    things = [
        *([] if floor.start == (1, 1) else [("start", floor.start)]),
        ("wumpus", cave.wumpus),
        *(("gold", square) for square in sorted(cave.gold)),
        *(("pit", square) for square in sorted(cave.pits)),
    ]
    size = f"size {floor.width}" + ("" if floor.width == floor.height else f" {floor.height}")
    lines = [f"{word} {s.x} {s.y}" if s else f"{word} none" for word, s in things]
    return "\n".join([size, *lines]) + "\n"


def read_actions(text: str) -> tuple[Action, ...]:
    """Raises ValueError, saying what an action is."""
    joined = re.sub(r"(?i)\b(turn|go)[\s_-]+(?=left|right|forward)", r"\1", text)
    actions = []
    for word in re.findall(r"[^\s,;.\[\]()]+", joined):
        if word.lower() not in _ACTIONS:
            near = suggest(word, list(Action))
            raise ValueError(f"{near} The actions are {', '.join(Action)}.".strip())
        actions.append(_ACTIONS[word.lower()])
    return tuple(actions)
