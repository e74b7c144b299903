"""Try: derive the empty clause."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from functools import cached_property
from itertools import combinations
from typing import Any

from engine.findings import Finding
from engine.limits import Refused
from engine.logic.clausal import to_clauses
from engine.logic.clauses import Literal, as_clause, clause_formula, is_tautology
from engine.logic.entailment import difference, find_model
from engine.logic.formula import Formula, Not, conjoin, symbols
from engine.logic.knowledge import KnowledgeBase
from engine.logic.resolution import judge
from engine.logic.resolution.paper import Paper, Resolved, judge_clause, judge_given
from engine.logic.resolution.proof import (
    QUERY,
    ProofLine,
    ancestry,
    clashes,
    given_lines,
    premises,
    steps_in,
)
from engine.logic.resolution.search import model_of
from puzzles.text.source import quoted, suggest
from puzzles.work.submissions import WorkLine
from puzzles.work.workings import Written
from tutor.draw.layout import Layout, above, beside
from tutor.draw.text import Size, Span, Target, Text, advice, counted, fill, listing
from tutor.families.logic.proofs import proof_pane
from tutor.families.logic.writing import assignment_text, brief, model_pane, sentence_label
from tutor.study.exercise import Exercise, Hint, OpenPrompt
from tutor.study.reasons import Answer, Question
from tutor.topics.resolution import feedback, panes, why, wording
from tutor.topics.resolution.moves import ResolutionMove, read_move
from tutor.topics.resolution.view import Derivation

ENOUGH = 6  # derived clauses, after which hints admit that there is no proof
MOST_OWED = 24  # given clauses that a student is asked to write
NARROWEST = 28  # columns left to the panes beside long clauses


class Proving(Exercise[Paper]):
    """Try: derive the empty clause.

    Set the clauses up, or skip that by making any other move; then resolve.
    """

    sentences, words = feedback.SENTENCES, wording
    name = "prove"
    title = "find the proof"
    example = "2, 4: A | ~B"
    planner = staticmethod(judge.plan)
    keys = (("↑↓", "point"), ("enter", "pick or write"))

    def __init__(self, knowledge: KnowledgeBase) -> None:
        self.knowledge = knowledge
        self._plans: dict[frozenset[object], list[ProofLine] | None] = {}

    @cached_property
    def model(self) -> dict[str, bool] | None:
        return model_of(self.knowledge)

    @cached_property
    def _clauses_width(self) -> int:
        """By the given clauses alone, so that the panes stay put as the proof grows."""
        return panes.clauses_width(self.start().lines, self.knowledge)

    def start(self) -> Paper:
        return self._start

    @cached_property
    def _start(self) -> Paper:
        """A sentence that is a clause needs no setting up, and Tseitin's symbols are ours."""
        sources = dict(premises(self.knowledge.formulas, self.knowledge.query))
        lines = tuple(given_lines(list(sources.items())))
        plain = {n for n, source in sources.items() if n != QUERY and as_clause(source) is not None}
        owed = sorted((e for e in lines if e.origin not in plain), key=lambda e: e.origin != QUERY)
        ours = len(owed) > MOST_OWED or any(entry.names for entry in lines)
        first = Paper(lines).numbers.values()
        return Paper(lines, () if ours else tuple(e.id for e in owed if e.id in first))

    def _owed(self, state: Paper) -> tuple[str, Formula]:
        """How to claim the origin of the next clause to set up, and that sentence."""
        origin = state.lines[state.owed[0] - 1].origin or 0
        if origin == QUERY and self.knowledge.query is not None:
            return "negated query", Not(self.knowledge.query)
        return f"from {sentence_label(self.knowledge, origin)}", self.knowledge.formulas[origin]

    def take_over(self, watched: Any) -> Paper | None:
        if not isinstance(watched, Derivation) or not watched.derived:
            return None
        return Paper(tuple(watched.lines))

    def invites(self, mistake: str) -> bool:
        if mistake != "two-pairs":
            return True
        pairs = combinations(self.start().lines[: judge.MAX_COMPARED], 2)
        return any(len(clashes(left.clause, right.clause)) > 1 for left, right in pairs)

    def task(self, state: Paper) -> Text:
        if state.owed:
            claim, source = self._owed(state)
            first: Text = fill("Give a clause of {}.", brief(source))
            if claim == "negated query":
                first = fill(
                    "Negate the query, {}, and give a clause of that.", brief(source.operands[0])
                )
            return [first, advice("Press enter to write it, or s to skip the setting up.")]
        if state.picked:
            return "Now pick a clause that holds the negation of one of its literals."
        if state.derived:
            return "Pick two more."
        return (
            "Derive the empty clause, written []. Pick two clauses with enter, then type their "
            "resolvent. If there is no proof, press / and type: no proof"
        )

    def press(self, state: Paper, key: str, cursor: Target) -> str | OpenPrompt | None:
        if state.owed and key in ("enter", "s"):
            return "skip" if key == "s" else OpenPrompt(f"{self._owed(state)[0]}: ")
        if key.isdecimal():
            return OpenPrompt(key)
        match cursor:
            case ("clause", int(number)) if key in ("enter", "space"):
                picked = state.lines[state.picked - 1].clause if state.picked else ()
                if clashes(picked, state.lines[number - 1].clause):
                    return OpenPrompt(f"{state.picked}, {number}: ")
                return f"pick {number}"
        return None

    def read(self, state: Paper, line: WorkLine) -> ResolutionMove:
        move, count = read_move(line.text, self.knowledge), len(state.lines)
        if move.verb == "pick" and not 0 < move.number <= count:
            raise Refused(f"there is no clause {move.number}", f"They run from 1 to {count}.")
        return move

    def judge(self, state: Paper, move: ResolutionMove) -> Finding[Paper]:
        if move.verb == "skip":
            return Resolved.SKIPPED(replace(state, owed=()))
        if move.verb == "pick":
            return self._pick(replace(state, owed=()), state.lines[move.number - 1])
        if (written := move.written) is None:
            after = replace(state, conceded=True, picked=0, owed=())
            return Resolved.GAVE_UP() if self.model is None else Resolved.CONCEDED(after)
        known = {*self.knowledge.symbols, *(name for e in state.lines for name, _ in e.names)}
        for name in symbols(written.formula):
            if name not in known:
                return Resolved.UNKNOWN_SYMBOL(symbol=name)
        if move.origin is not None:
            found = judge_given(state, written.formula, written.label, move.origin, move.of_query)
            if found.is_wrong or move.of_query or self._is_given(move.origin):
                return found
            return Resolved.NOT_GIVEN(origin=move.origin, carried=found.state)
        cited = state.cited(written.parents) if written.parents else None
        if move.quoted:
            numbers = [state.numbers.get(frozenset(as_clause(p) or ()), 0) for p in move.quoted]
            if 0 in numbers:
                return Resolved.NO_SUCH_PARENT(parent=move.quoted[numbers.index(0)])
            cited = [[state.lines[number - 1] for number in numbers]]
        return self._sentence(state, written, cited)

    def _pick(self, state: Paper, entry: ProofLine) -> Finding[Paper]:
        if entry.id == state.picked:
            return Resolved.PUT_BACK(replace(state, picked=0))
        first = state.lines[state.picked - 1] if state.picked else None
        if first is not None and not clashes(first.clause, entry.clause):
            return Resolved.NO_PAIR(parents=(first, entry), lit=(first.id, entry.id))
        return Resolved.PICKED(replace(state, picked=entry.id), entry=entry)

    def _sentence(
        self, state: Paper, written: Written, cited: list[list[ProofLine]] | None
    ) -> Finding[Paper]:
        """A clause, perhaps in disguise; several of them; or a given sentence copied out."""
        formula, label, plain = written.formula, written.label, as_clause(written.formula)
        clauses = to_clauses(formula) if plain is None else [tuple(dict.fromkeys(plain))]
        if plain is None and formula in self.knowledge.formulas:
            after = state.granted(clauses[0], label) if len(clauses) == 1 else state
            return Resolved.SENTENCE(replace(after, owed=state.owed))
        if len(clauses) == 1:
            found = judge_clause(state, clauses[0], label, cited)
            idle = not cited and is_tautology(clauses[0]) and self._is_given(formula)
            return Resolved.ALWAYS_TRUE(state) if idle and found.state is None else found
        after, findings = state, []
        for clause in clauses[: judge.MAX_COMPARED]:
            findings.append(found := judge_clause(after, clause, None, None))
            if found.is_wrong:
                break
            after = found.state or after
        if any(found.is_wrong for found in findings):
            return Resolved.SENTENCE(state) if self._is_given(formula) else Resolved.NOT_A_CLAUSE()
        if after.derived > state.derived:
            return Resolved.SEVERAL_CLAUSES(after, skipped=after.skipped - state.skipped)
        return (Resolved.GIVEN if after.owed != state.owed else Resolved.SENTENCE)(after)

    def remaining(self, state: Paper) -> float:
        return len(self._plan(state) or ()) or 1

    def ceiling(self, state: Paper) -> float:
        bare = state.conceded and not state.order and state.next_step is not None
        return 0.5 if bare else 1

    def missing(self, state: Paper) -> str:
        if self.model is not None:
            return "Resolve until nothing new comes, or say that there is no proof."
        steps = counted(int(self.remaining(state)), "more step")
        return f"The empty clause is not derived: that takes {steps}."

    def target(self, lit: int) -> Target:
        return "clause", lit

    say_assignment, say_brief = staticmethod(assignment_text), staticmethod(brief)

    def say_step(self, parents: Sequence[ProofLine], last: ProofLine) -> Text:
        if not last.clause or last.pivot is None:
            return "That is □."
        return wording.step(parents[0], parents[1], last.pivot, last.clause)

    def say_clauses(self, lines: Sequence[ProofLine]) -> Text:
        return listing(["(", brief(clause_formula(line.clause), 30), ")"] for line in lines)

    def say_literals(self, literals: Sequence[Literal]) -> Text:
        return listing(map(str, literals), most=3)

    def say_symbols(self, literals: Sequence[Literal]) -> Text:
        return listing((literal.symbol for literal in literals), most=3)

    def say_unknown(self, name: str) -> Text:
        return f"{quoted(name)}. {suggest(name, self.knowledge.symbols)}".strip()

    def _is_given(self, formula: Formula) -> bool:
        given = [formula for _, formula in premises(self.knowledge.formulas, self.knowledge.query)]
        wholes = [conjoin(given), conjoin(self.knowledge.formulas)]
        names = set(symbols(formula))
        alike = (other for other in [*given, *wholes] if set(symbols(other)) == names)
        return any(difference(formula, other) is None for other in alike)

    def _plan(self, state: Paper) -> list[ProofLine] | None:
        """Following a hint keeps the rest of its plan, so hints never go round in circles."""
        key: frozenset[object] = frozenset(state.numbers.items())
        if key not in self._plans:
            self._plans = {key: self.planner(state.lines)}
        if plan := self._plans[key]:
            self._plans = {key: plan, key | {(frozenset(plan[0].clause), plan[0].id)}: plan[1:]}
        return plan

    def hints(self, state: Paper) -> Sequence[Hint]:
        if state.owed:
            (claim, source), entry = self._owed(state), state.lines[state.owed[0] - 1]
            clause = clause_formula(entry.clause)
            return [
                Hint(fill("Convert {} to CNF.", brief(source))),
                Hint("Remove ⇔ and ⇒, move ¬ inwards, and distribute ∨ over ∧."),
                Hint(fill("One of its clauses is {}.", brief(clause)), move=f"{claim}: {clause}"),
            ]
        plan = self._plan(state) if self.model is None else None
        step = plan[0] if plan else state.next_step if state.derived < ENOUGH else None
        if step is None or step.pivot is None:
            return [
                Hint("Look for an assignment that makes every clause true."),
                Hint("There is one, so the empty clause cannot be derived.", move="no proof"),
            ]
        left, right = (state.lines[parent - 1] for parent in step.parents)
        ahead = f" There is a proof {counted(len(plan), 'step')} from here." if plan else ""
        marks = _marks(*step.parents)
        move = f"{left.id}, {right.id}: {clause_formula(step.clause) if step.clause else '[]'}"
        return [
            Hint(fill("Look at {}.{}", wording.named(right), ahead), _marks(right.id)),
            Hint(f"Resolve {left.id} and {right.id}: {wording.pair(step.pivot)} cancel.", marks),
            Hint(wording.step(left, right, step.pivot, step.clause), marks, move),
        ]

    def finished(self, state: Paper) -> Text | None:
        if (empty := state.numbers.get(frozenset())) and empty not in state.owed:
            contradictory = find_model(*self.knowledge.formulas) is None
            used = counted(steps_in(ancestry(state.lines, empty)), "step")
            skipped = f", {state.skipped} filled in for you" if state.skipped else ""
            return [
                wording.refuted(self.knowledge, contradictory),
                f" The proof has {used}{skipped}.",
            ]
        if state.conceded or (state.derived and self.model is not None and not state.next_step):
            return wording.satisfied(self.knowledge)
        return None

    def shortfall(self, state: Paper) -> str:
        left = counted(state.skipped, "step")
        return f"The clauses follow, but the proof leaves out {left}." if state.skipped else ""

    def scene(self, state: Paper, room: Size, cursor: Target) -> Layout:
        def look(entry: ProofLine) -> tuple[str, str, panes.Lit]:
            return ("▶", "cause", {}) if entry.id == state.picked else ("", "", {})

        knowledge, lines = self.knowledge, state.lines
        sentences = panes.sentences_pane(knowledge)
        if state.owed:
            written = [entry for entry in lines if entry.id not in state.owed]
            note = f"{len(state.owed)} to write"
            return beside(
                sentences, replace(panes.clauses_pane(written, knowledge, look, 1), note=note)
            )
        clauses = panes.clauses_pane(lines, knowledge, look, state.picked or len(lines))
        if empty := state.numbers.get(frozenset()):
            proof = proof_pane(ancestry(lines, empty), knowledge)
            return panes.ending(proof, [clauses, sentences], room)
        step = panes.step_pane((), None, None)
        if self.finished(state) is not None and self.model is not None:
            step = model_pane(self.model, "Model" if knowledge.query is None else "Countermodel")
        elif state.picked:
            chosen = [state.picked]
            match cursor:
                case ("clause", int(number)) if number != state.picked and number <= len(lines):
                    chosen.append(number)
            step = panes.step_pane([lines[number - 1] for number in chosen], None, None)
        elif state.derived:
            last = lines[-1]
            parents = [lines[parent - 1] for parent in last.parents]
            step = panes.step_pane(parents, last.pivot, last.clause, Span(f"({last.id})", "dim"))
        side = max(NARROWEST, min(room.width // 2, room.width - self._clauses_width))
        return beside(clauses, above(step.sized(7), sentences, size=side))

    def aim(self, state: Paper) -> Target:
        return "clause", len(state.lines)

    def counters(self, state: Paper) -> Sequence[str]:
        return [f"{state.derived:,} derived"]

    def questions(self, state: Paper, target: Target) -> Sequence[Question]:
        return why.questions(self.knowledge, state.lines, target)

    def ask(self, state: Paper, fact: str) -> Answer | None:
        return why.ask(self.knowledge, state.lines, fact)


def _marks(*numbers: int) -> list[Target]:
    return [("clause", number) for number in numbers]
