"""The least that a durable feed can do: split each line, encode it, and insert it."""

import json
import sqlite3
import sys

if __name__ == "__main__":
    db = sqlite3.connect(sys.argv[2])
    db.executescript("PRAGMA journal_mode = WAL; PRAGMA synchronous = FULL; CREATE TABLE lines (body TEXT)")
    with open(sys.argv[1], encoding="utf-8") as file:
        for number, line in enumerate(file, 1):
            db.execute("INSERT INTO lines VALUES (?)", (json.dumps(line.split()),))
            if not number % 1000:
                db.commit()
    db.commit()
