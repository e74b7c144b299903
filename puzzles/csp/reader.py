"""Reading the modelling language: variables, constraints, preferences and an objective."""

from __future__ import annotations

import re
from collections.abc import Mapping, Sequence
from functools import partial
from math import comb
from typing import Any, NamedTuple

from engine.csp.compound import Distinct, compound
from engine.csp.conditions import Condition, constraint
from engine.csp.costs import Cost, Preference
from engine.csp.expressions import Expression, Operation, variables
from engine.csp.problem import CSP, Constraint
from engine.limits import check_limits
from puzzles.csp.aispace import is_xml, read_aispace
from puzzles.csp.domains import DECLARE
from puzzles.csp.instances import as_model
from puzzles.csp.labels import label
from puzzles.csp.layout import KEYWORD, lay_out
from puzzles.csp.pictures import Sketch, read_sketch
from puzzles.csp.templates import Scope, as_condition, weight
from puzzles.csp.variables import Variables
from puzzles.text.passages import Passage
from puzzles.text.source import InputError, Source, quoted

MAX_TEXT = 5_000_000  # characters
MAX_TIES = 500_000  # pairs of variables that share a constraint, counted for each constraint
CONSTRAINT_WORK = 50  # what making one costs, in terms of an expansion
_COST = re.compile(r"\bcosts?\s+(?![-+*/=<>!^%]\s|[=<>!])(\S.*)$", re.I | re.S)


class Written(NamedTuple):
    """A model as it was read."""

    csp: CSP
    sketches: Sequence[Sketch]  # the `show` lines
    text: str = ""  # the model that a file of another format stands for


def read_csp(source: Source, overrides: Mapping[str, str] = {}) -> Written:
    """`overrides` gives some `let` names other values."""
    if is_xml(source):
        return Written(read_aispace(source), [])
    source.check_content(MAX_TEXT, "Use tables and `for` loops.")
    if (text := as_model(source)) is None:
        return _Reader(source, overrides).read()
    try:
        return _Reader(Source(text), overrides).read()._replace(text=text)
    except InputError as fault:  # its place would be in a text that the user has not seen
        raise source.error(fault.cause, "Use a smaller instance.") from None


def _keyword(statement: Passage) -> tuple[str, Passage]:
    found = KEYWORD.match(statement.text)
    return (found[1].lower(), statement.cut(found.end())) if found else ("", statement)


