"""What students write round their moves: numbers, remarks, headings and a conclusion."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable, Iterator
from functools import cached_property
from typing import NamedTuple, TypeVar

from engine.limits import Refused

T = TypeVar("T")
MAX_LINE = 2_000  # characters; a longer line is read only as it stands
MAX_LEADS = 3
MAX_CUTS = 8  # places at which a remark is sought
_NUMBERED = re.compile(
    r"(?i)\(?(?:(?:step|line|move)\s*)?(?P<label>\d{1,7})(?:\)[.:]?|\s*:(?!-)|\.(?!\d))\s*"
    r"|(?:step|line|move)\s*(?P<spelt>\d{1,7})\s+"
)
_NAMED = re.compile(r"\(?(?P<label>[A-Za-z]\d{1,7})(?:\s*:(?![-=])|[.)](?!\d))\s*")
_ANY_LABEL = re.compile(r"\(?(?P<label>[^\W\d][\w.]*)\s*:(?![-=])\s*|(?P<spelt>\d{1,7})\s+")
_WORDED = re.compile(r"[^\W\d]{3}[\w' ,¬∧∨⇒⇔-]{0,60}:(?![-=])\s*")  # "Remove the arrow:"
_LEAD = re.compile(
    r"(?i)\(?[a-h]\)\s+"
    r"|[•*]\s+|- (?=\w\w|\w\s*[=:]|\w (?:is|->) )"
    r"|(?:final\s+)?(?:answer|result|solution|conclusion|working|proof|[cdn]nf)\s*:\s*"
    r"|(?:so|then|therefore|thus|hence)\b[,:]?\s+|[∴⊢]\s*"
)
_ASIDE = re.compile(
    r"(?i)\s+(?:--?\s|//|[(\[](?=[^()\[\]]*[)\]]\.?$))|[,;]?\s+(?P<reason>because|since|as|by)\s"
)
_GAP = re.compile(r"[,;]?\s+(?=[^\W\d_]{4})|\s\s+(?=\w\w)")
_WORD = re.compile(r"\w+(?:(?<=\d),\d\w*)*'*")
_PROSE = re.compile(r"[\w\s.,:;'\"!?()/-]*")
_BINDING = re.compile(
    r"\s*+((?:[^=,;]|,(?=[\d, ]{1,20}\])){0,60}?[^=,;\s]\s*+(?:!=|≠|"
    r"=)\s*[^\s=,;]+)\s*(?:[,;]|and\s)?"
)
_HEADING = re.compile(r"(?i)(?:answers?|solutions?|proof|working|done|q\.?e\.?d)\.?|.*:")
_TITLE = re.compile(
    r"(?i)(?:goal|query|(?:to )?prove|(?:to )?show|student|date)\s*:"
    r"|(?:home ?work|hw|exercise|assignment|worksheet|problem|question|task) *#?\d+[a-z]?[.:]?$"
    r"|name: +(?-i:[A-Z]\w*(?: [A-Z][\w'-]*)*)$"
)
_TRUTH = re.compile(rf"(?i)\b({_WORD.pattern})\s*(?:=|\sis\s)\s*(true|false|[tf01])\b")
_DENIAL = re.compile(r"(?i)\b(?:no|not|cannot|never|false|fails?|wrong|impossible)\b|n't")
_INSTRUCTION = re.compile(r"(?i)(?:eliminate|remove|replace|move|push|distribute|apply) [^()]*")
_YES_OR_NO = re.compile(r"(?i)(?:^|(.*)[?:]\s*)(yes|no)(?:[.!]?$|, it (?:does|is)\b)")
_NOT = r"(?:\bnot|n't|\bnever)[ -]+(?:\w+ )?"
_CONSEQUENCE = r"(?:(?:logical|semantic|tautological) consequence\b|(?<!\bas a )consequence of\b)"
_ALWAYS = r"always true (?:when|whenever|if) (?:all )?(?:the )?(?:premises|kb|knowledge base)"
_DENIED = re.compile(r"(?i)\b(?:(?:not|n't) (?:true|the case|so)|false|wrong to say) that\b")
_OPPOSITES = {"entailed": "not-entailed", "solved": "unsatisfiable"}
_OPPOSITES |= {no: yes for yes, no in _OPPOSITES.items()}
_CONCLUSIONS = {  # the first that fits is meant
    "not-entailed": rf"{_NOT}(?:entail|follow|valid|prov|deriv|infer)|\binvalid|⊭|\|/=|!\|="
    rf"|\bcannot be (?:prov|deriv|infer)|\bno proof\b|(?:{_NOT}|\bno ){_CONSEQUENCE}"
    rf"|{_NOT}{_ALWAYS}|{_NOT}imply\b",
    "entailed": rf"\bentail(?:s|ed)\b|\bfollows\b|\bvalid\b|⊨|^KB\s*\|=|\b{_CONSEQUENCE}"
    rf"|\b{_ALWAYS}|\bno counter-?(?:example|model)",
    "unsatisfiable": rf"\bunsat|{_NOT}satisfiable|\bno (?:solution|model)|\bimpossible"
    r"|\bcan(?:not|'t) be (?:done|solved)",
    "solved": r"\bsatisfiable\b",
}
_ASKING = re.compile(r"(?i)\b(?:whether|if|show that|prove that|decide|determine|check|suppose)\b")
_PROPERTIES = {
    "valid": r"\b(?:valid\b|tautolog)",
    "contingent": r"\bcontingen",
    "contradictory": r"\bcontradict(?:ion|ory)\b",
}
_NUMBERS = ("zero", "one", "two", "three", "four", "five", "six", "seven", "eight", "nine", "ten")
_MANY = rf"(\d{{1,30}}|{'|'.join(_NUMBERS)})"
_COUNT = re.compile(
    rf"(?i)(?<!at least )(?<!at most )(?<!than )(?<!of )(?<![\w,.]){_MANY} (?:models|solutions)\b"
    rf"|\b(?:(?:has|is|exactly|only) (?=(?:1|one) (?:model|solution))|(?:models|solutions) ?[:=] ?"
    rf"|number of (?:models|solutions) is ){_MANY}\b(?! ?[,=])"
)


class WorkLine(NamedTuple):
    """One move, parted from what was written round it."""

    text: str
    label: str = ""  # the student's own number or name for the line, such as "3" or "R2"
    remark: str = ""  # such as "because of C2" or "(De Morgan)"


class LineReading(NamedTuple):
    """One way to take a line."""

    moves: list[WorkLine]
    rest: str = ""  # closing words that nothing marks as a remark
    likely: bool = False  # if no reading works, the last likely one says what is wrong


class Vocabulary:
    """A line that uses one of the puzzle's names is never taken for a remark."""

    def __init__(self, names: Callable[[], Iterable[str]] = tuple) -> None:
        self._names = names  # put off, as most lines are understood as they stand

    @cached_property
    def names(self) -> frozenset[str]:
        return frozenset(self._names())

    def is_foreign(self, text: str) -> bool:
        """Whether the text uses none of the puzzle's names."""
        words = _WORD.findall(text)
        return not any(
            word in self.names or (len(word) > 2 and word.lower() in self.names) for word in words
        )

    def unlabelled(self, text: str, *, numbered: bool = False) -> Iterator[LineReading]:
        """The line as it stands, and then with each label, bullet or leading word taken off.

        In `numbered` work, such as a proof, any name or bare number may be a label.
        """
        yield LineReading([WorkLine(text)], likely=True)
        label = ""
        for _ in range(MAX_LEADS if len(text) <= MAX_LINE else 0):
            lead = _NUMBERED.match(text) or _LEAD.match(text)
            if (
                not lead
                and not numbered
                and (worded := _WORDED.match(text))
                and self.is_foreign(worded[0])
            ):
                lead = None if _DENIAL.search(worded[0]) else worded
            if not lead and not label:
                lead = _NAMED.match(text)
                if numbered:
                    lead = lead or _ANY_LABEL.match(text)
                elif lead and not self.is_foreign(lead["label"]):
                    return
            if not lead or not (text := text[lead.end() :]):
                return
            found = next(filter(None, lead.groups()), "")
            label = label or found
            yield LineReading([WorkLine(text, label)], likely=numbered or self.is_foreign(found))

    def readings(self, text: str, *, numbered: bool = False) -> Iterator[LineReading]:
        """From the line as it stands to its barest form."""
        for reading in self.unlabelled(text, numbered=numbered):
            yield reading
        text, label, _ = reading.moves[0]
        if len(text) > MAX_LINE:
            return
        for body, rest in {text: "", text.rstrip("."): "", **self._without_remark(text)}.items():
            remark = text[len(body) :].strip(" .,;")
            if body != text:
                yield LineReading([WorkLine(body, label, remark)], rest)
            bindings = _BINDING.findall(body)
            if len(bindings) > 1 and not _BINDING.sub("", body):
                yield LineReading(
                    [WorkLine(one, label, remark) for one in bindings], rest, likely=True
                )

    def _without_remark(self, text: str) -> dict[str, str]:
        bodies = {}
        for aside in list(_ASIDE.finditer(text))[:MAX_CUTS]:
            words = _WORD.findall(text, aside.end())
            # Brackets and a dash may be part of the move, unless words follow them.
            worded = any(len(word) > 2 and self.is_foreign(word) for word in words)
            cites = text[-1] in ")]" and words and all(map(str.isdecimal, words))
            if aside["reason"] or worded or cites:
                bodies[text[: aside.start()]] = ""
        for gap in list(_GAP.finditer(text))[-MAX_CUTS:]:
            rest = text[gap.end() :]
            if _PROSE.fullmatch(rest) and self.is_foreign(rest) and not _DENIAL.search(rest):
                bodies.setdefault(text[: gap.start()], rest)
        return bodies

    def truth_values(self, text: str) -> dict[str, bool]:
        """Those that the text gives to symbols; none if it tells of several rows."""
        pairs = {(x, value[0] in "tT1") for x, value in _TRUTH.findall(text) if x in self.names}
        return dict(pairs) if len(dict(pairs)) == len(pairs) else {}

    def is_remark(self, text: str, *, heading: bool) -> bool:
        """Words alone. Only a heading, above the first move, may hold numbers."""
        if re.fullmatch(r"([-=_*~─])\1{2,}", text):
            return True
        text = re.sub(r"(?i)^(?:step|line)\s*\d+", "Step", text)
        if _INSTRUCTION.fullmatch(text.removeprefix("Step").lstrip(":.) ")):
            return self.is_foreign(text)
        if not _PROSE.fullmatch(text) or not self.is_foreign(text):
            return False
        if _HEADING.fullmatch(text):
            return True
        words = re.findall(r"[^\W\d_]{2,}", text)
        if heading:
            return len(text.split()) > 1 and any(len(word) > 3 or word.istitle() for word in words)
        return len(words) > 1 and not re.search(r"\d", text)


