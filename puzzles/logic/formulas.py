"""Reading one sentence, in any of the spellings that books, slides and keyboards use."""

from __future__ import annotations

import re
from collections.abc import Collection, Iterator
from functools import cache, lru_cache
from typing import Any, NamedTuple

from lark import Lark, Token, Transformer, UnexpectedToken
from lark.lexer import Lexer

from engine.logic.formula import (
    FALSE,
    TRUE,
    And,
    Formula,
    Iff,
    Implies,
    Nand,
    Nor,
    Not,
    Or,
    Symbol,
    Xor,
    conjoin,
    disjoin,
    subformulas,
)
from puzzles.text.source import InputError, plain, quoted

MAX_DEPTH = 250
MAX_LENGTH = 500_000  # characters

_GRAMMAR = """
?start: sentence | iff _IF body -> rule | _IF body -> goal
?sentence: iff | _WHEN sentence _THEN sentence -> implies
body: iff (_COMMA iff)*
?iff: implication | iff _IFF implication -> iff_of | iff _XOR implication -> xor_of
?implication: forward | backward _IMPLIED disjunction -> implied
?forward: disjunction | disjunction _IMPLIES forward -> implies
?backward: disjunction | backward _IMPLIED disjunction -> implied
?disjunction: conjunction (_OR conjunction)*
?conjunction: negation (_AND negation)* | negation _NAND negation -> nand
            | negation _NOR negation -> nor
?negation: _NOT negation -> negated | SYMBOL -> symbol | _TRUE -> true | _FALSE -> false
         | _OPEN start _CLOSE | _ALL _arguments -> all_of | _ANY _arguments -> any_of
         | _CALL_IMPLIES _pair -> implies | _CALL_IFF _pair -> iff_of | _CALL_XOR _pair -> xor_of
         | _CALL_NAND _pair -> nand | _CALL_NOR _pair -> nor
_pair: _OPEN sentence _COMMA sentence _COMMA? _CLOSE
_arguments: _OPEN sentence (_COMMA sentence)* _COMMA? _CLOSE
%declare _WHEN _THEN _NAND _NOR _ALL _ANY _CALL_IMPLIES _CALL_IFF _CALL_XOR _CALL_NAND _CALL_NOR
%declare SYMBOL _TRUE _FALSE _NOT _AND _OR _IMPLIES _IMPLIED _IF _IFF _XOR _COMMA _OPEN _CLOSE
"""
_SPELLINGS = {
    "_NOT": r"¬ ~ ∼ ˜ ￢ ! - not \neg \lnot \sim",
    "_AND": r"∧ ⋀ & && ^ /\ and \land \wedge \& · ⋅ • ∙ \cdot",
    "_OR": r"∨ ⋁ | || \/ or \lor \vee",
    "_IMPLIES": r"⇒ → ⊃ ⟹ ⟶ => ==> -> --> implies \Rightarrow \to \rightarrow \implies \supset"
    r" \Longrightarrow >> ⇾ ➝ ➔",
    "_IMPLIED": r"⇐ ← <- <= <-- <== << \Leftarrow \leftarrow \gets",
    "_IF": ":-",
    "_IFF": r"⇔ ↔ ≡ ⟺ ⟷ <=> <==> <-> <--> iff \Leftrightarrow \leftrightarrow \iff \equiv"
    r" \Longleftrightarrow = ==",
    "_XOR": r"⊕ ⊻ xor \oplus",
    "_NAND": r"↑ ⊼ \uparrow",
    "_NOR": r"↓ ⊽ \downarrow",
    "_TRUE": r"true ⊤ \top",
    "_FALSE": r"false ⊥ \bot □ \Box \square",
    "_COMMA": ",",
    "_OPEN": "( [ {",
    "_CLOSE": ") ] }",
}
_KINDS = {
    spelling: kind for kind, spellings in _SPELLINGS.items() for spelling in spellings.split()
}
# These words are connectives only in their place, and are otherwise free to be symbols.
_BETWEEN = {
    "v": "_OR", "nand": "_NAND", "nor": "_NOR", "then": "_THEN", "if": "_IMPLIED",
    "only if": "_IMPLIES", "if and only if": "_IFF",
}  # fmt: skip
_CALLS = {
    "and": "_ALL", "or": "_ANY", "implies": "_CALL_IMPLIES", "implication": "_CALL_IMPLIES",
    "iff": "_CALL_IFF", "biconditional": "_CALL_IFF", "equivalent": "_CALL_IFF",
    "xor": "_CALL_XOR", "nand": "_CALL_NAND", "nor": "_CALL_NOR",
}  # fmt: skip
_SIGNS = sorted((s for s in _KINDS if not s[-1].isalpha()), key=len, reverse=True)
_TOKEN = re.compile(
    r"(?P<skip>[\s$]+|\\[,;! ()\[\]]|\\(?:left|right|[bB]ig[lr]?|q?quad)\b"
    r"|,(?=\s*(?i:then)\s))"
    r"|\\(?:text(?:it|rm|tt|sf|bf)?|math(?:it|rm|tt|sf|bf))\{\s*(?P<styled>[^\W\d]\w*)\s*\}"
    r"(?P<index>_\{[\w, ]*\}|_\w)?"
    r"|Symbol\([\"'](?P<quoted>[^\W\d]\w*)[\"']\)"
    r"|(?P<word>(?i:(?:if and )?only if\b)|[^\W\d](?:_\{[\w, ]*\}|\w)*(?:(?<=\d),\d\w*)*'*)"
    r"|(?P<empty>\[\s*\])"
    r"|(?P<number>\d+)"
    rf"|(?P<sign>\\[A-Za-z]+|{'|'.join(map(re.escape, _SIGNS))})"
    r"|(?P<other>.)",
    re.DOTALL,
)
_THEN = re.compile(r"\bthen\b", re.I)
_PLAIN_SYMBOL = re.compile(r"[A-Za-z]\w*", re.ASCII)
_PLAIN_RULE = re.compile(r"((?:[A-Za-z]\w* & )*[A-Za-z]\w*) => ([A-Za-z]\w*)", re.ASCII)
_RESERVED = frozenset([*_KINDS, *_BETWEEN])
_symbol = lru_cache(maxsize=1024)(Symbol)
_SUBSCRIPTS = str.maketrans("₀₁₂₃₄₅₆₇₈₉", "0123456789")
_ENDS_OPERAND = ("SYMBOL", "_TRUE", "_FALSE", "_CLOSE")
_CONNECTIVES = "The connectives are ~ & | => <=>, or not, and, or, implies, iff."