class _Reader:
    def __init__(self, source: Source, overrides: Mapping[str, str]) -> None:
        self.source, self.declared = source, Variables(overrides)
        self.domains, self.expressions = self.declared.domains, self.declared.expressions
        self.constraints: list[Constraint] = []
        self.preferences: list[Preference] = []
        self.goal: tuple[Expression, str, bool] | None = None
        self.sketches: list[Sketch] = []
        self.ties = 0

    def read(self) -> Written:
        declarations, statements = lay_out(self.source)
        for names, values in declarations:
            self.declared.declare(names, values)
        rest = []
        for statement in statements:  # declarations go first, so that they may be written anywhere
            word, body = _keyword(statement)
            if word in ("var", "let"):
                (self.declared.var if word == "var" else self.declared.let)(body)
            else:
                rest.append(statement)
        self.declared.check_overrides()
        self._block(rest, None)
        if not self.domains:
            raise self.source.error("there are no variables", DECLARE)
        csp = CSP(self.domains, tuple(self.constraints), objective=self._objective())
        return Written(csp, self.sketches)

    def _block(self, statements: list[Passage], scopes: list[Scope] | None) -> None:
        """Within a `for`, each statement is taken once for each of the scopes."""
        place = 0
        while place < len(statements):
            statement, (word, body) = statements[place], _keyword(statements[place])
            place += 1
            if word != "for":
                self.declared.at(body, partial(self._take, word, body, scopes))
                continue
            if not (colon := next(body.outside(":"), None)):
                raise body.error("this loop has no ':'", "Write it like: for i in 1..n: Q[i] > 0")
            inner = body.cut(colon.end())
            block = [inner] if _keyword(inner)[0] else inner.split("[,;]")
            margin = self.source.locate(statement.offset)[1]
            while not inner and place < len(statements):
                if self.source.locate(statements[place].offset)[1] <= margin:
                    break
                block.append(statements[place])
                place += 1
            if not block:
                raise body.error(
                    "this loop has nothing in it", "Write on after the ':', or indent."
                )
            header = body.cut(0, colon.start())
            self.declared.at(header, partial(self._loop, header.text, block, scopes))

    def _loop(self, header: str, block: list[Passage], scopes: list[Scope] | None) -> None:
        with self.expressions.looping(header) as loops:
            ways = self.expressions.expander.scopes(loops, 0)
            self._block(
                block,
                [way for scope in ([{}] if scopes is None else scopes) for way in ways(scope)],
            )

    def _take(self, keyword: str, body: Passage, scopes: list[Scope] | None) -> None:
        if not self.domains:
            raise InputError("no variable has been declared", DECLARE)
        if not keyword:
            self._require(body, scopes)
        elif keyword == "prefer":
            self._prefer(body, scopes)
        elif scopes is not None:
            raise InputError(f"`{keyword}` cannot stand in a loop", "Use a comprehension.")
        elif keyword == "show":
            self.sketches.append(read_sketch(body.text, self.expressions, self.sketches))
        elif self.goal is not None:
            raise InputError("this is a second objective", "Combine them in one sum.")
        else:
            goal = self.expressions.filled(self.expressions.number(body.text))
            self.goal = goal, body.tidy, keyword.startswith("max")

    def _instances(self, template: Any, scopes: list[Scope] | None) -> list[tuple[Scope, Any]]:
        expander, found = self.expressions.expander, []
        scopes = [{}] if scopes is None else scopes
        expander.spend(len(scopes) * (weight(template) + CONSTRAINT_WORK))
        fill = expander.filler(template)
        for scope in scopes:
            check_limits()
            try:
                found.append((scope, fill(scope)))
            except InputError as fault:
                known = ", ".join(f"{x}={v}" for x, v in scope.items() if isinstance(v, int | str))
                cause = f"{fault.cause}, when {known}" if known else fault.cause
                raise InputError(cause, fault.fix, column=fault.column) from None
        return found

    def _require(self, body: Passage, scopes: list[Scope] | None) -> None:
        template = self.expressions.condition(body.text)
        if scopes is None and not self.expressions.indexed:
            self._add(self._plain(template, body))
            return
        several = isinstance(template, Operation) and template.operator in ("all", "nooverlap")
        line, written = body.line, body.tidy
        for scope, instance in self._instances(template, scopes):
            split = several and isinstance(instance, Operation) and instance.operator == "and"
            if split and template.operator == "all":
                self.expressions.expander.spend(CONSTRAINT_WORK * len(instance.operands))
            for part in instance.operands if split else [] if instance is True else [instance]:
                check_limits()
                name = (
                    label(part, written, line, scope)
                    if scope or several
                    else f"{written} (line {line})"
                )
                self._add(compound(as_condition(part), name, self.domains))

    def _plain(self, condition: Expression, body: Passage) -> Constraint:
        wide = _is_wide_conjunction(condition)
        meant = body.inside("()") if wide else None  # brackets say that it is meant as one
        if wide and not meant and not self.expressions.doubts:
            self.expressions.doubts.append(
                f"propagation takes {quoted(body.tidy)} as one constraint on"
                f" {len(variables(condition))} variables; put commas between its parts for"
                " a constraint each, or brackets round it to keep it whole"
            )
        return constraint(condition, (meant or body).tidy, self.domains)

    def _add(self, rule: Constraint) -> None:
        self.constraints.append(rule)
        self.ties += comb(
            len(rule.expression.operands if isinstance(rule, Distinct) else rule.scope), 2
        )
        if self.ties > MAX_TIES:
            cause = f"the constraints tie more pairs of variables than the limit of {MAX_TIES:,}"
            raise InputError(cause, "Use fewer variables in each.")

    def _prefer(self, body: Passage, scopes: list[Scope] | None) -> None:
        cost = None
        for word in body.outside(r"(?i:\bcosts?\s)"):
            cost = _COST.match(body.text, word.start()) or cost
            if cost and word[0].strip() not in (*self.domains, *self.expressions.names):
                break
        wish = body.cut(0, cost.start()) if cost else body
        template = self.expressions.condition(wish.text)
        plain = scopes is None and not self.expressions.indexed
        wishes = [({}, template)] if plain else self._instances(template, scopes)
        costs = [1] * len(wishes)
        if cost:
            written = body.cut(cost.start(1))
            costs = self.declared.at(written, partial(self._costs, written.text, scopes))
        for (scope, instance), fine in zip(wishes, costs, strict=True):
            name = label(instance, wish.tidy, body.line, scope) if scope else wish.tidy
            if instance is not True:
                self.preferences.append(Preference(Condition(as_condition(instance), name), fine))

    def _costs(self, text: str, scopes: list[Scope] | None) -> list[int]:
        known = re.search(r"[^\W\d]\w*", text)
        computed = known and (known[0] in self.expressions.names or "(" in text)
        if computed or re.fullmatch("[0-9]{1,15}", text):
            costs = [n for _, n in self._instances(self.expressions.number(text), scopes)]
            if all(isinstance(n, int) and n >= 0 for n in costs):
                return costs
        raise InputError(
            f"{quoted(text)} is not a cost", "Use a whole number, 0 or more.", column=1
        )

    def _objective(self) -> Cost | None:
        if self.goal is None and not self.preferences:
            return None
        goal, name, maximize = self.goal or (0, "", False)
        if self.preferences:
            name = f"{name} {'-' if maximize else '+'} penalties" if name else "the penalty"
        return Cost(goal, name, self.domains, self.preferences, maximize)


def _is_wide_conjunction(condition: Expression) -> bool:
    if not (isinstance(condition, Operation) and condition.operator == "and"):
        return False
    return len(variables(condition)) > max(2, *(len(variables(x)) for x in condition.operands))
