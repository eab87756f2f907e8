"""A table's columns, and their values as plain data."""

from collections.abc import Callable, Sequence
from datetime import date
from typing import Any, Literal, NamedTuple

from obo_console.market.clock import iso
from obo_console.market.price import decimal

Kind = Literal["text", "count", "price", "time", "date", "flag"]
Row = Sequence[Any]

_PLAIN: dict[Kind, Callable[[Any], str]] = {"price": decimal, "time": iso, "date": date.isoformat}


class Column(NamedTuple):
    name: str
    kind: Kind = "text"


def columns(spec: str) -> tuple[Column, ...]:
    """From 'order qty:count price:price'. A column with no kind is text."""
    kinds: dict[str, Kind] = {
        "": "text",
        "count": "count",
        "price": "price",
        "time": "time",
        "date": "date",
        "flag": "flag",
    }
    return tuple(Column(name, kinds[kind]) for name, _, kind in (word.partition(":") for word in spec.split()))


def as_data(of: Sequence[Column], row: Row) -> dict[str, Any]:
    return {
        column.name: _PLAIN[column.kind](value) if value is not None and column.kind in _PLAIN else value
        for column, value in zip(of, row, strict=True)
    }
