"""The formats. Each writes a whole pack into an empty folder."""

from collections.abc import Callable, Iterable
from pathlib import Path

from obo_console.market.errors import OboError
from obo_console.market.text import shown
from obo_console.reports.formats import data, page, text, workbook
from obo_console.reports.formats.rows import Meter
from obo_console.reports.pack import Pack

WRITERS: dict[str, Callable[[Pack, Path, Meter], None]] = {
    "csv": data.write_csv,
    "json": data.write_json,
    "xlsx": workbook.write,
    "html": page.write,
    "txt": text.write,
}
FORMATS = tuple(WRITERS)


def chosen(formats: Iterable[str]) -> list[str]:
    names = list(dict.fromkeys(name.strip().lower() for name in formats if name.strip()))
    for name in names or [""]:
        if name not in WRITERS:
            raise OboError(f"{shown(name)} is not a format. Choose one or more of: {', '.join(FORMATS)}.")
    return names
