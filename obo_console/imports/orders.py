"""Orders, one to a row."""

from obo_console.imports.chains import CONTRACT, from_columns, read_root, read_symbol
from obo_console.imports.listings import FIRM
from obo_console.imports.sheet import OrderRow
from obo_console.imports.table import Columns, Table, code, one_of, yes_or_no
from obo_console.market.errors import bad_line
from obo_console.market.price import Price
from obo_console.market.series import ROOT, parse_name
from obo_console.market.terms import Side
from obo_console.tickets.words import quoted, read_code, read_name

COLUMNS: Columns = {
    "side": "buysell bs action",
    "qty": "quantity size contracts shares orderqty",
    "symbol": "series optionsymbol contractsymbol contract class root stock ticker underlying",
    **CONTRACT,
    "price": "limit limitprice",
    "order_type": "ordtype",
    "id": "orderid order clordid",
    "firm": FIRM,
    "account": "acct",
    "tif": "timeinforce duration",
    "gtc": "",
    "position": "openclose openingclosing",
    "origin": "",
    "sale": "longshort",
    "borrowed": "",
    "approved": "",
}

# A broker's word for the side may carry a mark with it.
_SIDES: dict[str, tuple[Side, str | None]] = {
    "buy": ("buy", None),
    "b": ("buy", None),
    "sell": ("sell", None),
    "s": ("sell", None),
    "buy to open": ("buy", "opening"),
    "buy to close": ("buy", "closing"),
    "sell to open": ("sell", "opening"),
    "sell to close": ("sell", "closing"),
    "sell long": ("sell", "long"),
    "sell short": ("sell", "short"),
}
_TYPES = {"limit": False, "lmt": False, "market": True, "mkt": True}
_MARKS = {
    "tif": one_of({"day": "", "gtc": "gtc"}, "day or gtc"),
    "position": one_of(
        dict.fromkeys(("opening", "open", "o"), "opening") | dict.fromkeys(("closing", "close", "c"), "closing"),
        "opening or closing",
    ),
    "origin": one_of({"customer": "", "firm": "origin=firm", "mm": "origin=mm"}, "customer"),
    "sale": one_of({"long": "long", "short": "short"}, "long or short"),
}
_side, _is_market = one_of(_SIDES, "buy or sell"), one_of(_TYPES, "limit or market")


def _symbol(table: Table) -> str:
    symbol = table.need("symbol", read_symbol)
    if ROOT.fullmatch(symbol) and (table.cell("expiry") or table.cell("strike")):
        return from_columns(table, read_root(symbol)).symbol
    name = parse_name(symbol)
    if name and table.get("strike", table.price) not in (None, name.strike):
        raise bad_line(f"{symbol} and the row's strike differ. Correct one.")
    return symbol


def _limit(table: Table) -> Price | None:
    """An empty price is never taken for the market, unless the row says so."""
    # A column headed Type holds the right where the table names series by their parts, and otherwise the order's type.
    market = table.get("order_type" if "order_type" in table.at or "strike" in table.at else "right", _is_market)
    if _TYPES.get(table.cell("price").lower()) or (market and not table.get("price", table.price)):
        if market is False:
            raise bad_line("A limit order needs its price. Fill it in, or make the order a market order.")
        return None
    if market:
        raise bad_line("A market order has no price. Take it out, or make the order a limit order.")
    if (price := table.get("price", table.price)) is None:
        raise bad_line("The price is missing. Fill it in, or write mkt for a market order.")
    return price


def _order(table: Table) -> None:
    side, mark = table.need("side", _side)
    marks = {mark, *(table.get(column, read) for column, read in _MARKS.items() if table.cell(column) != "-")}
    marks |= {column for column in ("gtc", "borrowed", "approved") if table.get(column, yes_or_no)}
    for column in ("firm", "account"):
        if text := table.get(column, code(read_code)):
            marks.add(f"{column}={quoted(text)}")
    qty, name = table.need("qty", table.count), table.get("id", code(read_name))
    words = tuple(sorted(filter(None, marks)))
    table.sheet.orders.append(OrderRow(table.line, side, qty, _symbol(table), _limit(table), name, words))


def read_orders(table: Table) -> None:
    table.each(_order)
