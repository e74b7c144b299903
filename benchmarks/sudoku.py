"""Norvig's top95, solved beside pencilmark and explained beside dedoku."""

from benchmarks.measure import CORPUS, Figure, in_turn
from engine.events import Run
from puzzles.text.source import Source
from tutor.draw.text import plain
from tutor.registry.catalogue import load
from tutor.registry.options import Settings


def run():
    import dedoku
    import pencilmark

    text = (CORPUS / "sudoku" / "sudoku-top95.txt").read_text()
    topic, settings, lines = load("sudoku"), Settings(), text.split()

    def solve():
        for model in topic.read(Source(text), settings):
            assert topic.solve(model, "auto", settings, Run()).data["unique"]

    ours, theirs = in_turn(solve, lambda: list(map(pencilmark.solve, lines)), 15)
    yield Figure(
        "top95 read, solved and shown unique",
        f"{ours:.2f} s; pencilmark {theirs:.2f} s; {theirs / ours:.1f} times as fast",
        "10 times",
        theirs >= 10 * ours,
    )

    finished, peer_finished = [], []

    def explain():
        finished.clear()
        for model in topic.read(Source(text), settings):
            view = topic.view(model, "human", settings)
            state = view.start()
            for event in view.steps(Run(watching=True)):
                view.apply(state, event)
                plain(view.tell(state, event))
            finished.append(state.ledger.position.solved)

    def peer():
        peer_finished[:] = [dedoku.solve(line).solved for line in lines]

    ours, theirs = in_turn(explain, peer, 3)
    yield Figure(
        "top95 explained in words, with no guess",
        f"{sum(finished)} of 95 in {ours:.1f} s; dedoku {sum(peer_finished)} in {theirs:.1f} s; "
        f"{theirs / ours:.1f} times as fast",
        "95, 3 times",
        all(finished) and theirs >= 3 * ours,
    )
