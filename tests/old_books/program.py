"""A program written against the first release's public API. It must run unchanged on every later one."""

import sys
from pathlib import Path

import obo_console
from obo_console import Book, OboError, open_book

folder = Path(sys.argv[1])
(folder / "members.csv").write_text("badge,role,firm\nABC,mm,501\n")

with open_book(folder / "post.db", simulated=True, clerk="JD") as book:
    assert isinstance(book, Book)
    book.run("day 2004-05-25\nclass IBM\nseries IBM 2004-06-19 90C\nopen IBM")
    assert book.import_file(folder / "members.csv", dry_run=True)["added"] == {"members": 1}
    assert book.import_file(str(folder / "members.csv"))["added"] == {"members": 1}
    book.run(["wheel IBM ABC", "09:00:00 sell 20 IBM 90C @3.20 id=S1 firm=551", "09:01:00 aq IBM 90C 3.20 3.40 50x50"])
    (refused,) = book.submit("endorse T1")
    assert (refused["type"], refused["code"], refused["rule"]) == ("refused", "not-announced", "6.8(d)(v)")
    (trade,) = [event for event in book.run(["announce T1", "endorse T1"]) if event["type"] == "trade"]
    assert (trade["line"], trade["symbol"], trade["qty"], trade["price"]) == (2, "IBM040619C00090000", 20, "3.20")
    assert (trade["buy_member"], trade["sell_order"], trade["value"]) == ("ABC", "S1", "6400.00")
    assert book.show("book") == []
    assert book.show("book", at="2004-05-25 09:00:30")[0]["order"] == "S1"
    *_, last = book.events()
    assert (last["clerk"], list(book.events(after=last["record"]))) == ("JD", [])
    pack = book.report(folder / "pack", day="2004-05-25", formats=["csv", "json"])
    assert (pack["day"], pack["provisional"], pack["balanced"]) == ("2004-05-25", True, True)
    assert str(folder / "pack" / "trades.csv") in pack["files"]
    assert book.verify()["whole"]
    assert book.verify()["message"]

book = obo_console.open_book(None)
book.close()
try:
    book.submit("close")
except OboError:
    print("It ran.")
