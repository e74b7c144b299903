"""Try carries on from Watch only where it can."""

from tutor.registry import catalogue
from tutor.study.puzzle import Puzzle
from tutor.study.session import Session


def test_arcs_are_revised_afresh_after_watching_an_alldiff_taken_whole():
    session = Session(Puzzle.open(catalogue.load("sudoku"), "triples", {"algorithm": "gac"}))
    session.watching.player.seek(2)
    trying = session.start_exercise("arcs")
    move = trying.exercise.hints(trying.attempt.state)[-1].move
    assert (trying.origin, trying.attempt.play(move).grade) == (0, "right")
