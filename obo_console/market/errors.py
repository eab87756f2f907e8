"""The two ways that something is turned down."""

from collections.abc import Iterator
from contextlib import contextmanager


class OboError(Exception):
    """Work could not be done. The message names the cause and the remedy, and nothing was changed."""


class Refusal(Exception):
    """A ticket is turned down. The message says what is wrong and what would be accepted."""

    def __init__(self, code: str, message: str, rule: str | None = None) -> None:
        super().__init__(message)
        self.code = code
        self.message = message
        self.rule = rule


@contextmanager
def as_error() -> Iterator[None]:
    """For a value that is read as a ticket's would be, but is on no ticket."""
    try:
        yield
    except Refusal as refusal:
        raise OboError(refusal.message) from refusal


def bad_line(message: str) -> Refusal:
    return Refusal("bad-line", message)
