"""What students write about a linear program: points, rows, pivots, branches and conclusions."""

from __future__ import annotations

import re
from collections.abc import Iterable, Sequence
from fractions import Fraction

from engine.limits import Refused
from engine.lp.judges.corners import CornerMove
from engine.lp.judges.nodes import NodeMove
from engine.lp.judges.pivots import Choice, NewRow, Stop
from engine.lp.program import TURNED, ZERO, Point, Program, Row, Sense, Status, limit
from engine.lp.tableau import Tableau
from puzzles.lp.expressions import CONSTANT, RELATIONS, Expression, tokens
from puzzles.text.source import InputError, Source, plain, quoted, suggest

MAX_LENGTH = 2_000
NUMBER = r"[+-]?(?:[0-9]{1,40}/[0-9]{1,40}|[0-9]{0,40}\.[0-9]{1,40}|[0-9]{1,40})"
_PAIR = re.compile(rf"\(\s*({NUMBER})\s*[,;]\s*({NUMBER})\s*\)")
_CORNER = re.compile(rf"{_PAIR.pattern}(?:\s*=\s*{NUMBER})?")
_BINDING = re.compile(rf"(?<![\w'])([^\W\d][\w']*)\s*\*?\s*=\s*({NUMBER})(?![\w/])")
_NAME = re.compile(r"[^\W\d][\w']*")
_STATUSES: dict[Status, str] = {
    "unsatisfiable": r"infeasible|not feasible|no (?:feasible )?(?:solution|point|region)",
    "unbounded": r"unbounded",
    "solved": r"optim\w+|best|max\w*|min\w*",
}
_FILLER = (
    r"(?i)\b(?:the|it|is|are|at|and|so|with|where|when|of|gives|point|corner|vertex|value|"
    r"solution|program|problem|tableau|this)\b"
)
_ROLE = re.compile(
    r"(?i)(?P<enters>enter(?:s|ing)?|in)|leav(?:es?|ing)|out|(?:depart|exit)(?:s|ing)?"
)
_ABOUT_PIVOTS = re.compile(r"(?i)pivot|replaces|variable|on|for|basis|row|column")
_DIGITS = str.maketrans("₀₁₂₃₄₅₆₇₈₉", "0123456789")


def _tidy(text: str) -> str:
    if len(text) > MAX_LENGTH:
        raise Refused(f"the line is over the limit of {MAX_LENGTH:,} characters")
    return plain(text).translate(_DIGITS).strip()


def _fraction(text: str) -> Fraction:
    try:
        return Fraction(text)
    except ZeroDivisionError:
        raise Refused(f"{quoted(text)} divides by zero") from None


def _tolerance(numbers: Iterable[str]) -> Fraction:
    """Two decimal places or more may be a rounded or shortened fraction."""
    places = [len(text.partition(".")[2]) for text in numbers]
    return max((Fraction(9, 10 ** (n + 1)) for n in places if n >= 2), default=ZERO)


def _known(name: str, names: Sequence[str]) -> str:
    alike = [x for x in names if x.lower().replace("_", "") == name.lower().replace("_", "")]
    if name in names or len(alike) == 1:
        return name if name in names else alike[0]
    fix = suggest(name, names[:500], f"There are {', '.join(names[:12])}.")
    raise Refused(f"there is no variable {quoted(name)}", fix)


def read_report(program: Program, text: str, names: Sequence[str]) -> tuple[Status | None, Stop]:
    """A line such as `optimal at (2, 6), z = 36`, any part of which may be missing."""
    text, status = _tidy(text), None
    point: dict[str, Fraction] = {}
    value, tolerance = None, _tolerance(re.findall(NUMBER, text))
    if len(program.variables) == 2 and (pair := _PAIR.search(text)):
        point = dict(zip(program.variables, map(_fraction, pair.groups()), strict=True))
        heading = r"\(\s*{}\s*,\s*{}\s*\)\s*=".format(*map(re.escape, program.variables))
        text = re.sub(heading, "", text[: pair.start()]) + " " + text[pair.end() :]
    for name, number in _BINDING.findall(text):
        if name not in names and (
            name.lower() in (program.name.lower(), "z", "p", "c", "f")
            or re.fullmatch(_STATUSES["solved"], name.lower())
        ):
            value, text = (
                _fraction(number),
                text if len(name) < 3 or name == program.name else f"{text} best",
            )
        else:
            point[_known(name, names)] = _fraction(number)
    text = _BINDING.sub(" ", text)
    for claimed, pattern in _STATUSES.items():
        text, found = re.subn(rf"(?i)\b(?:{pattern})\b", " ", text)
        status = status or (claimed if found else None)
    if value is None and len(loose := re.findall(NUMBER, text)) == 1 and (point or status):
        value, text = _fraction(loose[0]), text.replace(loose[0], " ")
    rest = re.sub(rf"{_FILLER}|\b{re.escape(program.name)}\b|->|[\s,.:;=→⇒*]", "", text)
    if rest or not (status or point or value is not None):
        raise Refused(
            "that is neither a point nor a conclusion", "Write one as `(2, 6) = 36` or `optimal`."
        )
    return status, Stop(status or "solved", value, point, tolerance)


