"""OBO Console's whole public Python API. Every other module is private, and may change.

>>> import obo_console
>>> with obo_console.open_book(None, simulated=True) as book:
...     [event["type"] for event in book.submit("day 2004-05-25")]
['day_began']
"""

from typing import TYPE_CHECKING, Any

from obo_console.market.errors import OboError

if TYPE_CHECKING:
    from obo_console.api import Book, open_book

__all__ = ["Book", "OboError", "open_book"]


def __getattr__(name: str) -> Any:
    """Imported on first use, so that `obo --help` does not load the engine."""
    if name not in __all__:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    from obo_console import api

    return getattr(api, name)
