"""Try: type the next line of a conversion."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import chain, islice
from typing import Any

from engine.findings import Finding, Ruling, doubtful, note, right, wrong
from engine.logic.entailment import difference
from engine.logic.formula import Formula, Iff, conjoin, evaluate, symbols
from engine.logic.knowledge import KnowledgeBase
from engine.logic.rewriting.conversion import laws_needed, rewrites, units
from engine.logic.rewriting.judge import Application, RewriteJudgement, judge
from engine.logic.rewriting.shapes import CNF, Shapes, flattened, groups, is_normal, splice
from engine.logic.rewriting.slips import FAMILY, Miswritten, slips
from puzzles.text.source import Row, quoted, suggest
from puzzles.work.submissions import WorkLine
from tutor.draw.layout import Layout, above, beside
from tutor.draw.text import Size, Target, Text, counted, fill
from tutor.families.logic.laws import law_for
from tutor.families.logic.slips import slip_sentences
from tutor.families.logic.topic import written_line
from tutor.families.logic.writing import assignment_text, sentence_label, truth_text
from tutor.study.exercise import Exercise, Hint
from tutor.study.phrasing import Sentences
from tutor.study.reasons import Question
from tutor.topics.cnf import wording, working, written
from tutor.topics.cnf.reasons import is_misnamed, named_stages
from tutor.topics.cnf.view import ConversionState
from tutor.topics.cnf.working import WorkingLine

MAX_OTHERS = 40  # other sentences that a line is compared with
_KEYBOARD = str.maketrans(
    {"¬": "~", "∧": "&", "∨": "|", "⇒": "=>", "⇔": "<=>", "⊕": "xor", "↑": "nand", "↓": "nor"}
)


@dataclass(frozen=True)
class Rewrites:
    """The student's conversion so far. The last entry is the line to rewrite next."""

    entries: tuple[WorkingLine, ...]
    latest: tuple[Formula, ...]  # what each sentence has become
    current: int
    form: str
    written: int = 0
    listed: tuple[Formula, ...] = ()  # parts of the result, written out after it

    @cached_property
    def unfinished(self) -> list[int]:
        return [n for n, formula in enumerate(self.latest) if not is_normal(formula, self.form)]


class Rewritten(Ruling):
    """The rulings on a line of a conversion."""

    ONE_LAW = right()
    JOINED = right()
    UNCHANGED = note()
    PART = note()
    BACKWARDS = doubtful("", "backwards")
    LEAP = doubtful("", "several-steps")
    UNKNOWN_SYMBOL = wrong("copying", "unknown-symbol")
    WRONG_LAW = wrong("justification", "wrong-law")
    NOT_EQUIVALENT = wrong("equivalence", "not-equivalent")


_DIFFERS = "?With {model:assignment}, the line before is {was:truth} but yours is {now:truth}."
SENTENCES: Sentences = {
    Rewritten.ONE_LAW: "That is {moves:laws}.",
    Rewritten.JOINED: ("That is equivalent.", "?It applies {moves:laws}."),
    Rewritten.UNCHANGED: "That is the same line, apart from any order or brackets. Apply a law to "
    "one part.",
    Rewritten.PART: "That is one part of the result.",
    Rewritten.BACKWARDS: "That is equivalent, but it undoes {moves:laws}.",
    Rewritten.LEAP: "That is equivalent, but it skips steps: it takes {laws} laws at once.",
    Rewritten.UNKNOWN_SYMBOL: "The sentence has no symbol {symbol:unknown}",
    Rewritten.WRONG_LAW: "The line is right, but not its reason: the law used is {moves:laws}.",
    Rewritten.NOT_EQUIVALENT: ("That changes the meaning.", _DIFFERS),
    **slip_sentences(
        ("?{sure:if}Look at {part:part}.", "?{unsure:if}Perhaps in {part:part}."), (_DIFFERS,)
    ),
}


def _wrong(found: RewriteJudgement, before: Formula, line: Formula) -> Finding[Rewrites]:
    model = found.model or {}
    case = {"model": model, "was": int(evaluate(before, model)), "now": int(evaluate(line, model))}
    if not found.moves:
        return Rewritten.NOT_EQUIVALENT(**case)
    slip: Ruling = Miswritten[found.moves[0].name]
    return slip(part=found.moves[0].before, sure=found.certain, unsure=not found.certain, **case)


