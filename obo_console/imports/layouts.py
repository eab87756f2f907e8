"""Which layout a file has, told by its header alone."""

from collections.abc import Callable
from contextlib import nullcontext, suppress
from itertools import islice
from os import PathLike
from pathlib import Path
from typing import NamedTuple

from obo_console.imports import chains, directories, listings, orders, quote_tables
from obo_console.imports.grids import Cells, Grid, contents, decode, text_grids
from obo_console.imports.memory import uncollected
from obo_console.imports.sheet import Options, Sheet, fault
from obo_console.imports.table import Columns, Table, heading, places
from obo_console.imports.workbooks import is_workbook, worksheets
from obo_console.market.errors import OboError
from obo_console.market.text import listed, plain, shown

MAX_TITLES = 50

_TOTALS = ("total", "totals", "grandtotal", "sum")


class Layout(NamedTuple):
    """It fits a header that has all the columns of one of its `needs`. People type a `plain` one themselves."""

    name: str
    columns: Columns
    needs: tuple[str, ...]
    read: Callable[[Table], None]
    plain: bool = False


# The first that fits is taken, so each comes before those whose columns it shares.
LAYOUTS = (
    Layout(
        "Cboe quote table", quote_tables.COLUMNS, ("calls puts bid ask put_bid put_ask",), quote_tables.read_quote_table
    ),
    Layout("orders table", orders.COLUMNS, ("side qty symbol price",), orders.read_orders, plain=True),
    Layout("DataShop intervals", chains.INTERVALS, ("time class expiry strike right bid ask",), chains.read_intervals),
    Layout("Yahoo chain", chains.YAHOO, ("series traded bid ask",), chains.read_yahoo),
    Layout(
        "series table",
        chains.SERIES,
        ("class expiry strike right", "class bid ask", "series"),
        chains.read_series,
        plain=True,
    ),
    Layout("members table", listings.MEMBERS, ("badge role",), listings.read_members, plain=True),
    Layout("stocks table", listings.STOCKS, ("stock network close",), listings.read_stocks, plain=True),
    Layout("Cboe symbol directory", directories.COLUMNS, ("class dpm", "class post"), directories.read_directory),
)
# A header with these is meant for orders or stocks, and must not pass for a lesser table because it lacks a column.
_TELLING = {"orders table": ("side", "qty"), "stocks table": ("network", "close")}


class Match(NamedTuple):
    """How near a row comes to being a layout's header. `top` is the grid's first rows, and `place` that row's."""

    needs: list[str]
    layout: Layout
    at: dict[str, int]
    grid: Grid
    top: list[Cells]
    place: int

    @property
    def lacks(self) -> list[str]:
        return [column for column in self.needs if column not in self.at]


def _nearest(grid: Grid) -> Match | None:
    top, near = list[Cells](), list[Match]()
    # Cut at the wrong separator, a good text may seem to leave a quotation open.
    with suppress(OboError) if grid.separator else nullcontext():
        for row in islice(grid.rows, MAX_TITLES + 1):
            top.append(row)
            matches = list[Match]()
            for layout in LAYOUTS:
                at = places(row[1], layout.columns)
                needs = max((each.split() for each in layout.needs), key=lambda n: sum(c in at for c in n) / len(n))
                matches.append(Match(needs, layout, at, grid, top, len(top) - 1))
                if not matches[-1].lacks and sum(map(bool, row[1])) > 1:
                    return next(filter(_is_meant, matches), matches[-1])
            near += matches
    # A lone word may be a title, so it is a header only where nothing better follows.
    return min((m for m in near if len(m.at) > 1 or not m.lacks), key=_distance, default=None)


def _is_meant(match: Match) -> bool:
    telling = _TELLING.get(match.layout.name, ())
    return any(column in match.at for column in telling) and len(match.lacks) == 1


def _distance(match: Match) -> tuple[bool, int, int]:
    return len(match.at) < 2, len(match.lacks), -len(match.at)


def _choose(grids: list[Grid], name: str) -> Match:
    matches = sorted(filter(None, map(_nearest, grids)), key=_distance)
    if not matches:
        raise OboError(
            f"{name} has no header that an import knows. It takes option chains, Cboe symbol directories, and tables "
            "of members, series, stocks or orders: `obo import --help` says more. A ticket file is for `obo run`."
        )
    best = matches[0]
    if best.lacks:
        what = f"The nearest layout is the {best.layout.name}"
        lacking = " or ".join(column.replace("_", " ") for column in best.lacks)
        raise fault(name, best.top[best.place][0], f"{what}, but no column is headed {lacking}. Add it, or rename it.")
    tables = [plain(match.grid.worksheet) for match in matches if match.grid.worksheet and not match.lacks]
    if len(tables) > 1:
        raise OboError(f"{name} has several tables: {listed(tables)}. Import one at a time, with --sheet NAME.")
    return best


def _body(match: Match, sheet: Sheet) -> list[Cells]:
    """The rows under the header, less the header again where files were joined, and totals and remarks at the foot."""
    header = match.top[match.place][1]
    rows = [row for row in (*match.top[match.place + 1 :], *match.grid.rows) if row[1] != header]
    while len(match.at) > 1 and rows and _is_footer(rows[-1][1], match):
        sheet.skip(rows.pop()[0], "a total or a remark under the table")
    return rows


def _is_footer(cells: list[str], match: Match) -> bool:
    first, *others = filter(None, cells)
    if heading(first) in _TOTALS:  # Unless the row is whole: a company may have that name.
        return not all(match.at[column] < len(cells) and cells[match.at[column]] for column in match.needs)
    prose = sum(word.strip(".:,").isalpha() and not word.isupper() for word in first.split()) > 1
    return not others and (prose or first.startswith("#"))


def _check_headings(match: Match, sheet: Sheet) -> None:
    line, header = match.top[match.place]
    used = {heading(header[place]) for place in match.at.values()}
    spare = [cell for place, cell in enumerate(header) if cell and place not in match.at.values()]
    for cell in spare:
        if heading(cell) in used:
            raise fault(sheet.name, line, f"Two columns are headed {shown(cell)}. Rename one, or take it out.")
    if spare and match.layout.plain:
        sheet.notes.append(f"These columns were not read: {listed(map(shown, spare))}.")


@uncollected()
def read(path: str | PathLike[str], options: Options = Options()) -> Sheet:  # noqa: B008
    """Recognise a file and read all of it, or raise an `OboError` that names the line, the cause and the remedy."""
    name = plain(str(path))
    data = contents(Path(path), name)
    if is_workbook(data):
        grids, notes = worksheets(data, name, options.sheet), list[str]()
    else:
        text, notes = decode(data, name, options.encoding)
        if not text.strip():
            raise OboError(f"{name} is empty. Download or save it again.")
        grids = text_grids(text, name)
    match = _choose(grids, name)
    sheet = Sheet(name, match.layout.name, notes=notes)
    _check_headings(match, sheet)
    titles, header, rows = match.top[: match.place], match.top[match.place], _body(match, sheet)
    if not rows:
        raise fault(name, header[0], "There are no rows under the header. Fill the table in, or download it again.")
    match.layout.read(Table(sheet, titles, header, rows, match.at, match.grid.separator, options))
    sheet.day = options.day or sheet.day
    return sheet
