"""The floor and its events as plain data and plain words, for every screen, command and report."""
