"""Trigger and the endorsement queue (Rule 6.8(d)(v))."""
