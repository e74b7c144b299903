"""Maps written with brackets or signs: Python, sets of pairs, Prolog facts, A-B and A ≠ B."""

from __future__ import annotations

import re
from collections import Counter
from itertools import pairwise

from puzzles.maps.builder import SHAPES, Builder
from puzzles.text.passages import Passage, unclosed
from puzzles.text.source import Row, counted, quoted

MAX_DEPTH = 8
PAIRS = "()[]{}⟨⟩"
_OPENING = re.compile(
    r"\s*+(?:(?:[\w ]++|\"[^\"]*\"|'[^']*')\s*+[=:]\s*+)?(?:[\w.]+(?=\())?[(\[{⟨]"
)
_SIGN = r"<?-{1,2}>|<?=>|--|[→↔≠]|!=|<>|\\=|(?<=\s)-(?=\s)"
_DASH = re.compile(r"[\w']+-[\w']+")
_NAMED = re.compile(r"([^\W\d](?: *+\w)*+)\s*+(?:=(?!>)|:(?=.))\s*+|\"(\w+)\"\s*+:\s*+", re.S)
_CALL = re.compile(r"[^\W\d][\w.]*(?=\()")
_REGIONS = re.compile(r"V|X|(?i:vertices|nodes|regions|variables|states|countries|provinces)")
_BORDERS = re.compile(r"(?i:edges|borders|constraints|neighbou?rs|adjacency|graph|links)")
_COLOURS = re.compile(r"(?i:colou?rs?|domains?)")
_REMARK = re.compile(r"(?m)(?:^|(?<=[.,]))[ \t]*+(?:%|//).*|/\*(?s:(?!/\*).)*?\*/")
_ANGLED = re.compile(r"<(\w+, ?\w+)>")
_QUOTED = re.compile(r"""("[^"\n]*")|(?<![\w'])'([^'"\n]*)'(?!\w)""")


def read_nested(builder: Builder, rows: list[Row]) -> str:
    """The form's name, or nothing if the rows hold no brackets or signs of these forms."""
    bracketed = any(_OPENING.match(row.text) or _ANGLED.match(row.text) for row in rows)
    dashed = _is_dashed(rows)
    signed = 2 * sum(bool(re.search(_SIGN, row.text)) for row in rows) >= len(rows) > 0
    if not (bracketed or dashed or (signed and not _has_signs_in_names(rows))):
        return ""
    kept = {row.number: row.text for row in rows}
    lines = builder.source.lines
    text = "\n".join(kept.get(n, "").ljust(len(raw)) for n, raw in enumerate(lines, 1))
    whole = Passage(builder.source, text).rewritten(_REMARK)
    whole = whole.rewritten(_ANGLED, lambda match: f"({match[1]})")
    whole = whole.rewritten(_QUOTED, lambda match: match[1] or f'"{match[2]}"')
    bare = re.sub('"[^"\n]*"', "", whole.text)
    if "'" in bare and text.count("'") > bare.count("'") and re.search(r"(?<!\w)'\w+'", text):
        raise whole.error("a quote is never closed", "Put one on each side of each name.")
    if unclosed(bare):
        line = next((row.number for row in rows[::-1] if unclosed(row.text)), 0)
        raise builder.source.error("the brackets do not match", "Close each one.", line)
    reader = _Reader(builder)
    for statement in whole.split(r"\n|;|(?<=\))\s*+\."):
        reader.collection(statement, 0)
    return reader.finish(bracketed)


def _is_dashed(rows: list[Row]) -> bool:
    """A-B, B-C, unless those are two regions with hyphens in their names."""
    lines = [re.split(r"[\s,;]+", _unheaded(row.text).strip(" \t,;.")) for row in rows]
    lines = [line for line, row in zip(lines, rows, strict=True) if not _lists_regions(row.text)]
    words = [word for line in lines for word in line]
    if not words or not all(map(_DASH.fullmatch, words)):
        return False
    if any(len(line) != 2 for line in lines):
        return True
    ends = Counter(end for word in words for end in word.split("-"))
    short = all(len(end) < 3 for end in ends)
    return len(set(words)) == len(words) and (short or max(ends.values()) > 1)


