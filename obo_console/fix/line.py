"""One connection's bytes, in and out, with no socket: what has arrived, what waits to go, and the limits on both."""

from collections import deque
from typing import NamedTuple

from obo_console.fix import limits
from obo_console.fix.framing import Flaw, Framer
from obo_console.market.clock import Instant

WINDOW = 65_536  # Stored messages are held back while this many bytes wait, so that a backlog breaks no limit.
LINGER = 5.0  # Seconds for a firm to read its Logout.


class Now(NamedTuple):
    """Seconds on a clock that is never set, for waiting; and the wall clock, for SendingTime."""

    steady: float
    wall: Instant


class Line:
    def __init__(self, now: Now) -> None:
        self.inbox: deque[tuple[bytes | Flaw, Instant]] = deque()
        self.staged = bytearray()  # Not yet stored, so not yet to be sent.
        self.output = bytearray()
        self.opened = self.heard = self.spoke = self._moved = now.steady
        self.hung_up = False  # By the firm.
        self.closed: float | None = None  # When the gateway had no more to say.
        self._framer = Framer()
        self._allowance = float(limits.BURST)
        self._flooded = False

    def receive(self, data: bytes, now: Now) -> None:
        if self.closed is not None or self._flooded or not (frames := self._framer.feed(data)):
            return
        self._allowance = min(self._allowance + (now.steady - self.heard) * limits.RATE, limits.BURST) - len(frames)
        self.heard = now.steady
        self.inbox.extend((frame, now.wall) for frame in frames)
        self._flooded = self._allowance < 0 or len(self.inbox) > limits.BURST

    def write(self, data: bytes, now: Now) -> None:
        if not self.output and not self.staged:
            self._moved = now.steady
        self.staged += data
        self.spoke = now.steady

    def release(self) -> None:
        self.output += self.staged
        self.staged.clear()

    def sent(self, count: int, now: Now) -> None:
        del self.output[:count]
        self._moved = now.steady

    def close(self, now: Now) -> None:
        self.inbox.clear()
        if self.closed is None:
            self.closed = now.steady

    @property
    def has_room(self) -> bool:
        return not self.hung_up and len(self.output) + len(self.staged) < WINDOW

    def limit_passed(self, now: Now) -> str | None:
        if self._flooded:
            return (
                f"Too many messages: the limit is {limits.RATE:,} a second, after {limits.BURST:,} at once. Slow down."
            )
        if len(self.output) > limits.UNREAD_BYTES:
            return f"Over {limits.UNREAD_BYTES:,} bytes of output are unread. Read faster, and log on again."
        if self.output and now.steady - self._moved > limits.UNREAD_TIME:
            return f"Output has been unread for {limits.UNREAD_TIME} seconds. Read faster, and log on again."
        return None

    def is_over(self, now: Now) -> bool:
        """The socket stays until the firm hangs up: to close it with input unread would destroy the Logout."""
        return self.closed is not None and ((self.hung_up and not self.output) or now.steady - self.closed > LINGER)
