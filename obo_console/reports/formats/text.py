"""Plain text, for a line printer and for the console's preview."""

import textwrap
from collections.abc import Iterator
from pathlib import Path

from obo_console.market.text import counted, plain
from obo_console.reports.formats.rows import PROVISIONAL, Meter, Printed, printed
from obo_console.reports.pack import Pack, Report

WIDTH = 132
GAP = "  "
INDENT = "    "


def _bands(columns: list[Printed], width: int) -> list[list[tuple[Printed, int]]]:
    """Columns with their widths, in as many lines as a row needs. Nothing is ever cut short."""
    bands: list[list[tuple[Printed, int]]] = [[]]
    room = width
    for column in columns:
        needs = max(len(column.heading), *map(len, column.cells))
        if needs > room and bands[-1]:
            bands.append([])
            room = width - len(INDENT)
        bands[-1].append((column, needs))
        room -= needs + len(GAP)
    return bands


def _band_lines(band: list[tuple[Printed, int]], indent: str) -> Iterator[str]:
    """The heading, and then each row."""
    padded = [
        [cell.rjust(width) if column.is_number else cell.ljust(width) for cell in (column.heading, *column.cells)]
        for column, width in band
    ]
    return ((indent + GAP.join(cells)).rstrip() for cells in zip(*padded, strict=True))


def _folded(line: str, width: int) -> list[str]:
    if len(line) <= width:
        return [line] if line else []
    return textwrap.wrap(line, width, subsequent_indent=INDENT * 2, break_on_hyphens=False)


def as_text(report: Report, width: int = WIDTH) -> list[str]:
    """A row that is wider than the page goes on in indented lines, as its headings do."""
    title = f"{plain(report.title).upper()}  {report.day}  Chicago time{f'  {PROVISIONAL}' * report.provisional}"
    lines = [*_folded(title, width), *textwrap.wrap(report.about, width), ""]
    if not report.rows:
        return [*lines, "None."]
    bands = [_band_lines(band, INDENT * bool(place)) for place, band in enumerate(_bands(printed(report), width))]
    for number, row in enumerate(zip(*bands, strict=True)):
        lines += (part for line in row for part in _folded(line, width))
        if not number:
            lines.append("-" * min(width, max(map(len, row))))
    return [*lines, "", counted(len(report.rows), "row")]


def write(pack: Pack, folder: Path, meter: Meter) -> None:
    for report in pack.reports:
        with (folder / f"{report.name}.txt").open("w", encoding="utf-8", newline="") as file:
            file.writelines(f"{line}\n" for line in as_text(report))
        meter.add(len(report.rows))
