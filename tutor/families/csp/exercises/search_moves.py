"""Reading the lines of a search done by hand, and the sentences for each ruling on them."""

import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from engine.csp.following import Followed
from engine.csp.restriction import Restriction
from engine.limits import Refused
from puzzles.text.source import Row
from puzzles.work.claims import SEPARATOR, says_none
from tutor.families.csp.model import Model
from tutor.study.phrasing import Advice, Sentences

WORDS = ("prune", "prune by hand", "prune for me", "stop")
_FAILS = r"[✗✘×✓✔]|x|ok|fail(?:s|ed|ure)?|conflicts?|clash(?:es)?|wipe-?out|dead[ -]end|rejected"
_MARKED = re.compile(rf"(?i)(.+?=\s*[^\s=]+?)[\s,:;(\[>→-]+(?:{_FAILS})(?!\w)(?!\s*=).*")
_BACK = re.compile(
    r"(?i)(?:dead[ -]end\W+)?(?:back ?(?:track|jump)\w*|jump(?: back)?|go back|back|undo)\b"
    r"(?:(?: from \S+)?(?: over \S+)? to| *[:→]| *->)? *(?P<target>[^=]*?)\.?"
)
_STUCK = re.compile(
    r"(?i)(?:\S+ (?:has )?)?no (?:\w+ )?(?:colou?r|value|row|digit|option)s?"
    r"(?: (?:left|fits?|works?|remains?|for \w+))*"
    r"(?:\W+(?:so )?|$)(?=$|back|jump|go back|undo|dead)"
)
_CONFLICTS = re.compile(
    r"(?i)(?:conf(?:lict)?s?(?:[ -]?set)?|cs)\b *(?:\((.+?)\)|(?:of|for)? *([^=:{]*?))"
    r" *(?:=|:|\bis\b|(?=\{)) *\{?([^{}]*)\}?\.?"
)
_DOMAIN = re.compile(r"([^\s,;{}][^,;{}]{0,200}?(?:\{[^{}]*\}|∅))[\s,;]*")
_ASSIGNS = re.compile(rf"(?i)[^\s=:]+ *= *[^\s=:,;{{]+(?: (?:{_FAILS}))?")
_ALL_FAIL = re.compile(
    r"(?i)([^\s=:]+) *= *(\w+(?:(?:, ?(?:and )?| and )\w+)+?)"
    r" (?:(?:all|both|each) )?(?:fail|clash)\w*"
)
_THEN = re.compile(
    r"(?:\d+[.)] *)?(?:(?:try|assign|set|after) +)?"
    r"([^\s=:]+ *= *[^\s=:,;{]+) *(?:[:;,]|->|→|=>) *(.+)"
)


class SearchMove(NamedTuple):
    """One line of a search done by hand, as it was read."""

    verb: str  # one of WORDS, or assign, domain, strike, back, conflicts or none
    said: Restriction = Restriction("")
    names: tuple[str, ...] = ()


def read_move(model: Model, text: str) -> SearchMove:
    if text.lower() in WORDS:
        return SearchMove(text.lower())
    if says_none(text):
        return SearchMove("none")
    if text.lower().strip(".!") in ("dead end", "dead-end", "fail", "failure", "wipeout"):
        return SearchMove("prune")
    if (stuck := _STUCK.match(text)) and not (text := text[stuck.end() :]):
        return SearchMove("prune")
    if back := _BACK.fullmatch(text):
        return SearchMove(
            "back", Restriction(back["target"] and model.find_variable(back["target"]))
        )
    if found := _CONFLICTS.fullmatch(text):
        whose = found[1] or found[2]
        members = (
            x.partition("=")[0] for x in re.split(rf"{SEPARATOR}| (?=[^\s=])(?<!= )", found[3])
        )
        names = tuple(model.find_variable(x) for x in members if x.strip(" ∅"))
        return SearchMove("conflicts", Restriction(whose and model.find_variable(whose)), names)
    text = re.sub(r"(?i)^(?:try|assign|set|choose|pick) +(?=[^=]*\w *=)", "", text)
    said = model.find_restriction(
        marked[1] if (marked := len(text) < 200 and _MARKED.fullmatch(text)) else text
    )
    if not said.holds:
        return SearchMove("strike", said)
    if said == Restriction(said.variable) and text.endswith("="):
        raise Refused("the value is missing", f"Write it like {model.example()}.")
    listed = len(said.values) != 1 or re.search(r"[{∈]|\bin\b|^D[_(]|^dom", text, re.I)
    return SearchMove("domain" if listed else "assign", said)


