"""Reading the XML that AIspace's consistency applet saves (CSPIF)."""

from __future__ import annotations

import re
from collections.abc import Mapping, Sequence
from itertools import compress, product
from math import prod
from xml.etree.ElementTree import Element, ParseError, fromstring

from engine.csp.conditions import constraint
from engine.csp.constraints import Table
from engine.csp.expressions import COMPARISONS, Operation, Variable
from engine.csp.problem import CSP, Constraint, Value
from puzzles.text.source import InputError, Source, quoted

MAX_LENGTH = 4_000_000
_START = re.compile(r"\s*<(?:\?xml|!DOCTYPE|!--|CSPIF)", re.I)
_SIGNS = {"equals": "=", "lessthan": "<", "greaterthan": ">"}
_OPPOSITE = {"=": "!=", "<": ">=", ">": "<="}
_REWRITE = "Write it in the modelling language instead."


def is_xml(source: Source) -> bool:
    return bool(_START.match(source.text))


def read_aispace(source: Source) -> CSP:
    """Tables and the three comparisons are read; any other constraint is refused."""
    if len(source.text) > MAX_LENGTH:
        raise source.error(f"the limit for XML is {MAX_LENGTH:,} characters", _REWRITE)
    if "<!ENTITY" in source.text:
        raise source.error("XML that defines entities is not read", "Write them out.")
    try:
        root = fromstring(source.text.lstrip())
    except ParseError as fault:
        cause = f"this XML is not well formed: {str(fault).partition(':')[0]}"
        raise source.error(cause, "Save it again.", *fault.position) from None
    if root.tag != "CSPIF":
        raise source.error("the only XML that is read is AIspace's CSPIF", _REWRITE)
    try:
        written = _variables(root)
        domains = {name: _ordered(values) for name, values in written.items()}
        rules = [_constraint(element, written) for element in root.iter("CONSTRAINT")]
    except InputError as fault:
        raise source.error(fault.cause, fault.fix) from None
    source.note("read as AIspace's XML")
    return CSP(domains, tuple(rules))


def _texts(element: Element, tag: str) -> list[str]:
    return [(child.text or "").strip() for child in element.findall(tag)]


def _ordered(values: Sequence[Value]) -> Sequence[Value]:
    return tuple(sorted(values) if isinstance(values[0], int) else values)


def _variables(root: Element) -> dict[str, Sequence[Value]]:
    """With the values in the order of the file, which the tables follow."""
    found: dict[str, Sequence[Value]] = {}
    for element in root.iter("VARIABLE"):
        name, texts = "".join(_texts(element, "NAME")), _texts(element, "VALUE")
        numeric = all(re.fullmatch("-?[0-9]{1,15}", text) for text in texts)
        values: list[Value] = [int(text) if numeric else text for text in texts]
        if not name or name in found or not values or len(set(values)) < len(values):
            cause = f"the XML's variable {quoted(name)} is repeated, or lacks a name or values"
            raise InputError(cause, "Give each its own name, and each value once.")
        found[name] = values
    if not found:
        raise InputError("this XML has no VARIABLE", _REWRITE)
    return found


def _constraint(element: Element, values: Mapping[str, Sequence[Value]]) -> Constraint:
    kind, scope = element.get("TYPE", ""), _texts(element, "GIVEN")
    title = "".join(_texts(element, "CUSTOMNAME")) or kind
    label = f"{title}({', '.join(scope)})"
    if not scope or len(set(scope)) < len(scope) or not all(name in values for name in scope):
        raise InputError(f"the XML's {quoted(label)} does not name its variables", _REWRITE)
    arguments = " ".join(_texts(element, "ARGS")).lower().split()
    sign = _SIGNS.get(re.sub(r"[\s_]", "", kind.lower())) if len(scope) == 2 else None
    if sign and arguments == ["complement"]:
        sign, arguments = _OPPOSITE[sign], []
    cells = " ".join(_texts(element, "TABLE")).upper().split()
    domains = [values[name] for name in scope]
    if cells and (len(cells) != prod(map(len, domains)) or not set(cells) <= {"T", "F"}):
        cause = f"the XML's table for {quoted(label)} lacks one T or F for each combination"
        raise InputError(cause, "Save it again.")
    rows = list(compress(product(*domains), (cell == "T" for cell in cells)))
    numeric = all(isinstance(domain[0], int) for domain in domains)
    if sign and not arguments and (numeric or sign in ("=", "!=")):
        if cells and rows != [row for row in product(*domains) if COMPARISONS[sign](*row)]:
            raise InputError(f"the XML's {quoted(label)} disagrees with its table", _REWRITE)
        test = Operation(sign, tuple(map(Variable, scope)))
        return constraint(test, f" {sign} ".join(scope), values)
    if not cells:
        raise InputError(f"the XML's {quoted(label)} has no table, and is not read", _REWRITE)
    return Table(scope, rows, label)
