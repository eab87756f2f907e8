import os
import resource
import signal
import sqlite3
from random import Random

import pytest

import obo_console
from obo_console import OboError
from obo_console.station import Station
from tests.support.books import is_whole, make_book, records_of
from tests.support.soak import seeds

ORDERS = "".join(f"buy 1 IBM 90C @2 id=B{n}\n" for n in range(3000))


def test_a_disk_that_fills_keeps_all_that_was_acknowledged(book, ibm, obo):
    def little_room():
        signal.signal(signal.SIGXFSZ, signal.SIG_IGN)
        resource.setrlimit(resource.RLIMIT_FSIZE, (400_000, 400_000))

    make_book(book, ibm)
    done = obo("run", "-", "--json", "--book", book, stdin=ORDERS, preexec_fn=little_room)
    assert done.returncode == 2
    assert "full" in done.stderr
    assert "were not run" in done.stderr
    assert sum(record.ticket.startswith("buy") for record in records_of(book)) == done.stdout.count('"accepted"')
    assert obo("do", "buy 1 IBM 90C @2", "--book", book).returncode == 0
    assert is_whole(book)


def test_after_a_failed_commit_memory_is_what_is_stored(book, ibm):
    def no_commit(action, what, *_):
        return sqlite3.SQLITE_DENY if (action, what) == (sqlite3.SQLITE_TRANSACTION, "COMMIT") else sqlite3.SQLITE_OK

    make_book(book, ibm + "sell 5 IBM 90C @3.10 id=S1")
    with Station(book, clerk="JD", source="console") as station:
        station.journal.db.set_authorizer(no_commit)
        with pytest.raises(OboError):
            station.submit("buy 5 IBM 90C @3.10")
        assert (station.floor.orders.live["S1"].left, station.floor.trades) == (5, [])
        station.journal.db.set_authorizer(None)
        station.submit("buy 5 IBM 90C @3.10")
        assert [trade.trade for trade in station.floor.trades] == ["X1"]
    assert is_whole(book)


def test_a_book_that_cannot_be_written_says_so(book, ibm):
    make_book(book, ibm)
    with Station(book, clerk="JD", source="console") as station:
        station.journal.db.execute("PRAGMA query_only = ON")  # File modes do not hold the superuser back.
        with pytest.raises(OboError, match="for writing. Nothing was stored"):  # noqa: RUF043
            station.submit("buy 5 IBM 90C @2")


def test_a_book_removed_while_open_takes_nothing_until_it_is_back(book, ibm):
    make_book(book, ibm)
    with obo_console.open_book(book) as opened:
        os.rename(book, moved := book.with_name("moved"))
        with pytest.raises(OboError, match="removed or replaced"):
            opened.submit("buy 5 IBM 90C @2 id=B1")
        os.rename(moved, book)
        assert opened.submit("buy 5 IBM 90C @2 id=B1")[0]["type"] == "accepted"


@pytest.mark.parametrize("seed", seeds(8, 200))
def test_a_damaged_book_gives_the_right_answer_or_a_clear_message(book, ibm, seed):
    dice = Random(seed)
    make_book(book, ibm + ORDERS[: ORDERS.index("buy 1 IBM 90C @2 id=B300")])
    data = bytearray(book.read_bytes())
    at = dice.randrange(100, len(data))
    if seed % 2:
        del data[at:]
    else:
        data[at : at + 4000] = dice.randbytes(len(data[at : at + 4000]))
    book.write_bytes(data)
    try:
        with obo_console.open_book(book) as opened:
            said = opened.verify()["whole"] and len(opened.show("orders"))
    except OboError as error:
        said = str(error)
    assert said in (False, 300) or "obo salvage" in said
