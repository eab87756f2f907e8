from datetime import date

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from obo_console.market.calendar import is_monthly
from obo_console.market.errors import Refusal
from obo_console.market.series import ROOT, Contract, monthly_expiry, parse_name, parse_osi, parse_strike
from obo_console.tickets.parse import parse

monthlies = st.builds(monthly_expiry, st.integers(2013, 2016), st.integers(1, 12))
contracts = st.builds(
    Contract,
    st.from_regex(ROOT, fullmatch=True),
    st.dates(date(1970, 1, 1), date(2069, 12, 31)) | monthlies,
    st.integers(1, 99_999_999).map(lambda thousandths: thousandths * 1000),
    st.sampled_from("CP"),
)


@settings(deadline=None)
@given(contracts)
def test_every_spelling_of_a_series_reads_back(contract):
    padded = f"{contract.root:<6}{contract.symbol[-15:]}"
    assert parse_osi(contract.symbol) == parse_osi(padded) == contract
    for spelling in (contract.symbol, padded, contract.dated, contract.name, contract.name.lower()):
        assert parse(f"series {spelling}")[1].contract == contract


@pytest.mark.parametrize(
    ("day", "monthly"),
    [("2004-06-18", True), ("2004-06-19", True), ("2004-06-17", False), ("2004-06-11", False), ("2019-04-18", True)],
)
def test_the_monthly_expiry(day, monthly):
    assert is_monthly(date.fromisoformat(day)) == monthly


@pytest.mark.parametrize("text", ["IBM", "IBM040631C00090000", "IBM040619C00000000", "IBM040619X00090000"])
def test_what_is_no_symbol_names_no_series(text):
    assert parse_name(text) is None


@pytest.mark.parametrize("text", ["0C", "100000C", "90.0001P"])
def test_a_strike_must_fit_its_symbol(text):
    with pytest.raises(Refusal, match=r"0\.001 to 99,999\.999"):
        parse_strike(text)
