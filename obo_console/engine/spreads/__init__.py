"""OEX-SPX spread orders (Rule 24.18)."""
