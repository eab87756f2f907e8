"""The book on disk: an append-only, hash-chained journal in SQLite, with snapshots as a cache."""
