"""The fixed wording in which a clue is read back to the student."""

import pytest

from engine.zebra.puzzle import Combined, Relation, negation, same
from puzzles.zebra.writing import reading

DIFFERENT, PAIRED = Relation("different", ("a", "b", "c")), Relation("paired", ("a", "b", "x", "y"))


@pytest.mark.parametrize(
    ("statement", "said"),
    [
        (Combined("any", (DIFFERENT, same("a", "d"))), "a, b and c are all different or a goes with d"),
        (Combined("all", (PAIRED, same("a", "d"))), "of a and b, one goes with x and the other with y and a goes with d"),
        (Combined("one", (same("a", "b"), same("a", "c"))), "a goes with b or with c, but not both"),
        (Combined("none", (same("a", "b"), same("a", "c"))), "a goes neither with b nor with c"),
        (negation(negation(same("a", "b"))), "a goes with b"),
        (same("a", "b", False), "a does not go with b"),
        (negation(Combined("any", (same("a", "b"), same("c", "d")))), "it is false that a goes with b or c goes with d"),
    ],
)  # fmt: skip
def test_a_compound_clue(statement, said):
    assert reading(statement, "goes") == said