def _unheaded(text: str) -> str:
    named = _NAMED.match(text.strip())
    return text.strip()[named.end() :] if named and _BORDERS.fullmatch(named[1] or "") else text


def _lists_regions(text: str) -> bool:
    named = _NAMED.match(text.strip())
    return bool(named and len(name := named[1] or "") > 1 and _REGIONS.fullmatch(name))


def _has_signs_in_names(rows: list[Row]) -> bool:
    """As in `Alpes - Provence, Occitanie`, where only some lines have the dash."""
    only_dashes = not any(re.search(_SIGN.rpartition("|")[0], row.text) for row in rows)
    bare = [row for row in rows if " - " not in row.text and re.search("[,:\t]", row.text)]
    return only_dashes and any(not _lists_regions(row.text) for row in bare)


class _Reader:
    def __init__(self, builder: Builder) -> None:
        self.builder = builder
        self.relations: dict[str, Passage] = {}  # the names of Prolog's facts
        self.listed: set[str] = set()
        self.colours: list[Passage] = []

    def finish(self, bracketed: bool) -> str:
        builder = self.builder
        if len(self.relations) > 1:
            first, second, *_ = self.relations
            cause = (
                f"both {first} and {second} relate two things, so it is unclear which is a border"
            )
            raise self.relations[second].error(cause, "Keep only the borders.")
        if self.colours:
            builder.set_colours(len(self.colours), self.colours[0].line)
        for name in builder.names.values() if self.listed else ():
            if name not in self.listed:
                builder.source.warn(f"{quoted(name)} is not in the list of regions, and is added")
        if self.relations:
            return "facts, each of which is a border"
        return "lists in brackets" if bracketed else "borders written with a sign between names"

    def collection(self, text: Passage, depth: int) -> None:
        """Entries parted by commas."""
        if depth > MAX_DEPTH:
            raise text.error(f"the nesting is deeper than the limit of {MAX_DEPTH} levels", SHAPES)
        if ":-" in text.text:
            raise text.error("a Prolog rule is not read as a map", "Keep only the facts.")
        parts = text.split(r"[,;\n]|(?<=\))\s*+(?=\()")
        marked = [part for part in parts if next(part.outside(f"{_SIGN}|[:=]"), None)]
        if marked and marked == parts[:1] and self._is_whole(parts):
            parts = [text.without(",")]  # A -> B, C
        for part in parts:
            self._entry(part, depth)

    def _is_whole(self, parts: list[Passage]) -> bool:
        named = _NAMED.match(parts[0].text)
        return bool(named or all(_is_name(part) for part in parts[1:]))

    def _entry(self, text: Passage, depth: int) -> None:
        named = _NAMED.match(text.text)
        name, body = (named[1] or named[2], text.cut(named.end())) if named else ("", text)
        assigned = bool(named and "=" in named[0])
        if named and _REGIONS.fullmatch(name) and (assigned or len(name) > 1):
            self.listed.update(self.builder.region(x.text, x.line) for x in _members(body))
        elif named and (_COLOURS.fullmatch(name) or (assigned and name == "D")):
            self.colours += _members(body)
        elif named and (assigned or _BORDERS.fullmatch(name) or _holds_pairs(body)):
            self.collection(body, depth + 1)
        elif colon := next(text.outside(":"), None):
            self._neighbours(text.cut(0, colon.start()), text.cut(colon.end()))
        elif next(text.outside(_SIGN), None):
            self._chain(text)
        elif (inner := text.after(_CALL).inside(PAIRS)) is not None:
            self._bracketed(text, inner, depth)
        elif all(map(_DASH.fullmatch, words := text.text.rstrip(".").split())):
            for one, other in (word.split("-") for word in words):
                self.builder.border(one, other, text.line)
        elif depth or len(words) > 1:
            raise text.error(
                f"{quoted(text.tidy)} is neither a border nor a region's entry", SHAPES
            )
        else:
            text.warn(f"{quoted(text.text)} stands alone, and is read as a region")
            self.builder.region(text.text, text.line)

    def _bracketed(self, text: Passage, inner: Passage, depth: int) -> None:
        call, members = _CALL.match(text.text), inner.split(",")
        flat = [_is_name(member) and not _DASH.fullmatch(member.text) for member in members]
        if text.text[0] == "(" or call:
            flat = list(map(_is_name, members))
        if len(members) == 3 and all(flat) and members[2].text.isdecimal():
            if members[0].text.isdecimal() and not call:
                raise text.error("three numbers are not a border", SHAPES)
            text.source.note("the number after a border is taken for its weight, and ignored")
            members = members[:2]
        if len(members) == 1 and call and flat[0]:
            if _COLOURS.fullmatch(call[0]):
                self.colours += members
            else:
                self.builder.region(members[0].text, text.line)
        elif len(members) == 2 and flat[0] and (flat[1] or members[1].inside(PAIRS) is not None):
            if call:
                self.relations.setdefault(call[0], text)
            self._neighbours(members[0], members[1], one=flat[1])
        elif members and all(flat):
            raise text.error(
                f"a border joins 2 regions, and this has {counted(len(members), 'name')}", SHAPES
            )
        else:
            self.collection(inner, depth + 1)

    def _neighbours(self, head: Passage, rest: Passage, *, one: bool = False) -> None:
        self.builder.region(head.text, line := head.line)
        for other in [rest] if one else _members(rest):
            self.builder.border(head.text, other.text, line)

    def _chain(self, text: Passage) -> None:
        ends = text.without(".").split(_SIGN)
        signs = [sign[0] for sign in text.outside(_SIGN)]
        alone = len(ends) == len(signs) == 1 and text.text.endswith((">", "→"))  # T ->
        if len(ends) <= len(signs) and not alone:
            raise text.error("this border lacks a region", SHAPES)
        if len(signs) > 1 and signs[0] in ("≠", "!="):
            text.warn("a chain of ≠ joins only neighbours, so its ends may share a colour")
        self.builder.region(ends[0].text, text.line)
        for one, other in pairwise(ends):
            listed = other.inside(PAIRS) is not None or "," in other.text
            self._neighbours(one, other, one=not listed and not _are_initials(other))


