"""The law that a student names beside a line of a conversion.

Courses divide and name the laws differently, so only the stage is compared.
"""

import re

from engine.logic.formula import Formula
from engine.logic.rewriting.judge import moves

_STAGES = {  # each with its laws, and the words that name it
    "arrows": (("biconditional", "implication"), r"\bimpl|conditional|arrow|\biff\b"),
    "negation": (("de-morgan", "double-negation"), r"morgan|negat(?!ion normal)|inward|\bdne?\b"),
    "distribution": (("or-over-and", "and-over-or"), r"distrib"),
    "inference": ((), r"modus|syllogism|by resolution"),
}
_STAGE_OF = {law: stage for stage, (laws, _) in _STAGES.items() for law in laws}


def named_stages(text: str, symbols: list[str]) -> frozenset[str]:
    """The stages of a conversion that a student's remark speaks of."""
    text = re.sub(r"(?i)\b(?:remov|elim)\w* *(?:<?[-=]>|[⇒⇔→↔])", "arrow", text)
    words = " ".join(word for word in re.findall(r"\w+", text) if word not in symbols).lower()
    return frozenset(stage for stage, (_, names) in _STAGES.items() if re.search(names, words))


def is_misnamed(named: frozenset[str], law: str, line: Formula) -> bool:
    """Some write beside a line the law that they will apply to it next, and that is let pass."""
    if not named or law not in _STAGE_OF or _STAGE_OF[law] in named:
        return False
    return not any(_STAGE_OF.get(move.name) in named for move in moves(line))
