"""Writing any CSP as a MiniZinc model. Words become numbers, and come back in the output."""

from __future__ import annotations

import json
import re
from collections.abc import Sequence
from functools import reduce
from typing import NamedTuple

from engine.csp.conditions import Condition
from engine.csp.constraints import AllDifferent, Given, NotEqual, Table
from engine.csp.costs import Cost
from engine.csp.decompositions import decomposed
from engine.csp.expressions import COMPARISONS, Expression, Operation, Variable, is_condition, walk
from engine.csp.problem import CSP, Constraint, Value, combinations, combinations_of
from engine.limits import Refused, check_limits
from puzzles.text.source import unaccented

MAX_COMBINATIONS = 1_000_000
MAX_TEXT = 1_000_000
_CONNECTIVES = {"and": " /\\ ", "or": " \\/ ", "=>": " -> ", "<=>": " <-> "}
_PRELUDE = {
    "floor_mod": "function var int: floor_mod(var int: a, var int: b) = ((a mod b) + b) mod b;",
    "floor_div": "function var int: floor_div(var int: a, var int: b) =\n"
    "  (a - ((a mod b) + b) mod b) div b;",
}


class _Ratio(NamedTuple):
    """Division is exact, so a number is kept as a fraction whose bottom is positive."""

    top: str
    bottom: str = "1"


def write_minizinc(csp: CSP) -> str:
    """A MiniZinc model that has the same solutions."""
    return _Writer(csp).write()


def _times(*factors: str) -> str:
    kept = [factor for factor in factors if factor != "1"]
    text = f"({' * '.join(kept)})" if len(kept) > 1 else "".join(kept) or "1"
    if len(text) > MAX_TEXT:
        raise Refused("an expression grows past the limit for export", "Use fewer divisions.")
    return text