def understood(
    readings: Iterable[LineReading], read: Callable[[LineReading], T | None]
) -> tuple[LineReading, T]:
    """The first reading that `read` takes. It turns one down with None, or with Refused."""
    refusal = None
    for reading in readings:
        try:
            if (found := read(reading)) is not None:
                return reading, found
        except Refused as refused:
            refusal = refused if reading.likely or refusal is None else refusal
    raise refusal or Refused("that has none of the puzzle's symbols")


def is_heading(text: str) -> bool:
    """A title, or the task copied out. Either might otherwise pass for a move."""
    return _TITLE.match(text) is not None


def conclusion(text: str) -> str | None:
    """The status that a closing sentence claims, such as "not-entailed"."""
    if len(text) > MAX_LINE or text.endswith("?"):
        return None
    if (denied := _DENIED.search(text)) and (inner := conclusion(text[denied.end() :])):
        return _OPPOSITES[inner]
    if reply := _YES_OR_NO.match(text):
        asked, yes = conclusion(reply[1] or ""), reply[2].lower() == "yes"
        if asked in ("solved", "unsatisfiable"):
            return "solved" if yes == (asked == "solved") else "unsatisfiable"
        return "entailed" if yes == (asked != "not-entailed") else "not-entailed"
    return next((status for status, p in _CONCLUSIONS.items() if re.search(p, text, re.I)), None)


def is_instruction(text: str) -> bool:
    """Whether a line sets the question, rather than answers it."""
    return text.endswith(("?", ":")) or _ASKING.search(text) is not None


def properties(text: str) -> dict[str, int]:
    """What a closing sentence says: valid, contingent, contradictory (1 or 0), and a count."""
    if len(text) > MAX_LINE or is_instruction(text):
        return {}
    if denied := _DENIED.search(text):
        inner = properties(text[denied.end() :])
        return {name: 1 - held for name, held in inner.items() if name != "count"}
    said = {
        name: int(not found["no"])
        for name, words in _PROPERTIES.items()
        if (found := re.search(rf"(?i)(?P<no>{_NOT}|\b(?:neither|nor|no) (?:an? )?)?{words}", text))
    }
    if found := _COUNT.search(text):
        number = (found[1] or found[2]).lower()
        said["count"] = _NUMBERS.index(number) if number in _NUMBERS else int(number)
    return said
