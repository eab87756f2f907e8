"""Checking a book: its chain of records, and all that is derived from them."""

import sqlite3
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from typing import NamedTuple

from obo_console.journal import snapshots
from obo_console.journal.faults import Damaged
from obo_console.journal.history import mark_of
from obo_console.journal.records import Record
from obo_console.journal.replica import Replica
from obo_console.journal.store import LAST, PAGE, Journal
from obo_console.market.text import counted, plain

Progress = Callable[[int, int], None]
Seal = tuple[int, bytes]  # A record's number and hash, kept outside the book.


class Verdict(NamedTuple):
    whole: bool
    message: str


def verify(journal: Journal, seal: Seal | None = None, progress: Progress | None = None) -> Verdict:
    """It reads the book as it was at one moment, so others may go on working it."""
    try:
        with journal.explained(), _one_moment(journal):
            return Verdict(True, _check(journal, seal, progress))
    except Damaged as damage:
        return Verdict(False, plain(str(damage)))


@contextmanager
def _one_moment(journal: Journal) -> Iterator[None]:
    journal.db.execute("SAVEPOINT verify")
    try:
        yield
    finally:
        with suppress(sqlite3.Error):
            journal.db.execute("RELEASE verify")


def replay(replica: Replica) -> Iterator[Record]:
    """Every record up to the first bad one, which the fault names."""
    journal = replica.journal
    try:
        yield from replica.follow()
    except Damaged as damage:
        if not isinstance(damage.__cause__, sqlite3.Error):
            raise
        # Records are read many at a time, and the disk does not say which of them it failed on.
        try:
            for seq in range(replica.seq + 1, replica.seq + 1 + PAGE):
                yield from replica.follow(seq)
        except Damaged as first:
            if not isinstance(first.__cause__, sqlite3.Error):
                raise
        bad = replica.seq + 1
        with suppress(Damaged):  # The last record of a good page fails too, as SQLite looks ahead to the next.
            bad += journal.hash_at(bad) is not None
        raise Damaged(journal.name, f"record {bad} cannot be read ({damage.cause})") from damage


def marks_of(record: Record) -> list[tuple[str, int]]:
    return [(mark, record.seq) for event in record.events[:1] if (mark := mark_of(event))]


def _check(journal: Journal, seal: Seal | None, progress: Progress | None) -> str:
    replica, due, total = Replica(journal, until=0), set(snapshots.stored(journal, LAST)), 0
    with suppress(Damaged):  # The replay says better where.
        total = journal.head()[0]
    marks, faults, agreed = set(), [], 0
    for record in replay(replica):
        marks.update(marks_of(record))
        if record.seq in due and (found := snapshots.load(journal, record.seq)):
            agreed += 1
            if snapshots.canonical(found[0]) != snapshots.canonical(replica.floor):
                faults.append(f"the snapshot at record {record.seq} does not agree with the events")
        if progress and not record.seq % PAGE:
            progress(record.seq, total)
    # The records come first, so that the first bad one is named whatever else is wrong.
    if fault := next(_other_faults(journal, replica.seq, seal, marks, faults), None):
        raise Damaged(journal.name, fault)
    message = f"{journal.name} is whole: {counted(replica.seq, 'record')}, {counted(agreed, 'snapshot')}."
    if seal:
        message += f" Record {seal[0]} is as the manifest has it."
    if len(due) > agreed:
        message += f" Passed over: {counted(len(due) - agreed, 'damaged snapshot')}, which the book does not need."
    return f"{message} The last hash is {replica.hash.hex()}."


def _other_faults(
    journal: Journal, head: int, seal: Seal | None, marks: set[tuple[str, int]], of_snapshots: list[str]
) -> Iterator[str]:
    def shortened(witness: str, seq: object) -> str:
        return f"record {head + 1} is missing: the journal ends at record {head}, but {witness} knows of record {seq}"

    if seal and seal[0] > head:
        yield shortened("the manifest", seal[0])
    if seal and journal.hash_at(seal[0]) != seal[1]:
        yield f"record {seal[0]} is not the manifest's: it or an earlier one was rewritten, or this is another book"
    for seq, taken_at in journal.db.execute("SELECT seq, hash FROM snapshots ORDER BY seq").fetchall():
        if seq > head:
            yield shortened("a snapshot", seq)
        if taken_at != journal.hash_at(seq):
            yield f"record {seq} is not the one that its snapshot was taken of: it or an earlier one was rewritten"
    stored = set(journal.db.execute("SELECT name, seq FROM marks"))
    for _, seq in sorted(stored ^ marks, key=lambda mark: (len(str(mark[1])), str(mark[1]))):
        beyond = isinstance(seq, int) and seq > head
        yield shortened("the index", seq) if beyond else f"the index of days and corrections is wrong at record {seq}"
    yield from of_snapshots
    (finding,) = journal.db.execute("PRAGMA integrity_check(1)").fetchone()
    if finding != "ok":
        yield f"its records are whole, but its file is not ({finding.splitlines()[-1]})"
