"""The electronic book (Rules 6.8, 6.45 and 7.4)."""
