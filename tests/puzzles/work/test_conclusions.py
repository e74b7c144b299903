"""A closing sentence in each wording that is known, and its denial."""

import pytest

from puzzles.work.submissions import conclusion, properties

SAID = {
    "solved": ["It is satisfiable.", "Satisfiable? Yes", "Unsatisfiable? No", "It is not true that it is unsatisfiable."],
    "unsatisfiable": [
        "not satisfiable", "The clauses aren't satisfiable.", "It is not jointly satisfiable.", "UNSAT",
        "There is no solution.", "It has no model.", "Impossible.", "It can't be done.", "It cannot be solved.",
        "Satisfiable: no", "It is false that it is satisfiable.",
    ],
    "entailed": [
        "KB entails A", "So it follows.", "The argument is valid.", "KB ⊨ A", "KB |= A", "Yes",
        "Invalid? No", "There is no countermodel.", "A is a logical consequence.",
    ],
    "not-entailed": [
        "KB does not entail A", "It doesn't follow.", "It is not valid.", "Invalid.", "KB ⊭ A", "KB |/= A", "No",
        "It cannot be derived.", "There is no proof.", "KB does not imply A", "Entailed? No", "Invalid? Yes",
    ],
    None: ["Is it satisfiable?", "A is true.", "As a consequence of that, go on."],
}  # fmt: skip


@pytest.mark.parametrize("status", SAID)
def test_the_status_that_a_sentence_claims(status):
    assert {text: conclusion(text) for text in SAID[status]} == dict.fromkeys(SAID[status], status)


@pytest.mark.parametrize(
    ("text", "said"),
    [
        ("It is a tautology, with four models.", {"valid": 1, "count": 4}),
        ("It is neither valid nor a contradiction.", {"valid": 0, "contradictory": 0}),
        ("It is not contingent.", {"contingent": 0}),
        ("It is false that it is contingent with 2 models.", {"contingent": 0}),
        ("Models: 12", {"count": 12}),
        ("It has at least 2 models.", {}),
        ("Decide whether it is valid.", {}),
    ],
)
def test_the_properties_that_a_sentence_claims(text, said):
    assert properties(text) == said