class _Writer:
    def __init__(self, csp: CSP) -> None:
        self.csp = csp
        listed = (values for values in csp.domains.values() if not isinstance(values, range))
        named = (walk(rule.expression) for rule in csp.constraints if isinstance(rule, Condition))
        goal = walk(csp.objective.expression) if isinstance(csp.objective, Cost) else ()
        values = (value for group in (*listed, *named, goal) for value in group)
        self.words = list(dict.fromkeys(value for value in values if isinstance(value, str)))
        self.codes = {word: code for code, word in enumerate(self.words, 1)}
        self.names: dict[str, str] = {}
        taken: set[str] = set()
        for variable in csp.variables:
            # MiniZinc's own names are all in lower case, so a capital cannot clash with them.
            name = re.sub(
                "[^A-Za-z0-9_]", "_", variable if variable.isascii() else unaccented(variable)
            )
            name = name.removesuffix("_") if variable.endswith("]") else name
            name = name if name[0].isupper() else f"X_{name}"
            while name in taken:
                name += "_"
            taken.add(name)
            self.names[variable] = name

    def write(self) -> str:
        csp = self.csp
        rules = [f"constraint {self._rule(rule)};" for rule in csp.constraints]
        body = [*rules, "", self._goal()]
        lines = [
            f'include "{name}.mzn";'
            for name in ("alldifferent", "table", "circuit", "cumulative")
            if any(f"{name}(" in row for row in body)
        ]
        lines += [text for name, text in _PRELUDE.items() if any(f"{name}(" in row for row in body)]
        if self.words:
            lines += ["% A word is numbered by its place in this list."]
            lines += [
                f"array[int] of string: words = {json.dumps(self.words, ensure_ascii=False)};"
            ]
        if lines:
            lines.append("")
        lines += [f"var {self._set(values)}: {self.names[x]};" for x, values in csp.domains.items()]
        shown = [self._output(x) for x in csp.variables if x not in csp.helpers]
        return "\n".join([*lines, "", *body, "", "output [", ",\n".join(shown), "];"]) + "\n"

    def _output(self, variable: str) -> str:
        name, wordy = (
            self.names[variable],
            any(isinstance(v, str) for v in self.csp.domains[variable][:1]),
        )
        value = f"words[fix({name})]" if wordy else f"show({name})"
        return f'  {json.dumps(f"{variable} = ", ensure_ascii=False)}, {value}, "\\n"'

    def _goal(self) -> str:
        objective = self.csp.objective
        if objective is None:
            return "solve satisfy;"
        if not isinstance(objective, Cost):
            names = ", ".join(self.names.values())
            used = f"bool2int(exists(x in [{names}])(x = colour))"
            return f"solve minimize sum(colour in index_set(words))({used});"
        top, bottom = self._number(objective.expression)
        if not re.fullmatch(r"(?:[\d()* ]|abs)+", bottom):
            cause = "an objective that divides by a variable cannot be exported"
            raise Refused(cause, "Give the quotient a variable of its own.")
        return f"solve {'maximize' if objective.maximize else 'minimize'} {_bare(top)};"

    def _value(self, value: Value) -> str:
        return str(self.codes[value] if isinstance(value, str) else value)

    def _set(self, values: Sequence[Value]) -> str:
        if isinstance(values, range):
            return f"{values.start}..{values.stop - 1}"
        return "{" + ", ".join(map(self._value, values)) + "}"

    def _rule(self, rule: Constraint) -> str:
        check_limits()
        scope = [self.names[x] for x in rule.scope]
        if isinstance(rule, Condition):
            return _bare(self._truth(rule.expression, whole=True))
        if isinstance(rule, NotEqual):
            return " != ".join(scope)
        if isinstance(rule, AllDifferent):
            return f"alldifferent([{', '.join(scope)}])"
        if isinstance(rule, Given):
            return f"{scope[0]} = {self._value(rule.value)}"
        if isinstance(rule, Table):
            rows = list(rule.rows)
        elif combinations_of(self.csp.domains, rule.scope) <= MAX_COMBINATIONS:
            rows = list(filter(rule.holds, combinations([self.csp.domains[x] for x in rule.scope])))
        else:
            cause = f"{rule.label} has more combinations than the limit of {MAX_COMBINATIONS:,}"
            raise Refused(cause, "Export a smaller problem.")
        if not rows or not scope:
            return "true" if rows else "false"
        cells = " | ".join(", ".join(map(self._value, row)) for row in rows)
        return f"table([{', '.join(scope)}], [| {cells} |])"

    def _truth(self, node: Expression, *, whole: bool = False) -> str:
        """Solvers take a circuit or a cumulative only as a `whole` constraint."""
        assert isinstance(node, Operation)
        name = node.operator
        if name == "not":
            return f"(not {self._truth(node.operands[0])})"
        if name in _CONNECTIVES:
            return f"({_CONNECTIVES[name].join(map(self._truth, node.operands))})"
        tops, bottom = self._common(node.operands)
        if name in ("circuit", "cumulative"):
            if bottom != "1" or not whole or len(tops) == 1:
                if (plainer := decomposed(name, node.operands)) is None:
                    raise Refused("this circuit cannot be exported", "Give it a line of its own.")
                return self._truth(plainer)
            lists = [tops] if name == "circuit" else [tops[1::3], tops[2::3], tops[3::3]]
            arrays = ", ".join(f"[{', '.join(items)}]" for items in lists)
            return f"({name}({arrays}))" if name == "circuit" else f"({name}({arrays}, {tops[0]}))"
        if name == "alldiff" and bottom == "1" and len(tops) > 3:
            return f"(alldifferent([{', '.join(tops)}]))"
        test = (
            f" {name} ".join(tops)
            if name in COMPARISONS
            else " /\\ ".join(f"{a} != {b}" for n, a in enumerate(tops) for b in tops[:n]) or "true"
        )
        return f"({test})" if bottom == "1" else f"({bottom} != 0 /\\ {test})"

    def _common(self, operands: Sequence[Expression]) -> tuple[list[str], str]:
        """The tops, over one bottom."""
        parts = list(map(self._number, operands))
        bottoms = list(dict.fromkeys(part.bottom for part in parts))
        tops = [_times(top, *(b for b in bottoms if b != bottom)) for top, bottom in parts]
        return tops, _times(*bottoms)

    def _number(self, node: Expression) -> _Ratio:
        if isinstance(node, Variable):
            return _Ratio(self.names[node.name])
        if not isinstance(node, Operation):
            return _Ratio(f"({node})" if isinstance(node, int) and node < 0 else self._value(node))
        name, operands = node.operator, node.operands
        if is_condition(node):
            return _Ratio(f"bool2int{self._truth(node)}")
        if name == "letter":
            return self._letter(*operands)
        if name == "element":  # MiniZinc too makes the nearest test false if there is no such item
            (index, under), (items, bottom) = self._number(operands[0]), self._common(operands[1:])
            if under != "1":
                raise Refused("an index that divides cannot be exported", "Use div.")
            return _Ratio(f"[{', '.join(items)}][{index}]", bottom)
        if name == "^":
            return self._power(*operands)
        if name == "*":
            return reduce(lambda a, b: _Ratio(*map(_times, a, b)), map(self._number, operands))
        tops, bottom = self._common(operands)
        if name == "/":
            top, under = tops
            if under.isdecimal():
                guards = [] if bottom == "1" else [f"bool2int({bottom} != 0)"]
                return _Ratio(top, _times(under, *guards))
            return _Ratio(_times(top, under, bottom), _times(under, under, bottom))
        if name == "div":
            return _Ratio(_times(f"floor_div({', '.join(tops)})", bottom), bottom)
        forms = {
            "neg": "(-{})",
            "abs": "abs({})",
            "%": "floor_mod({})",
            "min": "min([{}])",
            "max": "max([{}])",
        }
        return _Ratio(
            f"({' + '.join(tops)})" if name == "+" else forms[name].format(", ".join(tops)), bottom
        )

    def _letter(self, word: Expression, place: Expression) -> _Ratio:
        """A word that is too short has no such letter: its bottom is 0."""
        assert isinstance(place, int)
        letters = [w[place - 1] if 0 < place <= len(w) else "" for w in self.words]
        codes = [self.codes.get(c, -ord(c)) if c else 0 for c in letters]
        found = f"{codes}[{self._number(word).top}]"
        held = self.csp.domains[word.name] if isinstance(word, Variable) else self.words
        short = not all(codes[self.codes[str(w)] - 1] for w in held)
        return _Ratio(found, f"bool2int({found} != 0)" if short else "1")

    def _power(self, base: Expression, exponent: Expression) -> _Ratio:
        if not isinstance(exponent, int):
            values = self.csp.domains[exponent.name] if isinstance(exponent, Variable) else ()
            if (
                not values
                or len(values) > 64
                or self._number(base).bottom != "1"
                or int(values[0]) < 0
            ):
                cause = "this power cannot be exported"
                raise Refused(
                    cause, "Make the exponent a number, or a variable with a few values from 0 up."
                )
            cases = (
                f"bool2int({self._number(exponent).top} = {n}) * {self._power(base, n).top}"
                for n in values
            )
            return _Ratio(f"({' + '.join(cases)})")
        if exponent < 0:
            return self._number(Operation("/", (1, Operation("^", (base, -exponent)))))
        if exponent > 64:
            raise Refused("the limit for an exported exponent is 64", "Use a smaller one.")
        top, bottom = self._number(base)
        return _Ratio(_times(*[top] * exponent or [bottom]), _times(*[bottom] * max(1, exponent)))


def _bare(text: str) -> str:
    """Without brackets around the whole."""
    depth = 0
    for place, character in enumerate(text):
        depth += (character == "(") - (character == ")")
        if not depth:
            return _bare(text[1:-1]) if place == len(text) - 1 > 0 else text
    return text
