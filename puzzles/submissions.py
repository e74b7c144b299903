"""What students write round their moves: numbers, remarks, headings and a conclusion."""

from __future__ import annotations

import re
from collections.abc import Collection, Iterator
from typing import NamedTuple

MAX_LINE = 2_000  # characters; a longer line is read only as it stands
MAX_CUTS = 8  # places at which a remark is sought
_LEAD = re.compile(
    r"(?i)(?:(?:step|line|move)\s*)?\(?\d{1,4}[.):]\s+"
    r"|(?:step|line|move)\s*\d{1,4}\s+"
    r"|[•*]\s+|- (?=\w\w|\w\s*[=:]|\w (?:is|->) )"
    r"|(?:final\s+)?(?:answer|result|solution|conclusion|working|proof|[cdn]nf)\s*:\s*"
    r"|(?:so|then|therefore|thus|hence)\b,?\s+"
)
_ASIDE = re.compile(
    r"(?i)\s+(?:--?\s|//|[(\[](?=[^()\[\]]*[)\]]\.?$))|[,;]?\s+(?P<reason>because|since|as|by)\s"
)
_GAP = re.compile(r"[,;]?\s+(?=[^\W\d_]{4})|\s\s+(?=\w\w)")
_WORD = re.compile(r"\w+(?:(?<=\d),\d\w*)*'*")
_PROSE = re.compile(r"[\w\s.,:;'\"!?()/-]*")
_BINDING = re.compile(r"\s*([^=,;]*?[^=,;\s]\s*(?:!=|≠|=)\s*[^\s=,;]+)\s*(?:[,;]|and\s)?")
_HEADING = re.compile(r"(?i)(?:answers?|solutions?|proof|working|done|q\.?e\.?d)\.?|.*:")
_TASK = re.compile(r"(?i)(?:goal|query|(?:to )?prove|(?:to )?show)\s*:")
_NOT = r"(?:\bnot|n't|\bnever)[ -]+(?:\w+ )?"
_CONCLUSIONS = {  # the first that fits is meant
    "not-entailed": rf"{_NOT}(?:entail|follow|valid)|\binvalid|⊭|\|/=|!\|=",
    "entailed": r"\bentail(?:s|ed)\b|\bfollows\b|\bvalid\b|⊨|^KB\s*\|=",
    "unsatisfiable": rf"\bunsat|{_NOT}satisfiable|\bno (?:solution|model)",
    "solved": r"\bsatisfiable\b",
}


class Reading(NamedTuple):
    moves: list[str]
    rest: str = ""  # closing words that nothing marks as a remark


class Vocabulary(NamedTuple):
    """A line that uses one of the puzzle's names is never taken for a remark."""

    names: Collection[str]

    def is_foreign(self, text: str) -> bool:
        words = _WORD.findall(text)
        return not any(
            word in self.names or (len(word) > 2 and word.lower() in self.names) for word in words
        )

    def readings(self, text: str) -> Iterator[Reading]:
        """From the line as it stands to its barest form."""
        yield Reading([text])
        if len(text) > MAX_LINE:
            return
        while (lead := _LEAD.match(text)) and text[lead.end() :]:
            yield Reading([text := text[lead.end() :]])
        for body, rest in {text: "", text.rstrip("."): "", **self._without_remark(text)}.items():
            if body != text:
                yield Reading([body], rest)
            bindings = _BINDING.findall(body)
            if len(bindings) > 1 and not _BINDING.sub("", body):
                yield Reading(bindings, rest)

    def _without_remark(self, text: str) -> dict[str, str]:
        bodies = {}
        for aside in list(_ASIDE.finditer(text))[:MAX_CUTS]:
            words = _WORD.findall(text, aside.end())
            # Brackets and a dash may be part of the move, unless words follow them.
            if aside["reason"] or any(len(word) > 2 and self.is_foreign(word) for word in words):
                bodies[text[: aside.start()]] = ""
        for gap in list(_GAP.finditer(text))[-MAX_CUTS:]:
            if _PROSE.fullmatch(rest := text[gap.end() :]) and self.is_foreign(rest):
                bodies.setdefault(text[: gap.start()], rest)
        return bodies

    def is_remark(self, text: str, *, heading: bool) -> bool:
        """Words alone. Only a heading, above the first move, may hold numbers."""
        if re.fullmatch(r"([-=_*~─])\1{2,}", text):
            return True
        text = re.sub(r"(?i)^(?:step|line)\s*\d+", "Step", text)
        if not _PROSE.fullmatch(text) or not self.is_foreign(text):
            return False
        if _HEADING.fullmatch(text):
            return True
        words = re.findall(r"[^\W\d_]{2,}", text)
        if heading:
            return len(text.split()) > 1 and any(len(word) > 3 for word in words)
        return len(words) > 1 and not re.search(r"\d", text)


def restates_task(text: str) -> bool:
    return _TASK.match(text) is not None


def conclusion(text: str) -> str | None:
    """The status that a closing sentence claims, such as "not-entailed"."""
    text = text[:MAX_LINE]
    return next((status for status, p in _CONCLUSIONS.items() if re.search(p, text, re.I)), None)
