"""Cboe's delayed quote table: a call and a put on each row, under a title and a date line."""

import re
from contextlib import suppress
from datetime import date

from obo_console.imports.chains import add_series, keep_quotes, read_quote
from obo_console.imports.sheet import QuoteRow, SeriesRow, fault
from obo_console.imports.table import Columns, Table
from obo_console.market.errors import Refusal, bad_line
from obo_console.market.series import Contract, full_year, parse_osi, parse_strike
from obo_console.market.text import shown

COLUMNS: Columns = {
    "calls": "call callsymbol",
    "puts": "put putsymbol",
    "bid": "callbid callsbid",
    "ask": "callask callsask",
    "put_bid": "putsbid bid1 bid2",
    "put_ask": "putsask ask1 ask2",
}

# Until 2019: root, year, day, a letter for the month and the right, strike. Either kind may end with an exchange.
_OLD = re.compile(r"([A-Z][A-Z0-9./]{0,9})(\d\d)(\d\d)([A-X])(\d{1,5}(?:[.,]\d{1,3})?)", re.ASCII)
_NAMED = re.compile(r"(?:[^()]*\()?([^()-]+)(?:-(\w{1,2}))?\)?", re.ASCII)
_DATE_LINE = re.compile(r"^date ?:|@ ?\d\d?:\d\d|\bbid\b.*\bask\b", re.IGNORECASE)
_BEST_FIRST = {"": 0, "E": 1}  # The composite, then Cboe's own quote.
_OTHER = len(_BEST_FIRST)


def _old_contract(symbol: str) -> Contract | None:
    if match := _OLD.fullmatch(symbol):
        puts, month = divmod(ord(match[4]) - ord("A"), 12)
        with suppress(ValueError):
            expiry = date(full_year(int(match[2])), month + 1, int(match[3]))
            return Contract(match[1], expiry, *parse_strike(match[5].replace(",", ".") + "CP"[puts]))
    return None


def _series(cell: str) -> tuple[Contract, int]:
    """The series, and how good a source of its quote the row is."""
    match = _NAMED.fullmatch(cell.upper())
    if not match or not (contract := parse_osi(match[1]) or _old_contract(match[1])):
        raise bad_line(f"{shown(cell)} is not an option's symbol, like IBM040619C00090000. Download the file again.")
    return contract, _BEST_FIRST.get(match[2] or "", _OTHER)


def _sides(table: Table) -> list[tuple[str, str, str]]:
    """The columns of each side's symbol, bid and offer. With two headed Bid, only their places say whose they are."""
    at = table.at
    if table.header[at["bid"]].casefold() != table.header[at["put_bid"]].casefold():
        return [("calls", "bid", "ask"), ("puts", "put_bid", "put_ask")]
    first, second = sorted(("calls", "puts"), key=at.__getitem__)
    ours, theirs = sorted((at["bid"], at["ask"])), sorted((at["put_bid"], at["put_ask"]))
    after = at[first] < ours[0] and ours[1] < at[second] < theirs[0]
    mirrored = at["ask"] < at["bid"] < at[first] < at["put_ask"] < at["put_bid"] < at[second]
    if not (after or mirrored):
        advice = "Head them Call Bid, Call Ask, Put Bid and Put Ask."
        raise fault(table.sheet.name, table.line, f"It is not clear which Bid and Ask are the calls'. {advice}")
    return [(first, "bid", "ask"), (second, "put_bid", "put_ask")]


def _day(table: Table) -> date | None:
    """From Cboe's own date line, and not from one that someone has added."""
    for _, cells in reversed(table.titles):
        if not _DATE_LINE.search(" ".join(cells)):
            continue
        for text in (cells[0], " ".join(cells[:3])):  # Unquoted, a date's own commas cut it into cells.
            with suppress(Refusal):
                return table.day(text)
    return None


def read_quote_table(table: Table) -> None:
    sheet, sides = table.sheet, _sides(table)
    quotes, best = list[tuple[int, QuoteRow]](), dict[str, int]()

    def row(table: Table) -> None:
        if not (table.cell("calls") or table.cell("puts")):
            raise bad_line("The row names neither a call nor a put. Take it out.")
        for column, bid, ask in sides:
            if named := table.get(column, _series):
                contract, rank = named
                if contract.right != column[0].upper():
                    raise bad_line(f"{contract.name} is among the {column}. Download the file again.")
                if symbol := add_series(sheet, SeriesRow(table.line, contract)):
                    quotes.append((rank, read_quote(table, symbol, bid, ask)))
                    best[symbol] = min(rank, best.get(symbol, rank))
            elif any(read_quote(table, "", bid, ask)[2:4]):
                raise bad_line(f"There is a quote among the {column}, but no symbol. Download the file again.")

    table.each(row, whole=True)
    for rank, quote in quotes:
        if rank > best[quote.symbol]:
            sheet.skip(quote.line, "one exchange's quote, where the composite or Cboe's own counts")
    keep_quotes(sheet, [quote for rank, quote in quotes if rank == best[quote.symbol]])
    sheet.day = _day(table)
