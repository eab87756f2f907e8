"""Ticket files and pipes, in whatever encoding they were saved."""

import codecs
import gzip
import re
import zlib
from collections.abc import Iterator
from io import BufferedIOBase
from pathlib import Path

from obo_console.market.errors import OboError
from obo_console.market.text import plain
from obo_console.tickets.words import MAX_LINE

CHUNK = 64 * 1024
# A word processor has line breaks of its own. Unheeded, one would hide the next ticket in a comment.
_LINE_END = re.compile("\r\n?|[\n\v\x85\u2028\u2029]")
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)


def _as_windows(error: UnicodeError) -> tuple[str, int]:
    assert isinstance(error, UnicodeDecodeError)
    return error.object[error.start : error.end].decode("cp1252", "replace"), error.end


codecs.register_error("as-windows", _as_windows)


def wide_encoding(start: bytes) -> str | None:
    """UTF-16 or UTF-32, if a file's first bytes show one: by a byte-order mark, or by their zeros."""
    for mark, encoding in _MARKS:
        if start.startswith(mark):
            return encoding
    for encoding, text, zeros in (("utf-16-le", start[0:8:2], start[1:8:2]), ("utf-16-be", start[1:8:2], start[0:8:2])):
        if zeros and not any(zeros) and all(text):
            return encoding
    return None


def is_document(start: bytes) -> bool:
    """Whether these first bytes, which are in no wide encoding, begin something other than plain text."""
    return b"\0" in start[:32] or start.startswith((b"PK\3\4", b"%PDF", b"{\\rtf", b"\xd0\xcf\x11\xe0"))


def _decoder(start: bytes, name: str) -> codecs.IncrementalDecoder:
    if encoding := wide_encoding(start):
        return codecs.getincrementaldecoder(encoding)("replace")
    if is_document(start):
        raise OboError(f"{name} is not plain text. Save the tickets as text, one to a line.")
    return codecs.getincrementaldecoder("utf-8-sig")("as-windows")


def open_tickets(path: Path) -> BufferedIOBase:
    try:
        return gzip.open(path) if path.suffix.lower() == ".gz" else path.open("rb")
    except OSError as error:
        raise OboError(f"Cannot read {plain(str(path))}: {error.strerror}. Check the name.") from error


def read_lines(stream: BufferedIOBase, name: str) -> Iterator[list[str]]:
    """The lines that have arrived so far, again and again, so that a pipe is followed line by line."""
    decoder, part, after_return = None, "", False
    while True:
        try:
            data = stream.read1(CHUNK)
            if decoder is None and len(data) == 1 and data != b"\n":
                data += stream.read1(CHUNK)  # One byte does not show the encoding.
        except (OSError, EOFError, zlib.error) as error:
            raise OboError(f"Cannot read {plain(name)}: {error}. Check that the file is whole.") from error
        decoder = decoder or _decoder(data, plain(name))
        new = decoder.decode(data, final=not data)
        text = part + (new.removeprefix("\n") if after_return else new)
        after_return = new.endswith("\r") if new else after_return
        *lines, part = (
            text.split("\n") if text.isascii() and "\r" not in text and "\v" not in text else _LINE_END.split(text)
        )
        part = part[: MAX_LINE + 1]  # Enough to be refused as too long.
        if not data and (part := part.rstrip("\x1a")):  # DOS ended a file so.
            lines.append(part)
        if lines:
            yield lines
        if not data:
            return
