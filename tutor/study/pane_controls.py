"""The panes on screen, and the keys that arrange them: tabs, zoom, scrolling and the cursor."""

from __future__ import annotations

from tutor.draw.compose import Placed, Viewport, compose
from tutor.draw.layout import Layout, panes
from tutor.draw.pointing import DIRECTIONS, Spot, pane_at, spot_at, spots, towards
from tutor.draw.text import Line, Size, Target, cells
from tutor.study.mode import Mode


class PaneControls:
    """Draws a mode's panes, and takes the keys and clicks that arrange them."""

    def __init__(self) -> None:
        self.viewport = Viewport()
        self.zoomed = False
        self.spot: Spot | None = None  # the cursor, kept while a mode does not show it
        self.placed: list[Placed] = []
        self._titles: list[str] = []
        self._lines: list[Line] = []

    @property
    def cursor(self) -> Target:
        return self.spot[1] if self.spot else None

    def draw(self, mode: Mode, room: Size) -> list[Line]:
        aim = mode.aim()
        self._compose(mode, room)
        if mode.pointing:
            targets = spots(self.placed)
            if aim is not None or self.spot not in targets:
                wanted = self.cursor if aim is None else aim
                same = [spot for spot in targets if spot[1] == wanted]
                self.spot = same[0] if same else self._nearest(list(targets))
                self._compose(mode, room)
        return self._lines

    def _nearest(self, targets: list[Spot]) -> Spot | None:
        """When the cursor's target has gone, stay in its pane if possible."""
        stay = (spot for spot in targets if self.spot and spot[0] == self.spot[0])
        return next(stay, next(iter(targets), None))

    def _compose(self, mode: Mode, room: Size) -> None:
        viewport = self.viewport
        viewport.cursor_pane, viewport.cursor = (
            self.spot if self.spot and mode.pointing and not mode.prompt else (None, None)
        )
        layout: Layout = mode.layout(room, self.cursor)
        every = panes(layout)
        self._titles = [pane.title for pane in every]
        if self.zoomed:
            layout = next((pane for pane in every if pane.title == viewport.active), every[0])
        self._lines, self.placed = compose(layout, room, viewport, mode.marks())

    def press(self, key: str, mode: Mode) -> bool:
        if key in ("tab", "shift+tab"):
            self._cycle(1 if key == "tab" else -1)
        elif key == "z":
            self.zoomed = not self.zoomed
        elif key in DIRECTIONS and mode.pointing and self.spot:
            self.spot = towards(self.placed, self.spot, key)
        elif key in ("up", "down", "pageup", "pagedown", "<", ">") and (
            placed := self._scrollable()
        ):
            page = max(1, placed.box.height - 3) if key.startswith("page") else 1
            across = {"<": -1, ">": 1}.get(key, 0) * placed.box.width // 2
            self._scroll(placed, across, 0 if across else page * (-1 if key.endswith("up") else 1))
        else:
            return False
        return True

    def click(self, x: int, y: int) -> bool:
        """True if the cursor was already on what was clicked."""
        position = 0
        for span in self._lines[y] if 0 <= y < len(self._lines) else ():
            position += cells(span.text)
            if position > x:
                if isinstance(span.target, tuple) and span.target[:1] == ("tab",):
                    self._activate(span.target[1])
                    return False
                break
        before, self.spot = self.spot, spot_at(self.placed, x, y) or self.spot
        return before == self.spot and spot_at(self.placed, x, y) is not None

    def wheel(self, x: int, y: int, rows: int) -> None:
        if placed := pane_at(self.placed, x, y):
            self._scroll(placed, 0, rows)

    def follow(self) -> None:
        """Let each picture choose its own scroll position again."""
        self.viewport.scrolled.clear()

    def _scrollable(self) -> Placed | None:
        active = [one for one in self.placed if one.pane.title == self.viewport.active]
        return next(
            iter([*active, *(one for one in self.placed if one.overflows), *self.placed]), None
        )

    def _scroll(self, placed: Placed, columns: int, rows: int) -> None:
        title = placed.pane.title
        self.viewport.scrolled[title] = placed.scroll[0] + columns, placed.scroll[1] + rows
        if self.viewport.cursor_pane == title:
            # The cursor travels with the page, or it would pull the page back.
            boxes = placed.targets()
            if here := boxes.get(self.cursor):
                aim = here.x + columns, here.y + rows
                near = min(
                    boxes, key=lambda t: (abs(boxes[t].y - aim[1]), abs(boxes[t].x - aim[0]))
                )
                self.spot = title, near

    def _cycle(self, direction: int) -> None:
        titles, current = self._titles, self.viewport.active
        if current not in titles:
            current = self._first_stop()
        self._activate(titles[(titles.index(current or "") + direction) % len(titles)])

    def _first_stop(self) -> str:
        """Where tab sets out from, so that the first press shows something new."""
        tabbed = [one for one in self.placed if one.tabs]
        for one in tabbed:
            if len(one.tabs) > 1 + len(one.pane.behind):
                return one.pane.title
        if tabbed and tabbed[0].pane.behind:
            return self._titles[self._titles.index(tabbed[0].pane.behind[0].title) - 1]
        return self._titles[0]

    def _activate(self, title: str) -> None:
        viewport = self.viewport
        viewport.active = title
        viewport.fronts = [title, *(other for other in viewport.fronts if other != title)]
        if self.spot:
            self.spot = title, self.cursor
