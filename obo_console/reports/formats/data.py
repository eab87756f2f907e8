"""CSV and JSON, for programs. Each report is a file."""

import csv
from collections.abc import Callable
from pathlib import Path
from typing import Any

from msgspec import json

from obo_console.market.clock import iso
from obo_console.market.price import decimal
from obo_console.market.text import plain
from obo_console.reports.formats.rows import Meter, converted
from obo_console.reports.pack import Pack
from obo_console.views.columns import Kind, as_data

_FORMULA = frozenset("=+-@＝＋－＠")


def _no_formula(text: str) -> str:
    """A spreadsheet would run a cell that begins like a formula. The apostrophe makes it text."""
    text = plain(text)
    return f"'{text}" if text.lstrip()[:1] in _FORMULA else text


_CSV: dict[Kind, Callable[[Any], str]] = {
    "text": _no_formula,
    "count": str,
    "price": decimal,
    "time": iso,
    "date": str,
    "flag": lambda flag: "true" if flag else "false",
}


def write_csv(pack: Pack, folder: Path, meter: Meter) -> None:
    for report in pack.reports:
        with (folder / f"{report.name}.csv").open("w", encoding="utf-8", newline="") as file:
            writer = csv.writer(file, lineterminator="\n")
            writer.writerow(column.name for column in report.columns)
            for batch in meter.batches(report.rows):
                writer.writerows(zip(*converted(batch, [_CSV[c.kind] for c in report.columns], ""), strict=True))


def write_json(pack: Pack, folder: Path, meter: Meter) -> None:
    """One object, with a row on each line."""
    for report in pack.reports:
        head = {"report": report.name, "title": report.title, "day": pack.day, "provisional": pack.provisional}
        with (folder / f"{report.name}.json").open("wb") as file:
            file.write(json.encode(head)[:-1] + b',"rows":[')
            for number, batch in enumerate(meter.batches(report.rows)):
                file.write(b",\n" if number else b"\n")
                file.write(b",\n".join(json.encode(as_data(report.columns, row)) for row in batch))
            file.write(b"\n]}\n")
