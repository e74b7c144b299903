"""Try: choose the sentence and the rule, and close the branches."""

from __future__ import annotations

from collections.abc import Sequence
from random import Random
from typing import Any, NamedTuple

from engine.findings import Finding
from engine.limits import Refused
from engine.logic.entailment import find_model
from engine.logic.formula import Formula, Xor, conjoin, disjoin, evaluate
from engine.logic.knowledge import KnowledgeBase
from engine.logic.tableau.rules import ABSURDITIES, Branches, alike, expansion, opposites, slips
from engine.logic.tableau.search import choose
from engine.logic.tableau.tree import Tableau
from puzzles.work.submissions import WorkLine
from tutor.draw.layout import Layout, Pane, beside
from tutor.draw.text import Line, Size, Span, Target, Text, fill, wrap
from tutor.families.logic.writing import model_text
from tutor.study.exercise import Exercise, Hint
from tutor.study.reasons import Question
from tutor.topics.tableau import why
from tutor.topics.tableau.board import tableau_pane
from tutor.topics.tableau.moves import TableauMove, read_move
from tutor.topics.tableau.rulings import SENTENCES, Grown
from tutor.topics.tableau.view import side_width, tally


class Growing(NamedTuple):
    """The student's tableau so far."""

    tableau: Tableau
    picked: int = 0  # the first line of a pair


def written(branches: Branches) -> str:
    return " / ".join(", ".join(map(str, stack)) for stack in branches)


def choices(formula: Formula) -> list[Branches]:
    """The right result among the usual wrong ones, in an order that gives nothing away."""
    if (right := expansion(formula)) is None:
        return []
    offered = [right.branches]
    for _, wrong in slips(formula):
        if not any(alike(wrong, other) for other in offered):
            offered.append(wrong)
    Random(str(formula)).shuffle(offered)
    return offered


def _next_line(tableau: Tableau, leaf: int) -> int:
    """The line that Watch would use on this branch; with none left, its last."""
    present, due = tableau.formulas(leaf), tableau.due(leaf)
    chosen = choose((tableau.lines[n].formula for n in due), present.keys())
    return present[chosen] if chosen else next(iter(due), leaf)


def _misapplied(formula: Formula, given: Branches) -> Finding[Growing]:
    if (model := find_model(Xor(formula, disjoin(map(conjoin, given))))) is None:
        return Grown.SAME_MEANING()
    slip = next((name for name, wrong in slips(formula) if alike(wrong, given)), "wrong-result")
    true = evaluate(formula, model)
    return Grown[slip.upper().replace("-", "_")](model=model, true=true, false=not true)


