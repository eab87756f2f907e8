"""The one widget that draws, and the bordered pane built on it."""

from collections.abc import Callable
from itertools import zip_longest
from typing import Protocol, cast

from rich.cells import cell_len
from rich.segment import Segment
from textual import events
from textual.content import Content
from textual.geometry import Region
from textual.strip import Strip
from textual.widget import Widget

from obo_console.market.text import plain
from obo_console.ui.text import Line, spans, wrap
from obo_console.ui.theming import Inks


class Host(Protocol):
    inks: Inks

    def clicked(self, pane: "Pane | None", then: Callable[[], None] | None) -> None: ...


class Lines(Widget):
    """Asks `source` for its lines at each redraw, and repaints only those that have changed."""

    ALLOW_SELECT = False

    def __init__(self, id: str, source: Callable[[int], list[Line]] | None = None, ground: str = "background") -> None:
        super().__init__(id=id)
        self.lines: list[Line] = []
        self._source = source
        self._ground = ground
        self._lit: int | None = None  # The line on the selection's ground.

    @property
    def host(self) -> Host:
        return cast(Host, self.app)

    def draw(self, width: int, height: int) -> tuple[list[Line], int | None]:
        return self._source(width) if self._source else [], None

    def redraw(self) -> None:
        width, height = self.size
        if width and height:
            self.show(*self.draw(width, height))

    def show(self, lines: list[Line], lit: int | None = None) -> None:
        changed = {y for y, (old, new) in enumerate(zip_longest(self.lines, lines)) if old != new}
        if lit != self._lit:
            changed |= {y for y in (lit, self._lit) if y is not None}
        self.lines, self._lit = lines, lit
        if changed:
            self.refresh(*(Region(0, y, self.size.width, 1) for y in changed))

    def on_resize(self) -> None:
        self.redraw()

    def render_line(self, y: int) -> Strip:
        inks, ground = self.host.inks, "selection" if y == self._lit else self._ground
        line = spans(self.lines[y]) if y < len(self.lines) else []
        segments = [Segment(plain(each.text), inks[each.tone, ground]) for each in line if each.text]
        return Strip(Segment.simplify(segments)).adjust_cell_length(self.size.width, inks["", ground])

    def action_under(self, event: events.Click) -> Callable[[], None] | None:
        offset = event.get_content_offset(self)
        x = offset.x if offset else 0
        for each in spans(self.lines[offset.y]) if offset and offset.y < len(self.lines) else ():
            if (x := x - cell_len(each.text)) < 0:
                return each.click
        return None

    def on_click(self, event: events.Click) -> None:
        self.host.clicked(self if isinstance(self, Pane) else None, self.action_under(event))


class Pane(Lines):
    """A box with a title, which the keyboard can be in."""

    def __init__(self, id: str, title: str) -> None:
        super().__init__(id)
        self.title = title
        self.hint = ""
        self.active = False
        self.top = 0
        self._framed = ("", "")

    @property
    def takes_keys(self) -> bool:
        return True

    def move(self, rows: int) -> None:
        self.top += rows

    def frame(self, title: str, note: str) -> None:
        framed = title, "  ".join(filter(None, (self.hint, note)))
        if framed != self._framed:
            self._framed = framed
            self.border_title, self.border_subtitle = (Content(plain(text)) if text else None for text in framed)

    def on_mouse_scroll_down(self) -> None:
        self.host.clicked(self, lambda: self.move(3))

    def on_mouse_scroll_up(self) -> None:
        self.host.clicked(self, lambda: self.move(-3))


class Detail(Pane):
    """Text about the selection, wrapped to fit. The keyboard comes here only when there is more to scroll to."""

    def __init__(self, id: str, source: Callable[[int], tuple[str, list[Line]]], hang: int | None = 10) -> None:
        """`source` gives the title and the lines. With no `hang` they are cut, not wrapped."""
        super().__init__(id, "")
        self.source = source
        self.hang = hang
        self._overflows = False

    @property
    def takes_keys(self) -> bool:
        return self._overflows

    def draw(self, width: int, height: int) -> tuple[list[Line], int | None]:
        self.title, lines = self.source(width)
        if self.hang is not None:
            # Only a labelled line hangs under its label.
            lines = [part for line in lines for part in wrap(line, width, self.hang if len(line) > 1 else 0)]
        self._overflows = len(lines) > height
        self.top = max(min(self.top, len(lines) - height), 0)
        more = len(lines) - self.top - height
        self.frame(self.title, f"↓ {more:,} more" if more > 0 else "")
        return lines[self.top : self.top + height], None
