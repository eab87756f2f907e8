"""The events that every desk shares: an order's life, trades, the tape and the quote."""

from __future__ import annotations

from bisect import bisect_left, bisect_right
from operator import attrgetter
from typing import TYPE_CHECKING, Literal

from obo_console.engine.ladder import Order
from obo_console.engine.messages import Event, State
from obo_console.market.clock import Instant
from obo_console.market.price import Price
from obo_console.market.terms import SIDES, DeskName, Position, Side, Terms

if TYPE_CHECKING:
    from obo_console.engine.floor import Floor

Duty = Literal["ticket", "signature", "submission"]
_NUMBER = attrgetter("number")


class Refused(Event, frozen=True):
    code: str
    message: str
    rule: str | None = None


class Notice(Event, frozen=True):
    kind: str
    text: str
    symbol: str | None = None


class Accepted(Event, frozen=True):
    """An order joins the back of its queue. Whatever it trades at once follows as other events."""

    order: str
    desk: DeskName
    symbol: str
    side: Side
    qty: int
    price: Price | None
    terms: Terms

    def apply(self, floor: Floor) -> None:
        floor.places = place = floor.places + 1
        floor.names.add(self.order)
        price, qty = self.price, self.qty
        floor.orders.add(
            Order(
                self.order, self.desk, self.symbol, self.side, price, price, qty, qty, self.terms, floor.day,
                floor.now, place,
            )
        )  # fmt: skip


class Replaced(Event, frozen=True):
    """`qty` is the order's new total."""

    order: str
    qty: int
    price: Price | None
    leaves: int
    keeps_place: bool

    def apply(self, floor: Floor) -> None:
        order = floor.orders.live[self.order]
        order.qty = self.qty
        if self.keeps_place:
            if order.left > self.leaves:
                floor.orders.reduce(order, order.left - self.leaves)
            return
        floor.orders.lift(order)
        floor.places += 1
        order.limit = order.price = self.price
        order.left, order.place, order.at, order.tie, order.rerouted = self.leaves, floor.places, floor.now, 0, False
        floor.orders.rest(order)


class Cancelled(Event, frozen=True):
    order: str
    qty: int
    reason: Literal["cancelled", "expired", "lapsed", "purged"]

    def apply(self, floor: Floor) -> None:
        floor.orders.reduce(floor.orders.live[self.order], self.qty)


class CancelPending(Event, frozen=True):
    """A cancel met a triggered quantity, and waits on the clerk's decision."""

    order: str
    qty: int

    def apply(self, floor: Floor) -> None:
        floor.orders.live[self.order].cancelling = True


class Rerouted(Event, frozen=True):
    order: str
    qty: int
    reason: str

    def apply(self, floor: Floor) -> None:
        order = floor.orders.live[self.order]
        floor.orders.lift(order)
        order.rerouted = True
        floor.orders.rest(order)


class Handed(Event, frozen=True):
    """A rerouted order is now in a member's hands."""

    order: str
    qty: int
    member: str

    def apply(self, floor: Floor) -> None:
        floor.orders.reduce(floor.orders.live[self.order], self.qty)


class Quote(Event, frozen=True):
    symbol: str
    bid: Price | None
    ask: Price | None
    bid_size: int | None
    ask_size: int | None
    non_firm: bool = False

    def apply(self, floor: Floor) -> None:
        if self.bid is None and self.ask is None:
            floor.quotes.pop(self.symbol, None)
        else:
            floor.quotes[self.symbol] = self


class Opened(Event, frozen=True):
    symbol: str
    price: Price | None = None


class Sale(State, array_like=True, gc=False):
    number: int
    at: Instant
    qty: int
    price: Price


