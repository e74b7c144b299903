"""The ways a CSP is laid out on a sheet, brought to declarations and statements.

The text is split into statements, each is named by its shape and the heading above it, and the
reader hands whatever is not a declaration to the one grammar.
"""

from __future__ import annotations

import re
from collections.abc import Iterator
from itertools import islice
from typing import NamedTuple

from puzzles.csp.declarations import Declaration, Declarations
from puzzles.text.passages import Passage, joined, unclosed
from puzzles.text.source import Source, quoted

MAX_STATEMENT = 1_000_000  # characters
MAX_PARTS = 50_000  # statements, and entries in lists of them
MAX_ENTRIES = 1_000_000  # in all lists, of values too
# A statement that starts with one of these belongs to the modelling language, and is kept whole.
KEYWORD = re.compile(
    r"(var|let|for|prefer|show|m(?:in|ax)imi[sz]e)(?:\s+|(?=\()|$)(?![\s=<>!*/%^+])", re.I
)
_VAR = re.compile(r"^[ \t]*var[ \t]+[^\s=<>!]", re.I | re.M)
_TITLES = (
    r"(?:the |set of |unary |binary |initial |decision |\d{1,3} )*"
    r"(?:(?P<variables>variables?|vars)|(?P<domains>domains?|values)"
    r"|(?P<constraints>constraints?|subject to|such that|s\.t\.))"
)
_HEADING = re.compile(
    rf"[*_]*{_TITLES}[*_]*(?: ?\([XVDC]\))?"
    r"(?: (?:for|of) (?:all|each|every)(?: the)? variables?)?(?: are| is)?[*_]*"
    r"(?:\s*[:=][*_]*|$|(?=\s+[XVDC]\s*=\s*\{)|(?=\s+\{))",
    re.I,
)
_MARKDOWN = re.compile(rf"^#+(?= *{_TITLES}:? *$)", re.I | re.M)
_OPERATOR = r"(?:[-+*/%^=<>!≠≤≥∈∉∧∨⊕&|×·÷⇒⇔→↔]|(?:and|or|xor|not|in|mod|div|iff|implies)\b)"
_BULLET = re.compile(
    rf"[•◦▪‣●○∙]|\\item\b|\*(?=\s)|(?:\(?(?:\d{{1,3}}|[a-z]|[ivx]{{2,4}})\)|\d{{1,3}}\.)(?=\s+(?!{_OPERATOR})\S)"
)
_NAMES = re.compile(r"(?:\w+, *)+")
_INDEXED = re.compile(r"\w\[")
_DASH = re.compile(r"-\s+")
_LABEL = re.compile(r"\w+\s*:(?!=)")
_NAMED_SET = re.compile(r"[A-Za-z]\w*\s*:?=\s*(?=[{\[])")
_RELATION = re.compile(r"[=<>≠≤≥∈∉⟨]|\w\(")
_PROSE = re.compile(r"(?=.*[^\W\d]{3})[\w'.,:()#-]+(?: +[\w'.,:()-]+)+[?:]?")
_REMARK = re.compile(r"^[ \t]*(?:%|//).*", re.M)
_LATEX = re.compile(
    r"\\(?:text|math)\w*\{([\w ]*)\}|\\([a-zA-Z]+)|\\([{}])|\\[,;!()\[\]\\]|\$|(?<=\w)_\{(\w+)\}"
)
_COMMANDS = {
    "neq": "≠", "ne": "≠", "leq": "≤", "le": "≤", "geq": "≥", "ge": "≥", "lt": "<", "gt": ">",
    "in": "∈", "notin": "∉", "dots": "…", "ldots": "…", "cdots": "…", "times": "*", "cdot": "*",
    "land": "∧", "wedge": "∧", "lor": "∨", "vee": "∨", "neg": "¬", "lnot": "¬", "oplus": "⊕",
    "Rightarrow": "⇒", "implies": "⇒", "langle": "⟨", "rangle": "⟩", "left": "", "right": "",
    "quad": "",
}  # fmt: skip
# ⟨(A, B), A < B⟩ and ⟨(A, B), {(1, 2)}⟩, as the textbook writes them; C(A, B) = {(1, 2)}
_SCOPED = re.compile(r"[⟨<]\s*(\([^()]*\))\s*(,)\s*(.*)[⟩>]", re.S)
_TABLE = re.compile(r"[CR]\w*\s*(\([^()]*\))\s*([=:])\s*(\{\s*\(.*)", re.S)


class Layout(NamedTuple):
    """A model as the reader takes it."""

    declarations: list[Declaration]  # those not made with `var`
    statements: list[Passage]


