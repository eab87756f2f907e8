"""Series and their quotes, one to a row: a plain table, a Yahoo chain or DataShop's intervals."""

import re
from contextlib import suppress
from datetime import date

from obo_console.imports.dates import NEW_YORK
from obo_console.imports.sheet import QuoteRow, SeriesRow, Sheet
from obo_console.imports.table import Columns, Table, one_of
from obo_console.market.clock import SECOND, Instant, local
from obo_console.market.errors import OboError, Refusal, bad_line
from obo_console.market.price import decimal
from obo_console.market.series import ROOT, Contract, Right, parse_name, parse_root, parse_strike
from obo_console.market.text import shown
from obo_console.tickets.words import Words, split

CONTRACT: Columns = {
    "expiry": "expiration expirationdate expirydate expires exp expdate maturity",
    "strike": "strikeprice exerciseprice",
    "right": "optiontype callput putcall cp pc callorput putorcall type",
}
SERIES: Columns = {
    "series": "contractsymbol optionsymbol osi osisymbol contract contractname",
    "class": "root optionroot symbol underlying underlyingsymbol ticker",
    **CONTRACT,
    "raes": "raessize",
    "bid": "bidprice",
    "ask": "askprice offer offerprice",
    "bid_size": "bidqty",
    "ask_size": "offersize askqty",
}
YAHOO: Columns = SERIES | {"traded": "lasttradedate"}
INTERVALS: Columns = SERIES | {"time": "quotedatetime"}

_BELOW_ZERO = re.compile(r"[-−]\d+(?:[.,]0+)?|\(\d+\)")
_RIGHTS: dict[str, Right] = {"c": "C", "call": "C", "calls": "C", "p": "P", "put": "P", "puts": "P"}
_right = one_of(_RIGHTS, "call or put")


def read_root(cell: str) -> str:
    root = parse_root(cell.upper().removeprefix("^"))  # Vendors mark an index so.
    if not root[-1].isalnum():
        raise bad_line(f"{shown(cell)} is not a symbol. Take the {root[-1]} off its end.")
    return root


def read_symbol(cell: str) -> str:
    """A class, a stock or a series as a ticket names it, and nothing more."""
    words = Words(split(cell.removeprefix("^")), "IBM JUN04 90C, or an OSI symbol")
    symbol = words.symbol()
    words.finish()
    return symbol


def _in_full(cell: str) -> Contract:
    name = parse_name(read_symbol(cell))
    if name is None or name.expiry is None:
        raise bad_line(f"{shown(cell)} is not a whole series. Write IBM 2004-06-19 90C, or an OSI symbol.")
    root = read_root(name.root) if name.root[0].isalpha() else name.root
    return Contract(root, name.expiry, name.strike, name.right)


def from_columns(table: Table, root: str) -> Contract:
    right = table.need("right", _right)
    strike, _ = parse_strike(decimal(table.need("strike", table.price)) + right)
    return Contract(root, table.need("expiry", table.day), strike, right)


def _contract(table: Table) -> Contract:
    column = "series" if table.cell("series") or "class" not in table.at else "class"
    if ROOT.fullmatch(table.cell(column).upper().removeprefix("^")) and "expiry" in table.at:
        return from_columns(table, table.need(column, read_root))
    contract = table.need(column, _in_full)
    strike, right = table.get("strike", table.price), _RIGHTS.get(table.cell("right").lower())
    if strike not in (None, contract.strike) or right not in (None, contract.right):
        raise bad_line(f"{contract.symbol} is {contract.dated}, but the row's other cells differ. Correct one.")
    return contract


def add_series(sheet: Sheet, row: SeriesRow) -> str | None:
    """Its symbol, unless it is one that cannot be listed."""
    if not row.contract.root[0].isalpha():
        sheet.skip(row.line, "a FLEX series, which only an RFQ can open")
        return None
    first = sheet.series.setdefault(symbol := row.contract.symbol, row)
    if first.raes != row.raes:
        raise bad_line(f"{row.contract.name} is on line {first.line} with another RAES size. Keep one of the rows.")
    return symbol


def read_quote(table: Table, symbol: str, bid: str = "bid", ask: str = "ask") -> QuoteRow:
    return QuoteRow(table.line, symbol, table.get(bid, table.price) or None, table.get(ask, table.price) or None)


def keep_quotes(sheet: Sheet, quotes: list[QuoteRow]) -> None:
    """One for each series and time, in order of time, and only those that could be an autoquote."""
    kept: dict[tuple[str, Instant | None], QuoteRow] = {}
    for quote in quotes:
        if min(quote.bid or 0, quote.ask or 0, quote.bid_size or 0, quote.ask_size or 0) < 0:
            sheet.skip(quote.line, "a quote with a price or size below zero")
        elif quote.bid and quote.ask and quote.bid >= quote.ask:
            sheet.skip(quote.line, "a quote whose bid is not below its offer")
        else:
            if earlier := kept.get(key := (quote.symbol, quote.at)):
                sheet.skip(earlier.line, "the series is quoted again further down")
            kept[key] = quote
    sheet.quotes = sorted(kept.values(), key=lambda quote: quote.at or 0)


def _size(table: Table, column: str) -> int | None:
    if _BELOW_ZERO.fullmatch(table.cell(column)):
        return -1  # DataShop's own files have a few.
    return table.get(column, table.count)


def _time(table: Table) -> Instant:
    _, moment = table.need("time", table.moment)
    if moment is None:
        raise bad_line(f"{shown(table.cell('time'))} has no time of day. Write it like 2021-04-26 10:30:00.")
    return int(moment.timestamp()) * SECOND


def read_series(table: Table, *, whole: bool = False) -> None:
    sheet, quotes = table.sheet, list[QuoteRow]()
    quoted, timed = "bid" in table.at or "ask" in table.at, "time" in table.at

    def row(table: Table) -> None:
        series = SeriesRow(table.line, _contract(table), table.get("raes", table.count))
        if (symbol := add_series(sheet, series)) is None:
            return
        if quoted and (table.cell("bid") or table.cell("ask")):
            sizes = _size(table, "bid_size"), _size(table, "ask_size")
            quotes.append(QuoteRow(*read_quote(table, symbol)[:4], *sizes, _time(table) if timed else None))
        elif sheet.series[symbol] is not series and not timed:
            sheet.skip(table.line, "repeats an earlier row")

    table.each(row, whole=whole)
    keep_quotes(sheet, quotes)


def read_yahoo(table: Table) -> None:
    """The file has no date of its own, so its latest trade stands for one."""
    read_series(table, whole=True)
    days = list[date]()
    for cell in set(table.column("traded")):
        with suppress(Refusal):  # A series that has never traded has none.
            day, moment = table.moment(cell)
            days.append(moment.astimezone(NEW_YORK).date() if moment else day)
    table.sheet.day = max(days, default=None)


def read_intervals(table: Table) -> None:
    read_series(table, whole=True)
    sheet, wanted = table.sheet, table.options.day
    days = {at: local(at).date() for at in {quote.at or 0 for quote in sheet.quotes}}
    sheet.day = max(days.values(), default=None)
    if wanted and days:
        if wanted not in days.values():
            span = f"{min(days.values())} to {sheet.day}"
            raise OboError(f"{sheet.name} has no interval on {wanted}. Give --date a day from {span}.")
        for quote in sheet.quotes:
            if days[quote.at or 0] != wanted:
                sheet.skip(quote.line, "an interval of another day")
        sheet.quotes = [quote for quote in sheet.quotes if days[quote.at or 0] == wanted]
