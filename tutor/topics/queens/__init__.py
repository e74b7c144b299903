from tutor.registry.card import CONSTRAINTS, Card
from tutor.registry.signs import Fit, Sign

SIGNS = (
    Sign(
        Fit.SURE,
        r"(?i)\A *(?:(?:n|queens) *[=:]? *)?\d[\d,_]{0,8}(?: *[x×] *\d+|[ -]*queens)?"
        r"(?:\n *Q\d+ ?= ?\d+)*\Z",
    ),
)
CARD = Card(
    "queens", "Queens", CONSTRAINTS, 50, "No two may attack: from four queens to a million.", SIGNS
)