def _run_together(text: str) -> list[str]:
    """The moves of `X=1, Y=2, no value for Z, backtrack`, or of `Z = 1, 2, 3 all fail`."""
    if len(text) > 500:
        return []
    if failing := _ALL_FAIL.match(text):
        tried = (f"{failing[1]}={value}" for value in re.split(r", ?(?:and )?| and ", failing[2]))
        text = ", ".join(tried) + text[failing.end() :]
    parts = [part.strip() for part in re.split(SEPARATOR, text.rstrip("."))]
    remarks = [part for part in parts if not _ASSIGNS.fullmatch(part)]
    steps = failing or (remarks and len(parts) > 2)
    return (
        parts if steps and all(_STUCK.fullmatch(x) or _BACK.fullmatch(x) for x in remarks) else []
    )


def one_a_line(rows: Sequence[Row]) -> Iterator[Row]:
    """`A=1: B = {2, 3}, C = {2}` is three moves."""
    for row in rows:
        text, first = row.text, []
        if steps := _run_together(text):
            yield from (row._replace(text=one) for one in steps)
            continue
        if (then := _THEN.fullmatch(text)) and (_BACK.fullmatch(then[2]) or "{" in then[2]):
            first, text = [then[1]], then[2]
        domains = _DOMAIN.findall(text) if len(text) < 2000 and not _DOMAIN.sub("", text) else []
        yield from (row._replace(text=one) for one in (*first, *(domains or [text])))


_BECAUSE = "?{removal:removal}"
SENTENCES: Sentences = {
    Followed.ASSIGNED: "{variable,value:binding} is the next choice.",
    Followed.CLASHES: "That is tried next, and rejected. {clash:rejection}",
    Followed.EMPTIES: (
        "{variable,value:binding} is the next choice.",
        "?{shown:if}It leaves {emptied:name} with no {value_noun}.",
    ),
    Followed.NEVER_OPEN: "{variable,value:binding} fails at once: it was ruled out before the "
    "search began.",
    Followed.WENT_BACK: "The search goes back to {due:name}, and undoes all since.",
    Followed.EXHAUSTED: "There is nowhere left to go back to.",
    Followed.CONFLICT_SET: "That is the conflict set of {due:name}.",
    Followed.DOMAIN: "That is what {variable:name} has left.",
    Followed.STRUCK: (_BECAUSE, "?{plain:if}That goes."),
    Followed.PRUNED: "",
    Followed.HAND: "You strike out what each choice removes.",
    Followed.AUTOMATIC: "The pruning is done for you.",
    Followed.SAID: "",
    Followed.NOT_NEXT: "The next {noun} in the order is {due:name}.",
    Followed.NOT_FEWEST: "{mine:score}, but {best:score}. Fewer {value_noun}s wins.",
    Followed.LOWER_DEGREE: "{mine:score}, but {best:score}. More unassigned neighbours wins.",
    Followed.CONSTRAINS_MORE: "The least constraining {value_noun} comes first, and {other:value} "
    "takes only {least} from the neighbours of {variable:name}.",
    Followed.VALUE_SKIPPED: "{variable,other:binding} comes first, and it does not fail at once. "
    "The search cannot know where it leads until it tries.",
    Followed.PRUNED_VALUE: (
        "{variable:name} has lost {value:value}, so the search never tries it.",
        _BECAUSE,
    ),
    Followed.REPEATED: "{variable,value:binding} has been tried under these choices already.",
    Followed.MISSED_FAILURE: (
        "{due:name} has no {value_noun} now: its last one failed. The search stays with it until "
        "one works or none is left."
    ),
    Followed.NO_DEAD_END: (
        "This is no dead end.",
        "?{due:name} has a {value_noun} that does not fail at once.",
    ),
    Followed.TOO_FAR: "That goes back too far. The search stops at {due:name}, which has another "
    "{value_noun} to try.",
    Followed.TOO_SHORT: (
        "{target:name} is not in the conflict set, so the search jumps over it. Each failed "
        "{value_noun} is blamed on the oldest choice that rules it out."
    ),
    Followed.OVER: "The search has ended, so it makes no further assignment.",
    Followed.CONFLICT_MISSING: "{other:name} belongs in the conflict set of {due:name}: it ruled "
    "out a {value_noun} there, or at a dead end below.",
    Followed.CONFLICT_EXTRA: "{other:name} has ruled out no {value_noun} of {due:name}.",
    Followed.NOT_RESTORED: "{variable:name} has {value:value} again. Going back restores what the "
    "undone choices removed.",
    Followed.BEYOND_NEIGHBOURS: "{variable:name} keeps {value:value}. Forward checking prunes only "
    "what clashes with an assigned neighbour, and does not pass removals on.",
    Followed.HAS_SUPPORT: "{variable:name} keeps {value:value}: no constraint rules it out yet.",
    Followed.NO_INFERENCE: (
        "This algorithm removes nothing in advance. It tries each {value_noun}, and rejects those "
        "that clash.",
        Advice("Press a for one that prunes."),
    ),
    Followed.KEPT: ("{variable:name} no longer has {value:value}.", _BECAUSE),
}
