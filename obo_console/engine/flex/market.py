"""What stands on an RFQ, and the checks that all of its steps share."""

from datetime import date

from obo_console.engine.checks import check_open, find_member, trading_day
from obo_console.engine.flex.state import RULE, Leg, Rfq
from obo_console.engine.floor import Floor
from obo_console.engine.ladder import Order
from obo_console.engine.turn import Turn
from obo_console.market.clock import hms
from obo_console.market.errors import Refusal
from obo_console.market.price import Price
from obo_console.market.terms import Member, Side, TwoSided
from obo_console.market.text import listed


def eligible_from(floor: Floor, root: str) -> date | None:
    return date.min if floor.classes[root].terms.flex else floor.flex.certified.get(root)


def qualified(floor: Floor, badge: str) -> Member:
    member = find_member(floor, badge)
    if not member.flex:
        others = listed(m.badge for m in floor.members.values() if m.flex) or "nobody"
        raise Refusal("not-qualified", f"{badge} has no FLEX sticker. Qualified: {others}.", RULE)
    return member


def live_rfq(turn: Turn, name: str) -> Rfq:
    trading_day(turn)
    rfqs = turn.floor.flex.rfqs
    if name not in rfqs:
        raise Refusal("not-live", f"{name} is not an open RFQ. Open: {listed(rfqs) or 'none'}.", RULE)
    return rfqs[name]


def after_bbo(turn: Turn, name: str) -> Rfq:
    rfq = live_rfq(turn, name)
    if rfq.stage == "quoting":
        raise Refusal("too-early", f"{name} has no BBO yet. From {hms(rfq.due)}: bbo {name}", RULE)
    return rfq


def check_not_halted(floor: Floor, root: str) -> None:
    if floor.classes[root].phase == "halted":
        check_open("halted", root)


def check_minimum(floor: Floor, legs: tuple[Leg, ...], qty: int, closing: bool) -> None:
    rules = floor.rules
    if closing:
        least, case = rules.flex_min_closing, "to close"
    elif all(leg.symbol in floor.flex.traded for leg in legs):
        least, case = rules.flex_min_traded, "in a series that has traded"
    else:
        least, case = rules.flex_min_new, "in a new series"
    if qty < least:
        raise Refusal("below-minimum", f"{qty} is too few. The smallest size {case} is {least}.", RULE)


def filed_orders(floor: Floor, rfq: Rfq, side: Side | None = None) -> list[Order]:
    """First come, first served."""
    orders = (floor.orders.live.get(name) for name in rfq.filed)
    return [order for order in orders if order and side in (None, order.side)]


def best(floor: Floor, rfq: Rfq, side: Side, without: str | None = None) -> tuple[Price | None, int]:
    """The best price on a side and the size there, leaving out one member's own quote."""
    sizes = [(q.price, q.qty) for q in rfq.quotes if q.side == side and q.member != without]
    sizes += [(order.price, order.left) for order in filed_orders(floor, rfq, side) if order.price is not None]
    if not sizes:
        return None, 0
    price = (max if side == "buy" else min)(price for price, _ in sizes)
    return price, sum(qty for at, qty in sizes if at == price)


def market(floor: Floor, rfq: Rfq) -> TwoSided:
    (bid, bid_size), (ask, ask_size) = best(floor, rfq, "buy"), best(floor, rfq, "sell")
    return TwoSided(bid, ask, bid_size, ask_size)
