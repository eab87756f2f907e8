"""python -m tests.old_books.add: store a book of the present format, with what it shows. Once for each format."""

import gzip
import json
from pathlib import Path
from tempfile import TemporaryDirectory

import obo_console
from obo_console.journal.schema import FORMAT
from obo_console.views.shows import SHOWS

HERE = Path(__file__).parent
WORKED_OUT = ("owed", "rules", "stocks")  # These hold wording and proposals, which a later release may better.

if __name__ == "__main__":
    with TemporaryDirectory() as folder:
        with obo_console.open_book(path := Path(folder) / "book.db", simulated=True, clerk="JD") as book:
            book.run((HERE.parent / "scenarios" / "every-event.obo").read_text(encoding="utf-8"))
            events = list(book.events())
            moments = sorted({event["at"][:19] for event in events if event["at"] > "1971"})
            shown = {at: {what: book.show(what, at=at) for what in SHOWS if what not in WORKED_OUT} for at in moments}
        for suffix, data in (
            ("db", path.read_bytes()),
            ("json", json.dumps({"events": events, "shown": shown}).encode()),
        ):
            with (HERE / f"format-{FORMAT}.{suffix}.gz").open("xb") as file:
                file.write(gzip.compress(data, mtime=0))