class _Word(NamedTuple):
    kind: str
    text: str
    column: int


def spaced_or(text: str, known: Collection[str]) -> str:
    """`AvB` as `A v B`, where A and B are known symbols and AvB is not."""

    def spaced(word: re.Match[str]) -> str:
        pieces = word[0].split("v")
        fits = any(pieces) and all(piece in known for piece in pieces if piece)
        return " v ".join(pieces) if fits and word[0] not in known else word[0]

    return re.sub(r"\w+(?:(?<=\d),\d\w*)*", spaced, text) if "v" in text else text


def parse_formula(text: str, *, numerals: bool = False, commas: bool = False) -> Formula:
    """Raises InputError with the column.

    `numerals` admits DIMACS symbols such as 12. `commas` reads `a, b` as a conjunction.
    """
    if len(text) > MAX_LENGTH:
        cause = f"the sentence is longer than the limit of {MAX_LENGTH:,} characters"
        raise InputError(cause, "Put each conjunct on a line of its own.", column=1)
    if _PLAIN_SYMBOL.fullmatch(text) and text.lower() not in _RESERVED:
        return _symbol(text)
    if rule := _PLAIN_RULE.fullmatch(text):  # most lines of a large knowledge base
        names = [*rule[1].split(" & "), rule[2]]
        if _RESERVED.isdisjoint(map(str.lower, names)):
            *body, head = map(_symbol, names)
            return Implies(conjoin(body), head)
    tokens = list(_tokens(plain(text).translate(_SUBSCRIPTS).rstrip(" \t.;,"), numerals))
    if not tokens:
        raise InputError("there is no sentence here", "Write one, such as A & B => C.")
    kinds = tuple([token.kind for token in tokens])
    if "_COMMA" in kinds and kinds[:2] == ("SYMBOL", "_IMPLIED"):  # h <- a, b
        kinds = ("SYMBOL", "_IF", *kinds[2:])
    listed = commas and "_COMMA" in kinds and "_IF" not in kinds
    try:
        shape = _shape(kinds, listed)
    except UnexpectedToken as fault:
        raise _explain(None if fault.token.type == "$END" else fault.token.value, tokens) from None
    built: dict[Formula, Formula] = {}
    for part in shape:
        if isinstance(part, Symbol):
            built[part] = Symbol(tokens[int(part.name)].text)
        else:
            built[part] = part.rebuilt([built[operand] for operand in part.operands])
    return built[shape[-1]]


