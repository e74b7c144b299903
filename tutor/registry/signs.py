"""What gives a kind's input away. Each topic lists its signs on its card."""

from __future__ import annotations

import re
from enum import IntEnum
from typing import NamedTuple

SENTENCES = "sentences"  # the family of the topics that read propositional logic


class Fit(IntEnum):
    """Only the kinds with the best fit are asked to read the text."""

    NONE = 0
    POSSIBLE = 1
    LIKELY = 2
    SURE = 3  # no other kind writes this


class Sign(NamedTuple):
    """Patterns are sought in the start of the text, without comments; ^ and $ are a line's."""

    fit: Fit
    pattern: str
    unless: str = ""

    def shows(self, text: str) -> bool:
        """Whether the text has the pattern, and nothing that rules the sign out."""
        found = re.search(self.pattern, text, re.MULTILINE)
        return bool(found and not (self.unless and re.search(self.unless, text, re.MULTILINE)))


DIMACS = r"(?i)^ *p +w?cnf\b|\A(?:c.*\n)*(?:-?\d+ +)+0$(?s:.*)(?:^| )-\d"
_CONNECTIVE = (
    r"[¬∧∨⇒→⊃⇔↔≡⊕↑↓⊢⊨∴&~]|[-=]>|>>|:-|\|=|/\\|\\/|^ *\?.*[^\W\d]|^ *(?:TELL\b|fof\(|cnf\()"
    r"|[^\W\d]\w*\)* *(?:\|+|\^| v ) *[-!(]*[^\W\d]|\b(?:And|Or|Not|Implication)\("
    r"|\\(?:neg|lnot|land|lor|wedge|vee|to|\w*arrow|vdash|models)\b"
)
OF_SENTENCES = (
    Sign(Fit.SURE, r"\b(?:in|into|to|the) [CDN]NF\b|(?:tive|negation) normal form", DIMACS),
    Sign(Fit.LIKELY, _CONNECTIVE),
    Sign(Fit.LIKELY, DIMACS),
    Sign(Fit.LIKELY, r"\{[^{}\n]*(?<![\w ])(?: *)[-!][^\W\d]"),  # a clause
    Sign(
        Fit.LIKELY,
        r"(?i)\b(?:and|or|not|implies|iff|xor|nand|nor|then|therefore)\b",
        r"\w{3} \w{4,} \w{4}",
    ),
    Sign(Fit.POSSIBLE, r"[^\W\d]"),
)
