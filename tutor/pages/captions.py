"""What lists call a topic and a piece of saved work."""

import time

from tutor.draw.text import Span, Text, counted, shorten
from tutor.registry import catalogue
from tutor.storage.records import Work


def title(kind: str) -> str:
    return next((card.title for card in catalogue.cards() if card.kind == kind), kind)


def summary(work: Work) -> Text:
    """A piece of saved work in a few words: its name, and how far it has got."""
    place = f"{counted(len(work.moves), 'move')} made" if work.unfinished else f"step {work.step:,}"
    name = "in a lesson" if work.lesson and work.unfinished else work.name
    return [shorten(name, 24), f", {place}"]


def dated(text: Text, moment: float) -> Text:
    when = time.strftime("%d %b %H:%M", time.localtime(min(max(moment, 0), 2**32)))
    return [text, Span(f"  {when}", "dim")]