class Print(Event, frozen=True):
    """`sale` numbers the day's prints. A correction keeps its number, and `as_of` names an earlier day."""

    symbol: str
    qty: int
    price: Price
    sale: int
    mdr: Literal["TRIG"] | None = None
    as_of: str | None = None

    def apply(self, floor: Floor) -> None:
        if self.as_of:
            return
        sales = floor.sales.setdefault(self.symbol, [])
        sales.insert(bisect_right(sales, self.sale, key=_NUMBER), Sale(self.sale, floor.now, self.qty, self.price))
        if self.sale > floor.prints:
            floor.prints = self.sale
        elif stock := floor.stocks.get(self.symbol):
            stock.amend_close(sales)


class PrintCancelled(Event, frozen=True):
    symbol: str
    qty: int
    price: Price
    sale: int
    as_of: str | None = None

    def apply(self, floor: Floor) -> None:
        if self.as_of:
            return
        sales, qty = floor.sales[self.symbol], self.qty
        start, end = bisect_left(sales, self.sale, key=_NUMBER), bisect_right(sales, self.sale, key=_NUMBER)
        for sale in sales[start:end]:
            if sale.price == self.price:
                gone = min(qty, sale.qty)
                sale.qty -= gone
                qty -= gone
        sales[start:end] = [sale for sale in sales[start:end] if sale.qty]
        if stock := floor.stocks.get(self.symbol):
            stock.amend_close(sales)


class Trade(Event, frozen=True):
    """One buyer and one seller are final. `ref` is the Trigger item, RFQ or spread; `sale` is the print."""

    trade: str
    desk: DeskName
    symbol: str
    qty: int
    price: Price
    at: Instant
    sale: int | None = None
    ref: str | None = None
    buy_order: str | None = None
    buy_member: str | None = None
    buy_firm: str | None = None
    buy_account: str | None = None
    buy_position: Position | None = None
    sell_order: str | None = None
    sell_member: str | None = None
    sell_firm: str | None = None
    sell_account: str | None = None
    sell_position: Position | None = None
    short: bool = False
    open_outcry: bool = False
    leg: int = 0  # An order of several legs counts as filled by its first.

    @property
    def value(self) -> Price:
        """A premium is for 100 shares. A stock's price and a cabinet price are for the unit itself."""
        return self.qty * self.price * (1 if self.desk in ("stocks", "cabinet") else 100)

    def order(self, side: Side) -> str | None:
        return self.buy_order if side == "buy" else self.sell_order

    def member(self, side: Side) -> str | None:
        return self.buy_member if side == "buy" else self.sell_member

    def firm(self, side: Side) -> str | None:
        return self.buy_firm if side == "buy" else self.sell_firm

    def party(self, side: Side) -> str:
        return self.member(side) or self.order(side) or ""

    def newcomers(self, was: Trade) -> list[str]:
        """The members whom a correction has put in another's place."""
        return [badge for side in SIDES if (badge := self.member(side)) and badge != was.member(side)]

    def apply(self, floor: Floor) -> None:
        floor.trades.append(self)
        if self.leg:
            return
        for name in (self.buy_order, self.sell_order):
            if name is not None:
                order = floor.orders.live[name]
                order.filled += self.qty
                if self.desk == "trigger":
                    floor.orders.release(order, self.qty)
                else:
                    floor.orders.reduce(order, self.qty)


class Owed(Event, frozen=True):
    """One side of a trade owes a cabinet ticket, a FLEX signature or a clearing submission."""

    duty: Duty
    trade: str  # With its day, as the debt may outlive it.
    side: Side
    party: str
    firm: str | None
    symbol: str
    due: Instant

    def apply(self, floor: Floor) -> None:
        floor.owed[f"{self.trade} {self.side}"] = self


class Received(Event, frozen=True):
    duty: Duty
    trade: str
    side: Side

    def apply(self, floor: Floor) -> None:
        del floor.owed[f"{self.trade} {self.side}"]


class DeadlineSet(Event, frozen=True):
    deadline: str
    due: Instant

    def apply(self, floor: Floor) -> None:
        floor.deadlines[self.deadline] = self.due


class DeadlineFired(Event, frozen=True):
    deadline: str

    def apply(self, floor: Floor) -> None:
        del floor.deadlines[self.deadline]
