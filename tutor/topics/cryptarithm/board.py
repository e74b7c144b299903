"""The sum in columns, and the grid of letters and digits."""

from __future__ import annotations

from collections.abc import Sequence

from engine.cryptarithm.columns import Column, carry_name
from engine.cryptarithm.puzzle import OPERATORS, Cryptarithm
from engine.csp.problem import CSP, Value
from tutor.draw.layout import Picture
from tutor.draw.text import Line, Size, Span, Text, flow, line, pad, width, wrap
from tutor.families.csp.model import Shown, variable_target


def stack(puzzle: Cryptarithm) -> list[tuple[str, str]] | None:
    """Each row's sign and word, the result last, if it is one plain sum or difference."""
    if len(puzzle.relations) > 1 or puzzle.relations[0].sign != "=":
        return None
    relation = puzzle.relations[0]
    terms, total = sorted((relation.left, relation.right), key=len, reverse=True)
    signs, words = ["", *terms[2::2]], [terms[0], *terms[1::2]]
    plain = not OPERATORS & {*words} and {*signs} <= {"", "+", "-"} and len(total) == 1
    rows = [*zip(map(str, signs), map(str, words), strict=False), ("", str(total[0]))]
    return rows if plain and all(word.isalnum() for _, word in rows) else None


def known(shown: Shown, variable: str) -> Value | None:
    """The variable's value, if it is assigned or has only one left."""
    if variable in shown.assignment or shown.candidates is None:
        return shown.assignment.get(variable)
    left = shown.candidates(variable)
    return left[0] if len(left) == 1 else None


def draw_sum(puzzle: Cryptarithm, csp: CSP, shown: Shown, size: Size) -> Picture:
    """The letters, and beside or under them the digits so far."""
    rule = None if shown.constraint is None else csp.constraints[shown.constraint]
    rows = stack(puzzle)
    if rows is None:
        return _draw_inline(puzzle, shown, size)
    places = max(len(word) for _, word in rows)
    lit = rule.place if isinstance(rule, Column) else 0
    cell = min(5, max(2, (size.width - 7) // (2 * places)))
    both = 2 * places * cell + 6 <= size.width
    cell = cell if both else min(3, max(1, (size.width - 2) // places))

    def half(digits: bool) -> list[Line]:
        def show(name: str, place: int) -> Text:
            if name not in csp.domains:
                return pad(name, cell, "right")
            value, carry = known(shown, name), name in csp.helpers
            text = ("·" if both else name) if value is None else str(value)
            text = text if digits else name
            style = (
                "note"
                if carry
                else "dim"
                if text == "·"
                else "bold good"
                if digits and value is not None
                else "bold"
            )
            mark = shown.style(name) if not lit or place == lit or carry else ""
            text = text if len(text) <= cell else "c"
            return pad(Span(text, f"{style} {mark}", variable_target(name)), cell, "right")

        columns = range(places, 0, -1)
        carries = [carry_name(puzzle, 0, place - 1) for place in columns]
        lines = [line("  ", [show(x if x in csp.domains else "", 0) for x in carries])]
        for sign, word in rows:
            letters = word.rjust(places)
            lines.append(
                line(
                    sign.ljust(2),
                    [show(x.strip(), p) for x, p in zip(letters, columns, strict=True)],
                )
            )
        lines.insert(-1, line(Span("─" * (2 + places * cell), "border")))
        numbers = (
            Span("▲" if p == lit else str(p % 10), "warn" if p == lit else "dim") for p in columns
        )
        return [*lines, line("  ", [pad(number, cell, "right") for number in numbers])]

    lines = (
        [line(a, "  ", b) for a, b in zip(half(False), half(True), strict=True)]
        if both
        else half(True)
    )
    return Picture(lines, centred=True, row=len(lines) - 1 if len(lines) <= size.height + 2 else 0)


def _draw_inline(puzzle: Cryptarithm, shown: Shown, size: Size) -> Picture:
    def show(character: str, digits: bool) -> Span:
        if character not in puzzle.letters:
            return Span(character, "accent")
        value = known(shown, character)
        text, style = (
            (character, "bold")
            if not digits
            else ("·", "dim")
            if value is None
            else (str(value), "bold good")
        )
        return Span(text, f"{style} {shown.style(character)}", variable_target(character))

    lines: list[Line] = []
    for part in puzzle.text.split(" && "):
        for row in wrap(part, size.width):
            text = "".join(span.text for span in row)
            lines += [line([show(c, digits) for c in text]) for digits in (False, True)]
    return Picture(lines, centred=True)


def draw_grid(puzzle: Cryptarithm, csp: CSP, shown: Shown, size: Size) -> Picture:
    candidates = shown.candidates or csp.domains.__getitem__
    cell = 5 if size.width >= 56 else 3 if size.width >= 33 else 2

    def value(variable: str, digit: Value, left: Sequence[Value], length: int) -> Span:
        text, style = "·", "dim"
        if (variable, digit) in shown.struck:
            text, style = "×", "bold focus"
        elif digit in left:
            text, style = (
                (f"[{digit}]" if length > 2 else str(digit), "done")
                if len(left) == 1
                else (str(digit), "")
            )
        return Span(text.center(length), style, ("value", variable, digit))

    def name(variable: str) -> Span:
        return Span(variable, f"bold {shown.style(variable)}", variable_target(variable))

    lines = [
        line(pad(name(x), 3), [value(x, d, candidates(x), cell) for d in range(10)])
        for x in puzzle.letters
    ]
    carries: list[Text] = []
    for x in (x for x in csp.variables if x in csp.helpers):
        full, left = csp.domains[x], candidates(x)
        span: Text = (
            f" {left[0]}..{left[-1]}" if len(left) > 1 else f" {left[0]}" if left else " none"
        )
        carries.append([name(x), [value(x, d, left, 3) for d in full] if len(full) <= 4 else span])
    if size.height >= 2 * len(lines) + 3:
        lines = [row for one in lines for row in (one, [])][:-1]
    below = flow(carries, min(size.width, max(map(width, lines))), "  ")
    return Picture([*lines, *([line()] if below else []), *below], centred=True)
