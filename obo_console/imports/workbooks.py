"""A workbook's worksheets as rows of text, each cell spelt so that it can be read only one way."""

import io
import re
import zipfile
from collections.abc import Iterator
from contextlib import contextmanager
from datetime import date, datetime
from decimal import Decimal
from typing import TYPE_CHECKING

from obo_console.imports.grids import MB, Cells, Grid, trimmed
from obo_console.market.errors import OboError
from obo_console.market.text import listed, plain, shown

if TYPE_CHECKING:
    from python_calamine import CalamineWorkbook

MAX_UNPACKED = 256 * MB
MAX_CELLS = 20_000_000

_CELL = re.compile(rb"""<(?:\w+:)?c\s[^<>]*?\br=["']([A-Za-z]+)(\d{1,12})["'][^<>]*(?<!/)>""")
# The reader would give an empty cell for an error, and for a formula that was never worked out.
_UNWORKED = re.compile(rb"""<c (r="\w+")(?: s="\d+")?(?: t="n")?><f>[^<]*</f>(?:<v ?/>|<v></v>)?</c>""")
_ERROR = re.compile(rb"""(<(?:\w+:)?c\s[^<>]*?\bt=["'])e(["'])""")


def is_workbook(data: bytes) -> bool:
    return data.startswith(b"PK\3\4")


def worksheets(data: bytes, name: str, wanted: str | None) -> list[Grid]:
    """The one that is `wanted`, or else all that are not hidden."""
    from python_calamine import CalamineWorkbook, SheetVisibleEnum

    with _reading(name):
        workbook = CalamineWorkbook.from_filelike(_checked(data, name))
    names = [sheet.name for sheet in workbook.sheets_metadata if sheet.visible == SheetVisibleEnum.Visible]
    if wanted is not None:
        names = [each for each in workbook.sheet_names if each.casefold() == wanted.casefold()]
        if not names:
            there = listed(map(plain, workbook.sheet_names))
            raise OboError(f"{name} has no sheet {shown(wanted)}. Give --sheet one of: {there}.")
    return [Grid(_rows(workbook, each, name), worksheet=each) for each in names]


@contextmanager
def _reading(name: str) -> Iterator[None]:
    try:
        yield
    except (OboError, KeyboardInterrupt):
        raise
    except BaseException as error:  # The reader is in Rust, and its panic at a wild date is no Exception.
        advice = "Unpack it if it is an archive, or save the table as CSV."
        raise OboError(f"{name} cannot be read as an XLSX workbook. {advice}") from error


def _checked(data: bytes, name: str) -> io.BytesIO:
    """A copy that is within the limits, and in which an error such as #N/A is text."""
    copy = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(data)) as packed, zipfile.ZipFile(copy, "w") as unpacked:
        if sum(part.file_size for part in packed.infolist()) > MAX_UNPACKED:
            raise OboError(f"{name} unpacks to over {MAX_UNPACKED // MB} MB. Save the one table as CSV.")
        packed.getinfo("xl/workbook.xml")  # The limits are worked out for XLSX, so no other kind may pass.
        for path in dict.fromkeys(packed.namelist()):
            with packed.open(path) as part:
                xml = part.read(MAX_UNPACKED)
            if _area(xml) > MAX_CELLS:
                raise OboError(f"{name} has a sheet that spans over {MAX_CELLS:,} cells. Save the table as CSV.")
            xml = _UNWORKED.sub(rb'<c \1 t="str"><v>#CALC!</v></c>', xml)
            unpacked.writestr(path, _ERROR.sub(rb"\1str\2", xml))
    copy.seek(0)
    return copy


def _area(xml: bytes) -> int:
    """The reader sets aside memory for every cell up to the furthest one, however few are filled."""
    columns, height = set(), 0
    for match in _CELL.finditer(xml):
        columns.add(match[1])
        height = max(height, int(match[2]))
    widths = (sum((c - 64) * 26**i for i, c in enumerate(letters.upper()[:8][::-1])) for letters in columns)
    width: int = max(widths, default=0)
    return width * height


def _rows(workbook: "CalamineWorkbook", worksheet: str, name: str) -> Iterator[Cells]:
    with _reading(name):
        rows = workbook.get_sheet_by_name(worksheet).to_python(skip_empty_area=False)
    for line, row in enumerate(rows, 1):
        if any(cells := list(map(_text, row))):
            yield line, cells


def _text(value: object) -> str:
    if isinstance(value, float):
        # A workbook keeps a number in binary. Its first 15 digits are what was typed, and all that Excel shows.
        text = format(Decimal(f"{value:.15g}"), "f")
        return f"{text}0" if text[-4:-3] == "." else text  # 1.125 might be taken for a thousand and more.
    if isinstance(value, datetime):
        return value.isoformat(" ", "milliseconds")
    return value.isoformat() if isinstance(value, date) else trimmed(str(value))