def _is_name(text: Passage) -> bool:
    return bool(re.fullmatch(r'"[^"]*"|[^()\[\]{}⟨⟩:=≠]+', text.text)) and not next(
        text.outside(_SIGN), None
    )


def _are_initials(text: Passage) -> bool:
    """`B C D` is a list, and `New York` a name."""
    return bool(re.fullmatch(r"[A-Z\d]{1,3}(?: +[A-Z\d]{1,3})+|\w(?: +\w)+", text.text))


def _holds_pairs(body: Passage) -> bool:
    """Whether `E: …` lists borders, and not the neighbours of E."""
    parts = (body.inside("{}[]") or body).split(",")
    pairs = [part.inside("(){}") for part in parts]
    ends = [pair.split(",") if pair else [] for pair in pairs]
    return len(parts) > 1 and all(len(two) == 2 and not _is_weight(two) for two in ends)


def _is_weight(two: list[Passage]) -> bool:
    return two[1].text.isdecimal() and not two[0].text.isdecimal()


def _members(text: Passage) -> list[Passage]:
    """The names in a list, a set, the keys of a dict, or (name, weight) pairs."""
    inner = text.after(_CALL).inside(PAIRS)
    if inner is not None and text.text.startswith(("set(", "list(")):
        inner = inner.inside(PAIRS) or inner
    listed = text if inner is None else inner
    found = []
    for member in listed.split(r"[,\s]" if _are_initials(listed) else "[,\n]"):
        two = pair.split(",") if (pair := member.inside("()[]")) else []
        if len(two) == 2 and _is_weight(two):
            member = two[0]
        elif text.text.startswith("{") and (colon := next(member.outside(":"), None)):
            member = member.cut(0, colon.start())
        if member.text.lower() not in ("none", "∅"):
            found.append(member)
    return found