def lay_out(source: Source) -> Layout:
    """Sort the text into declarations and statements, without headings and bullets."""
    has_var = bool(_VAR.search(source.text))
    whole = Passage.whole(source if has_var else Source(_MARKDOWN.sub(_blank, source.text)))
    whole = Passage(source, whole.text).rewritten(_REMARK)
    if "\\" in whole.text or "$" in whole.text or "_{" in whole.text:
        whole = whole.rewritten(re.compile(f'"[^"\n]*"|{_LATEX.pattern}'), _from_latex)
    if whole.text.count(",") + whole.text.count(";") > MAX_ENTRIES:
        raise source.error(f"the lists are over the limit of {MAX_ENTRIES:,} entries", "")
    declarations = Declarations(source)
    statements: list[Passage] = []
    for section, line in _sections(whole, has_var):
        if len(line.text) > MAX_STATEMENT:
            raise line.error(
                f"the limit for a statement is {MAX_STATEMENT:,} characters", "Split it."
            )
        if KEYWORD.match(line.text):
            statements.append(line)
        elif has_var:
            statements += _constraints(line)
        elif not (section or statements or declarations) and _is_title(line):
            line.warn(f"{quoted(line.tidy)} is taken for a title, and skipped")
        else:
            for rest in declarations.take(section, line):
                statements += _constraints(rest)
        _check_count(len(statements) + len(declarations.entries), line)
    return Layout(declarations.resolve(statements), statements)


def _check_count(statements: int, last: Passage) -> None:
    if statements > MAX_PARTS:
        raise last.error(f"the limit is {MAX_PARTS:,} statements", "Use a `for` loop.")


def _blank(match: re.Match[str]) -> str:
    return " " * len(match[0])


def _from_latex(match: re.Match[str]) -> str:
    text, command, brace, subscript = match.groups()
    if command:
        return _COMMANDS.get(command, match[0])
    if subscript:
        return f"_{subscript}"
    return match[0] if match[0][0] == '"' else text or brace or ""


def _is_title(line: Passage) -> bool:
    text = line.text[:300]
    return bool(_PROSE.fullmatch(text)) and not re.search(r"\.\.|\w\(|:.|\bin [-\d]", text)


def _statements(whole: Passage) -> Iterator[Passage]:
    """A line, or several while a bracket is open or a line ends in a comma or a connective."""
    held: list[Passage] = []
    rounds = sets = 0
    for line in whole.lines():
        fresh = KEYWORD.match(line.text) and not (rounds + sets > 0 and line.text[:3] == "for")
        listing = rounds + sets <= 0 and _BULLET.match(line.text)
        if held and (fresh or listing or _HEADING.match(line.text.lstrip("-•* "))):
            yield joined(held)
            held, rounds, sets = [], 0, 0
        held.append(line)
        rounds += unclosed(line.text, "()")
        sets += unclosed(line.text, "{}[]")
        closing = line.text.endswith((",", "(")) and (
            rounds > 0 or bool(_NAMES.fullmatch(line.text))
        )
        if not (
            sets > 0
            or closing
            or (rounds > 0 and _INDEXED.search(held[0].text))
            or line.text.endswith(("∧", "∨", " or", "+"))
        ):
            yield joined(held)
            held, rounds, sets = [], 0, 0
    if held:
        yield joined(held)


def _sections(whole: Passage, has_var: bool) -> Iterator[tuple[str, Passage]]:
    """Each statement without its bullet, and the heading that it stands under."""
    section, listing = "", False
    lines = list(islice(_statements(whole), MAX_PARTS + 1))
    _check_count(len(lines), lines[-1] if lines else whole)
    for line, following in zip(lines, [*lines[1:], None], strict=False):
        bare = line.after(_DASH)
        if bare is not line:  # a minus, unless it is in a list
            listing = listing or bool(_HEADING.match(bare.text))
            listing = listing or bool(not has_var and following and _DASH.match(following.text))
            if listing:
                whole.source.note("a '-' that starts a line is read as a bullet, not as a minus")
                line = bare
        else:
            listing = False
        line = line.after(_BULLET).without(";,")
        if line.text.endswith(".") and not line.text.endswith((" s.t.", "..")):
            line = line.cut(0, -1) if line.text != "s.t." else line
        if heading := _HEADING.match(line.text):
            body = line.cut(heading.end())
            if not (has_var and heading[0].endswith("=") and not body.text.startswith("{")):
                section = next(name for name, found in heading.groupdict().items() if found)
                line, listing = body, listing or not body
        if line.text.strip("-"):
            yield section, line


def _constraints(line: Passage) -> Iterator[Passage]:
    """Those in a list, which may be in braces and have a name."""
    listed = line.after(_NAMED_SET).inside("{}[]")
    if listed is not None and (_RELATION.search(listed.text) or not listed):
        line = listed
    parts = line.split(r"[,;]\s*and\b|[,;]")
    _check_count(len(parts), line)
    if _SCOPED.fullmatch(line.text) and len(parts) == 2:  # < and > do not nest
        parts = [line]
    for part in parts:
        if len(parts) > 1 and re.fullmatch(r"[\w']+", part.text):
            fix = "Write each constraint in full, as in A > 0, B > 0."
            raise part.error(f"{quoted(part.text)} stands alone in a list of constraints", fix)
        yield _unscoped(part.after(_LABEL))


def _unscoped(part: Passage) -> Passage:
    match = _SCOPED.fullmatch(part.text) or _TABLE.fullmatch(part.text)
    if not match:
        return part
    relation = part.cut(*match.span(3))
    if not relation.text.startswith("{"):
        return relation
    member = Passage(part.source, "∈", part.offset + match.start(2))
    return joined([part.cut(*match.span(1)), member, relation])