class Building(Exercise[Growing]):
    """Try: build a tableau. Any order of rules is taken, though stacking first is advised."""

    sentences, words = SENTENCES, why
    name, title, example = "build", "build the tableau", "1: ~A / B"
    keys = (("1-4", "rule"), ("enter", "pair to close"), ("m", "model"))

    def __init__(self, knowledge: KnowledgeBase) -> None:
        self.knowledge = knowledge

    def start(self) -> Growing:
        return Growing(Tableau.planted(self.knowledge))

    def take_over(self, watched: Any) -> Growing | None:
        if isinstance(watched, Tableau) and not self.finished(state := Growing(watched.copy())):
            return state
        return None

    def task(self, state: Growing) -> Text:
        if state.picked:
            return [
                why.cited(state.tableau, state.picked),
                " is picked. Press Enter on its opposite.",
            ]
        return "Point at a line and choose what it gives, or close a branch."

    def read(self, state: Growing, line: WorkLine) -> TableauMove:
        return read_move(line.text, state.tableau, self.knowledge)

    def judge(self, state: Growing, move: TableauMove) -> Finding[Growing]:
        tableau, (verb, numbers, given) = state.tableau, move
        if verb == "pick":
            return Grown.PICKED(Growing(tableau, 0 if state.picked == numbers[0] else numbers[0]))
        if verb == "use":
            found = self._use(tableau, numbers[0], numbers[-1], given).plus(number=numbers[0])
        elif verb == "open":
            found = self._open(tableau, numbers[-1])
        else:
            found = self._close(tableau, tuple(sorted(set(numbers))))
        return found.plus(tableau=tableau)

    def _use(self, tableau: Tableau, number: int, under: int, given: Branches) -> Finding[Growing]:
        formula = tableau.lines[number].formula
        if (found := expansion(formula)) is None:
            return Grown.NO_RULE(lit=[number])
        if number not in tableau.branch(under):
            return Grown.NOT_ABOVE(under=under, lit=[number, under])
        rule, branches = found
        first = {leaf: tableau.formulas(leaf)[formula] for leaf in tableau.open_leaves(under)}
        leaves = [leaf for leaf in first if first[leaf] in tableau.due(leaf)]
        leaf = next((leaf for leaf in leaves if not tableau.clash(leaf)), next(iter(leaves), 0))
        fits, after = alike(given, branches), tableau.copy()
        # As written, unless double negations would then keep it from ever being taken apart.
        shorter = all(part.size < formula.size for stack in given for part in stack)
        if leaf:
            after.grow(leaf, number, given if shorter or not fits else branches)
        if not fits:
            return _misapplied(formula, given).plus(rule=rule, lit=[number], carried=Growing(after))
        if not leaf:
            return Grown.NOTHING_NEW()
        grown = next(after.open_leaves(leaf))
        point = grown if after.clash(grown) else _next_line(after, grown)
        if pair := tableau.clash(leaf):
            return Grown.COULD_CLOSE(Growing(after), lit=pair, point=point)
        due = ((n, expansion(tableau.lines[n].formula)) for n in tableau.due(leaf))
        stacking = [n for n, other in due if other and len(other.branches) == 1]
        if len(branches) > 1 and stacking:
            return Grown.BRANCHED_EARLY(Growing(after), lit=stacking[:1], point=point)
        return Grown.USED(Growing(after), rule=rule, point=point)

    def _close(self, tableau: Tableau, pair: tuple[int, ...]) -> Finding[Growing]:
        upper, lower = (tableau.lines[n].formula for n in (pair[0], pair[-1]))
        if pair[0] not in tableau.branch(pair[-1]):
            return Grown.OTHER_BRANCH(lit=pair)
        if len(pair) == 1 and upper not in ABSURDITIES:
            raise Refused("closing takes two lines", "Name a sentence and its negation: close 4 7.")
        if len(pair) == 2 and lower not in opposites(upper):
            if (model := find_model(upper, lower)) is None:
                return Grown.HIDDEN_CLASH()
            return Grown.NO_CLASH(upper=pair[0], lower=pair[1], model=model, lit=pair)
        if not (leaves := list(tableau.open_leaves(pair[-1]))):
            return Grown.CLOSED_ALREADY(Growing(tableau))
        (after := tableau.copy()).closed.update(dict.fromkeys(leaves, pair))
        return Grown.CLOSED(Growing(after), pair=pair, point=next(after.open_leaves(), None))

    def _open(self, tableau: Tableau, under: int) -> Finding[Growing]:
        if not (leaves := list(tableau.open_leaves(under))):
            return Grown.CLOSED_BRANCH(lit=[under])
        for leaf in leaves:
            if not tableau.clash(leaf) and not tableau.due(leaf):
                (after := tableau.copy()).complete = leaf
                return Grown.OPEN(Growing(after))
        if pair := tableau.clash(leaves[0]):
            return Grown.MISSED_CLASH(lit=pair)
        due = tableau.due(leaves[0])
        return Grown.UNFINISHED(number=due[0], lit=due)

    say_meaning = why.MEANINGS.get

    def say_lines(self, numbers: Sequence[int]) -> Text:
        return ("lines " if numbers[1:] else "line ") + " and ".join(map(str, numbers))

    def say_model(self, model: dict[str, bool]) -> Text:
        return model_text(model, 4)

    def hints(self, state: Growing) -> Sequence[Hint]:
        tableau = state.tableau
        leaf = next(tableau.open_leaves())
        look = Hint(f"Read up the branch that ends at line {leaf}.", [leaf])
        if pair := tableau.clash(leaf):
            move = f"close {' '.join(map(str, pair))}"
            return [
                look,
                Hint("Something on it is contradicted, so it can close.", pair[-1:]),
                Hint([why.closing(tableau, pair), "."], pair, move),
            ]
        if not tableau.due(leaf):
            return [
                look,
                Hint("No rule adds anything to it, and nothing on it clashes."),
                Hint("It stays open: read off its model.", [leaf], f"open {leaf}"),
            ]
        number = _next_line(tableau, leaf)
        rule, branches = expansion(tableau.lines[number].formula) or ("", ())
        return [
            Hint(
                [
                    "Use ",
                    why.cited(tableau, number),
                    ". Lines that do not branch go first." if len(branches) == 1 else ".",
                ],
                [number],
            ),
            Hint(f"{why.MEANINGS[rule]}.", [number]),
            Hint(
                fill("It gives {}.", why.result_text(branches)),
                [number],
                f"{number}: {written(branches)}",
            ),
        ]

    def finished(self, state: Growing) -> Text | None:
        tableau = state.tableau
        if tableau.complete or not any(tableau.open_leaves()):
            return why.verdict(self.knowledge, why.model_of(self.knowledge, tableau))
        return None

    def scene(self, state: Growing, room: Size, cursor: Target) -> Layout:
        tableau = state.tableau

        def menu(size: Size) -> list[Line]:
            rows: list[Text] = []
            if isinstance(cursor, int) and cursor in tableau.lines:
                formula = tableau.lines[cursor].formula
                offered = choices(formula)
                rows = [
                    [why.brief(formula), Span(" gives" if offered else " has no parts.", "dim")]
                ]
                for key, branches in enumerate(offered, 1):
                    kind = Span("stack " if len(branches) == 1 else "branch ", "dim")
                    rows.append([Span(f"{key} ", "key"), kind, why.result_text(branches)])
                rows.append("")
            rows += [
                [Span("enter", "key"), " on a line, then on its negation, closes"],
                [Span("m", "key"), " says the branch is finished and open"],
            ]
            return [piece for row in rows for piece in wrap(row, size.width, 2)]

        board = tableau_pane(
            tableau, {state.picked: "cause"}, next(tableau.open_leaves(), -tableau.complete)
        )
        return beside(board, Pane("Rule", menu, size=side_width(room) + 2))

    def press(self, state: Growing, key: str, cursor: Target) -> str | None:
        if not isinstance(cursor, int) or cursor not in state.tableau.lines:
            return None
        formula = state.tableau.lines[cursor].formula
        if key in ("enter", "space"):
            if formula in ABSURDITIES:
                return f"close {cursor}"
            return (
                f"close {state.picked} {cursor}"
                if state.picked not in (0, cursor)
                else f"pick {cursor}"
            )
        moves = {str(n): f"{cursor}: {written(b)}" for n, b in enumerate(choices(formula), 1)}
        return f"open {cursor}" if key == "m" else moves.get(key)

    def aim(self, state: Growing) -> Target:
        leaf = next(state.tableau.open_leaves(), 0)
        return _next_line(state.tableau, leaf) if leaf else None

    def counters(self, state: Growing) -> Sequence[str]:
        return tally(state.tableau)

    def questions(self, state: Growing, target: Target) -> Sequence[Question]:
        return why.questions(self.knowledge, state.tableau, target)
