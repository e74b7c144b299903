"""What the judge of a tableau can find, and the sentences for it."""

from engine.findings import Ruling, doubtful, note, right, wrong
from tutor.study.phrasing import Sentences


class Grown(Ruling):
    """The rulings on a move in a tableau."""

    USED = right()
    CLOSED = right()
    OPEN = right()
    PICKED = note()
    CLOSED_ALREADY = note()
    NOTHING_NEW = doubtful()
    COULD_CLOSE = doubtful()
    BRANCHED_EARLY = doubtful()
    SAME_MEANING = doubtful()
    HIDDEN_CLASH = doubtful()
    NO_RULE = wrong("tableau", "no-rule")
    NOT_ABOVE = wrong("tableau", "other-branch")
    OTHER_BRANCH = wrong("tableau", "other-branch")
    NO_CLASH = wrong("tableau", "no-clash")
    CLOSED_BRANCH = wrong("tableau", "closed-branch")
    MISSED_CLASH = wrong("tableau", "missed-clash")
    UNFINISHED = wrong("tableau", "unfinished-branch")
    BRANCHED_A_STACK = wrong("tableau", "branched-a-stack")
    STACKED_A_BRANCH = wrong("tableau", "stacked-a-branch")
    KEPT_A_NEGATION = wrong("tableau", "kept-a-negation")
    LOST_NEGATION = wrong("tableau", "lost-negation")
    NEGATED_THE_WRONG_SIDE = wrong("tableau", "negated-the-wrong-side")
    OPPOSITE_CASES = wrong("tableau", "opposite-cases")
    ONE_CASE_ONLY = wrong("tableau", "one-case-only")
    SPLIT_THE_SIDES = wrong("tableau", "split-the-sides")
    LOST_A_PART = wrong("tableau", "lost-a-part")
    WRONG_RESULT = wrong("tableau", "wrong-result")


_MISAPPLIED = (
    "{rule:meaning}.",
    "?When {model:model}, line {number} is true yet no branch of yours fits.{true:if}",
    "?When {model:model}, line {number} is false yet a branch of yours fits.{false:if}",
)
SENTENCES: Sentences = {
    Grown.USED: "{rule:meaning}.",
    Grown.CLOSED: "{tableau,pair:closing}.",
    Grown.OPEN: "",
    Grown.PICKED: "",
    Grown.CLOSED_ALREADY: "That branch is closed already.",
    Grown.NOTHING_NEW: "That is the rule, but line {number} adds nothing new to any open branch.",
    Grown.COULD_CLOSE: "That is right, but the branch could have closed first, by {lit:lines}.",
    Grown.BRANCHED_EARLY: "That is right, but {lit:lines} does not branch. Used first, it "
    "is used once; now it may be needed on each side.",
    Grown.SAME_MEANING: "That means the same, but it is not one use of the rule. {rule:meaning}.",
    Grown.HIDDEN_CLASH: "They do clash, but show it: take them apart until one line negates "
    "another.",
    Grown.NO_RULE: "{tableau,number:cited} has no parts, so no rule applies.",
    Grown.NOT_ABOVE: "Line {number} is not above line {under}: it says nothing of that branch.",
    Grown.OTHER_BRANCH: "You cite {lit:lines}, on different branches, which are different cases.",
    Grown.NO_CLASH: (
        "{tableau,lower:cited} is not the negation of {tableau,upper:cited}.",
        "?Both hold when {model:model}.",
    ),
    Grown.CLOSED_BRANCH: "That branch is closed, so it has no model.",
    Grown.MISSED_CLASH: "{tableau,lit:closing}, so the branch has no model.",
    Grown.UNFINISHED: "{tableau,number:cited} is not used on this branch yet, and could still "
    "close it.",
    Grown.BRANCHED_A_STACK: ("You branched, but this rule stacks.", *_MISAPPLIED),
    Grown.STACKED_A_BRANCH: ("You stacked, but this rule branches.", *_MISAPPLIED),
    Grown.KEPT_A_NEGATION: ("Both negations go.", *_MISAPPLIED),
    Grown.LOST_NEGATION: ("A negation is lost.", *_MISAPPLIED),
    Grown.NEGATED_THE_WRONG_SIDE: ("The wrong side is negated.", *_MISAPPLIED),
    Grown.OPPOSITE_CASES: ("Those are the cases in which it fails.", *_MISAPPLIED),
    Grown.ONE_CASE_ONLY: ("There is a second case.", *_MISAPPLIED),
    Grown.SPLIT_THE_SIDES: ("Each branch needs both sides.", *_MISAPPLIED),
    Grown.LOST_A_PART: ("A part is lost.", *_MISAPPLIED),
    Grown.WRONG_RESULT: _MISAPPLIED,
}
