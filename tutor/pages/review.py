"""The list of what is due for review, and of what will be."""

from __future__ import annotations

import math
import time
from collections.abc import Sequence
from functools import partial

from tutor.course.schedule import Card
from tutor.draw.text import counted, shorten
from tutor.pages.captions import title
from tutor.pages.course import CourseMenu
from tutor.pages.menu import Item
from tutor.pages.page import Close, Page
from tutor.registry import catalogue


class ReviewMenu(CourseMenu):
    """The list of what is due for review, now and later. Anything may be reviewed early."""

    title = ("Review",)

    def items(self) -> Sequence[Item]:
        now, kinds = time.time(), catalogue.kinds()
        cards = ((card.days_left(now), card) for card in self.progress.cards())
        waits = [(days, card) for days, card in cards if days is not None and card.kind in kinds]
        waits.sort(key=lambda wait: wait[0])
        due = [self._item(card, days) for days, card in waits if not days]
        later = [self._item(card, days) for days, card in waits if days]
        if not due:
            about = "Slips, wrong guesses and the skills of finished lessons come here when due."
            due = [Item("back", "Nothing to review today.", Close, about)]
        return [Item("Due now"), *due, *([Item("Later")] if later else []), *later]

    def _item(self, card: Card, days: float) -> Item:
        if card.sort == "slip":
            state = f"a slip made {counted(card.failures, 'time')}"
            about = "A fresh exercise, to see that this slip has gone."
            if card.owed:
                rounds = counted(card.owed, "more round")
                about = f"A fresh exercise. {rounds} without this slip or a hint will clear it."
        elif card.sort == "question":
            state, about = "a wrong guess", card.name
        else:
            state, about = "keep it alive", "The lesson's last problem afresh, with no hint."
        if days:
            state = f"in {counted(math.ceil(days), 'day')}"
        summary = f"{title(card.kind)}: {state}"
        return Item(shorten(card.name, 34), summary, partial(self._start, card), about)

    def _start(self, card: Card) -> Page:
        from tutor.pages.revisiting import RoundPage

        return RoundPage(card, self.syllabus.lessons, self.profile)
