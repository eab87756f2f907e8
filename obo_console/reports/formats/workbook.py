"""One XLSX workbook, with a sheet for each report."""

from collections.abc import Callable
from datetime import datetime, time
from decimal import Decimal
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

from obo_console.market.clock import Instant, local
from obo_console.market.price import Price, decimal
from obo_console.market.text import plain
from obo_console.reports.formats.rows import PROVISIONAL, Meter
from obo_console.reports.pack import Pack, Report
from obo_console.views.columns import Column, Kind

SHEET_ROWS = 1_048_575  # Excel's limit, less the headings.
DIGITS = 15  # A spreadsheet rounds a number that has more.
STREAMED_SHEETS = 100  # Streaming saves memory, but holds a file open for each sheet.
_NUMBER_FORMATS: dict[Kind, str] = {
    "text": "@",
    "count": "0",
    "price": "#,##0.00####",
    "time": "yyyy-mm-dd hh:mm:ss.000",
    "date": "yyyy-mm-dd",
    "flag": '"yes";"yes";"no"',
}
_WIDTHS: dict[Kind, int] = {"time": 23, "date": 11, "flag": 6}


def _cell_writers(sheet: Any) -> dict[Kind, Callable[[int, int, Any, Any], None]]:
    def text(row: int, column: int, value: str, style: Any) -> None:
        value = plain(value)
        if value.startswith("<r>"):  # XlsxWriter would pass it on as markup, but escapes it in pieces.
            sheet.write_rich_string(row, column, "<", "r", value[2:], style)
        else:
            sheet.write_string(row, column, value, style)

    def price(row: int, column: int, value: Price, style: Any) -> None:
        if len(str(abs(value)).rstrip("0")) > DIGITS:
            sheet.write_string(row, column, decimal(value), style)
        else:
            sheet.write_number(row, column, Decimal(decimal(value)), style)

    def moment(row: int, column: int, value: Instant, style: Any) -> None:
        sheet.write_datetime(row, column, local(value).replace(tzinfo=None), style)

    return {
        "text": text,
        "count": sheet.write_number,
        "price": price,
        "time": moment,
        "date": sheet.write_datetime,
        "flag": sheet.write_boolean,
    }


def _width(report: Report, column: Column) -> int:
    values = {value for value in report.values(column.name) if value is not None}
    if column.kind == "price":
        needs = max((len(decimal(value)) * 4 // 3 for value in values), default=0)
    else:
        needs = _WIDTHS.get(column.kind) or max((len(str(value)) * 9 // 8 for value in values), default=0)
    return min(max(needs, len(column.name) + 3), 80) + 3  # The heading leaves room for its filter button.


def _styles(book: Any) -> dict[str, Any]:
    styles: dict[str, Any] = {}
    for kind, number_format in _NUMBER_FORMATS.items():
        placed = {"align": "right" if kind in ("count", "price") else "left", "indent": 1}
        styles[kind] = book.add_format({**placed, "num_format": number_format})
        styles[f"{kind} heading"] = book.add_format({**placed, "bold": True, "bottom": 1, "bg_color": "#E8ECF1"})
    return styles


def _fill(sheet: Any, report: Report, styles: dict[str, Any], meter: Meter) -> None:
    last = len(report.columns) - 1
    for place, column in enumerate(report.columns):
        sheet.set_column(place, place, _width(report, column))
        sheet.write_string(0, place, column.name, styles[f"{column.kind} heading"])
    sheet.freeze_panes(1, 0)
    sheet.autofilter(0, 0, len(report.rows), last)
    sheet.set_landscape()
    sheet.fit_to_pages(1, 0)
    sheet.repeat_rows(0)
    title = plain(report.title)[:80].replace("&", "&&")
    sheet.set_header(f"&L{title}&C{PROVISIONAL * report.provisional}&R{report.day}")
    sheet.set_footer("&CPage &P of &N")
    writers = _cell_writers(sheet)
    cells = [(place, writers[column.kind], styles[column.kind]) for place, column in enumerate(report.columns)]
    rows = (row for batch in meter.batches(report.rows) for row in batch)
    for number, row in enumerate(rows, 1):
        for place, put, style in cells:
            if (value := row[place]) is not None:
                put(number, place, value, style)


def _sheets(pack: Pack) -> list[Report]:
    """A report that is too long for one sheet goes on in others."""
    return [
        report._replace(name=f"{report.name} {page}" if start else report.name, rows=report.rows[start:][:SHEET_ROWS])
        for report in pack.reports
        for page, start in enumerate(range(0, len(report.rows) or 1, SHEET_ROWS), 1)
    ]


def write(pack: Pack, folder: Path, meter: Meter) -> None:
    from xlsxwriter import Workbook
    from xlsxwriter.exceptions import FileCreateError

    sheets = _sheets(pack)
    with TemporaryDirectory(dir=folder.parent) as scratch:
        options = {"constant_memory": len(sheets) <= STREAMED_SHEETS, "tmpdir": scratch, "use_zip64": True}
        book = Workbook(folder / "pack.xlsx", options)
        # Dated by the day and not by the clock, so that the same book gives the same file.
        book.set_properties({"title": f"End-of-day pack, {pack.day}", "created": datetime.combine(pack.day, time())})
        styles = _styles(book)
        for report in sheets:
            _fill(book.add_worksheet(report.name), report, styles, meter)
        try:
            book.close()
        except FileCreateError as error:
            raise error.args[0] from error  # The OSError that it wraps.
