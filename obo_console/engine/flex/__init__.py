"""Equity FLEX: requests for quotes, their trades and the order file (Chapter 24A)."""
