from hypothesis import given, settings
from hypothesis import strategies as st

from obo_console.engine.spreads.priority import conditions, propose
from obo_console.market.price import DOLLAR, SIXTEENTH, decimal
from tests.engine.clerk import Clerk

CROWDS = """
class OEX ticks=sixteenth
class SPX ticks=sixteenth
series OEX JUN04 880C
series SPX JUN04 900C
aq OEX 880C 10 11 5x5
aq SPX 900C 7 8 5x5
open OEX
open SPX
"""


@settings(max_examples=60, deadline=None)
@given(bid=st.integers(0, 7), offer=st.integers(1, 8), net=st.integers(30, 66))
def test_leg_prices_are_proposed_whenever_any_would_do(bid, offer, net):
    clerk, net = Clerk(), net * SIXTEENTH
    clerk.types(f"{CROWDS}buy 1 OEX 880C @{decimal((80 + bid) * DOLLAR // 8)}")
    clerk.types(f"sell 1 SPX 900C @{decimal((56 + offer) * DOLLAR // 8)}")
    clerk.types(
        f"spread buy 9 OEX 880C sell 9 SPX 900C debit {decimal(net)} at=OEX by=ABC contact=Lee phone=1\npost SP1"
    )
    floor, spread = clerk.floor, clerk.floor.spreads["SP1"]
    pairs = [(price, price - net) for price in range(9 * DOLLAR, 12 * DOLLAR, SIXTEENTH)]
    lawful = [pair for pair in pairs if all(condition.holds for condition in conditions(floor, spread, *pair))]
    assert propose(floor, spread) in (lawful or [None])
