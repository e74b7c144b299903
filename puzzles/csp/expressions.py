"""Reading one arithmetic or Boolean expression over a CSP's variables."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from functools import cached_property
from itertools import pairwise
from math import inf
from typing import Any, NamedTuple

from lark import Token, Tree

from engine.csp.conditions import is_word
from engine.csp.expressions import (
    FALSE,
    MAX_DEPTH,
    Expression,
    Operation,
    Variable,
    evaluator,
    is_condition,
    walk,
)
from engine.csp.problem import Value
from engine.limits import Refused, check_limits
from puzzles.csp.grammar import RAISED, parse, work_to_parse
from puzzles.text.source import InputError, quoted, suggest

MAX_DIGITS = 100
MAX_SIGNS = 400_000  # in all the expressions of a model


_SPELLINGS = {
    "==": "=", "=/=": "!=", "⩽": "<=", "⩾": ">=", "alldif": "alldiff",
    "<>": "!=", "/=": "!=", "≠": "!=", "≤": "<=", "=<": "<=", "≥": ">=", "×": "*",
    "·": "*", "÷": "/", "//": "div", "mod": "%", "alldifferent": "alldiff",
    "forall": "all", "exists": "any", "no_overlap": "nooverlap", "disjunctive": "nooverlap",
    "all_different": "alldiff", "IFF": "<=>", "IMPLIES": "=>", "OR": "or", "AND": "and",
}  # fmt: skip
TRUTHS = ((0, 1), ("false", "true"), ("False", "True"), ("F", "T"), ("f", "t"))


class Part(NamedTuple):
    """An expression as it is being read."""

    expression: Any  # a row or a set is a list of parts
    column: int
    sort: str  # "number", "word", "row", "set" or "span"
    depth: int = 0
    rank: int = 0  # of a table, an array or a comprehension: how many indices it takes


def unquoted(name: str) -> str:
    return name[1:-1] if name[0] in "\"'" else name


class ExpressionReader:
    """A name is a variable if `domains` has it, and otherwise a word in some domain.

    Its methods raise InputError with the column.
    """

    functions: tuple[str, ...] = ("abs", "min", "max", "sum", "alldiff", "atmost", "letter")

    def __init__(self, domains: Mapping[str, Sequence[Value]]) -> None:
        self.domains = domains
        self.allowance = inf  # of work in parsing; the reader of a whole model sets one
        self.doubts: list[str] = []  # what was read one way and may have been meant another

    def condition(self, text: str) -> Expression:
        """An expression that is true or false. One that is a number is refused."""
        return self._truth(self._read(text))

    @cached_property
    def _words(self) -> dict[str, None]:
        listed = {id(d): d for d in self.domains.values() if not isinstance(d, range)}
        return {v: None for values in listed.values() for v in values if isinstance(v, str)}

    def _read(self, text: str) -> Part:
        return self._build(self._parse(text))

    def _parse(self, text: str, start: str = "start") -> Any:
        self.allowance -= work_to_parse(text)
        if self.allowance < 0:
            cause = f"the model is over the limit of {MAX_SIGNS:,} names, numbers and signs"
            raise InputError(cause, "Use tables and `for` loops.")
        return parse(text, start)

    def _build(self, root: Any) -> Part:
        nodes = [root]
        for node in nodes:
            nodes += node.children if isinstance(node, Tree) and node.data != "each" else ()
        parts: dict[int, Any] = {}
        for node in reversed(nodes):
            check_limits()
            if isinstance(node, Tree) and node.data == "each":
                parts[id(node)] = self._comprehension(*node.children)
            elif isinstance(node, Tree):
                named = node.children[:1] if node.data == "call" else []
                rest = [parts.get(id(x)) or self._leaf(x) for x in node.children[len(named) :]]
                parts[id(node)] = getattr(self, f"_on_{node.data}")(*named, *rest)
        found: Part = parts.get(id(root)) or self._leaf(root)
        return found

    def _comprehension(self, body: Any, loops: Tree[Token]) -> Part:
        """Its names are bound after they are used, so it is not read from the leaves up."""
        raise InputError("a loop has no meaning here")

    def _on_lookup(self, base: Part, *indices: Part) -> Part:
        raise InputError("an index has no meaning here", column=base.column)

    def _on_list(self, bracket: Token, *parts: Part) -> Part:
        raise InputError(
            "'[' has no meaning here", "Write a set as {1, 2}.", column=bracket.column or 0
        )

    def _on_held(self, part: Part) -> Part:
        raise InputError(
            "a set or a range is needed here", "Write {1, 2} or 1..9.", column=part.column
        )

    def _leaf(self, token: Any) -> Any:
        if token.type == "NUMBER":
            if len(token) > MAX_DIGITS:
                cause = f"the limit for a number is {MAX_DIGITS} digits"
                raise InputError(cause, "Use a smaller one.", column=token.column)
            return Part(int(token), token.column, "number")
        if token.type != "NAME":
            return token
        name = unquoted(str(token))
        if name in self.domains:
            wordy = is_word(Variable(name), self.domains)
            return Part(Variable(name), token.column, "word" if wordy else "number")
        if name in self._words:
            return Part(name, token.column, "word")
        if name != (base := name.rstrip(RAISED)) and base in self.domains:
            raised = token.update(value=name[len(base) :])
            return self._on_raised(self._leaf(token.update(value=f'"{base}"')), raised)
        fix = suggest(name, [*self.domains, *self._words], "Declare it, or check its spelling.")
        raise InputError(
            f"{quoted(name)} is neither a variable nor a value", fix, column=token.column
        )

    def _make(self, name: str, *parts: Part) -> Part:
        column, depth = min(p.column for p in parts), 1 + max(p.depth for p in parts)
        check_depth(depth, column, "Split it into several constraints.")
        if name in ("and", "or", "not", "=>", "<=>"):
            operands = tuple(map(self._truth, parts))
        elif name in ("=", "!=", "alldiff") and all(part.sort == "word" for part in parts):
            operands = tuple(part.expression for part in parts)
        else:
            operands = tuple(map(self._number, parts))
        return Part(Operation(name, operands), column, "number", depth)

    def _number(self, part: Part) -> Expression:
        expression: Expression = part.expression
        if part.sort == "word":
            named = isinstance(expression, Variable)
            what = f"{part.expression.name} holds words" if named else "this is a word"
            fix = "Words compare only by = and !=. For an order, as of days, number them: 1..5."
            raise InputError(f"a number is needed here, but {what}", fix, column=part.column)
        if part.sort != "number":
            fix = "A list in brackets goes with 'in', as in (A, B) in {(1, 2), (2, 3)}."
            raise InputError("a single value is needed here", fix, column=part.column)
        return expression

    def _truth(self, part: Part) -> Expression:
        expression: Expression = part.expression
        if isinstance(expression, Variable):
            values = set(self.domains[expression.name][:3])
            for pair in TRUTHS:
                if values <= set(pair):
                    return Operation("=", (expression, pair[1]))
        if not is_condition(expression):
            fix = "Compare it with something, using = != < <= > or >=."
            raise InputError("this is a value, not a condition", fix, column=part.column)
        return expression

    def _joined(self, name: str, parts: Sequence[Part]) -> Part:
        return parts[0] if len(parts) == 1 else self._make(name, *parts)

    def _on_logic(self, *items: Any) -> Part:
        return self._make(_SPELLINGS[items[1].type], *items[::2])

    def _on_denial(self, _: Token, part: Part) -> Part:
        return self._make("not", part)

    def _on_chain(self, *items: Any) -> Part:
        signs = [spelling(sign) for sign in items[1::2]]
        if ("!=", "!=") in pairwise(signs):
            self.doubts.append(
                "a chain of ≠ compares only neighbours, so its ends may be equal;"
                " write alldiff(...) if all must differ"
            )
        pairs = zip(signs, pairwise(items[::2]), strict=True)
        return self._joined("and", [self._compare(sign, *pair) for sign, pair in pairs])

    def _compare(self, sign: str, left: Part, right: Part) -> Part:
        if sign not in ("=", "!=") or not left.sort == right.sort == "row":
            return self._make(sign, left, right)
        same = self._same(left, right)
        return same if sign == "=" else self._make("not", same)

    def _on_xor(self, left: Part, _: Token, right: Part) -> Part:
        return self._make("not", self._make("<=>", left, right))

    def _on_bars(self, part: Part) -> Part:
        return self._make("abs", part)

    def _on_scaled(self, number: Part, factor: Part) -> Part:
        return self._make("*", number, factor)

    def _on_raised(self, base: Part, digits: Token) -> Part:
        exponent = "".join(str(RAISED.index(digit)) for digit in digits)
        return self._on_power(base, digits, self._leaf(digits.update("NUMBER", exponent)))

    def _on_sum(self, first: Part, *items: Any) -> Part:
        signed = zip(items[::2], items[1::2], strict=True)
        return self._make("+", first, *(self._on_sign(*pair) for pair in signed))

    def _on_product(self, left: Part, sign: Token, right: Part) -> Part:
        return self._make(spelling(sign), left, right)

    def _on_sign(self, sign: Token, part: Part) -> Part:
        if isinstance(self._number(part), int) and sign == "-":
            return part._replace(expression=-part.expression)
        return self._make("neg", part) if sign == "-" else part

    def _on_power(self, base: Part, sign: Token, exponent: Part) -> Part:
        part = self._make("^", base, exponent)
        try:
            if all(isinstance(node, int | Operation) for node in walk(part.expression)):
                evaluator(part.expression, ())(())
        except ArithmeticError:
            raise InputError(
                "this power has no value",
                "Use a whole exponent, and do not divide by zero.",
                column=sign.column or 0,
            ) from None
        except Refused as fault:
            raise InputError(fault.cause, fault.fix, column=sign.column or 0) from None
        return part

    def _on_call(self, token: Token, *parts: Part) -> Part:
        name, column = spelling(token), token.column or 0
        if name not in self.functions:
            fix = suggest(name, self.functions, f"The functions are {', '.join(self.functions)}.")
            fix = "Write it as a sum, like A + B + C >= 2." if name == "atleast" else fix
            raise InputError(f"there is no function called {quoted(token)}", fix, column=column)
        if (name == "abs" and len(parts) > 1) or (name == "atmost" and len(parts) < 2):
            fix = "Write abs(A - B), or atmost(10, A, B)."
            raise InputError(f"{name} has the wrong number of arguments", fix, column=column)
        if name == "letter":
            if [part.sort for part in parts] != ["word", "number"]:
                raise InputError(
                    "letter takes a word and a place",
                    "Write letter(A, 1).",
                    column=column,
                )
            operands = tuple(part.expression for part in parts)
            return Part(Operation(name, operands), column, "word", parts[0].depth + 1)
        if name == "atmost":
            return self._make("<=", self._make("+", *parts[1:]), parts[0])
        return self._make("+" if name == "sum" else name, *parts)

    def _on_row(self, *parts: Part) -> Part:
        return Part(parts, parts[0].column, "row")

    def _on_set(self, *parts: Part) -> Part:
        return Part(parts, 0, "set")

    def _on_span(self, *parts: Part) -> Part:
        return Part(parts, 0, "span")

    def _on_member(self, left: Part, *items: Any) -> Part:
        members = items[-1].expression
        if items[-1].sort == "span":
            cases = [
                self._make(
                    "and", self._make("<=", members[0], left), self._make("<=", left, members[1])
                )
            ]
        else:
            cases = [self._same(left, member) for member in members]
        never = Part(FALSE, left.column, "number")
        found = self._joined("or", cases or [never])
        return self._make("not", found) if items[0].type != "IN" else found

    def _same(self, left: Part, right: Part) -> Part:
        lefts, rights = (p.expression if p.sort == "row" else [p] for p in (left, right))
        if len(lefts) != len(rights):
            cause = f"the length of this row is {len(rights)}, not {len(lefts)}"
            raise InputError(
                cause, "Give each row one value for each variable.", column=right.column
            )
        return self._joined(
            "and", [self._make("=", *pair) for pair in zip(lefts, rights, strict=True)]
        )


def check_depth(depth: int, column: int, fix: str = "") -> None:
    """Refuse nesting that is too deep for the code that walks expressions."""
    if depth > MAX_DEPTH:
        cause = f"the nesting is deeper than the limit of {MAX_DEPTH} levels"
        raise InputError(cause, fix, column=column)


def spelling(token: Token) -> str:
    """The one name that the engine has for a sign or a function, however it was typed."""
    return _SPELLINGS.get(token.lower(), token.lower())
