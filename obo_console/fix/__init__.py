"""The FIX gateway. Only `connected` is imported here, so that the console does not load the rest."""

from obo_console.fix.presence import connected

__all__ = ["connected"]
