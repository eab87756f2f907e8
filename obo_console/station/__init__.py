"""A station works a book: it takes the lock, catches up, decides, stores, and only then tells."""

from obo_console.station.station import Guard, Station, refusal_in

__all__ = ["Guard", "Station", "refusal_in"]
