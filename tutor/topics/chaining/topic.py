"""Forward and backward chaining."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from random import Random
from typing import TYPE_CHECKING, Any

from engine.checker import require
from engine.events import Run, finish
from engine.logic.horn.backward import backward_chain
from engine.logic.horn.both import chain_both_ways
from engine.logic.horn.forward import forward_chain
from engine.logic.horn.program import ABSURD, goals_of
from engine.logic.knowledge import KnowledgeBase
from puzzles.logic.horn import MAX_SIZE, HornBase, random_horn, read_horn
from puzzles.text.source import Source
from tutor.draw.text import Span, Text, counted, fill
from tutor.families.logic.topic import SYMBOLS, LogicTopic, typed_formula
from tutor.registry.options import DIFFICULTY, QUERY, Settings, size_option
from tutor.registry.topic import Algorithm, Result
from tutor.study.reasons import Answer, Question
from tutor.topics.chaining import CARD, why
from tutor.topics.chaining.rulebook import Rulebook, named

if TYPE_CHECKING:
    from tutor.study.exercise import Exercise
    from tutor.study.view import View

SIZE = size_option("How many rules the proof takes.", 1, MAX_SIZE)
LEVELS = {"easy": (3, 0, 1), "medium": (4, 1, 1), "hard": (7, 2, 2)}  # rules, loops, dead ends
CHAINS = {"forward": forward_chain, "backward": backward_chain, "both": chain_both_ways}
MAX_PRINTED = 40


def _rulebook(problem: KnowledgeBase) -> Rulebook:
    if not isinstance(problem, HornBase):
        problem = HornBase(problem.sentences, problem.query, problem.declared)
    return Rulebook(problem)


class ChainingTopic(LogicTopic):
    """The `chaining` kind: whether Horn rules entail a query, forwards or backwards."""

    card = CARD
    always_valid = True
    max_lines = 1_000_000
    algorithms = (
        Algorithm("forward", "forward chaining", "Fire every rule whose premises are known."),
        Algorithm("backward", "backward chaining", "Work back from the query to the facts."),
        Algorithm("both", "side by side", "Both directions at once: what does each touch?"),
    )
    instructive = "forward"
    generate_options = (DIFFICULTY, SIZE)
    fact_example = "M"
    assignment = "List the symbols in an order in which forward chaining can infer them."
    syntax = (
        "TELL a fact or a rule a line:\n  A\n  A & B => C\n  c :- a, b.\n  ~A | ~B | C\n"
        "A goal clause:\n  A & C => False\nASK for symbols:\n  ? C & D"
    )

    def read(self, source: Source, settings: Settings) -> Sequence[KnowledgeBase]:
        return [read_horn(source, settings[QUERY], settings[SYMBOLS])]

    def solve(self, problem: KnowledgeBase, algorithm: str, settings: Settings, run: Run) -> Result:
        book = _rulebook(problem)
        entailed, reasons = finish(CHAINS[algorithm](book.program, run))
        data: dict[str, Any] = {"inferred": [s for s in reasons if s not in book.program.facts]}
        proof: list[str] = []
        if entailed:
            proof = why.proof_of(book, reasons, *([ABSURD] if ABSURD in reasons else book.goals))
            data["derivation"] = _derivation(book, reasons, proof)
        else:
            true = book.provable
            holds = (r.head in true or book.missing(n, true) for n, r in enumerate(book.rules))
            require(all(holds) and not book.answered(true), "the model is wrong")
            data["solution"] = {name: name in true for name in problem.symbols}

        def draw() -> Iterator[Text]:
            yield book.verdict(reasons)
            steps = [name for name in proof if name not in book.program.facts]
            if len(steps) > MAX_PRINTED:
                yield Span(f"  … {counted(len(steps) - MAX_PRINTED, 'earlier step')}", "dim")
            for name in steps[-MAX_PRINTED:]:
                yield ["  ", named([name]), " by ", book.cited(reasons[name])]
            if not entailed:
                yield fill("What can be proved: {}.", named(book.provable) or "nothing")
                lost = [goal for goal in book.goals if book.asked and goal not in book.provable]
                for answer in (why.explain(book, goal) for goal in lost[:3]):
                    yield answer.text
                    yield from (["  ", ground.text] for ground in answer.grounds)

        statuses = ("not-entailed", "entailed") if book.asked else ("solved", "unsatisfiable")
        return Result(statuses[entailed], draw, data)

    def view(self, problem: KnowledgeBase, algorithm: str, settings: Settings) -> View[Any]:
        from tutor.topics.chaining.backward import BackwardView
        from tutor.topics.chaining.both import BothView
        from tutor.topics.chaining.forward import ForwardView

        book = _rulebook(problem)
        if algorithm == "both":
            return BothView(book)
        return ForwardView(book) if algorithm == "forward" else BackwardView(book)

    def exercises(
        self, problem: KnowledgeBase, algorithm: str, settings: Settings
    ) -> Sequence[Exercise[Any]]:
        from tutor.topics.chaining.exercises import Choosing, Firing

        book = _rulebook(problem)
        both: list[Exercise[Any]] = [Firing(book), Choosing(book)]
        return both[::-1] if algorithm == "backward" else both

    def why(self, problem: KnowledgeBase, fact: str, settings: Settings) -> Answer:
        book, goals = _rulebook(problem), goals_of(asked := typed_formula(fact, problem))
        if not goals:
            return super().why(problem, fact, settings)
        if lost := [goal for goal in goals if goal not in book.provable]:
            return why.explain(book, lost[0])
        if len(goals) == 1:
            return why.explain(book, goals[0])
        grounds: list[Question] = [
            q for goal in goals for q in why.questions(book, book.provable, goal)
        ]
        answer = Answer("Each part is provable.", grounds, goals, data={"status": "entailed"})
        return why.with_proof(answer, book, book.provable, goals, asked)

    def generate(self, settings: Settings, random: Random) -> str:
        size, loops, dead_ends = LEVELS[settings[DIFFICULTY]]
        scale = max(1, (settings[SIZE] or size) // size)
        return random_horn(
            settings[SIZE] or size, random, loops=loops * scale, dead_ends=dead_ends * scale
        )


def _derivation(book: Rulebook, reasons: dict[str, int], proof: list[str]) -> list[dict[str, Any]]:
    """The proof for JSON, checked line by line."""
    lines = []
    proved: set[str] = set()
    for name in proof:
        premises, head, sentence = book.rules[reasons[name]]
        require(head == name and proved.issuperset(premises), "the proof is wrong", name)
        proved.add(name)
        lines.append(
            {"symbol": name, "from": premises, "line": book.knowledge.sentences[sentence].line}
        )
    return lines


TOPIC = ChainingTopic()
