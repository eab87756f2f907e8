"""A message's fields, read and written. Bytes that are not UTF-8 go back out as they came."""

import re
from contextlib import suppress
from datetime import UTC, datetime
from enum import IntEnum

from simplefix import FixMessage
from simplefix.data import RAW_DATA

from obo_console.fix.tags import FORMATS, Tag
from obo_console.market.clock import SECOND, Instant

Fields = dict[int, str]

_LENGTH_OF: dict[int, int] = {data: length for length, data in RAW_DATA}
_KNOWN: dict[int, Tag] = {tag.value: tag for tag in Tag}
_FIELD = re.compile(rb"([1-9]\d{0,8})=([^\x01]*)\x01")
_STAMP = re.compile(r"(\d{4})(\d\d)(\d\d)-(\d\d):(\d\d):([0-5]\d|60)(?:\.(\d{1,12}))?", re.ASCII)


class Why(IntEnum):
    """SessionRejectReason(373)."""

    INVALID_TAG = 0
    MISSING = 1
    EMPTY = 4
    VALUE = 5
    FORMAT = 6
    COMP_ID = 9
    SENDING_TIME = 10
    MESSAGE_TYPE = 11
    REPEATED = 13
    OTHER = 99


class Malformed(Exception):
    """A message breaks the standard, and is answered with a Reject. The text never quotes it: it may be a Logon."""

    def __init__(self, why: Why, tag: int | None, text: str) -> None:
        super().__init__(text)
        self.why = why
        self.tag = tag
        self.text = text


def to_bytes(value: str) -> bytes:
    return value.encode("utf-8", "surrogateescape")


def readable(value: str) -> str:
    """A firm's text as a person would read it: UTF-8, or else Latin-1."""
    try:
        return to_bytes(value).decode()
    except UnicodeError:
        return to_bytes(value).decode("latin-1")


def label(tag: int) -> str:
    return _KNOWN[tag].label if tag in _KNOWN else f"Tag {tag}"


class Message:
    """A framed message. It is read to its end whatever is wrong with it, as a Reject must name its number."""

    def __init__(self, frame: bytes) -> None:
        self.fields: Fields = {}
        self.fault: Malformed | None = None
        at = 0
        while at < len(frame):
            at = self._read_field(frame, at)
        self.kind = self.get(Tag.MsgType)

    def _read_field(self, frame: bytes, at: int) -> int:
        match = _FIELD.match(frame, at)
        if match is None:
            self._note(Why.INVALID_TAG, None, "A field does not begin with a tag's number and =.")
            return frame.index(1, at) + 1
        tag, start, end = int(match[1]), match.start(2), match.end(2)
        if size := self.fields.get(_LENGTH_OF.get(tag, 0)):
            stated = start + int(size) if size.isascii() and size.isdigit() and len(size) < 9 else len(frame)
            if frame[stated : stated + 1] == b"\x01":
                end = stated
            else:
                self._note(Why.FORMAT, tag, f"{label(tag)} is not as long as the tag before it says.")
        value = frame[start:end].decode("utf-8", "surrogateescape")
        if not value:
            self._note(Why.EMPTY, tag, f"{label(tag)} has no value. Give one, or leave the tag out.")
        elif tag in self.fields and tag in _KNOWN:  # Others may be of a repeating group.
            self._note(Why.REPEATED, tag, f"{label(tag)} is given twice. Give it once.")
        elif tag in FORMATS and not FORMATS[tag][0].fullmatch(value):
            self._note(Why.FORMAT, tag, f"{label(tag)} must be {FORMATS[tag][1]}.")
        else:
            self.fields[tag] = value
        return end + 1

    def _note(self, why: Why, tag: int | None, text: str) -> None:
        self.fault = self.fault or Malformed(why, tag, text)

    def get(self, tag: Tag) -> str:
        return self.fields.get(tag, "")

    def flag(self, tag: Tag) -> bool:
        return self.get(tag) == "Y"

    def needed(self, tag: Tag) -> str:
        if tag not in self.fields:
            raise Malformed(Why.MISSING, tag, f"{tag.label} is missing. Add it.")
        return self.fields[tag]

    @property
    def seq(self) -> int:
        """0 if it has none."""
        return int(self.get(Tag.MsgSeqNum) or 0)

    def time(self, tag: Tag) -> Instant:
        if match := _STAMP.fullmatch(self.needed(tag)):
            year, month, day, hour, minute, second = map(int, match.groups()[:6])
            with suppress(ValueError):
                seconds = int(datetime(year, month, day, hour, minute, tzinfo=UTC).timestamp()) + second
                return seconds * SECOND + int((match[7] or "").ljust(3, "0")[:3])
        raise Malformed(Why.FORMAT, tag, f"{tag.label} must be a UTC time, like 20040525-14:30:00.000.")


def stamp(at: Instant) -> str:
    return f"{datetime.fromtimestamp(at // SECOND, UTC):%Y%m%d-%H:%M:%S}.{at % SECOND:03d}"


def encode(version: str, fields: Fields) -> bytes:
    """Empty fields are left out, and no value can end its field early."""
    message = FixMessage()
    message.append_pair(int(Tag.BeginString), version)
    for tag, value in fields.items():
        if value:
            message.append_pair(int(tag), to_bytes(value.replace("\x01", "␁")))
    return bytes(message.encode())