def listed_corners(text: str) -> list[str]:
    """`Corners: (0, 0), (3, 0) = 9 and (3, 1)` is three moves. Any other line is one."""
    corners = [match[0] for match in _CORNER.finditer(text[:MAX_LENGTH])]
    rest = re.sub(_FILLER, "", _CORNER.sub("", text[:MAX_LENGTH])).strip(" ,;:.{}").lower()
    listed = re.fullmatch(r"(?:(?:feasible )?(?:corners|vertices|points)\W*)*", rest)
    return corners if len(corners) > 1 and listed else [text]


def read_corner(program: Program, text: str) -> CornerMove:
    """A corner with its value, or the conclusion of the graphical method."""
    status, (_, value, point, tolerance) = read_report(program, text, program.variables)
    if len(point) == 1 or (
        not point and status in (None, "solved") and (not status or value is None)
    ):
        raise Refused(
            "both coordinates are needed", "Write `(2, 6)`, or `best (2, 6)` to conclude."
        )
    x, y = program.variables
    return CornerMove((point[x], point[y]) if point else None, value, status, tolerance)


def read_inequality(program: Program, text: str) -> Row:
    """The objective's name stands for the objective."""
    source = Source(_tidy(text))
    words = list(tokens(source.text, 0))
    cuts = [n for n, word in enumerate(words) if word.text in RELATIONS]
    senses: dict[str, Sense] = {"<=": "<=", ">=": ">=", "=": "="}
    if len(cuts) != 1 or words[cuts[0]].text not in senses:
        raise Refused("one <=, >= or = is needed", "Write it as x + y <= 8.")
    sign, terms = words[cuts[0]], dict.fromkeys((*program.variables, CONSTANT), ZERO)
    for side, part in ((1, words[: cuts[0]]), (-1, words[cuts[0] + 1 :])):
        try:
            read = Expression(source, part, sign).read()
        except InputError as fault:
            raise Refused(fault.cause, fault.fix) from None
        for name, factor in read.items():
            goal = {**program.objective, CONSTANT: program.constant}
            meant = goal if name == program.name else {name and _known(name, program.variables): 1}
            for x, share in meant.items():
                terms[x] += side * factor * share
    bound = -terms.pop(CONSTANT)
    row = Row({x: factor for x, factor in terms.items() if factor}, senses[sign.text], bound)
    if row.terms and not any(word.kind == "name" for word in words[: cuts[0]]):
        return Row({x: -factor for x, factor in row.terms.items()}, TURNED[row.sense], -bound)
    return row


def read_claim(program: Program, text: str) -> Row | Point:
    """What Why is asked about: an inequality, or a point."""
    if not _PAIR.search(text) and text.count("=") < 2:
        return read_inequality(program, text)
    point = read_report(program, text, program.variables)[1].point
    if missing := [x for x in program.variables if x not in point]:
        raise Refused(f"{missing[0]} has no value", "Give one for every variable.")
    return point


