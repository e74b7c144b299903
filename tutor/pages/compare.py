"""Compare: every algorithm on the open puzzle, and the experiment on growing random maps."""

from __future__ import annotations

from abc import abstractmethod
from collections.abc import Callable, Sequence
from threading import Thread

from engine.limits import Limit, Refused, Stopped, limited
from tutor.comparing import charts
from tutor.comparing.contest import CLASSIC, TIME, Contest, EntrantRow, Growth
from tutor.comparing.trials import EACH, MAIN, entrants, groups
from tutor.draw.compose import Placed, Viewport, compose
from tutor.draw.layout import Layout, Pane, Picture, above
from tutor.draw.pointing import spot_at
from tutor.draw.text import Size, Span, Text, counted, pad, styled
from tutor.pages.page import Close, Page, Request
from tutor.registry.card import CONSTRAINTS
from tutor.registry.options import SEED, Settings
from tutor.study import chrome
from tutor.study.chrome import Frame
from tutor.study.mode import Keys
from tutor.study.session import Session

REFRESH = 0.2  # seconds
LONGEST = 512.0


class Background:
    """Work that a page waits for.

    An algorithm cannot be paused, so it runs on a thread of its own and the page looks on.
    """

    def __init__(self, work: Callable[[], object]) -> None:
        self._limit, self._fault = Limit(), list[Exception]()
        self._thread = Thread(target=self._run, args=(work,), name="compare", daemon=True)
        self._thread.start()

    def _run(self, work: Callable[[], object]) -> None:
        try:
            with limited(self._limit):
                work()
        except Stopped:
            pass
        except Exception as fault:
            self._fault.append(fault)

    def wait(self, seconds: float | None) -> bool:
        """Whether it has ended. A fault of the work is raised here, once."""
        self._thread.join(seconds)
        ended = not self._thread.is_alive()
        if self._fault:
            raise self._fault.pop()
        return ended

    def cancel(self) -> None:
        self._limit.cancel()


class Live(Page):
    """A page of measurements that fill in while it is open."""

    def __init__(self, settings: Settings) -> None:
        self.settings, self.measure = settings, TIME
        self.placed: list[Placed] = []
        self._start()

    @abstractmethod
    def prepare(self) -> Callable[[], object]:
        """Start afresh from `settings`, and return the work."""

    @abstractmethod
    def measures(self) -> Sequence[str]: ...

    def _start(self) -> None:
        self.work, self.finished = Background(self.prepare()), False

    def draw(
        self,
        size: Size,
        title: Sequence[str],
        progress: str,
        layout: Layout,
        message: Text,
        keys: Keys,
    ) -> Frame:
        text, tone = self.notice or (message, ("", "border"))
        rules = [f"{self.settings[EACH]:g} s each", f"seed {self.settings[SEED]}"]
        box = chrome.message_box(text, Size(size.width, 5), tone, rules)
        body, self.placed = compose(
            layout, Size(size.width, size.height - 2 - len(box)), Viewport()
        )
        top = chrome.header(size.width, title, "Compare", "done" if self.finished else progress)
        shared = [("←→", "measure"), ("+ -", "time limit"), ("r", "new seed")]
        bottom = chrome.footer(size.width, [*keys, *shared], [("q", "back")])
        return Frame([top, *body, *box], bottom, delay=None if self.finished else REFRESH)

    def tick(self) -> Request:
        self.finished = self.work.wait(0)
        return None

    def press(self, key: str) -> Request:
        if key in ("left", "right", "tab"):
            measures = self.measures()
            place = measures.index(self.measure) if self.measure in measures else 0
            self.measure = measures[(place + (-1 if key == "left" else 1)) % len(measures)]
        elif key in ("+", "=", "-"):
            each = self.settings[EACH] * (0.25 if key == "-" else 4)
            self._again({EACH.name: str(min(max(each, 0.125), LONGEST))})
        elif key == "r":
            self._again({SEED.name: str((self.settings[SEED] + 1) % 2**63)})
        elif key in ("q", "escape"):
            self.work.cancel()
            return Close()
        elif key == "?":
            from tutor.pages.help import help_page

            return help_page()
        return None

    def _again(self, typed: dict[str, str]) -> None:
        self.work.cancel()
        self.settings |= typed
        self._start()


