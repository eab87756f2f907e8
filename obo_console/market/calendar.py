"""Business days, by the NYSE calendar."""

from datetime import date, timedelta
from functools import cache

DAY = timedelta(days=1)


@cache
def _holidays(year: int) -> dict[date, str]:
    import holidays  # Slow to import, and most tickets never ask.

    return dict(holidays.financial_holidays("NYSE", years=year))


def why_closed(day: date) -> str | None:
    if day.weekday() > 4:
        return "a Saturday" if day.weekday() == 5 else "a Sunday"
    return _holidays(day.year).get(day)


def next_business_day(day: date, step: timedelta = DAY) -> date:
    day += step
    while why_closed(day):
        day += step
    return day


def third_friday(year: int, month: int) -> date:
    return date(year, month, 15 + (4 - date(year, month, 15).weekday()) % 7)


def is_monthly(expiry: date) -> bool:
    """The third Friday, the Saturday after it, or the Thursday before it when it is a holiday."""
    friday = third_friday(expiry.year, expiry.month)
    return expiry in (friday, friday + DAY) or (expiry == friday - DAY and why_closed(friday) is not None)


def years_after(day: date, years: int) -> date:
    return day.replace(year=day.year + years, day=28 if (day.month, day.day) == (2, 29) else day.day)
