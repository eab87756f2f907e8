import pytest

from obo_console.station import Station
from obo_console.tickets.completion import candidates, with_series


@pytest.mark.parametrize(
    ("typed", "offered"),
    [
        ("ca", "cancel cab"),
        ("09:30:00 endo", "endorse"),
        ("buy 10 ", "IBM"),
        ("buy 10 ibm ", "JUN04"),
        ("buy 10 IBM JUN04 9", "90C 90P"),
        ("buy 10 IBM JUN04 90C @3 g", "gtc"),
        ("buy 10 IBM JUN04 90C @3 by=", "by=ABC by=DEF by=FB1"),
        ("cancel ", "S1"),
        ("announce ", "T1"),
        ("endorse T1 a", "ABC="),
        ("cab ", "buy sell cross"),
        ("nothing ", ""),
    ],
)
def test_what_may_come_next(ibm, typed, offered):
    with Station(None, clerk="JD", source="file") as station:
        list(station.feed([*ibm.splitlines(), "sell 80 IBM 90C @3.20 id=S1", "aq IBM 90C 3.20 3.40 50x50"]))
        assert candidates(station.floor, typed) == offered.split()


@pytest.mark.parametrize(
    ("typed", "ticket"),
    [
        ("sell 20 @3.20", "sell 20 SELECTED @3.20"),
        ("aq 3.00 3.20 50x50", "aq SELECTED 3.00 3.20 50x50"),
        ("cab buy 5 closing", "cab buy 5 SELECTED closing"),
        ("sell 20 GE 30C @1", "sell 20 GE 30C @1"),
        ("cancel S1", "cancel S1"),
    ],
)
def test_the_selected_series_goes_in_only_where_none_is_named(typed, ticket):
    assert with_series(typed, "SELECTED") == ticket
