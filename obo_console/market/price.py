"""Prices are whole millionths of a dollar and quantities whole numbers. Both are parsed only here."""

import re
from functools import lru_cache
from typing import Annotated

from obo_console.market.errors import bad_line
from obo_console.market.text import shown

Price = Annotated[int, "price"]

DOLLAR = 1_000_000
CENT = DOLLAR // 100
SIXTEENTH = DOLLAR // 16
MAX_PRICE = 999_999 * DOLLAR
MAX_QTY = 9_999_999

_GROUPED = r"[1-9]\d{0,2}(?:,\d{3}){1,4}"
_DECIMAL = re.compile(rf"(\d{{0,15}}|{_GROUPED})(?:\.(\d{{0,30}}))?", re.ASCII)
_FRACTION = re.compile(r"(?:(\d{1,15})[- ])?(\d{1,6})/(\d{1,6})", re.ASCII)
_WHOLE = re.compile(rf"\d{{1,15}}|{_GROUPED}", re.ASCII)


@lru_cache(maxsize=8192)
def parse_price(text: str) -> Price:
    """Read 3.20, $3.20, .05, 3-1/8 or 1/16 exactly. Whether a sign or a zero is allowed is the desk's affair."""
    sign = -1 if text.startswith(("-", "$-")) else 1
    body = (text.replace("-", "", 1) if sign < 0 else text).removeprefix("$")
    if (match := _DECIMAL.fullmatch(body)) and body.strip("."):
        decimals = (match[2] or "").rstrip("0")
        whole, (part, inexact) = match[1], divmod(int(decimals or 0) * DOLLAR, 10 ** len(decimals))
    elif (match := _FRACTION.fullmatch(body)) and int(match[3]) and (not match[1] or int(match[2]) < int(match[3])):
        whole, (part, inexact) = match[1], divmod(int(match[2]) * DOLLAR, int(match[3]))
    else:
        raise bad_line(f"{shown(text)} is not a price. Write it like 3.20, .05, 3-1/8 or 1/16.")
    if inexact:
        raise bad_line(f"{shown(text)} is finer than a millionth of a dollar, and prices are never rounded.")
    price: int = int((whole or "0").replace(",", "")) * DOLLAR + part
    if price > MAX_PRICE:
        raise bad_line(f"{shown(text)} is too large. The highest price is 999,999.")
    return sign * price


def parse_qty(text: str, least: int = 1) -> int:
    if not _WHOLE.fullmatch(text):
        raise bad_line(f"{shown(text)} is not a quantity. Write a whole number from {least} to {MAX_QTY:,}.")
    qty = int(text.replace(",", ""))
    if not least <= qty <= MAX_QTY:
        raise bad_line(f"{shown(text)} is out of range. Write a whole number from {least} to {MAX_QTY:,}.")
    return qty


@lru_cache(maxsize=8192)
def decimal(price: Price) -> str:
    """Exact, with at least two places: 3.20, 4.125."""
    whole, part = divmod(abs(price), DOLLAR)
    return f"{'-' if price < 0 else ''}{whole}.{f'{part:06d}'.rstrip('0'):0<2}"


def fraction(price: Price) -> str:
    """As the floor calls it, 4-1/8; a price that is no sixteenth stays decimal."""
    whole, part = divmod(abs(price), DOLLAR)
    top, inexact = divmod(part, SIXTEENTH)
    if inexact:
        return decimal(price)
    sign = "-" if price < 0 else ""
    if not top:
        return f"{sign}{whole}"
    common = top & -top
    return f"{sign}{f'{whole}-' if whole else ''}{top // common}/{16 // common}"
