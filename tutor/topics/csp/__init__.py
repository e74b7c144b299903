from tutor.catalogue import CONSTRAINTS, Card

CARD = Card("csp", "Any CSP", CONSTRAINTS, 60, "Your own model: propagate, search and optimise.")
