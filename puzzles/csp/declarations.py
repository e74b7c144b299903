"""Variables and their domains as courses write them, without the word `var`."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Iterator
from typing import NamedTuple

from puzzles.text.passages import Passage, joined
from puzzles.text.source import Source, quoted

MAX_LISTED = 5_000
_NAME = r"""(?:[^\W\d]\w*'*|"[^"]+"|'[^']+')"""
_DOTS = r"(?:\.\.\.?|…)"
_OF = re.compile(
    rf"(?:(?i:dom(?:ain)?)|D)\s*[(\[]\s*({_NAME})\s*[)\]]"
    rf"|(?i:(?:the )?domains? (?:of|for)) ({_NAME})|(?i:dom(?:ain)?)_({_NAME})"
)
_SIGN = r"∈|\bin\b|:=|:|(?<![<>!=/])=(?![=<>])|\b(?:each )?(?:with|has|have) (?:the )?domains?\b:?"
_WORD = r"[-+]?[\w'\"…]+|\.\.\.?"
_RANGE = r"[-+]?\d+\s*(?:\.\.\.?|…)\s*[-+]?\d+"
_BARE = re.compile(rf"{_RANGE}|\d+ to \d+|(?:{_WORD})(?:\s*,\s*(?:{_WORD}))+")
_PLAIN_LIST = re.compile(rf"(?:{_WORD})(?:[\s,]+(?:{_WORD}))*|\d+\s*-\s*\d+")
_EVERY = re.compile(
    r"\(?(?:for )?\b(?:all|each|every)\b(?: of the)?(?: variables?| [ijkxvX]\b)?\)?", re.I
)
_INDEXES = ("i", "j", "k", "x", "v", "X", "Xi", "xi", "X_i", "x_i", "Vi", "V_i")
_LIST_NAMES = ("X", "V")
_RELATION = re.compile(r"[=<>≠≤≥∉⟨]|\w\(|\{\s*\(|^\(")


class Declaration(NamedTuple):
    """Variables that share a domain."""

    names: list[Passage]
    values: Passage


class _Entry(NamedTuple):
    """`names = values`, before it is known what the names stand for."""

    names: list[Passage]  # none for a domain that all share
    sign: str
    values: Passage
    written: Passage


class Declarations:
    """Gathers what is said of variables, and then matches them with their domains."""

    def __init__(self, source: Source) -> None:
        self.source = source
        self.listed: list[Passage] = []
        self.entries: list[_Entry] = []
        self.restrictions: list[_Entry] = []  # `A ∈ {1, 2}` under "Constraints"

    def __bool__(self) -> bool:
        return bool(self.listed or self.entries)

    def take(self, section: str, line: Passage) -> Iterator[Passage]:
        """Keep what the line declares, and give back the rest."""
        if section == "variables" and self._list(line):
            return
        if section == "domains":
            line = line.rewritten(_EVERY).cut()
            line = line.after(re.compile(_SIGN)).without(",")
            if _is_values(line) or _PLAIN_LIST.fullmatch(line.text):
                self._add(_Entry([], "=", line, line))
                return
        for clause in line.split(";"):
            parts = [clause] if _entry(clause, section) else _regrouped(clause.split(","))
            entries = [_entry(part, section) for part in parts]
            if not any(entries):
                yield clause
                continue
            for part, entry in zip(parts, entries, strict=True):
                if entry is None:
                    yield part
                elif section == "constraints" and entry.sign in ("∈", "in"):
                    self.restrictions.append(entry)
                else:
                    self._add(entry)

    def _list(self, line: Passage) -> bool:
        entry = _entry(line, "")
        if entry and entry.sign == "=" and [n.text for n in entry.names] in (["X"], ["V"]):
            line = entry.values
        elif entry or next(line.outside(f"{_SIGN}|[<>≠≤≥]"), None):
            return False
        self.listed += _names(line)
        return True

    def _add(self, entry: _Entry) -> None:
        inner = entry.values.inside()
        if inner and next(inner.outside(_SIGN), None):  # D = {A: {1, 2}, B: {3}}
            for rest in self.take("domains", inner):
                raise rest.error(f"{quoted(rest.tidy)} is not a domain", "Write A: {1, 2}.")
        else:
            self.entries.append(entry)

    def resolve(self, statements: list[Passage]) -> list[Declaration]:
        """A second domain for a variable is a constraint, and joins the statements."""
        if not (self or self.restrictions):
            return []
        self._find_list()
        listed = {_bare(name): name for name in self.listed}
        if len(listed) < len(self.listed):
            twice = Counter(map(_bare, self.listed)).most_common(1)[0][0]
            raise listed[twice].error(f"{twice} is listed twice", "Keep one of them.")
        known = set(listed) or {w for s in statements for w in re.findall(r"\w+'*", s.text)}
        numbered = _by_number(known)
        own: dict[str, Declaration] = {}
        shared: list[_Entry] = []
        for place, entry in enumerate((*self.entries, *self.restrictions)):
            late = place >= len(self.entries)
            names = [] if listed and self._is_of_all(entry) else entry.names
            for name in [_owner(n, known, numbered, bool(listed)) for n in names] or [None]:
                if name is None:
                    shared.append(entry)
                elif _bare(name) in own or (late and shared):
                    statements.append(_restriction(name, entry))
                elif listed and _bare(name) not in listed:
                    fix = "Add it to them, or check its spelling."
                    raise name.error(f"{quoted(name.text)} is not among the variables", fix)
                else:
                    own[_bare(name)] = Declaration([name], entry.values)
        self.source.note("read as variables, domains and constraints")
        if not listed and shared:
            fix = "List them, as in Variables: A, B, C."
            raise shared[0].written.error("this domain belongs to no variables", fix)
        return self._share(listed, own, shared) if listed else list(own.values())

    def _is_of_all(self, entry: _Entry) -> bool:
        """Whether this is `D = …` for all the variables, though one of them may be called D."""
        if entry.sign != "=" or [name.text for name in entry.names] != ["D"]:
            return False
        named = {_bare(name) for other in self.entries for name in other.names}
        return len(self.entries) == 1 or _names_domains(entry.values, named)

    def _find_list(self) -> None:
        """`X = {A, B}` lists the variables, unless A and B are values of other variables."""
        if self.listed or len(self.entries) < 2:
            return
        for entry in self.entries:
            inner = entry.values.inside("{}[]")
            if inner and [name.text for name in entry.names] in [[x] for x in _LIST_NAMES]:
                words = set(re.findall(r"\w+", inner.text))
                others = [other for other in self.entries if other is not entry]
                values = {w for other in others for w in re.findall(r"\w+", other.values.text)}
                if not any(word[0].isdigit() for word in words) and words.isdisjoint(values):
                    self.listed, self.entries = _names(entry.values), others
                    return

    def _share(
        self, listed: dict[str, Passage], own: dict[str, Declaration], shared: list[_Entry]
    ) -> list[Declaration]:
        named = {_bare(name) for entry in self.entries for name in entry.names}
        shared = [e for e in shared if not _names_domains(e.values, named)]
        if len(shared) > 1:
            fix = "Name its variables, as in A, B ∈ {1, 2}."
            raise shared[1].written.error("this is a second domain for all the variables", fix)
        domains = [shared[0].values] * len(listed) if shared else []
        inner = shared[0].values.inside("{}[]()") if shared else None
        if shared and (inner or shared[0].values).text.startswith(("{", "[")):
            each = (inner or shared[0].values).split(",")
            if len(each) not in (1, len(listed)):
                cause = f"there are {len(each)} domains for {len(listed)} variables"
                raise shared[0].values.error(cause, "Give one for each, in their order.")
            domains = each * len(listed) if len(each) == 1 else each
        found = []
        for place, (key, name) in enumerate(listed.items()):
            if key not in own and not domains:
                raise name.error(f"{key} has no domain", f"Add a line such as {key} ∈ {{1, 2}}.")
            found.append(Declaration([name], own[key].values if key in own else domains[place]))
        return found


def _bare(name: Passage) -> str:
    return name.text[1:-1] if name.text[0] in "\"'" else name.text


def _is_values(text: Passage) -> bool:
    inner = text.inside("{}[]")
    if inner is None:
        return bool(_BARE.fullmatch(text.text))
    is_table = bool(re.match(rf"(?:{_OF.pattern}|{_NAME})\s*(?:{_SIGN})\s*[{{\[]", inner.text))
    return is_table or bool(inner and not _RELATION.search(inner.text))


def _entry(part: Passage, section: str) -> _Entry | None:
    signs = list(part.outside(_SIGN))
    if not signs:
        return None
    values = part.cut(signs[-1].end())
    if not _is_values(values) and not (section == "domains" and _PLAIN_LIST.fullmatch(values.text)):
        return None
    if len(signs) > 1 and any(sign[0] != "=" for sign in signs):
        return None
    names = part.cut(0, signs[-1].start()).split(r",\s*and\b|[,=]|\band\b")
    if not all(re.fullmatch(f"{_NAME}|{_DOTS}|{_OF.pattern}", name.text) for name in names):
        return None
    of_variables = all(_OF.fullmatch(name.text) or name.text[0] == "D" for name in names)
    if signs[-1][0] == "=" and not (section == "domains" or of_variables or values.inside("{}[]")):
        return None  # A = 1, 2
    return _Entry(_expanded(names), signs[-1][0], values, part) if names else None


def _regrouped(parts: list[Passage]) -> list[Passage]:
    """Names go with the declaration that follows them, as in `A, B ∈ {1, 2}, C ∈ {3}`."""
    groups: list[list[Passage]] = [[]]
    for part in parts:
        if groups[-1]:
            last = groups[-1][-1]
            groups[-1].append(Passage(part.source, ",", last.offset + len(last.text)))
        groups[-1].append(part)
        if not re.fullmatch(f"{_NAME}|{_DOTS}|{_OF.pattern}", part.text):
            groups.append([])
    return [joined(group) for group in groups if group]


def _names(text: Passage) -> list[Passage]:
    inner = text.inside("{}[]()")
    return _expanded((text if inner is None else inner).split(r",\s*and\b|\band\b|[,;\s]"))


def _expanded(names: list[Passage]) -> list[Passage]:
    """X1, …, X4 and A, …, D written out."""
    found: list[Passage] = []
    for place, name in enumerate(names):
        if not re.fullmatch(_DOTS, name.text):
            found.append(name)
            continue
        ends = " ".join(one.text for one in (*found[-1:], *names[place + 1 : place + 2]))
        if match := re.fullmatch(r"(\D+)(\d{1,9}) \1(\d{1,9})", ends):
            numbers = range(int(match[2]) + 1, int(match[3]))[: MAX_LISTED + 1]
            between = [f"{match[1]}{number}" for number in numbers]
        elif re.fullmatch("[A-Z] [A-Z]|[a-z] [a-z]", ends):
            between = [chr(code) for code in range(ord(ends[0]) + 1, ord(ends[2]))]
        else:
            raise name.error("it is not clear which names the dots stand for", "Write X1, …, X5.")
        found += [Passage(name.source, text, name.offset) for text in between]
        if len(found) > MAX_LISTED:
            raise name.error(f"the limit is {MAX_LISTED:,} variables", "Use fewer.")
    return found


def _by_number(names: set[str]) -> dict[str, list[str]]:
    """Names such as X1, under their numbers."""
    found: dict[str, list[str]] = {}
    for name in names:
        if match := re.fullmatch(r"\D+(\d+)", name):
            found.setdefault(match[1], []).append(name)
    return found


def _owner(
    name: Passage, known: set[str], numbered: dict[str, list[str]], listed: bool
) -> Passage | None:
    """The variable whose domain this names. None is every variable."""
    if match := _OF.fullmatch(name.text):
        name = name.cut(*match.span(match.lastindex or 0))
        return None if listed and name.text in _INDEXES and name.text not in known else name
    if name.text in known or name.text[0] != "D":
        return name
    rest = name.cut(2 if name.text.startswith("D_") else 1)
    if rest.text in known:
        return rest
    if not listed:
        return rest if name.text.startswith("D_") and rest else name
    if not rest or rest.text in _INDEXES:
        return None
    if len(same := numbered.get(rest.text, [])) == 1:  # D1 is the domain of X1
        return Passage(name.source, same[0], name.offset)
    return name


def _names_domains(values: Passage, named: set[str]) -> bool:
    """Whether this is D = {D1, D2}, whose members are given elsewhere."""
    words = re.findall(r"\w+", values.text)
    return bool(words) and all(word[0] == "D" for word in words) and not named.isdisjoint(words)


def _restriction(name: Passage, entry: _Entry) -> Passage:
    if entry.sign not in ("∈", "in"):
        raise name.error(f"{name.text} is given two domains", "Keep one of them.")
    return Passage(name.source, f"{name.text} ∈ {entry.values.text}", name.offset)
