import sqlite3
from contextlib import closing

import obo_console
from obo_console.journal.replica import read
from obo_console.journal.store import Journal


def make_book(path, tickets):
    with obo_console.open_book(path, simulated=True, clerk="KL") as book:
        assert [event for event in book.run(tickets) if event["type"] == "refused"] == []


def records_of(path):
    """Read through the hash chain."""
    with closing(Journal(path, read_only=True)) as journal:
        return [record for record, _ in read(journal)]


def is_whole(path):
    with obo_console.open_book(path) as book:
        return book.verify()["whole"]


def sql(path, statement, *values):
    with closing(sqlite3.connect(path, isolation_level=None)) as db:
        return db.execute(statement, values).fetchall()
