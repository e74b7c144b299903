"""What the judges of DPLL, CDCL and local search by hand can find, and the sentences for it."""

from engine.findings import Ruling, doubtful, note, right, wrong
from tutor.study.phrasing import Sentences


class Sat(Ruling):
    """The rulings that DPLL and CDCL by hand share."""

    DECIDED = right()
    FORCED = right()
    ALL_FORCED = right()
    MODEL = right()
    CONFLICT = right()
    RESTATED = note()
    PASSED_A_UNIT = doubtful()
    PASSED_A_PURE = doubtful()
    IDLE_GUESS = doubtful()
    ALREADY_SET = wrong("assignment", "already-assigned")
    WRONG_SIGN = wrong("propagation", "wrong-sign")
    CLAUSE_TRUE = wrong("propagation", "clause-already-true")
    NOT_IN_CLAUSE = wrong("propagation", "not-in-clause")
    NOT_UNIT = wrong("propagation", "not-unit")
    NO_UNIT = wrong("propagation", "not-unit")
    NOT_TRUE_YET = wrong("conclusion", "clause-not-true")
    NO_CONFLICT = wrong("conclusion", "no-conflict")
    GAVE_UP = wrong("conclusion", "gave-up-early")
    WRONG_CLAUSE = wrong("conclusion", "wrong-clause")


class Dpll(Ruling):
    """The rulings on pure symbols and backtracking."""

    PURE = right()
    BACKTRACKED = right()
    EXHAUSTED = right()
    IDLE_PURE = doubtful()
    MISSED_CONFLICT = wrong("backtracking", "missed-conflict")
    NO_CONFLICT = wrong("backtracking", "no-conflict")
    WRONG_DECISION = wrong("backtracking", "wrong-decision")
    BOTH_SIGNS = wrong("pure-symbol", "both-signs")
    WRONG_SIGN = wrong("pure-symbol", "wrong-sign")


class Cdcl(Ruling):
    """The rulings on a learned clause and the jump after it."""

    FIRST_UIP = right()
    LATER_UIP = right()
    JUMPED = right()
    OVER = note()
    NO_CONFLICT = wrong("learning", "no-conflict")
    MISSED_CONFLICT = wrong("learning", "missed-conflict")
    SEVERAL_AT_TOP = wrong("learning", "not-asserting")
    NONE_AT_TOP = wrong("learning", "not-asserting")
    NOT_NEGATED = wrong("learning", "not-negated")
    UNASSIGNED = wrong("learning", "unassigned-literal")
    NOT_DERIVED = wrong("learning", "not-derived")
    NOT_ENTAILED = wrong("learning", "not-entailed")
    JUMP_FIRST = wrong("backjump", "no-jump")
    NO_JUMP = wrong("backjump", "no-jump")
    TOO_SHORT = wrong("backjump", "too-short")
    TOO_FAR = wrong("backjump", "too-far")


class Flip(Ruling):
    """The rulings on a flip of local search."""

    GREEDY = right()
    OVER = note()
    NOISE = doubtful()
    PROVES_NOTHING = wrong("conclusion", "local-search-proves-nothing")
    STILL_FALSE = wrong("conclusion", "clause-not-true")
    MENDS_NONE = wrong("flip", "not-in-false-clause")
    NOT_IN_PICKED = wrong("flip", "not-in-false-clause")
    NOT_THE_BEST = wrong("flip", "not-the-best")
    MISSED_FREE = wrong("flip", "missed-free-flip")


