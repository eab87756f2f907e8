"""A session's outgoing half: numbering, storing, and sending again."""

from obo_console.fix.line import Line, Now
from obo_console.fix.store import Store
from obo_console.fix.tags import FIX42, Msg, Tag
from obo_console.fix.versions import in_42
from obo_console.fix.wire import Fields, encode, stamp
from obo_console.market.clock import Instant

PAGE = 50  # Stored messages sent in one hold of the lock.


class Sender:
    def __init__(self, line: Line, store: Store, version: str, ours: str, theirs: str, next_out: int = 1) -> None:
        self._line = line
        self._store = store
        self._ours = ours
        self._theirs = theirs
        self.version = version
        self.next_out = next_out
        self.resending = range(0)

    def _write(self, fields: Fields, seq: int, now: Now, first_sent: Instant | None = None) -> None:
        header: Fields = {
            Tag.MsgType: fields[Tag.MsgType],
            Tag.SenderCompID: self._ours,
            Tag.TargetCompID: self._theirs,
            Tag.MsgSeqNum: str(seq),
            Tag.SendingTime: stamp(now.wall),
        }
        if first_sent is not None:
            # The wall clock may have been set back, and a firm must reject a resend from before its original.
            header |= {Tag.PossDupFlag: "Y", Tag.OrigSendingTime: stamp(min(first_sent, now.wall))}
        self._line.write(encode(self.version, header | (in_42(fields) if self.version == FIX42 else fields)), now)

    def send(self, kind: Msg, fields: Fields, now: Now) -> None:
        """Of the session's own messages only a Reject is ever sent again, so only that is stored."""
        fields = {Tag.MsgType: kind, **fields}
        self._number(fields, self._store.post(self._theirs, fields) if kind == Msg.Reject else None, now)

    def _number(self, fields: Fields, key: int | None, now: Now) -> None:
        if key is not None:
            self._store.mark_sent(key, self.next_out, now.wall)
        self._write(fields, self.next_out, now)
        self.next_out += 1

    def deliver(self, now: Now) -> bool:
        """Send some of the reports that wait, and say whether that was all."""
        if self.resending or not self._line.has_room:
            return False
        waiting = self._store.waiting(self._theirs, PAGE)
        for key, fields in waiting:
            self._number(fields, key, now)
        return len(waiting) < PAGE

    def ask_resend(self, first: int, last: int) -> None:
        """The end is fixed now, so that what is sent meanwhile cannot keep a resend going."""
        stop = min(last + 1, self.next_out) if last else self.next_out
        if self.resending:
            first, stop = min(first, self.resending.start), max(stop, self.resending.stop)
        self.resending = range(first, stop)

    def resend(self, now: Now) -> None:
        for _ in range(PAGE):
            if not self.resending or not self._line.has_room:
                return
            first, stop = self.resending.start, self.resending.stop
            seq, sent, fields = self._store.next_sent(self._theirs, first) or (stop, 0, {})
            if seq == first:
                self._write(fields, seq, now, sent)
                seq += 1
            else:
                seq = min(seq, stop)
                gap_fill: Fields = {Tag.MsgType: Msg.SequenceReset, Tag.GapFillFlag: "Y", Tag.NewSeqNo: str(seq)}
                self._write(gap_fill, first, now, now.wall)
            self.resending = range(seq, stop)

    def reset(self) -> None:
        self._store.forget_sent(self._theirs)
        self.next_out, self.resending = 1, range(0)
