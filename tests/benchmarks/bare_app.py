"""The least that a console can do: an empty Textual app or, given rows, one Line API widget that keeps changing."""

import sys

from rich.segment import Segment
from textual.app import App
from textual.strip import Strip
from textual.widget import Widget


class Rows(Widget):
    def __init__(self, count):
        super().__init__()
        self.prices, self.row, self.updates = [0] * count, 0, 0

    def update(self):
        for _ in range(10):
            self.updates += 1
            self.prices[self.updates % 40] += 1
        self.refresh()

    def render_line(self, y):
        return Strip([Segment(f"{self.prices[y]:>9}" if y else f"{self.row + 1} of {len(self.prices)}")])


class Bare(App):
    def compose(self):
        self.rows = Rows(int(sys.argv[1]) or 1000)
        yield self.rows

    def on_mount(self):
        if int(sys.argv[1]):
            self.set_interval(0.02, self.rows.update)

    def on_key(self):
        self.rows.row += 1
        self.rows.refresh()


if __name__ == "__main__":
    Bare().run()
