"""The one grammar of what is claimed about a variable, in Try, in Why and in written work."""

from __future__ import annotations

import re
from collections.abc import Container
from typing import NamedTuple

MAX_CLAIM = 2_000  # characters
SEPARATOR = r"[,;](?![\d, ]*\])"  # a comma among indices is part of a name, as in M[1,2]
_NUMBER = r"[-+]?\d{1,30}"
_ORDER = r"<=|>=|=<|[≤≥]|<(?!>)|(?<![-<=])>"
_BOUNDS = re.compile(rf"(?:({_NUMBER}) ?({_ORDER}) ?)?([^<>≤≥]+?)(?: ?({_ORDER}) ?({_NUMBER}))?")
_SPAN = re.compile(
    rf"[\[{{]? ?({_NUMBER}) ?(?:,? ?(?:\.\.\.?|…) ?,?) ?({_NUMBER}) ?[\]}}]?"
    rf"|\[ ?({_NUMBER}) ?, ?({_NUMBER}) ?\]"
)
_DENIES = r"!=|≠|<>|/=|~=|∉|\b(?:is not|isn't|cannot be|can't be|not)(?: in)?\b"
# The surest signs come first, as a name may hold the others.
_SIGNS = (
    re.compile(r"(?P<no>!=|≠|<>|/=|~=|∉)|:=|(?<![<>])==?(?![<>])|∈"),
    re.compile(rf"(?i)(?P<no>{_DENIES})|:|->|→|\b(?:is in|is|in)\b| - "),
)
_BETWEEN = re.compile(r"(?i)(?:[,; ]|\b(?:or|and)\b)+")
_DOMAIN_OF = re.compile(r"(?i:dom(?:ain)?|D) ?\((.+)\)|D_\{?(.+?)\}?")
_NOTHING = re.compile(r"(?i)\{ ?\}|∅|none|nothing|empty")
_NONE = re.compile(r"(?i)(?:none|no (?:solution|model)s?|unsat(?:isfiable)?|impossible)[.!]?")
_NO_PROOF = re.compile(r"(?i)(?:none|no proof|not[ -]entailed|(?:it )?does not follow)[.!]?")


class WrittenClaim(NamedTuple):
    """That the subject is, or is not, one of some values or within some bounds."""

    subject: str
    values: tuple[str, ...] = ()  # empty for bounds, for `X = {}` and for `X=`
    holds: bool = True
    low: int | None = None  # both ends are included
    high: int | None = None
    others: tuple[str, ...] = ()  # the rest of an arc, as Y is in `(X, Y): v`
    said: str = ""  # all that follows the sign, as written; empty in `X=`, which clears X

    @property
    def bounded(self) -> bool:
        """Whether it gives bounds, and not a list of values."""
        return self.low is not None or self.high is not None

    def admits(self, number: int) -> bool:
        """Whether a claim of bounds allows this number."""
        above = self.low is None or self.low <= number
        return (above and (self.high is None or number <= self.high)) == self.holds


def says_none(text: str) -> bool:
    """Whether the text says that there is no solution."""
    return _NONE.fullmatch(text.strip()) is not None


def says_no_proof(text: str) -> bool:
    """Whether the text says that the query does not follow."""
    return _NO_PROOF.fullmatch(text.strip()) is not None


def read_claim(text: str, names: Container[str] = ()) -> WrittenClaim | None:
    """`X=v`, `X != v, w`, `35 <= X`, `X in a..b`, `X = {…}` or `(X, Y): v`, in any spelling.

    `names` settles where the subject ends if it holds a sign itself, as "Isle - North" does.
    """
    text = " ".join(text.split())
    text = text if text.endswith("..") else text.removesuffix(".")
    if len(text) > MAX_CLAIM:
        return None
    signs = [sign for pattern in _SIGNS for sign in pattern.finditer(text) if sign.start()]
    known = [sign for sign in signs if text[: sign.start()].strip() in names]
    if not known and (bounds := _bounds(text)):
        return bounds
    if not signs:
        return None
    sign = (known or signs)[0]
    subject, said = text[: sign.start()].strip(), text[sign.end() :].strip()
    subject, *others = [subject] if known else _subjects(subject)
    claim = WrittenClaim(subject, holds=not sign["no"], others=tuple(others), said=said)
    if span := _SPAN.fullmatch(said):
        low, high = map(int, filter(None, span.groups()))
        return claim._replace(low=low, high=high)
    listed = "" if _NOTHING.fullmatch(said) else said.strip("{}[] ")
    return claim._replace(values=tuple(filter(None, _BETWEEN.split(listed))) or _lone(listed))


def _lone(word: str) -> tuple[str, ...]:
    """A value may itself be called "or"."""
    return (word,) if word.isalpha() else ()


def _subjects(text: str) -> list[str]:
    if domain := _DOMAIN_OF.fullmatch(text):
        return [(domain[1] or domain[2]).strip()]
    if text[:1] + text[-1:] not in ("()", "<>", "⟨⟩"):
        return [text]
    # A comma inside square brackets is part of a name, as in M[1,2].
    return [name.strip() for name in re.split(r"[,;](?![^\[]*\])", text[1:-1])]


def _bounds(text: str) -> WrittenClaim | None:
    if not (found := _BOUNDS.fullmatch(text)) or not (found[2] or found[4]):
        return None
    lows, highs = [], []
    for number, sign, before in ((found[1], found[2], True), (found[5], found[4], False)):
        if sign:
            strict = int(sign in ("<", ">"))
            if (sign in ("<", "<=", "=<", "≤")) == before:
                lows.append(int(number) + strict)
            else:
                highs.append(int(number) - strict)
    low, high = max(lows, default=None), min(highs, default=None)
    return WrittenClaim(found[3].strip(), low=low, high=high, said=text)
