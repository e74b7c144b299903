"""What the referee can find, and the sentences for it."""

from engine.findings import Ruling, doubtful, note, right, wrong
from tutor.study.phrasing import Advice, Sentences


class Refereed(Ruling):
    """The rulings on a move in Sudoku."""

    BY_A_STEP = right()
    IN_THE_SOLUTION = right()
    NOT_IN_THE_SOLUTION = right()
    SOLUTION_REMAINS = right()
    ROW = right()
    CONCEDED = right()
    PEN = note()
    PENCIL = note()
    AUTOMATIC = note()
    OWN_MARKS = note()
    WRITTEN_ALREADY = note()
    NO_SUCH_MARK = note()
    TAKES_NO_MARKS = note()
    MARKED = note()
    RUBBED_OUT = note()
    GIVEN_STAYS = note()
    NOTHING_TO_ERASE = note()
    ERASED = note()
    RULE = note()
    COLUMN_NUMBERS = note()
    MARK_REPEATS = doubtful()
    NO_SOLUTION = wrong("dead-end", "no-solution")
    HAS_A_SOLUTION = wrong("gave-up", "has-a-solution")
    CHANGED_GIVEN = wrong("broken-rule", "changed-given")
    CELL_FILLED = wrong("broken-rule", "cell-filled")
    IN_ROW = wrong("broken-rule", "repeat-in-row")
    IN_COLUMN = wrong("broken-rule", "repeat-in-column")
    IN_BOX = wrong("broken-rule", "repeat-in-box")
    REMOVED_EARLIER = wrong("dead-end", "removed-candidate")
    NO_COMPLETION = wrong("dead-end", "no-completion")
    FORCES_CONTRADICTION = wrong("dead-end", "forces-contradiction")
    STRUCK_DIGIT = wrong("lost-solution", "struck-digit")
    NEEDED = wrong("lost-solution", "removed-true-candidate")


_REPEAT = "{candidate:brief} breaks a rule: {unit:unit} already has a {digit}, in {other:cell}."
_NOWHERE = "{candidate:brief} breaks no rule yet, but it leads nowhere."
SENTENCES: Sentences = {
    Refereed.BY_A_STEP: "{entry:step}",
    Refereed.IN_THE_SOLUTION: "{candidate:fact} in {article} solution, though no single shows it "
    "yet.",
    Refereed.NOT_IN_THE_SOLUTION: "It is not in the solution, though no one pattern or chain shows "
    "that yet.",
    Refereed.SOLUTION_REMAINS: "A solution remains without it, though no one pattern or chain "
    "removes it.",
    Refereed.ROW: "{steps:#digit} written, all right.",
    Refereed.CONCEDED: "Yes.",
    Refereed.PEN: "Pen: a digit is written in the cell.",
    Refereed.PENCIL: "Pencil: a digit strikes an automatic mark, or toggles one of yours.",
    Refereed.AUTOMATIC: "The marks are kept for you.",
    Refereed.OWN_MARKS: (
        "The marks are your own.",
        Advice("With the pencil (p), digits make them."),
    ),
    Refereed.WRITTEN_ALREADY: "{candidate:fact} already.",
    Refereed.NO_SUCH_MARK: ("There is no such mark to remove.", Advice("Press u to undo a move.")),
    Refereed.TAKES_NO_MARKS: "{cell:cell} is filled in, so it takes no marks.",
    Refereed.MARKED: "{digit} is marked in {cell:cell}.",
    Refereed.RUBBED_OUT: "{digit} is rubbed out in {cell:cell}.",
    Refereed.GIVEN_STAYS: "{cell:cell} is a given, so it stays.",
    Refereed.NOTHING_TO_ERASE: "{cell:cell} has nothing to erase.",
    Refereed.ERASED: "{cell:cell} is erased.",
    Refereed.RULE: "That is a rule between rows.",
    Refereed.COLUMN_NUMBERS: "Those are the numbers of the columns.",
    Refereed.MARK_REPEATS: "Marked, but {unit:unit} already has a {digit}, in {other:cell}.",
    Refereed.NO_SOLUTION: "{clash:impossible}",
    Refereed.HAS_A_SOLUTION: "The grid can still be completed.",
    Refereed.CHANGED_GIVEN: "{candidate:fact}, a given.",
    Refereed.CELL_FILLED: "{candidate:fact} already. Erase it first.",
    Refereed.IN_ROW: _REPEAT,
    Refereed.IN_COLUMN: _REPEAT,
    Refereed.IN_BOX: _REPEAT,
    Refereed.REMOVED_EARLIER: (
        _NOWHERE,
        "That mark was removed earlier.",
        "?It went by {technique:technique}.",
        "?It went before the puzzle was set.{at_first:if}",
        Advice("Press w to see why."),
    ),
    Refereed.NO_COMPLETION: (
        _NOWHERE,
        "No way of filling in the rest has it. Singles alone do not show that.",
    ),
    Refereed.FORCES_CONTRADICTION: (
        _NOWHERE,
        "?It forces {forced:forced}.",
        "That leaves {need:emptied}.",
    ),
    Refereed.STRUCK_DIGIT: "{candidate:fact}.",
    Refereed.NEEDED: (
        "That breaks no rule, but the {digit} in {cell:cell} is needed.",
        "?{entry:step}",
        "?{unshown:if}Without it the grid cannot be completed.",
    ),
}