class ComparePage(Live):
    """The page that runs every algorithm on the open puzzle, and charts their work."""

    def __init__(self, session: Session) -> None:
        self.session, self.puzzle = session, session.puzzle
        self.on_maps = self.puzzle.topic.card.group == CONSTRAINTS
        self.groups, watched = groups(self.puzzle.topic), session.watching.algorithm.name
        self.group = next((group for group, names in self.groups.items() if watched in names), MAIN)
        super().__init__(self.puzzle.settings)
        self.selected = next(
            (n for n, row in enumerate(self.contest.rows) if row.who.name == watched), 0
        )

    def prepare(self) -> Callable[[], object]:
        puzzle, settings = self.puzzle, self.settings
        who = entrants(puzzle.topic, settings, [self.group])
        self.contest = contest = Contest(puzzle.topic, who, settings)

        def work() -> None:
            # Read again, so that the thread shares no problem with the screen underneath.
            for problem in puzzle.with_settings(puzzle.settings).problems:
                contest.run(problem)

        return work

    def measures(self) -> Sequence[str]:
        return [*self.contest.measures(), TIME]

    def frame(self, size: Size) -> Frame:
        contest, puzzles = self.contest, len(self.puzzle.problems)
        scale = ", log scale" if charts.is_logarithmic(contest, self.measure) else ""
        title = f"Means over {counted(contest.done, 'puzzle')}" if puzzles > 1 else "Work done"
        if len(self.groups) > 1:
            place = list(self.groups).index(self.group) + 1
            title += f": {self.group} algorithms ({place} of {len(self.groups)})"
        notes = charts.unsolvable([contest], "puzzle"), f"bars: {self.measure}{scale}"
        layout = Pane(title, self._table, " · ".join(filter(None, notes)))
        ran = sum(bool(row.trials) for row in contest.rows)
        progress = (
            f"{contest.done} of {puzzles}" if puzzles > 1 else f"{ran} of {len(contest.rows)}"
        )
        keys = [("↑↓", "choose"), ("enter", "watch")]
        if len(self.groups) > 1:
            keys.append(("tab", "others"))
        if self.on_maps:
            keys.append(("m", "random maps"))
        names = self.puzzle.topic.card.title, self.puzzle.source.name
        return self.draw(
            size, names, progress, layout, charts.details(contest.rows[self.selected]), keys
        )

    def _table(self, size: Size) -> Picture:
        header, *rows = charts.contest_table(self.contest, size.width - 1, self.measure)
        lines = [pad([" ", header], size.width)]
        for number, row in enumerate(rows):
            chosen = number == self.selected
            name = styled(["▶" if chosen else " ", row[0]], "cause" if chosen else "")
            lines.append(styled([name, row[1:]], "", number))
        return Picture(lines, row=self.selected + 1, header=1)

    def press(self, key: str) -> Request:
        rows = self.contest.rows
        jumps = {"up": -1, "down": 1, "pageup": -8, "pagedown": 8, "home": -999, "end": 999}
        if key in jumps:
            self.selected = min(max(self.selected + jumps[key], 0), len(rows) - 1)
            return None
        if key == "enter":
            return self._watch(rows[self.selected])
        if key == "tab" and len(self.groups) > 1:
            names = list(self.groups)
            self.group, self.selected = names[(names.index(self.group) + 1) % len(names)], 0
            self._again({})
            return None
        if key == "m" and self.on_maps:
            self.work.cancel()
            kept = {
                name: text
                for name, text in self.settings.typed.items()
                if name in (SEED.name, "colors")
            }
            return Close(GrowthPage(Settings({**kept, EACH.name: "0.5"})))
        return super().press(key)

    def click(self, x: int, y: int) -> Request:
        spot = spot_at(self.placed, x, y - 1)
        if spot is None or not isinstance(spot[1], int):
            return None
        again, self.selected = spot[1] == self.selected, spot[1]
        return self.press("enter") if again else None

    def _watch(self, row: EntrantRow) -> Request:
        settings = self.settings | row.who.typed
        algorithm = self.puzzle.topic.algorithm(settings, watching=False)
        if not algorithm.watchable:
            raise Refused(f"{algorithm.title} has no steps to watch", "Choose another.")
        self.session.open(self.puzzle.with_settings(settings))
        return super().press("q")


class GrowthPage(Live):
    """The page that plots how the algorithms' work grows with the size of a random map."""

    tabulated = False  # on a short screen, the figures in place of the plot

    def prepare(self) -> Callable[[], object]:
        self.growth = growth = Growth(self.settings)
        return lambda: list(growth.run())

    def measures(self) -> Sequence[str]:
        return [*CLASSIC, TIME]

    def frame(self, size: Size) -> Frame:
        growth, measure = self.growth, self.measure
        none = charts.unsolvable([contest for _, contest in growth.rounds[:]], "map")
        curves = Pane(
            f"Mean {measure}, on a log scale",
            lambda room: charts.growth_plot(growth, measure, room),
            " · ".join(filter(None, (none, "tab: plot or table" if size.height < 34 else ""))),
        )
        figures = Pane(
            f"Mean {measure}, in figures",
            lambda room: Picture(charts.growth_table(growth, measure), centred=True),
            "> some were stopped; ! some gave up",
        )
        layout: Layout = figures if self.tabulated else curves
        if size.height >= 34:
            layout = above(curves, figures.sized(len(growth.sizes) + 3))
        colours = self.settings.typed.get("colors", "4")
        message: Text = [
            f"Each algorithm meets the same {growth.maps} random maps of each size, "
            f"with {colours} colours. ",
            Span(
                "A straight climb on this scale is exponential growth. One that is too "
                "slow on most maps of a size drops out.",
                "dim",
            ),
        ]
        progress = f"{growth.rounds[-1][0]} regions" if growth.rounds else ""
        return self.draw(
            size, ["Random maps of growing size"], progress, layout, message, [("3 4", "colours")]
        )

    def press(self, key: str) -> Request:
        if key in ("3", "4"):
            self._again({"colors": key})
        elif key == "tab":
            self.tabulated = not self.tabulated
        else:
            return super().press(key)
        return None