def read_pivot(
    tableau: Tableau, names: Sequence[Sequence[str]], text: str
) -> Choice | NewRow | Stop:
    """`names` has what each row may be called."""
    text, columns, program = (
        _tidy(text),
        tableau.form.columns[: tableau.width],
        tableau.form.program,
    )
    label = re.match(r"\|?\s*(-?[^\W\d][\w']*)\s*[:|=]?", text)
    entries = re.findall(r"[^\s,;|&\[\]()\\]+", text[label.end() if label else 0 :])
    row_like = not _PAIR.search(text) and all(re.fullmatch(NUMBER, entry) for entry in entries)
    if len(entries) > 1 and row_like:
        return _new_row(tableau, names, label and label[1], entries)
    sides, chosen = [], []
    for word in _NAME.findall(text):
        if word not in columns and (role := _ROLE.fullmatch(word)):
            sides.append(0 if role["enters"] else 1)
        elif word in columns or not (re.fullmatch(_FILLER, word) or _ABOUT_PIVOTS.fullmatch(word)):
            chosen.append(word)
    concludes = re.search("(?i)" + "|".join(_STATUSES.values()), text)
    if not sides and (concludes or _PAIR.search(text) or _BINDING.search(text)):
        return read_report(program, text, list(dict.fromkeys((*program.variables, *columns))))[1]
    if (
        not 0 < len(chosen) <= 2
        or len(sides) not in (0, len(chosen))
        or len(set(sides)) < len(sides)
    ):
        raise Refused(
            "that is no pivot, row or conclusion",
            "Write `x enters`, `s1 leaves`, `x: 1 0 1/2 | 4` or `optimal`.",
        )
    places = [tableau.form.place[_known(name, columns)] for name in chosen]
    if not sides:
        sides = [0, 1] if len(places) == 2 else [int(places[0] in tableau.basis)]
    by_side = dict(zip(sides, places, strict=True))
    return Choice(by_side.get(0), by_side.get(1))


def _new_row(
    tableau: Tableau, names: Sequence[Sequence[str]], label: str | None, entries: list[str]
) -> NewRow:
    row = None
    if label:
        exact = [n for n, known in enumerate(names) if label in known]
        alike = [
            n
            for n, known in enumerate(names)
            if label.lower().replace("_", "") in map(str.lower, known)
        ]
        if (row := next(iter(exact or alike), None)) is None:
            raise Refused(
                f"there is no row {quoted(label)}",
                f"There are {', '.join(known[0] for known in names)}.",
            )
    if len(entries) == tableau.width + 2 and entries[0] in ("0", "1"):  # a column for z itself
        entries = entries[1:]
    if len(entries) != tableau.width + 1:
        cause = f"a row has {tableau.width + 1} numbers, and this has {len(entries)}"
        raise Refused(cause, "Give one for each column, and the right side.")
    return NewRow(row, tuple(map(_fraction, entries)), tuple(_tolerance([e]) for e in entries))


def read_node_move(program: Program, text: str) -> NodeMove:
    """A move of branch and bound, and the node that it names if any."""
    text, node = _tidy(text), None
    if (found := re.search(r"(?i)\b(?:node\s*P?|P)(\d{1,6})\b\s*:?", text)) and found[0].strip(
        ": "
    ) not in program.variables:
        text, node = (text[: found.start()] + text[found.end() :]).strip(), int(found[1])
    words = re.sub(_FILLER, "", text.lower()).strip(" .,")
    if node is not None and words in ("", "go to", "visit"):
        return NodeMove("visit", node)
    if re.fullmatch(r"(?:(?:prune|close|fathom)\w*\W*)?(?:infeasible|no)", words):
        return NodeMove("infeasible", node)
    if re.fullmatch(r"(?:prune|close|fathom|cut)\w*(?:\W+by\W+bound)?|bound", words):
        return NodeMove("prune", node)
    if re.fullmatch(r"keep|whole|integer|integral|incumbent|new best", words):
        return NodeMove("keep", node)
    text = re.sub(r"(?i)^(?:branch|split)\b(?:\s+on\b)?\s*:?\s*", "", text)
    if _NAME.fullmatch(text):
        return NodeMove("branch", node, _known(text, program.variables))
    cuts = [read_inequality(program, part) for part in re.split(r",|;|\bor\b|\band\b", text)]
    if any(list(cut.terms.values()) != [1] or cut.terms != cuts[0].terms for cut in cuts):
        raise Refused("a branch bounds one variable", "Write it as `x <= 2 or x >= 3`.")
    (x,) = cuts[0].terms
    return NodeMove("branch", node, x, tuple(limit(x, cut.sense, cut.bound) for cut in cuts))
