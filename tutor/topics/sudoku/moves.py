"""Reading a Sudoku move: a claim, a mark, a switch, or a line of a written-out grid."""

import re
from typing import Any, NamedTuple

from engine.limits import Refused
from engine.sudoku.grid import Candidate
from puzzles.sudoku.lines import BLANKS, is_rule, split
from puzzles.text.source import Row, quoted
from puzzles.work.claims import says_none
from tutor.topics.sudoku.model import CELL, SudokuModel

SWITCHES = ("pen", "pencil", "auto marks", "own marks")
# Between claims on one line: a semicolon, or a gap between a digit and a cell.
_NEXT_CLAIM = re.compile(r"\s*;\s*|(?:(?<=[=≠> ]\d)|(?<=[=≠> ]\d\d))[, ]+(?=[A-Za-z]\d)")
_CLAIM = re.compile(rf"(?!x[\dx]+$){CELL}(?:[ ,]+{CELL})*\s*(?:[=≠<!/∈∉]|i[sn]|not|:? ?\d+\.?$)")


class SudokuMove(NamedTuple):
    """One line of Sudoku play, as it was read."""

    verb: str  # a switch, or concede, erase, note, claim, rule, rows or numbers
    operands: tuple[Any, ...] = ()


def read_move(model: SudokuModel, text: str, next_row: int) -> SudokuMove:
    words = " ".join(text.lower().split())
    if words in SWITCHES:
        return SudokuMove(words)
    if says_none(words):
        return SudokuMove("concede")
    if match := re.fullmatch(rf"(?:erase|clear) ({CELL})", words):
        return SudokuMove("erase", (model.cells[model.find_variable(match[1])],))
    if match := re.fullmatch(rf"({CELL}) mark (\S+)", words):
        cell = model.cells[model.find_variable(match[1])]
        return SudokuMove("note", (Candidate(cell, model.find_digit(match[2])),))
    if _CLAIM.match(words):
        return SudokuMove(
            "claim", ([*map(model.find_claim, _NEXT_CLAIM.split(text.strip(" ;,")))],)
        )
    return _grid_line(model, text, next_row)


def _grid_line(model: SudokuModel, text: str, row: int) -> SudokuMove:
    """A row, a rule, the column numbers, or every row at once."""
    size, written = model.shape.size, Row(0, text, text)
    texts, letter = split(written).texts, text.strip()[:1].upper()
    blank_row = len(texts) == size and row % model.shape.box_height
    if is_rule(written) or (set(text) <= set("-| ") and not blank_row):
        return SudokuMove("rule")
    if len(texts) == size + 1 or (len(texts) == size and text.strip()[1:2] in (":", ")")):
        row = ord(letter) - ord("A") if letter.isalpha() else row
        labelled = letter.isalpha() or texts[0] == str(row + 1) or len(texts) == size
        texts = texts[-size:] if labelled else []
    elif len(texts) == size * size:
        row = 0
    if len(texts) not in (size, size * size) or not 0 <= row < size:
        cause = f"{quoted(text)} is neither a move nor one of the {size} rows"
        raise Refused(cause, f"Write A1=4, A1!=4, or a row of {size} digits.")
    digits = [0 if digit in BLANKS else model.find_digit(digit) for digit in texts]
    heads = digits == list(model.shape.digits) and not row and not letter.isalpha()
    return SudokuMove("numbers" if heads else "rows", (row, digits))