_GUESS = "Level {level} opens with the guess that {literal:fact}."
_ONLY = "Only a clause with no true literal can force one."
_NOT_OPEN = (
    "?{cited} is not an open clause with {literal:bold}.",
    "?{uncited:if}No open clause holds {literal:bold}.",
    _ONLY,
)
_UNDERIVED = (
    "?From {denied:literals} alone, propagation reaches no conflict.",
    "?{empty:if}Propagation alone reaches no conflict.",
    "A cause is missing.",
)
_RIVAL = "Flipping {scores,symbol:effect}, but {scores,rival:effect}."
SENTENCES: Sentences = {
    Sat.DECIDED: _GUESS,
    Sat.FORCED: "{lit:labels} has only {literal:bold} left.",
    Sat.ALL_FORCED: "Unit clauses force {literals:literals}.",
    Sat.MODEL: "That is a model.",
    Sat.CONFLICT: "{number:label} is false.",
    Sat.RESTATED: "{literal:fact} already.",
    Sat.PASSED_A_UNIT: (
        _GUESS,
        "But {number,clause:cite} was a unit clause, and what it forces needs no guess.",
    ),
    Sat.PASSED_A_PURE: (_GUESS, "But {pure:symbol} was pure, and DPLL sets those first."),
    Sat.IDLE_GUESS: (_GUESS, "It is in no open clause, so it cannot help."),
    Sat.ALREADY_SET: "{literal:fact} already. Choose a symbol with no value.",
    Sat.WRONG_SIGN: "{number,clause:cite} has only {left:bold} left. If {literal:fact}, that "
    "clause is false.",
    Sat.CLAUSE_TRUE: _NOT_OPEN,
    Sat.NOT_IN_CLAUSE: _NOT_OPEN,
    Sat.NOT_UNIT: "{number,clause:cite} is not a unit clause: {others:either} could still make it "
    "true without {literal:bold}.",
    Sat.NO_UNIT: "No clause is unit: each open clause still has two or more literals left.",
    Sat.NOT_TRUE_YET: "{number:cite} is not true yet.",
    Sat.NO_CONFLICT: "No clause is false: each has a true literal, or one with no value yet.",
    Sat.GAVE_UP: "This conflict rests on a guess, so it rules out this branch only.",
    Sat.WRONG_CLAUSE: "{named} is not false, but {number:label} is.",
    Dpll.PURE: "{trail,literal:purity}",
    Dpll.BACKTRACKED: "The guess that {guess:fact} failed, so now {literal:fact}.",
    Dpll.EXHAUSTED: "There is nothing left to try.",
    Dpll.IDLE_PURE: "{literal:symbol} is in no open clause, so its value does not matter.",
    Dpll.MISSED_CONFLICT: "{number:cite} is false, and no further value can mend it. Backtrack.",
    Dpll.NO_CONFLICT: "No clause is false, so this branch may still hold a model. Carry on with "
    "it.",
    Dpll.WRONG_DECISION: "DPLL returns to the latest guess whose other value is untried, and that "
    "is {guess:bold}, not {literal:symbol}.",
    Dpll.BOTH_SIGNS: "{literal:symbol} has both signs in the open clauses: {same:cite} and "
    "{number:cite}.",
    Dpll.WRONG_SIGN: "{literal:symbol} is pure, but with the other sign, as in {number:cite}. The "
    "value that helps is {literal:value}.",
    Cdcl.FIRST_UIP: (
        "{uip:bold} is the first UIP.",
        "?The clause would be stronger, and still follow, without {spare:literals}.",
    ),
    Cdcl.LATER_UIP: "That is sound, though CDCL would stop at the first UIP, {uip:bold}.",
    Cdcl.JUMPED: "Back at level {level}, {number:label} is a unit clause.",
    Cdcl.OVER: "The conflict is at level 0, so the search is over.",
    Cdcl.NO_CONFLICT: "No clause is false, so there is nothing to learn from.",
    Cdcl.MISSED_CONFLICT: "{number,clause:cite} is false. Learn a clause from it first.",
    Cdcl.SEVERAL_AT_TOP: "It follows, but {top:literals} are from level {level}. After a jump more "
    "than one would be unset, so it would force nothing. Resolve on the latest, until one is left.",
    Cdcl.NONE_AT_TOP: "It has no literal from level {level}, so it is not about this conflict.",
    Cdcl.NOT_NEGATED: "{literal:bold} is true now, so this clause would allow the same conflict. A "
    "learned clause holds the opposite of each literal that is to blame.",
    Cdcl.UNASSIGNED: "{literal:symbol} has no value, so it played no part in the conflict.",
    Cdcl.NOT_DERIVED: _UNDERIVED,
    Cdcl.NOT_ENTAILED: (
        *_UNDERIVED,
        "Your clause would rule out a model.",
        "?One has {model:model}.",
    ),
    Cdcl.JUMP_FIRST: "{lit:labels} is false until you jump back. Give the level.",
    Cdcl.NO_JUMP: "{lit:labels} stays false until level {level} is undone. Name a lower level.",
    Cdcl.TOO_SHORT: "{lit:labels} has no literal from level {level}, so that decision played no "
    "part. It forces its literal at a lower level already, so jump further.",
    Cdcl.TOO_FAR: "At level {level}, {unset:literals} have no value, so {lit:labels} would force "
    "nothing.",
    Flip.GREEDY: "Flipping {scores,symbol:effect}.",
    Flip.OVER: "The search is over.",
    Flip.NOISE: (_RIVAL, "WalkSAT would make your flip only as a noise move."),
    Flip.PROVES_NOTHING: "Local search tries only some assignments, so it cannot show there is no "
    "model.",
    Flip.STILL_FALSE: "{number:cite} is false.",
    Flip.MENDS_NONE: "{symbol:symbol} is not in any false clause, so flipping it cannot mend one.",
    Flip.NOT_IN_PICKED: "{symbol:symbol} is not in {number:cite}, so flipping it cannot mend that.",
    Flip.NOT_THE_BEST: (_RIVAL, "GSAT takes the best gain."),
    Flip.MISSED_FREE: (_RIVAL, "A flip that breaks nothing is always taken."),
}
