"""Cutting a sheet of logic into statements: comments go, and lines that belong together join."""

from __future__ import annotations

import re
from collections.abc import Iterator

from puzzles.text.passages import Passage, joined, unclosed
from puzzles.text.source import Source

RULE = re.compile(r"(?:[-_─━=] ?){3,}")
_COMMENT = re.compile(r"/\*.*?(?:\*/|\Z)|(?<!\\)%[^\n]*|^[ \t]*//[^\n]*", re.S | re.M)
_LATEX = re.compile(
    r"\\(?:begin|end)\{\w+\*?\}|\\\\(?=\s|$)|\\item\b|\\(?:left|right)(?=\\[{}])|\\([{}])"
    r"|\$(?!true|false)|\\[()\[\],;:! ]"
)
_GREEK = {
    "alpha": "α", "beta": "β", "gamma": "γ", "phi": "φ", "varphi": "φ", "psi": "ψ", "chi": "χ",
    "Gamma": "Γ", "Delta": "Δ", "Sigma": "Σ", "Phi": "Φ", "emptyset": "∅", "hline": "---",
}  # fmt: skip
_LETTER = re.compile(rf"\\({'|'.join(_GREEK)})(?![a-zA-Z])")
_BRACED_SIGN = re.compile(r"\{[ {]{0,40}(\\(?:\w*arrow|land|lor|lnot|neg|models|implies))[ }]*\}")
# Words in brackets at the end of a line, which no sentence could be: (Use modus ponens.)
_REMARK = re.compile(
    r"(?m)(?<!\S)\((?:Hint\b.{0,300}|[A-Z][a-z]+ .{1,300}[.!]|\d+ (?:points|marks|pts))\) *$"
)
_BREAK = re.compile(r"</?(?:br|p|li|ol|ul) ?/?>")
_INDEXED = re.compile(r"(?<=[^\W\d])[(\[](\d+(?:, ?\d+)*)[)\]]")
_AND = r"[∧⋀&^·]|/\\|\\land|\\wedge|\band"
_BINARY = (
    rf"{_AND}|[∨⋁⇒→⊃⟹⟶⇔↔≡⟺⊕↑↓←⇐]|\|(?![-=])|\\/|<?[-=]{{1,2}}>|<-|:-|\bor|\bimplies|\biff|\bthen"
    r"|\\(?:lor|vee|to|[rR]ightarrow|[lL]eftrightarrow)"
)
_ENDS_OPEN = re.compile(rf"(?:{_BINARY}|[⊢⊨])$", re.I)
_STARTS_OPEN = re.compile(rf"(?:{_BINARY})(?:(?<![a-z])|(?= ))(?<!:-)", re.I)
_FRESH = re.compile(r"\?|\w+\s*:(?!-)|\d+[.)]\s")
_CONJUNCT = re.compile(rf"^(?:{_AND})|(?:{_AND})$", re.I)
_LOOSER = r"[∨⋁|⇒→⊃⇔↔≡]|\\/|[-=]>|\b(?:or|OR|v|implies|iff)\b"
_LAST = frozenset("∧⋀&^·\\/∨⋁⇒→⊃⟹⟶⇔↔≡⟺⊕↑↓←⇐|>-⊢⊨,dersfnowDRSFN")


def sheet(source: Source) -> Passage:
    """The text without comments, or LaTeX that says nothing."""
    whole = Passage.whole(source)
    if "%" in whole.text or "/*" in whole.text or "//" in whole.text:
        whole = whole.rewritten(_COMMENT, lambda match: _blanked(whole, match))
    if "\\" in whole.text or "$" in whole.text:
        whole = whole.rewritten(_LATEX, _unescaped)
        whole = whole.rewritten(_BRACED_SIGN, _unbraced)
        whole = whole.rewritten(_LETTER, lambda match: _GREEK[match[1]].rjust(len(match[0])))
    if _REMARK.search(whole.text):
        source.note("a remark in brackets at the end of a line is skipped")
        whole = whole.rewritten(_REMARK)
    whole = whole.rewritten(_BREAK)
    return whole.rewritten(_INDEXED, lambda match: match[1].replace(" ", ""))


def _unescaped(match: re.Match[str]) -> str:
    after_slash = match.string[match.start() - 1 : match.start()] == "/"  # the sign /\
    return match[0] if after_slash and match[0][0] == "\\" else match[1] or ""


def _unbraced(match: re.Match[str]) -> str:
    return match[0] if unclosed(match[0]) else match[1]


def _blanked(whole: Passage, comment: re.Match[str]) -> str:
    if comment[0].startswith("/*") and not comment[0].endswith("*/"):
        raise whole.error("this comment is never closed", "End it with */.", comment.start())
    return re.sub(".", " ", comment[0])


def statements(whole: Passage) -> Iterator[Passage]:
    """A statement goes on while a bracket is open or a connective lacks an operand."""
    held: list[Passage] = []
    depth, hanging, in_rule = 0, False, False
    for line in whole.lines():
        text = line.text
        goes_on = depth > 0 or hanging or _STARTS_OPEN.match(text)
        if held and (not goes_on or (depth <= 0 and _FRESH.match(text)) or RULE.fullmatch(text)):
            yield _together(held)
            held, depth, in_rule = [], 0, False
        held.append(line)
        if not text.replace("_", "").isalnum():
            depth += unclosed(text, "()[]{}")
            in_rule = in_rule or ":-" in text or "<- " in text
        hanging = text[-1] in _LAST and bool(_ENDS_OPEN.search(text, max(0, len(text) - 16)))
        hanging = hanging or (in_rule and text[-1] in ",;" and ":-" in held[0].text)
    if held:
        yield _together(held)


def _together(lines: list[Passage]) -> Passage:
    if len(lines) == 1:
        return lines[0]
    lines[0].source.note("a sentence is read on over the next line where it is unfinished")
    for line in lines[:1000]:
        whole_line = _CONJUNCT.search(line.text) and not unclosed(line.text)
        if whole_line and not unclosed(lines[0].text) and next(line.outside(_LOOSER), None):
            line.warn("a line's end is no bracket, and ∧ binds tightest; put brackets round it")
            break
    return joined(lines)
