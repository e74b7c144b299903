"""The grammar of expressions in the modelling language."""

from __future__ import annotations

import re
from functools import cache
from typing import Any

from lark import Lark, Token, UnexpectedCharacters, UnexpectedToken

from puzzles.text.source import InputError, plain, quoted

MAX_LENGTH = 200_000  # characters in one expression
START_WORK = 7
RAISED = "⁰¹²³⁴⁵⁶⁷⁸⁹"
NAME = r"""[^\W\d]\w*(?:\.\w+)*'*|"[^"]+"|'[^']+'"""

_GRAMMAR = rf"""
?start: implies | implies IFF implies -> logic
?implies: one | one IMPLIES implies -> logic
?one: either | one XOR either -> xor
?either: both | both (OR both)+ -> logic
?both: denial | denial (AND denial)+ -> logic
?denial: test | NOT denial
?test: sum | sum (COMPARE sum)+ -> chain | sum (NOT? IN | OUTSIDE) set -> member
set: "{{" [sum ("," sum)*] "}}" | sum ".." sum -> span | sum -> held
?sum: product | product ((PLUS | MINUS) product)+
?product: sign | product TIMES sign
?sign: power | (MINUS | PLUS) sign
?power: NUMBER | NUMBER POWER sign | NUMBER RAISED -> raised | NUMBER factor -> scaled | factor
?factor: atom | atom POWER sign -> power | atom RAISED -> raised
?atom: NAME | NAME "(" _items ")" -> call | "(" start ")" | "(" each ")"
     | "(" start ("," start)+ ")" -> row | "⎣" sum "⎦" -> bars
     | NAME ("[" start ("," start)* "]")+ -> lookup | LIST _items? "]" -> list
_items: (start ",")* (start | each)
each: start "∀" loops
loops: binder (("," | "∀") binder | ","? "⁇" start)*
binder: NAME ("," NAME)* IN set | "(" NAME ("," NAME)+ ")" IN set -> unpacking
LIST: "["
XOR.3: "⊕" | "⊻" | /(?<=[\s)])xor(?=[\s(])/i
OUTSIDE: "∉"
RAISED.1: /[{RAISED}]+/
IFF.4: "<=>" | "<->" | "⇔" | "↔" | /iff\b/i
IMPLIES.3: "=>" | "->" | "⇒" | "→" | /implies\b/i
OR.3: "||" | "|" | "∨" | "\\/" | /or\b/i
AND.3: "&&" | "&" | "∧" | "/\\" | /and\b/i
COMPARE.2: /=\/=|==|!=|<>|\/=|<=|=<|>=|[=<>≠≤≥⩽⩾]/
NOT.1: "¬" | "!" | "~" | /not\b/i
IN.1: "∈" | /in\b/i
POWER.2: "^" | "**"
TIMES.1: /\/\/|[*\/%×·÷]|(mod|div)\b/i
PLUS: "+"
MINUS: "-"
NUMBER: /[0-9]+/
NAME: /{NAME}/
%ignore /\s+/
"""
_PIECE = re.compile(rf"(?i:(and|or|xor|not|in|mod|div|iff|implies)\b)|{NAME}|[0-9]+|\S")
_FOR = re.compile(r'"[^"]*"|\b(for)\b(?=[\s(]+\w+(?:\s*,\s*\w+){0,9}[\s)]*(?:\bin\b|∈))', re.I)
_IF = re.compile(r'"[^"]*"|\b(if|where)\b', re.I)
_SIGN = re.compile(r"\w+|[<>=!]+|\S")
_STARTS = ["start", "loops", "set"]
_OPERATORS = "The operators are + - * / % ^, = != < <= > >=, and, or, not."


@cache
def _parser() -> Lark:
    return Lark(_GRAMMAR, parser="lalr", lexer="basic", maybe_placeholders=False, start=_STARTS)


def parse(text: str, start: str = "start") -> Any:
    """A tree or a token. Raises InputError with the column."""
    if len(text) > MAX_LENGTH:
        cause = f"the limit for an expression is {MAX_LENGTH:,} characters"
        raise InputError(cause, "Split it into several constraints.")
    text = _paired_bars(_marked_loops(re.sub(r",(?=\s*\])", " ", plain(text)), start == "loops"))
    try:
        return _parser().parse(text, start)
    except UnexpectedCharacters as fault:
        decimal = fault.char == "." and text[fault.column : fault.column + 1].isdigit()
        fix = "Use whole numbers, or a fraction such as 3 / 2." if decimal else _OPERATORS
        raise InputError(
            f"{quoted(fault.char)} has no meaning here", fix, column=fault.column
        ) from None
    except UnexpectedToken as fault:
        raise _unexpected(fault.token, text) from None


def work_to_parse(text: str) -> int:
    """Its names, numbers and signs, and as much as starting the parser costs."""
    return START_WORK + len(_SIGN.findall(text, 0, MAX_LENGTH))


def _marked_loops(text: str, opened: bool) -> str:
    """`for` and `if` become signs where they start a loop, so that they stay free as names."""
    first = 0 if opened else next((m.start() for m in _FOR.finditer(text) if m[1]), len(text))
    loops = _FOR.sub(lambda m: "∀  " if m[1] else m[0], text[first:])
    return text[:first] + _IF.sub(lambda m: "⁇".ljust(len(m[0])) if m[1] else m[0], loops)


def _paired_bars(text: str) -> str:
    """A bar opens |A - B| where an operand is due, closes it if one is open, and is else 'or'."""
    if "|" not in text:
        return text
    letters, opened, operand_due = list(text), [""], True
    for match in _PIECE.finditer(text):
        piece, place = match[0], match.start()
        if piece == "|" and operand_due and (text[place - 1 : place] != "|" or opened[-1] == "|"):
            piece = letters[place] = "⎣"
        elif piece == "|" and opened[-1] == "|":
            piece = letters[place] = "⎦"
        if piece in ("(", "⎣"):
            opened.append("|" if piece == "⎣" else piece)
        elif piece in (")", "⎦") and len(opened) > 1:
            opened.pop()
        operand_due = bool(match[1]) or not (piece[-1].isalnum() or piece[-1] in "_)}]⎦'\"")
    return "".join(letters)


def _unexpected(token: Token, text: str) -> InputError:
    if token.type == "$END":
        unclosed = sum(map(text.count, "([{⎣")) > sum(map(text.count, ")]}⎦"))
        cause = "a bracket is never closed" if unclosed else "the expression ends too soon"
        return InputError(cause, "Finish it.", column=len(text.rstrip()) + 1)
    operand = token.type in ("NAME", "NUMBER", "LPAR")
    fix = "Put an operator before it; a product is written 2 * A." if operand else _OPERATORS
    if token.lower() in ("before", "after"):
        fix = "Number the times, and write A < B for 'A before B'."
    shown = {"⎣": "|", "⎦": "|", "∀": "for", "⁇": "if"}.get(token, token)
    return InputError(f"{quoted(shown)} is not expected here", fix, column=token.column or 0)