@lru_cache(maxsize=256)
def _shape(kinds: tuple[str, ...], listed: bool) -> list[Formula]:
    """The parts of the sentence, bottom-up, each symbol named by its token's position.

    A large knowledge base repeats a few shapes, so most of its lines skip the parser.
    """
    tokens = [Token(kind, position) for position, kind in enumerate(kinds)]
    formula: Formula = _parser().parse([Token("_IF", ""), *tokens] if listed else tokens)
    if formula.depth > MAX_DEPTH:
        raise _too_deep(1)
    return list(subformulas(formula.operands[0] if listed else formula))


def _tokens(text: str, numerals: bool) -> Iterator[_Word]:
    opened: list[tuple[str, int]] = []
    kind = ""
    for match in _TOKEN.finditer(text):
        word, column = match[0], match.start() + 1
        if match.lastgroup == "skip":
            continue
        if match["word"] or match["styled"] or match["quoted"]:
            word = match["word"] or match["quoted"] or match["styled"] + (match["index"] or "")
            kind = _kind_of_word(word, kind in _ENDS_OPERAND, match)
            word = re.sub(r"_\{|[ }]", "", word) if "{" in word else word
        elif match.lastgroup == "empty":
            kind = "_FALSE"
        elif match.lastgroup == "number":
            if not numerals:
                fix = "Symbols start with a letter. For the constants write True and False."
                raise InputError(f"{quoted(word)} is not a symbol", fix, column=column)
            kind = "SYMBOL"
        elif word in _KINDS:
            kind = _KINDS[word]
        elif word in ("∀", "∃", "\\forall", "\\exists"):
            raise _first_order(column)
        else:
            raise InputError(f"{quoted(word)} has no meaning here", _CONNECTIVES, column=column)
        if kind == "_OPEN":
            opened.append((word, column))
            if len(opened) > MAX_DEPTH:
                raise _too_deep(column)
        elif kind == "_CLOSE":
            if not opened:
                fix = "Remove it, or add the opening bracket."
                raise InputError(f"this '{word}' closes nothing", fix, column=column)
            if (bracket := opened.pop()[0]) + word not in ("()", "[]", "{}"):
                fix = "Close each bracket with its own kind."
                raise InputError(f"'{bracket}' is closed by '{word}'", fix, column=column)
        yield _Word(kind, word, column)
    if opened:
        bracket, column = opened[-1]
        fix = "Add the closing bracket."
        raise InputError(f"this '{bracket}' is never closed", fix, column=column)


def _kind_of_word(word: str, after_operand: bool, match: re.Match[str]) -> str:
    lower = word.lower()
    if after_operand and lower in _BETWEEN:
        return _BETWEEN[lower]
    if not after_operand and lower in _CALLS and match.string.startswith("(", match.end()):
        return _CALLS[lower]
    if lower == "if" and _THEN.search(match.string, match.end()):
        return "_WHEN"
    if " " in word and "{" not in word:
        return _BETWEEN[lower]
    return _KINDS.get(lower, "SYMBOL")


