"""New puzzles, worded in English."""

from __future__ import annotations

from random import Random
from typing import NamedTuple

from engine.zebra.generating import generate
from engine.zebra.puzzle import Combined, Relation, Statement, Zebra
from puzzles.zebra.lexicon import NUMBERS, ORDINALS
from puzzles.zebra.writing import placing

MAX_SIZE = 7
SIZES = {"easy": 3, "medium": 4, "hard": 5}
MAX_CATEGORIES = 5


class Theme(NamedTuple):
    """A category for generated puzzles, and how clues speak of its items."""

    items: str
    person: str  # who has the item
    has: str
    lacks: str


THEMES = {
    "name": Theme("Ada Boris Chen Dita Emil Farah Goran Hana", "{}", "is {}", "is not {}"),
    "colour": Theme(
        "red green blue yellow white purple pink orange",
        "the owner of the {} house",
        "lives in the {} house",
        "does not live in the {} house",
    ),
    "pet": Theme(
        "cat dog fox horse parrot rabbit snail zebra",
        "the {} owner",
        "keeps the {}",
        "does not keep the {}",
    ),
    "drink": Theme(
        "tea coffee milk water cocoa cider juice soda",
        "the {} drinker",
        "drinks {}",
        "does not drink {}",
    ),
    "music": Theme(
        "piano cello flute harp banjo oboe tuba violin",
        "the {} player",
        "plays the {}",
        "does not play the {}",
    ),
}


def random_zebra(size: int, difficulty: str, random: Random) -> str:
    categories = {
        name: tuple(sorted(random.sample(THEMES[name].items.split(), size)))
        for name in list(THEMES)[: min(size, MAX_CATEGORIES)]
    }
    return write_zebra(generate(categories, difficulty, random))


def write_zebra(puzzle: Zebra) -> str:
    """For a puzzle whose categories are among the themes."""
    lines = [f"{name}: {', '.join(items)}" for name, items in puzzle.categories.items()]
    lines.append("")
    for number, clue in enumerate(puzzle.clues, 1):
        sentence = _sentence(puzzle, clue.statement)
        lines.append(f"{number}. {sentence[0].upper()}{sentence[1:]}.")
    return "\n".join(lines) + "\n"


def _sentence(puzzle: Zebra, statement: Statement) -> str:
    def theme(item: str) -> Theme:
        return THEMES[puzzle.category[item]]

    def person(item: str) -> str:
        return theme(item).person.format(item)

    def place(item: str) -> str:
        return f"the {item} house" if puzzle.category[item] == "colour" else person(item)

    def ordered(items: tuple[str, ...]) -> list[str]:
        return sorted(items, key=list(puzzle.category).index)

    match statement:
        case Relation("same", items):
            a, b = ordered(items)
            return f"{person(a)} {theme(b).has.format(b)}"
        case Combined("none", (Relation("same", items),)):
            a, b = ordered(items)
            return f"{person(a)} {theme(b).lacks.format(b)}"
        case Combined("any", (Relation(_, (a, b)), Relation(_, (_, c)))):
            return f"{person(a)} {theme(b).has.format(f'either {b} or {c}')}".replace(
                f"the either {b} or {c}", f"either the {b} or the {c}"
            )
        case Combined("none", (Relation("at", (a,), (house,)),)):
            return f"{person(a)} does not live in the {ORDINALS[house]} house"
        case Relation("at", (a,), (house,)):
            return f"{person(a)} lives in the {ORDINALS[house]} house"
        case Relation("at", (a,), _):
            return f"{place(a)} is at one end of the street"
        case Relation("distance", (a, b), (steps,)) if steps > 1:
            gap = "is one house" if steps == 2 else f"are {NUMBERS[steps - 1]} houses"
            return f"there {gap} between {place(a)} and {place(b)}"
    assert isinstance(statement, Relation)  # the generator combines no others
    a = statement.items[0]
    verb = "is" if puzzle.category[a] == "colour" else "lives"
    return f"{place(a)} {verb} {placing(statement, place)}"
