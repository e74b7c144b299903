"""What the home screen and the help know of a topic before it is loaded."""

from typing import NamedTuple

from tutor.registry.signs import Sign

CONSTRAINTS, LOGIC, AGENTS = GROUPS = ("Constraints", "Logic", "Agents")


class Card(NamedTuple):
    """A topic's name and summary. `tutor/topics/KIND/__init__.py` holds one as CARD."""

    kind: str  # the package's name, and KIND on the command line
    title: str
    group: str
    order: int  # within the group, prerequisites first
    blurb: str  # one line of at most 52 characters
    signs: tuple[Sign, ...] = ()  # how its input is recognised; with none, it is tried last
    family: str = ""  # topics of one family read the same text
