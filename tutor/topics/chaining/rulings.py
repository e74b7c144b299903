"""What the judges of chaining by hand can find, and the sentences for it."""

from engine.findings import Ruling, doubtful, note, right, wrong
from tutor.study.phrasing import Sentences


class Chained(Ruling):
    """The rulings on a step of forward or backward chaining."""

    FIRED = right()
    PURSUED = right()
    KNOWN = note()
    NO_GOAL = note()
    TRIED = doubtful()
    DOOMED = doubtful()
    NO_SUCH_RULE = wrong("chaining", "no-such-rule")
    BACKWARDS = wrong("fallacy", "affirming-the-consequent")
    NO_RULE = wrong("chaining", "no-rule")
    TOO_EARLY = wrong("chaining", "too-early")
    MISSING_PREMISE = wrong("chaining", "missing-premise")
    WRONG_DIRECTION = wrong("chaining", "wrong-direction")
    WRONG_HEAD = wrong("chaining", "wrong-head")


_MODEL = "?Make {true:model} true and the rest false: every sentence holds."
_UNREADY = "{number:written} cannot fire: it needs every premise, and {lit:unknown}.", _MODEL
_OTHER_HEAD = "{number:written} concludes {head}, but the goal is {goal}."
_PURSUED = "{number:written} concludes {head}.", "?{log:log}"
SENTENCES: Sentences = {
    Chained.FIRED: "{fired:fired}",
    Chained.PURSUED: _PURSUED,
    Chained.KNOWN: "That is known already.",
    Chained.NO_GOAL: "There is no goal left.",
    Chained.TRIED: "That rule has been tried for this goal. Pick another.",
    Chained.DOOMED: (
        *_PURSUED,
        "?{quiet:if}It will fail, though another rule would not.",
        "Pick a rule to prove {goal}.",
    ),
    Chained.NO_SUCH_RULE: "The knowledge base has no rule {premises:conjunction} ⇒ {head}.",
    Chained.BACKWARDS: (
        "{number:written} does not run backwards: knowing {known} says nothing of {head}.",
        _MODEL,
    ),
    Chained.NO_RULE: ("{lit:named} is not a fact, and no rule concludes it.", _MODEL),
    Chained.TOO_EARLY: _UNREADY,
    Chained.MISSING_PREMISE: _UNREADY,
    Chained.WRONG_DIRECTION: (_OTHER_HEAD, "It uses {goal}, and cannot prove it."),
    Chained.WRONG_HEAD: _OTHER_HEAD,
}
HAPPENINGS = {
    "proved": "{} is proved.",
    "failed": "{} has no rule left, and fails.",
    "loop": "That needs {}, which is already a goal: a loop.",
    "dead-end": "That needs {}, which has failed.",
}