class Rewriting(Exercise[Rewrites]):
    """Try: convert a sentence. Each line must mean what the one before it does."""

    sentences = SENTENCES
    example = "(~A | B) & (~B | A)"
    typed = True

    def __init__(self, knowledge: KnowledgeBase, form: str, name: str, title: str) -> None:
        self.knowledge, self.form, self.name, self.title = knowledge, form, name, title
        self.units = tuple(units(knowledge.formulas, form))

    def start(self) -> Rewrites:
        return self._moved_on(Rewrites((), self.units, 0, self.form))

    def take_over(self, watched: Any) -> Rewrites | None:
        if not isinstance(watched, ConversionState) or not watched.entries:
            return None
        if watched.entries[0].formula is not self.units[0]:
            return None
        done = len(watched.done)
        latest = (*watched.done, watched.entries[-1].formula, *self.units[done + 1 :])
        return self._moved_on(Rewrites(tuple(watched.entries), latest, done, self.form))

    def invites(self, mistake: str) -> bool:
        """Whether the slips of that family can be made along the usual way."""
        met = (step.before for unit in self.units for step in rewrites(flattened(unit), self.form))
        families = {FAMILY[name] for part in islice(met, MAX_OTHERS) for name, _ in slips(part)}
        return mistake in families or mistake in ("brackets", "copying", "equivalence")

    def _moved_on(self, sheet: Rewrites) -> Rewrites:
        """To the next sentence, once this one is finished."""
        if sheet.entries and (sheet.current in sheet.unfinished or not sheet.unfinished):
            return sheet
        return self._turned_to(sheet, sheet.unfinished[0] if sheet.unfinished else 0)

    def _turned_to(self, sheet: Rewrites, number: int) -> Rewrites:
        whole = len(sheet.latest) != len(self.knowledge.sentences)
        earlier = (n for n, e in enumerate(sheet.entries) if e.sentence == number)
        entry = WorkingLine(
            sheet.latest[number], None if whole else number, max(earlier, default=None)
        )
        return Rewrites((*sheet.entries, entry), sheet.latest, number, self.form, sheet.written)

    def task(self, state: Rewrites) -> Text:
        if state.written and state.entries[-1].previous is not None:
            return "Type the next line."
        which = sentence_label(self.knowledge, state.current) if state.latest[1:] else "it"
        if state.latest[1:] and self.name == "definitions":
            which = f"the definition of {which}"
        if state.written:
            return f"Now {which}."
        return (
            f"Rewrite {which} into {self.form}: {wording.GOALS[self.form]}. Type the whole next "
            "line, using ~ & | => <=>. The up arrow copies the last one."
        )

    def draft(self, state: Rewrites) -> str:
        return str(state.entries[-1].formula).translate(_KEYBOARD)

    def transcribe(self, rows: Sequence[Row]) -> Iterable[Row]:
        rows = written.unwrapped(rows)
        return written.gathered(rows, self.knowledge, self.units) if self.form == CNF else rows

    def read(self, state: Rewrites, line: WorkLine) -> tuple[Formula, frozenset[str]]:
        """The sentence, and the stages of conversion that are named beside it."""
        named = named_stages(f"{line.text} {line.remark}", list(self.knowledge.symbols))
        return self._sentence(state, line), named

    def _sentence(self, state: Rewrites, line: WorkLine) -> Formula:
        formula, shape = written_line(line.text, self.knowledge).formula, Shapes()
        chained = isinstance(formula, Iff) and "≡" in line.text  # the last line, ≡, and the new one
        if chained and shape(formula.operands[0]) == shape(last := state.entries[-1].formula):
            return formula if difference(last, formula) is None else formula.operands[1]
        return formula

    def judge(self, state: Rewrites, move: tuple[Formula, frozenset[str]]) -> Finding[Rewrites]:
        line, named = move
        found = self._judge_line(state, line)
        moves = found.data.get("moves")
        if found.ruling is Rewritten.ONE_LAW and moves and is_misnamed(named, moves[0].name, line):
            return Rewritten.WRONG_LAW(found.state, moves=moves, credit=0.5)
        return found

    def _judge_line(self, state: Rewrites, line: Formula) -> Finding[Rewrites]:
        for name in symbols(line):
            if name not in self.knowledge.symbols:
                return Rewritten.UNKNOWN_SYMBOL(symbol=name)
        readings = [state, *self._readings(state, line)]
        for reading in readings:
            if difference(reading.entries[-1].formula, line) is None:
                return self._judged(reading, line)
        if not state.unfinished and self._lists_a_part(state, line):
            return Rewritten.PART(replace(state, listed=(*state.listed, line)))
        likeliest = (self._judged(one, line) for one in (*readings[:2], *readings[2:][-1:]))
        first = next(likeliest)
        named = (f for f in chain([first], likeliest) if f.ruling is not Rewritten.NOT_EQUIVALENT)
        return next(named, first)

    def _lists_a_part(self, state: Rewrites, line: Formula) -> bool:
        """Written work often ends by listing the clauses, one a line."""
        shape = Shapes()
        parts = (part for formula in state.latest for part in groups(flattened(formula), self.form))
        return shape(line) in map(shape, parts)

    def _readings(self, state: Rewrites, line: Formula) -> list[Rewrites]:
        """The line may restate another of the sentences, or all of them at once."""
        if len(state.latest) == 1:
            return []
        names = set(symbols(line))
        others = [n for n, unit in enumerate(self.units) if names <= set(symbols(unit))]
        whole = conjoin(state.latest)
        joined = Rewrites(
            (*state.entries, WorkingLine(whole, None)), (whole,), 0, self.form, state.written
        )
        turned = [self._turned_to(state, n) for n in others[:MAX_OTHERS] if n != state.current]
        return [*turned, joined]

    def _judged(self, state: Rewrites, line: Formula) -> Finding[Rewrites]:
        position, last = len(state.entries) - 1, state.entries[-1]
        found, entry = judge(last.formula, line), WorkingLine(line, last.sentence, position)
        if found.kind == "unchanged":
            return Rewritten.UNCHANGED(state)
        if found.kind == "one-step":
            name, path, before, after, _ = found.moves[0]
            entry = entry._replace(law=name, path=path, before=before, after=after)
        latest = (*state.latest[: state.current], line, *state.latest[state.current + 1 :])
        sheet = Rewrites(
            (*state.entries, entry), latest, state.current, self.form, state.written + 1
        )
        sheet = self._moved_on(sheet)
        if found.kind == "wrong":
            return _wrong(found, last.formula, line).plus(carried=sheet, lit=[("line", position)])
        if found.kind in ("one-step", "backwards"):
            ruling = Rewritten.ONE_LAW if found.kind == "one-step" else Rewritten.BACKWARDS
            return ruling(sheet, moves=found.moves, steps=found.kind == "one-step")
        laws = len(laws_needed(last.formula, self.form) - laws_needed(line, self.form))
        if found.moves or laws <= 2:
            return Rewritten.JOINED(sheet, moves=found.moves, steps=max(1, laws))
        return Rewritten.LEAP(sheet, laws=laws, skipped=laws - 1)

    def remaining(self, state: Rewrites) -> float:
        return sum(len(laws_needed(state.latest[n], self.form)) for n in state.unfinished) or 1

    def missing(self, state: Rewrites) -> str:
        return f"The last line is not yet in {self.form}, which is {wording.GOALS[self.form]}."

    say_assignment = staticmethod(assignment_text)

    def say_truth(self, value: int) -> Text:
        return truth_text(bool(value))

    def say_part(self, part: Formula) -> Text:
        return wording.part(part, 36)

    def say_unknown(self, name: str) -> Text:
        return f"{quoted(name)}. {suggest(name, self.knowledge.symbols)}".strip()

    def say_laws(self, moves: Sequence[Application]) -> Text:
        titles = [law_for(move.name, move.before).title for move in moves]
        return f"{titles[0]} twice" if titles[1:] == titles[:1] else ", then ".join(titles)

    def hints(self, state: Rewrites) -> Sequence[Hint]:
        formula = flattened(state.entries[-1].formula)
        rewrite = next(rewrites(formula, self.form), None)
        if rewrite is None:
            return []
        law = law_for(rewrite.law, rewrite.before)
        result = splice(formula, rewrite.path, rewrite.after)[0]
        marks = [("line", len(state.entries) - 1)]
        return [
            Hint(fill("Look at {}.", wording.part(rewrite.before, 140)), marks),
            Hint(f"By {law.title}, {law.left} becomes {law.right}.", marks),
            Hint(fill("The next line is {}.", wording.part(result, 170)), marks, str(result)),
        ]

    def finished(self, state: Rewrites) -> Text | None:
        if state.unfinished:
            return None
        if not state.written:
            return f"This is already in {self.form}."
        formula = flattened(state.entries[-1].formula)
        spare = next(rewrites(formula, self.form), None)
        more = (
            ""
            if spare is None
            else f" It could still be shortened, by {law_for(spare.law, spare.before).title}."
        )
        return f"{'All are' if state.latest[1:] else 'This is'} in {self.form}.{more}"

    def shortfall(self, state: Rewrites) -> str:
        if not state.listed or self.form != CNF:
            return ""
        lone = [f for f in state.latest if len(groups(flattened(f), CNF)) == 1]
        whole = difference(conjoin(state.latest), conjoin([*state.listed, *lone])) is None
        return "" if whole else "The conversion is right, but the closing list leaves out a clause."

    def scene(self, state: Rewrites, room: Size, cursor: Target) -> Layout:
        board = working.working_pane(state.entries, self.knowledge, {})
        side = working.laws_pane(self.form)
        if not state.unfinished:
            side = working.result_pane(list(map(flattened, state.latest)), self.form)
        tree = working.tree_pane(state.entries[-1].formula)
        if room.height >= 26 and room.width >= 110:
            return above(board, beside(side.sized(44), tree, size=room.height * 2 // 5 + 1))
        return above(board, beside(side, tree, size=8))

    def counters(self, state: Rewrites) -> Sequence[str]:
        left = [f"{counted(len(state.unfinished), 'sentence')} to go"] if state.latest[1:] else []
        return [counted(state.written, "line"), *left]

    def questions(self, state: Rewrites, target: Target) -> Sequence[Question]:
        return working.questions(state.entries, self.knowledge, self.form, target)
