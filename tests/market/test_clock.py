from datetime import date

import pytest
from hypothesis import given
from hypothesis import strategies as st

from obo_console.market.calendar import next_business_day, years_after
from obo_console.market.clock import HOUR, instant, iso, parse_date, parse_time, time_of_day
from obo_console.market.errors import Refusal


@given(st.integers(0, 24 * HOUR - 1))
def test_a_written_time_reads_back(millis):
    assert parse_time(time_of_day(millis)) == millis


@pytest.mark.parametrize("text", ["24:00", "9:60", "09:31.5", "09:31:05.", "09:31:05.1234", "9:3", "09:31:05.²"])
def test_what_is_no_time_is_refused(text):
    with pytest.raises(Refusal, match="like 09:31:05"):
        parse_time(text)


@pytest.mark.parametrize("text", ["1969-12-31", "2070-01-01", "2003-02-29", "05/25/2004", ""])
def test_what_is_no_date_is_refused(text):
    with pytest.raises(Refusal, match="from 1970 to 2069"):
        parse_date(text)


@pytest.mark.parametrize(("day", "offset"), [("2004-04-04", "-05:00"), ("2004-10-31", "-06:00")])
def test_times_are_chicagos_when_the_clocks_change(day, offset):
    assert iso(instant(parse_date(day), parse_time("9:31:05.25"))) == f"{day}T09:31:05.250{offset}"


@pytest.mark.parametrize(("day", "after"), [("1997-07-03", "1997-07-07"), ("2001-09-10", "2001-09-17")])
def test_business_days_are_the_nyses(day, after):
    assert next_business_day(parse_date(day)) == parse_date(after)


def test_a_term_from_a_leap_day_ends_in_february():
    assert years_after(date(1996, 2, 29), 3) == date(1999, 2, 28)
