"""Printing: JSON lines for programs, tables and progress for people."""

import sys
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from typing import Any

from msgspec import json

from obo_console.market.clock import hms
from obo_console.market.price import decimal
from obo_console.market.series import name_of
from obo_console.market.text import plain
from obo_console.views.columns import Column, Kind, Row

LONG_TABLE = 2000  # Rich measures every cell, which takes too long beyond this.
_encode_lines = json.Encoder().encode_lines
_SPOKEN: dict[Kind, Callable[[Any], str]] = {
    "text": lambda value: plain(name_of(str(value))),
    "count": "{:,}".format,
    "price": decimal,
    "time": hms,
    "date": str,
    "flag": lambda value: "yes" if value else "",
}


def print_json(objects: Iterable[dict[str, Any]]) -> None:
    sys.stdout.buffer.write(_encode_lines(objects))
    sys.stdout.buffer.flush()


def print_table(columns: Sequence[Column], rows: Iterable[Row], empty: str = "Nothing to show.") -> None:
    """Columns with nothing in them are left out."""
    from rich.cells import cell_len
    from rich.console import Console
    from rich.table import Table
    from rich.text import Text

    cells = [["" if v is None else _SPOKEN[c.kind](v) for c, v in zip(columns, row, strict=True)] for row in rows]
    if not cells:
        print(empty)
        return
    used = [i for i in range(len(columns)) if any(row[i] for row in cells)]
    heads = [columns[i].name.replace("_", " ").capitalize() for i in used]
    right = [columns[i].kind in ("count", "price") for i in used]
    cells = [[row[i] for i in used] for row in cells]
    widths = [max(map(cell_len, column)) for column in zip(heads, *cells, strict=True)]
    if len(cells) > LONG_TABLE:
        for row in (heads, *cells):
            print(
                "  ".join(t.rjust(w) if r else t.ljust(w) for t, w, r in zip(row, widths, right, strict=True)).rstrip()
            )
        return
    table = Table(box=None, pad_edge=False, header_style="bold")
    for head, is_number in zip(heads, right, strict=True):
        table.add_column(head, justify="right" if is_number else "left", no_wrap=True)
    for row in cells:
        table.add_row(*map(Text, row))
    # Never narrower than the table: a price that is cut short is a wrong price.
    Console(width=sum(widths) + 2 * len(widths)).print(table, crop=False)


@contextmanager
def progress(what: str, *, shown: bool = True) -> Iterator[Callable[[int, int], None]]:
    """A bar on standard error, if that is a terminal. It gives a function that takes how much is done, of how much."""
    if not (shown and sys.stderr.isatty()):
        yield lambda done, total: None
        return
    from rich.console import Console
    from rich.progress import Progress

    with Progress(console=Console(stderr=True), transient=True, redirect_stdout=False) as bar:
        task = bar.add_task(what, total=None)
        yield lambda done, total: bar.update(task, completed=done, total=total or None)
