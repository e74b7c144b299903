"""Propositional problems in the TPTP library's `fof` and `cnf` forms."""

from __future__ import annotations

import re
from collections.abc import Iterator

from puzzles.logic.layout import LaidOut, Role
from puzzles.text.passages import Passage
from puzzles.text.source import quoted

_START = re.compile(r"\s*(?:fof|cnf|tff|thf|include)\s*\(")
_ENTRY = re.compile(r"(fof|cnf)\s*(?=\()")
_SIGN = re.compile(r"<~>|~\||~&")
_SIGNS = {"<~>": "⊕", "~|": "↓", "~&": "↑"}
_GIVEN = "axiom|hypothesis|definition|assumption|lemma|theorem|corollary|plain|negated_conjecture"
_FIRST_ORDER = re.compile(r"[!?]\s*\[|\w\(|!=|(?<![<=])=(?!>)")


def is_tptp(whole: Passage) -> bool:
    return bool(_START.match(whole.text))


def tptp_items(whole: Passage) -> Iterator[LaidOut]:
    """Each entry's formula. A conjecture is asked, and the rest are given."""
    whole.source.note("read as TPTP")
    for entry in whole.rewritten(_SIGN, lambda sign: _SIGNS[sign[0]]).split(r"\."):
        inner = entry.after(_ENTRY).inside("()") if _ENTRY.match(entry.text) else None
        fields = inner.split(",") if inner else []
        if len(fields) < 3:
            fix = "Each entry is like fof(name, axiom, p => q). Paste in any included file."
            raise entry.error(f"{quoted(entry.tidy)} is not a TPTP entry that is read", fix)
        name, role, formula = fields[:3]
        if match := _FIRST_ORDER.search(formula.text):
            fix = "Only propositional TPTP is read."
            raise formula.error("this is first-order logic", fix, match.start())
        asked = role.text in ("conjecture", "question")
        if not asked and not re.fullmatch(_GIVEN, role.text):
            raise role.error(f"{quoted(role.text)} is not a role", "Write axiom or conjecture.")
        yield LaidOut(formula, name.text.strip("'"), Role.ASKED if asked else Role.GIVEN)