def _first_order(column: int) -> InputError:
    fix = "A symbol takes no arguments here: write Likes_Ann_Bob."
    return InputError("this is first-order logic, which tutor does not read", fix, column=column)


def _too_deep(column: int) -> InputError:
    cause = f"the sentence is nested deeper than the limit of {MAX_DEPTH} levels"
    return InputError(cause, "Name its parts with new symbols.", column=column)


def _explain(position: int | None, tokens: list[_Word]) -> InputError:
    if position is None:
        cause = f"the sentence ends after {quoted(tokens[-1].text)}"
        return InputError(cause, "Add the missing operand.", column=tokens[-1].column)
    token, before = tokens[position], tokens[position - 1]
    adjacent = before.column + len(before.text) == token.column
    if position and adjacent and (before.kind, token.text) == ("SYMBOL", "("):
        inner = [word.kind for word in tokens[position + 1 : position + 3]]
        if inner in (["SYMBOL", "_CLOSE"], ["SYMBOL", "_COMMA"]):
            return _first_order(before.column)
    if token.kind == "_COMMA":
        cause, fix = "a comma is unclear here", "Write & for 'and', and one sentence a line."
    elif token.kind == "_WHEN":
        cause, fix = "it is unclear how far this 'if' reaches", "Put brackets round if … then …."
    elif not position or before.kind not in _ENDS_OPERAND:
        cause = f"an operand is missing before {quoted(token.text)}"
        fix = "Add a symbol there, or remove a connective."
    elif token.kind in ("_NAND", "_NOR", "_AND"):
        cause, fix = "nand and nor do not chain, with each other or with 'and'", "Add brackets."
    elif token.kind in ("_IMPLIES", "_IMPLIED", "_IF"):
        cause, fix = "arrows that point both ways are ambiguous", "Add brackets."
    else:
        cause = f"a connective is missing between {quoted(before.text)} and {quoted(token.text)}"
        fix = f"A symbol is one word. {_CONNECTIVES}"
    return InputError(cause, fix, column=token.column)


class _Ready(Lexer):
    """Hands lark the tokens made above."""

    def __init__(self, configuration: object) -> None:
        pass

    def lex(self, tokens: list[Token]) -> Iterator[Token]:  # type: ignore[override]
        return iter(tokens)


class _Build(Transformer[Token, Formula]):
    def symbol(self, parts: list[Token]) -> Formula:
        return Symbol(str(parts[0].value))

    def true(self, parts: list[Formula]) -> Formula:
        return TRUE

    def false(self, parts: list[Formula]) -> Formula:
        return FALSE

    def negated(self, parts: list[Formula]) -> Formula:
        return Not(*parts)

    def conjunction(self, parts: list[Formula]) -> Formula:
        return And(*parts)

    def disjunction(self, parts: list[Formula]) -> Formula:
        return Or(*parts)

    def implies(self, parts: list[Formula]) -> Formula:
        return Implies(*parts)

    def implied(self, parts: list[Formula]) -> Formula:
        return Implies(parts[1], parts[0])

    rule = implied

    def goal(self, parts: list[Formula]) -> Formula:
        return Implies(parts[0], FALSE)

    def body(self, parts: list[Formula]) -> Formula:
        return conjoin(parts)

    all_of = body

    def any_of(self, parts: list[Formula]) -> Formula:
        return disjoin(parts)

    def nand(self, parts: list[Formula]) -> Formula:
        return Nand(*parts)

    def nor(self, parts: list[Formula]) -> Formula:
        return Nor(*parts)

    def iff_of(self, parts: list[Formula]) -> Formula:
        return Iff(*parts)

    def xor_of(self, parts: list[Formula]) -> Formula:
        return Xor(*parts)


@cache
def _parser() -> Any:
    return Lark(_GRAMMAR, parser="lalr", lexer=_Ready, transformer=_Build())
