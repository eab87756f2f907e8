"""Plain values: prices, ticks, series, time, the calendar and the rule settings."""
