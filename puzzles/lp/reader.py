"""Linear programs as courses write them, and CPLEX LP files, which differ little."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from fractions import Fraction
from itertools import islice, pairwise, takewhile

from engine.lp.program import TURNED, ZERO, Program, Row, Sense
from puzzles.lp.draft import INFINITE, LpDraft
from puzzles.lp.expressions import CONSTANT, MAX_WORK, RELATIONS, Expression, Token, fault
from puzzles.lp.mps import is_mps, read_mps
from puzzles.lp.statements import DECLARATIONS, HEADINGS, LpStatement, is_cplex, statements
from puzzles.text.source import Source, quoted, suggest

MAX_TEXT = 8_000_000  # characters
MAX_ROWS = 100_000
MAX_COMPARED = 500  # variables, among which look-alikes are pointed out
SHORTEST_STORY = 15  # words; an opening comment with fewer is only a title
_SENSES: dict[str, Sense] = {"<=": "<=", "<": "<=", ">=": ">=", ">": ">=", "=": "="}
_FILLERS = (",", "and", "is", "are", "all", "both")
_SETS = {"in { 0 , 1 }": "binary", "in Z": "integer", "in ℤ": "integer", "in sign": ""}


def read_program(source: Source) -> Program:
    """From any of the formats, which the content tells apart."""
    source.check_content(MAX_TEXT, "Use a smaller program.")
    if is_mps(source):
        return read_mps(source)
    draft = read_draft(source)
    if draft.objective is None:
        line = next((row.number for row in source.rows()), 0)
        raise source.error("there is no objective", "Start with a line such as: max 3x + 2y", line)
    if not draft.variables:
        raise source.error("the program has no variables", "Write it as: max 3x + 2y", 1)
    opening = takewhile(lambda text: text.startswith("#"), source.text.strip().split("\n"))
    story = [word for text in opening for word in text.lstrip("#").split()]
    return draft.program(" ".join(story) if len(story) >= SHORTEST_STORY else "")


def read_draft(source: Source, known: Sequence[str] = ()) -> LpDraft:
    """`known` variables count as mentioned already."""
    reader = _Reader(source)
    reader.draft.mention(known)
    for statement in statements(source, reader.cplex):
        reader.take(statement)
    reader.close()
    return reader.draft


class _Reader:
    def __init__(self, source: Source) -> None:
        self.source, self.draft, self.cplex = source, LpDraft(source), is_cplex(source)
        self.groups: list[tuple[Token | None, list[Row]]] = []  # a constraint's label and rows
        self.declared: list[tuple[str, Token]] = []
        self.of_all: set[str] = set()  # what has been declared of every variable
        self.lifted: dict[str, int] = {}  # variables with a bound in place of 0, and its line
        self.first: dict[str, Token] = {}
        self.exponents: list[Token] = []
        self.rows = 0
        self.work = 0  # lists and brackets multiply it, so the length of the text is no bound
        self.equated: Token | None = None  # the objective's name, if `=` follows it

    def take(self, statement: LpStatement) -> None:
        heading, start, words = statement
        for before, comma, after in zip(words, words[1:], words[2:], strict=False):
            joined = comma.text == "," and after.column == comma.column + 1
            if joined and before.kind == after.kind == "number" and words[-1].text != "}":
                cause = f"the comma in {before.text},{after.text} could mean several things"
                raise fault(
                    self.source, comma, cause, "Write 2.5 or 1000, or put a space after it."
                )
        if heading in ("max", "min"):
            self._objective(heading, start, words)
        elif heading in DECLARATIONS:
            self._declare(heading, words)
        else:
            for clause in _clauses(words):
                self._constraint(clause, heading == "bounds")

    def _sum(self, words: Sequence[Token], near: Token) -> dict[str, Fraction]:
        expression = Expression(self.source, words, near)
        terms = expression.read(MAX_WORK - self.work)
        self.work += expression.work
        for word in words:
            if word.kind == "name":
                self.first.setdefault(word.text, word)
            elif word.kind == "number" and "e" in word.text:
                self.exponents.append(word)
        self.draft.mention(filter(None, terms))
        return terms

    def _objective(self, heading: str, start: Token, words: list[Token]) -> None:
        draft = self.draft
        if draft.objective is not None:
            raise fault(self.source, start, "this is a second objective", "Keep one.")
        while len(words) > 1 and words[0].kind == "name" and words[1].text in (":", "="):
            self.equated = words[0] if words[1].text == "=" else self.equated
            draft.name, words = words[0].text, words[2:]
        terms = self._sum(words, start) if words or not self.cplex else {}
        draft.constant = terms.pop(CONSTANT, ZERO)
        draft.objective, draft.maximize = terms, heading == "max"

    def _declare(self, kind: str, words: Sequence[Token]) -> None:
        for word in words:
            if word.kind == "name" and (self.cplex or word.text not in _FILLERS):
                self.declared.append((kind, word))
            elif word.text not in _FILLERS:
                cause = f"{quoted(word.text)} is not a variable"
                raise fault(self.source, word, cause, f"Write: {kind} x, y")

    def _constraint(self, words: list[Token], bound: bool) -> None:
        label, written = None, words
        if len(words) > 2 and words[1].text == ":":
            label, words = words[0], words[2:]
        elif len(words) > 2 and words[0].kind == "number" and words[1].text == ")":
            words = words[2:]
        words, kind = _suffix(words)
        cuts = [n for n, word in enumerate(words) if word.text in RELATIONS]
        if kind and not cuts:
            named = [word for word in words if word.text not in _FILLERS]
            if not named and kind not in self.of_all:
                self.of_all.add(kind)
                self.declared.append((kind, Token("all", "", 0, 0)))
            self._declare(kind, words)
            return
        if not cuts:
            words = words or written
            self._sum(words, words[0])
            fix = suggest(words[0].text, HEADINGS, "Write a constraint as 2x + y <= 8.")
            raise fault(self.source, words[0], "this has no <=, >= or =", fix)
        if kind:
            self._declare(kind, [word for word in words if word.kind == "name"])
        sides = [words[a + 1 : b] for a, b in pairwise([-1, *cuts, len(words)])]
        rows = [
            row
            for cut, (left, right) in zip(cuts, pairwise(sides), strict=True)
            for one in _listed(left)
            for other in _listed(right)
            for row in self._compare(one, words[cut], other, bound, label)
        ]
        if any(word.text == "," for word in words) and not label:
            self.groups += [(None, [row]) for row in rows]
        elif rows:
            self.groups.append((label, rows))

    def _compare(
        self, left: list[Token], sign: Token, right: list[Token], bound: bool, label: Token | None
    ) -> Iterator[Row]:
        if sign.text in "<>" and not self.cplex:
            cause = "a linear program has no strict inequalities"
            raise fault(self.source, sign, cause, f"Write {sign.text}= instead.")
        sense = _SENSES[sign.text]
        if _infinite(left) or not any(word.kind == "name" for word in left):
            left, right, sense = right, left, TURNED[sense]
        terms = self._sum(left, sign)
        endless = _infinite(right)
        for name, factor in (
            {CONSTANT: Fraction(endless)} if endless else self._sum(right, sign)
        ).items():
            terms[name] = terms[name] - factor if name in terms else -factor
        side = -terms.pop(CONSTANT, ZERO)
        terms = {name: factor for name, factor in terms.items() if factor}
        if endless and sense != ("<=" if endless > 0 else ">="):
            raise fault(self.source, sign, "no number meets this bound")
        if len(terms) == 1:
            ((x, factor),) = terms.items()
            facing, end = sense if factor > 0 else TURNED[sense], side / factor
            if bound or endless or (not label and not self.cplex and (facing, end) == (">=", ZERO)):
                if facing != "<=":
                    self.draft.lower[x] = None if endless else end
                if facing != ">=":
                    self.draft.upper[x] = None if endless else end
                if facing == "<=" and end < 0 and x not in self.draft.lower:
                    self.lifted[x] = sign.line
                return
            if (facing, end) == (">=", ZERO) and not self.cplex:
                self.draft.lower[x] = ZERO
            elif not self.cplex and (end < 0 or (facing, end) == ("<=", ZERO)):
                self.lifted[x] = 0 if facing != "<=" or self.lifted.get(x) == 0 else sign.line
        if not endless:
            self.rows += 1
            if self.rows > MAX_ROWS:
                raise fault(self.source, sign, f"the limit is {MAX_ROWS:,} constraints")
            yield Row(terms, sense, side)

    def close(self) -> None:
        draft, source = self.draft, self.source
        self._label()
        free = {word.text for kind, word in self.declared if kind == "free"}
        for x, line in self.lifted.items():
            if x not in draft.lower:
                draft.lower[x] = None
                if line and x not in free:
                    source.warn(
                        f"{x} is read as having no lower bound; add {x} >= 0 if it has", line
                    )
        for kind, word in self.declared:
            if self.cplex and word.text:
                draft.mention([word.text])
            elif word.text and word.text not in draft.variables:
                cause = f"{quoted(word.text)} is in neither the objective nor a constraint"
                raise fault(source, word, cause, suggest(word.text, draft.variables))
            for x in [word.text] if word.text else draft.variables:
                if kind == "integer":
                    draft.integers.add(x)
                elif kind == "binary":
                    draft.binary(x)
                elif self.cplex or draft.lower.get(x) is None:
                    draft.lower[x] = None
                else:
                    raise fault(
                        source, word, f"{x} is free but also has a lower bound", "Keep one."
                    )
        if self.equated and self.equated.text in draft.variables:
            cause = f"{self.equated.text} names both the objective and a variable"
            raise fault(source, self.equated, cause, "Rename one of them.")
        if not self.cplex:
            self._doubt()

    def _label(self) -> None:
        taken = set()
        for label, _ in self.groups:
            if label and label.text in taken:
                raise fault(self.source, label, f"two constraints are called {quoted(label.text)}")
            taken.add(label.text if label else "")
        for place, (label, rows) in enumerate(self.groups, 1):
            name = label.text if label else f"c{place}"
            while not label and name in taken:
                name += "'"
            self.draft.rows += [row._replace(label=name) for row in rows]

    def _doubt(self) -> None:
        """Names that may be slips of the pen."""
        names = self.draft.variables
        seen: dict[str, str] = {}
        for name, word in islice(self.first.items(), MAX_COMPARED):
            key = name.lower().replace("_", "")
            if seen.setdefault(key, name) != name:
                self.source.warn(f"{seen[key]} and {name} are read as two variables", word.line)
            if len(name) < 9 and any(name[:n] in names and name[n:] in names for n in range(1, 8)):
                self.source.warn(f"{name} is read as one variable, not as a product", word.line)
        if any(re.fullmatch(r"e\d*", name) for name in names):
            for word in self.exponents:
                self.source.warn(
                    f"{word.text} is read as a number; put a space before e", word.line
                )


def _clauses(words: list[Token]) -> Iterator[list[Token]]:
    """A comma parts two constraints if there is a comparison on each side of it."""
    last = max((n for n, word in enumerate(words) if word.text in RELATIONS), default=0)
    start, related = 0, False
    for n, word in enumerate(words):
        related = related or word.text in RELATIONS
        if word.text in (",", "and") and related and n < last:
            yield words[start:n]
            start, related = n + 1, False
        elif word.text == "and" and n == start:
            start += 1
    if words[start:]:
        yield words[start:]


def _suffix(words: list[Token]) -> tuple[list[Token], str]:
    """Takes a declaration off the end of `x, y >= 0 and integer`, `z free` or `x in {0, 1}`."""
    for phrase, kind in _SETS.items() if any(w.text == "in" for w in words[-8:]) else ():
        if " ".join(word.text for word in words[-len(phrase.split()) :]) == phrase:
            words = words[: -len(phrase.split())]
            if kind:
                return words, kind
    kind = HEADINGS.get(words[-1].text.lower(), "") if len(words) > 1 else ""
    if kind not in DECLARATIONS or words[-2].text in ("+", "-", "*", *RELATIONS):
        return words, ""
    words = words[:-1]
    while words and words[-1].text in _FILLERS:
        words = words[:-1]
    return words, kind


def _listed(words: list[Token]) -> list[list[Token]]:
    """`x, y` stands for each of them; anything else, for itself."""
    names = words[::2]
    commas = len(words) % 2 and all(word.text in (",", "and") for word in words[1::2])
    return (
        [[name] for name in names] if commas and all(w.kind == "name" for w in names) else [words]
    )


def _infinite(words: Sequence[Token]) -> int:
    text = "".join(word.text for word in words[:3]).lower()
    if text.lstrip("+-") not in ("inf", "infinity"):
        return 0
    return -INFINITE if text[0] == "-" else INFINITE
