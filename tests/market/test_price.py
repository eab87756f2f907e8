from fractions import Fraction

import pytest
from hypothesis import given
from hypothesis import strategies as st

from obo_console.market.errors import Refusal
from obo_console.market.price import DOLLAR, MAX_PRICE, MAX_QTY, SIXTEENTH, decimal, fraction, parse_price, parse_qty
from obo_console.market.ticks import TICKS

prices = st.integers(-MAX_PRICE, MAX_PRICE) | st.integers(-999, 9999).map(lambda count: count * SIXTEENTH)


@pytest.mark.parametrize(
    ("text", "dollars"),
    [("3.20", "3.2"), ("$3.2", "3.2"), (".05", ".05"), ("3.", "3"), ("3-1/8", "3.125"), ("3 1/8", "3.125"),
     ("1/16", ".0625"), ("-1-1/2", "-1.5"), ("1,250.5", "1250.5"), ("0.000001", "1e-6"), ("999,999", "999999")],
)  # fmt: skip
def test_a_price_is_read_exactly(text, dollars):
    assert Fraction(parse_price(text), DOLLAR) == Fraction(dollars)


@pytest.mark.parametrize(
    ("text", "reason"),
    [
        *((text, "not a price") for text in ["", ".", "3,20", "1e3", "nan", "1/0", "3-9/8", "--3", "٣", "9" * 9999]),
        *((text, "never rounded") for text in ["1/3", "0.0000001"]),
        ("999999.000001", "highest price is 999,999"),
    ],
    ids=lambda value: value[:12],
)
def test_what_is_no_price_is_refused(text, reason):
    with pytest.raises(Refusal, match=reason):
        parse_price(text)


@given(prices)
def test_a_written_price_reads_back(price):
    assert parse_price(decimal(price)) == parse_price(fraction(price)) == price


@pytest.mark.parametrize(("read", "least", "most"), [(parse_price, -MAX_PRICE, MAX_PRICE), (parse_qty, 1, MAX_QTY)])
@given(text=st.text() | st.text("0123456789$.,-/ ", max_size=12))
def test_any_text_gives_a_number_in_range_or_a_short_refusal(read, least, most, text):
    try:
        outcome = read(text)
    except Refusal as refusal:
        outcome = refusal
    if isinstance(outcome, Refusal):
        assert (outcome.code, len(outcome.message) < 150) == ("bad-line", True)
    else:
        assert type(outcome) is int
        assert least <= outcome <= most


def test_a_quantity_has_a_stated_limit():
    assert parse_qty("9,999,999") == MAX_QTY
    for text in ("0", "10000000", "9" * 9999, "1,00", "1.0"):
        with pytest.raises(Refusal, match="from 1 to 9,999,999"):
            parse_qty(text)


@pytest.mark.parametrize("ticks", TICKS.values(), ids=TICKS)
@given(price=st.integers(1, 6 * DOLLAR) | st.integers(290, 310).map(lambda cents: cents * DOLLAR // 100))
def test_the_next_tick_either_way_is_the_nearest_that_fits(ticks, price):
    ladder = [*range(0, 3 * DOLLAR, ticks.under), *range(3 * DOLLAR, 7 * DOLLAR, ticks.over)]
    assert ticks.below(price) == max(step for step in ladder if step < price)
    assert ticks.above(price) == min(step for step in ladder if step > price)
    assert ticks.fits(price) == (price in ladder)
